"""The ground along a line. Here places are the terrain's coordinates scaled to feet, so that lengths are in feet."""

import math
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon

from hydraulics.core.units import Array
from hydraulics.sections.survey import MOST_POINTS
from hydraulics.terrain.surface import Terrain

_CLOSEST_FT = 0.5


def to_feet(terrain: Terrain, geometry: Any) -> Any:
    return shapely.transform(geometry, lambda xy: xy * terrain.unit_ft)


def from_feet(terrain: Terrain, geometry: Any) -> Any:
    return shapely.transform(geometry, lambda xy: xy / terrain.unit_ft)


def corners_ft(line: LineString) -> Array:
    """The distance along a line to each of its corners."""
    return np.cumsum([0, *np.hypot(*np.diff(shapely.get_coordinates(line), axis=0).T)])


def places_on(line: LineString, stations_ft: Any) -> Array:
    along = corners_ft(line)
    return np.stack([np.interp(stations_ft, along, axis) for axis in shapely.get_coordinates(line).T], axis=-1)


def heading_of(line: LineString, station_ft: float, over_ft: float = 1.0) -> Array:
    """The line's direction, as a unit vector, taken over this length of it."""
    step = np.diff(places_on(line, [station_ft - over_ft / 2, station_ft + over_ft / 2]), axis=0)[0]
    return step / max(math.hypot(*step), 1e-12)


def turn_of(first: Array, second: Array) -> float:
    """The angle from one direction to another, counterclockwise."""
    return math.atan2(first[0] * second[1] - first[1] * second[0], float(first @ second))


def ground_along(terrain: Terrain, line: LineString) -> tuple[Array, Array]:
    """Stations and heights: at each corner and twice in each cell, as far as a section can hold so many."""
    corners = corners_ft(line)
    step_ft = max(terrain.grid.cell * terrain.unit_ft / 2, _CLOSEST_FT)
    count = min(math.ceil(line.length / step_ft) + 1, max(MOST_POINTS - len(corners), 3))
    stations = np.union1d(np.linspace(0, line.length, max(count, 3)).round(2), corners.round(2))
    return stations, terrain.heights_ft(places_on(line, stations) / terrain.unit_ft)


def adjacent_ground_ft(terrain: Terrain, footprint: Polygon) -> tuple[float, float] | None:
    """The lowest and the highest along an outline in the terrain's own coordinates. None if any of it is off that."""
    heights = ground_along(terrain, LineString(to_feet(terrain, footprint).exterior))[1]
    return None if np.isnan(heights).any() else (float(heights.min()), float(heights.max()))
