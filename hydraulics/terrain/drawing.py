"""A flood drawn on terrain. Shapes are in the terrain's coordinates, and heights are feet on the study's datum."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import shapely
from pyproj import CRS
from shapely import Geometry, LineString, MultiLineString, MultiPolygon

from hydraulics.core.methods import MethodWarning
from hydraulics.core.units import Array
from hydraulics.terrain.surface import Grid

_SQFT_PER_ACRE = 43_560


@dataclass(frozen=True)
class SectionLine:
    reach: str
    name: str
    label: str
    distance_ft: float  # up the channel from its reach's last section
    bed_ft: float
    wse_ft: float
    line: LineString


@dataclass(frozen=True)
class BfeLine:
    """Where the water stands at a whole foot."""

    wse_ft: float
    line: LineString


@dataclass(frozen=True)
class Change:
    """What the proposal does to the flood. A small rise newly floods a strip far narrower than a cell."""

    newly_flooded: MultiPolygon
    deepened: MultiPolygon  # flooded before and after, and higher by 0.01 ft or more, as printed
    no_longer_flooded: MultiPolygon
    greatest_rise_ft: float
    rise_ft: Callable[[Geometry], float] = field(repr=False)


@dataclass(frozen=True)
class Drawing:
    title: str
    profile: str
    is_base_flood: bool
    proposed: bool  # with the work in place
    datum: str
    system: CRS | None
    unit_ft: float
    grid: Grid
    studied: MultiPolygon  # where there is both ground and a water surface. Nothing is known outside it
    flood: MultiPolygon  # what is connected to the stream: the floodway and the fringe
    floodway: MultiPolygon
    fringe: MultiPolygon
    pools: MultiPolygon  # below the flood, with no way to the stream that the terrain shows
    limits: MultiLineString  # where the boundary is the limit of the study, and no shore
    bfe_lines: tuple[BfeLine, ...]
    sections: tuple[SectionLine, ...]
    change: Change | None
    warnings: tuple[MethodWarning, ...]
    depths_on: Callable[[Grid], Array] = field(repr=False)  # in feet, NaN where dry. It reads the terrain again

    @property
    def extent(self) -> MultiPolygon:
        return MultiPolygon([*self.flood.geoms, *self.pools.geoms])

    @property
    def condition(self) -> str:
        return "proposed" if self.proposed else "existing"

    def depths(self) -> Iterator[tuple[int, int, Grid, Array]]:
        """Each window of its own grid that the study reaches, after its first row and column."""
        for row, column, window in self.grid.windows():
            if self.studied.intersects(shapely.box(*window.bounds)):
                yield row, column, window, self.depths_on(window)

    def acres(self, shape: Geometry) -> float:
        return float(shapely.area(shape)) * self.unit_ft**2 / _SQFT_PER_ACRE

    def rise_ft(self, shape: Geometry) -> float:
        """The most that the proposal raises the flood on this land, and zero if it raises none."""
        return self.change.rise_ft(shape) if self.change else 0.0
