"""Overruling a finding, and variances. The finding stays as it was computed, with the ruling printed beside it."""

import datetime
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property
from typing import Annotated

from django.utils import timezone

from floodreview.accounts.models import User
from floodreview.reviews import workflow
from floodreview.reviews.models import Decision, Ruling
from floodreview.reviews.notices import announce
from floodreview.reviews.reading import MARK, OnFindings, as_read
from floodreview.reviews.workflow import Required, turn
from floodreview.studies.findings import finding_key
from floodreview.studies.models import Application, Revision, Status, Verb
from floodreview.ui.describe import describe
from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Elevation, Number, Prose, Source, ask, between
from hydraulics.core.units import hundredths
from hydraulics.criteria.assessment import Assessment
from hydraulics.criteria.elevation import HEIGHTS
from hydraulics.criteria.findings import Finding, Outcome

NOTICE = (
    "Notice to the applicant, under 44 CFR 60.6(a)(5). A variance to build below the base flood level will raise "
    "flood insurance premiums, to as much as $25 for each $100 of coverage. Building below that level increases the "
    "risk to life and property."
)
_SMALL_LOT_ACRES = 0.5


class OnFinding(OnFindings):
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


class Rulings:
    """What has been ruled on a revision, set against the assessment that counts."""

    def __init__(self, revision: Revision, assessment: Assessment, decision: Decision | None = None) -> None:
        self.revision, self.assessment, self.decision = revision, assessment, decision
        self.standing: dict[str, Ruling] = {}  # the newest on each open finding, by its key
        self.lapsed: dict[str, Ruling] = {}  # made before the finding became worse
        for key, ruling in {each.finding: each for each in revision.rulings.all()}.items():
            if findings := _keyed(assessment, key):
                (self.standing if self._covers(ruling, findings) else self.lapsed)[key] = ruling

    def _covers(self, ruling: Ruling, findings: list[Finding]) -> bool:
        if ruling.is_variance and floodway_bars_variance(self.assessment):
            return False
        ruled = list(map(Finding.model_validate, ruling.as_found or _keyed(self.revision.assessment, ruling.finding)))
        return all(is_no_worse(finding, ruled) for finding in findings)

    @cached_property
    def settled(self) -> set[str]:
        """The keys of those that are open only because of findings which have all been ruled on."""

        def is_settled(finding: Finding) -> bool:
            causes = {finding_key(each) for each in self.assessment.open_findings if each.id in finding.rests_on}
            return bool(causes) and causes <= self.standing.keys() and not finding.needs_ruling

        return {finding_key(each) for each in self.assessment.open_findings if is_settled(each)} - self.standing.keys()

    @cached_property
    def unruled(self) -> list[Finding]:
        answered = self.standing.keys() | self.settled
        return [each for each in self.assessment.open_findings if finding_key(each) not in answered]

    @property
    def barring(self) -> list[Finding]:
        """Those that stand in the way of an approval, whatever its reasons."""
        return [each for each in self.unruled if each.needs_ruling]

    @cached_property
    def by_approval(self) -> dict[str, Ruling]:
        """An approval's reasons overrule every unmet finding that has no ruling of its own. These are never saved."""
        if (decision := self.decision) is None or decision.outcome != Status.APPROVED:
            return {}
        given = {"name": decision.name, "at": decision.at, "grounds": [("Reason", decision.reasons)]}
        return {
            finding_key(each): Ruling(revision=self.revision, finding=finding_key(each), heading=each.heading, **given)
            for each in self.unruled
        }

    @cached_property
    def answers(self) -> dict[str, Ruling]:
        return self.standing | self.by_approval


def is_no_worse(finding: Finding, earlier: Iterable[Finding]) -> bool:
    """Whether one of these is the same finding: unchanged, or failing by no more. Any other change may be worse."""

    def words(each: Finding) -> object:
        return each.outcome, each.value, each.limit, each.reason

    def shortfall(each: Finding) -> Decimal | None:
        if each.outcome != Outcome.FAILS or each.value is None or each.limit is None:
            return None
        return hundredths(each.value - each.limit)

    def covers(then: Finding) -> bool:
        was, now = shortfall(then), shortfall(finding)
        return words(then) == words(finding) or bool(was and now and 0 < now / was <= 1)

    return any(covers(each) for each in earlier if finding_key(each) == finding_key(finding))


def overrule(*, application: Application, actor: User, given: Overruling) -> None:
    with turn(workflow.OVERRULE, application, actor):
        ruling = _ruling(*as_read(application, given), actor, given)
        ruling.save()
        announce(application, Verb.OVERRULED, actor, ruling.revision, f"{ruling.heading}. {given.reason}")


def record_variance(*, application: Application, actor: User, given: Variance) -> None:
    with turn(workflow.VARIANCE, application, actor):
        revision, assessment = as_read(application, given)
        ruling = _ruling(revision, assessment, actor, given)
        if floodway_bars_variance(assessment):
            raise FieldError(
                "The work is in a regulatory floodway, and the study does not show that it causes no rise. "
                "44 CFR 60.6(a)(1) bars a variance there.",
                "finding",
            )
        if given.granted_on > timezone.localdate():
            raise FieldError("Record a variance once it is granted. This date is still to come.", "granted_on")
        if given.lot_acres > _SMALL_LOT_ACRES and not given.justification:
            raise FieldError("A lot of more than half an acre needs this.", "justification")
        _check_relief(_keyed(assessment, given.finding)[0], given)
        ruling.is_variance, ruling.notice = True, NOTICE
        ruling.save()
        announce(application, Verb.VARIANCE, actor, ruling.revision, f"{ruling.heading}. {given.relief}\n{NOTICE}")


def floodway_bars_variance(assessment: Assessment) -> bool:
    return assessment.in_floodway and not assessment.shows_no_rise


def _check_relief(finding: Finding, given: Variance) -> None:
    if finding.id not in HEIGHTS or finding.value is None:
        return
    if given.allowed_ft is None:
        raise FieldError("Give the lowest elevation that the board allowed.", "allowed_ft")
    if hundredths(finding.value) < hundredths(given.allowed_ft):
        cause = f"The {hundredths(finding.value)} ft proposed is lower than this. Request changes, and record it then."
        raise FieldError(cause, "allowed_ft")


def _keyed(assessment: Assessment, key: str) -> list[Finding]:
    return [each for each in assessment.open_findings if finding_key(each) == key]


def _ruling(revision: Revision, assessment: Assessment, actor: User, given: OnFinding) -> Ruling:
    if not (findings := _keyed(assessment, given.finding)):
        raise FieldError("Choose a finding that is not met.", "finding")
    return Ruling(
        revision=revision,
        by=actor,
        name=actor.name,
        finding=given.finding,
        heading=findings[0].heading,
        grounds=describe(given, {"revision", "finding", MARK}),
        as_found=[each.model_dump(mode="json") for each in findings],
    )
