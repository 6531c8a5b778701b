"""A house whose floor is at 101, above a flood of 100, on ground at 96 unless told otherwise."""

import pytest

from hydraulics.core.errors import DocumentError
from hydraulics.criteria.paperwork import checklist_for
from hydraulics.study.document import Study
from tests.cases import ASK, FAILS, MEETS, NA, UNKNOWN, outcomes, permit, vented
from tests.examples import assessed, finding

CERTIFIED = {"openings": 5, "opening_net_sqin": None, "openings_certified": True, "rated_sqft": 900}
SHALLOW = {"enclosure_floor_ft": 99, "outside_grade_ft": 99}  # so the openings' bottoms are 6 in below the flood
ALLOWED = {"below_grade_crawlspaces": True}


def over(*enclosures, **fields):
    return permit(**{"lowest_floor_ft": 101, "lowest_grade_ft": 96, "enclosures": enclosures} | fields)


def bottoms_at(elevation_ft, **fields):
    return {"opening_height_ft": None, "opening_bottom_ft": elevation_ft, **fields}


@pytest.mark.parametrize(
    ("changes", "openings", "floor"),
    [
        ({}, MEETS, MEETS),
        (CERTIFIED, MEETS, MEETS),
        (CERTIFIED | {"rated_sqft": 899}, FAILS, FAILS),
        (CERTIFIED | {"rated_sqft": None}, UNKNOWN, UNKNOWN),
        (CERTIFIED | {"openings": 2}, MEETS, MEETS),
        (CERTIFIED | {"openings": 1, "opening_walls": 1}, FAILS, FAILS),
        (CERTIFIED | {"openings": 0, "opening_walls": None, "rated_sqft": None}, FAILS, FAILS),
        (CERTIFIED | {"opening_height_ft": 1}, MEETS, MEETS),
        (CERTIFIED | {"opening_height_ft": 1.01}, FAILS, FAILS),
        (CERTIFIED | SHALLOW | {"opening_height_ft": 1}, FAILS, FAILS),
        # From the higher of the two grades.
        (bottoms_at(97.8, enclosure_floor_ft=97.5), MEETS, MEETS),
        (bottoms_at(98.5, enclosure_floor_ft=97.5), MEETS, MEETS),
        (bottoms_at(98.51, enclosure_floor_ft=97.5), FAILS, FAILS),
        ({"enclosure_floor_ft": 97.5, "opening_height_ft": 0.3}, MEETS, MEETS),
        ({"enclosure_floor_ft": 97.5, "opening_height_ft": 1.8}, ASK, MEETS),  # It may be from the ground outside.
        ({"enclosure_floor_ft": 97.5, "opening_height_ft": 2.51}, FAILS, FAILS),
        # Only what is below the flood counts.
        (SHALLOW | {"opening_height_ft": 1}, FAILS, FAILS),
        (SHALLOW, UNKNOWN, UNKNOWN),
        (SHALLOW | {"opening_tall_in": 6}, MEETS, MEETS),
        (SHALLOW | {"opening_tall_in": 8}, FAILS, FAILS),
        (SHALLOW | {"opening_tall_in": 8, "openings": 24}, MEETS, MEETS),
        (SHALLOW | {"openings": 48}, MEETS, MEETS),  # enough even if each is 16 in tall
        (bottoms_at(98.66, enclosure_floor_ft=98), MEETS, MEETS),
        (bottoms_at(98.67, enclosure_floor_ft=98), UNKNOWN, UNKNOWN),
        ({"enclosure_floor_ft": 100, "openings": 0, "opening_walls": None}, NA, MEETS),
        ({"outside_grade_ft": 96.01}, MEETS, FAILS),
    ],
)
def test_openings_on_each_side_of_each_limit(changes, openings, floor):
    found = outcomes(over(vented(**changes)))
    assert (found["flood-openings"], found["lowest-floor"]) == (openings, floor)


def test_three_quarters_of_each_vent_below_the_flood_counts_as_three_quarters():
    found = finding(over(vented(**SHALLOW, opening_tall_in=8)), "flood-openings")
    assert (found.value, found.limit) == (675, 900)


def test_an_enclosure_above_the_flood_but_within_the_freeboard_is_not_failed_for_dry_openings():
    assert outcomes(over(vented(enclosure_floor_ft=100.2), rules="arizona"))["flood-openings"] == MEETS


