"""What a community may adopt. The flood is at 100, or on `benches` 2 ft deep over ground at 104."""

import pytest

from hydraulics.core.errors import DocumentError
from hydraulics.study.document import Study
from tests.cases import ASK, FAILS, MEETS, NA, UNKNOWN, adopting, outcomes, permit, vented
from tests.examples import finding, house, level_3

FILL = {"name": "Pad", "top_ft": 110, "section": "1", "left_ft": 10, "right_ft": 100, "offset_ft": 30, "length_ft": 60}
ON_THE_PAD = house(length_ft=27)
VALUED = {"market_value_usd": 100_000, "built_under_ordinance": "no"}
BOTH = {"critical_freeboard_ft": 2, "critical_above_500_year": True}


@pytest.mark.parametrize(
    ("floor_ft", "site", "local", "outcome", "limit"),
    [
        (100, {}, {}, UNKNOWN, 100),
        (99.99, {}, {}, FAILS, 100),
        (100.99, {}, {}, UNKNOWN, 100),
        (101, {}, {}, MEETS, 101),  # No floodway raises the flood more than this.
        (102, {}, {"freeboard_ft": 2}, UNKNOWN, 102),
        (103, {}, {"freeboard_ft": 2}, MEETS, 103),
        (100.6, {"floodway_bfe_ft": 100.6}, {}, MEETS, 100.6),
        (100.59, {"floodway_bfe_ft": 100.6}, {}, FAILS, 100.6),
        (100, {"floodway_bfe_ft": 0.6}, {}, UNKNOWN, 100),  # the rise, typed for the elevation
        (100, {"mapped_floodway": "none"}, {}, MEETS, 100),
        (100, {}, {"floor_above_encroached_surface": False}, MEETS, 100),
    ],
)
def test_idaho_adds_the_floodways_rise(floor_ft, site, local, outcome, limit):
    site = {"zone": "AE", "mapped_floodway": "outside"} | site
    found = finding(permit("idaho", site=site, local=local, lowest_floor_ft=floor_ft), "lowest-floor")
    assert (found.outcome, found.limit) == (outcome, limit)


@pytest.mark.parametrize(("garage_ft", "outcome"), [(100.5, UNKNOWN), (101, MEETS)])
def test_a_garage_with_no_openings_must_clear_the_floodways_rise_too(garage_ft, outcome):
    site = {"zone": "AE", "mapped_floodway": "outside"}
    study = permit("idaho", site=site, lowest_floor_ft=102, enclosure_floor_ft=garage_ft)
    assert outcomes(study)["lowest-floor"] == outcome


def test_a_vented_crawlspace_need_not_clear_the_floodways_rise():
    site = {"zone": "AE", "mapped_floodway": "outside"}
    study = permit("idaho", site=site, lowest_floor_ft=103, lowest_grade_ft=100, **vented(enclosure_floor_ft=100.5))
    assert outcomes(study)["lowest-floor"] == MEETS


@pytest.mark.parametrize("name", ["floor_above_encroached_surface", "manufactured_home_frame"])
def test_what_is_an_option_elsewhere_cannot_be_repealed_in_arizona(name):
    with pytest.raises(DocumentError, match="may only tighten"):
        Study.parse(permit("arizona", local={name: False}))


@pytest.mark.parametrize(
    ("local", "critical", "floor_ft", "flood_500_ft", "outcome"),
    [
        ({}, "yes", 100, None, MEETS),
        ({"critical_freeboard_ft": 2}, "yes", 102, None, MEETS),
        ({"critical_freeboard_ft": 2}, "yes", 101.99, None, FAILS),
        ({"critical_freeboard_ft": 2}, "no", 100, None, MEETS),
        ({"critical_freeboard_ft": 2}, None, 101.99, None, UNKNOWN),
        ({"critical_freeboard_ft": 2}, None, 102, None, MEETS),
        ({"critical_freeboard_ft": 1, "freeboard_ft": 2}, "yes", 101.99, None, FAILS),
        (BOTH, "yes", 103, 103, MEETS),
        (BOTH, "yes", 102.99, 103, FAILS),
        (BOTH, "yes", 101.99, 101, FAILS),
        (BOTH, "yes", 110, None, UNKNOWN),
        (BOTH, "yes", 110, 99, UNKNOWN),
        (BOTH, None, 110, None, UNKNOWN),
    ],
)
def test_a_critical_facility(local, critical, floor_ft, flood_500_ft, outcome):
    building = {"use": "nonresidential", "critical": critical, "lowest_floor_ft": floor_ft}
    assert outcomes(permit(site={"flood_500_ft": flood_500_ft}, local=local, **building))["lowest-floor"] == outcome


