import datetime
import io
import subprocess
from pathlib import Path

import pypdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone
from pyhanko.pdf_utils import generic
from pypdf.actions import JavaScript
from pypdf.annotations import FreeText

from floodreview.jobs.models import Job
from floodreview.reports import keys, signed_copy, views
from floodreview.reports.models import Report, SigningKey
from floodreview.reports.pdf import render_pdf
from floodreview.reports.seal_image import read_seal
from floodreview.reports.signing import SigningError, add_engineers_field
from floodreview.reports.verification import verify
from floodreview.reviews import sealing, services
from floodreview.reviews.workflow import OutOfTurnError
from floodreview.studies.models import Status
from floodreview.studies.presentation import Presentation
from hydraulics.core.errors import InputError
from hydraulics.study.document import Study
from tests.examples import assessed, example
from tests.floodreview.test_reports import pages
from tests.floodreview.test_workflow import set_floor
from tests.signers import PASSWORD, key_file, seal_png, sign_elsewhere

LICENSE = {"revision": 1, "state": "Arizona", "number": "00000", "expires": "2099-03-31", "certify": True}


@pytest.fixture(scope="module")
def key():
    return key_file()


@pytest.fixture(scope="module")
def unsigned():
    data = example("published")
    data["buildings"] = [data["buildings"][0] | {"name": f"House {n}", "lowest_floor_ft": 1020} for n in range(6)]
    shown = Presentation(Study.parse(data), assessed(data))
    context = {"submission": {"sealed": True}, "seal_image": read_seal(seal_png())}
    return add_engineers_field(render_pdf(shown, "study_report", **context))


@pytest.fixture
def prepared(draft, people, browse):
    application, client = draft(), browse(people.applicant)
    services.freeze(application=application, actor=people.applicant)
    image = SimpleUploadedFile("seal.png", seal_png())
    page = client.post(reverse("seal", args=[application.pk]), LICENSE | {"image": image}, follow=True)
    assert "Download the report to sign" in page.text
    return application, client, reverse("seal-sign", args=[application.pk])


def test_download_sign_elsewhere_and_upload(prepared, key):
    application, client, address = prepared
    pdf = client.get(reverse("seal-unsigned", args=[application.pk])).getvalue()
    assert "It is not signed." in client.post(address, {"pdf": SimpleUploadedFile("r.pdf", pdf)}).text
    signed = sign_elsewhere(pdf, key)
    page = client.post(address, {"pdf": SimpleUploadedFile("r.pdf", signed)}, follow=True).text
    assert "a certificate that names Test Authority as its issuer" in page

    report = Report.objects.get()
    assert (report.file.read(), report.revision.application.status) == (signed, Status.SUBMITTED)
    for words in ("Engineer's seal", "Civil engineer, Arizona no. 00000", "March 31, 2099", report.code):
        assert words in pages(signed)[0]
    assert "community's digital signature" not in pages(signed)[0]
    found = verify(signed, report.engineer_certificate_pem.encode())
    assert (found.signer, found.signer_confirmed, found.recomputes, found.problems) == ("Engineer", True, True, [])
    client.logout()
    public = client.post("/verify/", {"pdf": SimpleUploadedFile("r.pdf", signed)}).text
    assert all(words in public for words in ("This copy is genuine", "Arizona no. 00000", "the same numbers"))
    assert "example.org" not in public
    assert client.get(reverse("report-certificate", args=[report.code])).status_code == 404


def test_a_key_file_signs_within_the_request_and_is_kept_nowhere(prepared, key, settings):
    _, client, address = prepared
    files = set(Path(settings.MEDIA_ROOT).rglob("*.*"))

    def post(data, password):
        given = {"way": "key", "key": SimpleUploadedFile("key.p12", data), "password": password}
        return client.post(address, given, follow=True).text

    refused = post(key, "a wrong guess")
    assert "The password does not open this file" in refused
    assert "a wrong guess" not in refused
    assert "not a PKCS#12 file" in post(b"words", PASSWORD)
    assert "is valid only from" in post(key_file(days=-1), PASSWORD)
    assert "is sealed and submitted" in post(key, PASSWORD)

    report = Report.objects.get()
    assert set(Path(settings.MEDIA_ROOT).rglob("*.*")) - files == {Path(report.file.path)}
    assert (Job.objects.count(), SigningKey.objects.count()) == (1, 0)
    second_opinion = subprocess.run(["pdfsig", report.file.path], capture_output=True, text=True).stdout
    assert all(words in second_opinion for words in ("Name: Engineer", "Total document signed", "Signature is Valid"))


def test_the_seal_stays_on_the_first_page_however_much_fails(unsigned):
    assert "Engineer's seal" in pages(unsigned)[0]


def rewritten(pdf, change=lambda writer: None):
    """As by a program that saves the whole file anew before signing it."""
    writer, written = pypdf.PdfWriter(clone_from=io.BytesIO(pdf)), io.BytesIO()
    change(writer)
    writer.write(written)
    return written.getvalue()


