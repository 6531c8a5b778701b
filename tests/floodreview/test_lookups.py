"""The public page, the staff's map, and the API's look-up. With Arizona's foot of freeboard, lot 1 needs 1003.0 ft."""

import html
import json
import re

import pytest
import shapely
from django.core import mail
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from floodreview.api.models import Token
from floodreview.communities.base_maps import set_map_settings
from floodreview.lookups import features, limits
from floodreview.lookups.models import Tally
from floodreview.parcels import land
from floodreview.reviews import services
from hydraulics.formats.gis import Lot
from tests.examples import example
from tests.floodreview import reach

PAGE, FEATURES, API = (reverse(name, args=["test-county"]) for name in ("lookup", "lookup-features", "api-lookup"))


@pytest.fixture
def town(county):
    set_map_settings(county, public_lookup=True)
    return reach.import_into(county)


def on(parcel, **site):
    study = example("published")
    return study | {"title": "Secret house", "site": study["site"] | {"parcel": parcel} | site}


def link(response, words):
    return html.unescape(re.search(f'href="([^"]*)"[^>]*>{words}', response.text)[1])


def test_a_stranger_gets_the_height_for_an_address_a_point_or_coordinates(town, client):
    assert "Look up any address in Test County" in client.get("/").text
    page = client.get(PAGE, {"q": "12 north wash road, Testville 85001"})
    assert "1003.00 ft NAVD 88" in page.text and "04013C0001L" in page.text
    assert [each["properties"]["kind"] for each in page.context["shown"]["features"]] == ["used-line"] * 2 + ["place"]
    assert link(page, "Apply for a permit here") == reverse("application-new") + "?community=test-county&parcel=1-1"

    several = client.get(PAGE, {"q": "12 Wash Rd"})
    assert "lookup" not in several.context and "Zone X" in client.get(PAGE + link(several, "12 S Wash Rd")).text
    for asked in ({"at": reach.at(12, 18)}, {"q": "33.0018, -111.9988"}):
        point = client.get(PAGE, asked)
        assert "1002.80 ft" in point.text and link(point, "See the answer for all") == "?parcel=1-1"
    assert client.get(PAGE, {"at": reach.at(90, 90)}).context["lookup"].zone is None


@pytest.mark.parametrize(
    "asked", [{"at": "33,-112"}, {"at": "nan,1"}, {"parcel": "9"}, {"parcel": "\0"}, {"q": "<b>9"}]
)
def test_what_cannot_be_found_gets_no_answer(town, client, asked):
    page = client.get(PAGE, asked)
    assert "usa-alert--warning" in page.text and "lookup" not in page.context and "<b>9" not in page.text


@pytest.mark.usefixtures("blank_reports")
def test_nothing_public_tells_of_an_owner_or_an_application(town, client, draft, submit, settings):
    settings.LOOKUP_RATE = 100

    def everything():
        asked = [{"q": "7 Secret Ln"}, {"q": "7-7"}, {"parcel": "7-7"}, {"q": reach.OWNER}, {"q": "wash"}, {}]
        asked += [{"parcel": "1-1"}, {"parcel": "1-3"}, {"at": reach.at(12, 32)}]
        found = [client.get(PAGE, each) for each in asked] + [client.get(FEATURES, {"bbox": reach.WHOLE})]
        return [each.text for each in found + [client.get(API, each) for each in asked]]

    unaddressed = [Lot("1-3", "", reach.OWNER, reach.box(10, 30, 14, 34))]
    submit(draft(on("1-3", address="3 Secret Ln")))
    land.save_parcels(town, unaddressed)  # which leaves the applicant's address on it
    before = everything()
    assert not [each for each in before if "3 Secret" in each or each.count(reach.OWNER) > ('value="Example' in each)]
    for study in (on("7-7", address="7 Secret Ln"), on("1-1"), on("11")):
        submit(draft(study))
    assert everything() == before


def test_the_page_is_for_those_signed_in_until_it_is_made_public(county, client, browse, people):
    reach.import_into(county)
    assert "Test County" not in client.get("/").text + client.get(reverse("lookups")).text
    assert client.get(PAGE).url.startswith(reverse("sign-in")) and client.get(API).status_code == 401
    applicant = browse(people.applicant)
    assert applicant.get(link(applicant.get(reverse("applications")), "Look up an address")).url == PAGE
    assert "Issue a letter" not in applicant.get(PAGE, {"parcel": "1-1"}).text
    assert "Issue a letter" in browse(people.reviewer).get(PAGE, {"parcel": "1-1"}).text

    people.reviewer.second_factor_since = timezone.now()
    people.reviewer.save()
    assert browse(people.reviewer).get(PAGE).url.startswith(reverse("code"))


def test_each_client_is_limited_on_the_page_and_the_api_together(town, client, browse, people, settings, monkeypatch):
    settings.LOOKUP_RATE, settings.PROXIES = 2, 0
    monkeypatch.setattr(limits, "time", lambda: 6045)
    assert [client.get(each, {"parcel": "1-2"}).status_code for each in (PAGE, API, API)] == [200, 200, 429]
    refused = client.get(PAGE, HTTP_X_FORWARDED_FOR="192.0.2.9")
    assert (refused.status_code, refused["Retry-After"]) == (429, "15") and "Wait 15 seconds" in refused.text
    assert [browse(each).get(PAGE).status_code for each in (people.outsider, people.reviewer)] == [429, 200]
    assert [client.get(FEATURES).status_code for _ in range(21)] == [400] * 20 + [429]
    others = ("192.0.2.1", "2001:db8::1", "2001:db8::2", "2001:db8::3", "2001:db8:1::1")
    assert [client.get(PAGE, REMOTE_ADDR=each).status_code for each in others] == [200, 200, 200, 429, 200]

    monkeypatch.setattr(limits, "time", lambda: 6200)
    assert client.get(PAGE).status_code == 200 and Tally.objects.count() == 1


