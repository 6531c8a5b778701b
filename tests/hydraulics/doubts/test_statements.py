"""What a study says, against its own numbers. At section 1 the ground is 104 and the flood is 106.00 ft."""

import pytest

from hydraulics import InputError
from tests.cases import at, documented, outcomes, permit, vented
from tests.examples import assessed, finding, house, level_3, pad

DETAILED = {"zone": "AE", "mapped_floodway": "none", "effective_bfe_ft": 106}
SHEET_FLOW = {"method": "zone-ao", "depth_ft": 2}


def reach(site=None, **works):
    return documented(at(level_3(count=5, rules="nfip", **works), **(site or {})))


def asked(study):
    return [each.id for each in assessed(study).questions]


def crawlspace(floor_ft, **fields):
    return {"enclosures": [vented(enclosure_floor_ft=floor_ft, **fields)]}


def test_a_match_with_fema_at_a_distant_fence_does_not_vouch_for_the_model_at_the_house():
    fence = {"name": "Fence", "kind": "fence", "build": "open", "section": "4", "left_ft": 10, "right_ft": 11}
    study = reach(DETAILED | {"effective_bfe_ft": 108.4}, buildings=[house()], other_works=[fence])
    assert (asked(study), finding(study, "rise").rests_on) == (["fema-elevation"], ("fema-elevation",))


def test_houses_far_apart_are_each_held_to_femas_elevation_there():
    lower, upper = house(on_piers=True, lowest_floor_ft=106), house(name="Upper", section="3", on_piers=True)
    site = DETAILED | {"effective_bfe_ft": 107.6}
    assert assessed(reach(site, buildings=[lower, upper])).verdict == "fails"
    assert asked(reach(site, buildings=[lower | {"effective_bfe_ft": 106}, upper])) == []
    assert asked(reach(site, buildings=[lower | {"effective_bfe_ft": 104}, upper])) == []
    assert "fema-elevation" in asked(reach(site, buildings=[house(effective_bfe_ft=104), upper]))


def test_with_no_sections_a_works_own_figure_cannot_lower_femas():
    study = permit(site={"effective_bfe_ft": 101}, effective_bfe_ft=100)
    assert outcomes(study)["lowest-floor"] == "fails"


@pytest.mark.parametrize(("floor_ft", "questions"), [(100.29, ["preliminary-data"]), (100.3, [])])
def test_a_higher_draft_elevation_is_asked_about_until_the_floor_clears_it(floor_ft, questions):
    site = {"zone": "AE", "mapped_floodway": "outside", "preliminary_bfe_ft": 100.3}
    assert asked(documented(permit(site=site, lowest_floor_ft=floor_ft))) == questions


@pytest.mark.parametrize(("outside_ft", "questions"), [(101, ["stated-ground"]), (103, []), (104, [])])
def test_a_crawlspace_that_the_section_shows_to_be_sunken(outside_ft, questions):
    assert asked(reach(buildings=[house(**crawlspace(outside_ft, outside_grade_ft=outside_ft))])) == questions


def test_ground_outside_a_crawlspace_cannot_be_below_the_buildings_lowest():
    study = permit(lowest_grade_ft=98.5, **crawlspace(96, outside_grade_ft=96))
    assert asked(documented(study)) == ["stated-ground"]


@pytest.mark.parametrize("ground", [{"lowest_grade_ft": 98}, crawlspace(98, outside_grade_ft=98)])
def test_in_sheet_flow_the_highest_ground_cannot_be_below_the_lowest(ground):
    def study(floor_ft):
        return documented(
            permit("nfip", SHEET_FLOW, {"zone": "AO"}, highest_grade_ft=95, lowest_floor_ft=floor_ft, **ground)
        )

    assert (asked(study(99.99)), asked(study(100))) == (["stated-ground"], [])


def test_a_loma_cannot_rest_on_ground_that_the_section_denies():
    site = {"purpose": "loma", "paperwork": {"map_datum": "NAVD88"}}
    assert asked(reach(site, buildings=[house(work="none", lowest_grade_ft=107)])) == ["stated-ground"]


@pytest.mark.parametrize("floor_ft", [100, 106])
def test_a_crawlspace_cannot_be_given_the_floor_of_the_house(floor_ft):
    with pytest.raises(InputError, match=r"enclosures\[0\].enclosure_floor_ft: A crawlspace is below"):
        assessed(permit(lowest_grade_ft=96, **crawlspace(floor_ft, openings=0, opening_walls=None)))
    own_fields = {"enclosure_sqft": 900, "enclosure_use": "crawlspace", "enclosure_floor_ft": floor_ft}
    assert outcomes(permit(lowest_grade_ft=96, **own_fields))["flood-openings"] == "not-checked"


@pytest.mark.parametrize(("top_ft", "questions"), [(6, ["fill-top"]), (104, ["fill-top"]), (104.01, [])])
def test_fill_whose_top_is_under_the_ground(top_ft, questions):
    assert asked(reach(DETAILED, fills=[pad(top_ft=top_ft, left_ft=10, building_pad=False)])) == questions


@pytest.mark.parametrize(("length_ft", "questions"), [(70, []), (71, ["wall-along-stream"])])
def test_a_long_narrow_fill_is_a_berm(length_ft, questions):
    berm = pad(building_pad=False, left_ft=180, right_ft=194, length_ft=length_ft)
    assert asked(reach(DETAILED, fills=[berm])) == questions


def test_a_thin_wall_runs_along_the_stream_though_no_length_is_given():
    wall = {"name": "Wall", "kind": "wall", "section": "1", "left_ft": 190, "right_ft": 191, "height_ft": 6}
    assert asked(reach(DETAILED, other_works=[wall])) == ["wall-along-stream"]


def test_piers_need_room_under_the_frame_and_above_the_sections_ground():
    home = {"use": "manufactured-home", "in_existing_park": True, "pier_height_in": 36}
    site = {"zone": "AE", "mapped_floodway": "outside"}

    def framed(frame_ft):
        return documented(permit(site=site, lowest_floor_ft=98, lowest_grade_ft=94, frame_ft=frame_ft, **home))

    assert (asked(framed(96.99)), asked(framed(97))) == (["home-piers"], [])
    assert asked(reach(buildings=[house(lowest_floor_ft=104.5, **home)])) == ["home-piers"]


@pytest.mark.parametrize(("then_ft", "outcome"), [(90, "meets"), (89.99, "needs-judgement")])
def test_an_original_flood_elevation_far_below_todays_may_be_a_slip(then_ft, outcome):
    job = {"work": "improvement", "market_value_usd": 100_000, "cost_usd": 20_000, "built_under_ordinance": "yes"}
    assert outcomes(permit(lowest_floor_ft=96, original_bfe_ft=then_ft, **job))["lowest-floor"] == outcome


@pytest.mark.parametrize(("floodway", "verdict"), [("none", "meets"), ("inside", "needs-judgement")])
def test_a_visiting_vehicle_needs_no_study_of_rise(floodway, verdict):
    vehicle = {"use": "recreational-vehicle", "vehicle_sqft": 300, "road_ready": True, "lowest_floor_ft": None}
    assert assessed(documented(permit(site={"zone": "AE", "mapped_floodway": floodway}, **vehicle))).verdict == verdict


def test_a_building_named_parcel_keeps_its_own_finding():
    site = {"purpose": "loma", "lowest_ground_ft": 101, "paperwork": {"map_datum": "NAVD88"}}
    assert assessed(documented(permit(site=site, name="Parcel", work="none", lowest_grade_ft=98))).verdict == "fails"
