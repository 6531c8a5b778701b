import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from shapely import Point, box

from hydraulics.core.errors import InputError
from hydraulics.core.units import FEET_PER_METER
from hydraulics.profiles.plan import Plan
from hydraulics.study.analysis import analyze
from hydraulics.study.condition import study_of
from hydraulics.terrain.contours import contours
from hydraulics.terrain.flooding import draw_flood
from hydraulics.terrain.lines import to_earth
from hydraulics.terrain.surface import Grid
from tests.floods import LEVELS_FT, LINES, VEE, drawn, sections_on, study_with, vee, warned, with_levels
from tests.grounds import Formula

BOUNDS = VEE.grid.bounds


def depth_at(drawing, x, y):
    return drawing.depths_on(Grid(x - 0.5, y + 0.5, 1, 1, 1))[0, 0]


def same(one, other, within=0.005):
    return (one ^ other).area <= within * other.area


def with_pit(x, y):
    """A cone 20 ft in radius where the flood's level cuts it, and 2 ft deep there."""
    return np.minimum(vee(x, y), 101 + y / 100 + np.hypot(x - 70, y - 100) / 10 + 99 * (np.hypot(x - 70, y - 100) > 24))


def meander(x, y):
    """The stream swings 150 ft to the east between the first and last lines, which reach only 100 ft."""
    return vee(x - 150 * np.sin(np.pi * np.clip(y, 0, 400) / 400) ** 2, y)


def bend(x, y):
    """A quarter circle of radius 200 ft."""
    return 100 + 2 * np.arctan2(y, x) + np.abs(np.hypot(x, y) - 200) / 10


def test_a_vee_valley():
    drawing = drawn()
    assert same(drawing.flood, box(-30, 0, 30, 400))
    assert [depth_at(drawing, x, 130) for x in (0, 10, 25)] == approx([3, 2, 0.5])
    assert np.isnan([depth_at(drawing, 35, 130), depth_at(drawing, 0, 402)]).all()
    assert sum(np.nansum(depths) for *_, depths in drawing.depths()) * 2**2 == approx(60 * 3 / 2 * 400)
    assert drawing.limits.length == approx(2 * 60, abs=1)
    assert (drawing.pools.is_empty, drawing.floodway.is_empty, drawing.change, drawing.warnings) == (
        True,
        True,
        None,
        (),
    )
    found = {each.wse_ft: each.line.bounds for each in drawing.bfe_lines}
    assert found == {ft: approx((-30, 100 * (ft - 103), 30, 100 * (ft - 103)), abs=0.3) for ft in (103, 104, 105, 106)}


def test_a_flood_over_many_windows_is_one_shape_and_a_cap_takes_larger_cells():
    fine = Formula(vee, BOUNDS, cell=0.35)
    drawing, capped = drawn(fine), drawn(fine, most_cells=20_000)
    assert (len(drawing.flood.geoms), len(drawing.flood.geoms[0].interiors)) == (1, 0)
    assert same(drawing.flood, box(-30, 0, 30, 400)) and same(capped.flood, drawing.flood, 0.01)
    assert list(warned(capped)) == ["coarsened"] and not drawing.warnings
    assert capped.grid.rows * capped.grid.columns <= 21_000 < drawing.grid.rows * drawing.grid.columns


def test_a_side_pool_is_kept_and_marked_until_the_flood_joins_it():
    terrain = Formula(with_pit, BOUNDS)
    drawing = drawn(terrain)
    assert same(drawing.pools, Point(70, 100).buffer(20), 0.02) and same(drawing.flood, box(-30, 0, 30, 400))
    assert depth_at(drawing, 70, 100) == approx(2) and "pools" in warned(drawing)
    higher = drawn(terrain, levels_ft=np.add(LEVELS_FT, 2))
    assert higher.pools.is_empty and higher.flood.contains(Point(70, 100))


def test_a_speck_is_left_off_the_boundary_but_not_the_depths():
    terrain = Formula(lambda x, y: np.where(np.hypot(x - 71, y - 101) < 1, 103.9, vee(x, y)), BOUNDS)
    drawing = drawn(terrain)
    assert drawing.pools.is_empty and depth_at(drawing, 71, 101) == approx(0.11)


