"""Ways to get a run's batches done on this host."""
