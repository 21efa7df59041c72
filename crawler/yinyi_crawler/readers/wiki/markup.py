"""Wiki markup to the text that a reader of the article sees, in one pass over it."""

import re
from html import unescape
from urllib.parse import quote

from yinyi_crawler.readers.faults import TOO_DEEP, UnreadableError
from yinyi_crawler.readers.pages.layout import BREAK, CELL, MARKS, ROW, TABLE, Page, flatten, lay_out, ruby
from yinyi_crawler.readers.wiki.templates import expand, glossed
from yinyi_crawler.readers.wiki.variants import Rule, parse_rule, with_variants
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.records import Anchor
from yinyi_pipeline.text.limits import MAX_NAME_CHARS, MAX_WIKI_NESTING

_NOT_PROSE = re.compile(
    r"<!--|<(ref|references|math|chem|ce|score|timeline|graph|syntaxhighlight|source|templatedata|nowiki)"
    r"(?:\s[^<>]*+|/)?>",
    re.IGNORECASE,
)
_MARKUP_CHARACTER = re.compile(r"[\[\]{}|<'=]")
_TOKEN = re.compile(r"(\{\{|\}\}|\[\[|\]\]|-\{(?!\{)|\}-|\|)")
_OPENERS = {"}}": "{{", "]]": "[[", "}-": "-{"}
_FILE = ("file", "image", "文件", "檔案", "档案", "图像", "圖像", "media")
_CATEGORY = ("category", "cat", "分类", "分類")
_FILE_OPTION = deferred(r"\w+=.*|[\dx]+ ?px|[a-z]+|缩略图|縮圖|[左右]|居中|置中|有框|无框")
_LANGUAGE = re.compile(r"[a-z]{2,3}")
_EXTERNAL_LINK = re.compile(r"\[((?:https?:)?//[^\s\[\]]++) ?([^\[\]\n]*+)\]")
_EMPHASIS = re.compile(r"''+|__[A-Z]+__")
# `unescape` raises on a number of thousands of digits.
_LONG_NUMBER = re.compile(r"&#\d{10,};?")
_TABLE_MARKS = {"{|": TABLE, "|}": TABLE, "|-": ROW}
_CELLS = re.compile(r"\|\||!!")
_RUBY = re.compile(r"<(r[pt])(?:\s[^<>]*+)?>([^<>\n]*+)</\1>")
_TAG = re.compile(r"</?([a-zA-Z]\w*+)(?:[\s/][^<>\n]*+)?>")


def read_wikitext(markup: str, title: str = "", base: str = "") -> Page:
    """`base` is the address that an article's title is appended to."""
    article = _Article(title, base)
    text = article.expand(_EMPHASIS.sub("", _prose(markup)))
    text = _EXTERNAL_LINK.sub(article.external_link, text)
    text = _RUBY.sub(lambda tag: ruby(tag[2]) if tag[1] == "rt" else "", text)
    # An HTML parser would let one unclosed tag or quotation mark swallow the rest of the article.
    text = _TAG.sub(lambda tag: MARKS.get(tag[1].lower(), ""), "\n".join(map(_line, text.split("\n"))))
    text, regional = with_variants(lay_out(unescape(_LONG_NUMBER.sub("", text))), article.rules)
    return Page(title, text, title=title, anchors=tuple(article.anchors), regional=regional)


def _prose(markup: str) -> str:
    """Without comments, footnotes and formulas. A footnote would stand between a name and its bracket."""
    kept = []
    at = 0
    never_closed = set()
    while opening := _NOT_PROSE.search(markup, at):
        kept.append(markup[at : opening.start()])
        at = opening.end()
        name = (opening[1] or "").lower()
        if opening[0].endswith("/>") or name in never_closed:
            continue
        if closing := re.compile(f"</{name} *>" if name else "-->", re.IGNORECASE).search(markup, at):
            if name == "nowiki":
                kept.append(_MARKUP_CHARACTER.sub(lambda c: f"&#{ord(c[0])};", markup[at : closing.start()]))
            at = closing.end()
        else:
            never_closed.add(name)
    return "".join(kept) + markup[at:]


