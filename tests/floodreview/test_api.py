import datetime
import hashlib
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pypdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone
from rest_framework.test import APIClient

from floodreview.api.access import RateLimit
from floodreview.api.models import Token
from floodreview.calculators.urls import GROUPS
from floodreview.demo import EXAMPLES
from floodreview.parcels.models import Parcel
from hydraulics.formats.study_file import read_study
from tests.examples import example
from tests.surveys import landxml, with_shot
from tests.workbooks import workbook

pytestmark = pytest.mark.usefixtures("county")

V1 = "/api/v1/"
ROOT = V1 + "applications/"
SCRIPT = Path(__file__).parents[2] / "docs" / "api_example.py"


def holding(secret):
    client = APIClient()
    client.default_format = "json"
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {secret}")
    return client


@pytest.fixture
def api(people):
    return lambda name, **options: holding(Token.issue(getattr(people, name), "Test", **options))


def start(client, name="floodway"):
    return client.post(ROOT, {"community": "test-county", "study": example(name)}).json()["url"]


def test_an_application_from_creation_to_its_determination(api, blank_reports):
    applicant, official = api("applicant"), api("administrator")
    url = start(applicant, "level-1-failing")
    assert official.get(url).status_code == 404
    assert applicant.get(url + "assessment/").json()["verdict"] == "fails"
    assert {each["outcome"] for each in applicant.get(url + "findings/?outcome=fails").json()} == {"fails"}
    assert applicant.put(url + "study/", example("level-1")).json()["provisions"]["freeboard_ft"]["value"] == 1
    frozen = applicant.post(url + "freeze/").json()
    assert applicant.post(url + "submit/", {"revision": 1, "attest": True}).json()["status"] == "submitted"
    assert hashlib.sha256(official.get(url + "study/").content).hexdigest() == frozen["sha256"]

    assert applicant.put(url + "study/", example("level-1")).status_code == 403
    assert api("reviewer").post(url + "approve/", {"revision": 1}).status_code == 403
    assert [row["url"] for row in official.get(ROOT + "?status=submitted&q=creek").json()["results"]] == [url]
    assert official.get(ROOT + "?updated_since=2999-01-01T00:00Z").json()["count"] == 0
    decided = official.post(url + "approve/", {"revision": 1, "conditions": "As-built", "reasons": "Seen"}).json()
    assert [(each["outcome"], each["conditions"]) for each in decided["decisions"]] == [("approved", ["As-built"])]
    assert official.post(url + "deny/", {"revision": 1, "reasons": "Late"}).json()["code"] == "conflict"
    assert decided["permit"]["state"] == "open"
    report = decided["reports"][-1]
    pdf = applicant.get(report["url"], headers={"Accept": "application/pdf"}).getvalue()
    assert hashlib.sha256(pdf).hexdigest() == report["sha256"]


def test_the_manuals_script_ends_with_a_signed_pdf(live_server, people, tmp_path):
    call_command("token", people.applicant.email, stdout=(printed := io.StringIO()))
    arguments = [live_server.url, "test-county", EXAMPLES / "published.json", tmp_path / "report.pdf"]
    environment = os.environ | {"FLOODREVIEW_TOKEN": printed.getvalue().strip(), "no_proxy": "*"}
    done = subprocess.run([sys.executable, SCRIPT, *arguments], env=environment, capture_output=True, text=True)
    assert "is submitted" in done.stdout, done.stderr
    report = pypdf.PdfReader(tmp_path / "report.pdf")
    assert example("published")["title"] in " ".join(report.pages[0].extract_text().split())
    assert any(field["/FT"] == "/Sig" for field in report.get_fields().values())


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_an_application_exports_as_one_file_and_imports_whole(api, county, path):
    client, given = api("applicant"), read_study(path.read_bytes()).to_data()
    county.rules = given["rules"]
    county.save()
    exported = client.get(start(client, path.stem) + "study/").json()
    assert {
        key: exported[key] for key in given if key not in ("community", "provisions", "date")
    }.items() <= given.items()
    again = client.post(ROOT, {"community": "test-county", "study": exported}).json()["url"]
    assert client.get(again + "study/").json() == exported


def test_a_draft_built_part_by_part_is_the_same_study(api):
    client = api("applicant")
    whole = client.get(start(client) + "study/").json()
    project = {key: (whole | whole["site"])[key] for key in ("title", "description", "parcel", "address")}
    url = client.post(ROOT, {"community": "test-county", "project": project}).json()["url"]
    assert client.post(url + "analysis/").json()["problems"][0]["path"] == ["site"]
    for key in ("site", "flood", "discharge", "sections", "buildings", "fills"):
        assert client.put(f"{url}{key}/", whole[key]).json() == client.get(f"{url}{key}/").json() == whole[key]
    assert client.get(url + "study/").json() == whole
    assert client.put(url + "buildings/", whole["buildings"] * 2).json()["problems"][0]["path"] == [
        "buildings",
        1,
        "name",
    ]
    assert client.put(url + "sections/").status_code == 400


