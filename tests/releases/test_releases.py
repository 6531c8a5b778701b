"""What each release stored must open whole in this version. The data are the demo's, with a secret made for them."""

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


def test_its_report_verifies_and_its_study_file_computes(release, tmp_path):
    found = json.loads(Processes(tmp_path).run("floodreview", "verify", release / "report.pdf", "--json"))
    assert found["recomputes"] and isinstance(found["changed_findings"], list)
    assert json.loads(Processes(tmp_path).run("floodreview", "check", release / "study.json", "--json"))["findings"]
