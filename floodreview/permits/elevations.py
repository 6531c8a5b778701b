"""Judging what was built against what was permitted."""

from hydraulics.core.units import hundredths
from hydraulics.criteria.assessment import Assessment
from hydraulics.criteria.elevation import HEIGHTS
from hydraulics.criteria.findings import Criterion, Finding, Outcome

# Our own guard: this far above the plans, a slipped digit or another datum is likelier than a higher floor.
_FAR_ABOVE_FT = 2


def to_survey(assessment: Assessment) -> list[Finding]:
    wanted = [f for f in assessment.findings if f.id in HEIGHTS and f.subject and f.outcome != Outcome.NOT_APPLICABLE]
    return sorted(wanted, key=lambda finding: (finding.subject, HEIGHTS.index(finding.id)))


def least_ft(permitted: Finding) -> float | None:
    """The rule's limit where the plans met it. Otherwise the official approved the plans' own figure, and no less."""
    return permitted.limit if permitted.outcome == Outcome.MEETS or permitted.value is None else permitted.value


def judge(permitted: Finding, built_ft: float | None) -> Finding:
    least, planned, built = (
        None if ft is None else hundredths(ft) for ft in (least_ft(permitted), permitted.value, built_ft)
    )
    criterion = Criterion(permitted.id, permitted.title, permitted.citation, permitted.subject, "ft", built, least)
    if built is None:
        return criterion.not_checked("No elevation is given.", "Survey it, or say on closing that it was not built.")
    if least is None:
        return criterion.not_checked("The permit sets no elevation for it.", "The official judges it.")
    if built < least:
        reason = f"As built it is {least - built} ft below the {least} ft that the permit requires."
        return criterion.fails(reason, "Correct the work, and survey it again.")
    margin = f"{built - least} ft above" if built > least else "at"
    reason = f"As built it is {margin} the {least} ft that the permit requires."
    if permitted.limit is not None and built < (ruled := hundredths(permitted.limit)):
        reason += f" The permit allowed less than the rules' {ruled} ft."
    if built - (least if planned is None else planned) > _FAR_ABOVE_FT:
        return criterion.needs_judgement(f"{reason} That is far above the plans.", "Confirm the figure and its datum.")
    if planned is not None and built < planned:
        reason += f" It is {planned - built} ft lower than the plans showed."
    return criterion.meets(reason)
