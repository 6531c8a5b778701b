"""One function for each step of the workflow that moves an application on."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

from django.utils import timezone
from pydantic import Field

from floodreview.accounts.models import User
from floodreview.floodplains.accepting import delineation_of
from floodreview.permits.issuing import draw_up
from floodreview.permits.models import Permit
from floodreview.reports.issuing import Signed, make_report
from floodreview.reports.models import ReportKind
from floodreview.reviews import current, workflow
from floodreview.reviews.models import ATTESTATION, PAPER_ATTESTATION, DecidedAssessment, Decision, Submission
from floodreview.reviews.notices import announce
from floodreview.reviews.reading import MARK, FindingsChangedError, OnFindings, as_read
from floodreview.reviews.rulings import Rulings, is_no_worse
from floodreview.reviews.workflow import Action, OnRevision, OutOfTurnError, Required, turn, under_review
from floodreview.studies import assessing
from floodreview.studies.attachments import visible_attachments
from floodreview.studies.drafts import file_project
from floodreview.studies.findings import assess_frozen, differences
from floodreview.studies.models import Application, Revision, Verb
from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import Inputs, Name, Prose, ask
from hydraulics.core.words import some
from hydraulics.criteria.findings import Finding, Outcome
from hydraulics.criteria.seal import SEAL
from hydraulics.study.document import fingerprint


class Attestation(OnRevision):
    license: Name | None = ask(
        "Professional license", "If you are a registered engineer or surveyor: your state and number.", default=None
    )
    attest: bool = ask(ATTESTATION, default=False)


class Approval(OnFindings):
    conditions: Prose = ask("Conditions", "One to a line. They are printed on the determination.", default="")
    reasons: Prose = ask(
        "Reasons", "Required if an unmet finding has no ruling: these overrule it. Printed too.", default=""
    )
    valid_days: Annotated[int, Field(ge=1, le=3660)] = ask(
        "Days until the permit expires", "As your ordinance sets. It can be extended later.", default=365
    )


class Denial(OnFindings):
    reasons: Required = ask("Reasons", "They are printed on the determination.")


class ChangeRequest(OnRevision):
    reasons: Required = ask("What must change", "The applicant sees this on every step of their draft.")


class Withdrawal(Inputs):
    reasons: Prose = ask("Reason", "A withdrawn application cannot be reopened.", default="")


class Revocation(Inputs):
    reasons: Required = ask("Reasons", "The public page for the determination will say that it is revoked.")


def freeze(*, application: Application, actor: User) -> Revision:
    """Fix the draft and today's rules, facts and findings as a revision. With none changed, it is the same one."""
    workflow.FREEZE.check(application, actor)
    study = assessing.build_study(application)
    assessment = assessing.assess_draft(application, study)
    with turn(workflow.FREEZE, application, actor):
        last = application.revisions.last()
        if last and awaits_attestation(last):
            return last
        revision = application.revisions.create(
            number=last.number + 1 if last else 1,
            study_json=study.to_json(),
            sha256=fingerprint(study.to_json()),
            assessment_json=assessment.model_dump_json(),
            verdict=assessment.verdict,
            engine_version=assessment.results.engine_version,
        )
        application.record(Verb.FROZEN, actor, revision)
        return revision


def awaits_attestation(revision: Revision) -> bool:
    """Whether a revision is the newest, is unsubmitted, and still matches the draft and today's rules and findings."""
    application = revision.application
    if revision != application.revisions.last() or revision.pk == application.submitted_revision_id:
        return False
    try:
        draft = assessing.build_study(application)
        if draft.model_copy(update={"date": revision.study.date}) != revision.study:
            return False
        # A new fact that changes no finding is no reason to make an engineer seal it again.
        return not differences(revision.assessment, assessing.assess_draft(application, draft))
    except InputError:
        return False


def ready_revision(application: Application, given: OnRevision) -> Revision:
    revision = application.revisions.filter(number=given.revision).first()
    if revision is None or not awaits_attestation(revision):
        raise OutOfTurnError("The draft, the rules or the findings have changed since that revision. Freeze it again.")
    return revision


def attestation_for(application: Application) -> str:
    return PAPER_ATTESTATION if application.paper_applicant else ATTESTATION


def lacks_paper(application: Application) -> bool:
    """Each revision of a paper application needs a scan of what was signed for it."""
    since = application.submitted_at or application.created_at
    scans = visible_attachments(application, application.applicant).filter(at__gte=since)
    return bool(application.paper_applicant) and not scans.exists()


def submit(*, application: Application, actor: User, given: Attestation) -> None:
    workflow.SUBMIT.check(application, actor)
    revision = ready_revision(application, given)
    if not given.attest:
        raise FieldError("You must attest to the study to submit it.", "attest")
    if lacks_paper(application):
        raise FieldError("Attach a scan of the signed paper for this revision first.", "attest")
    submission = Submission(
        revision_id=revision.pk,
        by=actor,
        name=actor.name,
        firm=actor.firm,
        license=given.license or "",
        statement=attestation_for(application),
    )
    signed = make_report(revision, revision.assessment, ReportKind.STUDY, submission=submission)
    receive(application, given, submission, signed)


