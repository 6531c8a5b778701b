"""A study's map: its page, its pictures and its files. Whatever has to be drawn first is a job."""

import json
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

import shapely
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.base import ContentFile
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from shapely.geometry import mapping

from floodreview.accounts.models import SignedIn
from floodreview.audits.scrutiny import Scrutiny
from floodreview.audits.views import render_page
from floodreview.floodplains import notifying, pictures
from floodreview.floodplains.drawing import FILES
from floodreview.jobs import running
from floodreview.jobs.models import Job
from floodreview.reviews import current
from floodreview.studies import assessing
from floodreview.studies.models import Application, Revision
from floodreview.studies.presentation import Presentation
from floodreview.ui.downloads import as_download
from hydraulics.maps.site_plan import SitePlan
from hydraulics.terrain.flooding import FLOOD_MAPPING

_DRAWING = "Drawing the flood"
_LINES = ("stream", "section", "bfe-line", "limit")


def scrutiny_of(application: Application, revision: Revision | None, profile: str | None = None) -> Scrutiny:
    """A draft that has changed is computed."""
    if revision:
        shown = Presentation(revision.study, current.assessment_of(revision))
    else:
        study = assessing.build_study(application)
        shown = Presentation(study, assessing.assess_draft(application, study))
    return Scrutiny(shown, application, revision, profile)


def draw(job: Job, pk: int, number: int | None, profile: str | None, kind: str = "") -> str:
    """To keep, or as a file of this kind."""
    application = Application.objects.get(pk=pk)
    flood = scrutiny_of(application, application.revisions.get(number=number) if number else None, profile).flood
    assert flood
    if kind:
        job.message, contents = flood.file(kind)
        job.output.save(str(job.pk), ContentFile(contents), save=False)
    elif (drawn := flood.drawn()) and not flood.kept():
        raise running.RefusedError(drawn.problem)
    return job.back_url + _query(profile)


def _arguments(scrutiny: Scrutiny) -> dict[str, Any]:
    assert scrutiny.application
    number = scrutiny.revision and scrutiny.revision.number
    return {"pk": scrutiny.application.pk, "number": number, "profile": scrutiny.profile}


def _query(profile: str | None) -> str:
    return "" if profile is None else f"?{urlencode({'profile': profile})}"


def _asked(request: SignedIn, scrutiny: Scrutiny) -> Scrutiny:
    """For the profile that the address names."""
    if not (name := request.GET.get("profile")):
        return scrutiny
    if name not in scrutiny.other_profiles:
        raise Http404
    return replace(scrutiny, profile=name)


def plans(request: SignedIn, scrutiny: Scrutiny) -> HttpResponse:
    """The figures of a page that did not wait for its flood to be drawn. It asks again until the job ends."""
    job: Any = request.GET.get("job")
    if scrutiny.is_undrawn and not job:
        job = running.enqueue(request.user, _DRAWING, draw, scrutiny.urls["map"], **_arguments(scrutiny)).pk
    try:
        waiting = scrutiny.is_undrawn and Job.objects.unfinished().filter(user=request.user, pk=job).first()
    except ValidationError:
        raise Http404 from None
    failed = running.failed_job(request)
    context = {"scrutiny": replace(scrutiny), "waiting": waiting, "failure": failed and failed.message, "linked": True}
    return render(request, "audits/waiting.html" if waiting else "audits/plans.html", context)


def site_map(request: SignedIn, scrutiny: Scrutiny) -> HttpResponse:
    scrutiny, failed = _asked(request, scrutiny), running.failed_job(request)
    if scrutiny.is_undrawn and not failed:
        return running.start(request, _DRAWING, draw, request.path, **_arguments(scrutiny))
    assert scrutiny.application
    for_staff = scrutiny.application.community_id in request.user.roles
    permit = getattr(scrutiny.application, "permit", None)
    maps = [_map(scrutiny, plan, index) for index, plan in enumerate(scrutiny.plans)]
    return render_page(
        request,
        scrutiny,
        "map",
        maps=maps,
        failure=failed and failed.message,
        query=_query(scrutiny.profile),
        files=[
            (label, urlencode({"kind": kind, "profile": scrutiny.profile or ""})) for kind, (label, _) in FILES.items()
        ],
        depths=pictures.legend(),
        for_staff=for_staff,
        neighbors=[each.record(for_staff=for_staff) for each in scrutiny.neighbors],
        joins_the_map=hasattr(permit, "delineation") if permit else scrutiny.shown.study.joins_the_map,
        methods=[FLOOD_MAPPING],
    )


def _map(scrutiny: Scrutiny, plan: SitePlan, index: int) -> dict[str, Any]:
    data: dict[str, Any] = {"plan": plan.geojson(), "view": plan.view(), "onEarth": bool(plan.plane)}
    data["flood"] = f"profile {scrutiny.profile}" if scrutiny.profile and scrutiny.floodplain else "base flood"
    legend = [(look, words, look in _LINES) for look, words in plan.legend.items()]
    if index == 0 and scrutiny.floodplain and scrutiny.drawn:
        address = scrutiny.urls["picture"] + _query(scrutiny.profile)
        data["depths"] = {"url": address, "bounds": scrutiny.drawn.picture_bounds}
        for each in scrutiny.neighbors:
            properties = {"kind": "notified", "name": f"Parcel {each.parcel.number}, rise {each.rise_ft:.2f} ft"}
            outline: Any = shapely.transform(each.parcel.shape, lambda xy: xy.round(8))
            data["plan"]["features"].insert(
                0, {"type": "Feature", "properties": properties, "geometry": mapping(outline)}
            )
        legend += [("notified", "Parcels to notify", False)] * bool(scrutiny.neighbors)
    return {"plan": plan, "id": f"map-{index}", "data": data, "legend": legend}


def picture(request: SignedIn, scrutiny: Scrutiny) -> HttpResponse:
    if not ((drawn := _asked(request, scrutiny).drawn) and drawn.picture_bounds):
        return redirect(scrutiny.urls["map"])
    return HttpResponse(bytes(drawn.picture), content_type="image/png")


def flood_file(request: SignedIn, scrutiny: Scrutiny) -> HttpResponse:
    scrutiny, back = _asked(request, scrutiny), scrutiny.urls["map"]
    if (kind := request.GET.get("kind")) not in FILES:
        return redirect(back)
    return running.start(request, FILES[kind][0], draw, back, kind=kind, **_arguments(scrutiny))


def owners(request: SignedIn, scrutiny: Scrutiny) -> HttpResponseBase:
    assert scrutiny.revision
    if scrutiny.revision.application.community_id not in request.user.roles:
        raise PermissionDenied("Only the community's staff may see who owns a parcel.")
    if not scrutiny.floodplain:  # An empty list would say that nobody is touched.
        return redirect(scrutiny.urls["map"])
    filename = f"{scrutiny.revision.file_stem}-owners-to-notify.csv"
    return as_download(notifying.as_csv(scrutiny.neighbors), filename, "text/csv")


def geojson(request: SignedIn, scrutiny: Scrutiny) -> HttpResponseBase:
    """The study's plan, or with `?parcel` the parcel's."""
    scrutiny = replace(_asked(request, scrutiny), draws=True)
    if not scrutiny.plans:
        raise Http404
    assert scrutiny.application
    plan = scrutiny.plans[-1 if "parcel" in request.GET else 0]
    stem = scrutiny.revision.file_stem if scrutiny.revision else f"{scrutiny.application.number}-draft"
    filename = f"{stem}-{'map' if plan.plane else 'sketch'}.geojson"
    return as_download(json.dumps(plan.geojson()), filename, "application/geo+json")
