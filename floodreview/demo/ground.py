"""The invented town's ground, as a function of position. Its map is drawn from the same valleys.

Positions are in feet east and north of `ORIGIN`, and elevations in feet on NAVD 88.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon

from hydraulics.core.units import Array
from hydraulics.maps import earth

SYSTEM = "2223"  # Arizona Central, in feet
ORIGIN = (500_000, 700_000)  # in open desert
BOUNDS = (200, -3000, 9400, 4200)
_STEP_FT, _COARSE_FT = 50, 100


@dataclass(frozen=True)
class Course:
    """A line that swings from side to side. Stations run along it, and offsets are to the right looking back."""

    start: tuple[float, float]
    heading_deg: float  # counterclockwise from east
    length_ft: float
    swing_deg: float = 0
    wavelength_ft: float = 5000

    def _heading(self, station_ft: Any) -> Any:
        return np.radians(self.heading_deg + self.swing_deg * np.cos(2 * np.pi * station_ft / self.wavelength_ft))

    @cached_property
    def stations(self) -> Array:
        return np.arange(0, self.length_ft + 1, _STEP_FT, dtype=float)

    @cached_property
    def _corners(self) -> Array:
        headings = self._heading(self.stations[1:] - _STEP_FT / 2)
        return np.cumsum([self.start, *np.column_stack([np.cos(headings), np.sin(headings)]) * _STEP_FT], axis=0)

    @cached_property
    def line(self) -> LineString:
        return LineString(self._corners)

    def at(self, station_ft: Any, offset_ft: Any = 0) -> Array:
        x, y = (np.interp(station_ft, self.stations, each) for each in self._corners.T)
        heading = self._heading(np.asarray(station_ft))
        return np.stack([x - offset_ft * np.sin(heading), y + offset_ft * np.cos(heading)], axis=-1)

    def block(self, from_ft: float, to_ft: float, near_ft: float, far_ft: float) -> Polygon:
        """The four-sided piece between two stations and two offsets."""
        return Polygon(self.at([from_ft, to_ft, to_ft, from_ft], np.array([near_ft, near_ft, far_ft, far_ft])))

    @cached_property
    def _nearest_stations(self) -> Any:
        """On a coarse grid over the town, since finding each cell's own would take most of a minute."""
        west, south, east, north = BOUNDS
        x, y = np.meshgrid(np.arange(west, east + 1, _COARSE_FT), np.arange(south, north + 1, _COARSE_FT))
        return shapely.line_locate_point(self.line, shapely.points(x, y))

    def locate(self, x: Any, y: Any) -> tuple[Any, Any]:
        """The station and offset of each position in the town."""
        from scipy.ndimage import map_coordinates

        at = np.array([np.ravel(y) - BOUNDS[1], np.ravel(x) - BOUNDS[0]]) / _COARSE_FT
        station_ft = map_coordinates(self._nearest_stations, at, order=1, mode="nearest").reshape(np.shape(x))
        east, north = (
            own - np.interp(station_ft, self.stations, each) for own, each in zip((x, y), self._corners.T, strict=True)
        )
        heading = np.radians(self.heading_deg)  # no swing is wide enough to change the side
        return station_ft, np.copysign(np.hypot(east, north), north * np.cos(heading) - east * np.sin(heading))


