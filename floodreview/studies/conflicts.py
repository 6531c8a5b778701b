"""Two people editing one draft: the second to save is told, sees both versions, and chooses.

Each form on a draft's pages carries a hash of what it would overwrite, as that stood when the page was drawn.
"""

import copy
import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from html.parser import HTMLParser
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.datastructures import MultiValueDict
from django.utils.deprecation import MiddlewareMixin

from floodreview.accounts.models import SignedIn
from floodreview.studies import drafts
from floodreview.studies.models import EDITABLE, Application
from floodreview.ui.hidden_fields import CSRF_FIELD, TOKEN_FIELD, in_every_form

FIELD = "opened-at"
_NOT_TYPED = (FIELD, CSRF_FIELD, TOKEN_FIELD)


class EditGuard(MiddlewareMixin):
    """A middleware, so that no step of a draft can forget it."""

    def process_view(self, request: SignedIn, view: Any, args: Any, kwargs: dict[str, Any]) -> HttpResponse | None:
        if not view.__module__.startswith("floodreview.studies.views.") or "pk" not in kwargs or request.htmx:
            return None
        own = Application.objects.filter(pk=kwargs["pk"], applicant=request.user)
        opened = request.POST.get(FIELD, "")
        if not opened.startswith(f"{request.path} "):  # not a save of this page's own form
            stamp = _stamp(request, own.first(), kwargs)
            return _stamped(view(request, **kwargs), stamp)
        with transaction.atomic():
            application = own.select_for_update().first()
            stamp = _stamp(request, application, kwargs)
            if application and stamp != opened:
                saved = _saved_form(request, lambda again: view(again, **kwargs))
                differences = _differences(request.POST, saved)
                if differences or request.FILES or saved is None:  # else it is a double click
                    return _stamped(_conflict(request, application, differences, saved is not None), stamp)
            return _stamped(view(request, **kwargs), stamp)


def _stamp(request: SignedIn, application: Application | None, kwargs: dict[str, Any]) -> str:
    if application is None:
        return ""
    route = request.resolver_match.url_name or "" if request.resolver_match else ""
    covered = json.dumps([application.status in EDITABLE, _overwritten(application, route, kwargs)], default=str)
    return f"{request.path} {hashlib.sha256(covered.encode()).hexdigest()[:16]}"


def _overwritten(application: Application, route: str, kwargs: dict[str, Any]) -> Any:
    """What a save from this page replaces. People who work on different parts do not disturb each other."""
    subject, _, action = route.partition("-")
    if action == "new":
        return None
    if subject in drafts.KINDS and "part" in kwargs:
        return list(drafts.KINDS[subject].rows(application).filter(pk=kwargs["part"]).values_list("data"))
    if route == "step-project":
        project = application.project
        return project.title, project.parcel_id, project.address, project.description
    if route in ("step-site", "step-flood", "step-discharge"):
        return getattr(application, action)
    return application.updated_at


def _stamped(response: Any, stamp: str) -> Any:
    return in_every_form(response, FIELD, lambda: stamp) if stamp else response


@dataclass
class _Control:
    id: str = ""
    value: str = ""


class _Form(HTMLParser):
    """What a page's controls hold, and their labels."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.controls: dict[str, _Control] = {}
        self.labels: dict[str, str] = {}
        self._open, self._label, self._control = "", "", _Control()
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        kind = given.get("type")
        if tag in ("input", "textarea", "select") and "name" in given and kind not in ("hidden", "file"):
            own_id = "" if kind == "radio" else given.get("id", "")
            self._control = self.controls.setdefault(given["name"], _Control(own_id))
            if kind not in ("checkbox", "radio"):
                self._control.value = given.get("value", "")
            elif "checked" in given:
                self._control.value = given.get("value", "on")
        elif tag == "option" and "selected" in given:
            self._control.value = given.get("value", "")
        if tag in ("label", "textarea"):
            self._open, self._label = tag, given.get("for", "")

    def handle_endtag(self, tag: str) -> None:
        if tag == self._open:
            self._open = ""

    def handle_data(self, data: str) -> None:
        if self._open == "textarea":
            self._control.value += data
        elif self._open == "label" and self._label:
            self.labels[self._label] = self.labels.get(self._label, "") + data


def _saved_form(request: SignedIn, view: Callable[[SignedIn], HttpResponse]) -> _Form | None:
    """The page as it would open now, unless it no longer does."""
    again: Any = copy.copy(request)
    again.method, again.POST, again._files = "GET", QueryDict(), MultiValueDict()
    try:
        response = view(again)
    except (Http404, PermissionDenied):
        return None
    return _Form(response.content.decode()) if response.status_code == 200 else None


def _differences(posted: QueryDict, saved: _Form | None) -> list[tuple[str, str, str]]:
    """A label, what is saved and what was typed, wherever the two differ."""
    controls = saved.controls if saved else {name: _Control() for name in posted if name not in _NOT_TYPED}
    return [
        (
            (saved and saved.labels.get(control.id)) or name.replace("_", " ").capitalize(),
            control.value.strip(),
            posted.get(name, "").strip(),
        )
        for name, control in controls.items()
        if control.value.split() != posted.get(name, "").split()
    ]


def _conflict(request: SignedIn, application: Application, differences: Any, still_open: bool) -> HttpResponse:
    typed = [(name, value) for name, values in request.POST.lists() if name not in _NOT_TYPED for value in values]
    context = {"application": application, "differences": differences, "still_open": still_open, "typed": typed}
    return render(request, "studies/conflict.html", context | {"editable": application.status in EDITABLE})
