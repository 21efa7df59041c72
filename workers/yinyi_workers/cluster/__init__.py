"""Celery on Redis: workers, the schedule, and Flower."""
