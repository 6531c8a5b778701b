"""The water surface between the sections: each place takes the levels of the lines around it, by its distance."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise, product

import numpy as np
import shapely
from shapely import Geometry, LineString, MultiPolygon, Polygon, STRtree

from hydraulics.core.units import Array
from hydraulics.maps.earth import polygons_of
from hydraulics.terrain.placing import Placed, run_alike
from hydraulics.terrain.surface import Grid
from hydraulics.terrain.tracing import areas, covered

_RIM_CELLS = 1.5  # the surface is carried this far past its edge, so that a shore can be traced right up to it
_HAIR = 1e-4  # in the terrain's unit. Shapes that should meet are not left apart by less


@dataclass(frozen=True)
class Strip:
    """The land between two neighboring sections, or among those that meet at a junction."""

    sections: tuple[int, ...]  # upstream first
    lines: tuple[Array, ...]  # their corners, run the same way, and carried on across the margins
    inside: Geometry  # between the straight joins of the lines' ends
    margins: Geometry  # past those joins, where a bend or a side valley may take the flood
    held: float = 0.0  # the share of the way down for which a crossing holds the upstream level
    inflows: int = 1  # how many of the sections are upstream

    @property
    def ways(self) -> Iterator[tuple[int, int]]:
        """Each section that the water comes in by, with each that it leaves by."""
        return product(self.sections[: self.inflows], self.sections[self.inflows :])

    def weights(self, x: Array, y: Array) -> Array:
        """Of each line at each place. Between two, this is linear in the share of the way across."""
        nearness = 1 / np.maximum([_distance(line, x, y) for line in self.lines], 1e-9)
        weights = nearness / nearness.sum(axis=0)
        if not self.held:
            return weights
        below = np.maximum(weights[1] - self.held, 0) / (1 - self.held)
        return np.array([1 - below, below])


class WaterSurface:
    """Levels are given for the sections, with a row for each flood. Where strips overlap, the higher water stands."""

    def __init__(self, strips: Sequence[Strip], cell: float) -> None:
        self.strips = strips
        self.inside = _joined([strip.inside for strip in strips])
        # A margin yields to any land that lies between sections.
        insides = STRtree([strip.inside for strip in strips])
        margins = [
            shapely.difference(strip.margins, shapely.union_all(insides.geometries[insides.query(strip.margins)]))
            for strip in strips
        ]
        self.shapes = [_joined([strip.inside, areas(margin)]) for strip, margin in zip(strips, margins, strict=True)]
        self._rims = STRtree(shapely.buffer(self.shapes, _RIM_CELLS * cell, quad_segs=2))

    @cached_property
    def shape(self) -> MultiPolygon:
        return _joined(self.shapes)

    def reaches(self, grid: Grid) -> bool:
        return bool(self._rims.query(shapely.box(*grid.bounds), "intersects").size)

    def on(self, grid: Grid, levels_ft: Array) -> Array:
        """Each flood at each cell, and NaN where there is no surface."""
        on_rim, within = np.full((2, len(levels_ft), grid.rows, grid.columns), np.nan)
        (east, north), view = grid.centers, shapely.box(*grid.bounds)
        for index in self._rims.query(view, "intersects"):
            strip, rim = self.strips[index], self._rims.geometries[index]
            part = grid.over(shapely.intersection(rim.envelope, view).bounds)
            cover = covered([rim, self.shapes[index]], part)
            rows, columns = np.nonzero(cover)
            is_within = cover[rows, columns] == 2
            rows = rows + round((grid.north - part.north) / grid.cell)
            columns = columns + round((part.west - grid.west) / grid.cell)
            seen = (rows >= 0) & (rows < grid.rows) & (columns >= 0) & (columns < grid.columns)
            for surface, chosen in ((within, seen & is_within), (on_rim, seen & ~is_within)):
                at = rows[chosen], columns[chosen]
                found = _blend(levels_ft, strip, east[at[1]], north[at[0]])
                surface[:, *at] = np.fmax(surface[:, *at], found)
        return np.asarray(np.where(np.isnan(within), on_rim, within))

    def at(self, places: Array, levels_ft: Array) -> Array:
        """Each flood at each row's easting and northing."""
        found, points = np.full((len(levels_ft), len(places)), np.nan), np.asarray(shapely.points(places))
        near, strips = self._rims.query(points)
        for index in np.unique(strips):
            chosen = near[strips == index]
            chosen = chosen[shapely.dwithin(self.shapes[index], points[chosen], _HAIR)]
            found[:, chosen] = np.fmax(found[:, chosen], _blend(levels_ft, self.strips[index], *places[chosen].T))
        return found


