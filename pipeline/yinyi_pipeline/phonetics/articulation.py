"""The rule prior: how alike two sounds are, from where and how each is made.

It stands in for the speech-recognition confusions that start EM in Kuo 2007, section 3.4.
"""

import math
import re
from functools import cache

import numpy as np

from yinyi_pipeline.phonetics.chinese import CANTONESE, syllabary
from yinyi_pipeline.phonetics.inventories import Inventory
from yinyi_pipeline.phonetics.syllabifier import syllabifier
from yinyi_pipeline.phonetics.symbols import Floats

# Place from lips to glottis, openness from stop to none, voice, nasality.
_CONSONANTS = {
    "p": (0, 0, 0, 0), "b": (0, 0, 1, 0), "m": (0, 0, 1, 1), "f": (0.5, 2, 0, 0), "v": (0.5, 2.7, 1, 0),
    "w": (0.5, 3.5, 1, 0), "T": (1.7, 1.6, 0, 0), "D": (1.7, 1.2, 1, 0), "t": (2, 0, 0, 0),
    "d": (2, 0, 1, 0), "n": (2, 0, 1, 1), "c": (2.2, 1.2, 0, 0), "J": (2.2, 1.2, 1, 0),
    "s": (2.2, 2, 0, 0), "z": (2.2, 1.7, 1, 0), "l": (2.2, 3.5, 1, 0), "r": (2.4, 3.4, 1, 0),
    "C": (3, 1, 0, 0), "j": (3, 1, 1, 0), "S": (3, 2, 0, 0), "Z": (3, 2.2, 1, 0), "y": (3.8, 4, 1, 0),
    "k": (4.5, 0, 0, 0), "g": (4.5, 0, 1, 0), "N": (4.5, 0, 1, 1), "H": (4.7, 2, 0, 0),
    "h": (5, 2.4, 0, 0), "-": (4.5, 4.8, 1, 0),
}  # fmt: skip
_CONSONANT_WEIGHTS = (3.0, 2.5, 1.8, 5.0)
# Height and backness.
_VOWELS = {
    "i": (2, 0),
    "v": (2, 1),
    "u": (2, 2),
    "e": (1.1, 0.2),
    "x": (1, 1),
    "o": (1.1, 1.9),
    "a": (0, 0.8),
}

# j, q and x come from older velars and sibilants, and still spell them: 基 ki, 加 ga, 西 si, 希 hi.
_MANDARIN_INITIALS = {
    "": "-", "c": "c", "ch": "C", "er": "l r -", "h": "h H", "j": "j k g", "q": "C c", "r": "Z r",
    "w": "w v -", "x": "S s h", "y": "y -", "z": "J z", "zh": "j", "sh": "S", "f": "f v", "l": "l r",
}  # fmt: skip
_CANTONESE_INITIALS = {
    "": "-", "c": "C c", "z": "j z", "j": "y -", "s": "s S", "gw": "g", "kw": "k", "ng": "- N", "l": "l r",
    "w": "w v",
}  # fmt: skip
# The vowels of a final; `-` where it can also prop up a lone consonant, as in 克, 布 and 斯.
_MANDARIN_NUCLEI = {
    "e": "x e -", "z": "- i", "u": "u -", "i": "i -", "er": "- x", "ao": "au o", "iao": "iau io",
    "ai": "ai e", "ei": "ei e i", "uo": "o uo", "ui": "uei ui", "ia": "ia a", "ie": "ie e",
    "o": "o u", "iu": "iu u",
}  # fmt: skip
_CANTONESE_NUCLEI = {
    "aa": "a",
    "a": "a x",
    "oe": "x",
    "eo": "x",
    "yu": "v",
    "eoi": "oi",
    "i": "i -",
    "u": "u -",
}
_CODA_COSTS = {"-r": 0.7, "nm": 1.0, "nN": 1.0, "mN": 1.5, "nn": 0, "mm": 0, "NN": 0, "--": 0, "rr": 0}
_UNLIKE = 6.0


def _consonant_cost(one: str, other: str) -> float:
    features = zip(_CONSONANT_WEIGHTS, _CONSONANTS[one], _CONSONANTS[other], strict=True)
    return sum(weight * abs(a - b) for weight, a, b in features)


