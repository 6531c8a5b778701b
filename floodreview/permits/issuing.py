"""Drawing up the permit that goes with an approval."""

import datetime

from django.utils import timezone

from floodreview.permits.elevations import to_survey
from floodreview.permits.models import Permit
from floodreview.studies.models import Revision
from floodreview.studies.presentation import Presentation
from hydraulics.criteria.assessment import Assessment
from hydraulics.study.facts import FloodSummary


def draw_up(revision: Revision, assessment: Assessment, valid_days: int) -> Permit:
    """Unsaved. Its number follows the application's, so that it can be printed before any lock is taken."""
    today, method = timezone.localdate(), Presentation(revision.study, assessment).method
    return Permit(
        application_id=revision.application_id,
        number=f"FP-{today.year}-{revision.application_id:05d}",
        issued_on=today,
        first_expiry=today + datetime.timedelta(days=valid_days),
        zone=revision.study.site.zone,
        elevations=[finding.model_dump(mode="json") for finding in to_survey(assessment)],
        flood=FloodSummary.of(revision.study, assessment.results, method).to_data(),
    )
