"""A V-shaped valley that falls to the south at 0.002, with sides of 1 in 20. Places are in feet from its middle.

The base flood is 4 ft deep and so 160 ft wide, and stands at 104 ft at the middle section.
"""

import csv
import io
import json
import re
import zipfile

import numpy as np
import pypdf
import pytest
import rasterio
import shapely
from django.test import Client
from django.urls import reverse
from PIL import Image

from floodreview.api.models import Token
from floodreview.audits.maps import scrutiny_of
from floodreview.communities.base_maps import set_map_settings
from floodreview.floodplains import drawing
from floodreview.floodplains.models import Delineation, Drawn
from floodreview.lookups import letters
from floodreview.operations import tables
from floodreview.parcels import land
from floodreview.parcels.answers import look_up_in
from floodreview.records import guards
from floodreview.reports.letter_facts import LetterFacts
from floodreview.reports.pdf import render_pdf
from floodreview.reviews import current, services
from floodreview.reviews.reading import mark_of
from floodreview.studies.mapped import map_facts
from hydraulics.formats.gis import Lot
from hydraulics.maps.zones import Zone
from hydraulics.sections.survey import CrossSection
from tests import terrains
from tests.examples import manning_cfs, plan_of
from tests.footprints import drawn, on_earth, rectangle
from tests.maps import EAST, NORTH, located

pytestmark = pytest.mark.usefixtures("blank_reports")

OWNER = "=Example Owner 2"
Q_CFS = manning_cfs(160 * 4 / 2, 2 * np.hypot(80, 4))


def area(*sides):
    return shapely.Polygon(on_earth(rectangle(*sides)))


def valley(house=(150, -15, 180, 15), **site):
    """With the house on dry ground, unless it is moved."""
    data = located(buildings=[drawn(rectangle(*house))])
    for section in data["sections"]:
        bed = 100 + 0.8 * (int(section["name"]) - 1)
        section |= {"points": [(0, bed + 10.5), (210, bed), (420, bed + 10.5)], "left_bank_ft": 0, "right_bank_ft": 420}
    data["discharge"]["q_cfs"] = Q_CFS
    data["site"] |= {"parcel": "1", **site}
    return data


IN_THE_FLOOD = (20, -15, 70, 15)


@pytest.fixture
def load_terrain(county, people, tmp_path):
    def load(raised_ft=0, datum="NAVD88", name="Valley lidar"):
        def height(x, y):
            return 100 + raised_ft + abs(x - EAST) / 20 + 0.002 * (y - NORTH)

        placed = {"west": EAST - 300, "north": NORTH + 600, "cell": 5, "shape": (240, 120)}
        path = terrains.geotiff(tmp_path / "valley.tif", height, **placed)
        terrains.load_terrain(county, people.administrator, path, datum, name)

    return load


@pytest.fixture
def town(county, load_terrain):
    land.save_map(county, [Zone("A", False, area(-200, -900, 200, 900))], source="First")
    lots = [
        Lot("1", "1 Wash Road", "Example Owner 1", area(0, -100, 250, 100)),
        Lot("2", "2 Wash Road", OWNER, area(0, 100, 250, 200)),
        Lot("3", "3 Hill Road", "Example Owner 3", area(-290, 100, -120, 200)),
    ]
    land.save_parcels(county, lots)
    load_terrain()
    return county


@pytest.fixture
def approve(people):
    def approved(application):
        mark = mark_of(current.assessment_of(application.submitted_revision))
        given = services.Approval(revision=1, reasons="A sealed copy is on file.", findings_sha256=mark)
        services.approve(application=application, actor=people.administrator, given=given)
        return application

    return approved


def map_page(client, application, query=""):
    number = [1] * bool(application.submitted_at)
    return client.get(
        reverse("revision-map" if number else "step-map", args=[application.pk, *number]) + query, follow=True
    )


def api(user, application, path=""):
    address = f"/api/v1/applications/{application.pk}/floodplain/{path}"
    return Client().get(address, headers={"Authorization": f"Bearer {Token.issue(user, 'Test')}"})


