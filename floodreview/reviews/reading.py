"""Nobody rules or decides on findings that they have not read, though a fact can change them at any moment."""

import hashlib

from floodreview.reviews import current
from floodreview.reviews.workflow import OnRevision, OutOfTurnError, under_review
from floodreview.studies.models import Application, Revision
from hydraulics.core.inputs import Text, ask
from hydraulics.criteria.assessment import Assessment

MARK = "findings_sha256"


class OnFindings(OnRevision):
    findings_sha256: Text = ask(
        "Findings read", "The application's `current_findings_sha256`, as it was when you read them.", default=""
    )


class FindingsChangedError(OutOfTurnError):
    path = (MARK,)


def mark_of(assessment: Assessment) -> str:
    """Of the open findings, which are all that a ruling or a reason can answer."""
    return hashlib.sha256("".join(each.model_dump_json() for each in assessment.open_findings).encode()).hexdigest()


def as_read(application: Application, given: OnFindings) -> tuple[Revision, Assessment]:
    """The revision under review and today's assessment of it, if that is the one that was read."""
    revision = under_review(application, given)
    assessment = current.assess_anew(revision)
    if given.findings_sha256 not in ("", mark_of(assessment)):
        raise FindingsChangedError("The findings have changed since you opened this. Read them, and send it again.")
    return revision, assessment
