"""The water over the ground, traced into shapes. Memory holds one window of cells at a time, and the outlines."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
import shapely
from shapely import MultiLineString, MultiPolygon, STRtree

from hydraulics.core.errors import InputError
from hydraulics.core.progress import Progress
from hydraulics.core.units import Array, hundredths
from hydraulics.terrain.contours import whole_feet
from hydraulics.terrain.drawing import BfeLine
from hydraulics.terrain.fills import Pad
from hydraulics.terrain.placing import Placed
from hydraulics.terrain.surface import Grid, Terrain
from hydraulics.terrain.tracing import Outline, areas, covered, seamed, strokes, without_specks
from hydraulics.terrain.water import Strip, WaterSurface

MOST_CELLS = 2_000_000_000
SPECK_CELLS = 4  # a pool or an island of less is left off the boundary, though not the depth grid
WITHIN_CELLS = 0.1  # how far simplifying may move the boundary
LEAST_RISE_FT = 0.005  # which prints as 0.01
BEFORE, AFTER = 0, 1  # the work


class Valley:
    """The water and the ground, today and, where the work changes either, with the work."""

    def __init__(
        self,
        terrain: Terrain,
        shift_ft: float,
        placed: Sequence[Placed],
        strips: Sequence[Strip],
        pads: Sequence[Pad],
        most_cells: int | None,
    ) -> None:
        self.terrain, self.shift_ft, self.placed, self.pads = terrain, shift_ft, placed, pads
        before = [each.result.existing.flood_wse_ft for each in placed]
        # A rise that prints as 0.00 is none, here as in the verdict.
        rises = [ft if (ft := each.result.rise_ft) and hundredths(ft) else 0.0 for each in placed]
        self.is_changed = bool(pads) or any(each.result.proposed for each in placed)
        self.levels_ft = np.array([before, np.add(before, rises)][: 1 + self.is_changed])
        self.grid = _grid(terrain.grid, strips, most_cells)
        self.water = WaterSurface(strips, self.grid.cell)

    def ground_ft(self, grid: Grid) -> Array:
        before = after = self.terrain.read_ft(grid) + self.shift_ft
        for pad in self.pads:
            after = pad.raised(grid, after)
        return np.array([before, after][: len(self.levels_ft)])

    def traced(self, progress: Progress | None) -> tuple[list[MultiPolygon], MultiPolygon, MultiPolygon]:
        """The ground that is under each surface, where the surface has risen, and where the terrain has gaps."""
        grid = self.grid.part(-1, -1, self.grid.rows + 2, self.grid.columns + 2)
        wet, risen, gaps = [Outline(grid) for _ in self.levels_ft], Outline(grid), Outline(grid)
        windows = [each for each in seamed(grid) if self.water.reaches(each[2])]
        for done, (row, column, window) in enumerate(windows, start=1):
            water_ft, ground_ft = self.water.on(window, self.levels_ft), self.ground_ft(window)
            for outline, depths_ft in zip(wet, without_specks(water_ft - ground_ft, SPECK_CELLS), strict=True):
                outline.add(row, column, depths_ft)
            risen.add(row, column, water_ft[-1] - water_ft[0] - LEAST_RISE_FT)
            gaps.add(row, column, (np.isnan(ground_ft[0]) & ~np.isnan(water_ft[0])) - 0.5)
            if progress:
                progress(done / len(windows))
        return [outline.shape() for outline in wet], risen.shape(), gaps.shape()

    def bodies(self, wet: MultiPolygon) -> tuple[MultiPolygon, MultiPolygon]:
        """The water that reaches the channel at some section, and the pools that lie between the sections."""
        parts = shapely.get_parts(areas(wet & self.water.shape))
        is_joined = np.zeros(len(parts), dtype=bool)
        channels = STRtree([each.channel.buffer(self.grid.cell / 100) for each in self.placed])
        is_joined[channels.query(parts, "intersects")[0]] = True
        pools = shapely.get_parts(areas(areas(parts[~is_joined]) & self.water.inside))
        return areas(parts[is_joined]), areas(pools[shapely.area(pools) >= SPECK_CELLS * self.grid.cell**2])

    def limits(self, bodies: tuple[MultiPolygon, MultiPolygon], gaps: MultiPolygon) -> tuple[MultiLineString, ...]:
        """The boundary that is no shore: along the end sections, at the sides, and where the terrain gives out."""
        hair, (flood, pools) = self.grid.cell / 1_000, (each.boundary for each in bodies)
        cut_off = strokes(
            [flood & self.water.shape.boundary.buffer(hair), pools & self.water.inside.boundary.buffer(hair)]
        )
        lines = shapely.union_all(shapely.buffer([each.cut.line for each in self.placed], 2 * hair))
        found = cut_off & lines, cut_off - lines, strokes([flood, pools]) & gaps.buffer(self.grid.cell * 0.75, 2)
        parts = (shapely.get_parts(strokes(each)) for each in found)
        return tuple(MultiLineString([line for line in each if line.length > self.grid.cell]) for each in parts)

    @cached_property
    def floodway_limits(self) -> MultiPolygon:
        pieces = []
        for strip, shape in zip(self.water.strips, self.water.shapes, strict=True):
            if has_floodway(strip, self.placed) and not shape.is_empty:
                from hydraulics.terrain.floodways import floodway_between, search_grid  # SciPy is slow to import.

                grid = search_grid(self.grid, shape)
                water_ft = self.levels_ft[0, strip.sections] @ strip.weights(*np.meshgrid(*grid.centers)).reshape(
                    len(strip.lines), -1
                )
                depths_ft = water_ft.reshape(grid.rows, grid.columns) - self.ground_ft(grid)[0]
                pieces += [
                    floodway_between(self.placed[a], self.placed[b], shape, grid, depths_ft) for a, b in strip.ways
                ]
        hair = self.grid.cell / 1_000
        return areas(shapely.union_all(shapely.buffer(pieces, hair, join_style="mitre")).simplify(hair))

    def bfe_lines(self, condition: int, extent: MultiPolygon) -> Iterator[BfeLine]:
        for strip, shape in zip(self.water.strips, self.water.shapes, strict=True):
            if len(strip.sections) != 2:
                continue
            above, below = (self.placed[index] for index in strip.sections)
            length_ft = np.hypot(*(above.middle - below.middle)) * self.terrain.unit_ft
            for wse_ft, line in whole_feet(strip, self.levels_ft[condition, strip.sections], length_ft):
                near = shapely.make_valid(shapely.clip_by_rect(extent, *line.buffer(self.grid.cell).bounds))
                wet = strokes(strokes(line.simplify(WITHIN_CELLS * self.grid.cell) & shape) & near)
                yield from (BfeLine(wse_ft, part) for part in wet.geoms if part.length > self.grid.cell)

    def depths_ft(self, condition: int, drawn: STRtree, grid: Grid) -> Array:
        """Within the shapes that are `drawn`, and NaN where it is dry."""
        if not self.water.reaches(grid):
            return np.full((grid.rows, grid.columns), np.nan)
        depths_ft = self.water.on(grid, self.levels_ft[[condition]])[0] - self.ground_ft(grid)[condition]
        is_drawn = covered(drawn.geometries[drawn.query(shapely.box(*grid.bounds))], grid) > 0
        return np.where(is_drawn & (depths_ft > 0), depths_ft, np.nan)


def has_floodway(strip: Strip, placed: Sequence[Placed]) -> bool:
    return all(placed[index].result.floodway for index in strip.sections)


def _grid(own: Grid, strips: Sequence[Strip], most_cells: int | None) -> Grid:
    """The terrain's own cells around the sections, or larger ones if those are too many."""
    land = shapely.union_all([shape for strip in strips for shape in (strip.inside, strip.margins)])
    if (land := land & shapely.box(*own.bounds)).is_empty:
        raise InputError("No section's line lies on the terrain. Check the coordinate system of each.")
    grid = own.over(land.bounds)
    cells = min(grid.rows * grid.columns, 3 * land.area / grid.cell**2)  # A window holds some land beside the strips.
    if not most_cells and cells > MOST_CELLS:
        raise InputError(f"The flood covers more than {MOST_CELLS:,} of the terrain's cells. Use a coarser terrain.")
    return grid.coarser(max(math.ceil(math.sqrt(cells / most_cells)), 1)) if most_cells else grid
