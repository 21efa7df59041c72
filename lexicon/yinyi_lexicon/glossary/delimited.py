"""Text with a separator between its cells, whichever it is."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from yinyi_lexicon.glossary.columns import holds_pair, is_latin
from yinyi_lexicon.glossary.records import Row, Table
from yinyi_lexicon.terms import NATIVE, clean_term, is_native, unguard_formula
from yinyi_pipeline.errors import InputError

# On a tie the first wins.
_SEPARATORS = "\t,;|，；"
_MOST_COLUMNS = 200
_LINE = re.compile(r"[^\r\n]*(?:\r{0,2}\n|\r)|[^\r\n]+")
_NATIVE_NAME = re.compile(f"[{NATIVE}·‧•・･ーｰﾞﾟ ]+")
_GAP = re.compile(r"[ ,;|，；=:：→]+")
_HINT = re.compile(r'"?sep=(.)"?[\t,;]*\s*', re.IGNORECASE)


def read_delimited(text: str, *, commented: bool = False) -> Table:
    lines = _LINE.findall(text)
    if lines and (hint := _HINT.fullmatch(lines[0])) and hint[1] in _SEPARATORS:
        lines[0] = "\n"
        return Table(list(_rows(lines, hint[1])))
    sample = list(islice((line for line in lines if line.strip(" \t\r\n,;")), 300))
    scores = {separator: _score(sample, separator) for separator in _SEPARATORS}
    separator = max(scores, key=lambda s: scores[s])
    spaced = sum(len(split_at_script(clean_term(line))) == 2 for line in sample)
    if spaced > 2 * scores[separator][0] and 2 * spaced > len(sample):
        halves = ((number, split_at_script(clean_term(line))) for number, line in enumerate(lines, 1))
        return Table([(number, cells) for number, cells in halves if any(cells)])
    if commented and separator == "\t":
        cells = ((n, [clean_term(cell) for cell in line.split("\t")]) for n, line in enumerate(lines, 1))
        return Table([row for row in cells if any(row[1])], commented=True)
    return Table(list(_rows(lines, separator)))


def split_at_script(text: str) -> list[str]:
    """`Donald Trump 川普` or `川普 = Trump` as its two names; anything else as one cell."""
    if len(text) < 400:
        for gap in _GAP.finditer(text):
            left, right = text[: gap.start()], text[gap.end() :]
            for latin, native in ((left, right), (right, left)):
                if _NATIVE_NAME.fullmatch(native) and is_native(native) and is_latin(latin):
                    return [left, right]
    return [text]


def _score(sample: list[str], separator: str) -> tuple[int, int, int]:
    """Rows that hold a pair; then rows where the separator isolates a name; then rows that it splits."""
    rows = [_loose_cells(line, separator) for line in sample]
    pairs = [cells for cells in rows if holds_pair(cells)]
    clean = sum(any(map(_NATIVE_NAME.fullmatch, cells)) for cells in pairs)
    return len(pairs), clean, sum(len(cells) > 1 for cells in rows)


def _loose_cells(line: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([line.rstrip("\r\n")], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        cells = line.split(separator)
    return [cell.strip() for cell in cells[:200]]


def _rows(lines: list[str], separator: str) -> Iterator[Row]:
    quoted = re.compile(f' *"((?:[^"]|"")*+)" *(?={re.escape(separator)}|[\r\n]*\\Z)')
    index = 0
    while index < len(lines):
        number, line = index + 1, lines[index]
        index += 1
        if '"' in line:
            cells, index = _quoted_cells(lines, number - 1, separator, quoted)
        else:
            cells = line.split(separator)
        cells = [clean_term(cell) for cell in cells]
        if separator != "\t" and "'" in line:
            cells = [unguard_formula(cell) for cell in cells]
        if any(cells):
            yield number, cells


def _quoted_cells(
    lines: list[str], index: int, separator: str, quoted: re.Pattern[str]
) -> tuple[list[str], int]:
    """The cells of the record that starts at a line, and the index of the line after it.

    The csv module would drop the quotes of `"Magic" Johnson`, and let a stray quote swallow later rows.
    """
    text, position, after = lines[index], 0, index + 1
    cells: list[str] = []
    while position <= len(text) and len(cells) < _MOST_COLUMNS:
        match = quoted.match(text, position)
        end = text.find(separator, position)
        plain = text[position:] if end < 0 else text[position:end]
        if not match and plain.lstrip().startswith('"') and text.count('"', position) % 2:
            # A cell with line breaks in it. It ends on the next line with an odd number of quotes.
            last = next((n for n in range(after, min(after + 100, len(lines))) if lines[n].count('"') % 2), 0)
            longer = text + "".join(lines[after : last + 1])
            match = quoted.match(longer, position)
            swallowed = [text[position:], *lines[after:last]] if separator == "\t" else lines[after:last]
            if match and not any(holds_pair(row.split(separator)) for row in swallowed):
                text, after = longer, last + 1
            elif separator == "\t":
                match = None
            else:
                raise InputError(f"line {index + 1}: a quote is opened and never closed")
        cells.append(match[1].replace('""', '"') if match else plain)
        position = (match.end() if match else position + len(plain)) + 1
    return cells, after
