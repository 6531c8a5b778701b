"""A study beside the map: how an unsafe proposal could pass, and how a sound one could be questioned."""

from dataclasses import replace
from functools import partial

import pytest

from hydraulics import Facts, Study, assess
from hydraulics.maps.flood_map import FloodMap
from hydraulics.maps.lookup import answer_at, look_up
from hydraulics.maps.site_facts import facts_from_map
from hydraulics.maps.statements import flood_from
from tests.cases import at, documented, permit, with_paperwork
from tests.examples import house, level_3
from tests.valley import SECTIONS, VALLEY, ZONES, box, corners, section, zone

LOT = box(100, 600, 180, 625)  # between B at 102 and C at 106, where the estimate is 103.0
RANCH = box(0, 100, 400, 950)  # in the floodway, the fringe and Zone X


def assessed(data, parcel=LOT, atlas=VALLEY):
    study = Study.parse(data)
    facts = facts_from_map(partial(answer_at, atlas), parcel, study.works)
    return assess(study, facts=Facts.parse(facts.to_data()))  # as a report embeds them


def asked(*given, **more):
    """With no floodway, any house is asked about its rise."""
    return [each.id for each in assessed(*given, **more).questions if each.id != "rise"]


def finding(id, *given, **more):
    return next((each for each in assessed(*given, **more).findings if each.id == id), None)


def proposal(flood, floor_ft, site=None, **building):
    site = {"zone": "AE", "mapped_floodway": "outside"} | (site or {})
    return documented(permit(flood=flood, site=site, lowest_floor_ft=floor_ft, equipment_ft=floor_ft + 20, **building))


def reading(bfe_ft, floor_ft=None, datum="NAVD88", datum_shift_ft=None, **more):
    flood = {"method": "published", "bfe_ft": bfe_ft, "datum": datum, "source": "Profile 12P"}
    return proposal(flood | {"datum_shift_ft": datum_shift_ft}, floor_ft or bfe_ft, **more)


def from_map(floor_ft, place=LOT, datum="NAVD88", **site):
    return proposal(flood_from(answer_at(VALLEY, place), datum), floor_ft, site | {"datum": datum})


def test_an_estimate_is_priced_at_the_upstream_line():
    assert (asked(from_map(103)), asked(from_map(105.99)), asked(from_map(106))) == (["estimated-bfe"],) * 2 + ([],)
    found = finding("estimated-bfe", from_map(103))
    assert found.effect_ft == 3 and "106.00 ft, and not 103.00 ft" in found.reason
    assert assessed(from_map(102.99)).verdict == "fails"
    assert [each.id for each in assess(Study.parse(from_map(103))).questions] == ["estimated-bfe"]  # with no facts


def test_an_estimate_cannot_be_passed_off_as_the_zones_own_figure():
    study = from_map(103)
    study["flood"]["upstream_bfe_ft"] = None
    assert asked(study) == ["estimated-bfe"]


@pytest.mark.parametrize("rules", ["nfip", "arizona", "idaho"])
def test_a_floor_at_the_height_that_the_look_up_calls_sure_meets(rules):
    said = dict(look_up(VALLEY, LOT, rules).rows)["Required height"]
    sure_ft = float(said.partition("A floor at ")[2].split()[0])
    assert (asked(from_map(sure_ft) | {"rules": rules}), bool(asked(from_map(sure_ft - 0.01) | {"rules": rules}))) == (
        [],
        True,
    )


def test_a_zones_own_figure_is_no_estimate():
    pond = box(1_100, 600, 1_200, 650)
    assert asked(from_map(120, pond, zone="AH", mapped_floodway="none"), pond) == []
    assert asked(reading(119.9, site={"zone": "AH", "mapped_floodway": "none"}), pond) == ["mapped-bfe"]


@pytest.mark.parametrize("bfe_ft", [102, 102.4, 103, 106])
def test_a_reading_between_the_two_lines_is_no_departure(bfe_ft):
    assert (assessed(reading(bfe_ft)).verdict, finding("mapped-bfe", reading(bfe_ft))) == ("meets", None)


def test_a_reading_outside_the_lines_is_a_finding():
    low = finding("mapped-bfe", reading(101.9))
    assert (low.outcome, low.advisory, low.effect_ft) == ("needs-judgement", False, 4.1)
    assert "between cross section B at 102 ft and cross section C at 106 ft" in low.reason
    assert finding("mapped-bfe", reading(101.9, floor_ft=106)).advisory and finding("mapped-bfe", reading(107)).advisory


