"""Accuracy as the NEWS shared tasks measure it: a name may have several right answers."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from yinyi_pipeline.errors import InputError
from yinyi_pipeline.generate.generator import load_generator
from yinyi_pipeline.generate.records import Method
from yinyi_pipeline.generate.scripts import LATIN, NATIVE, as_one_word
from yinyi_pipeline.models.model import Model

_Z_95 = 1.96


def wilson_interval(share: float, size: int) -> tuple[float, float]:
    """At 95%."""
    spread = _Z_95**2 / size
    half = math.sqrt(spread * share * (1 - share) + spread**2 / 4)
    centre = share + spread / 2
    return max((centre - half) / (1 + spread), 0.0), min((centre + half) / (1 + spread), 1.0)


@dataclass(frozen=True)
class Accuracy:
    """Shares from 0 to 1. The reciprocal rank is 0 for a name with no right answer among its ten best."""

    names: int
    top1: float
    top10: float
    mrr: float

    @property
    def interval(self) -> tuple[float, float]:
        return wilson_interval(self.top1, self.names)


def accuracy(lists: Iterable[tuple[Sequence[str], Collection[str]]]) -> Accuracy:
    """Each item is one name's ranked candidates and its right answers."""
    ranks = [
        next((rank for rank, text in enumerate(ranked[:10], 1) if text in answers), math.inf)
        for ranked, answers in lists
    ]
    if not ranks:
        raise InputError("there are no pairs to evaluate on")
    size = len(ranks)
    return Accuracy(
        size, ranks.count(1) / size, sum(r <= 10 for r in ranks) / size, sum(1 / r for r in ranks) / size
    )


def evaluate_generator(
    model: Model, pairs: Sequence[tuple[str, str]], *, to_latin: bool = False, method: Method = "reranked"
) -> Accuracy:
    """Answers are compared without case, accents, name dots or the difference between the Chinese scripts."""
    script = LATIN if to_latin else NATIVE[model.language]
    answers = defaultdict(set)
    for latin, native in pairs:
        name, answer = (native, latin) if to_latin else (latin.lower(), native)
        answers[name].add(as_one_word(answer, script) or answer)
    renderings = load_generator(model).render(list(answers), nbest=10, method=method)
    return accuracy(
        (
            [as_one_word(candidate.text, script) or candidate.text for candidate in found.candidates],
            answers[found.input],
        )
        for found in renderings
    )
