"""Open-addressing hash tables of symbol strings, for kernels. A key of 0 is an empty slot."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.compiled import kernel

Keys = NDArray[np.int64]
# Kernels pass numpy's integers where Python would pass its own.
Int = Any
SEED = 0x2545F4914F6CDD1D


@dataclass(frozen=True)
class KeySet:
    """Sorted keys, for looking many up at once outside a kernel."""

    keys: Keys

    def holds(self, keys: Keys) -> NDArray[np.bool_]:
        if not len(self.keys):
            return np.zeros(len(keys), np.bool_)
        # In order, the searches stay in the processor's cache.
        wanted, row_of = np.unique(keys, return_inverse=True)
        return np.asarray(self.keys[np.searchsorted(self.keys, wanted) % len(self.keys)] == wanted)[row_of]


def empty_keys(entries: int) -> Keys:
    """Room for `entries` at a load of two thirds or less."""
    return np.zeros(1 << (entries * 3 // 2 + 1).bit_length(), np.int64)


@kernel
def extend(key: int, symbol: Int) -> int:
    """The key of a string with one more symbol. Start from SEED."""
    # Unsigned, because the compiler assumes that signed products never overflow.
    mixed = np.uint64(key ^ (symbol << 1)) * np.uint64(0x5851F42D4C957F2D)
    return np.int64(mixed ^ (mixed >> np.uint64(32))) | 1  # type: ignore[return-value]


@kernel
def key_of(symbols: NDArray[np.integer], start: int, end: int) -> int:
    key = SEED
    for at in range(start, end):
        key = extend(key, symbols[at])
    return key


@kernel
def slot(keys: Keys, key: int) -> int:
    """Where `key` is, or the empty slot where it would go."""
    mask = len(keys) - 1
    at = (key >> 1) & mask
    while keys[at] != 0 and keys[at] != key:
        at = (at + 1) & mask
    return at


@kernel
def span_keys(symbols: NDArray[np.int32], starts: NDArray[np.int64], ends: NDArray[np.int64]) -> Keys:
    keys = np.empty(len(starts), np.int64)
    for row in range(len(starts)):
        keys[row] = key_of(symbols, starts[row], ends[row])
    return keys
