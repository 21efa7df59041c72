"""N-best beam search over an n-gram model of units (Zhang, Li and Su 2004, section 3.6).

All the names of a batch advance together, a symbol a step. A name's result never depends on the others.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from yinyi_pipeline.generate.key_index import SCATTER, KeyIndex
from yinyi_pipeline.generate.prefixes import STOP
from yinyi_pipeline.generate.ragged import Floats, Ints, Ragged, ranges, run_starts
from yinyi_pipeline.generate.transducer import Transducer

# Sorting one number that packs a name, a key and a place is far quicker than an argsort.
_NAME_BITS, _KEY_BITS, _PLACE_BITS = 9, 28, 26
MAX_BATCH = 1 << _NAME_BITS


@dataclass(frozen=True)
class Beam:
    """At each step a name keeps `width` outputs, none more than `margin` nats behind its best.

    Of the units that the model has not seen after a context, the likeliest `fan` are tried.
    """

    width: int
    margin: float
    fan: int


@dataclass(frozen=True)
class Decoded:
    """Distinct outputs, by name and then best first, each with the units of its best path."""

    names: Ints
    scores: Floats
    paths: Ragged


class _Hypotheses(NamedTuple):
    names: Ints
    scores: Floats
    arcs: Ints
    # The hypothesis that this one extends, as a place in the search's history.
    sources: Ints


def decode(
    transducer: Transducer,
    names: Sequence[str],
    beam: Beam,
    allowed: KeyIndex | None = None,
    seeds: Ints | None = None,
) -> Decoded:
    """`allowed` and `seeds` confine the output to a word list: see `allowed_prefixes`."""
    return _Search(transducer, names, beam, allowed, seeds).run()


def _sorted_within_names(names: Ints, keys: Ints) -> tuple[Ints, Ints]:
    """The stable order by name and key, and the name and key as one number in that order."""
    packed = np.sort((names << _KEY_BITS | keys) << _PLACE_BITS | np.arange(len(names)))
    return packed & (1 << _PLACE_BITS) - 1, packed >> _PLACE_BITS


def _leading(names: Ints, limit: int) -> Ints:
    """The places of the first `limit` of each name."""
    starts = run_starts(names)
    return ranges(starts, np.minimum(np.diff(starts, append=len(names)), limit))


class _Search:
    def __init__(
        self,
        transducer: Transducer,
        names: Sequence[str],
        beam: Beam,
        allowed: KeyIndex | None,
        seeds: Ints | None,
    ) -> None:
        self.transducer, self.beam, self.allowed, self.size = transducer, beam, allowed, len(names)
        self.inputs = Ragged.of_texts([name + STOP for name in names])
        self.pieces = transducer.pieces_in(self.inputs)
        steps = int(self.inputs.lengths.max(initial=0)) + 1
        # Complete hypotheses wait in the last step, whatever the length of their name.
        self.waiting: list[list[_Hypotheses]] = [[] for _ in range(steps + 1)]
        self.best = np.full((steps + 1, self.size), -np.inf)
        self.hashes = np.zeros(self.size, np.int64) if seeds is None else seeds
        self.units, self.sources = np.full((2, self.size), -1)

    def run(self) -> Decoded:
        names = np.arange(self.size)
        self._advance(0, names, np.zeros(self.size), np.full(self.size, self.transducer.start), names)
        for step in range(1, len(self.waiting) - 1):
            if self.waiting[step]:
                kept, places = self._prune(step)
                self._advance(step, kept.names, kept.scores, self.transducer.targets[kept.arcs], places)
        self.waiting[-1].append(_Hypotheses(names[:0], np.zeros(0), names[:0], names[:0]))
        kept, _ = self._prune(-1)
        return Decoded(kept.names, kept.scores, self._paths(kept.sources))

    def _hashes(self, arcs: Ints, sources: Ints) -> Ints:
        units = self.transducer.units[arcs]
        return self.hashes[sources] * self.transducer.hash_factors[units] + self.transducer.hash_terms[units]

    def _advance(self, step: int, names: Ints, scores: Floats, states: Ints, places: Ints) -> None:
        positions = self.inputs.starts[names] + step
        for length, pieces_at in enumerate(self.pieces):
            pieces = pieces_at[positions]
            rows = np.flatnonzero(pieces >= 0)
            if not len(rows):
                continue
            which, arcs, gains = self.transducer.expand(states[rows], pieces[rows], self.beam.fan)
            rows = rows[which]
            if self.allowed is not None:
                which, _ = self.allowed.find(self._hashes(arcs, places[rows]))
                rows, arcs, gains = rows[which], arcs[which], gains[which]
            arrival = step + length if length else -1
            owners, totals = names[rows], scores[rows] + gains
            np.maximum.at(self.best[arrival], owners, totals)
            near = np.flatnonzero(totals >= self.best[arrival][owners] - self.beam.margin)
            self.waiting[arrival].append(
                _Hypotheses(owners[near], totals[near], arcs[near], places[rows[near]])
            )

    def _prune(self, step: int) -> tuple[_Hypotheses, Ints]:
        """The hypotheses that go on from this step, and their places in the history."""
        found = _Hypotheses(*map(np.concatenate, zip(*self.waiting[step], strict=True)))
        self.waiting[step] = []
        behind = self.best[step][found.names] - found.scores
        near = np.flatnonzero(behind <= self.beam.margin)
        costs = (behind[near] * (((1 << _KEY_BITS) - 1) / self.beam.margin)).astype(np.int64)
        order, packed = _sorted_within_names(found.names[near], costs)
        # Some of these write the same output by other units, or reach the same unit by backing off.
        order = near[order[_leading(packed >> _KEY_BITS, 3 * self.beam.width)]]
        names, hashes = found.names[order], self._hashes(found.arcs[order], found.sources[order])
        alike, packed = _sorted_within_names(names, hashes * SCATTER >> 64 - _KEY_BITS & (1 << _KEY_BITS) - 1)
        distinct = np.sort(alike[run_starts(packed)])
        distinct = distinct[_leading(names[distinct], self.beam.width)]
        order = order[distinct]
        kept = _Hypotheses(names[distinct], found.scores[order], found.arcs[order], found.sources[order])
        places = np.arange(len(order)) + len(self.hashes)
        self.hashes = np.concatenate((self.hashes, hashes[distinct]))
        self.units = np.concatenate((self.units, self.transducer.units[kept.arcs]))
        self.sources = np.concatenate((self.sources, kept.sources))
        return kept, places

    def _paths(self, places: Ints) -> Ragged:
        columns = [np.full(len(places), -1)]
        while (places >= self.size).any():
            columns.append(self.units[places])
            places = np.maximum(self.sources[places], 0)
        table = np.stack(columns[::-1], axis=1)
        return Ragged(table[table >= 0], (table >= 0).sum(axis=1))
