"""The floodway between two sections. A model keeps no center line, so the stream is found in the terrain."""

import math
from itertools import pairwise

import numpy as np
import shapely
from scipy.ndimage import gaussian_filter, gaussian_filter1d
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra
from shapely import Geometry, LineString, Polygon

from hydraulics.core.units import Array
from hydraulics.maps.earth import polygons_of
from hydraulics.terrain.placing import Placed, points_along, run_alike
from hydraulics.terrain.surface import Grid
from hydraulics.terrain.tracing import covered

_MOST_CELLS = 20_000  # in which one strip's stream is looked for
_STEPS = 24  # along it
_MOVES = ((0, 1), (1, 0), (1, 1), (1, -1), (1, 2), (2, 1), (1, -2), (2, -1))


def search_grid(grid: Grid, shape: Geometry) -> Grid:
    near = grid.over(shapely.bounds(shape).tolist())
    return near.coarser(math.ceil(math.sqrt(near.rows * near.columns / _MOST_CELLS)))


def floodway_between(above: Placed, below: Placed, shape: Geometry, grid: Grid, depths_ft: Array) -> Geometry:
    """Each side keeps its distance from the stream, changing evenly from one section's to the next's."""
    rungs = [_rung(each) for each in (above, below)]
    if not run_alike(above.corners, below.corners):
        rungs[1] = rungs[1][::-1]
    channel = min(above.channel.length, below.channel.length)
    middles = np.array([_middle(each, rung) for each, rung in zip((above, below), rungs, strict=True)])
    deepest_ft = min(each.result.existing.depth_ft for each in (above, below))
    shares = np.nan_to_num(depths_ft / deepest_ft).clip(0, 1)
    stream = _stream(grid, gaussian_filter(shares, channel / grid.cell / 4, mode="nearest"), shape, middles)
    stream = LineString(stream.simplify(max(1.5 * grid.cell, channel / 4)).coords)  # so a straight one is straight

    # A wide floodway follows the valley, and not each meander within it.
    width = min(LineString(rung).length for rung in rungs)
    along = np.linspace(0, 1, _STEPS + 1)
    path = _smoothed(points_along(stream, along), min(width / 4 / max(stream.length, grid.cell), 0.25) * _STEPS)
    # As complex numbers, so that an offset from the stream can turn with it.
    heading = np.exp(1j * np.angle(np.gradient(path @ (1, 1j))))
    edges = []
    for end in (0, -1):
        offsets = (np.array([rung[end] for rung in rungs]) - middles) @ (1, 1j) / heading[[0, -1]]
        offset = (offsets[0] + along * (offsets[1] - offsets[0])) * heading
        edges.append(path + np.column_stack([offset.real, offset.imag]))
    ribbon = polygons_of(Polygon([*rungs[0], *edges[1], *rungs[1][::-1], *edges[0][::-1]]))
    if len(stream.coords) > 2:  # On the inside of a tight bend the edge loops back over itself.
        sides = [(edge[i], edge[j], path[j], path[i]) for edge in edges for i, j in pairwise(range(2, _STEPS - 1))]
        swept = shapely.convex_hull(shapely.multipoints(sides))
        ribbon = shapely.union_all([ribbon, *swept, stream.buffer(min(channel, width) / 2, cap_style="flat")])
    return shapely.intersection(ribbon, shape)


def _rung(section: Placed) -> Array:
    floodway = section.result.floodway
    assert floodway, "only a section with a floodway is asked for"
    return np.array(section.cut.across(floodway.left_ft, floodway.right_ft))


def _middle(section: Placed, rung: Array) -> Array:
    """Of the channel, or the nearest place to it that is in the floodway."""
    return shapely.get_coordinates(shapely.shortest_line(LineString(rung), shapely.Point(section.middle)))[0]


def _stream(grid: Grid, shares: Array, shape: Geometry, ends: Array) -> LineString:
    """The way between two places that keeps to deep water. `shares` are of the channel's depth."""
    costs = np.where(covered([shapely.buffer(shape, grid.cell)], grid), 1 / (shares + 0.05) ** 2, 1e6).ravel()
    rows, columns = np.indices(shares.shape).reshape(2, -1)
    links = []
    for down, across in _MOVES:
        start = np.flatnonzero((rows + down < grid.rows) & (columns + across >= 0) & (columns + across < grid.columns))
        end = start + down * grid.columns + across
        links.append(((costs[start] + costs[end]) * math.hypot(down, across), start, end))
    cost, start, end = map(np.concatenate, zip(*links, strict=True))
    centers = np.column_stack([grid.centers[0][columns], grid.centers[1][rows]])
    first, last = (int(np.hypot(*(centers - place).T).argmin()) for place in ends)
    graph = coo_array((cost, (start, end)), shape=(costs.size, costs.size))
    _, onward = dijkstra(graph, directed=False, indices=last, return_predecessors=True)
    cells = [first]
    while onward[cells[-1]] >= 0:
        cells.append(onward[cells[-1]])
    return LineString([ends[0], *centers[cells[1:-1]], ends[1]])


def _smoothed(path: Array, sigma: float) -> Array:
    """With its ends kept where they are."""
    padded = np.pad(path, ((_STEPS, _STEPS), (0, 0)), mode="reflect", reflect_type="odd")
    return gaussian_filter1d(padded, max(sigma, 1), axis=0)[_STEPS:-_STEPS]
