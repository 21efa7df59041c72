"""Both syllabifiers of Kuo 2006: letters (GSA) and phonemes (PSA) into Chinese-like syllables.

A syllable is an initial and a final, and either may be empty (Kuo 2007, Table II). The papers cut a word
once, by rule. Here every cut is kept in a lattice and the alignment chooses: Ian is i-an in 伊恩 but one
syllable in 扬.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from yinyi_pipeline.compiled import kernel
from yinyi_pipeline.phonetics.inventories import Inventory
from yinyi_pipeline.phonetics.symbols import Symbols

# No name has more letters or phonemes than this.
MAX_SYMBOLS = 48
MAX_EDGES = 32 * MAX_SYMBOLS
_X, _K, _S = map(ord, "xks")


class Tries(NamedTuple):
    """For initials, then finals: a row a node, a column a symbol, and in column 0 the id that ends there."""

    initials: Symbols
    finals: Symbols


@dataclass(frozen=True)
class Syllabifier:
    """Syllable number `initial * len(finals) + final` is named `initial|final`. Number 0 is empty."""

    initials: list[str]
    finals: list[str]
    tries: Tries

    def name(self, syllable: int) -> str:
        initial, final = divmod(syllable, len(self.finals))
        return f"{self.initials[initial]}|{self.finals[final]}"

    def numbers(self, names: list[str]) -> list[int]:
        """-1 for a name that this inventory lacks."""
        initials, finals = ({s: i for i, s in enumerate(listed)} for listed in (self.initials, self.finals))
        numbers = {}
        for name in set(names):
            initial, _, final = name.partition("|")
            known = initial in initials and final in finals
            numbers[name] = initials[initial] * len(finals) + finals[final] if known else -1
        return list(map(numbers.__getitem__, names))


def _trie(spellings: list[str]) -> Symbols:
    prefixes = sorted({spelling[:end] for spelling in spellings for end in range(len(spelling) + 1)})
    nodes = {prefix: node for node, prefix in enumerate(prefixes)}
    trie = np.full((len(nodes), 128), -1, np.int32)
    for prefix in prefixes[1:]:
        trie[nodes[prefix[:-1]], ord(prefix[-1])] = nodes[prefix]
    trie[[nodes[spelling] for spelling in spellings], 0] = np.arange(len(spellings))
    return trie


@cache
def syllabifier(inventory: Inventory) -> Syllabifier:
    initials = sorted(inventory.initials)
    finals = sorted({"", *(nucleus + coda for nucleus in inventory.nuclei for coda in inventory.codas)})
    return Syllabifier(initials, finals, Tries(_trie(initials), _trie(finals)))


@kernel
def spell_out(symbols: Symbols, start: int, end: int, letters: bool, word: Symbols) -> int:
    """Copies a word and gives its length, 0 if too long. Inside a word x is ks, as in Max, 马克斯."""
    length = 0
    for at in range(start, end):
        if length + 2 > MAX_SYMBOLS:
            return 0
        if letters and symbols[at] == _X and at > start:
            word[length] = _K
            word[length + 1] = _S
            length += 2
        else:
            word[length] = symbols[at]
            length += 1
    return length


@kernel
def cut(tries: Tries, word: Symbols, length: int, edges: Symbols, first_edge: Symbols) -> None:
    """Fills `edges` with (end, initial, final). Those from position i start at first_edge[i]."""
    count = 0
    for start in range(length + 1):
        first_edge[start] = count
        onset, middle = 0, start
        while onset >= 0:
            rhyme, end = (0 if tries.initials[onset, 0] >= 0 else -1), middle
            while rhyme >= 0:
                if tries.finals[rhyme, 0] >= 0:
                    edges[count, 0] = end
                    edges[count, 1] = tries.initials[onset, 0]
                    edges[count, 2] = tries.finals[rhyme, 0]
                    count += 1
                rhyme = tries.finals[rhyme, word[end]] if end < length else -1
                end += 1
            onset = tries.initials[onset, word[middle]] if middle < length else -1
            middle += 1
    first_edge[length + 1] = count
