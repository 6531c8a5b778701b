"""Footprints beside the sections of `tests.maps.located`, in feet east and north of its point."""

from pyproj import Transformer

from tests.examples import house
from tests.maps import EAST, NORTH, SYSTEM

UNPLACED = {"section": None, "left_ft": None, "right_ft": None}
_TO_EARTH = Transformer.from_crs(SYSTEM, "EPSG:4326", always_xy=True)


def rectangle(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def on_earth(corners):
    return [_TO_EARTH.transform(EAST + x, NORTH + y) for x, y in corners]


def drawn(corners, **typed):
    return house(**UNPLACED | typed, footprint=on_earth(corners))
