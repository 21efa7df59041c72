"""The read side: entries, counted from the stored pairs and ruled by labels."""
