"""Homes in parks, frames, and work on what stands already. The flood is at 100."""

import pytest

from tests.cases import ASK, FAILS, MEETS, NA, UNKNOWN, at, documented, outcomes, permit, vented
from tests.examples import assessed, finding, house, level_2

HOME = {"use": "manufactured-home", "in_existing_park": True, "pier_height_in": 36, "site": {"zone": "AE"}}
HOME |= {"lowest_floor_ft": 99.8, "lowest_grade_ft": 96}
JOB = {"work": "improvement", "lowest_floor_ft": 97, "market_value_usd": 200_000, "built_under_ordinance": "no"}
REMAPPED = JOB | {"cost_usd": 8_000, "built_under_ordinance": "yes"}
IN_AO = {"site": {"zone": "AO"}, "flood": {"method": "zone-ao", "depth_ft": 3}, "highest_grade_ft": 97}
FRAME_RULE = {"manufactured_home_frame": True}


@pytest.mark.parametrize(
    ("changes", "piers", "floor"),
    [
        ({}, MEETS, NA),
        ({"site": {"zone": "AH"}}, MEETS, NA),
        ({"site": {"zone": "A"}}, MEETS, NA),
        ({"site": {"zone": "A"}, "flood": {"method": "above-grade"}, "highest_grade_ft": 98}, NA, FAILS),
        (IN_AO, NA, FAILS),
        (IN_AO | {"lowest_floor_ft": 100}, None, MEETS),
        ({"enclosures": [vented()]}, MEETS, NA),
        ({"enclosures": [vented(enclosure_use="other")]}, FAILS, FAILS),
        ({"enclosures": [vented(enclosure_use="other")], "lowest_floor_ft": 104, "pier_height_in": 90}, FAILS, FAILS),
        ({"enclosures": [vented(enclosure_floor_ft=95.99)]}, FAILS, FAILS),
        ({"enclosures": [vented(openings=17)]}, FAILS, FAILS),
        ({"enclosures": [vented(enclosure_use=None)]}, UNKNOWN, FAILS),
        ({"basement_floor_ft": 92}, FAILS, FAILS),
        ({"lowest_floor_ft": 99}, MEETS, NA),
        ({"lowest_floor_ft": 98.99}, ASK, ASK),
        ({"work": "repair", "market_value_usd": 40_000, "cost_usd": 20_000, "restoration_usd": 20_000}, ASK, ASK),
    ],
)
def test_piers_in_an_existing_park(changes, piers, floor):
    found = outcomes(permit(**HOME | changes))
    assert (found.get("home-piers"), found["lowest-floor"]) == (piers, floor)


@pytest.mark.parametrize(("pier_height_in", "verdict"), [(36, MEETS), (35.9, FAILS)])
def test_piers_serve_for_a_home_that_is_substantially_improved(pier_height_in, verdict):
    home = JOB | HOME | {"cost_usd": 150_000, "pier_height_in": pier_height_in}
    assert assessed(at(documented(permit(**home)), mapped_floodway="outside")).verdict == verdict


@pytest.mark.parametrize(
    ("case", "outcome"),
    [
        ({"rules": "arizona", "factory_built": True, "frame_ft": 101}, MEETS),
        ({"rules": "arizona", "factory_built": True, "frame_ft": 100.99}, FAILS),
        ({"rules": "arizona", "factory_built": True}, UNKNOWN),
        ({"rules": "arizona", "frame_ft": 99.43}, ASK),
        ({"rules": "arizona", "frame_ft": 101}, None),
        ({"use": "manufactured-home", "local": FRAME_RULE, "frame_ft": 98.8}, FAILS),
        ({"use": "manufactured-home", "local": FRAME_RULE, "frame_ft": 100}, MEETS),
        ({"use": "manufactured-home", "local": {"manufactured_home_frame": False}, "frame_ft": 98.8}, None),
        (HOME | {"local": FRAME_RULE, "frame_ft": 99}, ASK),
    ],
)
def test_a_frame(case, outcome):
    assert outcomes(permit(**{"lowest_floor_ft": 102} | case)).get("home-frame") == outcome


