"""What the validator sees of each candidate. A validator names the features that it uses."""

import numpy as np

from yinyi_pipeline.extract.candidates import Candidates
from yinyi_pipeline.extract.layout import Layout, count_before, marked
from yinyi_pipeline.extract.recognition import Recognition
from yinyi_pipeline.models.words import COMMON_WORD, FOREIGN_NAME, PROPER_NAME
from yinyi_pipeline.phonetics.symbols import Flags, Floats, Ints, Mark

Features = dict[str, Floats | Ints | Flags]
_NAME_DOT = marked(Mark.DOT, Mark.HYPHEN)
_GLUE = np.array([ord(c) for c in "/_@=\\#.%"])


def _soft(odds: Floats, scale: float = 5.0) -> Floats:
    """The difference between 2 and 4 matters more than that between 22 and 24."""
    return np.asarray(np.arcsinh(odds / scale) * scale)


def _sound(found: Candidates, heard: Recognition, letters: Ints) -> Features:
    size, romanized = found.end - found.start, found.romanized
    mean = (heard.by_letters + heard.by_phonemes) / 2
    spelled = np.where(romanized, -heard.letters_by_chance - size, 0)
    best = np.where(romanized, np.maximum(mean, spelled), mean)
    return {
        "sound": _soft(best),
        "sound_by_letters": _soft(np.where(romanized, best, heard.by_letters)),
        "sound_by_phonemes": _soft(np.where(romanized, best, heard.by_phonemes)),
        "sound_of_better_channel": _soft(np.maximum(best, np.maximum(heard.by_letters, heard.by_phonemes))),
        "sound_per_character": np.clip(best / size, -3, 6),
        "sound_per_letter": np.clip(best / letters, -1.5, 2.5),
        "likelihood_per_letter": np.where(romanized, -0.4, np.maximum(heard.likelihood / letters, -3.5)),
        "romanized": romanized,
        "romanized_length": romanized * np.minimum(size - 1, 2),
        "reordered": found.reordered,
        "known_pair": heard.known_pair,
        "known_source": heard.known_source & ~heard.known_pair,
        "known_target": heard.known_target & ~heard.known_pair,
    }


def _name(layout: Layout, found: Candidates, heard: Recognition) -> Features:
    size, foreign = found.end - found.start, ~found.romanized
    left, right = layout.marks[found.start - 1], layout.marks[found.end]
    return {
        "name_over_text": _soft(heard.name_over_text) * foreign,
        "name_characters": np.clip(heard.character_odds / size, -4, 4) * foreign,
        "weakest_character": np.clip(heard.weakest_character, -5, 4) * foreign,
        "one_character": size == 1,
        "two_characters": size == 2,
        "characters": np.log(size),
        "left_goes_on": np.clip(heard.left_goes_on, -6, 3),
        "right_goes_on": np.clip(heard.right_goes_on, -6, 3),
        "left_goes_on_likely": np.clip(heard.left_goes_on, -2, 3),
        "right_goes_on_likely": np.clip(heard.right_goes_on, -2, 3),
        "left_edge": np.maximum(heard.left_edge, -8),
        "right_edge": np.maximum(heard.right_edge, -8),
        "left_closed": left != Mark.HAN,
        "right_closed": right != Mark.HAN,
        "dotted": _NAME_DOT[left] | _NAME_DOT[right],
        "common_word": (heard.word_tag == COMMON_WORD) & (size > 1),
        "proper_name": (heard.word_tag >= PROPER_NAME) & (size > 1),
        "foreign_name": (heard.word_tag == FOREIGN_NAME) & (size > 1),
    }


def _latin(layout: Layout, first: Ints, last: Ints, heard: Recognition, letters: Ints) -> Features:
    start, end = layout.word_start[first], layout.word_end[last]
    capitals = layout.before(Mark.UPPER)
    upper = capitals[end] - capitals[start]
    glued = np.zeros(len(first), np.bool_)
    for outside, beyond in ((start - 1, start - 2), (end, end + 1)):
        glued |= layout.marks[outside] == Mark.DIGIT
        glued |= np.isin(layout.codes[outside], _GLUE) & (layout.marks[beyond] == Mark.LOWER)
    return {
        "lower_case": upper == 0,
        "upper_case": upper == letters,
        "short_upper_case": (upper == letters) & (letters <= 4),
        "inner_capital": (upper > last - first + 1) & (upper < letters),
        "glued": glued,
        "letters": np.log(letters),
        "two_letters": letters == 2,
        "phrase": last > first,
        "in_dictionary": heard.in_dictionary,
        "commonness": heard.commonness,
        "very_common": heard.commonness >= 8,
    }


