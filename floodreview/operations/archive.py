"""A backup: one zip of the tables, the files that they name, and the secret that opens the signing keys."""

import hashlib
import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import connection, models, transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac
from pydantic import BaseModel, ValidationError

from floodreview.home import SECRET_FILE, home
from floodreview.operations import encryption, tables
from floodreview.records import guards
from hydraulics import __version__
from hydraulics.core.errors import InputError

_MANIFEST, _FILES = "manifest.json", "files/"


class Manifest(BaseModel):
    format: int = 1
    version: str
    made_at: str
    migrations: list[tuple[str, str]]
    secret_check: str  # tells whether a secret is the right one, without giving it away
    sha256: dict[str, str] = {}
    missing: list[str] = []  # files that the records name but the storage did not have


def back_up(path: Path, *, with_secret: bool, passphrase: str | None = None) -> Manifest:
    """The server may go on running. The file appears only once it is whole."""
    partial = path.with_name(f"{path.name}.partial")
    try:
        with open(partial, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            with (
                nullcontext(file) if passphrase is None else encryption.encrypting(file, passphrase) as stream,
                zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive,
            ):
                manifest = _fill(archive, with_secret)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    return manifest


def restore(path: Path, passphrase: str = "") -> Manifest:
    """Into a database that holds no account, and then up to this version."""
    with _opened(path, passphrase) as (archive, manifest):
        wanted = tables.tables_after(manifest.migrations)
        if lacking := [name for name in map(_member, wanted) if name not in manifest.sha256]:
            raise InputError(f"The backup is damaged: it lacks {lacking[0]}.")
        _require_no_accounts()
        secret = _secret_for(archive, manifest)
        _restore_files(archive, manifest)
        _drop_tables()
        tables.create(manifest.migrations)
        if not os.environ.get("FLOODREVIEW_SECRET_KEY"):
            (home() / SECRET_FILE).write_text(secret)
        settings.SECRET_KEY = secret
        with transaction.atomic():
            for table in wanted:
                with archive.open(_member(table)) as lines:
                    tables.write(table, lines)
    call_command("migrate", verbosity=0)
    return manifest


def _fill(archive: zipfile.ZipFile, with_secret: bool) -> Manifest:
    files: set[str] = set()

    def add(name: str, chunks: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        with archive.open(name, "w", force_zip64=True) as member:
            for chunk in chunks:
                digest.update(chunk)
                member.write(chunk)
        manifest.sha256[name] = digest.hexdigest()

    def lines(table: tables.Table) -> Iterator[bytes]:
        columns = [field.attname for field in table._meta.local_concrete_fields if isinstance(field, models.FileField)]
        for row in tables.read(table):
            files.update(row[column] for column in columns if row[column])
            yield tables.as_line(row)

    with tables.snapshot():
        manifest = Manifest(
            version=__version__,
            made_at=timezone.now().isoformat(timespec="seconds"),
            migrations=tables.applied_migrations(),
            secret_check=_check(settings.SECRET_KEY),
        )
        if not manifest.migrations:
            raise InputError("There is nothing to back up. Check FLOODREVIEW_HOME and DATABASE_URL.")
        for table in tables.tables_after(manifest.migrations):
            add(_member(table), lines(table))
    for name in sorted(files):  # A record's file is stored before the record, and never changes.
        try:
            with default_storage.open(name) as file:
                add(_FILES + name, file.chunks())
        except FileNotFoundError:
            manifest.missing.append(name)
    if with_secret:
        add(SECRET_FILE, [settings.SECRET_KEY.encode()])
    archive.writestr(_MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


@contextmanager
def _as_zip(path: Path, passphrase: str) -> Iterator[IO[bytes]]:
    with path.open("rb") as file:
        if not encryption.is_encrypted(path):
            yield file
            return
        # A zip is read out of order. This copy has no name, and lies in the folder that will hold the data anyway.
        with tempfile.TemporaryFile(dir=home()) as plain:
            encryption.decrypt(file, plain, passphrase)
            yield plain


@contextmanager
def _opened(path: Path, passphrase: str) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """The backup, once all of it has been read and found whole."""
    with _as_zip(path, passphrase) as file:
        try:
            archive = zipfile.ZipFile(file)
            listed = json.loads(archive.read(_MANIFEST))
            if listed["format"] != 1:
                raise InputError("The backup is from a later version of FloodReview. Install that first.")
            manifest = Manifest.model_validate(listed)
            for name, digest in manifest.sha256.items():
                if name.startswith(_FILES) and {"", ".."} & set(name.replace("\\", "/").split("/")):
                    raise InputError(f"The backup is damaged: {name} lies outside its folder.")
                if _sha256(archive.open(name)) != digest:
                    raise InputError(f"The backup is damaged: {name} has changed since it was made.")
        except InputError:
            raise
        except (
            zipfile.BadZipFile,
            zlib.error,
            ValidationError,
            ValueError,
            LookupError,
            TypeError,
            EOFError,
            RuntimeError,
            OSError,
        ):
            raise InputError("It is not a FloodReview backup, or it is damaged.") from None
        yield archive, manifest


def _require_no_accounts() -> None:
    present = connection.introspection.table_names()
    ours = {"django_migrations", *connection.introspection.django_table_names()}
    if foreign := set(present) - ours:
        raise InputError(f"The database holds the table {min(foreign)}, which is not ours. Restore into an empty one.")
    if "accounts_user" in present:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM accounts_user LIMIT 1")
            if cursor.fetchone():
                raise InputError("This server already has accounts. Restore into a new data folder or database.")


def _drop_tables() -> None:
    """A server that was started once has empty tables, perhaps of a later version than the backup's."""
    guards.remove()
    with connection.schema_editor() as editor:
        for name in connection.introspection.table_names():
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(name)})


def _secret_for(archive: zipfile.ZipFile, manifest: Manifest) -> str:
    given = os.environ.get("FLOODREVIEW_SECRET_KEY")
    kept = archive.read(SECRET_FILE).decode() if SECRET_FILE in manifest.sha256 else settings.SECRET_KEY
    if _check(secret := given or kept) != manifest.secret_check:
        source = f"the backup's member {SECRET_FILE}" if SECRET_FILE in manifest.sha256 else "the old server's secret"
        raise InputError(
            f"This server's secret key would not open the signing keys. Set FLOODREVIEW_SECRET_KEY to {source}."
        )
    return secret


def _restore_files(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    for member, digest in manifest.sha256.items():
        if not member.startswith(_FILES):
            continue
        name = member.removeprefix(_FILES)
        if not default_storage.exists(name):
            with archive.open(member) as content:
                default_storage.save(name, File(content))
        elif _sha256(default_storage.open(name)) != digest:
            raise InputError(f"The storage already holds a different {name}. Restore into an empty one.")


def _member(table: tables.Table) -> str:
    return f"tables/{table._meta.db_table}.jsonl"


def _sha256(file: IO[bytes] | Any) -> str:
    digest = hashlib.sha256()
    with file:
        while chunk := file.read(1 << 20):
            digest.update(chunk)
    return digest.hexdigest()


def _check(secret: str) -> str:
    return salted_hmac("backup", "", secret=secret, algorithm="sha256").hexdigest()
