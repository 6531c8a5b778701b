"""The whole of a terrain at a glance, gathered a window at a time."""

import math
from collections.abc import Sequence

import numpy as np

from hydraulics.core.errors import InputError
from hydraulics.core.progress import Progress
from hydraulics.core.units import Array
from hydraulics.core.words import some
from hydraulics.terrain.mosaic import Tile
from hydraulics.terrain.surface import Grid, Terrain

_SIDE = 1024


def height_range_ft(tiles: Sequence[Tile], progress: Progress | None = None) -> tuple[float, float]:
    """Of every cell, so a damaged tile is found now and not under someone's cross section."""
    lowest, highest, done, total = math.inf, -math.inf, 0, sum(math.prod(tile.shape) for tile in tiles)
    for tile in tiles:
        for row, column, window in Grid(0, 0, 1, *tile.shape).windows(_SIDE):
            heights = tile.read_ft(range(row, row + window.rows), range(column, column + window.columns))
            lowest = np.fmin.reduce(heights, axis=None, initial=lowest)
            highest = np.fmax.reduce(heights, axis=None, initial=highest)
            done += heights.size
            if progress:
                progress(done / total)
    if lowest > highest:
        raise InputError(f"There are no heights in {some([tile.name for tile in tiles])}: every cell is empty.")
    return float(lowest), float(highest)


def overview_of(terrain: Terrain, grid: Grid, progress: Progress | None = None) -> tuple[Grid, Array]:
    """Some hundreds of cells on its longer side, however many the terrain has."""
    longer = max(grid.rows, grid.columns)
    coarse = grid.coarser(-(-longer // _SIDE)) if longer > _SIDE // 4 else grid.finer(_SIDE // 2 // longer)
    heights = np.full((coarse.rows, coarse.columns), np.nan, np.float32)
    windows = list(coarse.windows(256))
    for done, (row, column, window) in enumerate(windows, 1):
        heights[row : row + window.rows, column : column + window.columns] = terrain.read_ft(window)
        if progress:
            progress(done / len(windows))
    return coarse, heights  # type: ignore[return-value]
