"""The workflow, declared once. Buttons, the API and the services all read this table."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Annotated

from django.core.exceptions import PermissionDenied
from django.db import transaction
from pydantic import Field

from floodreview.accounts.models import User
from floodreview.communities.models import Role
from floodreview.jobs.running import RefusedError
from floodreview.studies.models import EDITABLE, Application, Revision, Status
from hydraulics.core.inputs import Inputs, Prose, ask

Required = Annotated[Prose, Field(min_length=1)]


class OutOfTurnError(RefusedError):
    """The right person, at the wrong time: the application has moved on."""


@dataclass(frozen=True)
class Action:
    key: str
    label: str
    roles: tuple[Role, ...]  # none for the applicant
    sources: tuple[Status, ...]
    target: Status | None
    applicant_too: bool = False

    def check(self, application: Application, user: User) -> None:
        # An official who entered someone else's paper application is still an official on it.
        if application.applicant_id == user.pk and not (application.paper_applicant and self.roles):
            if self.roles and not self.applicant_too:
                raise PermissionDenied("Nobody may review their own application.")
        elif not self.roles:
            raise PermissionDenied("Only the applicant may do that.")
        elif user.roles.get(application.community_id) not in self.roles:
            raise PermissionDenied(
                f"Only the community's {' or '.join(r.label for r in self.roles).lower()} may do that."
            )
        if application.status not in self.sources:
            raise OutOfTurnError(
                f"That cannot be done now: the application's status is “{application.get_status_display()}”."
            )

    def allows(self, application: Application, user: User) -> bool:
        try:
            self.check(application, user)
        except (PermissionDenied, OutOfTurnError):
            return False
        return True


_DECIDERS = (Role.ADMINISTRATOR,)
_IN_REVIEW = (Status.SUBMITTED,)
UNDECIDED = (Status.SUBMITTED, Status.CHANGES_REQUESTED)

FREEZE = Action("freeze", "Freeze", (), EDITABLE, None)
SUBMIT = Action("submit", "Attest and submit", (), EDITABLE, Status.SUBMITTED)
APPROVE = Action("approve", "Approve", _DECIDERS, _IN_REVIEW, Status.APPROVED)
REQUEST_CHANGES = Action("request-changes", "Request changes", tuple(Role), _IN_REVIEW, Status.CHANGES_REQUESTED)
DENY = Action("deny", "Deny", _DECIDERS, UNDECIDED, Status.DENIED)  # so that one left unanswered can be ended
WITHDRAW = Action("withdraw", "Withdraw", (), (*EDITABLE, Status.SUBMITTED), Status.WITHDRAWN)
REVOKE = Action("revoke", "Revoke the approval", _DECIDERS, (Status.APPROVED,), Status.REVOKED)

_ACTIONS = {action.key: action for action in (FREEZE, SUBMIT, APPROVE, REQUEST_CHANGES, DENY, WITHDRAW, REVOKE)}

SEAL = Action("seal", "Seal and submit", (), EDITABLE, Status.SUBMITTED)

# These add to the file, and leave the status as it is.
_STAFF = tuple(Role)
_SENT = tuple(status for status in Status if status != Status.DRAFT)
_PERMITTED = (Status.APPROVED,)

PREPARE = Action("prepare", "Make the report to sign", (), EDITABLE, None)
COMMENT = Action("comment", "Add a comment", _STAFF, _SENT, None, applicant_too=True)
ASSIGN = Action("assign", "Assign", _STAFF, (*UNDECIDED, *_PERMITTED), None)
OVERRULE = Action("overrule", "Overrule a finding", _DECIDERS, _IN_REVIEW, None)
VARIANCE = Action("variance", "Record a variance", _DECIDERS, _IN_REVIEW, None)
LOCATE = Action("locate", "Place on a stream", _STAFF, (*UNDECIDED, *_PERMITTED), None)
EXTEND = Action("extend", "Extend the permit", _DECIDERS, _PERMITTED, None)
AS_BUILT = Action("as-built", "Give as-built elevations", _STAFF, _PERMITTED, None, applicant_too=True)
CLOSE = Action("close", "Close the permit", _DECIDERS, _PERMITTED, None)


class OnRevision(Inputs):
    """Naming the revision makes sure that nobody signs for one that they have not seen."""

    revision: int = ask("Revision")


def open_actions(application: Application, user: User) -> list[Action]:
    return [action for action in _ACTIONS.values() if action.allows(application, user)]


def under_review(application: Application, given: OnRevision) -> Revision:
    revision = application.submitted_revision
    if revision is None or revision.number != given.revision:
        raise OutOfTurnError(f"Revision {given.revision} is not the one under review. Read the latest first.")
    return revision


@contextmanager
def turn(action: Action, application: Application, actor: User) -> Iterator[None]:
    """Lock, check, act, and move to the action's status, all or nothing. Nothing else writes a status."""
    with transaction.atomic():
        application.refresh_from_db(from_queryset=Application.objects.select_for_update())
        action.check(application, actor)
        yield
        application.status = action.target or application.status
        application.save()
