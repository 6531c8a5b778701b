"""A footprint through the pages. The parcel runs from 100 to 300 ft east of the stream."""

import json

import pytest
import shapely
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from floodreview.parcels import land
from floodreview.studies import assessing, drafts
from floodreview.studies.printed import describe_work
from hydraulics.formats.gis import Lot
from hydraulics.formats.outlines import write_corners
from hydraulics.maps.zones import Zone
from hydraulics.sections.survey import CrossSection
from tests.footprints import on_earth, rectangle
from tests.maps import as_geojson, box, located

HOUSE = {"name": "House", "use": "residential", "work": "new", "lowest_floor_ft": "112", "footprint-corners": ""}
DRAWN = {"footprint-corners": write_corners(on_earth(rectangle(150, 70, 190, 100)))}
RECTANGLE = {
    "rectangle-width_ft": "40",
    "rectangle-depth_ft": "30",
    "rectangle-origin": "The parcel's center",
    "rectangle-east_ft": "-30",
    "rectangle-north_ft": "85",
}


def area(*sides):
    return shapely.Polygon(on_earth(rectangle(*sides)))


@pytest.fixture
def mapped(county):
    zones = [
        Zone("AE", True, area(-120, -900, 120, 900), bfe_ft=106, datum="NAVD88"),
        Zone("AE", False, area(120, -900, 400, 900), bfe_ft=106, datum="NAVD88"),
    ]
    land.save_map(county, zones, source="Invented")
    lots = [Lot("101-22-003", "", "Example Owner 1", area(100, -100, 300, 100))]
    land.save_parcels(county, [*lots, Lot("4", "", "Example Owner 2", area(100, 100, 300, 300))])


@pytest.fixture
def application(draft):
    return draft(located(buildings=[]))


@pytest.fixture
def client(browse, people):
    return browse(people.applicant)


def address(application, route="buildings-new"):
    return reverse(route, args=[application.pk])


def place(application):
    work = assessing.build_study(application).works[0]
    return work.section, work.span_ft, work.offset_ft, work.length_ft


def upload(data, name="house.geojson"):
    return {"footprint-file": SimpleUploadedFile(name, data)}


@pytest.mark.parametrize(
    "way", [lambda: DRAWN, lambda: RECTANGLE, lambda: upload(as_geojson([({}, box(150, 70, 190, 100))]))]
)
def test_however_it_is_given_its_stations_follow(mapped, application, client, way):
    assert client.post(address(application), HOUSE | way()).status_code == 302
    assert place(application) == ("1", (20, 60), 100, 30)
    assert "left_ft" not in drafts.BUILDINGS.rows(application).get().data
    listed = dict(client.get(address(application, "step-works")).context["works"][0][2])
    assert listed["Footprint on the map"].startswith("1,200 sq ft with 4 corners")
    assert listed == dict(describe_work(assessing.build_study(application).works[0], "step-backwater"))


def test_it_follows_a_section_that_is_added_later(application, client, people):
    client.post(address(application), HOUSE | DRAWN)
    top, middle, last = located()["sections"]
    line = [(x, y + 90) for x, y in middle["cut_line"]]
    added = middle | {"name": "1.5", "cut_line": line, "length_channel_ft": 90}
    sections = [CrossSection.parse(each) for each in (top | {"length_channel_ft": 310}, added, middle, last)]
    drafts.replace_parts(application=application, actor=people.applicant, kind=drafts.SECTIONS, values=sections)
    assert place(application) == ("1.5", (20, 60), 10, 30)


def test_typed_stations_elsewhere_give_way_and_the_list_says_so(application, client):
    client.post(address(application), HOUSE | DRAWN | {"section": "1", "left_ft": 360, "right_ft": 400})
    assert place(application)[1] == (20, 60)
    assert "it is used instead: stations" in client.get(address(application, "step-works")).text


def test_an_error_elsewhere_keeps_what_a_file_gave(application, client):
    given = upload(as_geojson([({}, box(150, 70, 190, 100))]))
    again = client.post(address(application), HOUSE | given | {"name": ""}).context
    assert len(again["drawn"]["points"]) == 4
    client.post(address(application), HOUSE | {"footprint-corners": again["drawing"]["corners"].value()})
    assert place(application)[1] == (20, 60)


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ({"footprint-corners": write_corners(on_earth([(0, 0), (40, 30), (40, 0), (0, 30)]))}, "crosses itself"),
        ({"footprint-corners": "here\nand there"}, "Corners: "),
        (RECTANGLE | {"rectangle-depth_ft": ""}, "Length, south to north (ft): This is required"),
        (RECTANGLE | {"rectangle-origin": "The moon"}, "Measured from: "),
    ],
)
def test_a_faulty_footprint_saves_nothing_and_loses_nothing(mapped, application, client, slip, words):
    response = client.post(address(application), HOUSE | slip)
    assert words in response.text and 'value="112"' in response.text
    assert not drafts.BUILDINGS.rows(application).exists()


