"""A file encrypted with a passphrase, as a stream.

It holds a line that names the format, a salt, a check of the passphrase, and then the content in Cobblestone-256
(c2sp.org/chunked-encryption), which shows any change and any cut. Backups are kept for years: never change this form.
"""

import io
import os
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from cryptography.cobblestone import Cobblestone256Decryptor, Cobblestone256Encryptor
from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.kdf.scrypt import Scrypt

from hydraulics.core.errors import InputError

_FORMAT = b"FloodReview encrypted backup 1\n"
_SALT_BYTES, _KEY_BYTES, _CHECK_BYTES = 16, 32, 16
_LEAST_CHARACTERS = 12
_DAMAGED = "The backup is damaged: it has been cut short or changed since it was made."


def is_encrypted(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(_FORMAT)) == _FORMAT


@contextmanager
def encrypting(file: IO[bytes], passphrase: str) -> Iterator[Any]:
    """Gives a stream to write the content to."""
    if len(passphrase) < _LEAST_CHARACTERS:
        raise InputError(f"The passphrase needs at least {_LEAST_CHARACTERS} characters.")
    key, check = _derive(passphrase, salt := os.urandom(_SALT_BYTES))
    encryptor = Cobblestone256Encryptor(key, _FORMAT)

    class Stream(io.RawIOBase):
        def write(self, data: Any) -> int:
            file.write(encryptor.update(data))
            return len(data)

    file.write(_FORMAT + salt + check)
    yield Stream()
    file.write(encryptor.finalize())


def decrypt(file: IO[bytes], into: IO[bytes], passphrase: str) -> None:
    """What was written is the whole content only if this returns."""
    file.seek(len(_FORMAT))
    salt, stated = file.read(_SALT_BYTES), file.read(_CHECK_BYTES)
    if len(stated) < _CHECK_BYTES:
        raise InputError(_DAMAGED)
    key, check = _derive(passphrase, salt)
    if check != stated:
        raise InputError("The passphrase does not open this backup.")
    decryptor = Cobblestone256Decryptor(key, _FORMAT)
    try:
        while chunk := file.read(1 << 20):
            into.write(decryptor.update(chunk))
        into.write(decryptor.finalize())
    except InvalidTag:
        raise InputError(_DAMAGED) from None


def _derive(passphrase: str, salt: bytes) -> tuple[bytes, bytes]:
    """The key and the check. Each guess costs 128 MB of memory."""
    typed = unicodedata.normalize("NFC", passphrase).encode(errors="surrogateescape")  # keyboards differ on accents
    derived = Scrypt(salt, _KEY_BYTES + _CHECK_BYTES, n=2**17, r=8, p=1).derive(typed)
    return derived[:_KEY_BYTES], derived[_KEY_BYTES:]