def test_a_bend_floods_past_the_join_of_its_lines():
    terrain = Formula(bend, (-50, -50, 400, 400))
    sections = sections_on(terrain, [[(0, 100), (0, 260)], [(100, 0), (260, 0)]], length_ft=100 * math.pi)
    drawing = drawn(terrain, sections, [103 + math.pi, 103], floodways_ft=[(85, 115)] * 2)
    ring = lambda half: (Point(0, 0).buffer(200 + half, 64) - Point(0, 0).buffer(200 - half, 64)) & box(0, 0, 400, 400)  # noqa: E731
    assert same(drawing.flood, ring(30), 0.04) and "limit-of-study" not in warned(drawing)
    assert depth_at(drawing, 200 / math.sqrt(2), 200 / math.sqrt(2)) == approx(3)
    assert same(drawing.floodway, ring(15), 0.25)


def test_a_meander_is_followed_by_the_flood_and_the_floodway():
    terrain = Formula(meander, (-200, -100, 400, 500))
    sections = sections_on(terrain, LINES[::2], length_ft=510)
    drawing = drawn(terrain, sections, [107, 103], floodways_ft=[(85, 115)] * 2)
    assert drawing.flood.area == approx(60 * 400, rel=0.005) and depth_at(drawing, 150, 200) == approx(3)
    stream = shapely.LineString([(150 * math.sin(math.pi * y / 400) ** 2, y) for y in range(1, 400)])
    assert drawing.floodway.contains(stream) and not drawing.floodway.intersects(Point(175, 200))
    assert (drawing.fringe | drawing.floodway).area == approx(drawing.flood.area)
    assert shapely.coverage_is_valid([*drawing.fringe.geoms, *drawing.floodway.geoms])


def test_a_pool_past_the_join_is_not_drawn():
    terrain = Formula(lambda x, y: np.where(np.hypot(x - 140, y - 100) < 20, 90, vee(x, y)), BOUNDS)
    drawing = drawn(terrain)
    assert drawing.pools.is_empty and np.isnan(depth_at(drawing, 140, 100))


def test_the_floodway_of_a_straight_stream_joins_its_stations():
    drawing = drawn(floodways_ft=[(80, 110), (90, 110), (60, 110)])
    limits = shapely.Polygon([(20, 400), (10, 200), (40, 0), (-10, 0), (-10, 400)])
    assert same(drawing.floodway, limits & box(-30, 0, 30, 400))


def test_lines_drawn_either_way_and_with_bends():
    lines = [LINES[0], [(-100, 240), (-40, 200), (40, 200), (100, 170)], LINES[2]]
    drawing = drawn(sections=sections_on(VEE, lines))
    assert same(drawing.flood, box(-30, 0, 30, 400), 0.02) and not drawing.warnings
    assert depth_at(drawing, 20, 200) == approx(1)


def test_a_line_given_against_its_stations_is_turned():
    terrain = Formula(lambda x, y: vee(x - 40, y), BOUNDS)
    sections = sections_on(terrain, LINES)
    sections[1]["cut_line"].reverse()
    drawing = drawn(terrain, sections, floodways_ft=[(45, 70)] * 3)
    assert same(drawing.floodway, box(30, 0, 55, 400)) and warned(drawing) == {"lines-turned": "section B"}


def test_a_section_with_no_line_keeps_its_level_and_one_past_the_last_line_is_named():
    sections = sections_on(VEE, [*LINES, [(100, -90), (-100, -90)]])
    sections[1]["cut_line"] = sections[3]["cut_line"] = ()
    drawing = drawn(sections=sections, levels_ft=[107, 106, 103, 102])
    assert depth_at(drawing, 0, 200) == approx(4) and drawing.flood.bounds[1] == approx(0, abs=0.01)
    assert warned(drawing) == {"sections-left-out": "section D", "lines-guessed": "section B"}


def test_where_lines_cross_the_higher_water_is_drawn():
    lines = [[(100, 400), (-100, 400)], [(100, 150), (-100, 250)], [(100, 230), (-100, 150)], LINES[2]]
    drawing = drawn(sections=sections_on(VEE, lines), levels_ft=[107, 106, 105, 103])
    assert "lines-cross" in warned(drawing) and drawing.flood.is_valid
    assert depth_at(drawing, 30, 186) > 106 - vee(30, 186) - 0.01


