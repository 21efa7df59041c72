"""From scored candidates to the pairs of a sentence: no overlaps, finest units, and their full names."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from yinyi_pipeline.extract.candidates import Candidates
from yinyi_pipeline.extract.layout import Layout
from yinyi_pipeline.phonetics.symbols import Floats
from yinyi_pipeline.records import THRESHOLD, Pair, Sentence, Span
from yinyi_pipeline.text.script import LATIN, NAME_DOTS

# What may stand between the parts of one name: a separator, and initials.
_LATIN_JOINT = re.compile(f"[ .\\-·]{{1,2}}(?:[{LATIN}][ .]{{1,2}}){{0,3}}")
_CHINESE_JOINT = re.compile(f" ?[{NAME_DOTS}] ?(?:[{LATIN}] ?[{NAME_DOTS}]{{1,2}} ?){{0,3}}| ")
_SURE_PHRASE = 0.75


def _chosen(layout: Layout, found: Candidates, confidence: Floats, floor: float) -> Iterator[int]:
    """The surest candidates first; one that shares a word or a character with a surer one is out.

    A unit may have two renderings, as in 吉拉斯（Djilas，又译德热拉斯）.
    """
    rows = np.flatnonzero(confidence >= floor)
    more_words = (layout.units.last - layout.units.first)[found.unit[rows]]
    # A phrase that holds up is preferred to its parts.
    rows = rows[
        np.argsort(-confidence[rows] - (more_words > 0) * (confidence[rows] >= _SURE_PHRASE), kind="stable")
    ]
    unit = found.unit[rows]
    first, last = layout.units.first[unit], layout.units.last[unit]
    owners: dict[int, int] = {}
    characters = bytearray(len(layout.text))
    columns = (
        column.tolist() for column in (rows, unit, first, last + 1, found.start[rows], found.end[rows])
    )
    for row, owner, begin, stop, start, end in zip(*columns, strict=True):
        again = owner if confidence[row] >= THRESHOLD else None
        if all(owners.get(word, again) == again for word in range(begin, stop)) and not any(
            characters[start:end]
        ):
            owners.update(dict.fromkeys(range(begin, stop), owner))
            characters[start:end] = b"\1" * (end - start)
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
    if len(pairs) < 2:
        return pairs
    distinct: dict[tuple[str, str], Pair] = {}
    for parts in _names(sentence, sorted(pairs, key=lambda pair: pair.source_span)):
        whole = _spanning(sentence, parts[0], parts[-1])
        for pair in parts:
            earlier = distinct.get((pair.source, pair.target))
            if earlier is None or earlier.confidence < pair.confidence:
                named = replace(pair, full_source=whole.source, full_target=whole.target)
                distinct[pair.source, pair.target] = named if len(parts) > 1 else pair
    return list(distinct.values())


def decide(
    sentences: list[Sentence],
    layout: Layout,
    found: Candidates,
    verdicts: tuple[Floats, Floats, Floats],
    floor: float,
) -> list[list[Pair]]:
    """`verdicts` has each candidate's confidence, its channels' disagreement, and whether it is romanised."""
    rows = np.fromiter(_chosen(layout, found, verdicts[0], floor), np.int64)
    first, last = layout.units.first[found.unit[rows]], layout.units.last[found.unit[rows]]
    owner = layout.word_sentence[first]
    source = (
        np.column_stack([layout.word_start[first], layout.word_end[last]]) - layout.english_start[owner, None]
    )
    target = np.column_stack([found.start[rows], found.end[rows]]) - layout.sentence_start[owner, None]
    pairs: list[list[Pair]] = [[] for _ in sentences]
    columns = (column.tolist() for column in (owner, source, target, *(v[rows] for v in verdicts)))
    for number, (begin, stop), (start, end), confidence, disagreement, romanized in zip(
        *columns, strict=True
    ):
        sentence = sentences[number]
        pairs[number].append(
            Pair(
                (sentence.english or sentence.text)[begin:stop],
                sentence.text[start:end],
                round(confidence, 4),
                "romanization" if romanized else "transliteration",
                (begin, stop),
                (start, end),
                disagreement=round(disagreement, 3),
            )
        )
    return [_finish(sentence, listed) for sentence, listed in zip(sentences, pairs, strict=True)]