def test_a_low_frame_that_no_rule_reaches_is_a_note():
    found = finding(permit(use="manufactured-home", frame_ft=98.8), "low-frame")
    assert (found.advisory, "1.20 ft below" in found.reason) == (True, True)


@pytest.mark.parametrize(
    ("case", "exempt", "floor"),
    [
        (JOB | {"cost_usd": 90_000, "earlier_work": [("2025-04-15", 90_000)]}, ASK, ASK),
        (JOB | {"cost_usd": 90_000, "earlier_work": [("2024-06-01", 10_000)]}, ASK, ASK),
        (JOB | {"cost_usd": 90_000, "earlier_work": [("2024-05-31", 10_000)]}, MEETS, NA),
        (JOB | {"cost_usd": 90_000, "earlier_work": [("2025-04-15", 9_999)]}, MEETS, NA),
        (JOB | {"cost_usd": 90_000, "earlier_work": [("2025-04-15", 90_000)], "lowest_floor_ft": 100}, NA, MEETS),
        (JOB | {"cost_usd": 100_000, "historic": True}, ASK, ASK),
        (JOB | {"cost_usd": 99_999, "historic": True}, MEETS, NA),
        (JOB | {"cost_usd": 100_000, "lowest_floor_ft": None}, UNKNOWN, UNKNOWN),
        (REMAPPED, UNKNOWN, UNKNOWN),
        (REMAPPED | {"lowest_floor_ft": 100}, NA, MEETS),
        (REMAPPED | {"original_bfe_ft": 97}, MEETS, MEETS),
        (REMAPPED | {"original_bfe_ft": 97.01}, MEETS, FAILS),
        (REMAPPED | {"original_bfe_ft": 96, "basement_floor_ft": 90}, MEETS, FAILS),
        (REMAPPED | {"original_bfe_ft": 102, "lowest_floor_ft": 100}, MEETS, MEETS),
        (REMAPPED | {"original_bfe_ft": 96, "rules": "arizona"}, MEETS, MEETS),
        (REMAPPED | {"original_bfe_ft": 96.01, "rules": "arizona"}, MEETS, ASK),
        (REMAPPED | {"original_bfe_ft": 97, "cost_usd": 100_000}, FAILS, FAILS),
    ],
)
def test_work_on_a_low_house(case, exempt, floor):
    found = outcomes(permit(**case))
    assert (found["substantial-improvement"], found["lowest-floor"]) == (exempt, floor)


def test_a_historic_house_is_one_question():
    questions = assessed(documented(permit(**JOB, cost_usd=150_000, historic=True))).questions
    assert [each.id for each in questions] == ["substantial-improvement"]


def test_a_question_never_rests_on_one_that_is_closed():
    home = JOB | {"rules": "arizona", "use": "manufactured-home", "lowest_floor_ft": 101, "frame_ft": 100}
    found = outcomes(permit(**home))
    assert (found["home-frame"], found["substantial-improvement"]) == (UNKNOWN, UNKNOWN)


@pytest.mark.parametrize("purpose", ["loma", "insurance"])
@pytest.mark.parametrize(("work", "floor"), [("none", NA), ("new", ASK), ("improvement", FAILS)])
def test_a_study_that_asks_for_no_permit_does_not_fail_a_house_that_may_stand_already(purpose, work, floor):
    assert (
        outcomes(permit(site={"purpose": purpose}, **JOB | {"work": work, "cost_usd": 150_000}))["lowest-floor"]
        == floor
    )


@pytest.mark.parametrize(("cost_usd", "outcome"), [(99_999, ASK), (100_000, FAILS)])
def test_deep_fast_water_fails_a_house_that_stands_only_if_the_work_is_substantial(cost_usd, outcome):
    """By hand: 5 ft deep on the bench, at 1.486 / 0.03 × 5^(2/3) × 0.002^(1/2), or about 6.5 ft/s."""
    study = level_2(5, buildings=[house(**JOB, cost_usd=cost_usd, same_footprint="yes")])
    assert outcomes(study)["depth-velocity"] == outcome
