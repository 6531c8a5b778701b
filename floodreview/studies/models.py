import datetime
import re
from functools import cached_property
from typing import Any, Self

from django.conf import settings
from django.db import models
from django.db.models import Case, F, Q, Value, When
from django.urls import reverse
from django.utils import timezone

from floodreview.accounts.models import User
from floodreview.communities.models import Community
from floodreview.jobs.models import note_effect
from floodreview.parcels.models import Parcel
from floodreview.records.models import Permanent
from hydraulics.criteria.assessment import Assessment
from hydraulics.criteria.findings import Outcome
from hydraulics.maps.streams import StreamPlace
from hydraulics.study.document import Study


class Status(models.TextChoices):
    DRAFT = "draft", "Draft"
    SUBMITTED = "submitted", "In review"
    CHANGES_REQUESTED = "changes-requested", "Changes requested"
    APPROVED = "approved", "Approved"
    DENIED = "denied", "Denied"
    WITHDRAWN = "withdrawn", "Withdrawn"
    REVOKED = "revoked", "Revoked"


EDITABLE = (Status.DRAFT, Status.CHANGES_REQUESTED)
_NEVER = datetime.datetime(9000, 1, 1, tzinfo=datetime.UTC)  # SQLite cannot index nulls last
# Those awaiting review come first, the longest wait on top. An index holds them in this order.
QUEUE_ORDER = (
    Case(When(status="submitted", then=F("submitted_at")), default=Value(_NEVER)).asc(),
    F("updated_at").desc(),
)


class ApplicationQuerySet(models.QuerySet["Application"]):
    def visible_to(self, user: User) -> Self:
        """Every page, download and API call starts here. Staff see an application once it has been submitted."""
        return self.filter(Q(applicant=user) | Q(community__in=user.roles, submitted_at__isnull=False))

    def in_queue_order(self) -> Self:
        return self.order_by(*QUEUE_ORDER)

    def mentioning(self, word: str) -> Self:
        """In the title, address, parcel, applicant or number. A table at a time, so that each can use its indexes."""
        every = Application.objects.order_by().values("pk")
        found = every.filter(
            Q(title__icontains=word) | Q(address__icontains=word) | Q(paper_applicant__icontains=word)
        ).union(
            every.filter(parcel__number__icontains=word),
            every.filter(Q(applicant__name__icontains=word) | Q(applicant__firm__icontains=word)),
            all=True,
        )
        if number := re.fullmatch(r"(?:FR-?)?([0-9]{1,9})", word, re.IGNORECASE):
            found = found.union(every.filter(pk=int(number[1])), all=True)
        return self.filter(pk__in=found)

    def for_listing(self) -> Self:
        related = self.select_related("community", "parcel", "applicant", "submitted_revision")
        related = related.select_related("permit__closing").prefetch_related("permit__extensions")
        bulky = "submitted_revision__study_json", "submitted_revision__assessment_json", "permit__flood"
        return related.defer(*bulky, "permit__elevations")


class Application(models.Model):
    """`site`, `flood` and `discharge` hold those parts of the draft, each checked when it was saved.

    Once it has been submitted, its title, parcel, address and description are those of the submitted revision.
    """

    community = models.ForeignKey(Community, models.PROTECT, related_name="applications")
    parcel = models.ForeignKey(Parcel, models.PROTECT, related_name="applications")
    applicant = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="applications")
    paper_applicant = models.CharField(max_length=120, blank=True)  # whose paper form the `applicant` typed in
    title = models.CharField(max_length=300)
    address = models.CharField(max_length=300, blank=True)
    description = models.TextField(blank=True)
    site = models.JSONField(default=dict)
    flood = models.JSONField(default=dict)
    discharge = models.JSONField(default=dict)

    set_aside = models.JSONField(default=dict)  # by part and method: what was given for methods no longer chosen
    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT)
    submitted_revision = models.ForeignKey("Revision", models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(auto_now=True)
    submitted_at = models.DateTimeField(null=True)

    objects = ApplicationQuerySet.as_manager()

    class Meta:
        ordering = ["-updated_at"]
        indexes = [
            models.Index(fields=["community", "status", "submitted_at"]),
            models.Index(*QUEUE_ORDER, name="queue_order"),
            models.Index(fields=["community", "submitted_revision", "submitted_at"], name="submitted_revisions"),
        ]

    def __str__(self) -> str:
        return f"{self.number} {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("application", args=[self.pk])

    @property
    def number(self) -> str:
        return f"FR-{self.pk:05d}"

    @property
    def applicant_name(self) -> str:
        return self.paper_applicant or self.applicant.name

    @property
    def project(self) -> "Application | UnsentProject":
        """Its title, parcel, address and description as the draft has them, which only the applicant may see."""
        is_revised = self.status == Status.CHANGES_REQUESTED
        return (UnsentProject.objects.filter(application=self).first() if is_revised else None) or self

    def record(self, verb: "Verb", actor: User, revision: "Revision | None" = None, note: str = "") -> None:
        Event.objects.create(
            application=self, verb=verb, actor=actor, actor_name=actor.name, revision=revision, note=note
        )
        note_effect(self.get_absolute_url())


class UnsentProject(models.Model):
    """What the applicant has changed on the Project step since the last submission."""

    application = models.OneToOneField(Application, models.CASCADE, related_name="+")
    parcel = models.ForeignKey(Parcel, models.PROTECT, related_name="+")
    title = models.CharField(max_length=300)
    address = models.CharField(max_length=300, blank=True)
    description = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.title


class DraftPart(models.Model):
    """One item of a list in the Study, as checked data. Its fields are declared once, in `hydraulics`."""

    application = models.ForeignKey(Application, models.CASCADE, related_name="%(class)ss")
    position = models.PositiveIntegerField()
    data: Any = models.JSONField()

    class Meta:
        abstract = True
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return self.data["name"]


class CrossSection(DraftPart):
    pass


class Structure(DraftPart):
    pass


class Plan(DraftPart):
    """One of the plans of an uploaded model."""


class Building(DraftPart):
    pass


class Fill(DraftPart):
    pass


class OtherWork(DraftPart):
    pass


class DraftAssessment(models.Model):
    """The last assessment of a draft, kept so that a large one is computed once and not on every page."""

    application = models.OneToOneField(Application, models.CASCADE, related_name="+")
    key = models.CharField(max_length=100)  # the engine's version and the study's hash
    assessment_json = models.TextField()

    def __str__(self) -> str:
        return self.key


class Revision(Permanent):
    """A frozen Study with the rule values of its day, and what the engine made of it then."""

    application = models.ForeignKey(Application, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    study_json = models.TextField()  # text, so that its hash survives any database
    sha256 = models.CharField(max_length=64)
    assessment_json = models.TextField()
    verdict = models.CharField(max_length=20)
    engine_version = models.CharField(max_length=20)
    frozen_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["application", "number"], name="one_revision_to_a_number")]
        indexes = [models.Index(fields=["verdict", "id"], name="revisions_by_verdict")]

    def __str__(self) -> str:
        return f"Revision {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.application_id, self.number])

    @property
    def file_stem(self) -> str:
        return f"{self.application.number}-r{self.number}"

    @cached_property
    def study(self) -> Study:
        return Study.model_validate_json(self.study_json)

    @cached_property
    def assessment(self) -> Assessment:
        return Assessment.model_validate_json(self.assessment_json)

    @property
    def outcome(self) -> Outcome:
        return Outcome(self.verdict)


