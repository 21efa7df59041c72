"""Names spelled nearly like a query. Indexes give a few hundred candidates, and only those are compared."""

from string import ascii_lowercase
from typing import Any

from rapidfuzz.distance import OSA
from sqlalchemy import Column, Connection, select

from yinyi_lexicon.entries.keys import pinyin_key, sound_key, split_words
from yinyi_lexicon.schema.entries import entries

_LONGEST_EDITED = 30
_NEIGHBOURS = 40
_LEAST_LIKENESS = 0.6

_KEYS = select(*entries.c["source_key", "target_key", "pinyin_key", "sound_key"])


def _one_edit_from(key: str) -> list[str]:
    """The key itself, and each typing slip: a letter lost, added, changed or swapped."""
    edits = {key}
    for cut in range(len(key) + 1 if len(key) <= _LONGEST_EDITED else 0):
        head, tail = key[:cut], key[cut:]
        edits |= {head + tail[1:], head + tail[1:2] + tail[:1] + tail[2:]}
        edits |= {head + letter + rest for letter in ascii_lowercase for rest in (tail, tail[1:])}
    return list(edits - {""})


def _around(connection: Connection, column: Column[str], key: str, *conditions: Any) -> list[Any]:
    """The rows next to where the key would stand in an index."""
    query = _KEYS.where(*conditions).limit(_NEIGHBOURS)
    after = connection.execute(query.where(column >= key).order_by(column)).all()
    return [*after, *connection.execute(query.where(column < key).order_by(column.desc()))]


def _among(connection: Connection, column: Column[str], keys: list[str]) -> list[Any]:
    return list(connection.execute(_KEYS.where(column.in_(keys)).limit(500)))


def near_sources(connection: Connection, key: str) -> dict[tuple[str, str], float]:
    """Likeness from 0 to 1, by source and target key."""
    sound, words = sound_key(key), split_words(key)
    rows = _among(connection, entries.c.source_key, _one_edit_from(key) + words)
    rows += _around(connection, entries.c.source_key, key)
    if sound:
        rows += _around(connection, entries.c.source_key, key, entries.c.sound_key == sound)

    def likeness(row: Any) -> float:
        spelled = OSA.normalized_similarity(key, row.source_key)
        if sound and row.sound_key == sound:
            spelled = (1 + 2 * spelled) / 3
        return max(spelled, _containment(key, row.source_key, words))

    return {(row[0], row[1]): score for row in rows if (score := likeness(row)) >= _LEAST_LIKENESS}


def near_targets(connection: Connection, key: str) -> dict[tuple[str, str], float]:
    """As `near_sources`. Renderings of one name mostly differ in characters that sound alike."""
    sound, words = pinyin_key(key), split_words(key)
    shorter = [key[:cut] + key[cut + 1 :] for cut in range(len(key))]
    rows = _among(connection, entries.c.target_key, shorter + words) + _around(
        connection, entries.c.target_key, key
    )
    if sound:
        rows += _among(connection, entries.c.pinyin_key, [sound])
        rows += _among(connection, entries.c.pinyin_key, _one_edit_from(sound))

    def likeness(row: Any) -> float:
        written = OSA.normalized_similarity(key, row.target_key)
        heard = OSA.normalized_similarity(sound, row.pinyin_key) if sound else written
        return max((written + 3 * heard) / 4, written, _containment(key, row.target_key, words))

    return {(row[0], row[1]): score for row in rows if (score := likeness(row)) >= _LEAST_LIKENESS}


def _containment(key: str, other: str, words: list[str]) -> float:
    """A word of the query, or a name that the query begins, is near however much longer the other is."""
    begun = other.startswith(key) and len(key) >= (4 if key.isascii() else 2)
    return 0.7 if begun or other in words else 0.0
