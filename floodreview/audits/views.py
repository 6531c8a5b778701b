"""Each page is of a frozen revision or, for its applicant, of a draft."""

from collections.abc import Callable

from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from floodreview.accounts.models import SignedIn
from floodreview.audits.revisions import since
from floodreview.audits.scrutiny import Scrutiny
from floodreview.reviews import current
from floodreview.studies import assessing
from floodreview.studies.access import visible_revision
from floodreview.studies.models import Application
from floodreview.studies.presentation import Presentation
from floodreview.studies.views.steps import draft_view, step_url
from hydraulics.core.errors import InputError

Page = Callable[[SignedIn, Scrutiny], HttpResponseBase]


def of_revision(request: SignedIn, pk: int, number: int, page: Page) -> HttpResponseBase:
    revision = visible_revision(request.user, pk, number)
    shown = Presentation(revision.study, current.assessment_of(revision))
    return page(request, Scrutiny(shown, revision.application, revision))


@draft_view
def of_draft(request: SignedIn, application: Application, page: Page) -> HttpResponseBase:
    """The check step computes the draft, or says what it lacks."""
    try:
        study = assessing.build_study(application)
    except InputError:
        return redirect(step_url(application, "check"))
    if (assessment := assessing.known_assessment(application, study)) is None:
        return redirect(step_url(application, "check"))
    return page(request, Scrutiny(Presentation(study, assessment), application))


def render_page(request: SignedIn, scrutiny: Scrutiny, template: str, **context: object) -> HttpResponse:
    frame = {"scrutiny": scrutiny, "application": scrutiny.application, "revision": scrutiny.revision}
    return render(request, f"audits/{template}.html", frame | context)


def audit(request: SignedIn, scrutiny: Scrutiny) -> HttpResponse:
    return render_page(request, scrutiny, "audit")


def changes(request: SignedIn, scrutiny: Scrutiny) -> HttpResponse:
    return render_page(request, scrutiny, "changes")


def changes_since(request: SignedIn, scrutiny: Scrutiny) -> HttpResponse:
    assert scrutiny.revision
    asked = request.GET.get("revision")
    if asked is not None and asked not in map(str, range(scrutiny.revision.number)):
        raise Http404
    found = since(scrutiny.revision, request.user, None if asked is None else int(asked))
    if asked and not found:
        raise Http404
    return render_page(request, scrutiny, "since", since=found)


def uncertainty(request: SignedIn, scrutiny: Scrutiny) -> HttpResponse:
    return render_page(request, scrutiny, "band" if request.htmx else "uncertainty")
