"""The data folder, and starting Django on it."""

import os
import secrets
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from hydraulics.core.errors import InputError

SECRET_FILE = "secret-key"
LEAST_SECRET_CHARACTERS = 50
# The variables that tie a process to a server's data and services. The demo runs without them.
SERVICES = (
    "FLOODREVIEW_URL",
    "FLOODREVIEW_SECRET_KEY",
    "DATABASE_URL",
    "FLOODREVIEW_S3_BUCKET",
    "EMAIL_URL",
    "FLOODREVIEW_BROKER_URL",
)


def home() -> Path:
    return Path(os.environ.get("FLOODREVIEW_HOME") or "~/.floodreview").expanduser().resolve()


def _prepare_home() -> None:
    """Make the data folder and its secret key, if they are not there yet."""
    home().mkdir(mode=0o700, parents=True, exist_ok=True)
    secret = home() / SECRET_FILE
    if not secret.exists() and not os.environ.get("FLOODREVIEW_SECRET_KEY"):
        secret.touch(mode=0o600)
        secret.write_text(secrets.token_urlsafe(LEAST_SECRET_CHARACTERS))


def start_django() -> None:
    """Load the project. This touches neither the data folder nor the database."""
    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "floodreview.settings"
    django.setup()


def open_data(*, may_be_new: bool = False) -> None:
    """Start Django on the server's data, or say what is wrong with its settings."""
    has_secret = os.environ.get("FLOODREVIEW_SECRET_KEY") or (home() / SECRET_FILE).exists()
    if not has_secret and not may_be_new:
        raise InputError(f"{home()} holds no server's secret key. Set FLOODREVIEW_HOME or FLOODREVIEW_SECRET_KEY.")
    if 0 < len(os.environ.get("FLOODREVIEW_SECRET_KEY", "")) < LEAST_SECRET_CHARACTERS:
        raise InputError(f"FLOODREVIEW_SECRET_KEY needs at least {LEAST_SECRET_CHARACTERS} random characters.")
    if os.environ.get("FLOODREVIEW_BROKER_URL") and not (find_spec("celery") and find_spec("redis")):
        raise InputError("FLOODREVIEW_BROKER_URL needs Celery and Redis's client. Install floodreview[production].")
    try:
        _prepare_home()
    except OSError as error:
        raise InputError(f"Cannot use the data folder {home()}: {error.strerror}.") from None
    from django.core.exceptions import ImproperlyConfigured
    from django.db import DatabaseError, connection

    try:
        start_django()
        connection.ensure_connection()
    except (ImproperlyConfigured, ValueError) as error:
        raise InputError(f"The settings in the environment cannot be used: {error}") from None
    except DatabaseError as error:
        raise InputError(f"Cannot open the database: {error}") from None


def manage(arguments: Sequence[str]) -> None:
    from django.core.management import execute_from_command_line

    _prepare_home()
    start_django()
    execute_from_command_line(["floodreview manage", *arguments])
