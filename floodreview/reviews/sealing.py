"""The engineer's seal, in two steps: make the report with the seal on it, then take it back with their signature."""

import datetime
import hashlib
from typing import Annotated

from django.core.files.base import ContentFile
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables
from pydantic import Field

from floodreview.accounts.models import User
from floodreview.reports import keys, signed_copy, signing
from floodreview.reports.issuing import Signed, lay_out, new_report
from floodreview.reports.models import ReportKind
from floodreview.reviews import services, workflow
from floodreview.reviews.models import CERTIFICATION, Submission, UnsignedReport
from floodreview.reviews.workflow import OnRevision, OutOfTurnError, turn
from floodreview.studies.models import Application
from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Name, ask

_Short = Annotated[Name, Field(max_length=30)]


class Seal(OnRevision):
    state: _Short = ask("Licensed in", "The state.")
    number: _Short = ask("License number")
    branch: _Short = ask("Branch", default="Civil")
    expires: datetime.date = ask("License expires on")
    certify: bool = ask(CERTIFICATION, default=False)

    @property
    def license(self) -> str:
        return f"{self.branch} engineer, {self.state} no. {self.number}"


def prepare(*, application: Application, actor: User, given: Seal, image: str) -> UnsignedReport:
    """`image` is what `seal_image.read_seal` gives."""
    workflow.PREPARE.check(application, actor)
    revision = services.ready_revision(application, given)
    if given.expires < timezone.localdate():
        raise FieldError("This license has expired.", "expires")
    if not given.certify:
        raise FieldError("You must certify the study to seal it.", "certify")
    report = new_report(revision, ReportKind.STUDY)
    unsigned = UnsignedReport(
        revision=revision,
        by=actor,
        name=actor.name,
        firm=actor.firm,
        license=given.license,
        license_expires=given.expires,
        code=report.code,
    )
    pdf = lay_out(
        report, revision.assessment, submission=_submission(unsigned), license_expires=given.expires, seal_image=image
    )
    pdf = signing.add_engineers_field(pdf)
    with turn(workflow.PREPARE, application, actor):
        services.ready_revision(application, given)
        unsigned.file.save(f"{unsigned.code}.pdf", ContentFile(pdf))
    return unsigned


def awaiting_signature(application: Application) -> UnsignedReport | None:
    revision = application.revisions.last()
    return revision.unsigned_reports.last() if revision and services.awaits_attestation(revision) else None


def submit_signed(*, application: Application, actor: User, pdf: bytes) -> None:
    """Submit the report that the engineer signed elsewhere. It is kept byte for byte."""
    unsigned = _unsigned(application, actor)
    report = new_report(unsigned.revision, ReportKind.STUDY)
    report.engineer_certificate_pem = signed_copy.check(pdf, unsigned.read(), timezone.now())
    report.code, report.sha256 = unsigned.code, hashlib.sha256(pdf).hexdigest()
    given = OnRevision(revision=unsigned.revision.number)
    services.receive(application, given, _submission(unsigned), Signed(report, pdf))


@sensitive_variables()
def sign_and_submit(*, application: Application, actor: User, pkcs12: bytes, password: str) -> None:
    """Never call this from a job: the key must not outlive the request."""
    unsigned = _unsigned(application, actor)
    pdf = signing.sign_as_engineer(unsigned.read(), keys.read_pkcs12(pkcs12, password))
    submit_signed(application=application, actor=actor, pdf=pdf)


def _unsigned(application: Application, actor: User) -> UnsignedReport:
    workflow.SEAL.check(application, actor)
    unsigned = awaiting_signature(application)
    if unsigned is None:
        raise OutOfTurnError(
            "The draft, the rules or the findings have changed since that report. Freeze and seal it again."
        )
    if unsigned.license_expires < timezone.localdate():
        raise OutOfTurnError("The license on that report has since expired. Make the report again.")
    return unsigned


def _submission(unsigned: UnsignedReport) -> Submission:
    return Submission(
        revision_id=unsigned.revision_id,
        by=unsigned.by,
        name=unsigned.name,
        firm=unsigned.firm,
        license=unsigned.license,
        statement=CERTIFICATION,
        sealed=True,
    )