@pytest.mark.parametrize("order", [1, -1])
def test_vents_to_spare_in_a_crawlspace_do_nothing_for_a_garage(order):
    garage = {"enclosure_name": "Garage", "enclosure_use": "storage", "enclosure_floor_ft": 98, "openings": 0}
    study = over(*[vented(enclosure_name="Crawlspace", openings=60), garage][::order])
    found = {each.subject: each.outcome for each in assessed(study).findings if each.id == "flood-openings"}
    assert found == {"House, Crawlspace": MEETS, "House, Garage": FAILS}
    floor = finding(study, "lowest-floor")
    assert (floor.outcome, floor.value, "“Garage”" in floor.reason) == (FAILS, 98, True)


def test_a_buildings_own_fields_are_one_enclosure_under_its_name():
    flat, listed = over(**vented(openings=8)), over(vented(openings=8))
    assert assessed(flat).findings == assessed(listed).findings
    assert finding(flat, "flood-openings").subject == "House"
    assert "enclosures" not in Study.parse(flat).to_json()


def test_openings_that_are_not_fully_described_are_one_question():
    assert finding(over(vented(opening_walls=None)), "lowest-floor").rests_on == ("flood-openings",)


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (over(vented(), vented()), r"enclosures\[1\].enclosure_name: Give each enclosure a name"),
        (over(vented(), **vented()), r"enclosures\[0\].enclosure_name"),
        (over(vented(opening_bottom_ft=96.5)), "not both"),
        (over(vented(**bottoms_at(0.5))), "opening_bottom_ft: This is below the enclosure's floor"),
        (over(vented(rated_sqft=900)), "only if the design is certified"),
    ],
)
def test_enclosures_that_cannot_be_as_described_are_refused(study, words):
    with pytest.raises(DocumentError, match=words):
        Study.parse(study)


@pytest.mark.parametrize(
    ("changes", "local", "velocity_fps", "crawlspace", "floor"),
    [
        ({}, ALLOWED, 5, MEETS, MEETS),
        ({}, {}, 5, None, FAILS),
        ({}, {"below_grade_crawlspaces": False}, 5, None, FAILS),
        ({"enclosure_floor_ft": 93.99, "wall_top_ft": 97}, ALLOWED, 5, FAILS, FAILS),
        ({"wall_top_ft": 98.01}, ALLOWED, 5, FAILS, FAILS),
        ({"wall_top_ft": None}, ALLOWED, 5, UNKNOWN, UNKNOWN),
        ({}, ALLOWED, 5.01, FAILS, FAILS),
        ({}, ALLOWED, None, UNKNOWN, UNKNOWN),
        ({"openings": 17}, ALLOWED, 5, MEETS, FAILS),
        ({"enclosure_use": "storage"}, ALLOWED, 5, None, FAILS),
    ],
)
def test_a_crawlspace_2_ft_below_grade(changes, local, velocity_fps, crawlspace, floor):
    space = vented(enclosure_floor_ft=94, wall_top_ft=98) | changes
    study = over(space, local=local, site={"velocity_fps": velocity_fps})
    found = outcomes(study)
    assert (found.get("crawlspace"), found["lowest-floor"]) == (crawlspace, floor)
    assert ("crawlspace-drainage" in checklist_for(Study.parse(study))) == (crawlspace is not None)


@pytest.mark.parametrize("use", ["accessory", "agricultural"])
@pytest.mark.parametrize(
    ("enclosures", "floor"),
    [
        ([vented(enclosure_use="storage")], ASK),
        ([vented(enclosure_use="other")], FAILS),
        ([vented(openings=17)], FAILS),
        ([], FAILS),
    ],
)
def test_a_low_shed_or_barn_is_left_to_the_official_only_if_it_is_vented(use, enclosures, floor):
    assert outcomes(over(*enclosures, use=use, lowest_floor_ft=96))["lowest-floor"] == floor


@pytest.mark.parametrize(("watertight_ft", "outcome"), [(100, ASK), (99.99, FAILS)])
def test_a_garage_in_a_floodproofed_building_may_need_no_openings(watertight_ft, outcome):
    shop = {"use": "nonresidential", "floodproofed_ft": watertight_ft, "floodproofing_certified": True}
    assert outcomes(over({"enclosure_floor_ft": 90, "openings": 0}, **shop))["flood-openings"] == outcome
