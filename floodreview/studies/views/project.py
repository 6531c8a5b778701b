"""The steps that are one form each: project, site, flood elevation and discharge."""

from collections.abc import Sequence
from dataclasses import replace

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from floodreview.accounts.models import SignedIn
from floodreview.communities.models import Community
from floodreview.studies import drafts
from floodreview.studies.choices import FLOODS, SITE_GROUPS
from floodreview.studies.discharges import DischargeStep
from floodreview.studies.models import Application
from floodreview.studies.views.steps import after, draft_view, render_step, step_url
from floodreview.ui.forms import InputsForm, MethodChooser, Option
from floodreview.ui.groups import grouped
from floodreview.ui.paging import page_of
from hydraulics.core.errors import InputError
from hydraulics.criteria.findings import Outcome
from hydraulics.criteria.methods import method_objections
from hydraulics.study.site import Site


def index(request: SignedIn) -> HttpResponse:
    applications = Application.objects.filter(applicant=request.user).for_listing()
    return render(request, "studies/index.html", {"page": page_of(request, applications)})


def start(request: SignedIn) -> HttpResponse:
    form, communities = InputsForm(drafts.Project, request), Community.objects.all()
    form.fields["community"] = forms.ModelChoiceField(
        communities,
        empty_label="Choose one" if len(communities) > 1 else None,
        help_text="The town, city or county that issues the permit.",
    )
    if request.user.is_official:
        form.fields["paper_applicant"] = forms.CharField(
            label="Applicant, if this is a paper application",
            help_text="The person who signed it. You may decide one that you enter for someone else, but never your "
            "own.",
            required=False,
            max_length=120,
        )
    form.order_fields(["community", "paper_applicant"])
    if form.is_valid():
        given = {name: form.cleaned_data.get(name, "") for name in ("community", "paper_applicant")}
        try:
            return redirect(step_url(drafts.start(applicant=request.user, project=form.value, **given), "site"))
        except InputError as error:
            form.show(error)
    return render(request, "studies/start.html", {"form": form})


@draft_view
def project(request: SignedIn, application: Application) -> HttpResponse:
    stored = application.project
    form = InputsForm(drafts.Project, request, stored=vars(stored) | {"parcel": stored.parcel.number})
    if form.is_valid():
        drafts.save_project(application=application, actor=request.user, project=form.value)
        return after(application, "project")
    return render_step(request, application, "project", "form", form=form, heading="Project")


@draft_view
def site(request: SignedIn, application: Application) -> HttpResponse:
    form = InputsForm(Site, request, stored=application.site, omit=("parcel", "address", "paperwork", "road"))
    if form.is_valid():
        drafts.save_step(application=application, actor=request.user, key="site", value=form.value)
        return after(application, "site")
    return render_step(
        request, application, "site", "form", form=form, groups=grouped(form, SITE_GROUPS), heading="Site"
    )


@draft_view
def flood(request: SignedIn, application: Application) -> HttpResponse:
    chooser = MethodChooser(_floods_for(application), request, application.flood, application.set_aside.get("flood"))
    if value := chooser.value():
        drafts.save_step(application=application, actor=request.user, key="flood", value=value)
        return after(application, "flood")
    question = "How will you find the base flood elevation (BFE), the height of the 100-year flood?"
    return render_step(
        request, application, "flood", "form", chooser=chooser, heading="Flood elevation", question=question
    )


def _floods_for(application: Application) -> Sequence[Option]:
    """Those that the site rules out come last, each with the reason."""
    if not application.site:
        return FLOODS
    site, rules = Site.parse(application.site), application.community.provisions(timezone.localdate())
    offered, barred = [], []
    for option in FLOODS:
        if reasons := [
            why for outcome, why, _ in method_objections(site, option.key, rules) if outcome == Outcome.FAILS
        ]:
            barred.append(replace(option, blurb=reasons[0], group="Not allowed for this site"))
        else:
            offered.append(option)
    return offered + barred


@draft_view
def discharge(request: SignedIn, application: Application) -> HttpResponse:
    step = DischargeStep(request, application)
    if value := step.value():
        drafts.save_step(application=application, actor=request.user, key="discharge", value=value)
        return after(application, "discharge")
    words = {"heading": "Discharge", "question": "Where does the 100-year discharge come from?"}
    parts = {"source": step.source, "chooser": step.chooser, "discharge": step}
    return render_step(request, application, "discharge", "form", **parts, **words)
