"""A small town's desk: paper applications, what an approval overrules, and one record for each parcel."""

import datetime
import io

import openpyxl
import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile
from django.urls import reverse
from django.utils import timezone

from floodreview.communities.services import amend
from floodreview.parcels.tables import read_parcels
from floodreview.permits import register
from floodreview.permits import services as permits
from floodreview.reports.models import Report
from floodreview.reviews import rulings, services
from floodreview.studies import attachments, drafts
from floodreview.studies.models import Application
from hydraulics.core.errors import InputError
from hydraulics.study.document import Study
from tests.cases import at, documented, permit, with_paperwork
from tests.floodreview.test_conversation import VARIANCE

pytestmark = pytest.mark.usefixtures("blank_reports")


def house(floor_ft=101, **site):
    """The flood is at 100, and Arizona asks for a foot more."""
    site = {"parcel": "101-01", "zone": "AE", "mapped_floodway": "outside"} | site
    return at(documented(permit("arizona", lowest_floor_ft=floor_ft)), **site)


def approve(application, actor, reasons="A sealed copy is on file."):
    services.approve(application=application, actor=actor, given=services.Approval(revision=1, reasons=reasons))


def test_the_only_official_decides_a_paper_application_but_never_their_own(people, county, draft, submit, browse):
    clerk, typed = people.administrator, {"community": county.pk, "title": "Shed", "parcel": "1"}
    browse(clerk).post(reverse("application-new"), typed | {"paper_applicant": "A resident"})
    application = Application.objects.get()
    drafts.load_study(application=application, actor=clerk, study=Study.parse(house()))
    with pytest.raises(InputError, match="Attach a scan"):
        submit(application)
    attachments.attach(application=application, actor=clerk, upload=ContentFile(b"signed", "form.pdf"))
    approve(submit(application), clerk)
    assert "signed paper application" in application.submitted_revision.submission.statement
    assert "paper application of A resident" in browse(clerk).get(application.get_absolute_url()).text

    with pytest.raises(PermissionDenied, match="their own"):
        approve(submit(draft(house(), applicant=clerk)), clerk)
    refused = browse(people.outsider).post(reverse("application-new"), typed | {"paper_applicant": "Anyone"})
    assert "Only this community&#x27;s staff" in refused.text


def test_reasons_do_not_excuse_work_in_a_floodway(people, draft, submit):
    application = submit(draft(house(mapped_floodway="inside")))
    with pytest.raises(InputError, match="Reasons cannot answer “Clear of the floodway"):
        approve(application, people.administrator, reasons="The council agreed.")


def test_the_register_lists_what_an_approvals_reasons_overruled(people, county, draft, submit, browse):
    application = submit(draft(house(floor_ft=99)))
    with pytest.raises(InputError, match="Lowest floor: House"):
        approve(application, people.administrator, reasons="")
    approve(application, people.administrator, reasons="The survey is wrong.")
    book = openpyxl.load_workbook(io.BytesIO(register.workbook(county)))
    row = dict(zip(*list(book["Overruled findings"].values)[:2], strict=True))
    assert (row["Finding"], row["Reason"]) == ("Lowest floor: House", "The survey is wrong.")
    assert application.permit.required_ft == {("lowest-floor", "House"): 99}
    page = browse(people.applicant).get(application.get_absolute_url()).text
    assert "Approved, and in force" in page
    assert "This permit requires" in page


def test_the_public_page_gives_the_permit_and_an_extension_needs_a_likely_year(people, draft, submit, client):
    approve(application := submit(draft(house())), people.administrator)

    def extend(days):
        given = permits.Extending(until=timezone.localdate() + datetime.timedelta(days=days), reasons="Rain")
        permits.extend(application=application, actor=people.administrator, given=given)

    with pytest.raises(InputError, match="Check the year"):
        extend(180 * 365)
    extend(500)
    assert f"{application.permit.number}. Extended." in client.get(Report.objects.last().get_absolute_url()).text


def test_a_revision_that_changes_an_answer_and_lowers_the_flood_says_so_at_the_top(people, draft, submit, browse):
    application = submit(draft(with_paperwork(house(floor_ft=100.5), checklist={})))
    asked = services.ChangeRequest(revision=1, reasons="Answer the checklist.")
    services.request_changes(application=application, actor=people.reviewer, given=asked)
    lowered = house(floor_ft=100.5)
    lowered["flood"]["bfe_ft"] = 99.4
    drafts.load_study(application=application, actor=people.applicant, study=Study.parse(lowered))
    submit(application)
    services.request_changes(
        application=application, actor=people.reviewer, given=asked.model_copy(update={"revision": 2})
    )
    lowered["buildings"][0] |= {"name": "Home", "lowest_floor_ft": 100.4}
    drafts.load_study(application=application, actor=people.applicant, study=Study.parse(lowered))
    submit(application)
    official = browse(people.administrator)
    assert ">100.4<" in official.get(reverse("changes-since", args=[application.pk, 3])).text
    for address in (application.get_absolute_url(), reverse("approve", args=[application.pk])):
        assert "lowered from 100.00 to 99.40 ft since revision 1" in official.get(address).text
    assert "Paperwork: Checklist" in official.get(reverse("changes-since", args=[application.pk, 2])).text


@pytest.mark.parametrize(("typed", "found"), [("10101", "101-01"), ("101 01", "101-01"), ("10-101", "10-101")])
def test_a_parcel_number_finds_its_parcel_however_it_is_punctuated(people, county, typed, found):
    read_parcels(county, "number,address,owner\n101-01,12 Wash Road,An owner").save()
    project = drafts.Project(title="House", parcel=typed)
    application = drafts.start(applicant=people.applicant, community=county, project=project)
    assert (application.parcel.number, application.address) == (found, "12 Wash Road" * (found == "101-01"))


@pytest.mark.parametrize(("allowed_ft", "refusal"), [(None, "Give the lowest"), (100.5, "98.00 ft proposed is lower")])
def test_a_variance_permits_no_less_than_the_board_allowed(people, draft, submit, allowed_ft, refusal):
    given = rulings.Variance.parse(VARIANCE | {"allowed_ft": allowed_ft})
    with pytest.raises(InputError, match=refusal):
        rulings.record_variance(application=submit(draft(house(floor_ft=98))), actor=people.administrator, given=given)


def test_a_method_keeps_its_inputs_while_another_is_chosen(people, draft, browse):
    client, address = browse(people.applicant), reverse("step-flood", args=[(application := draft(house())).pk])
    client.post(address, {"method": "above-grade"})
    application.refresh_from_db()
    assert application.flood == {"method": "above-grade"}
    assert 'value="Profile 12P"' in client.get(address).text


def test_a_freeboard_in_inches_is_refused(people, county):
    given = {"name": "freeboard_ft", "citation": "Code 5", "effective": timezone.localdate()}
    with pytest.raises(InputError, match="not inches"):
        amend(community=county, actor=people.administrator, value=24, **given)
