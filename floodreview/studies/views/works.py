"""Buildings, fill and other work."""

from typing import Any, cast

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from floodreview.accounts.models import SignedIn
from floodreview.studies import drafts
from floodreview.studies.choices import BUILDING_GROUPS, ENCLOSURES, unasked_fields, unused_fields
from floodreview.studies.footprint_form import FootprintForm
from floodreview.studies.footprints import Follows, Ground
from floodreview.studies.forms import BuildingForm
from floodreview.studies.grades import SOURCES, sources_of
from floodreview.studies.models import Application
from floodreview.studies.printed import describe_work
from floodreview.studies.views.steps import draft_view, render_step, step_url
from floodreview.ui.forms import InputsForm, choice_field
from floodreview.ui.groups import Group, grouped
from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.numbers import parse_number
from hydraulics.maps.footprints import FOLLOWING
from hydraulics.sections import ground
from hydraulics.study.document import check_placement
from hydraulics.study.works import OtherWork, Work

_TYPED_PLACE = "Its place by survey, if no footprint gives it"


@draft_view
def index(request: SignedIn, application: Application) -> HttpResponse:
    site, works = Ground(application), []
    for kind in drafts.WORKS:
        for row in kind.rows(application):
            placement = site.setting.place(work := cast(Work, kind.inputs.parse(row.data)))
            notes = [*placement.notes, *placement.overruled(work)]
            works.append((kind, row, describe_work(placement.of(work), site.method), notes))
    return render_step(request, application, "works", "works", works=works)


@draft_view
def edit(request: SignedIn, application: Application, kind: drafts.Kind, part: int | None = None) -> HttpResponse:
    row = get_object_or_404(kind.rows(application), pk=part) if part else None
    stored, omit = row.data if row else None, unused_fields(application.flood.get("method")) | {"footprint"}
    omit |= set(SOURCES.values())
    if kind is drafts.BUILDINGS:
        omit |= unasked_fields(application.community.provisions(timezone.localdate()))
        form: InputsForm = BuildingForm(request, stored, omit)
    else:
        form = InputsForm(kind.inputs, request, stored=stored, omit=omit)
    # What it is comes before where it is.
    form.order_fields(["name", *(name for name in form.fields if name not in Work.model_fields)])
    site = Ground(application, kind, part)
    drawing, sections = FootprintForm(request, site, (stored or {}).get("footprint", ())), site.setting.sections
    form.supply(footprint=drawing.footprint)
    if drawing.is_changed:  # A distance that this form does not ask for was measured to the old footprint.
        form.supply(**{name: None for name in ("setback_ft", "bank_distance_ft") if name in omit & form.stored.keys()})
    follows = site.follows(drawing.footprint, request.POST if form.is_bound else form.stored)
    form.supply(**sources_of(request.POST, form.stored, follows.grades, form.fields))
    for name, source in SOURCES.items():
        if name in form.fields and form.stored.get(source):
            form.fields[name].help_text += f" The saved figure is not surveyed, but read from “{form.stored[source]}”."
    if "section" in form.fields:
        names = {section.name: section.name for section in sections}
        form.fields["section"] = choice_field(
            names, blank="Not placed yet", label=form.fields["section"].label, required=False
        )
    if request.htmx:
        return render(request, "studies/work_preview.html", {"form": form} | _preview(form, follows))
    if "show-footprint" in request.POST:  # The rest of the form is not finished, and so not at fault.
        form.errors.clear()
    elif form.is_valid() and not drawing.problems:
        try:
            if sections:
                check_placement(form.value, sections)
            drafts.save_part(application=application, actor=request.user, kind=kind, value=form.value, pk=part)
        except FieldError as error:
            form.refuse(str(error.path[0]), str(error))
        else:
            messages.success(request, f"{form.value.name} is saved.")
            return redirect(step_url(application, "works"))
    context = {"form": form, "kind": kind, "row": row, "placed": bool(sections), **_preview(form, follows)}
    context |= {"ground": site, "drawing": drawing, "follows": follows}
    context["drawn"] = {"map": site.map(drawing.points), "points": drawing.points}
    return render_step(request, application, "works", "work", groups=_groups(form, follows), **context)


def _groups(form: InputsForm, follows: Follows) -> list[Group]:
    """The figures of its place are folded away once a footprint gives them."""
    place = {_TYPED_PLACE: tuple(FOLLOWING)} if {"section", "setback_ft"} & form.fields.keys() else {}
    groups = grouped(form, {**place, **BUILDING_GROUPS} if isinstance(form, BuildingForm) else place)
    for index, group in enumerate(groups):
        if group.heading == _TYPED_PLACE:
            groups[index] = group._replace(is_open=group.is_open or not follows.gives_way)
        elif group.heading == ENCLOSURES and isinstance(form, BuildingForm):
            is_open = group.is_open or bool(form.last_shown)
            groups[index] = group._replace(more="studies/work_enclosures.html", is_open=is_open)
    return groups


@require_POST
@draft_view
def remove(request: SignedIn, application: Application, kind: drafts.Kind, part: int) -> HttpResponse:
    row = get_object_or_404(kind.rows(application), pk=part)
    drafts.remove_part(application=application, actor=request.user, kind=kind, pk=part)
    messages.success(request, f"The {kind.noun} {row} is removed.")
    return redirect(step_url(application, "works" if kind in drafts.WORKS else kind.key))


def _preview(form: InputsForm, follows: Follows) -> dict[str, Any]:
    """The chosen section, with the work on it once its edges and height are typed."""
    from hydraulics.plots.sections import House, section_svg

    data = (form.entered() if form.is_bound else form.stored) | follows.placement.fields
    survey = next((each for each in follows.ground.setting.sections if each.name == data.get("section")), None)
    if survey is None:
        return {}
    houses, points = [], survey.proposed_points
    left, right, floor_ft, top_ft, height_ft = (
        _typed(data.get(name)) for name in ("left_ft", "right_ft", "lowest_floor_ft", "top_ft", "height_ft")
    )
    if left is not None and right is not None and survey.points[0][0] <= left < right <= survey.points[-1][0]:
        under = ground.between(points or survey.points, left, right)
        if top_ft is not None:
            points = tuple(ground.raised(points or survey.points, [(left, top_ft), (right, top_ft)]))
        elif floor_ft is not None:
            houses = [House(data.get("name", ""), (left, right), floor_ft)]
        elif form.inputs is OtherWork and data.get("build") == "solid" and under:
            if height_ft:
                points = tuple(ground.raised(points or survey.points, [(x, z + height_ft) for x, z in under]))
            else:
                houses = [House(data.get("name", ""), (left, right), min(z for _, z in under))]
    return {"svg": section_svg(survey.section(), houses=houses, proposed_points=points), "survey": survey}


def _typed(text: object) -> float | None:
    try:
        number = parse_number(str(text))
    except InputError:
        return None
    return number if abs(number) <= 1e7 else None
