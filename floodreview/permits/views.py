from django import forms
from django.core.exceptions import PermissionDenied
from django.db.models import F, Max, Q
from django.db.models.functions import Coalesce
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from floodreview.accounts.models import SignedIn
from floodreview.communities.access import administers
from floodreview.communities.models import Community
from floodreview.permits import library, register, services
from floodreview.permits.models import Location, Permit, State
from floodreview.reviews import workflow
from floodreview.reviews.views.desk import Page, desk_view
from floodreview.studies import neighbors
from floodreview.studies.models import Application, Status
from floodreview.studies.presentation import Presentation
from floodreview.ui.downloads import as_download
from floodreview.ui.forms import choice_field
from floodreview.ui.paging import page_of


class RegisterSearch(forms.Form):
    q = forms.CharField(label="Search", required=False, max_length=200)
    state = choice_field(dict(State.choices), blank="Any", label="Standing", required=False)


def index(request: SignedIn) -> HttpResponse:
    if (community := Community.objects.filter(pk__in=request.user.roles).first()) is None:
        raise PermissionDenied("The register is for a community's staff.")
    return redirect("permit-register", community.slug)


def permits(request: SignedIn, slug: str) -> HttpResponse:
    community, form = _community(request, slug), RegisterSearch(request.GET)
    form.is_valid()
    found = register.permits_of(community)
    for word in form.cleaned_data.get("q", "").split()[:8]:
        fields = ("number", "application__title", "application__address", "application__parcel__number")
        found = found.filter(Q(*((f"{field}__icontains", word) for field in fields), _connector=Q.OR))
    if state := form.cleaned_data.get("state"):
        revoked, closed = Q(application__status=Status.REVOKED), Q(closing__isnull=False)
        expired = Q(last_day__lt=timezone.localdate())
        found = found.alias(last_day=Coalesce(Max("extensions__until"), F("first_expiry"))).order_by("-pk")
        tests = {"revoked": revoked, "closed": ~revoked & closed}
        found = found.filter(tests.get(state) or ~revoked & ~closed & (expired if state == "expired" else ~expired))
    return _render(request, community, "register", form=form, page=page_of(request, found))


def register_file(request: SignedIn, slug: str) -> FileResponse:
    community = _community(request, slug)
    filename = f"{community.slug}-register-{timezone.localdate()}.xlsx"
    return as_download(register.workbook(community), filename)


def accepted_floods(request: SignedIn, slug: str) -> HttpResponse:
    community = _community(request, slug)
    streams = neighbors.by_stream(library.places_of_permits(community.pk))
    names = sorted(streams, key=lambda name: (name is None, name == neighbors.NO_NAME, (name or "").casefold()))
    chosen = request.GET.get("stream", next(iter(names), None))
    chosen = chosen if chosen in streams else None
    # Typed stations and the map's have different origins, so each kind is listed together.
    on_stream = sorted(streams.get(chosen, []), key=lambda each: (each.typed_ft is None, each.station_ft or 0))
    page = page_of(request, on_stream)
    found = Application.objects.select_related("permit").in_bulk([each.pk for each in page])
    context = {
        "counts": [(name, len(streams[name])) for name in names],
        "rows": [(found[each.pk], each.station_ft, library.found_from(each)) for each in page],
        "rises": library.rises(on_stream),
        "is_unnamed": chosen == neighbors.NO_NAME,
        "no_name": neighbors.NO_NAME,
    }
    return _render(request, community, "library", chosen=chosen, page=page, **context)


@desk_view(workflow.LOCATE)
def locate(request: SignedIn, application: Application) -> Page:
    stored = Location.objects.filter(application=application).values("stream", "station_ft").first()
    page = Page(services.Place, services.locate, "permits/locate.html", stored=dict(stored or {}))
    names = {each.name for each in library.places_of_permits(application.community_id)}
    page.context["streams"] = sorted({*library.streams(application.community_id), *names} - {""})
    page.context["neighbors"] = library.neighbors_of(application)
    page.widgets["stream"] = forms.TextInput({"list": "streams"})
    if revision := application.submitted_revision:
        shown = Presentation(revision.study, revision.assessment)
        page.context["site"] = shown.results.all_sections[shown.site_index] if shown.results.sections else None
    return page


@desk_view(workflow.EXTEND)
def extend(request: SignedIn, application: Application) -> Page:
    return _about(services.open_permit(application), Page(services.Extending, services.extend))


@desk_view(workflow.AS_BUILT)
def as_built(request: SignedIn, application: Application) -> Page:
    permit = services.open_permit(application)
    page = Page(services.survey_inputs(permit), services.give_as_built)
    if last := permit.last_survey:  # a correction starts from what was given before
        page.stored = {name: getattr(last, name) for name in services.Survey.model_fields}
        for index, built in enumerate(last.findings):
            page.stored[f"elevation_{index}"] = built.value and round(built.value - (last.datum_shift_ft or 0), 2)
    page.files["certificate"] = forms.FileField(label="Elevation certificate or survey", required=False)
    return _about(permit, page)


@desk_view(workflow.CLOSE)
def close(request: SignedIn, application: Application) -> Page:
    permit = services.open_permit(application)
    if permit.last_survey is None:
        raise workflow.OutOfTurnError("The permit needs as-built elevations before it can be closed.")
    page = Page(services.Close, services.close, stored={"survey": permit.last_survey.pk})
    page.widgets["survey"] = forms.HiddenInput()
    return _about(permit, page)


def _about(permit: Permit, page: Page) -> Page:
    page.template, page.context["permit"] = "permits/act.html", permit
    return page


def _community(request: SignedIn, slug: str) -> Community:
    return get_object_or_404(Community, slug=slug, pk__in=request.user.roles)


def _render(request: SignedIn, community: Community, template: str, **context: object) -> HttpResponse:
    frame = {
        "community": community,
        "communities": Community.objects.filter(pk__in=request.user.roles),
        "administers": administers(request.user, community),
    }
    return render(request, f"permits/{template}.html", frame | context)
