"""Joins printed lines into paragraphs, by where they stand on the page."""

import re
from collections import Counter
from typing import NamedTuple

from yinyi_crawler.readers.plain.wrapping import one_line
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.text.script import HAN_CHARACTER

_NUMBER = re.compile(r"\d+")
_PAGE_NUMBER = deferred(
    r"[-—–·\s]*(?:第|page)?\s?\d+\s?[页頁]?(?:\s?(?:/|of|，?共)\s?\d+\s?[页頁]?)?[-—–·\s]*", re.IGNORECASE
)
_FIRST_WORD = deferred(r"[（(“「《]?[!-~\xc0-\u024f]*")
_PROSE = deferred("[，。；]")
# How many lines at the top and at the foot of a page may be its margins.
_MARGIN_LINES = 2
# How many lines on each side show where a line's column ends.
_NEARBY = 3
# In characters. A narrower column is a table's, and a line may stop short so that no comma starts the next.
_NARROWEST_COLUMN = 8
_RAGGEDNESS = 2.5
_LETTER_WIDTH = 0.6


class Line(NamedTuple):
    text: str
    left: float
    bottom: float
    right: float
    top: float

    @property
    def height(self) -> float:
        return self.top - self.bottom


def paragraphs(pages: list[list[Line]]) -> str:
    lines = [line for page in _without_margins(pages) for line in page]
    joined: list[list[str]] = []
    for number, line in enumerate(lines):
        nearby = lines[max(0, number - 1 - _NEARBY) : number + _NEARBY]
        if number and _runs_on(lines[number - 1], line, nearby):
            joined[-1].append(line.text)
        else:
            joined.append([line.text])
    return "\n".join(one_line("\n".join(parts)) for parts in joined)


def _without_margins(pages: list[list[Line]]) -> list[list[Line]]:
    """Page numbers and running heads would stand inside a name that runs on to the next page."""

    def margins(page: list[Line]) -> set[Line]:
        from_foot = sorted(page, key=lambda line: line.bottom)
        return {*from_foot[:_MARGIN_LINES], *from_foot[-_MARGIN_LINES:]}

    def pattern(line: Line) -> tuple[str, int]:
        return _NUMBER.sub("0", line.text), round(line.bottom)

    repeats = Counter(pattern(line) for page in pages for line in margins(page))
    kept = []
    heads: dict[str, Line] = {}
    for page in pages:
        running = {line for line in margins(page) if repeats[pattern(line)] > 1}
        numbers = {line for line in margins(page) if _PAGE_NUMBER.fullmatch(line.text[:40])}
        kept.append([line for line in page if line not in running and line not in numbers])
        # A running head may itself hold a pair, so it is kept once, apart.
        heads |= {line.text: Line(line.text, 0, 0, 0, 0) for line in sorted(running - numbers)}
    return [*kept, list(heads.values())]


def _runs_on(line: Line, following: Line, nearby: list[Line]) -> bool:
    if not line.height or not following.height or line.text.endswith(("。", "！", "？")):
        return False
    # Vertical type comes as a line for each character, or as a line that is taller than it is wide.
    if len(line.text) == len(following.text) == 1:
        return True
    if len(line.text) > 2 and line.height > 2 * (line.right - line.left):
        return line.bottom - min(other.bottom for other in nearby) < _RAGGEDNESS * (line.right - line.left)
    width = line.right - line.left
    # Fonts differ in height, so the size of the type is taken from the line's width. A letter is half a unit.
    size = width / sum(0.5 if character.isascii() else 1 for character in line.text)
    is_prose = any(_PROSE.search(other.text) for other in nearby)
    if not is_prose or width < _NARROWEST_COLUMN * size or line.height > 1.6 * following.height:
        return False
    column = (other for other in nearby if other.left < line.right and line.left < other.right)
    room = max((other.right for other in column), default=line.right) - line.right
    first_word = _FIRST_WORD.findall(following.text[:40])[0]
    is_full = room < (_RAGGEDNESS + _LETTER_WIDTH * len(first_word)) * size
    return is_full and bool(HAN_CHARACTER.search(line.text + following.text))
