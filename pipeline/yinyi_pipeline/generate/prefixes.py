"""Hashes of output that grow a unit at a time, and the set of them that a word list allows."""

from collections.abc import Sequence

import numpy as np

from yinyi_pipeline.generate.key_index import KeyIndex
from yinyi_pipeline.generate.ragged import Ints, Ragged

# Closes every output, so that a whole word differs from a prefix.
STOP = "\n"
_BASE = np.int64(0x5851F42D4C957F2D)


def prefix_hashes(texts: Ragged, seeds: Ints) -> Ints:
    """For each character, the hash of its text up to and including it."""
    hashes = np.empty(len(texts.values), np.int64)
    rows, running = np.arange(len(texts)), seeds
    for place in range(texts.lengths.max(initial=0)):
        longer = texts.lengths[rows] > place
        rows = rows[longer]
        at = texts.starts[rows] + place
        hashes[at] = running = running[longer] * _BASE + texts.values[at]
    return hashes


def hash_steps(pieces: Sequence[str]) -> tuple[Ints, Ints]:
    """A factor and a term for each piece: writing it turns the hash h into h * factor + term."""
    texts = Ragged.of_texts(pieces)
    hashes = prefix_hashes(texts, np.zeros(len(texts), np.int64))
    return _BASE**texts.lengths, hashes[texts.starts + texts.lengths - 1]


def allowed_prefixes(words: Sequence[str], seeds: Ints | None = None) -> KeyIndex:
    """With `seeds`, a word is allowed only to the name that starts from the same seed."""
    texts = Ragged.of_texts([word + STOP for word in words])
    hashes = np.sort(prefix_hashes(texts, np.zeros(len(words), np.int64) if seeds is None else seeds))
    return KeyIndex(hashes[np.append(True, hashes[1:] != hashes[:-1])])
