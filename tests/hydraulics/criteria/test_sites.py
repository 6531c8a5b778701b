"""Other work, fans, benchmarks, old fill, and FEMA's elevations under the methods that give none."""

import pytest

from hydraulics.criteria.guide import Questions
from hydraulics.criteria.paperwork import checklist_for
from hydraulics.study.condition import conditions_of, study_of
from hydraulics.study.document import Study
from tests.cases import ASK, FAILS, MEETS, NA, UNKNOWN, adopting, at, documented, outcomes, permit, with_paperwork
from tests.examples import assessed, finding, house, level_2, level_3, pad

NO_DEPTH, GRADE = {"method": "zone-ao", "no_depth_number": True}, {"method": "above-grade"}
OLD_PAD = {"name": "Pad", "top_ft": 102, "before_first_map": True}


def only(kind, study=None, **fields):
    work = {"name": "Work", "kind": kind, **fields}
    return (study or permit("arizona", site={"zone": "AE", "mapped_floodway": "outside"})) | {
        "buildings": [],
        "other_works": [work],
    }


@pytest.mark.parametrize("kind", ["wall", "open-shed", "fence", "tank", "pool", "solar", "storage"])
def test_what_is_not_a_building_has_no_floor_or_slope_to_test(kind):
    found = outcomes(documented(only(kind)))
    assert (found["lowest-floor"], found["checklist"], "fill-slope" in found) == (NA, MEETS, False)


@pytest.mark.parametrize("kind", ["wall", "open-shed"])
def test_but_rise_and_the_floodway_still_apply(kind):
    """Closing one of two benches puts about 0.9 ft more water on the other, by Manning's equation."""
    reach = adopting(level_2(floodway="conveyance"), allowed_rise_ft=0.5)
    found = outcomes(only(kind, reach, section="1", left_ft=0, right_ft=200))
    assert (found["rise"], found["floodway"]) == (FAILS, FAILS)


@pytest.mark.parametrize(
    ("study", "asked"),
    [
        (only("fence"), set()),
        (only("tank"), {"kept-in-place", "utilities"}),
        (only("storage"), {"kept-in-place"}),
        (at(only("wall"), zone="AO"), {"drainage-paths"}),
    ],
)
def test_other_work_is_asked_only_what_bears_on_it(study, asked):
    assert set(checklist_for(Study.parse(study))) == {"other-permits", *asked}


@pytest.mark.parametrize(("equipment_ft", "outcome"), [(101, MEETS), (100.99, ASK), (None, None)])
def test_a_tanks_inlet(equipment_ft, outcome):
    assert outcomes(only("tank", equipment_ft=equipment_ft)).get("equipment") == outcome


@pytest.mark.parametrize(
    ("fields", "outcome"),
    [({"length_ft": 150}, ASK), ({"length_ft": 1, "left_ft": 150}, None), ({"length_ft": 150, "build": "open"}, None)],
)
def test_a_solid_fence_along_the_stream_may_act_as_a_levee(fields, outcome):
    study = only("fence", level_3(), section="1", **{"left_ft": 190, "right_ft": 191} | fields)
    assert outcomes(study).get("wall-along-stream") == outcome


@pytest.mark.parametrize(
    ("fields", "outcome"),
    [
        ({}, None),
        ({"lowest_floor_ft": 106}, None),
        ({"lowest_floor_ft": 105.99}, ASK),
        ({"lowest_floor_ft": 106.5, "lowest_grade_ft": 105.5}, None),
        ({"lowest_floor_ft": 106.5, "lowest_grade_ft": 105.51}, ASK),
        ({"basement_floor_ft": 108}, ASK),
    ],
)
def test_open_piers_that_the_buildings_own_figures_contradict(fields, outcome):
    assert outcomes(level_3(buildings=[house(on_piers=True, **fields)])).get("open-piers") == outcome


