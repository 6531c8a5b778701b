"""Coordinate systems. Whatever is stored or shared is in longitude and latitude, as GeoJSON is."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from shapely import Geometry

from hydraulics.core.errors import InputError

Move = Callable[[Any], Any]  # takes a geometry, or an array of them

LONGITUDE_LATITUDE = "EPSG:4326"
_AREA_MARGIN_DEGREES = 1.0


def system(name: str) -> CRS:
    """By its EPSG code, or by the text of a shapefile's .prj."""
    try:
        found = CRS.from_epsg(name) if name.isdecimal() else CRS.from_user_input(name)
    except ProjError:
        raise InputError(f"“{name[:60]}” is not a coordinate system. Give an EPSG code, such as 2223.") from None
    if not (found.is_projected or found.is_geographic):
        raise InputError(f"{found.name[:60]} is not a coordinate system for a map.")
    return found.to_2d()


def to_earth(source: CRS) -> Move:
    """Into longitude and latitude. Coordinates that the system cannot hold are refused."""
    try:
        transformer = Transformer.from_crs(source, LONGITUDE_LATITUDE, always_xy=True, allow_ballpark=False)
    except ProjError:
        raise InputError(f"There is no known way from {source.name[:60]} to longitude and latitude.") from None
    west, south, east, north = source.area_of_use.bounds if source.area_of_use else (-180, -90, 180, 90)

    def move(geometry: Any) -> Any:
        moved = _moved(geometry, transformer)
        x, y = shapely.get_coordinates(moved).T
        margin = _AREA_MARGIN_DEGREES
        across = (x >= west - margin, x <= east + margin)
        within = (across[0] & across[1] if west < east else across[0] | across[1]) & (np.abs(x) <= 180)
        if not (within & (y >= max(south - margin, -90)) & (y <= min(north + margin, 90))).all():
            raise InputError(
                f"The coordinates are outside the area of {source.name[:60]}. Check the coordinate system."
            )
        return moved

    return move


@lru_cache(maxsize=32)
def between(source: CRS, target: CRS) -> Move:
    try:
        transformer = Transformer.from_crs(source, target, always_xy=True, allow_ballpark=False)
    except ProjError:
        raise InputError(f"There is no known way from {source.name[:60]} to {target.name[:60]}.") from None
    return lambda geometry: _moved(geometry, transformer)


class Plane:
    """Feet east and north of a point, in which to measure and draw what lies near it."""

    def __init__(self, near: Geometry) -> None:
        longitude, latitude = shapely.get_coordinates(shapely.centroid(shapely.envelope(near)))[0]
        steps = f"+proj=aeqd +lon_0={longitude} +lat_0={latitude} +ellps=WGS84 +units=ft"
        self._transformer = Transformer.from_pipeline(steps)

    def from_earth(self, geometry: Any) -> Any:
        return _moved(geometry, self._transformer)

    def to_earth(self, geometry: Any) -> Any:
        return _moved(geometry, self._transformer, "INVERSE")


def _moved(geometry: Any, transformer: Transformer, direction: str = "FORWARD") -> Any:
    return shapely.transform(
        geometry, lambda xy: np.column_stack(transformer.transform(xy[:, 0], xy[:, 1], direction=direction))
    )


def around(place: Geometry, feet: float) -> tuple[float, float, float, float]:
    """Bounds that reach at least this far from it."""
    west, south, east, north = shapely.bounds(place).tolist()
    up = feet / 362_000  # the shortest degree of latitude
    across = up / max(np.cos(np.radians(max(abs(south), abs(north)))), 0.01)
    return west - across, south - up, east + across, north + up


def polygons_of(geometry: Geometry) -> Geometry:
    """Its area alone, mended where the outline crosses itself."""
    return shapely.make_valid(geometry, method="structure", keep_collapsed=False)
