import pytest

from tests.cases import at
from tests.examples import SMALLEST, example, finding, house, level_2, level_3

LEVEL_1, FLOODWAY = example("level-1"), level_2(floodway="conveyance")
MODELED = {"method": "stated", "q_cfs": 3000, "source": "HEC-1", "basis": "level-3"}


@pytest.mark.parametrize(
    ("study", "outcome"),
    [
        (SMALLEST, "meets"),
        (LEVEL_1, "meets"),
        (FLOODWAY, "meets"),
        (at(LEVEL_1, zone="AE"), "fails"),
        (at(FLOODWAY, zone="AE"), "fails"),
        (at(level_3(), zone="AE"), "meets"),
        (at(SMALLEST, mapped_floodway="inside"), "needs-judgement"),
        (SMALLEST | {"fills": [{"name": "Pad", "top_ft": 1025}]}, "needs-judgement"),
        (at(LEVEL_1, crossing=True), "fails"),
        (at(level_2(), crossing=True), "needs-judgement"),
        (at(FLOODWAY, alluvial_fan=True), "needs-judgement"),
        (at(FLOODWAY, lots=2), "fails"),
        (at(level_3(), lots=200), "meets"),
        (at(LEVEL_1, acres=5), "meets"),
        (at(LEVEL_1, acres=5.01), "fails"),
        (at(LEVEL_1, lots=50), "needs-judgement"),
        (at(LEVEL_1, lots=51), "fails"),
        (level_2(slope=0.03, floodway="conveyance"), "fails"),
        (level_2(discharge=MODELED), "fails"),
        (level_2(discharge=MODELED | {"basis": "level-1"}), "meets"),
        (level_3(discharge=MODELED), "meets"),
        (LEVEL_1 | {"rules": "nfip"}, "fails"),
        (level_2(rules="nfip"), "needs-judgement"),
        (level_2(rules="nfip", count=1), "meets"),
    ],
)
def test_whether_the_level_is_allowed(study, outcome):
    study = study | {"site": {"acres": 1} | study["site"]}
    assert finding(study, "analysis-level").outcome == outcome


@pytest.mark.parametrize(
    ("count", "spacing", "outcome"),
    [(3, 300, "meets"), (3, 500, "meets"), (2, 400, "fails"), (3, 500.01, "fails"), (3, 299, "needs-judgement")],
)
def test_three_sections_at_300_to_500_ft(count, spacing, outcome):
    assert finding(level_2(count=count, spacing=spacing), "section-spacing").outcome == outcome


@pytest.mark.parametrize(("section", "outcome"), [("1", "meets"), ("2", "needs-judgement")])
def test_sections_on_both_sides_of_the_work(section, outcome):
    assert finding(level_2(buildings=[house(section=section)]), "section-coverage").outcome == outcome


@pytest.mark.parametrize(
    ("discharge", "outcome"),
    [
        ({"method": "az-1994", "region": 13, "area_sqmi": 5}, "meets"),
        ({"method": "az-1994", "region": 13, "area_sqmi": 5, "watershed": "urban"}, "fails"),
        ({"method": "az-1994", "region": 12, "area_sqmi": 5, "mean_elevation_ft": 1200}, "needs-judgement"),
        ({"method": "az-envelope", "area_sqmi": 0.8, "reading_cfs": 3090}, "needs-judgement"),
    ],
)
def test_the_discharge_method(discharge, outcome):
    assert finding(level_2(discharge=discharge), "discharge-method").outcome == outcome
