"""Finds many keys in a sorted array at once, several times as fast as a binary search."""

import numpy as np

from yinyi_pipeline.generate.ragged import Ints

# 2**64 over the golden ratio, as a signed number: Fibonacci hashing.
SCATTER = np.int64(-0x61C8864680B583EB)


class KeyIndex:
    """A hash table with one key a slot. Only the slots that keys share fall back on the binary search."""

    def __init__(self, keys: Ints) -> None:
        """`keys` are ascending, distinct and not empty."""
        self._keys = keys
        bits = (3 * len(keys)).bit_length()
        self._shift = np.uint64(64 - bits)
        slots, places = self._slots(keys), np.arange(len(keys), dtype=np.int32)
        self._table = np.zeros(1 << bits, np.int32)
        self._table[slots] = places
        self._shared = np.zeros(1 << bits, bool)
        self._shared[slots[self._table.take(slots) != places]] = True

    def _slots(self, keys: Ints) -> Ints:
        hashes = (keys * SCATTER).view(np.uint64)
        hashes >>= self._shift
        return hashes.view(np.int64)

    def find(self, wanted: Ints) -> tuple[Ints, Ints]:
        """Which of `wanted` are keys, and the place of each among the keys."""
        slots = self._slots(wanted)
        places = self._table.take(slots).astype(np.int64)
        found = self._keys.take(places) == wanted
        doubtful = np.flatnonzero(self._shared.take(slots) > found)
        again = wanted[doubtful]
        places[doubtful] = searched = np.searchsorted(self._keys[:-1], again)
        found[doubtful] = self._keys[searched] == again
        which = np.flatnonzero(found)
        return which, places.take(which)
