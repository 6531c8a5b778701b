"""Cross sections: the list, the editor for one, and the import of a whole reach."""

from contextlib import suppress
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from floodreview.accounts.models import SignedIn
from floodreview.studies import assessing, drafts
from floodreview.studies.choices import unused_fields
from floodreview.studies.forms import ReachForm, SectionForm, sketch
from floodreview.studies.models import Application
from floodreview.studies.terrains import terrain_for
from floodreview.studies.views.steps import draft_view, render_step, step_url
from floodreview.ui.forms import InputsForm
from floodreview.ui.tables import preview_mark
from hydraulics.core.errors import FieldError, InputError
from hydraulics.sections.survey import CrossSection
from hydraulics.sections.uniform import uniform_flow

_OF_TERRAIN = ("terrain", "terrain_shift_ft", "surveyed_ft")


def _sections_of(application: Application) -> list[tuple[int, CrossSection]]:
    return [(row.pk, CrossSection.parse(row.data)) for row in drafts.SECTIONS.rows(application)]


@draft_view
def index(request: SignedIn, application: Application) -> HttpResponse:
    sections = _sections_of(application)
    context = {"sections": sections, "surveys": [each for _, each in sections], "terrain": terrain_for(application)}
    return render_step(request, application, "sections", "sections", **context)


@draft_view
def edit(request: SignedIn, application: Application, part: int | None = None) -> HttpResponse:
    rows = drafts.SECTIONS.rows(application)
    row = get_object_or_404(rows, pk=part) if part else None
    omit = unused_fields(application.flood.get("method")) | set(_OF_TERRAIN)
    stored = {
        name: value
        for name, value in (row.data if row else {}).items()
        if name not in _OF_TERRAIN or "is_surveyed" not in request.POST
    }
    form = SectionForm(CrossSection, request, stored=stored, omit=omit)
    if row and row.data.get("terrain"):
        form.fields["is_surveyed"] = forms.BooleanField(
            label="I have replaced all its ground with a survey", required=False
        )
    order = list(rows.values_list("pk", "data__name"))
    others = [name for pk, name in order if pk != part]
    form.fields["position"] = forms.TypedChoiceField(
        label="Place in the reach",
        choices=list(enumerate(["Farthest upstream", *(f"Next downstream of {name}" for name in others)])),
        coerce=int,
        required=False,
        empty_value=None,
        initial=[pk for pk, _ in order].index(part) if part else len(others),
    )
    if request.htmx:
        return render(request, "studies/section_preview.html", {"form": form} | _preview(application, form))
    if form.is_valid() and row and request.FILES:  # sent before its preview was drawn
        messages.info(request, "Nothing is saved yet. Check what was read from the file, then save the section.")
    elif form.is_valid():
        try:
            drafts.save_part(
                application=application,
                actor=request.user,
                kind=drafts.SECTIONS,
                value=form.value,
                pk=part,
                position=form.cleaned_data["position"],
            )
        except FieldError as error:
            form.refuse("name", str(error))
        else:
            messages.success(request, f"Section {form.value.name} is saved.")
            for warning in form.value.warnings():
                messages.warning(request, str(warning))
            return redirect(step_url(application, "sections"))
    return render_step(request, application, "sections", "section", form=form, row=row, **_preview(application, form))


@draft_view
def import_reach(request: SignedIn, application: Application) -> HttpResponse:
    form = ReachForm(request)
    preview: dict[str, Any] = {"replacing": drafts.SECTIONS.rows(application).count()}
    if form.is_valid():
        from hydraulics.plots.reach import bed_svg

        reach = form.reach.sections
        seen = preview_mark(reach, form.reach.notes)
        if not request.htmx and request.POST.get("seen") == seen:
            drafts.replace_parts(application=application, actor=request.user, kind=drafts.SECTIONS, values=reach)
            messages.success(request, f"{len(reach)} cross section{'s' * (len(reach) != 1)} imported.")
            return redirect(step_url(application, "sections"))
        preview |= {
            "reach": reach,
            "notes": form.reach.notes,
            "seen": seen,
            "rows": [(each, each.points[-1][0], min(z for _, z in each.points)) for each in reach],
            "svg": bed_svg(reach),
            "warnings": [warning.at(section.name) for section in reach for warning in section.warnings()],
        }
    if request.htmx:
        return render(request, "studies/reach_preview.html", {"form": form} | preview)
    return render_step(request, application, "sections", "reach", form=form, **preview)


def _preview(application: Application, form: InputsForm) -> dict[str, Any]:
    """As much as can be drawn yet: the ground, then the banks, then the water at normal depth."""
    from hydraulics.plots.sections import section_svg

    survey, complete = sketch(form)
    if survey is None:
        return {}
    section, flow, warnings = survey.section(application.flood.get("split", "roughness")), None, []
    if complete:
        warnings = survey.warnings()
        slope = survey.slope or application.flood.get("slope")
        if slope and (q_cfs := assessing.base_discharge_cfs(application)):
            with suppress(InputError):
                flow, found = uniform_flow(section, q_cfs, slope)
                warnings += found
    return {
        "svg": section_svg(section, flow, proposed_points=survey.proposed_points),
        "flow": flow,
        "warnings": warnings,
    }
