"""The names in a table's rows. A cell is a list of lines."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from yinyi_crawler.readers.plain.neighbours import BESIDE
from yinyi_crawler.readers.plain.sounds import could_render
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.records import Region
from yinyi_pipeline.text.script import HAN, HAN_CHARACTER, LATIN

Cell = list[str]

_LONGEST_NAME_CELL = 60
# A row of more cells than this lays a page out, or is a grid of figures.
_MOST_NAME_COLUMNS = 40
_LATIN = deferred(f"[{LATIN}]")
# One rendering or several, and no prose.
_RENDERINGS = deferred(f"[{HAN}][{HAN}·‧•・．/／、 -]{{1,24}}")
_BETWEEN_RENDERINGS = deferred("[/／、]")
_REGION_WORDS: dict[Region, str] = {
    "mainland": "(?:中[国國])?(?:大[陆陸]|[内內]地)|中[国國]|[陆陸]|新[华華]社|zh-cn",
    "taiwan": "(?:中[国國])?[台臺][湾灣]?|zh-tw",
    "hong-kong": "(?:中[国國])?(?:香港|港澳?)|[粤粵][语語]?|zh-hk",
    "singapore": "新加坡|[新星][马馬]|[马馬]新|zh-sg",
}
_ABOUT_NAMES = (
    "地[区區]|常[用见見]|通用|官方|中文|[简簡繁正][体體]|翻?[译譯][名法文]?|用[语語词詞]|名[称稱]|[（()） ]"
)
_REGION_HEADINGS = {
    region: deferred(f"(?:{_ABOUT_NAMES})*(?:{words})(?:{_ABOUT_NAMES})*", re.IGNORECASE)
    for region, words in _REGION_WORDS.items()
}
_ANY_REGION = re.compile("|".join(_REGION_WORDS.values()), re.IGNORECASE)
_LONGEST_HEADING = 12


class Line(NamedTuple):
    text: str
    # The column of the Chinese name, if the line is a name beside its Latin.
    column: int | None = None


def column_regions(cells: list[Cell]) -> dict[int, Region]:
    """Empty unless the row heads columns for two regions or more."""
    regions: dict[int, Region] = {}
    for column, cell in enumerate(cells[:_MOST_NAME_COLUMNS]):
        if len(cell) == 1 and len(cell[0]) <= _LONGEST_HEADING and _ANY_REGION.search(cell[0]):
            for region, heading in _REGION_HEADINGS.items():
                if heading.fullmatch(cell[0]):
                    regions[column] = region
    return regions if len(set(regions.values())) > 1 else {}


def row_lines(cells: list[Cell], regional: Collection[int]) -> Iterator[Line]:
    """Each short Chinese cell shares a line with the Latin cell that it belongs to.

    `regional` are the columns that a header gives to a region.
    """
    scripts = {column: _script(cell) for column, cell in enumerate(cells) if cell}
    partners = _partners(cells, scripts, regional) if "latin" in scripts.values() else {}
    paired = set(partners.values())
    for column, cell in enumerate(cells):
        if column in partners:
            left, right = sorted((column, partners[column]))
            yield Line(cells[left][0] + BESIDE + cells[right][0], column)
        elif column not in paired:
            yield from map(Line, cell)


def _script(cell: Cell) -> str | None:
    """None for a cell that is long, has several lines, or is in both scripts or in neither."""
    if len(cell) > 1 or len(cell[0]) > _LONGEST_NAME_CELL:
        return None
    has_han, has_latin = bool(HAN_CHARACTER.search(cell[0])), bool(_LATIN.search(cell[0]))
    return None if has_han == has_latin else "chinese" if has_han else "latin"


def _partners(cells: list[Cell], scripts: dict[int, str | None], regional: Collection[int]) -> dict[int, int]:
    """The column of the Latin for each column of Chinese. Neighbours pair up first, from the left."""
    partners: dict[int, int] = {}
    waiting = None
    for column, script in scripts.items():
        if waiting is not None and {script, scripts[waiting]} == {"chinese", "latin"}:
            chinese, latin = (column, waiting) if script == "chinese" else (waiting, column)
            partners[chinese], waiting = latin, None
        else:
            waiting = column
    if len(cells) <= _MOST_NAME_COLUMNS:
        # Further renderings, as in a table with a column for each region, go with the nearest Latin.
        latin_columns = [column for column, script in scripts.items() if script == "latin"]
        for column, script in scripts.items():
            if script == "chinese" and column not in partners and _RENDERINGS.fullmatch(cells[column][0]):
                nearest = min((abs(column - latin), latin) for latin in latin_columns)[1]
                first = _BETWEEN_RENDERINGS.split(cells[column][0])[0]
                if (column in regional) if regional else could_render(cells[nearest][0], first):
                    partners[column] = nearest
    return partners
