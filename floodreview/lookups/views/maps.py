"""One page serves the public, applicants and staff. Staff see more layers on it."""

from collections.abc import Callable
from functools import wraps
from typing import Any
from urllib.parse import urlencode

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from floodreview.accounts import gate
from floodreview.accounts.models import SignedIn
from floodreview.communities.access import administers
from floodreview.communities.models import Community
from floodreview.lookups import access, features, limits, markers, places
from floodreview.lookups.places import Place
from floodreview.parcels import land
from floodreview.parcels.answers import look_up_in
from floodreview.parcels.models import Parcel
from floodreview.parcels.search import MOST_FOUND, find_parcels
from hydraulics.core.errors import InputError, problems_of

_View = Callable[[HttpRequest, Community], HttpResponse]


def _for_visitors(budget: limits.Budget) -> Callable[[_View], Callable[..., HttpResponse]]:
    def decorate(view: _View) -> Callable[..., HttpResponse]:
        @login_not_required
        @require_safe
        @wraps(view)
        def admitting(request: HttpRequest, slug: str) -> HttpResponse:
            community = get_object_or_404(Community, slug=slug)
            try:
                access.admit(request, gate.passed(request), community, budget)
            except access.SignInNeededError:
                return gate.detour(request) or redirect_to_login(request.get_full_path())
            except access.TooManyError as error:
                response = render(request, "lookups/too_many.html", {"wait_s": error.wait_s}, status=429)
                response["Retry-After"] = error.wait_s
                return response
            return view(request, community)

        return admitting

    return decorate


@login_not_required
def index(request: HttpRequest) -> HttpResponse:
    communities = access.offered_to(gate.passed(request))
    if len(communities) == 1:
        return redirect("lookup", communities[0].slug)
    return render(request, "lookups/index.html", {"communities": communities})


@_for_visitors("answers")
def look_up(request: HttpRequest, community: Community) -> HttpResponse:
    staff = access.is_staff(gate.passed(request), community)
    return render(request, "lookups/public.html", _asked(request, community) | {"for_staff": staff})


def first_map(request: SignedIn) -> HttpResponse:
    own = Community.objects.filter(pk__in=request.user.roles)
    if (community := (access.offered_to(request.user) & own).first() or own.first()) is None:
        raise PermissionDenied("This map is for a community's staff.")
    return redirect("staff-map", community.slug)


def staff_map(request: SignedIn, slug: str) -> HttpResponse:
    community = access.staffed(request.user, slug)
    return render(request, "lookups/staff.html", _asked(request, community) | for_staff(request, community))


@gzip_page
@_for_visitors("features")
def map_features(request: HttpRequest, community: Community) -> HttpResponse:
    return _in_window(request, lambda window: features.features_in(community.pk, land.map_of(community.pk), window))


def map_markers(request: SignedIn, slug: str) -> HttpResponse:
    community = access.staffed(request.user, slug)
    return _in_window(request, lambda window: markers.markers_in(community.pk, window))


def _in_window(request: HttpRequest, collect: Callable[[Any], dict[str, Any]]) -> HttpResponse:
    try:
        window = features.window_of(request.GET.get("bbox", ""))
    except InputError as error:
        return HttpResponse(f"bbox: {error}\n", content_type="text/plain", status=400)
    compact = {"separators": (",", ":")}
    return JsonResponse(collect(window), content_type="application/geo+json", json_dumps_params=compact)


def for_staff(request: SignedIn, community: Community) -> dict[str, Any]:
    return {
        "community": community,
        "for_staff": True,
        "standings": markers.STANDINGS,
        "communities": Community.objects.filter(pk__in=request.user.roles),
        "administers": administers(request.user, community),
    }


def _asked(request: HttpRequest, community: Community) -> dict[str, Any]:
    typed, place = request.GET.get("q", "").replace("\0", "").strip()[:300], None
    context: dict[str, Any] = {}
    try:
        if given := {name: request.GET[name] for name in ("at", "parcel") if request.GET.get(name)}:
            place = places.Where.parse(given).place(community)
        elif point := places.typed_point(typed):
            place = places.at_point(community, point)
        elif len(found := find_parcels(community.pk, typed)) == 1:
            context = {"parcel": found[0]}
            place = places.of_parcel(found[0])
        else:
            context = {"found": found, "is_cut": len(found) == MOST_FOUND}
    except InputError as error:
        context["error"] = problems_of(error)[0].cause
    return context | {"typed": typed} | answer_for(community, place, context.get("parcel"))


def answer_for(community: Community, place: Place | None, parcel: Parcel | None = None) -> dict[str, Any]:
    """What the templates of the answer and of the map need."""
    parcel = place.parcel if place else parcel
    applying = {"community": community.slug} | ({"parcel": parcel.number} if parcel else {})
    context = {
        "community": community,
        "edition": land.map_of(community.pk),
        "legend": features.LEGEND,
        "apply_url": f"{reverse('application-new')}?{urlencode(applying)}",
    }
    if place is None:
        view = features.extent_of(community.pk)
        return context | {"shown": view and {"view": view, "features": []}}
    lookup = look_up_in(community, place.shape)
    marked = [*lookup.lines, features.feature(place.shape, "place")]
    if place.is_point and parcel and (outline := parcel.shape):
        marked.insert(0, features.feature(outline, "its-parcel"))
    shown = {"view": features.view_of(place.shape, lookup.lines), "features": marked}
    return context | {"place": place, "lookup": lookup, "shown": shown, "query": urlencode(place.query)}
