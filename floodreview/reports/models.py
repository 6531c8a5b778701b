from typing import Any, ClassVar, NamedTuple

from django.apps import apps
from django.conf import settings
from django.core.files.base import ContentFile
from django.db import models
from django.urls import reverse

from floodreview.communities.models import Community
from floodreview.records.models import Permanent
from floodreview.reports.certificates import Signer, signer_of
from floodreview.reports.verification import ASSESSMENT_FILE, STUDY_FILE
from floodreview.studies.models import Revision, Status


class SigningKey(Permanent):
    """A community's certificate and its private key, which is encrypted with the server's secret key."""

    community = models.ForeignKey(Community, models.PROTECT, related_name="signing_keys")
    certificate_pem = models.TextField()
    private_key_pem = models.TextField()
    fingerprint = models.CharField(max_length=64)
    created_at = models.DateTimeField(auto_now_add=True)
    installed_by = models.CharField(max_length=120, blank=True)  # nobody, for the first

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.fingerprint

    @property
    def signer(self) -> Signer:
        return signer_of(self.certificate_pem)


class ReportKind(models.TextChoices):
    STUDY = "study-report", "Study report"
    DETERMINATION = "determination", "Determination"


class Standing(NamedTuple):
    tone: str  # of an alert: success, info, warning or error
    heading: str
    text: str


_STANDINGS = {
    ReportKind.STUDY: {
        Status.SUBMITTED: Standing("info", "In review", "The community has not yet decided. This is not a permit."),
        Status.CHANGES_REQUESTED: Standing("warning", "Changes requested", "The community sent this study back."),
        Status.APPROVED: Standing("success", "Approved", "The community approved the work on this study."),
        Status.DENIED: Standing("error", "Denied", "The community denied the application."),
        Status.WITHDRAWN: Standing("warning", "Withdrawn", "The applicant withdrew the application."),
        Status.REVOKED: Standing("error", "Revoked", "The community has revoked its approval."),
    },
    ReportKind.DETERMINATION: {
        Status.APPROVED: Standing("success", "Approved, and in force", "This approval stands."),
        Status.DENIED: Standing("error", "Denied", "This denial stands. It permits no work."),
        Status.REVOKED: Standing("error", "Revoked", "This approval no longer stands."),
    },
}
_PERMIT_STANDINGS = {
    "expired": Standing("warning", "Expired", "This permit has run out, and covers no further work."),
    "closed": Standing(
        "success", "Built, and closed", "The finished work was accepted. The permit covers no further work."
    ),
}
_BUILT_TOO_LOW = Standing("error", "Approved, but built too low", "The as-built survey does not meet the permit.")


class Issued(Permanent):
    """A signed PDF, kept byte for byte. The verify page knows every kind of them."""

    described_in: ClassVar[str]  # the template that gives its particulars on the verify page

    code = models.CharField(max_length=24, unique=True)  # unguessable, since it opens the public page
    file = models.FileField(upload_to="reports/%Y")
    sha256 = models.CharField(max_length=64, db_index=True)
    issued_at = models.DateTimeField()

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return reverse("verify-report", args=[self.code])

    @property
    def verify_url(self) -> str:
        return settings.SITE_URL + self.get_absolute_url()

    def keep(self, pdf: bytes) -> None:
        self.file.save(f"{self.code}.pdf", ContentFile(pdf))


def find_issued(**matching: str) -> Any:
    """Of whatever kind, or None. Each kind has a `noun`, a `key`, a `standing` and its `embedded` files."""
    kinds = (model for model in apps.get_models() if issubclass(model, Issued))
    return next(filter(None, (kind.objects.filter(**matching).first() for kind in kinds)), None)


class Report(Issued):
    """A study report or a determination."""

    described_in = "reports/particulars.html"

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="reports")
    kind = models.CharField(max_length=20, choices=ReportKind)
    key = models.ForeignKey(SigningKey, models.PROTECT, null=True, related_name="+")  # none if an engineer signed
    engineer_certificate_pem = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["revision", "kind"], name="one_report_of_a_kind")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, revision {self.revision.number}"

    @property
    def noun(self) -> str:
        return self.get_kind_display().lower()

    @property
    def embedded(self) -> dict[str, bytes]:
        revision = self.revision
        printed = getattr(revision, "decided", revision) if self.kind == ReportKind.DETERMINATION else revision
        return {STUDY_FILE: revision.study_json.encode(), ASSESSMENT_FILE: printed.assessment_json.encode()}

    @property
    def filename(self) -> str:
        return f"{self.revision.application.number}-{self.kind}-r{self.revision.number}.pdf"

    @property
    def signer(self) -> Signer:
        return self.key.signer if self.key else signer_of(self.engineer_certificate_pem)

    @property
    def standing(self) -> Standing:
        """Today's."""
        application = self.revision.application
        if application.submitted_revision_id != self.revision_id:
            return Standing("warning", "Superseded", "The applicant has since submitted a later revision.")
        permit = getattr(application, "permit", None) if self.kind == ReportKind.DETERMINATION else None
        if permit and permit.state in _PERMIT_STANDINGS:
            return _PERMIT_STANDINGS[permit.state]
        if permit and permit.state == "open" and permit.last_survey and permit.last_survey.outcome == "fails":
            return _BUILT_TOO_LOW
        return _STANDINGS[ReportKind(self.kind)][Status(application.status)]
