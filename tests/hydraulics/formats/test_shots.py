"""Only ground is taken as ground."""

import pytest

from hydraulics.core.errors import InputError
from hydraulics.formats.shots import DoubtfulShotError, with_answers
from hydraulics.formats.surveys import read_ground
from tests.surveys import GROUND, SHOTS, placed, point_file, table, with_shot

WITH_IT = sorted([*GROUND, (30, 104)])
LAYOUTS = {
    "point file": point_file,
    "unnumbered": lambda shots: table(placed(shots)),
    "stations": table,
    "spaces": lambda shots: table(shots, between=" "),
    "no heading of its own": lambda shots: table(shots, "Station,Elevation"),
    "first": lambda shots: table([(code, x, z) for x, z, code in shots], "What;Sta;Elev", ";"),
    "as a name": lambda shots: table([(code, *place) for *place, code in placed(shots)], "Name,North,East,Elev"),
    "beside another": lambda shots: table([(x, z, "TOPO", code) for x, z, code in shots], "Sta,Elev,Code,Desc"),
    **{
        heading: lambda shots, heading=heading: point_file(shots, f"Pt,N,E,Z,{heading}")
        for heading in ("Feature Code", "Descripción", "Type", "Name", "")
    },
    "Remarks": lambda shots: table(shots, "Sta,Elev,Remarks"),
}


def ground(text):
    return [(row.cells["station_ft"], row.cells["elevation_ft"]) for row in read_ground(text)]


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_water_is_left_out_and_an_unknown_shot_asked_about_wherever_the_code_stands(layout):
    text = layout(with_shot("Water Surface"))
    assert ground(text) == GROUND
    assert read_ground(text).notes[0].endswith("Water Surface” is not ground.")
    with pytest.raises(DoubtfulShotError, match=r"QZ” is not known to be ground, and the shot is 3\.0 ft above"):
        ground(layout(with_shot("QZ")))


WATER = ("WS", "w.s.", "W/S", "WSEL", "WS2", "ws_left", "WaterLevel", "Top of water", "H2O", "WS at toe")
MARKS = ("HWM", "H.W.M.", "high-water mark", "OHWM", "Debris line", "HWM LB", "TBM 2", "CP-1", "FFE")
BUILT = ("DECK", "Bridge deck CL", "BRDECK", "Low chord", "LOW STEEL", "top of wall", "TOP PIPE")
EDGES = ("EOW", "LEW", "R.E.W.", "Edge of water", "Water's edge", "WATER EDGE", "Top of bank", "TOB", "Levee", "GB")
BEDS = ("Thalweg", "FL", "GND at HWM", "Bed under deck", "valley floor", "grade control", "GND 18in OAK", "")


@pytest.mark.parametrize("code", WATER + MARKS + BUILT)
def test_what_is_not_ground(code):
    assert ground(point_file(with_shot(code))) == GROUND


@pytest.mark.parametrize("code", EDGES + BEDS)
def test_what_is_ground_even_off_the_line(code):
    assert ground(point_file(with_shot(code))) == WITH_IT


def test_a_code_of_two_meanings_is_asked_about_only_if_it_stands_high():
    """TW is the thalweg to some crews, and the top of the water to others."""
    assert (30, 98) in ground(table(with_shot("TW", elevation=98)))
    with pytest.raises(DoubtfulShotError):
        ground(table(with_shot("TW")))


@pytest.mark.parametrize(
    ("shot", "words"),
    [((10, 109.5), "1.5 ft above the line"), ((30, 97), "3.7 ft below the line")],
)
def test_an_unknown_shot_off_a_slope_is_asked_about(shot, words):
    with pytest.raises(DoubtfulShotError, match=words):
        ground(table(with_shot("QZ", *shot)))


def test_an_unknown_shot_far_to_one_side_is_asked_about():
    (far,) = placed([(50, 108, "QZ")], downstream_ft=400)
    with pytest.raises(DoubtfulShotError, match=r"Row 8: .* 400\.0 ft to one side"):
        ground(f"{point_file(SHOTS)}\n{table([(8, *far)])}")


def test_an_unknown_shot_in_line_is_kept_with_a_note():
    read = read_ground(table(with_shot("QZ", 10, 108.2)))
    assert len(read) == 8
    assert "These codes are not known, and are taken as ground: QZ." in read.notes


def test_a_crews_own_numbers_are_codes_too():
    shots = [(x, z, 100 + index % 3) for index, (x, z) in enumerate(GROUND)]
    assert ground(table(shots, "Sta,Elev,Code")) == GROUND
    with pytest.raises(DoubtfulShotError, match="“310”"):
        ground(table(sorted([*shots, (30, 104, 310)]), "Sta,Elev,Code"))


@pytest.mark.parametrize(
    ("code", "taken", "left_out", "points"),
    [
        ("W.S. 1", "ws", None, WITH_IT),
        ("WS", "Row 4", None, WITH_IT),
        ("QZ", "QZ", None, WITH_IT),
        ("QZ", None, "qz", GROUND),
        ("TOE", "TOE", "row 4", GROUND),
    ],
)
def test_the_user_has_the_last_word(code, taken, left_out, points):
    assert ground(with_answers(point_file(with_shot(code)), taken, left_out)) == points


def test_one_code_called_ground_does_not_vouch_for_another_beside_it():
    text = table([(*shot, "Cold Water Creek") for shot in with_shot("WS")], "Sta,Elev,Code,Stream")
    assert ground(with_answers(text, "Cold Water Creek", None)) == GROUND


def test_an_unknown_deck_is_asked_about_though_it_has_most_of_the_shots():
    deck = [(station, 112, "QZ") for station in range(21, 60, 4)]
    with pytest.raises(DoubtfulShotError, match="“QZ”"):
        ground(table(sorted(SHOTS + deck)))


def test_an_answer_that_fits_no_shot_is_refused():
    with pytest.raises(InputError, match=r"“ZQ” .* no shot has that code"):
        ground(with_answers(table(SHOTS), None, "ZQ"))


def test_a_survey_of_water_alone_is_refused():
    with pytest.raises(InputError, match="every shot of this section is left out"):
        ground(table([(x, z, "WS") for x, z in GROUND]))