def test_the_flood_and_the_floodway_cross_a_junction():
    """A tributary comes in from the east at y = 200, and the water is level."""
    height = lambda x, y: 100 + np.minimum(np.abs(x), np.hypot(np.minimum(x, 0), y - 200)) / 10  # noqa: E731
    terrain = Formula(height, (-200, -100, 400, 500), datum=None)
    lines = [[[(60, y), (-60, y)] for y in (400, 300)], [[(x, 140), (x, 260)] for x in (250, 100)]]
    lines.append([[(60, y), (-60, y)] for y in (100, 0)])
    reaches = [
        {"name": name, "sections": sections_on(terrain, each, 100), "flows": {"A": [10]}}
        for name, each in zip(("Upper", "Tributary", "Lower"), lines, strict=True)
    ]
    reaches[2]["downstream"] = [{"kind": "known", "wse_ft": 103}]
    junction = {"upstream": [0, 1], "downstream": [2], "lengths_ft": [200, 200]}
    study = study_of(Plan.parse({"name": "p01", "profiles": ["100"], "reaches": reaches, "junctions": [junction]}))
    study = study.model_copy(update={"flood": study.flood.model_copy(update={"floodway": True})})
    drawing = draw_flood(study, with_levels(study, [103] * 6, floodways_ft=[(50, 70)] * 6), terrain)
    assert same(drawing.flood, box(-30, 0, 30, 400) | box(0, 170, 250, 230)) and depth_at(drawing, 50, 200) == approx(3)
    assert len(drawing.floodway.geoms) == 1 and drawing.floodway.contains(box(-9, 1, 9, 399) | box(30, 197, 249, 203))
    assert list(warned(drawing)) == ["datum-unstated"]


def test_the_headwater_stands_right_up_to_a_crossing():
    deck = {"deck": [(0, 104, None), (200, 104, None)], "distance_ft": 100, "width_ft": 20}
    parts = {"structures": [{"method": "weir", "name": "Road", "section": "B", **deck}]}
    drawing = drawn(levels_ft=[107, 106, 103], parts=parts)
    assert [depth_at(drawing, 0, y) + vee(0, y) for y in (150, 100, 50)] == approx([106, 106, 104.5])


def test_water_over_the_ends_of_the_lines_is_a_limit_of_study():
    drawing = drawn(sections=sections_on(VEE, [[(100, y), (-20, y)] for y in (400, 200, 0)]))
    assert same(drawing.flood, box(-20, 0, 30, 400)) and drawing.limits.length == approx(400 + 2 * 50, abs=1)
    assert list(warned(drawing)) == ["limit-of-study"]


def test_the_edge_of_the_terrain_is_no_shore():
    drawing = drawn(Formula(vee, (-200, 100, 200, 500)), sections_on(VEE, LINES))
    assert same(drawing.flood, box(-30, 100, 30, 400), 0.01) and drawing.limits.intersects(box(-1, 98, 1, 102))
    assert warned(drawing).keys() == {"off-terrain", "edge-of-terrain"}
    assert same(drawing.studied, box(-100, 100, 100, 400))


def test_a_channel_that_the_terrain_shows_dry_is_named():
    decked = Formula(lambda x, y: np.where(np.abs(y - 200) < 10, np.maximum(vee(x, y), 106), vee(x, y)), BOUNDS)
    drawing = drawn(decked, sections_on(VEE, LINES))
    assert (len(drawing.flood.geoms), warned(drawing)) == (2, {"flood-broken": "sections A, B"})


def test_land_behind_a_levee_is_drawn_and_the_map_says_so():
    sections = [each | {"levees": [(85, 110)]} for each in sections_on(VEE, LINES)]
    drawing = drawn(sections=sections)
    assert drawing.flood.contains(Point(25, 100)) and warned(drawing) == {"levees-ignored": "sections A, B, C"}
    assert not drawn(sections=[each | {"levees": [(50, 110)]} for each in sections]).warnings


