"""Turns the rows of a table into terms."""

import re
from dataclasses import replace

from yinyi_lexicon.glossary.columns import Layout, find_layout, holds_pair
from yinyi_lexicon.glossary.delimited import split_at_script
from yinyi_lexicon.glossary.headers import status_of
from yinyi_lexicon.glossary.records import Glossary, Table, Term, TermStatus
from yinyi_lexicon.terms import MAX_TERM_LENGTH, NATIVE, is_native
from yinyi_pipeline.errors import InputError
from yinyi_pipeline.records import Skipped

_ALTERNATIVE = re.compile(" ?[/／、;；] ?")
_RENDERING = re.compile(f"[{NATIVE}][{NATIVE}·‧•・ー]+")
_PLACEHOLDERS = {"n/a", "#n/a", "tbd", "todo", "null", "none", "nan"}
_RESAVE = "the file was saved in an encoding that lacks them; save it again as UTF-8 or xlsx"


class _NoPairError(Exception):
    """A row that can be left out with a word to the user, since no pair is lost with it."""


def read_table(name: str, table: Table) -> Glossary | None:
    """None when the table holds neither a pair nor a glossary's header."""
    layout = find_layout(table)
    if layout is None:
        return None
    terms: list[Term] = []
    skipped = [
        Skipped(
            f"{name}, {table.unit} {line}", "above the header, so taken for a title", " ".join(cells)[:60]
        )
        for line, cells in table.rows[: max(layout.start - 1, 0)]
        if holds_pair(cells)
    ]
    for line, cells in table.rows[layout.start :]:
        if (
            cells == layout.header
            or cells == ["```"]
            or (cells[0].startswith("#") and _is_comment(cells, layout))
        ):
            continue
        try:
            terms += _read_row(line, cells, layout, begun=bool(terms))
        except (_NoPairError, InputError) as error:
            if not (terms or layout.header or holds_pair(cells) or _lost_characters(cells)):
                continue  # A title, or a header in words that are not known.
            if isinstance(error, InputError):
                raise InputError(f"{table.unit} {line}: {error}") from None
            skipped.append(Skipped(f"{name}, {table.unit} {line}", str(error), " ".join(cells).strip()[:60]))
    # An empty cell in a column where others say yes is a question that nobody has answered.
    if "verdict" in layout.others or (
        "status" in layout.others and any(t.status == "accepted" for t in terms)
    ):
        terms = [replace(t, status="unanswered") if t.status == "listed" else t for t in terms]
    return Glossary(name, terms, skipped)


def _is_comment(cells: list[str], layout: Layout) -> bool:
    """A hashtag with a rendering is a term, and so is every row of a dump."""
    return not holds_pair(cells) or (cells[0].startswith("# ") and "confidence" not in layout.others)


def _lost_characters(cells: list[str]) -> bool:
    return any("\ufffd" in cell or (len(cell) > 1 and not cell.strip("?·")) for cell in cells)


def _read_row(line: int, cells: list[str], layout: Layout, *, begun: bool) -> list[Term]:
    def cell(column: int) -> str:
        return cells[column] if column < len(cells) else ""

    source, targets = cell(layout.source), [text for c in layout.targets if (text := cell(c))]
    if not source or not targets:
        # One line typed with spaces, or with another separator than the rest.
        filled = [text for text in cells if text]
        halves = split_at_script(filled[0]) if len(filled) == 1 and (begun or layout.header) else []
        if len(halves) != 2:
            raise _NoPairError("a side is empty")
        source, targets = halves[0], halves[1:]
    elif layout.header and any(map(is_native, cells[len(layout.header) :])):
        raise InputError("it has more cells than the header; quote a name that holds the separator")
    fields = {role: text for role, column in layout.others.items() if (text := cell(column))}
    status = _status(fields.get("verdict") or fields.get("status"))
    if status == "listed" and "status" in layout.others and "confidence" in fields:
        status = "unreviewed"  # An emptied cell does not make a model's guess a trusted pair.
    terms = []
    for target in targets:
        try:
            latin, native = _sides(source, target)
        except _NoPairError:
            if len(targets) == 1:
                raise
            continue
        renderings = [native] if "confidence" in fields else _alternatives(latin, native)
        terms += [Term(latin, rendering, status, line, fields) for rendering in renderings]
    return terms


def _sides(source: str, target: str) -> tuple[str, str]:
    if max(len(source), len(target)) > MAX_TERM_LENGTH:
        raise InputError(f"a name is longer than {MAX_TERM_LENGTH} characters; is a quote left open?")
    if is_native(source) and not is_native(target):
        source, target = target, source
    if "\ufffd" in source or "\ufffd" in target or ("?" in target and _lost_characters([target])):
        raise InputError(f"characters are lost in {source!r}, {target!r}: {_RESAVE}")
    if is_native(source):
        raise InputError(f"neither {source[:40]!r} nor {target[:40]!r} is a name in Latin letters")
    if not is_native(target):
        if source == target:
            raise _NoPairError("both sides are the same")
        if any(text.lower() in _PLACEHOLDERS or not any(map(str.isalpha, text)) for text in (source, target)):
            raise _NoPairError("it has no rendering")
        raise InputError(f"neither {source[:40]!r} nor {target[:40]!r} is in Chinese, kana or Hangul")
    if not source[0].isalnum() and not any(map(str.isalnum, source)):
        raise _NoPairError("it has no name in Latin letters")
    return source, target


def _alternatives(source: str, target: str) -> list[str]:
    """特朗普/川普 is two renderings, unless the Latin side is a list as well."""
    pieces = _ALTERNATIVE.split(target)
    if len(pieces) > 1 and all(map(_RENDERING.fullmatch, pieces)) and not re.search(r"[/;,&]| and ", source):
        return pieces
    return [target]


def _status(cell: str | None) -> TermStatus:
    if not cell:
        return "listed"
    if status := status_of(cell):
        return status
    raise InputError(
        f"the verdict {cell[:40]!r} is unknown; write accepted, rejected or unreviewed, or rename the column"
    )
