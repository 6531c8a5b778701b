"""Outlines traced from a grid of figures, a window at a time."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from contourpy import contour_generator
from rasterio.features import rasterize, sieve
from rasterio.transform import Affine
from shapely import Geometry, MultiLineString, MultiPolygon

from hydraulics.core.units import Array
from hydraulics.maps.earth import polygons_of
from hydraulics.terrain.surface import Grid

_PLACES = 7  # of a cell. Two windows must agree exactly on where an outline crosses their seam


class Outline:
    """Where a figure is above zero. It is taken to vary linearly between the cells' centers."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._whole: list[Geometry] = []
        self._cut: list[Geometry] = []  # by a window's edge

    def add(self, row: int, column: int, figures: Array) -> None:
        """Neighboring windows must share a row or a column, as `seamed` gives them."""
        figures = np.nan_to_num(figures, nan=-1.0)
        if min(figures.shape) < 2 or not (figures > 0).any():
            return
        tracer = contour_generator(z=figures, fill_type="ChunkCombinedOffsetOffset")
        traced: Any = tracer.filled(0, np.inf)
        (points,), (rings,), (polygons,) = traced
        points = points.round(_PLACES) + np.array([column, row])
        shapes: Any = shapely.from_ragged_array(shapely.GeometryType.POLYGON, points, (rings, polygons))
        broken = ~shapely.is_valid(shapes)
        shapes[broken] = polygons_of(shapes[broken])
        edges = column, row, column + figures.shape[1] - 1, row + figures.shape[0] - 1
        is_cut = (shapely.bounds(shapes) == edges).any(axis=1)
        self._whole += list(shapes[~is_cut])
        self._cut += list(shapes[is_cut])

    def shape(self) -> MultiPolygon:
        grid = self._grid
        shape = areas([*self._whole, shapely.union_all(self._cut)])
        placed = shapely.transform(shape, lambda at: (at + 0.5) * (grid.cell, -grid.cell) + (grid.west, grid.north))
        return placed if placed.is_valid else areas(polygons_of(placed))


def seamed(grid: Grid) -> Iterator[tuple[int, int, Grid]]:
    """Its windows, each reaching one cell into the next."""
    for row, column, window in grid.windows():
        yield row, column, window.part(0, 0, window.rows + 1, window.columns + 1)


def without_specks(figures: Array, least_cells: int) -> Array:
    """Grids of one window, less the patches above or below zero that are specks in all of them.

    Rough lidar has them by the thousand. A speck goes from every grid or from none, so it never passes for a change.
    """

    def specks(cells: Array) -> Array:
        framed = np.pad(cells, 1, constant_values=True).astype("uint8")  # What touches the edge may go on beyond it.
        return cells & (sieve(framed, least_cells, connectivity=8)[1:-1, 1:-1] == 0)

    is_above: Any = figures > 0
    if not is_above.any():
        return figures
    return np.where(specks(is_above.any(axis=0)), -1, np.where(specks(~is_above.all(axis=0)), 1, figures))


def covered(shapes: Any, grid: Grid) -> Array:
    """At each cell's center, which of the shapes covers it last, counted from one."""
    numbered = [(shape, number) for number, shape in enumerate(shapes, start=1) if not shape.is_empty]
    if not numbered:
        return np.zeros((grid.rows, grid.columns))
    return rasterize(numbered, (grid.rows, grid.columns), transform=placement(grid), dtype="int32")


def placement(grid: Grid) -> Affine:
    return Affine(grid.cell, 0, grid.west, 0, -grid.cell, grid.north)


def areas(shapes: Any) -> MultiPolygon:
    """The polygons among whatever an overlay left."""
    parts = _parts(shapes, shapely.GeometryType.POLYGON)
    return shapely.multipolygons(parts) if parts else MultiPolygon()


def strokes(shapes: Any) -> MultiLineString:
    """The lines among whatever an overlay left, joined end to end."""
    lines = MultiLineString(_parts(shapes, shapely.GeometryType.LINESTRING))
    return MultiLineString(_parts(shapely.line_merge(lines), shapely.GeometryType.LINESTRING))


def _parts(shapes: Any, kind: int) -> list[Any]:
    parts = shapely.get_parts(shapes)
    if (shapely.get_type_id(parts) >= shapely.GeometryType.MULTIPOINT).any():
        parts = shapely.get_parts(parts)
    return list(parts[(shapely.get_type_id(parts) == kind) & ~shapely.is_empty(parts)])
