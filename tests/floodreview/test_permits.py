import datetime
import io

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from floodreview.permits import library
from floodreview.permits import services as permits
from floodreview.permits.models import Permit
from floodreview.reports.models import Report
from floodreview.reviews import current, rulings, services
from floodreview.reviews.reading import mark_of
from floodreview.reviews.workflow import OutOfTurnError
from hydraulics.core.errors import FieldError
from hydraulics.study.document import Study
from hydraulics.study.facts import FloodSummary
from tests.examples import assessed, example, house, level_3, pad
from tests.floodreview.test_conversation import VARIANCE, low_house

pytestmark = pytest.mark.usefixtures("blank_reports")


@pytest.fixture
def approve(people):
    def issue(application, **given):
        read = mark_of(current.assessment_of(application.submitted_revision))
        given = services.Approval(revision=1, reasons="As recorded", findings_sha256=read, **given)
        services.approve(application=application, actor=people.administrator, given=given)
        return application

    return issue


def survey(application, floor_ft, **fields):
    permit = Permit.objects.get(application=application)
    data = {"surveyor": "Surveyor", "surveyed_on": timezone.localdate(), "datum": permit.flood["datum"]}
    data |= {f"elevation_{index}": each.value for index, each in enumerate(permit.permitted)}
    given = permits.survey_inputs(permit).parse(data | {"elevation_0": floor_ft} | fields)
    permits.give_as_built(application=application, actor=application.applicant, given=given)
    return permit.last_survey


def close(application, actor, as_built, reasons=""):
    permits.close(application=application, actor=actor, given=permits.Close(survey=as_built.pk, reasons=reasons))


def test_a_permit_has_a_number_expires_and_can_be_extended(draft, submit, approve, people, county, browse, monkeypatch):
    application, start = approve(submit(draft()), valid_days=180), timezone.now()
    assert application.permit.number == f"FP-{timezone.localdate().year}-{application.pk:05d}"
    client = browse(people.administrator)

    def standing(days):
        with monkeypatch.context() as patch:
            patch.setattr(timezone, "localdate", lambda *a: timezone.localtime(start).date() + datetime.timedelta(days))
            address = reverse("permit-register", args=[county.slug])
            listed = [
                s for s in ("open", "expired", "closed", "revoked") if client.get(address, {"state": s}).context["page"]
            ]
            for page in (client.get(reverse("queue")).text, browse(application.applicant).get("/applications/").text):
                assert [s for s in ("expired", "closed") if f"Permit {s}" in page] == [*{*listed} - {"open", "revoked"}]
            return Report.objects.last().standing[1], *listed

    assert (standing(180), standing(181)) == (("Approved, and in force", "open"), ("Expired", "expired"))
    address, today = reverse("extend", args=[application.pk]), timezone.localdate()
    assert "Choose a date after" in client.post(address, {"until": today, "reasons": "Rain"}).text
    client.post(address, {"until": today + datetime.timedelta(200), "reasons": "Rain"})
    assert (standing(200)[1], standing(201)[1]) == ("open", "expired")
    close(application, people.administrator, survey(application, application.permit.permitted[0].value))
    assert standing(999) == ("Built, and closed", "closed")
    services.revoke(application=application, actor=people.administrator, given=services.Revocation(reasons="False"))
    assert standing(0) == ("Revoked", "revoked")


@pytest.mark.parametrize(
    ("planned_ft", "built_ft", "outcome"),
    [
        (1025, 1024.07, "meets"),  # below the plans, and exactly at the rule
        (1025, 1024.06, "fails"),
        (1025, 10250, "needs-judgement"),
        (1025, None, "not-checked"),
        (1022.57, 1022.57, "meets"),  # approved below the rule
        (1022.57, 1022.56, "fails"),
    ],
)
def test_as_built_against_the_permit(draft, submit, approve, planned_ft, built_ft, outcome):
    assert survey(approve(submit(draft(low_house(planned_ft)))), built_ft).findings[0].outcome == outcome


