"""Several files given together, any of which may be a zip of more."""

import errno
import io
import shutil
import zipfile
import zlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Generic, TypeVar

from hydraulics.core.errors import InputError

MOST_FILES = 10_000
MOST_FILE_BYTES = 300_000_000
MOST_LEVELS = 4

Files = Mapping[str, Callable[[], bytes]]  # by name, read only when needed
Paths = Mapping[str, Callable[[], Path]]  # by name, written to disk only when needed
_Content = TypeVar("_Content", bytes, Path)

_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)


def unzipped(files: Files) -> Files:
    """The same files, with each zip's members in its place.

    Those of a zip inside a zip stand under its name, as do those that would otherwise hide another file.
    """
    return _InMemory().unzipped(files)


@contextmanager
def unzipped_on_disk(files: Paths, folder: Path, most_bytes: int) -> Iterator[Paths]:
    """Likewise, for files too large for memory. Members go into `folder`, under names of our own."""
    with ExitStack() as opened:
        yield _OnDisk(folder, most_bytes, opened).unzipped(files)


def _is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def _under(folder: str, files: Mapping[str, Callable[[], _Content]]) -> dict[str, Callable[[], _Content]]:
    return {f"{folder}/{name}": read for name, read in files.items()}


class _Unpacking(ABC, Generic[_Content]):
    """Zips at every level count toward the same limits, so that nesting cannot multiply them."""

    files = 0

    @abstractmethod
    def open(self, content: _Content) -> zipfile.ZipFile: ...

    @abstractmethod
    def allow(self, member: zipfile.ZipInfo, level: int) -> None:
        """Refuse a member that is too large."""

    @abstractmethod
    def take(self, file: IO[bytes], member: zipfile.ZipInfo) -> _Content: ...

    def unzipped(self, files: Mapping[str, Callable[[], _Content]]) -> dict[str, Callable[[], _Content]]:
        opened = {name: read for name, read in files.items() if not _is_zip(name)}
        for name in filter(_is_zip, files):
            members = self.members(name, files[name]())
            hides = not set(map(str.lower, opened)).isdisjoint(map(str.lower, members))
            opened |= _under(name, members) if hides else members
        return opened

    def members(self, name: str, content: _Content, level: int = 1) -> dict[str, Callable[[], _Content]]:
        if level > MOST_LEVELS:
            raise InputError(f"{name} is a zip inside {MOST_LEVELS} others. Unpack it, and give it alone.")
        try:
            archive = self.open(content)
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
        found: dict[str, Callable[[], _Content]] = {}
        for alike in namesakes.values():
            path, read = _path(alike[0]), partial(self._read, name, archive, alike, level)
            found |= _under(path, self.members(path, read(), level + 1)) if _is_zip(path) else {path: read}
        return found

    def _read(self, name: str, archive: zipfile.ZipFile, alike: list[zipfile.ZipInfo], level: int) -> _Content:
        member = alike[0]
        if any(other.CRC != member.CRC for other in alike):
            raise InputError(f"{name} holds different files that are all named {member.filename}. Keep one.")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(f"{member.filename} is compressed in an unusual way. Unpack it, and zip it again.")
        self.allow(member, level)
        try:
            with archive.open(member) as file:
                return self.take(file, member)
        except _FAULTS as error:
            if getattr(error, "errno", None) == errno.ENOSPC:
                raise InputError(f"The disk has no room to unpack {member.filename}.") from None
            raise InputError(f"{member.filename} in {name} is damaged or has a password.") from None


class _InMemory(_Unpacking[bytes]):
    def __init__(self) -> None:
        self.nested: set[zipfile.ZipInfo] = set()  # the inner zips, and what has been read from them

    def open(self, content: bytes) -> zipfile.ZipFile:
        return zipfile.ZipFile(io.BytesIO(content))

    def allow(self, member: zipfile.ZipInfo, level: int) -> None:
        most = f"{MOST_FILE_BYTES // 1_000_000} MB"
        if member.file_size > MOST_FILE_BYTES:
            raise InputError(f"{member.filename} is over {most}.")
        if level > 1 or _is_zip(member.filename):
            self.nested.add(member)
            if sum(each.file_size for each in self.nested) > MOST_FILE_BYTES:
                raise InputError(f"With {member.filename}, the zips inside zips unpack to over {most}. Give it alone.")

    def take(self, file: IO[bytes], member: zipfile.ZipInfo) -> bytes:
        return file.read(member.file_size)


class _OnDisk(_Unpacking[Path]):
    def __init__(self, folder: Path, most_bytes: int, opened: ExitStack) -> None:
        self.folder, self.most_bytes, self.opened = folder, most_bytes, opened
        self.taken, self.bytes_taken = 0, 0

    def open(self, content: Path) -> zipfile.ZipFile:
        return self.opened.enter_context(zipfile.ZipFile(content))

    def allow(self, member: zipfile.ZipInfo, level: int) -> None:
        self.bytes_taken += member.file_size  # `zipfile` gives no more than this, whatever the member holds
        if self.bytes_taken > self.most_bytes:
            raise InputError(f"With {member.filename}, the files unpack to over {self.most_bytes // 1_000_000:,} MB.")

    def take(self, file: IO[bytes], member: zipfile.ZipInfo) -> Path:
        self.taken += 1
        with (path := self.folder / f"member-{self.taken}").open("wb") as copy:
            shutil.copyfileobj(file, copy)
        return path


def _path(member: zipfile.ZipInfo) -> str:
    return member.filename.replace("\\", "/")
