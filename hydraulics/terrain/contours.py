"""Lines of equal height: the ground's, and the flood's."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from contourpy import contour_generator
from shapely import LineString

from hydraulics.core.errors import InputError
from hydraulics.core.units import Array
from hydraulics.maps.flood_map import Bounds
from hydraulics.terrain.placing import points_along
from hydraulics.terrain.surface import Terrain
from hydraulics.terrain.water import Strip

_INTERVALS_FT = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1_000)
_INDEX_EVERY = 5
_MOST_CELLS = 250_000
_USUAL_LEVELS, _MOST_LEVELS = 25, 500
_LEAST_CELLS = 8  # round a ring, or it is noise
_BFE_APART_FT = 50  # our own: closer lines along the stream could not be labeled


@dataclass(frozen=True)
class Contour:
    elevation_ft: float
    line: LineString
    is_index: bool  # every fifth, which a map draws heavier and labels


@dataclass(frozen=True)
class Contours:
    interval_ft: float
    lines: tuple[Contour, ...]


def contours(terrain: Terrain, bounds: Bounds, *, interval_ft: float | None = None, shift_ft: float = 0) -> Contours:
    """The ground within these bounds, with `shift_ft` added. By default the interval suits the relief."""
    grid = terrain.grid.over(bounds)
    grid = grid.coarser(math.ceil(math.sqrt(grid.rows * grid.columns / _MOST_CELLS)))
    grid = grid.part(-1, -1, grid.rows + 2, grid.columns + 2)
    ground = np.ma.masked_invalid(terrain.read_ft(grid) + shift_ft)
    low, high = (ground.min(), ground.max()) if ground.count() else (0, 0)
    interval_ft = interval_ft or _interval_ft((high - low) / _USUAL_LEVELS)
    if not 0 <= (high - low) / interval_ft <= _MOST_LEVELS or interval_ft < 0:
        raise InputError(f"The ground here rises {high - low:,.0f} ft. Choose a larger contour interval.")
    tracer, found = contour_generator(*grid.centers, ground, line_type="Separate"), []
    for step in range(math.ceil(low / interval_ft), math.ceil(high / interval_ft)):
        traced: Any = tracer.lines(step * interval_ft)
        lines = [LineString(each) for each in traced if len(each) > _LEAST_CELLS]
        parts = shapely.get_parts(shapely.clip_by_rect(shapely.simplify(lines, grid.cell / 10), *bounds))
        found += [Contour(step * interval_ft, line, step % _INDEX_EVERY == 0) for line in parts if line.length]
    return Contours(interval_ft, tuple(found))


def whole_feet(strip: Strip, levels_ft: Array, length_ft: float) -> Iterator[tuple[float, LineString]]:
    """Where the water stands at whole feet between two sections: at every foot, or fewer where it falls steeply.

    `length_ft` is their distance apart. A line runs right across the strip, wet or dry.
    """
    above, below = levels_ft
    low, high = sorted(levels_ft)
    interval = _interval_ft((high - low) * _BFE_APART_FT / max(length_ft, 1))
    if not (steps := range(math.ceil(low / interval), math.ceil(high / interval))):
        return
    # Each rung joins the two lines, and so passes through every level between theirs.
    starts, ends = (points_along(LineString(line), np.linspace(0, 1, 101)) for line in strip.lines)
    along = np.linspace(0, 1, 65)
    rungs = starts[:, None] + along[:, None] * (ends - starts)[:, None]
    gone = np.maximum.accumulate(strip.weights(rungs[..., 0], rungs[..., 1])[1], axis=1)
    for step in steps:
        shares = np.array([np.interp((step * interval - above) / (below - above), row, along) for row in gone])
        yield float(step * interval), LineString(starts + shares[:, None] * (ends - starts))


def _interval_ft(least_ft: float) -> int:
    return next((each for each in _INTERVALS_FT if each >= least_ft), _INTERVALS_FT[-1])
