"""The demo's town is a consistent map, and its examples stand in it without changing their stories."""

from functools import partial

import numpy as np
import pytest
import shapely

from floodreview.demo import EXAMPLES, ground, lidar, sites, town
from hydraulics.criteria.assessment import assess
from hydraulics.formats.study_file import read_study
from hydraulics.formats.terrain import open_terrain
from hydraulics.maps.flood_map import FloodMap
from hydraulics.maps.lookup import answer_at
from hydraulics.maps.site_facts import facts_from_map
from hydraulics.maps.zones import Zone

IN_TOWN = ["level-1", "level-1-failing", "floodway", "normal-depth", "published"]


@pytest.fixture(scope="module")
def flood_map():
    return FloodMap(town.features())


def test_the_zones_cover_the_town_once_and_no_two_parcels_overlap(flood_map):
    zones = [each.outline for each in flood_map.of_kind(Zone)]
    whole = ground.on_earth(shapely.box(*ground.BOUNDS)).area
    assert sum(each.area for each in zones) / whole == pytest.approx(1, abs=1e-3)
    assert shapely.union_all(zones).area / whole == pytest.approx(1, abs=1e-3)
    plots = [plot for _, plot in town.plots().values()]
    assert len({number for number, _ in town.plots().values()}) == len(plots) > 300
    assert shapely.union_all(plots).area == pytest.approx(sum(each.area for each in plots))


@pytest.mark.parametrize("valley", ground.VALLEYS, ids=lambda valley: valley.name)
def test_the_floodplain_ends_where_the_ground_meets_the_flood(valley):
    along = np.arange(2000, 3200, 50)
    for side in (-1, 1):
        edge = valley.course.at(along, valley.edge_ft(along, valley.flood_depth_ft, side))
        assert ground.ground_ft(*edge.T) == pytest.approx(valley.flood_ft(along), abs=0.2)


def test_the_surveyed_example_lies_on_the_town_s_terrain(tmp_path):
    lidar.write(tmp_path / "town.tif")
    with open_terrain(tmp_path / "town.tif", height_unit="ft") as terrain:
        for section in sites.example("floodway").sections:
            stations, elevations = np.transpose(section.points)
            places = shapely.line_interpolate_point(shapely.LineString(section.cut_line), stations)
            assert terrain.heights_ft(shapely.get_coordinates(places)) == pytest.approx(elevations, abs=0.5)


@pytest.mark.parametrize("name", IN_TOWN)
def test_an_example_stands_on_its_parcel_and_keeps_its_findings(name, flood_map):
    study, written = sites.example(name), read_study((EXAMPLES / f"{name}.json").read_bytes())
    (lot,) = (each for each in town.lots() if each.number == study.site.parcel)
    assert lot.address == study.site.address
    for work in study.works:
        assert lot.outline.contains(work.shape)
        mapped = answer_at(flood_map, work.shape)
        assert (mapped.zone, mapped.in_floodway) == (study.site.zone, False)
    facts = facts_from_map(partial(answer_at, flood_map), lot.outline, study.works)
    here, there = assess(study, facts=facts), assess(written)
    assert here.verdict == there.verdict
    assert {(each.id, each.outcome) for each in here.open_findings} == {
        (each.id, each.outcome) for each in there.open_findings
    }
