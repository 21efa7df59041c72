"""Finds a table's header, and which columns hold the names."""

import re
from dataclasses import dataclass, field

from yinyi_lexicon.glossary.headers import role_of, status_of
from yinyi_lexicon.glossary.records import Row, Table
from yinyi_lexicon.terms import is_native
from yinyi_pipeline.errors import InputError
from yinyi_pipeline.text.script import LATIN

_LETTER = re.compile(f"[{LATIN}]")
_ROWS_ABOVE_HEADER = 30
_SAMPLE = 1000
_FIX = "add a header row that calls the two columns source and target"


@dataclass(frozen=True, slots=True)
class Layout:
    """`start` is the index of the first row under the header; `others` gives the column of each role."""

    start: int
    source: int
    targets: list[int]
    others: dict[str, int] = field(default_factory=dict)
    header: list[str] = field(default_factory=list)


def is_latin(cell: str) -> bool:
    return _LETTER.search(cell) is not None and not is_native(cell)


def holds_pair(cells: list[str]) -> bool:
    return any(map(is_latin, cells)) and any(map(is_native, cells))


def find_layout(table: Table) -> Layout | None:
    """None when no row holds a pair. An error when the columns can be read in more than one way."""
    start, header = _find_header(table.rows)
    roles = [role_of(cell) for cell in header]
    sample = [cells for _, cells in table.rows[start:] if holds_pair(cells[:200])][:_SAMPLE]
    others = {role: roles.index(role) for role in roles if role and role not in ("source", "target", "other")}
    named = [column for column, role in enumerate(roles) if role in ("source", "target")]
    if not sample:
        return Layout(start, named[0], named[1:], others, header) if len(named) > 1 else None

    width = 2 if table.commented and not header else min(max(map(len, sample)), 200)
    columns = {c: [cells[c] for cells in sample if c < len(cells) and cells[c]] for c in range(width)}
    # Headings only say which columns matter: a glossary from Chinese calls its Chinese column the source.
    free = [c for c in columns if columns[c] and (c >= len(roles) or roles[c] is None or c in named)]
    native = [c for c in free if 2 * sum(map(is_native, columns[c])) > len(columns[c])]
    latin = [c for c in free if c not in native and 2 * sum(map(is_latin, columns[c])) >= len(columns[c])]
    if not header:
        verdicts = [c for c in free if len(free) > 2 and _holds_verdicts(columns[c])]
        others = {"status": verdicts[0]} if verdicts else {}
        native, latin = ([c for c in side if c not in verdicts] for side in (native, latin))
    if not native or not latin:
        # Rows that run both ways. Each is turned round as it is read.
        both = named if len(named) == 2 else [c for c in free if c in native or c in latin]
        if len(both) != 2:
            raise InputError(f"cannot tell which columns hold the names: {_FIX}")
        return Layout(start, both[0], both[1:], others, header)

    sources = [c for c in latin if c in named] or _name_like(latin, columns)
    targets = [c for c in native if c in named and roles[c] == "target"] or [c for c in native if c in named]
    if not targets:
        targets = _name_like(native, columns)
        _refuse_several(targets, "Chinese", columns)
    # A name, its rendering and then a note is the common order. Any other could be a column of pinyin.
    if not (sources[0] + 1 == targets[0] or (sources[0] in named and roles[sources[0]] == "source")):
        _refuse_several(sources, "Latin", columns)
    return Layout(start, sources[0], targets, others, header)


def _find_header(rows: list[Row]) -> tuple[int, list[str]]:
    """The header that names both sides; else the row of headings above the first pair; else none."""
    pairs_above = 0
    partial: tuple[int, list[str]] | None = None
    for index, (_, cells) in enumerate(rows[:_ROWS_ABOVE_HEADER]):
        roles = [role_of(cell) for cell in cells[:200] if cell]
        if "source" in roles and "target" in roles:
            return index + 1, cells
        # Name,名称 is a header on top of a file and a pair further down. Taiwan,台湾 is always a pair.
        headings = all(roles) and "source" in roles if holds_pair(cells) else any(roles)
        if headings and len(roles) > 1 and not pairs_above:
            partial = index + 1, cells
        elif holds_pair(cells):
            pairs_above += 1
            if pairs_above > 2:
                break
    return partial or (0, [])


def _holds_verdicts(cells: list[str]) -> bool:
    """Numbers are not taken for verdicts here: a column of ones is more likely a count."""
    return all(not cell.isdigit() and status_of(cell) for cell in cells)


def _name_like(candidates: list[int], columns: dict[int, list[str]]) -> list[int]:
    """Leaves out notes and categories, which have far fewer different values than names do."""
    variety = {c: len(set(columns[c])) for c in candidates}
    return [c for c in candidates if 3 * variety[c] > 2 * max(variety.values())]


def _refuse_several(found: list[int], side: str, columns: dict[int, list[str]]) -> None:
    if len(found) > 1:
        listed = " and ".join(f"{c + 1} ({columns[c][0][:30]!r})" for c in found[:4])
        raise InputError(f"columns {listed} could each hold the {side} names: {_FIX}")
