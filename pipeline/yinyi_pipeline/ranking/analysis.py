"""One name's candidates with all that is measured of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yinyi_pipeline.extract.features import Features
from yinyi_pipeline.models.validator import Network
from yinyi_pipeline.phonetics.symbols import Floats, Ints
from yinyi_pipeline.ranking.association import chi_square, context_vector, cosine
from yinyi_pipeline.ranking.combination import hybrid, inverse_ranks
from yinyi_pipeline.ranking.hearing import Hearing
from yinyi_pipeline.ranking.records import Mentions, Method, Source
from yinyi_pipeline.ranking.syllables import SyllableModel, segment
from yinyi_pipeline.ranking.terms import Line, Occurrence

# A context vector is made of this many sentences at most.
_CONTEXTS = 20


@dataclass(frozen=True)
class Terms:
    """Rows of `features` are in the order of `found`."""

    mentions: Mentions
    lines: list[Line]
    heard: Hearing
    found: dict[str, list[Occurrence]]
    features: Features


@dataclass(frozen=True)
class Shortlist:
    """The terms that were looked up in the source, with the scores of the paper's methods."""

    texts: list[str]
    scores: dict[Method, Floats]
    features: Features


def _spread(texts: Sequence[str], count: int) -> Sequence[str]:
    return [texts[n * len(texts) // count] for n in range(count)] if len(texts) > count else texts


def _associations(terms: Terms, texts: Sequence[str], source: Source) -> tuple[Floats, Floats, Floats]:
    """Chi-square, the cosine of contexts, and the share of each candidate's uses that are with the name."""
    mentions, own = terms.mentions, [line.flat for line in terms.lines if line.has_name]
    of_name, rows = context_vector(own), []
    for text in texts:
        shared = [flat for flat in own if text in flat]
        both = len(shared) / len(own) * mentions.total
        usage = source.usage(mentions, text, both)
        share = both / max(both + usage.total, 1)
        # Its contexts are drawn from both kinds of sentence, each in its proportion.
        wanted = min(_CONTEXTS, len(shared) + len(usage.texts))
        with_name = round(wanted * share)
        contexts = [*_spread(shared, with_name), *_spread(usage.texts, wanted - with_name)]
        association = chi_square(both, mentions.total - both, usage.total, source.size)
        rows.append((association, cosine(of_name, context_vector(contexts)), share))
    chi, context, shares = np.array(rows).T
    return chi, context, shares


def _chosen(terms: Terms, first: Floats, count: int) -> Ints:
    """Two thirds by the first pass, and the rest by frequency alone, as in the paper."""
    likeliest = np.argsort(-first, kind="stable")[: count * 2 // 3]
    commonest = np.lexsort(-np.array([terms.features["closeness"], terms.features["together"]], np.float64))
    return np.sort(list(dict.fromkeys([*likeliest, *commonest[:count]]))[:count])


def shortlist(terms: Terms, first_pass: Network, source: Source, syllables: SyllableModel) -> Shortlist:
    first, every = first_pass.log_odds(terms.features), list(terms.found)
    rows = _chosen(terms, first, source.shortlist)
    texts, first = [every[row] for row in rows], first[rows]
    features = {name: column[rows] for name, column in terms.features.items()}
    chi, context, shares = _associations(terms, texts, source)
    units = segment(terms.mentions.name)
    forward, reverse, mixed = np.array([syllables.scores(units, text) for text in texts]).T
    scores: dict[Method, Floats] = {
        "chi-square": chi,
        "context": context,
        "forward": forward,
        "reverse": reverse,
        "mixed": mixed,
        "linear": inverse_ranks(chi, context, mixed),
        "hybrid": hybrid(chi, context, mixed, features["common_word"] > 0),
    }
    nested = np.array([[one != other and (one in other or other in one) for other in texts] for one in texts])
    return Shortlist(
        texts,
        scores,
        features
        | {
            "chi_square": np.log(np.maximum(chi, 1e-4 * chi.max() + 1e-9) / (chi.max() + 1e-9)),
            "with_name": np.log(np.maximum(shares, 1e-3)),
            "context": context,
            "syllables": np.log(np.maximum(mixed, 1e-300)) / [max(len(units), len(text)) for text in texts],
            "margin": np.maximum(first - first.max(), -8),
            "nested_margin": np.clip(first - np.where(nested, first, -8).max(axis=1), -6, 3),
        },
    )
