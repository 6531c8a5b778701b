"""A repeat is known by its form's token, or in the API by its `Idempotency-Key`. A request with neither is new."""

import hashlib
import json
import secrets
from typing import Any

from django.contrib import messages
from django.core.exceptions import SuspiciousOperation
from django.http import HttpResponse, HttpResponseBase, JsonResponse
from django.http.multipartparser import MultiPartParserError
from django.shortcuts import render
from rest_framework.exceptions import APIException
from rest_framework.permissions import SAFE_METHODS

from floodreview.api.access import TokenAuthentication
from floodreview.api.errors import handle_error
from floodreview.jobs.running import RefusedError
from floodreview.middleware import Handler
from floodreview.repeats.receipts import Answer, Claim, watching_writes
from floodreview.ui.hidden_fields import TOKEN_FIELD, in_every_form

_FORMS = ("multipart/form-data", "application/x-www-form-urlencoded")


def repeats_are_done_once(get_response: Handler) -> Handler:
    def handle(request: Any) -> HttpResponseBase:
        is_api = request.path_info.startswith("/api/v1/")
        answer_once = _api_call if is_api else _form
        response = get_response(request) if request.method in SAFE_METHODS else answer_once(request, get_response)
        return in_every_form(response, TOKEN_FIELD, secrets.token_urlsafe)

    return handle


def _form(request: Any, get_response: Handler) -> HttpResponseBase:
    if request.htmx or not (token := request.POST.get(TOKEN_FIELD)):  # A preview changes nothing.
        return get_response(request)
    claim = Claim(f"form {request.user.pk} {token}", _digest(request))
    try:
        while earlier := claim.take():
            if claim.is_for(earlier):
                answer = claim.answer_in(earlier)
                for level, text in [*answer.messages, (messages.INFO, "That was sent twice, and was done only once.")]:
                    messages.add_message(request, level, text)
                return answer.response()
            claim.discard(earlier)  # The user went back, and changed the form.
    except RefusedError as error:
        return render(request, "repeats/unfinished.html", {"error": error}, status=409)
    return _first(request, get_response, claim)


def _api_call(request: Any, get_response: Handler) -> HttpResponseBase:
    if not (key := request.headers.get("Idempotency-Key")):
        return get_response(request)
    try:
        bearer = TokenAuthentication().authenticate(request)
        if not (sender := bearer[0].pk if bearer else request.session.session_key):
            return get_response(request)
        claim = Claim(f"key {sender} {key}", _digest(request))
        if earlier := claim.take():
            if not claim.is_for(earlier):
                raise RefusedError("This Idempotency-Key was used for another request. Give each a key of its own.")
            return claim.answer_in(earlier).response()
    except (APIException, MultiPartParserError):  # The view refuses these, in the usual words.
        return get_response(request)
    except (RefusedError, SuspiciousOperation) as error:
        refusal = handle_error(error, {})
        return JsonResponse(refusal.data, status=refusal.status_code)
    return _first(request, get_response, claim)


def _first(request: Any, get_response: Handler, claim: Claim) -> HttpResponseBase:
    session = request.session.session_key
    response, wrote = watching_writes(lambda: get_response(request))
    # A repeated sign-in must be done again: the browser may never have been given the first one's cookie.
    is_done = wrote and response.status_code < 400 and request.session.session_key == session
    if is_done and isinstance(response, HttpResponse):
        said = [(each.level, str(each.message)) for each in request._messages._queued_messages]
        claim.settle(Answer.of(response, said))
    else:
        claim.settle(None)
    return response


def _digest(request: Any) -> str:
    """Of what was sent, and not of how: a browser picks a new boundary for each upload."""
    digest = hashlib.sha256(f"{request.method} {request.get_full_path()}\n".encode())
    if request.method != "POST" or request.content_type not in _FORMS:
        digest.update(request.body)
        return digest.hexdigest()
    files = [(name, file) for name, files in request.FILES.lists() for file in files]
    digest.update(json.dumps([list(request.POST.lists()), [(name, f.name, f.size) for name, f in files]]).encode())
    for _, file in files:
        for chunk in file.chunks():
            digest.update(chunk)
        file.seek(0)
    return digest.hexdigest()
