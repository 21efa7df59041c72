"""Learning rounds, and the questions that they put to people."""

import sqlalchemy as sa
from alembic import op

from yinyi_lexicon.schema.base import Id, Moment, Name

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "rounds",
        sa.Column("number", Id, primary_key=True),
        sa.Column("strategy", sa.Text, nullable=False),
        sa.Column("outcome", sa.Text, nullable=False),
        sa.Column("finished_at", Moment, nullable=False),
        sa.Column("version", Id, nullable=False),
        sa.Column("pairs", sa.Integer, nullable=False),
        sa.Column("labels", sa.Integer, nullable=False),
        sa.Column("held_out", sa.Integer, nullable=False),
        sa.Column("f_before", sa.Double, nullable=False),
        sa.Column("f", sa.Double, nullable=False),
        sa.Column("entries", sa.BigInteger),
    )
    op.create_table(
        "questions",
        sa.Column("source_key", Name, primary_key=True),
        sa.Column("target_key", Name, primary_key=True),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("source", Name, nullable=False),
        sa.Column("target", Name, nullable=False),
        sa.Column("reason", sa.Text, nullable=False),
        sa.Column("count", sa.BigInteger, nullable=False),
        sa.Column("confidence", sa.Double, nullable=False),
        sa.Column("sentence_id", Id, nullable=False),
        sa.Column("source_start", sa.Integer, nullable=False),
        sa.Column("source_end", sa.Integer, nullable=False),
        sa.Column("target_start", sa.Integer, nullable=False),
        sa.Column("target_end", sa.Integer, nullable=False),
        sa.Column("reviewer", Name),
        sa.Column("claimed_at", Moment),
    )
