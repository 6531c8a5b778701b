"""What each release stored must open whole in this version. The data are the demo's, with a secret made for them."""

import hashlib
import json
import lzma
import zipfile
from pathlib import Path

import pytest

from tests.processes import Processes

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/backup.zip"))

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def assert_whole(server, release, folder):
    found = server.run("python", "-m", "tests.releases.use", folder / "report.pdf")
    assert json.loads(found) == json.loads((release / "contents.json").read_text())


def test_its_data_folder_is_upgraded_in_place(release, tmp_path):
    with zipfile.ZipFile(release / "backup.zip") as backup:
        backup.extractall(tmp_path, [name for name in backup.namelist() if name.startswith(("files/", "secret-key"))])
    (tmp_path / "floodreview.sqlite3").write_bytes(lzma.decompress((release / "floodreview.sqlite3.xz").read_bytes()))
    server = Processes(tmp_path)
    server.run("floodreview", "migrate")
    assert "are intact" in server.run("floodreview", "check-records")
    assert_whole(server, release, tmp_path)
    server.run("floodreview", "manage", "shell", "--command", "from tests.releases.use import decide; decide()")
    server.run("floodreview", "backup", tmp_path / "upgraded.zip")
    assert "are intact" in Processes(tmp_path / "restored").run("floodreview", "restore", tmp_path / "upgraded.zip")


def test_its_backup_is_restored(release, tmp_path):
    server = Processes(tmp_path)
    assert "are intact" in server.run("floodreview", "restore", release / "backup.zip")
    assert_whole(server, release, tmp_path)


def test_its_secret_key_is_rotated_even_if_that_is_cut_short(release, tmp_path):
    server, secret = Processes(tmp_path), tmp_path / "secret-key"
    anchor = server.run("floodreview", "restore", release / "backup.zip").split()[-1]
    old = secret.read_text()
    server.run("floodreview", "rotate-secret")
    new = secret.read_text()
    assert new != old and secret.stat().st_mode & 0o077 == 0

    secret.rename(tmp_path / "secret-key.new")  # as if the power had failed just before the last step
    secret.write_text(old)
    server.run("floodreview", "rotate-secret")
    assert secret.read_text() == new

    server.run("floodreview", "backup", tmp_path / "rotated.zip")
    restored = Processes(tmp_path / "restored")
    assert anchor in restored.run("floodreview", "restore", tmp_path / "rotated.zip")
    assert_whole(restored, release, tmp_path)


def test_an_authenticator_in_its_backup_works_and_is_not_left_in_the_clear(release, tmp_path):
    if release.name != "0.1.0":
        pytest.skip("Later releases store none in the clear.")
    key, code = "ab12" * 10, "abcdefgh"
    device = {"id": 1, "user_id": 1, "name": "app", "confirmed": True, "throttling_failure_count": 0}
    device |= dict.fromkeys(("throttling_failure_timestamp", "created_at", "last_used_at"))
    app = {"key": key, "step": 30, "t0": 0, "digits": 6, "tolerance": 1, "drift": 0, "last_t": -1}
    rows = {
        "otp_totp_totpdevice": device | app,
        "otp_static_staticdevice": device,
        "otp_static_statictoken": {"id": 1, "device_id": 1, "token": code},
    }
    added = {f"tables/{table}.jsonl": json.dumps(row).encode() for table, row in rows.items()}
    with zipfile.ZipFile(release / "backup.zip") as old, zipfile.ZipFile(tmp_path / "backup.zip", "w") as copy:
        manifest = json.loads(old.read("manifest.json"))
        manifest["sha256"] |= {name: hashlib.sha256(data).hexdigest() for name, data in added.items()}
        added["manifest.json"] = json.dumps(manifest)
        for name in old.namelist():
            copy.writestr(name, added.get(name) or old.read(name))

    server = Processes(tmp_path / "home")
    assert "are intact" in server.run("floodreview", "restore", tmp_path / "backup.zip")
    stored = b"".join(path.read_bytes() for path in tmp_path.glob("home/floodreview.sqlite3*"))
    assert key.encode() not in stored and code.encode() not in stored
    signs_in = f"from tests.releases.use import give_codes; give_codes({key!r}, {code!r})"
    server.run("floodreview", "manage", "shell", "--command", signs_in)


def test_its_report_verifies_and_its_study_file_computes(release, tmp_path):
    found = json.loads(Processes(tmp_path).run("floodreview", "verify", release / "report.pdf", "--json"))
    assert found["recomputes"] and isinstance(found["changed_findings"], list)
    assert json.loads(Processes(tmp_path).run("floodreview", "check", release / "study.json", "--json"))["findings"]
