"""The linear combination and the hybrid method (Shia et al., section 3.4)."""

import numpy as np

from yinyi_pipeline.phonetics.symbols import Flags, Floats

# k of the hybrid method.
KEPT = 20


def inverse_ranks(*scores: Floats) -> Floats:
    """Eq. 7 with equal weights. Candidates that tie share the rank halfway between their places."""
    ranks = ([((each > one).sum() + (each >= one).sum() + 1) / 2 for one in each] for each in scores)
    return np.asarray(np.mean([1 / np.array(each) for each in ranks], axis=0))


def hybrid(chi_square: Floats, context: Floats, sound: Floats, common_word: Flags) -> Floats:
    """The best k by co-occurrence, less ordinary words, in order of sound; then the others. As 1 / rank."""
    together = inverse_ranks(chi_square, context)
    kept = (together >= np.sort(together)[-KEPT:][0]) & ~common_word
    order = np.lexsort((-together, -sound * kept, ~kept))
    return np.asarray(1 / (1 + np.argsort(order)))
