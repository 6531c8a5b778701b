import io
import random
import zipfile

import pytest

from floodreview.operations import encryption
from hydraulics.core.errors import InputError
from tests.processes import Processes

PASSPHRASE = "the río rose in June"
CONTENT = random.Random(1).randbytes(2_500_000)


@pytest.fixture(scope="module")
def encrypted():
    with encryption.encrypting(file := io.BytesIO(), PASSPHRASE) as stream:
        stream.write(CONTENT)
        assert file.tell() > 2_000_000  # It is not held back until the end.
    return file.getvalue()


def decrypted(data, passphrase=PASSPHRASE):
    encryption.decrypt(io.BytesIO(data), plain := io.BytesIO(), passphrase)
    return plain.getvalue()


def test_it_opens_however_an_accent_is_typed(encrypted):
    assert CONTENT[:16] not in encrypted
    assert decrypted(encrypted, PASSPHRASE.replace("í", "i\u0301")) == CONTENT


def test_any_cut_or_change_is_damage(encrypted):
    whole_chunks = len(encrypted) - (len(CONTENT) % 16384 + 16)
    cuts = [encrypted[:end] for end in (40, 63, 70, whole_chunks, -1)]
    for data in (*cuts, encrypted + b"\0", encrypted[:9999] + bytes(8) + encrypted[10007:]):
        with pytest.raises(InputError, match="cut short or changed"):
            decrypted(data)


def test_the_commands(processes, draft, submit, blank_reports, tmp_path):
    submit(draft())
    backup, cut, right = tmp_path / "backup.enc", tmp_path / "cut.enc", {"FLOODREVIEW_BACKUP_PASSPHRASE": PASSPHRASE}
    assert "needs a passphrase" in processes.run("floodreview", "backup", "--encrypt", backup, status=2)
    assert "at least 12" in processes.run("floodreview", "backup", backup, status=2, FLOODREVIEW_BACKUP_PASSPHRASE="a")
    assert not list(tmp_path.glob("backup*"))
    assert "It is encrypted" in processes.run("floodreview", "backup", "--encrypt", backup, **right)
    assert not zipfile.is_zipfile(backup)
    cut.write_bytes(backup.read_bytes()[:-100])

    new = Processes(tmp_path / "new")

    def stored():
        return {path: path.read_bytes() for path in (tmp_path / "new").rglob("*")}

    assert "needs a passphrase" in new.run("floodreview", "restore", backup, status=2)
    before = stored()
    assert "does not open" in new.run("floodreview", "restore", backup, status=2, FLOODREVIEW_BACKUP_PASSPHRASE="guess")
    assert "cut short" in new.run("floodreview", "restore", cut, status=2, **right)
    assert stored() == before
    assert "are intact" in new.run("floodreview", "restore", backup, **right)
