"""The statistical transliteration model of Lee and Chang 2003, over transliteration units.

An English unit has one to three letters. A Chinese unit is the initial, the final or the whole of a
syllable, in pinyin where the paper has Wade-Giles. Unit 0 of either side is empty.

Two more things differ from the paper. A character outside the name costs its syllable's probability in
ordinary text, where the paper aligns it with an empty unit. And a name may turn out to have no rendering.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from yinyi_pipeline.errors import InputError
from yinyi_pipeline.models.words import text_unigram
from yinyi_pipeline.phonetics.articulation import rule_matrices
from yinyi_pipeline.phonetics.chinese import CANTONESE, syllabary
from yinyi_pipeline.phonetics.inventories import LETTERS
from yinyi_pipeline.phonetics.syllabifier import syllabifier
from yinyi_pipeline.phonetics.symbols import Floats, Ints
from yinyi_pipeline.sections import Section

LONGEST_UNIT = 3
INITIAL, FINAL, WHOLE = range(3)
# How many counts the likeness of sounds is worth to each English unit.
_PRIOR_WEIGHT = 2.0


class UnitModel(NamedTuple):
    # An English unit's number by `spelling_key`, or -1.
    english_of: Ints
    # The three units of each character id. A syllable with no initial has 0 there.
    chinese_of: Ints
    # log P(v|u) + log P(h, k), by English and Chinese unit (eq. 7).
    step_logs: Floats
    # log P(its syllable) in ordinary text, by character id: what a character costs outside a name.
    chance: Floats
    # What match types cost a true pair, for each letter. Chance pays no such cost, so odds get it back.
    type_cost: float


@dataclass(frozen=True)
class Units:
    """A Chinese unit is named `b-`, `-a` or `ba`."""

    english: list[str]
    chinese: list[str]
    english_of: Ints
    chinese_of: Ints
    # The number of each pair's match type h-k.
    match_types: Ints
    # P(v|u) from how alike the two sound.
    likeness: Floats


def spelling_key(letters: str) -> int:
    return sum((ord(letter) & 31) << 5 * back for back, letter in enumerate(reversed(letters)))


def _likeness(english: list[str], parts: Ints, size: int) -> Floats:
    """Consonants go with like initials or their syllables, vowels with like finals (section 2.3)."""
    latin, chinese = syllabifier(LETTERS), syllabary()
    initials, finals = (matrix / matrix.max(axis=0) for matrix in rule_matrices(LETTERS))
    used = parts[:, WHOLE] > 0
    parts, initials, finals = (
        parts[used],
        initials[:, chinese.initial_of[used]],
        finals[:, chinese.final_of[used]],
    )
    likeness = np.full((len(english), size), 1e-4)
    for row, unit in enumerate(english):
        if unit in latin.initials:
            alike = initials[latin.initials.index(unit)]
            np.maximum.at(likeness[row], parts[:, INITIAL], alike)
            np.maximum.at(likeness[row], parts[:, WHOLE], alike * finals[0])
        if unit in latin.finals:
            alike = finals[latin.finals.index(unit)]
            np.maximum.at(likeness[row], parts[:, FINAL], alike)
            np.maximum.at(likeness[row], parts[:, WHOLE], alike * initials[0])
    likeness[:, 0] = [0.1 if len(unit) == 1 else 1e-4 for unit in english]
    return np.asarray(likeness / likeness.sum(axis=1, keepdims=True))


@cache
def units() -> Units:
    latin, spoken = syllabifier(LETTERS), syllabary()
    english = sorted({unit for unit in (*latin.initials, *latin.finals) if len(unit) <= LONGEST_UNIT})
    english_of = np.full(1 << 5 * LONGEST_UNIT, -1)
    english_of[[spelling_key(unit) for unit in english]] = np.arange(len(english))
    names = []
    for number, syllable in enumerate(spoken.syllables):
        initial, final = spoken.initials[spoken.initial_of[number]], spoken.finals[spoken.final_of[number]]
        mandarin = syllable and not syllable.startswith(CANTONESE)
        names.append(
            ("" if initial in ("", "er") else f"{initial}-", f"-{final}", syllable) if mandarin else ("",) * 3
        )
    chinese, numbers = np.unique(names, return_inverse=True)
    parts = numbers.reshape(-1, 3)
    lengths = np.array([len(unit.strip("-")) for unit in chinese])
    return Units(
        english,
        chinese.tolist(),
        english_of,
        parts[spoken.readings[:, 0]],
        np.add.outer(np.array([len(unit) for unit in english]) * (lengths.max() + 1), lengths),
        _likeness(english, parts, len(chinese)),
    )


def unit_model(counts: Floats, *, uniform_types: bool = False) -> UnitModel:
    """The M-step (eqs. 11 and 12, or 14 at first), smoothed so that an unseen name still has a path."""
    known = units()
    smoothed = counts + _PRIOR_WEIGHT * known.likeness
    by_type = np.bincount(known.match_types.ravel(), counts.ravel() * (not uniform_types)) + 1
    step_logs = np.log(smoothed / smoothed.sum(axis=1, keepdims=True))
    types = np.log(by_type / by_type.sum())[known.match_types]
    step_logs += types
    # The missing initial of a syllable such as 安 takes no letters and costs nothing.
    step_logs[0, 0] = 0
    syllables = known.chinese_of[:, WHOLE]
    chance = np.log(np.bincount(syllables, text_unigram())[syllables])
    letters = counts.sum(axis=1) @ [len(unit) for unit in known.english]
    type_cost = float(-(counts * types).sum() / max(letters, 1))
    return UnitModel(known.english_of, known.chinese_of, step_logs, chance, type_cost)


def to_section(counts: Floats, characters: str, pairs: int) -> Section:
    """`characters` are those that transliterations use, for rule R2."""
    known = units()
    cells = {f"{known.english[u]} {known.chinese[v]}": int(counts[u, v]) for u, v in np.argwhere(counts)}
    return Section({"counts": cells, "characters": characters, "pairs": pairs})


class TrainedUnits(NamedTuple):
    model: UnitModel
    # The characters that transliterations use, for rule R2.
    name_characters: frozenset[str]


def from_section(section: Section) -> TrainedUnits:
    known = units()
    rows, columns = ({unit: n for n, unit in enumerate(side)} for side in (known.english, known.chinese))
    counts = np.zeros(known.likeness.shape)
    try:
        for cell, count in section.meta["counts"].items():
            english, chinese = cell.split(" ")
            if english in rows and chinese in columns:
                counts[rows[english], columns[chinese]] = count
        if not (np.isfinite(counts).all() and counts.min() >= 0):
            raise ValueError("a count is not a positive number")
        return TrainedUnits(unit_model(counts), frozenset(section.meta["characters"]))
    except (KeyError, ValueError, TypeError, AttributeError, OverflowError) as error:
        raise InputError(f"the model is damaged: its aligner cannot be read ({error})") from error
