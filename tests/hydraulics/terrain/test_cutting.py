import math
import random
import re

import numpy as np
import pytest
import shapely
from shapely import LineString, Point, box

from hydraulics.core.errors import InputError
from hydraulics.core.units import FEET_PER_METER
from hydraulics.formats.models import open_path
from hydraulics.formats.terrain import open_terrain
from hydraulics.maps.flood_map import FloodMap, StreamLine
from hydraulics.rules.provisions import rule_set
from hydraulics.sections.uniform import uniform_flow
from hydraulics.terrain.channels import SurveyedChannel
from hydraulics.terrain.cutting import cut_reach
from hydraulics.terrain.lines import to_earth
from hydraulics.terrain.proposing import Spacing, propose
from hydraulics.terrain.sampling import adjacent_ground_ft
from hydraulics.terrain.streams import mapped_streams, trace_stream
from tests.grounds import Formula

ARIZONA = rule_set("arizona")
EXTENT = (-3000, -1500, 3000, 1500)
EAST = LineString([(-3000, 0), (3000, 0)])


def across(offset_ft):
    """A channel 20 ft wide and 4 ft deep, a level plain of 90 ft on each side, and hills. The left is the steeper."""
    return np.interp(offset_ft, [-1120, -120, -30, -10, 10, 30, 120, 1120], [104, 4, 4, 0, 0, 4, 4, 54])


def valley(slope=0.005, **more):
    """It falls to the east, so its left bank is the north one."""
    return Formula(lambda x, y: 100 - slope * x + across(-y), EXTENT, **more)


def bend(radius_ft):
    """It turns counterclockwise about the origin, so its left bank is the inner one."""

    def height_ft(x, y):
        return 100 - 0.005 * radius_ft * np.arctan2(y, x) + across(np.hypot(x, y) - radius_ft)

    angles = np.linspace(-3, 3, 1201)
    stream = LineString(radius_ft * np.c_[np.cos(angles), np.sin(angles)])
    return Formula(height_ft, (-3000, -3000, 3000, 3000), cell=4), stream


def square(x, left=200, right=-200):
    return LineString([(x, left), (x, right)])


def test_a_section_has_the_grounds_shape_banks_and_slope():
    reach = cut_reach(valley(), {"A": square(0), "B": square(400)}, EAST)
    upper, lower = reach.sections
    assert np.interp([0, 80, 170, 200, 320, 400], *np.transpose(upper.points)) == pytest.approx(
        [112, 104, 104, 100, 104, 108]
    )
    assert (upper.banks_ft, upper.lengths_ft, lower.lengths_ft) == ((170, 230), (400, 400, 400), None)
    assert (reach.slope, reach.notes) == (0.005, [])
    section = upper.section(n_channel=0.03, n_left=0.05, terrain_shift_ft=-2.1)
    assert (section.points[0], section.cut_line, section.n_left) == ((0, 109.9), ((0, 200), (0, -200)), 0.05)


def test_a_bent_line_on_a_terrain_in_meters_has_its_stations_in_feet():
    terrain = Formula(lambda x, y: 100 + across(-y * FEET_PER_METER), EXTENT, cell=0.5, unit_ft=FEET_PER_METER)
    (section,) = cut_reach(terrain, {"A": LineString([(30, 60), (0, 20), (0, -40)])}).sections
    stations = [x for x, _ in section.points]
    assert stations[-1] == pytest.approx(110 / 0.3048, abs=0.01)
    assert round(50 / 0.3048, 2) in stations
    assert section.banks_ft == pytest.approx((70 / 0.3048 - 30, 70 / 0.3048 + 30), abs=0.9)


@pytest.mark.parametrize("stream", [EAST, EAST.reverse(), None])
@pytest.mark.parametrize("seed", range(4))
def test_it_does_not_matter_how_the_lines_or_the_stream_were_drawn(stream, seed):
    lines, chance = {name: square(x) for name, x in zip("ABCD", (-500, 0, 300, 900), strict=True)}, random.Random(seed)
    mixed = {name: lines[name].reverse() if chance.random() < 0.5 else lines[name] for name in chance.sample("ABCD", 4)}
    assert cut_reach(valley(), mixed, stream).sections == cut_reach(valley(), lines, EAST).sections


def test_level_ground_says_that_it_cannot_tell_and_can_be_told():
    lines = {"A": square(0), "B": square(400)}
    reach = cut_reach(valley(0), lines, EAST)
    assert "which way the water flows. It is taken to flow east across line A" in reach.notes[0]
    assert (reach.slope, reach.sections[0].name) == (None, "A")
    slanted = {name: LineString([(x + 200, 200), (x - 200, -200)]) for name, x in (("A", 0), ("B", 400))}
    assert "flow southeast across" in cut_reach(valley(0), slanted, EAST).notes[0]
    turned = cut_reach(valley(0), lines, EAST, flows="reversed").sections[0]
    assert (turned.name, turned.line.coords[0]) == ("B", (400, -200))
    assert "The ground rises" in cut_reach(valley(), lines, EAST, flows="reversed").notes[0]