def test_sections_are_previewed_and_then_imported(api):
    client = api("applicant")
    url = start(client)
    before = client.get(url + "sections/").json()

    def send(query):
        book = workbook({name: [("Sta (m)", "Elev (m)"), (0, 3.048), (3.048, 0), (6.096, 3.048)] for name in "XY"})
        data = {"points": SimpleUploadedFile("survey.xlsx", book), "n_channel": "0,035"}
        return client.post(f"{url}sections/import/{query}", data, format="multipart")

    assert "converted to ft" in send("?preview=true").json()["notes"][0]
    assert send("?preveiw=true").status_code == 400
    assert client.get(url + "sections/").json() == before
    assert send("").json()["saved"]
    assert [(each["name"], each["points"][2]) for each in client.get(url + "sections/").json()] == [
        ("X", [20, 10]),
        ("Y", [20, 10]),
    ]


def test_shots_that_are_left_out_can_be_taken_back(api):
    client = api("applicant")
    url, given = start(client) + "sections/import/", {"points": landxml(with_shot("HWM")), "n_channel": "0.035"}
    without, taken = (client.post(url, given | more, format="multipart").json() for more in ({}, {"ground": "HWM"}))
    assert "“HWM” is not ground" in without["notes"][0]
    assert [len(each["sections"][0]["points"]) for each in (without, taken)] == [7, 8]


def test_a_model_is_read_by_a_job_that_only_its_owner_sees(api):
    from hydraulics.formats.models import export
    from hydraulics.study.analysis import analyze
    from hydraulics.study.plans import plans_to_export

    study, client = read_study((EXAMPLES / "backwater.json").read_bytes()), api("applicant")
    url, model = start(client), export("hec-ras", "wash", "Wash", plans_to_export(study, analyze(study)))
    started = client.post(url + "model/", {"files": SimpleUploadedFile("wash.zip", model)}, format="multipart")
    assert (started.status_code, client.get(started["Location"]).json()["state"]) == (202, "done")
    assert len(client.get(url + "plans/").json()[0]["reaches"][0]["sections"]) >= len(study.sections)
    assert api("rival").get(started["Location"]).status_code == 404

    failed = client.post(url + "model/", {"files": SimpleUploadedFile("wash.zip", model[:99])}, format="multipart")
    assert "not a whole zip" in client.get(failed["Location"]).json()["message"]


def test_a_preliminary_report_is_a_jobs_output(api, monkeypatch):
    monkeypatch.setattr("floodreview.reports.unsigned.render_pdf", lambda *args, **context: b"%PDF")
    client = api("applicant")
    job = client.get(client.post(start(client, "published") + "preliminary/")["Location"]).json()
    assert client.get(job["output_url"]).getvalue() == b"%PDF"


def test_staff_get_an_attachment_once_it_is_submitted(api, people, submit, blank_reports):
    client, official = api("applicant"), api("reviewer")
    url = start(client, "published") + "attachments/"
    sent = client.post(
        url, {"file": SimpleUploadedFile("plan.html", b"<p>"), "note": "Plan"}, format="multipart"
    ).json()
    assert official.get(sent["url"]).status_code == 404
    submit(people.applicant.applications.get())
    assert official.get(url).json() == [sent]
    assert official.get(sent["url"]).getvalue() == b"<p>"


def test_parcels_are_for_their_communitys_staff(api):
    official, address = api("administrator"), V1 + "communities/test-county/parcels/"
    table = {"table": "APN,Owner name,Acres\n101-2,Water district,4\n101-3,County,9\n"}
    assert official.post(address + "?preview=1", table, format="multipart").json()["added"] == 2
    assert api("reviewer").post(address, table, format="multipart").status_code == 403
    assert not Parcel.objects.exists()
    official.post(address, table, format="multipart")
    page = official.get(V1 + "parcels/?page_size=1").json()
    assert (page["count"], official.get(page["next"]).json()["results"][0]["number"]) == (2, "101-3")
    [parcel] = official.get(V1 + "parcels/?q=water").json()["results"]
    assert official.patch(parcel["url"], {"address": "1 Main"}).json() == parcel | {"address": "1 Main"}
    for stranger in map(api, ("applicant", "outsider")):
        assert stranger.get(V1 + "parcels/").json()["count"] == 0
        assert stranger.patch(parcel["url"], {"owner": "Me"}).status_code == 404


def test_a_community_shows_its_rules(api):
    [listed] = api("applicant").get(V1 + "communities/?rules=arizona").json()["results"]
    assert api("applicant").get(listed["url"]).json()["provisions"]["freeboard_ft"]["value"] == 1


