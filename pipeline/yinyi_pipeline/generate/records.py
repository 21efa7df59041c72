"""What the generator is asked, and what it answers."""

from dataclasses import dataclass
from typing import Literal, get_args

from yinyi_pipeline.errors import SettingsError

Method = Literal["reranked", "joint", "noisy-channel"]
METHODS: tuple[Method, ...] = get_args(Method)
MAX_NBEST = 100
# Texts and their probabilities, best first.
Ranked = list[tuple[str, float]]


@dataclass(frozen=True, slots=True)
class Candidate:
    """`score` is a share of the model's probability. What a lexicon attests scores 1, and has a `count`."""

    text: str
    score: float
    attested: bool = False
    count: int = 0


@dataclass(frozen=True, slots=True)
class Transliteration:
    """The candidates for one name, best first. When there are none, `reason` says why."""

    input: str
    candidates: tuple[Candidate, ...] = ()
    reason: str = ""


def check_nbest(nbest: int) -> None:
    if not 1 <= nbest <= MAX_NBEST:
        raise SettingsError(f"nbest is {nbest}; expected 1 to {MAX_NBEST}")


def check_options(nbest: int, method: Method) -> None:
    check_nbest(nbest)
    if method not in METHODS:
        raise SettingsError(f"the method is {method!r}; expected one of {', '.join(METHODS)}")
