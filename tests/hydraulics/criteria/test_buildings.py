"""Each case is a house whose floor is at a flood of 100 ft, with what differs and what should be found."""

import pytest

from hydraulics.core.errors import DocumentError
from tests.cases import ASK, NA, UNKNOWN, outcomes, permit
from tests.examples import finding

CRAWLSPACE = {"enclosure_sqft": 900, "enclosure_floor_ft": 96, "lowest_grade_ft": 96, "enclosure_use": "storage"}
CRAWLSPACE |= {"openings": 18, "opening_net_sqin": 50, "opening_walls": 2, "opening_height_ft": 1}
SHOP = {"use": "nonresidential", "lowest_floor_ft": 97, "floodproofed_ft": 100, "floodproofing_certified": True}
HOME = {"use": "manufactured-home", "lowest_floor_ft": 98, "in_existing_park": True, "pier_height_in": 36}
CAMPER = {"use": "recreational-vehicle", "lowest_floor_ft": 97, "vehicle_sqft": 400, "days_on_site": 179}
REMODEL = {"work": "improvement", "lowest_floor_ft": 97, "market_value_usd": 200_000, "built_under_ordinance": "no"}
LOOK_BACK = REMODEL | {"cost_usd": 60_000, "local": {"look_back_years": 5}}


@pytest.mark.parametrize(
    ("case", "id", "outcome", "floor"),
    [
        ({"basement_floor_ft": 100}, "lowest-floor", "meets", "meets"),
        ({"lowest_floor_ft": 108, "basement_floor_ft": 99.99}, "lowest-floor", "fails", "fails"),
        (CRAWLSPACE, "flood-openings", "meets", "meets"),
        (CRAWLSPACE | {"enclosure_sqft": 901}, "flood-openings", "fails", "fails"),
        (CRAWLSPACE | {"openings": 2, "opening_net_sqin": 450}, "flood-openings", "meets", "meets"),
        (CRAWLSPACE | {"openings": 1, "opening_walls": 1, "opening_net_sqin": 900}, "flood-openings", "fails", "fails"),
        (CRAWLSPACE | {"opening_height_ft": 1.01}, "flood-openings", "fails", "fails"),
        (CRAWLSPACE | {"opening_walls": 1}, "flood-openings", "needs-judgement", "meets"),
        (CRAWLSPACE | {"openings": 2, "openings_certified": True}, "flood-openings", UNKNOWN, UNKNOWN),
        (CRAWLSPACE | {"opening_net_sqin": None}, "flood-openings", "not-checked", "not-checked"),
        (CRAWLSPACE | {"enclosure_floor_ft": 95.99}, "flood-openings", "meets", "fails"),  # so a basement
        (CRAWLSPACE | {"enclosure_use": "other"}, "flood-openings", "meets", "fails"),
        (CRAWLSPACE | {"lowest_grade_ft": None}, "flood-openings", "meets", "not-checked"),
        ({"enclosure_floor_ft": 100, "lowest_floor_ft": 103}, "flood-openings", NA, "meets"),
        ({"opening_net_sqin": 50}, "flood-openings", "not-checked", "not-checked"),
        (SHOP, "floodproofing", "meets", NA),
        (SHOP | {"floodproofed_ft": 99.99}, "floodproofing", "fails", "fails"),
        (SHOP | {"rules": "arizona"}, "floodproofing", "fails", "fails"),
        (SHOP | {"rules": "arizona", "floodproofed_ft": 101}, "floodproofing", "meets", NA),
        (SHOP | {"floodproofing_certified": False}, "floodproofing", "not-checked", "fails"),
        (SHOP | {"use": "residential"}, "floodproofing", "fails", "fails"),
        (SHOP | {"local": {"floodproofing_barred": True}}, "floodproofing", "fails", "fails"),
        (SHOP | {"lowest_floor_ft": 3}, "floodproofing", "meets", "fails"),
        ({"equipment_ft": 100}, "equipment", "meets", "meets"),
        ({"equipment_ft": 99.99}, "equipment", "needs-judgement", "meets"),
        ({"equipment_ft": 99.99, "local": {"equipment_elevated": True}}, "equipment", "fails", "meets"),
        ({"local": {"equipment_elevated": True}}, "equipment", "not-checked", "meets"),
        (HOME | {"rules": "arizona", "lowest_floor_ft": 103, "equipment_ft": 100.99}, "equipment", "fails", "meets"),
        (HOME, "home-piers", "meets", NA),
        (HOME | {"pier_height_in": 35.9}, "home-piers", "fails", "fails"),
        (HOME | {"pier_height_in": None}, "home-piers", "not-checked", "fails"),
        (HOME | {"in_existing_park": False}, "home-piers", None, "fails"),
        (HOME | {"rules": "arizona"}, "home-piers", NA, "fails"),
        (CAMPER, "recreational-vehicle", "meets", NA),
        (CAMPER | {"days_on_site": 180}, "recreational-vehicle", "fails", "fails"),
        (CAMPER | {"days_on_site": 180, "road_ready": True}, "recreational-vehicle", "meets", NA),
        (CAMPER | {"days_on_site": 180, "lowest_floor_ft": 100}, "recreational-vehicle", NA, "meets"),
        (CAMPER | {"vehicle_sqft": 401}, "recreational-vehicle", "fails", "fails"),
        (CAMPER | {"days_on_site": None}, "recreational-vehicle", "not-checked", "not-checked"),
        (REMODEL | {"cost_usd": 99_999.99}, "substantial-improvement", "meets", NA),
        (REMODEL | {"cost_usd": 100_000}, "substantial-improvement", "fails", "fails"),
        (REMODEL | {"cost_usd": 100_000, "lowest_floor_ft": 100}, "substantial-improvement", NA, "meets"),
        (REMODEL | {"cost_usd": 100_000, "code_repairs_usd": 1}, "substantial-improvement", "meets", NA),
        (REMODEL | {"cost_usd": 150_000, "historic": True}, "substantial-improvement", ASK, ASK),
        (REMODEL | {"cost_usd": 900, "built_under_ordinance": "yes"}, "substantial-improvement", UNKNOWN, UNKNOWN),
        (
            REMODEL | {"cost_usd": 900, "built_under_ordinance": None},
            "substantial-improvement",
            "not-checked",
            "not-checked",
        ),
        (REMODEL, "substantial-improvement", "not-checked", "not-checked"),
        (
            REMODEL | {"work": "repair", "cost_usd": 900, "restoration_usd": 100_000},
            "substantial-improvement",
            "fails",
            "fails",
        ),
        (
            REMODEL | {"work": "repair", "cost_usd": 900, "restoration_usd": 99_999},
            "substantial-improvement",
            "meets",
            NA,
        ),
        (REMODEL | {"work": "repair", "cost_usd": 900}, "substantial-improvement", "not-checked", "not-checked"),
        (LOOK_BACK | {"earlier_work": [("2020-06-01", 40_000)]}, "substantial-improvement", "fails", "fails"),
        (LOOK_BACK | {"earlier_work": [("2020-05-31", 40_000)]}, "substantial-improvement", "meets", NA),
        (LOOK_BACK | {"earlier_work": [("2025-05-01", 40_000)], "local": {}}, "substantial-improvement", ASK, ASK),
        (LOOK_BACK | {"no_earlier_work": True}, "substantial-improvement", "meets", NA),
        (LOOK_BACK, "substantial-improvement", "not-checked", "not-checked"),
    ],
)
def test_a_rule_on_each_side_of_its_limit(case, id, outcome, floor):
    found = outcomes(permit(**case))
    assert (found.get(id), found["lowest-floor"]) == (outcome, floor)


