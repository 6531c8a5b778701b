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
MOST_LEVELS = 4

Files = Mapping[str, Callable[[], bytes]]  # by name, read only when needed

_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)


def unzipped(files: Files) -> Files:
    """The same files, with each zip's members in its place.

    Those of a zip inside a zip stand under its name, as do those that would otherwise hide another file.
    """
    opened, unpacking = {name: read for name, read in files.items() if not _is_zip(name)}, _Unpacking()
    for name in filter(_is_zip, files):
        members = unpacking.members(name, files[name]())
        hides = not set(map(str.lower, opened)).isdisjoint(map(str.lower, members))
        opened |= _under(name, members) if hides else members
    return opened


def _is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def _under(folder: str, files: Files) -> Files:
    return {f"{folder}/{name}": read for name, read in files.items()}


class _Unpacking:
    """Zips at every level count toward the same limits, so that nesting cannot multiply them."""

    def __init__(self) -> None:
        self.files = 0
        self.nested: set[zipfile.ZipInfo] = set()  # the inner zips, and what has been read from them

    def members(self, name: str, data: bytes, level: int = 1) -> Files:
        """Members are read into memory as they are needed, and never written to disk."""
        if level > MOST_LEVELS:
            raise InputError(f"{name} is a zip inside {MOST_LEVELS} others. Unpack it, and give it alone.")
        try:
            archive = zipfile.ZipFile(io.BytesIO(data))
        except _FAULTS:
            raise InputError(f"{name} is not a whole zip file. It may be cut short.") from None
        self.files += len(archive.infolist())
        if self.files > MOST_FILES:
            raise InputError(f"{name} holds more than {MOST_FILES:,} files, counting those of any other zips.")
        namesakes: dict[str, list[zipfile.ZipInfo]] = {}
        for member in archive.infolist():
            path = _path(member)
            if path and not path.endswith("/") and not PurePosixPath(path).name.startswith("._"):
                namesakes.setdefault(path.lower(), []).append(member)
        found: dict[str, Callable[[], bytes]] = {}
        for alike in namesakes.values():
            path, read = _path(alike[0]), partial(self._read, name, archive, alike, level)
            found |= _under(path, self.members(path, read(), level + 1)) if _is_zip(path) else {path: read}
        return found

    def _read(self, name: str, archive: zipfile.ZipFile, alike: list[zipfile.ZipInfo], level: int) -> bytes:
        member, most = alike[0], f"{MOST_FILE_BYTES // 1_000_000} MB"
        if any(other.CRC != member.CRC for other in alike):
            raise InputError(f"{name} holds different files that are all named {member.filename}. Keep one.")
        if member.file_size > MOST_FILE_BYTES or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(f"{member.filename} is over {most}, or is compressed in an unusual way.")
        if level > 1 or _is_zip(member.filename):
            self.nested.add(member)
            if sum(each.file_size for each in self.nested) > MOST_FILE_BYTES:
                raise InputError(f"With {member.filename}, the zips inside zips unpack to over {most}. Give it alone.")
        try:
            with archive.open(member) as file:
                return file.read(member.file_size)
        except _FAULTS:
            raise InputError(f"{member.filename} in {name} is damaged or has a password.") from None


def _path(member: zipfile.ZipInfo) -> str:
    return member.filename.replace("\\", "/")
