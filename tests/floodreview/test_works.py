"""Enclosures, other work and local options, through the pages and the API."""

import pytest
from django.urls import reverse

from floodreview.api.models import Token
from floodreview.communities.services import create_community
from floodreview.studies import assessing, drafts
from floodreview.studies.printed import input_groups
from hydraulics.criteria.assessment import assess
from hydraulics.study.document import Study
from tests.cases import at, permit, vented

HOUSE = {"name": "House", "use": "residential", "work": "new", "lowest_floor_ft": 101, "lowest_grade_ft": 96}
GARAGE = {"enclosure1-enclosure_name": "Garage", "enclosure1-enclosure_floor_ft": 98, "enclosure1-openings": 0}


@pytest.fixture
def application(draft):
    """Its one enclosure is among the building's own fields, as an older study has it."""
    return draft(at(permit("arizona", **HOUSE, **vented()), parcel="1-2"))


@pytest.fixture
def edit(application, browse, people):
    address = reverse("buildings-edit", args=[application.pk, drafts.BUILDINGS.rows(application).get().pk])
    client = browse(people.applicant)
    return lambda typed=None: client.post(address, HOUSE | typed) if typed else client.get(address)


def enclosures(application):
    (building,) = assessing.build_study(application).buildings
    return [(each.enclosure_name, each.enclosure_floor_ft) for each in building.all_enclosures]


def test_an_enclosure_is_shown_added_to_printed_and_removed(application, edit):
    assert edit().context["form"].enclosures[0]["openings"].value() == 18
    assert edit(vented() | GARAGE).status_code == 302
    assert enclosures(application) == [("", 96), ("Garage", 98)]
    study = assessing.build_study(application)
    printed = dict(dict(input_groups(study, assess(study).results))["Building: House"])
    assert (printed["Number of flood openings"], printed["Garage: Number of flood openings"]) == ("18", "0")
    assert edit(vented() | GARAGE | {"remove": "on"}).status_code == 302
    assert enclosures(application) == [("Garage", 98)]


@pytest.mark.parametrize(
    ("slip", "field", "words"),
    [
        ({"enclosure1-openings": "none"}, "openings", "whole number"),
        ({"enclosure1-enclosure_name": ""}, "enclosure_name", "a name of its own"),
    ],
)
def test_a_fault_in_an_enclosure_is_shown_at_its_field_and_nothing_is_lost(application, edit, slip, field, words):
    response = edit(vented() | GARAGE | slip)
    assert words in response.context["form"].enclosures[1].errors[field][0]
    assert 'name="enclosure1-enclosure_floor_ft" value="98"' in response.content.decode()
    assert enclosures(application) == [("", 96)]


def test_other_work_comes_through_the_form_the_api_and_the_study_file(application, browse, people, client, draft):
    page, address = browse(people.applicant), reverse("other_works-new", args=[application.pk])
    wall = {"name": "Wall", "kind": "wall", "build": "solid", "height_ft": 6}
    assert "already a building with this name" in page.post(address, wall | {"name": "House"}).content.decode()
    assert page.post(address, wall).status_code == 302

    part = reverse("api-part-other_works", args=[application.pk])
    key = {"headers": {"Authorization": f"Bearer {Token.issue(people.applicant, 'Test')}"}}
    works = [*client.get(part, **key).json(), {"name": "Propane", "kind": "tank"}]
    assert client.put(part, works, "application/json", **key).status_code == 200

    study = assessing.build_study(draft(assessing.build_study(application).to_data()))
    assert [each.name for each in study.works] == ["House", "Wall", "Propane"]
    assert ("What it is", "Wall") in dict(input_groups(study, assess(study).results))["Other work: Wall"]
    assert client.put(part, [], "application/json", **key).json() == []


def test_a_revision_with_no_other_work_lists_none(application, submit, blank_reports, people, client):
    part = reverse("api-part-other_works", args=[submit(application).pk])
    assert client.get(part, headers={"Authorization": f"Bearer {Token.issue(people.reviewer, 'Test')}"}).json() == []


@pytest.mark.parametrize(
    ("rules", "name", "value", "building", "id", "outcome"),
    [
        (
            "nfip",
            "manufactured_home_frame",
            "on",
            {"use": "manufactured-home", "frame_ft": 98.8},
            "home-frame",
            "fails",
        ),
        ("arizona", "erosion_setback_ft", "50", {"bank_distance_ft": 40}, "erosion-setback", "fails"),
        ("idaho", "floor_above_encroached_surface", "", {}, "lowest-floor", "meets"),
    ],
)
def test_a_community_adopts_or_repeals_an_option(browse, people, rules, name, value, building, id, outcome):
    town = create_community(name="Town", rules=rules, administrator=people.administrator)
    page, address = browse(people.administrator), reverse("community-amend", args=[town.slug, name])
    assert address in page.get(town.get_absolute_url()).content.decode()
    assert page.post(address, {"value": value, "citation": "Code 9-1", "effective": "2020-01-01"}).status_code == 302
    study = Study.parse(permit(rules, site={"zone": "AE", "mapped_floodway": "outside", "parcel": "1"}, **building))
    application = drafts.import_study(applicant=people.applicant, community=town, study=study)
    assert [each.outcome for each in assess(assessing.build_study(application)).findings if each.id == id] == [outcome]


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [("critical_freeboard_ft", "24", "not inches"), ("compensatory_storage_pct", "1.5", "is 100")],
)
def test_an_option_in_the_wrong_unit_is_refused(browse, people, county, name, value, words):
    typed = {"value": value, "citation": "Code 9-1", "effective": "2020-01-01"}
    response = browse(people.administrator).post(reverse("community-amend", args=[county.slug, name]), typed)
    assert words in response.content.decode()
