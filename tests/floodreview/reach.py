"""A straight stream that runs south, small enough to check by hand.

Sections A and B stand at 1000 and 1004 ft. Lot 1 is in the fringe, and its north side is halfway between them.
"""

import datetime

import shapely

from floodreview.parcels import land
from hydraulics.formats.gis import Lot
from hydraulics.maps.flood_map import ElevationLine, Panel, StreamLine
from hydraulics.maps.zones import Zone


def box(west, south, east, north):
    """In ten-thousandths of a degree from the stream's foot."""
    return shapely.box(-112 + west / 1e4, 33 + south / 1e4, -112 + east / 1e4, 33 + north / 1e4)


def at(east, north):
    return f"{-112 + east / 1e4:.7f},{33 + north / 1e4:.7f}"


WHOLE = ",".join(map(str, box(-50, -10, 50, 50).bounds))
OWNER = "Example Owner 1"


def features(raised_ft=0):
    def section(letter, north, bfe_ft):
        line = shapely.LineString([(-112.0025, 33 + north / 1e4), (-111.9975, 33 + north / 1e4)])
        return ElevationLine(bfe_ft + raised_ft, line, "NAVD88", stream="Test Wash", letter=letter, station=north)

    return [
        Zone("AE", True, box(-5, 0, 5, 40), "FLOODWAY"),
        Zone("AE", False, box(5, 0, 20, 40)),
        Zone("X", False, box(20, 0, 30, 40), "0.2 PCT ANNUAL CHANCE FLOOD HAZARD"),
        Zone("X", False, box(30, 0, 40, 40), "AREA OF MINIMAL FLOOD HAZARD"),
        section("A", 0, 1000),
        section("B", 40, 1004),
        StreamLine("Test Wash", shapely.LineString([(-112, 33), (-112, 33.004)])),
        Panel("04013C0001L", box(-40, 0, 40, 40), datetime.date(2020, 5, 4)),
    ]


def import_into(community):
    land.save_map(community, features(), source="first.zip")
    lots = [
        Lot("1-1", "12 N Wash Rd", OWNER, box(10, 16, 14, 20)),
        Lot("1-2", "12 S Wash Rd", OWNER, box(32, 16, 36, 20)),
    ]
    land.save_parcels(community, lots)
    return community
