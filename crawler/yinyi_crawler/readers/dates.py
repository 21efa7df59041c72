"""Dates as pages, feeds and records write them."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

from yinyi_pipeline.patterns import deferred

_YEAR_FIRST = deferred(r"(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)")
# /2023/11/05/, /20231105/ and /2023-11/05/ in an address, and 2023-11-05-title.md for a blog's post.
_IN_LOCATION = re.compile(r"(?:^|[/\\])((?:199|20[0-3])\d)[-/]?([01]\d)[-/]?([0-3]\d)(?=[-/_.\\]|$)")
_NAMED_MONTH_FORMS = ("%b %d %Y", "%B %d %Y", "%d %b %Y", "%d %B %Y")
_DIGITS_ONLY = re.compile(r"\d{14}")


def parse_date(value: object) -> datetime | None:
    """In UTC, which is assumed where no zone is given. A form such as 01/02/2024 is not guessed at."""
    text = str(value).strip()[:64] if value else ""
    if not text:
        return None
    for parse in (_timestamp, datetime.fromisoformat, _year_first, parsedate_to_datetime, _named_month):
        try:
            date = parse(text)
            if not 1000 < date.year < 9000:  # What a system writes where it has no date.
                return None
            return date.astimezone(UTC) if date.tzinfo else date.replace(tzinfo=UTC)
        except (ValueError, OverflowError, OSError):
            continue
    return None


def date_in_location(location: str) -> datetime | None:
    """The day that a URL or a file's name gives."""
    found = _IN_LOCATION.search(location)
    return parse_date("-".join(found.groups())) if found else None


def _named_month(text: str) -> datetime:
    day = " ".join(text.replace(",", " ").split()[:3])
    for form in _NAMED_MONTH_FORMS:
        with suppress(ValueError):
            return datetime.strptime(day, form).replace(tzinfo=UTC)
    raise ValueError(text)


def _timestamp(text: str) -> datetime:
    if _DIGITS_ONLY.fullmatch(text):
        return datetime.fromisoformat(f"{text[:8]}T{text[8:]}")
    number = float(text)
    if number < 1e8:
        raise ValueError(text)
    return datetime.fromtimestamp(number / 1000 if number > 1e11 else number, UTC)


def _year_first(text: str) -> datetime:
    if not (parts := _YEAR_FIRST.match(text)):
        raise ValueError(text)
    return datetime(int(parts[1]), int(parts[2]), int(parts[3]), tzinfo=UTC)
