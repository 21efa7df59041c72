"""TBX (martif and version 3), TMX, and the NEWS corpus format."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from yinyi_lexicon.glossary.columns import is_latin
from yinyi_lexicon.glossary.records import Table
from yinyi_lexicon.terms import clean_term, is_native
from yinyi_pipeline.errors import InputError

_FIELDS = ["status", "count", "confidence", "kind", "sites", "first_seen", "last_seen"]
_ENTRIES = {"termentry", "conceptentry", "tu", "name"}
_SIDES = {"langset", "langsec", "tuv", "sourcename", "targetname"}
# What these hold is the markup of the translated document, not its text.
_CODES = {"bpt", "ept", "it", "ph", "ut"}
_MOST_PAIRS = 1000
_DISCOURAGED = ("deprecated", "superseded", "notrecommended", "obsolete", "forbidden")

# A term's language, its text, and whether the termbase advises against it.
_Term = tuple[str, str, bool]


def read_markup(text: str) -> Table:
    try:
        root = fromstring(text.strip())
    except DefusedXmlException:
        raise InputError("it declares XML entities, which are not read") from None
    except (ParseError, ValueError) as error:
        raise InputError(f"the XML is not well formed: {error}") from None
    if _tag(root) not in ("martif", "tbx", "tmx", "transliterationcorpus"):
        raise InputError(f"its root element is <{_tag(root)}>; expected TBX, TMX or a NEWS corpus")
    rows = [(0, ["source", "target", *_FIELDS])]
    for number, entry in enumerate((e for e in root.iter() if _tag(e) in _ENTRIES), 1):
        fields = _fields(entry)
        sources, targets = _sides(list(_terms(entry)))
        if len(sources) * len(targets) > _MOST_PAIRS:
            raise InputError(f"entry {number} has more than {_MOST_PAIRS} pairs of terms")
        for _, source, bad_source in sources or [("", "", False)]:
            for _, target, bad_target in targets or [("", "", False)]:
                status = "rejected" if bad_source or bad_target else fields.get("status", "")
                rows.append((number, [source, target, status, *(fields.get(f, "") for f in _FIELDS[1:])]))
    return Table(rows, "entry")


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2].lower()


def _fields(entry: Element) -> dict[str, str]:
    """The `x-yinyi-` properties of our own dumps."""
    return {
        kind.removeprefix("x-yinyi-").replace("-", "_"): clean_term(child.text or "")
        for child in entry
        if (kind := child.get("type", "")).startswith("x-yinyi-")
    }


def _terms(entry: Element) -> Iterator[_Term]:
    for side in (child for child in entry if _tag(child) in _SIDES):
        tag = side.get("{http://www.w3.org/XML/1998/namespace}lang") or side.get("lang") or ""
        language = tag.strip().lower().replace("_", "-").partition("-")[0]
        if _tag(side).endswith("name"):
            yield language, _text(side), False
        for group in side.iter():
            notes = [_text(note).lower() for note in group if _tag(note) == "termnote"]
            for term in (child for child in group if _tag(child) in ("term", "seg")):
                yield language, _text(term), any(note.startswith(_DISCOURAGED) for note in notes)


def _text(element: Element) -> str:
    pieces: list[str] = []
    waiting: list[Element | str] = [element]
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            pieces.append(item)
        elif _tag(item) not in _CODES:
            pieces.append(item.text or "")
            for child in reversed(item):
                waiting += [child.tail or "", child]
    return clean_term("".join(pieces))


def _sides(terms: list[_Term]) -> tuple[list[_Term], list[_Term]]:
    """English and Chinese where an entry has them, so that a multilingual termbase gives only those."""
    english = [term for term in terms if term[0] in ("en", "eng") and not is_native(term[1])]
    chinese = [term for term in terms if term[0] in ("zh", "zho", "chi", "cmn", "yue") and is_native(term[1])]
    return english or [t for t in terms if is_latin(t[1])], chinese or [t for t in terms if is_native(t[1])]
