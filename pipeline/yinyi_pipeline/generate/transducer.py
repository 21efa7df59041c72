"""A back-off n-gram model laid out for decoding in one direction."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yinyi_pipeline.generate.key_index import KeyIndex
from yinyi_pipeline.generate.ngrams import END, START, Trie
from yinyi_pipeline.generate.prefixes import STOP, hash_steps, prefix_hashes
from yinyi_pipeline.generate.ragged import Floats, Ints, Ragged, ranges, run_starts


@dataclass(frozen=True)
class BackoffModel:
    trie: Trie
    log_probabilities: Floats
    log_backoffs: Floats


class Transducer:
    """States are contexts. An arc reads one side of a unit and writes the other."""

    def __init__(
        self,
        model: BackoffModel,
        units: Sequence[tuple[str, str]],
        tokens: Ints,
        channel: Floats | None = None,
    ) -> None:
        """`units` are (read, written) and `tokens` says what each is to the model.

        In the joint model (equation 5) a unit is a token of its own. In the noisy channel (equation 4) the
        token is the written side, and `channel` adds log P(read | written).
        """
        trie = model.trie
        reads, writes = zip(*units, (STOP, STOP), strict=True)
        self.hash_factors, self.hash_terms = hash_steps(writes)
        piece_hashes, pieces = np.unique(hash_steps(reads)[1], return_inverse=True)
        self._pieces, self._piece_count = KeyIndex(piece_hashes), len(piece_hashes)
        self._longest = max(map(len, reads))
        self._suffixes, self._log_backoffs = trie.suffixes, model.log_backoffs
        self.start = START + 1

        tokens = np.append(tokens, END)
        units_of_token = Ragged(
            np.argsort(tokens, kind="stable"), np.bincount(tokens, minlength=trie.vocabulary)
        )
        arcs = units_of_token.take(trie.tokens.astype(np.int64))
        extra = np.zeros(len(tokens)) if channel is None else np.append(channel, 0)
        # Among the arcs of one state and piece, the units that are likeliest on their own come first.
        ranks = np.argsort(np.lexsort((-model.log_probabilities[tokens + 1] - extra, pieces)))
        order = np.argsort(trie.parents[arcs.owners] * len(ranks) + ranks[arcs.values])
        nodes, self.units = arcs.owners[order], arcs.values[order]
        self._gains = model.log_probabilities[nodes] + extra[self.units]
        self.targets = np.where(trie.children > 0, np.arange(len(trie.tokens)), trie.suffixes)[nodes]

        keys = trie.parents[nodes] * self._piece_count + pieces[self.units]
        self._firsts = run_starts(keys)
        self._sizes = np.diff(self._firsts, append=len(keys))
        self._index = KeyIndex(keys[self._firsts])

    def pieces_in(self, inputs: Ragged) -> Ints:
        """By [length, place], the piece that starts there, or -1. Length 0 stands for the closing STOP."""
        size = len(inputs.values)
        pieces = np.full((self._longest + 1, size), -1)
        left = np.repeat(inputs.starts + inputs.lengths, inputs.lengths) - np.arange(size)
        lengths = np.minimum(left, self._longest)
        windows = Ragged(inputs.values[ranges(np.arange(size), lengths)], lengths)
        which, found = self._pieces.find(prefix_hashes(windows, np.zeros(size, np.int64)))
        places = windows.owners[which]
        pieces[np.where(left[places] == 1, 0, which - windows.starts[places] + 1), places] = found
        return pieces

    def expand(self, states: Ints, pieces: Ints, fan: int) -> tuple[Ints, Ints, Floats]:
        """The arcs that read each piece, from its state and from every shorter context: (row, arc, gain).

        A unit may come more than once. Its longest context gives the highest gain, which is its true one.
        """
        rows, penalties = np.arange(len(states)), np.zeros(len(states))
        found = []
        while len(rows):
            which, groups = self._index.find(states * self._piece_count + pieces)
            sizes = self._sizes[groups]
            sizes = np.where(states[which] > 0, sizes, np.minimum(sizes, fan))
            found.append((rows[which], self._firsts[groups], sizes, penalties[which]))
            going = np.flatnonzero(states)
            rows, pieces, states = rows[going], pieces[going], states[going]
            penalties, states = penalties[going] + self._log_backoffs[states], self._suffixes[states]
        rows, firsts, sizes, penalties = map(np.concatenate, zip(*found, strict=True))
        arcs = ranges(firsts, sizes)
        return np.repeat(rows, sizes), arcs, np.repeat(penalties, sizes) + self._gains[arcs]
