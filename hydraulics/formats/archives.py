"""Several files given together, any of which may be a zip of more."""

import io
import zipfile
import zlib
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import PurePosixPath

from hydraulics.core.errors import InputError

MOST_FILES = 10_000
MOST_FILE_BYTES = 300_000_000

Files = Mapping[str, Callable[[], bytes]]  # by name, read only when needed


def unzipped(files: Files) -> Files:
    """The same files, with each zip's members in its place."""
    opened = dict(files)
    for name in files:
        if name.lower().endswith(".zip"):
            opened |= _members(name, opened.pop(name)())
    return opened


def _members(name: str, data: bytes) -> Files:
    """Members are read into memory as they are needed, and never written to disk."""
    faults = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)

    def read(member: zipfile.ZipInfo) -> bytes:
        if member.file_size > MOST_FILE_BYTES or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(
                f"{member.filename} is over {MOST_FILE_BYTES // 1_000_000} MB, or is compressed in an unusual way."
            )
        try:
            with archive.open(member) as file:
                return file.read(member.file_size)
        except faults:
            raise InputError(f"{member.filename} in {name} is damaged or has a password.") from None

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except faults:
        raise InputError(f"{name} is not a whole zip file. It may be cut short.") from None
    if len(archive.infolist()) > MOST_FILES:
        raise InputError(f"{name} holds more than {MOST_FILES:,} files.")
    members = {member.filename.replace("\\", "/"): member for member in archive.infolist() if not member.is_dir()}
    return {
        path: partial(read, member) for path, member in members.items() if not PurePosixPath(path).name.startswith("._")
    }
