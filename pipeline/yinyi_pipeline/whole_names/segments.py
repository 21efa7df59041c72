"""Stretches of Chinese as words: at each place, the words that would start and end there."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from yinyi_pipeline.cache import kept_on_disk
from yinyi_pipeline.compiled import kernel
from yinyi_pipeline.hashing import SEED, Keys, empty_keys, extend, slot, span_keys
from yinyi_pipeline.models.words import (
    LONE_SHARE,
    LONGEST_WORD,
    Dictionary,
    dictionary,
    text_unigram,
    word_edges,
)
from yinyi_pipeline.phonetics.symbols import Flags, Floats, Ints, Symbols, code_points, coding, encode_chinese
from yinyi_pipeline.text.matching import flatten
from yinyi_pipeline.whole_names.vocabulary import surnames, word_classes

# jieba's tags for parts of speech, by their first two letters or else their first.
PARTS_OF_SPEECH = {
    "noun": "n", "person": "nr", "place": "ns", "body": "nt nz j", "verb": "v", "verbal_noun": "vn",
    "joint": "p c", "particle": "u y e", "number": "m q", "pronoun_or_adverb": "r d", "time_or_side": "t f s",
    "adjective": "a b z",
}  # fmt: skip
_NO_PART = len(PARTS_OF_SPEECH)


class BestWords(NamedTuple):
    """By place. Were the text cut there, the likeliest word on each side: its length and jieba's tag."""

    size_after: Ints
    tag_after: Ints
    size_before: Ints
    tag_before: Ints


@kernel
def best_words(words: Dictionary, unigram: Floats, characters: Symbols) -> BestWords:
    """The Viterbi cut of each run of characters, from the left and from the right."""
    size = len(characters)
    sizes, tags = np.ones((2, size + 1), np.int64), np.zeros((2, size + 1), np.int64)
    for side in range(2):
        best = np.zeros(size + 1)
        for step in range(size):
            start = size - 1 - step if side == 0 else step
            key, end = SEED, start
            while end < size and characters[end] > 0 and end - start < LONGEST_WORD:
                key = extend(key, characters[end])
                place = slot(words.keys, key)
                share = words.counts[place] + (LONE_SHARE * unigram[characters[end]] if end == start else 0.0)
                end += 1
                given, filled = (end, start) if side == 0 else (start, end)
                if share > 0 and (best[filled] == 0 or best[given] + np.log(share) > best[filled]):
                    best[filled] = best[given] + np.log(share)
                    sizes[side, filled], tags[side, filled] = end - start, words.parts_of_speech[place]
                if words.keys[place] == 0:
                    break
    return BestWords(sizes[0], tags[0], sizes[1], tags[1])


@kernel
def _listed_words(keys: Keys, classes: Ints, characters: Symbols) -> tuple[Ints, Ints]:
    """By place, the classes of the listed words of two to four characters that start and that end there."""
    starting, ending = np.zeros(len(characters) + 1, np.int64), np.zeros(len(characters) + 1, np.int64)
    for start in range(len(characters)):
        key = extend(SEED, characters[start])
        for end in range(start + 2, min(start + 4, len(characters)) + 1):
            key = extend(key, characters[end - 1])
            starting[start] |= classes[slot(keys, key)]
            ending[end] |= classes[slot(keys, key)]
    return starting, ending


@kernel
def _sum_words(values: Floats, size_after: Ints, is_break: Flags) -> Floats:
    sums = np.zeros(len(values) + 1)
    for at in range(len(values) - 1, -1, -1):
        if not is_break[at]:
            sums[at] = values[at] + sums[at + size_after[at]]
    return sums


class _Classes(NamedTuple):
    """Each class is a bit. Longer words are in a hash table, and single characters are by their id."""

    bits: dict[str, int]
    keys: Keys
    by_slot: Ints
    by_character: Ints


@kept_on_disk
def _classes() -> _Classes:
    members = {**word_classes(), "surname": surnames()}
    keys = empty_keys(sum(map(len, members.values())))
    bits = {name: 1 << number for number, name in enumerate(members)}
    table = _Classes(bits, keys, np.zeros(len(keys), np.int64), np.zeros(len(text_unigram()), np.int64))
    for name, words in members.items():
        table.by_character[encode_chinese([word for word in words if len(word) == 1]).symbols] |= bits[name]
        for key in span_keys(*encode_chinese([word for word in words if len(word) > 1])).tolist():
            place = slot(keys, key)
            keys[place] = key
            table.by_slot[place] |= bits[name]
    return table


@cache
def _part_by_tag() -> Ints:
    """A tag is its first letter and then its second, a byte each."""
    parts = np.full((256, 256), _NO_PART)
    numbered = [(tag, part) for part, tags in enumerate(PARTS_OF_SPEECH.values()) for tag in tags.split()]
    for tag, part in sorted(numbered):
        parts[ord(tag[0]), ord(tag[1]) if tag[1:] else slice(None)] = part
    return parts.ravel()


class Segments:
    """Many stretches in one text, with a line break around each. A place is the gap before a character."""

    def __init__(self, stretches: Sequence[str]) -> None:
        written = "\n" + "\n".join(stretches) + "\n"
        self.flat = flatten(written)
        sizes = np.array([len(stretch) for stretch in stretches])
        self.ends = np.cumsum(sizes + 1)
        self.starts = self.ends - sizes
        codes = code_points(written)
        self.marks, self.characters = coding().marks[codes], coding().characters[codes]
        self._is_break = np.zeros(len(codes), np.bool_)
        self._is_break[self.ends] = True
        # The log probability that a word ends at each place.
        self.edges = word_edges(self.characters)
        self.best = best_words(dictionary(), text_unigram(), self.characters)
        self.part_after = _part_by_tag()[self.best.tag_after]
        self.part_before = _part_by_tag()[self.best.tag_before]
        self._starting, self._ending = _listed_words(_classes().keys, _classes().by_slot, self.characters)
        self._of_character = _classes().by_character[self.characters]

    def word_starts(self, word_class: str) -> Flags:
        return self._starting[:-1] & _classes().bits[word_class] > 0

    def word_ends(self, word_class: str) -> Flags:
        return self._ending[:-1] & _classes().bits[word_class] > 0

    def character_is(self, word_class: str) -> Flags:
        return self._of_character & _classes().bits[word_class] > 0

    def count_words(self, starts_here: Flags) -> Floats:
        """From each place to its stretch's end, how many words of the best cut start at a flag."""
        return _sum_words(starts_here.astype(np.float64), self.best.size_after, self._is_break)
