"""Telling people what happened. Mail is queued with the step that it tells of, and mail that fails undoes nothing."""

from django.conf import settings

from floodreview.accounts.models import User
from floodreview.communities import mail
from floodreview.reviews.models import Assignment
from floodreview.studies.models import Application, Revision, Verb


def announce(
    application: Application, verb: Verb, actor: User, revision: Revision | None = None, note: str = ""
) -> None:
    """Put a step in the history, and tell those whom it concerns."""
    application.record(verb, actor, revision, note)
    notify(application, actor, verb.label, note)


def notify(application: Application, actor: User, heading: str, note: str = "") -> None:
    subject = f"{application.number}: {heading}"
    lines = [f"{application}\n{application.community}", f"{heading} ({actor.name}).", note]
    text = "\n\n".join(filter(None, [*lines, settings.SITE_URL + application.get_absolute_url()]))
    community = application.community if application.submitted_at else None  # Staff know nothing of a draft.
    for person in _concerned(application) - {actor}:
        if person.is_active:
            mail.send(person.email, subject, text, actor=actor, community=community)


def _concerned(application: Application) -> set[User]:
    """The applicant; and once it is submitted, the official who has it, or all the staff if nobody does."""
    if application.submitted_at is None:
        return {application.applicant}
    staff = User.objects.filter(memberships__community=application.community_id, is_active=True)
    assigned = staff.filter(pk__in=Assignment.objects.filter(application=application).values("official"))
    return {application.applicant, *(assigned or staff)}
