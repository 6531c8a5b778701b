"""Doubts about an uploaded model: its profile, its discharge, and the modeler's own results."""

import pytest

from hydraulics.audit.report import audit
from hydraulics.criteria.assessment import assess
from hydraulics.study.analysis import analyze
from hydraulics.study.document import Study
from tests.cases import at, documented, outcomes
from tests.examples import assessed, benches_cfs, finding, house, level_3
from tests.models import plan_in, sound_house

TRUE_FT = {"2": 106.8, "1": 106.0, "0": 105.2}  # by hand


def plan(name="p01", floods=None, theirs_ft=None, **reach):
    floods = floods or {"100 yr": 2}
    reach = {
        "sections": level_3()["sections"],
        "flows": {"2": [benches_cfs(depth) for depth in floods.values()]},
        "downstream": [{"kind": "normal", "slope": 0.002}] * len(floods),
        "claims": {} if theirs_ft is None else {name: [ft + theirs_ft] for name, ft in TRUE_FT.items()},
    } | reach
    return {"name": name, "profiles": list(floods), "reaches": [reach]}


def model(*plans, floor_ft=106, profile="100 yr", **flood):
    flood |= {"method": "model", "datum": "NAVD88", "existing_plan": "p01", "profile": profile}
    study = {"format": 1, "title": "Model", "rules": "nfip", "site": {"zone": "A", "datum": "NAVD88"}, "flood": flood}
    return documented(study | {"plans": plans, "buildings": [house(on_piers=True, lowest_floor_ft=floor_ft)]})


def asked(study):
    return [each.id for each in assessed(study).questions]


@pytest.mark.parametrize(
    ("theirs_ft", "floor_ft", "outcome"),
    [
        (2, 107.99, "needs-judgement"),
        (2, 108, "meets"),
        (2, 105.99, "fails"),
        (-2, 105.99, "needs-judgement"),
        (-2, 103.99, "fails"),
        (-2, 106, "meets"),
        (0.09, 106, "meets"),
        (0.11, 106, "needs-judgement"),
    ],
)
def test_an_outcome_is_definite_only_if_ours_and_the_modelers_both_give_it(theirs_ft, floor_ft, outcome):
    study = model(plan(theirs_ft=theirs_ft), floor_ft=floor_ft)
    assert (outcomes(study)["lowest-floor"], assessed(study).verdict) == (outcome, outcome)


def test_a_section_that_the_modeler_leaves_out_takes_its_neighbors_gap():
    study = model(plan(claims={name: [TRUE_FT[name] + 2] for name in "02"}), floor_ft=107.99)
    assert (asked(study), finding(study, "modelers-results").effect_ft) == (["modelers-results"], 2)


def test_results_that_agree_are_said_to():
    found = finding(model(plan(theirs_ft=0.01)), "modelers-results")
    assert (found.outcome, found.advisory, "agrees" in found.reason) == ("meets", False, True)


def test_results_of_another_run_excuse_no_failure():
    stale = plan(theirs_ft=-2) | {"claims_from": "p01.hdf", "claims_doubt": "the flow areas differ"}
    found = outcomes(model(stale, floor_ft=105.5))
    assert (found["lowest-floor"], found["modelers-results"]) == ("fails", "needs-judgement")


def graded(theirs_ft, top_ft):
    sections = level_3()["sections"]
    sections[1]["points"] = [(0, 130), (0, top_ft), (10, top_ft), (10, 104), *sections[1]["points"][2:]]
    return plan("p02", theirs_ft=theirs_ft, sections=sections)


@pytest.mark.parametrize(
    ("before_ft", "after_ft", "rests_on"), [(0, 1.5, ("modelers-results",)), (1.5, 1.5, ()), (1.5, None, ())]
)
def test_a_rise_is_all_theirs_or_all_ours(before_ft, after_ft, rests_on):
    study = model(plan(theirs_ft=before_ft), graded(after_ft, 110), floor_ft=120, proposed_plan="p02")
    assert finding(study, "rise").rests_on == rests_on


def test_a_house_added_to_a_proposed_plan_does_not_silence_the_modelers_rise():
    study = model(plan(theirs_ft=0), graded(1.5, 110), floor_ft=106.5, proposed_plan="p02")
    study["buildings"][0]["on_piers"] = False
    assert asked(study) == ["modelers-results"]


