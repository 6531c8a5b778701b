"""Keeping the answer to a request that changed something, for whoever sends it again."""

import base64
import datetime
import hashlib
import json
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any, Self

from cryptography.fernet import Fernet
from django.db import connection
from django.http import HttpResponse, HttpResponseBase
from django.utils import timezone

from floodreview.jobs.running import RefusedError
from floodreview.repeats.models import Receipt

KEPT_FOR = datetime.timedelta(days=7)
_PATIENCE_S = 30.0


class UnfinishedError(RefusedError):
    """The first is still being done, or its process died. Either way it may have had its effect."""


@dataclass(frozen=True)
class Answer:
    status: int
    headers: dict[str, str]
    content: str  # in Latin-1, which carries any bytes
    messages: list[tuple[int, str]]

    @classmethod
    def of(cls, response: HttpResponse, messages: list[tuple[int, str]]) -> Self:
        return cls(response.status_code, dict(response.items()), response.content.decode("latin-1"), messages)

    def response(self) -> HttpResponse:
        return HttpResponse(self.content.encode("latin-1"), status=self.status, headers=self.headers)


class Claim:
    """`token` is known only to the sender. The row is found by one hash of it, and encrypted with another."""

    def __init__(self, token: str, request_sha256: str) -> None:
        row, key = (hashlib.sha256(f"{use} {token}".encode(errors="replace")) for use in ("row", "key"))
        self._id, self._cipher = row.hexdigest(), Fernet(base64.urlsafe_b64encode(key.digest()))
        self._sha256, self._row = request_sha256, Receipt.objects.filter(pk=self._id)

    def take(self) -> Receipt | None:
        """None if this request is the first. Otherwise the first one's receipt, once that has its answer."""
        deadline = time.monotonic() + _PATIENCE_S
        while True:
            receipt, is_first = Receipt.objects.get_or_create(pk=self._id, defaults={"request_sha256": self._sha256})
            if is_first:
                return None
            if receipt.answer is not None:
                return receipt
            if time.monotonic() > deadline:
                raise UnfinishedError(
                    "This was sent before, and has not finished. See whether it was done before you send it anew."
                )
            time.sleep(0.05)

    def is_for(self, receipt: Receipt) -> bool:
        return receipt.request_sha256 == self._sha256

    def discard(self, receipt: Receipt) -> None:
        self._row.filter(request_sha256=receipt.request_sha256, answer__isnull=False).delete()

    def answer_in(self, receipt: Receipt) -> Answer:
        return Answer(**json.loads(self._cipher.decrypt(bytes(receipt.answer or b""))))

    def settle(self, answer: Answer | None) -> None:
        """With no answer to keep, the same request may be made again."""
        if answer is None:
            self._row.delete()
        else:
            self._row.update(answer=self._cipher.encrypt(json.dumps(asdict(answer)).encode()))
            Receipt.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()


def watching_writes(work: Callable[[], HttpResponseBase]) -> tuple[HttpResponseBase, bool]:
    """What `work` returns, and whether it wrote to the database."""
    statements: set[str] = set()

    def watch(execute: Callable[..., Any], sql: str, *more: Any) -> Any:
        statements.add(sql.lstrip()[:6].upper())
        return execute(sql, *more)

    with connection.execute_wrapper(watch):
        return work(), not statements.isdisjoint({"INSERT", "UPDATE", "DELETE"})
