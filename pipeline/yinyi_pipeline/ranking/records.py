"""What a name is translated from, and the answer."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Protocol, get_args

from yinyi_pipeline.errors import SettingsError
from yinyi_pipeline.records import Kind, Sentence

Method = Literal["learned", "chi-square", "context", "forward", "reverse", "mixed", "linear", "hybrid"]
METHODS: tuple[Method, ...] = get_args(Method)


def check_method(method: Method) -> None:
    if method not in METHODS:
        raise SettingsError(f"the method is {method!r}; expected one of {', '.join(METHODS)}")


@dataclass(frozen=True, slots=True)
class Passage:
    """A sentence with the name, where it is from, and other text of the same document."""

    sentence: Sentence
    location: str = ""
    url: str = ""
    nearby: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Mentions:
    """`passages` may be a sample of the `total`."""

    name: str
    passages: list[Passage]
    total: float


class Usage(NamedTuple):
    """How many sentences or pages have a candidate without the name, and some of them, flattened."""

    total: float
    texts: list[str]


class Source(Protocol):
    """A harvested corpus or a search engine."""

    @property
    def size(self) -> float:
        """The number of its sentences or pages."""

    @property
    def shortlist(self) -> int:
        """How many candidates of a name it can afford to look up."""

    def mentions(self, name: str) -> Mentions: ...

    def usage(self, mentions: Mentions, candidate: str, together: float) -> Usage:
        """`together` is how many of the mentions have the candidate."""


@dataclass(frozen=True, slots=True)
class Citation:
    """`english` is the other side of an aligned sentence or a link."""

    sentence: str
    english: str
    location: str
    url: str


@dataclass(frozen=True, slots=True)
class RankedRendering:
    """`count` is how many of the sentences read have it; `scores` has what each method makes of it."""

    text: str
    score: float
    kind: Kind
    count: int = 0
    # A person accepted it, or a glossary lists it.
    accepted: bool = False
    scores: dict[Method, float] = field(default_factory=dict)
    evidence: tuple[Citation, ...] = ()


@dataclass(frozen=True, slots=True)
class Translation:
    """The candidates for one name, best first. When there are none, `reason` says why."""

    input: str
    candidates: tuple[RankedRendering, ...] = ()
    reason: str = ""
    # How many sentences with the name were read.
    sentences: int = 0