@pytest.mark.parametrize("sends_mail", [False, True])
def test_applying_survives_registering(town, client, settings, sends_mail, django_capture_on_commit_callbacks):
    settings.SENDS_MAIL = sends_mail
    wanted = link(client.get(PAGE, {"parcel": "1-1"}), "Apply for a permit here")
    account = {"name": "New", "email": "new@example.org", "password1": "a wet winter", "password2": "a wet winter"}
    with django_capture_on_commit_callbacks(execute=True):
        page = client.post(link(client.get(wanted, follow=True), "Register"), account, follow=True)
    if sends_mail:
        page = client.get(re.search(r"/accounts/\S+", mail.outbox[-1].body)[0], follow=True)
    assert wanted in [address for address, _ in page.redirect_chain] and page.status_code == 200
    elsewhere = Client().post(reverse("register") + "?next=//example.org/", account | {"email": "b@example.org"})
    assert elsewhere.url == reverse("applications")


def test_a_window_holds_each_layer_whole_or_says_that_it_is_left_out(town, client, monkeypatch):
    def drawn(window=reach.WHOLE):
        found = json.loads(client.get(FEATURES, {"bbox": window}).content)
        return [each["properties"] for each in found["features"]], found["left_out"]

    shown, left_out = drawn()
    assert {each.get("style") for each in shown} == {"floodway", "hazard", "shaded", "minimal", None} and not left_out
    assert {"A: 1000 ft", "B: 1004 ft", "Test Wash", "12 N Wash Rd"} < {each["label"] for each in shown}
    assert [each["label"] for each in drawn(f"{reach.at(11, 17)},{reach.at(12, 18)}")[0]] == ["Zone AE", "12 N Wash Rd"]

    for name in ("MOST_PARCELS", "MOST_LINES", "MOST_PIECES"):
        monkeypatch.setattr(features, name, 1)
    shown, left_out = drawn()
    assert left_out == ["cross sections", "parcels"]
    assert [each.get("style", "").split()[:1] for each in shown] == [
        ["minimal"],
        ["shaded"],
        ["hazard"],
        ["floodway"],
        [],
    ]
    for window in ("", "1,2,3", "nan,0,1,1", "1,1,0,0", "0,0,1,inf"):
        assert client.get(FEATURES, {"bbox": window}).status_code == 400


@pytest.mark.usefixtures("blank_reports")
def test_staff_see_each_application_by_its_standing_and_never_a_draft(county, draft, submit, browse, people):
    def approved(parcel):
        given = services.Approval(revision=1, reasons="A sealed copy is on file.")
        services.approve(application=(made := submit(draft(on(parcel)))), actor=people.administrator, given=given)
        return made

    draft(on("1-1"))
    submit(draft(on("11")))  # a parcel of its own, until the import
    approved("1-2")
    services.revoke(application=approved("1-2"), actor=people.administrator, given=services.Revocation(reasons="Error"))
    client, address = browse(people.reviewer), reverse("staff-map-permits", args=[reach.import_into(county).slug])
    found = [each["properties"] for each in json.loads(client.get(address, {"bbox": reach.WHOLE}).content)["features"]]
    accepted = f"{example('published')['flood']['bfe_ft']:.2f} ft NAVD 88"
    assert [(each["kind"], each["bfe"]) for each in found] == [("revoked", None), ("open", accepted), ("review", None)]
    assert json.loads(client.get(address, {"bbox": "0,0,1,1"}).content)["features"] == []


def test_the_api_answers_for_a_point_a_parcel_an_address_or_a_footprint(town, client, people):
    def answer(response):
        return tuple(response.json()[key] for key in ("zone", "floodway", "bfe_ft", "required_ft", "parcel"))

    for asked in ({"parcel": "11"}, {"address": "12 North Wash Road"}):
        assert answer(client.get(API, asked)) == ("AE", False, 1002, 1003, "1-1")
    assert answer(client.get(API, {"at": reach.at(0, 10)})) == ("AE", True, 1001, 1002, None)
    polygon = shapely.geometry.mapping(reach.box(6, 28, 8, 30))
    many = {"type": "MultiPolygon", "coordinates": [polygon["coordinates"]]}
    feature = {"type": "Feature", "geometry": polygon}
    for sent in (polygon, many, feature, {"type": "FeatureCollection", "features": [feature]}):
        assert answer(client.post(API, sent, "application/json")) == ("AE", False, 1003, 1004, None)

    vast, point = shapely.geometry.mapping(shapely.box(-113, 32, -111, 34)), {"type": "Point", "coordinates": [1, 2]}
    for sent in ([], {}, vast, point, {"features": [feature] * 2}, polygon | {"coordinates": [[]]}):
        assert client.post(API, sent, "application/json").status_code == 400
    for asked in ({}, {"at": reach.at(0, 10), "parcel": "1-1"}, {"address": "12 Wash Rd"}):
        assert client.get(API, asked).status_code == 400
    set_map_settings(town, public_lookup=False)
    bearer = {"Authorization": f"Bearer {Token.issue(people.rival, 'Script')}"}
    assert [client.get(API, {"parcel": "1-1"}, headers=each).status_code for each in ({}, bearer)] == [401, 200]
