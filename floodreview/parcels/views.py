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
from floodreview.parcels.models import Parcel, mentioning, parcels_on_file
from floodreview.parcels.tables import read_parcels
from floodreview.ui.forms import posted
from floodreview.ui.paging import page_of
from floodreview.ui.tables import TableField, preview_mark
from hydraulics.core.errors import InputError

_SHOWN = 15


def _parcels(request: SignedIn) -> QuerySet[Parcel]:
    return parcels_on_file(request.user.roles).select_related("community")


def index(request: SignedIn) -> HttpResponse:
    parcels = mentioning(_parcels(request), request.GET.get("q", ""))
    context = {
        "page": page_of(request, parcels.defer("outline")),
        "remapped": Community.objects.filter(
            pk__in=request.user.roles, map_editions__compared_at__isnull=False
        ).distinct(),
    }
    return render(request, "parcels/index.html", context)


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
