"""Entries as they are read, and their order of preference."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeVar

from yinyi_lexicon.entries.regions import Region
from yinyi_pipeline.records import LANGUAGES, Language, Span
from yinyi_pipeline.text.script import Script

Status = Literal["accepted", "unreviewed"]
Match = Literal["exact", "pinyin", "part", "near", "short", "suggested", "guess"]
# Every page that writes it; only the pages that have its Latin name too; or none, since no text was scanned.
UsesFrom = Literal["text", "glosses", "none"]
K = TypeVar("K", bound=str)

# Review asks mostly about rare pairs, and calling one right must not put it above the usual rendering.
_REVIEW_WEIGHT = 5


class Glossed(NamedTuple):
    """The fields of an `Entry` that counting needs, and that are quick to make."""

    source: str
    target: str
    source_key: str
    language: Language
    count: int  # type: ignore[assignment]
    confidence: float
    kind: str
    first_seen: datetime.date
    last_seen: datetime.date
    is_dated: bool


@dataclass(slots=True, kw_only=True)
class Entry:
    """One spelling, as written. `count`, `regions` and `sites` are of distinct glossed sentences."""

    source: str
    target: str
    count: int
    confidence: float
    status: Status
    kind: str
    script: Script
    # Whether it spells its name's preferred rendering.
    preferred: bool = False
    regions: dict[Region, int]
    sites: dict[str, int]
    first_seen: datetime.date
    last_seen: datetime.date
    # Of a full name: each part's source and target.
    parts: tuple[tuple[str, str], ...] = ()
    language: Language = "zh"
    # The pages that write it; None if it has not been counted.
    uses: int | None = None
    uses_by_region: dict[Region, int] = field(default_factory=dict)
    uses_by_site: dict[str, int] = field(default_factory=dict)
    uses_by_month: dict[str, int] = field(default_factory=dict)
    uses_from: UsesFrom = "none"
    # No page glosses it.
    inferred: bool = False
    from_glossary: bool = field(default=False, repr=False)
    # False if `first_seen` and `last_seen` are only the days of harvests or labels.
    is_dated: bool = field(default=False, repr=False, compare=False)
    source_key: str = field(repr=False)
    target_key: str = field(repr=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Evidence:
    """`target_span` indexes `sentence`; `source_span` indexes `english` if there is one, else `sentence`."""

    sentence: str
    english: str
    via: str
    source_span: Span
    target_span: Span
    location: str
    url: str
    title: str
    site: str
    region: Region | None
    date: datetime.date


@dataclass(frozen=True, slots=True, kw_only=True)
class Rendering:
    """The spellings of a name that differ only in script, case or accents, under the commonest of them."""

    source: str
    target: str
    count: int
    confidence: float
    status: Status
    kind: str
    pinyin: str
    match: Match
    preferred: bool
    preferred_in: tuple[Region, ...]
    regions: dict[Region, int]
    sites: dict[str, int]
    first_seen: datetime.date
    last_seen: datetime.date
    spellings: tuple[Entry, ...]
    parts: tuple[tuple[str, str], ...]
    full_names: tuple[tuple[str, str], ...]
    evidence: tuple[Evidence, ...]
    language: Language
    uses: int | None
    uses_by_region: dict[Region, int]
    uses_by_site: dict[str, int]
    uses_by_month: dict[str, int]
    uses_from: UsesFrom
    inferred: bool


def most_first(counts: Mapping[K, int]) -> dict[K, int]:
    """The largest count first, and equal ones by name."""
    return dict(counts if len(counts) < 2 else sorted(counts.items(), key=lambda item: (-item[1], item[0])))


def each_target_once(spellings: Iterable[Entry]) -> list[Entry]:
    """For adding up uses: Trump 川普 and TRUMP 川普 have the same pages."""
    most_used: dict[str, Entry] = {}
    for entry in spellings:
        if entry.target not in most_used or (entry.uses or 0) > (most_used[entry.target].uses or 0):
            most_used[entry.target] = entry
    return list(most_used.values())


def is_seen_in(entry: Entry, region: Region) -> bool:
    return region in entry.regions or region in entry.uses_by_region


def _standing(spellings: Sequence[Entry], region: Region | None) -> tuple[Any, ...]:
    """Sorts a language's best first: the user's glossary, most uses, most glosses, most sites, the surest."""
    weight = _REVIEW_WEIGHT if any(entry.status == "accepted" for entry in spellings) else 1
    used = each_target_once(spellings)
    return (
        LANGUAGES.index(spellings[0].language),
        not any(entry.from_glossary for entry in spellings),
        -sum(entry.uses_by_region.get(region, 0) for entry in used) if region else 0,
        -weight * sum(entry.regions.get(region, 0) for entry in spellings) if region else 0,
        -sum(entry.uses or 0 for entry in used),
        all(entry.inferred for entry in spellings),
        -weight * max(1, sum(entry.count for entry in spellings)),
        -len({site for entry in spellings for site in entry.sites}),
        -max(entry.confidence for entry in spellings),
        spellings[0].target,
        # Trump before TRUMP and trump.
        spellings[0].source[:1] + spellings[0].source[1:].swapcase(),
    )


def grouped(spellings: Iterable[Entry], region: Region | None = None) -> list[list[Entry]]:
    """One name's spellings by rendering, best first at both levels."""
    groups: dict[str, list[Entry]] = {}
    for entry in sorted(spellings, key=lambda entry: _standing([entry], region)):
        groups.setdefault(entry.target_key, []).append(entry)
    return sorted(groups.values(), key=lambda group: _standing(group, region))


def ranked(spellings: list[Entry], region: Region | None = None) -> list[Entry]:
    return spellings if len(spellings) < 2 else [e for group in grouped(spellings, region) for e in group]
