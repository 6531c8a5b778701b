"""The containers' own commands as plain processes, with files in a local S3 server; and backups of that server."""

import hashlib
import json
import os
import re
import secrets
import zipfile
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from urllib.parse import urlencode

import boto3
import pytest
from django.db import connection
from moto.server import ThreadedMotoServer

from floodreview.jobs.models import Job, State
from floodreview.reports.models import Report
from floodreview.reviews import services
from floodreview.reviews.models import Submission
from tests.processes import COMPOSE, ROOT, Processes, database_url, free_port, is_listening, wait_for

HOST = "permits.example.org"  # only ever a Host header: every connection is to 127.0.0.1
DOCKERFILE = (ROOT / "Dockerfile").read_text()


@pytest.fixture
def s3(monkeypatch):
    """The variables that put a server's files in a new bucket, and a function that lists it."""
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    endpoint = f"http://127.0.0.1:{server.get_host_and_port()[1]}"
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    aws = {"AWS_ACCESS_KEY_ID": "test", "AWS_SECRET_ACCESS_KEY": "test", "AWS_DEFAULT_REGION": "us-east-1"}
    aws |= {"AWS_EC2_METADATA_DISABLED": "true", "NO_PROXY": "127.0.0.1", "no_proxy": "127.0.0.1"}
    for name, value in aws.items():
        monkeypatch.setenv(name, value)
    client = boto3.Session().client("s3", endpoint_url=endpoint)

    def bucket():
        client.create_bucket(Bucket=(name := secrets.token_hex(8)))
        variables = aws | {"FLOODREVIEW_S3_BUCKET": name, "FLOODREVIEW_S3_ENDPOINT": endpoint}
        return variables, lambda: [each["Key"] for each in client.list_objects_v2(Bucket=name).get("Contents", [])]

    yield bucket
    server.stop()


@pytest.fixture
def empty_database():
    """The DATABASE_URL of a new PostgreSQL database."""
    name = f"restored_{secrets.token_hex(4)}"
    connection.cursor().execute(f"CREATE DATABASE {name}")
    yield database_url(name)
    connection.cursor().execute(f"DROP DATABASE {name} WITH (FORCE)")


def ask(port, address, form=None, **headers):
    web = HTTPConnection("127.0.0.1", port, timeout=120)
    headers = {"Host": HOST, "Origin": f"https://{HOST}", "Content-Type": "application/x-www-form-urlencoded"} | headers
    web.request("POST" if form else "GET", address, form and urlencode(form), headers)
    response = web.getresponse()
    response.content = response.read()
    web.close()
    return response


@pytest.mark.skipif(connection.vendor == "sqlite", reason="The containers use PostgreSQL: see make test-postgres")
def test_a_county_server_takes_one_submission_and_is_restored_elsewhere(
    processes, redis, s3, empty_database, draft, browse, tmp_path
):
    storage, stored = s3()
    processes.environment |= storage | {"FLOODREVIEW_URL": f"https://{HOST}"}
    processes.run(*COMPOSE["migrate"]["command"])
    assert "no issues" in processes.run("floodreview", "manage", "check", "--deploy", "--fail-level", "WARNING")
    port, web = free_port(), json.loads(re.search(r"^CMD (.*)", DOCKERFILE, re.MULTILINE)[1])
    processes.start(*web[:-1], f"127.0.0.1:{port}", WEB_CONCURRENCY="2")
    processes.start(*COMPOSE["worker"]["command"][:-1], tmp_path / "pulse")
    wait_for(lambda: is_listening(port))

    assert ask(port, "/healthz", Host="127.0.0.1:8000").status == 200
    assert ask(port, "/", **{"X-Forwarded-Proto": "http"}).headers["Location"] == f"https://{HOST}/"
    assert ask(port, "/", Host="other.example.org").status == 400
    assert "max-age=" in ask(port, "/static/icon.svg").headers["Strict-Transport-Security"]

    application, token = draft(), "t" * 32
    services.freeze(application=application, actor=application.applicant)
    cookie = f"sessionid={browse(application.applicant).session.session_key}; csrftoken={token}"
    form = {"csrfmiddlewaretoken": token, "revision": 1, "attest": "on"}
    with ThreadPoolExecutor() as pool:
        clicks = [pool.submit(ask, port, f"/applications/{application.pk}/submit/", form, Cookie=cookie) for _ in "12"]
    assert {click.result().headers["Location"] for click in clicks} == {Job.objects.get().get_absolute_url()}
    assert wait_for(Job.objects.filter(state__in=(State.DONE, State.FAILED)).first).state == State.DONE
    report = Report.objects.get()
    assert (Submission.objects.count(), stored()) == (1, [report.file.name])
    pdf = ask(port, f"/reports/{report.code}.pdf", Cookie=cookie).content
    assert hashlib.sha256(pdf).hexdigest() == report.sha256

    anchor = processes.run("floodreview", "check-records").split()[-1]
    processes.run("floodreview", "backup", backup := tmp_path / "backup.zip")
    assert backup.stat().st_mode & 0o077 == 0
    storage, stored = s3()
    with Processes(tmp_path / "new", DATABASE_URL=empty_database, **storage) as new:
        assert anchor in new.run("floodreview", "restore", backup)
        assert stored() == [report.file.name]
        assert "already has accounts" in new.run("floodreview", "restore", backup, status=2)
        new.run("python", "-m", "tests.releases.use", tmp_path / "again.pdf")
        assert (tmp_path / "again.pdf").read_bytes() == pdf
        new.run("floodreview", "verify", tmp_path / "again.pdf")


def test_a_backup_is_refused_if_damaged_or_without_its_secret(processes, draft, submit, blank_reports, tmp_path):
    submit(draft())
    processes.run("floodreview", "backup", "--without-secret", backup := tmp_path / "backup.zip")
    with zipfile.ZipFile(backup) as whole, zipfile.ZipFile(tmp_path / "edited.zip", "w") as edited:
        assert "secret-key" not in whole.namelist()
        for name in whole.namelist():
            edited.writestr(name, whole.read(name).replace(b'"Applicant"', b'"Another"'))
    (tmp_path / "cut.zip").write_bytes(backup.read_bytes()[:-100])

    with Processes(tmp_path / "new") as new:
        for name, cause in {"edited": "has changed", "cut": "damaged", "backup": "FLOODREVIEW_SECRET_KEY"}.items():
            assert cause in new.run("floodreview", "restore", tmp_path / f"{name}.zip", status=2)
        new.run("floodreview", "migrate")  # a server that was started, but never set up, can still be restored to
        secret = processes.environment["FLOODREVIEW_SECRET_KEY"]
        assert "are intact" in new.run("floodreview", "restore", backup, FLOODREVIEW_SECRET_KEY=secret)


def test_the_operator_lets_a_user_back_in(processes, people, client):
    link = processes.run("floodreview", "recover", "Rival@example.org", "--second-factor").split()[-1]
    assert client.get(link, follow=True).context["validlink"]


def test_the_containers_run_as_a_user_and_no_secret_has_a_default():
    assert re.search(r"^USER [1-9]", DOCKERFILE, re.MULTILINE)
    for service in COMPOSE.values():
        for name, value in service.get("environment", {}).items():
            assert name in ("POSTGRES_USER", "FLOODREVIEW_BROKER_URL") or re.search(r"\$\{\w+:\?", value), name
    assert "ports" not in COMPOSE["broker"]  # It has no password.
