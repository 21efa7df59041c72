"""Markdown, rendered so that wraps, emphasis, links and inline HTML read as they do on a page."""

import re
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

from yinyi_crawler.readers.dates import parse_date
from yinyi_crawler.readers.faults import Items
from yinyi_crawler.readers.html import read_html
from yinyi_crawler.readers.lines import text_blocks
from yinyi_crawler.readers.stream import Stream
from yinyi_crawler.readers.wrapping import unwrap
from yinyi_pipeline.records import Document, Skipped
from yinyi_pipeline.text.sentences import printable

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_FRONT_MATTER = re.compile(r"---\n(.{0,5000}?)\n---\n", re.DOTALL)
_FIELD = re.compile(r"""^(title|date): *["']?(.*?)["']?$""", re.MULTILINE)
# CommonMark leaves the stars of **川普（Trump）**说 standing, because no space follows them.
_STARS = re.compile(r"\*\*+")
# No prose comes near these in one block of lines, and the renderer is slow past them.
_LONGEST = 1_000_000
_MOST_MARKS = 15_000


def read_markdown(stream: Stream, where: str, url: str, declared: str) -> Items:
    fields: dict[str, str] = {}
    for number, block in text_blocks(stream, where, declared):
        if isinstance(block, Skipped):
            yield block
            continue
        if (
            number == 1
            and (front := _FRONT_MATTER.match(block))
            and (fields := dict(_FIELD.findall(front[1])))
        ):
            block = f"{fields.get('title', '')}\n\n{block[front.end() :]}"
        if len(block) > _LONGEST or sum(map(block.count, "[*_")) > _MOST_MARKS:
            page = Document(where, unwrap(block), url)
        else:
            page = read_html(_STARS.sub("", _renderer().render(block)), where, url)
        yield replace(page, title=printable(fields.get("title", "")), date=parse_date(fields.get("date")))


@cache
def _renderer() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark").enable(["table", "strikethrough"])
