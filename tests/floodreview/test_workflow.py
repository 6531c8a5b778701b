import datetime
import hashlib

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import call_command
from django.db.models import ProtectedError
from django.utils import timezone

from floodreview.communities.services import amend
from floodreview.records.models import PermanentRecordError
from floodreview.reports.models import Report
from floodreview.reports.signing import SigningError
from floodreview.reviews import services, workflow
from floodreview.reviews.services import Approval, Attestation, ChangeRequest, Denial, Revocation, Withdrawal
from floodreview.reviews.workflow import OutOfTurnError
from floodreview.studies import drafts
from floodreview.studies.models import Application, Status
from hydraulics.core.errors import FieldError
from hydraulics.study.works import Building
from tests.examples import example

pytestmark = pytest.mark.usefixtures("blank_reports")


def set_floor(application, floor_ft):
    row = drafts.BUILDINGS.rows(application).get()
    house = Building.parse(row.data | {"lowest_floor_ft": floor_ft})
    drafts.save_part(
        application=application, actor=application.applicant, kind=drafts.BUILDINGS, value=house, pk=row.pk
    )


def raise_freeboard(county, people, days=0):
    effective = timezone.localdate() + datetime.timedelta(days=days)
    amend(
        community=county,
        actor=people.administrator,
        name="freeboard_ft",
        value=2,
        citation="Code 5",
        effective=effective,
    )


def test_changes_resubmission_approval_and_revocation(draft, submit, people):
    application = draft()
    set_floor(application, 1023)
    submit(application)
    services.request_changes(
        application=application, actor=people.reviewer, given=ChangeRequest(revision=1, reasons="Low")
    )
    set_floor(application, 1025)
    submit(application)
    services.approve(
        application=application,
        actor=people.administrator,
        given=Approval(revision=2, conditions="As-built", reasons="A sealed copy is on file."),
    )

    assert [revision.verdict for revision in application.revisions.all()] == ["fails", "meets"]
    assert [report.standing[1] for report in Report.objects.all()] == [
        "Superseded",
        "Approved",
        "Approved, and in force",
    ]
    services.revoke(application=application, actor=people.administrator, given=Revocation(reasons="Wrong benchmark"))
    assert Report.objects.last().standing[1] == "Revoked"
    verbs = "created frozen submitted changes-requested frozen resubmitted approved revoked"
    assert [event.verb for event in application.events.all()] == verbs.split()


@pytest.mark.parametrize(
    ("status", "applicant", "reviewer", "administrator"),
    [
        (Status.DRAFT, "freeze submit withdraw", "", ""),
        (Status.SUBMITTED, "withdraw", "request-changes", "approve request-changes deny"),
        (Status.CHANGES_REQUESTED, "freeze submit withdraw", "", "deny"),
        (Status.APPROVED, "", "", "revoke"),
        (Status.DENIED, "", "", ""),
        (Status.WITHDRAWN, "", "", ""),
        (Status.REVOKED, "", "", ""),
    ],
)
def test_who_may_do_what_and_when(draft, people, status, applicant, reviewer, administrator):
    application = draft()
    application.status = status
    expected = {
        "applicant": applicant,
        "reviewer": reviewer,
        "administrator": administrator,
        "rival": "",
        "outsider": "",
    }
    for name, actions in expected.items():
        assert [action.key for action in workflow.open_actions(application, getattr(people, name))] == actions.split()


def test_nobody_decides_their_own_application(draft, submit, people):
    application = submit(draft(applicant=people.administrator))
    with pytest.raises(PermissionDenied, match="their own"):
        services.approve(application=application, actor=people.administrator, given=Approval(revision=1))


def test_a_revision_holds_its_hash_and_the_rules_of_its_day(draft, submit, people, county):
    revision = submit(draft()).revisions.get()
    raise_freeboard(county, people)
    assert revision.sha256 == hashlib.sha256(revision.study_json.encode()).hexdigest()
    assert revision.study.to_json() == revision.study_json
    assert revision.study.provisions["freeboard_ft"].value == 1
    assert services.freeze(application=draft(), actor=people.applicant).verdict == "fails"


def test_an_amendment_waits_for_its_date(draft, people, county):
    raise_freeboard(county, people, days=1)
    assert services.freeze(application=draft(), actor=people.applicant).verdict == "meets"


@pytest.mark.parametrize("change", ["draft", "rules"])
def test_a_stale_revision_cannot_be_submitted(draft, people, county, change):
    application = draft()
    first = services.freeze(application=application, actor=people.applicant)
    assert services.freeze(application=application, actor=people.applicant) == first
    set_floor(application, 1030) if change == "draft" else raise_freeboard(county, people)
    with pytest.raises(OutOfTurnError, match="Freeze it again"):
        services.submit(application=application, actor=people.applicant, given=Attestation(revision=1, attest=True))


def test_submitting_needs_the_attestation_and_locks_the_draft(draft, submit, people):
    application = draft()
    services.freeze(application=application, actor=people.applicant)
    with pytest.raises(FieldError, match="must attest"):
        services.submit(application=application, actor=people.applicant, given=Attestation(revision=1))
    stale_copy = Application.objects.get()
    submit(application)
    with pytest.raises(PermissionDenied, match="cannot be changed"):
        set_floor(stale_copy, 1000)


def test_approving_against_a_finding_needs_a_reason(draft, submit, people):
    application = submit(draft(example("level-1-failing")))
    with pytest.raises(FieldError, match="Say why"):
        services.approve(application=application, actor=people.administrator, given=Approval(revision=1))
    services.approve(
        application=application, actor=people.administrator, given=Approval(revision=1, reasons="Variance")
    )
    assert application.status == Status.APPROVED


def test_a_decision_made_on_a_stale_page_is_refused(draft, submit, people):
    application = submit(draft())
    stale_copy = Application.objects.get()
    with pytest.raises(OutOfTurnError, match="not the one under review"):
        services.deny(application=application, actor=people.administrator, given=Denial(revision=2, reasons="No"))
    services.withdraw(application=application, actor=people.applicant, given=Withdrawal())
    with pytest.raises(OutOfTurnError):
        services.approve(
            application=stale_copy,
            actor=people.administrator,
            given=Approval(revision=1, reasons="A sealed copy is on file."),
        )
    assert Report.objects.count() == 1


def test_nothing_is_decided_if_signing_fails(draft, submit, people, settings):
    application = submit(draft())
    settings.SECRET_KEY = "another"
    with pytest.raises(SigningError):
        services.approve(
            application=application,
            actor=people.administrator,
            given=Approval(revision=1, reasons="A sealed copy is on file."),
        )
    assert (Application.objects.get().status, Report.objects.count()) == (Status.SUBMITTED, 1)


def test_the_record_cannot_be_changed_or_deleted(draft, submit):
    application = submit(draft())
    for rows in (application.events.all(), application.revisions.all(), Report.objects.all()):
        for change in (rows.first().save, rows.first().delete, rows.delete, rows.update):
            with pytest.raises(PermanentRecordError):
                change()
    for owner in (application, application.applicant):
        with pytest.raises(ProtectedError):
            owner.delete()


def test_the_migrations_match_the_models(db, capsys):
    call_command("makemigrations", check=True, dry_run=True)
    assert "No changes" in capsys.readouterr().out
