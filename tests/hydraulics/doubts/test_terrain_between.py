"""What lies between sections that are each true to the terrain."""

import numpy as np
import pytest

from hydraulics import Study, analyze
from tests import washes
from tests.grounds import Formula
from tests.hydraulics.doubts.test_terrain import asked, at_the_limit, checked, edited, floor, named
from tests.washes import EAST, SOUTH, footprint, ground_ft, study, wash

EMBANKMENT, HOLLOW = "ground-embankment", "ground-hollow"


def road(north_ft=450, top_ft=115, skew=0.0):
    def height_ft(x, y):
        off_ft = np.abs(y - SOUTH - north_ft - skew * (EAST - x - 300))
        return np.maximum(ground_ft(x, y), top_ft - np.maximum(off_ft - 12, 0) / 3)

    return Formula(height_ft, washes.BOUNDS)


@pytest.mark.parametrize("skew", [0, 0.2])
def test_a_road_left_out_between_two_sections_ponds_the_flood_at_the_house(skew):
    found = checked(at_the_limit(study()), road(top_ft=115.5, skew=skew))
    assert (asked(found), floor(found).rests_on) == ([EMBANKMENT], (EMBANKMENT,))
    by_hand_ft = 115.5 + (4_000 / (2.6 * 600)) ** (2 / 3)
    assert found.results.buildings[0].bfe_ft + named(found)[EMBANKMENT].effect_ft == pytest.approx(by_hand_ft, abs=0.02)


def test_a_study_that_stops_short_of_the_road_does_not_escape_it():
    data = study() | {"flood": {"method": "normal-depth", "slope": washes.SLOPE}, "sections": [washes.section(2)]}
    assert asked(checked(at_the_limit(data), road(north_ft=300))) == [EMBANKMENT]
    assert asked(checked(at_the_limit(data))) == []


def test_a_road_asks_nothing_if_it_is_upstream_or_drowned_or_under_a_high_floor():
    for terrain in (road(north_ft=750), road(north_ft=150, top_ft=103)):
        assert named(checked(at_the_limit(study()), terrain)) == {}
    assert named(checked(study(site={"zone": "AE"}), road()))[EMBANKMENT].advisory


def test_a_gully_that_the_cells_break_into_pools_is_no_embankment():
    def gully(x, y):
        slid = x + 100 * np.sin(np.pi * (y - SOUTH) / 300) ** 2
        deep = ground_ft(slid, y) - np.interp(EAST - slid, (320, 335, 365, 380), (0, 8, 8, 0))
        return np.maximum(deep, 97 * (np.abs(y - SOUTH - 450) < 10))

    found = checked(at_the_limit(study(terrain=gully, footprint=[])), Formula(gully, washes.BOUNDS))
    assert (len(found.facts.terrain.sills), named(found)) == (1, {})


def test_a_stream_that_swings_out_between_two_sections_is_no_embankment():
    def swung(x, y):
        return ground_ft(x + 330 * np.sin(np.pi * (y - SOUTH) / 300) ** 2, y)

    assert named(checked(at_the_limit(study(footprint=[])), Formula(swung, washes.BOUNDS))) == {}


@pytest.mark.parametrize(("dip_ft", "questions"), [(5, [HOLLOW]), (1.5, [])])
def test_a_house_that_its_section_calls_dry_may_stand_in_a_hollow(dip_ft, questions):
    def terraced(x, y):
        hollow = (np.abs(y - SOUTH - 450) < 80) & (np.abs(EAST - x - 125) < 65)
        return ground_ft(x, y) + np.interp(EAST - x, (180, 200), (4, 0)) - dip_ft * hollow

    data = study(terrain=terraced, on_piers=False, offset_ft=-130, footprint=footprint(100, 140, 430, 470))
    assert asked(checked(data, Formula(terraced, washes.BOUNDS))) == questions


def test_a_bed_lowered_after_cutting_is_priced_unless_it_was_surveyed():
    data = at_the_limit(edited(study(lambda x, index: -6 * (333 < x < 367)), terrain=lambda s: "Lidar"))
    assert asked(checked(data)) == ["ground-bed-edited"]
    assert asked(checked(edited(data, surveyed_ft=lambda s: (320, 380)))) == []


@pytest.mark.parametrize(("length_ft", "questions"), [(180, ["ground-short-reach"]), (280, []), (450, [])])
def test_a_reach_cannot_be_shorter_than_its_lines_are_apart(length_ft, questions):
    found = checked(at_the_limit(edited(study(), length_channel_ft=lambda s: length_ft)), wash())
    assert asked(found) == questions
    for id in questions:
        second_ft = found.results.buildings[0].bfe_ft + named(found)[id].effect_ft
        assert second_ft == pytest.approx(analyze(Study.parse(study())).buildings[0].bfe_ft, abs=0.02)


@pytest.mark.parametrize(
    ("degrees", "allowed_for", "questions"), [(40, False, ["ground-skewed"]), (40, True, []), (20, False, [])]
)
def test_skewed_lines_give_the_flood_too_much_room(degrees, allowed_for, questions):
    tilt, wider = np.tan(np.radians(degrees)), 1 if allowed_for else 1 / np.cos(np.radians(degrees))

    def place(s, x):
        return EAST - x, float(SOUTH + 300 * int(s["name"]) + tilt * (x - 350))

    data = edited(
        study(),
        cut_line=lambda s: [place(s, 0), place(s, 600)],
        points=lambda s: [(float(x * wider), float(ground_ft(*place(s, x)))) for x, _ in s["points"]],
        left_bank_ft=lambda s: float(320 * wider),
        right_bank_ft=lambda s: float(380 * wider),
    )
    assert asked(checked(at_the_limit(data))) == questions


@pytest.mark.parametrize(("slope", "questions"), [(0.002, []), (0.003, []), (0.01, ["ground-slope"])])
def test_one_sections_slope_is_held_to_the_valleys(slope, questions):
    data = study() | {"flood": {"method": "normal-depth", "slope": slope}, "sections": [washes.section(2)]}
    found = checked(at_the_limit(data), Formula(ground_ft, (EAST - 2_000, SOUTH - 2_000, EAST + 2_000, SOUTH + 2_000)))
    assert (asked(found), list(floor(found).rests_on)) == (questions, questions)
    assert found.facts.terrain.fall_ft == pytest.approx(1_000 * washes.SLOPE, abs=0.01)


@pytest.mark.parametrize(
    ("datum", "county_ft", "is_asked"),
    [("NGVD29", 2.1, False), ("NGVD29", 0.5, True), ("NGVD29", None, True), ("assumed", 2.1, True)],
)
def test_a_shift_given_when_cutting_is_a_question_unless_the_county_bears_it_out(datum, county_ft, is_asked):
    data = study(lambda x, index: -2, site={"datum": datum})
    data = edited(data, terrain=lambda s: "Lidar", terrain_shift_ft=lambda s: -2)
    assert asked(checked(data, datum_shift_ft=county_ft)) == ["ground-datum-shift"] * is_asked
