"""Puts a name's entries together from its pairs, labels and imported figures."""

from collections import namedtuple
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from sqlalchemy import Connection, bindparam, select

from yinyi_lexicon.db.sql import chunks
from yinyi_lexicon.entries.common_names import recall_or_count
from yinyi_lexicon.entries.days import days_of
from yinyi_lexicon.entries.filters import Filters
from yinyi_lexicon.entries.keys import Spelling, source_key, split_full_name, target_key
from yinyi_lexicon.entries.records import Entry, Glossed, most_first, ranked
from yinyi_lexicon.entries.regions import Regions
from yinyi_lexicon.entries.tallies import (
    Found,
    Tally,
    add_up,
    count_corrections,
    count_sentences,
    imported_tally,
    parts_in_order,
)
from yinyi_lexicon.entries.uses import add_uses, take_imported_uses
from yinyi_lexicon.entries.verdicts import Label, Verdicts, read_verdicts
from yinyi_lexicon.entries.whole_names import only_whole_names
from yinyi_lexicon.schema.entries import entries
from yinyi_lexicon.schema.entries import imported_figures as figures
from yinyi_lexicon.schema.uses import inferred_entries as inferred
from yinyi_pipeline.records import THRESHOLD
from yinyi_pipeline.text.script import script_of

_NAMES_A_PAGE = 500
_SPELLINGS = (
    select(
        *entries.c["source", "target", "source_key", "target_key"], figures.c["count"].label("imported_count")
    )
    .add_columns(
        entries.c.language, entries.c.kind.label("given_kind"), figures.c.uses.label("imported_uses")
    )
    .add_columns(*figures.c["confidence", "kind", "sites", "first_seen", "last_seen"])
    .add_columns(
        *(
            inferred.c[name].label(f"inferred_{name}")
            for name in ("confidence", "kind", "first_seen", "last_seen")
        )
    )
    .outerjoin_from(entries, figures, figures.c.entry_id == entries.c.id)
    .outerjoin(inferred, inferred.c.entry_id == entries.c.id)
    .where(entries.c.source_key.in_(bindparam("keys", expanding=True)))
)
# SQLAlchemy's own rows are several times slower to read by name.
_Row: Any = namedtuple("_Row", _SPELLINGS.selected_columns.keys())  # type: ignore[misc]


def read_names(
    connection: Connection,
    keys: Collection[str],
    regions: Regions,
    floor: float = THRESHOLD,
    *,
    recount: bool = False,
) -> dict[str, list[Entry]]:
    """The spellings of each source key that has any, best first. Nothing that was rejected is among them.

    `recount` counts even the commonest names afresh.
    """
    names: dict[str, list[Entry]] = {}
    for row, tally, label, parts in _backed(connection, keys, regions, floor, recount, with_inferred=True):
        entry = _entry(row, tally, label, parts)
        if row.imported_uses:
            take_imported_uses(entry, row.imported_uses, regions)
        names.setdefault(row.source_key, []).append(entry)
    add_uses(connection, names, regions)
    return {key: with_preferred(spellings) for key, spellings in names.items()}


def read_glossed(connection: Connection, keys: Collection[str]) -> list[Glossed]:
    """The spellings that sentences or people back, in no order. Counting starts from these."""
    backed = _backed(connection, keys, Regions(), THRESHOLD, recount=True, with_inferred=False)
    return [_glossed(row, tally, label) for row, tally, label, _ in backed]


def _backed(
    connection: Connection,
    keys: Collection[str],
    regions: Regions,
    floor: float,
    recount: bool,
    with_inferred: bool,
) -> Iterator[tuple[Any, Tally, Label | None, tuple[Spelling, ...]]]:
    """Each spelling that makes an entry, with its tally, the label that accepts it, and its parts."""
    pages = (connection.execute(_SPELLINGS, {"keys": page}).all() for page in chunks(keys, 2000))
    rows: list[Any] = [_Row._make(row) for page in pages for row in page]
    if not rows:
        return
    found = (count_sentences if recount else recall_or_count)(connection, {row.source for row in rows})
    parts = _parts_of_full_names(rows, found)
    part_keys = {source_key(source) for own in parts.values() for source, _ in own}
    verdicts = read_verdicts(connection, part_keys.union(keys))
    corrected = {label.source_key for label in verdicts.by_spelling.values() if label.corrects}
    tallies = add_up(found.groups + count_corrections(connection, corrected.intersection(keys)), regions)

    for row in rows:
        label = verdicts.on((row.source, row.target), (row.source_key, row.target_key))
        if label and label.verdict == "reject":
            continue
        all_parts = parts.get((row.source, row.target), [])
        kept_parts = tuple(part for part in all_parts if not _is_rejected(part, verdicts))
        # A full name falls with any of its parts, unless a person accepted it.
        if len(kept_parts) < len(all_parts) and not label:
            continue
        tally = _tally(row, label, tallies, regions)
        if with_inferred and row.inferred_confidence and _is_unglossed(tally, label):
            tally = _inferred_tally(row)
        if tally and (label or tally.confidence >= floor):
            yield row, tally, label, kept_parts


