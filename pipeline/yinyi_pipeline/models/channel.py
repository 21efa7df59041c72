"""One channel of the phonetic similarity model: p(Latin syllable | Han character).

Three levels back off to one another. The character's own counts come first, since 约 spells Jo and 月 does
not; then its syllable (Kuo 2007, eq. 18); then initial times final (eq. 20), which starts from the rule
prior. The paper interpolates with fixed weights (eq. 21); here a level weighs more the more it has seen.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.models.counts import ELIDED, Columns
from yinyi_pipeline.models.words import text_unigram
from yinyi_pipeline.phonetics.articulation import rule_matrices
from yinyi_pipeline.phonetics.chinese import syllabary
from yinyi_pipeline.phonetics.inventories import LETTERS, Inventory
from yinyi_pipeline.phonetics.syllabifier import Tries, syllabifier
from yinyi_pipeline.phonetics.symbols import Floats, Ints, Symbols, character_ids

Matrix = NDArray[np.float32]

# The sounds that Chinese drops most (Kuo 2007, Table III), and the letters that are often silent.
_OFTEN_ELIDED = "rldthesz"
# The search for names meets characters with this share of ordinary text too often to work them out each time.
_COMMON_CHARACTER = 1e-4


@dataclass(frozen=True)
class Smoothing:
    """How many counts each level's back-off is worth; infinity turns the level off."""

    character: float = 8.0
    syllable: float = 30.0
    subsyllable: float = 100.0
    discount: float = 0.5
    # The rule matrix with hard decisions (Kuo 2007, section 4.2): a mapping is allowed or it is not.
    hard: bool = False


class Channel(NamedTuple):
    tries: Tries
    spelled: bool
    readings: Symbols
    reading_weights: Matrix
    initial_of: Symbols
    final_of: Symbols
    initials: Matrix
    finals: Matrix
    # Latin syllables that were counted have a row, and counted or common characters a column. 0 is none.
    row_of: Symbols
    column_of: Symbols
    # By Chinese syllable and row.
    by_syllable: Matrix
    syllable_backoff: Matrix
    # By column and row, all three levels added up. One look-up here serves nine emissions in ten.
    by_character: Matrix
    character_backoff: Matrix
    elision: Floats
    # p(Latin syllable) for a name character drawn at random: the model of chance.
    marginal: Floats


def _table(rows: Ints, columns: Symbols, values: Floats, shape: tuple[int, ...]) -> Floats:
    flat = np.bincount((rows * shape[1] + columns).ravel(), values.ravel(), shape[0] * shape[1])
    return flat.reshape(shape).astype(np.float64, copy=False)


def _discounted(
    groups: Ints, counts: Floats, size: int, strength: float, discount: float
) -> tuple[Floats, Floats]:
    """Absolute discounting: the share of each count in its group, and what each group has left."""
    kept = np.maximum(counts - discount, 0)
    shares = kept / (np.bincount(groups, counts, size) + strength)[groups]
    return shares, np.subtract(1, np.bincount(groups, shares, size), dtype=np.float64)


def _numbered(weights: Floats) -> Symbols:
    """From 1, and 0 for what has no weight. The heaviest come first, and so share the processor's cache."""
    order = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights)]
    numbers = np.zeros(len(weights), np.int32)
    numbers[order] = np.arange(1, len(order) + 1)
    return numbers


def _members(numbers: Symbols) -> Ints:
    """The reverse of `_numbered`: what has each number."""
    members = np.zeros(numbers.max() + 1, np.int64)
    members[numbers[numbers > 0]] = np.flatnonzero(numbers)
    return members


def _add_lower_levels(channel: Channel) -> None:
    """Completes `by_character`, which comes with only each character's own counts in it."""
    initial, final = np.divmod(_members(channel.row_of), len(channel.finals))
    of_syllables = channel.initials[initial].T[channel.initial_of] * channel.finals[final].T[channel.final_of]
    of_syllables *= channel.syllable_backoff[:, None]
    of_syllables += channel.by_syllable
    for column, character in enumerate(_members(channel.column_of)):
        weights = channel.character_backoff[character] * channel.reading_weights[character]
        channel.by_character[column] += weights @ of_syllables[channel.readings[character]]


def _elision(columns: Columns) -> Floats:
    """By place in the word and symbol: the share of all syllables that are this elision."""
    elided = np.zeros((len(ELIDED), 128))
    elided[1:] = 0.05
    elided[1:, list(_OFTEN_ELIDED.encode())] = 1.0
    elided[0] = 0.005
    for character, syllable, count in zip(*columns, strict=True):
        if character in ELIDED and len(syllable) == 2 and syllable.isascii():
            elided[ELIDED.index(character), ord(syllable.strip("|") or "|")] += count
    return elided / (sum(columns[2]) + 300)


