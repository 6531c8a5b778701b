import io
import json

import openpyxl
import pypdf
import pytest
from click.testing import CliRunner
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.urls import reverse

from floodreview.commands.verify import verify
from floodreview.lookups import letters
from floodreview.lookups.models import Letter
from floodreview.operations import rotation, tampering
from floodreview.parcels import land
from floodreview.records import guards
from floodreview.records.models import PermanentRecordError
from floodreview.reports.letter_facts import LETTER_FILE
from floodreview.reports.verification import recompute
from tests.floodreview import reach

NEW, API = (reverse(name, args=["test-county"]) for name in ("letter-new", "api-letter-list"))


@pytest.fixture
def desk(county, browse, people):
    reach.import_into(county)
    return browse(people.reviewer)


def issue(desk, addressee="A buyer", **more):
    return desk.post(f"{NEW}?parcel=1-1", {"addressee": addressee} | more, follow=True)


def test_a_letter_is_one_page_that_verifies_and_tells_when_its_map_is_replaced(desk, county, client, tmp_path):
    assert "is issued" in issue(desk, "<b>A buyer</b>").text
    letter = Letter.objects.get()
    pdf = desk.get(reverse("letter-file", args=[county.slug, letter.code])).getvalue()
    [page] = pypdf.PdfReader(io.BytesIO(pdf)).pages
    printed = " ".join(page.extract_text().split())
    wanted = ("<b>A buyer</b>", "12 N Wash Rd", "1003.00 ft", "04013C0001L", "May 4, 2020", "may not be shown")
    assert [each for each in (*wanted, "not a lender's determination") if each not in printed] == []
    assert reach.OWNER not in printed + letter.facts_json

    (path := tmp_path / "letter.pdf").write_bytes(pdf)
    found = json.loads(CliRunner().invoke(verify, [str(path), "--json"]).output)
    assert (found["intact"], found["recomputes"], found["signer"]) == (True, True, "Test County")
    doctored = letter.facts_json.replace('"required_ft":1003.0', '"required_ft":1002.0')
    assert "another required height" in recompute({LETTER_FILE: doctored.encode()}).problem

    def upload(content):
        return client.post(reverse("verify"), {"pdf": SimpleUploadedFile("a.pdf", content)}).text

    assert "This copy is genuine" in (shown := upload(pdf)) and "still in force" in shown and "buyer" not in shown
    assert "not genuine" in upload(pdf + b"1 0 obj")
    assert client.get(reverse("report-certificate", args=[letter.code])).status_code == 200
    land.save_map(county, reach.features(raised_ft=2), source="second.zip")
    assert "has been replaced" in (shown := client.get(letter.get_absolute_url()).text) and "1003.00 ft" in shown


@pytest.mark.usefixtures("blank_reports")
def test_no_letter_is_issued_unsigned_unread_or_off_the_map(desk, county, monkeypatch):
    read = desk.get(NEW, {"parcel": "1-1"}).context["form"]["edition"].value()
    land.save_map(county, reach.features(raised_ft=2), source="second.zip")
    refused = issue(desk, edition=read).text
    assert "just been replaced" in refused and 'value="A buyer"' in refused and "1005.00 ft" in refused
    assert "required" in issue(desk, "").context["form"].errors["addressee"][0]
    assert desk.post(API, {"addressee": "A buyer", "at": reach.at(90, 90)}, "application/json").status_code == 409

    monkeypatch.setattr("floodreview.records.keyring.secrets", lambda: ["another secret"])
    assert "nothing was issued" in issue(desk).text
    assert not Letter.objects.exists()


@pytest.mark.usefixtures("blank_reports")
def test_the_log_holds_each_letter_from_the_page_and_the_api(desk, county):
    issue(desk, "=1+1")
    made = desk.post(API, {"addressee": "An agent", "at": reach.at(0, 10)}, "application/json")
    assert made.status_code == 201 and desk.get(made.json()["pdf_url"]).getvalue().startswith(b"%PDF")
    assert [each["parcel"] for each in desk.get(API).json()["results"]] == [None, "1-1"]
    for words in ("agent", made.json()["number"]):
        assert [each.addressee for each in letters.log_of(county, words)] == ["An agent"]
    assert "An agent" in desk.get(reverse("letters", args=[county.slug])).text
    shown = desk.get(county.parcels.first().get_absolute_url()).text
    assert "=1+1" in shown and "An agent" not in shown

    book = openpyxl.load_workbook(io.BytesIO(desk.get(reverse("letters-file", args=[county.slug])).getvalue()))
    headings, *rows = book.active.iter_rows()
    columns = {heading.value: [row[index] for row in rows] for index, heading in enumerate(headings)}
    wanted = {"Zone": ["AE", "AE"], "Floodway": ["No", "Yes"], "Base flood (ft)": [1002, 1001]}
    wanted |= {"Panel": ["04013C0001L"] * 2, "Asked by": ["=1+1", "An agent"], "Issued by": ["Reviewer"] * 2}
    assert {name: [cell.value for cell in columns[name]] for name in wanted} == wanted
    assert columns["Asked by"][0].data_type == "s"


@pytest.mark.usefixtures("blank_reports")
def test_a_letter_is_written_once_and_outlives_a_new_secret_key(desk, county, people, settings):
    settings.SECRET_KEY = settings.SECRET_KEY  # so that it is put back
    issue(desk)
    rotation.rotate("a new secret key " * 4)
    letters.issue(community=county, actor=people.reviewer, given=letters.LetterRequest(parcel="1-2", addressee="B"))
    assert list(tampering.faults()) == []
    with pytest.raises(PermanentRecordError):
        Letter.objects.update(zone="X")
    with guards.lifted(), connection.cursor() as cursor:
        cursor.execute("UPDATE lookups_letter SET zone = 'X'")
    assert [fault.split()[0] for fault in tampering.faults()] == ["lookups.letter"]
