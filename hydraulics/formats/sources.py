"""What a StreamStats report or an Atlas 14 table offers to the discharge methods. The user chooses among the offers."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import isclose
from typing import Any

from hydraulics.core.errors import InputError
from hydraulics.core.units import ACRES_PER_SQMI, plain
from hydraulics.formats.atlas14 import Atlas, Rainfalls, duration_name, read_atlas14
from hydraulics.formats.streamstats import Equation, Figure, Report, read_streamstats
from hydraulics.hydrology.basin import CHARACTERISTICS
from hydraulics.hydrology.estimate import BASE_FLOOD, Table, figure, table
from hydraulics.hydrology.methods import WAYS
from hydraulics.hydrology.regional import REGIONAL

_AGREES_WITHIN = 0.015  # StreamStats rounds its flows, and the characteristics that it prints, to three figures
_DAY = 1440
_OTHER_STORMS = (2, 5, 10, 25, 50, 200, 500)
_AREAS = ("CONTDA", "DRNAREA")
_FIELDS = {
    **dict.fromkeys(_AREAS, ("area_sqmi", "sqmi")),
    "ELEV": ("mean_elevation_ft", "ft"),
    "MINBELEV": ("min_elevation_ft", "ft"),
    **dict.fromkeys(("PRECIP", "PRECPRIS10"), ("precipitation_in", "in")),
    "LC11FOREST": ("forest_pct", "pct"),
    "BSLDEM30FF": ("basin_slope", "slope"),
}


@dataclass(frozen=True)
class Offer:
    """Values for a method's fields, where None empties one. With no `method`, for every method that has the field."""

    title: str
    detail: str
    method: str | None
    values: Mapping[str, Any]

    def by_method(self) -> dict[str, dict[str, Any]]:
        return {
            key: {name: value for name, value in self.values.items() if name in way.inputs.model_fields}
            for key, way in WAYS.items()
            if self.method in (None, key)
        }


@dataclass(frozen=True)
class Source:
    title: str
    tables: list[Table]  # what was read, in the file's own units
    notes: list[str]
    offers: list[Offer]


def read_source(text: str) -> Source:
    """Which kind of file it is, is told from its words."""
    if re.search(r"(?i)streamstats|parameter code|flow report", text):
        return _from_streamstats(read_streamstats(text))
    if re.search(r"(?i)precipitation frequency|atlas 14|by duration for", text):
        return _from_atlas(read_atlas14(text))
    raise InputError(
        "This is neither a StreamStats report nor a NOAA Atlas 14 table. Give the whole of either one's CSV download, "
        "with its titles. Annual peaks go under Gage record."
    )


def _from_streamstats(report: Report) -> Source:
    place = ", ".join(filter(None, report.place.values()))
    title = f"USGS StreamStats report for {place}" if place else "USGS StreamStats report"
    tables = [_listed("Basin characteristics", report.basin, ())]
    notes, offers = list(report.remarks), []
    for equation in report.equations:
        tables += [
            _listed(f"Parameters: {_named(equation)}", equation.parameters, ("Least", "Greatest")),
            _listed(f"{equation.group}: {_named(equation)}", equation.flows, ("Interval, lower", "Interval, upper")),
        ]
        notes += [
            f"{each.name} is {plain(each.value)}, outside the limits of {equation.name}."
            for each in equation.parameters
            if each.value is not None and not _is_within_limits(each)
        ]
        offers += [*_recomputed(equation, report, notes), *_stated(equation, report, title, notes)]
    if not offers:
        notes.append("The report gives no 100-year (1-percent AEP) peak flood that can be used.")
    elif sum(offer.method == "stated" for offer in offers) > 1:
        notes.append("The report gives several 100-year floods. Choose the one that is for your whole watershed.")
    offers += _basins(report.basin or [each for equation in report.equations for each in equation.parameters], notes)
    return Source(title, [each for each in tables if each.rows], list(dict.fromkeys(notes)), offers)


def _named(equation: Equation) -> str:
    return equation.name + (
        f", which covers {plain(equation.share_pct or 0)}% of the basin" if _is_part(equation) else ""
    )


def _is_part(equation: Equation) -> bool:
    return equation.share_pct is not None and equation.share_pct < 100


def _is_within_limits(parameter: Figure) -> bool:
    limits = [parameter.low, parameter.value, parameter.high]
    given = [each for each in limits if each is not None]
    return given == sorted(given)


def _listed(caption: str, figures: list[Figure], limits: tuple[str, ...]) -> Table:
    def cells(each: Figure) -> list[str]:
        value, *bounds = ("" if number is None else plain(number) for number in (each.value, each.low, each.high))
        return [": ".join(filter(None, (each.name, each.description))), value, each.unit, *bounds[: len(limits)]]

    return table(caption, map(cells, figures), ("Name", "Value", "Unit", *limits))


def _stated(equation: Equation, report: Report, title: str, notes: list[str]) -> Iterator[Offer]:
    # An average of regions has no parameters of its own, and rests on theirs.
    parameters = equation.parameters or [p for e in report.equations if e.group == equation.group for p in e.parameters]
    for flow in (each for each in equation.peaks if each.return_period == BASE_FLOOD):
        q_cfs, value = flow.in_unit("cfs"), flow.value or 0
        if not q_cfs or q_cfs < 0 or not _is_within_limits(flow):
            notes.append(
                f"“{flow.name}” of {equation.name} is no discharge within its own interval, and is not offered."
            )
            continue
        detail = f"{flow.name}, by {_named(equation)}."
        if flow.low and flow.high:
            low, high = (figure(limit * q_cfs / value) for limit in (flow.low, flow.high))
            detail += f" Its prediction interval is {low} to {high} cfs."
        if not all(map(_is_within_limits, parameters)):
            detail += " The basin is outside an equation's limits."
        values = {"q_cfs": q_cfs, "source": f"{title}. {detail}"[:300], "basis": "level-2"}
        yield Offer(f"State {figure(q_cfs)} cfs", detail, "stated", values)


