"""Fits the validator's weights to labelled sentences."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.errors import InputError
from yinyi_pipeline.extract.extractor import Analysis
from yinyi_pipeline.extract.features import Features
from yinyi_pipeline.extract.rivalry import rivalry
from yinyi_pipeline.learn.gold import Key, Labelled, is_optional, pair_key, parts_of
from yinyi_pipeline.models.validator import Network, Validator, probability
from yinyi_pipeline.phonetics.symbols import Floats

_SETTLING_STEPS, _SCREEN_EVERY, _LEAST_ERROR = 10, 8, 1e-4
_LEAST_SAY = 1e-3


@dataclass(frozen=True)
class Fit:
    hidden_units: int = 32
    # The pull of each weight towards where it started, in units of one example's loss.
    linear_decay: float = 2.0
    hidden_decay: float = 10.0
    steps: int = 300


# A validator has seen thousands of candidates, so a few labels may move it only a little.
REFINING = Fit(linear_decay=40.0, hidden_decay=80.0, steps=100)


def _label(key: Key, row: Labelled) -> float:
    if key in row.pairs:
        return 1
    # A piece of a true phrase is wrong, as the phrase is the unit. True pairs run together teach nothing.
    piece = any(
        key[0] != source and key[1] != target and (
            (source.startswith(key[0]) and target.startswith(key[1]))
            or (source.endswith(key[0]) and target.endswith(key[1]))
        )
        for source, target in row.pairs
    )  # fmt: skip
    if is_optional(key, row) or parts_of(key, row.pairs):
        return np.nan
    if piece:
        return 0
    miscut = any(key[0] == source for source, _ in row.pairs)
    return 0 if row.rejected is None or key in row.rejected or miscut else np.nan


def candidate_labels(analysis: Analysis, rows: Sequence[Labelled]) -> Floats:
    """1, 0, or NaN for a candidate that teaches nothing. `rows` are all those that were analysed."""
    layout, found = analysis.layout, analysis.candidates
    first, last = layout.units.first[found.unit], layout.units.last[found.unit]
    columns = (
        layout.word_sentence[first],
        layout.word_start[first],
        layout.word_end[last],
        found.start,
        found.end,
    )
    spans = list(zip(*(column.tolist() for column in columns), strict=True))
    labels = np.zeros(len(spans))
    nearest: dict[tuple[int, Key], tuple[int, int]] = {}
    for at, (owner, begin, stop, start, end) in enumerate(spans):
        key = pair_key(layout.text[begin:stop], layout.text[start:end])
        labels[at] = _label(key, rows[analysis.numbers[owner]])
        if labels[at] == 1:
            # A name may stand twice in a sentence, and finding it once is enough.
            labels[at] = np.nan
            nearest[owner, key] = min(
                nearest.get((owner, key), (len(layout.text), at)), (abs(begin - start), at)
            )
    labels[[at for _, at in nearest.values()]] = 1
    return labels


def _fresh(features: Mapping[str, NDArray[Any]], fit: Fit) -> Network:
    columns = np.array([features[name] for name in features], np.float64)
    flag = np.isin(columns, (0, 1)).all(axis=1)
    size = len(features) + 1
    return Network(
        list(features),
        columns.mean(axis=1),
        np.where(flag, 0.5, columns.std(axis=1) + 1e-3),
        np.zeros(size),
        np.zeros((size, fit.hidden_units)),
        np.zeros(fit.hidden_units),
    )


def fit_network(
    features: Features, labels: Floats, weights: Floats, fit: Fit, prior: Network | None
) -> Network:
    """Adam on the whole set, for the log loss plus the distance from `prior`, or from zero."""
    known = ~np.isnan(labels)
    features, labels = (
        {name: column[known] for name, column in features.items()},
        labels[known].astype(np.float32),
    )
    network = prior or _fresh(features, fit)
    inputs, weights = (
        np.ascontiguousarray(network.inputs(features), np.float32),
        weights[known].astype(np.float32),
    )
    origins = [array.astype(np.float32) for array in (network.linear, network.hidden, network.output)]
    linear, hidden, output = values = [origin.copy() for origin in origins]
    if prior is None:
        random = np.random.default_rng(0)
        hidden += random.normal(0, 0.1, hidden.shape)
        output += random.normal(0, 0.1, output.shape)
    decays = (fit.linear_decay, fit.hidden_decay, fit.hidden_decay)
    means, squares = ([np.zeros_like(value) for value in values] for _ in range(2))
    for step in range(1, fit.steps + 1):
        # Most candidates are plainly wrong and add nothing to the gradient, so they sit out some steps.
        if step < _SETTLING_STEPS or step % _SCREEN_EVERY == 0:
            belief = probability(inputs @ linear + np.maximum(inputs @ hidden, 0) @ output)
            rows = np.flatnonzero(np.abs(belief - labels) > _LEAST_ERROR)
            seen = inputs[rows]
        active = np.maximum(seen @ hidden, 0)
        belief = probability(seen @ linear + active @ output).astype(np.float32)
        error = weights[rows] * (belief - labels[rows])
        gradients = (error @ seen, seen.T @ (np.outer(error, output) * (active > 0)), error @ active)
        rate = 0.05 * min(1, 2 * (1 - step / (fit.steps + 1)))
        for value, origin, gradient, decay, mean, square in zip(
            values, origins, gradients, decays, means, squares, strict=True
        ):
            slope = gradient + decay * (value - origin)
            mean += 0.1 * (slope - mean)
            square += 0.03 * (slope**2 - square)
            value -= rate * (mean / (1 - 0.9**step)) / (np.sqrt(square / (1 - 0.97**step)) + 1e-4)
    if prior is None:
        # The decay leaves most hidden units with no say, and each would still cost time on every candidate.
        alive = np.abs(output) * np.linalg.norm(hidden, axis=0) > _LEAST_SAY
        hidden, output = hidden[:, alive], output[alive]
    return replace(
        network, linear=linear.astype(float), hidden=hidden.astype(float), output=output.astype(float)
    )


def joined_features(parts: Sequence[Features]) -> Features:
    return {name: np.concatenate([part[name] for part in parts], dtype=np.float64) for name in parts[0]}


def fit_validator(
    analyses: Sequence[Analysis],
    labels: Sequence[Floats],
    *,
    weights: Sequence[float] | None = None,
    prior: Validator | None = None,
    fit: Fit | None = None,
) -> Validator:
    """`candidate_labels` and a weight for each analysis. A `prior` is refined, not replaced."""
    fit = fit or Fit()
    answers = np.concatenate([np.zeros(0), *labels])
    if prior is None and not ((answers == 1).any() and (answers == 0).any()):
        raise InputError("the validator needs both true pairs and wrong candidates to learn from")
    if prior is not None and np.isnan(answers).all():
        return prior
    shares = np.repeat(np.ones(len(labels)) if weights is None else weights, [len(part) for part in labels])
    alone = fit_network(
        joined_features([a.features for a in analyses]), answers, shares, fit, prior.alone if prior else None
    )
    features = [a.features | rivalry(a.layout, a.candidates, alone.log_odds(a.features)) for a in analyses]
    return Validator(
        alone, fit_network(joined_features(features), answers, shares, fit, prior.together if prior else None)
    )
