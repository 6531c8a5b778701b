"""The engineer's two pages: the seal, and the signature."""

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.debug import sensitive_post_parameters

from floodreview.accounts.models import SignedIn
from floodreview.jobs import running
from floodreview.reports import seal_image
from floodreview.reports.forms import KeyForm
from floodreview.reports.signed_copy import MOST_ADDED_BYTES
from floodreview.reviews import jobs, sealing, services, workflow
from floodreview.reviews.views.desk import step_form
from floodreview.studies.models import Application
from floodreview.studies.views.steps import draft_view, step_url
from floodreview.ui.downloads import as_download
from floodreview.ui.forms import posted
from hydraulics.core.errors import InputError

_STALE = "The draft, the rules or the findings have changed since the study was frozen. Freeze it again."


class SignedCopyForm(forms.Form):
    pdf = forms.FileField(label="The signed PDF", widget=forms.FileInput({"accept": ".pdf"}))


@draft_view
def seal(request: SignedIn, application: Application) -> HttpResponse:
    revision, failed = application.revisions.last(), running.failed_job(request)
    if revision is None or not services.awaits_attestation(revision):
        messages.error(request, _STALE)
        return redirect(step_url(application, "check"))
    form = step_form(sealing.Seal, request, revision)
    form.fields["image"] = forms.FileField(
        label="Image of your seal",
        help_text="PNG or JPEG. It is printed 1.5 inches across.",
        widget=forms.FileInput({"accept": ".png,.jpg,.jpeg"}),
    )
    form.order_fields([name for name in form.fields if name != "certify"])
    if failed and not form.is_bound:  # back from the job, with what was typed
        form.data, form.is_bound = failed.arguments.get("given", {}), True
        form.refuse(failed.field, failed.message)
    elif form.is_valid():
        try:
            image = seal_image.read_seal(form.cleaned_data["image"].read(seal_image.MOST_BYTES + 1))
        except InputError as error:
            form.add_error("image", str(error))
        else:
            arguments = {"pk": application.pk, "given": form.value.to_data(), "image": image}
            return running.start(request, "The report to sign", jobs.prepare_seal, request.path, **arguments)
    context = {"application": application, "revision": revision, "form": form}
    return render(request, "reviews/seal.html", context | {"unsigned": revision.unsigned_reports.last()})


@draft_view
def unsigned_report(request: SignedIn, application: Application) -> FileResponse:
    if (unsigned := sealing.awaiting_signature(application)) is None:
        raise Http404
    return as_download(unsigned.read(), f"{unsigned.revision.file_stem}-to-sign.pdf")


@sensitive_post_parameters()
@draft_view
def sign(request: SignedIn, application: Application) -> HttpResponse:
    """Signs in the request and not in a job, so that an engineer's key is never written anywhere."""
    if (unsigned := sealing.awaiting_signature(application)) is None:
        return redirect("seal", application.pk)
    with_key, files = request.POST.get("way") == "key", request.FILES or None
    copy = SignedCopyForm() if with_key else SignedCopyForm(posted(request), files)
    key = KeyForm(request.POST, files) if with_key else KeyForm()
    form = key if with_key else copy
    if form.is_valid():
        try:
            if with_key:
                pkcs12, password = key.secrets()
                sealing.sign_and_submit(application=application, actor=request.user, pkcs12=pkcs12, password=password)
            else:
                pdf = copy.cleaned_data["pdf"].read(unsigned.file.size + MOST_ADDED_BYTES + 1)
                sealing.submit_signed(application=application, actor=request.user, pdf=pdf)
        except (InputError, workflow.OutOfTurnError) as error:
            form.add_error(next(iter(getattr(error, "path", form.fields))), str(error))
        else:
            messages.success(request, f"{application.number} is sealed and submitted.")
            return redirect(application)
    context = {"application": application, "unsigned": unsigned, "copy": copy, "key": key}
    return render(request, "reviews/sign.html", context)
