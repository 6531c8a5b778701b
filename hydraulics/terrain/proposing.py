"""Lines proposed across a stream, at a site beside it."""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import Annotated

import numpy as np
import shapely
from pydantic import Field
from shapely import Geometry, LineString, Point
from shapely.ops import substring

from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Inputs, Number, ask, between
from hydraulics.core.units import Array
from hydraulics.core.words import some
from hydraulics.rules.provisions import Provisions
from hydraulics.sections.depths import normal_wse
from hydraulics.sections.geometry import Section
from hydraulics.terrain.banks import bed_of, pool_of
from hydraulics.terrain.reach import FAR_FT, NEAR_FT, fall_along
from hydraulics.terrain.sampling import from_feet, ground_along, heading_of, places_on, to_feet, turn_of
from hydraulics.terrain.surface import Terrain

MOST_LINES = 60

# All of these are our own.
_LONGEST_ARM_FT = 3_000
_PAST_FT = 25  # how far the lines reach past the site, and past high ground
_HIGH_FT = 12  # above the bed, where no discharge is known
_ROUGH_N, _FREEBOARD_FT = 0.06, 1.0  # a flood on the high side, so that a line holds whatever n is chosen later
_BELOW_FT = 1_000  # of reach below the site, in which a profile forgets how it was started
_SQUARE_FT = 50  # on each side of the stream, before a line may bend
_MOST_BEND = math.radians(30)


class Spacing(Inputs):
    count: Annotated[int, Field(ge=1, le=MOST_LINES)] | None = ask("Number of lines", default=None)
    spacing_ft: Annotated[Number, between(10, 10_000)] | None = ask("Distance between them (ft)", default=None)
    width_ft: Annotated[Number, between(10, 20_000)] | None = ask("Length of each (ft)", default=None)


@dataclass(frozen=True)
class Proposal:
    """In the terrain's coordinates. The lines are upstream first, and the stream runs downstream."""

    lines: dict[str, LineString]
    stream: LineString
    notes: list[str]


def propose(
    terrain: Terrain,
    stream: LineString,
    site: Geometry,
    rules: Provisions,
    asked: Spacing | None = None,
    *,
    q_cfs: float | None = None,
    backwater: bool = False,
) -> Proposal:
    """Whatever is not `asked` for follows from the rules, the site and the ground."""
    asked, stream, site = asked or Spacing(), to_feet(terrain, stream), to_feet(terrain, site)
    middle_ft = stream.project(site.centroid)
    slope = fall_along(terrain, stream, middle_ft, middle_ft, _BELOW_FT)
    if (fall_along(terrain, stream, middle_ft, middle_ft, FAR_FT) or slope) < 0:
        stream = stream.reverse()
    along, spacing_ft, notes = _along(terrain, stream, site, rules, asked, backwater)
    reach = _part(stream, max(along[0] - NEAR_FT, 0), along[-1] + NEAR_FT)
    middles, flood = places_on(stream, along), (q_cfs, abs(slope)) if q_cfs and slope else None
    rights = [heading_of(stream, each, min(spacing_ft, 200))[::-1] * (1, -1) for each in along]
    # Each line spans the site's whole width, since a work is carried to the section nearest to it.
    spans = _offsets(stream, site)

    # On a bend the lines would meet, so their outer parts swing toward one direction, as little as will do.
    mean = np.sum(rights, axis=0)
    for share in np.linspace(0, 1, 5):
        found = []
        for middle, right in zip(middles, rights, strict=True):
            swing = share * np.clip(turn_of(right, mean), -_MOST_BEND, _MOST_BEND)
            found.append(_to_high_ground(terrain, _long_line(middle, right, swing), spans, asked.width_ft, flood))
        if not any(a.intersects(b) for (a, _), (b, _) in combinations(found, 2)):
            break
    drawn = [line for line, _ in found]
    lines = {
        str(index + 1): _clear_of(line, Point(middles[index]), [reach, *drawn[:index], *drawn[index + 1 :]])
        for index, line in enumerate(drawn)
    }
    short = [
        name
        for (name, line), (whole, is_high) in zip(lines.items(), found, strict=True)
        if not is_high or line != whole
    ]
    if short:
        notes.append(f"These lines end before they reach ground that is clearly above the flood: {some(short, 8)}.")
    return Proposal({name: from_feet(terrain, line) for name, line in lines.items()}, from_feet(terrain, reach), notes)


