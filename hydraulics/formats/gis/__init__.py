"""Map layers: FEMA's download, parcels, and plain polygons."""

from hydraulics.formats.gis.fema import read_map
from hydraulics.formats.gis.parcels import Lot, read_parcels
from hydraulics.formats.gis.polygons import read_polygons

__all__ = ["Lot", "read_map", "read_parcels", "read_polygons"]
