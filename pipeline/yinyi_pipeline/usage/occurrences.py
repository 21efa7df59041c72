"""Every place where one of many words stands in a text."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from yinyi_pipeline.compiled import kernel, rows_of
from yinyi_pipeline.hashing import SEED, KeyFilter, Keys, empty_keys, extend, key_filter, may_hold, slot
from yinyi_pipeline.phonetics.symbols import Flags, Ints, Symbols, code_points

_NO_WORD = -1


class WordTable(NamedTuple):
    """Each prefix of a word has a slot, and a whole word has its number there."""

    keys: Keys
    numbers: Symbols
    key_filter: KeyFilter


class Matches(NamedTuple):
    """A row for each place: the word's number, and its span."""

    number: Ints
    start: Ints
    end: Ints

    def take(self, rows: Ints | Flags) -> "Matches":
        return Matches(self.number[rows], self.start[rows], self.end[rows])


@kernel(allocates=False)
def _file_words(keys: Keys, numbers: Symbols, codes: Symbols, ends: Ints) -> None:
    start = 0
    for number in range(len(ends)):
        key, place = SEED, 0
        for at in range(start, ends[number]):
            key = extend(key, codes[at])
            place = slot(keys, key)
            keys[place] = key
        numbers[place] = number
        start = ends[number]


def word_table(words: Sequence[str]) -> WordTable:
    """The words must be distinct."""
    codes = code_points("".join(words))
    keys = empty_keys(len(codes))
    numbers = np.full(len(keys), _NO_WORD, np.int32)
    _file_words(keys, numbers, codes, np.cumsum([len(word) for word in words], dtype=np.int64))
    return WordTable(keys, numbers, key_filter(keys))


@kernel(allocates=False)
def _find(table: WordTable, codes: Symbols, starts: Ints, found: Ints) -> int:
    count = 0
    for start in starts:
        key = SEED
        for end in range(start + 1, len(codes) + 1):
            key = extend(key, codes[end - 1])
            if not may_hold(table.key_filter, key):
                break
            place = slot(table.keys, key)
            if table.keys[place] == 0:
                break
            if table.numbers[place] != _NO_WORD:
                if count < len(found):
                    found[count, 0], found[count, 1], found[count, 2] = table.numbers[place], start, end
                count += 1
    return count


def occurrences(table: WordTable, codes: Symbols, starts: Ints) -> Matches:
    """All that begin at one of `starts`, overlapping or not: by start, and then the longest first."""
    found = Matches(*rows_of(partial(_find, table, codes, starts), columns=3, room=len(starts) // 4).T)
    return found.take(np.lexsort((-found.end, found.start)))
