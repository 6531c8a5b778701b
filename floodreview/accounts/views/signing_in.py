"""Getting in: registering, signing in, confirming an address and resetting a password."""

from typing import Any

from axes.utils import reset as lift_lockout
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView, LogoutView, PasswordResetConfirmView
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.http import url_has_allowed_host_and_scheme

from floodreview.accounts import gate, links, second_factor
from floodreview.accounts.forms import AddressForm, CodeForm, RegistrationForm, explain_password
from floodreview.accounts.models import SignedIn, User
from floodreview.ui.forms import posted

WRONG_CODE = "That code is wrong, used or too soon after a wrong one. Wait for the next, and try again."
_AFTER_CONFIRMING = "after_confirming"

sign_out = login_not_required(LogoutView.as_view())


@login_not_required
def sign_in(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
    if not User.objects.exists():
        return redirect("setup")
    return LoginView.as_view(template_name="accounts/sign_in.html")(request, **kwargs)


@login_not_required
def register(request: HttpRequest) -> HttpResponse:
    if not User.objects.exists():
        return redirect("setup")
    form = RegistrationForm(posted(request))
    if form.is_valid():
        user = form.save()
        login(request, user)
        if settings.SENDS_MAIL:
            _send_confirmation(request, user)
        return _onward(request, "applications")
    return render(request, "accounts/register.html", {"form": form})


@gate.open_until("code")
def code(request: SignedIn) -> HttpResponse:
    if not request.user.second_factor_since:
        return _onward(request)
    form = CodeForm(posted(request))
    form.fields["code"].widget.attrs["autofocus"] = True
    if form.is_valid():
        if second_factor.accepts(request.user, form.cleaned_data["code"]):
            gate.pass_second_factor(request, request.user)
            return _onward(request)
        form.add_error("code", WRONG_CODE)
    return render(request, "accounts/code.html", {"form": form})


@gate.open_until("confirm")
def confirm(request: SignedIn, token: str | None = None) -> HttpResponse:
    """The link works only for its own account, signed in, so nobody confirms an account made by a stranger."""
    if request.user.email_confirmed_at or not settings.SENDS_MAIL:
        return _onward(request)
    if token and links.confirms(token, request.user):
        links.mark_confirmed(request.user)
        messages.success(request, "Your email address is confirmed.")
        return redirect(request.session.pop(_AFTER_CONFIRMING, "home"))
    if token:
        messages.error(request, "That link is out of date, or for another account. Ask for a new one.")
    elif request.method == "POST":
        _send_confirmation(request, request.user)
    else:
        if address := _next(request):  # The mailed link cannot carry it.
            request.session[_AFTER_CONFIRMING] = address
        return render(request, "accounts/confirm.html")
    return redirect("confirm")


@login_not_required
def reset(request: HttpRequest) -> HttpResponse:
    if not settings.SENDS_MAIL:
        return render(request, "accounts/reset_without_mail.html")
    form = AddressForm(posted(request))
    if form.is_valid():
        if user := User.objects.filter(email=form.cleaned_data["email"], is_active=True).first():
            links.send_reset(user)
        messages.success(request, "If that address has an account, a link is on its way. It works for a day.")
        return redirect("sign-in")
    return render(request, "accounts/reset.html", {"form": form})


class ResetPassword(PasswordResetConfirmView):
    template_name = "accounts/reset_password.html"
    success_url = reverse_lazy("sign-in")

    def get_form(self, form_class: Any = None) -> Any:
        explain_password(form := super().get_form(form_class))
        return form

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        lift_lockout(username=form.user.email)
        if settings.SENDS_MAIL:
            links.mark_confirmed(form.user)
        messages.success(self.request, "Your password is changed. Sign in with it.")
        return response


def _send_confirmation(request: HttpRequest, user: User) -> None:
    if links.send_confirmation(user):
        messages.success(request, f"A link is on its way to {user.email}.")
    else:
        messages.error(request, "No link was sent. Try again in two minutes; if that fails, tell the permit office.")


def _onward(request: HttpRequest, otherwise: str = "home") -> HttpResponse:
    return redirect(_next(request) or otherwise)


def _next(request: HttpRequest) -> str:
    address = request.GET.get("next", "")
    return address if address.startswith("/") and url_has_allowed_host_and_scheme(address, None) else ""
