"""Which anchor texts, titles and URLs can be a name. Each function gives the name, or an empty string."""

import re
from functools import lru_cache
from itertools import combinations
from urllib.parse import parse_qs, unquote, urlsplit

from yinyi_crawler.anchors.navigation import GENERIC_WORDS, MENU_LABELS
from yinyi_pipeline.languages.record import LanguageRecord
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.text.limits import MAX_NAME_CHARS
from yinyi_pipeline.text.script import HAN, LATIN, NAME_DOTS, to_simplified

_LONGEST_LABEL = 200
_MOST_PARTS = 4
_WORD = f"[{LATIN}][{LATIN}'’.-]{{0,24}}"
_ENGLISH = deferred(f"{_WORD}(?:,? {_WORD}){{0,3}}")
_PART = f"[{HAN}]{{1,10}}"
# Arrows, bullets and brackets may stand round the name. A longer run of characters is a headline.
_CHINESE = deferred(f"\\W*({_PART}(?: ?[{NAME_DOTS}] ?(?:[A-Z]|{_PART})){{0,3}})\\W*")
# What follows the subject in a title: "Paris (band) - Some Site".
_AFTER_SUBJECT = deferred(r" [-–—·»] |[|｜:：(（]")
_ORNAMENTS = " \"'“”‘’«»<>[]【】《》「」*•·›→,;!?"
_EXTENSION = re.compile(r"\.(?:[sx]?html?|php|aspx?|jsp|cgi|do|md|txt)$", re.IGNORECASE)
_FOLDER_PAGE = re.compile(r"/(?:index|default)\.\w{2,5}$", re.IGNORECASE)
# DonaldTrump is two words; McDonald, MacArthur and DeNiro are one.
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z])")


def chinese_name(text: str) -> str:
    return _chinese_name(text) if len(text) <= _LONGEST_LABEL else ""


def native_name(text: str, record: LanguageRecord) -> str:
    if record.syllabary is None:
        return chinese_name(text)
    name = record.mend(text[:_LONGEST_LABEL]).strip(_ORNAMENTS)
    parts = record.syllabary.joint.split(name)
    is_name = len(parts) <= _MOST_PARTS and all(map(record.syllabary.run.fullmatch, parts))
    return name if is_name and 2 <= len(name) <= MAX_NAME_CHARS else ""


def english_name(text: str) -> str:
    return _english_name(text[:_LONGEST_LABEL])


@lru_cache(maxsize=8192)
def name_in_url(url: str, anchor: str) -> str:
    slug = _slug(url)
    if "." in slug.replace("._", "_").rstrip("."):  # An image or another file, but not John_F._Kennedy.
        return ""
    # Where underscores part the words, a hyphen belongs to the name: Jean-Paul_Sartre.
    words = re.sub(r"[_+]" if "_" in slug else r"[-+]", " ", _CAMEL_HUMP.sub(" ", slug))
    name = english_name(words.title() if words.islower() else words)
    # A wiki's addresses are the names of its subjects, in pinyin or not.
    is_article = not words.islower() and ("/wiki/" in url or "title=" in url)
    return "" if not name or (not is_article and _is_own_pinyin(slug, anchor)) else name


def without_folder_page(path: str) -> str:
    """`/trump/index.html`, `/trump/` and `/trump` are one page."""
    return _FOLDER_PAGE.sub("", "/" + path.lstrip("/")).rstrip("/")


def _slug(url: str) -> str:
    """The last part of the path, a wiki's `title=`, or the label of a bare domain (www.nokia.com)."""
    try:
        parts = urlsplit(url)
    except ValueError:
        return ""
    path = without_folder_page(parts.path)
    if "title=" in parts.query:
        return parse_qs(parts.query).get("title", [""])[0]
    if parts.query and (not path or (_EXTENSION.search(path) and not path.endswith(("htm", "html")))):
        return ""  # The path names a script, and the query picks the page.
    if not path:
        return _domain_label(parts.hostname or "")
    return _EXTENSION.sub("", unquote(path.rpartition("/")[2]))


def _is_own_pinyin(slug: str, anchor: str) -> bool:
    """Sites spell any word so in a URL: 美食 at /meishi/, 国际新闻 at /GuoJiXinWen or /guoji-xinwen-list."""
    from yinyi_pipeline.phonetics.readings import mandarin_readings  # It loads NumPy, and few links get here.

    readings = [mandarin_readings(character) for character in anchor]
    words = [word for word in re.split("[-_+ ]", slug.lower()) if word]
    # A person's name shows its parts, a surname and then a given name of two syllables: /xi-jinping.
    if len(anchor) == 3 and len(words) == 2 and words[0] in readings[0]:
        return False
    spelt = ("".join(words[start:end]) for start, end in combinations(range(len(words) + 1), 2))
    return any(_spells(letters, readings[first:]) for letters in spelt for first in range(len(anchor) - 1))


def _spells(letters: str, readings: list[tuple[str, ...]]) -> bool:
    """Whether the letters are the pinyin of the first two characters or more."""
    rests = {letters}
    for count, choices in enumerate(readings, 1):
        rests = {rest[len(said) :] for rest in rests for said in choices if rest.startswith(said)}
        if "" in rests or not rests:
            return bool(rests) and count > 1
    return False


def _domain_label(host: str) -> str:
    label, *suffixes = host.removeprefix("www.").split(".")
    return label if suffixes and all(len(suffix) <= 3 for suffix in suffixes) else ""


@lru_cache(maxsize=8192)
def _chinese_name(text: str) -> str:
    match = _CHINESE.fullmatch(text)
    if not match or len(match[1]) < 2 or to_simplified(match[1]) in MENU_LABELS:
        return ""
    return match[1]


@lru_cache(maxsize=8192)
def _english_name(text: str) -> str:
    name = _AFTER_SUBJECT.split(" ".join(text.split()).strip(_ORNAMENTS + ":"))[0].strip(_ORNAMENTS)
    if len(name) < 3 or not _ENGLISH.fullmatch(name) or re.search(r"\.[a-z]{2}", name):
        return ""
    if all(word.strip(".,") in GENERIC_WORDS for word in name.lower().split()):
        return ""
    return name
