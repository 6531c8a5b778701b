"""The front door: the home page, the first run and the health check."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError, connection, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from floodreview.accounts.forms import RegistrationForm, SetupCodeForm
from floodreview.accounts.models import User
from floodreview.communities.forms import CommunityForm
from floodreview.communities.services import create_community
from floodreview.lookups.access import offered_to
from floodreview.ui.forms import posted


@login_not_required
def home(request: HttpRequest) -> HttpResponse:
    if isinstance(request.user, User):
        return redirect("queue" if request.user.is_official else "applications")
    if not User.objects.exists():
        return redirect("setup")
    return render(request, "home.html", {"communities": offered_to(None)})


@login_not_required
@transaction.atomic
def set_up(request: HttpRequest) -> HttpResponse:
    """Open only while there is no account at all."""
    if User.objects.exists():
        return redirect("home")
    account, community = RegistrationForm(posted(request)), CommunityForm(posted(request), prefix="community")
    claim = SetupCodeForm(posted(request), prefix="setup") if settings.IS_PUBLIC else None
    if all([account.is_valid(), community.is_valid(), claim is None or claim.is_valid()]):
        # Taken as confirmed, so that a fault in the mail settings cannot shut out the one who can mend it.
        account.instance.is_operator, account.instance.email_confirmed_at = True, timezone.now()
        user = account.save()
        created = create_community(administrator=user, **community.cleaned_data)
        login(request, user)
        messages.success(request, "FloodReview is ready. Invite your reviewers, and add any stricter local rules.")
        return redirect(created)
    return render(request, "setup.html", {"account": account, "community": community, "claim": claim})


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return HttpResponse("The database does not answer.\n", content_type="text/plain", status=503)
    return HttpResponse("ok\n", content_type="text/plain")
