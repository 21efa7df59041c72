"""The dates of a dump, as written or as a spreadsheet saved them again."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年]? ?(\d{1,2})[-/.月]? ?(\d{1,2})(?!\d)")
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})[-/.] ?(\d{4}|\d\d)(?!\d)")
_NAMED_MONTH = re.compile(
    r"(?:(\d{1,2})[-. ]+([a-z]{3})[a-z]*|([a-z]{3})[a-z]*\.? (\d{1,2}))[-,. ]+(\d{4}|\d\d)\b"
)


def read_days(cells: Iterable[str]) -> dict[str, date]:
    """Those that can be read. 01/02/2024 can be only if another date shows which comes first."""
    distinct = set(cells)
    unclear = [match for cell in distinct if (match := _YEAR_LAST.match(cell))]
    day_first = any(int(match[1]) > 12 or match[2] == "." for match in unclear)
    month_first = any(int(match[3]) > 12 for match in unclear)
    days = {}
    for cell in distinct:
        with suppress(ValueError):
            days[cell] = _day(cell.lower(), None if day_first == month_first else day_first)
    return days


def _day(cell: str, day_first: bool | None) -> date:
    if re.fullmatch(r"\d{5}", cell):
        return date(1899, 12, 30) + timedelta(int(cell))  # Excel's serial number.
    if match := _YEAR_FIRST.match(cell):
        return date(*map(int, match.groups()))
    if match := _NAMED_MONTH.match(cell):
        return date(_year(match[5]), _MONTHS.index(match[2] or match[3]) + 1, int(match[1] or match[4]))
    if (match := _YEAR_LAST.match(cell)) and (day_first is not None or int(match[1]) == int(match[3])):
        day, month = (match[1], match[3]) if day_first else (match[3], match[1])
        return date(_year(match[4]), int(month), int(day))
    raise ValueError(cell)


def _year(digits: str) -> int:
    """Two digits are read as POSIX reads them."""
    return int(digits) if len(digits) == 4 else int(digits) + (2000 if int(digits) < 69 else 1900)


def moment_of(cell: str | None) -> datetime | None:
    """A label's time, if it is still in ISO form."""
    try:
        moment = datetime.fromisoformat(cell or "")
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None
