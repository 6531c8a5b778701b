from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from floodreview.accounts.models import SignedIn
from floodreview.communities.access import administered
from floodreview.communities.base_maps import set_map_settings
from floodreview.communities.forms import MapSettingsForm
from floodreview.ui.forms import posted
from hydraulics.core.errors import FieldError


def settings(request: SignedIn, slug: str) -> HttpResponse:
    community = administered(request.user, slug)
    form = MapSettingsForm(community, posted(request))
    if form.is_valid():
        try:
            set_map_settings(community, **form.cleaned_data)
        except FieldError as error:
            form.add_error(str(error.path[0]), str(error))
        else:
            messages.success(request, "The map's settings are saved.")
            return redirect(community)
    return render(request, "communities/map_settings.html", {"community": community, "form": form})
