"""The stream beside a site, where nobody has drawn it: the map's own line, or else the low ground."""

import heapq
from itertools import groupby
from typing import Any

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from hydraulics.core.errors import InputError
from hydraulics.core.units import Array
from hydraulics.maps.flood_map import Atlas, StreamLine
from hydraulics.terrain.lines import from_earth, to_earth
from hydraulics.terrain.surface import Grid, Terrain

# All of these are our own.
_MAPPED_WITHIN_FT = 1_000
_AROUND_FT = 2_000
_CELLS = 250  # across the ground that is searched
_DRAINS = 0.04  # the share of that ground which a stream drains, where a rill does not
_FLOODPLAIN_FT = 200  # a swale may run beside its stream, this much nearer to the site
_DRAWN_ASIDE = 0.01  # the slope at which the ground must fall to one side
_SMOOTHED = 7  # cells


def mapped_streams(terrain: Terrain, atlas: Atlas, site: BaseGeometry) -> dict[str, LineString]:
    """Those near the site by name, the nearest first. The site and the lines are in the terrain's coordinates."""
    window = site.buffer(4 * _AROUND_FT / terrain.unit_ft)
    streams = atlas.around(to_earth(terrain, site.buffer(_AROUND_FT / terrain.unit_ft)).bounds).of_kind(StreamLine)
    found = {}
    for name, named in groupby(sorted(streams, key=lambda each: each.name), key=lambda each: each.name):
        pieces = list(named)
        # FEMA often draws one stream twice, as a baseline and as a water line.
        outlines = [each.outline for each in pieces if each.is_baseline] or [each.outline for each in pieces]
        whole = shapely.line_merge(shapely.union_all(from_earth(terrain, outlines)) & window)
        nearest = min(shapely.get_parts(whole), key=site.distance, default=None)
        if nearest and site.distance(nearest) * terrain.unit_ft <= _MAPPED_WITHIN_FT:
            found[name or "an unnamed stream"] = nearest
    return dict(sorted(found.items(), key=lambda each: site.distance(each[1])))


def trace_stream(terrain: Terrain, site: BaseGeometry) -> LineString:
    """The nearest line along which water gathers, running downstream."""
    west, south, east, north = site.buffer(_AROUND_FT / terrain.unit_ft).bounds
    grid = Grid(west, north, max(east - west, north - south) / _CELLS, _CELLS, _CELLS)
    heights, places = terrain.read_ft(grid), np.stack(np.meshgrid(*grid.centers), axis=-1).reshape(-1, 2)
    (below, order), drained = _drainage(heights), [1] * heights.size
    for cell in reversed(order):
        if below[cell] >= 0:
            drained[below[cell]] += drained[cell]
    if (wet := np.flatnonzero(np.array(drained) >= max(_DRAINS * len(order), _CELLS))).size:
        away_ft = shapely.distance(site, shapely.points(places[wet])) * terrain.unit_ft
        nearest = max(wet[away_ft <= away_ft.min() + _FLOODPLAIN_FT].tolist(), key=drained.__getitem__)
        basin = {nearest}
        for cell in order:
            if below[cell] in basin:
                basin.add(cell)
        # The stream comes in at the lowest of the far ground that drains past the site.
        cells = np.array(sorted(basin))
        away = np.linalg.norm(places[cells] - places[nearest], axis=1)
        far = cells[away >= 0.9 * min(away.max(), _AROUND_FT / terrain.unit_ft)]
        path = [int(far[heights.ravel()[far].argmin()])]
        while below[path[-1]] >= 0:
            path.append(below[path[-1]])
        if len(path) > 5 * _SMOOTHED:
            line = LineString(_in_its_bed(terrain, _smoothed(places[path], np.mean)))
            return LineString(line.simplify(grid.cell / 2).coords)
    raise InputError("The terrain shows no stream near the site. Draw one, or upload the lines.")


def _in_its_bed(terrain: Terrain, path: Array) -> Array:
    """Water that spills over a road may run on beside the channel, so each place moves to the lowest ground abreast."""
    onward = path[_SMOOTHED:] - path[:-_SMOOTHED]
    squares = onward[:, ::-1] * (1, -1) / np.maximum(np.linalg.norm(onward, axis=1, keepdims=True), 1e-9)
    offsets = np.linspace(-_FLOODPLAIN_FT, _FLOODPLAIN_FT, 101)
    abreast = path[_SMOOTHED // 2 :][: len(onward), None] + squares[:, None] * offsets[:, None] / terrain.unit_ft
    heights = np.nan_to_num(terrain.heights_ft(abreast.reshape(-1, 2)), nan=np.inf).reshape(len(onward), -1)
    # A line that is not quite square to the valley runs downhill, which must not draw the stream aside.
    lowest = (heights + _DRAWN_ASIDE * np.abs(offsets)).argmin(axis=1)
    return _smoothed(_smoothed(abreast[np.arange(len(onward)), lowest], np.median), np.mean)


def _smoothed(path: Array, middle: Any) -> Array:
    return middle(np.lib.stride_tricks.sliding_window_view(path, _SMOOTHED, axis=0), axis=-1)


def _drainage(heights: Array) -> tuple[list[int], list[int]]:
    """The cell that each drains to, or -1; and the cells in an order that has each after that one.

    Water is let rise from the edges, lowest first, so that it finds its way out of every pit and over every road.
    """
    width, known = heights.shape[1], np.isfinite(heights)
    inside = np.lib.stride_tricks.sliding_window_view(np.pad(known, 1), (3, 3)).all(axis=(2, 3))
    levels, waiting = heights.ravel().tolist(), inside.ravel().tolist()
    steps = [
        row * width + column for row, column in ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1))
    ]
    below, order = [-1] * heights.size, list[int]()
    shore = sorted((levels[cell], 0, cell) for cell in np.flatnonzero(known & ~inside).tolist())
    while shore:
        order.append(cell := heapq.heappop(shore)[2])
        for step in steps:
            if 0 <= (other := cell + step) < len(levels) and waiting[other]:
                waiting[other], below[other] = False, cell
                heapq.heappush(shore, (levels[other], len(order), other))
    return below, order