@pytest.mark.parametrize(
    ("floods", "taken", "floor_ft", "questions"),
    [
        ({"10 yr": 1, "100 yr": 2, "500 yr": 3}, "100 yr", 106, []),
        ({"10 yr": 1, "100 yr": 2, "500 yr": 3}, "10 yr", 105.99, ["model-assumptions"]),
        ({"10 yr": 1, "100 yr": 2, "500 yr": 3}, "10 yr", 106, []),
        ({"10 yr": 1, "100 yr": 2, "500 yr": 3}, "500 yr", 107, []),
        ({"10 yr": 1, "50 yr": 2}, "50 yr", 115, ["model-assumptions"]),
        ({"PF 1": 1, "PF 2": 1.5, "PF 3": 2, "PF 4": 3}, "PF 3", 106, []),
        ({"PF 1": 1, "PF 2": 1.5, "PF 3": 2, "PF 4": 3}, "PF 2", 105.99, ["model-assumptions"]),
        ({"PF 1": 1, "PF 2": 2}, "PF 1", 105.99, ["model-assumptions"]),
        ({"PF 1": 2}, "PF 1", 106, []),
        ({"10_yr": 1, "50_yr": 1.5, "100_yr": 2}, "50_yr", 105.99, ["model-assumptions"]),
        ({"Q10 Exist": 1, "Q50 Exist": 1.5, "Q100 Exist": 2}, "Q50 Exist", 105.99, ["model-assumptions"]),
        ({"Q100 Exist": 2, "Q500 Exist": 3}, "Q100 Exist", 106, []),
    ],
)
def test_the_profile_taken_as_the_base_flood(floods, taken, floor_ft, questions):
    assert asked(model(plan(floods=floods), profile=taken, floor_ft=floor_ft)) == questions


def test_a_discharge_that_falls_downstream_is_carried_on():
    study = model(plan(flows={"2": [benches_cfs(2)], "1": [benches_cfs(1)]}), floor_ft=105.5)
    assert (asked(study), "106.00 ft" in finding(study, "discharge-falls").reason) == (["discharge-falls"], True)


def test_a_model_that_carries_less_than_the_studys_discharge():
    study = model(plan(floods={"100 yr": 1}), floor_ft=105.5) | {"discharge": level_3()["discharge"]}
    assert (asked(study), "106.00 ft" in finding(study, "model-discharge").reason) == (["model-discharge"], True)


def test_a_water_surface_that_is_typed_in_is_computed_instead():
    study = model(plan(forced=[("1", 0, 105.5)]), floor_ft=105.5)
    assert (asked(study), "106.00 ft" in finding(study, "model-assumptions").reason) == (
        ["model-assumptions"],
        True,
    )


def test_work_inside_the_floodway_plans_limits_is_in_femas_floodway():
    walls = [{"profile": 1, "station": name, "method": 1, "first": 100, "second": 320} for name in TRUE_FT]
    floodway = plan("p02", {"100 yr": 2, "Floodway": 2}, encroachments=walls)
    study = at(model(plan(), floodway, floodway_plan="p02"), zone="AE", mapped_floodway="outside", effective_bfe_ft=106)
    assert (assessed(study).in_floodway, assessed(study).verdict) == (False, "meets")
    study["buildings"][0] |= {"left_ft": 80, "right_ft": 101}
    assert assessed(study).in_floodway


def test_a_floodway_run_that_the_study_does_not_name_still_speaks():
    walls = [{"profile": 1, "station": name, "method": 1, "first": 100, "second": 320} for name in TRUE_FT]
    study = model(plan(floods={"100 yr": 2, "Floodway": 2}, encroachments=walls))
    study = at(study, zone="AE", mapped_floodway="outside", effective_bfe_ft=106)
    assert asked(study) == []
    study["buildings"][0] |= {"left_ft": 150, "right_ft": 190, "on_piers": False, "lowest_floor_ft": 110}
    assert asked(study) == ["mapped-floodway"]


def test_a_sound_house_beside_a_real_model_is_asked_little(reference):
    counts = []
    for folder in sorted((reference / "hecras/models").iterdir()):
        assessment = assessed(sound_house(plan_in(folder)))
        assert assessment.verdict != "fails", folder.name
        counts.append(len(assessment.open_findings))
    assert (max(counts) <= 5, counts.count(0) > len(counts) / 2) == (True, True), counts


@pytest.mark.parametrize("name", ["suwannee-lower", "usace-beaver-creek-bridge"])
def test_the_audit_and_the_results_agree_and_a_check_changes_no_number(reference, name):
    study = Study.parse(sound_house(plan_in(reference / "hecras/models" / name)))
    assessment = assess(study)
    results = assessment.results
    (item,) = (each for each in audit(study, results).items if each.id == "road-overtopped")
    overtopped = {each.label for each in results.all_sections if each.passage and each.passage.is_overtopped}
    assert ({place.label for place in item.places}, results == analyze(study)) == (overtopped, True)
    assert len(assessment.findings) < 40
