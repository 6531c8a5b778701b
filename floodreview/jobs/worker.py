"""Takes jobs from the queue, watches each run, and takes back those of workers that have died."""

import datetime
import logging
import threading
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from queue import SimpleQueue

from django.conf import settings
from django.core.management import call_command
from django.db import close_old_connections, transaction
from django.db.models.functions import Now
from django.utils import timezone

from floodreview.jobs import running
from floodreview.jobs.models import Job, JobQuerySet, State
from floodreview.jobs.runner import Runner

_MOST_ATTEMPTS = 3
_LOOK_EVERY_S = 0.15
_KEPT_FOR = datetime.timedelta(days=2)

_log = logging.getLogger(__name__)


def start_workers(count: int = 2, pulse: Path | None = None) -> None:
    """In threads that stop with this process. Two, so that a long job does not hold up a short one."""

    def take_back() -> None:
        take_back_abandoned()
        if pulse:
            pulse.touch()

    duties: list[tuple[Callable[[], None], float]]
    if settings.SECRET_BROKER_URL:
        from floodreview.jobs import broker

        duties = [(partial(_work_for_broker, count), 1), (broker.offer_due, 1)]
    else:
        duties = [(_Slot().work, _LOOK_EVERY_S) for _ in range(count)]
    for duty in (*duties, (take_back, min(settings.JOB_SILENCE_SECONDS / 4, 10)), (_tidy, 3600)):
        threading.Thread(target=_repeat, args=duty, daemon=True).start()


def take_back_abandoned() -> None:
    silence = datetime.timedelta(seconds=settings.JOB_SILENCE_SECONDS)
    for job in Job.objects.filter(state=State.RUNNING, heard_at__lt=Now() - silence):
        _interrupted(job)


def _tidy() -> None:
    for old in Job.objects.filter(
        created_at__lt=timezone.now() - _KEPT_FOR, state__in=(State.DONE, State.FAILED, State.ASKING)
    ):
        running.discard_uploads(old)
        old.output.delete(save=False)
        old.delete()
    call_command("clearsessions")


def _work_for_broker(count: int) -> None:
    from floodreview.jobs import broker

    idle: SimpleQueue[_Slot] = SimpleQueue()
    for _ in range(count):
        idle.put(slot := _Slot())
        slot.ready_runner()

    def take(pk: str) -> None:
        slot = idle.get()
        try:
            close_old_connections()
            slot.take_first(Job.objects.filter(pk=pk))
        finally:
            idle.put(slot)

    broker.consume(take, count)


class _Slot:
    """Runs one job at a time."""

    runner: Runner | None = None

    def work(self) -> None:
        while self.take_first(Job.objects.all()):
            pass

    def take_first(self, jobs: JobQuerySet) -> bool:
        """Whether any of them was ready. Another worker may yet have claimed it first."""
        runner = self.ready_runner()
        if (job := jobs.ready().first()) and running.claim(job):
            try:
                _watch(job, runner)
            except Exception:
                runner.stop()
                raise
        return job is not None

    def ready_runner(self) -> Runner:
        if not (self.runner and self.runner.is_alive):
            self.runner = Runner()
        return self.runner


def _watch(job: Job, runner: Runner) -> None:
    runner.begin(job.pk, job.attempt)
    deadline = time.monotonic() + settings.JOB_SECONDS
    while not runner.has_ended(min(settings.JOB_SILENCE_SECONDS / 4, 5)):
        if time.monotonic() > deadline:
            runner.stop()
            limit = f"{settings.JOB_SECONDS:g} seconds"
            _interrupted(job, f"This was stopped after {limit}. Make it smaller, or ask the server's operator.")
            return
        if not job.held.update(heard_at=Now()):  # just finished, or taken back from us
            if not runner.has_ended(5):
                runner.stop()
            return
    _interrupted(job)  # does nothing to a job that has finished


@transaction.atomic
def _interrupted(job: Job, final_cause: str = "") -> None:
    """Settle an attempt that ended without saying how."""
    if (found := job.held.select_for_update().first()) is None:
        return
    if found.took_effect:
        running.finish(job, State.DONE)
    elif final_cause or found.interruptions + 1 >= _MOST_ATTEMPTS:
        cause = f"This was interrupted {_MOST_ATTEMPTS} times, and is not done. Tell the server's operator."
        _log.error("Job %s is given up after attempt %s", job.pk, job.attempt)
        running.finish(job, State.FAILED, message=final_cause or cause)
    else:
        job.held.update(state=State.WAITING, interruptions=found.interruptions + 1, heard_at=None)


def _repeat(duty: Callable[[], None], every_s: float) -> None:
    while True:
        try:
            duty()
        except Exception:  # the database may be restarting
            _log.exception("A worker met a fault, and will try again")
            close_old_connections()
            time.sleep(2)
        time.sleep(every_s)
