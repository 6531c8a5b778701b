"""The files that go with an application."""

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from floodreview.accounts.models import SignedIn, User
from floodreview.jobs.running import RefusedError
from floodreview.studies import attachments
from floodreview.studies.access import visible_application
from floodreview.studies.models import Application
from floodreview.ui.downloads import as_download
from floodreview.ui.forms import posted
from hydraulics.core.errors import InputError


class AttachmentForm(forms.Form):
    file = forms.FileField(label="File", help_text=f"Any kind, up to {attachments.MOST_MB} MB.")
    note = forms.CharField(label="What it is", max_length=300, required=False)
    topic = forms.CharField(max_length=120, required=False, widget=forms.HiddenInput)


def attach(request: SignedIn, pk: int) -> HttpResponse:
    """`?topic=` says what the file is evidence of, and `?next=` where to go back to."""
    application = visible_application(request.user, pk)
    form = AttachmentForm(posted(request), request.FILES or None, initial={"topic": request.GET.get("topic")})
    if form.is_valid():
        upload, topic, note = (form.cleaned_data[name] for name in ("file", "topic", "note"))
        try:
            added = attachments.attach(
                application=application, actor=request.user, upload=upload, topic=topic, note=note
            )
        except InputError as error:
            form.add_error("file", str(error))
        else:
            messages.success(request, f"{added.filename} is attached.")
            return redirect(_next(request) or request.path)
    context = {
        "application": application,
        "form": form,
        "attachments": attachments.visible_attachments(application, request.user),
        "back_url": _next(request) or application.get_absolute_url(),
    }
    return render(request, "studies/attachments.html", context)


def download(request: SignedIn, pk: int, code: str) -> FileResponse:
    return send_attachment(visible_application(request.user, pk), request.user, code)


def send_attachment(application: Application, user: User, code: str) -> FileResponse:
    """Always bytes to save, whatever the file claims to be, so that no upload can run as one of our pages."""
    found = get_object_or_404(attachments.visible_attachments(application, user), code=code)
    return as_download(found.file.open("rb"), found.filename, "application/octet-stream")


@require_POST
def remove(request: SignedIn, pk: int, code: str) -> HttpResponse:
    application = visible_application(request.user, pk)
    attachment = get_object_or_404(attachments.visible_attachments(application, request.user), code=code)
    try:
        attachments.remove(attachment=attachment, actor=request.user)
    except RefusedError as error:
        messages.error(request, str(error))
    return redirect(_next(request) or reverse("attachments", args=[pk]))


def _next(request: SignedIn) -> str:
    address = request.GET.get("next", "")
    return address if address.startswith("/") and url_has_allowed_host_and_scheme(address, None) else ""
