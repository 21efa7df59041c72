"""Which revision a database has, and bringing it up to date."""

from pathlib import Path

from sqlalchemy import Connection, inspect, text

from yinyi_lexicon.schema import all_tables
from yinyi_lexicon.schema.base import metadata

_FOLDER = Path(__file__).parent
# Not Alembic's own name: a PostgreSQL database may be shared with another application that uses it.
VERSION_TABLE = "yinyi_version"


def known_revisions() -> list[str]:
    """Read from the file names, which saves importing Alembic when the schema is current."""
    return sorted(path.name[:4] for path in (_FOLDER / "versions").glob("[0-9][0-9][0-9][0-9]_*.py"))


def stored_revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table(VERSION_TABLE):
        return None
    revision: str | None = connection.scalar(text(f"SELECT version_num FROM {VERSION_TABLE}"))
    return revision


def create_schema(connection: Connection) -> None:
    """What the revisions add up to, made at once. A first harvest is then spared importing Alembic."""
    metadata.create_all(connection, all_tables(), checkfirst=False)
    connection.execute(text(f"CREATE TABLE {VERSION_TABLE} (version_num VARCHAR(32) NOT NULL PRIMARY KEY)"))
    connection.execute(text(f"INSERT INTO {VERSION_TABLE} VALUES (:head)"), {"head": known_revisions()[-1]})


def upgrade_schema(connection: Connection, revision: str = "head") -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection, "version_table": VERSION_TABLE})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    command.upgrade(config, revision)
