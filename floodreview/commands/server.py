"""The commands that run the web application."""

import os
import socket
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import click

from floodreview import home
from floodreview.commands import upkeep
from hydraulics.core.errors import InputError

_port = click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)


@click.command()
@_port
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
def serve(port: int, host: str) -> None:
    """Migrate the database and serve. Data lives in FLOODREVIEW_HOME."""
    _serve(host, port, _migrate)


@click.command()
@_port
def demo(port: int) -> None:
    """Serve the examples, from a data folder of their own."""
    os.environ["FLOODREVIEW_HOME"] = str(home.home() / "demo")
    for name in home.SERVICES:
        os.environ.pop(name, None)

    def fill() -> None:
        from django.core.management import call_command

        from floodreview.demo.seed import ACCOUNTS, PASSWORD, seed
        from floodreview.demo.town import WORTH_TRYING

        call_command("migrate", verbosity=0)
        seed()
        click.echo(f"\nSign in with the password {PASSWORD} as:")
        for email, role in ACCOUNTS.items():
            click.echo(f"  {email:28}{role}")
        click.echo("\nIn the invented town of Example County, Arizona, look up:")
        for address, where in WORTH_TRYING.items():
            click.echo(f"  {address:28}{where}")

    # Its password is public, so it listens on this machine only.
    _serve("127.0.0.1", port, fill)


@click.command(context_settings={"ignore_unknown_options": True, "help_option_names": []})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def manage(arguments: tuple[str, ...]) -> None:
    """Run one of Django's commands."""
    home.manage(arguments)


@click.command()
def migrate() -> None:
    """Bring the database up to this version. `serve` does this itself."""
    home.open_data(may_be_new=True)
    _migrate()
    _announce_setup()


@click.command()
@click.option("--jobs", type=click.IntRange(1, 64), default=2, show_default=True, help="How many to run at once.")
@click.option("--pulse", type=click.Path(path_type=Path), help="A file to touch while healthy, for a health check.")
def worker(jobs: int, pulse: Path | None) -> None:
    """Run background jobs, for web processes that are served by gunicorn."""
    home.open_data()
    from floodreview.jobs.worker import start_workers

    start_workers(jobs, pulse)
    click.echo("Waiting for jobs  (Ctrl+C stops it)")
    with suppress(KeyboardInterrupt):
        while True:
            time.sleep(3600)


def _serve(host: str, port: int, prepare: Callable[[], None]) -> None:
    import waitress
    from django.conf import settings

    try:
        listener = socket.create_server((host, port))
    except OSError as error:
        raise InputError(f"Cannot listen on {host}:{port} ({error.strerror}). Choose another --port.") from None
    if not os.environ.get("FLOODREVIEW_URL"):
        os.environ["FLOODREVIEW_URL"] = f"http://{host}:{listener.getsockname()[1]}"
    home.open_data(may_be_new=True)
    click.echo(f"Preparing the data in {home.home()}")
    prepare()
    from floodreview.jobs.worker import start_workers
    from floodreview.wsgi import application

    start_workers()
    _announce_setup()
    click.echo(f"\nFloodReview is at {settings.SITE_URL}/  (Ctrl+C stops it)")
    waitress.serve(
        application,
        sockets=[listener],
        threads=8,
        max_request_body_size=settings.MOST_REQUEST_BYTES,
        clear_untrusted_proxy_headers=False,  # the settings say which to believe
    )


def _migrate() -> None:
    from django.core.management import call_command

    from floodreview.operations import tables
    from floodreview.records import keyring

    tables.require_known(tables.applied_migrations())
    call_command("migrate", verbosity=0)
    keyring.retired()  # refuses a secret key that has been replaced


def _announce_setup() -> None:
    from django.conf import settings

    from floodreview.accounts.forms import setup_code
    from floodreview.accounts.models import User

    if settings.IS_PUBLIC and not User.objects.exists():
        click.echo(f"The first page will ask for this setup code: {setup_code()}")


COMMANDS = [serve, demo, migrate, worker, manage, *upkeep.COMMANDS]