def _place(layout: Layout, found: Candidates, first: Ints, last: Ints) -> Features:
    """Where the candidate stands with respect to the group of words that its unit is in."""
    group = layout.word_group[first]
    group_first, group_last = layout.group_first[group], layout.group_last[group]
    left = found.start < layout.word_start[first]
    near = np.where(left, found.end, layout.word_end[group_last])
    far = np.where(left, layout.word_start[group_first], found.start)

    def between(counts: Ints) -> Ints:
        return counts[far] - counts[near]

    gap = between(layout.han_before)
    opened, closed = between(layout.before(Mark.OPEN)), between(layout.before(Mark.CLOSE))
    pauses = between(layout.before(Mark.PAUSE))
    dots = between(count_before(_NAME_DOT[layout.marks] & (np.roll(layout.marks, 1) == Mark.HAN)))
    full_words = count_before(layout.word_letters > 1)
    words_before, words_after = (
        full_words[first] - full_words[group_first],
        full_words[group_last + 1] - full_words[last + 1],
    )
    inner_words = np.where(left, words_after, words_before)
    facing = layout.marks[np.where(left, found.end, found.start - 1)] != Mark.HAN
    # In 哈立德·诺尔丁 (Khaled Nordin), as many dots follow 哈立德 as words follow Khaled.
    slot = facing & (dots == inner_words) & (gap <= 6 * dots) & (pauses == 0)
    bracketed = opened > closed
    return {
        "on_left": left,
        "adjacent": gap == 0,
        "gap": np.log1p(gap),
        "near": gap <= 3,
        "bracketed": bracketed,
        "bracketed_adjacent": bracketed & (gap == 0),
        "bracketed_near": bracketed & (gap <= 6),
        "bracket_closed_between": closed > 0,
        "pause_between": pauses > 0,
        "words_between": np.log1p(between(layout.letters_before) / 5),
        "slot": slot,
        "bracketed_slot": slot & bracketed,
        "dotted_slot": slot & (dots > 0),
        "first_word": words_before == 0,
        "last_word": words_after == 0,
        "group_words": np.log1p(words_before + words_after),
    }


def _place_in_translation(layout: Layout, found: Candidates, first: Ints) -> Features:
    sentence = layout.word_sentence[first]
    start, english, end = (
        layout.sentence_start[sentence],
        layout.english_start[sentence],
        layout.sentence_end[sentence],
    )
    drift = (found.start - start) / (english - start) - (layout.word_start[first] - english) / (end - english)
    return {"drift": np.abs(drift), "opens_sentence": layout.word_start[first] - english < 2}


def _best(keys: Ints, scores: Floats, wanted: Ints, least: float) -> Floats:
    """The best score filed under each wanted key."""
    unique, row_of = np.unique(keys, return_inverse=True)
    best = np.full(len(unique), least)
    np.maximum.at(best, row_of, scores)
    at = np.searchsorted(unique, wanted) % len(unique)
    return np.asarray(np.where(unique[at] == wanted, best[at], least))


def _spread(starts: Ints, ends: Ints) -> tuple[Ints, Ints, Ints]:
    """Every index of every span, its row, and where each row begins."""
    size = ends - starts
    offsets = np.cumsum(size) - size
    return (
        np.arange(size.sum()) + np.repeat(starts - offsets, size),
        np.repeat(np.arange(len(size)), size),
        offsets,
    )


def _best_rival(starts: Ints, ends: Ints, scores: Floats, least: float) -> Floats:
    """The best score among the other rows whose span overlaps each row's."""
    index, row, offsets = _spread(starts, ends)
    order = np.lexsort((-scores[row], index))
    ranked, ranked_scores = np.append(index[order], -1), np.append(scores[row][order], least)
    top = np.searchsorted(ranked[:-1], index)
    top += row[order][top] == row
    return np.maximum.reduceat(
        np.where(ranked[top] == index, np.maximum(ranked_scores[top], least), least), offsets
    )


def rivalry(layout: Layout, found: Candidates, scores: Floats) -> Features:
    """Each candidate against its rivals and beside its neighbours, given a first score for all of them."""
    first, last = layout.units.first[found.unit], layout.units.last[found.unit]
    full_words = count_before(layout.word_letters > 1) + np.append(layout.word_group, 0) * 2
    word_before, word_after = full_words[first], full_words[last] + 1
    scale = len(layout.text)
    opening = word_before * scale + layout.han_before[found.start]
    closing = word_after * scale + layout.han_before[found.end]
    previous, following = _best(closing, scores, opening, -4), _best(opening, scores, closing, -4)
    latin_rival, han_rival = (
        _best_rival(first, last + 1, scores, -4),
        _best_rival(found.start, found.end, scores, -4),
    )
    return {
        "latin_rival": _soft(latin_rival, 3),
        "han_rival": _soft(han_rival, 3),
        "latin_margin": np.clip(scores - latin_rival, -6, 0),
        "han_margin": np.clip(scores - han_rival, -6, 0),
        "previous_word": np.minimum(previous, 4),
        "next_word": np.minimum(following, 4),
    }


def posterior_odds(found: Candidates, heard: Recognition) -> Floats:
    """log σ of Kuo 2007, eq. 10: each candidate against the unit's other candidates."""
    joint = np.exp(heard.likelihood + heard.name - heard.letters_by_chance)
    others = np.bincount(found.unit, joint)[found.unit] - joint
    return np.asarray(np.log(np.maximum(joint, 1e-30) / np.maximum(others, 1e-12 * joint + 1e-30)))


def describe(layout: Layout, found: Candidates, heard: Recognition) -> Features:
    first, last = layout.units.first[found.unit], layout.units.last[found.unit]
    words = layout.spelling(first, last)
    letters = words.ends - words.starts
    place = (
        _place_in_translation(layout, found, first) if layout.parallel else _place(layout, found, first, last)
    )
    return {
        **_sound(found, heard, letters),
        **_name(layout, found, heard),
        **_latin(layout, first, last, heard, letters),
        **place,
        "posterior_odds": np.clip(posterior_odds(found, heard), -10, 5),
    }
