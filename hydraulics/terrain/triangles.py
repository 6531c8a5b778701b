"""A surface of triangles (a TIN), as a surveyor's program makes or as we make from survey points."""

import math
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS

from hydraulics.core.errors import InputError
from hydraulics.core.units import Array
from hydraulics.terrain.surface import Grid, Terrain

Faces = NDArray[np.int64]

# Our own: a side longer than both of these spans ground that was not surveyed.
LONGEST_SIDE_FT, LONGEST_SIDE_TIMES = 100.0, 4
_PLACES_AT_ONCE = 4096


class Triangles(Terrain):
    given_in_ft = 1.0  # the feet in one unit of its file's heights

    def __init__(self, points: Array, faces: Faces, system: CRS | None, unit_ft: float) -> None:
        """Each point is an easting, a northing and a height in feet. Each face is the indexes of three."""
        self.points, self.system, self.unit_ft = points, system, unit_ft
        a, b, c = (points[faces[:, corner], :2] for corner in range(3))
        areas = np.abs(_cross(b - a, c - a)) / 2
        self.faces, self.areas = faces[areas > 1e-9], areas[areas > 1e-9]
        if not len(self.faces):
            raise InputError("The surface covers no ground: it needs at least three points that are not in one line.")
        plan, heights_ft = np.hsplit(points[np.unique(self.faces)], [2])
        self.height_range_ft = float(heights_ft.min()), float(heights_ft.max())
        # A quarter of the usual triangle's side, in a power of two, shows its breaks of slope.
        cell = 2.0 ** round(math.log2(math.sqrt(2 * np.median(self.areas)) / 4))
        cell = min(max(cell, 0.5 if unit_ft < 2 else 0.125), 8 if unit_ft < 2 else 2)
        self.grid = Grid(0, 0, cell, 1, 1).over((*plan.min(axis=0), *plan.max(axis=0)))

    def heights_ft(self, places: Array) -> Array:
        places = np.reshape(places, (-1, 2))
        heights, bounds = np.full(len(places), np.nan), self.grid.bounds
        inside = np.flatnonzero(((places >= bounds[:2]) & (places <= bounds[2:])).all(axis=1))
        for start in range(0, len(inside), _PLACES_AT_ONCE):
            some = inside[start : start + _PLACES_AT_ONCE]
            which, face = self._index.query(shapely.points(places[some]))
            corners = self.points[self.faces[face]]
            a, b, c = (corners[:, corner, :2] - places[some[which]] for corner in range(3))
            weights = np.column_stack([_cross(b, c), _cross(c, a), _cross(a, b)])
            weights /= weights.sum(axis=1, keepdims=True)
            within = (weights > -1e-7).all(axis=1)
            heights[some[which[within]]] = (weights[within] * corners[within, :, 2]).sum(axis=1)
        return heights

    @cached_property
    def _index(self) -> shapely.STRtree:
        return shapely.STRtree(np.asarray(shapely.linestrings(self.points[self.faces, :2])))


def triangulate(plan: Array, unit_ft: float) -> tuple[Faces, float | None]:
    """Delaunay's triangles less those that span gaps; and the longest side allowed, in feet, if any was dropped."""
    from scipy.spatial import Delaunay, QhullError

    try:
        faces = Delaunay(plan - plan.mean(axis=0)).simplices.astype(np.int64)
    except (QhullError, ValueError):
        return np.empty((0, 3), np.int64), None
    longest_ft = np.linalg.norm(plan[faces] - plan[np.roll(faces, 1, axis=1)], axis=2).max(axis=1) * unit_ft
    limit_ft = max(LONGEST_SIDE_FT, LONGEST_SIDE_TIMES * float(np.median(longest_ft)))
    return faces[longest_ft <= limit_ft], limit_ft if longest_ft.max() > limit_ft else None


def _cross(one: Array, other: Array) -> Array:
    return one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0]
