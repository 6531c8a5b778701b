"""Staff see what was submitted, and a decision stays with the parcel that it was made on."""

import importlib
import io

import openpyxl
import pytest
from django.apps import apps
from django.urls import reverse

from floodreview.api.models import Token
from floodreview.parcels.tables import read_parcels
from floodreview.reviews import services
from floodreview.studies import drafts
from floodreview.studies.assessing import build_study
from floodreview.studies.models import Application, UnsentProject
from tests.floodreview.test_api import ROOT, V1, holding

pytestmark = pytest.mark.usefixtures("blank_reports")

UNSENT = drafts.Project(title="Zebra barn", parcel="ZEBRA-9", address="9 Zebra Way", description="Zebra stalls")


@pytest.fixture
def returned(people, draft, submit):
    application = submit(draft())
    given = services.ChangeRequest(revision=1, reasons="Raise it.")
    services.request_changes(application=application, actor=people.reviewer, given=given)
    return application


@pytest.fixture
def seen_by_staff(people, county, browse):
    def everything(application):
        pages, api = browse(people.administrator), holding(Token.issue(people.administrator, "Test"))
        addresses = [reverse("queue"), reverse("permit-register", args=[county.slug]), "/parcels/"]
        addresses += [reverse(name, args=[application.pk]) for name in ("application", "comment", "deny")]
        text = [pages.get(each).text for each in (*addresses, application.parcel.get_absolute_url())]
        text += [api.get(each).text for each in (ROOT, f"{ROOT}{application.pk}/", f"{V1}parcels/")]
        found = [api.get(ROOT, query).json()["count"] for query in ({"q": "zebra"}, {"parcel": "ZEBRA-9"})]
        register = io.BytesIO(pages.get(reverse("permit-register-file", args=[county.slug])).getvalue())
        text += [str(row) for sheet in openpyxl.load_workbook(register) for row in sheet.values]
        return "zebra" in " ".join(text).lower(), found

    return everything


def test_an_unsent_edit_is_the_applicants_alone_until_it_is_submitted(people, returned, submit, browse, seen_by_staff):
    drafts.save_project(application=returned, actor=people.applicant, project=UNSENT)
    assert seen_by_staff(returned) == (False, [0, 0])

    own = holding(Token.issue(people.applicant, "Test")).get(f"{ROOT}{returned.pk}/").json()
    assert (own["title"], own["parcel"], build_study(returned).site.address) == ("Zebra barn", "ZEBRA-9", "9 Zebra Way")
    assert "ZEBRA-9" in browse(people.applicant).get(reverse("step-project", args=[returned.pk])).text

    submit(returned).refresh_from_db()
    assert seen_by_staff(returned) == (True, [1, 1])
    assert (returned.parcel.address, returned.description) == ("9 Zebra Way", "Zebra stalls")


def test_a_denial_stays_with_the_parcel_that_was_submitted(people, returned, seen_by_staff):
    parcel = returned.parcel
    drafts.save_project(application=returned, actor=people.applicant, project=UNSENT)
    services.deny(application=returned, actor=people.administrator, given=services.Denial(revision=1, reasons="Low."))
    assert (parcel.applications.get().status, seen_by_staff(returned)) == ("denied", (False, [0, 0]))


def test_a_parcel_that_only_a_draft_names_is_not_on_file_until_it_is_imported(people, county, browse):
    application = drafts.start(applicant=people.applicant, community=county, project=UNSENT)
    staff, address = browse(people.reviewer), application.parcel.get_absolute_url()
    assert ("ZEBRA" in staff.get("/parcels/").text, staff.get(address).status_code) == (False, 404)

    read = read_parcels(county, "number,owner\nZEBRA-9,An owner")
    read.save()
    assert (len(read.added), "An owner" in staff.get(address).text, "Zebra Way" in staff.get(address).text) == (
        1,
        True,
        False,
    )


def test_an_unsent_edit_that_an_earlier_version_filed_is_moved_back_to_the_draft(county, returned):
    title, parcel, other = returned.title, returned.parcel, county.parcels.create(number="ZEBRA-9")
    Application.objects.update(title="Zebra barn", parcel=other)
    importlib.import_module("floodreview.studies.migrations.0005_file_as_submitted").file_as_submitted(apps, None)
    returned.refresh_from_db()
    assert (returned.title, returned.parcel) == (title, parcel)
    assert (returned.project.title, returned.project.parcel) == ("Zebra barn", other)


def test_the_upgrade_leaves_an_unedited_application_alone(returned):
    importlib.import_module("floodreview.studies.migrations.0005_file_as_submitted").file_as_submitted(apps, None)
    assert not UnsentProject.objects.exists()
