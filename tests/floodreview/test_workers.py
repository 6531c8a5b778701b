"""Real workers that are killed, raced and given runaway jobs."""

import subprocess

import pytest

from floodreview.communities.services import set_role
from floodreview.jobs import running, worker
from floodreview.jobs.models import Job, State
from floodreview.operations import tampering
from floodreview.reports.models import Report
from floodreview.reviews import jobs
from floodreview.reviews.models import Decision
from tests import troubled_jobs
from tests.processes import wait_for

pytestmark = pytest.mark.usefixtures("blank_reports")


def deciding(application, key):
    return {"pk": application.pk, "key": key, "given": {"revision": 1, "reasons": "On the evidence."}}


def ended(job):
    return wait_for(Job.objects.filter(pk=job.pk, state__in=(State.DONE, State.FAILED)).first)


def attempts(folder, job):
    """The process of each attempt that began."""
    return [int(path.name.rpartition("-")[2]) for path in sorted(folder.glob(f"{job.pk}-*"))]


def is_gone(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
    return state.strip()[:1] in ("", "Z")


def test_the_job_of_a_killed_worker_is_run_again_and_decides_once(processes, draft, submit, people, tmp_path):
    application = submit(draft())
    move = deciding(application, "approve") | {"folder": str(tmp_path)}
    job = running.enqueue(people.administrator, "Approve", troubled_jobs.perform_on_cue, "/", **move)
    first = processes.start("floodreview", "worker", "--jobs", 1)
    [pid] = wait_for(lambda: attempts(tmp_path, job))
    first.kill()
    wait_for(lambda: is_gone(pid))
    assert not Decision.objects.exists()

    (tmp_path / "go").touch()
    processes.start("floodreview", "worker", "--jobs", 1, FLOODREVIEW_JOB_SILENCE_SECONDS="4")
    assert (ended(job).state, ended(job).attempt) == (State.DONE, 2)
    assert Decision.objects.count() == Report.objects.filter(kind="determination").count() == 1
    assert not list(tampering.faults())


def test_a_crash_is_tried_three_times_unless_its_work_was_done(processes, draft, submit, people, browse, tmp_path):
    application, folder = submit(draft()), str(tmp_path)
    move = deciding(application, "deny") | {"folder": folder}
    done = running.enqueue(people.administrator, "Deny", troubled_jobs.perform_and_die, "/", **move)
    check = f"/applications/{draft().pk}/check/"
    doomed = running.enqueue(people.applicant, "Compute", troubled_jobs.die, check, folder=folder)
    processes.start("floodreview", "worker")

    assert (ended(done).state, ended(done).next_url) == (State.DONE, application.get_absolute_url())
    assert (len(attempts(tmp_path, done)), Decision.objects.count()) == (1, 1)
    assert (ended(doomed).state, len(attempts(tmp_path, doomed))) == (State.FAILED, 3)
    assert b"interrupted 3 times" in browse(people.applicant).get(doomed.get_absolute_url(), follow=True).content


def test_a_runaway_is_stopped_and_the_next_job_runs(processes, people, tmp_path):
    runaway = running.enqueue(people.applicant, "Compute", troubled_jobs.run_away, "/", folder=str(tmp_path))
    following = running.enqueue(people.applicant, "Next", troubled_jobs.succeed, "/")
    limits = {"FLOODREVIEW_JOB_SECONDS": "3", "FLOODREVIEW_JOB_SILENCE_SECONDS": "4"}
    processes.start("floodreview", "worker", "--jobs", 1, "--pulse", tmp_path / "pulse", **limits)
    assert "stopped after 3 seconds" in ended(runaway).message
    assert [is_gone(pid) for pid in attempts(tmp_path, runaway)] == [True]
    assert ended(following).state == State.DONE
    assert (tmp_path / "pulse").exists()


def test_two_officials_deciding_at_once_give_one_decision(processes, draft, submit, people, county, tmp_path):
    set_role(community=county, user=people.reviewer, role="administrator")
    application = submit(draft())
    rivals = [
        running.enqueue(
            user, key, troubled_jobs.perform_on_cue, "/", folder=str(tmp_path), **deciding(application, key)
        )
        for user, key in ((people.administrator, "approve"), (people.reviewer, "deny"))
    ]
    processes.start("floodreview", "worker")
    wait_for(lambda: all(attempts(tmp_path, job) for job in rivals))
    (tmp_path / "go").touch()

    winner, loser = sorted(map(ended, rivals), key=lambda job: job.state)
    assert (winner.state, loser.state) == (State.DONE, State.FAILED)
    assert "cannot be done now" in loser.message
    application.refresh_from_db()
    assert (Decision.objects.get().by, Decision.objects.get().outcome) == (winner.user, application.status)
    assert Report.objects.filter(kind="determination").count() == 1
    assert not list(tampering.faults())


def test_an_attempt_given_up_for_dead_has_no_effect_if_it_wakes(draft, submit, people, settings):
    settings.JOBS_INLINE = False
    job = running.enqueue(people.administrator, "Deny", jobs.perform, "/", **deciding(submit(draft()), "deny"))
    assert running.claim(job)
    worker.take_back_abandoned()
    assert Job.objects.get().state == State.RUNNING
    settings.JOB_SILENCE_SECONDS = -60
    worker.take_back_abandoned()
    running.run(job)
    assert (Job.objects.get().state, Decision.objects.count()) == (State.WAITING, 0)
