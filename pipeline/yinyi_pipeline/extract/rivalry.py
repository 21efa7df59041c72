"""Each candidate against its rivals and beside its neighbours, given a first score for all of them."""

import numpy as np

from yinyi_pipeline.extract.candidates import Candidates
from yinyi_pipeline.extract.features import Features, soften
from yinyi_pipeline.extract.layout import Layout, count_before, spread
from yinyi_pipeline.phonetics.symbols import Floats, Ints

# The score of a rival or neighbour that is not there.
_ABSENT = -4.0


def _best(keys: Ints, scores: Floats, wanted: Ints) -> Floats:
    """The best score filed under each wanted key."""
    unique, row_of = np.unique(keys, return_inverse=True)
    best = np.full(len(unique), _ABSENT)
    np.maximum.at(best, row_of, scores)
    at = np.searchsorted(unique, wanted) % len(unique)
    return np.asarray(np.where(unique[at] == wanted, best[at], _ABSENT))


def _best_rival(starts: Ints, ends: Ints, scores: Floats) -> Floats:
    """The best score among the other rows whose span overlaps each row's."""
    index, offsets = spread(starts, ends)
    _, position = np.unique(index, return_inverse=True)
    own = np.repeat(scores, ends - starts)
    best, second = np.full((2, position.max() + 1), _ABSENT)
    np.maximum.at(best, position, own)
    # A row is no rival of its own: where it alone is the best, the next one counts.
    is_best = own == best[position]
    alone_best = is_best & (np.bincount(position, is_best)[position] == 1)
    np.maximum.at(second, position[~alone_best], own[~alone_best])
    return np.maximum.reduceat(np.where(alone_best, second[position], best[position]), offsets)


def rivalry(layout: Layout, found: Candidates, scores: Floats) -> Features:
    first, last = layout.units.first[found.unit], layout.units.last[found.unit]
    # Initials are passed over, and a gap is left between groups.
    position = count_before(layout.word_letters > 1)[:-1] + 2 * layout.word_group
    scale = len(layout.text)
    opening = position[first] * scale + layout.han_before[found.start]
    closing = (position[last] + 1) * scale + layout.han_before[found.end]
    latin_rival = _best_rival(first, last + 1, scores)
    han_rival = _best_rival(found.start, found.end, scores)
    other_cut = _best_rival(found.unit * scale + found.start, found.unit * scale + found.end, scores)
    return {
        "latin_rival": soften(latin_rival, 3),
        "han_rival": soften(han_rival, 3),
        "latin_margin": np.clip(scores - latin_rival, -6, 0),
        "han_margin": np.clip(scores - han_rival, -6, 0),
        "other_cut_margin": np.clip(scores - other_cut, -6, 0),
        "previous_word": np.minimum(_best(closing, scores, opening), 4),
        "next_word": np.minimum(_best(opening, scores, closing), 4),
    }
