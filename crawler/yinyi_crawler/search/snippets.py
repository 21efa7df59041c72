"""A search result as a document."""

import re

from yinyi_crawler.readers.dates import parse_date
from yinyi_pipeline.records import Document
from yinyi_pipeline.text.script import HAN, LATIN
from yinyi_pipeline.text.sentences import printable

_ELLIPSIS = re.compile(r"\.{3,}|…+")
# An engine cuts its snippet anywhere, and half a name would make a false pair.
_CUT_START = re.compile(f"[{LATIN}]+|[{HAN}·]{{1,4}}(?= ?[（(])")
_CUT_END_REVERSED = re.compile(f"[{LATIN}]+|[{HAN}·]{{1,4}}(?= ?[（(] ?[{LATIN}])")


def snippet_document(url: str, title: str, snippet: str, date: object) -> Document:
    pieces = _ELLIPSIS.split(snippet)
    lines = [title]
    for number, piece in enumerate(pieces):
        if number > 0 and (start := _CUT_START.match(piece)):
            piece = piece[start.end() :]
        if number < len(pieces) - 1 and (end := _CUT_END_REVERSED.match(piece[::-1])):
            piece = piece[: -end.end()]
        lines.append(piece.strip())
    url = printable(url)
    return Document(url, "\n".join(filter(None, lines)), url, printable(title), parse_date(date))
