"""When something was first and last seen."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple, Protocol


class Days(NamedTuple):
    first_seen: date
    last_seen: date
    # False if no page of it had a date, so that these are only the days on which it was harvested.
    is_dated: bool = True


class Seen(Protocol):
    @property
    def first_seen(self) -> date: ...
    @property
    def last_seen(self) -> date: ...
    @property
    def is_dated(self) -> bool: ...


def days_of(seen: Iterable[Seen]) -> Days:
    """The span of them all. The day of a harvest counts only where no date is known."""
    given = list(seen)
    if len(given) == 1:
        return Days(given[0].first_seen, given[0].last_seen, given[0].is_dated)
    counting = [each for each in given if each.is_dated] or given
    first, last = min(each.first_seen for each in counting), max(each.last_seen for each in counting)
    return Days(first, last, counting[0].is_dated)
