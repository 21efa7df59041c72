"""The table of Han characters: each one's Simplified form, and its readings in names."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.cache import kept_on_disk
from yinyi_pipeline.files import DATA
from yinyi_pipeline.sections import Section

MANDARIN_READINGS = 3


@dataclass(frozen=True)
class CharacterTable:
    """One row a character, in code point order. Readings index the name lists, where 0 is none."""

    codes: NDArray[np.int32]
    simplified: NDArray[np.int32]
    mandarin: NDArray[np.int16]
    cantonese: NDArray[np.int16]
    mandarin_names: list[str]
    cantonese_names: list[str]


@kept_on_disk
def character_table() -> CharacterTable:
    section = Section.from_bytes((DATA / "characters.npz").read_bytes())
    codes = np.cumsum(section.arrays["code_steps"], dtype=np.int32)
    return CharacterTable(
        codes,
        codes + section.arrays["to_simplified"],
        section.arrays["mandarin"],
        section.arrays["cantonese"],
        section.meta["mandarin"],
        section.meta["cantonese"],
    )
