from functools import cached_property

from django.conf import settings
from django.db import models

from floodreview.records.models import Permanent
from floodreview.studies.models import Application, Entry, Revision, Status
from hydraulics.criteria.assessment import Assessment

ATTESTATION = (
    "I prepared this study or had it prepared. To the best of my knowledge its inputs are true and complete, "
    "and describe the work that I propose."
)
PAPER_ATTESTATION = "I entered this study, unchanged, from the signed paper application that is attached to it."
CERTIFICATION = (
    "This study was prepared by me or under my direct supervision, and I am licensed to practice engineering as "
    "stated here. To the best of my knowledge its inputs are correct and its methods suit the site."
)


class Signature(Entry):
    """What is done to a revision only once."""

    revision = models.OneToOneField(Revision, models.PROTECT)

    class Meta:
        abstract = True


class Submission(Signature):
    firm = models.CharField(max_length=120, blank=True)
    license = models.CharField(max_length=120, blank=True)
    statement = models.TextField()
    sealed = models.BooleanField(default=False)


class UnsignedReport(Entry):
    """A study report with an engineer's seal on it, waiting for their signature. Only a revision's newest counts."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="unsigned_reports")
    firm = models.CharField(max_length=120, blank=True)
    license = models.CharField(max_length=120)
    license_expires = models.DateField()
    code = models.CharField(max_length=24, unique=True)  # printed on it, and so the signed report's too
    file = models.FileField(upload_to="unsigned/%Y")

    def read(self) -> bytes:
        with self.file.open("rb") as file:
            return file.read()


class Decision(Signature):
    outcome = models.CharField(max_length=20, choices=[(s.value, s.label) for s in (Status.APPROVED, Status.DENIED)])
    conditions = models.TextField(blank=True)  # one to a line
    reasons = models.TextField(blank=True)

    @property
    def condition_list(self) -> list[str]:
        return [line.strip() for line in self.conditions.splitlines() if line.strip()]


class Assessed(models.Model):
    """An assessment of a revision that is later than the one frozen with it."""

    assessment_json = models.TextField()
    verdict = models.CharField(max_length=20)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.verdict

    @cached_property
    def assessment(self) -> Assessment:
        return Assessment.model_validate_json(self.assessment_json)


class DecidedAssessment(Permanent, Assessed):
    """The one on which a decision was made, with the facts of that day."""

    revision = models.OneToOneField(Revision, models.PROTECT, related_name="decided")


class Reassessment(Assessed):
    """Today's, for a revision that awaits a decision. Any may be deleted."""

    revision = models.OneToOneField(Revision, models.CASCADE)
    engine_version = models.CharField(max_length=20)
    is_stale = models.BooleanField()
    # These two say whose permits bear on it.
    bare_parcel = models.CharField(max_length=80)
    has_rise = models.BooleanField()


class Assignment(models.Model):
    """Who has the application now. The history keeps who had it before."""

    application = models.OneToOneField(Application, models.PROTECT)
    official = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.official)


class Comment(Entry):
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="comments")
    about = models.TextField(blank=True)  # a key of `conversation.topics`
    heading = models.TextField(blank=True)  # that topic, in words
    text = models.TextField()

    @property
    def section_index(self) -> str:
        return self.about.removeprefix("section:") if self.about.startswith("section:") else ""


class Ruling(Entry):
    """An official's answer to one unmet finding: it is overruled, or a variance is granted. The newest counts."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="rulings")
    finding = models.TextField()  # its `finding_key`
    heading = models.TextField()
    grounds = models.JSONField()  # each question, as it was worded then, with its answer
    is_variance = models.BooleanField(default=False)
    notice = models.TextField(blank=True)
    as_found = models.JSONField(null=True)  # the findings of that key as they stood then; null for the frozen ones

    @property
    def kind(self) -> str:
        return "Variance" if self.is_variance else "Overruled"
