"""What passes between a frontier and the spider."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Protocol

from yinyi_pipeline.records import Document

BAD_CERTIFICATE = "invalid TLS certificate"

# A guess is /sitemap.xml where robots.txt names no sitemap: it is no failure if there is none.
Role = Literal["page", "sitemap", "guess", "robots"]
Verdict = Literal[
    "read",
    "unchanged",
    "moved",
    "dropped",  # There is no page to read: a dead link, an image.
    "refused",  # The address is private, so nothing was sent.
    "failed",  # There is a page, and asking again will not get it.
    "retry",
    "unreachable",  # As retry, but the whole host may be down.
    "postponed",  # Not asked for, since the host has just said to wait.
]


@dataclass(frozen=True, slots=True)
class Visit:
    url: str
    role: Role = "page"
    seed: bool = False
    # Only a seed, or a link on a page that came from a private address, may lead to a private address.
    trusted: bool = False
    etag: str = ""
    modified: str = ""


class Link(NamedTuple):
    url: str
    role: Role = "page"


@dataclass(slots=True)
class Outcome:
    visit: Visit
    verdict: Verdict
    reason: str = ""
    detail: str = ""
    private: bool = False
    documents: list[Document] = field(default_factory=list)
    # For a redirect, its target alone.
    links: list[Link] = field(default_factory=list)
    etag: str = ""
    modified: str = ""
    # Seconds for which the host asked to be left alone.
    pause: float = 0.0
    # The same for pages that differ only in their numbers and dates.
    fingerprint: str = ""
    robots: str = ""


class Claim(NamedTuple):
    visits: list[Visit]
    # Seconds until there may be more; None once the crawl is over.
    wait: float | None


class Frontier(Protocol):
    def claim(self) -> Claim:
        """Visits that may start now. Each must come back through `record`."""

    def record(self, outcomes: Sequence[Outcome]) -> None: ...
