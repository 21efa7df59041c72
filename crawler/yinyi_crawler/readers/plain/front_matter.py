"""The fields that a blog engine or a web clipper writes above a page, in YAML or TOML."""

import re
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from yinyi_crawler.readers.dates import parse_date
from yinyi_crawler.readers.fields import DATE_KEYS, URL_KEYS, field_key, web_address
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.records import Document
from yinyi_pipeline.text.sentences import printable

_BLOCK = re.compile(
    r"\s{0,9}(---|\+\+\+)[ \t]*+\r?\n(.{0,20000}?)\n(?:\1|\.\.\.)[ \t\r]*+(?:\n|\Z)", re.DOTALL
)
# A long value may be folded on to the next line, after a > or a |.
_FIELD = deferred(
    r"""^["']?([\w-]{1,40})["']?[ \t]?[:=：][ \t]*+(?:[>|]-?)?(?:\r?\n[ \t]++(?:- )?)?(.*)""", re.MULTILINE
)


class FrontMatter(NamedTuple):
    title: str = ""
    url: str = ""
    date: datetime | None = None

    def applied_to(self, page: Document) -> Document:
        return replace(
            page, title=self.title or page.title, url=page.url or self.url, date=self.date or page.date
        )


def split_front_matter(text: str) -> tuple[FrontMatter, str]:
    """The fields, and the text below them. Two rules with no known field between them are only text."""
    if "\n" not in text:
        text = text.replace("\r", "\n")
    block = _BLOCK.match(text)
    if not block:
        return FrontMatter(), text
    fields = {field_key(key): value.strip().strip("\"'<>") for key, value in _FIELD.findall(block[2])}
    if fields.keys().isdisjoint({"title", "layout", *URL_KEYS, *DATE_KEYS}):
        return FrontMatter(), text
    found = FrontMatter(
        printable(fields.get("title", "")),
        next((url for key in URL_KEYS if (url := web_address(fields.get(key)))), ""),
        next((date for key in DATE_KEYS if (date := parse_date(fields.get(key)))), None),
    )
    return found, text[block.end() :]
