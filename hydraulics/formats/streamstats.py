"""A USGS StreamStats report, as its CSV download: the basin's characteristics, and the flows of each equation."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from hydraulics.core.errors import InputError
from hydraulics.core.numbers import converted
from hydraulics.core.units import TYPED_UNITS
from hydraulics.formats.printouts import Printed, printed_rows

_TITLE = re.compile(r"(.*?) ?\b(Parameters|Flow Report)\b[, ]*(?:([\d.,]+) Percent )?(.*)", re.IGNORECASE)
_HEADINGS = {
    "name": ("statistic", "parametercode", "code", "name"),
    "description": ("parameterdescription", "parametername"),
    "value": ("value",),
    "unit": ("unit", "units"),
    "low": ("pil", "minlimit", "lowerpredictioninterval"),
    "high": ("piu", "maxlimit", "upperpredictioninterval"),
}
_PLACE = ("State/Region ID", "Latitude", "Longitude")
_BLANKS = ("", "-", "--", "n/a", "undefined", "null", "nan", "-999")
_CHANCE = re.compile(r"(?<![\d._,])(\d+(?:[._,]\d+)?)[- ]?(?:percent|%)[- ]?(?:aep|chance|annual)")
_YEARS = re.compile(r"(?<![\d._,])(\d+(?:[._,]\d+)?)[- ]?(?:year|yr)\b")
# These have return periods too, and some are in cfs, but none is an instantaneous peak.
_NO_PEAK = re.compile(r"\b(days?|daily|hours?|months?|low|mean|volume|duration|limit|interval|error|lower|upper)\b")
_SPELLED = {
    "cubicfeetpersecond": "cfs",
    "cubicmeterspersecond": "cms",
    "squarekilometers": "km2",
    "millimeters": "mm",
    "footperfoot": "ft/ft",
    "feetperfoot": "ft/ft",
}


@dataclass(frozen=True)
class Figure:
    """A characteristic with the limits of an equation, or a flow with its prediction interval, in the report's unit."""

    name: str
    description: str
    value: float | None
    unit: str
    low: float | None
    high: float | None

    def in_unit(self, unit: str) -> float | None:
        """None if it has no value, or if its unit is not known to be of that kind."""
        typed = re.sub(r"[\s^]", "", self.unit.lower().replace("³", "3").replace("²", "2"))
        factor = TYPED_UNITS[unit].get(_SPELLED.get(typed, typed))
        return converted(self.value, factor) if factor and self.value is not None else None

    @property
    def return_period(self) -> float | None:
        """In years, if this is a peak flood."""
        name = self.name.lower()
        found = _CHANCE.search(name) or _YEARS.search(name)
        if not found or _NO_PEAK.search(name) or not re.search("flood|peak", name):
            return None
        number = float(re.sub("[_,]", ".", found[1]))
        return round(100 / number, 2) if found.re is _CHANCE and number else number


@dataclass
class Equation:
    """One region's equations for one group of statistics."""

    group: str
    name: str
    share_pct: float | None  # of the basin's area
    parameters: list[Figure] = field(default_factory=list)
    flows: list[Figure] = field(default_factory=list)

    @property
    def peaks(self) -> list[Figure]:
        return [] if _NO_PEAK.search(self.group.lower()) else [flow for flow in self.flows if flow.return_period]


@dataclass
class Report:
    place: dict[str, str]
    basin: list[Figure] = field(default_factory=list)
    equations: list[Equation] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # its own warnings and limitations


def read_streamstats(text: str) -> Report:
    rows = printed_rows(text, r"\bValue")
    report = Report(_place(rows))
    equations: dict[tuple[str, str], Equation] = {}
    for title, *body in _blocks(rows):
        if title.words.startswith("***"):
            report.remarks += [row.words[:500] for row in body if not _is_boilerplate(row)]
        elif title.words.lower().startswith("basin characteristics"):
            report.basin += _figures(body)
        elif named := _TITLE.fullmatch(title.words[:300]):
            share = title.figure(named[3].replace(".", ",") if title.decimal_comma else named[3]) if named[3] else None
            group, name = named[1], named[4].replace("_", " ")
            equation = equations.setdefault((group, name), Equation(group, name, share))
            figures = equation.parameters if named[2].lower() == "parameters" else equation.flows
            if figures:
                raise title.error("this table is in the file twice. Give one report, for one point.")
            figures += _figures(body)
        elif any(map(_columns, body)):
            report.remarks.append(f"The table “{title.words[:80]}” at row {title.number} is not read.")
    report.equations = list(equations.values())
    if not report.basin and not any(each.parameters or each.flows for each in report.equations):
        raise InputError("The StreamStats report has no characteristics or flows. Download it again as CSV.")
    return report


def _place(rows: list[Printed]) -> dict[str, str]:
    place = {}
    for row in rows:
        if label := next((each for each in _PLACE if each.lower() == row.cells[0].lower()), None):
            if label in place:
                raise row.error(f"a second {label} begins another report. Give one report, for one point.")
            place[label] = "".join(row.cells[1:2])[:20].replace(",", ".")
    return place


def _blocks(rows: list[Printed]) -> list[list[Printed]]:
    """Each title with the rows under it. Blank rows cannot part them, since a spreadsheet may add or drop those."""
    blocks: list[list[Printed]] = []
    has_table = False
    for row in rows:
        if _columns(row):
            if has_table or not blocks:  # under a title that we do not know, so its rows are not the last table's
                blocks.append([blocks[-1][-1] if blocks else row])
            has_table = True
        elif not blocks or _is_title(row):
            blocks.append([])
            has_table = False
        blocks[-1].append(row)
    return blocks


def _is_title(row: Printed) -> bool:
    first = row.cells[0].lower()
    return len(first) < 200 and bool(re.search(r"^\*\*\*|^basin characteristics$|(parameters|flow report)$", first))


def _is_boilerplate(row: Printed) -> bool:
    return bool(re.match(r"USGS .{1,20} Disclaimer|.{1,40} Version:", row.cells[0]))


def _columns(row: Printed) -> dict[str, int]:
    """Where each column is, if this row is a table's heading."""
    keys = ["".join(filter(str.isalpha, cell.lower())) for cell in row.cells]
    found = {name: keys.index(key) for name, usual in _HEADINGS.items() for key in reversed(usual) if key in keys}
    return found if {"name", "value", "unit"} <= found.keys() else {}


def _figures(body: list[Printed]) -> Iterator[Figure]:
    columns: dict[str, int] = {}
    width = 0
    for row in body:
        if not columns:
            columns, width = _columns(row), len(row.cells)
        elif len(row.cells) > 1 and not _is_boilerplate(row) and not re.match(r"PIl:|Warning", row.cells[0], re.I):
            if len(row.cells) > width:
                raise row.error(f"there are {len(row.cells)} values under {width} headings.")
            cells = dict.fromkeys(_HEADINGS, "") | {k: "".join(row.cells[at : at + 1]) for k, at in columns.items()}
            value, low, high = (
                None if cells[name].lower() in _BLANKS else row.figure(cells[name]) for name in ("value", "low", "high")
            )
            yield Figure(cells["name"][:100], cells["description"][:200], value, cells["unit"][:40], low, high)
