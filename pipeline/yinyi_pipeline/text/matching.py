"""Finds names in text whatever their case, accents or script, with offsets that hold for what was written."""

import re
import unicodedata

from yinyi_pipeline.cache import kept_on_disk
from yinyi_pipeline.characters import character_table
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.text.script import HAN, LATIN, NAME_DOTS, fold_latin

# Latin words and numbers of a flattened text. A possessive's s is a word of its own.
WORD = deferred("[a-z0-9][a-z0-9\u0300-\u036f]*")
_ACCENTS = deferred("[\u0300-\u036f]")
_DOT_IN_NAME = deferred(f"[{NAME_DOTS}](?<=[{HAN}].)(?=[{HAN}])")


@kept_on_disk
def _flat_forms() -> dict[int, int]:
    table = character_table()
    forms = {a: b for a, b in zip(table.codes.tolist(), table.simplified.tolist(), strict=True) if a != b}
    for code in range(0xF900, 0xFB00):
        unified = ord(unicodedata.normalize("NFC", chr(code)))
        forms[code] = forms.get(unified, unified)
    blocks = "".join(map(chr, [*range(0x250), *range(0x1E00, 0x1F00), *range(0xFF10, 0xFF5B)]))
    return forms | {ord(c): ord(fold_latin(c)[-1]) for c in re.findall(f"[{LATIN}０-９]", blocks)}


def flatten(text: str) -> str:
    """Plain lower-case letters, Simplified characters and one name dot: a character for each character."""
    return _DOT_IN_NAME.sub("·", text.translate(_flat_forms()))


def plain_word(word: str) -> str:
    return word if word.isascii() else _ACCENTS.sub("", word)


def words_of(name: str) -> tuple[str, ...]:
    if name.isascii():
        return tuple(WORD.findall(name.lower()))
    return tuple(map(plain_word, WORD.findall(flatten(name))))


def name_pattern(name: str) -> re.Pattern[str]:
    """Matches the name's whole words in flattened text, with any spaces, dots or hyphens between them."""
    words = ("".join(f"{letter}[\u0300-\u036f]*" for letter in word) for word in words_of(name))
    body = r"[\s.·'’&,\-‐‑–]{1,3}".join(words)
    return re.compile(f"(?<![a-z0-9\u0300-\u036f]){body}(?![a-z0-9\u0300-\u036f])" if body else "(?!)")
