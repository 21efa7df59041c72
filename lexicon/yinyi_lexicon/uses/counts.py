"""Adding a story's uses to the totals. What it added before is taken back, so a recount adds nothing."""

from collections import Counter
from collections.abc import Mapping
from datetime import date
from typing import Any

from sqlalchemy import Connection, bindparam, select

from yinyi_lexicon.db.packing import pack, unpack
from yinyi_lexicon.db.sql import delete_among, insert_rows, select_among, upsert
from yinyi_lexicon.schema.uses import counted, uses, word_places
from yinyi_lexicon.uses.texts import Story
from yinyi_lexicon.work import chores
from yinyi_pipeline.usage.records import PageUses, Use

_ADD_PAGES = "DO UPDATE SET pages = uses.pages + excluded.pages"
_DELETE_UNUSED = uses.delete().where(uses.c.word == bindparam("its_word"), uses.c.pages == 0)
_DELETE_PLACE = word_places.delete().where(
    word_places.c.word == bindparam("its_word"), word_places.c.story == bindparam("its_story")
)
_NOTHING = PageUses([], {})


def _packed(found: PageUses) -> bytes:
    """A line for each use, an empty line, and a line for each offset. A word as written stands once."""
    lines = [
        f"{written}\t{word if word != written else ''}\t{name}".rstrip() for word, written, name in found.uses
    ]
    offsets = [f"{word}\t{start}" for word, start in sorted(found.offsets.items())]
    return pack("\n".join(lines) + "\n\n" + "\n".join(offsets))


def unpacked(packed: bytes) -> PageUses:
    lines, _, offsets = unpack(packed).partition("\n\n")
    cells = (f"{line}\t\t".split("\t") for line in lines.split("\n") if line)
    places = (line.split("\t") for line in offsets.split("\n") if line)
    return PageUses(
        [Use(word or written, written, name) for written, word, name, *_ in cells],
        {word: int(start) for word, start in places},
    )


def _month(day: date | None) -> str:
    return day.isoformat()[:7] if day else ""


def save_counts(connection: Connection, scanned: Mapping[int, tuple[Story, PageUses] | None]) -> None:
    """None takes a story out."""
    earlier = {row.story: row for row in select_among(connection, select(counted), counted.c.story, scanned)}
    changes: Counter[tuple[str, ...]] = Counter()
    rows: list[dict[str, Any]] = []
    places_gone: list[tuple[str, int, int]] = []
    places_come: list[tuple[str, int, int]] = []
    moved: set[str] = set()
    for key, result in scanned.items():
        story, found = result or (None, _NOTHING)
        old_story, old_found = None, _NOTHING
        if old := earlier.get(key):
            old_story, old_found = (
                Story(old.document_id, old.text_id, old.sites, old.day),
                unpacked(old.found),
            )
        if (story, found) == (old_story, old_found):
            continue
        if old_story:
            changes.subtract(_use_keys(old_story, old_found))
        if story:
            changes.update(_use_keys(story, found))
            rows.append({"story": key, **story._asdict(), "found": _packed(found)})
        before, after = old_found.offsets, found.offsets
        places_gone += [(word, key, at) for word, at in before.items() if after.get(word) != at]
        places_come += [(word, key, at) for word, at in after.items() if before.get(word) != at]
        if old_story and story != old_story:  # Its words now have other sites, or another text around them.
            moved.update(found.offsets)

    delete_among(connection, counted.c.story, [key for key in earlier if scanned[key] is None])
    upsert(connection, counted, rows, update=[*Story._fields, "found"])
    insert_rows(connection, uses, ((*key, pages) for key, pages in changes.items() if pages), _ADD_PAGES)
    if lessened := {key[0] for key, pages in changes.items() if pages < 0}:
        connection.execute(_DELETE_UNUSED, [{"its_word": word} for word in sorted(lessened)])
    if places_gone:
        connection.execute(
            _DELETE_PLACE, [{"its_word": word, "its_story": key} for word, key, _ in places_gone]
        )
    insert_rows(connection, word_places, places_come)
    chores.note(connection, "hear words", moved.union(word for word, _, _ in places_gone + places_come))
    chores.note(connection, "spell", moved.union(key[0] for key, pages in changes.items() if pages))


def _use_keys(story: Story, found: PageUses) -> list[tuple[str, ...]]:
    month = _month(story.day)
    return [(word, name, written, story.sites, month) for word, written, name in found.uses]
