"""The administrator's page for the community's terrain, and the steps that an applicant's page shares with it."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from floodreview.accounts.models import SignedIn
from floodreview.communities.access import administered, all_administered
from floodreview.communities.models import Community
from floodreview.jobs import running
from floodreview.parcels import land
from floodreview.terrain import pictures, stored, uploads
from floodreview.terrain.models import Upload


def index(request: SignedIn) -> HttpResponse:
    communities = all_administered(request.user)
    if len(communities) == 1:
        return redirect("terrain", communities[0].slug)
    held = [(each, stored.community_terrain(each.pk)) for each in communities]
    return render(request, "terrain/index.html", {"held": held})


def terrain(request: SignedIn, slug: str) -> HttpResponse:
    community = administered(request.user, slug)
    in_force, earlier = stored.community_terrain(community.pk), stored.terrains_of(community.pk)[1:]

    def accept(upload: Upload) -> str:
        accepted = uploads.put_in_force(upload, request.POST["accept"])
        return f"“{accepted}” is in force. Applications under review will be checked against it."

    form = uploads.CommunityAnswers if in_force and in_force.tiles.exists() else uploads.Answers
    page = uploading(request, community, form, accept)
    if isinstance(page, HttpResponse):
        return page
    page |= {"community": community, "in_force": in_force, "earlier": earlier}
    return render(request, "terrain/community.html", page | {"picture": in_force and pictures.whole(in_force)})


def tile(request: SignedIn, slug: str, zoom: int, x: int, y: int) -> HttpResponse:
    community = get_object_or_404(Community, slug=slug)
    return pictures.tile(request, stored.community_terrain(community.pk), zoom, x, y)


def uploading(
    request: SignedIn,
    community: Community,
    answers: type[uploads.Answers],
    accept: Callable[[Upload], str],
    application_id: int | None = None,
) -> HttpResponse | dict[str, Any]:
    """Takes the files, the answers or the sender's word. Gives where to go next, or else what the page shows."""
    upload, error = uploads.waiting(request.user, community, application_id), ""
    if request.POST.keys() & {"accept", "clear"}:
        try:
            if upload and "accept" in request.POST:
                messages.success(request, accept(upload))
            elif upload:
                uploads.clear(upload)
        except running.RefusedError as refusal:
            messages.error(request, str(refusal))
        return redirect(request.path)
    if request.method == "POST":
        form = answers(request.POST)
        if files := request.FILES.getlist("files"):
            upload = uploads.receive(request.user, community, files, application_id)
        if upload:
            given, upload.read = uploads.answer(upload, form), None
            if form.is_valid():
                return running.start(request, "Reading the terrain", uploads.read, request.path, **given)
        else:
            error = "Choose the files to read."
    elif upload and (failed := running.failed_job(request)):
        form = answers(upload.answers)
        if failed.field in form.fields:
            form.add_error(failed.field, failed.message)
        else:
            error = failed.message
    else:
        form = answers(initial=upload.answers if upload else None)
    page: dict[str, Any] = {"form": form, "error": error, "upload": upload, "read": upload and upload.read}
    if read := page["read"]:
        edition = land.map_of(community.pk)
        page["read_picture"] = pictures.whole(read)
        page["elsewhere"] = edition and not land.atlas(edition).pieces(read.bounds).exists()
    return page