def receive(application: Application, given: OnRevision, submission: Submission, signed: Signed) -> None:
    """Put an attested or sealed revision, with its signed report, before the community."""
    with turn(workflow.SEAL if submission.sealed else workflow.SUBMIT, application, submission.by):
        revision = ready_revision(application, given)
        submission.save()
        signed.issue()
        verb = Verb.SEALED if submission.sealed else Verb.RESUBMITTED if application.submitted_at else Verb.SUBMITTED
        file_project(application)
        application.submitted_revision, application.submitted_at = revision, timezone.now()
        announce(application, verb, submission.by, revision)
        current.forget(application)
    current.assess_anew(revision)  # so that the queue finds it done


def request_changes(*, application: Application, actor: User, given: ChangeRequest) -> None:
    with turn(workflow.REQUEST_CHANGES, application, actor):
        announce(application, Verb.CHANGES_REQUESTED, actor, under_review(application, given), given.reasons)


def approve(*, application: Application, actor: User, given: Approval) -> None:
    workflow.APPROVE.check(application, actor)
    ruled = Rulings(*as_read(application, given))
    if ruled.barring:
        raise FieldError(
            f"Reasons cannot answer {_named(ruled.barring)}. Request changes, or overrule each that is wrong.",
            "reasons",
        )
    if ruled.unruled and not given.reasons:
        raise FieldError(
            f"Not met, and not ruled on: {_named(ruled.unruled)}. Say why you approve all the same.", "reasons"
        )
    if not given.findings_sha256 and (unread := _new_since_frozen(ruled)):
        raise FindingsChangedError(
            f"Since the study was frozen, these are new or have changed: {_named(unread)}. Read today's findings, "
            f"and give `{MARK}`."
        )
    permit = draw_up(ruled.revision, ruled.assessment, given.valid_days)
    _decide(workflow.APPROVE, application, actor, given, ruled, permit)


def _new_since_frozen(ruled: Rulings) -> list[Finding]:
    """A program that does not say which findings it read has read the frozen ones, and its reasons answer those.

    So that an upgrade alone does not stop it, they also answer the questions that a later engine asks.
    """
    frozen = ruled.revision.assessment
    read = list(frozen.findings)
    if ruled.unruled and frozen.results.engine_version != ruled.assessment.results.engine_version:
        read += [each for each in assess_frozen(ruled.revision.study, frozen).findings if each.outcome != Outcome.FAILS]
    return [each for each in ruled.unruled if each.id != SEAL and not is_no_worse(each, read)]


def _named(findings: list[Finding]) -> str:
    return some([f"“{each.heading}”" for each in findings], 4)


def deny(*, application: Application, actor: User, given: Denial) -> None:
    workflow.DENY.check(application, actor)
    _decide(workflow.DENY, application, actor, given, Rulings(*as_read(application, given)))


def withdraw(*, application: Application, actor: User, given: Withdrawal) -> None:
    with turn(workflow.WITHDRAW, application, actor):
        announce(application, Verb.WITHDRAWN, actor, note=given.reasons)
        current.forget(application)


def revoke(*, application: Application, actor: User, given: Revocation) -> None:
    with turn(workflow.REVOKE, application, actor):
        announce(application, Verb.REVOKED, actor, application.submitted_revision, given.reasons)
        current.mark_neighbors(application)
    current.catch_up_beside(application, actor)


@dataclass(frozen=True)
class Move:
    """An action that takes inputs, for the page and the API route that ask for them."""

    action: Action
    inputs: type[Inputs]
    perform: Callable[..., Any]


MOVES = {
    move.action.key: move
    for move in (
        Move(workflow.SUBMIT, Attestation, submit),
        Move(workflow.APPROVE, Approval, approve),
        Move(workflow.REQUEST_CHANGES, ChangeRequest, request_changes),
        Move(workflow.DENY, Denial, deny),
        Move(workflow.WITHDRAW, Withdrawal, withdraw),
        Move(workflow.REVOKE, Revocation, revoke),
    )
}


def _decide(
    action: Action,
    application: Application,
    actor: User,
    given: Approval | Denial,
    ruled: Rulings,
    permit: Permit | None = None,
) -> None:
    revision, assessment, verb = ruled.revision, ruled.assessment, Verb.APPROVED if permit else Verb.DENIED
    conditions, standing = getattr(given, "conditions", ""), ruled.standing.values()
    ruled.decision = decision = Decision(
        revision_id=revision.pk, by=actor, name=actor.name, outcome=verb, conditions=conditions, reasons=given.reasons
    )
    signed = make_report(
        revision,
        assessment,
        ReportKind.DETERMINATION,
        decision=decision,
        submission=revision.submission,
        permit=permit,
        ruled=ruled,
        has_variance=any(ruling.is_variance for ruling in standing),
        notices={ruling.notice for ruling in standing if permit and ruling.notice},
    )
    delineation = delineation_of(revision, assessment) if permit else None
    with turn(action, application, actor):
        current.hold_facts(application.community_id)  # so that two approvals cannot each count without the other
        if current.assess_anew(under_review(application, given)).findings != assessment.findings:
            raise FindingsChangedError("The findings changed while this was being signed. Read them, and decide again.")
        if Rulings(revision, assessment).standing != ruled.standing:
            raise OutOfTurnError("A finding was ruled on meanwhile. Read that first, and decide again.")
        decision.save()
        DecidedAssessment.objects.create(
            revision=revision, assessment_json=assessment.model_dump_json(), verdict=assessment.verdict
        )
        signed.issue()
        current.forget(application)
        if permit:
            permit.save()
            if delineation:
                delineation.permit = permit
                delineation.save()
            current.mark_neighbors(application)
        announce(application, verb, actor, revision, given.reasons)
    current.catch_up_beside(application, actor)