def test_without_a_script_a_button_shows_what_follows_and_a_rectangle_once_placed_can_be_replaced(
    mapped, application, client
):
    shown = client.post(address(application), {"footprint-corners": "", "show-footprint": ""} | RECTANGLE)
    assert "20 to 60 ft" in shown.text and "usa-error-message" not in shown.text
    used = {"footprint-rectangle_used": shown.context["drawing"]["rectangle_used"].value()}
    moved = {"footprint-corners": write_corners(on_earth(rectangle(160, 70, 200, 100)))}
    client.post(address(application), HOUSE | RECTANGLE | used | moved)
    assert place(application)[1] == (10, 50)


def test_a_form_with_no_box_keeps_the_footprint_and_an_empty_box_removes_it(application, client):
    client.post(address(application), HOUSE | DRAWN)
    edit = reverse("buildings-edit", args=[application.pk, drafts.BUILDINGS.rows(application).get().pk])
    assert client.post(edit, {key: HOUSE[key] for key in ("name", "use", "work")}).status_code == 302
    assert place(application)[1] == (20, 60)
    client.post(edit, HOUSE)
    assert place(application)[1] is None


def test_a_fence_is_drawn_as_a_line(application, client):
    line = {"footprint-corners": write_corners(on_earth([(150, 80), (190, 80)])), "footprint-is_line": "on"}
    client.post(address(application, "other_works-new"), {"name": "Fence", "kind": "fence", "build": "solid"} | line)
    assert place(application) == ("1", (20, 60), 80.5, 1)


def test_the_map_answers_for_the_footprint_and_names_no_owner(mapped, application, client):
    page = client.get(address(application))
    kinds = {each["properties"]["kind"] for each in page.context["drawn"]["map"]["features"]}
    assert kinds == {"zone", "zone-floodway", "lot", "section", "parcel"}
    assert "of the place is in it" in page.text and "Example Owner" not in page.text
    answer = client.post(f"{address(application)}footprint/?map", DRAWN).json()
    assert "The nearest is 30 ft away" in answer["html"] and "Example Owner" not in json.dumps(answer)
    assert answer["givesWay"] and "Required height" not in answer["html"]  # The study finds its own flood.


@pytest.mark.parametrize(("west_ft", "warnings"), [(115, ["reaches into"]), (125, ["within 10 ft"]), (135, [])])
def test_a_footprint_in_or_beside_the_floodway_is_warned_of(mapped, application, client, west_ft, warnings):
    drawn = {"footprint-corners": write_corners(on_earth(rectangle(west_ft, 0, 190, 30)))}
    shown = client.post(f"{address(application)}footprint/", drawn).json()["html"]
    assert [words for words in ("reaches into", "within 10 ft") if words in shown] == warnings


def test_the_required_height_comes_before_the_floor_where_the_map_gives_the_flood(mapped, application, client):
    application.flood = {"method": "map"}
    application.save()
    page = client.get(address(application)).text
    assert page.index("must be at 107.00 ft NAVD 88 or higher") < page.index("Lowest floor elevation (ft)")
    assert "must be at" not in client.get(address(application, "fills-new")).text


def test_the_height_shown_is_the_one_checked_where_another_work_stands_in_a_higher_flood(county, application, client):
    zones = [
        Zone("AE", False, area(0, y, 400, y + 900), bfe_ft=ft, datum="NAVD88") for y, ft in ((0, 106), (-900, 108))
    ]
    land.save_map(county, zones, source="Invented")
    application.flood, application.site = {"method": "map"}, application.site | {"zone": "AE"}
    application.save()
    barn = {"name": "Barn", "footprint-corners": write_corners(on_earth(rectangle(150, -80, 190, -50)))}
    client.post(address(application), HOUSE | barn)
    shown = client.post(f"{address(application)}footprint/", DRAWN).json()["html"]
    assert "higher at Barn" in shown and "must be at 109.00 ft" in shown
    client.post(address(application), HOUSE | DRAWN)
    checked = assessing.assess_draft(application, assessing.build_study(application)).findings
    assert [each.limit for each in checked if (each.id, each.subject) == ("lowest-floor", "House")] == [109]


def test_a_parcel_that_the_map_lacks_has_no_map_until_a_footprint_is_uploaded(draft, client):
    application = draft(located(buildings=[]) | {"site": {"zone": "A", "datum": "NAVD88", "parcel": "9"}})
    page = client.get(address(application))
    assert page.context["drawn"]["map"] is None and "does not hold your parcel" in page.text
    given = HOUSE | upload(as_geojson([({}, box(150, 70, 190, 100))]))
    answer = client.post(f"{address(application)}footprint/?map", given).json()
    assert shapely.box(*answer["map"]["view"]).contains(area(150, 70, 190, 100))
    assert "cannot follow" in answer["html"] and not answer["givesWay"]
