"""What a page says only in its scripts: JSON-LD, and the data that a framework builds the page from."""

import json
import re
from collections.abc import Iterator

from yinyi_pipeline.patterns import deferred

_OPENING = re.compile(r"<script\b([^<>]{0,500})>", re.IGNORECASE)
_CLOSING = re.compile(r"</script", re.IGNORECASE)
# window.__NUXT__ = …, self.__next_f.push(…), var allData = {…
_HOLDS_DATA = re.compile(r"""(?:window|self|globalThis)[.\[]|__[A-Za-z]|=\s?(?:[\[{]|JSON\.parse)""")
_QUOTE_OR_ESCAPE = re.compile(r"""\\.|["'`\n]""", re.DOTALL)
_FULL_STOP = deferred(r"。|\\u3002")
_JS_ESCAPE = re.compile(r"""\\(?:x([0-9a-fA-F]{2})|.)|\"""", re.DOTALL)
# Data may be JSON inside a string of other JSON.
_MOST_WRAPPINGS = 2


def data_scripts(markup: str) -> Iterator[str]:
    at = 0
    while (opening := _OPENING.search(markup, at)) and (closing := _CLOSING.search(markup, opening.end())):
        at = closing.end()
        if "json" in opening[1].lower() or _HOLDS_DATA.search(
            markup, opening.end(), min(at, opening.end() + 300)
        ):
            yield markup[opening.end() : closing.start()]


def prose_in(script: str, wrappings: int = 0) -> Iterator[str]:
    """The strings that hold a Chinese sentence. They may be HTML."""
    if not _FULL_STOP.search(script):
        return
    for literal in _literals(script):
        if _FULL_STOP.search(literal):
            text = _value(literal)
            if '":' in text and wrappings < _MOST_WRAPPINGS:
                yield from prose_in(text, wrappings + 1)
            else:
                yield text


def linked_data_field(script: str, name: str) -> str:
    """A field of JSON-LD, which is often not valid JSON."""
    found = "schema.org" in script and re.search(f'"{name}"\\s{{0,9}}:\\s{{0,9}}"([^"]{{1,2000}})"', script)
    return _value(found[1]) if found else ""


def _literals(script: str) -> Iterator[str]:
    """What stands between quotes. A line's end closes a single quote, which may have been an apostrophe."""
    quote, start = "", 0
    for mark in _QUOTE_OR_ESCAPE.finditer(script):
        if mark[0] == quote:
            yield script[start : mark.start()]
            quote = ""
        elif mark[0] == "\n":
            quote = "" if quote == "'" else quote
        elif not quote and len(mark[0]) == 1:
            quote, start = mark[0], mark.end()


def _value(literal: str) -> str:
    try:
        return str(json.loads(f'"{_JS_ESCAPE.sub(_as_json, literal)}"', strict=False))
    except ValueError:
        return ""


def _as_json(escape: re.Match[str]) -> str:
    """JavaScript allows \\x3c, \\' and a bare double quote, and JSON does not."""
    if escape[1]:
        return f"\\u00{escape[1]}"
    if escape[0] == '"':
        return '\\"'
    return escape[0] if escape[0][1] in '"\\/bfnrtu' else escape[0][1]
