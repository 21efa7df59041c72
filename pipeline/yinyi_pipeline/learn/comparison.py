"""A new model against the one in force, on the lexicon's held-out labels and on a sample of its text.

Both models take the same checks, so only those on which they differ tell them apart (McNemar 1947).
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from yinyi_pipeline.finder import PairFinder
from yinyi_pipeline.learn.answers import Answer, labelled_sentences
from yinyi_pipeline.learn.gold import Key, pair_key, parts_of
from yinyi_pipeline.models.model import Model
from yinyi_pipeline.records import Pair, Sentence

# A pair that either model is this sure of is taken as one that both should find.
_SURE = 0.9
# How many standard deviations are beyond noise. Unlabelled text is weaker evidence than a label.
_ON_LABELS, _ON_TEXT = 2.0, 3.0
# With thousands of checks even a trifle is beyond noise, so the text must also lose this share of them.
# Real text has far fewer decoys than true pairs, and right labels alone can lose 2% of the decoys.
_LEAST_LOSS, _LEAST_DECOY_LOSS = 0.01, 0.03
# Held-out labels that are all wrong agree with the taught ones, so no labels excuse losing this much.
_RUINOUS_LOSS = 0.5


class Check(NamedTuple):
    """Whether a pair should be found in its sentence, and whether each model finds it."""

    wanted: bool
    before: bool
    after: bool


class Difference(NamedTuple):
    """Of some checks: those that only the new model passes, and those that only the old one does."""

    checks: int
    won: int
    lost: int

    @classmethod
    def of(cls, checks: Sequence[Check]) -> "Difference":
        won = sum(check.before != check.after == check.wanted for check in checks)
        lost = sum(check.after != check.before == check.wanted for check in checks)
        return cls(len(checks), won, lost)

    @property
    def deviations(self) -> float:
        """Above 0 if the new model is the better."""
        return (self.won - self.lost) / math.sqrt(max(self.won + self.lost, 1))

    def loses(self, share: float) -> bool:
        """Whether the new model loses more than this share of the text's checks, beyond noise."""
        return self.deviations <= -_ON_TEXT and self.lost - self.won > share * self.checks


@dataclass(frozen=True)
class Comparison:
    on_labels: Difference
    on_text: Difference
    on_decoys: Difference
    # Over all the checks. It compares the two models, and is no estimate of the lexicon's accuracy.
    f_before: float
    f: float

    @property
    def held_out(self) -> int:
        return self.on_labels.checks + self.on_text.checks + self.on_decoys.checks

    @property
    def is_worse(self) -> bool:
        """Where the labels speak clearly either way, they decide, short of ruin."""
        if self.on_text.loses(_RUINOUS_LOSS):
            return True
        if abs(self.on_labels.deviations) >= _ON_LABELS:
            return self.on_labels.deviations < 0
        # Apart, or a model that is sure of anything would pay for its decoys with pairs of its own making.
        return self.on_text.loses(_LEAST_LOSS) or self.on_decoys.loses(_LEAST_DECOY_LOSS)


def _keys(pairs: Iterable[Pair]) -> set[Key]:
    return {pair_key(pair.source, pair.target) for pair in pairs}


def _holds(pairs: Iterable[Pair], key: Key) -> bool:
    """A name may be found in parts."""
    return bool(parts_of(key, _keys(pairs)))


def _on_labels(finders: Sequence[PairFinder], held_out: Sequence[Answer]) -> Iterator[Check]:
    rows = labelled_sentences(held_out)
    found = (finder.find([row.sentence for row in rows]) for finder in finders)
    for row, before, after in zip(rows, *found, strict=True):
        yield from (Check(True, _holds(before, key), _holds(after, key)) for key in row.pairs)
        yield from (Check(False, key in _keys(before), key in _keys(after)) for key in row.rejected or ())


def _decoys(glossed: Sequence[tuple[Sentence, Pair]]) -> Iterator[tuple[Sentence, str]]:
    """Each sentence with another's Latin name in place of its own, and that name."""
    for at, (sentence, pair) in enumerate(glossed):
        stranger = glossed[at - len(glossed) // 2][1].source
        if stranger[0].lower() != pair.source[0].lower() and stranger not in sentence.text:
            start, end = pair.source_span
            yield replace(sentence, text=sentence.text[:start] + stranger + sentence.text[end:]), stranger


def _on_text(
    finders: Sequence[PairFinder], sample: Sequence[Sentence], rejected: set[Key]
) -> Iterator[Check]:
    """A model must neither lose sure pairs nor take a stranger's name for one by sound."""
    glossed = []
    for sentence, before, after in zip(sample, *(finder.find(sample) for finder in finders), strict=True):
        sure = [pair for pair in (*before, *after) if pair.confidence >= _SURE]
        yield from (Check(True, _holds(before, key), _holds(after, key)) for key in _keys(sure) - rejected)
        if sentence.via == "text":
            heard = [pair for pair in sure if pair.kind == "transliteration"]
            glossed += [(sentence, max(heard, key=lambda pair: len(pair.source)))] if heard else []
    decoys = list(_decoys(glossed))
    found = (finder.by_sound([sentence for sentence, _ in decoys]) for finder in finders)
    for (_, stranger), before, after in zip(decoys, *found, strict=True):
        yield Check(False, *(any(pair.source == stranger for pair in pairs) for pairs in (before, after)))


def _f(outcomes: Sequence[tuple[bool, bool]]) -> float:
    """From (wanted, found) for each check."""
    hits = sum(wanted and found for wanted, found in outcomes)
    return 2 * hits / max(sum(wanted + found for wanted, found in outcomes), 1)


def compare(
    current: Model,
    new: Model,
    held_out: Sequence[Answer],
    sample: Sequence[Sentence] = (),
    taught: Sequence[Answer] = (),
) -> Comparison:
    """`sample` is of the lexicon's sentences. A pair that a person rejected is no loss there."""
    finders = PairFinder(current), PairFinder(new)
    rejected = {pair_key(a.source, a.target) for a in (*held_out, *taught) if not a.accepted}
    on_labels, on_text = list(_on_labels(finders, held_out)), list(_on_text(finders, sample, rejected))
    checks = on_labels + on_text
    return Comparison(
        Difference.of(on_labels),
        Difference.of([check for check in on_text if check.wanted]),
        Difference.of([check for check in on_text if not check.wanted]),
        _f([(check.wanted, check.before) for check in checks]),
        _f([(check.wanted, check.after) for check in checks]),
    )
