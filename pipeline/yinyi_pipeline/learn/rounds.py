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
from yinyi_pipeline.learn.answers import (
    Answer,
    hold_out,
    instructive,
    is_usable,
    labelled_sentences,
    teaches_whole_names,
)
from yinyi_pipeline.learn.comparison import Comparison, compare
from yinyi_pipeline.learn.em import EStep, Example, estimate, finest_units
from yinyi_pipeline.learn.fitting import REFINING, candidate_labels, fit_validator
from yinyi_pipeline.learn.gold import Labelled, pair_key
from yinyi_pipeline.learn.selection import Attested
from yinyi_pipeline.learn.strategies import TAKINGS, Taking
from yinyi_pipeline.learn.whole_name_labels import refine_whole_names
from yinyi_pipeline.models.counts import NAME_EDGE, Counts
from yinyi_pipeline.models.model import Model
from yinyi_pipeline.records import Sentence
from yinyi_pipeline.sections import Section
from yinyi_pipeline.text.script import fold_chinese

# A round has converged when it changes less than this share of what rounds have added to the base.
_LEAST_CHANGE = 0.02
_MOST_WEIGHT = 5.0
_LINEAGE = "lineage"


@dataclass(frozen=True)
class Attempt:
    """A round's model, what it learnt from, and how it compares with the model in force."""

    model: Model
    outcome: Literal["published", "worse", "converged", "started"]
    pairs: int
    labels: int
    judged: Comparison


def _lineage(model: Model) -> dict[str, str]:
    return model.section(_LINEAGE).meta if _LINEAGE in model.packed else {}


def base_signature(model: Model) -> str:
    """The model that rounds built this one on; itself, if no round made it."""
    return _lineage(model).get("base", model.signature)


def taking_of(model: Model, unrecorded: Taking | None = None) -> Taking | None:
    """Which harvested pairs its round took. The first release's rounds left that `unrecorded`."""
    lineage = _lineage(model)
    if lineage and "taking" not in lineage:
        return unrecorded
    return next((taking for taking in TAKINGS if taking == lineage.get("taking")), None)


def built_on(base: Model, model: Model, labels: str = "", taking: Taking | None = None) -> Model:
    lineage = {"base": base.signature, "labels": labels, "taking": taking or ""}
    return model.with_sections(**{_LINEAGE: Section(lineage)})


def refine_validators(model: Model, rows: Sequence[Labelled]) -> Model:
    if not rows:
        return model
    extractor = Extractor(model)
    analyses = list(extractor.analyse([row.sentence for row in rows]))
    sections = {}
    for parallel in {analysis.layout.parallel for analysis in analyses}:
        own = [analysis for analysis in analyses if analysis.layout.parallel == parallel]
        labels = [candidate_labels(analysis, rows) for analysis in own]
        refined = fit_validator(own, labels, prior=extractor.validator(parallel), fit=REFINING)
        sections[validator_section(parallel)] = refined.to_section()
    return model.with_sections(**sections)


def _units(pairs: Sequence[Answer] | Sequence[Attested], weight: float, trusted: bool) -> list[Example]:
    """Each once, whatever its scripts and cases."""
    return sorted(set(finest_units(Example(pair.source, pair.target, weight, trusted) for pair in pairs)))


def _weight(base: Counts, pairs: int) -> float:
    """How many of the base's pairs one of the lexicon's is worth.

    Five, unless the lexicon has so many that together they would weigh over half of the base.
    """
    names = sum(count for (first, _), count in base.bigrams.items() if first == NAME_EDGE)
    return min(max(names / (2 * max(pairs, 1)), 1.0), _MOST_WEIGHT)


def re_estimate(
    base: Model, taken: Sequence[Attested], answers: Sequence[Answer], e_step: EStep | None = None
) -> Model:
    model = _learn_sounds(base, taken, list(filter(is_usable, answers)), e_step)
    return refine_whole_names(model, labelled_sentences(filter(teaches_whole_names, answers)))


def _learn_sounds(
    base: Model, taken: Sequence[Attested], answers: Sequence[Answer], e_step: EStep | None
) -> Model:
    foreign = [answer for answer in answers if answer.accepted and not answer.romanized]
    seeds = [answer for answer in foreign if not answer.sentence]
    reviewed = [answer for answer in answers if answer.sentence or not answer.accepted]
    counts = Counts.from_section(base.section("recognizer"))
    weight = _weight(counts, len(taken) + len(answers))
    counts = estimate([*_units(taken, weight, False), *_units(seeds, weight, True)], counts, e_step)
    # The validator learns before the recognizer has met the reviewed pairs, or it would trust only those.
    model = refine_validators(
        base.with_sections(recognizer=counts.to_section()), labelled_sentences(reviewed)
    )
    if not reviewed:
        return model
    counts = estimate(_units([answer for answer in foreign if answer.sentence], weight, True), counts, e_step)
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


def _not_overruled(taken: Sequence[Attested], labelled: Sequence[Answer]) -> list[Attested]:
    keys = {pair_key(answer.source, fold_chinese(answer.target)) for answer in labelled}
    return [
        pair for pair in taken if not keys or pair_key(pair.source, fold_chinese(pair.target)) not in keys
    ]


def attempt_round(
    base: Model,
    current: Model,
    taken: Sequence[Attested],
    answers: Sequence[Answer],
    e_step: EStep | None = None,
    sample: Sequence[Sentence] = (),
    taking: Taking | None = None,
) -> Attempt:
    """The model is to be used only if it is `published`.

    `taken` are the harvested pairs that `taking` chose, labelled or not. `sample` is text to judge by.
    """
    taught, held_out = hold_out(instructive(answers))
    taught.sort(key=repr)
    # A held-out acceptance leaves its pair among the taken, or a right label would make the model forget it.
    never = [answer for answer in answers if answer.translation or not answer.accepted]
    taken = _not_overruled(taken, [*taught, *never])
    digest = hashlib.sha256(repr(taught).encode()).hexdigest()[:16] if taught else ""
    model = built_on(base, re_estimate(base, taken, taught, e_step), digest, taking)
    judged = compare(current, model, held_out, sample, taught)
    if _has_converged(base, current, model):
        return Attempt(model, "converged", len(taken), len(taught), judged)
    return Attempt(model, "worse" if judged.is_worse else "published", len(taken), len(taught), judged)
