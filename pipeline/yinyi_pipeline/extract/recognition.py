"""How well each candidate sounds like its Latin unit, and how much like a name it reads."""

from dataclasses import dataclass

import numpy as np

from yinyi_pipeline.extract.candidates import Candidates
from yinyi_pipeline.extract.layout import Layout
from yinyi_pipeline.hashing import span_keys
from yinyi_pipeline.models.alignment import score_pairs
from yinyi_pipeline.models.recognizer import Recognizer
from yinyi_pipeline.models.words import dictionary, look_up, sum_cuts, text_unigram
from yinyi_pipeline.phonetics.g2p import pronounce
from yinyi_pipeline.phonetics.symbols import Flags, Floats, Ints, Strings


@dataclass(frozen=True)
class Recognition:
    """One value a candidate. Probabilities and odds are natural logarithms."""

    # P(ES|CS) of Kuo 2007, averaged over the channels, and each channel's odds against chance.
    likelihood: Floats
    by_letters: Floats
    by_phonemes: Floats
    letters_by_chance: Floats
    in_dictionary: Flags
    commonness: Ints
    # P(CW), and the odds that the run is a name rather than ordinary words.
    name: Floats
    name_over_text: Floats
    character_odds: Floats
    weakest_character: Floats
    # The odds that the name goes on into the character outside it.
    left_goes_on: Floats
    right_goes_on: Floats
    # The probability of a word edge at each end.
    left_edge: Floats
    right_edge: Floats
    word_tag: Ints
    word_share: Floats
    known_pair: Flags
    known_source: Flags
    known_target: Flags


def name_odds(recognizer: Recognizer) -> Floats:
    """By character: the log odds of meeting it in a name rather than in ordinary text."""
    return np.asarray(np.log(np.maximum(recognizer.names.unigram, 1e-9) / text_unigram()))


def recognize(layout: Layout, found: Candidates, recognizer: Recognizer, odds: Floats) -> Recognition:
    first, last = layout.units.first[found.unit], layout.units.last[found.unit]
    start, end, characters = found.start, found.end, layout.characters
    words, names = layout.spelling(first, last), Strings(characters, start, end)
    letters = score_pairs(recognizer.letters, words, names)

    # Only the words that have a candidate are pronounced.
    needed = np.zeros(len(layout.word_start) + 1, np.int64)
    np.add.at(needed, first, 1)
    np.add.at(needed, last + 1, -1)
    spoken_words = np.flatnonzero(np.cumsum(needed))
    spoken = pronounce(layout.spelling(spoken_words, spoken_words))
    first, last = np.searchsorted(spoken_words, first), np.searchsorted(spoken_words, last)
    sounds = Strings(spoken.phonemes.symbols, spoken.phonemes.starts[first], spoken.phonemes.ends[last])
    phonemes = score_pairs(recognizer.phonemes, sounds, names)

    size = end - start
    offsets = np.cumsum(size) - size
    inside = np.arange(size.sum()) + np.repeat(start - offsets, size)
    previous = characters[inside - 1]
    previous[offsets] = 0
    bigram, edge = recognizer.names.log_bigram, np.zeros(len(start), np.int64)
    opening, closing = characters[start], characters[end - 1]
    name = np.add.reduceat(bigram(previous, characters[inside]), offsets) + bigram(closing, edge)
    left, right = characters[start - 1], characters[end]
    unigram = text_unigram()
    left_goes_on = bigram(edge, left) + bigram(left, opening) - bigram(edge, opening) - np.log(unigram[left])
    right_goes_on = (
        bigram(closing, right) + bigram(right, edge) - bigram(closing, edge) - np.log(unigram[right])
    )

    before, after = sum_cuts(characters)
    run_starts = np.flatnonzero((characters[1:] > 0) & (characters[:-1] == 0)) + 1
    whole_run = after[run_starts[np.searchsorted(run_starts, start, "right") - 1]]
    sources, targets = span_keys(*words), span_keys(*names)
    tag, share = look_up(dictionary(), targets)
    return Recognition(
        likelihood=(letters.likelihood + phonemes.likelihood) / 2,
        by_letters=letters.odds,
        by_phonemes=phonemes.odds,
        letters_by_chance=letters.chance,
        in_dictionary=spoken.listed[first] & spoken.listed[last],
        commonness=np.maximum(spoken.commonness[first], spoken.commonness[last]),
        name=name,
        name_over_text=before[start] + name + after[end] - whole_run,
        character_odds=np.add.reduceat(odds[characters[inside]], offsets),
        weakest_character=np.minimum.reduceat(odds[characters[inside]], offsets),
        left_goes_on=np.where(left > 0, left_goes_on, -np.inf),
        right_goes_on=np.where(right > 0, right_goes_on, -np.inf),
        left_edge=before[start] + after[start] - whole_run,
        right_edge=before[end] + after[end] - whole_run,
        word_tag=tag.astype(np.int64),
        word_share=np.log(np.maximum(share, 1e-9), dtype=np.float64),
        known_pair=recognizer.known_pairs.holds(sources + targets),
        known_source=recognizer.known_sources.holds(sources),
        known_target=recognizer.known_targets.holds(targets),
    )
