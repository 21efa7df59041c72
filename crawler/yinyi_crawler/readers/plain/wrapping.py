"""Mends lines that were broken to fit an editor's width."""

from itertools import pairwise

from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.text.script import HAN, LATIN

_WIDE = f"{HAN}\u3001-\u30ff\uff01-\uff20\uff3b-\uff40\uff5b-\uff65·‧•“”‘’…—"
_SPACE = deferred("[ \t\r\n\f\xa0]+")
_WRAP_IN_CHINESE = deferred(f"(?<=[{_WIDE}])[ \t\r]*+\n[ \t\r\n]*+(?=[{_WIDE}])")
_OPEN_AT_END = deferred(f"(?:[（(][^（()）]{{0,80}}|[{HAN}][·‧•・．])$")
_CLOSES = deferred(f"[^（()）]{{0,80}}[)）]|[{HAN}]")
_STARTS_WITH_GLOSS = deferred(f"[（(] ?[{LATIN}]{{2}}|[·‧・．][{HAN}]")
_STARTS_ITEM = deferred(r"[\u3000\t]|\s*(?:[-*+•●◆■#>|]|\d+[.、)）])")
_ENDS_THOUGHT = tuple("。！？!?：:；;”」』…）)")


def one_line(text: str) -> str:
    """White space as a browser shows it: Chinese has no space where its source wraps."""
    if "\n" in text:
        text = _WRAP_IN_CHINESE.sub("", text)
    elif "  " not in text and "\xa0" not in text and "\t" not in text:
        return text.strip()
    return _SPACE.sub(" ", text).strip()


def unwrap(text: str) -> str:
    """Plain text may have a paragraph a line, a list, or wrapped lines, so it takes evidence to join two."""
    lines = text.splitlines()
    widths = [_width(line) if len(line) <= 100 else 1000 for line in map(str.rstrip, lines)]
    margin = _margin(lines, widths)
    if margin and _is_double_spaced(widths):
        lines, widths = _single_spaced(lines, widths)
    paragraphs: list[list[str]] = []
    for number, line in enumerate(lines):
        if number and _runs_on(lines[number - 1].rstrip(), line, margin - 12 <= widths[number - 1] <= margin):
            paragraphs[-1].append(line)
        else:
            paragraphs.append([line])
    return "\n".join(one_line("\n".join(parts)) if len(parts) > 1 else parts[0] for parts in paragraphs)


def _width(line: str) -> int:
    """In columns. A character of three bytes takes two, and one of one byte takes one."""
    return (len(line) + len(line.encode(errors="replace"))) // 2


def _is_double_spaced(widths: list[int]) -> bool:
    """Converters from PDF often put a blank line after each printed line."""
    adjacent = sum(1 for width, following in pairwise(widths) if width and following)
    return adjacent * 5 < sum(map(bool, widths))


def _single_spaced(lines: list[str], widths: list[int]) -> tuple[list[str], list[int]]:
    """Without the first blank line after each line of text."""
    kept = [at for at, width in enumerate(widths) if width or not at or not widths[at - 1]]
    return [lines[at] for at in kept], [widths[at] for at in kept]


def _margin(lines: list[str], widths: list[int]) -> int:
    """The column at which the text is wrapped, or 0: most lines of wrapped prose stop near one column."""
    filled = sorted(width for width in widths if width)
    if len(filled) < 2:
        return 0
    margin = filled[-1 - len(filled) // 50]
    full = [line for line, width in zip(lines, widths, strict=True) if margin - 12 <= width <= margin]
    is_prose = sum(line.count("，") + line.count("。") for line in full) * 3 >= len(full)
    return margin if 36 <= margin <= 160 and is_prose and len(full) * 3 >= len(filled) else 0


def _runs_on(line: str, following: str, is_full: bool) -> bool:
    rest = following.strip()
    if not line or not rest:
        return False
    if _OPEN_AT_END.search(line[-82:]) and _CLOSES.match(rest):
        return True
    if line.endswith(_ENDS_THOUGHT):
        return False
    return bool(_STARTS_WITH_GLOSS.match(rest)) or (is_full and not _STARTS_ITEM.match(following))
