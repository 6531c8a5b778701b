"""Making a signed report for a revision."""

import hashlib
import secrets
from dataclasses import dataclass
from typing import Any

from django.utils import timezone

from floodreview.reports.keys import current_key
from floodreview.reports.models import Report, ReportKind
from floodreview.reports.pdf import render_pdf
from floodreview.reports.signing import sign
from floodreview.studies.models import Revision
from floodreview.studies.presentation import Presentation
from hydraulics.criteria.assessment import Assessment

_REASONS = {
    ReportKind.STUDY: "Received by the community. It bears no engineer's seal.",
    ReportKind.DETERMINATION: "Floodplain determination of the community.",
}


@dataclass(frozen=True)
class Signed:
    """A report that is made but not yet issued. Making one takes seconds, so it is done before any lock is taken."""

    report: Report
    pdf: bytes

    def issue(self) -> Report:
        self.report.keep(self.pdf)
        return self.report


def new_code() -> str:
    return secrets.token_hex(10)


def new_report(revision: Revision, kind: ReportKind) -> Report:
    return Report(revision=revision, kind=kind, code=new_code(), issued_at=timezone.now())


def lay_out(report: Report, assessment: Assessment, **context: Any) -> bytes:
    revision = report.revision
    return render_pdf(
        Presentation(revision.study, assessment),
        report.kind.replace("-", "_"),
        application=revision.application,
        revision=revision,
        report=report,
        verify_url=report.verify_url,
        **context,
    )


def make_report(revision: Revision, assessment: Assessment, kind: ReportKind, **context: Any) -> Signed:
    """One that the community signs."""
    report = new_report(revision, kind)
    report.key = key = current_key(revision.application.community)
    pdf = sign(lay_out(report, assessment, **context), key, _REASONS[kind])
    report.sha256 = hashlib.sha256(pdf).hexdigest()
    return Signed(report, pdf)
