"""Stands the Arizona examples in the town. Their files keep the figures of the publications that they come from."""

import json
from dataclasses import dataclass
from typing import Any

import shapely
from shapely import LineString, Polygon

from floodreview.demo import EXAMPLES, town
from floodreview.demo.ground import (
    DOUBLE_DRY_CREEK,
    LARGE_WASH,
    SMALL_WASH,
    SYSTEM,
    WASH,
    Course,
    Valley,
    in_system,
    on_earth,
)
from hydraulics.formats.study_file import read_study
from hydraulics.study.document import Study

_ELEVATIONS = {"benchmark_ft", "bed_ft", "lowest_floor_ft", "highest_grade_ft", "top_ft"}
_HOUSE_FT = 40  # each way, where the example gives no size


@dataclass(frozen=True)
class _Site:
    valley: Valley
    station_ft: float  # of the middle of its works
    bed_ft: float | None = None  # the example's own there, where its elevations are to be moved to the town's
    offset_ft: float = 0  # of a building that gives neither a section nor a setback


_SITES = {
    "level-1": _Site(DOUBLE_DRY_CREEK, 2520, bed_ft=4200),
    "level-1-failing": _Site(DOUBLE_DRY_CREEK, 2680, bed_ft=4200),
    "floodway": _Site(LARGE_WASH, 2880, bed_ft=2041.2),
    "normal-depth": _Site(SMALL_WASH, 2285),
    "published": _Site(WASH, 2960, offset_ft=-340),
}


def example(name: str) -> Study:
    data = json.loads((EXAMPLES / f"{name}.json").read_bytes())
    if site := _SITES.get(name):
        if site.bed_ft is not None:
            data = _lifted(data, round(site.valley.bed_ft(site.station_ft) - site.bed_ft))
            data["description"] += " Every elevation is moved by the same amount, to suit the demo's town."
        data["site"]["parcel"] = town.plots()[data["site"]["address"]][0]
        (_lay_out_sections if "sections" in data else _lay_out_building)(data, site)
    return read_study(json.dumps(data).encode())


def _lifted(value: Any, by_ft: int, key: str = "") -> Any:
    if key == "points":
        return [[station, round(elevation + by_ft, 2)] for station, elevation in value]
    if isinstance(value, dict):
        return {name: _lifted(each, by_ft, name) for name, each in value.items()}
    if isinstance(value, list):
        return [_lifted(each, by_ft) for each in value]
    return round(value + by_ft, 2) if key in _ELEVATIONS else value


def _lay_out_building(data: dict[str, Any], site: _Site) -> None:
    (building,) = data["buildings"]
    near_ft = building.get("setback_ft", site.offset_ft)
    building["footprint"] = _footprint(site.valley.course, site.station_ft, near_ft, near_ft + _HOUSE_FT, _HOUSE_FT)


def _lay_out_sections(data: dict[str, Any], site: _Site) -> None:
    """Square to the stream, with the works on the middle one."""
    sections, course = data["sections"], site.valley.course
    beds = [[x for x, z in each["points"] if z == min(z for _, z in each["points"])] for each in sections]
    middles_ft = [(bed[0] + bed[-1]) / 2 for bed in beds]
    station_ft = site.station_ft + sum(each["length_channel_ft"] for each in sections[: len(sections) // 2])
    for section, middle_ft in zip(sections, middles_ft, strict=True):
        ends = [course.at(station_ft, section["points"][end][0] - middle_ft) for end in (0, -1)]
        section["cut_line"] = shapely.get_coordinates(in_system(LineString(ends))).round(2).tolist()
        station_ft -= section.get("length_channel_ft", 0)
    for work in (*data["buildings"], *data.get("fills", ())):
        length_ft = work.setdefault("length_ft", _HOUSE_FT)
        left_ft, right_ft = (work[edge] - middles_ft[len(sections) // 2] for edge in ("left_ft", "right_ft"))
        upstream_ft = work.get("offset_ft", 0) - length_ft / 2
        work["footprint"] = _footprint(course, site.station_ft, left_ft, right_ft, length_ft, upstream_ft)
    data["site"]["coordinate_system"] = SYSTEM


def _footprint(
    course: Course, station_ft: float, left_ft: float, right_ft: float, length_ft: float, upstream_ft: float = 0
) -> Any:
    """Square to the stream at this station, with its middle this far above that."""
    across = LineString([course.at(station_ft, left_ft), course.at(station_ft, right_ft)])
    outline: Polygon = across.offset_curve(-upstream_ft).buffer(length_ft / 2, cap_style="flat")
    return shapely.get_coordinates(on_earth(outline))[:-1].round(8).tolist()
