"""Keeps markup from the HTML parser if building its tree would take quadratic time or memory."""

import re
from collections import Counter

from yinyi_crawler.readers.faults import PAGE_TOO_LARGE, TOO_DEEP, UnreadableError
from yinyi_pipeline.text.limits import MAX_NESTING, MAX_TAGS

_HARMLESS_TAGS = 1000
# The parser copies each of these that is left open into every later block. They mean nothing to us.
_FORMATTING = re.compile(
    r"</?(?:b|big|code|em|font|i|nobr|s|small|strike|strong|tt|u)(?=[\s/>])[^<>]*+>", re.IGNORECASE
)
_TAG = re.compile(r"<(/?)([a-zA-Z][^\s/<>]*+)")
_NEVER_NESTED = frozenset(
    """a area base body br col dd dt embed frame head hr html img input li link meta option p param rp rt
    source tbody td th tr track wbr circle line path polygon rect stop use""".split()  # noqa: SIM905
)
# For each tag the parser may look through all the open elements.
_MOST_STEPS = 20_000 * MAX_NESTING


def tamed(markup: str) -> str:
    tags = markup.count("<")
    if tags <= _HARMLESS_TAGS:
        return markup
    if tags > MAX_TAGS:
        raise UnreadableError(PAGE_TOO_LARGE, f"over the limit of {MAX_TAGS:,} tags")
    markup = _FORMATTING.sub("", markup)
    if tags > MAX_NESTING:
        _check_depth(markup)
    return markup


def _check_depth(markup: str) -> None:
    stack: list[str] = []
    opened: Counter[str] = Counter()
    steps = 0
    for tag in _TAG.finditer(markup):
        name = tag[2].lower()
        steps += len(stack)
        if name in _NEVER_NESTED:
            pass
        elif not tag[1]:
            stack.append(name)
            opened[name] += 1
        elif opened[name]:
            while (closed := stack.pop()) != name:
                opened[closed] -= 1
            opened[name] -= 1
        if len(stack) > MAX_NESTING or steps > _MOST_STEPS:
            raise UnreadableError(
                TOO_DEEP, f"the limit is {MAX_NESTING:,} open elements, fewer on a huge page"
            )
