"""The k-neighbourhood search: for each Latin unit, the runs of Han characters that could render it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from yinyi_pipeline.compiled import kernel
from yinyi_pipeline.extract.layout import Layout, count_before
from yinyi_pipeline.models.alignment import MAX_CHARACTERS, Lattice, advance, empty_lattice, load_word
from yinyi_pipeline.models.channel import Channel
from yinyi_pipeline.phonetics.romanization import find_romanized
from yinyi_pipeline.phonetics.symbols import Flags, Floats, Ints, Strings, Symbols

# k is five times the word's syllables (Kuo 2007, section 3.2), counted in Han characters.
K_PER_SYLLABLE = 5
# A short word can still be far from its rendering: the first of five names, or a word of a title.
_LEAST_K = 30
# Bounds the work for one word, whatever lies between it and the Han characters.
_FURTHEST = 400
_KEPT = 5
# Odds against chance: of a run worth keeping, and of a start worth going on with.
_LEAST_ODDS, _BEAM = 0.03, 0.001
_VOWEL, _NO_SYLLABLE = (np.isin(np.arange(128), list(letters)) for letters in (b"aeiouy", b"aeiouynhg"))


class Neighbourhoods(NamedTuple):
    """For each unit, the positions to search, and the Han characters before its own group."""

    start: Ints
    end: Ints
    anchor: Ints


@dataclass(frozen=True)
class Candidates:
    """A row is a unit of the layout and a span of its text."""

    unit: Ints
    start: Ints
    end: Ints
    romanized: Flags
    # The unit's letters match with its last word first, as in Jinping Xi.
    reordered: Flags


def neighbourhoods(layout: Layout) -> Neighbourhoods:
    first, last = layout.units.first, layout.units.last
    sentence = layout.word_sentence[first]
    if layout.parallel:
        start = layout.sentence_start[sentence]
        return Neighbourhoods(start, layout.english_start[sentence], np.full(len(first), -1))
    vowel = _VOWEL[layout.letters]
    vowel_next, vowel_before = np.append(vowel[1:], False), np.append(False, vowel[:-1])
    words = layout.spelling(first, last)
    opens = (vowel & ~vowel_before) | (~_NO_SYLLABLE[layout.letters] & ~vowel_next)
    # The two ends are left out, as their neighbours belong to other words.
    counts = count_before(opens)
    k = np.maximum(K_PER_SYLLABLE * (1 + counts[words.ends - 1] - counts[words.starts + 1]), _LEAST_K)
    at = layout.word_start[first]
    anchor = layout.han_before[at]
    start = np.maximum(np.searchsorted(layout.han_before, anchor - k), at - _FURTHEST)
    end = np.minimum(np.searchsorted(layout.han_before, anchor + k), at + _FURTHEST)
    opening, english = layout.sentence_start[sentence], layout.english_start[sentence]
    closing = np.where(english > opening, english, layout.sentence_end[sentence])
    return Neighbourhoods(np.maximum(start, opening), np.minimum(end, closing), anchor)


@kernel
def _nearness(gap: int) -> float:
    """Prior odds of a rendering this many characters from the Latin."""
    return 20.0 if gap <= 0 else 4.0 / (1.0 + gap)


@kernel(_nrt=False)
def _search(
    channel: Channel,
    words: Strings,
    around: Neighbourhoods,
    text: tuple[Symbols, Ints],
    name_odds: Floats,
    lattice: Lattice,
    found: tuple[Floats, Ints, Ints],
) -> None:
    characters, han_before = text
    best, starts, ends = found
    for unit in range(len(words.starts)):
        length = load_word(channel, words, unit, lattice)
        chance, anchor = lattice.chance[0], around.anchor[unit]
        for start in range(around.start[unit], around.end[unit] if length > 0 else 0):
            if characters[start] == 0:
                continue
            left = han_before[start] < anchor
            gap = anchor - han_before[start] - length if left else han_before[start] - anchor
            hope = _nearness(gap) if anchor >= 0 else 1.0
            odds = 1.0 / chance
            for step in range(MAX_CHARACTERS):
                character = np.int64(characters[start + step])
                odds *= name_odds[character]
                if character == 0:
                    break
                beam = _BEAM / (odds * hope)
                if advance(channel, lattice, length, step, character, beam) < beam:
                    break
                score = lattice.forward[step + 1, length] * odds
                if anchor >= 0:
                    score *= _nearness(anchor - han_before[start] - step - 1 if left else gap)
                worst = 0
                for place in range(1, _KEPT):
                    if best[unit, place] < best[unit, worst]:
                        worst = place
                if score > max(best[unit, worst], _LEAST_ODDS):
                    best[unit, worst] = score
                    starts[unit, worst] = start
                    ends[unit, worst] = start + step + 1


def find_candidates(layout: Layout, channel: Channel, name_odds: Floats) -> Candidates:
    """The best few runs for each unit by the letter channel, and every run that it romanises."""
    units, around = layout.units, neighbourhoods(layout)
    words = layout.spelling(units.first, units.last)
    best = np.zeros((len(units.first), _KEPT))
    starts, ends = np.zeros((2, len(units.first), _KEPT), np.int64)
    text = (layout.characters, layout.han_before)
    _search(channel, words, around, text, name_odds, empty_lattice(), (best, starts, ends))
    unit, place = np.nonzero(best)
    by_sound = np.column_stack([unit, starts[unit, place], ends[unit, place], np.full(len(unit), -1)])
    last_word = layout.letters_before[layout.word_start[units.last]] - words.starts
    romanized = find_romanized(words, last_word, Strings(layout.characters, around.start, around.end))
    rows = np.concatenate([romanized, by_sound])
    keys = (rows[:, 0] * len(layout.text) + rows[:, 1]) * 64 + rows[:, 2] - rows[:, 1]
    unit, start, end, turned = rows[np.unique(keys, return_index=True)[1]].T
    return Candidates(unit.copy(), start.copy(), end.copy(), turned >= 0, turned > 0)
