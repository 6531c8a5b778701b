"""The pages that add to an application's file. They are quick, so they need no job."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from floodreview.accounts.models import SignedIn
from floodreview.reviews import conversation, rulings, workflow
from floodreview.reviews.models import Assignment
from floodreview.reviews.workflow import Action, OutOfTurnError
from floodreview.studies.access import visible_application
from floodreview.studies.models import Application, Revision
from floodreview.studies.presentation import Presentation
from floodreview.ui.forms import InputsForm
from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Inputs


@dataclass
class Page:
    """A form for `inputs`, whose value goes to `perform` with any `files`."""

    inputs: type[Inputs]
    perform: Callable[..., None]
    template: str = "reviews/desk.html"
    stored: dict[str, Any] = field(default_factory=dict)
    widgets: dict[str, forms.Widget] = field(default_factory=dict)
    files: dict[str, forms.FileField] = field(default_factory=dict)
    context: dict[str, Any] = field(default_factory=dict)
    anchor: str = ""  # where on the application's page to go after


def step_form(inputs: type[Inputs], request: SignedIn, revision: Revision | None, **stored: Any) -> InputsForm:
    form = InputsForm(inputs, request, stored={"revision": revision and revision.number, **stored})
    if "revision" in form.fields:
        form.fields["revision"].widget = forms.HiddenInput()
    return form


def desk_view(action: Action) -> Callable[[Callable[[SignedIn, Application], Page]], Callable[..., HttpResponse]]:
    def decorate(describe: Callable[[SignedIn, Application], Page]) -> Callable[..., HttpResponse]:
        @wraps(describe)
        def view(request: SignedIn, pk: int) -> HttpResponse:
            application = visible_application(request.user, pk)
            try:
                try:
                    action.check(application, request.user)
                except OutOfTurnError:
                    if request.method != "POST":  # A post is refused on its form, which keeps what was typed.
                        raise
                page = describe(request, application)
            except OutOfTurnError as error:
                messages.error(request, str(error))
                return redirect(application)
            return _serve(request, application, action, page)

        return view

    return decorate


def _serve(request: SignedIn, application: Application, action: Action, page: Page) -> HttpResponse:
    form = step_form(page.inputs, request, application.submitted_revision, **page.stored)
    form.fields.update(page.files)
    for name, widget in page.widgets.items():
        form.fields[name].widget = widget
    if form.is_valid():
        files = {name: form.cleaned_data[name] for name in page.files}
        try:
            page.perform(application=application, actor=request.user, given=form.value, **files)
            if not page.anchor:  # where there is one, it shows what was added
                messages.success(request, "It is on the record.")
            return redirect(application.get_absolute_url() + page.anchor)
        except InputError as error:
            form.show(error)
        except OutOfTurnError as error:
            form.add_error(None, str(error))
    return render(request, page.template, {"application": application, "action": action, "form": form, **page.context})


@desk_view(workflow.COMMENT)
def comment(request: SignedIn, application: Application) -> Page:
    groups = conversation.topics(_submitted(application)).items()
    choices = [("", "The application as a whole"), *((name, list(group.items())) for name, group in groups)]
    return Page(
        conversation.Remark,
        conversation.comment,
        stored={"about": request.GET.get("about")},
        widgets={"about": forms.Select(choices=choices)},
        context={"comments": conversation.thread(application)},
        anchor="#conversation",
    )


@desk_view(workflow.ASSIGN)
def assign(request: SignedIn, application: Application) -> Page:
    assignment = Assignment.objects.filter(application=application).first()
    choices = [("", "Nobody"), *conversation.assignable(application).values_list("pk", "name")]
    return Page(
        conversation.Assignee,
        conversation.assign,
        stored={"official": assignment.official_id if assignment else request.user.pk},
        widgets={"official": forms.Select(choices=choices)},
    )


@desk_view(workflow.OVERRULE)
def overrule(request: SignedIn, application: Application) -> Page:
    return _on_a_finding(request, application, Page(rulings.Overruling, rulings.overrule))


@desk_view(workflow.VARIANCE)
def variance(request: SignedIn, application: Application) -> Page:
    context = {"notice": rulings.NOTICE, "barred": rulings.floodway_bars_variance(_submitted(application))}
    return _on_a_finding(request, application, Page(rulings.Variance, rulings.record_variance, context=context))


def _on_a_finding(request: SignedIn, application: Application, page: Page) -> Page:
    revision = _submitted(application)
    unmet, shown = revision.assessment.open_findings, Presentation(revision.study, revision.assessment)
    page.context |= {"findings": unmet, "shown": shown, "revision": revision}
    choices = [(rulings.finding_key(finding), rulings.finding_heading(finding)) for finding in unmet]
    page.widgets["finding"] = forms.Select(choices=[("", "Choose one"), *choices])
    page.stored["finding"] = request.GET.get("finding")
    return page


def _submitted(application: Application) -> Revision:
    if application.submitted_revision is None:
        raise OutOfTurnError("Nothing has been submitted.")
    return application.submitted_revision
