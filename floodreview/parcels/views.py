"""The staff's view of the land: the list of parcels, and importing."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render

from floodreview.accounts.models import SignedIn
from floodreview.communities.access import all_administered
from floodreview.communities.models import Community
from floodreview.jobs import running
from floodreview.parcels import land
from floodreview.parcels.models import Parcel, mentioning, parcels_on_file
from floodreview.parcels.tables import read_parcels
from floodreview.ui.forms import posted
from floodreview.ui.paging import page_of
from floodreview.ui.tables import TableField, preview_mark
from hydraulics.core.errors import InputError

_SHOWN = 15


class ImportForm(forms.Form):
    community = forms.ModelChoiceField(Community.objects.none(), empty_label=None)
    kind = forms.ChoiceField(
        label="The file holds", choices={"parcels": "Parcels", "zones": "FEMA flood zones"}.items()
    )
    field = forms.CharField(
        label="Field of the parcel number or zone",
        help_text="Only if it has an unusual name. APN, PARCEL_ID, PIN and FLD_ZONE are among those found without it.",
        required=False,
        max_length=80,
    )
    system = forms.RegexField(
        r"(?ia)^(EPSG:)?\d{4,6}$",
        label="Coordinate system",
        help_text="Only if the file does not say: its EPSG code, such as 2223.",
        required=False,
        strip=True,
        error_messages={"invalid": "Give an EPSG code, such as 2223."},
    )


def _parcels(request: SignedIn) -> QuerySet[Parcel]:
    return parcels_on_file(request.user.roles).select_related("community")


def index(request: SignedIn) -> HttpResponse:
    parcels = mentioning(_parcels(request), request.GET.get("q", ""))
    return render(request, "parcels/index.html", {"page": page_of(request, parcels.defer("outline"))})


def import_map(request: SignedIn) -> HttpResponse:
    communities = all_administered(request.user)
    failed = running.failed_job(request) if request.method == "GET" else None
    form = ImportForm(posted(request), initial=failed.arguments if failed else None)
    form.fields["community"] = forms.ModelChoiceField(communities, empty_label=None)
    error = failed and failed.message
    if form.is_valid() and (uploads := request.FILES.getlist("files")):
        files = running.store_uploads(uploads)
        given = form.cleaned_data | {"community": form.cleaned_data["community"].pk}
        return running.start(request, "Importing the map", land.import_map, request.path, files=files, **given)
    if form.is_bound and not request.FILES:
        error = "Choose the file to import."
    held = [
        {"community": each, "parcels": each.parcels.exclude(outline=b"").count()}
        | ({"zones": m.counts.get("zone"), "imported_at": m.imported_at} if (m := land.map_of(each.pk)) else {})
        for each in communities
    ]
    return render(request, "parcels/import.html", {"form": form, "error": error, "held": held})


def import_table(request: SignedIn) -> HttpResponse:
    communities = all_administered(request.user)
    form = forms.Form(posted(request), request.FILES or None)
    form.fields["community"] = forms.ModelChoiceField(communities, empty_label=None)
    form.fields["table"] = TableField(
        label="Parcels",
        help_text="A row for each: parcel number, site address and owner. Other columns are not used.",
        placeholder="number,address,owner",
        rows=12,
    )
    context: dict[str, Any] = {"form": form, "shown": _SHOWN}
    if form.is_valid():
        try:
            read = read_parcels(form.cleaned_data["community"], form.cleaned_data["table"])
        except InputError as error:
            form.add_error("table", str(error))
        else:
            context |= {"read": read, "seen": preview_mark(read.community.pk, read.added, read.changed)}
            if request.POST.get("seen") == context["seen"]:
                read.save()
                messages.success(request, f"Parcels added: {len(read.added):,}. Changed: {len(read.changed):,}.")
                return redirect("parcels")
    return render(request, "parcels/table.html", context)
