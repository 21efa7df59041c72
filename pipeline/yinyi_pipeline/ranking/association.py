"""Chi-square and context vectors (Shia et al., eqs. 1 to 3)."""

import math
import re
import warnings
from collections import Counter
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

from yinyi_pipeline.text.script import HAN

Vector = dict[str, float]
_HAN_RUN = re.compile(f"[{HAN}]{{2,}}")
# The share of a word that jieba's dictionary lacks.
_RAREST = 1e-8


def chi_square(both: float, name_only: float, candidate_only: float, size: float) -> float:
    """Eq. 1, or 0 for a candidate that is rarer beside the name than elsewhere."""
    a, b, c = both, name_only, candidate_only
    d = max(size - a - b - c, 0)
    margins = (a + b) * (a + c) * (b + d) * (c + d)
    return (a + b + c + d) * max(a * d - b * c, 0) ** 2 / margins if margins else 0.0


@cache
def _segmenter() -> Any:
    """Left to start itself, jieba logs to stderr and loads a cache that every user of the host can write."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import jieba

    tokenizer = jieba.Tokenizer()
    tokenizer.FREQ, tokenizer.total = tokenizer.gen_pfdict(tokenizer.get_dict_file())
    tokenizer.initialized = True
    return tokenizer


def word_share(word: str) -> float:
    return float(_segmenter().FREQ.get(word, 0) / _segmenter().total or _RAREST)


@lru_cache(maxsize=30_000)
def _terms(text: str) -> tuple[str, ...]:
    words = (word for run in _HAN_RUN.findall(text) for word in _segmenter().cut(run, HMM=False))
    return tuple(word for word in words if len(word) > 1)


def context_vector(texts: Iterable[str]) -> Vector:
    """tf-idf over flattened texts, at unit length. jieba's dictionary stands in for the web's counts."""
    counts = Counter(term for text in texts for term in _terms(text))
    weights = {term: -count * math.log(word_share(term)) for term, count in counts.items()}
    length = math.hypot(*weights.values())
    return {term: weight / length for term, weight in weights.items()}


def cosine(one: Vector, other: Vector) -> float:
    return sum(weight * other.get(term, 0.0) for term, weight in one.items())
