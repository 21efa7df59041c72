"""From a path or URL to a configured SQLAlchemy engine."""

import sqlite3
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Engine, NullPool, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError

from yinyi_lexicon.db.passwords import hide_passwords
from yinyi_lexicon.db.postgres import postgres_engine
from yinyi_lexicon.db.read_only import reading_uri
from yinyi_pipeline.errors import SettingsError, YinyiError

BUSY_SECONDS = 30
# A server that vanishes without closing its sockets is noticed within half a minute.
_POSTGRES_DEFAULTS = {
    "connect_timeout": "5",
    "keepalives_idle": "15",
    "keepalives_interval": "5",
    "keepalives_count": "3",
    "tcp_user_timeout": "30000",
    "client_encoding": "utf8",
    "application_name": "yinyi",
}


def parse_location(location: str | Path) -> URL:
    if isinstance(location, Path) or "://" not in location:
        path: str | Path | None = location
    else:
        try:
            url = make_url(location)
        except (ArgumentError, ValueError):
            url = URL.create("unreadable")
        # An unescaped @ would leave the rest of the password in the host, and so in error messages.
        if url.get_backend_name() in ("postgresql", "postgres") and "@" not in (url.host or ""):
            return url.set(drivername="postgresql+psycopg", query={**_POSTGRES_DEFAULTS, **url.query})
        path = url.database if url.get_backend_name() == "sqlite" else None
    if not path or path == ":memory:":
        raise SettingsError(
            f"the database is {hide_passwords(str(location))!r}; expected a file's path or "
            "postgresql://user:password@host:port/name, with any @ in the password written as %40"
        )
    return URL.create("sqlite", database=str(Path(path).expanduser().absolute()))


def make_engine(url: URL, *, read_only: bool = False) -> Engine:
    return _sqlite_engine(url, read_only) if url.get_backend_name() == "sqlite" else postgres_engine(url)


def _sqlite_engine(url: URL, read_only: bool) -> Engine:
    if sqlite3.sqlite_version_info < (3, 35):
        raise YinyiError(f"this Python has SQLite {sqlite3.sqlite_version}, and yinyi needs 3.35 or later")
    if read_only:
        # A connection for each read, since the lexicon's owner may have written to it meanwhile.
        def connect() -> sqlite3.Connection:
            uri = reading_uri(Path(url.database or ""))
            return sqlite3.connect(
                uri, timeout=BUSY_SECONDS, isolation_level=None, check_same_thread=False, uri=True
            )

        return create_engine(url, creator=connect, poolclass=NullPool, hide_parameters=True)
    # With no isolation level the driver begins nothing by itself, which leaves that to `Database`.
    arguments = {"timeout": BUSY_SECONDS, "isolation_level": None}
    # The last connection to be used comes first, since another's write has emptied each other's page cache.
    engine = create_engine(
        url, connect_args=arguments, max_overflow=-1, hide_parameters=True, pool_use_lifo=True
    )

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _record: Any) -> None:
        # Under WAL, a power cut may then lose the last commits but cannot damage the file.
        connection.execute("PRAGMA synchronous = NORMAL")
        connection.execute("PRAGMA cache_size = -32000")
        # Hashed keys dirty the same index pages in each write, and a longer log copies them back less often.
        connection.execute("PRAGMA wal_autocheckpoint = 6000")
        connection.execute("PRAGMA journal_size_limit = 67108864")

    return engine
