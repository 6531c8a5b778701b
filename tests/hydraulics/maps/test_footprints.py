"""In `located`, station = 210 - feet east, and sections 2, 1 and 0 lie 400 ft north, at zero, and 400 ft south."""

import json
import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from hydraulics.criteria.assessment import assess
from hydraulics.formats.study_file import read_study
from hydraulics.maps.flood_map import FloodMap, StreamLine
from hydraulics.maps.footprints import Setting, placed
from hydraulics.maps.site_plan import Land, land_plan, site_plan
from hydraulics.maps.zones import Zone
from hydraulics.study.analysis import analyze
from hydraulics.study.document import Study
from tests.examples import example, level_2, pad
from tests.footprints import UNPLACED, drawn, on_earth, rectangle
from tests.maps import EAST, NORTH, located


def figures(data):
    work = placed(Study.parse(data)).buildings[0]
    return work.section, work.left_ft, work.right_ft, work.offset_ft, work.length_ft


def near(*expected, within=0.11):
    return pytest.approx(expected, abs=within)


def notes(data):
    study = Study.parse(data)
    return " ".join(Setting.of(study).place(study.buildings[0]).notes)


def site(corners, lines=None, **typed):
    """`lines` gives those of sections 2, 1 and 0, in feet from the origin."""
    data = located(buildings=[drawn(corners, **typed)])
    for section, line in zip(data["sections"], lines or (), strict=False):
        section["cut_line"] = [(EAST + x, NORTH + y) for x, y in line]
    return data


def outcome(study, name="floodway"):
    return next(each.outcome for each in assess(study).findings if each.id == name)


HOUSE = rectangle(150, 70, 190, 100)


def test_section_stations_and_distances_by_hand():
    assert figures(site(HOUSE)) == near("1", 20, 60, 100, 30)
    assert figures(site(rectangle(-190, 290, -150, 320))) == near("2", 360, 400, -80, 30)
    house = placed(Study.parse(site(HOUSE))).buildings[0]
    assert (house.setback_ft, house.bank_distance_ft) == near(150, 140)


def test_a_turned_house_takes_the_block_around_it():
    assert figures(site([(150, 0), (170, 20), (190, 0), (170, -20)])) == near("1", 20, 60, 20, 40)


def test_an_uploaded_model_is_followed_too():
    from hydraulics.study.readings import editable

    study = Study.parse(site(HOUSE))
    model = placed(editable(study, analyze(study)))
    assert model.plans and model.buildings[0].span_ft == near(20, 60)


def test_on_skewed_sections_it_is_carried_along_the_stream():
    """Each line runs 4 west for 3 north, so a station is 0.8 ft across the stream, and 0.6 ft along it."""
    lines = [[(168, y - 126), (-168, y + 126)] for y in (400, 0, -400)]
    assert figures(site(rectangle(120, 0, 160, 30), lines)) == near("1", 10, 60, 150, 60)


def test_stations_go_round_the_bend_of_a_line():
    lines = [[(170, y + 80), (110, y), (-210, y)] for y in (400, 0, -400)]  # the first leg is 100 ft long
    assert figures(site(rectangle(125, 60, 140, 70), lines)) == near("1", 50, 75, 50, 30)


