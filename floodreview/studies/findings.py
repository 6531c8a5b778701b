"""The one list of findings: the groups that it is read in, and how two such lists differ. Needs no Django."""

from typing import NamedTuple

from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Output
from hydraulics.core.methods import OWN_CHECK
from hydraulics.criteria.assessment import Assessment, assess
from hydraulics.criteria.findings import Criterion, Finding, Outcome
from hydraulics.criteria.seal import SEAL
from hydraulics.study.document import Study

NOTES, _INAPPLICABLE = "Notes", "Do not apply"
_HEADINGS = {
    Outcome.FAILS: "Not met",
    Outcome.NOT_CHECKED: "Not checked",
    Outcome.NEEDS_JUDGEMENT: "To judge",
    Outcome.MEETS: "Met",
}


class Group(NamedTuple):
    heading: str
    findings: list[Finding]
    is_open: bool = False

    @property
    def is_minor(self) -> bool:
        return self.heading in (NOTES, _INAPPLICABLE)


class Difference(Output):
    """A finding whose outcome or figures have changed. It is None on the side that lacks it."""

    id: str
    subject: str
    heading: str
    was: Finding | None
    now: Finding | None

    def __str__(self) -> str:
        return f"{self.heading}: was {_in_brief(self.was)}, and is now {_in_brief(self.now)}."


def finding_key(finding: Finding) -> str:
    return f"finding:{finding.id}:{finding.subject}".strip()


def grouped(assessment: Assessment) -> list[Group]:
    """Each finding in one group, in the order of reading. A group with none is left out."""

    def binding(outcome: Outcome) -> list[Finding]:
        found = (each for each in assessment.findings if each.outcome == outcome and not each.advisory)
        return sorted(found, key=lambda each: bool(each.rests_on))  # a cause before what depends on it

    groups = [Group(heading, binding(outcome), outcome.is_open) for outcome, heading in _HEADINGS.items()]
    groups += [Group(NOTES, assessment.notes), Group(_INAPPLICABLE, binding(Outcome.NOT_APPLICABLE))]
    return [group for group in groups if group.findings]


def differences(earlier: Assessment, later: Assessment) -> list[Difference]:
    """Notes are left out, and so is the seal, which is never frozen. One that comes or goes counts if it is open."""
    olds, news = (
        {finding_key(each): each for each in assessment.findings if each.id != SEAL and not each.advisory}
        for assessment in (earlier, later)
    )
    return [
        Difference(id=named.id, subject=named.subject, heading=named.heading, was=was, now=now)
        for key, named in (olds | news).items()
        if _standing(was := olds.get(key)) != _standing(now := news.get(key))
        and ((was and now) or named.outcome.is_open)
    ]


def assess_frozen(study: Study, frozen: Assessment) -> Assessment:
    """By today's engine, which may refuse a study that an earlier one computed. That is then a finding."""
    try:
        return assess(study, facts=frozen.facts)
    except InputError as error:
        criterion = Criterion("recomputed", "The study can still be computed", OWN_CHECK)
        finding = criterion.not_checked(
            f"This version of FloodReview cannot compute the study. {error} The other findings are the frozen ones.",
            "Correct the study and submit it again.",
        )
        return frozen.model_copy(update={"findings": (finding.but(needs_ruling=True), *frozen.findings)})


def _standing(finding: Finding | None) -> object:
    return finding and (finding.outcome, finding.value, finding.limit)


def _in_brief(finding: Finding | None) -> str:
    if finding is None:
        return "not raised"
    named = {"found": finding.value, "limit": finding.limit}
    figures = ", ".join(f"{name} {ft:,.2f} {finding.unit}".strip() for name, ft in named.items() if ft is not None)
    return f"“{finding.outcome.label.lower()}”" + f" ({figures})" * bool(figures)