def _along(
    terrain: Terrain, stream: LineString, site: Geometry, rules: Provisions, asked: Spacing, backwater: bool
) -> tuple[Array, float, list[str]]:
    """How far down the stream each line crosses it; the spacing; and a note if the stream is too short for them."""
    if not backwater and "level_2_sections" in rules:
        fewest = int(rules["level_2_sections"].value)
        least_ft, most_ft = (float(rules[f"level_2_{each}_spacing_ft"].value) for each in ("least", "most"))
        usual_ft = min((least_ft + most_ft) / 2, most_ft - 1)
    else:
        fewest, usual_ft = 3, float(rules["sections_apart_ft"].value) / 2
    spacing_ft = asked.spacing_ft or usual_ft
    beside = shapely.line_locate_point(stream, shapely.points(shapely.get_coordinates(site)))
    each_side = max(math.ceil((np.ptp(beside) / 2 + _PAST_FT) / spacing_ft), fewest // 2)
    below = max(each_side, math.ceil((np.ptp(beside) / 2 + _BELOW_FT) / spacing_ft) * backwater)
    count = asked.count or min(each_side + 1 + below, MOST_LINES)
    above = min(each_side, (count - 1) / 2) if backwater else (count - 1) / 2
    along = (beside.min() + beside.max()) / 2 + (np.arange(count) - above) * spacing_ft
    along += max(_PAST_FT - along[0], 0) or min(stream.length - _PAST_FT - along[-1], 0)
    on_ground = np.isfinite(terrain.heights_ft(places_on(stream, along) / terrain.unit_ft))
    if not (along := along[(along > 0) & (along < stream.length) & on_ground]).size:
        raise InputError("The stream beside the site is not on the terrain, so no lines can be proposed.")
    notes = []
    if len(along) > 1 and not backwater and "level_2_sections" not in rules:
        notes.append("With more than one section, FEMA's guide calls for step-backwater. Consider that method.")
    if len(along) < count:
        notes.append(f"The stream and the terrain have room for only {len(along)} of the {count} lines.")
    if along[0] >= beside.min() or along[-1] <= beside.max():
        notes.append("The lines do not enclose the whole site. There should be one above the work and one below it.")
    return along, spacing_ft, notes


def _offsets(stream: LineString, site: Geometry) -> tuple[float, float]:
    """How far the site reaches to the left of the stream, and to the right."""
    offsets = [0.0]
    for corner in shapely.get_coordinates(shapely.convex_hull(site)):
        along_ft = stream.project(Point(corner))
        toward = corner - places_on(stream, along_ft)
        offsets.append(math.copysign(math.hypot(*toward), -turn_of(heading_of(stream, along_ft), toward)))
    return -min(offsets), max(offsets)


def _long_line(middle: Array, right: Array, swing: float) -> LineString:
    """As long as a line may be, with the stream at its middle."""
    outer = np.array([[math.cos(swing), -math.sin(swing)], [math.sin(swing), math.cos(swing)]]) @ right
    knee, end = right * _SQUARE_FT, right * _SQUARE_FT + outer * (4 * _LONGEST_ARM_FT - _SQUARE_FT)
    return LineString(middle + np.array([-end, -knee, knee, end] if abs(swing) > 0.01 else [-end, end]))


def _to_high_ground(
    terrain: Terrain,
    line: LineString,
    spans_ft: tuple[float, float],
    width_ft: float | None,
    flood: tuple[float, float] | None,
) -> tuple[LineString, bool]:
    """The part of a line that is needed, and whether both its ends are high."""
    arm_ft = width_ft / 2 if width_ft else _LONGEST_ARM_FT
    line = _part(line, line.length / 2 - arm_ft, line.length / 2 + arm_ft)
    stations, heights = ground_along(terrain, line)
    gaps, middle = np.flatnonzero(np.isnan(heights)), len(stations) // 2
    known = slice(gaps[gaps < middle].max(initial=-2) + 2, gaps[gaps >= middle].min(initial=len(stations) + 1) - 1)
    stations, heights = stations[known], heights[known]
    if len(stations) < 3 or not stations[0] < arm_ft < stations[-1]:
        raise InputError("The stream runs along the edge of the terrain here, so no lines can be proposed.")
    bed = bed_of(stations, heights, arm_ft)
    # Another valley must not be counted as this one's, so each side stops at the divide before any deeper ground.
    left, right = (bed + side * _divide(heights[bed::side]) for side in (-1, 1))
    level_ft = _high_ft(stations[left : right + 1], heights[left : right + 1], bed - left, flood)
    first, last = pool_of(heights, bed, level_ft)
    first, last = (0, -1) if width_ft else (max(first, left), min(last, right))
    from_ft = max(min(stations[first], arm_ft - spans_ft[0]) - _PAST_FT, stations[0])
    to_ft = min(max(stations[last], arm_ft + spans_ft[1]) + _PAST_FT, stations[-1])
    is_high = min(heights[first:bed].max(initial=-np.inf), heights[bed:last][1:].max(initial=heights[last])) >= level_ft
    return _part(line, from_ft, to_ft), bool(is_high)


def _divide(outward: Array) -> int:
    """The highest point, going out from the bed, before the ground climbs a bank and then falls below the bed."""
    is_beyond = (outward < outward[0] - _FREEBOARD_FT) & (np.maximum.accumulate(outward) > outward[0] + _FREEBOARD_FT)
    valley = outward[: is_beyond.argmax() or None]
    return len(valley) - 1 - int(valley[::-1].argmax())


def _high_ft(stations: Array, heights: Array, bed: int, flood: tuple[float, float] | None) -> float:
    """A level above the flood, counting only the ground that water from the stream would reach."""
    level_ft = float(heights[bed])
    while flood and len(stations) > 2 and level_ft < heights.max():
        level_ft += 0.5
        first, last = pool_of(heights, bed, level_ft)
        points = np.column_stack([stations, heights])[first : last + 1].tolist()
        needed_ft = float(normal_wse(Section(points, [(points[0][0], _ROUGH_N)]), *flood).wse_ft[0])
        if needed_ft <= level_ft or level_ft >= heights.max():
            return max(needed_ft, level_ft) + _FREEBOARD_FT
    return level_ft + _HIGH_FT


def _clear_of(line: LineString, middle: Point, others: list[LineString]) -> LineString:
    """Cut back on each side to short of the first thing that it meets."""
    middle_ft = line.project(middle)
    met = np.array([line.project(Point(each)) for each in shapely.get_coordinates(shapely.intersection(line, others))])
    if not (met := met[np.abs(met - middle_ft) > 0.01] - middle_ft).size:
        return line
    from_ft, to_ft = 0.9 * met[met < 0].max(initial=-np.inf), 0.9 * met[met > 0].min(initial=np.inf)
    return _part(line, max(middle_ft + from_ft, 0), min(middle_ft + to_ft, line.length))


def _part(line: LineString, from_ft: float, to_ft: float) -> LineString:
    if not isinstance(part := substring(line, from_ft, to_ft), LineString):
        raise InputError("There is no room for a line across the stream here. Draw the lines yourself.")
    return part
