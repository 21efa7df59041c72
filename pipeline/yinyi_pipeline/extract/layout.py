"""A batch of sentences as arrays, with its Latin words, groups of words, and the units to look for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yinyi_pipeline.phonetics.symbols import Flags, Ints, Mark, Strings, code_points, coding
from yinyi_pipeline.records import Sentence

MOST_WORDS = 4
MOST_LETTERS = 40
_PARTICLE_INITIALS = [ord("d"), ord("v")]
_MARGIN = "\n\n"
# An address names a site, often in pinyin, and is no spelling that anyone would look up.
_ADDRESS = re.compile(r"(?:https?://|www\.)[!#-'*-~]+")


def marked(*marks: Mark) -> Flags:
    """A table by mark: index it with an array of marks."""
    return np.isin(np.arange(len(Mark)), marks)


def count_before(flags: Flags) -> Ints:
    """How many are set before each index, one past the end included."""
    counts = np.zeros(len(flags) + 1, np.int64)
    np.cumsum(flags, out=counts[1:])
    return counts


def spread(starts: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """Every index of every span, and where each span's indexes begin."""
    size = ends - starts
    offsets = np.cumsum(size) - size
    return np.arange(size.sum()) + np.repeat(starts - offsets, size), offsets


_LETTER = marked(Mark.UPPER, Mark.LOWER, Mark.ACCENT)
_BREAKS_GROUP = marked(Mark.HAN, Mark.OPEN, Mark.CLOSE, Mark.PAUSE, Mark.END)
_JOINS_PHRASE = marked(Mark.SPACE, Mark.HYPHEN)


def _one_line(sentence: Sentence) -> tuple[str, int]:
    """The sentence's text, and where its English starts. A link reads as 川普(Trump)."""
    text, english = sentence.text.replace("\n", " "), sentence.english.replace("\n", " ")
    if sentence.via == "link":
        # Addresses are in lower case, whatever they name.
        return f"{text}({english.title() if english.isascii() else english})", len(text) + 1
    if sentence.via == "parallel":
        return f"{text}\n{english}", len(text) + 1
    return text, 0


@dataclass(frozen=True)
class Units:
    """Words and phrases, each by its first and last word."""

    first: Ints
    last: Ints


class Layout:
    """Positions index `text`. A group is a stretch of Latin words with no Han, bracket or comma in it."""

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        lines, english = zip(*map(_one_line, sentences), strict=True)
        self.parallel = sentences[0].via == "parallel"
        self.text = _MARGIN + "\n".join(lines) + _MARGIN
        bounds = np.cumsum([len(_MARGIN), *(len(line) + 1 for line in lines)])
        self.sentence_start, self.sentence_end = bounds[:-1], bounds[1:] - 1
        self.english_start = self.sentence_start + english
        self.codes = code_points(self.text)
        self.marks = coding().marks.take(self.codes)
        self.characters = coding().characters.take(self.codes)
        letters = coding().letters.take(self.codes)
        self.letters = letters[letters > 0]
        self.letters_before = count_before(letters > 0)
        self.han_before = self.before(Mark.HAN)

        self.word_start, self.word_end = self._words()
        self.word_sentence = np.searchsorted(self.sentence_start, self.word_start, "right") - 1
        breaks = count_before(_BREAKS_GROUP.take(self.marks))[self.word_start]
        _, first, self.word_group, sizes = np.unique(
            breaks, return_index=True, return_inverse=True, return_counts=True
        )
        self.group_first, self.group_last = first, first + sizes - 1
        self.units = self._units()

    def before(self, mark: Mark) -> Ints:
        return count_before(self.marks == mark)

    def spelling(self, first: Ints, last: Ints) -> Strings:
        return Strings(
            self.letters,
            self.letters_before[self.word_start[first]],
            self.letters_before[self.word_end[last]],
        )

    @cached_property
    def word_letters(self) -> Ints:
        return self.letters_before[self.word_end] - self.letters_before[self.word_start]

    def _words(self) -> tuple[Ints, Ints]:
        inside = _LETTER.take(self.marks)
        for address in _ADDRESS.finditer(self.text):
            inside[address.start() : address.end()] = False
        at = np.flatnonzero(self.marks == Mark.APOSTROPHE)
        possessive = ((self.codes[at + 1] | 0x20) == ord("s")) & ~inside[at + 2]
        # The d of d'Orsay is a word of its own; the O of O'Brien is not.
        article = (self.marks[at - 1] == Mark.LOWER) & ~inside[at - 2] & (self.marks[at + 1] == Mark.UPPER)
        inside[at] = inside[at - 1] & inside[at + 1] & ~possessive & ~article
        inside[at[possessive] + 1] = False
        edges = np.flatnonzero(inside[1:] != inside[:-1]) + 1
        start, end = edges[::2], edges[1::2]
        sentence = np.searchsorted(self.sentence_start, start, "right") - 1
        kept = start >= self.english_start[sentence]
        return start[kept], end[kept]

    def _units(self) -> Units:
        start, end = self.word_start, self.word_end
        gap = start[1:] - end[:-1]
        abbreviated = (gap == 2) & (self.marks[end[:-1]] == Mark.DOT) & (self.word_letters[:-1] == 2)
        # Dolce & Gabbana is one name, with or without its spaces.
        ampersand = (gap <= 3) & (self.codes[end[:-1] + gap // 2] == ord("&"))
        spaced = _JOINS_PHRASE[self.marks[start[1:] - 1]] & ((gap == 1) | abbreviated)
        joined = count_before(spaced | ampersand)
        capital = self.marks[start] == Mark.UPPER
        hyphenated = self.marks[start - 1] == Mark.HYPHEN
        # Lower-case phrases are tried where they stand alone, like feng shui, not all through a quotation.
        alone = (self.group_last - self.group_first < 3)[self.word_group] & (not self.parallel)
        # The van of Vincent van Gogh: a short word in d or v, after another word of its group.
        particle = np.isin(self.codes[start], _PARTICLE_INITIALS) & (self.word_letters <= 3)
        particle &= self.group_first[self.word_group] < np.arange(len(start))
        firsts, lasts = [], []
        for more in range(min(MOST_WORDS, len(start))):
            first = np.arange(len(start) - more)
            last = first + more
            letters = self.letters_before[end[last]] - self.letters_before[start[first]]
            named = (capital | particle)[first] & (capital[last] | hyphenated[last])
            kept = (named | alone[first] | (more == 0 and not self.parallel)) & (
                joined[last] - joined[first] == more
            )
            kept &= (self.word_letters[first] > 1) & (self.word_letters[last] > 1) & (letters <= MOST_LETTERS)
            firsts.append(first[kept])
            lasts.append(last[kept])
        none = np.zeros(0, np.int64)
        return Units(np.concatenate([none, *firsts]), np.concatenate([none, *lasts]))
