"""The server's secret key, and those before it.

Permanent records are never rewritten, so what an earlier key hashed or locked still needs that key. Each is kept in the
database, encrypted with the present one, and the operator keeps only the present one.
"""

import base64
import json
import os
from typing import NamedTuple

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from django.conf import settings
from django.db import models
from django.utils.crypto import salted_hmac
from django.views.decorators.debug import sensitive_variables

from hydraulics.core.errors import InputError

_NONCE_BYTES = 12


class WrongSecretError(InputError):
    def __str__(self) -> str:
        return (
            "This server's secret key is not the one that its data needs. If the key was rotated, give every process "
            "the new one, or run “floodreview rotate-secret” again if that was cut short."
        )


class RetiredSecret(models.Model):
    encrypted = models.TextField()  # a `Retired`
    retired_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Retired on {self.retired_at:%Y-%m-%d}"


class Retired(NamedTuple):
    secret: str
    # The ledger's head on that day. Whoever learns the old key can then neither add to its entries nor rewrite them.
    last_position: int
    anchor: str | None


@sensitive_variables()
def retired() -> list[Retired]:
    """Oldest first. Raises `WrongSecretError` in a process whose key has been replaced."""
    return [Retired(*json.loads(decrypt(row.encrypted))) for row in RetiredSecret.objects.order_by("pk")]


def secrets() -> list[str]:
    """Newest first."""
    return [settings.SECRET_KEY, *(each.secret for each in reversed(retired()))]


@sensitive_variables()
def retire(old: Retired, new_secret: str) -> None:
    for row in RetiredSecret.objects.all():
        row.encrypted = encrypt(decrypt(row.encrypted), new_secret)
        row.save()
    RetiredSecret.objects.create(encrypted=encrypt(json.dumps(old).encode(), new_secret))


@sensitive_variables()
def encrypt(plain: bytes, secret: str | None = None) -> str:
    """More compact than Fernet, since an authenticator's key has a column of 80 characters. Never change the form."""
    nonce = os.urandom(_NONCE_BYTES)
    return base64.b64encode(nonce + _cipher(secret).encrypt(nonce, plain, None)).decode()


@sensitive_variables()
def decrypt(text: str, secret: str | None = None) -> bytes:
    try:
        data = base64.b64decode(text)
        return _cipher(secret).decrypt(data[:_NONCE_BYTES], data[_NONCE_BYTES:], None)
    except (InvalidTag, ValueError):
        raise WrongSecretError from None


@sensitive_variables()
def _cipher(secret: str | None) -> AESGCM:
    return AESGCM(salted_hmac("encryption", "", secret=secret, algorithm="sha256").digest())
