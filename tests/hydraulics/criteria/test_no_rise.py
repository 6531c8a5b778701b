"""Work in FEMA's floodway, and in its fringe."""

import pytest

from tests.cases import at, culvert, documented, outcomes, permit
from tests.examples import assessed, finding, house, level_3


def mapped(where="inside", floodway=True, count=3, **parts):
    study = documented(level_3(rules="nfip", count=count, **parts))
    study["flood"]["floodway"] = floodway
    return at(study, zone="AE", mapped_floodway=where, effective_bfe_ft=106)


def benched(fill_ft, cut_ft, floodway=True):
    """Section 1 with its right bench raised beside the channel, and the far end of its left bench cut down."""
    study = mapped(floodway=floodway)
    right = [(220, 104), (221, 104 + fill_ft), (240, 104 + fill_ft), (241, 104), (420, 104), (420, 130)]
    left = [(0, 130), (0, 104 - cut_ft), (60, 104 - cut_ft), (61, 104), (200, 104)]
    study["sections"][1]["proposed_points"] = [*left, (200, 100), (220, 100), *right]
    return study


def test_a_no_rise_needs_the_floodway_run():
    study = benched(0.001, 0, floodway=False)
    found = finding(study, "floodway-rise")
    assert (outcomes(study)["rise"], found.outcome, found.needs_ruling) == ("meets", "not-checked", True)
    assert (assessed(study).shows_no_rise, assessed(benched(0.001, 0)).shows_no_rise) == (False, True)


def test_a_cut_outside_the_floodway_offsets_nothing_in_the_floodway_run():
    assessment = assessed(benched(1, 0.45))
    found = {each.id: each.outcome for each in assessment.findings}
    assert (found["rise"], found["floodway-rise"], assessment.shows_no_rise) == ("meets", "fails", False)


def test_work_outside_the_floodways_limits_leaves_its_run_alone():
    sections = assessed(mapped("outside", buildings=[house(left_ft=0, right_ft=20)])).results.sections
    assert [each.floodway_rise_ft for each in sections] == pytest.approx([0, 0, 0], abs=1e-3)
    assert [each.proposed_floodway.width_ft for each in sections] == pytest.approx(
        [each.floodway.width_ft for each in sections]
    )


def test_piers_in_the_floodway_show_no_no_rise():
    for others in ([], [house(name="Shed", left_ft=0, right_ft=0.5)]):
        found = finding(mapped(buildings=[house(on_piers=True), *others]), "rise")
        assert (found.outcome, found.needs_ruling) == ("needs-judgement", True)


@pytest.mark.parametrize(
    ("parts", "inside"),
    [
        ({"buildings": [house(left_ft=150, right_ft=200)]}, False),
        ({"buildings": [house(left_ft=150, right_ft=200.1)]}, True),
        ({"buildings": [house(left_ft=150, right_ft=210, work="none")]}, False),
        ({"structures": [culvert()], "buildings": [house()]}, False),
        ({"structures": [culvert(status="proposed")]}, True),
        ({"structures": [culvert(status="removed")]}, True),
    ],
)
def test_work_in_the_channel_is_in_the_floodway(parts, inside):
    assert assessed(mapped("outside", floodway=False, **parts)).in_floodway == inside


def test_leaving_out_the_banks_or_the_edges_does_not_take_work_out_of_the_channel():
    study = mapped("outside", floodway=False, buildings=[house(left_ft=195, right_ft=215)])
    bankless = [section | {"left_bank_ft": None, "right_bank_ft": None} for section in study["sections"]]
    assert assessed(study | {"sections": bankless}).in_floodway
    assert outcomes(study | {"buildings": [house(left_ft=None, right_ft=None)]})["floodway"] == "not-checked"


def test_a_crossing_must_say_whether_a_floodway_is_mapped():
    assert outcomes(mapped(None, floodway=False, structures=[culvert(status="proposed")]))["floodway"] == "not-checked"


def test_the_fringe_has_no_limit_on_rise_but_cannot_pass_it_alone():
    study = at(mapped("outside", floodway=False, buildings=[house()]), earlier_rise_ft=1)
    assert (assessed(study).verdict, "clomr" in outcomes(study)) == ("meets", False)
    walls = [house(left_ft=0, right_ft=200), house(name="Barn", left_ft=220, right_ft=420)]
    assert outcomes(study | {"buildings": walls})["rise"] == "needs-judgement"


def test_grading_alone_must_give_femas_elevation():
    assert outcomes(at(benched(0.001, 0), effective_bfe_ft=None))["fema-elevation"] == "not-checked"


@pytest.mark.parametrize("rules", ["nfip", "arizona"])
@pytest.mark.parametrize("work", ["none", None])
def test_a_loma_with_no_work_in_the_floodway_is_asked_about(rules, work):
    study = documented(
        permit(
            rules, site={"zone": "AE", "mapped_floodway": "inside", "purpose": "loma"}, work=work, lowest_grade_ft=101
        )
    )
    assert (outcomes(study)["floodway"], "fails" in outcomes(study).values()) == ("needs-judgement", False)


@pytest.mark.parametrize(("build", "outcome", "barred"), [("solid", "fails", True), ("open", "needs-judgement", False)])
def test_an_open_fence_in_the_floodway_is_left_to_the_official(build, outcome, barred):
    fence = {"name": "Fence", "kind": "fence", "build": build}
    study = documented(permit(site={"zone": "AE", "mapped_floodway": "inside"})) | {
        "buildings": [],
        "other_works": [fence],
    }
    assert (outcomes(study)["floodway"], any(each.needs_ruling for each in assessed(study).findings)) == (
        outcome,
        barred,
    )
