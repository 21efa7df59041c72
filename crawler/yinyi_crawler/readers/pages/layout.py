"""How HTML elements shape text, whichever parser has read them."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import urljoin

from yinyi_crawler.readers.pages.tables import column_regions, row_lines
from yinyi_crawler.readers.plain.wrapping import one_line
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.records import Document, Region

# Unicode noncharacters, which mark the edges of blocks, cells, rows and tables in a page's raw text.
BREAK, CELL, ROW, TABLE = "\ufdd0", "\ufdd1", "\ufdd2", "\ufdd3"

UNSEEN = ["script", "style", "template", "rp", "iframe", "noembed", "noframes"]
CELLS = ["td", "th"]
BLOCKS = """
    address article aside blockquote br button caption center dd details dialog div dl dt fieldset
    figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol option p pre
    section select summary textarea title ul
""".split()  # noqa: SIM905
MARKS = dict.fromkeys(BLOCKS, BREAK) | dict.fromkeys(CELLS, CELL) | {"tr": ROW, "table": TABLE}

_ANY_MARK = deferred(f"[{BREAK}-{TABLE}]")
_FOLDER = re.compile(r"https?://[^/?#]+/(?:[^?#]*/)?")
_HAS_PATH = re.compile(r"https?://\w|/?[\w.%-]++(?!:)")
_ZHUYIN_OR_TONED_PINYIN = deferred("[\u3105-\u312fˊˇˋ˙ ]+|[a-zü]*[āáǎàēéěèīíǐìōóǒòūúǔùǖǘǚǜ][a-z]*")


@dataclass(frozen=True, slots=True)
class Page(Document):
    """A document that may also say how each region writes a name. Those lines are not in `text`."""

    regional: dict[Region, str] = field(default_factory=dict)


class LaidOut(NamedTuple):
    text: str
    regional: dict[Region, str]


def lay_out(marked: str) -> LaidOut:
    """One line for each block, and for each pair of names in a table."""
    lines: list[str] = []
    regional: dict[Region, list[str]] = defaultdict(list)
    for table in marked.split(TABLE):
        regions: dict[int, Region] = {}
        for row in table.split(ROW):
            if CELL not in row:
                lines += _blocks(row)
                continue
            outside, *cells = map(_blocks, row.split(CELL))
            lines += outside
            if len(cells) == 1:
                lines += cells[0]
            else:
                regions = column_regions(cells) or regions
                for line, column in row_lines(cells, regions):
                    (regional[regions[column]] if column in regions else lines).append(line)
    return LaidOut("\n".join(lines), {region: "\n".join(named) for region, named in regional.items()})


def _blocks(marked: str) -> list[str]:
    return [one_line(block) for block in map(str.strip, marked.split(BREAK)) if block]


def flatten(marked: str) -> str:
    return one_line(_ANY_MARK.sub(" ", marked))


def ruby(annotation: str) -> str:
    """What follows the base. A reading aid over each character would only cut the name apart."""
    annotation = annotation.strip()
    return "" if not annotation or _ZHUYIN_OR_TONED_PINYIN.fullmatch(annotation) else f"（{annotation}）"


def resolve(base: str, href: str) -> str:
    href = href.strip()
    if not base:
        return href
    # Pages of one folder share most of their links, and joining is slow.
    folder = _FOLDER.match(base) if _HAS_PATH.match(href) else None
    return _join(folder[0] if folder else base, href)


@lru_cache(maxsize=4096)
def _join(base: str, href: str) -> str:
    try:
        return urljoin(base, href)
    except ValueError:
        return href
