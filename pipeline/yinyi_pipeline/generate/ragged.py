"""Rows of unequal length in flat arrays, so that numpy can work on many names at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """`range(start, start + length)` for each start, end to end."""
    ends = np.cumsum(lengths)
    places = np.repeat(starts - ends + lengths, lengths)
    places += np.arange(len(places))
    return places


def run_starts(values: NDArray[Any]) -> Ints:
    """Where each run of equal values begins."""
    return np.flatnonzero(np.concatenate((np.ones(min(len(values), 1), bool), values[1:] != values[:-1])))


@dataclass(frozen=True)
class Ragged:
    values: Ints
    lengths: Ints

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[int]]) -> "Ragged":
        values = np.array([value for row in rows for value in row], np.int64)
        return cls(values, np.array([len(row) for row in rows], np.int64))

    @classmethod
    def of_texts(cls, texts: Sequence[str]) -> "Ragged":
        """A row of code points for each text."""
        values = np.frombuffer("".join(texts).encode("utf-32-le"), "<u4").astype(np.int64)
        return cls(values, np.fromiter(map(len, texts), np.int64, len(texts)))

    def __len__(self) -> int:
        return len(self.lengths)

    @cached_property
    def starts(self) -> Ints:
        return np.cumsum(self.lengths) - self.lengths

    @cached_property
    def owners(self) -> Ints:
        """The row of each value."""
        return np.repeat(np.arange(len(self)), self.lengths)

    def take(self, rows: Ints) -> "Ragged":
        lengths = self.lengths[rows]
        return Ragged(self.values[ranges(self.starts[rows], lengths)], lengths)

    def sums(self, amounts: NDArray[Any]) -> Floats:
        """The total of each row, given an amount for each value."""
        return np.bincount(self.owners, amounts, len(self)).astype(np.float64, copy=False)

    def spelled(self, table: "Ragged") -> "Ragged":
        """Each value replaced by its row of `table`."""
        parts = table.take(self.values)
        return Ragged(parts.values, self.sums(parts.lengths).astype(np.int64))

    def framed(self, first: int, last: int) -> "Ragged":
        lengths = self.lengths + 2
        ends = np.cumsum(lengths)
        values = np.empty(len(self.values) + 2 * len(self), np.int64)
        inside = np.ones(len(values), bool)
        inside[ends - lengths] = inside[ends - 1] = False
        values[ends - lengths], values[ends - 1], values[inside] = first, last, self.values
        return Ragged(values, lengths)

    def texts(self) -> list[str]:
        """The inverse of `of_texts`."""
        whole = self.values.astype("<u4").tobytes().decode("utf-32-le")
        ends = np.cumsum(self.lengths).tolist()
        return [whole[start:end] for start, end in zip(self.starts.tolist(), ends, strict=True)]