def test_a_reading_for_the_low_end_of_a_long_parcel_needs_the_house_to_be_there():
    fringe = box(100, 100, 180, 950)
    assert "holds only for the downstream part" in finding("mapped-bfe", reading(100.6), fringe).reason
    assert asked(reading(100.6, footprint=corners(110, 110, 150, 150)), fringe) == []
    assert asked(reading(100.6, footprint=corners(110, 900, 150, 940)), fringe) == ["mapped-bfe"]
    assert asked(reading(101.9), box(100, 450, 180, 520)) == []  # a small lot that section B crosses


def test_the_countys_shift_is_applied_and_another_is_doubted():
    older = {"datum": "NGVD29"}
    assert asked(from_map(103.9, datum="NGVD29")) == []
    assert asked(reading(103, 100.9, datum_shift_ft=-2.1, site=older)) == []
    assert asked(reading(103, 100, datum_shift_ft=-3, site=older)) == ["mapped-datum"]
    assert asked(reading(100.9, datum="NGVD29", site=older)) == []
    assert asked(reading(99.5, datum="NGVD29", site=older)) == ["mapped-bfe"]


def test_naming_another_datum_does_not_escape_the_map():
    unshifted = FloodMap([zone("AE", 0, 0, 200, 1_000, datum_shift_ft=None), section(500, 102), section(1_000, 106)])
    study = reading(90, datum="NGVD29", site={"datum": "NGVD29", "mapped_floodway": "none"})
    assert asked(study, atlas=unshifted) == ["mapped-datum"]
    assert asked(with_paperwork(study, map_datum="NAVD88"), atlas=unshifted) == ["datum"]
    assert asked(with_paperwork(study, map_datum="NGVD29"), atlas=unshifted) == ["mapped-datum"]


@pytest.mark.parametrize(
    ("sides", "site", "questions", "in_floodway"),
    [
        (None, {}, ["mapped-floodway"], False),
        ((100, 900, 150, 940), {}, [], False),
        ((55, 900, 100, 940), {}, ["mapped-floodway"], False),  # closer than the map can tell
        ((45, 900, 100, 940), {}, None, True),
        ((100, 900, 102, 902), {}, ["mapped-floodway", "mapped-place"], False),  # a speck is not a house
        ((100, 1_000, 150, 1_040), {}, ["mapped-floodway", "mapped-place"], False),  # on the neighbor's land
        ((100, 900, 150, 940), {"alters_watercourse": True}, ["mapped-floodway"], False),
        ((300, 900, 350, 940), {"zone": "X", "mapped_floodway": "none"}, [], False),
        ((180, 900, 230, 940), {"zone": "X", "mapped_floodway": "none"}, ["mapped-zone"], False),
    ],
)
def test_a_footprint_settles_the_zone_and_the_floodway(sides, site, questions, in_floodway):
    found = assessed(reading(106, site=site, footprint=corners(*sides) if sides else []), RANCH)
    mapped = sorted(each.id for each in found.questions if each.id.startswith("mapped"))
    assert (found.in_floodway, mapped) == (in_floodway, ["mapped-floodway"] if questions is None else questions)


def test_one_work_that_is_not_drawn_may_be_in_the_floodway():
    study = reading(106, footprint=corners(100, 900, 150, 940)) | {"other_works": [{"name": "Wall", "kind": "wall"}]}
    assert "mapped-floodway" in asked(study, RANCH)


def test_a_floodway_on_another_stream_does_not_excuse_a_rise():
    plain = box(1_100, 1_100, 1_200, 1_200)
    assert "no floodway on this stream" in finding("mapped-floodway", reading(100, site={"zone": "A"}), plain).reason
    assert finding("mapped-floodway", reading(103, site={"mapped_floodway": "none"})).advisory


@pytest.mark.parametrize(
    ("flood", "floor_ft", "questions"),
    [
        ({"depth_ft": 3}, 103, []),
        ({"depth_ft": 1}, 101, ["mapped-depth"]),
        ({"no_depth_number": True}, 102, ["mapped-depth"]),
    ],
)
def test_the_depth_in_zone_ao(flood, floor_ft, questions):
    study = proposal(
        {"method": "zone-ao", **flood}, floor_ft, {"zone": "AO", "mapped_floodway": "none"}, highest_grade_ft=100
    )
    assert asked(study, box(1_100, 100, 1_200, 200)) == questions