def test_a_calculator_gives_mannings_depth_and_names_a_fault(api):
    """20 ft by 4 ft, n 0.03 and slope 0.002 carry 356.8 cfs."""
    client, given = api("applicant"), {"q_cfs": 356.8, "slope": 0.002}
    channel = {"method": "rectangle", "width_ft": 20, "n": 0.03}
    answer = client.post(V1 + "calculators/section/", given | {"channel": channel}).json()
    assert answer["normal_wse_ft"] == pytest.approx(4, abs=0.001)
    assert client.post(V1 + "calculators/section/", given).json()["problems"][0]["path"] == ["channel"]


def test_every_calculator_with_one_set_of_inputs_is_offered(api):
    offered = {each["slug"] for each in api("applicant").get(V1 + "calculators/").json()}
    assert {each.slug for group in GROUPS.values() for each in group} - offered == {"discharge"}


@pytest.mark.parametrize(
    ("body", "path"),
    [
        ({"community": "nowhere", "study": example("published")}, ["community"]),
        ({"community": "elsewhere", "study": example("published")}, ["rules"]),
        ({"community": "test-county", "study": example("published") | {"title": ""}}, ["study", "title"]),
        ({"community": "test-county"}, ["study"]),
        ([], []),
    ],
)
def test_bad_input_names_its_field_and_creates_nothing(api, body, path):
    response = api("applicant").post(ROOT, body)
    assert (response.status_code, response.json()["problems"][0]["path"]) == (400, path)
    assert api("applicant").get(ROOT).json()["count"] == 0


def test_every_error_has_one_form(api):
    client = api("applicant")
    answers = [
        client.post(ROOT, '{"a": 1, "a": 2}', content_type="application/json"),
        client.post(ROOT, json.dumps({"\ud800": 1}), content_type="application/json"),
        client.get(ROOT + "?status=lost"),
        APIClient().get(ROOT),
        client.get(ROOT + "999/"),
        client.get(V1 + "nothing"),
        client.delete(ROOT),
        client.post(ROOT, "a", content_type="text/plain"),
    ]
    assert [each.status_code for each in answers] == [400, 400, 400, 401, 404, 404, 405, 415]
    assert all(each.json().keys() == {"code", "detail", "problems"} and each.json()["detail"] for each in answers)


def test_an_applicant_cannot_choose_the_day_whose_rules_apply(api):
    client, study = api("applicant"), example("level-1-failing") | {"date": "1990-01-01"}
    url = client.post(ROOT, {"community": "test-county", "study": study}).json()["url"]
    assert 4215.38 in [each["limit"] for each in client.get(url + "findings/?outcome=fails").json()]


def test_a_token_is_shown_once_stored_hashed_and_revocable(browse, people):
    page = browse(people.applicant)
    secret = page.post(reverse("tokens"), {"name": "Script", "life": "30"}).context["secret"]
    assert secret not in str(list(Token.objects.values())) + page.get(reverse("tokens")).text
    assert holding(secret).get(V1 + "me/").json()["email"] == "applicant@example.org"
    revoke = reverse("token-revoke", args=[Token.objects.get().pk])
    assert browse(people.rival).post(revoke).status_code == 404
    assert holding(secret).post(reverse("tokens"), {"name": "More"}).status_code == 302
    page.post(revoke)
    assert holding(secret).get(V1 + "me/").status_code == 401


def test_what_does_not_open_the_api(api, people):
    expired, closed, reader = api("applicant", days=1), api("rival"), api("reviewer", read_only=True)
    Token.objects.filter(user=people.applicant).update(expires_at=timezone.now() - datetime.timedelta(seconds=1))
    people.rival.is_active = False
    people.rival.save()
    password = APIClient(HTTP_AUTHORIZATION="Basic YXBwbGljYW50QGV4YW1wbGUub3JnOmFwcGxpY2FudA==")
    assert [client.get(ROOT).status_code for client in (expired, closed, password, reader)] == [401, 401, 401, 200]
    assert reader.post(ROOT, {}).status_code == 403

    session = APIClient(enforce_csrf_checks=True)
    session.force_login(people.applicant)
    assert (session.get(ROOT).status_code, session.post(ROOT, {}, format="json").status_code) == (200, 403)


def test_the_rate_limit_counts_a_users_tokens_together_and_lifts(api, monkeypatch):
    monkeypatch.setattr(RateLimit, "THROTTLE_RATES", {"user": "3/minute"})
    monkeypatch.setattr(RateLimit, "timer", lambda self: 615.0)
    answers = [api("applicant").get(V1) for _ in range(4)]
    assert [each.status_code for each in answers] == [200, 200, 200, 429]
    assert (answers[-1]["Retry-After"], api("rival").get(V1).status_code) == ("45", 200)
    monkeypatch.setattr(RateLimit, "timer", lambda self: 660.0)
    assert api("applicant").get(V1).status_code == 200


def test_the_schema_validates_with_no_warning(tmp_path, client):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "api.yaml")
    assert "/api/v1/calculators/az-1994/" in client.get(reverse("api-schema")).json()["paths"]
