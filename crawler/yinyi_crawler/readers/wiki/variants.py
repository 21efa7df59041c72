"""Chinese Wikipedia's conversion rules, which say how each region writes a name: zh-cn:悉尼;zh-tw:雪梨."""

import re
from collections import defaultdict
from collections.abc import Mapping

from yinyi_crawler.readers.pages.layout import LaidOut
from yinyi_crawler.readers.plain.neighbours import BESIDE
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.records import Region
from yinyi_pipeline.text.limits import MAX_NAME_CHARS
from yinyi_pipeline.text.script import HAN, LATIN

# The words of one rule, by the code after `zh-`.
Rule = dict[str, str]

# The codes that a reader in each region is shown, in the wiki's order. Singapore and Hong Kong also fall back
# on a script's code, but that says nothing of their own usage.
_CODES: dict[Region, tuple[str, ...]] = {
    "mainland": ("cn", "hans"),
    "taiwan": ("tw", "hant"),
    "hong-kong": ("hk", "mo"),
    "singapore": ("sg", "my"),
}
CODES = [code for codes in _CODES.values() for code in codes]
# `甲=>zh-tw:乙` converts one way only.
_CLAUSE = re.compile(r"(?:([^=]*)=>)?\s*zh(?:-([a-z]+))?\s*:(.*)", re.IGNORECASE | re.DOTALL)
_LONGEST_RULE = 2000
_LONGEST_WORD = 30
_NAME = f"{HAN}·‧•・"
# A bracket with a Latin word in it, or bare Latin words.
_GLOSS = deferred(
    f"(?<=[{HAN}])(?:[》」”]? ?[（(](?=[^（()）\n]{{0,80}}[{LATIN}]{{2}})[^（()）\n]{{0,150}}+[)）]"
    f"| ?[A-Z][{LATIN}]{{1,30}}+(?: [A-Z][{LATIN}]{{1,30}}+){{0,3}})"
)
_NAME_REVERSED = deferred(f"[{_NAME}]*")
_HAN_RUN = deferred(f"[{_NAME}]+")


def parse_rule(text: str) -> Rule:
    """Empty for text that is no rule. The word that a one-way rule converts has the empty code."""
    rule: Rule = {}
    for clause in text[:_LONGEST_RULE].split(";"):
        if found := _CLAUSE.match(clause):
            if found[1]:
                rule.setdefault("", found[1].strip())
            rule.setdefault((found[2] or "").lower(), found[3].strip())
    return rule


def by_region(rule: Rule) -> dict[Region, str]:
    words = {region: next(filter(None, map(rule.get, codes)), "") for region, codes in _CODES.items()}
    return {region: word for region, word in words.items() if 0 < len(word) <= MAX_NAME_CHARS}


def with_variants(article: LaidOut, rules: list[Rule]) -> LaidOut:
    """Gives each region its own words. A name that has its Latin beside it moves there with that Latin."""
    rule_of = {word: rule for rule in rules if by_region(rule) for word in rule.values() if word}
    if not rule_of:
        return article
    converter = _Converter(rule_of)
    text = "\n".join(map(converter.without_variant_names, article.text.split("\n")))
    for rule in rules:
        for region, word in by_region(rule).items():
            converter.regional[region].setdefault(word)
    regional = {region: "\n".join(lines) for region, lines in converter.regional.items()}
    for region, lines in article.regional.items():
        regional[region] = f"{lines}\n{regional.get(region, '')}".strip()
    return LaidOut(text, regional)


class _Converter:
    def __init__(self, rule_of: Mapping[str, Rule]) -> None:
        self._rule_of = rule_of
        self._first_characters = {word[0] for word in rule_of}
        # Each region's lines, once each and in order.
        self.regional: dict[Region, dict[str, None]] = defaultdict(dict)

    def without_variant_names(self, line: str) -> str:
        if BESIDE in line and len(line) <= 2 * MAX_NAME_CHARS and (name := _HAN_RUN.search(line)):
            return "" if self._note(line[: name.start()], name[0], line[name.end() :]) else line
        kept = []
        done = 0
        for gloss in _GLOSS.finditer(line):
            before = line[max(done, gloss.start() - _LONGEST_WORD) : gloss.start()]
            start = gloss.start() - len(_NAME_REVERSED.findall(before[::-1])[0])
            if self._note("", line[start : gloss.start()], gloss[0]):
                kept.append(line[done:start])
                done = gloss.end()
        return "\n".join(filter(None, [*kept, line[done:]]))

    def _note(self, before: str, name: str, after: str) -> bool:
        """Notes the name as each region writes it. False if no rule is about the name."""
        pieces = self._pieces(name)
        following = [*pieces[1:], "·"]
        # A rule's word in the text that leads up to the name is not a part of it.
        ending = (piece for piece, then in zip(pieces, following, strict=False) if then in "·‧•・")
        parts = [piece for piece in ending if piece in self._rule_of]
        regions = {region for part in parts for region in by_region(self._rule_of[part])}
        for region in sorted(regions):
            words = (by_region(self._rule_of.get(piece, {})).get(region, piece) for piece in pieces)
            self.regional[region].setdefault(before + "".join(words) + after)
        return bool(regions)

    def _pieces(self, name: str) -> list[str]:
        """The name cut into the longest words that have a rule, and single characters."""
        pieces = []
        at = 0
        while at < len(name):
            size = 1
            if name[at] in self._first_characters:
                sizes = range(min(_LONGEST_WORD, len(name) - at), 1, -1)
                size = next((n for n in sizes if name[at : at + n] in self._rule_of), 1)
            pieces.append(name[at : at + size])
            at += size
        return pieces
