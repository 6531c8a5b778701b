"""Maps drawn in feet, so that each expected station can be read off the drawing."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from shapely import LineString, Point, box

from hydraulics.formats.gis import read_map
from hydraulics.maps.earth import Plane
from hydraulics.maps.flood_map import ElevationLine, FloodMap, StreamLine
from hydraulics.maps.reaches import Reaches, runs_of
from hydraulics.maps.streams import Separation, Site, place_on_stream, separations
from hydraulics.maps.zones import Zone

PLANE = Plane(Point(-111, 33))
VALLEY = box(0, -300, 6000, 300)  # it flows west


class Drawn:
    def __init__(self, *features):
        self.map = FloodMap(replace(each, outline=PLANE.to_earth(each.outline)) for each in features)
        self.reaches = Reaches(each for each in self.map.features if not isinstance(each, Zone))

    def place(self, x, y=100, **more):
        return self.place_of(Point(x, y).buffer(10), "footprint", **more)

    def place_of(self, outline, found_from, **more):
        return place_on_stream(Site(PLANE.to_earth(outline), found_from, **more), self.map, self.reaches)

    def lies(self, ours, theirs):
        return separations(self.place(*ours), [self.place(*theirs)], self.map)[0]


def sections(xs, per_foot=1.0, y=0, name="Dry Creek", half_ft=400):
    across = {x: LineString([(x, y - half_ft), (x, y + half_ft)]) for x in xs}
    return [ElevationLine(100 + x / 200, across[x], stream=name, station=per_foot and x * per_foot) for x in xs]


def line(*points, name="Dry Creek"):
    return StreamLine(name, LineString(points), is_baseline=False)


@pytest.mark.parametrize(
    "per_foot", [1, 1 / 5280, 0.3048, None, 1 / 100], ids=["feet", "miles", "meters", "none", "unknown"]
)
def test_sections_give_feet_whatever_their_unit(per_foot):
    drawn = Drawn(Zone("AE", False, VALLEY), *sections([0, 700, 1500, 2600, 4000], per_foot))
    assert (drawn.place(1000).stream, drawn.place(1000).station_ft) == ("Dry Creek", 1000)
    assert drawn.lies((1000,), (3000, -200)) == Separation(2000)
    assert drawn.lies((3000,), (1000,)) == Separation(-2000)


def test_a_winding_stream_keeps_the_length_that_fema_gives_it():
    drawn = Drawn(Zone("AE", False, VALLEY), *sections([0, 1000, 2000], per_foot=1.4 / 5280))
    assert drawn.lies((500,), (1500,)) == Separation(1400)


@pytest.mark.parametrize("name", ["Unnamed Tributary", "Mill Creek"])
def test_two_streams_of_one_name_do_not_share_stations(name):
    drawn = Drawn(
        *(Zone("AE", False, box(0, y - 300, 6000, y + 300)) for y in (0, 3000)),
        *sections([0, 600, 1200, 1800], name=name),
        *sections([200, 900, 1400, 2100], y=3000, name=name),
    )
    assert drawn.lies((1000,), (1000, 3000)) is None
    assert drawn.lies((1000, 3000), (1700, 3000)) == Separation(700)


def test_a_line_is_stationed_by_the_sections_that_cross_it():
    short = sections([500, 1500, 2500], half_ft=15, per_foot=1.2)
    drawn = Drawn(Zone("AE", False, box(0, -900, 6000, 900)), line((6000, 0), (0, 0)), *short)
    assert drawn.lies((1000, 0), (2000, 800)) == Separation(1200)


PIECES = [line((6000, 0), (3000, 0)), line((0, 0), (1200, 0)), line((3000, 0), (1200, 0))]
BFE_LINES = [replace(each, is_section=False, stream="") for each in sections([200, 5000], None)]


@pytest.mark.parametrize("telling", [BFE_LINES, [line((0, -2000), (0, 2000), name="Big River")]], ids=["BFEs", "mouth"])
@pytest.mark.parametrize("pieces", [PIECES, [line((0, 0), (6000, 0))], [line((6000, 0), (0, 0))]])
def test_a_line_drawn_any_way_is_measured_upstream(pieces, telling):
    drawn = Drawn(Zone("A", False, VALLEY), *pieces, *telling)
    assert drawn.place(1000).station_ft == 1000
    assert drawn.lies((1000,), (4000,)) == Separation(3000)


@pytest.mark.parametrize("points", [[(0, 0), (6000, 0)], [(6000, 0), (0, 0)]])
def test_where_the_map_does_not_tell_the_way_a_study_may(points):
    drawn = Drawn(Zone("A", False, VALLEY), line(*points))
    assert drawn.lies((4000,), (1000,)) == Separation(3000, is_directed=False)
    surveyed = drawn.place(4000, upstream=PLANE.to_earth(LineString([(3800, 0), (4200, 0)])))
    assert separations(surveyed, [drawn.place(1000)], drawn.map) == [Separation(-3000)]
    assert separations(drawn.place(1000), [surveyed], drawn.map) == [Separation(3000)]


FORK = shapely.union_all([box(0, -100, 6000, 100), box(0, 0, 200, 700), box(0, 500, 6000, 700)])


def test_with_no_line_neighbors_are_near_and_on_the_same_side_of_the_ridge():
    drawn = Drawn(Zone("A", False, FORK))
    assert drawn.lies((3000, 0), (3400, 0)) == Separation(400, is_directed=False)
    assert drawn.lies((3000, 0), (3000, 600)) is None
    assert drawn.lies((300, 0), (5900, 0)) is None


def test_a_line_in_one_valley_does_not_claim_the_next_or_a_side_valley():
    side = box(4000, -1500, 4150, 0)
    drawn = Drawn(Zone("A", False, FORK.union(side)), line((0, 0), (6000, 0)))
    assert [drawn.place(*at).stream for at in ((3000, 80), (3000, 600), (4075, -1000))] == ["Dry Creek", "", ""]


def test_a_rivers_sections_do_not_claim_a_tributary_in_zone_a():
    zones = Zone("AE", False, VALLEY), Zone("A", False, box(900, 300, 1100, 2000))
    drawn = Drawn(*zones, *sections([0, 1000, 2000], half_ft=900))
    assert (drawn.place(1000, 500).stream, drawn.lies((1000, 500), (1000, 200))) == ("", None)


def test_a_parcel_is_placed_by_its_flooded_part_and_only_to_within_its_length():
    drawn = Drawn(Zone("A", False, VALLEY), line((0, 0), (6000, 0)), *BFE_LINES)
    place = drawn.place_of(shapely.union(box(1000, 200, 1400, 900), box(1000, 800, 3000, 900)), "parcel")
    assert (place.station_ft, place.within_ft) == (1200, 200)
    assert drawn.place(1000, 400).station_ft == 1000  # on the bank
    assert drawn.place(1000, 900) is None


def test_stations_on_femas_map_of_the_district_of_columbia(reference):
    flood_map = FloodMap(read_map(reference / "maps" / "dc-2024"))
    lines = [*flood_map.of_kind(ElevationLine), *flood_map.of_kind(StreamLine)]
    reaches = Reaches(lines)
    for name, unit_ft in {"rock creek": 5280, "oxon run": 5280, "pope branch": 1, "watts branch": 1}.items():
        given = [each for each in flood_map.of_kind(ElevationLine) if each.stream.casefold() == name]
        (run,) = runs_of(given)
        assert [each.station for each in run] == pytest.approx(sorted(each.station * unit_ft for each in given))

    # FEMA's baseline is drawn going downstream, and is a measure of its own: steps along it should be steps in station.
    (baseline,) = (each.outline for each in flood_map.of_kind(StreamLine) if each.name.casefold() == "watts branch")
    plane = Plane(baseline)
    points = plane.to_earth(shapely.line_interpolate_point(plane.from_earth(baseline), np.arange(500, 16_000, 500)))
    places = [place_on_stream(Site(point, "footprint"), flood_map, reaches) for point in points]
    assert len({each.reach for each in places}) == 1
    steps_ft = -np.diff([each.station_ft for each in places])
    assert steps_ft.min() > 0 and np.median(np.abs(steps_ft - 500)) < 25
