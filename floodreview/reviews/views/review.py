from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from floodreview.accounts.models import SignedIn
from floodreview.communities.models import Community
from floodreview.permits import library
from floodreview.permits.models import Permit, State
from floodreview.reports.models import Report, ReportKind
from floodreview.reviews import conversation, current, workflow
from floodreview.reviews.filters import QueueFilter
from floodreview.reviews.models import Assignment
from floodreview.reviews.rulings import Rulings
from floodreview.studies.access import history, visible_application, visible_revisions
from floodreview.studies.attachments import visible_attachments
from floodreview.studies.figures import keeping
from floodreview.studies.findings import differences
from floodreview.studies.models import Application, Revision, Status
from floodreview.studies.presentation import Presentation
from floodreview.studies.views.check import section_context
from floodreview.studies.views.steps import first_unfinished
from floodreview.ui.paging import page_of

_BESIDE = (workflow.COMMENT, workflow.ASSIGN, workflow.OVERRULE, workflow.VARIANCE, workflow.LOCATE)
_ON_A_PERMIT = (workflow.AS_BUILT, workflow.EXTEND, workflow.CLOSE)


def queue(request: SignedIn) -> HttpResponse:
    """Those awaiting review come first, the longest wait on top."""
    if not request.user.is_official:
        raise PermissionDenied("The queue is for a community's staff.")
    submitted = Application.objects.filter(community__in=request.user.roles, submitted_at__isnull=False)
    listed = submitted.in_queue_order().for_listing()
    search = QueueFilter(request.GET, listed.prefetch_related("assignment__official"), request=request)
    search.form.fields["status"].choices = [choice for choice in Status.choices if choice[0] != Status.DRAFT]
    search.form.fields["community"].queryset = Community.objects.filter(pk__in=request.user.roles)
    context = {
        "form": search.form,
        "page": page_of(request, search.qs),
        "waiting": submitted.filter(status=Status.SUBMITTED).count(),
        "several": len(request.user.roles) > 1,
    }
    return render(request, "reviews/queue.html", context)


def review(request: SignedIn, pk: int, number: int | None = None) -> HttpResponse:
    application = visible_application(request.user, pk)
    if application.status == Status.DRAFT and number is None:
        return redirect(first_unfinished(application))
    revisions = visible_revisions(application, request.user)
    revision = application.submitted_revision if number is None else get_object_or_404(revisions, number=number)
    with keeping(revision):
        return _review(request, application, revision)


def _review(request: SignedIn, application: Application, revision: Revision | None) -> HttpResponse:
    context = {}
    if revision:
        revision.application = application
        assessment = current.assessment_of(revision)
        context = section_context(request, Presentation(revision.study, assessment))
    if request.htmx:
        return render(request, "results/section_viewer.html", context)
    is_current = revision == application.submitted_revision
    actions, events = workflow.open_actions(application, request.user), list(history(application))
    permit = Permit.listed().prefetch_related("surveys__certificate").filter(application=application).first()
    is_open = permit is not None and permit.state in (State.OPEN, State.EXPIRED)
    beside = (*_BESIDE, *(_ON_A_PERMIT if is_open else ())) if revision and is_current else ()
    reports = list(Report.objects.filter(revision=revision).reverse())
    if revision:
        for report in reports:
            report.revision = revision
    context |= {
        "application": application,
        "revision": revision,
        "revisions": visible_revisions(application, request.user).only("number", "application", "verdict"),
        "is_current": is_current,
        "may_edit": workflow.FREEZE in actions,
        "may": {action.key.replace("-", "_"): action.allows(application, request.user) for action in beside},
        "actions": [action for action in actions if action not in (workflow.FREEZE, workflow.SUBMIT)],
        "reports": reports,
        "standing": next((each.standing for each in reports if each.kind == ReportKind.DETERMINATION), None),
        "events": events,
        "latest": next((event for event in reversed(events) if event.verb == application.status), None),
        "permit": permit if is_current else None,
        "assignment": Assignment.objects.select_related("official").filter(application=application).first(),
        "attachments": visible_attachments(application, request.user),
        "comments": conversation.thread(application),
    }
    if revision:
        context["ruled"] = Rulings(revision, assessment, getattr(revision, "decision", None))
        context["differences"] = differences(revision.assessment, assessment)
        if application.community_id in request.user.roles:  # It links to other people's projects.
            context["neighbors"] = library.neighbors_of(application)
    return render(request, "reviews/review.html", context)
