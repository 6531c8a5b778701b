"""Starting a job, and running it. A job may be run again after a crash: see `note_effect`."""

import datetime
import json
import logging
import re
import shutil
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.db import connection, transaction
from django.db.models.functions import Now
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.module_loading import import_string

from floodreview.accounts.models import SignedIn, User
from floodreview.jobs.models import Job, State, SupersededError, current
from hydraulics.core.errors import InputError

_PATIENCE_S = 1.0
_DOUBLE_CLICK = datetime.timedelta(seconds=5)
_UPLOAD = re.compile(r'"(uploads/[0-9a-f-]{32,36}[\w.]*)"')


class RefusedError(Exception):
    """Work that cannot be done now, for a reason that the user should read."""


class PostponedError(Exception):
    """Work that is to be tried again after a wait."""

    def __init__(self, wait: datetime.timedelta) -> None:
        self.wait = wait


class _UnconfirmedError(Exception):
    """Work that waits for its user's word."""


def confirm(job: Job, preview: str) -> None:
    """Stop and show what the job is about to replace. If the user agrees, it runs again and passes here."""
    if not job.confirmed:
        raise _UnconfirmedError(preview)


def start(request: SignedIn, title: str, function: Callable[..., str], back_url: str, **arguments: Any) -> HttpResponse:
    """Run `function(job, **arguments)`, which returns the address to go on to. A quick job shows no progress page.

    A file stored as `uploads/<uuid>` and named in the arguments is deleted when the job ends.
    """
    job = enqueue(request.user, title, function, back_url, **arguments)
    # No worker sees a job before its transaction commits, so inside one there is nothing to wait for.
    deadline = time.monotonic() + (0 if connection.in_atomic_block else _PATIENCE_S)
    while time.monotonic() < deadline and Job.objects.unfinished().filter(pk=job.pk).exists():
        time.sleep(0.05)
    return redirect(job)


def enqueue(user: User, title: str, function: Callable[..., str], back_url: str, **arguments: Any) -> Job:
    """A double click gets the job that the first click started."""
    path, stored = _path_of(function), json.loads(json.dumps(arguments))
    recent = Job.objects.unfinished().filter(user=user, function=path, created_at__gt=timezone.now() - _DOUBLE_CLICK)
    with transaction.atomic():
        User.objects.select_for_update(no_key=True).get(pk=user.pk)  # so that the clicks take turns
        job = next((job for job in recent if job.arguments == stored), None) or Job.objects.create(
            user=user, title=title[:120], function=path, arguments=stored, back_url=back_url
        )
    _set_going(job)
    return job


def schedule(user: User, title: str, function: Callable[..., str], **arguments: Any) -> Job:
    """Queue work that nobody waits for. It stands or falls with the caller's transaction."""
    job = Job.objects.create(
        user=user, title=title[:120], function=_path_of(function), arguments=arguments, due_at=timezone.now()
    )
    transaction.on_commit(partial(_run_if_inline, job))
    return job


def is_underway(function: Callable[..., str]) -> bool:
    return Job.objects.unfinished().filter(function=_path_of(function)).exists()


def _path_of(function: Callable[..., str]) -> str:
    return f"{function.__module__}.{function.__name__}"


def go_ahead(job: Job) -> None:
    Job.objects.filter(pk=job.pk, state=State.ASKING).update(
        state=State.WAITING, confirmed=True, message="", heard_at=None
    )
    _set_going(job)


def _set_going(job: Job) -> None:
    """Someone is waiting, so a broker is told now, and not at the workers' next look at the table."""
    _run_if_inline(job)
    if settings.SECRET_BROKER_URL:
        from floodreview.jobs import broker

        transaction.on_commit(partial(broker.offer_due, pk=job.pk))


def _run_if_inline(job: Job) -> None:
    if settings.JOBS_INLINE and claim(job):
        run(job)


def failed_job(request: SignedIn) -> Job | None:
    """The job whose failure sent the user back to this page."""
    try:
        return Job.objects.filter(user=request.user, state=State.FAILED, pk=request.GET["job"]).first()
    except (KeyError, ValidationError):
        return None


def claim(job: Job) -> bool:
    """Take a waiting job. Of several workers that try at once, one succeeds."""
    waiting = Job.objects.filter(pk=job.pk, state=State.WAITING, attempt=job.attempt)
    if not waiting.update(state=State.RUNNING, attempt=job.attempt + 1, heard_at=Now(), progress=None):
        return False
    job.refresh_from_db()
    return True


def run(job: Job) -> None:
    """Do a job that has been claimed, and record how it ended."""
    running = current.set(job)
    try:
        next_url = import_string(job.function)(job, **job.arguments)
    except SupersededError:
        pass
    except PostponedError as postponed:
        job.held.update(state=State.WAITING, due_at=timezone.now() + postponed.wait, heard_at=None)
    except _UnconfirmedError as preview:
        job.held.update(state=State.ASKING, message=str(preview).replace("\0", ""))
    except (InputError, RefusedError, PermissionDenied) as error:
        finish(job, State.FAILED, message=str(error), field=str(next(iter(getattr(error, "path", ())), ""))[:60])
    except Exception:
        logging.getLogger(__name__).exception("Job %s failed", job.pk)
        finish(job, State.FAILED, message="Something went wrong on our side. Tell the server's operator.")
    else:
        finish(job, State.DONE, next_url=next_url, message=job.message, output=job.output.name or "")
    finally:
        current.reset(running)


def finish(job: Job, state: State, **outcome: str) -> None:
    if job.held.update(state=state, **{name: text.replace("\0", "") for name, text in outcome.items()}):
        discard_uploads(job)
        # Scheduled work has no form to fill in again, and a mail's text may hold a private link.
        Job.objects.filter(pk=job.pk).exclude(due_at=None).update(arguments={})


def store_uploads(uploads: Iterable[UploadedFile]) -> dict[str, str]:
    """By name. A browser sends no folders, so a second file of one name is given a numbered one."""
    stored: dict[str, str] = {}
    for number, file in enumerate(uploads, 1):
        name = f"{number}/{file.name}" if file.name in stored else str(file.name)
        stored[name] = default_storage.save(f"uploads/{uuid4()}", file)
    return stored


def upload_readers(files: dict[str, str]) -> dict[str, Callable[[], bytes]]:
    """`files` gives the place in storage of each uploaded file. Each is read only when it is needed."""

    def read(place: str) -> bytes:
        with default_storage.open(place) as file:
            return file.read()

    return {name: partial(read, place) for name, place in files.items()}


@contextmanager
def upload_paths(files: dict[str, str]) -> Iterator[dict[str, Path]]:
    """The same files on this machine's disk, for those too large to hold in memory."""
    with tempfile.TemporaryDirectory(prefix="floodreview-") as folder:
        paths = {name: Path(folder, str(number)) for number, name in enumerate(files)}
        for name, place in files.items():
            with default_storage.open(place) as file, paths[name].open("wb") as copy:
                shutil.copyfileobj(file, copy)
        yield paths


def discard_uploads(job: Job) -> None:
    for place in _UPLOAD.findall(json.dumps(job.arguments)):
        default_storage.delete(place)
