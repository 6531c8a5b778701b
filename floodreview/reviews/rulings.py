"""Overruling a finding, and variances. The finding stays as it was computed, with the ruling printed beside it."""

import datetime
from typing import Annotated

from django.utils import timezone

from floodreview.accounts.models import User
from floodreview.reviews import workflow
from floodreview.reviews.models import Decision, Ruling
from floodreview.reviews.notices import announce
from floodreview.reviews.workflow import OnRevision, Required, turn, under_review
from floodreview.studies.models import Application, Revision, Status, Verb
from floodreview.ui.describe import describe
from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Elevation, Number, Prose, Source, ask, between
from hydraulics.core.units import hundredths
from hydraulics.criteria.elevation import HEIGHTS
from hydraulics.criteria.findings import Finding, Outcome

NOTICE = (
    "Notice to the applicant, under 44 CFR 60.6(a)(5). A variance to build below the base flood level will raise "
    "flood insurance premiums, to as much as $25 for each $100 of coverage. Building below that level increases the "
    "risk to life and property."
)
_SMALL_LOT_ACRES = 0.5


class OnFinding(OnRevision):
    finding: str = ask("Finding")


class Overruling(OnFinding):
    reason: Required = ask("Reason", "Why the finding is wrong or is satisfied here. The determination prints it.")


class Variance(OnFinding):
    """The findings that 44 CFR 60.6(a)(2) to (4) ask of a community."""

    granted_by: Source = ask("Granted by", "The board that heard it, and its case or resolution number.")
    granted_on: datetime.date = ask("Granted on")
    relief: Required = ask("Relief granted", "What is allowed in place of the rule.")
    allowed_ft: Elevation | None = ask(
        "Lowest elevation allowed (ft)",
        "For a floor, frame, pad or equipment. The permit will require the elevation proposed, which may be no lower.",
        default=None,
    )
    cause: Required = ask("Good and sufficient cause", "44 CFR 60.6(a)(3)(i).")
    hardship: Required = ask("Exceptional hardship if it were refused", "44 CFR 60.6(a)(3)(ii).")
    no_harm: Required = ask(
        "Why it harms nobody else",
        "No higher floods, threat to safety, extraordinary public expense, nuisance, fraud, or conflict with local "
        "law. 44 CFR 60.6(a)(3)(iii).",
    )
    least: Required = ask("Why it is the least that gives relief", "44 CFR 60.6(a)(4).")
    lot_acres: Annotated[Number, between(0.001, 1e6)] = ask("Size of the lot (acres)")
    justification: Prose = ask(
        "Technical justification", "Required for a lot of more than half an acre. 44 CFR 60.6(a)(2).", default=""
    )


def finding_key(finding: Finding) -> str:
    return f"finding:{finding.id}:{finding.subject}".strip()


def finding_heading(finding: Finding) -> str:
    return f"{finding.title}: {finding.subject}" if finding.subject else finding.title


def standing(revision: Revision) -> dict[str, Ruling]:
    """The newest ruling on each finding, by its key."""
    return {ruling.finding: ruling for ruling in revision.rulings.all()}


def unruled(revision: Revision, rulings: dict[str, Ruling]) -> list[Finding]:
    return [finding for finding in revision.assessment.open_findings if finding_key(finding) not in rulings]


def by_approval(revision: Revision, decision: Decision | None, recorded: dict[str, Ruling]) -> dict[str, Ruling]:
    """An approval's reasons overrule every unmet finding that has no ruling of its own. These are never saved."""
    if decision is None or decision.outcome != Status.APPROVED:
        return {}
    given = {"revision": revision, "name": decision.name, "at": decision.at, "grounds": [("Reason", decision.reasons)]}
    return {
        finding_key(each): Ruling(finding=finding_key(each), heading=finding_heading(each), **given)
        for each in unruled(revision, recorded)
    }


def overrule(*, application: Application, actor: User, given: Overruling) -> None:
    with turn(workflow.OVERRULE, application, actor):
        ruling = _ruling(under_review(application, given), actor, given)
        ruling.save()
        announce(application, Verb.OVERRULED, actor, ruling.revision, f"{ruling.heading}. {given.reason}")


def record_variance(*, application: Application, actor: User, given: Variance) -> None:
    with turn(workflow.VARIANCE, application, actor):
        ruling = _ruling(under_review(application, given), actor, given)
        if floodway_bars_variance(ruling.revision):
            raise FieldError(
                "The work is in a regulatory floodway, and the study does not show that it causes no rise. "
                "44 CFR 60.6(a)(1) bars a variance there.",
                "finding",
            )
        if given.granted_on > timezone.localdate():
            raise FieldError("Record a variance once it is granted. This date is still to come.", "granted_on")
        if given.lot_acres > _SMALL_LOT_ACRES and not given.justification:
            raise FieldError("A lot of more than half an acre needs this.", "justification")
        _check_relief(_finding(ruling.revision, given), given)
        ruling.is_variance, ruling.notice = True, NOTICE
        ruling.save()
        announce(application, Verb.VARIANCE, actor, ruling.revision, f"{ruling.heading}. {given.relief}\n{NOTICE}")


def floodway_bars_variance(revision: Revision) -> bool:
    rises = [finding for finding in revision.assessment.findings if finding.id == "rise"]
    no_rise = any(finding.outcome == Outcome.MEETS and not finding.value for finding in rises)
    return revision.study.site.mapped_floodway == "inside" and not no_rise


def _check_relief(finding: Finding, given: Variance) -> None:
    if finding.id not in HEIGHTS or finding.value is None:
        return
    if given.allowed_ft is None:
        raise FieldError("Give the lowest elevation that the board allowed.", "allowed_ft")
    if hundredths(finding.value) < hundredths(given.allowed_ft):
        cause = f"The {hundredths(finding.value)} ft proposed is lower than this. Request changes, and record it then."
        raise FieldError(cause, "allowed_ft")


def _finding(revision: Revision, given: OnFinding) -> Finding:
    finding = next((each for each in revision.assessment.open_findings if finding_key(each) == given.finding), None)
    if finding is None:
        raise FieldError("Choose a finding that is not met.", "finding")
    return finding


def _ruling(revision: Revision, actor: User, given: OnFinding) -> Ruling:
    return Ruling(
        revision=revision,
        by=actor,
        name=actor.name,
        finding=given.finding,
        heading=finding_heading(_finding(revision, given)),
        grounds=describe(given, {"revision", "finding"}),
    )
