"""One round of the adaptive learning of Kuo 2006, section 4: re-estimate, then judge the new model.

A round starts from a base model and not from the last round's, so a pair counts once however many rounds
take it, and stops counting when it is no longer taken.
"""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from yinyi_pipeline.extract.extractor import Extractor, validator_section
from yinyi_pipeline.learn.answers import Answer, default_seed_checks, hold_out, is_usable, labelled_sentences
from yinyi_pipeline.learn.em import EStep, Example, estimate, finest_units
from yinyi_pipeline.learn.fitting import Fit, candidate_labels, fit_validator
from yinyi_pipeline.learn.gold import Labelled, measure, pair_key
from yinyi_pipeline.learn.selection import Attested
from yinyi_pipeline.models.counts import Counts
from yinyi_pipeline.models.model import Model, Section
from yinyi_pipeline.text.script import fold_chinese

# A round has converged when it changes less than this share of what rounds have added to the base.
_LEAST_CHANGE = 0.02
# The validator has seen thousands of candidates, so a few labels may move it only a little.
_REFINING = Fit(linear_decay=20.0, hidden_decay=40.0, steps=100)
_LINEAGE = "lineage"


@dataclass(frozen=True)
class Attempt:
    """A round's model, what it learnt from, and F on the same held-out pairs before and after."""

    model: Model
    outcome: Literal["published", "worse", "converged", "started"]
    pairs: int
    labels: int
    held_out: int
    f_before: float
    f: float


def _lineage(model: Model) -> dict[str, str]:
    return model.section(_LINEAGE).meta if _LINEAGE in model.packed else {}


def base_signature(model: Model) -> str:
    """The model that rounds built this one on; itself, if no round made it."""
    return _lineage(model).get("base", model.signature)


def built_on(base: Model, model: Model, labels: str = "") -> Model:
    return model.with_sections(**{_LINEAGE: Section({"base": base.signature, "labels": labels})})


def judge_change(current: Model, new: Model, held_out: Sequence[Answer]) -> tuple[int, float, float]:
    """How many pairs they are judged on, and the F of each."""
    rows = [*labelled_sentences(held_out), *default_seed_checks()]
    sentences = [row.sentence for row in rows]
    before, after = (measure(rows, Extractor(model).extract(sentences)).f for model in (current, new))
    return len(held_out) + len(default_seed_checks()), before, after


def refine_validators(model: Model, rows: Sequence[Labelled]) -> Model:
    if not rows:
        return model
    extractor = Extractor(model)
    analyses = list(extractor.analyse([row.sentence for row in rows]))
    sections = {}
    for parallel in {analysis.layout.parallel for analysis in analyses}:
        own = [analysis for analysis in analyses if analysis.layout.parallel == parallel]
        labels = [candidate_labels(analysis, rows) for analysis in own]
        refined = fit_validator(own, labels, prior=extractor.validator(parallel), fit=_REFINING)
        sections[validator_section(parallel)] = refined.to_section()
    return model.with_sections(**sections)


def _units(pairs: Sequence[Answer] | Sequence[Attested], trusted: bool) -> list[Example]:
    """Each once, whatever its scripts and cases."""
    return sorted(set(finest_units(Example(pair.source, pair.target, trusted=trusted) for pair in pairs)))


def re_estimate(
    base: Model, taken: Sequence[Attested], answers: Sequence[Answer], e_step: EStep | None = None
) -> Model:
    seeds = [answer for answer in answers if answer.accepted and not answer.sentence]
    reviewed = [answer for answer in answers if answer.sentence or not answer.accepted]
    counts = Counts.from_section(base.section("recognizer"))
    counts = estimate([*_units(taken, False), *_units(seeds, True)], counts, e_step)
    # The validator learns before the recognizer has met the reviewed pairs, or it would trust only those.
    model = refine_validators(
        base.with_sections(recognizer=counts.to_section()), labelled_sentences(reviewed)
    )
    if not reviewed:
        return model
    counts = estimate(_units([answer for answer in reviewed if answer.accepted], True), counts, e_step)
    accepted, rejected = (
        {pair_key(a.source, fold_chinese(a.target)) for a in answers if a.accepted == verdict}
        for verdict in (True, False)
    )
    for key in rejected - accepted:
        counts.known.pop(key, None)
    return model.with_sections(recognizer=counts.to_section())


def _distance(one: Counter[tuple[str, str]], other: Counter[tuple[str, str]]) -> float:
    return sum(abs(one[key] - other[key]) for key in one.keys() | other.keys())


def _has_converged(base: Model, current: Model, new: Model) -> bool:
    start, before, after = (
        Counts.from_section(m.section("recognizer")).bigrams for m in (base, current, new)
    )
    same_labels = _lineage(current).get("labels", "") == _lineage(new)["labels"]
    return same_labels and _distance(before, after) <= _LEAST_CHANGE * _distance(start, after)


def attempt_round(
    base: Model,
    current: Model,
    taken: Sequence[Attested],
    answers: Sequence[Answer],
    e_step: EStep | None = None,
) -> Attempt:
    """`taken` are the harvested pairs to take as true. The model is to be used only if it is `published`."""
    taught, held_out = hold_out([answer for answer in answers if is_usable(answer)])
    taught.sort(key=repr)
    digest = hashlib.sha256(repr(taught).encode()).hexdigest()[:16] if taught else ""
    model = built_on(base, re_estimate(base, taken, taught, e_step), digest)
    size, before, after = judge_change(current, model, held_out)
    converged = _has_converged(base, current, model)
    return Attempt(
        model,
        "converged" if converged else "worse" if after < before else "published",
        len(taken),
        len(taught),
        size,
        before,
        after,
    )