def test_the_flood_is_drawn_once_and_the_check_page_does_not_wait_for_it(town, draft, browse, people, monkeypatch):
    application, client = draft(valley()), browse(people.applicant)
    check = client.get(reverse("step-check", args=[application.pk]), follow=True)
    assert "Drawing the flood" in check.text and "joined straight" not in check.text and not Drawn.objects.exists()
    assert "Drawn on “Valley lidar”" in client.get(reverse("step-plans", args=[application.pk])).text
    monkeypatch.setattr(drawing, "draw_flood", None)
    page = map_page(client, application)
    assert "covers 2.9 acres" in page.text and "joined straight" not in page.text  # 160 by 800 ft
    data = page.context["maps"][0]["data"]
    assert [each["properties"]["kind"] for each in data["plan"]["features"]].count("floodplain") == 1

    depths = Image.open(io.BytesIO(client.get(data["depths"]["url"]).content))
    west, south, east, north = data["depths"]["bounds"]
    places = on_earth([(10, 300), (-30, 0), (50, -300), (-70, 0)])  # 3.5, 2.5, 1.5 and 0.5 ft deep
    pixels = [
        ((x - west) / (east - west) * depths.width, (north - y) / (north - south) * depths.height) for x, y in places
    ]
    assert [depths.getpixel((int(x), int(y))) for x, y in pixels] == [4, 3, 2, 1]


def test_another_profile_of_a_model_is_drawn_when_it_is_chosen(town, draft, browse, people):
    data = valley()
    sections = [CrossSection.parse(each) for each in data.pop("sections")]
    plan = plan_of(
        sections, [Q_CFS, manning_cfs(80 * 2 / 2, 2 * np.hypot(40, 2))], [{"kind": "normal", "slope": 0.002}] * 2
    )
    base, smaller = plan.profiles
    flood = {"method": "model", "existing_plan": plan.name, "profile": base, "datum": "NAVD88"}
    application = draft(data | {"flood": flood, "plans": [plan.to_data()], "discharge": None})
    client = browse(people.applicant)
    model, survey = (reverse(name, args=[application.pk]) for name in ("step-model", "survey"))
    assert f'href="{survey}"' in client.get(model).text and f'href="{model}">Back' in client.get(survey).text
    client.get(reverse("step-check", args=[application.pk]))
    assert f'<option value="{smaller}">' in map_page(client, application).text
    page = map_page(client, application, f"?profile={smaller}")
    assert "covers 1.5 acres" in page.text and "Parcels to notify" not in page.text  # 80 by 800 ft
    features = [each["properties"] for each in page.context["maps"][0]["data"]["plan"]["features"]]
    assert [each["bfe_ft"] for each in features if each["kind"] == "section"] == [102.8, 102, 101.2]


def test_a_backup_carries_the_accepted_flood(town, draft, submit, approve):
    approve(submit(draft(valley())))
    before = look_up_in(town, area(0, 100, 250, 200)), Drawn.objects.values().get()
    with guards.lifted():
        for table in (Delineation, Drawn):
            tables.write(table, [tables.as_line(row) for row in tables.read(table)])
    assert (look_up_in(town, area(0, 100, 250, 200)), Drawn.objects.values().get()) == before


def test_with_no_terrain_the_straight_edges_stay(county, draft, submit, browse, people):
    application = submit(draft(valley()))
    assert "joined straight" in map_page(browse(people.reviewer), application).text
    assert "only where there is terrain" in api(people.reviewer, application).text


def test_a_flood_that_cannot_be_drawn_says_why_and_stops_nothing(
    town, load_terrain, draft, submit, approve, browse, people
):
    load_terrain(datum="NGVD29")
    application = approve(submit(draft(valley())))
    page = map_page(browse(people.reviewer), application).text
    assert "two datums" in page and "joined straight" in page and not Delineation.objects.exists()
    assert "two datums" in api(people.reviewer, application, "file/?kind=dxf").text


def test_a_fault_is_told_and_not_kept(town, draft, submit, browse, people, monkeypatch, caplog):
    application = submit(draft(valley()))
    with monkeypatch.context() as patch:
        patch.setattr(drawing, "draw_flood", None)
        assert "went wrong on our side" in map_page(browse(people.reviewer), application).text
    assert "covers 2.9 acres" in map_page(browse(people.reviewer), application).text


