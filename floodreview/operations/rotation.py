"""Replacing the server's secret key."""

import os
import secrets
from pathlib import Path

from django.conf import settings
from django.db import transaction
from django.views.decorators.debug import sensitive_variables

from floodreview.accounts import second_factor
from floodreview.home import LEAST_SECRET_CHARACTERS, SECRET_FILE, home
from floodreview.operations import tables, tampering
from floodreview.records import keyring, ledger
from hydraulics.core.errors import InputError


@sensitive_variables()
def rotate(new_secret: str) -> None:
    """From now on the data opens with `new_secret` alone. Either all of that happens, or none of it."""
    if len(new_secret) < LEAST_SECRET_CHARACTERS:
        raise InputError(f"FLOODREVIEW_NEW_SECRET_KEY needs at least {LEAST_SECRET_CHARACTERS} random characters.")
    tables.require_migrated()
    with transaction.atomic():
        if new_secret in keyring.secrets():
            raise InputError("This server has used that secret key already. Make a new one.")
        ledger.chain()
        if not tampering.secret_fits():
            raise keyring.WrongSecretError
        head = ledger.head()
        last_position, anchor = (head.position or 0, str(head)) if head else (0, None)
        second_factor.encrypt_again(new_secret)
        keyring.retire(keyring.Retired(settings.SECRET_KEY, last_position, anchor), new_secret)
    settings.SECRET_KEY = new_secret


@sensitive_variables()
def rotate_file() -> Path:
    """For a key that is kept in the data folder. The new one is on disk first, so a crash cannot lose it."""
    path, waiting = home() / SECRET_FILE, home() / f"{SECRET_FILE}.new"
    tables.require_migrated()
    if not _is_in_use(waiting):
        with open(waiting, "w", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            file.write(new_secret := secrets.token_urlsafe(LEAST_SECRET_CHARACTERS))
            file.flush()
            os.fsync(file.fileno())
        try:
            rotate(new_secret)
        except InputError:
            waiting.unlink()
            raise
    return waiting.replace(path)


def _is_in_use(waiting: Path) -> bool:
    """Whether a rotation was cut short after it had changed the database."""
    newest = keyring.RetiredSecret.objects.order_by("pk").last()
    if newest is None or not waiting.exists():
        return False
    try:
        keyring.decrypt(newest.encrypted, waiting.read_text())
    except keyring.WrongSecretError:
        return False
    return True
