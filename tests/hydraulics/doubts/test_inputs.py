"""Doubts about a study's inputs. The reach is `benches`, whose true flood at the house is 106.00 ft by hand."""

import pytest

from tests.cases import at, bridge, culvert, documented, outcomes, permit, road
from tests.examples import assessed, benches, benches_cfs, finding, house, level_2, level_3


def reach(make=level_3, floor_ft=106, flood=None, count=3, **building):
    study = documented(make(count=count, rules="nfip", buildings=[house(lowest_floor_ft=floor_ft, **building)]))
    if make is level_2:
        study["rules"], study["buildings"][0]["lowest_floor_ft"] = "arizona", floor_ft + 1
    return study | {"flood": study["flood"] | (flood or {})}


def on_piers(make=level_3, floor_ft=106, flood=None, **options):
    return reach(make, floor_ft, flood, on_piers=True, **options)


def every_section(study, **fields):
    return study | {"sections": [section | fields for section in study["sections"]]}


def asked(study):
    return [each.id for each in assessed(study).questions]


def noted(study):
    return [each.id for each in assessed(study).notes]


@pytest.mark.parametrize("make", [level_2, level_3])
def test_a_sound_house_built_exactly_to_the_limit_meets_with_no_remark(make):
    assessment = assessed(on_piers(make))
    assert (assessment.verdict, assessment.notes) == ("meets", [])
    assert assessed(on_piers(make, 105.99)).verdict == "fails"


@pytest.mark.parametrize(("slope", "questions"), [(0.003, []), (0.0031, ["slope"]), (0.004, ["slope"])])
def test_a_slope_is_doubted_once_it_is_half_as_steep_again_as_the_beds(slope, questions):
    assert asked(on_piers(level_2, 105.9, {"slope": slope})) == questions


def test_a_question_gives_both_floods_and_the_floor_rests_on_it():
    study = on_piers(level_2, 105.7, {"slope": 0.004})
    first_ft, doubt = assessed(study).results.buildings[0].bfe_ft, finding(study, "slope")
    assert f"106.00 ft, and not {first_ft:.2f} ft" in doubt.reason
    assert doubt.effect_ft == pytest.approx(106 - first_ft, abs=0.006)
    floor = finding(study, "lowest-floor")
    assert (floor.outcome, floor.rests_on) == ("needs-judgement", ("slope",))


def test_a_doubt_that_changes_nothing_is_a_note_with_its_price():
    study = on_piers(level_2, 106, {"slope": 0.004})
    assert (assessed(study).verdict, noted(study)) == ("meets", ["slope"])
    assert "106.00 ft" in finding(study, "slope").reason


def test_a_failure_stays_one_though_the_second_reading_would_pass():
    study = on_piers(level_2, 106, {"slope": 0.001})
    assert (outcomes(study)["lowest-floor"], "slope" in asked(study)) == ("fails", True)


def test_a_sections_own_slope_is_doubted_too():
    study = on_piers(level_2, 105.9)
    study["sections"][1]["slope"] = 0.005
    assert asked(study) == ["slope"]


def test_beds_that_do_not_fall_bear_out_no_slope():
    study = on_piers(level_2, 120)
    assert asked(every_section(study, points=benches(100)["points"])) == ["slope"]


def test_one_sections_slope_typed_in_percent_is_read_as_one():
    study = on_piers(level_2, 104.9, {"slope": 0.2}) | {"rules": "nfip"}
    study["sections"] = study["sections"][1:2]
    assert "106.00 ft" in finding(study, "slope").reason


@pytest.mark.parametrize(
    ("start", "doubted"),
    [
        ({"start": "known", "slope": None, "start_wse_ft": 105.2}, False),  # normal depth
        ({"start": "known", "slope": None, "start_wse_ft": 107}, False),
        ({"start": "known", "slope": None, "start_wse_ft": 104.4}, True),
        ({"start": "critical"}, True),
        ({"slope": 0.02}, True),
        ({"slope": 0.0005}, False),
    ],
)
def test_a_start_below_normal_depth_is_doubted(start, doubted):
    study = level_3(spacing=50, rules="nfip", buildings=[house(on_piers=True)])
    study["flood"] |= start | ({"start_wse_ft": start["start_wse_ft"] + 0.7} if "start_wse_ft" in start else {})
    found = [each for each in assessed(study).findings if each.id == "starting-level"]
    assert ["106.00 ft" in each.reason for each in found] == [True] * doubted


def test_a_low_start_far_downstream_has_not_moved_the_flood():
    study = on_piers(flood={"start": "critical"}, count=12, section="10")
    study["buildings"][0]["lowest_floor_ft"] = round(assessed(study).results.buildings[0].bfe_ft, 2)
    assert (asked(study), "moves by less than 0.10 ft" in finding(study, "starting-level").reason) == ([], True)


