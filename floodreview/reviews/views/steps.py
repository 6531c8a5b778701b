from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from floodreview.accounts.models import SignedIn
from floodreview.floodplains.accepting import would_be_kept
from floodreview.jobs import running
from floodreview.permits import library
from floodreview.reviews import conversation, current, jobs, services, workflow
from floodreview.reviews.reading import MARK, mark_of
from floodreview.reviews.rulings import Rulings
from floodreview.reviews.views.desk import refuse, step_form
from floodreview.studies.access import visible_application
from floodreview.studies.findings import differences
from floodreview.studies.models import Application, Revision, Status, Verb
from floodreview.studies.presentation import Presentation
from floodreview.studies.views.steps import step_url
from hydraulics.core.dates import in_words
from hydraulics.core.errors import InputError


@require_POST
def freeze(request: SignedIn, pk: int) -> HttpResponse:
    application = visible_application(request.user, pk)
    try:
        services.freeze(application=application, actor=request.user)
    except workflow.OutOfTurnError as error:
        messages.error(request, str(error))
        return redirect(application)
    except InputError:
        return redirect(step_url(application, "check"))
    return redirect("submit", pk)


def act(request: SignedIn, pk: int, move: services.Move) -> HttpResponse:
    """The page that asks for an action's inputs, and performs it."""
    application = visible_application(request.user, pk)
    revision, failed = _revision_for(application, move.action), running.failed_job(request)
    ruled = Rulings(revision, current.assessment_of(revision)) if revision else None
    refuses = move.action in (workflow.REQUEST_CHANGES, workflow.DENY)
    drafted = conversation.draft_reasons(ruled) if ruled and refuses else ""
    if move.action is workflow.DENY and application.status == Status.CHANGES_REQUESTED:
        asked = timezone.localdate(application.events.filter(verb=Verb.CHANGES_REQUESTED).latest("pk").at)
        drafted = f"Changes were requested on {in_words(asked)}, and none was submitted."
    form = step_form(move.inputs, request, revision, reasons=drafted, **{MARK: ruled and mark_of(ruled.assessment)})
    if move.action is workflow.SUBMIT:
        form.fields["attest"].label = services.attestation_for(application)
    if drafted:
        form.fields["reasons"].widget.attrs["rows"] = 16
    if failed and not form.is_bound:  # back from the job, with what was typed
        form.data, form.is_bound = failed.arguments.get("given", {}), True
    try:
        move.action.check(application, request.user)
        if move.action is workflow.SUBMIT and not (
            form.is_bound or (revision and services.awaits_attestation(revision))
        ):
            return redirect(step_url(application, "check"))
        if failed and request.method == "GET":
            refuse(form, failed.field, failed.message)
        elif form.is_valid():
            given = form.value.to_data()
            return running.start(
                request, move.action.label, jobs.perform, request.path, pk=pk, key=move.action.key, given=given
            )
    except workflow.OutOfTurnError as error:
        if not form.is_bound:
            messages.error(request, str(error))
            return redirect(application)
        form.add_error(None, str(error))  # and keep what was typed
    context: dict[str, Any] = {"application": application, "revision": revision, "form": form, "drafted": drafted}
    if ruled:
        context |= {
            "shown": Presentation(ruled.revision.study, ruled.assessment),
            "differences": differences(ruled.revision.assessment, ruled.assessment),
            "ruled": ruled,
        }
    if move.action is workflow.APPROVE:
        context["neighbors"] = library.neighbors_of(application)
        context["joins_the_map"] = ruled and would_be_kept(ruled.revision, context["shown"])
    context["lacks_paper"] = move.action is workflow.SUBMIT and services.lacks_paper(application)
    return render(request, "reviews/act.html", context | {"action": move.action})


def _revision_for(application: Application, action: workflow.Action) -> Revision | None:
    return application.revisions.last() if action is workflow.SUBMIT else application.submitted_revision
