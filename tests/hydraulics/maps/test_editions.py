"""Cutting a map into pieces, and comparing two editions of it."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from hydraulics.formats.gis import read_map
from hydraulics.maps.differences import Change, Summary, change, differences
from hydraulics.maps.flood_map import FloodMap
from hydraulics.maps.pieces import MOST_POINTS, cut, in_pieces, joined
from hydraulics.maps.zones import Zone
from tests.map_files import area, as_shapefiles, download, on_earth, read


def ragged(seed, count=3_000):
    turns, radii = (
        np.linspace(0, 2 * np.pi, count, endpoint=False),
        np.random.default_rng(seed).uniform(0.1, 0.11, count),
    )
    return shapely.Polygon(np.column_stack([-112 + radii * np.cos(turns), 33.5 + radii * np.sin(turns)]))


@settings(max_examples=8)
@given(st.integers(0, 1_000))
def test_a_zones_pieces_are_small_and_make_up_the_whole(seed):
    whole = Zone("X", False, ragged(seed).difference(shapely.Point(-112, 33.5).buffer(0.02)))
    pieces = list(in_pieces([whole]))
    assert all(each.outline.is_valid and shapely.get_num_coordinates(each.outline) <= MOST_POINTS for each in pieces)
    assert sum(each.outline.area for each in pieces) == pytest.approx(whole.outline.area, rel=1e-9)
    (again,) = joined(pieces)
    assert again.outline.geom_type == "Polygon" and again.outline.symmetric_difference(whole.outline).area < 1e-12


def test_redrawing_one_corner_leaves_the_other_pieces_as_they_were():
    corners = shapely.get_coordinates(ragged(1))
    corners[500] += 0.0001
    assert len(set(cut(ragged(1))) - set(cut(shapely.Polygon(corners)))) == 1


WET = Summary("AE", False, 100.0, "NAVD88", None, "1A")
DRY, NOWHERE = replace(WET, zone="X", bfe_ft=None, datum=None), Summary(None, False, None, None, None, None)


@pytest.mark.parametrize(
    ("old", "new", "forward", "back"),
    [
        (WET, WET, None, None),
        (WET, replace(WET, floodway=True), Change.INTO_FLOODWAY, Change.OUT_OF_FLOODWAY),
        (DRY, WET, Change.INTO_HAZARD_AREA, Change.OUT_OF_HAZARD_AREA),
        (WET, replace(WET, bfe_ft=100.1, panel="1B"), Change.HIGHER, Change.LOWER),
        (replace(DRY, zone="AO", depth_ft=1), replace(DRY, zone="AO", depth_ft=2), Change.HIGHER, Change.LOWER),
        (replace(WET, bfe_ft=98.0, datum="NGVD29"), WET, Change.OTHER_FLOOD, Change.OTHER_FLOOD),
        (WET, NOWHERE, Change.OFF_THE_MAP, Change.INTO_HAZARD_AREA),
        (NOWHERE, DRY, Change.ONTO_THE_MAP, Change.OFF_THE_MAP),
        (replace(DRY, zone="A"), WET, Change.OTHER_ZONE, Change.OTHER_ZONE),
        (DRY, replace(DRY, panel="1B"), Change.OTHER_PANEL, Change.OTHER_PANEL),
    ],
)
def test_a_change_is_named_for_its_gravest_part(old, new, forward, back):
    assert (change(old, new), change(new, old)) == (forward, back)


@pytest.mark.parametrize("revision", ["none", "lines", "zones", "panel"])
def test_the_shortcuts_find_just_what_looking_up_every_place_finds(revision):
    layers = download(rise_ft=revision == "lines")
    if revision == "zones":
        (floodway, (fringe, _), (dry, _)) = layers["S_FLD_HAZ_AR"]
        layers["S_FLD_HAZ_AR"] = [floodway, (fringe, area(120, -900, 290, 900)), (dry, area(290, -900, 1_000, 900))]
    if revision == "panel":
        layers["S_FIRM_PAN"][0][0]["FIRM_PAN"] = "04999C0001B"
    old, new = (FloodMap(read(read_map, as_shapefiles(each))[0]) for each in (download(), layers))
    places = [on_earth(area(x, y, x + 50, y + 50)) for x in (-150, 90, 150, 230, 500, 980, 1_500) for y in (0, 880)]
    every = [(index, Summary.at(old, each), Summary.at(new, each)) for index, each in enumerate(places)]
    changed = [each for each in every if each[1] != each[2]]
    assert list(differences(old, new, places)) == changed and bool(changed) == (revision != "none")
