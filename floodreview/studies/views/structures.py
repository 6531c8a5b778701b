"""Culverts, bridges and road weirs, entered by hand."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from floodreview.accounts.models import SignedIn
from floodreview.studies import drafts
from floodreview.studies.forms import CulvertForms
from floodreview.studies.models import Application
from floodreview.studies.views.steps import draft_view, render_step, step_url
from floodreview.ui.forms import InputsForm, choice_field
from hydraulics.core.errors import DocumentError, FieldError
from hydraulics.crossings.structures import MODEL_ONLY, STRUCTURES, Weir
from hydraulics.sections.survey import CrossSection
from hydraulics.study.document import check_fit


@draft_view
def index(request: SignedIn, application: Application) -> HttpResponse:
    return render_step(request, application, "structures", "structures", rows=drafts.STRUCTURES.rows(application))


@draft_view
def edit(request: SignedIn, application: Application, method: str = "", part: int | None = None) -> HttpResponse:
    row = get_object_or_404(drafts.STRUCTURES.rows(application), pk=part) if part else None
    stored: dict[str, Any] = row.data if row else {"method": method}
    if stored["method"] not in STRUCTURES:
        raise Http404
    culverts = CulvertForms(request, stored.get("culverts", ())) if stored["method"] == "culvert" else None
    if culverts and request.method == "POST":
        stored = stored | {"culverts": culverts.values()}
    form = InputsForm(STRUCTURES[stored["method"]], request, stored=stored, omit=(*MODEL_ONLY, "culverts"))
    sections = drafts.site_sections(application)
    field, names = form.fields["section"], {section.name: section.name for section in sections[:-1]}
    form.fields["section"] = choice_field(names, blank="Choose one", label=field.label, help_text=field.help_text)

    if request.htmx:
        return render(request, "studies/work_preview.html", {"form": form} | _preview(form, sections))
    if form.is_valid() and not (culverts and culverts.errors):
        try:
            check_fit(form.value, sections)
            drafts.save_part(
                application=application, actor=request.user, kind=drafts.STRUCTURES, value=form.value, pk=part
            )
        except FieldError as error:
            form.refuse(str(error.path[0]), str(error))
        else:
            messages.success(request, f"{form.value.name} is saved.")
            return redirect(step_url(application, "structures"))
    context = {"form": form, "culverts": culverts, "row": row, "method": stored["method"], **_preview(form, sections)}
    return render_step(request, application, "structures", "structure", **context)


def _preview(form: InputsForm, sections: list[CrossSection]) -> dict[str, Any]:
    """The upstream section, with as much of the crossing as can be drawn yet."""
    from hydraulics.plots.sections import section_svg

    data = form.entered() if form.is_bound else form.stored
    if (survey := next((section for section in sections if section.name == data.get("section")), None)) is None:
        return {}
    placed = {"name": "sketch", "section": survey.name, "distance_ft": 0, "width_ft": 0}
    for kind, attempt in ((form.inputs, data | placed), (Weir, placed | {"deck": data.get("deck")})):
        try:
            return {"svg": section_svg(survey.section(), structure=kind.parse(attempt)), "survey": survey}  # type: ignore[arg-type]
        except DocumentError:
            continue
    return {"svg": section_svg(survey.section()), "survey": survey}