def test_closing(draft, submit, approve, people):
    application, official = approve(submit(draft(low_house(1025, datum="NAVD88")))), people.administrator
    with pytest.raises(FieldError, match="Give a shift"):
        survey(application, 1025, datum="NGVD29")
    with pytest.raises(FieldError, match="and today"):
        survey(application, 1025, surveyed_on="2001-01-01")
    low = survey(application, 1025, datum="NGVD29", datum_shift_ft=-1)
    assert low.findings[0].value == 1024
    with pytest.raises(OutOfTurnError, match="lower than the permit allows"):
        close(application, official, low, "Near enough")
    blank = survey(application, None)
    with pytest.raises(OutOfTurnError, match="newest"):
        close(application, official, low)
    with pytest.raises(FieldError, match="Say why"):
        close(application, official, blank)
    close(application, official, blank, "It was never built.")
    with pytest.raises(OutOfTurnError, match="no open permit"):
        survey(application, 1025)


def test_a_profile_is_measured_from_the_sites_section():
    data = example("backwater")
    found = FloodSummary.of(Study.parse(data), assessed(data).results)
    assert [x for x, _ in found.profile] == [-450, 0, 490]
    assert found.bfe_ft == pytest.approx(503.956, abs=0.01)  # the QUICK-2 tutorial's


def test_the_library_lists_the_neighbors_and_adds_up_their_rises(draft, submit, approve, people, browse, county):
    def placed(depth_ft, stream):
        data = level_3(depth_ft, buildings=[house()], fills=[pad(right_ft=100)])
        data["site"]["parcel"] = "1"
        application = submit(draft(data))
        given = permits.Place(stream=stream, station_ft=1000)
        permits.locate(application=application, actor=people.reviewer, given=given)
        return application

    first, _, revoked, _ = (approve(placed(4, name)) for name in ("Dry Wash", "dry  wash", "Dry Wash", "Mill Creek"))
    services.revoke(application=revoked, actor=people.administrator, given=services.Revocation(reasons="Wrong"))
    new, rise_ft = placed(3, "DRY WASH"), first.permit.flood["rise_ft"]
    rises = library.neighbors_of(new).rises
    assert rise_ft > 0
    assert float(rises.sum_ft) == pytest.approx(2 * rise_ft, abs=0.005)

    client, link = browse(people.administrator), f'href="{first.get_absolute_url()}"'
    assert link in client.get(new.get_absolute_url()).text
    assert link not in browse(people.applicant).get(new.get_absolute_url()).text
    page = client.get(reverse("permit-library", args=[county.slug])).text
    assert "No rise was computed" not in page
    assert all(words in page for words in ("Dry Wash (2)", "Mill Creek (1)", f"{2 * rise_ft:.2f} ft", "108.00"))
    approve(published := submit(draft()))
    permits.locate(application=published, actor=people.reviewer, given=permits.Place(stream="Dry Wash"))
    assert library.neighbors_of(new).rises == library.Rises(3, 1, rises.sum_ft)


def test_the_register(draft, submit, approve, people, browse, county):
    application = submit(draft(low_house() | {"title": "=1+1"}))
    given = rulings.Variance.parse(VARIANCE | {"cause": "@cause\uffff"})
    rulings.record_variance(application=application, actor=people.administrator, given=given)
    permit = approve(application).permit
    given = {"surveyor": "Surveyor", "surveyed_on": timezone.localdate(), "datum": permit.flood["datum"]}
    given |= {"elevation_0": "1,022.60", "certificate": SimpleUploadedFile("certificate.pdf", b"signed")}
    assert (
        "certificate.pdf"
        in browse(people.applicant).post(reverse("as-built", args=[application.pk]), given, follow=True).text
    )

    address = reverse("permit-register-file", args=[county.slug])
    assert [browse(who).get(address).status_code for who in (people.applicant, people.outsider)] == [404, 404]
    book = openpyxl.load_workbook(io.BytesIO(browse(people.reviewer).get(address).getvalue()))
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    first = {sheet.title: dict(zip(*list(sheet.values)[:2], strict=True)) for sheet in book.worksheets[:3]}
    assert (first["Permits"]["Permit"], first["Permits"]["Project"]) == (permit.number, "=1+1")
    columns = ("Base flood", "Rules require", "Permit requires", "As built")
    assert [first["Elevations"][f"{name} (ft)"] for name in columns] == [1023.07, 1024.07, 1022.57, 1022.6]
    assert first["Variances"]["Good and sufficient cause"].strip() == "@cause"
    assert first["Variances"]["Notice given"] == rulings.NOTICE
