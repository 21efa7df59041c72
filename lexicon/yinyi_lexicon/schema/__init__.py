"""The tables, one module for each area."""

import pkgutil
from importlib import import_module

from sqlalchemy import Table

from yinyi_lexicon.schema.base import metadata


def all_tables() -> list[Table]:
    """Every table, each after those that it refers to."""
    for module in pkgutil.iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    return metadata.sorted_tables
