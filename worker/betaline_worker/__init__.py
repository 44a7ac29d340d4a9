"""Run one evaluation: solver drivers, process supervision and the Celery app."""
