"""Text in, pairs out. Knows no database, queue or network."""
