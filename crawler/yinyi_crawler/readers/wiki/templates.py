"""The words that a template of Chinese Wikipedia shows, for the templates that hold names."""

import re

from yinyi_crawler.readers.pages.layout import BREAK, flatten, ruby
from yinyi_crawler.readers.wiki.variants import CODES, Rule, parse_rule
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.text.limits import MAX_NAME_CHARS
from yinyi_pipeline.text.script import HAN_CHARACTER, LATIN

_NAMED = re.compile(r"\s*+([^=<\s][^=<\n]{0,60}+)=(?!>)")
_DISAMBIGUATION = re.compile(r"\(.*")
_SHOW_FIRST = deferred(
    r"en|nowrap|nobr|small|smaller|big|larger|[ubi]|em|strong|center|sic|abbr|quote"
    r"|cquote|blockquote|fact2|專名號|专名号|書名號|书名号"
)
_SHOW_SECOND = ("lang", "color", "rtl-lang", "native name")
_CHINESE_THEN_FOREIGN = re.compile(r"link-[\w-]+|[\w-]+-link|le|lj|lk|ld|ilh|internal link helper(/[\w-]+)?")
_MARKS = {"·": "·", "dot": "·", "•": "·", "!": "|", "=": "=", "'": "&#39;", "nbsp": " ", "ndash": "–"}
# The arguments in which a language's template gives a name in Latin letters.
_ROMANIZED = ("translit", "transliteration", "tr", "latin", "rm", "romaji", "hepburn", "rr", "p", "w")
_NOTE_TA = deferred(r"note ?(t?a|at)(/\w+)?|ta|全文字[词詞][转轉][换換]")
_REGIONAL_WORDS = deferred(r"地[区區]用[词詞语語]\d?")
_INFOBOX = deferred(r"infobox.*|.*(?:box|信息框|資訊框|资讯框)")
_NAME_FIELD = deferred(
    r"((native|original|official|english|en|eng|foreign|birth|full|player|chinese|zh)[ _]?)?name"
    r"|name[ _]?(en|zh)|(original[ _])?title|romanized"
    r"|(中文|英文|外文|原文?|本|全|姓)名[称稱]?|名[称稱字]|英文|外文|原文"
)
_LATIN_WORD = deferred(f"[{LATIN}]{{2}}")


def expand(parts: list[str], title: str, rules: list[Rule]) -> str:
    """`parts` are the name and the arguments, with any templates inside them already expanded.

    Conversion rules that the template sets are added to `rules`.
    """
    name = parts[0].strip().lower().replace("_", " ")[:80].removeprefix("template:")
    arguments = _arguments(parts[1:])
    if _NOTE_TA.fullmatch(name):
        rules += filter(None, map(parse_rule, arguments.values()))
        return ""
    if _REGIONAL_WORDS.fullmatch(name):
        return _regional_words(arguments, rules)
    if (words := _words(name, arguments)) is not None:
        return words
    has_a_field_a_line = parts[0].rstrip(" ").endswith("\n")
    if _INFOBOX.fullmatch(name) or (has_a_field_a_line and not name.startswith(("cite", "citation"))):
        return _infobox(arguments, title)
    return _MARKS.get(name, "")


def _arguments(parts: list[str]) -> dict[str, str]:
    """Those that have no name are numbered from 1."""
    arguments: dict[str, str] = {}
    position = 0
    for part in parts:
        if key := _NAMED.match(part):
            arguments[key[1].strip().lower()] = part[key.end() :].strip()
        else:
            position += 1
            arguments[str(position)] = part.strip()
    return arguments


def _words(name: str, arguments: dict[str, str]) -> str | None:
    """What a template in running text shows; None for a template that is not known."""
    first, second, third, fourth = (arguments.get(key, "") for key in "1234")
    text = arguments.get("text", "")
    romanized = [arguments.get(key, "") for key in _ROMANIZED]
    if name.startswith("lang-") or name in ("jpn", "zh", "korean", "韓語", "韩语"):
        return _listed(first or text, second, *romanized)
    if name in ("langx", "langwithname"):
        return _listed(second or text, third, *romanized)
    if name in ("transl", "translit", "transliteration"):  # The name of the system may come second.
        return third or second
    if name == "nihongo":
        return f"{first}（{foreign}）" if (foreign := _listed(second, third)) else first
    if _SHOW_FIRST.fullmatch(name):
        return first or text
    if name in _SHOW_SECOND:
        return second or text
    if _CHINESE_THEN_FOREIGN.fullmatch(name):
        return glossed(third or first, second)
    if name in ("tsl", "translink"):
        return glossed(fourth or third, second)
    if name in ("ill", "interlanguage link", "interlanguage link multi"):
        return glossed(arguments.get("lt") or first, third)
    return first + ruby(second) if name in ("ruby", "ruby-zh") else None


def _listed(*forms: str) -> str:
    return "，".join(filter(None, forms))


def _regional_words(arguments: dict[str, str], rules: list[Rule]) -> str:
    """{{地区用词|cn=悉尼|tw=雪梨|start=Sydney}} opens an article with its subject's names."""
    rule = {
        code: word for key, word in arguments.items() if (code := key.removeprefix("zh-")) in CODES and word
    }
    rules.append(rule)
    foreign = _listed(*(arguments.get(key, "") for key in ("start", "前", "外文", "end", "后", "後")))
    word = next(iter(rule.values()), "")
    return f"{word}（{foreign}）" if foreign else word


def _infobox(arguments: dict[str, str], title: str) -> str:
    """A line for each field. A name in Latin letters goes beside the Chinese name, or else the title."""
    names = {key: flatten(value) for key, value in arguments.items() if _NAME_FIELD.fullmatch(key)}
    names = {key: name for key, name in names.items() if len(name) <= MAX_NAME_CHARS}
    chinese = (name for name in names.values() if HAN_CHARACTER.search(name) and not _LATIN_WORD.search(name))
    subject = next(chinese, title)
    fields = dict(arguments)
    for key, name in names.items():
        if _LATIN_WORD.search(name) and not HAN_CHARACTER.search(name):
            fields[key] = glossed(subject, name)
    return BREAK.join(["", *dict.fromkeys(fields.values()), ""])


def glossed(chinese: str, foreign: str) -> str:
    """Two titles of one subject, without the brackets that tell it from its namesakes."""
    chinese, foreign = (
        _DISAMBIGUATION.sub("", title).strip() for title in (chinese, foreign.replace("_", " "))
    )
    return f"{chinese}（{foreign}）" if chinese and foreign else chinese or foreign
