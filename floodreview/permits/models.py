import datetime
from functools import cached_property
from typing import Self

from django.db import models
from django.utils import timezone

from floodreview.permits.elevations import least_ft
from floodreview.records.models import Permanent
from floodreview.studies.models import Application, Attachment, Entry, Status, Verb
from hydraulics.criteria.findings import Finding, Outcome
from hydraulics.study.facts import FloodSummary


class State(models.TextChoices):
    OPEN = "open", "In force"
    EXPIRED = "expired", "Expired"
    CLOSED = "closed", "Closed"
    REVOKED = "revoked", "Revoked"


class Permit(Permanent):
    """Issued with an approval. It copies out the accepted figures, so that lists of permits need open no study."""

    application = models.OneToOneField(Application, models.PROTECT)
    number = models.CharField(max_length=30, unique=True)
    issued_on = models.DateField()
    first_expiry = models.DateField()
    zone = models.CharField(max_length=10)
    elevations = models.JSONField()  # the findings that an as-built survey must bear out
    flood = models.JSONField()  # a `FloodSummary`

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Permit {self.number}"

    @classmethod
    def listed(cls) -> "models.QuerySet[Self]":
        """With all that `state` reads."""
        return cls.objects.select_related("application__parcel", "closing").prefetch_related("extensions")

    @property
    def expires_on(self) -> datetime.date:
        return max([self.first_expiry, *(extension.until for extension in self.extensions.all())])

    @property
    def state(self) -> State:
        if self.application.status == Status.REVOKED:
            return State.REVOKED
        if hasattr(self, "closing"):
            return State.CLOSED
        return State.EXPIRED if self.expires_on < timezone.localdate() else State.OPEN

    @property
    def revoked_at(self) -> datetime.datetime | None:
        return self.application.events.get(verb=Verb.REVOKED).at if self.state == State.REVOKED else None

    @cached_property
    def base_flood(self) -> FloodSummary:
        return FloodSummary.model_validate(self.flood)

    @cached_property
    def permitted(self) -> list[Finding]:
        return [Finding.model_validate(each) for each in self.elevations]

    @property
    def required_ft(self) -> dict[tuple[str, str], float | None]:
        """By each finding's id and subject."""
        return {(each.id, each.subject): least_ft(each) for each in self.permitted}

    @property
    def last_survey(self) -> "AsBuilt | None":
        return next(reversed(self.surveys.all()), None)


class Extension(Entry):
    permit = models.ForeignKey(Permit, models.PROTECT, related_name="extensions")
    until = models.DateField()
    reasons = models.TextField()


class AsBuilt(Entry):
    """A survey of the finished work, as it was judged then. A correction is another survey."""

    permit = models.ForeignKey(Permit, models.PROTECT, related_name="surveys")
    surveyor = models.CharField(max_length=300)
    surveyed_on = models.DateField()
    datum = models.CharField(max_length=20)
    datum_shift_ft = models.FloatField(null=True)
    elevations = models.JSONField()  # a finding for each of the permit's, in its order and on its datum
    certificate = models.ForeignKey(Attachment, models.PROTECT, null=True, related_name="+")

    @cached_property
    def findings(self) -> list[Finding]:
        return [Finding.model_validate(each) for each in self.elevations]

    @property
    def outcome(self) -> Outcome:
        return min((each.outcome for each in self.findings), key=lambda outcome: outcome.rank, default=Outcome.MEETS)


class Closing(Entry):
    permit = models.OneToOneField(Permit, models.PROTECT)
    survey = models.OneToOneField(AsBuilt, models.PROTECT, related_name="+")
    reasons = models.TextField(blank=True)


class Location(models.Model):
    """Where staff place an application on a stream, if the map cannot or is wrong. The history keeps each change."""

    application = models.OneToOneField(Application, models.PROTECT)
    stream = models.CharField(max_length=80, db_index=True)
    station_ft = models.FloatField(null=True)  # of the site's section, counted upstream
    overrules_map = models.BooleanField(default=False)  # the map had it on a stream of another name at the time

    def __str__(self) -> str:
        return self.stream if self.station_ft is None else f"{self.stream}, station {self.station_ft:,.0f} ft"
