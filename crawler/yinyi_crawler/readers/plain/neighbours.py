"""Puts a name on one line with its Latin, where a page gives that on the next line or in the next field."""

import re
from itertools import pairwise

from yinyi_crawler.readers.plain.sounds import could_render
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.text.script import HAN, HAN_CHARACTER, LATIN

# What stands between a name and its Latin on a line that a reader has put together.
BESIDE = " | "

_CHINESE_NAME = f"[{HAN}][{HAN}·‧•・．.A-Z-]{{1,19}}+(?<=[{HAN}])"
_LATIN_NAME = f"[A-ZÀ-ÖØ-Þ][{LATIN}.'’-]{{1,30}}+(?:,? [{LATIN}][{LATIN}.'’-]{{0,30}}+){{0,5}}"
_CHINESE_LINE, _LATIN_LINE = (
    f"\n\\s{{0,9}}+{name}[ \t\u3000]{{0,9}}+(?![^\n])" for name in (_CHINESE_NAME, _LATIN_NAME)
)
# Lines that are in turn a Chinese name and a Latin one.
_RUN = deferred(
    f"(?:{_CHINESE_LINE})?{_LATIN_LINE}(?:{_CHINESE_LINE}{_LATIN_LINE}){{0,5000}}(?:{_CHINESE_LINE})?"
)
_ANY_LATIN_LINE = deferred(_LATIN_LINE)
_HOST = re.compile(r"\.[a-z]{2}")

_AFTER_LABEL = "[ :：|\n\t\u3000]{1,4}"
_LATIN_FIELD = deferred(
    f"\n(?:(?:[外英西][文语語]|原文?)(?:原|全|姓)?名[称稱字]?|[外英原]文|本名|全名){_AFTER_LABEL}"
    f"({_LATIN_NAME})(?![^\n（(、,，/])"
)
_CHINESE_FIELD = deferred(
    f"^(?:中文(?:[译譯姓全]?名[称稱字]?)?|[译譯姓片人]名|名[称稱字]){_AFTER_LABEL}({_CHINESE_NAME}) *$",
    re.MULTILINE,
)
# How far from each other the two fields of one card may stand, in characters.
_CARD = 100


def join_neighbours(text: str) -> str:
    # With a line break in front, the patterns can begin with one, which makes them fast.
    text = _LATIN_FIELD.sub(_with_chinese_field, f"\n{text}")
    pieces = []
    done = 0
    while latin := _ANY_LATIN_LINE.search(text, done):
        # The run may begin with the line above, and one blank line may stand between.
        above = text.rfind("\n", done, max(done, latin.start() - 1))
        run = _RUN.match(text, above) if above >= 0 else None
        run = run or _RUN.match(text, latin.start())
        assert run
        lines = [line for line in run[0].split("\n") if line.strip()]
        paired = _paired(lines)
        pieces += [text[done : run.start()], run[0] if paired == lines else "\n" + "\n".join(paired)]
        done = run.end()
    return ("".join(pieces) + text[done:])[1:]


def _paired(run: list[str]) -> list[str]:
    """Most short lines are menus and headings, so two are joined only if they sound alike.

    A heading may stand above the first name, so the sound also says whether the pairs start one line down.
    """
    if len(run) < 2:
        return run
    alike = [_sound_alike(one.strip(), other.strip()) for one, other in pairwise(run)]
    from_first, from_second = sum(alike[::2]), sum(alike[1::2])
    at = 1 if from_second > from_first or (from_second == from_first and len(run) % 2) else 0
    lines = run[:at]
    while at < len(run):
        size = 2 if at < len(alike) and alike[at] else 1
        lines.append(BESIDE.join(line.strip() for line in run[at : at + size]))
        at += size
    return lines


def _sound_alike(one: str, other: str) -> bool:
    latin, chinese = (one, other) if HAN_CHARACTER.match(other) else (other, one)
    is_full_name = "·" in chinese and " " in latin
    return (is_full_name or could_render(latin, chinese)) and not _HOST.search(latin)


def _with_chinese_field(field: re.Match[str]) -> str:
    """中文名：马克龙 and 外文名：Macron. The nearest Chinese field above is taken, else the first below."""
    text, latin = field.string, field[1]
    above = _CHINESE_FIELD.findall(text, max(0, field.start() - _CARD), field.start())
    below = _CHINESE_FIELD.findall(text, field.end(), field.end() + _CARD)
    nearest = above[-1:] + below[:1]
    if not nearest:
        return field[0]
    # In a list of cards that give the Latin first, the field above belongs to the card before.
    chinese = next((name for name in nearest if _sound_alike(latin, name)), nearest[0])
    return f"\n{chinese}{BESIDE}{latin}"