@cache
def _vowel_cost(one: str, other: str) -> float:
    """An edit distance in which a glide is cheaper to lose than an open vowel."""
    if "-" in (one, other):
        return 0 if one == other else _UNLIKE
    if not one or not other:
        return sum(2.0 if vowel in "iu" else 3.5 for vowel in one + other)
    return min(
        2.6 * math.dist(_VOWELS[one[0]], _VOWELS[other[0]]) + _vowel_cost(one[1:], other[1:]),
        _vowel_cost(one[0], "") + _vowel_cost(one[1:], other),
        _vowel_cost("", other[0]) + _vowel_cost(one, other[1:]),
    )


def _chinese_initial(initial: str) -> str:
    table = _CANTONESE_INITIALS if initial.startswith(CANTONESE) else _MANDARIN_INITIALS
    plain = initial.removeprefix(CANTONESE)
    return table.get(plain, plain)


def _chinese_final(final: str) -> tuple[str, str]:
    """Its vowels and its coda. The stops that end Cantonese syllables are unreleased, and count as none."""
    table = _CANTONESE_NUCLEI if final.startswith(CANTONESE) else _MANDARIN_NUCLEI
    nucleus = re.sub("(ng|[nmptk])$", "", final.removeprefix(CANTONESE))
    coda = "N" if final.endswith("ng") else final[-1:] if final.endswith(("n", "m")) else "-"
    sounds = table.get(nucleus, nucleus.replace("aa", "a") or "-")
    return (sounds if coda == "-" else sounds.replace(" -", "")), coda


def _likeness(latin: list[str], chinese: list[str], vowels: bool) -> Floats:
    """Each side lists sounds, the usual one first."""
    cost = _vowel_cost if vowels else _consonant_cost
    sounds, others = (sorted({s for listed in side for s in listed.split()}) for side in (latin, chinese))
    alike = np.exp(-np.array([[cost(sound, other) for other in others] for sound in sounds]))

    def shares(side: list[str], names: list[str]) -> Floats:
        matrix = np.zeros((len(side), len(names)))
        for row, listed in enumerate(side):
            for rank, sound in enumerate(listed.split()):
                matrix[row, names.index(sound)] = 0.4 if rank else 1
        return matrix

    return np.asarray(shares(latin, sounds) @ alike @ shares(chinese, others).T)


def _conditional(likeness: Floats, spellings: list[str]) -> Floats:
    """Longer spellings are rarer, whatever they sound like."""
    weighted = (likeness + 2e-4) * np.array([0.12 ** max(0, len(s) - 1) for s in spellings])[:, None]
    return np.asarray(weighted / weighted.sum(axis=0))


@cache
def rule_matrices(inventory: Inventory) -> tuple[Floats, Floats]:
    """p(Latin initial | Chinese initial) and p(Latin final | Chinese final), a column a Chinese sound."""
    latin, chinese = syllabifier(inventory), syllabary()
    initials = _likeness(
        [inventory.initials[initial] for initial in latin.initials],
        [_chinese_initial(initial) for initial in chinese.initials],
        vowels=False,
    )
    parts = {
        nucleus + coda: (vowels, closing)
        for coda, closing in inventory.codas.items()
        for nucleus, vowels in inventory.nuclei.items()
    }
    vowels, codas = zip(*(parts.get(final, ("-", "-")) for final in latin.finals), strict=True)
    chinese_vowels, chinese_codas = zip(*map(_chinese_final, chinese.finals), strict=True)
    coda_costs = {
        coda: [_CODA_COSTS.get(coda + other, _CODA_COSTS.get(other + coda, 3.5)) for other in chinese_codas]
        for coda in set(codas)
    }
    finals = _likeness(list(vowels), list(chinese_vowels), vowels=True)
    finals *= np.exp(-np.array([coda_costs[coda] for coda in codas]))
    # A nasal that the Chinese final asks for is not a rare spelling.
    lengths = [re.sub("(ng|[nN])$", "", final) for final in latin.finals]
    return _conditional(initials, latin.initials), _conditional(finals, lengths)
