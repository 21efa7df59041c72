"""The queries of search-driven harvests."""

from sqlalchemy import Boolean, Column, Index, Integer, Table, Text

from yinyi_lexicon.schema.base import Id, Moment, Name, metadata

queries = Table(
    "queries",
    metadata,
    # A hash of the engine's address and the seeds.
    Column("search_id", Id, primary_key=True),
    # Folded, so that a name is asked once however it is spelt.
    Column("key", Name, primary_key=True),
    Column("text", Text, nullable=False),
    Column("origin", Name, nullable=False),
    # Its turn: queries are asked in the order in which they were found.
    Column("position", Integer, nullable=False),
    Column("asked_at", Moment),
    # The engine refused it or gave no answer, so the next run asks again.
    Column("failed", Boolean, nullable=False),
    Index("queries_in_turn", "search_id", "asked_at", "position"),
)
