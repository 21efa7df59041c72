"""What is kept: the database, its migrations and queries, import and export."""
