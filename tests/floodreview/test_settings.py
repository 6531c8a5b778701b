"""A setting that cannot be used is named, and its password is never printed."""

import runpy
import traceback

import pytest

from floodreview.home import SERVICES
from hydraulics.core.errors import InputError
from tests.processes import ROOT, Processes, free_port

URLS = {
    "EMAIL_URL": "smtp+tls",
    "DATABASE_URL": "postgres",
    "FLOODREVIEW_BROKER_URL": "redis",
    "FLOODREVIEW_S3_ENDPOINT": "https",
    "FLOODREVIEW_URL": "https",
}
SLIPS = [
    "{}://user:hunter2/x@127.0.0.1/0",
    "{}://user:12/hunter2@127.0.0.1/0",
    "{}://user:12?hunter2@127.0.0.1/0",
    "{}://user:a@hunter2/b@127.0.0.1/0",
    "{}://user:hunter2",
    "{}://user:pass@127.0.0.1:hunter2/0",
    "{}:/user:hunter2@127.0.0.1/0",
    '"{}://user:hunter2@127.0.0.1/0"',
    "hunter2://127.0.0.1/0",
    "user:hunter2@127.0.0.1/0",
    "//user:hunter2@127.0.0.1/0",
]


@pytest.fixture
def load(monkeypatch):
    """Reads the settings, and connects to nothing."""

    def read(**variables):
        for name, value in (dict.fromkeys(SERVICES, "") | {"FLOODREVIEW_S3_BUCKET": "b"} | variables).items():
            monkeypatch.setenv(name, value)
        return runpy.run_path(str(ROOT / "floodreview/settings.py"))

    return read


@pytest.mark.parametrize("name", URLS)
def test_a_bad_address_is_refused_without_its_password(load, name, recwarn):
    for slip in SLIPS:
        with pytest.raises(InputError, match=f"^{name} must be") as refusal:
            load(**{name: slip.format(URLS[name])})
        assert "hunter2" not in "".join(traceback.format_exception(refusal.value))
    assert not recwarn


@pytest.mark.parametrize("name", ["PROXIES", "JOB_SECONDS", "JOB_SILENCE_SECONDS", "TIME_ZONE"])
def test_any_other_bad_value_is_named(load, name):
    with pytest.raises(InputError, match=f"^FLOODREVIEW_{name} must be a"):
        load(**{f"FLOODREVIEW_{name}": "soon"})


@pytest.mark.parametrize(
    ("url", "key", "value"),
    [
        ("postgres://u:a%2Fb@127.0.0.1/name", "PASSWORD", "a/b"),
        ("postgres://u:a#b@127.0.0.1/name", "PASSWORD", "a#b"),
        ("postgres://u:a@b@127.0.0.1/name", "PASSWORD", "a@b"),
        ("postgres://127.0.0.1:5432/name?user=a@b", "NAME", "name"),
        ("postgres://u:p@127.0.0.1:5432,127.0.0.2:5433/name", "PORT", "5432,5433"),
        ("postgres:///name", "NAME", "name"),
        ("sqlite:////srv/a@b/data.sqlite3", "NAME", "/srv/a@b/data.sqlite3"),
    ],
)
def test_unusual_database_addresses_are_read(load, url, key, value):
    assert load(DATABASE_URL=url)["DATABASES"]["default"][key] == value


def test_a_mail_user_may_be_an_address(load):
    read = load(EMAIL_URL="smtp+tls://permits@example.org:a%23b@127.0.0.1:587")
    assert (read["EMAIL_HOST_USER"], read["EMAIL_HOST_PASSWORD"]) == ("permits@example.org", "a#b")


def test_the_commands_print_no_password_and_no_traceback(tmp_path):
    server = Processes(tmp_path)
    printed = server.run("floodreview", "manage", "check", status=2, EMAIL_URL="smtp://u:hunter2#@127.0.0.1")
    assert printed.startswith("Error: EMAIL_URL must be")
    closed = f"postgres://u:hunter2@127.0.0.1:{free_port()}/name"
    printed += server.run("floodreview", "migrate", status=2, DATABASE_URL=closed)
    assert "Cannot open the database" in printed
    assert "hunter2" not in printed and "Traceback" not in printed
