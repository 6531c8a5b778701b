"""The step for a road crossing's design."""

from django.http import HttpResponse
from django.shortcuts import redirect

from floodreview.accounts.models import SignedIn
from floodreview.studies import drafts
from floodreview.studies.models import Application
from floodreview.studies.views.steps import after, draft_view, render_step, step_url
from floodreview.ui.forms import InputsForm, choice_field
from floodreview.ui.groups import grouped
from hydraulics.crossings.protection import Filter, SlottedDrain
from hydraulics.study.road_design import RoadDesign

_HEADINGS = {"culvert": "A culvert: headwater and outlet", "bridge": "A bridge: clearance, scour and riprap"}
_ROAD_GROUPS = {
    _HEADINGS["culvert"]: RoadDesign.only_for("culvert"),
    _HEADINGS["bridge"]: (*RoadDesign.only_for("bridge"), "has_fabric"),
    "Text for the hydraulics report": ("existing", "proposed"),
}
_PROFILE_NAMES = ("design_profile", "review_profile")


@draft_view
def road(request: SignedIn, application: Application) -> HttpResponse:
    if not application.site:
        return redirect(step_url(application, "site"))
    stored, extras = dict(application.site.get("road", {})), {}
    for key, inputs, heading in (
        ("filter", Filter, "The filter test"),
        ("drain", SlottedDrain, "A slotted deck drain"),
    ):
        needed = [name for name, field in inputs.model_fields.items() if field.is_required()]
        used = any(request.POST.get(f"{key}-{name}", "").strip() for name in needed)
        extras[heading] = extra = InputsForm(inputs, request if used else None, stored=stored.get(key), prefix=key)
        if request.method == "POST":
            stored[key] = extra.value if extra.is_valid() else None
    omit, structures = ["filter", "drain"], drafts.STRUCTURES.rows(application)
    if application.flood.get("method") != "model":  # Only a model has names of its own, unless some were typed.
        usual = RoadDesign.parse({}).to_data()
        omit += [name for name in _PROFILE_NAMES if stored.get(name, usual[name]) == usual[name]]
    form = InputsForm(RoadDesign, request, stored=stored, omit=omit)
    if names := {str(row): str(row) for row in structures}:
        field = form.fields["crossing"]
        form.fields["crossing"] = choice_field(names, blank="The one proposed", label=field.label, required=False)
    if form.is_valid() and not any(extra.errors for extra in extras.values()):
        drafts.save_site_part(application=application, actor=request.user, key="road", value=form.value)
        return after(application, "road")
    proposed = [_HEADINGS.get(row.data["method"]) for row in structures if row.data.get("status") == "proposed"]
    groups = [each._replace(is_open=each.is_open or each.heading in proposed) for each in grouped(form, _ROAD_GROUPS)]
    context = {"form": form, "groups": groups, "extras": extras}
    return render_step(request, application, "road", "road", **context)