def test_a_stream_that_is_drawn_beside_its_channel_still_finds_the_bed():
    reach = cut_reach(valley(), {"A": square(0), "B": square(400)}, LineString([(-400, 110), (800, 0)]))
    assert ([each.banks_ft for each in reach.sections], reach.slope) == ([(170, 230)] * 2, pytest.approx(0.005, 0.01))


def test_a_line_on_a_hillside_is_doubted():
    assert "lowest at one end" in cut_reach(valley(), {"A": square(0, 400, 200)}).notes[1]


def test_a_fall_into_a_pool_is_not_taken_for_the_valleys_slope():
    terrain = Formula(lambda x, y: valley(0.002).height_ft(x, y) - 3 * (np.hypot(x - 400, y) < 15), EXTENT)
    reach = cut_reach(terrain, {"A": square(0), "B": square(400)}, EAST)
    assert reach.slope == 0.002
    assert "beds fall at 0.0095, but the valley more gently" in reach.notes[-1]


def test_one_line_takes_its_direction_and_slope_from_the_stream():
    reach = cut_reach(valley(), {"A": square(0).reverse()}, EAST.reverse())
    assert (reach.sections[0].line, reach.slope) == (square(0), 0.005)


def test_the_lengths_on_a_circular_bend_are_its_arcs():
    terrain, stream = bend(1000)
    lines = {str(a): LineString(np.outer([880, 1120], [math.cos(a), math.sin(a)])) for a in (0, 0.5)}
    # The lines end on the plain, so nothing stands on the overbanks when they are full, and the paths are the banks.
    assert cut_reach(terrain, lines, stream).sections[0].lengths_ft == pytest.approx((485, 500, 515), abs=1)
    lines = {str(a): LineString(np.outer([840, 1200], [math.cos(a), math.sin(a)])) for a in (0, 0.5)}
    # Under 4 ft of water: a rectangle of 360 sq ft centered 75 ft out, and a triangle of 80 or 160 sq ft beyond it.
    left, right = (360 * 75 + 80 * (120 + 40 / 3)) / 440, (360 * 75 + 160 * (120 + 80 / 3)) / 520
    by_hand = ((1000 - left) / 2, 500, (1000 + right) / 2)
    assert cut_reach(terrain, lines, stream).sections[0].lengths_ft == pytest.approx(by_hand, abs=0.5)


def test_where_the_ground_shows_no_banks_a_flood_places_them():
    terrain, lines = Formula(lambda x, y: 100 - 0.005 * x + np.abs(y) / 20, EXTENT), {"A": square(0), "B": square(400)}
    bare = cut_reach(terrain, lines, EAST)
    assert bare.sections[0].banks_ft is None
    assert "none are given" in bare.notes[0]
    assert bare.sections[0].section(n_channel=0.03, n_left=0.05, n_right=0.05).n_channel == 0.05
    left, right = cut_reach(terrain, lines, EAST, flood=(3000, 0.035)).sections[0].banks_ft
    assert 80 < left < 180
    assert left + right == 400


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (LineString([(-50, 200), (90, -200)]), "Lines A and B cross"),
        (square(400, 200, 20), "Line B does not cross the stream"),
        (LineString([(400, 200), (400, -50), (500, 50)]), "Line B crosses the stream more than once"),
        (square(400, 1600), "Line B leaves the terrain, which has no ground between 0 and 99 ft"),
        (square(400, 1, -1), "Line B is under 3 ft long"),
        (LineString([(400, 200), (400, -200), (450, -100), (350, -100)]), "Line B crosses itself"),
    ],
)
def test_a_line_that_cannot_be_cut_is_refused_by_name(line, cause):
    with pytest.raises(InputError, match=cause):
        cut_reach(valley(), {"A": square(0), "B": line}, EAST)


def test_baxters_lines_in_any_order_give_back_its_ground_and_lengths(reference):
    folder = reference / "hecras" / "models" / "usace-baxter"
    own, chance = open_path(folder).plan().reaches[0].sections[:25], random.Random(1)
    rows = re.search(r"Reach XY=.*\n((?:[ \d.]+\n)+)", (folder / "Baxter.g02").read_text())[1]
    stream = LineString(np.array(rows.split(), dtype=float).reshape(-1, 2)[::-1])
    lines = {each.name: LineString(each.cut_line[:: chance.choice((1, -1))]) for each in chance.sample(own, len(own))}
    with open_terrain(reference / "terrain" / "baxter", height_unit="ft") as terrain:
        cut = cut_reach(terrain, lines, stream).sections
    assert [each.name for each in cut] == [each.name for each in own]
    pairs = [(np.array(ours.points).T, np.array(theirs.points).T) for ours, theirs in zip(cut, own, strict=True)]
    assert np.median([np.median(np.abs(np.interp(x, *ours) - z)) for ours, (x, z) in pairs]) < 0.2
    misses = np.abs([np.divide(a.lengths_ft, b.link().lengths_ft) - 1 for a, b in zip(cut[:-1], own, strict=False)])
    assert misses[:, 1].max() < 0.01
    assert np.median(misses[:, ::2]) < 0.1


