"""Terrain, however it is stored. Places are in its own coordinates, and heights are in feet."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from pyproj import CRS

from hydraulics.core.units import Array
from hydraulics.maps.flood_map import Bounds


@dataclass(frozen=True)
class Grid:
    """Square cells, in rows from north to south."""

    west: float
    north: float
    cell: float
    rows: int
    columns: int

    @property
    def bounds(self) -> Bounds:
        return self.west, self.north - self.rows * self.cell, self.west + self.columns * self.cell, self.north

    @property
    def centers(self) -> tuple[Array, Array]:
        """The easting of each column's, and the northing of each row's."""
        across, down = ((np.arange(count) + 0.5) * self.cell for count in (self.columns, self.rows))
        return self.west + across, self.north - down

    def part(self, row: int, column: int, rows: int, columns: int) -> "Grid":
        return Grid(self.west + column * self.cell, self.north - row * self.cell, self.cell, rows, columns)

    def over(self, bounds: Bounds) -> "Grid":
        """The same cells, carried on or cut back to cover these bounds."""
        west, south, east, north = bounds
        column, row = math.floor((west - self.west) / self.cell), math.floor((self.north - north) / self.cell)
        columns, rows = math.ceil((east - self.west) / self.cell), math.ceil((self.north - south) / self.cell)
        return self.part(row, column, max(rows - row, 1), max(columns - column, 1))

    def coarser(self, times: int) -> "Grid":
        return replace(self, cell=self.cell * times, rows=-(-self.rows // times), columns=-(-self.columns // times))

    def finer(self, times: int) -> "Grid":
        return replace(self, cell=self.cell / times, rows=self.rows * times, columns=self.columns * times)

    def windows(self, side: int = 512) -> Iterator[tuple[int, int, "Grid"]]:
        """Each with its first row and column, so that memory does not grow with the grid."""
        for row in range(0, self.rows, side):
            for column in range(0, self.columns, side):
                yield row, column, self.part(row, column, min(side, self.rows - row), min(side, self.columns - column))


class Terrain(ABC):
    """Wherever it holds nothing, a height is NaN."""

    grid: Grid  # its extent and its own cells. A surface of triangles chooses a cell that suits them
    system: CRS | None  # always projected, and None for a survey's local coordinates
    unit_ft: float  # the feet in one unit of its coordinates
    datum: str | None = None  # a key of `DATUMS`
    notes: Sequence[str] = ()  # what its reader left out, assumed or converted

    @abstractmethod
    def heights_ft(self, places: Array) -> Array:
        """At each row's easting and northing. A grid is read bilinearly between the centers of its cells."""

    def read_ft(self, grid: Grid) -> Array:
        """At the center of each cell."""
        places = np.stack(np.meshgrid(*grid.centers), axis=-1).reshape(-1, 2)
        return self.heights_ft(places).reshape(grid.rows, grid.columns)
