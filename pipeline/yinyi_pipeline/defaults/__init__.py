"""Rebuilds the data in the wheel from pinned packages: `python -m yinyi_pipeline.defaults`."""
