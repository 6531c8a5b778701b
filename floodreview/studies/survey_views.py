"""A newer survey of the site, which the applicant lays over the community's terrain.

It stands outside `views`, whose guard would hold the draft locked while a large upload is stored.
"""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect

from floodreview.accounts.models import SignedIn
from floodreview.studies import terrains
from floodreview.studies.access import visible_application, visible_revision
from floodreview.studies.models import Application
from floodreview.studies.views.steps import draft_view, render_step, step_url
from floodreview.terrain import pictures, uploads
from floodreview.terrain.models import StoredTerrain, Upload
from floodreview.terrain.stored import community_terrain
from floodreview.terrain.views import uploading
from hydraulics.terrain.layers import median_above_ft


class SurveyAnswers(uploads.Answers):
    shift_ft = forms.FloatField(
        label="Datum shift (ft)",
        required=False,
        min_value=-30_000,
        max_value=30_000,
        help_text="Only if the community's terrain is on another datum: what to add to it, to bring it to yours.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["name"].help_text = "What reports will call it, such as “Topographic survey, March 2026”."


@draft_view
def survey(request: SignedIn, application: Application) -> HttpResponse:
    if "remove" in request.POST:
        terrains.set_survey(application=application, actor=request.user, terrain=None)
        messages.success(request, "The survey is removed. Sections that were cut from it are unchanged.")
        return redirect(request.path)

    @transaction.atomic
    def accept(upload: Upload) -> str:
        terrain = uploads.accepted(upload, request.POST["accept"])
        terrains.set_survey(application=application, actor=request.user, terrain=terrain, shift_ft=_shift_ft(upload))
        return f"“{terrain}” is added. Sections that were cut before now are unchanged."

    page = uploading(request, application.community, SurveyAnswers, accept, application.pk)
    if isinstance(page, HttpResponse):
        return page
    below, site = community_terrain(application.community_id), terrains.terrain_for(application)
    if page["read"]:
        page |= _beside(page["read"], below, _shift_ft(page["upload"]))
    page |= {"below": below, "site": site, "picture": site and site.survey and pictures.whole(site.survey)}
    step = "model" if application.flood.get("method") == "model" else "sections"
    return render_step(request, application, step, "survey", back_url=step_url(application, step), **page)


def tile(request: SignedIn, pk: int, zoom: int, x: int, y: int) -> HttpResponse:
    """Of `?revision=`. Otherwise the applicant sees the draft's ground, and staff see what was submitted."""
    application = visible_application(request.user, pk)
    revision = None if application.applicant_id == request.user.pk else application.submitted_revision
    if number := request.GET.get("revision"):
        revision = visible_revision(request.user, pk, number)
    return pictures.tile(request, terrains.terrain_for(application, revision), zoom, x, y)


def _shift_ft(upload: Upload) -> float | None:
    form = SurveyAnswers(upload.answers)
    return form.cleaned_data["shift_ft"] if form.is_valid() else None


def _beside(read: StoredTerrain, below: StoredTerrain | None, shift_ft: float | None) -> dict[str, Any]:
    """How it lies against the community's terrain, which is where a wrong unit, datum or system shows."""
    site = terrains.over(read, below, shift_ft)
    if not (below and site.community):
        return {"stands_alone": bool(below)}
    with below.open() as ground:
        above_ft = median_above_ft(read.from_afar(), ground)
    if above_ft is None:
        return {"stands_alone": True}
    above_ft -= site.shift_ft or 0
    return {"apart_ft": abs(above_ft), "side": "above" if above_ft > 0 else "below"}