def _line(line: str) -> str:
    line = line.strip()
    if not line or line.startswith("----"):
        return BREAK
    if mark := _TABLE_MARKS.get(line.lstrip(": ")[:2]):
        return mark
    if line.startswith("|+"):  # A table's caption.
        return ROW + line[2:].rpartition("|")[2] + ROW
    if line.partition(":")[0].lower() in _FILE:  # A picture of a gallery.
        return BREAK + line.partition("|")[2] + BREAK
    if line[0] in "|!":
        # What stands before a cell's single bar is its style.
        return "".join(CELL + cell.rpartition("|")[2] for cell in _CELLS.split(line[1:]))
    if line[0] in "*#:;=":
        return BREAK + line.lstrip("*#:;=").rstrip("=") + BREAK
    return line


class _Article:
    def __init__(self, title: str, base: str) -> None:
        self._title = title
        self._base = base
        self.anchors: list[Anchor] = []
        self.rules: list[Rule] = []

    def expand(self, markup: str) -> str:
        # An open construct is its opening mark and its parts so far, each a list of pieces.
        stack: list[tuple[str, list[list[str]]]] = [("", [[]])]
        opened = dict.fromkeys(_OPENERS.values(), 0)

        def close(is_matched: bool) -> None:
            opener, pieces = stack.pop()
            opened[opener] -= 1
            parts = ["".join(part) for part in pieces]
            stack[-1][1][-1].append(self._shown(opener, parts) if is_matched else "|".join(parts))

        for token in _TOKEN.split(markup):
            if token in opened:
                if len(stack) > MAX_WIKI_NESTING:
                    raise UnreadableError(
                        TOO_DEEP, f"over the limit of {MAX_WIKI_NESTING} templates and links"
                    )
                stack.append((token, [[]]))
                opened[token] += 1
            elif token in _OPENERS and opened[_OPENERS[token]]:
                while stack[-1][0] != _OPENERS[token]:
                    close(is_matched=False)
                close(is_matched=True)
            elif token == "|" and len(stack) > 1:
                stack[-1][1].append([])
            else:
                stack[-1][1][-1].append(token)
        while len(stack) > 1:
            close(is_matched=False)
        return "".join(stack[0][1][0])

    def external_link(self, link: re.Match[str]) -> str:
        self._note(link[1], link[2])
        return link[2]

    def _shown(self, opener: str, parts: list[str]) -> str:
        if opener == "{{":
            return expand(parts, self._title, self.rules)
        if opener == "[[":
            return self._link(parts)
        rule = parse_rule(parts[-1])
        flags = parts[0].strip() if len(parts) > 1 else ""
        if rule and flags != "-":  # That flag takes a rule back.
            self.rules.append(rule)
        # -{zh-cn:特朗普;zh-tw:川普}- is shown as one of its variants; with these flags it only sets a rule.
        return "" if flags in ("H", "T", "-") else next(iter(rule.values()), parts[-1])

    def _link(self, parts: list[str]) -> str:
        target = parts[0].strip()
        prefix, colon, rest = target.removeprefix(":").removeprefix("w:").partition(":")
        prefix = prefix.strip().lower() if colon else ""
        if prefix in _CATEGORY and not target.startswith(":"):
            return ""
        if prefix in _FILE:
            caption = parts[-1].strip() if len(parts) > 1 else ""
            return "" if not caption or _FILE_OPTION.fullmatch(caption) else BREAK + caption + BREAK
        base = self._base
        if _LANGUAGE.fullmatch(prefix):
            if len(parts) == 1 and not target.startswith(":"):  # The same article in another language.
                return BREAK + glossed(self._title, rest) + BREAK if prefix == "en" else ""
            base, target = f"https://{prefix}.wikipedia.org/wiki/", rest
        label = parts[-1] if len(parts) > 1 and parts[-1] else target.removeprefix(":")
        if len(target) <= MAX_NAME_CHARS:
            self._note(base + quote(target.replace(" ", "_"), safe="/#:,()", errors="replace"), label)
        return label

    def _note(self, url: str, label: str) -> None:
        if len(label) <= MAX_NAME_CHARS:
            self.anchors.append(Anchor(url, flatten(label)))
