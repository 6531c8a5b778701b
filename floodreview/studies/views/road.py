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

_ROAD_GROUPS = {
    "A culvert: headwater and outlet": ("subgrade_ft", "right_of_way_ft", "outlet_limit_fps", "outlet_protected"),
    "A bridge: clearance, scour and riprap": (
        *("least_clearance_ft", "opening_width_ft", "bed_d50_mm", "bed_form", "pier_nose", "pier_angle_deg"),
        *("foundation_ft", "abutment", "riprap_d50_ft", "has_fabric"),
    ),
    "Text for the hydraulics report": ("existing", "proposed"),
}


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
    form = InputsForm(RoadDesign, request, stored=stored, omit=("filter", "drain"))
    if names := {str(row): str(row) for row in drafts.STRUCTURES.rows(application)}:
        field = form.fields["crossing"]
        form.fields["crossing"] = choice_field(names, blank="The one proposed", label=field.label, required=False)
    if form.is_valid() and not any(extra.errors for extra in extras.values()):
        drafts.save_site_part(application=application, actor=request.user, key="road", value=form.value)
        return after(application, "road")
    context = {"form": form, "groups": grouped(form, _ROAD_GROUPS), "extras": extras}
    return render_step(request, application, "road", "road", **context)
