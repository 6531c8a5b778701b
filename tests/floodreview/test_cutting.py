"""Cutting a draft's sections. The stream falls to the east at 1 in 200, and the lot is north of it."""

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from shapely import LineString, box

from floodreview.api.models import Token
from floodreview.parcels import land
from floodreview.studies import assessing, drafts
from hydraulics.formats.gis import Lot
from hydraulics.formats.outlines import write_corners
from hydraulics.maps import earth
from hydraulics.maps.flood_map import StreamLine
from hydraulics.maps.zones import Zone
from tests.terrains import NORTH, WEST, geotiff, load_terrain

X, Y = WEST + 1500, NORTH - 600
ON_EARTH = earth.to_earth(earth.system("2223"))
HOUSE = write_corners(ON_EARTH(box(X - 20, Y + 140, X + 20, Y + 170)).exterior.coords[:-1])


def height_ft(x, y):
    return 1000 - (x - X) / 200 + np.interp(np.abs(y - Y), [15, 35, 125, 625], [0, 4, 4.9, 29.9])


@pytest.fixture
def application(people, county, tmp_path):
    load_terrain(county, people.administrator, geotiff(tmp_path / "ground.tif", height_ft, shape=(120, 300)))
    land.save_parcels(county, [Lot("7", "", "Example Owner 1", ON_EARTH(box(X - 100, Y + 60, X + 100, Y + 260)))])
    application = drafts.start(
        applicant=people.applicant, community=county, project=drafts.Project(title="Lot", parcel="7")
    )
    application.site = {"zone": "A", "datum": "NAVD88"}
    application.flood = {"method": "normal-depth"}
    application.discharge = {"method": "stated", "q_cfs": 2000, "source": "Invented"}
    application.save()
    return application


@pytest.fixture
def page(application, browse, people):
    client = browse(people.applicant)

    def ask(data=None, route="sections-cut", *more):
        address = reverse(route, args=[application.pk, *more])
        response = client.get(address) if data is None else client.post(address, data)
        application.refresh_from_db()
        return response

    return ask


def accept(page, **more):
    return page({"lines": page().context["form"].drawing["lines"].value(), "n_channel": "0.035"} | more)


def sections(application):
    return drafts.site_sections(application)


def test_one_button_fills_the_sections_their_system_and_the_slope(application, page):
    assert page({"method": "normal-depth", "normal-depth-split": "roughness"}, "step-flood").status_code == 302
    assert "cut the cross sections from the terrain" in page(None, "step-check").text
    assert "traced along the low ground" in page().text
    assert accept(page, n_overbank="0.05").status_code == 302
    study = assessing.build_study(application)
    assert (study.flood.slope, study.site.coordinate_system) == (pytest.approx(0.005, rel=0.02), "EPSG:2223")
    assert [each.length_channel_ft for each in study.sections] == [pytest.approx(400, abs=0.1)] * 2 + [None]
    middle = study.sections[1]
    assert (middle.terrain, middle.n_right, min(z for _, z in middle.points)) == (
        "Lidar",
        0.05,
        pytest.approx(1000, abs=0.05),
    )
    assert middle.cut_line[0][1] > Y + 260
    assert "By that, a new house needs" in page({"footprint-corners": HOUSE}, "buildings-new-footprint").json()["html"]
    assert "was cut from “Lidar”" in page(None, "step-sections").text
    assert "slope" in page({"method": "normal-depth"}, "step-flood").context["chooser"].chosen.errors


def test_the_maps_stream_is_preferred_and_a_profile_starts_on_its_slope(application, page, county):
    line = StreamLine("Test Wash", ON_EARTH(LineString([(X + 1490, Y), (X - 1490, Y)])))
    land.save_map(
        county, [Zone("A", False, ON_EARTH(box(X - 900, Y - 200, X + 900, Y + 200))), line], source="Invented"
    )
    assert page({"method": "step-backwater", "step-backwater-start": "normal"}, "step-flood").status_code == 302
    assert "line for Test Wash" in page().text
    accept(page)
    assert (assessing.build_study(application).flood.slope, len(sections(application))) == (0.005, 7)
    application.flood["slope"] = 0.004
    application.save()
    accept(page, keep_slope="on")
    assert (application.flood["slope"], sections(application)[0].length_channel_ft) == (0.004, 250)


def test_another_datum_needs_its_shift(application, page):
    application.site["datum"] = "NGVD29"
    application.save()
    assert "datum_shift_ft" in accept(page).context["form"].errors
    assert not sections(application)
    accept(page, datum_shift_ft="-2.1")
    assert min(z for _, z in sections(application)[1].points) == pytest.approx(997.9, abs=0.05)
    assert "From 1003.45" in page({"footprint-corners": HOUSE}, "buildings-new-footprint").json()["html"]