def _recomputed(equation: Equation, report: Report, notes: list[str]) -> Iterator[Offer]:
    """Our copy of the equations, in the region that gives the report's flows, which checks each characteristic."""
    theirs = {flow.return_period: q_cfs for flow in equation.peaks if (q_cfs := flow.in_unit("cfs"))}
    if _is_part(equation) or BASE_FLOOD not in theirs:
        return
    basin = _characteristics(report.basin) | _characteristics(equation.parameters)
    for key, method in REGIONAL.items():
        number = re.search(r"(\d{4})-(\d{4})", method.equations.citation)
        if not number or not re.search(rf"{number[1]}\W{number[2]}", equation.name):
            continue
        values = {name: basin.get(name) for name in CHARACTERISTICS if name in method.model_fields}
        regions = [each for each in method.equations.regions if _gives(key, values | {"region": each}, theirs)]
        if len(regions) == 1:
            detail = f"{method.equations.label(regions[0])}. FloodReview's own computation gives the report's flows."
            yield Offer(f"Compute by the {method.equations.title}", detail, key, values | {"region": regions[0]})
        else:
            notes.append(f"FloodReview's copy of {equation.name} does not give these flows from these characteristics.")


def _gives(key: str, values: dict[str, Any], theirs: dict[float | None, float]) -> bool:
    try:
        ours = REGIONAL[key].parse(values).estimate().q_cfs
    except InputError:
        return False
    return all(
        isclose(q_cfs, theirs[years], rel_tol=_AGREES_WITHIN) for years, q_cfs in ours.items() if years in theirs
    )


def _characteristics(figures: list[Figure]) -> dict[str, float]:
    known = ((_FIELDS[each.name.upper()], each) for each in figures if each.name.upper() in _FIELDS)
    return {name: value for (name, unit), each in known if (value := each.in_unit(unit)) is not None}


def _basins(figures: list[Figure], notes: list[str]) -> Iterator[Offer]:
    """One for each drainage area, since the area that contributes may be less than the whole."""
    notes += [
        f"{each.name} has no value, or is in a unit that is not known, and is not used."
        for each in figures
        if each.name.upper() in _FIELDS and not _characteristics([each])
    ]
    for area_sqmi, area in {each.in_unit("sqmi"): each for each in figures if each.name.upper() in _AREAS}.items():
        if area_sqmi:
            values = _characteristics([*figures, area])
            listed = "; ".join(f"{CHARACTERISTICS[name].title}: {plain(value)}" for name, value in values.items())
            values["area_acres"] = round(area_sqmi * ACRES_PER_SQMI, 4)
            yield Offer(f"Put the basin in every method, with {area.name} as its area", f"{listed}.", None, values)


def _from_atlas(atlas: Atlas) -> Source:
    notes = [f"{label}: {value}" for label, value in atlas.facts.items()]
    if atlas.is_metric or atlas.is_intensity:
        notes.append(f"The file is in {atlas.unit}, which are converted to depths in inches.")
    notes.append("This is rainfall at a point. It is not reduced for the area of the watershed.")
    tables: list[Table] = []
    offers: list[Offer] = []
    for each in sorted(atlas.tables, key=lambda each: each.kind != "estimate"):
        rows = ([duration_name(minutes), *map(plain, row)] for minutes, row in each.printed.items())
        tables.append(
            table(f"The {each.kind}, in {atlas.unit}", rows, ("Duration", *(f"{n}-year" for n in each.periods)))
        )
        if each.kind == "lower bound":
            notes.append("The lower bound understates the rain, and is not offered.")
        else:
            offers += _storms(atlas, each, notes)
    return Source(atlas.edition, tables, list(dict.fromkeys(notes)), offers)


def _storms(atlas: Atlas, rainfalls: Rainfalls, notes: list[str]) -> Iterator[Offer]:
    depths = dict(sorted(atlas.depths_in(rainfalls).items()))
    day = depths.get(_DAY, {})
    # Some communities require the upper bound, so it is offered, under its own name.
    whose = "the estimate" if rainfalls.kind == "estimate" else "the upper bound of the 90% confidence interval"
    if BASE_FLOOD in day:
        others = [(years, day[years]) for years in _OTHER_STORMS if years in day]
        values = {"rainfall_in": day[BASE_FLOOD], "rainfall_2yr_in": day.get(2), "other_storms": others}
        detail = f"The 100-year, 24-hour rainfall is {plain(day[BASE_FLOOD])} in, with {len(others)} other storms."
        yield from (Offer(f"{WAYS[key].title}, with {whose}", detail, key, values) for key in ("tr-55", "hydrograph"))
    else:
        rounded = ", or its intensity is too coarsely rounded to give one. Download the depths" * atlas.is_intensity
        notes.append(f"The file has no 100-year, 24-hour depth{rounded}.")
    curve: list[tuple[int, float]] = []
    for minutes, row in depths.items():
        if minutes <= _DAY and row.get(BASE_FLOOD, 0) > (curve[-1][1] if curve else 0):  # rounding can make two equal
            curve.append((minutes, row[BASE_FLOOD]))
    if len(curve) > 1:
        ends = " to ".join(f"{plain(depth)} in ({duration_name(minutes)})" for minutes, depth in (curve[0], curve[-1]))
        values = {"rainfall": curve, "intensity_in_hr": None, "rainfall_2yr_in": day.get(2)}
        yield Offer(f"{WAYS['rational'].title}, with {whose}", f"100-year depths from {ends}.", "rational", values)