def test_a_supercritical_run_on_a_mild_stream_is_read_as_subcritical():
    study = on_piers(floor_ft=105.9, flood={"regime": "supercritical"})
    assert (asked(study), "106.00 ft" in finding(study, "flow-regime").reason) == (["flow-regime"], True)


@pytest.mark.parametrize(("n", "questions"), [(0.025, []), (0.024, []), (0.018, ["roughness"])])
def test_an_n_below_the_table_is_read_as_the_least_in_it(n, questions):
    """With n = 0.025 everywhere, six fifths of the discharge gives the same flood. At 0.024 it has not moved."""
    study = every_section(on_piers(), n_channel=n, n_left=0.025, n_right=0.025)
    study["discharge"]["q_cfs"] *= 0.03 / 0.025
    study["buildings"][0]["lowest_floor_ft"] = round(assessed(study).results.buildings[0].bfe_ft, 2)
    assert asked(study) == questions
    assert all("106.00 ft" in finding(study, id).reason for id in questions)


def test_one_cause_makes_one_finding_however_many_sections_show_it():
    ids = [each.id for each in assessed(every_section(on_piers(count=9), n_channel=0.012)).findings]
    assert (ids.count("roughness"), "channel-roughness" in ids) == (1, False)


def test_a_low_n_upstream_of_the_work_is_only_noted():
    study = on_piers(count=5)
    study["sections"][0]["n_channel"] = 0.012
    assert (asked(study), "channel-roughness" in noted(study)) == ([], True)


def test_a_very_high_n_cannot_hide_a_rise():
    study = every_section(reach(floor_ft=120, left_ft=0, right_ft=195), n_left=2, n_right=0.2)
    study["provisions"] = {"allowed_rise_ft": {"value": 0.5, "citation": "Local code"}}
    assert (asked(study), finding(study, "rise").rests_on) == (["high-roughness"], ("high-roughness",))


def test_an_overbank_left_without_its_n_takes_the_other_sides():
    study = every_section(on_piers(), n_left=0.1)
    study["buildings"][0]["lowest_floor_ft"] = round(assessed(study).results.buildings[0].bfe_ft, 2)
    assert asked(study) == ["one-overbank-n"]


def test_doubts_that_pass_one_by_one_are_asked_together():
    """On the beds' slope and with the least n of the table, the flood is 106.00 ft."""
    study = every_section(on_piers(), n_channel=0.018, n_left=0.025, n_right=0.025)
    study["flood"] = {"method": "normal-depth", "slope": 0.0035}
    study["discharge"]["q_cfs"] *= 0.03 / 0.025
    for floor_ft, questions in ((105.99, ["doubts-together"]), (106, [])):
        study["buildings"][0]["lowest_floor_ft"] = floor_ft
        assert [id for id in asked(study) if id != "analysis-level"] == questions


def leveed(**site):
    """The whole left bench is behind a levee, and the house covers it."""
    study = every_section(reach(floor_ft=120, left_ft=0, right_ft=195), levees=[(198, 120)])
    study["provisions"] = {"allowed_rise_ft": {"value": 0.1, "citation": "Local code"}}
    return at(study, **site)


def test_a_levee_cannot_hide_a_rise_unless_it_is_accredited():
    assert (asked(leveed()), finding(leveed(), "rise").value) == (["levee"], 0)
    assert asked(leveed(levee_accredited="yes")) == []


def with_hollow(study, index, bottom_ft, ground="points"):
    points = study["sections"][index]["points"]
    rim = points[5][1]
    study["sections"][index][ground] = [
        *points[:6],
        (250, rim),
        (260, bottom_ft),
        (400, bottom_ft),
        (410, rim),
        *points[6:],
    ]
    return study


@pytest.mark.parametrize(("bottom_ft", "doubted"), [(103, False), (101.5, True), (97, True)])
def test_a_deep_hollow_at_one_section_is_held_still(bottom_ft, doubted):
    study = with_hollow(on_piers(level_2, 105.9), 1, bottom_ft)
    assert ("still-water" in asked(study)) == doubted


def test_a_side_channel_that_runs_through_is_not_doubted():
    study = on_piers(level_2)
    for index, bed_ft in enumerate((100.8, 100, 99.2)):
        with_hollow(study, index, bed_ft + 1)
    assert "still-water" not in outcomes(study)


@pytest.mark.parametrize("bottom_ft", [96, 102])
def test_a_pond_dug_to_offset_a_building_offsets_nothing(bottom_ft):
    study = with_hollow(reach(floor_ft=120, left_ft=0, right_ft=195), 1, bottom_ft, "proposed_points")
    study["provisions"] = {"allowed_rise_ft": {"value": 0.15, "citation": "Local code"}}
    assert (finding(study, "rise").rests_on, asked(study)) == (("still-water",), ["still-water"])


