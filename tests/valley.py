"""A flood map whose answers can be worked by hand. Places are in feet east and north of a point, and north is upstream.

Zone AE runs from 200 ft west of the stream to 200 ft east, with a floodway within 50 ft of it. Sections A, B and C
cross at 0, 500 and 1,000 ft north, at 100, 102 and 106 ft.
"""

import datetime

import shapely

from hydraulics.maps.earth import Plane
from hydraulics.maps.flood_map import ElevationLine, FloodMap, MapRevision, Panel
from hydraulics.maps.zones import Zone

_PLANE = Plane(shapely.Point(-112, 33.5))


def point(east, north):
    return _PLANE.to_earth(shapely.Point(east, north))


def box(west, south, east, north):
    return _PLANE.to_earth(shapely.box(west, south, east, north))


def corners(*sides):
    return [list(corner) for corner in box(*sides).exterior.coords[:-1]]


def line(*places):
    return _PLANE.to_earth(shapely.LineString(places))


def section(north, bfe_ft, letter="", stream="Dry Wash", west=-250, east=250, **more):
    more = {"datum": "NAVD88", "station": north} | more
    return ElevationLine(bfe_ft, line((west, north), (east, north)), stream=stream, letter=letter, **more)


def bfe_line(north, bfe_ft, west=-200, east=200):
    return ElevationLine(bfe_ft, line((west, north), (east, north)), "NAVD88", is_section=False)


def zone(name, *sides, floodway=False, **more):
    return Zone(name, floodway, box(*sides), **{"datum_shift_ft": 2.1} | more)


SECTIONS = [section(0, 100, "A"), section(500, 102, "B"), section(1_000, 106, "C")]
ZONES = [
    zone("AE", -50, -500, 50, 1_500, floodway=True, subtype="FLOODWAY"),
    zone("AE", -200, -500, -50, 1_500),
    zone("AE", 50, -500, 200, 1_500),
    zone("X", 200, -500, 1_000, 1_500),
    zone("AO", 1_000, 0, 1_500, 500, depth_ft=3, velocity_fps=6),
    zone("AH", 1_000, 500, 1_500, 1_000, bfe_ft=120, datum="NAVD88"),
    zone("A", 1_000, 1_000, 1_500, 1_500),
]
PAPERS = [
    Panel("99001C0105F", box(-2_000, -2_000, 2_000, 700), datetime.date(2020, 3, 4)),
    Panel("99001C0110F", box(-2_000, 700, 2_000, 2_000), datetime.date(2020, 3, 4)),
    MapRevision("22-99-0001P", box(0, 900, 300, 1_200), datetime.date(2022, 5, 6)),
]
VALLEY = FloodMap([*ZONES, *SECTIONS, *PAPERS])
