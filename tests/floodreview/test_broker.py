"""Jobs handed out by Celery, through a real Redis that is killed and restarted."""

import pytest
from django.db import connection
from django.utils import timezone
from redis import Redis

from floodreview.jobs import broker, running
from floodreview.jobs.models import Job, State
from floodreview.operations import tampering
from floodreview.reviews.models import Decision
from tests import troubled_jobs
from tests.floodreview.test_workers import attempts, deciding, ended, is_gone
from tests.processes import Processes, wait_for

pytestmark = pytest.mark.usefixtures("blank_reports")

on_postgres = pytest.mark.skipif(
    connection.vendor == "sqlite", reason="Several machines share PostgreSQL: see make test-postgres"
)
QUICK = {"FLOODREVIEW_JOB_SILENCE_SECONDS": "4"}


@pytest.fixture
def queued(redis, settings):
    """Has this process, too, use the broker. Counts the messages there."""
    settings.SECRET_BROKER_URL = redis.url
    return lambda: Redis.from_url(redis.url).llen("floodreview.jobs")


@pytest.fixture
def approve(draft, submit, people, tmp_path):
    def start():
        move = deciding(submit(draft()), "approve") | {"folder": str(tmp_path)}
        return running.enqueue(people.administrator, "Approve", troubled_jobs.perform_on_cue, "/", **move)

    return start


@on_postgres
def test_a_killed_worker_and_a_doubled_message_decide_once(processes, queued, approve, tmp_path):
    job = approve()
    assert queued() == 1
    first = processes.start("floodreview", "worker", "--jobs", 1)
    [pid] = wait_for(lambda: attempts(tmp_path, job))
    first.kill()
    wait_for(lambda: is_gone(pid))

    (tmp_path / "go").touch()
    for _ in range(3):
        broker._app(processes.environment["FLOODREVIEW_BROKER_URL"]).send_task("floodreview.jobs", [str(job.pk)])
    processes.start("floodreview", "worker", **QUICK)
    assert (ended(job).state, ended(job).attempt) == (State.DONE, 2)
    wait_for(lambda: queued() == 0)
    assert (len(attempts(tmp_path, job)), Decision.objects.count()) == (2, 1)
    assert not list(tampering.faults())


@on_postgres
def test_a_restarted_redis_loses_and_doubles_nothing(
    processes, redis, queued, approve, people, tmp_path, caplog, capfd
):
    underway = approve()
    processes.start("floodreview", "worker", "--jobs", 1, **QUICK)
    wait_for(lambda: attempts(tmp_path, underway))
    lost = running.enqueue(people.applicant, "Lost", troubled_jobs.succeed, "/")
    assert queued() >= 1
    redis.kill()
    unsent = running.enqueue(people.rival, "Unsent", troubled_jobs.succeed, "/")
    (tmp_path / "go").touch()
    assert ended(underway).state == State.DONE
    finished_at = timezone.now()
    # Redis stays down until the idle worker has tried to offer both again.
    wait_for(lambda: Job.objects.filter(state=State.WAITING, heard_at__gt=finished_at).count() == 2)

    redis.start()
    later = running.schedule(people.reviewer, "Later", troubled_jobs.succeed)
    assert [(ended(job).state, ended(job).attempt) for job in (underway, lost, unsent, later)] == [(State.DONE, 1)] * 4
    assert Decision.objects.count() == 1
    printed = caplog.text + "".join(capfd.readouterr())
    assert "did not take it" in printed and redis.password not in printed


def test_a_wrong_password_is_not_printed_and_the_job_waits(redis, people, settings, caplog):
    settings.SECRET_BROKER_URL = redis.url.replace(redis.password, "hunter2")
    running.enqueue(people.applicant, "Compute", troubled_jobs.succeed, "/")
    assert Job.objects.get().state == State.WAITING
    assert "did not take it" in caplog.text and "hunter2" not in caplog.text


def test_one_machine_needs_neither_package(tmp_path):
    script = "import sys; sys.modules.update(celery=None, kombu=None, redis=None); from floodreview import wsgi\n"
    script += "from floodreview.jobs import worker; worker.start_workers(0); print('Started')"
    server = Processes(tmp_path, FLOODREVIEW_SECRET_KEY="s" * 50)
    assert "Started" in server.run("python", "-c", script)
    refusal = server.run("python", "-c", script, status=1, FLOODREVIEW_BROKER_URL="redis://127.0.0.1:1")
    assert "Install floodreview[production]" in refusal
