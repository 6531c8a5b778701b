"""The step for a HEC-RAS or HEC-2 model: upload it, then say which plan is which."""

from typing import Any

from django.http import HttpResponse

from floodreview.accounts.models import SignedIn
from floodreview.jobs import running
from floodreview.studies import drafts, jobs
from floodreview.studies.models import Application
from floodreview.studies.terrains import terrain_for
from floodreview.studies.views.steps import after, draft_view, render_step
from floodreview.ui.forms import InputsForm, choice_field
from hydraulics.core.errors import FieldError
from hydraulics.profiles.base_flood import base_flood, described, greatest_flows
from hydraulics.profiles.output import plan_warnings
from hydraulics.profiles.plan import Plan
from hydraulics.study.floods import ModelFlood


@draft_view
def model(request: SignedIn, application: Application) -> HttpResponse:
    uploading, error = "upload" in request.POST, (job := running.failed_job(request)) and job.message
    if uploading and (uploads := request.FILES.getlist("files")):
        files = running.store_uploads(uploads)
        return running.start(
            request, "Reading the model", jobs.read_model, request.path, pk=application.pk, files=files, preview=True
        )
    if uploading:
        error = "Choose the model's zip, or its files."

    plans = {row.data["name"]: Plan.parse(row.data) for row in drafts.PLANS.rows(application)}
    form = _choices(None if uploading else request, application, plans) if plans else None
    if form and form.is_valid():
        try:
            form.value.check_against(plans)
        except FieldError as fault:
            form.refuse(str(fault.path[0]), str(fault))
        else:
            drafts.save_step(application=application, actor=request.user, key="flood", value=form.value)
            return after(application, "model")
    listed = [
        (plan, sum(len(reach.sections) for reach in plan.reaches), plan_warnings(plan)) for plan in plans.values()
    ]
    context = {"error": error, "plans": listed, "form": form, "terrain": terrain_for(application)}
    return render_step(request, application, "model", "model", **context)


def _choices(request: SignedIn | None, application: Application, plans: dict[str, Plan]) -> InputsForm:
    first = next(iter(plans.values()))
    likely = base_flood(first)
    several = len({name.rpartition(".")[0] for name in plans}) > 1  # projects or decks, among which we cannot guess
    guesses = {"existing_plan": None if several else first.name, "profile": likely.name if likely.is_clear else None}
    titles = {name: f"{name}: {plan.title}" if plan.title else name for name, plan in plans.items()}
    natural: dict[str, str] = {}
    for name, q_cfs in (each for plan in plans.values() for each in greatest_flows(plan).items()):
        natural.setdefault(name, described(name, q_cfs))
    encroached = [plan.profiles[index] for plan in plans.values() for index in plan.encroached]
    reaches = [reach.label for plan in plans.values() for reach in plan.reaches]
    options: dict[str, tuple[Any, str | None]] = {
        "existing_plan": (titles, "Choose one" if several else None),
        "profile": (natural, "Choose one"),
        "reach": (reaches if len(set(reaches)) > 1 else (), "Choose one"),
        "proposed_plan": (titles if len(plans) > 1 else (), "None: use the existing plan"),
        "floodway_plan": ({name: title for name, title in titles.items() if plans[name].encroached}, "None"),
        "floodway_profile": (encroached if len(set(encroached)) > 1 else (), "Its last"),
    }
    needless = [name for name, (choices, _) in options.items() if not choices]
    stored = {name: value for name, value in (guesses | application.flood).items() if name not in needless}
    form = InputsForm(ModelFlood, request, stored=stored, omit=needless)
    if not likely.is_clear:
        form.fields["profile"].help_text = f"The model leaves this unclear, so you must choose. {likely.reason}"
    for name, (choices, blank) in options.items():
        if choices:
            labels, field = (
                choices if isinstance(choices, dict) else {each: each for each in choices},
                form.fields[name],
            )
            required = field.required or name == "reach"
            form.fields[name] = choice_field(
                labels, blank=blank, label=field.label, help_text=field.help_text, required=required
            )
    return form
