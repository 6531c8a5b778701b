"""The operator's commands: backups, checking the records, rotating the secret key, and letting a user back in."""

import os
import sys
from pathlib import Path

import click

from floodreview import home
from floodreview.commands.common import FILE, reading
from hydraulics.core.errors import InputError

_MOST_LISTED = 50
_PASSPHRASE = "FLOODREVIEW_BACKUP_PASSPHRASE"


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--without-secret", is_flag=True, help="Leave out the secret key, which you then keep apart.")
@click.option(
    "--encrypt", is_flag=True, help=f"Ask for a passphrase to encrypt it with, unless {_PASSPHRASE} gives one."
)
def backup(file: Path, without_secret: bool, encrypt: bool) -> None:
    """Write the database, the files and the keys to one zip. The server may be running."""
    home.open_data()
    from floodreview.operations.archive import back_up

    with reading(file):
        if file.exists():
            raise InputError("It exists already. Name a new file, so that no good backup is lost.")
        if not file.parent.is_dir():
            raise InputError(f"The folder {file.parent} does not exist. Make it first.")
        passphrase = _passphrase(twice=True) if encrypt or os.environ.get(_PASSPHRASE) else None
        manifest = back_up(file, with_secret=not without_secret, passphrase=passphrase)
    advice = "It is encrypted: keep the passphrase apart, and the file" if passphrase else "Keep it private, and"
    click.echo(f"Wrote {file} ({file.stat().st_size / 1e6:.1f} MB). {advice} on another machine.")
    for name in manifest.missing:
        click.echo(f"Not backed up, since the storage has lost it: {name}", err=True)
    sys.exit(bool(manifest.missing))


@click.command()
@click.argument("file", type=FILE)
def restore(file: Path) -> None:
    """Fill a new server from a backup of this or an earlier version, and check its records."""
    home.open_data(may_be_new=True)
    from floodreview.operations import archive, encryption

    with reading(file):
        manifest = archive.restore(file, _passphrase() if encryption.is_encrypted(file) else "")
    click.echo(f"Restored the backup made at {manifest.made_at} by version {manifest.version}.")
    _check_records(None)


@click.command("check-records")
@click.option("--anchor", help="An anchor that an earlier check printed, which the ledger must still hold.")
def check_records(anchor: str | None) -> None:
    """Look for permit records and files that were changed, removed or forged."""
    home.open_data()
    _check_records(anchor)


@click.command("rotate-secret")
def rotate_secret() -> None:
    """Replace the secret key. Stop the server and back up first.

    A key in the data folder is replaced there. If FLOODREVIEW_SECRET_KEY holds it, give the new one in
    FLOODREVIEW_NEW_SECRET_KEY.
    """
    home.open_data()
    from floodreview.operations import rotation

    given = os.environ.get("FLOODREVIEW_NEW_SECRET_KEY", "")
    if bool(given) != bool(os.environ.get("FLOODREVIEW_SECRET_KEY")):
        raise InputError(
            "Set both FLOODREVIEW_SECRET_KEY and FLOODREVIEW_NEW_SECRET_KEY, or neither if the data folder has the key."
        )
    if given:
        rotation.rotate(given)
        click.echo("The secret key is replaced. Put the new one in FLOODREVIEW_SECRET_KEY on every machine.")
    else:
        click.echo(f"The secret key is replaced. The new one is in {rotation.rotate_file()}.")
    click.echo("Then start the server, and make a new backup. Everyone must sign in again.")


@click.command()
@click.argument("email")
@click.option("--second-factor", "lost_app", is_flag=True, help="Also remove their authenticator app.")
def recover(email: str, lost_app: bool) -> None:
    """Print a link with which a user chooses a new password. Make sure first of who is asking."""
    home.open_data()
    from floodreview.accounts import links, second_factor
    from floodreview.accounts.models import User

    if (user := User.objects.filter(email=email.lower()).first()) is None:
        raise InputError(f"No account has the address {email}.")
    if lost_app:
        second_factor.turn_off(user)
        user.set_unusable_password()  # ends their sessions, one of which may be on the lost phone
        user.save()
    click.echo(f"Give {user.name} this link. It works once, within a day.\n{links.reset_link(user)}")


def _passphrase(*, twice: bool = False) -> str:
    """Never from the command line, which other users and the shell's history can see."""
    if given := os.environ.get(_PASSPHRASE):
        return given
    if not sys.stdin.isatty():
        raise InputError(f"An encrypted backup needs a passphrase. Set {_PASSPHRASE}, or run this in a terminal.")
    return click.prompt("Passphrase", hide_input=True, confirmation_prompt=twice)


def _check_records(anchor: str | None) -> None:
    from floodreview.operations import tables, tampering
    from floodreview.records import ledger

    tables.require_migrated()
    faults, head = list(tampering.faults(anchor)), ledger.head()
    for fault in faults[:_MOST_LISTED]:
        click.echo(fault)
    if faults:
        click.echo(f"Faults found: {len(faults)}. If every record is at fault, the secret key is the wrong one.")
        sys.exit(1)
    click.echo(f"All {head.position} records are intact. Anchor: {head}" if head else "There are no records yet.")


COMMANDS = [backup, restore, check_records, rotate_secret, recover]
