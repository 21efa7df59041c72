"""From scored candidates to the pairs of a sentence: no overlaps, finest units, and their full names."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from yinyi_pipeline.extract.addresses import is_address
from yinyi_pipeline.extract.candidates import Candidates
from yinyi_pipeline.extract.layout import Layout
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.phonetics.symbols import Flags, Floats, Ints
from yinyi_pipeline.records import THRESHOLD, Pair, Sentence, Span
from yinyi_pipeline.text.script import LATIN, NAME_DOTS

# What may stand between the parts of one name: a separator, and initials.
_LATIN_JOINT = deferred(f"[ .\\-·]{{1,2}}(?:[{LATIN}][ .]{{1,2}}){{0,3}}")
_CHINESE_JOINT = deferred(f" ?[{NAME_DOTS}] ?(?:[{LATIN}] ?[{NAME_DOTS}]{{1,2}} ?){{0,3}}| ")
_SURE_PHRASE = 0.75


class Verdicts(NamedTuple):
    """One value for each candidate. `Pair` says what they mean."""

    confidence: Floats
    disagreement: Floats
    romanized: Flags


def _chosen(layout: Layout, found: Candidates, confidence: Floats, floor: float) -> Iterator[int]:
    """The surest candidates first; one that shares a word or a character with a surer one is out.

    A unit may have two renderings, as in 吉拉斯（Djilas，又译德热拉斯）.
    """
    rows = np.flatnonzero(confidence >= floor)
    is_phrase = (layout.units.last > layout.units.first)[found.unit[rows]]
    # A phrase that holds up goes before any single word, and so is preferred to its parts.
    priority = confidence[rows] + (is_phrase & (confidence[rows] >= _SURE_PHRASE))
    rows = rows[np.argsort(-priority, kind="stable")]
    first_word, last_word = layout.units.first.tolist(), layout.units.last.tolist()
    units, starts, ends = found.unit[rows].tolist(), found.start[rows].tolist(), found.end[rows].tolist()
    unit_of_word: dict[int, int] = {}
    taken_characters: set[int] = set()
    for row, unit, start, end in zip(rows.tolist(), units, starts, ends, strict=True):
        words = range(first_word[unit], last_word[unit] + 1)
        holders = set(map(unit_of_word.get, words)) - {None}
        second_rendering = holders == {unit} and confidence[row] >= THRESHOLD
        if (not holders or second_rendering) and taken_characters.isdisjoint(range(start, end)):
            unit_of_word.update(dict.fromkeys(words, unit))
            taken_characters.update(range(start, end))
            yield row


def _between(text: str, one: Span, other: Span) -> str | None:
    return text[one[1] : other[0]] if one[1] <= other[0] else None


def _spanning(sentence: Sentence, one: Pair, other: Pair) -> Pair:
    source, target = (one.source_span[0], other.source_span[1]), (one.target_span[0], other.target_span[1])
    return Pair(
        (sentence.english or sentence.text)[slice(*source)],
        sentence.text[slice(*target)],
        min(one.confidence, other.confidence),
        one.kind if one.kind == other.kind else "transliteration",
        source,
        target,
        disagreement=max(one.disagreement, other.disagreement),
    )


def _names(sentence: Sentence, pairs: list[Pair]) -> list[list[Pair]]:
    """Groups the parts of each name. Parts with nothing between them in Chinese are one phrase."""
    names = [[pairs[0]]]
    for one, other in pairwise(pairs):
        latin = _between(sentence.english or sentence.text, one.source_span, other.source_span)
        chinese = _between(sentence.text, one.target_span, other.target_span)
        sure = min(one.confidence, other.confidence) >= THRESHOLD
        if not sure or latin is None or chinese is None or not _LATIN_JOINT.fullmatch(latin):
            names.append([other])
        elif chinese == "" and not re.search(f"[{LATIN}]", latin):
            names[-1][-1] = _spanning(sentence, names[-1][-1], other)
        elif _CHINESE_JOINT.fullmatch(chinese):
            names[-1].append(other)
        else:
            names.append([other])
    return names


def _finish(sentence: Sentence, pairs: list[Pair]) -> list[Pair]:
    if sentence.via == "text":
        pairs = [pair for pair in pairs if not is_address(sentence.text, pair)]
    if len(pairs) < 2:
        return pairs
    distinct: dict[tuple[str, str], Pair] = {}
    for parts in _names(sentence, sorted(pairs, key=lambda pair: pair.source_span)):
        if len(parts) > 1:
            whole = _spanning(sentence, parts[0], parts[-1])
            parts = [replace(pair, full_source=whole.source, full_target=whole.target) for pair in parts]
        for pair in parts:
            earlier = distinct.get((pair.source, pair.target))
            if earlier is None or earlier.confidence < pair.confidence:
                distinct[pair.source, pair.target] = pair
    return list(distinct.values())


def _spans(starts: Ints, ends: Ints) -> Iterator[Span]:
    return zip(starts.tolist(), ends.tolist(), strict=True)


def decide(
    sentences: list[Sentence], layout: Layout, found: Candidates, verdicts: Verdicts, floor: float
) -> list[list[Pair]]:
    pairs: list[list[Pair]] = [[] for _ in sentences]
    rows = np.fromiter(_chosen(layout, found, verdicts.confidence, floor), np.int64)
    first, last = layout.units.first[found.unit[rows]], layout.units.last[found.unit[rows]]
    numbers = layout.word_sentence[first]
    english, chinese = layout.english_start[numbers], layout.sentence_start[numbers]
    sources = _spans(layout.word_start[first] - english, layout.word_end[last] - english)
    targets = _spans(found.start[rows] - chinese, found.end[rows] - chinese)
    chosen = zip(
        numbers.tolist(), sources, targets, *(column[rows].tolist() for column in verdicts), strict=True
    )
    for number, source, target, confidence, disagreement, romanized in chosen:
        sentence = sentences[number]
        pairs[number].append(
            Pair(
                (sentence.english or sentence.text)[slice(*source)],
                sentence.text[slice(*target)],
                round(confidence, 4),
                "romanization" if romanized else "transliteration",
                source,
                target,
                disagreement=round(disagreement, 3),
            )
        )
    return [listed and _finish(sentence, listed) for sentence, listed in zip(sentences, pairs, strict=True)]
