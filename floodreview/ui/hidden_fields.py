"""Fields that every form must carry, added to the finished page so that no template can forget them."""

import re
from collections.abc import Callable
from typing import Any

from django.utils.html import format_html

CSRF_FIELD = "csrfmiddlewaretoken"
TOKEN_FIELD = "form-token"
# Users' text is escaped, so it cannot hold this.
_IN_EVERY_FORM = re.compile(f'(?=<input type="hidden" name="{CSRF_FIELD}")'.encode())


def in_every_form(response: Any, name: str, value: Callable[[], str]) -> Any:
    def field(_: object) -> bytes:
        return format_html('<input type="hidden" name="{}" value="{}">', name, value()).encode()

    if not response.streaming and response.get("Content-Type", "").startswith("text/html"):
        response.content = _IN_EVERY_FORM.sub(field, response.content)
    return response
