from django.contrib import messages
from django.forms import modelform_factory
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from floodreview.accounts.models import SignedIn
from floodreview.lookups import costs, letters, places
from floodreview.lookups.views.maps import answer_for, for_staff
from floodreview.parcels import land
from floodreview.parcels.models import Parcel, parcels_numbered, parcels_on_file
from floodreview.permits.models import AsBuilt, Permit
from floodreview.studies.models import Application
from floodreview.ui.forms import posted

ParcelForm = modelform_factory(Parcel, fields=["address", "owner"])


def detail(request: SignedIn, pk: int) -> HttpResponse:
    parcel = get_object_or_404(parcels_on_file(request.user.roles).select_related("community"), pk=pk)
    form = ParcelForm(posted(request), initial={"address": parcel.address, "owner": parcel.owner})
    if form.is_valid():
        parcel.correct(**form.cleaned_data)
        messages.success(request, "The parcel is saved.")
        return redirect(parcel)
    community = parcel.community
    alike = [parcel, *parcels_numbered(community.pk, parcel.number)]  # one history, however it was punctuated
    applications = Application.objects.filter(parcel__in=alike, submitted_at__isnull=False)
    surveys = AsBuilt.objects.filter(permit__application__in=applications).select_related("permit", "certificate")
    context = {
        "parcel": parcel,
        "form": form,
        "applications": applications.for_listing(),
        "permits": Permit.listed().filter(application__in=applications),
        "letters": letters.log_of(community).filter(parcel__in=alike),
        "surveys": surveys.reverse(),
        "costs": costs.running_costs(community, alike),
    }
    if mapped := land.mapped_parcel(community.pk, parcel.number):
        context |= answer_for(community, places.of_parcel(mapped))
    return render(request, "lookups/parcel.html", context | for_staff(request, community))
