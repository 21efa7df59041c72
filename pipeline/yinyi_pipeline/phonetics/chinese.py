"""Chinese syllables as initial and final, in Mandarin and in Cantonese."""

import re
from dataclasses import dataclass

import numpy as np

from yinyi_pipeline.cache import kept_on_disk
from yinyi_pipeline.characters import character_table
from yinyi_pipeline.phonetics.symbols import Floats, Symbols

CANTONESE = "yue:"
# A character's first Mandarin reading, its other two, and its Cantonese one.
_READING_WEIGHTS = (0.80, 0.10, 0.04, 0.06)


def split_pinyin(syllable: str) -> tuple[str, str]:
    """The final `z` is the buzz of si and shi, and `v` is ü."""
    if syllable == "er":
        return "er", "er"
    initial = re.split("[aeiouv]", syllable)[0]
    final = syllable.removeprefix(initial)
    if final == "i" and initial in {"z", "c", "s", "zh", "ch", "sh", "r"}:
        return initial, "z"
    if final.startswith("u") and initial in {"j", "q", "x", "y"}:
        return initial, "v" + final[1:]
    return initial, final


def _split(syllable: str) -> tuple[str, str]:
    if not syllable.startswith(CANTONESE):
        return split_pinyin(syllable)
    sound = syllable.removeprefix(CANTONESE)
    initial = re.split("[aeiouy]", sound)[0]
    return CANTONESE + initial, CANTONESE + sound.removeprefix(initial)


@dataclass(frozen=True)
class Syllabary:
    """Toneless syllables, and the weighted readings of each character id. Syllable 0 is no reading."""

    syllables: list[str]
    initials: list[str]
    finals: list[str]
    initial_of: Symbols
    final_of: Symbols
    readings: Symbols
    weights: Floats


@kept_on_disk
def syllabary() -> Syllabary:
    table = character_table()
    mandarin = [name[:-1] for name in table.mandarin_names]
    cantonese = [CANTONESE + name if re.search("[aeiouy]", name) else "" for name in table.cantonese_names]
    syllables = sorted({*mandarin, *cantonese})
    ids = {name: i for i, name in enumerate(syllables)}
    readings = np.zeros((len(table.codes) + 1, len(_READING_WEIGHTS)), np.int32)
    readings[1:, :-1] = np.array([ids[name] for name in mandarin])[table.mandarin]
    readings[1:, -1] = np.array([ids[name] for name in cantonese])[table.cantonese]
    weights = (readings > 0) * np.array(_READING_WEIGHTS)
    weights[1:] /= weights[1:].sum(axis=1, keepdims=True)
    parts = [_split(name) for name in syllables]
    initials, initial_of = np.unique([initial for initial, _ in parts], return_inverse=True)
    finals, final_of = np.unique([final for _, final in parts], return_inverse=True)
    return Syllabary(
        syllables,
        initials.tolist(),
        finals.tolist(),
        initial_of.astype(np.int32),
        final_of.astype(np.int32),
        readings,
        weights,
    )
