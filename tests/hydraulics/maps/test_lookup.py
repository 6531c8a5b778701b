"""The map's answer for a place, against a valley that is worked by hand."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydraulics.maps.flood_map import FloodMap
from hydraulics.maps.lookup import answer_at, look_up
from hydraulics.maps.pieces import in_pieces
from hydraulics.rules.provisions import Provision, rule_set
from tests.valley import SECTIONS, VALLEY, ZONES, bfe_line, box, line, point, section, zone


def bfe_at(place, *lines, zones=ZONES):
    found = answer_at(FloodMap([*zones, *lines]), place).bfe
    return found and found.bfe_ft


def test_a_point_between_two_sections():
    found = look_up(VALLEY, point(120, 625), "arizona")
    assert (found.zone, found.floodway, found.bfe_ft, found.datum) == ("AE", False, 103.0, "NAVD88")
    assert (found.panel, found.required_ft, found.map.floodway_distance_ft) == ("99001C0105F", 104.0, 70)
    said = dict(found.rows)
    assert "estimate between cross section B at 102 ft and cross section C at 106 ft" in said["Base flood elevation"]
    assert "must be at 104.00 ft NAVD 88 or higher" in said["Required height"]
    assert "A floor at 107.00 ft does not depend on the estimate" in said["Required height"]
    assert "March 4, 2020" in said["Map panel"] and "Map revisions" not in said
    assert [each["properties"]["name"] for each in found.lines] == ["Cross section B", "Cross section C"]


def test_a_parcel_takes_its_highest_flood_and_its_most_hazardous_zone():
    found = answer_at(VALLEY, box(0, 400, 400, 950))
    assert [(each.zone, each.floodway, each.share) for each in found.zones] == [
        ("AE", True, pytest.approx(0.125, abs=0.001)),
        ("AE", False, pytest.approx(0.375, abs=0.001)),
        ("X", False, pytest.approx(0.5, abs=0.001)),
    ]
    assert (found.bfe.bfe_ft, found.bfe.lowest_line.letter, found.floodway_distance_ft) == (105.6, "A", 0)
    assert [each.number for each in (*found.panels, *found.lomrs)] == ["99001C0105F", "99001C0110F", "22-99-0001P"]


def test_the_flood_is_read_only_where_the_parcel_is_in_it():
    leaning = line((190, 100), (600, 100), (600, 950), (190, 125)).convex_hull  # It leaves Zone AE at 145 ft north.
    assert answer_at(VALLEY, leaning).bfe.bfe_ft == 100.6


def test_a_corner_of_a_ranch_counts_but_a_shared_line_does_not():
    ranch = FloodMap([zone("A", 0, 0, 40, 40), zone("X", 40, 0, 20_000, 20_000)])
    assert answer_at(ranch, box(0, 0, 20_000, 20_000)).zone == "A"
    assert answer_at(VALLEY, box(199.95, 100, 300, 200)).zone == "X"


@pytest.mark.parametrize("place", [point(5_000, 5_000), box(-900, 0, -800, 100)])
def test_with_no_map_it_says_so(place):
    found = look_up(VALLEY, place, "arizona")
    assert (found.zone, found.bfe_ft, found.required_ft) == (None, None, None)
    assert "no flood map" in found.headline and "Zone X" not in str(found.rows)


def test_a_parcel_that_the_map_partly_leaves_out_is_not_called_safe():
    found = look_up(VALLEY, box(500, 1_400, 600, 1_900), "nfip")
    assert found.headline.startswith("The map leaves out 80% of this place") and "outside" not in found.headline


@pytest.mark.parametrize("place", [point(100, 1_010), point(100, -10), box(100, 900, 150, 1_100)])
def test_it_declines_where_nothing_brackets_the_place(place):
    found = look_up(VALLEY, place, "arizona")
    assert (found.zone, found.bfe_ft, found.required_ft) == ("AE", None, None)
    assert "No two of the map's elevation lines" in dict(found.rows)["Base flood elevation"]


@pytest.mark.parametrize("name", ["V", "VE", "AR", "A99", "D"])
def test_a_zone_whose_rules_are_not_known_is_named_and_given_no_height(name):
    coast = FloodMap([zone(name, 0, 0, 100, 100, bfe_ft=14, datum="NAVD88"), *SECTIONS])
    found = look_up(coast, point(50, 50), "nfip")
    assert (found.zone, found.required_ft, found.required_above_ground_ft) == (name, None, None)
    assert f"Zone {name}" in found.headline


def test_a_static_bfe_a_depth_and_zone_a():
    pond, sheet, plain = (look_up(VALLEY, point(1_200, north), "arizona") for north in (700, 200, 1_200))
    assert (pond.zone, pond.bfe_ft, pond.bfe_is_estimate, pond.required_ft) == ("AH", 120, False, 121)
    assert (sheet.zone, sheet.bfe_ft, sheet.depth_ft, sheet.required_above_ground_ft) == ("AO", None, 3, 4)
    assert (plain.zone, plain.bfe_ft, plain.required_ft) == ("A", None, None)
    assert look_up(FloodMap([zone("AO", 0, 0, 9, 9)]), point(5, 5), "nfip").required_above_ground_ft == 2


def test_the_height_follows_the_rules():
    place, local = point(120, 250), Provision(value=2, citation="Town Code 4-1")
    assert look_up(VALLEY, place, "nfip").required_ft == 101
    assert look_up(VALLEY, place, "nfip", rule_set("nfip") | {"freeboard_ft": local}).required_ft == 103
    # Idaho counts the floodway's rise: the whole foot allowed, until the Floodway Data Table says less.
    assert look_up(VALLEY, place, "idaho").required_ft == 102
    table = [replace(each, floodway_bfe_ft=each.bfe_ft + 0.4) for each in SECTIONS]
    assert look_up(FloodMap([*ZONES, *table]), place, "idaho").required_ft == 101.4


def test_a_floodway_on_another_stream_is_not_this_ones():
    assert answer_at(VALLEY, point(120, 250)).stream_has_floodway is True
    assert answer_at(VALLEY, point(1_200, 1_200)).stream_has_floodway is False


def test_bfe_lines_bend_the_profile_and_serve_where_there_are_no_sections():
    assert bfe_at(point(100, 550), *SECTIONS, bfe_line(600, 105)) == 103.5
    assert bfe_at(point(100, 550), bfe_line(500, 102), bfe_line(600, 105)) == 103.5
    assert bfe_at(point(100, 550), bfe_line(500, 102), bfe_line(600, 160)) is None  # of two streams


def test_sections_of_two_streams_bracket_nothing():
    assert bfe_at(point(100, 250), section(0, 100), section(500, 102, stream="Other Wash")) is None
    assert bfe_at(point(100, 250), section(0, 100), section(500, 60)) is None  # one name, by mistake
    assert bfe_at(point(100, 250), section(0, 100), section(500, 102, datum="NGVD29")) is None


def test_where_two_floods_meet_the_higher_counts():
    def tributary(*levels):
        return [
            section(north, ft, stream="Side Wash", west=80, east=160)
            for north, ft in zip((200, 300), levels, strict=True)
        ]

    assert bfe_at(point(120, 250), *SECTIONS, *tributary(110, 112)) == 111
    assert bfe_at(point(120, 250), *SECTIONS, *tributary(90, 92)) == 101
    assert bfe_at(point(120, 320), *SECTIONS, *tributary(110, 112)) is None  # up the tributary, past its last line


def test_the_floodplain_may_bulge_past_the_lines_but_not_far():
    wide = [zone("AE", -2_000, 0, 2_000, 1_000)]
    assert (bfe_at(point(400, 250), *SECTIONS, zones=wide), bfe_at(point(900, 250), *SECTIONS, zones=wide)) == (
        101,
        None,
    )


def test_a_wide_rivers_sections_are_found_miles_away():
    river = [zone("AE", -200, -9_000, 200, 9_000)]
    assert bfe_at(point(0, 0), section(-8_000, 10), section(8_000, 12), zones=river) == 11


@given(st.floats(-190, 190), st.floats(1, 999), st.permutations(SECTIONS), st.booleans(), st.sampled_from([1, 5_280]))
def test_the_estimate_is_the_profile_however_the_map_is_drawn(east, north, sections, backward, unit_ft):
    first, *rest = (replace(each, station=each.station / unit_ft) for each in sections)
    first = replace(first, outline=first.outline.reverse()) if backward else first
    expected = 100 + north * 0.004 + max(north - 500, 0) * 0.004
    assert bfe_at(point(east, north), first, *rest, zones=list(in_pieces(ZONES))) == pytest.approx(expected, abs=0.051)


@pytest.mark.parametrize(("pond_ft", "figures"), [(102, (103, 106)), (104, (104, 106)), (107, (107, 107))])
def test_a_zones_own_figure_does_not_hide_the_doubt_of_the_estimate_beside_it(pond_ft, figures):
    pond = zone("AE", 200, 0, 600, 1_000, bfe_ft=pond_ft, datum="NAVD88")
    found = answer_at(FloodMap([*ZONES[:3], pond, *SECTIONS]), box(100, 600, 500, 625)).bfe
    assert (found.bfe_ft, found.highest_ft) == figures


@pytest.mark.parametrize("name", ["AO", "A", "AR", "A99", "D", "X"])
def test_the_height_for_zone_ae_is_not_given_for_the_zone_beside_it(name):
    found = look_up(FloodMap([*ZONES[:3], zone(name, 200, 0, 600, 1_000), *SECTIONS]), box(100, 600, 500, 625), "nfip")
    said = found.headline, dict(found.rows)["Required height"]
    assert (found.required_ft, [f"Zone {name}" in each for each in said]) == (103, [name != "X"] * 2)


def test_a_floodway_in_zone_x_is_not_left_out_of_the_headline():
    fringe = FloodMap([zone("X", 0, 0, 9, 9, floodway=True, subtype="COMMUNITY ENCROACHMENT AREA")])
    assert "Zone X, in the floodway" in look_up(fringe, point(5, 5), "nfip").headline


def test_a_stream_across_dry_ground_does_not_hide_the_higher_flood_of_the_places_own():
    creek = [section(north, ft, stream="Creek", west=250, east=300) for north, ft in ((150, 101), (350, 102))]
    zones, own = [zone("AE", -200, 0, 200, 500), zone("AE", 250, 0, 300, 500)], [bfe_line(0, 100), bfe_line(500, 108)]
    assert [bfe_at(point(east, 250), *own, *creek, zones=zones) for east in (190, 275)] == [104, 101.5]
