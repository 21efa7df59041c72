"""The forward, reverse and mixed syllable-mapping models (Shia et al., eqs. 4 to 6).

A syllable or character that is left over scores the smoothing weight. The paper ignores it, which favours
any beginning of the right answer.
"""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from yinyi_pipeline.models.counts import ELIDED, read_columns
from yinyi_pipeline.models.model import Model
from yinyi_pipeline.text.matching import words_of

# α of eq. 4.
SMOOTHING = 0.001
_CONSONANT = (
    r"tch|sch|[bcgkpstwz]h|ck|cz|sc(?=[eiy])|t[sz](?![aeiouh])|qu|(?P<twice>[^aeiou])(?P=twice)|[^aeiou]"
)
_VOWEL = r"ai|au|ee|ea|ei|eu|ie|oa|oe|oi|oo|ou|[aeo][wy](?![aeiou])|[aeiouy]"
# The paper joins l to the vowel too, but Chinese nearly always gives it a character: 米尔顿, Mi-l-ton.
_CODA = r"(?:ng(?![aeiouylr])|nn?(?![aeiouyn])|m(?=[bp])|r(?![aeiouyr]))"
_UNIT = re.compile(f"(?:{_CONSONANT})?(?:{_VOWEL}){_CODA}?|{_CONSONANT.replace('twice', 'again')}")


def segment(name: str) -> list[str]:
    """The transliteration units of section 3.3: Rusedski is ru, se, d, s, ki."""
    words = (re.sub("(?<=.)x", "ks", re.sub("[^a-z]", "", word)) for word in words_of(name))
    return [unit[0] for word in words for unit in _UNIT.finditer(word)]


class SyllableScores(NamedTuple):
    forward: float
    reverse: float
    mixed: float


class SyllableModel:
    """P(character | unit), from the letter alignments that the model's recognizer has counted."""

    def __init__(self, model: Model) -> None:
        self._counts: Counter[tuple[str, str]] = Counter()
        self._totals: Counter[str] = Counter()
        for character, syllable, count in zip(
            *read_columns(model.section("recognizer"), "letters"), strict=True
        ):
            if character not in ELIDED:
                self._counts[syllable.replace("|", ""), character] += count  # type: ignore[assignment]
                self._totals[syllable.replace("|", "")] += count  # type: ignore[assignment]

    def _product(self, units: Sequence[str], characters: str) -> float:
        """The paper stops at the shorter side, so that 特朗 beats 特朗普. Here what is left over scores α."""
        return math.prod(
            (1 - SMOOTHING) * self._counts[unit, character] / (self._totals[unit] or 1) + SMOOTHING
            for unit, character in zip_longest(units, characters, fillvalue="")
        )

    def scores(self, units: Sequence[str], candidate: str) -> SyllableScores:
        characters = candidate.replace("·", "")
        forward, reverse = self._product(units, characters), self._product(units[::-1], characters[::-1])
        return SyllableScores(forward, reverse, math.sqrt(forward) * math.sqrt(reverse))
