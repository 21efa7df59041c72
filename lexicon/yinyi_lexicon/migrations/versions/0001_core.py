"""Sentences, pairs, models, and the state of the work."""

import sqlalchemy as sa
from alembic import op

from yinyi_lexicon.schema.base import Id, Moment, Name

revision = "0001"
down_revision = None


def upgrade() -> None:
    _create_corpus()
    _create_work()


def _create_corpus() -> None:
    op.create_table(
        "sentences",
        sa.Column("id", Id, primary_key=True, autoincrement=False),
        sa.Column("text", sa.Text, nullable=False),
        sa.Column("english", sa.Text, nullable=False),
        sa.Column("via", sa.Text, nullable=False),
        sa.Column("model", sa.Text),
        sa.Column("added_at", Moment, nullable=False),
    )
    op.create_table(
        "documents",
        sa.Column("id", Id, primary_key=True, autoincrement=False),
        sa.Column("location", Name, nullable=False),
        sa.Column("url", Name, nullable=False),
        sa.Column("title", sa.Text, nullable=False),
        sa.Column("run_id", Id, nullable=False),
        sa.Index("documents_by_run", "run_id"),
    )
    op.create_table(
        "sightings",
        sa.Column("sentence_id", Id, primary_key=True),
        sa.Column("document_id", Id, primary_key=True),
        sa.Column("site", Name, nullable=False),
        sa.Column("date", Moment),
        sa.Column("harvested_at", Moment, nullable=False),
        sa.Index("sightings_by_document", "document_id"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "pairs",
        sa.Column("sentence_id", Id, primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        sa.Column("source", Name, nullable=False),
        sa.Column("target", Name, nullable=False),
        sa.Column("confidence", sa.Double, nullable=False),
        sa.Column("kind", Name, nullable=False),
        sa.Column("source_start", sa.Integer, nullable=False),
        sa.Column("source_end", sa.Integer, nullable=False),
        sa.Column("target_start", sa.Integer, nullable=False),
        sa.Column("target_end", sa.Integer, nullable=False),
        sa.Column("full_source", Name, nullable=False),
        sa.Column("full_target", Name, nullable=False),
        sa.Column("disagreement", sa.Double, nullable=False),
        sa.Index("pairs_by_name", "source", "target", "confidence", "sentence_id"),
        sa.Index(
            "pairs_by_full_name",
            "full_source",
            "full_target",
            "confidence",
            "sentence_id",
            sqlite_where=sa.text("full_source != ''"),
            postgresql_where=sa.text("full_source != ''"),
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "models",
        sa.Column("version", Id, primary_key=True),
        sa.Column("signature", sa.Text, nullable=False),
        sa.Column("origin", sa.Text, nullable=False),
        sa.Column("created_at", Moment, nullable=False),
        sa.Column("is_current", sa.Boolean, nullable=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
    )


def _create_work() -> None:
    op.create_table(
        "runs",
        sa.Column("id", Id, primary_key=True),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("job", Name),
        sa.Column("due_at", Moment),
        sa.Column("on_broker", sa.Boolean, nullable=False),
        sa.Column("state", sa.Text, nullable=False),
        sa.Column("started_at", Moment, nullable=False),
        sa.Column("finished_at", Moment),
        sa.Column("error", sa.Text),
        sa.Column("summary", sa.JSON(none_as_null=True)),
        sa.Index("runs_once", "job", "due_at", unique=True),
    )
    op.create_table(
        "batches",
        sa.Column("id", Id, primary_key=True),
        sa.Column("run_id", Id, nullable=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("source", sa.Text, nullable=False),
        sa.Column("digest", sa.BigInteger, nullable=False),
        sa.Column("state", sa.Text, nullable=False),
        sa.Column("attempts", sa.Integer, nullable=False),
        sa.Column("owner", sa.Text),
        sa.Column("touched_at", Moment),
        sa.Column("sentences", sa.Integer, nullable=False),
        sa.Column("error", sa.Text),
        sa.Column("payload", sa.JSON(none_as_null=True)),
        sa.Column("result", sa.LargeBinary),
        sa.Index("batches_by_state", "state", "kind", "id"),
        sa.Index("batches_by_run", "run_id", "state"),
        sa.Index("batches_by_digest", "digest"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "tallies",
        sa.Column("run_id", Id, primary_key=True),
        sa.Column("name", Name, primary_key=True),
        sa.Column("amount", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "skips",
        sa.Column("id", Id, primary_key=True),
        sa.Column("run_id", Id, nullable=False),
        sa.Column("digest", sa.BigInteger, nullable=False),
        sa.Column("location", sa.Text, nullable=False),
        sa.Column("reason", sa.Text, nullable=False),
        sa.Column("detail", sa.Text, nullable=False),
        sa.Index("skips_once", "run_id", "digest", unique=True),
    )
    op.create_table(
        "leases",
        sa.Column("name", Name, primary_key=True),
        sa.Column("owner", sa.Text, nullable=False),
        sa.Column("touched_at", Moment, nullable=False),
    )
    op.create_table(
        "workers",
        sa.Column("name", Name, primary_key=True),
        sa.Column("queues", sa.Text, nullable=False),
        sa.Column("processes", sa.Integer, nullable=False),
        sa.Column("seen_at", Moment, nullable=False),
        sa.Column("answered_at", Moment, nullable=False),
    )
