"""The orthographical matrix of Kuo 2007, section 4.1: each syllable in pinyin, Wade-Giles and Tongyong.

Apostrophes and accents are left out, as they usually are in print. Systems may mix inside a name.
"""

import re
from functools import partial

import numpy as np

from yinyi_pipeline.cache import kept_on_disk
from yinyi_pipeline.compiled import kernel, rows_of
from yinyi_pipeline.hashing import Int
from yinyi_pipeline.phonetics.chinese import CANTONESE, split_pinyin, syllabary
from yinyi_pipeline.phonetics.symbols import Ints, Strings, Symbols

_WADE_GILES_INITIALS = {
    "b": "p", "d": "t", "g": "k", "j": "ch", "q": "ch", "x": "hs", "zh": "ch", "r": "j", "z": "ts", "c": "ts",
}  # fmt: skip
_WADE_GILES_FINALS = {"ong": "ung", "iong": "iung", "ian": "ien", "ie": "ieh", "ve": "ueh", "z": "ih"}
_TONGYONG_INITIALS = {"zh": "jh", "q": "c", "x": "s"}
_TONGYONG_FINALS = {"z": "ih", "iu": "iou", "ui": "uei", "iong": "yong"}
# Whole syllables that follow no rule, and the spellings that passports and old maps keep.
_IRREGULAR = {
    "er": "erh", "zi": "tzu tze tse", "ci": "tzu tsz", "si": "ssu szu sze", "yi": "i yee", "you": "yu",
    "ye": "yeh", "yan": "yen", "ge": "ko", "ke": "ko", "he": "ho", "e": "o", "gui": "kuei kwei",
    "kui": "kuei", "feng": "fong", "weng": "wong", "wen": "wun", "meng": "mong", "li": "lee", "wu": "woo",
    "bei": "pe", "jing": "king", "jiang": "kiang", "guang": "kwang", "guo": "kwo", "ji": "kee",
    "shan": "shaan", "zhou": "chow", "hu": "hoo", "gu": "koo", "su": "soo", "song": "soong",
}  # fmt: skip
_MOST_SPELLINGS, _MOST_LETTERS, _MOST_CHARACTERS = 8, 8, 12
# The positions in a word are the bits of one number.
_LONGEST_WORD = 62


def spellings(syllable: str) -> list[str]:
    """The ways to write one toneless pinyin syllable, pinyin first."""
    initial, final = split_pinyin(syllable)
    if syllable == "er":
        initial, final = "", "er"
    rhyme = _WADE_GILES_FINALS.get(final, final)
    if final == "uo" and initial not in {"g", "k", "h", "sh"}:
        rhyme = "o"
    wade_giles = (_WADE_GILES_INITIALS.get(initial, initial) + rhyme).replace("v", "u")
    tongyong = _TONGYONG_INITIALS.get(initial, initial) + _TONGYONG_FINALS.get(final, final)
    found = [syllable.replace("v", "u"), syllable, wade_giles, re.sub("y?v", "yu", tongyong)]
    return list(dict.fromkeys([*found, *_IRREGULAR.get(syllable, "").split()]))


@kept_on_disk
def _tables() -> tuple[Symbols, Symbols, Ints]:
    """Readings by character; letters by syllable and spelling; a bit for each first letter by character."""
    syllables = syllabary().syllables
    table = np.zeros((len(syllables), _MOST_SPELLINGS, _MOST_LETTERS), np.int32)
    for row, syllable in enumerate(syllables):
        if syllable and not syllable.startswith(CANTONESE):
            for column, spelling in enumerate(spellings(syllable)):
                table[row, column, : len(spelling)] = list(spelling.encode())
    readings = syllabary().readings
    first_letters = np.bitwise_or.reduce(1 << (table[:, :, 0].astype(np.int64) & 31), axis=1)
    return readings, table, np.bitwise_or.reduce(first_letters[readings], axis=1)


@kernel(allocates=False)
def _spell(
    readings: Symbols, table: Symbols, character: int, word: Symbols, length: int, reached: Int
) -> Int:
    """From a set of positions in the word, as bits, to those that one more character leads to."""
    after = 0
    for at in range(length):
        if reached >> at & 1:
            for reading in range(readings.shape[1]):
                syllable = readings[character, reading]
                for spelling in range(_MOST_SPELLINGS):
                    if table[syllable, spelling, 0] == 0:
                        break
                    size = 0
                    while at + size < length and table[syllable, spelling, size] == word[at + size]:
                        size += 1
                    if table[syllable, spelling, size] == 0:
                        after |= 1 << (at + size)
    return after


@kernel(allocates=False)
def _find(
    tables: tuple[Symbols, Symbols, Ints],
    words: Strings,
    turns: Ints,
    texts: Strings,
    word: Symbols,
    found: Ints,
) -> int:
    readings, table, first_letters = tables
    count = 0
    for row in range(len(words.starts)):
        length = min(words.ends[row] - words.starts[row], _LONGEST_WORD)
        for turned in range(2 if turns[row] > 0 else 1):
            for at in range(length):
                word[at] = words.symbols[words.starts[row] + (at + turned * turns[row]) % length]
            for start in range(texts.starts[row], texts.ends[row]):
                if first_letters[texts.symbols[start]] >> (word[0] & 31) & 1:
                    reached, end = np.int64(1), start
                    while reached != 0 and end - start < _MOST_CHARACTERS:
                        reached = _spell(readings, table, texts.symbols[end], word, length, reached)
                        end += 1
                        if reached >> length & 1:
                            if count < len(found):
                                found[count, 0], found[count, 1] = row, start
                                found[count, 2], found[count, 3] = end, turned
                            count += 1
    return count


def find_romanized(words: Strings, turns: Ints, texts: Strings) -> Ints:
    """Rows of (word, start, end, turned) for each run in a word's text that it spells.

    A word is tried as it stands, and turned to start at its letter `turns`. The text must end in a 0.
    """
    word = np.zeros(_LONGEST_WORD, np.int32)
    return rows_of(partial(_find, _tables(), words, turns, texts, word), columns=4, room=len(turns))