@pytest.mark.parametrize(
    ("velocity_fps", "limit", "outcome"), [(4, 4, MEETS), (4.01, 4, FAILS), (None, 4, UNKNOWN), (9, 0, None)]
)
def test_a_velocity_limit_in_zone_ao(velocity_fps, limit, outcome):
    flood, site = {"method": "zone-ao", "depth_ft": 1}, {"zone": "AO", "velocity_fps": velocity_fps}
    assert outcomes(permit("nfip", flood, site, {"ao_velocity_fps": limit})).get("ao-velocity") == outcome


@pytest.mark.parametrize(
    ("study", "outcome"),
    [
        (permit(bank_distance_ft=50), MEETS),
        (permit(bank_distance_ft=49.99), FAILS),
        (permit(), UNKNOWN),
        (permit(bank_distance_ft=10, work="improvement"), ASK),
        (permit(bank_distance_ft=10, work="improvement", same_footprint="yes", cost_usd=900, **VALUED), None),
        (permit(bank_distance_ft=10, work="improvement", same_footprint="yes", cost_usd=50_000, **VALUED), ASK),
        (level_3(buildings=[house(right_ft=150)]), MEETS),  # The banks are at 200 and 220.
        (level_3(buildings=[house(left_ft=269.99, right_ft=300)]), FAILS),
        (level_3(buildings=[house(right_ft=160, bank_distance_ft=90)]), FAILS),
    ],
)
def test_an_erosion_setback_of_50_ft(study, outcome):
    assert outcomes(adopting(study, erosion_setback_ft=50)).get("erosion-setback") == outcome


def dug(width_ft, depth_ft=1, pct=100, **works):
    """A trench in the right bench at the middle section, which stands for 400 ft of the reach."""
    study, bottom = level_3(rules="nfip", **works), 104 - depth_ft
    if width_ft:
        points = study["sections"][1]["points"]
        trench = [(300, 104), (300, bottom), (300 + width_ft, bottom), (300 + width_ft, 104)]
        study["sections"][1]["proposed_points"] = [*points[:6], *trench, *points[6:]]
    return adopting(study, compensatory_storage_pct=pct)


@pytest.mark.parametrize(
    ("study", "outcome", "given", "needed"),
    [
        (dug(27, fills=[FILL]), MEETS, 400, 400),  # 90 × 2 × 60 ft is filled, and 27 × 1 × 400 ft is dug
        (dug(26.9, fills=[FILL]), FAILS, 399, 400),
        (dug(27, pct=150, fills=[FILL]), FAILS, 400, 600),
        (dug(0, fills=[FILL | {"side_slope": 3}]), FAILS, 0, 373),  # less two triangles of 6 × 2 ft
        (dug(2.7, 10, fills=[FILL]), FAILS, 160, 400),  # Only the 4 ft above the bed would drain.
        (dug(27, -1), FAILS, 0, 400),
        (dug(27, fills=[FILL], buildings=[ON_THE_PAD]), MEETS, 400, 400),
        (dug(0, buildings=[ON_THE_PAD]), FAILS, 0, 80),  # 40 × 2 × 27 ft
        (dug(0, buildings=[ON_THE_PAD | vented(enclosure_floor_ft=104)]), ASK, 0, 80),
        (dug(0, buildings=[house()]), UNKNOWN, None, None),
        (dug(0, buildings=[house(on_piers=True)]), NA, None, None),
        (adopting(permit(), compensatory_storage_pct=100), UNKNOWN, None, None),
    ],
)
def test_compensatory_storage(study, outcome, given, needed):
    found = finding(study, "compensatory-storage")
    assert (found.outcome, found.value, found.limit, found.citation) == (outcome, given, needed, "Local code")