def test_three_lines_enclose_a_lot_and_reach_above_the_flood():
    terrain = valley()
    proposal = propose(terrain, EAST.reverse(), box(-100, 60, 100, 260), ARIZONA, q_cfs=9000)
    assert [line.centroid.x for line in proposal.lines.values()] == pytest.approx([-400, 0, 400])
    reach = cut_reach(terrain, proposal.lines, proposal.stream)
    assert proposal.notes == reach.notes == []
    for each in reach.sections:
        flood_ft = uniform_flow(each.section(n_channel=0.06).section(), 9000, 0.005)[0].flood_wse_ft
        assert each.line.coords[0][1] > 260
        assert flood_ft + 1 < each.points[-1][1] < flood_ft + 6


def test_a_profile_is_given_reach_below_the_site_and_figures_that_are_asked_for_stand():
    lot = box(-100, 60, 100, 260)
    places = [line.centroid.x for line in propose(valley(), EAST, lot, ARIZONA, backwater=True).lines.values()]
    assert places[0] < -100
    assert places[-1] >= 1100
    asked = propose(valley(), EAST, lot, ARIZONA, Spacing(count=2, spacing_ft=100, width_ft=150))
    assert [(round(line.centroid.x), round(line.length)) for line in asked.lines.values()] == [(-50, 150), (50, 150)]
    assert ["do not enclose" in asked.notes[0], "end before" in asked.notes[1]] == [True, True]


@pytest.mark.parametrize("radius_ft", [200, 300, 500, 900])
def test_proposed_lines_never_cross_on_a_bend(radius_ft):
    terrain, stream = bend(radius_ft)
    lot, asked = Point(radius_ft + 100, 0).buffer(40), Spacing(count=5, spacing_ft=200, width_ft=1600)
    proposal = propose(terrain, stream, lot, ARIZONA, asked)
    assert len(cut_reach(terrain, proposal.lines, proposal.stream).sections) == 5


def test_a_line_stops_at_the_divide_and_does_not_borrow_the_next_valley():
    shape = [-1500, -600, -300, -200, -10, 10, 1500], [90, 80, 80, 103, 100, 100, 150]
    terrain = Formula(lambda x, y: np.interp(y, *shape) - 0.005 * x, EXTENT)
    proposal = propose(terrain, EAST, box(-50, 30, 50, 90), ARIZONA, q_cfs=9000)
    assert proposal.lines["2"].bounds[1] == pytest.approx(-225, abs=2)
    assert "end before" in proposal.notes[0]


def test_the_low_ground_is_traced_over_a_road_and_through_noise():
    def height_ft(x, y):
        road, noise = 6 * (np.abs(x - 300) < 20), 0.2 * np.sin(x * 12.9898 + y * 78.233)
        return 100 - 0.005 * x + np.maximum(across(y - 150 * np.sin(x / 500)), road) + noise

    stream = trace_stream(Formula(height_ft, EXTENT), box(-100, 200, 100, 400))
    x, y = shapely.get_coordinates(shapely.segmentize(stream, 50)).T
    assert x[0] < -1000 < 1000 < x[-1]
    off_ft = np.abs(y - 150 * np.sin(x / 500))
    assert off_ft[np.abs(x - 300) > 300].max() < 25
    assert off_ft.max() < 150  # It crosses the road wherever that is lowest.


def test_the_maps_stream_is_joined_from_its_pieces_and_a_far_one_is_not_offered():
    terrain = valley()
    drawn = {"Near": [[(-900, 0), (0, 0)], [(900, 0), (0, 0)]], "Far": [[(-900, 1400), (900, 1400)]]}
    atlas = FloodMap(StreamLine(name, to_earth(terrain, LineString(each))) for name in drawn for each in drawn[name])
    found = mapped_streams(terrain, atlas, box(-50, 30, 50, 90))
    assert {name: round(line.length) for name, line in found.items()} == {"Near": 1800}


def test_a_surveyed_channel_is_set_in_by_its_banks_or_by_a_station():
    section = cut_reach(valley(), {"A": square(0)}, EAST).sections[0].section(n_channel=0.03, terrain="Lidar")
    points = [(1000, 104.2), (1030, 104), (1045, 97), (1075, 97), (1090, 104), (1100, 103.9)]
    joined = SurveyedChannel(points=points).set_into(section)
    assert (joined.section.surveyed_ft, joined.steps_ft) == ((140, 240), pytest.approx((0.2, -0.1)))
    assert [each for each in joined.section.points if 141 < each[0] < 239] == [
        (170, 104),
        (185, 97),
        (215, 97),
        (230, 104),
    ]
    assert joined.edges_meet
    astray = SurveyedChannel(points=points, first_station_ft=100).set_into(section)
    assert "its right end 3.90 ft above. The two do not meet" in astray.words
    with pytest.raises(InputError, match="would run from station 350 to 450"):
        SurveyedChannel(points=points, first_station_ft=350).set_into(section)


def test_the_ground_beside_a_footprint_is_read_along_its_walls():
    assert adjacent_ground_ft(valley(), box(0, 130, 40, 160)) == pytest.approx((104.8, 108))
    assert adjacent_ground_ft(valley(), box(0, 1480, 40, 1520)) is None