def test_a_result_that_rests_on_an_omission_is_named():
    study = study_with(sections_on(VEE, LINES))
    results = with_levels(study, LEVELS_FT)
    results.profiles[0].sections[0] = results.all_sections[0].model_copy(update={"not_computed": "A pump"})
    assert warned(draw_flood(study, results, VEE)) == {"not-computed": "section A"}


def test_two_datums_need_a_shift():
    lower, sections = Formula(lambda x, y: vee(x, y) - 2, BOUNDS, datum="NGVD29"), sections_on(VEE, LINES)
    with pytest.raises(InputError, match="NAVD 88 and the terrain on NGVD 29, with no shift"):
        drawn(lower, sections)
    assert same((shifted := drawn(lower, sections, datum_shift_ft=2)).flood, box(-30, 0, 30, 400))
    assert not shifted.warnings
    assert "4.00 ft above" in warned(drawn(lower, sections, datum_shift_ft=-2))["ground-differs"]
    assert "datum-unstated" in warned(drawn(Formula(vee, BOUNDS, datum=None)))


@pytest.mark.parametrize(
    ("terrain", "lines", "cause"),
    [
        (Formula(lambda x, y: vee(x, y) / FEET_PER_METER, BOUNDS), LINES, "height unit"),
        (Formula(vee, (1000, 1000, 1200, 1200)), LINES, "No section's line lies on the terrain"),
        (Formula(lambda x, y: vee(x, y) + 5, BOUNDS), LINES, "nowhere above the terrain"),
        (VEE, [LINES[0], [], []], "at least two"),
        (VEE, [LINES[1]] * 3, "enclose no land"),
    ],
)
def test_what_cannot_be_drawn_is_refused(terrain, lines, cause):
    sections = [each | {"cut_line": line} for each, line in zip(sections_on(VEE, LINES), lines, strict=True)]
    with pytest.raises(InputError, match=cause):
        drawn(terrain, sections)


def test_a_rise_of_hundredths_floods_a_strip_narrower_than_a_cell():
    """At 10 to 1, 0.03 ft is 0.3 ft on each side. It tapers to nothing at A and C, and counts from 0.005 ft."""
    drawing = drawn(Formula(vee, BOUNDS, cell=5), rises_ft=[0, 0.03, 0])
    change = drawing.change
    assert change.newly_flooded.area == approx(2 * 0.3 / 2 * 400 * (1 - (1 / 6) ** 2), rel=0.01)
    assert same(change.deepened, box(-30, 200 / 6, 30, 400 - 200 / 6)) and change.no_longer_flooded.area < 1e-3
    assert change.greatest_rise_ft == approx(0.03)
    lots = box(20, 150, 80, 250), box(20, 50, 80, 100), box(20, 0, 80, 20), box(31, 150, 80, 250)
    assert [drawing.rise_ft(lot) for lot in lots] == approx([0.03, 0.015, 0, 0])


def test_a_rise_that_prints_as_nothing_floods_nothing():
    change = drawn(rises_ft=[0.004] * 3).change
    assert (change.newly_flooded.is_empty, change.deepened.is_empty, change.greatest_rise_ft) == (True, True, 0)


@pytest.mark.parametrize("by_footprint", [False, True])
def test_filled_ground_is_not_flooded(by_footprint):
    terrain, toe = Formula(vee, BOUNDS, cell=0.5), box(15, 170, 50, 220)
    fill = {"name": "Pad", "top_ft": 109, "section": "B", "left_ft": 50, "right_ft": 85}
    fill |= (
        {"footprint": to_earth(terrain, toe).exterior.coords[:4]}
        if by_footprint
        else {"offset_ft": 20, "length_ft": 50}
    )
    drawing = drawn(terrain, rises_ft=[0.5] * 3, parts={"fills": [fill]}, proposed=True)
    assert same(drawing.flood, box(-35, 0, 35, 400) - toe)
    assert same(drawing.change.no_longer_flooded, box(15, 170, 30, 220), 0.04)
    assert drawing.change.newly_flooded.area == approx(5 * (800 - 50), rel=0.01)


