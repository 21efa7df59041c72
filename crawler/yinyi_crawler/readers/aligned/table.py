"""Aligned sentences in columns, as people save them: in either order, under any header or none."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, takewhile

from yinyi_crawler.readers.faults import Items, UnreadableError
from yinyi_crawler.readers.plain.lines import filled_lines
from yinyi_crawler.readers.source import Source
from yinyi_crawler.readers.stream import BLOCK
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.records import Document, Sentence, Skipped
from yinyi_pipeline.text.cells import split_cells, split_record
from yinyi_pipeline.text.decoding import decode
from yinyi_pipeline.text.script import HAN_CHARACTER, LATIN, NATIVE_LETTER

_MOST_BREAKS_IN_CELL = 5
_WORD = deferred(f"[{LATIN}]{{2,}}")
_PHRASE = deferred(f"[{LATIN}][,.]? [{LATIN}]")
_HEADING = deferred(
    r"(en|zh)([-_]\w+)?|eng(lish)?|chinese|source|target|src|tgt|[英中][文语語]|[汉漢][语語]|原文|[译譯]文",
    re.IGNORECASE,
)
_ID_HEADING = deferred(r"id|key|no\.?|#|[编編序][号號]", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Columns:
    separator: str
    english: int
    chinese: int
    id: int | None
    # The rows before this one are a title or a header.
    first_line: int
    has_sentences: bool


def find_columns(head: bytes, declared: str = "") -> Columns | None:
    """None unless half the rows or more have English and Chinese in the same two columns."""
    lines = re.split(r"\r\n?|\n", decode(head, declared))[:200]
    best, most = None, 0
    for separator in "\t;,|":
        rows = [split_cells(line, separator) for line in lines]
        votes = Counter(pair for row in rows if (pair := _sides(row)))
        for (english, chinese), count in votes.most_common(1):
            # A comma also cuts sentences, which shows as rows of unequal length.
            lengths = Counter(len(row) for row in rows if _sides(row))
            is_even = separator == "\t" or max(lengths.values()) >= 0.9 * lengths.total()
            if count > most and is_even and count * 2 >= sum(any(row) for row in rows) - 3:
                best, most = _columns(rows, separator, english, chinese), count
        if best and separator == "\t" and most * 2 >= sum(map(any, rows)):
            break
    return best


def read_table(source: Source) -> Items:
    head = source.stream.peek(BLOCK)
    if not (columns := find_columns(head, source.content_type)):
        if not decode(head, source.content_type).strip():
            return
        raise UnreadableError(
            "not aligned text", "expected an English and a Chinese column with a tab between"
        )
    for number, row in _rows(filled_lines(source), columns.separator):
        if isinstance(row, Skipped):
            yield row
        elif number < columns.first_line or not any(row) or _is_header(row):
            continue
        elif len(row) == 1:
            yield Skipped(f"{source.where}:{number}", "row with one column", "expected English and Chinese")
        else:
            cells = dict(enumerate(row))
            english, chinese = cells.get(columns.english, ""), cells.get(columns.chinese, "")
            if NATIVE_LETTER.search(english) and not NATIVE_LETTER.search(chinese):
                english, chinese = chinese, english
            name = cells.get(columns.id) if columns.id is not None else None
            yield Document(
                name or f"{source.where}:{number}",
                "",
                source.url,
                aligned=(Sentence(chinese, english, "parallel"),),
            )


def _rows(
    lines: Iterator[tuple[int, str | Skipped]], separator: str
) -> Iterator[tuple[int, list[str] | Skipped]]:
    ahead: list[tuple[int, str | Skipped]] = []
    while item := ahead.pop(0) if ahead else next(lines, None):
        number, line = item
        if isinstance(line, Skipped):
            yield number, line
        elif line.count('"') % 2 == 0:
            yield number, split_cells(line, separator)
        else:  # A spreadsheet quotes a cell that holds a line break.
            ahead += islice(lines, _MOST_BREAKS_IN_CELL - len(ahead))
            following = takewhile(lambda text: isinstance(text, str), (text for _, text in ahead))
            window = [f"{text}\n" for text in (line, *following)]
            record = split_record(window, 0, separator, lambda text: "\t" in text)
            del ahead[: record.line_count - 1]
            yield number, [cell.replace("\n", " ").strip() for cell in record.cells]


def _sides(row: list[str]) -> tuple[int, int] | None:
    # A Chinese column goes before one in another language.
    letter = HAN_CHARACTER if any(map(HAN_CHARACTER.search, row[:50])) else NATIVE_LETTER
    han = {at: len(letter.findall(cell)) for at, cell in enumerate(row[:50])}
    words = {
        at: (len(_PHRASE.findall(row[at])), row[at].isalpha(), len(_WORD.findall(row[at])))
        for at in han
        if _WORD.search(row[at]) and han[at] * 10 <= len(row[at]) and "://" not in row[at][:8]
    }
    if not words:
        return None
    english = max(words, key=words.__getitem__)
    del han[english]
    return (english, max(han, key=han.__getitem__)) if any(han.values()) else None


def _is_header(row: list[str]) -> bool:
    return sum(bool(_HEADING.fullmatch(cell)) for cell in row) >= 2


def _columns(rows: list[list[str]], separator: str, english: int, chinese: int) -> Columns:
    header = next((at for at, row in enumerate(rows[:10]) if _is_header(row)), None)
    body = [row for row in rows if _sides(row) == (english, chinese)]
    if header is not None:
        first = header + 1
        id_column = next((at for at, cell in enumerate(rows[header]) if _ID_HEADING.fullmatch(cell)), None)
    else:
        first = next(at for at, row in enumerate(rows) if len(row) > 1 and _sides(row))
        # The first row may begin with a quoted cell of several lines.
        first = next((at for at in range(first) if "".join(rows[at]).count('"') % 2), first)
        id_column = 0 if 0 not in (english, chinese) and len({row[0] for row in body}) == len(body) else None
    has_sentences = sum(len(_PHRASE.findall(row[english])) for row in body) >= 2 * len(body)
    return Columns(separator, english, chinese, id_column, first + 1, has_sentences)
