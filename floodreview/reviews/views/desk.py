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
from floodreview.reviews import conversation, current, rulings, workflow
from floodreview.reviews.models import Assignment
from floodreview.reviews.reading import MARK, mark_of
from floodreview.reviews.workflow import Action, OutOfTurnError
from floodreview.studies.access import visible_application
from floodreview.studies.findings import finding_key
from floodreview.studies.models import Application, Revision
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
    for name in form.fields.keys() & {"revision", MARK}:
        form.fields[name].widget = forms.HiddenInput()
    return form


def refuse(form: InputsForm, name: str, cause: str) -> None:
    """If the findings have changed, the page that says so shows the new ones, and the form is now about those."""
    if name == MARK:
        form.data = dict(form.data.items()) | {MARK: form.initial[MARK]}
    form.refuse("" if name == MARK else name, cause)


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
            refuse(form, getattr(error, "path", [""])[0], str(error))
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
    page = _on_a_finding(request, application, Page(rulings.Variance, rulings.record_variance))
    page.context |= {
        "notice": rulings.NOTICE,
        "barred": rulings.floodway_bars_variance(page.context["ruled"].assessment),
    }
    return page


def _on_a_finding(request: SignedIn, application: Application, page: Page) -> Page:
    revision = _submitted(application)
    assessment = current.assess_anew(revision)
    page.context |= {"findings": assessment.open_findings, "ruled": rulings.Rulings(revision, assessment)}
    choices = [(finding_key(finding), finding.heading) for finding in assessment.open_findings]
    page.widgets["finding"] = forms.Select(choices=[("", "Choose one"), *choices])
    page.stored |= {"finding": request.GET.get("finding"), MARK: mark_of(assessment)}
    return page


def _submitted(application: Application) -> Revision:
    if application.submitted_revision is None:
        raise OutOfTurnError("Nothing has been submitted.")
    return application.submitted_revision
