from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from floodreview.accounts.models import SignedIn
from floodreview.jobs import running
from floodreview.lookups import access, letters
from floodreview.lookups.models import Letter
from floodreview.lookups.places import Where
from floodreview.lookups.views.maps import answer_for, for_staff
from floodreview.ui.downloads import as_download
from floodreview.ui.forms import InputsForm
from floodreview.ui.paging import page_of
from hydraulics.core.errors import InputError, problems_of


def new(request: SignedIn, slug: str) -> HttpResponse:
    community, failed = access.staffed(request.user, slug), running.failed_job(request)
    typed = failed.arguments.get("given", {}) if failed else request.GET
    try:
        place = Where.parse({name: typed.get(name) for name in Where.model_fields}).place(community)
    except InputError as error:
        asked = any(map(typed.get, Where.model_fields))
        messages.error(request, problems_of(error)[0].cause if asked else "Choose the place for the letter first.")
        return redirect("staff-map", slug)
    context = answer_for(community, place)
    stored = place.query | {
        "addressee": typed.get("addressee"),
        "edition": context["edition"] and context["edition"].pk,
    }
    form = InputsForm(letters.LetterRequest, request, stored=stored, omit=Where.model_fields)
    form.fields["edition"].widget = forms.HiddenInput()
    if form.is_valid():
        arguments = {"community": community.pk, "given": form.value.to_data()}
        return running.start(request, "Signing the letter", letters.issue_in_job, request.path, **arguments)
    action = f"{request.path}?{urlencode(place.query)}"
    return render(request, "lookups/letter_new.html", context | {"form": form, "failed": failed, "action": action})


def log(request: SignedIn, slug: str) -> HttpResponse:
    community = access.staffed(request.user, slug)
    page = page_of(request, letters.log_of(community, request.GET.get("q", "")))
    return render(request, "lookups/log.html", for_staff(request, community) | {"page": page})


def log_file(request: SignedIn, slug: str) -> FileResponse:
    community = access.staffed(request.user, slug)
    return as_download(letters.workbook(community), f"{community.slug}-letters-{timezone.localdate()}.xlsx")


def detail(request: SignedIn, slug: str, code: str) -> HttpResponse:
    return render(request, "lookups/letter.html", {"report": _letter(request, slug, code)})


def download(request: SignedIn, slug: str, code: str) -> FileResponse:
    letter = _letter(request, slug, code)
    return as_download(letter.file.open("rb"), letter.filename)


def _letter(request: SignedIn, slug: str, code: str) -> Letter:
    return get_object_or_404(access.staffed(request.user, slug).letters, code=code)
