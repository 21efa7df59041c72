"""The folded forms that an entry is found by."""

import re
from collections.abc import Iterable

from sqlalchemy import Connection, select

from yinyi_lexicon.db.sql import content_id, insert_missing, insert_rows, select_among
from yinyi_lexicon.schema.entries import entries, name_parts
from yinyi_pipeline.languages import fold_rendering, language_of
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.phonetics.readings import pinyin
from yinyi_pipeline.records import Pair
from yinyi_pipeline.text.script import NAME_DOTS, fold_latin

# A source and a target, as written.
Spelling = tuple[str, str]

# PostgreSQL refuses an index row of more than 2,700 bytes.
_KEY_LENGTH = 200
_DOTS = deferred(f" ?[{NAME_DOTS}] ?")
_NO_LETTER = re.compile("[^a-z]+")
_REPEATED = re.compile(r"(.)(?=\1)")
# Letters that romanisations of one name trade for each other: Gadhafi and Qaddafi, Mohammed and Muhammad.
_ALIKE = str.maketrans("eiouycgqdbvwzjx", "aaaaakkktpffsss", "h")


def source_key(source: str) -> str:
    return fold_latin(source)[:_KEY_LENGTH]


def target_key(target: str) -> str:
    return fold_rendering(target)[:_KEY_LENGTH]


def typed_pinyin_key(text: str) -> str:
    """No tones or spaces, and u for ü, which people type as v, u or u:."""
    return _NO_LETTER.sub("", fold_latin(text)).replace("v", "u")[:_KEY_LENGTH]


def pinyin_key(target: str) -> str:
    return typed_pinyin_key("".join(pinyin(target)))


def sound_key(key: str) -> str:
    letters = _NO_LETTER.sub("", key).replace("ph", "f").replace("ch", "s").translate(_ALIKE)
    return _REPEATED.sub("", letters)


def split_words(name: str) -> list[str]:
    """A name cut at its spaces and dots, whichever its script."""
    return [word for piece in _DOTS.split(name) for word in piece.split()]


def split_full_name(source: str, target: str) -> list[Spelling]:
    """The parts of a name whose dots match its words one for one; else none."""
    pieces = _DOTS.split(target)
    for words in (source.split(), re.split("[ -]+", source)):
        if len(words) == len(pieces) > 1:
            # An initial, such as the F in 约翰·F·肯尼迪, is no part of its own.
            return [(w, piece) for w, piece in zip(words, pieces, strict=True) if not piece.isascii()]
    return []


def word_id(word: str) -> int:
    """Stands in `name_parts` for a word of a name that has no parts, such as the Kishida of 岸田文雄."""
    return content_id(source_key(word))


def _outer_words(source: str) -> list[str]:
    """Where a surname or a brand may stand: first or last, in a name of two or three capitalised words."""
    words = source.split()
    return [words[0], words[-1]] if 2 <= len(words) <= 3 and all(word[0].isupper() for word in words) else []


def register_pairs(connection: Connection, pairs: Iterable[Pair]) -> None:
    """Makes found pairs, and the full names that they are parts of, known to look-ups and dumps."""
    pairs = list(pairs)
    words = {
        (word_id(word), content_id(pair.source, pair.target))
        for pair in pairs
        if pair.kind == "translation"
        for word in _outer_words(pair.source)
    }
    insert_rows(connection, name_parts, words)
    found = {((pair.source, pair.target), (pair.full_source, pair.full_target)) for pair in pairs}
    _register(connection, {part for part, _ in found}, {(part, full) for part, full in found if full[0]})


def register_spellings(connection: Connection, spellings: Iterable[Spelling]) -> None:
    """As `register_pairs`, for names that a person gave."""
    given = set(spellings)
    _register(connection, given, {(part, full) for full in given for part in split_full_name(*full)})


def register_alone(connection: Connection, spellings: Iterable[Spelling]) -> None:
    """As `register_spellings`, but with no parts."""
    _register(connection, set(spellings), set())


def _register(
    connection: Connection, spellings: set[Spelling], links: set[tuple[Spelling, Spelling]]
) -> None:
    by_id = {content_id(*spelling): spelling for spelling in spellings.union(*links)}
    # Most are known already, and folding their keys again takes longer than asking.
    known = {key for (key,) in select_among(connection, select(entries.c.id), entries.c.id, by_id)}
    insert_missing(connection, entries, (_row(key, *by_id[key]) for key in by_id.keys() - known))
    rows = ({"part_id": content_id(*part), "full_id": content_id(*full)} for part, full in links)
    insert_missing(connection, name_parts, rows)


def _row(entry_id: int, source: str, target: str) -> dict[str, object]:
    latin, chinese = source_key(source), target_key(target)
    return {
        "id": entry_id,
        "source": source,
        "target": target,
        "source_key": latin,
        "target_key": chinese,
        "pinyin_key": pinyin_key(chinese),
        "sound_key": sound_key(latin),
        "language": language_of(target),
    }
