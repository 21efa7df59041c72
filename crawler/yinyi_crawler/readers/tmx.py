"""Translation memories."""

from xml.etree.ElementTree import Element

from yinyi_crawler.readers.dates import parse_date
from yinyi_crawler.readers.faults import Items
from yinyi_crawler.readers.stream import Stream
from yinyi_crawler.readers.wrapping import one_line
from yinyi_crawler.readers.xml_records import xml_records
from yinyi_pipeline.records import Document, Sentence, Skipped

_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_ENGLISH = ("en", "eng")
_CHINESE = ("zh", "zho", "chi", "cmn", "yue")
# These hold the original file's formatting codes, not text.
_CODES = ("bpt", "ept", "it", "ph", "ut")


def read_tmx(stream: Stream, where: str, url: str, declared: str) -> Items:
    languages: set[str] = set()
    for number, unit in enumerate(xml_records(stream, where, "tu", "tmx"), 1):
        if isinstance(unit, Skipped):
            yield unit
            continue
        sides = [(_language(variant), _segment(variant)) for variant in unit.iterfind("tuv")]
        languages.update(language for language, _ in sides if len(languages) < 100)
        english = next((text for language, text in sides if language in _ENGLISH), "")
        chinese = [text for language, text in sides if language in _CHINESE] or [""]
        yield Document(
            unit.get("tuid") or f"{where}:{number}",
            "",
            url,
            date=parse_date(unit.get("creationdate")),
            aligned=tuple(Sentence(text, english, "parallel") for text in chinese),
        )
    if languages and (languages.isdisjoint(_ENGLISH) or languages.isdisjoint(_CHINESE)):
        yield Skipped(where, "not English and Chinese", f"its languages are {', '.join(sorted(languages))}")


def _language(variant: Element) -> str:
    return (
        (variant.get(_LANG) or variant.get("lang") or "").strip().lower().replace("_", "-").partition("-")[0]
    )


def _segment(variant: Element) -> str:
    parts = []
    waiting: list[Element | str] = list(variant.findall("seg"))
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            parts.append(item)
        elif item.tag not in _CODES:
            parts.append(item.text or "")
            for child in reversed(item):
                waiting += [child.tail or "", child]
    return one_line("".join(parts))