def strips_along(
    placed: Sequence[Placed], decks_ft: Mapping[tuple[str, str], float], unit_ft: float
) -> Iterator[Strip]:
    """`decks_ft` is how far below a section a crossing stands."""
    for index, (above, below) in enumerate(pairwise(placed)):
        if above.result.reach != below.result.reach:
            continue
        way = 1 if run_alike(above.corners, below.corners) else -1
        lines = [above.corners, below.corners[::way]]
        inside, margins = _bounded(*lines), []
        length_ft = above.result.distance_ft - below.result.distance_ft
        for end in (0, -1):
            ends = np.array([line[end] for line in lines])
            if above.contains_flood(end) and below.contains_flood(end if way == 1 else -1 - end):
                width = max(length_ft / unit_ft, np.hypot(*(ends[0] - ends[1]))) / 2
            else:  # The model has a wall here. Only a stream that is long enough to stray past it is followed.
                middles = np.array([above.middle, below.middle])
                slack = (length_ft / unit_ft) ** 2 - ((middles[0] - middles[1]) ** 2).sum()
                width = np.sqrt(max(slack, 0)) / 2 - np.hypot(*(ends - middles).T).min()
            if (tips := _carried_on(lines, end, width, inside)) is not None:
                margins.append(polygons_of(Polygon([*ends, *tips[::-1]])))
                lines = [np.insert(line, len(line) * -end, tip, axis=0) for line, tip in zip(lines, tips, strict=True)]
        deck_ft = decks_ft.get((above.result.reach, above.result.name), 0)
        held = deck_ft / length_ft if deck_ft < length_ft else 0
        yield Strip((index, index + 1), tuple(lines), inside, shapely.union_all(margins), held)


def junction_strip(placed: Sequence[Placed], above: Sequence[int], below: Sequence[int], reaches: Geometry) -> Strip:
    """The gap that the reaches leave among their end sections."""
    lines = [placed[index].corners for index in (*above, *below)]
    pairs = [_bounded(one, other[:: 1 if run_alike(one, other) else -1]) for one, other in combinations(lines, 2)]
    return Strip(
        (*above, *below), tuple(lines), areas(shapely.union_all(pairs) - reaches), Polygon(), inflows=len(above)
    )


def _bounded(one: Array, other: Array) -> Geometry:
    return areas(shapely.make_valid(Polygon([*one, *other[::-1]])))


def _carried_on(lines: Sequence[Array], end: int, width: float, inside: Geometry) -> Array | None:
    """Where two lines reach if they go straight on from one end, and stop short of meeting."""
    ends = np.array([line[end] for line in lines])
    ahead = np.array([_heading(line if end else line[::-1]) for line in lines])
    while width > _HAIR * 100:
        rays = np.asarray(shapely.linestrings(np.stack([ends + ahead * width / 100, ends + ahead * width], axis=1)))
        if not (rays[0].intersects(rays[1]) or shapely.intersects(rays, inside).any()):
            return ends + ahead * width
        width *= 0.7
    return None


def _heading(corners: Array) -> Array:
    """Over the line's last twentieth, since a line that was drawn by hand may end in a hook."""
    step = corners[-1] - LineString(corners).interpolate(0.95, normalized=True).coords[0]
    return step / max(np.hypot(*step), _HAIR)


def _joined(shapes: Sequence[Geometry]) -> MultiPolygon:
    grown = shapely.union_all(shapely.buffer(shapes, _HAIR, join_style="mitre"))
    return areas(grown)


def _blend(levels_ft: Array, strip: Strip, x: Array, y: Array) -> Array:
    """As steps from the first line's level, so that level water is exactly level."""
    levels_ft = levels_ft[:, strip.sections]
    return levels_ft[:, :1] + (levels_ft - levels_ft[:, :1]) @ strip.weights(x, y)


def _distance(corners: Array, x: Array, y: Array) -> Array:
    least = np.full(np.shape(x), np.inf)
    for (x0, y0), (dx, dy) in zip(corners, np.diff(corners, axis=0), strict=False):
        east, north = x - x0, y - y0
        share = np.clip((east * dx + north * dy) / (dx * dx + dy * dy or 1), 0, 1)
        least = np.minimum(least, (east - share * dx) ** 2 + (north - share * dy) ** 2)
    return np.sqrt(least)