def test_a_decided_application_stays_with_the_terrain_of_its_day(town, load_terrain, draft, submit, approve, people):
    decided, waiting = approve(submit(draft(valley()))), submit(draft(valley(parcel="3")))
    assert api(people.reviewer, waiting).json()["acres"] == pytest.approx(160 * 800 / 43_560, rel=0.01)
    load_terrain(raised_ft=1, name="Newer")
    Drawn.objects.filter(application=decided).delete()
    assert api(people.reviewer, waiting).json()["acres"] == pytest.approx(120 * 800 / 43_560, rel=0.01)
    assert "Valley lidar" in api(people.reviewer, decided).json()["terrain"]


def test_the_owners_to_notify_are_named_to_staff_alone(town, draft, submit, browse, people):
    application = submit(draft(valley(IN_THE_FLOOD)))
    top, middle, _ = application.submitted_revision.assessment.results.sections
    rises = [middle.rise_ft + (top.rise_ft - middle.rise_ft) * north / 400 for north in (100, 200)]
    (lot,) = api(people.reviewer, application).json()["parcels_to_notify"]  # Not the site, nor the lot on the hill.
    assert (lot["parcel"], lot["owner"]) == ("2", OWNER) and lot["rise_ft"] == pytest.approx(max(rises), abs=0.011)
    assert lot["deeper_sqft"] == pytest.approx(80 * 100, rel=0.02)
    assert lot["newly_flooded_sqft"] == pytest.approx(20 * np.mean(rises) * 100, rel=0.1)
    assert OWNER in map_page(browse(people.reviewer), application).text
    for seen in (map_page(browse(people.applicant), application).text, api(people.applicant, application).text):
        assert "2 Wash Road" in seen and "Example Owner" not in seen
    file = browse(people.reviewer).get(reverse("owners-to-notify", args=[application.pk, 1]))
    assert next(csv.DictReader(io.StringIO(file.getvalue().decode("utf-8-sig"))))["owner"] == f"'{OWNER}"

    land.save_parcels(town, [Lot("4", "4 Wash Road", "", area(-100, 100, 0, 200))])
    assert [each["parcel"] for each in api(people.reviewer, application).json()["parcels_to_notify"]] == ["2", "4"]


def test_each_file_is_made(town, draft, submit, browse, people):
    application, client = submit(draft(valley())), browse(people.reviewer)
    job = client.get(reverse("revision-file", args=[application.pk, 1]) + "?kind=geotiff", follow=True).context["job"]
    with rasterio.MemoryFile(client.get(reverse("job-output", args=[job.pk])).getvalue()) as file, file.open() as grid:
        assert next(grid.sample([(EAST + 22.5, NORTH)]))[0] == pytest.approx(4 - 22.5 / 20, abs=0.02)
    files = {kind: api(people.applicant, application, f"file/?kind={kind}").getvalue() for kind in drawing.FILES}
    assert files["geopackage"].startswith(b"SQLite") and b"ENTITIES" in files["dxf"]
    assert any(name.endswith(".shp") for name in zipfile.ZipFile(io.BytesIO(files["shapefile"])).namelist())
    assert [api(people.applicant, application, each).status_code for each in ("file/?kind=x", "?profile=x")] == [
        400,
        400,
    ]
    assert map_page(client, application, "?profile=x").status_code == 404


def test_the_report_prints_a_work_map_whose_scale_is_true(town, draft):
    scrutiny = scrutiny_of(application := draft(valley(IN_THE_FLOOD)), None)
    pages = pypdf.PdfReader(io.BytesIO(render_pdf(scrutiny.shown, application=application))).pages
    texts = [page.extract_text() for page in pages]
    (sheet,) = [text for text in texts if "Contour interval" in text]
    for words in ("1 inch = 200 ft", "NAVD 88", "Arizona Central", "Valley lidar", "Newly flooded", "N 900,000"):
        assert words.replace(" ", "") in "".join(sheet.split())
    assert "2 Wash Road" in "".join(texts) and "Example Owner" not in "".join(texts)
    # The sections are 420 ft long and 400 ft apart, which at this scale is 151.2 and 144 points.
    path = re.search(r'<path d="([^"]+)"[^>]+stroke: #1b1b1b; stroke-width: 0.8', scrutiny.work_map_svg())[1]
    ends = np.array(re.findall(r"[\d.]+", path), float).reshape(3, 2, 2)
    assert np.ptp(ends[..., 0], axis=1) == pytest.approx(151.2, abs=0.1)
    assert np.diff(ends[:, 0, 1]) == pytest.approx(144, abs=0.1)


