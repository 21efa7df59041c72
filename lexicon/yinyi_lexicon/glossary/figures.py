"""The numbers and dates in a dump's row, as written or as a spreadsheet saved them again."""

import re
from datetime import UTC, date, datetime, timedelta
from typing import Any, get_args

from yinyi_lexicon.glossary.records import Term
from yinyi_pipeline.errors import InputError
from yinyi_pipeline.records import THRESHOLD, Kind

_COUNT = re.compile(r"([0-9]{1,15}|[0-9]{1,3}(?:[,. '][0-9]{3}){1,4})(?:[.,]00?)?")
_SITE = re.compile(r"[^\s,]+:[0-9]{1,15}")
_THREE_NUMBERS = re.compile(r"([0-9]{1,4})[-/.年] ?([0-9]{1,2})[-/.月] ?([0-9]{1,4})(?![0-9])")


def figures_of(term: Term) -> dict[str, Any] | None:
    """None unless the row is a dump's, or says that it is unreviewed."""
    fields = term.fields
    if term.status != "unreviewed" and not ("confidence" in fields and "count" in fields):
        return None
    days = [day for name in ("first_seen", "last_seen") if (day := _day(name, fields.get(name)))]
    days = days or [datetime.now(UTC).date()]
    return {
        "count": _count(fields.get("count", "0")),
        "confidence": _confidence(fields.get("confidence")),
        "kind": kind if (kind := fields.get("kind", "").lower()) in get_args(Kind) else "transliteration",
        "sites": " ".join(filter(_SITE.fullmatch, fields.get("sites", "").lower().split())),
        "first_seen": min(days),
        "last_seen": max(days),
    }


def _count(cell: str) -> int:
    if not (match := _COUNT.fullmatch(cell)):
        raise InputError(f"the count is {cell[:40]!r}; expected a whole number")
    return int(re.sub("[^0-9]", "", match[1]))


def _confidence(cell: str | None) -> float:
    if cell is None:
        return THRESHOLD
    try:
        value = float(cell.replace(",", ".").removesuffix("%")) / (100 if cell.endswith("%") else 1)
    except ValueError:
        value = -1
    if not 0 <= value <= 1:
        raise InputError(f"the confidence is {cell[:40]!r}; expected a number from 0 to 1")
    return value


def _day(name: str, cell: str | None) -> date | None:
    if cell is None:
        return None
    if re.fullmatch("[0-9]{5}", cell):
        return date(1899, 12, 30) + timedelta(int(cell))  # Excel's serial number.
    readings = set()
    if match := _THREE_NUMBERS.match(cell):
        a, b, c = map(int, match.groups())
        orders = [(a, b, c)] if len(match[1]) == 4 else [(c, b, a), (c, a, b)] if len(match[3]) == 4 else []
        for order in orders[:1] if "." in match[0] else orders:
            try:
                readings.add(date(*order))
            except ValueError:
                continue
    if len(readings) != 1:
        cause = "may have its day or its month first" if readings else "is not a date"
        raise InputError(f"{name} {cell[:40]!r} {cause}; write it as 2024-01-31, or delete the column")
    return readings.pop()


def moment_of(cell: str | None) -> datetime | None:
    """A label's time. One that cannot be read counts as now."""
    try:
        moment = datetime.fromisoformat(cell or "")
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None