def test_the_maps_velocity_counts_where_none_or_less_is_given():
    study = proposal(
        {"method": "zone-ao", "depth_ft": 3}, 103, {"zone": "AO", "mapped_floodway": "none"}, highest_grade_ft=100
    )
    study["provisions"] = {"ao_velocity_fps": {"value": 5, "citation": "Local code"}}
    sheet = box(1_100, 100, 1_200, 200)
    assert (assessed(study, sheet).verdict, asked(at(study, velocity_fps=4), sheet)) == ("fails", ["mapped-velocity"])


def test_a_new_study_is_held_to_the_maps_elevation_without_its_being_typed():
    study = at(
        documented(level_3(rules="nfip", buildings=[house(lowest_floor_ft=110)])), zone="AE", mapped_floodway="none"
    )
    higher = FloodMap([zone("AE", 0, 0, 200, 1_000), section(500, 111), section(1_000, 115)])
    floor = finding("lowest-floor", study, atlas=higher)
    assert (floor.outcome, floor.limit) == ("fails", 112)
    assert "mapped-bfe" in asked(at(study, effective_bfe_ft=106), atlas=higher)


@pytest.mark.parametrize(
    ("panel", "departs"), [("99001C0105F", False), ("105 F", False), ("0105E", True), ("0110F", True)]
)
def test_the_panel(panel, departs):
    assert bool(finding("mapped-panel", with_paperwork(reading(103), map_panel=panel))) == departs


def test_a_site_that_the_map_does_not_hold_can_meet_and_the_official_is_told():
    found = assess(Study.parse(reading(90)), facts=Facts.parse({"map": {"edition": 1, "imported_on": "2025-01-01"}}))
    assert (found.verdict, "mapped-place" in [each.id for each in found.notes]) == ("meets", True)


@pytest.mark.parametrize(
    ("parcel", "least_ft"),
    [(box(100, 1_100, 180, 1_200), 104), (box(100, 400, 180, 1_200), 105)],  # 100 ft above section C, and across it
)
def test_where_the_map_gives_no_estimate_a_reading_is_set_beside_the_nearest_line(parcel, least_ft):
    assert asked(reading(least_ft - 0.1), parcel) == ["mapped-bfe"]
    assert "cross section C at 106 ft" in finding("mapped-bfe", reading(90), parcel).reason
    told = finding("mapped-bfe", reading(least_ft + 0.1), parcel)
    assert told.advisory and "has not been compared" in told.reason


def test_a_pad_does_not_place_the_house_whose_name_it_shares():
    def on_pad(**building):
        pad = {"name": "House", "top_ft": 101, "footprint": corners(110, 110, 150, 150)}
        return asked(reading(100.6, name="House", **building) | {"fills": [pad]}, box(100, 100, 180, 950))

    assert (on_pad(), on_pad(footprint=corners(115, 115, 145, 145))) == (["mapped-bfe"], [])
    assert "mapped-place" in on_pad(footprint=corners(115, 115, 117, 117))


def test_a_speck_is_not_a_shop():
    assert "mapped-place" in asked(reading(106, use="nonresidential", footprint=corners(100, 900, 102, 902)), RANCH)


@pytest.mark.parametrize(("beside", "questions"), [("A", ["mapped-zone"]), ("AR", ["mapped-zone"]), ("X", [])])
def test_the_elevation_of_zone_ae_does_not_serve_for_the_zone_beside_it(beside, questions):
    given = box(100, 600, 500, 625), FloodMap([*ZONES[:3], zone(beside, 200, 0, 600, 1_000), *SECTIONS])
    assert asked(reading(103), *given) == questions
    assert asked(reading(103, footprint=corners(110, 600, 150, 625)), *given) == []


def test_the_official_is_told_of_the_part_of_a_site_that_the_map_leaves_out():
    study = reading(90, site={"zone": "X", "mapped_floodway": "none"})
    assert "leaves out 90%" in finding("mapped-place", study, box(900, 1_400, 1_000, 2_400)).reason


@pytest.mark.parametrize("lot", [LOT, box(100, 925, 180, 950)])
def test_the_floodways_rise_goes_with_the_estimate_to_the_upstream_line(lot):
    """Idaho sets floors from the flood with the floodway, which is 106.4 ft at section C."""
    atlas = FloodMap([*ZONES, *(replace(each, floodway_bfe_ft=each.bfe_ft + 0.4) for each in SECTIONS)])
    found = look_up(atlas, lot, "idaho")
    assert "as high as 106.40 ft" in found.headline
    site = {"floodway_bfe_ft": found.map.bfe.floodway_bfe_ft}
    studies = (from_map(ft, lot, **site) | {"rules": "idaho"} for ft in (106.39, 106.4))
    assert [asked(each, lot, atlas) for each in studies] == [["estimated-bfe"], []]
