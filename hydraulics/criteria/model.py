"""Whether a Level 3 profile can be taken as computed."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from hydraulics.core.methods import HEC_RAS
from hydraulics.core.units import hundredths
from hydraulics.criteria.findings import Criterion, Finding, Outcome, some
from hydraulics.crossings.bridges import SLUICE_ASSUMED
from hydraulics.crossings.culverts import APPROXIMATE_SHAPE
from hydraulics.crossings.weirs import HIGHLY_SUBMERGED
from hydraulics.profiles.output import APPROXIMATED, FORCED, STALE_RESULTS
from hydraulics.rules.provisions import Provisions
from hydraulics.sections.flow import EXTENDED_ENDS
from hydraulics.sections.survey import STRAY_POINT
from hydraulics.study.document import Study
from hydraulics.study.level3 import OTHER_BASE_FLOOD
from hydraulics.study.results import Results

# FloodReview's own threshold: ten times HEC-RAS's usual tolerance.
AGREES_WITHIN_FT = Decimal("0.10")
_SPILLS_FT = Decimal("0.50")  # also our own
_STAND_INS = {
    warning.code
    for warning in (OTHER_BASE_FLOOD, APPROXIMATED, APPROXIMATE_SHAPE, FORCED, SLUICE_ASSUMED, HIGHLY_SUBMERGED)
}


def check_model(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    if stand_ins := [warning for warning in results.warnings if warning.code in _STAND_INS]:
        reasons = dict.fromkeys(
            warning.detail if warning.code == APPROXIMATED.code else warning.message for warning in stand_ins
        )
        criterion = Criterion("model-assumptions", "Assumptions in the profile", HEC_RAS)
        yield criterion.needs_judgement(" ".join(reasons), "Decide whether they could matter at the site.")

    criterion = Criterion("modelers-results", "The modeler's own results", HEC_RAS, unit="ft", limit=AGREES_WITHIN_FT)
    if strays := [warning.section for warning in results.warnings if warning.code == STRAY_POINT.code]:
        reason = f"A ground point is far above or below all the others, at section {some(strays)}."
        yield Criterion("stray-point", "Ground points", "FloodReview's own check").needs_judgement(reason, "Check it.")
    stale = [warning for warning in results.warnings if warning.code == STALE_RESULTS.code]
    objections = [(Outcome.NEEDS_JUDGEMENT, str(warning), "Run the plan again and upload it.") for warning in stale]
    gaps = {s.label: abs(hundredths(s.difference_ft)) for s in results.all_sections if s.difference_ft is not None}
    if apart := [name for name, gap in gaps.items() if gap > AGREES_WITHIN_FT]:
        reason = f"FloodReview's base flood differs from the modeler's at {some(apart)}."
        objections.append((Outcome.NEEDS_JUDGEMENT, reason, "Find the cause, and until then use the higher."))
    walled = {
        s.label: abs(hundredths(s.floodway.wse_ft - s.claimed_floodway_wse_ft))
        for s in results.all_sections
        if s.floodway and s.claimed_floodway_wse_ft is not None
    }
    if apart := [name for name, gap in walled.items() if gap > AGREES_WITHIN_FT]:
        reason = f"With the floodway, FloodReview's water surface differs from the modeler's at {some(apart)}."
        remedy = (
            "Given targets (methods 2 to 5), FloodReview places the floodway's limits itself. "
            "To have your own limits checked, give them by method 1."
        )
        objections.append((Outcome.NEEDS_JUDGEMENT, reason, remedy))
    if gaps or walled or stale:
        criterion = replace(criterion, value=max([*gaps.values(), *walled.values()], default=None))
        yield criterion.weigh(
            objections, f"FloodReview's water surface agrees with the modeler's at {len(gaps or walled)} sections."
        )


def check_contained(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    """The wall that closes a short section keeps the flood high, but where the water really goes is not known."""
    walled = {warning.section for warning in results.warnings if warning.code == EXTENDED_ENDS.code}
    spills = {
        result.label: hundredths(result.existing.flood_wse_ft - min(survey.points[0][1], survey.points[-1][1]))
        for survey, result in zip(study.site_sections, results.sections, strict=True)
        if result.label in walled
    }
    if over := [name for name, ft in spills.items() if ft > _SPILLS_FT]:
        criterion = Criterion(
            "contained", "The sections hold the flood", HEC_RAS, "", "ft", max(spills.values()), _SPILLS_FT
        )
        reason = (
            f"The base flood stands above an end of {len(over)} of the {len(results.sections)} sections: {some(over)}."
        )
        yield criterion.needs_judgement(reason, "Survey them farther out, or show that no flow leaves there.")
