"""The best path through the transliteration units of a word and a text (Lee and Chang 2003, eqs. 8 to 10).

A cell is how many letters, and how many halves of characters, are accounted for.
"""

import numpy as np

from yinyi_pipeline.compiled import kernel
from yinyi_pipeline.parallel.units import FINAL, INITIAL, LONGEST_UNIT, WHOLE, UnitModel
from yinyi_pipeline.phonetics.symbols import Floats, Ints, Strings, Symbols

_HALVES, _LETTERS, _ENGLISH, _CHINESE, _ORIGIN = range(5)


@kernel
def _fill(model: UnitModel, word: Symbols, text: Symbols, anywhere: np.bool_) -> tuple[Floats, Ints]:
    """Each cell's score, and its last step. With `anywhere`, a path may start at any character."""
    best = np.full((2 * len(text) + 1, len(word) + 1), -np.inf)
    steps = np.zeros((2 * len(text) + 1, len(word) + 1, 5), np.int64)
    for j in range(2 * len(text) + 1):
        character = text[(j - 1) // 2] if j else 0
        parts = model.chinese_of[character]
        for i in range(len(word) + 1):
            if i == 0 and (j == 0 or (anywhere and j % 2 == 0)):
                best[j, i], steps[j, i, _ORIGIN] = 0.0, j // 2
                continue
            key = 0
            for h in range(min(LONGEST_UNIT, i) + 1):
                if h:
                    key |= (word[i - h] & 31) << 5 * (h - 1)
                u = model.english_of[key]
                for halves in range(0 if h else 1, (3 - j % 2 if parts[WHOLE] else 1) if u >= 0 else 0):
                    v = 0 if halves == 0 else parts[WHOLE if halves == 2 else INITIAL if j % 2 else FINAL]
                    score = best[j - halves, i - h] + model.scores[u, v]
                    if halves and j % 2 == 0:
                        score -= model.chance[character]
                    if score > best[j, i]:
                        best[j, i] = score
                        steps[j, i, _HALVES], steps[j, i, _LETTERS] = halves, h
                        steps[j, i, _ENGLISH], steps[j, i, _CHINESE] = u, v
                        steps[j, i, _ORIGIN] = steps[j - halves, i - h, _ORIGIN]
    return best, steps


@kernel
def align_pairs(model: UnitModel, words: Strings, names: Strings) -> tuple[Floats, Floats]:
    """log P(C|E) / P(C) of each pair, and how often the best paths use each pair of units."""
    odds, counts = np.zeros(len(words.starts)), np.zeros(model.scores.shape)
    for row in range(len(words.starts)):
        word = words.symbols[words.starts[row] : words.ends[row]]
        name = names.symbols[names.starts[row] : names.ends[row]]
        best, steps = _fill(model, word, name, np.bool_(False))
        j, i = 2 * len(name), len(word)
        odds[row] = best[j, i]
        while i + j > 0 and odds[row] > -np.inf:
            step = steps[j, i]
            counts[step[_ENGLISH], step[_CHINESE]] += 1
            j, i = j - step[_HALVES], i - step[_LETTERS]
    counts[0, 0] = 0
    return odds, counts


@kernel
def best_runs(model: UnitModel, words: Strings, texts: Strings) -> tuple[Floats, Ints]:
    """For each word, the run of its text that renders it best: the log odds, and a row of (start, end).

    The paper aligns the rest of the text with empty units. Here each character of it costs its chance.
    """
    odds, spans = np.full(len(words.starts), -np.inf), np.zeros((len(words.starts), 2), np.int64)
    for row in range(len(words.starts)):
        word = words.symbols[words.starts[row] : words.ends[row]]
        text = texts.symbols[texts.starts[row] : texts.ends[row]]
        best, steps = _fill(model, word, text, np.bool_(True))
        for end in range(1, len(text) + 1):
            start = steps[2 * end, len(word), _ORIGIN]
            if start < end and best[2 * end, len(word)] > odds[row]:
                odds[row] = best[2 * end, len(word)]
                spans[row, 0], spans[row, 1] = texts.starts[row] + start, texts.starts[row] + end
    return odds, spans
