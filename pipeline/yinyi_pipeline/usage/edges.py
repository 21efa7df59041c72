"""Where the words of running text begin and end, names that no dictionary lists included.

Every way to cut the text is scored by jieba's dictionary and by the bigram model of names. Forcing an edge
into a place costs what the best cut with that edge loses against the best cut of all. So 马克|龙 costs much,
and 拜登|说 nothing. Scores are whole hundredths of a nat: their sums are exact, so a page is cut the same
whatever pages share its batch.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.cache import kept_on_disk
from yinyi_pipeline.compiled import kernel
from yinyi_pipeline.hashing import SEED, Int, KeyFilter, Keys, extend, key_filter, may_hold, slot
from yinyi_pipeline.models.counts import read_columns
from yinyi_pipeline.models.model import default_model
from yinyi_pipeline.models.name_bigrams import NameModel
from yinyi_pipeline.models.words import COMMON_WORD, FOREIGN_NAME, LONE_SHARE, dictionary, text_unigram
from yinyi_pipeline.phonetics.symbols import Ints, Symbols, coding, encode_chinese

Costs = NDArray[np.int32]

NAT = 100
LONGEST_PIECE = 8
NO_PIECE = 1 << 20
# Only so many characters are common enough in names to be worth a row of bigrams.
_NAME_CHARACTERS = 900
# How often the next word of news text is a foreign name that the dictionary lacks.
_NAME_SHARE = 0.004
# Of each name in the model's lists: that of the rarest words in the dictionary, which lacks 马克龙.
_LISTED_SHARE = 5e-8
# A word is name-like if the name model gives it this much more than chance does.
_NAME_LIKE = 2 * NAT


class Tables(NamedTuple):
    """Each cost is minus a log probability."""

    word_keys: Keys
    key_filter: KeyFilter
    # By slot of `word_keys`.
    word_costs: Costs
    word_tags: NDArray[np.int8]
    # By character: in ordinary text, as a word by itself, and its row in `name_costs`.
    chance_costs: Costs
    alone_costs: Costs
    name_rows: Costs
    # By character, the log odds of meeting it in a name rather than in ordinary text.
    name_odds: Costs
    # From one character of a name to the next. Row and column 0 are the name's edge.
    name_costs: NDArray[np.int16]
    name_start_cost: int


class Cuts(NamedTuple):
    # For each place between characters, the cost of an edge there.
    edge_costs: Ints
    # The name-like words of the best cut.
    name_starts: Ints
    name_ends: Ints


def _costs(probabilities: NDArray[np.floating]) -> Costs:
    costs = np.full(probabilities.shape, NO_PIECE, np.int32)
    possible = probabilities > 0
    costs[possible] = np.round(-NAT * np.log(probabilities[possible]))
    return costs


@kernel(allocates=False)
def _add_names(
    keys: Keys, costs: Costs, tags: NDArray[np.int8], characters: Symbols, starts: Ints, ends: Ints, cost: int
) -> None:
    """Adds names to the dictionary's table, where each prefix of a word has a slot too."""
    for row in range(len(starts)):
        key, place = SEED, 0
        for at in range(starts[row], ends[row]):
            key = extend(key, characters[at])
            place = slot(keys, key)
            keys[place] = key
        if cost < costs[place]:
            costs[place], tags[place] = cost, FOREIGN_NAME


@kernel
def _alone_costs(keys: Keys, costs: Costs, unlisted: Costs) -> Costs:
    """Any character can stand alone. Looked up here once, since most look-ups would be of one character."""
    alone = unlisted.copy()
    for character in range(1, len(alone)):
        alone[character] = min(alone[character], costs[slot(keys, extend(SEED, character))])
    return alone


@kept_on_disk
def tables() -> Tables:
    """From the default model, so that a learning round does not make every page's count stale."""
    recognizer = default_model().section("recognizer")
    names = NameModel.from_counts(read_columns(recognizer, "bigrams"))
    commonest = np.argsort(-names.unigram, kind="stable")[:_NAME_CHARACTERS]
    name_rows = np.zeros(len(names.unigram), np.int32)
    name_rows[commonest] = np.arange(1, len(commonest) + 1)
    with_edge = np.append(0, commonest).astype(np.int32)
    first, second = np.meshgrid(with_edge, with_edge, indexing="ij")
    words = dictionary()
    keys, costs, tags = words.keys.copy(), _costs(words.counts), words.tags.copy()
    listed = [name for name in read_columns(recognizer, "known")[1] if len(name) > 2]
    _add_names(keys, costs, tags, *encode_chinese(listed), round(-NAT * np.log(_LISTED_SHARE)))
    return Tables(
        word_keys=keys,
        key_filter=key_filter(keys),
        word_costs=costs,
        word_tags=tags,
        chance_costs=_costs(text_unigram()),
        alone_costs=_alone_costs(keys, costs, _costs(LONE_SHARE * text_unigram())),
        name_rows=name_rows,
        name_odds=_costs(text_unigram()) - _costs(names.unigram),
        name_costs=np.round(-NAT * names.log_bigram(first, second)).astype(np.int16),
        name_start_cost=round(-NAT * np.log(_NAME_SHARE)),
    )


