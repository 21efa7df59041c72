"""A name as a user types it: in any of its spellings, or in full where the text uses the surname."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, bindparam, select

from yinyi_lexicon.entries.keys import sound_key, source_key
from yinyi_lexicon.entries.records import Entry
from yinyi_lexicon.entries.sharing import spelt_alike
from yinyi_lexicon.schema.core import pairs, sentences
from yinyi_lexicon.schema.entries import entries
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.records import THRESHOLD
from yinyi_pipeline.text.script import LATIN

# Li and Lu, or Tim and Tom, are one letter apart and not one name.
_SHORTEST_VARIED = 5
_MOST_SURNAME_WORDS = 3
_MOST_GLOSSES = 300
# Up to three Latin words that end a stretch of text: the given names before a surname.
_WORDS_BEFORE = deferred(f"(?:[{LATIN}][{LATIN}.'’-]{{0,30}} ){{1,3}}$")

_SAME_SOUND = (
    select(entries.c.source_key).where(entries.c.sound_key == bindparam("sound")).distinct().limit(300)
)
_GLOSSES = (
    select(pairs.c.target, pairs.c.source_start, sentences.c.text, sentences.c.english)
    .where(pairs.c.source.in_(bindparam("sources", expanding=True)), pairs.c.confidence >= THRESHOLD)
    .where(sentences.c.id == pairs.c.sentence_id)
    .limit(_MOST_GLOSSES)
)


def _letters(key: str) -> str:
    return re.sub("[ .'-]", "", key)


def spellings_like(connection: Connection, key: str) -> set[str]:
    """The source keys that may be the same name."""
    if not (sound := sound_key(key)):
        return {key}
    varies = len(key) >= _SHORTEST_VARIED
    others = connection.scalars(_SAME_SOUND, {"sound": sound})
    return {
        key,
        *(other for other in others if _same_letters(key, other) or (varies and spelt_alike(key, other))),
    }


def _same_letters(key: str, other: str) -> bool:
    """Kim Jong Un and Kim Jong-un. Two words and one differ more often: Li Na and Lina."""
    return _letters(key) == _letters(other) and _letters(key) != key and _letters(other) != other


def one_name(key: str, names: Mapping[str, Sequence[Entry]]) -> list[Entry]:
    """The entries of `key`, and of those spellings among `names` that share their main rendering with it."""
    joined = [
        entry
        for other in sorted(names)
        if other == key or _same_letters(key, other)
        for entry in names[other]
    ]
    waiting = sorted(names.keys() - {entry.source_key for entry in joined})
    while joined and (other := next((each for each in waiting if _share(joined, names[each])), None)):
        waiting.remove(other)
        joined += names[other]
    return joined


def _share(one: Sequence[Entry], other: Sequence[Entry]) -> bool:
    """Baden is once written 拜登, and is not Biden for that: it must be one side's main rendering."""
    for own, theirs in ((one, other), (other, one)):
        main = max(own, key=lambda entry: (entry.count, entry.target_key))
        if any(entry.target_key == main.target_key and not entry.inferred for entry in theirs):
            return True
    return False


def surnames_of(key: str) -> list[str]:
    """The last words of a full name, the most first: von der Leyen, der Leyen, Leyen."""
    words = key.split()
    return [" ".join(words[start:]) for start in range(max(1, len(words) - _MOST_SURNAME_WORDS), len(words))]


def called_by_surname(connection: Connection, key: str, surname: Sequence[Entry]) -> set[str]:
    """The target keys of the surname's renderings that mean the person with the full name `key`.

    They are all of them if the glosses are mostly of this person, and else those glossed for this person.
    """
    named = bearers_of(connection, surname)
    own = [target for target, given in named if key.split()[0] in given]
    if own and 2 * len(own) >= len(named):
        return {entry.target_key for entry in surname}
    return {entry.target_key for entry in surname if entry.target in own}


def bearers_of(connection: Connection, surname: Sequence[Entry]) -> list[tuple[str, list[str]]]:
    """The target and the given names, of each of the surname's glosses that has any."""
    rows = connection.execute(_GLOSSES, {"sources": sorted({entry.source for entry in surname})}).all()
    return [(row.target, given) for row in rows if (given := _given_names(row))]


def _given_names(gloss: Any) -> list[str]:
    before = (gloss.english or gloss.text)[max(0, gloss.source_start - 100) : gloss.source_start]
    return source_key(match[0]).split() if (match := _WORDS_BEFORE.search(before)) else []
