"""Dynamic programming between a Latin word and Han characters, with elision (Kuo 2007, section 3.3).

A state is how many of the word's symbols are accounted for. Each character takes one syllable of the
lattice, and any symbol may be elided. Probabilities sum over all alignments, where the paper takes the best.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.compiled import kernel
from yinyi_pipeline.hashing import Int
from yinyi_pipeline.models.channel import Channel
from yinyi_pipeline.phonetics.syllabifier import MAX_EDGES, MAX_SYMBOLS, cut, spell_out
from yinyi_pipeline.phonetics.symbols import Floats, Ints, Strings, Symbols

MAX_CHARACTERS = 16
# The odds that a name drawn at random goes on for another character.
GO_ON = 0.72
IMPOSSIBLE = -30.0
_LEAST_POSTERIOR = 0.01
# The rows of the table that `_score` fills. `Likeness` says what each is.
_LIKELIHOOD, _CHANCE, _FIRST, _LAST, _WORST, _FINISHED = range(6)


class Lattice(NamedTuple):
    """Room for one word at a time."""

    word: Symbols
    length: Ints
    edges: Symbols
    # By edge, its syllable's row in the channel. Unsigned, so that numba tests no index for a minus.
    rows: NDArray[np.uint32]
    first_edge: Symbols
    elided: Floats
    # The probability of the rest of the word by chance, from each position.
    chance: Floats
    # What the word is worth after each character.
    worth: Floats
    forward: Floats
    backward: Floats


def empty_lattice() -> Lattice:
    size = MAX_SYMBOLS + 2
    return Lattice(
        np.zeros(size, np.int32),
        np.zeros(1, np.int64),
        np.zeros((MAX_EDGES, 3), np.int32),
        np.zeros(MAX_EDGES, np.uint32),
        np.zeros(size, np.int32),
        np.zeros(size),
        np.zeros(size),
        np.zeros(MAX_CHARACTERS + 1),
        np.zeros((MAX_CHARACTERS + 1, size)),
        np.zeros((MAX_CHARACTERS + 1, size)),
    )


@kernel(inline="always")
def _worked_out(channel: Channel, character: int, lattice: Lattice, edge: Int) -> float:
    initial, final, row = lattice.edges[edge, 1], lattice.edges[edge, 2], lattice.rows[edge]
    total = 0.0
    for reading in range(channel.readings.shape[1]):
        syllable = channel.readings[character, reading]
        if syllable > 0:
            parts = channel.initials[initial, channel.initial_of[syllable]]
            parts *= channel.finals[final, channel.final_of[syllable]]
            whole = channel.by_syllable[syllable, row] + channel.syllable_backoff[syllable] * parts
            total += channel.reading_weights[character, reading] * whole
    return float(channel.character_backoff[character]) * total


@kernel(inline="always")
def emission(channel: Channel, character: int, column: Int, lattice: Lattice, edge: Int) -> float:
    """p(the edge's syllable | character). `column` is the character's in `by_character`."""
    if column > 0 and lattice.rows[edge] > 0:
        return float(channel.by_character[column, lattice.rows[edge]])
    return _worked_out(channel, character, lattice, edge)


@kernel(allocates=False)
def load_word(channel: Channel, words: Strings, row: int, lattice: Lattice) -> int:
    """Cuts a word into the lattice and gives its length; 0 if it is empty or too long."""
    length = spell_out(words.symbols, words.starts[row], words.ends[row], channel.spelled, lattice.word)
    lattice.length[0] = length
    cut(channel.tries, lattice.word, length, lattice.edges, lattice.first_edge)
    for edge in range(lattice.first_edge[length + 1]):
        lattice.rows[edge] = channel.row_of[
            lattice.edges[edge, 1] * len(channel.finals) + lattice.edges[edge, 2]
        ]
    lattice.chance[length] = 1 - GO_ON
    for at in range(length - 1, -1, -1):
        lattice.elided[at] = channel.elision[0 if at == 0 else 2 if at == length - 1 else 1, lattice.word[at]]
        total = lattice.elided[at] * lattice.chance[at + 1]
        for edge in range(lattice.first_edge[at] + 1, lattice.first_edge[at + 1]):
            syllable = channel.marginal[lattice.edges[edge, 1], lattice.edges[edge, 2]]
            total += GO_ON * syllable * lattice.chance[lattice.edges[edge, 0]]
        lattice.chance[at] = total
    lattice.forward[0, 0] = 1.0
    for at in range(length):
        lattice.forward[0, at + 1] = lattice.forward[0, at] * lattice.elided[at]
    return length


@kernel(inline="always")
def advance(channel: Channel, lattice: Lattice, length: int, step: Int, character: Int, beam: float) -> float:
    """Fills forward[step + 1], and gives its worth if chance finishes the word.

    States worth less than `beam` are not extended, and a row worth less is left unfinished.
    """
    before, after = lattice.forward[step], lattice.forward[step + 1]
    for at in range(length + 1):
        after[at] = 0.0
    worth, column = 0.0, np.uint32(channel.column_of[character])
    for at in range(length + 1):
        state = before[at]
        if state * lattice.chance[at] > beam:
            for edge in range(np.uint32(lattice.first_edge[at]), np.uint32(lattice.first_edge[at + 1])):
                end = np.uint32(lattice.edges[edge, 0])
                reached = state * emission(channel, character, column, lattice, edge)
                after[end] += reached
                worth += reached * lattice.chance[end]
    for at in range(length if worth >= beam else 0):
        after[at + 1] += after[at] * lattice.elided[at]
    return worth


@kernel(allocates=False)
def _forward(channel: Channel, words: Strings, names: Strings, row: int, lattice: Lattice) -> int:
    """The word's length, or 0 if the pair has no alignment. Rows must come in order, from the first."""
    # A word's candidates come together, so it is cut only once.
    if row == 0 or words.starts[row] != words.starts[row - 1] or words.ends[row] != words.ends[row - 1]:
        load_word(channel, words, row, lattice)
    length: int = lattice.length[0]
    size = names.ends[row] - names.starts[row]
    if length == 0 or not 0 < size <= MAX_CHARACTERS:
        return 0
    lattice.worth[0] = lattice.chance[0]
    for step in range(size):
        character = np.int64(names.symbols[names.starts[row] + step])
        lattice.worth[step + 1] = advance(channel, lattice, length, step, character, 0.0)
    return length if lattice.forward[size, length] > 0 else 0


@kernel(allocates=False)
def _score(channel: Channel, words: Strings, names: Strings, lattice: Lattice, table: Floats) -> None:
    worth = lattice.worth
    for row in range(len(words.starts)):
        length = _forward(channel, words, names, row, lattice)
        table[_CHANCE, row] = lattice.chance[0]
        if length > 0:
            size = names.ends[row] - names.starts[row]
            table[_LIKELIHOOD, row] = lattice.forward[size, length]
            table[_FIRST, row] = worth[1] / worth[0]
            table[_LAST, row] = table[_WORST, row] = worth[size] / worth[size - 1]
            for step in range(size - 1):
                table[_WORST, row] = min(table[_WORST, row], worth[step + 1] / worth[step])
            table[_FINISHED, row] = lattice.forward[size, length] * lattice.chance[length] / worth[size]


class Likeness(NamedTuple):
    """How well each name renders its word by sound. All are logarithms."""

    # P(word | name), P(word) by chance, and the odds of the one against the other.
    likelihood: Floats
    chance: Floats
    odds: Floats
    # What the first, the last and the worst character add to the odds.
    first: Floats
    last: Floats
    worst: Floats
    # The probability that the characters use the word up.
    finished: Floats


def score_pairs(channel: Channel, words: Strings, names: Strings) -> Likeness:
    table = np.zeros((_FINISHED + 1, len(words.starts)))
    _score(channel, words, names, empty_lattice(), table)
    likelihood, chance, *steps = np.log(np.maximum(table, 1e-100))
    odds = np.where(table[_LIKELIHOOD] > 0, np.maximum(likelihood - chance, IMPOSSIBLE), IMPOSSIBLE)
    return Likeness(chance + odds, chance, odds, *steps)


class Links(NamedTuple):
    """Expected alignments. An elision has `initial` -1 and its symbol in `final`."""

    pair: Ints
    step: Ints
    start: Ints
    end: Ints
    initial: Ints
    final: Ints
    posterior: Floats


@kernel
def _links(channel: Channel, words: Strings, names: Strings, lattice: Lattice) -> list[tuple[float, ...]]:
    links = [(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)][:0]
    forward, backward = lattice.forward, lattice.backward
    for row in range(len(words.starts)):
        length = _forward(channel, words, names, row, lattice)
        size = names.ends[row] - names.starts[row]
        for step in range(size if length > 0 else -1, -1, -1):
            for at in range(length, -1, -1):
                total = 1.0 / forward[size, length] if step == size and at == length else 0.0
                # The edge before a position's first stands for its elision.
                first, last = lattice.first_edge[at], lattice.first_edge[at + 1]
                for edge in range(first - (at < length), last if step < size else first):
                    if edge < first:
                        end, initial, final = at + 1, -1, np.int64(lattice.word[at])
                        rest = lattice.elided[at] * backward[step, end]
                    else:
                        end, initial, final = (
                            lattice.edges[edge, 0],
                            lattice.edges[edge, 1],
                            lattice.edges[edge, 2],
                        )
                        character = names.symbols[names.starts[row] + step]
                        rest = emission(channel, character, channel.column_of[character], lattice, edge)
                        rest *= backward[step + 1, end]
                    total += rest
                    posterior = forward[step, at] * rest
                    if posterior > _LEAST_POSTERIOR:
                        links.append(
                            (
                                1.0 * row,
                                1.0 * step,
                                1.0 * at,
                                1.0 * end,
                                1.0 * initial,
                                1.0 * final,
                                posterior,
                            )
                        )
                backward[step, at] = total
    return links  # type: ignore[return-value]


def expected_links(channel: Channel, words: Strings, names: Strings) -> Links:
    """The E-step, by the forward-backward algorithm."""
    table: NDArray[np.float64] = np.array(_links(channel, words, names, empty_lattice())).reshape(-1, 7)
    pair, step, start, end, initial, final = table[:, :6].astype(np.int64).T
    return Links(pair, step, start, end, initial, final, table[:, 6])
