"""Crawl frontiers, hosts and link names."""

import sqlalchemy as sa
from alembic import op

from yinyi_lexicon.schema.base import Id, Moment, Name

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "crawls",
        sa.Column("id", Id, primary_key=True, autoincrement=False),
        sa.Column("seeds", sa.JSON, nullable=False),
        sa.Column("started_at", Moment, nullable=False),
        sa.Column("finished_at", Moment),
        sa.Column("pages", sa.Integer, nullable=False),
    )
    op.create_table(
        "crawl_origins",
        sa.Column("crawl_id", Id, primary_key=True),
        sa.Column("origin", Name, primary_key=True),
        sa.Column("host", Name, nullable=False),
        sa.Column("due_at", Moment),
        sa.Column("robots_at", Moment),
        sa.Column("robots_failures", sa.Integer, nullable=False),
        sa.Column("reason", sa.Text, nullable=False),
        sa.Column("detail", sa.Text, nullable=False),
        sa.Column("robots", sa.Text),
        sa.Index("crawl_origins_due", "crawl_id", "due_at"),
    )
    op.create_table(
        "crawl_urls",
        sa.Column("id", Id, primary_key=True, autoincrement=False),
        sa.Column("crawl_id", Id, nullable=False),
        sa.Column("url", sa.Text, nullable=False),
        sa.Column("origin", Name, nullable=False),
        sa.Column("role", sa.Text, nullable=False),
        sa.Column("seed", sa.Boolean, nullable=False),
        sa.Column("trusted", sa.Boolean, nullable=False),
        sa.Column("state", Name, nullable=False),
        sa.Column("priority", sa.Integer, nullable=False),
        sa.Column("depth", sa.Integer, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("hops", sa.Integer, nullable=False),
        sa.Column("attempts", sa.Integer, nullable=False),
        sa.Column("retry_at", Moment),
        sa.Column("etag", sa.Text, nullable=False),
        sa.Column("modified", sa.Text, nullable=False),
        sa.Column("fingerprint", sa.Text),
        sa.Column("moved_to", sa.Text),
        sa.Column("reason", sa.Text, nullable=False),
        sa.Column("detail", sa.Text, nullable=False),
        sa.Index("crawl_urls_in_turn", "crawl_id", "state", "origin", "priority", "depth", "position"),
        sa.Index("crawl_urls_alike", "crawl_id", "fingerprint"),
    )
    op.create_table(
        "hosts",
        sa.Column("host", Name, primary_key=True),
        sa.Column("next_at", Moment, nullable=False),
        sa.Column("owner", Name),
        sa.Column("crawl_id", Id),
        sa.Column("requests", sa.Integer, nullable=False),
        sa.Column("delay", sa.Double, nullable=False),
        sa.Column("touched_at", Moment),
        sa.Index("hosts_by_owner", "owner"),
    )
    op.create_table(
        "link_names",
        sa.Column("id", Id, primary_key=True, autoincrement=False),
        sa.Column("target", Id, nullable=False),
        sa.Column("chinese", sa.Boolean, nullable=False),
        sa.Column("text", Name, nullable=False),
        sa.Column("location", Name, nullable=False),
        sa.Column("url", sa.Text, nullable=False),
        sa.Column("title", sa.Text, nullable=False),
        sa.Column("date", Moment),
        sa.Column("fresh", sa.Integer, nullable=False),
        sa.Index("link_names_by_target", "target", "chinese"),
        sa.Index(
            "link_names_fresh", "id", sqlite_where=sa.text("fresh = 1"), postgresql_where=sa.text("fresh = 1")
        ),
    )
