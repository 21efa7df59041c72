"""Units of work. Each waits, runs, and ends done or, after a few failed tries, parked."""

import json
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from sqlalchemy import ColumnElement, Connection, case, func, select

from yinyi_lexicon.db.passwords import hide_passwords
from yinyi_lexicon.db.sql import content_id, now, storable
from yinyi_lexicon.schema.core import batches, runs
from yinyi_lexicon.work.owners import is_gone, this_process

EXTRACT = "extract"
COUNT = "count"
JOB = "job"
SENTENCES_PER_BATCH = 2000
MAX_ATTEMPTS = 3
UNFINISHED = batches.c.state.in_(["waiting", "running"])
WAITING = batches.c.state == "waiting"
RUNNING = batches.c.state == "running"
PARKED = batches.c.state == "parked"
DONE = batches.c.state == "done"
# These belong to the lexicon rather than to one run: whoever runs next finishes them.
ANYONES = batches.c.kind.in_([EXTRACT, COUNT])
ON_BROKER = select(runs.c.id).where(runs.c.id == batches.c.run_id, runs.c.on_broker).exists()

Scope = ColumnElement[bool]


@dataclass(frozen=True, slots=True)
class Batch:
    id: int
    run_id: int
    kind: str
    source: str
    attempts: int
    payload: dict[str, Any]


def digest_of(kind: str, payload: dict[str, Any]) -> int:
    return content_id(kind, json.dumps(payload, sort_keys=True))


def add(
    connection: Connection, run_id: int, kind: str, payload: dict[str, Any], source: str, sentences: int = 0
) -> int:
    statement = batches.insert().returning(batches.c.id)
    row = {
        "run_id": run_id,
        "kind": kind,
        "source": storable(hide_passwords(source)),
        "digest": digest_of(kind, payload),
        "state": "waiting",
        "attempts": 0,
        "sentences": sentences,
        "payload": payload,
    }
    return int(connection.execute(statement, row).scalar_one())


def own(run_id: int) -> Scope:
    return batches.c.run_id == run_id


def scope_of(run_id: int) -> Scope:
    """A run's own batches, and those that are anyone's: another run may have stored its sentences."""
    return own(run_id) | ANYONES


def last_id(connection: Connection) -> int:
    return connection.scalar(select(func.max(batches.c.id))) or 0


def any_unfinished(connection: Connection, scope: Scope) -> bool:
    return connection.scalar(select(batches.c.id).where(UNFINISHED, scope).limit(1)) is not None


def waiting_ids(connection: Connection, scope: Scope, limit: int) -> list[int]:
    query = select(batches.c.id).where(WAITING, scope).order_by(batches.c.id).limit(limit)
    return list(connection.scalars(query))


def claim(connection: Connection, batch_id: int) -> Batch | None:
    """None if it is not waiting, which is what makes a second delivery harmless."""
    row = connection.execute(
        batches.update()
        .where(batches.c.id == batch_id, WAITING)
        .values(state="running", owner=this_process(), touched_at=now(connection))
        .values(attempts=batches.c.attempts + 1)
        .returning(*batches.c["id", "run_id", "kind", "source", "attempts", "payload"])
    ).first()
    return None if row is None else Batch(*row)


def _held(batch_id: int, owner: str | None = None) -> Scope:
    return (batches.c.id == batch_id) & RUNNING & (batches.c.owner == (owner or this_process()))


def touch(connection: Connection, batch_id: int) -> None:
    connection.execute(batches.update().where(_held(batch_id)).values(touched_at=now(connection)))


def finish(connection: Connection, batch_id: int, result: bytes | None = None) -> None:
    """Whoever holds it now: work that was given up for lost and then ended is still done."""
    connection.execute(
        batches.update()
        .where(batches.c.id == batch_id, ~DONE)
        .values(state="done", touched_at=now(connection), payload=None, error=None, result=result)
    )


def fail(
    connection: Connection, batch_id: int, error: str, *, for_good: bool = False, owner: str | None = None
) -> None:
    spent = batches.c.attempts >= (0 if for_good else MAX_ATTEMPTS)
    connection.execute(
        batches.update()
        .where(_held(batch_id, owner))
        .values(state=case((spent, "parked"), else_="waiting"), owner=None, touched_at=None)
        .values(error=storable(hide_passwords(error)))
    )


def give_back(connection: Connection, batch_id: int) -> None:
    """Lets it wait again, with this try not counted."""
    untried = {"state": "waiting", "attempts": batches.c.attempts - 1, "owner": None, "touched_at": None}
    connection.execute(batches.update().where(_held(batch_id)).values(untried))


def abandoned(connection: Connection) -> list[tuple[int, str]]:
    """The id and owner of each running batch whose process is dead or silent."""
    moment = now(connection)
    rows = connection.execute(select(*batches.c["id", "owner", "touched_at"]).where(RUNNING)).all()
    return sorted((row.id, row.owner) for row in rows if is_gone(row.owner, row.touched_at, moment))


def restart(connection: Connection, run_id: int, scope: Scope) -> list[int]:
    """Moves batches to a run, to wait there with their tries forgotten."""
    fresh = {"run_id": run_id, "state": "waiting", "attempts": 0, "owner": None, "touched_at": None}
    return sorted(connection.scalars(batches.update().where(scope).values(fresh).returning(batches.c.id)))


def retry_parked(connection: Connection, run_id: int, ids: Collection[int] = ()) -> list[int]:
    """A whole job is left out: its next try is its next time."""
    chosen = PARKED & (batches.c.kind != JOB)
    return restart(connection, run_id, chosen & batches.c.id.in_(ids) if ids else chosen)


def parked(connection: Connection, scope: Scope | None = None, limit: int = 100) -> list[dict[str, Any]]:
    query = (
        select(*batches.c["id", "kind", "source", "attempts", "error"]).order_by(batches.c.id).limit(limit)
    )
    rows = connection.execute(query.where(PARKED if scope is None else PARKED & scope))
    return [dict(row) for row in rows.mappings()]


def waiting_kinds(connection: Connection, scope: Scope) -> list[str]:
    return list(connection.scalars(select(batches.c.kind).where(WAITING, scope).distinct()))


def unsent(
    connection: Connection, kinds: Collection[str], limit: int, resend_after: timedelta | None
) -> list[tuple[int, str, str]]:
    """The id, kind and source of waiting batches that the broker has not had, or may have lost."""
    due: Scope = batches.c.touched_at.is_(None)
    if resend_after is not None:
        due |= batches.c.touched_at < now(connection) - resend_after
    query = (
        select(*batches.c["id", "kind", "source"])
        .where(WAITING, batches.c.kind.in_(kinds), due, ANYONES | ON_BROKER)
        .order_by(batches.c.id)
        .limit(limit)
    )
    return [(row.id, row.kind, row.source) for row in connection.execute(query)]


def mark_sent(connection: Connection, ids: Sequence[int]) -> None:
    sent = batches.update().where(batches.c.id.in_(ids), WAITING).values(touched_at=now(connection))
    connection.execute(sent)


def take_result(connection: Connection, batch_id: int) -> bytes:
    this = batches.c.id == batch_id
    result = connection.scalar(select(batches.c.result).where(this))
    connection.execute(batches.update().where(this).values(result=None))
    return bytes(result or b"")
