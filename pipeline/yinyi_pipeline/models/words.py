"""Ordinary Chinese text, as jieba's dictionary sees it: the model that a name has to beat.

jieba's own segmenter gives one cut, and guesses badly around unknown names. Summing over every cut of the
same dictionary gives the odds of a word edge at each place instead, in either script.
"""

from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.cache import kept_on_disk
from yinyi_pipeline.compiled import kernel
from yinyi_pipeline.errors import YinyiError
from yinyi_pipeline.hashing import SEED, Int, Keys, empty_keys, extend, slot
from yinyi_pipeline.phonetics.symbols import Floats, Ints, Symbols, character_count, coding

# What the dictionary calls a string. Its tags nr, ns and nrt are people, places and transliterations.
NO_WORD, COMMON_WORD, PROPER_NAME, FOREIGN_NAME = range(4)
LONGEST_WORD = 8
# Any character can stand alone, as part of a word that the dictionary lacks, for this share of its uses.
LONE_SHARE = 0.01
_SPACE, _NEWLINE, _ZERO, _N, _T = map(ord, " \n0nt")


class Dictionary(NamedTuple):
    """Every prefix of a word has a slot, with a count of 0 if it is no word."""

    keys: Keys
    counts: NDArray[np.float32]
    tags: NDArray[np.int8]
    # The first two letters of jieba's own tag, a byte each.
    parts_of_speech: NDArray[np.int16]
    character_counts: Floats


@kernel(inline="always")
def _character_at(lines: NDArray[np.uint8], at: Int, characters: Symbols) -> int:
    """The id of the three-byte UTF-8 character here, else 0. Decoding the file first takes as long again."""
    if lines[at] >> 4 != 0xE:
        return 0
    return int(characters[(lines[at] & 0xF) << 12 | (lines[at + 1] & 0x3F) << 6 | lines[at + 2] & 0x3F])


@kernel(allocates=False)
def _index(codes: NDArray[np.uint8], characters: Symbols, dictionary: Dictionary) -> None:
    at: Int = np.int64(0)
    while at < len(codes):
        start, key, place = at, SEED, 0
        while _character_at(codes, at, characters) > 0:
            key = extend(key, _character_at(codes, at, characters))
            place = slot(dictionary.keys, key)
            dictionary.keys[place] = key
            at += 3
        if codes[at] == _SPACE:
            end = at
            count: Int = 0
            at += 1
            while codes[at] != _SPACE:
                count = 10 * count + codes[at] - _ZERO
                at += 1
            proper = codes[at + 1] == _N and codes[at + 2] != _NEWLINE
            tag = COMMON_WORD if not proper else FOREIGN_NAME if codes[at + 3] == _T else PROPER_NAME
            if count > dictionary.counts[place]:
                dictionary.tags[place] = tag
                dictionary.parts_of_speech[place] = codes[at + 1] << 8 | codes[at + 2]
            dictionary.counts[place] += count
            for inside in range(start, end, 3):
                dictionary.character_counts[_character_at(codes, inside, characters)] += count
        while codes[at] != _NEWLINE:
            at += 1
        at += 1


@kept_on_disk
def dictionary() -> Dictionary:
    package = find_spec("jieba")
    if package is None or package.origin is None:
        raise YinyiError("jieba is not installed, and extraction needs its dictionary")
    codes = np.frombuffer(Path(package.origin).with_name("dict.txt").read_bytes().strip() + b"\n", np.uint8)
    keys = empty_keys(len(codes) // 9)
    found = Dictionary(
        keys,
        np.zeros(len(keys), np.float32),
        np.zeros(len(keys), np.int8),
        np.zeros(len(keys), np.int16),
        np.zeros(character_count()),
    )
    _index(codes, coding().characters, found)
    found.counts[:] /= found.counts.sum(dtype=np.float64)
    return found


@kept_on_disk
def text_unigram() -> Floats:
    """p(character) in ordinary text."""
    counts = dictionary().character_counts + 20
    return np.asarray(counts / counts.sum())


@kernel(allocates=False)
def _word_shares(words: Dictionary, unigram: Floats, characters: Symbols, shares: Floats) -> None:
    for start in range(len(characters)):
        key = SEED
        for size in range(1, min(LONGEST_WORD, len(characters) - start) + 1):
            if characters[start + size - 1] == 0:
                break
            key = extend(key, characters[start + size - 1])
            place = slot(words.keys, key)
            if words.keys[place] == 0:
                break
            shares[start, size - 1] = words.counts[place]
        if characters[start] > 0:
            shares[start, 0] += LONE_SHARE * unigram[characters[start]]


def word_shares(characters: Symbols) -> Floats:
    """By start and size - 1, the probability of that word; 0 if it is none."""
    shares = np.zeros((len(characters), LONGEST_WORD))
    _word_shares(dictionary(), text_unigram(), characters, shares)
    return shares


@kernel(allocates=False)
def _sum_cuts(shares: Floats, before: Floats, after: Floats, steps: Floats) -> None:
    """The sums would underflow, so the work is done in `steps`: what each character divides the sum by."""
    count = len(shares)
    for last in range(count):
        if shares[last, 0] > 0:
            total, shorter = shares[last, 0], 1.0
            for size in range(2, min(LONGEST_WORD, last + 1) + 1):
                shorter *= steps[last - size + 1]
                total += shares[last - size + 1, size - 1] * shorter
            steps[last], before[last + 1] = 1 / total, before[last] + np.log(total)
    for first in range(count - 1, -1, -1):
        if shares[first, 0] > 0:
            total, shorter = shares[first, 0], 1.0
            for size in range(2, min(LONGEST_WORD, count - first) + 1):
                shorter *= steps[first + size - 1]
                total += shares[first, size - 1] * shorter
            steps[first], after[first] = 1 / total, after[first + 1] + np.log(total)


def sum_cuts(characters: Symbols) -> tuple[Floats, Floats]:
    """At each place between characters, the log probability of the run before it and of the run after it."""
    before, after, steps = np.zeros((3, len(characters) + 1))
    _sum_cuts(word_shares(characters), before, after, steps)
    return before, after


def word_edges(characters: Symbols) -> Floats:
    """At each place between characters, the log probability of a word edge."""
    before, after = sum_cuts(characters)
    run_starts = np.flatnonzero(np.append(True, characters == 0))
    start_of_run = run_starts[np.searchsorted(run_starts, np.arange(len(after)), "right") - 1]
    return before + after - after[start_of_run]


@kernel(allocates=False)
def _look_up_tags(words: Dictionary, keys: Keys, tags: Ints) -> None:
    for row in range(len(keys)):
        tags[row] = words.tags[slot(words.keys, keys[row])]


def word_tags(words: Dictionary, keys: Keys) -> Ints:
    tags = np.empty(len(keys), np.int64)
    _look_up_tags(words, keys, tags)
    return tags
