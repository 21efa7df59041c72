"""Whose turn it is at each host. One process at a time has requests out, whatever crawl it runs."""

from collections.abc import Callable, Collection
from datetime import datetime, timedelta

from sqlalchemy import Connection, func, or_, select

from yinyi_lexicon.schema.crawl import hosts

_hosts = hosts.c
_FREE = {"owner": None, "crawl_id": None, "requests": 0}


def hold_host(connection: Connection, host: str, owner: str, crawl_id: int, now: datetime) -> bool:
    free = or_(_hosts.owner.is_(None), _hosts.owner == owner)
    take = hosts.update().where(_hosts.host == host, free, _hosts.next_at <= now)
    return bool(connection.execute(take.values(owner=owner, crawl_id=crawl_id, touched_at=now)).rowcount)


def note_requests(connection: Connection, host: str, owner: str, requests: int, delay: float) -> None:
    mine = hosts.update().where(_hosts.host == host, _hosts.owner == owner)
    connection.execute(mine.values({"requests": requests, "delay": delay} if requests else _FREE))


def renew_holds(connection: Connection, owner: str, keep: Collection[str], now: datetime) -> None:
    """Lets go of the owner's other hosts."""
    mine = hosts.update().where(_hosts.owner == owner)
    connection.execute(mine.where(_hosts.host.not_in(keep)).values(_FREE))
    connection.execute(mine.values(touched_at=now))


def free_hosts(connection: Connection, now: datetime, is_over: Callable[[str, datetime], bool]) -> None:
    """Ends the holds that `is_over(owner, last heard of)` picks."""
    held = select(_hosts.host, _hosts.owner, _hosts.delay, _hosts.touched_at).where(_hosts.owner > "")
    for host, owner, delay, touched_at in connection.execute(held).all():
        if is_over(owner, touched_at):
            # Its last request may have gone out a moment ago.
            put_off(connection, host, now + timedelta(seconds=delay))
            connection.execute(hosts.update().where(_hosts.host == host, _hosts.owner == owner).values(_FREE))


def put_off(connection: Connection, host: str, until: datetime) -> None:
    connection.execute(
        hosts.update().where(_hosts.host == host, _hosts.next_at < until).values(next_at=until)
    )


def requests_of_others(connection: Connection, crawl_id: int, owner: str) -> int:
    others = (_hosts.owner > "", _hosts.owner != owner, _hosts.crawl_id == crawl_id)
    return connection.scalar(select(func.sum(_hosts.requests)).where(*others)) or 0
