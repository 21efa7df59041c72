"""The simple syllable alignment algorithm (SSAA) of Kuo and Yang 2004, section 2.

A word with as many syllables as its rendering has characters aligns one to one, so no model is needed.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise

from yinyi_pipeline.learn.em import Example, finest_units
from yinyi_pipeline.models.counts import NAME_EDGE, Counts
from yinyi_pipeline.phonetics.g2p import pronounce_phrases
from yinyi_pipeline.phonetics.inventories import LETTERS, PHONEMES, Inventory
from yinyi_pipeline.text.script import HAN, LATIN, NAME_DOTS

# In 哈立德·诺尔丁（Khaled Nordin）, punctuation marks both ends of 诺尔丁.
_SURNAME = re.compile(
    f"[{HAN}][{NAME_DOTS}]([{HAN}]{{2,6}}) ?[(（](?:[{LATIN}.-]{{1,20}} ){{1,3}}([A-Z][a-z]{{2,20}})[)）]"
)


def bracketed_surnames(texts: Iterable[str]) -> Iterator[tuple[str, str]]:
    for text in texts:
        yield from ((source, target) for target, source in _SURNAME.findall(text))


@cache
def _syllable(inventory: Inventory) -> re.Pattern[str]:
    initial, nucleus = (
        "|".join(sorted(filter(None, spellings), key=len, reverse=True))
        for spellings in (inventory.initials, inventory.nuclei)
    )
    nasal = "ng|n" if inventory is LETTERS else "N|n"
    return re.compile(f"({initial}|)((?:{nucleus})(?:(?:{nasal})(?!{nucleus}|n))?)|({initial})")


def syllables(word: str, inventory: Inventory) -> list[str]:
    """The paper's cut: only a nasal closes a syllable, and a consonant with no vowel is one of its own."""
    return [f"{initial or alone}|{final}" for initial, final, alone in _syllable(inventory).findall(word)]


def equal_syllable_counts(pairs: Iterable[tuple[str, str]]) -> tuple[Counts, int]:
    """The counts of the pairs that are equal in either channel, and how many those are."""
    units = sorted(set(finest_units(Example(*pair) for pair in pairs)))
    spoken = pronounce_phrases([unit.source for unit in units])
    counts, used = Counts(), 0
    for unit, start, end in zip(units, spoken.starts, spoken.ends, strict=True):
        phonemes = "".join(map(chr, spoken.symbols[start:end]))
        cuts = (
            (counts.letters, syllables(unit.source, LETTERS)),
            (counts.phonemes, syllables(phonemes, PHONEMES)),
        )
        if equal := [(table, cut) for table, cut in cuts if len(cut) == len(unit.target)]:
            for table, cut in equal:
                table.update(zip(unit.target, cut, strict=True))
            counts.bigrams.update(pairwise(NAME_EDGE + unit.target + NAME_EDGE))
            used += 1
    return counts, used
