"""The mail that has not gone, so that staff can tell its people another way."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render

from floodreview.accounts.models import SignedIn
from floodreview.communities.models import UnsentMail
from floodreview.jobs.models import Job
from floodreview.ui.paging import page_of


def unsent(request: SignedIn) -> HttpResponse:
    if not (request.user.is_official or request.user.is_operator):
        raise PermissionDenied("Only staff may see the mail that has not gone.")
    mails = UnsentMail.objects.visible_to(request.user).troubled()
    if request.method == "POST":
        for mail in mails.exclude(pk__in=Job.objects.unfinished()):
            if str(mail.pk) == request.POST.get("dismiss"):
                mail.delete()
                messages.success(request, f"The mail to {mail.address} is off the list.")
        return redirect("unsent-mail")
    return render(request, "communities/unsent_mail.html", {"page": page_of(request, mails)})