@pytest.mark.parametrize("flood", [None, {"method": "zone-ao", "depth_ft": 3}, GRADE])
@pytest.mark.parametrize(("on_fan", "outcome"), [(True, ASK), (False, None)])
def test_a_fan_is_never_passed_in_silence(flood, on_fan, outcome):
    assert outcomes(permit(flood=flood, site={"alluvial_fan": on_fan})).get("alluvial-fan") == outcome


@pytest.mark.parametrize(
    ("on_fan", "grade_ft", "outcome"), [(False, 100, MEETS), (True, 100, ASK), (True, 99.99, FAILS)]
)
def test_fill_alone_does_not_take_a_fan_off_the_map(on_fan, grade_ft, outcome):
    study = permit(site={"purpose": "lomr-f", "alluvial_fan": on_fan}, work="none", lowest_grade_ft=grade_ft)
    assert outcomes(study)["lomr-f"] == outcome


@pytest.mark.parametrize(
    ("is_old", "grade_ft", "outcome"), [(True, 100, MEETS), (True, 99.99, FAILS), (False, 101, FAILS)]
)
def test_fill_older_than_the_first_map_is_natural_ground(is_old, grade_ft, outcome):
    study = permit("arizona", site={"purpose": "loma"}, work="none", lowest_grade_ft=grade_ft)
    found = outcomes(study | {"fills": [OLD_PAD | {"before_first_map": is_old}]})
    assert (found["loma"], "fill-slope" in found) == (outcome, not is_old)


@pytest.mark.parametrize(("top_ft", "outcome"), [(104.5, MEETS), (104.51, ASK)])
def test_old_fill_must_show_in_the_survey(top_ft, outcome):
    assert outcomes(level_3(fills=[pad(top_ft=top_ft, before_first_map=True)]))["old-fill"] == outcome


@pytest.mark.parametrize(
    ("given", "outcome"),
    [({}, UNKNOWN), ({"benchmark": "Nail"}, UNKNOWN), ({"benchmark": "Nail", "benchmark_ft": 100}, MEETS)],
)
def test_an_assumed_datum_needs_a_mark_that_can_be_found_again(given, outcome):
    study = with_paperwork(permit(flood=GRADE, site={"datum": "assumed"}, highest_grade_ft=98), **given)
    assert outcomes(study)["benchmark"] == outcome


@pytest.mark.parametrize(("zone", "flood"), [("A", GRADE), ("AO", NO_DEPTH)])
@pytest.mark.parametrize("field", ["effective_bfe_ft", "preliminary_bfe_ft"])
@pytest.mark.parametrize(("femas_ft", "least_ft"), [(103, 104), (98, 100)])
def test_femas_elevation_binds_where_the_method_gives_none(zone, flood, field, femas_ft, least_ft):
    study = permit("nfip", flood, {"zone": zone, field: femas_ft}, {"freeboard_ft": 1}, highest_grade_ft=98)
    assert finding(study, "lowest-floor").limit == least_ft


def test_one_gap_does_not_hide_another():
    wash = {"method": "level-1", "bed_ft": 80, "area_sqmi": 17, "county": "Cochise"}
    found = finding(permit("arizona", wash, {"zone": "AO"}), "lowest-floor")
    assert ("Zone AO" in found.reason, "highest adjacent ground" in found.reason) == (True, True)


def test_a_long_steep_stretch_fails_sections_by_hand_but_not_a_model_with_its_work_placed():
    by_hand = level_3(spacing=600, rules="nfip", buildings=[house(on_piers=True)])
    existing, _ = conditions_of(Study.parse(by_hand), assessed(by_hand).results)
    model = study_of(existing.plan).to_data() | {"buildings": by_hand["buildings"]}
    unplaced = model | {"buildings": [*by_hand["buildings"], {"name": "Shed", "use": "accessory"}]}
    assert [outcomes(each)["section-count"] for each in (by_hand, model, unplaced)] == [FAILS, MEETS, FAILS]


def test_the_guide_mentions_a_fan_where_the_maps_own_depth_serves():
    advice = Questions.parse({"rules": "nfip", "zone": "AO", "alluvial_fan": True}).advise()
    assert (advice.simplest.id, "alluvial fan" in advice.simplest.reason) == ("zone-ao", True)
