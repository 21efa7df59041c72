"""The queries of search-driven harvests."""

import sqlalchemy as sa
from alembic import op

from yinyi_lexicon.schema.base import Id, Moment, Name

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "queries",
        sa.Column("search_id", Id, primary_key=True),
        sa.Column("key", Name, primary_key=True),
        sa.Column("text", sa.Text, nullable=False),
        sa.Column("origin", Name, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("asked_at", Moment),
        sa.Column("failed", sa.Boolean, nullable=False),
        sa.Index("queries_in_turn", "search_id", "asked_at", "position"),
    )
