"""The polygons of a small layer, such as a building's footprint."""

from shapely import Geometry

from hydraulics.core.errors import InputError
from hydraulics.formats.gis.opening import Given, drawn, only_one, open_layers
from hydraulics.formats.text import MOST_BYTES


def read_polygons(given: Given, *, system: str = "") -> list[Geometry]:
    """Each feature's area, in longitude and latitude, mended where its outline crosses itself."""
    with open_layers(given, MOST_BYTES) as layers:
        layer = only_one(drawn(layers))
        if not (areas := [area for row in layer.rows([], system) if (area := row.area())]):
            raise InputError(f"{layer.name} has no polygon.")
        return areas