def test_a_rewritten_file_or_an_invisible_signature_is_still_the_report(unsigned, key):
    for signed in (sign_elsewhere(rewritten(unsigned), key), sign_elsewhere(unsigned, key, field="Another")):
        assert signed_copy.check(signed, unsigned, timezone.now()).startswith("-----BEGIN CERTIFICATE")


def overprint(writer):
    writer.add_stream_to_page(1, writer.add_object(generic.StreamObject(stream_data=b"1 g 0 0 99 99 re f")))


def another_study(writer):
    for attachment in writer.attachment_list:
        attachment.pdf_object["/EF"]["/F"].set_data(b"{}")


def a_note(writer):
    writer.add_annotation(0, FreeText(text="1000.00", rect=(9, 9, 99, 99)))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda pdf, key: sign_elsewhere(pdf, key, edit=overprint), "page 2 differs"),
        (lambda pdf, key: sign_elsewhere(pdf, key, field="Big", box=(0, 0, 500, 500)), "outside the signature box"),
        (lambda pdf, key: sign_elsewhere(rewritten(pdf, another_study), key), "attached study differs"),
        (lambda pdf, key: sign_elsewhere(rewritten(pdf, a_note), key), "added to page 1"),
        (lambda pdf, key: sign_elsewhere(rewritten(pdf, lambda w: w.add_blank_page()), key), "number of pages"),
        (lambda pdf, key: sign_elsewhere(rewritten(pdf, lambda w: w.add_open_action(JavaScript("1"))), key), "scripts"),
        (lambda pdf, key: sign_elsewhere(sign_elsewhere(pdf, key), key, field="Second"), "more than one"),
        (lambda pdf, key: sign_elsewhere(pdf, key) + b"\n", "changed since it was signed"),
        (lambda pdf, key: sign_elsewhere(pdf, key_file(days=-1)), "valid only from"),
        (lambda pdf, key: pdf[:2000], "damaged"),
        (lambda pdf, key: pdf + bytes(4_000_000), "much larger"),
    ],
)
def test_anything_but_the_frozen_report_well_signed_is_refused(unsigned, key, make, words):
    with pytest.raises(InputError, match=words):
        signed_copy.check(make(unsigned, key), unsigned, timezone.now())


@pytest.mark.usefixtures("blank_reports")
def test_a_seal_needs_a_live_license_an_image_and_an_unchanged_draft(prepared, key, people):
    application, client, _ = prepared
    for change, words in (
        ({"expires": "2001-01-01"}, "This license has expired"),
        ({"certify": ""}, "You must certify"),
        ({"image": SimpleUploadedFile("seal.png", b"<svg></svg>")}, "not a PNG or JPEG"),
    ):
        given = LICENSE | {"image": SimpleUploadedFile("seal.png", seal_png())} | change
        page = client.post(reverse("seal", args=[application.pk]), given, follow=True).text
        assert words in page
        assert 'value="00000"' in page
    set_floor(application, 1030)
    with pytest.raises(OutOfTurnError, match="Freeze and seal it again"):
        sealing.sign_and_submit(application=application, actor=people.applicant, pkcs12=key, password=PASSWORD)


@pytest.mark.usefixtures("blank_reports")
def test_the_communitys_own_certificate_and_the_one_before_it(draft, submit, people, county, browse, monkeypatch):
    application, address = submit(draft()), reverse("community-certificate", args=[county.slug])
    upload = {"key": SimpleUploadedFile("county.p12", key_file("County Clerk")), "password": PASSWORD}
    assert "now signed as County Clerk" in browse(people.administrator).post(address, upload, follow=True).text
    services.approve(
        application=application,
        actor=people.administrator,
        given=services.Approval(revision=1, reasons="A sealed copy is on file."),
    )

    for report, signer in zip(Report.objects.all(), ("Test County", "County Clerk"), strict=True):
        certificate = browse(people.rival).get(reverse("report-certificate", args=[report.code])).getvalue()
        found = verify(report.file.read(), certificate)
        assert (found.signer, found.signer_confirmed) == (signer, True)
        assert report.key.private_key_pem.startswith("-----BEGIN ENCRYPTED PRIVATE KEY")

    later = timezone.now() + datetime.timedelta(days=400)
    monkeypatch.setattr(timezone, "now", lambda: later)
    with pytest.raises(SigningError, match="must install another"):
        submit(draft())
    keys.install(community=county, actor=people.administrator, identity=keys.self_made(county.name))
    assert submit(draft()).status == Status.SUBMITTED


@pytest.mark.usefixtures("blank_reports")
def test_the_public_page_says_when_a_later_engine_disagrees(draft, submit, client, monkeypatch):
    submit(draft())
    later = example("published")
    later["flood"]["bfe_ft"] += 0.1
    monkeypatch.setattr("floodreview.reports.verification.assess", lambda study, facts: assessed(later))
    views._recomputed.cache_clear()
    page = client.post("/verify/", {"pdf": SimpleUploadedFile("r.pdf", Report.objects.get().file.read())}).text
    assert all(words in page for words in ("This copy is genuine", "engine gives other numbers"))
