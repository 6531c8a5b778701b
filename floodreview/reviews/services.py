"""One function for each step of the workflow that moves an application on."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

from django.utils import timezone
from pydantic import Field

from floodreview.accounts.models import User
from floodreview.permits.issuing import draw_up
from floodreview.permits.models import Permit
from floodreview.reports.issuing import Signed, make_report
from floodreview.reports.models import ReportKind
from floodreview.reviews import rulings, workflow
from floodreview.reviews.models import ATTESTATION, PAPER_ATTESTATION, Decision, Submission
from floodreview.reviews.notices import announce
from floodreview.reviews.workflow import Action, OnRevision, OutOfTurnError, Required, turn, under_review
from floodreview.studies import assessing
from floodreview.studies.attachments import visible_attachments
from floodreview.studies.models import Application, Revision, Verb
from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import Inputs, Name, Prose, ask
from hydraulics.criteria.findings import Outcome, some
from hydraulics.study.document import fingerprint


class Attestation(OnRevision):
    license: Name | None = ask(
        "Professional license", "If you are a registered engineer or surveyor: your state and number.", default=None
    )
    attest: bool = ask(ATTESTATION, default=False)


class Approval(OnRevision):
    conditions: Prose = ask("Conditions", "One to a line. They are printed on the determination.", default="")
    reasons: Prose = ask(
        "Reasons", "Required if an unmet finding has no ruling: these overrule it. Printed too.", default=""
    )
    valid_days: Annotated[int, Field(ge=1, le=3660)] = ask(
        "Days until the permit expires", "As your ordinance sets. It can be extended later.", default=365
    )


class Denial(OnRevision):
    reasons: Required = ask("Reasons", "They are printed on the determination.")


class ChangeRequest(OnRevision):
    reasons: Required = ask("What must change", "The applicant sees this on every step of their draft.")


class Withdrawal(Inputs):
    reasons: Prose = ask("Reason", "A withdrawn application cannot be reopened.", default="")


class Revocation(Inputs):
    reasons: Required = ask("Reasons", "The public page for the determination will say that it is revoked.")


def freeze(*, application: Application, actor: User) -> Revision:
    """Fix the draft, today's rules and their results as a revision. An unchanged draft gives the same one again."""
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
    """Whether a revision is the newest, is unsubmitted, and still matches the draft and today's rules."""
    application = revision.application
    if revision != application.revisions.last() or revision.pk == application.submitted_revision_id:
        return False
    try:
        draft = assessing.build_study(application)
    except InputError:
        return False
    return draft.model_copy(update={"date": revision.study.date}) == revision.study


def ready_revision(application: Application, given: OnRevision) -> Revision:
    revision = application.revisions.filter(number=given.revision).first()
    if revision is None or not awaits_attestation(revision):
        raise OutOfTurnError("The draft or the rules have changed since that revision. Freeze it again.")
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
    receive(application, given, submission, make_report(revision, ReportKind.STUDY, submission=submission))


def receive(application: Application, given: OnRevision, submission: Submission, signed: Signed) -> None:
    """Put an attested or sealed revision, with its signed report, before the community."""
    with turn(workflow.SEAL if submission.sealed else workflow.SUBMIT, application, submission.by):
        revision = ready_revision(application, given)
        submission.save()
        signed.issue()
        verb = Verb.SEALED if submission.sealed else Verb.RESUBMITTED if application.submitted_at else Verb.SUBMITTED
        application.submitted_revision, application.submitted_at = revision, timezone.now()
        announce(application, verb, submission.by, revision)


def request_changes(*, application: Application, actor: User, given: ChangeRequest) -> None:
    with turn(workflow.REQUEST_CHANGES, application, actor):
        announce(application, Verb.CHANGES_REQUESTED, actor, under_review(application, given), given.reasons)


def approve(*, application: Application, actor: User, given: Approval) -> None:
    workflow.APPROVE.check(application, actor)
    revision = under_review(application, given)
    unruled = rulings.unruled(revision, rulings.standing(revision))
    if rulings.floodway_bars_variance(revision) and any(each.outcome == Outcome.FAILS for each in unruled):
        raise FieldError(
            "The work is in a regulatory floodway, and the study does not show that it causes no rise, as "
            "44 CFR 60.3(d)(3) requires. Reasons cannot excuse that. If a failing finding is wrong, overrule it.",
            "reasons",
        )
    if unruled and not given.reasons:
        names = some([rulings.finding_heading(each) for each in unruled], 4)
        raise FieldError(f"Not met, and not ruled on: {names}. Say why you approve all the same.", "reasons")
    _decide(workflow.APPROVE, Verb.APPROVED, application, actor, given, draw_up(revision, given.valid_days))


def deny(*, application: Application, actor: User, given: Denial) -> None:
    workflow.DENY.check(application, actor)
    _decide(workflow.DENY, Verb.DENIED, application, actor, given)


def withdraw(*, application: Application, actor: User, given: Withdrawal) -> None:
    with turn(workflow.WITHDRAW, application, actor):
        announce(application, Verb.WITHDRAWN, actor, note=given.reasons)


def revoke(*, application: Application, actor: User, given: Revocation) -> None:
    with turn(workflow.REVOKE, application, actor):
        announce(application, Verb.REVOKED, actor, application.submitted_revision, given.reasons)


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
    verb: Verb,
    application: Application,
    actor: User,
    given: Approval | Denial,
    permit: Permit | None = None,
) -> None:
    revision = under_review(application, given)
    conditions, standing = getattr(given, "conditions", ""), rulings.standing(revision)
    decision = Decision(
        revision_id=revision.pk, by=actor, name=actor.name, outcome=verb, conditions=conditions, reasons=given.reasons
    )
    signed = make_report(
        revision,
        ReportKind.DETERMINATION,
        decision=decision,
        submission=revision.submission,
        permit=permit,
        recorded=standing.values(),
        rulings=standing | rulings.by_approval(revision, decision, standing),
        has_variance=any(ruling.is_variance for ruling in standing.values()),
        notices={ruling.notice for ruling in standing.values() if permit and ruling.notice},
        unruled=rulings.unruled(revision, standing),
    )
    with turn(action, application, actor):
        if rulings.standing(under_review(application, given)) != standing:
            raise OutOfTurnError("A finding was ruled on meanwhile. Read that first, and decide again.")
        decision.save()
        signed.issue()
        if permit:
            permit.save()
        announce(application, verb, actor, revision, given.reasons)
