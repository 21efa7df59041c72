"""Weights for a candidate's features, fitted so that the right ones in held-out n-best lists are likely."""

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.generate.ragged import Floats, Ints, run_starts

# Draws the weights to their prior: it decides when there are few lists, and is lost among many.
_PULL = 20.0
_NEWTON_STEPS = 12


def shares(scores: Floats, names: Ints) -> Floats:
    """The softmax within each name's run of candidates."""
    starts = run_starts(names)
    if not len(starts):
        return scores
    sizes = np.diff(starts, append=len(names))
    masses = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes))
    return np.asarray(masses / np.repeat(np.add.reduceat(masses, starts), sizes))


def fit_weights(features: Floats, names: Ints, right: NDArray[np.bool_], prior: Floats) -> Floats:
    """A conditional logit. A name may have several right candidates; one with none says nothing."""
    useful = np.isin(names, names[right])
    if not useful.any():
        return prior
    features, names, right = features[useful], names[useful], right[useful]
    starts = run_starts(names)
    weights = prior
    for _ in range(_NEWTON_STEPS):
        scores = features @ weights
        believed, wanted = shares(scores, names), shares(np.where(right, scores, -np.inf), names)
        weighted = features * believed[:, None]
        means = np.add.reduceat(weighted, starts)
        curvature = weighted.T @ features - means.T @ means + _PULL * np.eye(len(prior))
        slope = features.T @ (wanted - believed) - _PULL * (weights - prior)
        # Half steps: a whole one can overshoot while the weights are still far out.
        weights = weights + 0.5 * np.linalg.solve(curvature, slope)
    return weights
