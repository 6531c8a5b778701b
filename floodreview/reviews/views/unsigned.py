"""The PDFs that nobody has signed."""

from django.http import HttpResponse

from floodreview.accounts.models import SignedIn
from floodreview.jobs import running
from floodreview.reports.unsigned import TITLES, make_unsigned
from floodreview.reviews import jobs
from floodreview.studies import drafts
from floodreview.studies.access import visible_application, visible_revision
from floodreview.studies.views.steps import step_url


def unsigned(request: SignedIn, pk: int, kind: str) -> HttpResponse:
    """Of the revision that `?revision=` names, or of the applicant's own draft."""
    if typed := request.GET.get("revision"):
        revision = visible_revision(request.user, pk, typed)
        return running.start(
            request, TITLES[kind], jobs.fill_form, revision.get_absolute_url(), pk=revision.pk, kind=kind
        )
    drafts.check_editable(application := visible_application(request.user, pk), request.user)
    return running.start(request, TITLES[kind], make_unsigned, step_url(application, "check"), pk=pk, kind=kind)
