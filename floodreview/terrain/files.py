"""A stored file on this machine's disk, where GDAL can read windows of it."""

import hashlib
import tempfile
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.core.files.storage import FileSystemStorage, default_storage

from hydraulics.core.errors import InputError

MOST_CACHED_BYTES = 10_000_000_000
_LOST = "A file of the terrain is missing or damaged. The server's operator must restore it from a backup."


def on_disk(name: str, sha256: str) -> Path:
    """The file itself, or else a copy that is kept under its hash."""
    if isinstance(default_storage, FileSystemStorage):
        if not default_storage.exists(name):
            raise InputError(_LOST)
        return Path(default_storage.path(name))
    path = settings.HOME / "cache" / "terrain" / sha256
    if path.exists():
        path.touch()
        return path
    path.parent.mkdir(parents=True, exist_ok=True)
    _make_room(path.parent)
    with tempfile.TemporaryDirectory(dir=path.parent.parent) as folder:  # so that no other process sees half of it
        with suppress(FileNotFoundError), Path(folder, sha256).open("wb") as copy, default_storage.open(name) as file:
            copy.writelines(file.chunks())
        if sha256_of(Path(folder, sha256)) != sha256:
            raise InputError(_LOST)
        return Path(folder, sha256).replace(path)


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _make_room(folder: Path) -> None:
    kept = 0
    with suppress(OSError):  # another process is doing the same
        for path in sorted(folder.iterdir(), key=lambda path: -path.stat().st_mtime):
            if (kept := kept + path.stat().st_size) > MOST_CACHED_BYTES:
                path.unlink()
