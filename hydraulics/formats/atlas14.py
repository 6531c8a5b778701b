"""NOAA Atlas 14's point precipitation frequency estimates, as the CSV that its data server gives."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from typing import Literal

from hydraulics.core.errors import InputError
from hydraulics.formats.printouts import Printed, printed_rows

Kind = Literal["estimate", "upper bound", "lower bound"]

MOST_ROUNDING = 0.02  # of an intensity that may still be multiplied into a depth; our own figure
_MM_PER_INCH = 25.4
_DURATION = r"(\d{1,4})[- ]?(min(?:ute)?|hr|hour|day)s?:?"
_MINUTES = {"m": 1, "h": 60, "d": 1440}
_UNIT = re.compile(r"\((?:in )?(inches|in|millimeters|mm)((?: ?/ ?| per )(?:hour|hr|h))?\)")
_PERIOD = re.compile(r"'?(?:1/)?(1[,. ]000$|[1-9]\d{0,3})(?:[.,]0{1,2})?(?:[- ]?(?:yr|year)s?)?")
_NAMES_A_PLACE = re.compile("location|station|project", re.IGNORECASE)  # such as Upper Darby
_FACTS = ("Location name", "Latitude", "Longitude", "Time series type")


@dataclass
class Rainfalls:
    """One table of the file."""

    kind: Kind
    periods: list[int]
    printed: dict[int, list[float]] = field(default_factory=dict)  # by minutes, in the file's unit


@dataclass(frozen=True)
class Atlas:
    edition: str
    facts: dict[str, str]
    is_metric: bool
    is_intensity: bool
    tables: list[Rainfalls]

    @property
    def unit(self) -> str:
        return ("millimeters" if self.is_metric else "inches") + " an hour" * self.is_intensity

    def depths_in(self, table: Rainfalls) -> dict[int, dict[int, float]]:
        """By minutes, then by return period. A long storm's intensity may be too coarsely rounded to give one."""
        values = [value for row in table.printed.values() for value in row]
        step = min(10.0 ** int(Decimal(f"{value:g}").as_tuple().exponent) for value in values)
        least = step / 2 / MOST_ROUNDING if self.is_intensity else 0
        inches = 1 / _MM_PER_INCH if self.is_metric else 1
        return {
            minutes: {
                years: round(value * inches * (minutes / 60 if self.is_intensity else 1), 3)
                for years, value in zip(table.periods, row, strict=True)
                if value >= least
            }
            for minutes, row in table.printed.items()
        }


def read_atlas14(text: str) -> Atlas:
    rows = printed_rows(text, rf"\b{_DURATION}")
    tables, titles = _tables(rows)
    if not tables:
        raise InputError("There is no table of rainfall by duration. Download NOAA's estimates as CSV.")
    is_metric, is_intensity = _unit(titles)
    for table in tables:
        _check_kind(table, is_intensity)
    edition = next((found[0] for row in titles if (found := re.search(r"(?i)NOAA Atlas [\w ]{1,40}", row.words))), "")
    facts = {
        label: re.sub(r"^[^:,]*[:,\s]*", "", row.words)[:80]
        for label in _FACTS
        for row in titles
        if row.words.lower().startswith(label.lower())
    }
    return Atlas(edition or "NOAA Atlas 14", facts, is_metric, is_intensity, tables)


def _tables(rows: list[Printed]) -> tuple[list[Rainfalls], list[Printed]]:
    """The tables, and the rows that are part of none."""
    tables: list[Rainfalls] = []
    titles: list[Printed] = []
    above: list[Printed] = []
    for row in rows:
        duration = re.fullmatch(_DURATION, row.cells[0].lower())
        if not duration:
            above.append(row)
            continue
        if above or not tables:
            tables.append(_begun(above, row))
            if any(other.kind == tables[-1].kind for other in tables[:-1]):
                raise row.error(f"a second table of the {tables[-1].kind} begins. Give one file, for one place.")
            titles, above = titles + above, []
        _add(tables[-1], int(duration[1]) * _MINUTES[duration[2][0]], row)
    return tables, titles


def _begun(above: list[Printed], first: Printed) -> Rainfalls:
    """The last row above a table gives its return periods, and its titles say whether it is a bound."""
    found = [_PERIOD.fullmatch(cell.lower()) for cell in above[-1].cells[1:]] if above else []
    periods = [int(re.sub(r"\D", "", each[1])) for each in found if each]
    in_percent = above and "/" not in above[-1].words and re.search("(?i)aep|%|probab", above[-1].cells[0])
    if not periods or in_percent or len(periods) < len(found) or len(set(periods)) < len(periods):
        raise (above[-1] if above else first).error("a row of return periods, such as 2, 5 and 100, is wanted here.")
    said = " ".join(row.words for row in above if not _NAMES_A_PLACE.match(row.words)).lower()
    bounds = set(re.findall(r"\b(upper|lower)\b", said))
    if len(bounds) > 1:
        raise first.error("the titles above name both an upper and a lower bound. Keep the table's own title.")
    return Rainfalls("upper bound" if "upper" in bounds else "lower bound" if bounds else "estimate", periods)


def _add(table: Rainfalls, minutes: int, row: Printed) -> None:
    values = [row.figure(cell) for cell in row.cells[1:]]
    if len(values) != len(table.periods):
        raise row.error(f"there are {len(values)} values under {len(table.periods)} return periods.")
    if not minutes or minutes in table.printed:
        raise row.error(f"the duration “{row.cells[0]}” is zero, or is given twice.")
    rising = [value for _, value in sorted(zip(table.periods, values, strict=True))]
    if min(values) < 0 or (table.kind == "estimate" and rising != sorted(rising)):
        raise row.error("the rainfall is negative, or a rarer storm has less than a commoner one.")
    table.printed[minutes] = values


def _unit(titles: list[Printed]) -> tuple[bool, bool]:
    """Whether it is metric, and whether it is an intensity. Neither is guessed from the numbers."""
    said = "\n".join(row.words for row in titles).lower()
    units = {(length.startswith("m"), bool(rate)) for length, rate in _UNIT.findall(said)}
    if len(units) != 1:
        raise InputError(
            "The file must state one unit, as NOAA's first row does: “Point precipitation frequency estimates "
            "(inches)”, or (millimeters), (inches/hour) or (millimeters/hour)."
        )
    ((is_metric, is_intensity),) = units
    if ("precipitation depth" if is_intensity else "precipitation intensity") in said:
        raise InputError("The file's unit and its data type disagree on whether it holds depths or intensities.")
    return is_metric, is_intensity


def _check_kind(table: Rainfalls, is_intensity: bool) -> None:
    """A longer storm has more rain, at a lower rate. A tenth is allowed for rounding, and for NOAA's own dips."""
    for (shorter, before), (longer, after) in pairwise(sorted(table.printed.items())):
        pairs = zip(before, after, strict=True) if is_intensity else zip(after, before, strict=True)
        if any(more < 0.9 * less for more, less in pairs):
            raise InputError(
                f"From {duration_name(shorter)} to {duration_name(longer)} the {table.kind} "
                f"{'rises, as an intensity' if is_intensity else 'falls, as a depth'} cannot. Check those rows and the "
                "file's unit."
            )


def duration_name(minutes: int) -> str:
    """
    >>> [duration_name(minutes) for minutes in (60, 1440, 2880)]
    ['60-min', '24-hr', '2-day']
    """
    unit, size = next(
        (u, size)
        for u, size in (("day", 1440), ("hr", 60), ("min", 1))
        if size == 1 or (minutes > size and not minutes % size)
    )
    return f"{minutes // size}-{unit}"
