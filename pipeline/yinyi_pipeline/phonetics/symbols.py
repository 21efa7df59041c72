"""Text as arrays: the class of each code point, its plain letter, and its Han character id."""

import re
import unicodedata
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.cache import kept_on_disk
from yinyi_pipeline.characters import character_table
from yinyi_pipeline.text.script import LATIN, fold_latin

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Symbols = NDArray[np.int32]

_CODE_POINTS = 0x32400


class Mark(IntEnum):
    OTHER = 0
    HAN = 1
    UPPER = 2
    LOWER = 3
    ACCENT = 4
    DIGIT = 5
    SPACE = 6
    OPEN = 7
    CLOSE = 8
    DOT = 9
    HYPHEN = 10
    APOSTROPHE = 11
    QUOTE = 12
    PAUSE = 13
    END = 14


_MARKED = {
    Mark.DIGIT: "0123456789０１２３４５６７８９",
    Mark.SPACE: " \t\u00a0\u3000\u2002\u2003\u2009\u200b\u200e\ufeff",
    Mark.OPEN: "(（[［【〔﹙{〖",
    Mark.CLOSE: ")）]］】〕﹚}〗",
    Mark.DOT: "·‧•・･．∙⋅●.",
    Mark.HYPHEN: "-－‐‑–—─",
    Mark.APOSTROPHE: "'’ʻʼ`",
    Mark.QUOTE: '"“”‘「」『』《》〈〉<>*＂',
    Mark.PAUSE: ",，、;；:：。!！?？﹐﹑",
    Mark.END: "\n",
}


class Strings(NamedTuple):
    """Many strings in one array: string i is symbols[starts[i]:ends[i]]."""

    symbols: Symbols
    starts: Ints
    ends: Ints

    def take(self, rows: Ints) -> "Strings":
        return Strings(self.symbols, self.starts[rows], self.ends[rows])


class Coding(NamedTuple):
    """By code point. A character's id is 1 + the row of its Simplified form; 0 is no known character."""

    marks: NDArray[np.uint8]
    letters: Symbols
    characters: Symbols


@kept_on_disk
def coding() -> Coding:
    table = character_table()
    marks = np.zeros(_CODE_POINTS, np.uint8)
    letters, characters = np.zeros((2, _CODE_POINTS), np.int32)
    marks[0x3400:0xA000] = marks[0xF900:0xFB00] = marks[0x20000:0x323B0] = Mark.HAN
    marks[0x300:0x370] = Mark.ACCENT
    characters[table.codes] = np.searchsorted(table.codes, table.simplified) + 1
    for code in range(0xF900, 0xFB00):
        characters[code] = characters[ord(unicodedata.normalize("NFC", chr(code)))]
    characters[marks != Mark.HAN] = 0
    blocks = "".join(map(chr, [*range(0x250), *range(0x1E00, 0x1F00), *range(0xFF21, 0xFF5B)]))
    for letter in re.findall(f"[{LATIN}]", blocks):
        if "a" <= (plain := fold_latin(letter)[-1]) <= "z":
            letters[ord(letter)] = ord(plain)
            marks[ord(letter)] = Mark.UPPER if letter.isupper() else Mark.LOWER
    for mark, members in _MARKED.items():
        marks[[ord(member) for member in members]] = mark
    return Coding(marks, letters, characters)


def character_count() -> int:
    return len(character_table().codes) + 1


def code_points(text: str) -> Symbols:
    codes = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.int32)
    return np.minimum(codes, _CODE_POINTS - 1)


def _encode(texts: Sequence[str], table: Symbols) -> Strings:
    symbols = table[code_points("".join(texts))]
    before = np.concatenate([[0], np.cumsum(symbols != 0)])
    bounds = before[np.cumsum([0, *map(len, texts)])]
    return Strings(symbols[symbols != 0], bounds[:-1], bounds[1:])


def encode_latin(texts: Sequence[str]) -> Strings:
    """The plain lower-case letters of each text; the rest is left out."""
    return _encode(texts, coding().letters)


def encode_chinese(texts: Sequence[str]) -> Strings:
    """The character ids of each text; the rest is left out."""
    return _encode(texts, coding().characters)


def character_ids(characters: Sequence[str]) -> Ints:
    """0 for an item that is not one known character."""
    text = "".join([item if len(item) == 1 else " " for item in characters])
    return coding().characters[code_points(text)].astype(np.int64)


def character_named(character_id: int) -> str:
    return chr(character_table().codes[character_id - 1])
