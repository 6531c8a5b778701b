"""Cutting cross sections from terrain, and setting a surveyed channel into one."""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import shapely
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from floodreview.accounts.models import SignedIn
from floodreview.studies import drafts
from floodreview.studies.cutting import Cutter, save_cutting
from floodreview.studies.cutting_form import CutForm
from floodreview.studies.models import Application
from floodreview.studies.terrains import terrain_for
from floodreview.studies.views.steps import draft_view, render_step, step_url
from floodreview.ui.forms import InputsForm
from hydraulics.core.errors import FieldError, InputError
from hydraulics.formats.cut_lines import CutLines
from hydraulics.sections.roughness import N_TABLE
from hydraulics.sections.survey import CrossSection
from hydraulics.sections.uniform import uniform_flow
from hydraulics.terrain.channels import SurveyedChannel

_MOST_PLOTS = 4


@draft_view
def cut(request: SignedIn, application: Application) -> HttpResponse:
    if (source := terrain_for(application)) is None:
        messages.info(request, "The community has loaded no terrain. Add your own survey to cut sections from.")
        return redirect("survey", application.pk)
    with source.open() as terrain:
        form = CutForm(request, cutter := Cutter(application, source, terrain))
        is_saving = form.is_bound and not (
            request.htmx or form.drawing.is_new or {"propose", "show"} & set(request.POST)
        )
        if is_saving and form.cutting and not form.errors:
            keep_slope, count = form.value.keep_slope, len(form.cutting.sections)
            said = save_cutting(
                application=application, actor=request.user, cutting=form.cutting, keep_slope=keep_slope
            )
            messages.success(request, f"{count} cross section{' is' if count == 1 else 's are'} cut. {said}".strip())
            return redirect(step_url(application, "sections"))
        if is_saving and not (form.problems or form.drawing.lines.lines):
            form.problems = ["There are no lines yet. Draw some, upload them, or have them proposed."]
        for name in form.fields if not is_saving else ():
            if not request.POST.get(name):
                form.errors.pop(name, None)  # It is not finished, and so not at fault.
        context = {"form": form, "source": source, "q_cfs": cutter.q_cfs, "plots": list(_plots(form, cutter))}
        context["drawn"] = _drawn(form.drawing.lines)
        if request.htmx:
            return render(request, "studies/cut_preview.html", context)
        context |= {"map": _map(cutter, form.drawing.lines), "notes": form.drawing.lines.notes, "n_table": N_TABLE}
    return render_step(request, application, "sections", "cut", **context)


def _drawn(lines: CutLines) -> str:
    return json.dumps([(name, shapely.get_coordinates(line).round(8).tolist()) for name, line in lines.named.items()])


def _map(cutter: Cutter, lines: CutLines) -> dict[str, Any]:
    """The site as a work's form shows it, without the sections and the stream that are drawn anew here."""
    corners = [(x, y) for line in lines.lines.values() for x, y in line.coords]
    found = cutter.ground.map(corners) or {"view": cutter.source.bounds, "features": [], "legend": {}}
    features = [each for each in found["features"] if each["properties"]["kind"] not in ("section", "stream")]
    legend = {"stream": "Stream"} | found["legend"] | {"section": "Line of a cross section"}
    if corners:
        found["view"] = (shapely.box(*found["view"]) | shapely.multipoints(corners)).bounds
    return {"view": found["view"], "features": features, "legend": legend}


def _plots(form: CutForm, cutter: Cutter) -> Iterator[dict[str, Any]]:
    """Of a few sections spread along the reach, with the water at normal depth once that can be found."""
    from hydraulics.plots.sections import section_svg

    if form.cutting is None:
        return
    surveys, slope = form.cutting.sections, form.cutting.slope
    shown = {round(share * (len(surveys) - 1) / (_MOST_PLOTS - 1)) for share in range(_MOST_PLOTS)}
    if form.has_options and form.value.keep_slope:
        slope = cutter.application.flood["slope"]
    for index, survey in enumerate(surveys):
        section, flow, warnings = survey.section(), None, survey.warnings()
        if form.has_options and cutter.q_cfs and slope:
            with suppress(InputError):
                flow, found = uniform_flow(section, cutter.q_cfs, slope)
                warnings += found
        svg = section_svg(section, flow) if index in shown else ""
        yield {"section": survey, "bed_ft": section.bed_ft, "flow": flow, "svg": svg, "warnings": warnings}


@draft_view
def channel(request: SignedIn, application: Application, part: int) -> HttpResponse:
    from hydraulics.plots.sections import section_svg

    section = CrossSection.parse(get_object_or_404(drafts.SECTIONS.rows(application), pk=part).data)
    form, joined = InputsForm(SurveyedChannel, request), None
    if form.is_valid():
        try:
            joined = form.value.set_into(section)
        except InputError as error:
            form.show(error if isinstance(error, FieldError) else FieldError(str(error), "points"))
    # A survey that does not meet the terrain is saved only by someone who has been told so.
    if (
        joined
        and not (request.htmx or request.FILES)
        and (joined.edges_meet or request.POST.get("seen") == joined.words)
    ):
        drafts.save_part(
            application=application, actor=request.user, kind=drafts.SECTIONS, value=joined.section, pk=part
        )
        (messages.success if joined.edges_meet else messages.warning)(
            request, f"Section {section.name} is saved. {joined.words}"
        )
        return redirect(step_url(application, "sections"))
    context = {"form": form, "section": section, "joined": joined}
    context["svg"] = section_svg((joined.section if joined else section).section())
    if request.htmx:
        return render(request, "studies/channel_preview.html", context)
    return render_step(request, application, "sections", "channel", part=part, **context)
