"""Jobs, the local runner, and the Celery app with its schedule."""