class Pieces(NamedTuple):
    """By start and size - 1. Sizes past `longest` of a start are impossible, and are never filled in."""

    longest: NDArray[np.int8]
    costs: Costs
    name_like: NDArray[np.bool_]


@kernel(inline="always")
def _offer(pieces: Pieces, start: int, size: int, cost: Int, name_like: bool) -> None:
    """The sizes of a start are offered in order, first as words and then as names."""
    if size > pieces.longest[start]:
        pieces.longest[start] = size
        pieces.costs[start, size - 1], pieces.name_like[start, size - 1] = cost, name_like
    else:
        pieces.costs[start, size - 1] = min(pieces.costs[start, size - 1], cost)
        pieces.name_like[start, size - 1] |= name_like


@kernel(inline="always")
def _price_words(tables: Tables, characters: Symbols, start: int, pieces: Pieces) -> None:
    first = characters[start]
    key, unusual, odds = (
        extend(SEED, first),
        int(tables.name_odds[first] < 0),
        max(tables.name_odds[first], 0),
    )
    for size in range(2, min(LONGEST_PIECE, len(characters) - start) + 1):
        character = characters[start + size - 1]
        if character == 0:
            break
        key = extend(key, character)
        if not may_hold(tables.key_filter, key):
            break
        place = slot(tables.word_keys, key)
        if tables.word_keys[place] == 0:
            break
        # The dictionary knows 利雅得 for a name, though names seldom use 得.
        unusual += tables.name_odds[character] < 0
        odds += max(tables.name_odds[character], 0)
        is_name = size > 2 and unusual <= 1 and odds > _NAME_LIKE and tables.word_tags[place] > COMMON_WORD
        _offer(pieces, start, size, tables.word_costs[place], is_name)


@kernel(inline="always")
def _price_names(tables: Tables, characters: Symbols, start: int, pieces: Pieces) -> None:
    previous, as_name, by_chance = 0, 0, 0
    for size in range(1, min(LONGEST_PIECE, len(characters) - start) + 1):
        character = characters[start + size - 1]
        row = tables.name_rows[character]
        if row == 0:
            break
        as_name += tables.name_costs[previous, row]
        by_chance += tables.chance_costs[character]
        previous = row
        if size > 1:
            whole = as_name + tables.name_costs[row, 0]
            _offer(pieces, start, size, tables.name_start_cost + whole, whole + _NAME_LIKE < by_chance)


@kernel(allocates=False)
def _price_pieces(tables: Tables, characters: Symbols, pieces: Pieces) -> None:
    for start in range(len(characters)):
        pieces.longest[start] = 0
        if characters[start] == 0:
            _offer(pieces, start, 1, 0, False)
        else:
            _offer(pieces, start, 1, tables.alone_costs[characters[start]], False)
            _price_words(tables, characters, start, pieces)
            _price_names(tables, characters, start, pieces)


@kernel(allocates=False)
def _cheapest_cuts(pieces: Pieces, before: Ints, after: Ints, name_sizes: NDArray[np.int8]) -> None:
    """The cost of the best cut before and after each place, and the size of a name that best follows it."""
    count = len(pieces.longest)
    for start in range(count):
        for size in range(1, pieces.longest[start] + 1):
            before[start + size] = min(before[start + size], before[start] + pieces.costs[start, size - 1])
    for start in range(count - 1, -1, -1):
        for size in range(1, pieces.longest[start] + 1):
            if pieces.costs[start, size - 1] + after[start + size] <= after[start]:
                after[start] = pieces.costs[start, size - 1] + after[start + size]
                name_sizes[start] = size if pieces.name_like[start, size - 1] else 0


def cut(codes: Symbols) -> Cuts:
    """Of a text's code points."""
    characters = coding().characters.take(codes)
    count = len(characters)
    shape = count, LONGEST_PIECE
    pieces = Pieces(np.empty(count, np.int8), np.empty(shape, np.int32), np.empty(shape, np.bool_))
    _price_pieces(tables(), characters, pieces)

    before, after = np.full((2, count + 1), np.iinfo(np.int64).max // 2)
    before[0] = after[count] = 0
    name_sizes = np.zeros(count, np.int8)
    _cheapest_cuts(pieces, before, after, name_sizes)
    edge_costs = np.add(before, after, out=before)
    edge_costs -= after[0]

    starts = np.flatnonzero(name_sizes)
    starts = starts[edge_costs[starts] == 0]
    return Cuts(edge_costs, starts, starts + name_sizes[starts])
