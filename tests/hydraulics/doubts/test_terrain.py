"""Each way in which a study's ground can differ from the terrain is named, priced, and not taken for another."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydraulics import Facts, Study, analyze, assess
from hydraulics.core.units import FEET_PER_METER, hundredths
from hydraulics.criteria.ground import check_ground
from hydraulics.study.plans import plans_to_export
from hydraulics.study.readings import changed, editable, with_reaches
from hydraulics.study.rescaling import Rescaling
from hydraulics.terrain.checking import terrain_facts
from tests import washes
from tests.cases import at, documented, permit, with_paperwork
from tests.examples import example
from tests.grounds import Formula
from tests.washes import EAST, SOUTH, footprint, ground_ft, on_earth, study, wash

LOWERED, SHIFT, PLACE = "ground-overbank-lowered", "ground-datum-shift", "ground-misplaced"


def checked(data, terrain=None, parcel=None, **facts):
    parsed = data if isinstance(data, Study) else Study.parse(data)
    known = Facts(terrain=terrain_facts(parsed, terrain or wash(), "Lidar", parcel), **facts)
    return assess(parsed, facts=Facts.model_validate_json(known.model_dump_json(exclude_none=True)))


def named(found):
    return {each.id: each for each in found.findings if each.id.startswith("ground-")}


def asked(found):
    return [each.id for each in found.questions if each.id.startswith("ground")]


def floor(found):
    return next(each for each in found.findings if each.id == "lowest-floor")


def at_the_limit(data):
    bfe_ft = analyze(Study.parse(data)).buildings[0].bfe_ft
    return data | {"buildings": [data["buildings"][0] | {"lowest_floor_ft": float(hundredths(bfe_ft))}]}


def edited(data, which=range(5), **fields):
    """Each field is a function of the section."""
    anew = [s | {k: f(s) for k, f in fields.items()} if int(s["name"]) in which else s for s in data["sections"]]
    return data | {"sections": anew}


def lowering(left=0, right=0, channel=0, which=range(5)):
    return lambda x, index: -(left if x < 320 else right if x > 380 else channel) * (index in which)


def test_a_sound_house_exactly_at_the_limit_meets():
    found = checked(at_the_limit(study(lowest_grade_ft=105.1, highest_grade_ft=105.2)))
    assert (named(found), floor(found).outcome) == ({}, "meets")
    assert "5 of 5 sections lie on the terrain" in next(each.reason for each in found.findings if each.id == "ground")


@settings(max_examples=8, derandomize=True, deadline=None)
@given(st.integers(0, 1_000), st.floats(-0.3, 0.3), st.floats(-2, 2), st.sampled_from([1, 3, 10, 30]))
def test_noise_bias_and_coarse_cells_ask_nothing_of_a_sound_house(seed, bias_ft, off_ft, cell):
    bumps = np.random.default_rng(seed).normal(0, 0.15, 400)

    def as_flown(x, y):
        blurred = np.mean([ground_ft(x + off_ft + k * cell, y) for k in np.linspace(-1, 1, 7)], axis=0)
        return blurred + bias_ft + np.interp(EAST - x + y % 97, np.arange(400) * max(cell, 3), bumps)

    assert asked(checked(at_the_limit(study()), Formula(as_flown, washes.BOUNDS, cell))) == []


@pytest.mark.parametrize(
    ("change", "sides"),
    [
        (lowering(left=2), "The left overbank is about 2.0 ft"),
        (lowering(right=2), "The right overbank is about 2.0 ft"),
        (lowering(2, 2), "both sides are about 2.0 ft"),
        (lowering(2, 2, which=[1]), "at section 1."),
        (lowering(0.5, 0.5), "about 0.5 ft"),
        (lambda x, index: -2 * (60 < x < 200), "The left overbank"),
    ],
)
def test_lowered_overbanks_are_named_and_priced_at_the_true_flood(change, sides):
    data = at_the_limit(study(change))
    found, true_ft = checked(data), analyze(Study.parse(study())).buildings[0].bfe_ft
    assert (list(named(found)), LOWERED in floor(found).rests_on) == ([LOWERED], True)
    assert sides in named(found)[LOWERED].reason
    assert named(found)[LOWERED].effect_ft == pytest.approx(true_ft - found.results.buildings[0].bfe_ft, abs=0.06)


def test_lowered_ground_is_a_note_under_a_high_floor_or_upstream_of_the_work():
    for data in (study(lowering(2), site={"zone": "AE"}), at_the_limit(study(lowering(2, which=[4])))):
        assert (asked(found := checked(data)), named(found)[LOWERED].advisory) == ([], True)


@pytest.mark.parametrize(("by_ft", "outcome"), [(-2, "needs-judgement"), (2, "meets"), (-0.5, "needs-judgement")])
def test_a_shift_of_the_sections_alone_moves_the_flood_against_the_floor(by_ft, outcome):
    found = checked(at_the_limit(study(lambda x, index: by_ft)))
    shift = named(found)[SHIFT]
    assert (list(named(found)), asked(found), shift.value, shift.effect_ft) == ([SHIFT], [SHIFT], by_ft, -by_ft)
    assert floor(found).outcome == outcome


def test_a_whole_survey_shifted_together_leaves_the_floor_above_its_own_flood_but_not_above_femas():
    low = checked(at_the_limit(study(lambda x, index: -2, highest_grade_ft=103.2, lowest_grade_ft=103.1)))
    assert (asked(low), floor(low).outcome) == ([SHIFT], "meets")
    assert "the whole survey" in named(low)[SHIFT].reason
    high = at_the_limit(study(lambda x, index: 2, highest_grade_ft=107.2, lowest_grade_ft=107.1))
    femas_ft = high["buildings"][0]["lowest_floor_ft"]
    found = checked(at(high, zone="AE", mapped_floodway="none", effective_bfe_ft=femas_ft))
    assert SHIFT in floor(found).rests_on


@pytest.mark.parametrize(
    ("county_ft", "words"), [(2.1, "That matches the county's"), (3.4, "That is not the county's")]
)
def test_a_shift_is_set_beside_the_countys(county_ft, words):
    assert words in named(checked(study(lambda x, index: -2), datum_shift_ft=county_ft))[SHIFT].reason


@pytest.mark.parametrize(
    ("datum", "by_ft", "county_ft", "questions"),
    [
        ("NGVD29", -2, 2.1, []),
        ("NGVD29", -2, None, []),
        ("assumed", -60, 2.1, []),
        ("NGVD29", -4, 2.1, [SHIFT]),
        ("NGVD29", 0, 2.1, [SHIFT]),
        ("NGVD29", -20, None, [SHIFT]),
    ],
)
def test_another_datum_is_no_fault_if_it_explains_the_shift(datum, by_ft, county_ft, questions):
    data = study(lambda x, index: by_ft, site={"datum": datum})
    assert asked(checked(data, datum_shift_ft=county_ft)) == questions


def test_an_assumed_datum_hides_neither_lowered_overbanks_nor_a_house_on_other_ground():
    data = at_the_limit(study(lambda x, index: lowering(2, 2)(x, index) - 50, site={"datum": "assumed"}))
    assert asked(checked(data)) == [LOWERED]
    data = at_the_limit(study(lambda x, index: -2, site={"datum": "assumed"}, highest_grade_ft=105.2))
    assert asked(checked(data)) == ["ground-grade"]


def test_two_faults_at_once_are_both_named_and_add_up():
    data = study(lambda x, index: lowering(left=1.5)(x, index) - 0.6)
    true_ft = analyze(Study.parse(study())).buildings[0].bfe_ft
    found = checked(data | {"buildings": [data["buildings"][0] | {"lowest_floor_ft": round(true_ft - 0.2, 2)}]})
    assert (set(named(found)), floor(found).rests_on) == ({LOWERED, SHIFT}, ("doubts-together",))


def test_a_few_shifted_sections_are_told_from_the_rest():
    found = named(checked(study(lambda x, index: -2 * (index == 1))))
    assert [(each.id, each.subject, each.value) for each in found.values()] == [(SHIFT, "some sections", -2)]


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        (Rescaling(FEET_PER_METER, 0, FEET_PER_METER, FEET_PER_METER**3), "The model's unit is wrong"),
        (Rescaling(1 / FEET_PER_METER), "heights are 0.30 times"),
        (Rescaling(length=FEET_PER_METER), "stations span 3.28 times"),
    ],
)
def test_a_wrong_unit_is_named_and_read_back_to_the_true_flood(wrong, words):
    sound = Study.parse(study())
    model = editable(sound, true := analyze(sound))
    found = checked(Rescaling(length=wrong.length).of(wrong.of(model, ["plans"]), ["buildings"]))
    assert (list(named(found)), asked(found)) == (["ground-unit"], ["ground-unit"])
    assert words in named(found)["ground-unit"].reason
    second_ft = found.results.buildings[0].bfe_ft + named(found)["ground-unit"].effect_ft
    assert second_ft == pytest.approx(true.buildings[0].bfe_ft, abs=0.02)


def test_the_terrains_own_unit_or_one_sections_may_be_the_wrong_one():
    in_meters = Formula(lambda x, y: ground_ft(x, y) * FEET_PER_METER, washes.BOUNDS)
    assert "the terrain's height unit is wrong" in named(checked(study(), in_meters))["ground-unit"].reason
    one = edited(study(), [4], points=lambda s: [(x, z * FEET_PER_METER) for x, z in s["points"]])
    assert named(checked(one))["ground-unit"].reason.startswith("At section 4,")


@pytest.mark.parametrize("which", [[2], range(5)])
@pytest.mark.parametrize(
    ("line", "words"),
    [
        (lambda s: s["cut_line"][::-1], "turned end for end"),
        (lambda s: [(x + 60, y) for x, y in s["cut_line"]], "slid along its line, about 60 ft to the right"),
    ],
)
def test_a_section_in_the_wrong_place(line, words, which):
    found = checked(edited(study(), which, cut_line=line))
    assert (list(named(found)), asked(found)) == ([PLACE], [PLACE])
    assert words in named(found)[PLACE].reason


def test_a_wide_section_copied_to_where_the_valley_narrows_is_found_where_it_belongs():
    def narrows(station, north):
        return 6 * np.clip(1 - np.abs(north - 300) / 250, 0, 1) * np.clip((250 - station) / 100, 0, 1)

    data = study(terrain=lambda x, y: ground_ft(x, y) + narrows(EAST - x, y - SOUTH))
    data = at_the_limit(edited(data, [1], points=lambda s: washes.section(0)["points"]))
    found = named(checked(data, wash(narrows)))[PLACE]
    assert ("moved along the stream, about 300 ft downstream" in found.reason, found.effect_ft > 0.1) == (True, True)


def test_a_line_longer_than_its_section_is_no_fault_but_a_section_stretched_wider_is():
    longer = edited(study(), cut_line=lambda s: [(EAST + 150, s["cut_line"][0][1]), s["cut_line"][1]])
    assert named(checked(at_the_limit(longer))) == {}
    wide = changed(sound := Study.parse(study()), sections=tuple(map(Rescaling(length=1.3).of, sound.sections)))
    assert list(named(checked(wide))) == ["ground-stretched"]


def test_an_embankment_left_out_is_named_unless_the_section_gives_it_another_way():
    fill = wash(lambda x, north: np.interp(x, (150, 160, 280, 290), (0, 5, 5, 0)) * (abs(north - 300) < 50))
    found = checked(at_the_limit(study()), fill)
    assert (list(named(found)), asked(found)) == (["ground-fill-left-out"], ["ground-fill-left-out"])
    for field in ("obstructions", "ineffective"):
        assert named(checked(edited(study(), [1], **{field: lambda s: [(150, 290, 110)]}), fill)) == {}


def test_raised_ground_that_hides_a_rise_is_a_question():
    data = study(lambda x, index: 3 * (x < 200), on_piers=False, left_ft=60, right_ft=190, footprint=[])
    found = checked(at(data, zone="AE", mapped_floodway="inside"))
    assert (list(named(found)), asked(found)) == (["ground-raised"], ["ground-raised"])
    assert "“Rise in the base flood” would fail" in named(found)["ground-raised"].reason


def test_a_bed_below_the_lidars_water_is_no_fault():
    found = checked(at_the_limit(study()), wash(lambda x, north: np.interp(x, (327.5, 335, 365, 372.5), (0, 2, 2, 0))))
    assert (list(named(found)), asked(found), floor(found).outcome) == (["ground-under-water"], [], "meets")


@pytest.mark.parametrize(
    ("change", "banks", "id"),
    [
        (lambda x, index: -3 * (320 < x < 380), (320, 380), "ground-channel-deepened"),
        (lambda x, index: np.interp(x, (240, 255, 320, 335), (0, -4, -4, 0)), (240, 380), "ground-channel-widened"),
        (lowering(2, 2), (5, 595), "ground-channel-widened"),
    ],
)
def test_a_channel_that_water_cannot_explain(change, banks, id):
    data = edited(study(change), left_bank_ft=lambda s: banks[0], right_bank_ft=lambda s: banks[1])
    found = checked(at_the_limit(data))
    assert (list(named(found)), asked(found)) == ([id], [id])


def test_a_channel_invented_on_flat_ground():
    filled = wash(lambda x, north: np.interp(x, (320, 335, 365, 380), (0, 4, 4, 0)))
    assert asked(checked(at_the_limit(study()), filled)) == ["ground-channel-widened"]


def two_plans(change, role):
    """A walled house in the floodway, and a second plan whose ground is changed."""
    data = at(study(on_piers=False), zone="AE", mapped_floodway="inside")
    model, other = (editable(each, analyze(each)) for each in map(Study.parse, (data, study(change))))
    plans = (model.plans[0], changed(other.plans[0], name="other"))
    return changed(model, plans=plans, flood=changed(model.flood, **{role: "other"}))


def test_a_no_rise_that_rests_on_digging_in_the_proposed_plan_says_so():
    found = checked(two_plans(lowering(right=1, which=[1, 2, 3]), "proposed_plan"))
    assert (list(named(found)), asked(found)) == (["ground-excavation"], ["ground-excavation"])
    assert named(checked(two_plans(lambda x, index: x > 500, "proposed_plan"))) == {}


@pytest.mark.parametrize(
    ("data", "parcel", "outcome"),
    [
        (edited(study(), cut_line=lambda s: []), None, "not-checked"),
        (edited(study(), [1], cut_line=lambda s: []), None, "not-checked"),
        (at(study(), coordinate_system="EPSG:2222"), None, "not-checked"),
        (edited(study(footprint=[]), cut_line=lambda s: []), on_earth(50, 300, 400, 700), "not-checked"),
        (edited(study(footprint=[]), cut_line=lambda s: []), None, "not-applicable"),
        (edited(study(), [4], cut_line=lambda s: []), None, "not-applicable"),
    ],
)
def test_sections_that_are_not_compared_are_a_question_where_the_terrain_holds_the_site(data, parcel, outcome):
    assert named(checked(data, parcel=parcel))["ground-not-compared"].outcome == outcome


def test_a_floodway_run_on_lower_ground_of_its_own_is_a_question():
    model = editable(sound := Study.parse(study()), results := analyze(sound))
    for change, questions in ((lowering(), []), (lowering(channel=2), ["ground-floodway-plan"])):
        data = study(change)
        other = Study.parse(data | {"flood": data["flood"] | {"floodway": True}})
        plans = (model.plans[0], plans_to_export(other, analyze(other))[-1])
        flood = changed(model.flood, floodway_plan="floodway", profile=results.profiles[0].name)
        assert asked(checked(changed(model, plans=plans, flood=flood))) == questions


@pytest.mark.parametrize(("change", "id"), [(lowering(2), LOWERED), (lowering(2, 2, 2), SHIFT)])
def test_at_normal_depth_with_grading_the_second_reading_is_the_true_flood(change, id):
    def graded(data):
        data = data | {"flood": {"method": "normal-depth", "slope": washes.SLOPE}}
        return edited(data, [2], proposed_points=lambda s: [(x, z + 9 * (450 < x < 500)) for x, z in s["points"]])

    found, true = checked(graded(study(change))), analyze(Study.parse(graded(study())))
    assert named(found)[id].effect_ft == pytest.approx(
        true.buildings[0].bfe_ft - found.results.buildings[0].bfe_ft, abs=0.03
    )


@pytest.mark.parametrize(("change", "id"), [(lowering(2), LOWERED), (lowering(2, 2, 2), SHIFT)])
def test_confirmed_results_of_a_model_on_the_wrong_ground_do_not_excuse_it(change, id):
    own = analyze(given := Study.parse(at_the_limit(study(change))))
    model, claims = editable(given, own), {each.name: (each.existing.wse_ft + 0.001,) for each in own.sections}
    found = checked(with_reaches(model, lambda reach: changed(reach, claims=claims)))
    assert (found.results.modeler_governs, floor(found).rests_on) == (True, (id,))
    true_ft = analyze(Study.parse(study())).buildings[0].bfe_ft
    assert named(found)[id].effect_ft == pytest.approx(true_ft - own.buildings[0].bfe_ft, abs=0.06)


def test_lines_with_no_coordinate_system_are_tried_in_the_terrains():
    assert asked(checked(at_the_limit(study(lowering(2), site={"coordinate_system": ""})))) == [LOWERED]


@pytest.mark.parametrize(
    ("grade_ft", "drawn", "questions"),
    [
        (105.2, True, []),
        (104.8, True, []),
        (103.7, True, ["ground-grade"]),
        (104.6, False, []),
        (103, False, ["ground-grade"]),
    ],
)
def test_a_grade_stated_too_low_in_zone_ao(grade_ft, drawn, questions):
    house = {"highest_grade_ft": grade_ft, "lowest_floor_ft": grade_ft + 2, "footprint": footprint() * drawn}
    data = documented(permit(flood={"method": "zone-ao", "depth_ft": 2}, site={"zone": "AO"}, **house))
    assert asked(checked(data, parcel=on_earth(60, 300, 400, 700))) == questions


@pytest.mark.parametrize(("bed_ft", "questions"), [(101.2, []), (98, ["ground-grade"])])
def test_a_wash_whose_bottom_is_stated_too_low_at_level_1(bed_ft, questions):
    data = example("level-1")
    house = {"name": "House", "use": "residential", "lowest_floor_ft": 120, "footprint": footprint(), "setback_ft": 210}
    data |= {
        "flood": data["flood"] | {"bed_ft": bed_ft},
        "buildings": [house | {"highest_grade_ft": 105.2}],
        "fills": [],
    }
    data["buildings"][0]["lowest_floor_ft"] = floor(checked(data)).limit
    assert asked(checked(data)) == questions


def test_a_survey_that_stands_above_the_terrain_is_doubted_beside_a_published_flood():
    flood = {"method": "published", "bfe_ft": 108, "datum": "NAVD88", "source": "Profile"}
    data = documented(permit(flood=flood, lowest_floor_ft=108, highest_grade_ft=107.2, footprint=footprint()))
    assert floor(checked(data)).rests_on == ("ground-grade",)


def test_sections_cut_from_terrain_need_no_benchmark_and_say_that_the_channel_is_not_surveyed():
    data = with_paperwork(edited(study(), terrain=lambda s: "Lidar"), benchmark="", benchmark_ft=None)
    found = {each.id: each for each in checked(data).findings}
    assert (found["benchmark"].outcome, found["ground-unsurveyed"].advisory) == ("meets", True)
    surveyed = {each.id: each for each in checked(edited(data, surveyed_ft=lambda s: (320, 380))).findings}
    assert (surveyed["benchmark"].outcome, "ground-unsurveyed" in surveyed) == ("not-checked", False)


def test_the_grounds_findings_alone_are_those_of_assess():
    found = checked(data := at_the_limit(study(lowering(2))))
    assert set(check_ground(Study.parse(data), found.facts)) == {f for f in found.findings if f.id.startswith("ground")}


def test_the_facts_of_a_long_model_on_rough_ground_stay_small():
    data = study() | {"buildings": []}
    first = Study.parse(data).sections[0]
    many = [changed(first, name=str(n), cut_line=((EAST, SOUTH + n), (EAST - 600, SOUTH + n))) for n in range(400)]
    rough = wash(lambda x, north: 0.2 * np.sin(x * 2.0))
    facts = terrain_facts(changed(Study.parse(data), sections=tuple(many)), rough, "Lidar")
    assert (len(facts.lines), len(facts.model_dump_json()) < 1_200_000) == (400, True)


def test_a_high_floor_does_not_excuse_a_low_flood_that_neighbors_will_build_by():
    lowered = study(lowering(left=2, right=2), lowest_floor_ft=115)
    assert asked(checked(at(lowered, zone="A"))) == [LOWERED]
    assert asked(checked(at(lowered, zone="AE"))) == []  # where FEMA's flood stays the one on the map


def test_lines_that_cross_in_the_flood_are_a_question_only_near_the_work():
    def swung(name, toward):
        """Its right end goes past the next section's line, which it crosses two thirds of the way along."""
        north = {each["name"]: each["cut_line"][0][1] for each in study()["sections"]}
        past = north[name] + 1.5 * (north[toward] - north[name])
        return edited(study(), [int(name)], cut_line=lambda s: [s["cut_line"][0], (s["cut_line"][-1][0], past)])

    crossing = "ground-lines-cross"
    assert crossing in asked(checked(swung("2", "3")))
    far = swung("3", "4") | {"buildings": [study()["buildings"][0] | {"section": "1", "footprint": [], "length_ft": 0}]}
    assert (named(checked(far))[crossing].advisory, crossing in named(checked(study()))) == (True, False)