def _parts_of_full_names(rows: Iterable[Any], found: Found) -> dict[Spelling, list[Spelling]]:
    """As the finder cut each full name. One that a person gave is cut at its dots."""
    parts = parts_in_order(found)
    for row in rows:
        if (row.source, row.target) not in parts and (split := split_full_name(row.source, row.target)):
            parts[row.source, row.target] = split
    return parts


def with_preferred(spellings: list[Entry]) -> list[Entry]:
    """Marks the spellings of each language's best rendering, and puts them all in order."""
    # Doubtful spellings, shown only on request, have no say in what is preferred.
    sure = ranked([entry for entry in spellings if entry.confidence >= THRESHOLD])
    best: dict[str, str] = {}
    for entry in sure:
        entry.preferred = entry.target_key == best.setdefault(entry.language, entry.target_key)
    return sure if len(sure) == len(spellings) else ranked(spellings)


def _is_rejected(part: Spelling, verdicts: Verdicts) -> bool:
    if not verdicts.by_key:  # Nearly always so, and folding the keys takes time.
        return False
    source, target = part
    label = verdicts.on(part, (source_key(source), target_key(target)))
    return label is not None and label.verdict == "reject"


def _tally(
    row: Any, accepted: Label | None, tallies: Mapping[tuple[str, str, bool], Tally], regions: Regions
) -> Tally | None:
    """What stands behind a spelling: its sentences, another lexicon's figures, or only a person's word."""
    sure = tallies.get((row.source, row.target, True))
    doubtful = tallies.get((row.source, row.target, False))
    if accepted and sure and doubtful:
        # Once a person has accepted the pair, its doubtful sentences count too.
        sure.add(doubtful)
    own = sure or doubtful
    if row.imported_count is not None:
        imported = imported_tally(row, regions)
        only_doubtful = not accepted and not sure
        if own is None or (only_doubtful and imported.confidence > own.confidence):
            return imported
        return _larger(own, imported)
    if own is None and accepted and (accepted.source, accepted.target) == (row.source, row.target):
        return Tally(first_seen=accepted.created_at.date(), last_seen=accepted.created_at.date())
    return own


def _is_unglossed(tally: Tally | None, accepted: Label | None) -> bool:
    return tally is None or (not accepted and tally.confidence < THRESHOLD)


def _inferred_tally(row: Any) -> Tally:
    return Tally(
        confidence=row.inferred_confidence,
        kind=row.inferred_kind,
        first_seen=row.inferred_first_seen,
        last_seen=row.inferred_last_seen,
        inferred=True,
    )


def _larger(own: Tally, imported: Tally) -> Tally:
    """The two lexicons may have read the same pages, so their counts are never added."""
    return replace(
        imported if imported.count > own.count else own,
        confidence=max(own.confidence, imported.confidence),
        **days_of([own, imported])._asdict(),
    )


def _glossed(row: Any, tally: Tally, accepted: Label | None) -> Glossed:
    confidence = 1.0 if accepted else round(tally.confidence, 4)
    kind = tally.kind or row.given_kind or "transliteration"
    days = tally.first_seen, tally.last_seen, tally.is_dated
    return Glossed(row.source, row.target, row.source_key, row.language, tally.count, confidence, kind, *days)


def _entry(row: Any, tally: Tally, accepted: Label | None, parts: tuple[Spelling, ...]) -> Entry:
    return Entry(
        **_glossed(row, tally, accepted)._asdict(),
        status="accepted" if accepted else "unreviewed",
        script=script_of(row.target),
        regions=most_first(tally.regions),
        sites=most_first(tally.sites),
        parts=parts,
        inferred=tally.inferred,
        from_glossary=accepted is not None and accepted.from_glossary,
        target_key=row.target_key,
    )


def _drop_whole_names(connection: Connection, names: dict[str, list[Entry]], filters: Filters) -> int:
    """Takes them out of `names`, and counts those of them that pass the other filters."""
    alone = only_whole_names(connection, (entry for spellings in names.values() for entry in spellings))
    left_out = 0
    for key, spellings in names.items():
        kept = [entry for entry in spellings if (entry.source, entry.target) not in alone]
        if len(kept) < len(spellings):
            left_out += sum((entry.source, entry.target) in alone for entry in filters.apply(spellings))
            names[key] = with_preferred(kept)
    return left_out


def stream_names(
    connection: Connection,
    filters: Filters,
    regions: Regions,
    on_left_out: Callable[[int], None] | None = None,
) -> Iterator[list[Entry]]:
    """Every name's spellings, in the order of the source keys, with one page of names in memory.

    `on_left_out` is told how many entries `--kind all` would have added.
    """
    keys = select(entries.c.source_key).distinct().order_by(entries.c.source_key).limit(_NAMES_A_PAGE)
    page = connection.scalars(keys).all()
    while page:
        names = read_names(connection, page, regions, min(filters.min_confidence, THRESHOLD), recount=True)
        if not filters.kind:
            left_out = _drop_whole_names(connection, names, filters)
            if on_left_out:
                on_left_out(left_out)
        yield from filter(None, (filters.apply(names[key]) for key in page if key in names))
        page = connection.scalars(keys.where(entries.c.source_key > page[-1])).all()


def stream_entries(
    connection: Connection, filters: Filters | None = None, regions: Regions | None = None
) -> Iterator[Entry]:
    for spellings in stream_names(connection, filters or Filters(), regions or Regions()):
        yield from spellings
