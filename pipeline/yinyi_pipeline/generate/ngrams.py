"""The n-grams of token sequences, and their Kneser-Ney estimates (Chen and Goodman 1998, equation 26)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.generate.key_index import KeyIndex
from yinyi_pipeline.generate.ragged import Floats, Ints, Ragged

START, END = 0, 1
FIRST_TOKEN = 2
# Discounts a little above the formula's choose better among candidates, as measured on held-out pairs.
_DISCOUNT_SCALE = 1.15


@dataclass(frozen=True)
class Trie:
    """Node 0 is the empty n-gram and node t + 1 the token t; the rest follow by parent and last token."""

    tokens: NDArray[np.integer[Any]]
    children: NDArray[np.integer[Any]]

    @property
    def vocabulary(self) -> int:
        return int(self.children[0])

    @cached_property
    def parents(self) -> Ints:
        """Each n-gram less its last token."""
        return np.concatenate(([0], np.repeat(np.arange(len(self.children)), self.children)))

    @cached_property
    def levels(self) -> list[slice]:
        """The nodes of each order, from the unigrams up."""
        levels, level = [], slice(0, 1)
        while size := int(self.children[level].sum()):
            level = slice(level.stop, level.stop + size)
            levels.append(level)
        return levels

    @cached_property
    def suffixes(self) -> Ints:
        """Each n-gram less its first token."""
        suffixes = np.zeros(len(self.tokens), np.int64)
        for order, level in enumerate(self.levels[1:], 2):
            if order == 2:
                suffixes[level] = self.tokens[level].astype(np.int64) + 1
            else:
                which, nodes = self._extend(order - 1, suffixes[self.parents[level]], self.tokens[level])
                suffixes[level.start + which] = nodes
        return suffixes

    @cached_property
    def _indexes(self) -> dict[int, KeyIndex]:
        return {}

    def _extend(self, order: int, nodes: Ints, tokens: NDArray[Any]) -> tuple[Ints, Ints]:
        """Which nodes have a child of this order for their token, and those children."""
        level = self.levels[order - 1]
        if order not in self._indexes:
            above = self.levels[order - 2]
            keys = np.repeat(np.arange(above.start, above.stop) * self.vocabulary, self.children[above])
            keys += self.tokens[level]
            self._indexes[order] = KeyIndex(keys)
        which, places = self._indexes[order].find(nodes * self.vocabulary + tokens)
        return which, places + level.start

    def pruned(self, wanted: NDArray[np.bool_]) -> tuple["Trie", Ints]:
        """The trie of the unigrams, the wanted nodes and their prefixes, and the old number of each node."""
        kept = wanted.copy()
        kept[: self.vocabulary + 1] = True
        for level in reversed(self.levels):
            kept[self.parents[level][kept[level]]] = True
        nodes = np.flatnonzero(kept)
        children = np.bincount(self.parents[nodes[1:]], minlength=len(kept))
        return Trie(self.tokens[nodes], children[nodes]), nodes

    def total(self, sequences: Ragged, weights: NDArray[Any]) -> Floats:
        """For each sequence, the sum of the weights of the n-grams in it."""
        framed = sequences.framed(START, END)
        following = np.append(framed.values[1:], START)
        places, nodes = np.arange(len(framed.values)), framed.values + 1
        totals = weights.take(nodes).astype(np.float64)
        for order in range(2, len(self.levels) + 1):
            # No n-gram goes on after END, so none crosses into the next sequence.
            which, nodes = self._extend(order, nodes, following[order - 2 :].take(places))
            places = places.take(which)
            totals[places] += weights.take(nodes)
        return np.add.reduceat(totals, framed.starts) if len(framed) else totals


@dataclass(frozen=True)
class Estimate:
    """By node: log P(token | context), and the log weight that it leaves, as a context, to backing off."""

    log_probabilities: Floats
    log_backoffs: Floats
    # What a node adds to the log probability of any sequence that holds it: see `Trie.total`.
    increments: Floats


@dataclass(frozen=True)
class Counts:
    trie: Trie
    occurrences: Ints
    suffixes: Ints

    def kneser_ney(self, *, backward: bool = False, cutoff: int | None = None) -> Estimate:
        """From the order `cutoff` up, an n-gram that occurs once leaves all of its count to backing off.

        Read backward, a sequence has the same n-grams, with prefix and suffix in each other's role.
        """
        trie, size = self.trie, len(self.occurrences)
        contexts, shorter = (self.suffixes, trie.parents) if backward else (trie.parents, self.suffixes)
        continuations = np.bincount(shorter, minlength=size)
        counts = np.where(continuations > 0, continuations, self.occurrences)
        given = (END if backward else START) + 1
        counts[given] = 0
        probabilities, backoffs = np.full(size, 1 / (trie.vocabulary - 1)), np.ones(size)
        for order, level in enumerate(trie.levels, 1):
            count, context = counts[level], contexts[level]
            discount = _discounts(count)[np.minimum(count, 3)]
            if cutoff is not None and order >= cutoff:
                discount[self.occurrences[level] == 1] = 1
            totals = np.bincount(context, count)[context]
            backoffs[context] = np.bincount(context, discount)[context] / totals
            probabilities[level] = (count - discount) / totals + backoffs[context] * probabilities[
                shorter[level]
            ]
        logs, log_backoffs = np.log(probabilities), np.log(backoffs)
        gains = np.where(contexts > 0, logs - logs[shorter] - log_backoffs[contexts], logs)
        gains[given] = 0
        return Estimate(logs, log_backoffs, gains + log_backoffs)


def _discounts(counts: Ints) -> Floats:
    """For counts of 0, 1, 2 and more. Adding one to each count of counts keeps tiny data in range."""
    n = np.bincount(np.minimum(counts, 5), minlength=6) + 1
    k = np.arange(1, 4)
    discounts = k - (k + 1) * n[1] / (n[1] + 2 * n[2]) * n[2:5] / n[1:4]
    return np.concatenate(([0], np.clip(discounts * _DISCOUNT_SCALE, 0.3 * k, 0.98 * k)))


def count_ngrams(sequences: Ragged, vocabulary: int, order: int) -> Counts:
    stream = sequences.framed(START, END).values
    tokens, parents = [np.zeros(1, np.int64), np.arange(vocabulary)], [np.zeros(vocabulary, np.int64)]
    occurrences = [np.zeros(1, np.int64), np.bincount(stream, minlength=vocabulary)]
    suffixes = [np.zeros(vocabulary + 1, np.int64)]
    # `nodes` has the n-gram that ends at each place in the stream.
    places, nodes, size = np.arange(len(stream)), stream + 1, vocabulary + 1
    for _ in range(1, order):
        places = places[stream[places] != END] + 1
        keys = nodes[places - 1] * vocabulary + stream[places]
        keys, inverse, counts = np.unique(keys, return_inverse=True, return_counts=True)
        suffix = np.empty(len(keys), np.int64)
        suffix[inverse] = nodes[places]
        nodes[places] = inverse + size
        size += len(keys)
        tokens.append(keys % vocabulary)
        parents.append(keys // vocabulary)
        occurrences.append(counts)
        suffixes.append(suffix)
    trie = Trie(np.concatenate(tokens), np.bincount(np.concatenate(parents), minlength=size))
    return Counts(trie, np.concatenate(occurrences), np.concatenate(suffixes))
