"""The order of the steps, and the frame that every step's page shares."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from itertools import pairwise
from typing import Any

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from floodreview.accounts.models import SignedIn
from floodreview.studies import drafts
from floodreview.studies.access import visible_application
from floodreview.studies.models import Application, Status, Verb
from hydraulics.study.floods import CROSSING_METHODS
from hydraulics.study.road_design import RoadDesign


@dataclass(frozen=True)
class Step:
    key: str
    title: str
    url: str
    done: bool


def steps(application: Application) -> list[Step]:
    """Only those that the chosen method needs."""
    listed = [
        ("project", "Project", True),
        ("site", "Site", bool(application.site)),
        ("flood", "Flood elevation", bool(application.flood)),
    ]
    if drafts.needs_discharge(application):
        listed.append(("discharge", "Discharge", bool(application.discharge)))
    if drafts.is_surveyed(application):
        listed.append(("sections", "Cross sections", drafts.SECTIONS.rows(application).exists()))
    if application.flood.get("method") in CROSSING_METHODS:
        listed.append(("structures", "Crossings", listed[-1][2]))
    if application.flood.get("method") == "model":
        listed.append(("model", "Model", "existing_plan" in application.flood))
    if is_road := application.site.get("project") == "road-crossing":
        designed = RoadDesign.parse(application.site.get("road", {})) != RoadDesign()
        listed.append(("road", "Road design", designed))
    has_works = is_road or any(kind.rows(application).exists() for kind in drafts.WORKS)
    answered = bool(application.site.get("paperwork", {}).get("checklist"))
    listed += [
        ("works", "Buildings and fill", has_works),
        ("checklist", "Checklist", answered),
        ("check", "Check and submit", False),
    ]
    return [Step(key, title, step_url(application, key), done) for key, title, done in listed]


def step_url(application: Application, key: str) -> str:
    return reverse(f"step-{key}", args=[application.pk])


def first_unfinished(application: Application) -> str:
    return next(step.url for step in steps(application) if not step.done)


def after(application: Application, key: str) -> HttpResponse:
    listed = steps(application)
    keys = [step.key for step in listed]
    return redirect(listed[keys.index(key) + 1].url if key in keys else first_unfinished(application))


def draft_view(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Hands a view the application in its address, if this user may edit it now."""

    @wraps(view)
    def guarded(request: SignedIn, pk: int, **kwargs: Any) -> HttpResponseBase:
        application = visible_application(request.user, pk)
        drafts.check_editable(application, request.user)
        return view(request, application, **kwargs)

    return guarded


def render_step(request: SignedIn, application: Application, key: str, template: str, **context: Any) -> HttpResponse:
    if application.status == Status.CHANGES_REQUESTED:
        context["requested"] = application.events.filter(verb=Verb.CHANGES_REQUESTED).last()
    listed = steps(application)
    following = {step.key: later for step, later in pairwise(listed)}
    frame = {"application": application, "steps": listed, "step": key, "next_step": following.get(key, listed[-1])}
    return render(request, f"studies/{template}.html", frame | context)
