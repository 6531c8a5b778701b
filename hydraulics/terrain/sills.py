"""Ground between two sections that the stream must rise over, as at a road's embankment. The figures are our own."""

import numpy as np
from scipy import ndimage
from shapely import LineString
from shapely.affinity import translate

from hydraulics.audit.overlay import Mask
from hydraulics.core.units import Array
from hydraulics.study.terrain_facts import BEYOND_FT
from hydraulics.terrain.placing import points_along, run_alike
from hydraulics.terrain.surface import Terrain

_LEAST_FT = 2  # above the beds of both sections
_SAMPLES = (20, 400)  # each way


def sill_below(terrain: Terrain, above: LineString, below: LineString | None) -> tuple[float, float, Array] | None:
    """The lowest level at which water passes, its share of the way down, and the crest's heights across the stream.

    With no line below, the search runs straight on. Downstream is a quarter turn left of a section's line.
    """
    if is_last := below is None:
        east, north = np.subtract(above.coords[-1], above.coords[0])
        scale = BEYOND_FT / terrain.unit_ft / max(np.hypot(east, north), 1e-9)
        below = translate(above, -north * scale, east * scale)
    assert below
    if not run_alike(np.array(above.coords), np.array(below.coords)):
        below = below.reverse()
    across = np.linspace(0, 1, _count(terrain, max(above.length, below.length)))
    first, last = points_along(above, across), points_along(below, across)
    apart = float(np.median(np.hypot(*(last - first).T)))
    # On a bend, the stream may swing out past the straight join of the lines' ends.
    more = min(int(len(across) * apart / 2 / above.length), len(across) // 2)
    first, last = (np.pad(each, ((more, more), (0, 0)), "reflect", reflect_type="odd") for each in (first, last))
    down = np.linspace(0, 1, _count(terrain, apart))
    places = first + down[:, None, None] * (last - first)
    ground = terrain.heights_ft(places.reshape(-1, 2)).reshape(places.shape[:2])
    own = slice(more, more + len(across))
    if np.isnan(ground[[0, -1], own]).all(axis=1).any():
        return None
    beds = [(row, more + int(np.nanargmin(ground[row, own]))) for row in (0, -1)]

    def pool(level_ft: float) -> Mask:
        """Where the terrain holds nothing, water may pass."""
        bodies = ndimage.label(~(ground > level_ft), np.ones((3, 3)))[0]
        return np.asarray(bodies == bodies[beds[0]])

    low_ft, high_ft = max(ground[each] for each in beds) + _LEAST_FT, float(np.nanmax(ground))
    if (held := pool(low_ft))[beds[1]]:
        return None
    if is_last and (held[:, [0, -1]].any() or ground[beds[1]] > ground[beds[0]] + _LEAST_FT):  # The stream turns away.
        return None
    while high_ft - low_ft > 0.01:
        middle_ft = (low_ft + high_ft) / 2
        low_ft, high_ft = (low_ft, middle_ft) if pool(middle_ft)[beds[1]] else (middle_ft, high_ft)
    reaches = down[pool(low_ft)[:, beds[0][1]]].max()
    return high_ft, float(reaches), np.fmax(np.fmax.reduce(ground[:, own]), high_ft)


def _count(terrain: Terrain, length: float) -> int:
    return int(np.clip(length / terrain.grid.cell, *_SAMPLES))
