"""What one user may see of an application. Staff see what was submitted, and never a draft."""

import re

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from floodreview.accounts.models import User
from floodreview.studies.models import Application, Event, Revision


def visible_application(user: User, pk: int) -> Application:
    related = Application.objects.visible_to(user).select_related("community", "parcel", "applicant")
    return get_object_or_404(related, pk=pk)


def visible_revisions(application: Application, user: User) -> QuerySet[Revision]:
    revisions = application.revisions.all()
    return revisions if application.applicant_id == user.pk else revisions.filter(submission__isnull=False)


def visible_revision(user: User, pk: int, number: int | str) -> Revision:
    """`number` may be text from a query string."""
    if not re.fullmatch("[0-9]{1,8}", str(number)):
        raise Http404
    return get_object_or_404(visible_revisions(visible_application(user, pk), user), number=number)


def history(application: Application) -> QuerySet[Event]:
    return application.events.select_related("revision").defer("revision__study_json", "revision__assessment_json")