@pytest.mark.parametrize("side_ft", [100, -100])
def test_on_a_bend_it_is_never_farther_from_the_channel_than_it_truly_is(side_ft):
    """The stream follows a circle of 1,000 ft about a point to its left, and its chords cut 20 ft inside that."""

    def at(along_ft, right_ft):
        return 1000 - (1000 + right_ft) * math.cos(along_ft / 1000), (1000 + right_ft) * math.sin(along_ft / 1000)

    lines = [[at(along, -210), at(along, 210)] for along in (400, 0, -400)]
    corners = [at(170, side_ft - 10), at(170, side_ft + 10), at(190, side_ft + 10), at(190, side_ft - 10)]
    house = placed(Study.parse(site(corners, lines))).buildings[0]
    assert house.left_ft == pytest.approx(200 + side_ft, abs=0.3)
    assert house.right_ft == pytest.approx(220 + side_ft + (1000 + side_ft) * 0.02, abs=1)
    assert house.offset_ft == pytest.approx(190, abs=0.5)
    assert 69 < house.setback_ft <= 90.3
    surveyed = {"section": "1", "left_ft": 201 + side_ft, "right_ft": 221 + side_ft}
    assert figures(site(corners, lines, **surveyed))[1:3] == (201 + side_ft, 221 + side_ft)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    turn=st.floats(0, 2 * math.pi),
    shift=st.tuples(st.floats(-9_000, 9_000), st.floats(-9_000, 9_000)),
    west=st.integers(-205, 160),
    south=st.integers(-150, 130),
)
def test_turning_and_moving_everything_changes_nothing_and_neither_does_placing_it_again(turn, shift, west, south):
    def moved(points):
        return np.array(points) @ [[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]] + shift

    lines = [moved([(210, y), (-210, y)]) for y in (400, 0, -400)]
    data = site(moved(rectangle(west, south, west + 40, south + 30)), lines)
    assert figures(data) == near("1", 170 - west, 210 - west, south + 30, 30)
    once = placed(Study.parse(data))
    assert read_study(once.to_json().encode()).to_json() == once.to_json()


def test_a_surveyed_figure_stands_and_a_contrary_one_gives_way():
    surveyed = {"section": "1", "left_ft": 23.25, "right_ft": 62.5, "offset_ft": 97, "length_ft": 31}
    assert figures(site(HOUSE, **surveyed)) == ("1", 23.25, 62.5, 97, 31)
    assert figures(site(HOUSE, **surveyed | {"right_ft": 54})) == near("1", 20, 60, 97, 31)
    assert figures(site(HOUSE, **surveyed | {"offset_ft": 0})) == near("1", 23.25, 62.5, 100, 30)
    assert figures(site(HOUSE, **surveyed | {"section": "0"})) == near("1", 20, 60, 100, 30)


@pytest.mark.parametrize(("typed_ft", "used_ft"), [(144, 144), (146, 140), (25, 25)])
def test_a_typed_distance_stands_unless_it_is_too_long(typed_ft, used_ft):
    assert placed(Study.parse(site(HOUSE, bank_distance_ft=typed_ft))).buildings[0].bank_distance_ft == used_ft


def test_a_file_cannot_pass_by_drawing_in_the_floodway_and_typing_stations_outside_it():
    data = site(rectangle(20, -15, 60, 15), section="1", left_ft=5, right_ft=45)
    data["flood"] = level_2(floodway="conveyance")["flood"]
    assert outcome(read_study(json.dumps(data).encode())) == "fails"
    data["buildings"][0]["footprint"] = on_earth(rectangle(165, -15, 205, 15))
    assert outcome(read_study(json.dumps(data).encode())) == "meets"


@pytest.mark.parametrize(
    ("corners", "expected", "words"),
    [
        (rectangle(150, 450, 190, 480), ("2", 20, 60, 80, 30), "80 ft above the first cross section"),
        (rectangle(150, -480, 190, -450), ("0", 20, 60, -50, 30), "50 ft below the last"),
        (rectangle(250, 70, 290, 100), ("1", None, None, 100, 30), "40 ft beyond the left end of section 1"),
        (rectangle(-290, 70, -250, 100), ("1", None, None, 100, 30), "40 ft beyond the right end"),
        (rectangle(5_000, 0, 5_040, 30), (None, None, None, 0, 0), "4,790 ft from the surveyed reach"),
    ],
)
def test_outside_the_survey_it_says_so_and_typed_stations_do_not_bring_it_back(corners, expected, words):
    data = site(corners, section="1", left_ft=20, right_ft=60)
    assert figures(data) == near(*expected) and words in notes(data)
    assert assess(placed(Study.parse(data))).verdict != "meets"


def test_what_overhangs_the_survey_a_little_is_on_it():
    assert figures(site(rectangle(190, 70, 230, 100))) == near("1", 0, 20, 100, 30)
    assert "20 ft past an end of section 1" in notes(site(rectangle(190, 70, 230, 100)))
    assert figures(site(rectangle(212, 70, 230, 100)))[1:3] == (0, 0.1)
    assert figures(site(rectangle(150, 373, 190, 403))) == near("2", 20, 60, 0, 27)


