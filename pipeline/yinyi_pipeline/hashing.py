"""Open-addressing hash tables of symbol strings, for kernels. A key of 0 is an empty slot."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.compiled import kernel

Keys = NDArray[np.int64]
# A bit for each key. It fits the processor's cache, and spares most look-ups of what is not in a table.
KeyFilter = NDArray[np.uint8]
# Kernels pass numpy's integers where Python would pass its own.
Int = Any
SEED = 0x2545F4914F6CDD1D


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


@kernel(inline="always")
def may_hold(bits: KeyFilter, key: int) -> bool:
    return bool(bits[(key >> 35) & (len(bits) - 1)] >> ((key >> 32) & 7) & 1)


@kernel(allocates=False)
def _set_bits(bits: KeyFilter, keys: Keys) -> None:
    for key in keys:
        bits[(key >> 35) & (len(bits) - 1)] |= 1 << ((key >> 32) & 7)


def key_filter(keys: Keys) -> KeyFilter:
    """Of a whole table, with four bits for each of its slots."""
    bits = np.zeros(len(keys) // 2, np.uint8)
    _set_bits(bits, keys)
    return bits


@kernel(allocates=False)
def _hash_spans(
    symbols: NDArray[np.int32], starts: NDArray[np.int64], ends: NDArray[np.int64], keys: Keys
) -> None:
    for row in range(len(starts)):
        keys[row] = key_of(symbols, starts[row], ends[row])


def span_keys(symbols: NDArray[np.int32], starts: NDArray[np.int64], ends: NDArray[np.int64]) -> Keys:
    keys = np.empty(len(starts), np.int64)
    _hash_spans(symbols, starts, ends, keys)
    return keys


@kernel(allocates=False)
def _find_slots(table: Keys, keys: Keys, claim: bool, slots: NDArray[np.int64]) -> None:
    for row in range(len(keys)):
        # Hashed again, since keys may be small numbers that would crowd into one stretch of slots.
        key = extend(SEED, keys[row])
        place = slot(table, key)
        if claim:
            table[place] = key
        slots[row] = place if table[place] == key else len(table)


class KeySet:
    """For looking many keys up at once, outside a kernel."""

    def __init__(self, keys: Keys) -> None:
        self._table = empty_keys(len(keys))
        _find_slots(self._table, keys, True, np.empty(len(keys), np.int64))

    @property
    def absent(self) -> int:
        """The slot of every key that is not in the set. It follows all the others."""
        return len(self._table)

    def slots(self, keys: Keys) -> NDArray[np.int64]:
        slots = np.empty(len(keys), np.int64)
        _find_slots(self._table, keys, False, slots)
        return slots

    def holds(self, keys: Keys) -> NDArray[np.bool_]:
        return self.slots(keys) < self.absent
