"""How well each candidate sounds like its Latin unit, and how much like a name it reads."""

from dataclasses import dataclass

import numpy as np

from yinyi_pipeline.extract.candidates import Candidates
from yinyi_pipeline.extract.layout import Layout, count_before, spread
from yinyi_pipeline.hashing import span_keys
from yinyi_pipeline.models.glosses import is_gloss
from yinyi_pipeline.models.lattice import score_pairs
from yinyi_pipeline.models.name_bigrams import NameModel
from yinyi_pipeline.models.recognizer import Recognizer
from yinyi_pipeline.models.words import dictionary, sum_cuts, text_unigram, word_tags
from yinyi_pipeline.phonetics.g2p import Pronunciations, pronounce
from yinyi_pipeline.phonetics.symbols import Flags, Floats, Ints, Strings, Symbols


@dataclass(frozen=True)
class Recognition:
    """One value a candidate. Probabilities and odds are natural logarithms."""

    # P(ES|CS) of Kuo 2007, averaged over the channels, and each channel's odds against chance.
    likelihood: Floats
    by_letters: Floats
    by_phonemes: Floats
    letters_by_chance: Floats
    # From the channel that likes it better: see `Likeness`.
    first_sound: Floats
    last_sound: Floats
    worst_sound: Floats
    finished: Floats
    in_dictionary: Flags
    commonness: Ints
    # P(CW), and the odds that the run is a name rather than ordinary words.
    name: Floats
    name_over_text: Floats
    character_odds: Floats
    weakest_character: Floats
    # The same odds for the character after the run; 0 if there is none.
    following_odds: Floats
    # The odds that the name goes on into the character outside it.
    left_goes_on: Floats
    right_goes_on: Floats
    # The probability of a word edge at each end.
    left_edge: Floats
    right_edge: Floats
    word_tag: Ints
    # The pair, or the first or last word of a phrase, is a translation by meaning.
    translated: Flags
    known_pair: Flags
    known_source: Flags
    known_target: Flags


def name_odds(recognizer: Recognizer) -> Floats:
    """By character: the log odds of meeting it in a name rather than in ordinary text."""
    return np.asarray(np.log(np.maximum(recognizer.names.unigram, 1e-9) / text_unigram()))


def _translated(layout: Layout, found: Candidates) -> Flags:
    first, last = layout.units.first[found.unit], layout.units.last[found.unit]
    start, end, characters = found.start, found.end, layout.characters
    opening, closing = (span_keys(*layout.spelling(word, word)) for word in (first, last))
    in_part = np.zeros(len(first), np.bool_)
    for size in (1, 2, 3):
        in_part |= is_gloss(opening, span_keys(characters, start, np.minimum(start + size, end)))
        in_part |= is_gloss(closing, span_keys(characters, np.maximum(end - size, start), end))
    whole = is_gloss(span_keys(*layout.spelling(first, last)), span_keys(characters, start, end))
    return whole | (in_part & (last > first))


def _pronounced(layout: Layout, first: Ints, last: Ints) -> Pronunciations:
    """Of each candidate's unit. Only the words that have a candidate are looked up."""
    words = np.unique(spread(first, last + 1)[0])
    phonemes, listed, commonness = pronounce(layout.spelling(words, words))
    first, last = np.searchsorted(words, first), np.searchsorted(words, last)
    return Pronunciations(
        Strings(phonemes.symbols, phonemes.starts[first], phonemes.ends[last]),
        listed[first] & listed[last],
        np.maximum(commonness[first], commonness[last]),
    )


def _as_words(characters: Symbols, start: Ints, end: Ints) -> tuple[Floats, Floats, Floats]:
    """Against the whole run as ordinary words: the run without the span, and cut at each end."""
    opens_run = (characters > 0) & (np.roll(characters, 1) == 0)
    run = np.cumsum(opens_run)
    needed = np.zeros(run[-1] + 1, np.bool_)
    needed[run[start]] = True
    # Most runs have no candidate. Each of the others keeps the gap that follows it.
    kept = needed[run]
    places = count_before(kept)
    before, after = sum_cuts(characters[kept])
    whole = after[places[np.flatnonzero(opens_run)[run[start] - 1]]]
    start, end = places[start], places[end]
    return (
        before[start] + after[end] - whole,
        before[start] + after[start] - whole,
        before[end] + after[end] - whole,
    )


def _as_name(names: NameModel, characters: Symbols, start: Ints, end: Ints) -> tuple[Floats, Floats, Floats]:
    """P(CW), and the odds that the name takes in one more character on the left, and on the right."""
    inside, offsets = spread(start, end)
    previous = characters[inside - 1]
    previous[offsets] = 0
    bigram, edge, unigram = names.log_bigram, np.zeros(len(start), np.int32), text_unigram()
    left, opening, closing, right = (characters[at] for at in (start - 1, start, end - 1, end))
    ended = bigram(closing, edge)
    leftward = bigram(edge, left) + bigram(left, opening) - bigram(edge, opening) - np.log(unigram[left])
    rightward = bigram(closing, right) + bigram(right, edge) - ended - np.log(unigram[right])
    return (
        np.add.reduceat(bigram(previous, characters[inside]), offsets) + ended,
        np.where(left > 0, leftward, -np.inf),
        np.where(right > 0, rightward, -np.inf),
    )


def recognize(layout: Layout, found: Candidates, recognizer: Recognizer, odds: Floats) -> Recognition:
    first, last = layout.units.first[found.unit], layout.units.last[found.unit]
    words, names = layout.spelling(first, last), Strings(layout.characters, found.start, found.end)
    spoken = _pronounced(layout, first, last)
    letters = score_pairs(recognizer.letters, words, names)
    phonemes = score_pairs(recognizer.phonemes, spoken.phonemes, names)
    name, left_goes_on, right_goes_on = _as_name(recognizer.names, *names)
    rest_of_run, left_edge, right_edge = _as_words(*names)
    inside, offsets = spread(found.start, found.end)
    character_odds = odds[layout.characters[inside]]
    following = layout.characters[found.end]
    sources, targets = span_keys(*words), span_keys(*names)
    return Recognition(
        likelihood=(letters.likelihood + phonemes.likelihood) / 2,
        by_letters=letters.odds,
        by_phonemes=phonemes.odds,
        letters_by_chance=letters.chance,
        first_sound=np.maximum(letters.first, phonemes.first),
        last_sound=np.maximum(letters.last, phonemes.last),
        worst_sound=np.maximum(letters.worst, phonemes.worst),
        finished=np.maximum(letters.finished, phonemes.finished),
        in_dictionary=spoken.listed,
        commonness=spoken.commonness,
        name=name,
        name_over_text=name + rest_of_run,
        character_odds=np.add.reduceat(character_odds, offsets),
        weakest_character=np.minimum.reduceat(character_odds, offsets),
        following_odds=np.where(following > 0, odds[following], 0),
        left_goes_on=left_goes_on,
        right_goes_on=right_goes_on,
        left_edge=left_edge,
        right_edge=right_edge,
        word_tag=word_tags(dictionary(), targets),
        translated=_translated(layout, found),
        known_pair=recognizer.known_pairs.holds(sources + targets),
        known_source=recognizer.known_sources.holds(sources),
        known_target=recognizer.known_targets.holds(targets),
    )