def test_one_section_is_enough():
    data = site(rectangle(150, -29, 190, 1))
    data["sections"] = data["sections"][1:2]
    assert figures(data) == near("1", 20, 60, 0, 29) and not notes(data)
    data["buildings"] = [drawn(rectangle(150, -80, 190, -50))]  # The flood at the section is the higher.
    assert figures(data) == near("1", 20, 60, 0, 80) and not notes(data)
    data["buildings"] = [drawn(rectangle(150, -10, 190, 20))]
    assert "20 ft above the first" in notes(data)


@pytest.mark.parametrize("reversed_lines", [(1,), (0, 1, 2)])
def test_a_line_from_right_to_left_leaves_the_bank_in_doubt(reversed_lines):
    def backward(**typed):
        data = site(HOUSE, **typed)
        for index in reversed_lines:
            data["sections"][index]["cut_line"].reverse()
        return data

    assert figures(backward()) == near("1", None, None, 100, 30) and "right to left" in notes(backward())
    for left, right, used in ((20, 60, 20), (360, 400, 360), (100, 140, None)):
        assert figures(backward(section="1", left_ft=left, right_ft=right))[1] == used


def test_lines_that_lie_on_one_another_give_no_false_answer():
    data = site(HOUSE, [[(210, 0), (-210, 0)]] * 3)
    assert assess(placed(Study.parse(data))).results.buildings[0].bfe_ft is None


@pytest.mark.parametrize(("lacking", "words"), [("cut_line", "no lines on the map"), ("system", "coordinate system")])
def test_sections_that_are_not_on_the_map_leave_what_is_typed(lacking, words):
    data = site(HOUSE, section="0", left_ft=300, right_ft=340)
    data["site"]["coordinate_system"] *= lacking != "system"
    for section in data["sections"]:
        section.pop(lacking, None)
    assert figures(data) == ("0", 300, 340, 0, 0) and words in notes(data)


def test_a_house_is_not_on_a_pad_whose_block_alone_holds_it():
    def pad_under(corners):
        data = site(rectangle(150, 70, 190, 100)) | {"fills": [pad(**UNPLACED, footprint=on_earth(corners))]}
        return analyze(placed(Study.parse(data))).buildings[0].on_fill

    assert pad_under(rectangle(100, 0, 205, 130)) == "Pad"
    assert pad_under([(100, 0), (205, 0), (100, 130)]) is None


def wash(east_ft, name="Example Wash"):
    return StreamLine(name, shapely.LineString(on_earth([(east_ft, -3_000), (east_ft, 3_000)])))


def zone_a(west, east):
    return Zone("A", False, shapely.Polygon(on_earth(rectangle(west, -3_000, east, 3_000))))


@pytest.mark.parametrize(
    ("features", "typed_ft", "setback_ft"),
    [
        ([wash(0), wash(700), zone_a(-200, 80), zone_a(80, 200)], None, 150),
        ([wash(0), zone_a(-200, 200)], 400, 150),
        ([wash(0), zone_a(-200, 200)], 60, 60),
        ([wash(-1_200)], None, None),
        ([wash(700), zone_a(650, 750), zone_a(-200, 200)], None, None),  # The wash beside the house has no line.
        ([], 400, 400),
    ],
)
def test_the_level_1_setback_is_from_the_maps_line_of_the_wash(features, typed_ft, setback_ft):
    data = example("level-1") | {"buildings": [drawn(HOUSE, setback_ft=typed_ft)], "fills": []}
    assert placed(Study.parse(data), FloodMap(features)).buildings[0].setback_ft == setback_ft


def test_both_plans_draw_the_true_footprint():
    triangle = [(150, 0), (190, 0), (150, 30)]
    study = placed(Study.parse(site(triangle)))
    results, land = analyze(study), Land("7", shapely.Polygon(on_earth(rectangle(100, -100, 300, 100))))
    for plan in (site_plan(study, results, land), land_plan(land, study, results), land_plan(None, study, results)):
        (house,) = (each.geometry for each in plan.features if each.kind == "building")
        assert house.area == pytest.approx(600, abs=0.5) and plan.focus.covers(house)
