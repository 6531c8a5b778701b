"""The steps that are one form each: project, site, flood elevation and discharge."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from floodreview.accounts.models import SignedIn
from floodreview.communities.models import Community
from floodreview.parcels import land
from floodreview.parcels.search import find_parcels, public_parcels
from floodreview.studies import drafts
from floodreview.studies.choices import FLOODS, SITE_GROUPS, with_slope_to_come
from floodreview.studies.discharges import DischargeStep
from floodreview.studies.mapped import governing_answer, lot_size
from floodreview.studies.models import Application
from floodreview.studies.terrains import terrain_for
from floodreview.studies.views.steps import after, draft_view, render_step, step_url
from floodreview.ui.forms import InputsForm, MethodChooser, Option
from floodreview.ui.groups import grouped
from floodreview.ui.paging import page_of
from hydraulics.core.datums import DATUMS
from hydraulics.core.errors import InputError
from hydraulics.core.units import hundredths, plain
from hydraulics.core.words import some
from hydraulics.criteria.findings import Outcome
from hydraulics.criteria.methods import method_objections
from hydraulics.maps.heights import accepted_height, required_height
from hydraulics.maps.statements import accepted_flood_from, flood_from, sheet_flow_from, site_from
from hydraulics.maps.wording import headline, rows
from hydraulics.study.map_answer import WHOLLY, MapAnswer
from hydraulics.study.site import Site


def index(request: SignedIn) -> HttpResponse:
    applications = Application.objects.filter(applicant=request.user).for_listing()
    return render(request, "studies/index.html", {"page": page_of(request, applications)})


def start(request: SignedIn) -> HttpResponse:
    communities, place = Community.objects.all(), _place_asked_for(request)
    form = _StartForm(drafts.Project, request, stored=place)
    form.initial["community"] = place.get("community")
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
    form.order_fields(["community", "paper_applicant", "address", "parcel"])
    form.fields["address"].help_text = "Where the community has its parcels on file, the address finds the number."
    form.fields["parcel"].required = False
    if form.is_valid():
        given = {name: form.cleaned_data.get(name, "") for name in ("community", "paper_applicant")}
        try:
            return redirect(step_url(drafts.start(applicant=request.user, project=form.value, **given), "site"))
        except InputError as error:
            form.show(error)
    return render(request, "studies/start.html", {"form": form})


class _StartForm(InputsForm):
    def clean(self) -> None:
        """With no parcel number, an address that the community knows gives it."""
        given = self.cleaned_data
        if not self["parcel"].data and given.get("community") and given.get("address"):
            found = find_parcels(given["community"].pk, given["address"])
            if len(found) == 1:
                given |= {"parcel": found[0].number, "address": found[0].public_address}
            elif found:
                listed = some([f"{each.number} ({each.public_address})" for each in found], 5)
                self.add_error("parcel", f"Several parcels fit that address. Give the number of one: {listed}.")
            else:
                self.add_error("parcel", "The community has no parcel at that address on file. Give its number.")
        super().clean()


def _place_asked_for(request: SignedIn) -> dict[str, Any]:
    """By the link from a look-up."""
    asked = {name: request.GET.get(name, "").replace("\0", "")[:300] for name in ("community", "parcel", "address")}
    if (community := Community.objects.filter(slug=asked.pop("community")).first()) is None:
        return {}
    if len(found := public_parcels(community.pk, asked["parcel"])) == 1:
        asked = {"parcel": found[0].number, "address": found[0].public_address}
    return {"community": community.pk} | {name: text for name, text in asked.items() if text}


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
    answer = governing_answer(application)
    filled = site_from(answer) | lot_size(application)
    stored = application.site if "zone" in application.site else application.site | filled
    form = InputsForm(Site, request, stored=stored, omit=("parcel", "address", "paperwork", "road"))
    _cite_the_map(form, filled, answer)
    if terrain := terrain_for(application):
        form.fields["datum"].help_text += f" If you have no survey, choose the terrain's, {DATUMS[terrain.datum]}."
    if form.is_valid():
        drafts.save_step(application=application, actor=request.user, key="site", value=form.value)
        return after(application, "site")
    context = {"form": form, "groups": grouped(form, SITE_GROUPS), "heading": "Site"}
    return render_step(request, application, "site", "form", **context, **_map_says(application, answer))


def _cite_the_map(form: InputsForm, filled: dict[str, Any], answer: MapAnswer) -> None:
    for name, value in filled.items():
        said = dict(getattr(form.fields[name], "choices", ())).get(value, value)
        form.fields[name].help_text = f"The community's map gives “{said}”."
    if "acres" in filled:
        form.fields["acres"].help_text += " That is the whole parcel."
    if 0 < answer.floodway_share < WHOLLY:
        form.fields[
            "mapped_floodway"
        ].help_text = (
            "The floodway takes part of this site. Later you will draw the work on the map, to show that it is outside."
        )
    if answer.bfe and answer.bfe.datum:
        form.fields["datum"].help_text += f" FEMA's map here uses {DATUMS[answer.bfe.datum]}."


def _map_says(application: Application, answer: MapAnswer) -> dict[str, Any]:
    if not answer.zones:
        return {"is_off_the_map": land.map_of(application.community_id) is not None}
    community = application.community
    provisions = community.provisions(timezone.localdate())
    heights = [each(answer, community.rules, provisions) for each in (required_height, accepted_height)]
    return {"map_headline": headline(answer, *heights), "map_rows": list(rows(answer, *heights))}


@draft_view
def flood(request: SignedIn, application: Application) -> HttpResponse:
    answer = governing_answer(application)
    suggested = _suggested_floods(application, answer)
    stored = application.flood or next(iter(suggested.values()), {})
    earlier = suggested | application.set_aside.get("flood", {})
    chooser = MethodChooser(_floods_for(application, suggested.get("map")), request, stored, earlier)
    if value := chooser.value():
        drafts.save_step(application=application, actor=request.user, key="flood", value=value)
        return after(application, "flood")
    question = "How will you find the base flood elevation (BFE), the height of the 100-year flood?"
    context = {"chooser": chooser, "heading": "Flood elevation", "question": question}
    return render_step(request, application, "flood", "form", **context)


def _suggested_floods(application: Application, answer: MapAnswer) -> dict[str, dict[str, Any]]:
    """By method, the best first: what the map fills in. A reading from FEMA's profile is on the map's datum too."""
    suggested, zone = {}, application.site.get("zone")
    if zone == "AO" and any(each.zone == "AO" for each in answer.zones):
        # That this copy of the map has no depth does not show that FEMA's has none.
        suggested["zone-ao"] = sheet_flow_from(answer) if answer.depth_ft else {"method": "zone-ao"}
    elif zone != "A" and (found := flood_from(answer, application.site.get("datum", ""))):
        datum = {name: found[name] for name in ("datum", "datum_shift_ft")}
        suggested = {"map": found, "published": datum, "published-profile": datum}
    elif found := accepted_flood_from(answer, application.site.get("datum", "")):
        suggested["published"] = found
    return suggested


def _from_map(option: Option, flood: dict[str, Any], site_datum: str) -> Option:
    shift_ft, on_map = flood["datum_shift_ft"], DATUMS[flood["datum"]]
    blurb = f"{plain(flood['bfe_ft'])} ft {on_map}, from {flood['source']}."
    if shift_ft is not None:
        blurb += f" FEMA's shift for the county, {hundredths(shift_ft)} ft, is added to reach {DATUMS[site_datum]}."
    blurb += " It follows the work, once you draw that on the map."
    omit = () if flood["datum"] != site_datum and shift_ft is None else ("datum_shift_ft",)
    return replace(option, blurb=blurb, omit=omit)


def _floods_for(application: Application, from_map: dict[str, Any] | None) -> Sequence[Option]:
    """Those that the site rules out come last, each with the reason."""
    mapped, *others = FLOODS
    if terrain_for(application) and not drafts.SECTIONS.rows(application).exists():
        others = list(map(with_slope_to_come, others))
    if not application.site:
        return others
    site, rules = Site.parse(application.site), application.community.provisions(timezone.localdate())
    offered, barred = [_from_map(mapped, from_map, site.datum)] if from_map else [], []
    for option in others:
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
