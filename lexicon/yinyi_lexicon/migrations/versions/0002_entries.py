"""The keys of entries, imported figures, and labels."""

import sqlalchemy as sa
from alembic import op

from yinyi_lexicon.schema.base import Id, Moment, Name

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "entries",
        sa.Column("id", Id, primary_key=True, autoincrement=False),
        sa.Column("source", Name, nullable=False),
        sa.Column("target", Name, nullable=False),
        sa.Column("source_key", Name, nullable=False),
        sa.Column("target_key", Name, nullable=False),
        sa.Column("pinyin_key", Name, nullable=False),
        sa.Column("sound_key", Name, nullable=False),
        sa.Index("entries_by_source", "source_key"),
        sa.Index("entries_by_target", "target_key"),
        sa.Index("entries_by_pinyin", "pinyin_key"),
        sa.Index("entries_by_sound", "sound_key", "source_key"),
    )
    op.create_table(
        "name_parts",
        sa.Column("part_id", Id, primary_key=True),
        sa.Column("full_id", Id, primary_key=True),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "common_names",
        sa.Column("source", Name, primary_key=True),
        sa.Column("model", sa.Text, nullable=False),
        sa.Column("checksum", sa.Text, nullable=False),
        sa.Column("counts", sa.JSON, nullable=False),
    )
    op.create_table(
        "imported_figures",
        sa.Column("entry_id", Id, primary_key=True, autoincrement=False),
        sa.Column("count", sa.BigInteger, nullable=False),
        sa.Column("confidence", sa.Double, nullable=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("sites", sa.Text, nullable=False),
        sa.Column("first_seen", sa.Date, nullable=False),
        sa.Column("last_seen", sa.Date, nullable=False),
    )
    op.create_table(
        "labels",
        sa.Column("id", Id, primary_key=True),
        sa.Column("source", Name, nullable=False),
        sa.Column("target", Name, nullable=False),
        sa.Column("source_key", Name, nullable=False),
        sa.Column("target_key", Name, nullable=False),
        sa.Column("verdict", sa.Text, nullable=False),
        sa.Column("reviewer", Name, nullable=False),
        sa.Column("created_at", Moment, nullable=False),
        sa.Column("origin", sa.Text, nullable=False),
        sa.Column("from_glossary", sa.Boolean, nullable=False),
        sa.Column("sentence_id", Id),
        sa.Column("corrects", Id),
        sa.Column("undoes", Id),
        sa.Index("labels_by_name", "source_key", "target_key"),
        sa.Index("labels_by_reviewer", "reviewer", "origin", "id"),
        sa.Index("labels_by_undone", "undoes"),
    )