def test_an_approved_flood_is_on_the_map_while_its_permit_stands(town, draft, submit, approve, people):
    def shown():
        bbox = ",".join(map(str, area(-300, -600, 300, 600).bounds))
        features = Client().get(reverse("lookup-features", args=[town.slug]), {"bbox": bbox}).json()["features"]
        best = look_up_in(town, area(0, 100, 250, 200)).best_available
        return any(each["properties"]["kind"] == "accepted-floodplain" for each in features), best and best.bfe_ft

    set_map_settings(town, public_lookup=True)
    application = submit(draft(valley()))
    assert api(people.reviewer, application).status_code == 200 and shown() == (False, None)
    approve(application)
    assert shown() == (True, 104.4)
    asked = letters.LetterRequest(parcel="2", addressee="A buyer")
    letter = letters.issue(community=town, actor=people.reviewer, given=asked)
    facts = LetterFacts.model_validate_json(letter.facts_json)
    assert (letter.zone, letter.bfe_ft, facts.lookup.best_available.required_ft) == ("A", None, 105.4)
    forged = letter.facts_json.replace('"required_ft":105.4', '"required_ft":104.4')
    assert facts.recomputes() and not LetterFacts.model_validate_json(forged).recomputes()
    assert "Example Owner" not in json.dumps(facts.lookup.rows)

    land.save_map(town, [Zone("AE", False, area(-200, -900, 200, 900), bfe_ft=103, datum="NAVD88")], source="Second")
    assert shown() == (False, None)
    land.save_map(town, [Zone("A", False, area(-200, -900, 200, 900))], source="Third")
    assert shown() == (True, 104.4)
    assert "revoked" not in Client().get(letter.get_absolute_url()).text
    services.revoke(application=application, actor=people.administrator, given=services.Revocation(reasons="Wrong"))
    assert shown() == (False, None)
    said = f"permit {application.permit.number}, which has since been revoked"
    assert said in Client().get(letter.get_absolute_url()).text
    assert letters.issue(community=town, actor=people.reviewer, given=asked).standing.tone == "success"


@pytest.mark.parametrize(("site", "is_told"), [({}, True), ({"zone": "AE", "mapped_floodway": "none"}, False)])
def test_the_official_is_told_that_approval_publishes_the_flood(town, draft, submit, browse, people, site, is_told):
    page = browse(people.administrator).get(reverse("approve", args=[submit(draft(valley(**site))).pk]))
    assert ("Approving also puts" in page.text) == is_told


def test_an_accepted_flood_counts_where_femas_map_was_never_imported(town, draft, submit, approve):
    approve(submit(draft(valley())))
    town.map_editions.update(is_whole=False)
    assert map_facts(town.pk, "2", "", ()).best_available.bfe.bfe_ft == 104.4


def test_a_study_where_fema_has_elevations_does_not_join_the_map(town, draft, submit, approve):
    approve(submit(draft(valley(zone="AE", mapped_floodway="none", effective_bfe_ft=104))))
    assert not Delineation.objects.exists()


def test_a_later_application_is_offered_the_accepted_flood_and_held_to_it(town, draft, submit, approve, browse, people):
    low = {
        "format": 1,
        "title": "Next door",
        "rules": "arizona",
        "site": {"zone": "A", "datum": "NAVD88", "parcel": "2"},
        "flood": {"method": "published", "bfe_ft": 104, "datum": "NAVD88", "source": "A neighbor"},
        "buildings": [{"name": "House", "use": "residential", "lowest_floor_ft": 105}],
    }

    def questions():
        return {each.id for each in current.assessment_of(waiting.submitted_revision).open_findings}

    waiting = submit(draft(low))
    assert "accepted-floodplain" not in questions()
    permit = approve(submit(draft(valley()))).permit
    assert {"accepted-floodplain", "lowest-floor"} <= questions()

    later = draft(low)
    later.flood = {}
    later.save()
    chooser = browse(people.applicant).get(reverse("step-flood", args=[later.pk])).context["chooser"]
    offered = {field.name: field.value() for field in chooser.chosen}
    assert (chooser.key, float(offered["bfe_ft"])) == ("published", 104.4) and permit.number in offered["source"]
