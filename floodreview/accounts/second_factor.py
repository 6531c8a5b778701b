"""Authenticator apps and their recovery codes, with django-otp, which also slows down guessing."""

import base64
import os

from django.db import transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.views.decorators.debug import sensitive_variables
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken

from floodreview.accounts.models import Authenticator, User
from floodreview.records import keyring

_RECOVERY_CODES = 8
_KEY_BYTES = 20


def offered_app(user: User) -> Authenticator:
    """The key on offer, which counts for nothing until a code from it is given."""
    apps = Authenticator.objects.filter(user=user, confirmed=False)
    return apps.first() or apps.create(
        user=user, name="app", confirmed=False, key=keyring.encrypt(os.urandom(_KEY_BYTES))
    )


@transaction.atomic
def turn_on(user: User, code: str) -> list[str] | None:
    """The new recovery codes, or None if the code is wrong. Any earlier app and codes stop working."""
    app = Authenticator.objects.select_for_update().get(pk=offered_app(user).pk)
    if not app.verify_token(code):
        return None
    turn_off(user)
    app.confirmed = True
    app.save()
    recovery = StaticDevice.objects.create(user=user, name="recovery")
    user.second_factor_since = timezone.now()
    user.save(update_fields=["second_factor_since"])
    codes = [StaticToken.random_token() for _ in range(_RECOVERY_CODES)]
    for each in codes:
        recovery.token_set.create(token=hashed(each))
    return codes


@transaction.atomic
def turn_off(user: User) -> None:
    for kind in (Authenticator, StaticDevice):
        kind.objects.filter(user=user).delete()
    user.second_factor_since = None
    user.save(update_fields=["second_factor_since"])


@transaction.atomic
def accepts(user: User, code: str) -> bool:
    """Each code works once. An app's has six digits, and a recovery code eight characters."""
    kind = Authenticator if len(code) == 6 else StaticDevice
    device = kind.objects.select_for_update().filter(user=user, confirmed=True).first()
    if isinstance(device, StaticDevice):  # Its codes may be older than the present secret key.
        stored = device.token_set.filter(token__in=[hashed(code, secret) for secret in keyring.secrets()]).first()
        return device.verify_token(stored.token if stored else "")
    return device is not None and device.verify_token(code)


@sensitive_variables()
def hashed(code: str, secret: str | None = None) -> str:
    """A recovery code as it is stored, in 16 characters. A code is too short for a hash with no key to hide it."""
    return base64.b64encode(salted_hmac("recovery-code", code, secret, algorithm="sha256").digest()[:12]).decode()


@sensitive_variables()
def encrypt_again(new_secret: str) -> None:
    for app in Authenticator.objects.select_for_update():
        app.key = keyring.encrypt(app.bin_key, new_secret)
        app.save(update_fields=["key"])