class Figure(models.Model):
    """A drawing of a revision, kept because drawing takes far longer than the rest of its page. Any may be deleted."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="figures", db_index=False)
    key = models.CharField(max_length=64)
    drawn_json = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["revision", "key"], name="one_figure_to_a_key")]

    def __str__(self) -> str:
        return self.key


class Position(models.Model):
    """Where the map in force puts a submitted revision on a stream, if anywhere. Any may be deleted."""

    revision = models.OneToOneField(Revision, models.CASCADE)
    details = models.JSONField(null=True)  # a `StreamPlace`
    # Its neighbors find it by these.
    longitude = models.FloatField(null=True)
    latitude = models.FloatField(null=True)
    reach = models.CharField(max_length=16, blank=True)
    stream_key = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return f"Position of {self.revision}"

    @property
    def place(self) -> StreamPlace | None:
        return StreamPlace(**self.details) if self.details else None


class Verb(models.TextChoices):
    CREATED = "created", "Started"
    FROZEN = "frozen", "Frozen"
    SUBMITTED = "submitted", "Attested and submitted"
    RESUBMITTED = "resubmitted", "Attested and resubmitted"
    CHANGES_REQUESTED = "changes-requested", "Changes requested"
    APPROVED = "approved", "Approved"
    DENIED = "denied", "Denied"
    WITHDRAWN = "withdrawn", "Withdrawn"
    REVOKED = "revoked", "Approval revoked"
    SEALED = "sealed", "Sealed and submitted"
    ASSIGNED = "assigned", "Assigned"
    OVERRULED = "overruled", "Finding overruled"
    VARIANCE = "variance", "Variance recorded"
    LOCATED = "located", "Placed on a stream"
    EXTENDED = "extended", "Permit extended"
    AS_BUILT = "as-built", "As-built elevations given"
    CLOSED = "closed", "Permit closed"


class Event(Permanent):
    """One step in an application's history."""

    application = models.ForeignKey(Application, models.PROTECT, related_name="events")
    verb = models.CharField(max_length=30, choices=Verb)
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    actor_name = models.CharField(max_length=120)  # as it was then
    revision = models.ForeignKey(Revision, models.PROTECT, null=True, related_name="+")
    note = models.TextField(blank=True)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_verb_display()} by {self.actor_name}"


class Entry(Permanent):
    """Something that a person added to an application's file, with their name as it was then."""

    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    name = models.CharField(max_length=120)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} by {self.name}"


class Attachment(Entry):
    application = models.ForeignKey(Application, models.PROTECT, related_name="attachments")
    code = models.CharField(max_length=24, unique=True)
    file = models.FileField(upload_to="attachments/%Y")  # stored under its code, never under a name that a user chose
    filename = models.CharField(max_length=120)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    topic = models.CharField(max_length=120, blank=True)  # what it is evidence of, such as a checklist's item
    note = models.CharField(max_length=300, blank=True)
    in_draft = models.BooleanField()  # added while revising, so that staff see it only from the next submission

    def get_absolute_url(self) -> str:
        return reverse("attachment", args=[self.application_id, self.code])

    @property
    def is_sent(self) -> bool:
        submitted_at = self.application.submitted_at
        return not self.in_draft or (submitted_at is not None and self.at <= submitted_at)


class Removal(Entry):
    """Takes an attachment out of a draft before staff have seen it."""

    attachment = models.OneToOneField(Attachment, models.PROTECT)
