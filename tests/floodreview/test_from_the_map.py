"""An application that is filled in from the community's map, and the map that a permit stays with."""

import json
from dataclasses import replace

import pytest
from django.urls import reverse

from floodreview.api.models import Token
from floodreview.parcels import land
from floodreview.reviews import current, services
from floodreview.reviews.reading import mark_of
from floodreview.studies import assessing
from floodreview.studies.models import Application, Revision
from hydraulics.core.errors import InputError
from hydraulics.formats.gis import Lot
from tests.cases import at
from tests.floodreview.test_api import holding
from tests.hydraulics.doubts.test_mapped import LOT, from_map, reading
from tests.valley import PAPERS, SECTIONS, VALLEY, ZONES, box, corners

pytestmark = pytest.mark.usefixtures("blank_reports")

LOTS = {"1": LOT, "2": box(100, 100, 180, 950), "3": box(1_100, 100, 1_200, 200), "4": box(100, 1_100, 180, 1_200)}


@pytest.fixture(autouse=True)
def mapped(county):
    land.save_map(county, VALLEY.features, source="Valley")
    land.save_parcels(county, [Lot(key, f"{key} Wash Road", "Example Owner", each) for key, each in LOTS.items()])


@pytest.fixture
def client(browse, people):
    return browse(people.applicant)


@pytest.fixture
def start(client, county):
    def started(**given):
        page = client.post(reverse("application-new"), {"community": county.pk, "title": "House"} | given)
        return Application.objects.first() if page.status_code == 302 else page

    return started


def accept(client, application, step, **more):
    """Save a step as it was filled in."""
    page = client.get(address := reverse(f"step-{step}", args=[application.pk]))
    if chooser := page.context.get("chooser"):
        form, given = chooser.chosen, {"method": chooser.key}
    else:
        form, given = page.context["form"], {}
    given |= {field.html_name: field.value() for field in form if field.value()}
    assert client.post(address, given | more).status_code == 302
    application.refresh_from_db()
    return page.text


def in_arizona(data, parcel="1", **site):
    return at(data, parcel=parcel, **site) | {"rules": "arizona"}


def test_an_address_gives_the_site_and_the_flood(client, start):
    application = start(address="1 wash rd")
    site = accept(client, application, "site", datum="NGVD29")
    accept(client, application, "flood")
    study = assessing.build_study(application)
    assert "must be at 104.00 ft NAVD 88" in site and "Example Owner" not in site
    assert (study.site.parcel, study.site.zone, study.site.mapped_floodway, study.site.acres) == (
        "1",
        "AE",
        "outside",
        0.05,
    )
    assert (study.flood.bfe_ft, study.flood.upstream_bfe_ft, study.flood.datum_shift_ft) == (103, 106, -2.1)
    assert (study.site.paperwork.map_panel, study.site.paperwork.map_date) == ("99001C0105F", "March 4, 2020")


def test_zone_ao_starts_with_its_depth(client, start):
    application = start(parcel="3")
    accept(client, application, "site", datum="NAVD88")
    accept(client, application, "flood")
    assert (application.site["zone"], application.site["velocity_fps"], application.flood["depth_ft"]) == ("AO", 6, 3)


def test_the_map_is_not_offered_where_it_gives_no_elevation(client, start):
    application = start(parcel="4")
    accept(client, application, "site", datum="NAVD88", mapped_floodway="outside")
    page = client.get(reverse("step-flood", args=[application.pk]))
    assert 'value="map"' not in page.text and 'value="published"' in page.text


@pytest.mark.parametrize(
    ("address", "words"), [("Wash Road", "Several parcels"), ("9 Hill St", "no parcel at that"), ("", "required")]
)
def test_an_address_that_names_no_one_parcel_is_refused_and_kept(start, address, words):
    page = start(address=address)
    assert words in page.text and 'value="House"' in page.text


def test_the_maps_elevation_is_not_the_applicants_to_write(draft):
    data = in_arizona(from_map(95))
    data["flood"] |= {"bfe_ft": 90, "upstream_bfe_ft": None, "datum_shift_ft": -9}
    assert assessing.build_study(draft(data)).flood == assessing.build_study(draft(in_arizona(from_map(95)))).flood
    with pytest.raises(InputError, match="gives no base flood elevation"):
        assessing.build_study(draft(at(data, parcel="4")))


def test_the_elevation_follows_the_footprint(draft):
    data = in_arizona(from_map(110), "2")
    whole = assessing.build_study(draft(data)).flood.bfe_ft
    data["buildings"][0]["footprint"] = corners(110, 110, 150, 150)
    assert (whole, assessing.build_study(draft(data)).flood.bfe_ft) == (105.6, 100.6)


def test_the_api_takes_the_flood_from_the_map(draft, people):
    application = draft(in_arizona(reading(103)))
    answer = holding(Token.issue(people.applicant, "Test")).put(
        f"/api/v1/applications/{application.pk}/flood/", {"method": "map"}
    )
    assert (answer.status_code, answer.json()["bfe_ft"]) == (200, 103)


