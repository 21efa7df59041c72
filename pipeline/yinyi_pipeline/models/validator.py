"""The validator: a calibrated probability that a candidate is a true pair.

It has two passes. The first judges each candidate alone. The second also sees the first's verdicts on its
rivals and on the words beside it, so the parts of a name vouch for one another. Each pass is a logistic
regression with a small hidden layer beside it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.errors import InputError
from yinyi_pipeline.phonetics.symbols import Floats
from yinyi_pipeline.sections import Section

_ARRAYS = ("centre", "scale", "linear", "hidden", "output")
_PASSES = ("alone", "together")


@dataclass(frozen=True)
class Network:
    """The last row of `linear` and of `hidden` is the bias."""

    features: list[str]
    centre: Floats
    scale: Floats
    linear: Floats
    hidden: Floats
    output: Floats

    def _table(self, features: Mapping[str, NDArray[Any]]) -> Floats:
        """A row for each feature, and a last row of ones."""
        if unknown := [name for name in self.features if name not in features]:
            raise InputError(f"the model's validator needs {unknown[0]!r}, which this yinyi lacks: upgrade")
        table = np.empty((len(self.features) + 1, len(features[self.features[0]])))
        table[-1] = 1
        for row, name in enumerate(self.features):
            table[row] = features[name]
        return table

    def inputs(self, features: Mapping[str, NDArray[Any]]) -> Floats:
        table = self._table(features)
        table[:-1] -= self.centre[:, None]
        table[:-1] /= self.scale[:, None]
        return table.T

    def log_odds(self, features: Mapping[str, NDArray[Any]]) -> Floats:
        # Centring and scaling the few weights comes to the same as doing so to the many inputs.
        weights = np.column_stack((self.linear, self.hidden))
        weights[:-1] /= self.scale[:, None]
        weights[-1] -= self.centre @ weights[:-1]
        sums = weights.T @ self._table(features)
        return np.asarray(sums[0] + self.output @ np.maximum(sums[1:], 0))


@dataclass(frozen=True)
class Validator:
    alone: Network
    together: Network

    def to_section(self) -> Section:
        networks = dict(zip(_PASSES, (self.alone, self.together), strict=True))
        return Section(
            {name: network.features for name, network in networks.items()},
            {
                f"{name}_{array}": getattr(network, array).astype(np.float32)
                for name, network in networks.items()
                for array in _ARRAYS
            },
        )

    @classmethod
    def from_section(cls, section: Section) -> "Validator":
        try:
            networks = [
                Network(
                    section.meta[name], *(section.arrays[f"{name}_{a}"].astype(np.float64) for a in _ARRAYS)
                )
                for name in _PASSES
            ]
            for network in networks:
                with np.errstate(all="ignore"):
                    trial = network.log_odds(dict.fromkeys(map(str, network.features), np.ones(2)))
                if trial.shape != (2,) or not np.isfinite(trial).all():
                    raise ValueError("its weights give no number")
        except (KeyError, ValueError, TypeError, IndexError) as error:
            raise InputError(f"the model is damaged: its validator cannot be read ({error})") from error
        return cls(*networks)


def probability(log_odds: Floats) -> Floats:
    return np.asarray(0.5 + 0.5 * np.tanh(log_odds / 2))
