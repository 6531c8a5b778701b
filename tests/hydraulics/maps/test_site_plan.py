import pytest
import shapely
from pyproj import Transformer
from shapely.geometry import shape

from hydraulics.maps.site_plan import Land, land_plan, site_plan
from hydraulics.maps.zones import Zone
from hydraulics.plots.review import site_plan_svg
from hydraulics.study.analysis import analyze
from hydraulics.study.document import Study
from tests.examples import house, level_2, pad
from tests.maps import EAST, NORTH, SYSTEM, located

FROM_EARTH = Transformer.from_crs("EPSG:4326", SYSTEM, always_xy=True)


def planned(data, land=None):
    study = Study.parse(data)
    return site_plan(study, analyze(study), land)


def drawn(plan, kind):
    return [feature.geometry for feature in plan.features if feature.kind == kind]


def test_with_no_coordinates_it_is_drawn_from_stations_and_lengths():
    plan = planned(level_2(floodway="conveyance", fills=[pad()], buildings=[house(section=None)]))
    assert plan.straightened and "no place on the earth" in plan.geojson()["units"]
    assert drawn(plan, "floodplain")[0].area == pytest.approx(420 * 800)
    assert drawn(plan, "floodplain")[0].contains(drawn(plan, "floodway")[0])
    # Section 1 is 400 ft up the stream, and stations 0 to 100 are 210 to 110 ft left of the channel.
    assert drawn(plan, "fill")[0].bounds == pytest.approx((370, -210, 430, -110))
    assert "for want of a section and edge stations: House" in " ".join(plan.notes)


def test_with_coordinates_the_geojson_puts_the_house_where_it_is():
    features = {each["properties"]["name"]: each for each in planned(located()).geojson()["features"]}
    corners = FROM_EARTH.transform(*shapely.get_coordinates(shape(features["House"]["geometry"])).T)
    assert [min(corners[0]), max(corners[0])] == pytest.approx([EAST + 150, EAST + 190], abs=0.05)
    assert [min(corners[1]), max(corners[1])] == pytest.approx([NORTH - 15, NORTH + 15], abs=0.05)
    assert features["Section 0"]["properties"]["bfe_ft"] == 105.2
    assert shape(features["Base floodplain"]["geometry"]).exterior.is_ccw


def test_upstream_of_a_section_is_upstream_on_the_map():
    plan = planned(located(buildings=[house(offset_ft=100, length_ft=30)]))
    assert drawn(plan, "building")[0].bounds[1::2] == pytest.approx((70, 100), abs=0.05)


def test_a_line_drawn_backward_is_named_and_upstream_is_still_upstream():
    data = located(buildings=[house(offset_ft=100, length_ft=30)])
    data["sections"][1]["cut_line"].reverse()
    plan = planned(data)
    assert plan.notes[0] == "Check the lines that run from right to left, looking downstream: 1."
    assert drawn(plan, "building")[0].bounds[1::2] == pytest.approx((70, 100), abs=0.05)


def test_a_section_with_no_line_lies_between_its_neighbors():
    data = located()
    del data["sections"][1]["cut_line"]
    assert drawn(planned(data), "section")[1].bounds == pytest.approx((-210, 0, 210, 0), abs=0.05)


@pytest.mark.parametrize(
    ("system", "words"),
    [("", "Give the site's coordinate system"), ("EPSG:4326", "outside the area"), ("EPSG:32612", "wrong length")],
)
def test_lines_in_no_system_or_the_wrong_one_keep_their_shape_and_stay_off_the_map(system, words):
    data = located()
    data["site"]["coordinate_system"] = system
    plan = planned(data)
    assert (plan.plane, plan.straightened) == (None, False)
    assert words in plan.notes[0]


def test_a_parcel_far_from_the_sections_is_questioned_and_left_off():
    plan = planned(located(), Land("7", shapely.box(-111.5, 33.4, -111.499, 33.401)))
    assert not drawn(plan, "parcel") and "miles from these sections" in plan.notes[-1]


def test_one_section_is_enough_for_a_figure_and_names_stay_text():
    svg = site_plan_svg(planned(level_2(count=1, buildings=[house(name="<b>$x$", section="0")])))
    assert "&lt;b&gt;$x$" in svg and "Floodplain" in svg


def test_graded_ground_is_drawn_where_it_is_raised():
    data = level_2()
    points = data["sections"][0]["points"]
    bench = points[1][1]
    data["sections"][0]["proposed_points"] = [*points[:2], (50, bench), (50, 110), (90, 110), (90, bench), *points[2:]]
    plan = planned(data)
    assert [each.bounds for each in drawn(plan, "fill")] == [pytest.approx((800, -160, 800, -120))]
    assert plan.legend["fill"] == "Raised ground"


def test_the_legend_names_femas_zones():
    outline = shapely.box(-112, 33, -111.999, 33.001)
    zones = [Zone(name, floodway, outline) for name, floodway in (("AO", False), ("AE", False), ("AE", True))]
    zones.append(Zone("AH", False, shapely.box(-112, 33.008, -111.999, 33.009)))  # half a mile away
    assert land_plan(Land("1", outline, zones)).contents == ["FEMA Zones AE, AO", "FEMA floodway", "parcel"]
