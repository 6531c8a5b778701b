"""Who may work for a community: invitations, and whether a second factor is required."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from floodreview.accounts.forms import RegistrationForm
from floodreview.accounts.models import SignedIn, User
from floodreview.communities import invitations
from floodreview.communities.access import administered
from floodreview.communities.forms import StaffForm
from floodreview.communities.models import Role, SecondFactorRule
from floodreview.communities.services import set_role
from floodreview.ui.forms import posted
from hydraulics.core.errors import InputError


def staff(request: SignedIn, slug: str) -> HttpResponse:
    community, form, link = administered(request.user, slug), StaffForm(posted(request)), None
    if form.is_valid():
        email, role = form.cleaned_data["email"], Role(form.cleaned_data["role"])
        if member := User.objects.filter(email=email, memberships__community=community).first():
            try:
                set_role(community=community, user=member, role=role)
            except InputError as error:
                form.add_error("role", str(error))
            else:
                messages.success(request, f"{member} is now a {role.label.lower()}.")
                return redirect(community)
        elif link := invitations.invite(community=community, actor=request.user, email=email, role=role):
            form = StaffForm()
        else:
            messages.success(request, f"An invitation is on its way to {email}.")
            return redirect(request.path)
    context = {
        "community": community,
        "form": form,
        "link": link,
        "invitations": invitations.standing().filter(community=community),
        "required": SecondFactorRule.objects.filter(community=community).exists(),
        "without": User.objects.filter(memberships__community=community, second_factor_since=None).order_by("name"),
    }
    return render(request, "communities/staff.html", context)


@require_POST
def withdraw_invitation(request: SignedIn, slug: str, invitation: int) -> HttpResponse:
    get_object_or_404(administered(request.user, slug).invitations, pk=invitation, accepted_at=None).delete()
    messages.success(request, "The invitation is withdrawn.")
    return redirect("community-staff", slug)


@require_POST
def require_second_factor(request: SignedIn, slug: str) -> HttpResponse:
    community = administered(request.user, slug)
    if request.POST.get("required") == "yes":
        SecondFactorRule.objects.get_or_create(community=community, defaults={"set_by": request.user})
        messages.success(request, f"The staff of {community} must now use an authenticator app.")
    elif request.POST.get("required") == "no":
        SecondFactorRule.objects.filter(community=community).delete()
        messages.success(request, "An authenticator app is no longer required.")
    return redirect("community-staff", slug)


@login_not_required
def join(request: HttpRequest, token: str) -> HttpResponse:
    """An invitation's link, which makes an account for an address that has none."""
    if (invitation := invitations.find(token)) is None:
        return render(request, "communities/lapsed.html", status=404)
    if User.objects.filter(email=invitation.email).exists():
        return redirect("invitation-accept", token)
    form = RegistrationForm(posted(request), initial={"email": invitation.email})
    form.fields["email"].disabled = True
    if form.is_valid():
        with transaction.atomic():
            invitations.accept(invitation, user := form.save())
        login(request, user)
        return redirect("queue")
    return render(
        request, "communities/join.html", {"form": form, "invitation": invitation, "role": Role(invitation.role)}
    )


def accept(request: SignedIn, token: str) -> HttpResponse:
    if (invitation := invitations.find(token)) is None:
        raise Http404
    if invitation.email != request.user.email:
        raise PermissionDenied(f"This invitation is for {invitation.email}. Sign out, and open its link again.")
    if request.method == "POST":
        invitations.accept(invitation, request.user)
        return redirect("queue")
    return render(request, "communities/join.html", {"invitation": invitation, "role": Role(invitation.role)})


@require_POST
def remove_staff(request: SignedIn, slug: str, member: int) -> HttpResponse:
    community = administered(request.user, slug)
    user = get_object_or_404(community.memberships, pk=member).user
    try:
        set_role(community=community, user=user, role=None)
    except InputError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, f"{user} is no longer on the staff.")
    return redirect(community)
