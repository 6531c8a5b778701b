"""The last step: the findings as the official will see them."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from floodreview.accounts.models import SignedIn
from floodreview.jobs import running
from floodreview.studies import assessing, jobs
from floodreview.studies.models import Application
from floodreview.studies.presentation import Presentation
from floodreview.studies.views.steps import draft_view, render_step, steps
from hydraulics.core.errors import DocumentError, InputError


def section_context(request: HttpRequest, shown: Presentation) -> dict[str, Any]:
    """The cross section that the page's viewer is turned to."""
    if not shown.results.all_sections:
        return {"shown": shown}
    index = request.GET.get("section", str(shown.site_index))
    if index not in map(str, range(len(shown.results.all_sections))):
        raise Http404
    return {"shown": shown, "view": shown.section_view(int(index))}


@draft_view
def check(request: SignedIn, application: Application) -> HttpResponse:
    failed = running.failed_job(request)
    try:
        study = assessing.build_study(application)
        if (assessment := assessing.known_assessment(application, study)) is None and failed:
            raise InputError(failed.message)
    except InputError as error:
        return render_step(request, application, "check", "incomplete", problems=_problems(application, error))
    if assessment is None:
        return running.start(request, "Computing the study", jobs.compute, request.path, pk=application.pk)
    context = section_context(request, Presentation(study, assessment))
    if request.htmx:
        return render(request, "results/section_viewer.html", context)
    return render_step(request, application, "check", "check", failure=failed and failed.message, **context)


def _problems(application: Application, error: InputError) -> list[tuple[Any, str]]:
    """What stops the study from being computed, each with the step where it is put right."""
    by_key = {step.key: step for step in steps(application)}
    by_key["flood"] = by_key["plans"] = by_key.get("model", by_key["flood"])
    if not isinstance(error, DocumentError):
        return [(by_key["flood"], str(error))]
    problems = []
    for problem in error.problems:
        step = by_key.get(str(problem.path[0]), by_key["works"])
        if problem.path == ("flood", "slope") and "slope" not in application.flood:
            problems.append((step, "Give the slope, or cut the cross sections from the terrain, which fills it in."))
            continue
        problems.append((step, problem.cause if step.done else "This step is not filled in yet."))
    return list(dict.fromkeys(problems))
