import time
import uuid
from contextvars import ContextVar

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone

_REPORT_EVERY_S = 0.5


class State(models.TextChoices):
    WAITING = "waiting"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    ASKING = "asking"


class SupersededError(Exception):
    """This attempt at a job was given up for dead, so it must have no effect."""


class JobQuerySet(models.QuerySet["Job"]):
    def unfinished(self) -> "JobQuerySet":
        return self.filter(state__in=(State.WAITING, State.RUNNING))

    def ready(self) -> "JobQuerySet":
        """Those that may begin now, in their turn."""
        due = self.filter(Q(due_at=None) | Q(due_at__lte=timezone.now()), state=State.WAITING)
        return due.order_by(F("due_at").asc(nulls_first=True), "created_at")


class Job(models.Model):
    """The table is the queue. A worker claims a row, and holds it for as long as it keeps `heard_at` fresh."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    title = models.CharField(max_length=120)
    function = models.CharField(max_length=200)  # a dotted path, set only by our own code
    arguments = models.JSONField()
    back_url = models.CharField(max_length=300)  # the page that shows a failure, with what was typed

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    progress = models.FloatField(null=True)  # None where the work cannot tell
    next_url = models.CharField(max_length=300, blank=True)
    message = models.TextField(blank=True)  # what was done, or why it was not
    field = models.CharField(max_length=60, blank=True)  # the input at fault
    output = models.FileField(upload_to="jobs", blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    due_at = models.DateTimeField(null=True)  # set for work that nobody is watching, which gives way to the rest
    attempt = models.PositiveSmallIntegerField(default=0)
    interruptions = models.PositiveSmallIntegerField(default=0)
    heard_at = models.DateTimeField(null=True)  # while it waits, when it was last offered to a broker
    took_effect = models.BooleanField(default=False)
    confirmed = models.BooleanField(default=False)

    objects = JobQuerySet.as_manager()

    _reported_at = 0.0

    class Meta:
        indexes = [models.Index(fields=["state", "created_at"])]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    def report(self, share: float) -> None:
        if time.monotonic() - self._reported_at > _REPORT_EVERY_S:
            self._reported_at = time.monotonic()
            self.held.update(progress=share)

    @property
    def held(self) -> models.QuerySet["Job"]:
        """This job's row, while this attempt at it is the one running."""
        return Job.objects.filter(pk=self.pk, attempt=self.attempt, state=State.RUNNING)


current: ContextVar[Job | None] = ContextVar("job", default=None)


def note_effect(next_url: str) -> None:
    """Call inside a transaction that must not be repeated. If a job is behind it, that job is never run again."""
    if (job := current.get()) and not job.held.update(took_effect=True, next_url=next_url):
        raise SupersededError