def approve(application, people):
    today = current.assessment_of(Revision.objects.get(pk=application.submitted_revision_id))
    given = services.Approval(revision=1, reasons="A sealed copy is on file.", findings_sha256=mark_of(today))
    services.approve(application=application, actor=people.administrator, given=given)


def test_a_parcel_off_the_map_is_approved_but_a_mistyped_number_does_not_escape_it(draft, submit, people):
    approve(application := submit(draft(in_arizona(reading(90, 91), "77"))), people)
    assert application.status == "approved"
    mistyped = draft(in_arizona(reading(90, 91), "78", address="1 Wash Road"))
    found = assessing.assess_draft(mistyped, assessing.build_study(mistyped))
    assert "mapped-bfe" in [each.id for each in found.questions]


def test_a_permit_stays_with_the_map_of_its_day_and_one_in_review_does_not(draft, submit, people, county, browse):
    permitted, waiting = (submit(draft(in_arizona(from_map(107)))) for _ in range(2))
    approve(permitted, people)
    higher = [replace(each, bfe_ft=each.bfe_ft + 5) for each in SECTIONS]
    land.save_map(
        county, [*(replace(each, floodway=False, subtype="") for each in ZONES), *higher, *PAPERS], source="Restudy"
    )
    staff = browse(people.reviewer)
    for application, estimate, has_floodway in ((permitted, "About 103 ft", True), (waiting, "About 108 ft", False)):
        assert estimate in staff.get(application.get_absolute_url()).text
        plan = json.loads(staff.get(reverse("revision-geojson", args=[application.pk, 1])).getvalue())
        assert any(each["properties"].get("floodway") for each in plan["features"]) == has_floodway
    today = current.assessment_of(Revision.objects.get(pk=waiting.submitted_revision_id))
    assert "mapped-bfe" in [each.id for each in today.questions]


def questions(application):
    return [each.id for each in assessing.assess_draft(application, assessing.build_study(application)).questions]


def test_a_neighbors_estimate_from_the_map_binds_nobody(draft, submit, people):
    approve(submit(draft(in_arizona(from_map(107), "2"))), people)  # at 105.6 ft, the highest on that long lot
    low_on_the_lot = in_arizona(from_map(103), "2")
    low_on_the_lot["buildings"][0]["footprint"] = corners(110, 110, 150, 150)
    assert questions(draft(low_on_the_lot)) == questions(draft(in_arizona(reading(102.5, 103.5)))) == []


@pytest.mark.parametrize(("bfe_ft", "asked"), [(105, []), (103, ["accepted-elevations"])])
@pytest.mark.parametrize("is_ours_older", [False, True])
def test_a_permit_on_the_other_datum_takes_the_countys_shift(draft, submit, people, is_ours_older, bfe_ft, asked):
    def house(ft, is_older):
        older = {"datum_shift_ft": -2.1, "site": {"datum": "NGVD29"}} if is_older else {}
        return draft(in_arizona(reading(ft, round(ft + 1 - 2.1 * is_older, 1), **older)))

    approve(submit(house(105, not is_ours_older)), people)
    assert questions(house(bfe_ft, is_ours_older)) == asked


def test_the_number_of_a_dry_neighbor_does_not_pass_for_a_flooded_address(draft, county):
    land.save_parcels(county, [Lot("5", "5 Hill Street", "", box(300, 600, 400, 700))])
    dry = reading(90, 91, site={"zone": "X", "mapped_floodway": "none"})
    asked = [questions(draft(in_arizona(dry, "5", address=each))) for each in ("1 Wash Road", "5 Hill St", "9 Elm St")]
    assert ["mapped-address" in each for each in asked] == [True, False, False]
    assert questions(draft(in_arizona(reading(103, 104), "1", address="5 Hill Street"))) == []
    vacant = draft(in_arizona(dry, "77", address="Hill Street"))  # which is not the street's one house
    assert "mapped-place" in [each.id for each in assessing.assess_draft(vacant, assessing.build_study(vacant)).notes]


def test_a_copy_of_the_map_with_no_depths_does_not_say_that_fema_gives_none(client, start, county):
    land.save_map(county, [replace(each, depth_ft=None) for each in ZONES], source="Zones alone")
    application = start(parcel="3")
    assert "a depth that this copy lacks" in accept(client, application, "site", datum="NAVD88")
    chooser = client.get(reverse("step-flood", args=[application.pk])).context["chooser"]
    assert (chooser.key, bool(chooser.chosen["no_depth_number"].value())) == ("zone-ao", False)


def test_a_typed_flood_with_the_floodway_cannot_undercut_the_maps(draft, county):
    table = [replace(each, floodway_bfe_ft=each.bfe_ft + 0.4) for each in SECTIONS]
    land.save_map(county, [*ZONES, *table], source="With the Floodway Data Table")
    studies = (assessing.build_study(draft(in_arizona(from_map(107, floodway_bfe_ft=ft)))) for ft in (None, 103, 104))
    assert [each.site.floodway_bfe_ft for each in studies] == [103.4, 103.4, 104]