def test_gross_vent_area_is_not_taken_for_net():
    found = finding(permit(**CRAWLSPACE | {"openings": 8}), "flood-openings")
    assert (found.outcome, found.value, found.limit) == ("fails", 400, 900)
    assert "400 of the 900" in found.reason


AO, NO_DEPTH, GRADE = (
    {"method": "zone-ao", "depth_ft": 2},
    {"method": "zone-ao", "no_depth_number": True},
    {"method": "above-grade"},
)


@pytest.mark.parametrize(
    ("rules", "zone", "flood", "local", "least_ft"),
    [
        ("nfip", "AO", AO, {}, 1852),
        ("nfip", "AO", AO | {"depth_ft": 1}, {}, 1851),
        ("arizona", "AO", AO, {}, 1853),
        ("nfip", "AO", NO_DEPTH, {}, 1852),
        ("arizona", "AO", NO_DEPTH, {"ao_without_depth_ft": 3}, 1853),
        ("nfip", "A", GRADE, {}, 1852),
        ("idaho", "A", GRADE, {"above_grade_ft": 4}, 1854),
        ("nfip", "AH", {"method": "published", "bfe_ft": 1851, "datum": "NAVD88", "source": "Map"}, {}, 1851),
    ],
)
def test_a_floor_in_shallow_flooding_or_with_no_flood_elevation(rules, zone, flood, local, least_ft):
    def floor(floor_ft, grade_ft=1850):
        return outcomes(
            permit(rules, flood, {"zone": zone}, local, lowest_floor_ft=floor_ft, highest_grade_ft=grade_ft)
        )["lowest-floor"]

    assert (floor(least_ft), floor(least_ft - 0.01)) == ("meets", "fails")
    assert zone == "AH" or (floor(least_ft, None), floor(least_ft, 0)) == ("not-checked", "needs-judgement")


def test_a_depth_and_an_elevation_confused_are_both_queried():
    found = finding(permit(flood=AO, site={"zone": "AO"}, lowest_floor_ft=3.0, highest_grade_ft=1850), "lowest-floor")
    assert (found.outcome, "not a height above the ground" in found.remedy) == ("fails", True)
    with pytest.raises(DocumentError, match="not an elevation"):
        outcomes(permit(flood=AO | {"depth_ft": 1852}, site={"zone": "AO"}))


@pytest.mark.parametrize(
    ("floor_ft", "bfe_ft", "words"), [(2411.30, 2410.0, "0.30 ft above"), (2410.70, 2410.6, "0.90 ft below")]
)
def test_approved_on_plans_and_built_too_low(floor_ft, bfe_ft, words):
    study = permit("arizona", lowest_floor_ft=floor_ft)
    study["flood"]["bfe_ft"] = bfe_ft
    assert words in finding(study, "lowest-floor").reason
