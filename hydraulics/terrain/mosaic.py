"""Tiles whose cells line up, read as one grid so that there is no seam between them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from pyproj import CRS

from hydraulics.core.units import Array
from hydraulics.terrain.surface import Grid, Terrain

_BLOCK = 256  # cells on a side, read at once
_BLOCKS_KEPT = 48
_ALIGNED = 0.01  # of a cell


class Tile(ABC):
    name: str
    system: CRS | None
    unit_ft: float
    shape: tuple[int, int]  # rows and columns
    placing: Array  # the matrix that takes (column, row, 1), from its first cell's outer corner, to (x, y, 1)

    @abstractmethod
    def read_ft(self, rows: range, columns: range) -> Array: ...

    @property
    def corners(self) -> Array:
        rows, columns = self.shape
        return _through(self.placing, np.array([(0.0, 0), (columns, 0), (columns, rows), (0, rows)]))

    @property
    def cell(self) -> float:
        return math.sqrt(abs(np.linalg.det(self.placing[:2, :2])))

    def lines_up_with(self, other: "Tile") -> bool:
        return self.system == other.system and _offset(other.placing, self.corners, self.shape) is not None


class Cells(Tile):
    """Heights that are already in memory."""

    def __init__(self, heights_ft: Array, grid: Grid, system: CRS | None, unit_ft: float) -> None:
        self.name, self.heights_ft, self.system, self.unit_ft = "", heights_ft, system, unit_ft
        self.shape = grid.rows, grid.columns
        self.placing = np.array([(grid.cell, 0, grid.west), (0, -grid.cell, grid.north), (0, 0, 1)])

    def read_ft(self, rows: range, columns: range) -> Array:
        return self.heights_ft[rows.start : rows.stop, columns.start : columns.stop]


class Mosaic(Terrain):
    """Where tiles overlap, the first that holds a height gives it. Its system is theirs, which may be in degrees."""

    def __init__(self, tiles: Sequence[Tile]) -> None:
        first = tiles[0]
        self.tiles, self.system, self.unit_ft, self._placing = tiles, first.system, first.unit_ft, first.placing
        self._inverse = np.linalg.inv(first.placing)
        corners = np.array([tile.corners for tile in tiles])
        self._starts = _through(self._inverse, corners[:, 0]).round().astype(int)[:, ::-1]
        self._ends = self._starts + [tile.shape for tile in tiles]
        (west, south), (east, north) = corners.min(axis=(0, 1)).tolist(), corners.max(axis=(0, 1)).tolist()
        rows, columns = (max(math.ceil(span / first.cell - _ALIGNED), 1) for span in (north - south, east - west))
        self.grid = Grid(west, north, round(first.cell, 14), rows, columns)
        self._block = lru_cache(_BLOCKS_KEPT)(self._read_block)

    def heights_ft(self, places: Array) -> Array:
        heights = np.full(len(places), np.nan)
        with np.errstate(invalid="ignore", over="ignore"):
            at = _through(self._inverse, np.reshape(places, (-1, 2)))[:, ::-1]
        low, high = self._starts.min(axis=0), self._ends.max(axis=0)
        inside = np.flatnonzero(((at >= low - 1e-6) & (at <= high + 1e-6)).all(axis=1))
        at = at[inside].clip(low, high - 1e-7)
        blocks = (at // _BLOCK).astype(np.int64)
        keys = blocks[:, 0] * 2**32 + blocks[:, 1]
        order = np.argsort(keys, kind="stable")
        for run in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(order) else ():
            block = blocks[run[0]]
            heights[inside[run]] = _bilinear(self._block(*block.tolist()), at[run] - block * _BLOCK + 1)
        return heights

    def read_ft(self, grid: Grid) -> Array:
        west, south, east, north = grid.bounds
        corners = np.array([(west, north), (east, north), (east, south), (west, south)])
        start = _offset(self._placing, corners, (grid.rows, grid.columns))
        return super().read_ft(grid) if start is None else self._cells(start, (grid.rows, grid.columns))

    def _read_block(self, row: int, column: int) -> Array:
        """With a cell more on each side."""
        return self._cells(np.array([row, column]) * _BLOCK - 1, (_BLOCK + 2, _BLOCK + 2))

    def _cells(self, start: Array, shape: tuple[int, int]) -> Array:
        cells = np.full(shape, np.nan)
        lows, highs = np.maximum(self._starts, start).astype(int), np.minimum(self._ends, start + shape).astype(int)
        for index in np.flatnonzero((lows < highs).all(axis=1)).tolist():
            low, high, own = lows[index], highs[index], self._starts[index]
            part = cells[tuple(map(slice, (low - start).astype(int), (high - start).astype(int)))]
            if (empty := np.isnan(part)).any():
                np.copyto(part, self.tiles[index].read_ft(*map(range, low - own, high - own)), where=empty)
        return cells


def _through(matrix: NDArray[np.floating], points: Array) -> Array:
    x, y = np.transpose(points)
    return np.column_stack([a * x + b * y + c for a, b, c in matrix[:2]])


def _offset(placing: Array, corners: Array, shape: tuple[int, int]) -> Array | None:
    """The row and column at which these cells begin, if they are cells of that placing."""
    found = _through(np.linalg.inv(placing), corners)
    start, (rows, columns) = found[0].round(), shape
    aligned = np.abs(found - start - [(0, 0), (columns, 0), (columns, rows), (0, rows)]).max() < _ALIGNED
    return start[::-1] if aligned else None


def _bilinear(cells: Array, at: Array) -> Array:
    """At rows and columns from the corner. A place in an empty cell is empty, and empty neighbors do not count."""
    first = np.floor(at - 0.5).astype(int)
    (row, column), (down, across) = first.T, (at - 0.5 - first).T
    around = cells[[row, row, row + 1, row + 1], [column, column + 1, column, column + 1]]
    weights = np.array([(1 - down) * (1 - across), (1 - down) * across, down * (1 - across), down * across])
    weights[np.isnan(around)] = 0
    heights = np.nansum(around * weights, axis=0) / np.maximum(weights.sum(axis=0), 1e-9)
    return np.where(np.isnan(cells[tuple(at.astype(int).T)]), np.nan, heights)