def test_a_fault_names_its_lines_and_loses_nothing(application, page):
    lines = f"A,{X},{Y + 200}\nA,{X},{Y - 200}\n<b>,{X - 50},{Y + 200}\n<b>,{X + 50},{Y - 200}"
    response = page({"lines": lines, "n_channel": "0.037"})
    assert "Lines A and &lt;b&gt; cross" in response.text
    assert (response.context["form"].drawing["lines"].value(), sections(application)) == (lines, [])
    assert 'value="0.037"' in response.text
    assert "Line A is not on the earth" in page({"lines": "A,1e9,1e9\nA,-1e9,5"}).text
    assert "There are no lines yet" in page({"lines": "", "n_channel": "0.037"}).text


def test_a_file_or_a_new_proposal_is_shown_before_it_is_saved(application, page):
    file = SimpleUploadedFile("lines.csv", f"section,x,y\nA,{X},{Y + 200}\nA,{X},{Y - 200}".encode())
    shown = page({"file": file, "n_channel": "0.035"}).context["form"]
    assert (list(shown.drawing.lines.lines), sections(application)) == (["A"], [])
    asked = {"propose": "", "stream": "The low ground", "count": "2", "spacing_ft": "300", "width_ft": "500"}
    form = page(asked).context["form"]
    assert (cutting := form.cutting), form.problems
    assert [round(each.points[-1][0]) for each in cutting.sections] == [500, 500]
    assert "no stream on the map" in page(asked | {"stream": "The one on the map now"}).text


def test_a_surveyed_channel_that_does_not_meet_is_saved_only_once_that_is_seen(application, page):
    accept(page)
    part = drafts.SECTIONS.rows(application)[1].pk
    survey = {"points": "0,1006\n20,999\n50,999\n70,1006"}
    warned = page(survey, "sections-channel", part)
    assert "The two do not meet" in warned.text
    assert sections(application)[1].surveyed_ft is None
    page(survey | {"seen": warned.context["joined"].words}, "sections-channel", part)
    assert np.ptp(sections(application)[1].surveyed_ft) == pytest.approx(70)

    typed = {field.name: field.value() for field in page(None, "sections-edit", part).context["form"] if field.value()}
    page(typed, "sections-edit", part)
    assert sections(application)[1].terrain == "Lidar"
    page(typed | {"is_surveyed": "on"}, "sections-edit", part)
    assert (sections(application)[1].terrain, sections(application)[1].surveyed_ft) == ("", None)


def test_a_grade_is_marked_for_as_long_as_it_is_the_terrains(application, page):
    application.flood = {"method": "above-grade"}
    application.save()
    house = {"name": "House", "use": "residential", "work": "new", "footprint-corners": HOUSE}
    assert (
        "lowest_grade_ft=1005.55&amp;highest_grade_ft=1007.25" in page(house, "buildings-new-footprint").json()["html"]
    )
    page(house | {"lowest_grade_ft": "1005.55", "highest_grade_ft": "1007.25"}, "buildings-new")
    row = drafts.BUILDINGS.rows(application).get()
    assert (row.data["lowest_grade_from"], row.data["highest_grade_from"]) == ("Lidar", "Lidar")
    page(
        house | {"footprint-corners": "", "lowest_grade_ft": "1005.55", "highest_grade_ft": "1007.4"},
        "buildings-edit",
        row.pk,
    )
    row.refresh_from_db()
    assert (row.data["lowest_grade_from"], row.data.get("highest_grade_from")) == ("Lidar", None)


def test_the_api_cuts_as_the_page_does(application, people, client):
    secret = Token.issue(people.applicant, "Test")
    address, headers = f"/api/v1/applications/{application.pk}/sections/cut/", {"Authorization": f"Bearer {secret}"}
    trial = client.post(f"{address}?preview=true", {"n_channel": 0.035, "count": 5}, headers=headers).json()
    assert (len(trial["sections"]), trial["saved"], sections(application)) == (5, False, [])
    lines = f"A,{X},{Y + 200}\nA,{X},{Y - 200}"
    assert client.post(address, {"n_channel": 0.035, "lines": lines, "typo": 1}, headers=headers).status_code == 400
    client.post(address, {"n_channel": 0.035, "lines": lines}, headers=headers)
    assert [each.name for each in sections(application)] == ["A"]
