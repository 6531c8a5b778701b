"""Dates as people type and read them."""

import datetime
import re

from hydraulics.core.errors import InputError

_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_MIDNIGHT = re.compile(r"[ t](00?:00(:00)?|12:00(:00)? am)z?$")


def parse_date(text: str) -> datetime.date:
    """Read a date whose year has four digits. One that could be either of two days is refused.

    >>> [str(parse_date(each)) for each in ("2024-07-01", "July 1, 2024", "1 Jul 2024", "7/13/2024")]
    ['2024-07-01', '2024-07-01', '2024-07-01', '2024-07-13']
    """
    shown = text.strip()[:40]
    cleaned = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", _MIDNIGHT.sub("", shown.lower()))
    if compact := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", cleaned):
        cleaned = " ".join(compact.groups())
    parts = [part for part in re.split(r"[\s,./-]+", cleaned) if part]
    days = sorted({day for order in _orders(parts) if (day := _day(*order))})
    if len(days) == 2:
        raise InputError(f"“{shown}” could be {days[0]} or {days[1]}. Write it as one of those, year first.")
    if not days:
        raise InputError(f"“{shown}” is not a date such as 2024-07-31.")
    return days[0]


def in_words(day: datetime.date) -> str:
    return f"{_MONTHS[day.month - 1].title()} {day.day}, {day.year}"


def _orders(parts: list[str]) -> list[tuple[str, str, str]]:
    """Each year, month and day that the parts could be."""
    if len(parts) != 3:
        return []
    first, second, third = parts
    return [(first, second, third), (third, first, second), (third, second, first)]


def _day(year: str, month: str, day: str) -> datetime.date | None:
    named = [str(number) for number, name in enumerate(_MONTHS, start=1) if len(month) > 2 and name.startswith(month)]
    try:
        return datetime.date(int(year), int(named[0] if named else month), int(day)) if len(year) == 4 else None
    except (ValueError, OverflowError):
        return None
