"""The invented town's flood map and parcels, drawn from its ground."""

import datetime
import string
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon

from floodreview.demo.ground import (
    BOUNDS,
    DOUBLE_DRY_CREEK,
    LARGE_WASH,
    POND,
    SMALL_WASH,
    VALLEYS,
    WASH,
    Course,
    on_earth,
)
from hydraulics.formats.gis import Lot
from hydraulics.maps.flood_map import ElevationLine, MapFeature, MapRevision, Panel, StreamLine
from hydraulics.maps.zones import Zone

SOURCE = "The demo's invented map"
WORTH_TRYING = {
    "7 Example Court": "Zone AE",
    "119 Mesquite Street": "Partly in the floodway",
    "17 Double Dry Creek Road": "Zone A",
}

_DATUM = "NAVD88"
_SHIFT_FT = 2.1
_CHANNEL_DEPTH_FT, _FLOODWAY_DEPTH_FT, _SHADED_DEPTH_FT = 3, 4, 7.5  # each is drawn where the ground is that high
_SECTIONS_FT = (400, 850, 1950, 2500, 3250, 3800, 4400, 4950, 5600, 6150, 6800, 7400, 8750, 9250)
_HALF_STREET_FT = 25
_LOTS_TO_A_BLOCK = 7


def features() -> list[MapFeature]:
    west, south, east, north = BOUNDS
    middle, effective = (west + east) / 2, datetime.date(2020, 6, 1)
    drawn: list[MapFeature] = [
        *_zones(),
        *_elevation_lines(),
        StreamLine(WASH.name, WASH.course.line),
        # FEMA draws no line in many a Zone A, and Small Wash has none.
        *(StreamLine(each.name, each.course.line, is_baseline=False) for each in (LARGE_WASH, DOUBLE_DRY_CREEK)),
        Panel("EXAMPLE-0101A", shapely.box(west, south, middle, north), effective),
        Panel("EXAMPLE-0102A", shapely.box(middle, south, east, north), effective),
        MapRevision("EXAMPLE-LOMR-1", shapely.box(5700, -400, 7000, 1500), datetime.date(2023, 3, 15)),
    ]
    town = shapely.box(*BOUNDS)
    return [replace(each, outline=on_earth(shapely.intersection(each.outline, town))) for each in drawn]


def _zones() -> Iterator[Zone]:
    """Each takes what those before it have left."""
    floodplain = WASH.under(WASH.flood_depth_ft)
    fan = Polygon([(5050, -1900), (5250, -1900), (5950, 100), (4450, 100)]).buffer(120, quad_segs=4)
    taken: Geometry = Polygon()
    for zone in (
        Zone("AE", True, WASH.under(_FLOODWAY_DEPTH_FT), "FLOODWAY"),
        Zone("AE", False, floodplain),
        *(Zone("A", False, each.under(each.flood_depth_ft)) for each in VALLEYS if each is not WASH),
        Zone("AH", False, POND.shore, bfe_ft=POND.flood_ft, datum=_DATUM),
        Zone("AO", False, fan, depth_ft=2, velocity_fps=3),
        Zone("X", False, WASH.under(_SHADED_DEPTH_FT), "0.2 PCT ANNUAL CHANCE FLOOD HAZARD"),
        Zone("X", False, shapely.box(*BOUNDS), "AREA OF MINIMAL FLOOD HAZARD"),
    ):
        for part in shapely.get_parts(shapely.box(*BOUNDS).intersection(zone.outline).difference(taken)):
            yield replace(zone, outline=part, datum_shift_ft=_SHIFT_FT)
        taken = shapely.union(taken, zone.outline)


def _elevation_lines() -> Iterator[ElevationLine]:
    def across(station_ft: float, depth_ft: float) -> LineString:
        return LineString([WASH.course.at(station_ft, WASH.edge_ft(station_ft, depth_ft, side)) for side in (-1, 1)])

    for index, station_ft in enumerate(_SECTIONS_FT):
        bfe_ft, is_lettered = round(float(WASH.flood_ft(station_ft)), 1), index % 2 == 0
        yield ElevationLine(
            bfe_ft,
            across(station_ft, _SHADED_DEPTH_FT),
            _DATUM,
            stream=WASH.name,
            letter=string.ascii_uppercase[index // 2] * is_lettered,
            station=station_ft,
            floodway_bfe_ft=round(bfe_ft + 0.6, 1) if is_lettered else None,
        )
    along = WASH.course.stations
    levels = WASH.flood_ft(along)
    for bfe_ft in range(int(levels[0]) + 1, int(levels[-1])):
        at_ft = float(np.interp(bfe_ft, levels, along))
        if bfe_ft % 2 == 0 and min(abs(at_ft - each) for each in _SECTIONS_FT) > 120:
            yield ElevationLine(bfe_ft, across(at_ft, WASH.flood_depth_ft), _DATUM, is_section=False)


@dataclass(frozen=True)
class Street:
    """It runs beside a course, with odd numbers on the side nearer to that."""

    name: str
    book: str  # what its parcels' numbers begin with
    course: Course
    offset_ft: float
    start_ft: float
    numbers: range
    frontage_ft: float
    depth_ft: float

    def plots(self) -> Iterator[tuple[int, Polygon]]:
        for index, number in enumerate(self.numbers):
            cross_streets = index // 2 // _LOTS_TO_A_BLOCK
            from_ft = self.start_ft + index // 2 * self.frontage_ft + cross_streets * 2 * _HALF_STREET_FT
            side = np.copysign(1, self.offset_ft) * (-1 if number % 2 else 1)
            front_ft = self.offset_ft + side * _HALF_STREET_FT
            yield (
                number,
                self.course.block(from_ft, from_ft + self.frontage_ft, front_ft, front_ft + side * self.depth_ft),
            )


_GRID = Course((3700, -1200), 0, 4000)
_GRID_NAMES = ("Agave", "Cholla", "Ironwood", "Mesquite", "Ocotillo", "Palo Verde", "Saguaro")
_STREETS = (
    Street("Example Court", "118-40", WASH.course, -425, 2210, range(1, 11), 200, 200),
    Street("Large Wash Lane", "113-08", LARGE_WASH.course, -625, 1500, range(35, 45), 410, 480),
    Street("Double Dry Creek Road", "104-22", DOUBLE_DRY_CREEK.course, 435, 1400, range(7, 25), 200, 260),
    Street("Small Wash Way", "305-61", SMALL_WASH.course, -215, 1700, range(1, 23), 130, 165),
    *(
        Street(f"{name} Street", f"120-{row:02d}", _GRID, row * 420, 0, range(101, 157), 120, 185)
        for row, name in enumerate(_GRID_NAMES, start=1)
    ),
)


@cache
def plots() -> dict[str, tuple[str, Polygon]]:
    """By address: the parcel's number, and its outline in the town's feet. The wash's channel is nobody's."""
    channel, found = WASH.under(_CHANNEL_DEPTH_FT), dict[str, Any]()
    for street in _STREETS:
        for number, plot in street.plots():
            if (rest := plot.difference(channel)).area > 0.6 * plot.area and rest.geom_type == "Polygon":
                found[f"{number} {street.name}"] = f"{street.book}-{number:03d}", rest
    return found


def lots() -> list[Lot]:
    return [
        Lot(number, address, f"Example Owner {index}", on_earth(plot))
        for index, (address, (number, plot)) in enumerate(plots().items(), start=1)
    ]