def test_the_flood_climbs_the_side_of_a_fill():
    """Water stands 1.5 ft deep at the toe, at x = 15. The side climbs 1 in 4 on ground that climbs 1 in 10."""
    fill = {"name": "Pad", "top_ft": 109, "section": "B", "left_ft": 20, "right_ft": 85, "side_slope": 4}
    drawing = drawn(rises_ft=[0] * 3, parts={"fills": [fill | {"offset_ft": 50, "length_ft": 100}]}, proposed=True)
    across = drawing.flood & shapely.LineString([(-100, 200), (100, 200)])
    assert across.bounds == approx((-30, 200, 15 + 1.5 / 0.35, 200), abs=0.2)


def test_fill_with_no_outline_is_named():
    fill = {"name": "Pad", "top_ft": 109, "section": "B", "left_ft": 50, "right_ft": 85}
    assert warned(drawn(rises_ft=[0.1] * 3, parts={"fills": [fill]})) == {"work-not-drawn": "Pad"}


def test_supercritical_flow_is_drawn_at_critical_depth():
    steep = Formula(lambda x, y: vee(x, 8 * y), BOUNDS)
    flood = {"method": "normal-depth", "slope": 0.08}
    study = study_with(
        [each | {"left_bank_ft": None, "right_bank_ft": None} for each in sections_on(steep, LINES)], flood=flood
    )
    drawing = draw_flood(study, analyze(study), steep)
    critical_ft = (2 * 500**2 / 32.174 / 10**2) ** (1 / 5)  # in a triangle
    assert depth_at(drawing, 0, 100) == approx(critical_ft, abs=0.01)
    assert [each.wse_ft for each in sorted(drawing.bfe_lines, key=lambda each: each.wse_ft)] == list(range(105, 135, 5))


@settings(max_examples=8)
@given(st.floats(0, 2 * math.pi), st.sampled_from([1, FEET_PER_METER]))
def test_rotation_and_units_change_nothing(angle, unit_ft):
    turn = np.exp(1j * angle) / unit_ft
    height = lambda x, y: with_pit(((x + 1j * y) / turn).real, ((x + 1j * y) / turn).imag)  # noqa: E731
    terrain = Formula(height, np.array([-1, -1, 1, 1]) * 600 / unit_ft, 2 / unit_ft, None, unit_ft)
    lines = [[((complex(*end) * turn).real, (complex(*end) * turn).imag) for end in line] for line in LINES]
    drawing = drawn(terrain, sections_on(terrain, lines), floodways_ft=[(85, 110)] * 3)
    acres = [drawing.acres(each) for each in (drawing.flood, drawing.floodway, drawing.pools)]
    assert acres == approx(np.array([60 * 400, 25 * 400, math.pi * 20**2]) / 43_560, rel=0.02)
    assert drawing.limits.length * unit_ft == approx(120, abs=1) and list(warned(drawing)) == ["pools"]


@settings(max_examples=6)
@given(st.integers(0, 1000), st.lists(st.floats(0.05, 2), min_size=3, max_size=3))
def test_a_higher_flood_contains_a_lower_on_rough_ground(seed, rises_ft):
    waves = np.random.default_rng(seed).normal(0, 0.15, (6, 2))
    terrain = Formula(lambda x, y: vee(x, y) + sum(0.5 * np.sin(a * x + b * y) for a, b in waves), BOUNDS)
    low, high = (drawn(terrain, levels_ft=np.add(LEVELS_FT, each)) for each in (0, rises_ft))
    assert low.extent.is_valid and high.extent.is_valid and high.extent.buffer(0.5).contains(low.extent)
    before, after = (np.nan_to_num(each.depths_on(low.grid)) for each in (low, high))
    assert (after >= before).all()


def test_contours_of_a_vee():
    found = contours(VEE, (-100, 0, 100, 400), shift_ft=0.25)
    assert found.interval_ft == 1 and {each.elevation_ft for each in found.lines} == set(range(101, 115))
    for each in found.lines:
        assert vee(*shapely.get_coordinates(each.line).T) + 0.25 == approx(each.elevation_ft, abs=0.11)
        assert each.is_index == (each.elevation_ft % 5 == 0) and box(-100, 0, 100, 400).covers(each.line)
    assert contours(VEE, (900, 900, 1000, 1000)).lines == ()
    with pytest.raises(InputError, match="larger contour interval"):
        contours(VEE, BOUNDS, interval_ft=0.001)