@dataclass(frozen=True)
class Valley:
    """A stream, whose course runs upstream from its mouth."""

    name: str
    course: Course
    mouth_ft: float  # its bed there
    slope: float
    shape: tuple[tuple[float, float], ...]  # feet from the middle of the channel, and feet above the bed
    flood_depth_ft: float
    ripple: float = 0.04  # the share by which it swells and narrows
    left_shape: tuple[tuple[float, float], ...] = ()  # where that side is not as the right

    def bed_ft(self, station_ft: Any) -> Any:
        return self.mouth_ft + self.slope * station_ft + 2.5 * self.ripple * np.sin(station_ft / 600)

    def flood_ft(self, station_ft: Any) -> Any:
        return self.bed_ft(station_ft) + self.flood_depth_ft

    def _swell(self, station_ft: Any, side: Any) -> Any:
        return 1 + self.ripple * (0.75 * np.sin(station_ft / 520 + side) + 0.25 * np.sin(station_ft / 170 - 2 * side))

    def _shape(self, side: int) -> Array:
        return np.array(self.left_shape if side < 0 and self.left_shape else self.shape).T

    def edge_ft(self, station_ft: Any, depth_ft: float, side: int) -> Any:
        """The offset at which the ground is this far above the bed, on the left (-1) or the right (1)."""
        offsets, heights = self._shape(side)
        return side * np.interp(depth_ft, heights, offsets) * self._swell(station_ft, side)

    def under(self, depth_ft: float) -> Polygon:
        """The land that water of this depth covers."""
        along = self.course.stations
        left, right = (self.course.at(along, self.edge_ft(along, depth_ft, side)) for side in (-1, 1))
        return Polygon([*left, *right[::-1]])

    def ground_ft(self, x: Any, y: Any) -> Any:
        station_ft, offset_ft = self.course.locate(x, y)
        swell, rim_ft = self._swell(station_ft, np.sign(offset_ft)), self.shape[-2][0]
        on_floor_ft = np.minimum(np.abs(offset_ft), rim_ft * swell)  # the hillsides beyond the rim do not swell
        across_ft = on_floor_ft / swell + np.abs(offset_ft) - on_floor_ft
        left_ft, right_ft = (np.interp(across_ft, *self._shape(side)) for side in (-1, 1))
        return self.bed_ft(station_ft) + np.where(offset_ft < 0, left_ft, right_ft)


WASH = Valley(
    "Example Wash",
    Course((0, -150), 5, 9800, swing_deg=17, wavelength_ft=5200),
    mouth_ft=1005.5,
    slope=0.004,
    shape=((0, 0), (35, 0.1), (55, 3), (140, 4), (520, 6), (700, 7.5), (9000, 175)),
    flood_depth_ft=6,
    ripple=0.2,
)


def _tributary(
    name: str, joins_ft: float, heading_deg: float, length_ft: float, slope: float, depth_ft: float, *shape: Any
) -> Valley:
    x, y = WASH.course.at(joins_ft)
    course = Course((x, y), heading_deg, length_ft, swing_deg=9, wavelength_ft=4200)
    return Valley(name, course, float(WASH.bed_ft(joins_ft)), slope, ((0, 0), *shape, (9000, 250)), depth_ft)


# Each has the slope and the section of the example that stands beside it.
LARGE_WASH = replace(
    _tributary("Large Wash", 1300, 84, 4500, 0.008, 6.5, (60, 0.05), (80, 4), (210, 4.6), (380, 6), (420, 11)),
    left_shape=((0, 0), (60, 0.05), (80, 4), (190, 4.5), (420, 6), (480, 11), (9000, 250)),
    ripple=0.01,
)
DOUBLE_DRY_CREEK = _tributary("Double Dry Creek", 8300, -84, 3900, 0.006, 13, (20, 0.1), (200, 8), (260, 11), (420, 14))
SMALL_WASH = _tributary("Small Wash", 8100, 80, 3900, 0.005, 2.5, (5, 0.1), (11, 2), (111, 2.1), (113, 2.5))
VALLEYS = (WASH, LARGE_WASH, DOUBLE_DRY_CREEK, SMALL_WASH)


@dataclass(frozen=True)
class Pond:
    """An oval hollow that fills to a level."""

    middle: tuple[float, float]
    radii_ft: tuple[float, float]
    flood_ft: float
    depth_ft: float

    @property
    def shore(self) -> Polygon:
        turn = np.linspace(0, 2 * np.pi, 40, endpoint=False)
        return Polygon(np.column_stack([np.cos(turn), np.sin(turn)]) * self.radii_ft + self.middle)

    def ground_ft(self, x: Any, y: Any) -> Any:
        out = np.hypot((x - self.middle[0]) / self.radii_ft[0], (y - self.middle[1]) / self.radii_ft[1])
        return self.flood_ft + self.depth_ft * (out**2 - 1)


POND = Pond((4700, 1480), (330, 190), flood_ft=1046, depth_ft=2.5)


def ground_ft(x: Any, y: Any) -> Any:
    """At one position or at arrays of them. Ridges stand where two valleys' sides meet."""
    return np.min([each.ground_ft(x, y) for each in (*VALLEYS, POND)], axis=0)


def in_system(geometry: Any) -> Any:
    return shapely.transform(geometry, lambda xy: xy + ORIGIN)


def on_earth(geometry: Any) -> Any:
    return _to_earth()(in_system(geometry))


@cache
def _to_earth() -> earth.Move:
    return earth.to_earth(earth.system(SYSTEM))
