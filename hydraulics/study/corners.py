"""A footprint as its corners, in longitude and latitude: what makes one sound, and how it is put in words."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Column, InWords, Number, Rows, between
from hydraulics.core.units import FEET_PER_METER

Corner = tuple[float, float]

MOST_CORNERS = 500
_LEAST_SQFT = 1
_WIDEST_MILES = 3
_SOUTHMOST = -60  # the longitudes of North America, read as latitudes, lie south of this
_SWAPPED = "Give longitude first and latitude second, in degrees, as in -112.074, 33.448."
_WGS84_RADIUS_FT, _WGS84_ECCENTRICITY_SQUARED = 6_378_137 * FEET_PER_METER, 0.00669437999014


def in_feet(corners: Sequence[Corner]) -> list[Corner]:
    """East and north of the first, by the earth's two radii of curvature there. It serves for a few miles."""
    longitude, latitude = corners[0]
    flattened = 1 - _WGS84_ECCENTRICITY_SQUARED * math.sin(math.radians(latitude)) ** 2
    east_ft = _WGS84_RADIUS_FT / flattened**0.5 * math.cos(math.radians(latitude))
    north_ft = _WGS84_RADIUS_FT * (1 - _WGS84_ECCENTRICITY_SQUARED) / flattened**1.5
    return [(math.radians(x - longitude) * east_ft, math.radians(y - latitude) * north_ft) for x, y in corners]


def in_words(corners: Sequence[Corner]) -> str:
    """Its center is given to about a third of a foot, so that a footprint that has moved reads differently.

    >>> in_words([(-112, 33), (-112, 33.0001), (-111.9998, 33.0001), (-111.9998, 33)])
    '2,231 sq ft with 4 corners, centered at latitude 33.000050, longitude -111.999900'
    """
    from shapely import Polygon

    center = Polygon(corners).centroid
    size = f"{Polygon(in_feet(corners)).area:,.0f} sq ft with {len(corners)} corners"
    return f"{size}, centered at latitude {center.y:.6f}, longitude {center.x:.6f}"


def _without_height(corner: Any) -> Any:
    """GeoJSON may give one third."""
    return corner[:2] if isinstance(corner, list | tuple) and len(corner) == 3 else corner


def _sound(given: tuple[Corner, ...]) -> tuple[Corner, ...]:
    if not given:
        return given
    from shapely import MultiPoint, Polygon

    corners = [corner for corner, _ in groupby(given)]
    if corners[0] == corners[-1]:
        corners.pop()
    if len(corners) < 3:
        raise InputError("A footprint needs at least three different corners.")
    if min(latitude for _, latitude in corners) < _SOUTHMOST:
        raise InputError(f"These corners are in Antarctica. {_SWAPPED}")
    feet = in_feet(corners)
    west, south, east, north = MultiPoint(feet).bounds
    if (miles := max(east - west, north - south) / 5_280) > _WIDEST_MILES:
        raise InputError(f"This footprint is {miles:,.1f} miles across. Check each corner for a slip.")
    if MultiPoint(feet).convex_hull.area >= _LEAST_SQFT and not Polygon(corners).is_valid:
        raise InputError("This outline crosses itself. Give the corners in order, as you would walk around it.")
    if Polygon(feet).area < _LEAST_SQFT:
        raise InputError("These corners enclose less than a square foot. Give a fence or a wall some thickness.")
    return tuple(corners)


CORNER_ROWS = Rows((Column("longitude", ("lon", "long", "lng")), Column("latitude", ("lat",))))
_Corner = Annotated[
    tuple[Annotated[Number, between(-180, 180, _SWAPPED)], Annotated[Number, between(-90, 90, _SWAPPED)]],
    BeforeValidator(_without_height),
]
Corners = Annotated[
    tuple[_Corner, ...], Field(max_length=MOST_CORNERS), AfterValidator(_sound), CORNER_ROWS, InWords(in_words)
]
