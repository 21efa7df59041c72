"""N-best lists of held-out training names, which the reranker is fitted on."""

import zlib
from collections import defaultdict
from collections.abc import Collection, Iterator

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.generate.decoder import MAX_BATCH
from yinyi_pipeline.generate.direction import Direction, beam_for
from yinyi_pipeline.generate.ragged import Floats, Ints
from yinyi_pipeline.generate.reranker import fit_weights
from yinyi_pipeline.generate.tables import KNOWN, LATIN_SIDE, NATIVE_SIDE

# Each name and its right renderings.
Answers = dict[str, set[str]]

# A fold holds out a tenth of the names each way. Small data takes several folds to give enough lists.
_FOLDS, _MAX_FOLDS = 10, 3
_ENOUGH_NAMES = 2500
_TOO_FEW_PAIRS = 200


def folds(pairs: Collection[tuple[str, str]]) -> Iterator[tuple[Answers, Answers]]:
    """The names to write in Latin letters, and those to write in the native script."""
    if len(pairs) < _TOO_FEW_PAIRS:
        return
    size = min(len(pairs) // _FOLDS, _ENOUGH_NAMES)
    to_latin, to_native = (_shuffled_answers(pairs, side) for side in (LATIN_SIDE, NATIVE_SIDE))
    for first in range(0, min(_MAX_FOLDS * size, _ENOUGH_NAMES), size):
        yield dict(to_latin[first : first + size]), dict(to_native[first : first + size])


def _shuffled_answers(pairs: Collection[tuple[str, str]], side: int) -> list[tuple[str, set[str]]]:
    answers: defaultdict[str, set[str]] = defaultdict(set)
    for pair in pairs:
        answers[pair[1 - side]].add(pair[side])
    return sorted(answers.items(), key=lambda item: (zlib.crc32(item[0].encode()), item[0]))


class HeldOutLists:
    def __init__(self) -> None:
        self._batches: list[tuple[Floats, Ints, NDArray[np.bool_]]] = []

    def add(self, direction: Direction, answers: Answers) -> None:
        words = list(answers)
        for first in range(0, len(words), MAX_BATCH):
            batch = words[first : first + MAX_BATCH]
            found, texts = direction.candidates(batch, beam_for(10))
            right = [
                text in answers[batch[name]] for name, text in zip(found.names.tolist(), texts, strict=True)
            ]
            names = found.names + len(self._batches) * MAX_BATCH
            self._batches.append((direction.features(found, texts), names, np.array(right, bool)))

    def fit(self, prior: Floats) -> Floats:
        if not self._batches:
            return prior
        features, names, right = map(np.concatenate, zip(*self._batches, strict=True))
        weights = fit_weights(features, names, right, prior)
        if weights[KNOWN] < 0:
            # One rendering a name teaches that a known name is taken, but users ask about variants.
            features[:, KNOWN] = 0
            weights = fit_weights(features, names, right, prior)
        return weights
