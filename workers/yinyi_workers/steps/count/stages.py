"""The stages of counting: their order, their batches, and the guard against a batch that comes back late."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from sqlalchemy import Connection, select

from yinyi_lexicon.db.database import Database
from yinyi_lexicon.db.sql import chunks, lock
from yinyi_lexicon.listing import upkeep
from yinyi_lexicon.schema import core
from yinyi_lexicon.schema.entries import entries
from yinyi_lexicon.uses import shelves, texts
from yinyi_lexicon.work import batches, chores, versions
from yinyi_lexicon.work.chores import Stage
from yinyi_workers.steps.count import inferring, listing, scanning, vouching
from yinyi_workers.steps.store import Store

# Raised whenever a change of code changes what is counted or inferred, so that lexicons count again.
COUNTER_VERSION = 1
COUNTING = core.batches.c.kind == batches.COUNT
# A variant that `judge` finds is a new word to search for and count.
ORDER: tuple[Stage, ...] = (
    "vouch", "names", "search", "count", "shelve", "hear names", "hear words", "judge", "search", "count",
    "spell", "list", "trends",
)  # fmt: skip

_COUNTER, _TURN, _LOCK = "counter", "counting turn", "counting"
_SHELVES_A_BATCH = 50

Payload = dict[str, Any]
Write = Callable[[Connection], object]


class Work(NamedTuple):
    # It reads and computes with no lock held, and gives what is to be written.
    prepare: Callable[[Database, Payload], Write]
    items_a_batch: int


_WORK: dict[Stage, Work] = {
    "vouch": Work(vouching.vouch_for_names, 10_000),
    "names": Work(scanning.watch_names, 3000),
    "search": Work(scanning.search_shelves, 20_000),
    "count": Work(scanning.count_stories, 4000),
    "shelve": Work(scanning.build_shelf, 1),
    "hear names": Work(inferring.hear_names, 5000),
    "hear words": Work(inferring.hear_words, 10_000),
    "judge": Work(inferring.judge_words, 3000),
    "spell": Work(inferring.spell_words, 10_000),
    "list": Work(listing.list_names, upkeep.NAMES_AT_ONCE),
    "trends": Work(listing.note_trends, 1),
}


def count_in_batch(store: Store, payload: Payload) -> None:
    database = store.database

    def commit(connection: Connection) -> bool:
        lock(connection, _LOCK)
        versions.is_behind(connection, _COUNTER, COUNTER_VERSION)  # Refuses a worker that missed an upgrade.
        # A frozen worker may wake when others have done its batch and gone on. What it read is then stale.
        if still_current := versions.stored_version(connection, _TURN) == turn:
            write(connection)
        return still_current

    while True:
        turn = database.query(lambda connection: versions.stored_version(connection, _TURN))
        write = _WORK[payload["stage"]].prepare(database, payload)
        if database.transact(commit):
            store.done[payload["stage"]] += len(payload["items"])
            return


def queue_stage(connection: Connection, run_id: int, stage: Stage) -> bool:
    """Turns the stage's chores into batches. False once it has none, and no stage has a batch unfinished."""
    lock(connection, _LOCK)
    if batches.any_unfinished(connection, COUNTING):
        return True
    if stage not in chores.WITHOUT_TEXT and not _has_begun(connection):
        return False
    if stage == "list" and upkeep.is_due(connection):
        upkeep.begin(connection)
    payloads = list(_payloads(connection, stage))
    for payload in payloads:
        batches.add(connection, run_id, batches.COUNT, {"stage": stage, **payload}, f"uses: {stage}")
    if payloads:
        versions.set_version(connection, _TURN, (versions.stored_version(connection, _TURN) or 0) + 1)
    return bool(payloads)


def queue_next_stage(connection: Connection, run_id: int) -> bool:
    """For a run that no process waits for. False once all is counted."""
    return any(queue_stage(connection, run_id, stage) for stage in ORDER)


def _has_begun(connection: Connection) -> bool:
    """Counting begins with a lexicon's first text, and begins again with a new version of the code."""
    if not versions.is_behind(connection, _COUNTER, COUNTER_VERSION):
        return True
    chores.drop_all(connection)
    if not texts.has_text(connection):
        return False
    versions.set_version(connection, _COUNTER, COUNTER_VERSION)
    chores.note(connection, "names", connection.scalars(select(entries.c.source_key).distinct()))
    chores.note(connection, "count", texts.all_stories(connection))
    return True


def _payloads(connection: Connection, stage: Stage) -> Iterable[Payload]:
    if stage == "shelve":
        return ({"items": numbers} for numbers in shelves.full_shelves(connection))
    pages = list(chunks(chores.take(connection, stage), _WORK[stage].items_a_batch))
    if stage != "search" or not pages:
        return ({"items": items} for items in pages)
    groups = [{"shelves": ids} for ids in chunks(shelves.shelf_ids(connection), _SHELVES_A_BATCH)]
    loose = chunks(shelves.unshelved_numbers(connection), _WORK["count"].items_a_batch)
    groups += [{"unshelved": numbers} for numbers in loose]
    return ({"items": items, **group} for items in pages for group in groups)