def test_a_pit_dug_in_the_bed_offsets_nothing_either():
    study = reach(floor_ft=120, left_ft=0, right_ft=195)
    study["sections"][1]["proposed_points"] = [(x, 88 if z == 100 else z) for x, z in study["sections"][1]["points"]]
    study["provisions"] = {"allowed_rise_ft": {"value": 0.15, "citation": "Local code"}}
    assert finding(study, "rise").rests_on == ("still-water",)


@pytest.mark.parametrize(("index", "piers", "questions"), [(3, False, ["contained"]), (3, True, []), (0, False, [])])
def test_a_short_section_is_a_question_only_where_the_work_turns_the_flow(index, piers, questions):
    study = reach(floor_ft=110, count=5, on_piers=piers)
    points = study["sections"][index]["points"]
    points[-1] = (420, points[-2][1] + 0.5)
    assert (asked(study), "contained" in outcomes(study)) == (questions, True)


def test_a_fault_with_no_second_reading_is_a_question_only_near_the_work():
    def with_still_channel(index):
        study = on_piers(floor_ft=130, count=8)
        study["sections"][index]["ineffective"] = [(190, 230, 200)]
        return study

    assert asked(with_still_channel(6)) == ["still-channel"]
    assert (asked(with_still_channel(0)), "still-channel" in noted(with_still_channel(0))) == ([], True)


def test_a_culvert_told_to_use_the_lower_control_is_given_the_higher():
    def above(control):
        crossing = culvert()
        crossing["culverts"][0] |= {"control": control, "length_ft": 300, "n": 0.024}
        study = on_piers(count=4, section="2") | {"structures": [crossing]}
        study["discharge"]["q_cfs"] = 400
        return study

    true_ft = assessed(above("higher")).results.buildings[0].bfe_ft
    study = above("inlet")
    study["buildings"][0]["lowest_floor_ft"] = true_ft - 0.2
    assert (asked(study), f"{true_ft:.2f} ft" in finding(study, "crossing-inputs").reason) == (
        ["crossing-inputs"],
        True,
    )


def test_a_discharge_below_femas_is_priced():
    study = on_piers(level_2)
    study["discharge"] |= {"q_cfs": 1000, "compare": {"effective_cfs": benches_cfs(2)}}
    found = finding(study, "discharge-effective")
    assert (found.outcome, "106.00 ft" in found.reason) == ("fails", True)


def test_a_commoner_flood_that_is_larger_puts_the_discharge_in_doubt():
    study = on_piers(floor_ft=105.5, flood={"other_floods": [("50-year", benches_cfs(2), None)]})
    study["discharge"]["q_cfs"] = benches_cfs(1)
    assert (asked(study), "106.00 ft" in finding(study, "model-assumptions").reason) == (["model-assumptions"], True)


def test_a_road_under_water_is_overtopped_though_no_weir_is_computed():
    sunken = bridge(pressure_and_weir=False)
    sunken["deck"] = [(x, 105, low and 104.5) for x, _, low in sunken["deck"]]
    study = road(sunken, floods=(benches_cfs(2), benches_cfs(2.2), benches_cfs(3)))
    found = finding(study, "road-overtopping")
    assert (found.outcome, "over the road" in found.reason) == ("fails", True)


@pytest.mark.parametrize(
    ("site", "questions"),
    [
        ({"effective_bfe_ft": 100}, []),
        ({"effective_bfe_ft": 97}, []),
        ({"floodway_bfe_ft": 101.5}, []),
        ({"floodway_bfe_ft": 101.6}, ["fema-elevation"]),
    ],
)
def test_femas_figures_are_compared_under_a_published_elevation_too(site, questions):
    assert asked(documented(permit(site={"zone": "AE", "mapped_floodway": "outside"} | site))) == questions


def burkham(n=0.035, slope=0.002, floor_ft=100):
    flood = {"method": "burkham", "controls": [("a", n, slope, 5, 100), ("b", n, slope, 5, 110)]}
    study = permit("nfip", flood | {"bed": [(0, 94), (1000, 96)], "distance_ft": 500}, lowest_floor_ft=floor_ft)
    return documented(study | {"discharge": {"method": "stated", "q_cfs": 2000, "source": "A gage"}})


@pytest.mark.parametrize(("slip", "cause"), [({"slope": 0.02}, "slope"), ({"n": 0.01}, "roughness")])
def test_burkhams_controls_are_doubted_as_sections_are(slip, cause):
    own_ft = assessed(burkham(**slip)).results.buildings[0].bfe_ft
    assert cause in asked(burkham(**slip, floor_ft=own_ft + 0.01))
    assert cause in noted(burkham(**slip, floor_ft=105))
    assert cause not in outcomes(burkham())


def test_a_finding_that_two_doubts_could_overturn_names_both_in_one_sentence():
    study = burkham(n=0.02, slope=0.004)
    study["buildings"][0]["lowest_floor_ft"] = assessed(study).results.buildings[0].bfe_ft + 0.01
    assert finding(study, "lowest-floor").reason.endswith(
        "Whether that holds depends on “Channel slope” and “Roughness”."
    )
