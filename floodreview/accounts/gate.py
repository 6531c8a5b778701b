"""What a signed-in user must do before anything else: give a code, confirm an address, or set up a second factor."""

from collections.abc import Callable
from typing import Any, TypeVar
from urllib.parse import urlencode

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin

from floodreview.accounts.models import User

View = TypeVar("View", bound=Callable[..., Any])

_PASSED = "second_factor"
_REASONS = {
    "code": "Enter the code from your authenticator app first.",
    "confirm": "Confirm your email address first.",
    "second-factor": "Your community requires an authenticator app. Sign in and set one up first.",
}


def pass_second_factor(request: HttpRequest, user: User) -> None:
    request.session.cycle_key()
    request.session[_PASSED] = _stamp(user)


def refusal(user: User) -> str | None:
    """Why this account may not use an API token now, if it may not."""
    return _REASONS.get(_owed_by_account(user) or "")


def open_until(step: str) -> Callable[[View], View]:
    """Marks a view that a user who owes this step may open."""

    def mark(view: View) -> View:
        view.serves_step = step  # type: ignore[attr-defined]
        return view

    return mark


def passed(request: HttpRequest) -> User | None:
    """For a public page that gives more to a user: the one who is signed in, if they owe nothing."""
    return request.user if isinstance(request.user, User) and not _owed(request) else None


def detour(request: HttpRequest) -> HttpResponse | None:
    """The way to the step that the user owes, and then back."""
    onward = f"?{urlencode({'next': request.get_full_path()})}" if request.method == "GET" else ""
    return redirect(reverse(step) + onward) if (step := _owed(request)) else None


class Gate(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        is_api = hasattr(view, "cls")
        # The API's views look public to Django, since they check for themselves who is asking.
        step = _owed(request) if is_api or getattr(view, "login_required", True) else None
        if step is None or step == getattr(view, "serves_step", None):
            return None
        if is_api:
            return JsonResponse({"code": "forbidden", "detail": _REASONS[step], "problems": []}, status=403)
        return detour(request)


def _owed(request: HttpRequest) -> str | None:
    if not isinstance(user := request.user, User):
        return None
    unproven = user.second_factor_since and request.session.get(_PASSED) != _stamp(user)
    return "code" if unproven else _owed_by_account(user)


def _owed_by_account(user: User) -> str | None:
    if settings.SENDS_MAIL and not user.email_confirmed_at:
        return "confirm"
    return "second-factor" if user.needs_second_factor and not user.second_factor_since else None


def _stamp(user: User) -> float | None:
    """Setting up a new app changes it, which turns away every session that passed with the old one."""
    return user.second_factor_since.timestamp() if user.second_factor_since else None
