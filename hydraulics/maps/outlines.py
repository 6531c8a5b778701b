"""A footprint's corners from something simpler: a rectangle's size and place, or the line of a fence."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
import shapely
from shapely import Geometry, LineString, Point, Polygon, affinity

from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Inputs, Number, ask, between
from hydraulics.maps.earth import Plane
from hydraulics.study.corners import Corner

LINE_THICKNESS_FT = 1.0

_Side = Annotated[Number, between(1, 10_000)]
_Step = Annotated[Number, between(-15_000, 15_000)]
_DIAGONALS = {"northwest": (-1, 1), "northeast": (1, 1), "southeast": (1, -1), "southwest": (-1, -1)}


class Rectangle(Inputs):
    width_ft: _Side = ask("Width, west to east (ft)")
    depth_ft: _Side = ask("Length, south to north (ft)")
    east_ft: _Step = ask("East to its center (ft)", "Negative for west.", default=0)
    north_ft: _Step = ask("North to its center (ft)", "Negative for south.", default=0)
    turn: Annotated[Number, between(-360, 360)] = ask("Turned clockwise (degrees)", default=0)

    def corners(self, origin: Point) -> list[Corner]:
        upright = shapely.box(-self.width_ft / 2, -self.depth_ft / 2, self.width_ft / 2, self.depth_ft / 2)
        moved = affinity.translate(affinity.rotate(upright, -self.turn), self.east_ft, self.north_ft)
        return corners_of(Plane(origin).to_earth(moved))


def landmarks(parcel: Geometry) -> dict[str, Point]:
    """Its center, and the corner that reaches farthest in each of four directions."""
    corners, in_feet = (shapely.get_coordinates(each) for each in (parcel, Plane(parcel).from_earth(parcel)))
    farthest = {f"{name} corner": Point(corners[np.argmax(in_feet @ way)]) for name, way in _DIAGONALS.items()}
    return {"center": shapely.centroid(parcel), **farthest}


def along_line(points: Sequence[Corner]) -> list[Corner]:
    """A thin strip. A line that closes on itself, as a fence around a yard does, takes in the yard."""
    if len(set(points)) < 2:
        raise InputError("A line needs at least two different points.")
    plane = Plane(Point(points[0]))
    strip = plane.from_earth(LineString(points)).buffer(LINE_THICKNESS_FT / 2, cap_style="flat", join_style="mitre")
    return corners_of(plane.to_earth(strip.convex_hull if strip.geom_type != "Polygon" else strip))


def corners_of(outline: Polygon | LineString) -> list[Corner]:
    """To about a thirtieth of an inch. A courtyard is part of a footprint."""
    ring = outline.exterior.coords[:-1] if isinstance(outline, Polygon) else outline.coords
    return [(round(corner[0], 8), round(corner[1], 8)) for corner in ring]


def sides_ft(outline: Polygon) -> tuple[float, float]:
    """Of the smallest rectangle that holds it, the longer first."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(Plane(outline).from_earth(outline)))
    sides = np.hypot(*np.diff(corners[:3], axis=0).T)
    return float(sides.max()), float(sides.min())
