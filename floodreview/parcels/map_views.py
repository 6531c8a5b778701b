"""Importing a map, and the list of what a new one changes."""

import csv
import io
import tempfile
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.db.models import Count, QuerySet
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from floodreview.accounts.models import SignedIn
from floodreview.communities.access import all_administered
from floodreview.communities.models import Community
from floodreview.jobs import running
from floodreview.parcels import changes, importing, land
from floodreview.parcels.models import MapChange, MapEdition
from floodreview.ui.downloads import as_download
from floodreview.ui.forms import posted
from floodreview.ui.paging import page_of
from hydraulics.core.datums import DATUMS
from hydraulics.core.units import hundredths, plain
from hydraulics.formats.tables import as_spreadsheet_text
from hydraulics.maps.differences import Summary

_COMPARED = ("zone", "floodway", "bfe_ft", "datum", "depth_ft", "panel")


class ImportForm(importing.MapOptions):
    community = forms.ModelChoiceField(Community.objects.none(), empty_label=None)
    field_order = ["community"]


def import_map(request: SignedIn) -> HttpResponse:
    communities = all_administered(request.user)
    failed = running.failed_job(request) if request.method == "GET" else None
    form = ImportForm(posted(request), initial=failed.arguments if failed else None)
    form.fields["community"] = forms.ModelChoiceField(communities, empty_label=None)
    error = failed and failed.message
    if form.is_valid() and (uploads := request.FILES.getlist("files")):
        files = running.store_uploads(uploads)
        given = form.cleaned_data | {"community": form.cleaned_data["community"].pk}
        return running.start(request, "Importing the map", importing.import_map, request.path, files=files, **given)
    if form.is_bound and not request.FILES:
        error = "Choose the file to import."
    held = [
        {
            "community": each,
            "parcels": each.parcels.filter(west__isnull=False).count(),
            "editions": [(edition, importing.in_words(edition.counts)) for edition in land.editions_of(each.pk)],
        }
        for each in communities
    ]
    return render(request, "parcels/import.html", {"form": form, "error": error, "held": held})


def map_changes(request: SignedIn, slug: str) -> HttpResponse:
    community, edition = _edition(request, slug)
    earlier = edition and changes.previous(edition)
    context: dict[str, Any] = {"community": community, "edition": edition, "earlier": earlier}
    context["imported"] = edition and importing.imported(edition)
    if edition and earlier and request.method == "POST":
        return redirect(importing.start_comparing(request.user, edition))
    if edition and edition.compared_at:
        parcels = _changes(edition).filter(application=None)
        counts = dict(parcels.order_by().values_list("kind").annotate(Count("pk")))
        kinds = [(str(int(kind)), label, counts[kind]) for kind, label in MapChange.KINDS.items() if kind in counts]
        if (chosen := request.GET.get("kind")) in [kind for kind, *_ in kinds]:
            parcels = parcels.filter(kind=int(chosen))
        page = page_of(request, parcels)
        context |= {
            "applications": list(map(_row, _changes(edition).exclude(application=None))),
            "kinds": kinds,
            "page": page,
            "parcels": list(map(_row, page)),
        }
    return render(request, "parcels/changes.html", context | {"failed": running.failed_job(request)})


def map_changes_file(request: SignedIn, slug: str) -> FileResponse | HttpResponse:
    _, edition = _edition(request, slug)
    if not (edition and edition.compared_at):  # half a list would pass for the whole
        return redirect("map-changes", slug)
    file = io.TextIOWrapper(tempfile.TemporaryFile(), "utf-8-sig", newline="")  # noqa: SIM115 (the response closes it)
    table = csv.writer(file)
    compared = [f"{when}_{name}" for name in _COMPARED for when in ("old", "new")]
    table.writerow(["parcel", "address", "owner", "application", "permit", "work", "change", *compared])
    for each in _changes(edition).iterator(1000):
        parcel, application = each.parcel, each.application
        numbers = (application.number, _permit_number(application)) if application else ("", "")
        cells = [parcel.number, (application or parcel).address, parcel.owner, *numbers, each.work, str(each)]
        cells += [answer[name] for name in _COMPARED for answer in (each.before, each.after)]
        table.writerow(map(_cell, cells))
    file.seek(0)
    return as_download(file.detach(), f"map-changes-{edition.imported_at:%Y-%m-%d}.csv", "text/csv")


def _edition(request: SignedIn, slug: str) -> tuple[Community, MapEdition | None]:
    """The one asked for, or else the one in force."""
    community = get_object_or_404(Community, slug=slug)
    if community.pk not in request.user.roles:
        raise PermissionDenied("Only the community's staff may see this.")
    if not (asked := request.GET.get("edition")):
        return community, land.map_of(community.pk)
    if not (asked.isascii() and asked.isdecimal() and len(asked) < 18):
        raise Http404
    return community, get_object_or_404(land.editions_of(community.pk), pk=asked)


def _changes(edition: MapEdition) -> QuerySet[MapChange]:
    related = edition.changes.select_related("parcel", "application__permit").defer("parcel__outline")
    return related.order_by("kind", "pk")


def _permit_number(application: Any) -> str:
    return application.permit.number if hasattr(application, "permit") else ""


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return as_spreadsheet_text(value) if isinstance(value, str) else value


def _row(change: MapChange) -> dict[str, Any]:
    """Each answer as phrases, with whether the other edition says otherwise."""
    before, after = (_phrases(Summary(**each)) for each in (change.before, change.after))
    return {
        "change": change,
        "permit": _permit_number(change.application),
        "answers": [[(each, each not in other) for each in own] for own, other in ((before, after), (after, before))],
    }


def _phrases(answer: Summary) -> list[str]:
    phrases = [f"Zone {answer.zone}" + " floodway" * answer.floodway if answer.zone else "Not mapped"]
    if answer.bfe_ft is not None:
        phrases.append(f"BFE {hundredths(answer.bfe_ft)} ft {DATUMS.get(answer.datum or '', '')}".strip())
    if answer.depth_ft is not None:
        phrases.append(f"{plain(answer.depth_ft)} ft deep")
    return [*phrases, f"Panel {answer.panel}"] if answer.panel else phrases
