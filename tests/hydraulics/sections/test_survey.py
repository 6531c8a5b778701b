import pytest

from hydraulics.core.errors import DocumentError
from hydraulics.sections.survey import CrossSection, Survey
from tests.examples import benches


@pytest.mark.parametrize(
    ("change", "path", "words"),
    [
        ({"points": [(0, 5), (20, 0), (10, 0), (300, 5)]}, ("points", 2), "out of order"),
        ({"points": [(0, 5), (300, 5)]}, ("points",), "at least 3"),
        ({"points": [(0, 5), (9, "low"), (300, 5)]}, ("points", 1, 1), "not a number"),
        ({"right_bank_ft": 500}, ("right_bank_ft",), "outside the section"),
        ({"right_bank_ft": 100}, ("right_bank_ft",), "to the right of"),
        ({"right_bank_ft": None}, ("right_bank_ft",), "both banks"),
        ({"n_channel": 35}, ("n_channel",), "0.035"),
        ({"n_channel": True}, ("n_channel",), "a number"),
        ({"n_channel": None}, ("n_channel",), "required"),
        ({"n_by_station": [(0, 0.03)]}, ("n_by_station",), "not both"),
        ({"n_channel": None, "n_by_station": [(50, 0.03)]}, ("n_by_station",), "first station"),
        ({"slope": 0}, ("slope",), "above zero"),
        ({"proposed_points": [(0, 5), (9, 0), (30, 5)]}, ("proposed_points",), "whole section"),
        ({"n_chanel": 0.03}, ("n_chanel",), "no such field"),
    ],
)
def test_bad_input_is_refused_at_its_field(change, path, words):
    with pytest.raises(DocumentError) as refusal:
        CrossSection.parse(benches(name="A") | change)
    (problem,) = refusal.value.problems
    assert problem.path == path
    assert words in problem.cause


def test_an_unusual_n_is_warned_of_and_kept():
    (warning,) = CrossSection.parse(benches(name="A", n_left=0.95, n_right=0.1)).warnings()
    assert (warning.code, warning.detail) == ("unusual-roughness", "n 0.95")


def test_one_overbank_left_without_its_n_is_warned_of():
    (warning,) = CrossSection.parse(benches(name="A", n_left=0.08)).warnings()
    assert warning.code == "one-overbank-n"


@pytest.mark.parametrize(
    ("levels", "detail"),
    [
        ((110, 104, 100, 10, 104, 110), "point 4, at station 30, is 90 ft below the rest"),
        ((110, 1040, 100, 100, 104, 110), "point 2, at station 10, is 930 ft above the rest"),
        ((200, 104, 100, 100, 104, 110), None),  # a wall at one end
        ((160, 130, 100, 130, 160), None),  # a canyon
    ],
)
def test_a_stray_point_is_named(levels, detail):
    survey = Survey.parse({"points": [(10 * i, z) for i, z in enumerate(levels)], "n_channel": 0.03})
    assert [each.detail for each in survey.warnings()] == [detail] * bool(detail)
