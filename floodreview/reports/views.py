from functools import lru_cache
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.debug import sensitive_post_parameters

from floodreview.accounts.models import SignedIn, User
from floodreview.communities.access import administered
from floodreview.reports import copies, keys
from floodreview.reports.forms import KeyForm
from floodreview.reports.models import Report, find_issued
from floodreview.reports.verification import Recomputed, recompute
from floodreview.studies.models import Application
from floodreview.ui.downloads import as_download
from floodreview.ui.forms import posted
from hydraulics.core.errors import FieldError

_EXACT = "It is the file that was issued, byte for byte."
_ADDED_TO = "It is the file that was issued, with only timestamps or data for checking its signature added since."


class CopyForm(forms.Form):
    pdf = forms.FileField(label="Your copy of the PDF", widget=forms.FileInput({"accept": ".pdf"}))

    def clean_pdf(self) -> UploadedFile:
        upload = self.cleaned_data["pdf"]
        if b"%PDF" not in upload.read(1024):
            raise forms.ValidationError("This is not a PDF. Choose the file as it was issued.")
        return upload


def send_report(user: User, code: str) -> FileResponse:
    report = get_object_or_404(Report, code=code, revision__application__in=Application.objects.visible_to(user))
    return as_download(report.file.open("rb"), report.filename)


def download(request: SignedIn, code: str) -> FileResponse:
    return send_report(request.user, code)


@login_not_required
def verify(request: HttpRequest, code: str | None = None) -> HttpResponse:
    report = _issued(code) if code else None
    form, genuine, other, added_to = CopyForm(posted(request), request.FILES or None), None, None, False
    if form.is_valid():
        match, added_to = copies.identify(form.cleaned_data["pdf"])
        report = report or match
        genuine = match is not None and match == report
        other = None if genuine else match
    context = {
        "form": form,
        "report": report,
        "genuine": genuine,
        "other": other,
        "sameness": _ADDED_TO if added_to else _EXACT,
    }
    recomputed = _recomputed(report.code) if report and genuine else None
    return render(request, "reports/verify.html", {**context, "recomputed": recomputed})


@lru_cache(maxsize=1024)
def _recomputed(code: str) -> Recomputed:
    """Once for each report, since a stranger can ask, and the engine cannot change while this process runs."""
    return recompute(_issued(code).embedded)


def _issued(code: str) -> Any:
    if (issued := find_issued(code=code)) is None:
        raise Http404
    return issued


@login_not_required
def certificate(request: HttpRequest, code: str) -> FileResponse:
    """Only a community's. An engineer's may hold an address that the report does not print."""
    key = _issued(code).key
    if key is None:
        raise Http404
    return as_download(key.certificate_pem, f"{key.community.slug}.pem", "application/x-pem-file")


@sensitive_post_parameters()
def install_certificate(request: SignedIn, slug: str) -> HttpResponse:
    community = administered(request.user, slug)
    form, identity = KeyForm(posted(request), request.FILES or None), None
    if "self-made" in request.POST:
        identity = keys.self_made(community.name)
    elif form.is_valid():
        try:
            identity = keys.read_pkcs12(*form.secrets())
        except FieldError as error:
            form.add_error(str(error.path[0]), str(error))
    if identity:
        key = keys.install(community=community, actor=request.user, identity=identity)
        messages.success(request, f"Reports are now signed as {key.signer.name}. Earlier ones still verify.")
        return redirect(request.path)
    context = {"community": community, "form": form, "keys": community.signing_keys.reverse()}
    return render(request, "reports/certificate.html", context)