def _rules(inventory: Inventory, smoothing: Smoothing) -> tuple[Floats, ...]:
    if not smoothing.hard:
        return rule_matrices(inventory)
    allowed = (matrix > 0.02 * matrix.max(axis=0) for matrix in rule_matrices(inventory))
    return tuple((mask + 1e-9) / mask.sum(axis=0) for mask in allowed)


def build_channel(inventory: Inventory, columns: Columns, unigram: Floats, smoothing: Smoothing) -> Channel:
    """The M-step: matrices from counts. `unigram` is p(character) in names."""
    latin, chinese = syllabifier(inventory), syllabary()
    characters, numbers = character_ids(columns[0]), np.array(latin.numbers(columns[1]), np.int64)
    usable = (characters > 0) & (numbers >= 0)
    characters, numbers, counts = characters[usable], numbers[usable], np.array(columns[2])[usable]
    initial, final = (part[:, None] for part in np.divmod(numbers, len(latin.finals)))
    readings = chinese.readings[characters].astype(np.int64)
    chinese_initial, chinese_final = chinese.initial_of[readings], chinese.final_of[readings]

    # A frequent character says little more about its syllable than a rare one (as in Kneser-Ney).
    damped = np.minimum(counts, counts**0.6)[:, None]
    initials, finals = rules = _rules(inventory, smoothing)
    for _ in range(2):
        # Which reading of its character a count belongs to is hidden too.
        shares = (
            chinese.weights[characters] * initials[initial, chinese_initial] * finals[final, chinese_final]
        )
        shares *= damped / shares.sum(axis=1, keepdims=True)
        seen = (
            _table(initial, chinese_initial, shares, initials.shape),
            _table(final, chinese_final, shares, finals.shape),
        )
        initials, finals = (
            (table / smoothing.subsyllable + rule) / (table.sum(axis=0) / smoothing.subsyllable + 1)
            for table, rule in zip(seen, rules, strict=True)
        )

    syllable_count = len(chinese.syllables)
    cells, cell_of = np.unique(numbers[:, None] * syllable_count + readings, return_inverse=True)
    cell_numbers, cell_syllables = np.divmod(cells, syllable_count)
    cell_counts = np.bincount(cell_of.ravel(), shares.ravel(), len(cells)).astype(np.float64)
    syllable_shares, syllable_backoff = _discounted(
        cell_syllables, cell_counts, syllable_count, smoothing.syllable, smoothing.discount
    )
    character_shares, character_backoff = _discounted(
        characters, counts, len(chinese.readings), smoothing.character, smoothing.discount
    )

    # Most counts are discounted to nothing, and those take no room.
    shared, own = syllable_shares > 0, character_shares > 0
    counted = np.append(cell_numbers[shared], numbers[own])
    row_of = _numbered(np.bincount(counted, minlength=len(latin.initials) * len(latin.finals)).astype(float))
    has_column = text_unigram() > _COMMON_CHARACTER
    has_column[characters[own]] = True
    column_of = _numbered(has_column * (text_unigram() + unigram))
    by_syllable = np.zeros((syllable_count, row_of.max() + 1), np.float32)
    by_syllable[cell_syllables[shared], row_of[cell_numbers[shared]]] = syllable_shares[shared]
    by_character = np.zeros((column_of.max() + 1, row_of.max() + 1), np.float32)
    by_character[column_of[characters[own]], row_of[numbers[own]]] = character_shares[own]

    mass = chinese.weights * (unigram * character_backoff)[:, None]
    syllable_mass = np.bincount(chinese.readings.ravel(), mass.ravel(), syllable_count)
    marginal = (initials[:, chinese.initial_of] * syllable_mass * syllable_backoff) @ finals[
        :, chinese.final_of
    ].T
    np.add.at(marginal.ravel(), cell_numbers, syllable_shares * syllable_mass[cell_syllables])
    np.add.at(marginal.ravel(), numbers, character_shares * unigram[characters])

    channel = Channel(
        latin.tries,
        inventory is LETTERS,
        chinese.readings,
        chinese.weights.astype(np.float32),
        chinese.initial_of,
        chinese.final_of,
        initials.astype(np.float32),
        finals.astype(np.float32),
        row_of,
        column_of,
        by_syllable,
        syllable_backoff.astype(np.float32),
        by_character,
        character_backoff.astype(np.float32),
        _elision(columns),
        marginal,
    )
    _add_lower_levels(channel)
    return channel
