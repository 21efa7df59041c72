"""Letters to phonemes: the CMU dictionary, and for other words a decision tree learnt from it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.cache import kept_on_disk
from yinyi_pipeline.compiled import kernel
from yinyi_pipeline.files import DATA
from yinyi_pipeline.hashing import SEED, Keys, empty_keys, extend, key_of, slot
from yinyi_pipeline.phonetics.symbols import Flags, Ints, Strings, Symbols, encode_latin
from yinyi_pipeline.sections import Section

# The order in which the tree asks about the letters around the one that it sounds (Pagel et al. 1998).
CONTEXT = (0, 1, -1, 2, -2, 3, -3, 4, -4)
WORD_EDGE = ord("#")
_SPACE, _NEWLINE, _ZERO = map(ord, " \n0")


class Pronouncer(NamedTuple):
    """`lines` has `word`, space, a digit of commonness, phonemes; then `context`, space, phonemes."""

    lines: NDArray[np.uint8]
    word_keys: Keys
    word_entries: Symbols
    rule_keys: Keys
    rule_entries: Symbols


class Pronunciations(NamedTuple):
    phonemes: Strings
    listed: Flags
    # From 0 to 9: how often the word is ordinary English, on a doubling scale.
    commonness: Ints


@kernel
def _index_lines(lines: NDArray[np.uint8], keys: Keys, entries: Symbols) -> None:
    """Files each line under its text up to the space."""
    key, indexed = SEED, False
    for at in range(len(lines)):
        if lines[at] == _NEWLINE:
            key, indexed = SEED, False
        elif lines[at] == _SPACE:
            place = slot(keys, key)
            keys[place] = key
            entries[place] = at + 1
            indexed = True
        elif not indexed:
            key = extend(key, np.int32(lines[at]))


def pronouncer_from(section: Section) -> Pronouncer:
    lines = np.concatenate([section.arrays["words"], section.arrays["rules"]])
    tables = []
    for name, offset in (("words", 0), ("rules", len(section.arrays["words"]))):
        keys = empty_keys(int(np.count_nonzero(section.arrays[name] == _NEWLINE)))
        entries = np.zeros(len(keys), np.int32)
        _index_lines(section.arrays[name], keys, entries)
        tables.append((keys, entries + np.int32(offset)))
    return Pronouncer(lines, *tables[0], *tables[1])


@kept_on_disk
def pronouncer() -> Pronouncer:
    return pronouncer_from(Section.from_bytes((DATA / "pronunciations.npz").read_bytes()))


@kernel
def _copy_line(lines: NDArray[np.uint8], at: int, phonemes: Symbols, count: int) -> int:
    while lines[at] != _NEWLINE and count < len(phonemes):
        phonemes[count] = lines[at]
        count += 1
        at += 1
    return count


@kernel
def _pronounce(model: Pronouncer, words: Strings, found: Pronunciations) -> None:
    count = 0
    for row in range(len(words.starts)):
        start, end = words.starts[row], words.ends[row]
        found.phonemes.starts[row] = count
        place = slot(model.word_keys, key_of(words.symbols, start, end))
        if model.word_keys[place] != 0:
            entry = model.word_entries[place]
            found.listed[row] = True
            found.commonness[row] = model.lines[entry] - _ZERO
            count = _copy_line(model.lines, entry + 1, found.phonemes.symbols, count)
        else:
            for at in range(start, end):
                key, entry = SEED, -1
                for offset in CONTEXT:
                    inside = start <= at + offset < end
                    key = extend(key, words.symbols[at + offset] if inside else np.int32(WORD_EDGE))
                    place = slot(model.rule_keys, key)
                    if model.rule_keys[place] != 0:
                        entry = model.rule_entries[place]
                if entry >= 0:
                    count = _copy_line(model.lines, entry, found.phonemes.symbols, count)
        found.phonemes.ends[row] = count


def pronounce(words: Strings, model: Pronouncer | None = None) -> Pronunciations:
    """The phonemes of successive words lie side by side, so a phrase is one span."""
    size = len(words.starts)
    # The dictionary spells out abbreviations, so a letter can give many phonemes: w has seven.
    room = np.empty(8 * int((words.ends - words.starts).sum()), np.int32)
    found = Pronunciations(
        Strings(room, np.zeros(size, np.int64), np.zeros(size, np.int64)),
        np.zeros(size, np.bool_),
        np.zeros(size, np.int64),
    )
    _pronounce(model or pronouncer(), words, found)
    return found


def pronounce_phrases(phrases: Sequence[str]) -> Strings:
    split = [phrase.split() or [""] for phrase in phrases]
    phonemes = pronounce(encode_latin([word for words in split for word in words])).phonemes
    bounds = np.cumsum([0, *map(len, split)])
    return Strings(phonemes.symbols, phonemes.starts[bounds[:-1]], phonemes.ends[bounds[1:] - 1])
