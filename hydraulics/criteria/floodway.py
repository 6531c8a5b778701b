"""Nothing in the floodway: no building or other work, no toe of fill and no raised ground."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from hydraulics.core.units import hundredths
from hydraulics.criteria.findings import Criterion, Finding, Outcome
from hydraulics.criteria.rise import adds_nothing, lets_pass
from hydraulics.rules.provisions import Provisions
from hydraulics.sections.ground import greatest_fill_ft
from hydraulics.study.document import Study
from hydraulics.study.results import Exposure, Results
from hydraulics.study.works import Fill, Work


def check_floodway(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    clear = Criterion("floodway", "Clear of the floodway", rules["floodway_kept_clear"].citation)
    toe = replace(clear, id="fill-toe", title="Toe of fill clear of the floodway")
    for work, flood in zip(study.works, results.exposures, strict=True):
        if work.is_proposed:
            criterion = replace(toe if isinstance(work, Fill) else clear, subject=work.name)
            yield _unless_harmless(_check(criterion, study, results, rules, flood), work, rules)

    graded = [
        (greatest_fill_ft(survey.section().points, ground, floodway.left_ft, floodway.right_ft), survey.name)
        for survey, result in zip(study.site_sections, results.sections, strict=True)
        if (floodway := result.floodway)
        and (ground := result.proposed_points if study.plans else survey.proposed_points)
    ]
    if study.site.mapped_floodway == "inside":
        if adds_nothing(study, results) and not any(work.is_proposed for work in study.works):
            yield clear.needs_judgement(
                "The site is inside FEMA's floodway, but no work is proposed.",
                "The official confirms that nothing is to be built. Only FEMA can take land out of a floodway.",
            )
        elif not any(work.is_proposed for work in study.works):
            yield _inside_mapped(clear, study, results, rules)
        return
    is_unsaid = study.site.mapped_floodway is None and study.site.studied_in_detail
    if is_unsaid and not any(work.is_proposed for work in study.works) and not adds_nothing(study, results):
        yield _unsaid(clear, rules)  # for a crossing or grading, which has no finding of its own above
    if graded:
        depth_ft, name = max(graded)
        criterion = replace(clear, subject="Proposed ground", unit="ft", value=hundredths(depth_ft), limit=Decimal(0))
        if criterion.value:
            reason = f"The ground is raised by {criterion.value} ft inside the floodway at section {name}."
            yield criterion.fails(reason, "Keep the grading outside the floodway.")
        else:
            yield criterion.meets("No ground is raised inside the floodway.")


def _unless_harmless(found: Finding, work: Work, rules: Provisions) -> Finding:
    """The rule is against encroachment. What puts nothing new in the water's way is left to the official."""
    if not found.outcome.is_open or found.outcome == Outcome.NOT_CHECKED:
        return found
    if work.keeps_footprint:
        why, remedy = (
            "But it stands already, and its footprint is said not to grow.",
            "The official confirms that from the plans.",
        )
    elif lets_pass(work, rules):
        why, remedy = (
            "But it is said to be open to the flood, or ready to be driven away.",
            "The official decides whether it could catch debris or raise the flood.",
        )
    else:
        return found
    return found.but(outcome=Outcome.NEEDS_JUDGEMENT, reason=f"{found.reason} {why}", remedy=remedy)


def _inside_mapped(criterion: Criterion, study: Study, results: Results, rules: Provisions) -> Finding:
    """Work may stand in FEMA's floodway only if an engineer certifies that it causes no rise."""
    rule, reason = rules["mapped_floodway_rise_ft"], "Some of the work is inside FEMA's floodway"
    criterion = replace(criterion, citation=rule.citation)
    if not study.is_backwater:
        return criterion.fails(f"{reason}.", "Move it out, or show by step-backwater that it causes no rise at all.")
    rises = [hundredths(each.rise_ft) for each in results.all_sections if each.rise_ft is not None]
    if rises and max(rises) <= rule.limit:
        remedy = "The official may allow it, if the finding on rise is met and an engineer certifies no rise."
        return criterion.needs_judgement(f"{reason}, and no section shows a rise.", remedy)
    return criterion.needs_judgement(f"{reason}.", "It is allowed only with no rise at all: see the finding on rise.")


def _check(criterion: Criterion, study: Study, results: Results, rules: Provisions, flood: Exposure) -> Finding:
    mapped = replace(criterion, citation=rules["mapped_floodway_rise_ft"].citation)
    if study.site.mapped_floodway == "inside":
        return _inside_mapped(criterion, study, results, rules)
    is_unsaid = study.site.mapped_floodway is None and study.site.studied_in_detail
    if results.level_1 or any(section.floodway for section in results.sections):
        found = _clear_of_computed(replace(criterion, unit="ft", limit=Decimal(0)), results, flood)
        return _unsaid(criterion, rules) if is_unsaid and found.outcome == Outcome.MEETS else found
    if flood.in_channel:
        reason = "It stands between the banks, and any floodway includes the channel."
        return criterion.needs_judgement(reason, "Move it out of the channel, or correct the bank stations.")
    if is_unsaid:
        return _unsaid(criterion, rules)
    if results.sections and study.site.studied_in_detail and flood.depth_ft is None:
        reason = flood.unknown_because or "Its place across the section is not given, so it may be in the channel."
        return criterion.not_checked(reason, flood.remedy or "Give the stations of its left and right edges.")
    if study.site.mapped_floodway == "outside":
        return mapped.meets("The applicant states that all the work is outside FEMA's floodway.")
    if study.site.mapped_floodway == "none":
        return criterion.not_applicable("The applicant states that no floodway is mapped here, and none is computed.")
    return criterion.not_applicable("FEMA maps no floodway in this zone, and none is computed.")


def _unsaid(criterion: Criterion, rules: Provisions) -> Finding:
    mapped = replace(criterion, citation=rules["mapped_floodway_rise_ft"].citation)
    return mapped.not_checked("The study does not say whether a floodway is mapped.", "Say so, from FEMA's map.")


def _clear_of_computed(criterion: Criterion, results: Results, flood: Exposure) -> Finding:
    if flood.floodway_clearance_ft is None:
        needed = "its distance from the center of the wash" if results.level_1 else "its section and edge stations"
        return criterion.not_checked(flood.unknown_because or "Its position is not given.", f"Give {needed}.")
    clearance = hundredths(flood.floodway_clearance_ft)
    criterion = replace(criterion, value=clearance)
    floodway = "the computed floodway"
    if results.level_1:
        floodway = f"the Level 1 floodway, which reaches {hundredths(results.level_1.setback_ft)} ft from the center"
        setback = hundredths(results.level_1.setback_ft)
        criterion = replace(criterion, value=setback + clearance, limit=setback)
    if clearance < 0:
        return criterion.fails(
            f"It is {-clearance} ft inside {floodway}.", f"Move it at least {-clearance} ft farther from the channel."
        )
    reason = f"It is {f'{clearance} ft outside' if clearance else 'at the edge of'} {floodway}."
    if flood.between_clearance_ft is not None and hundredths(flood.between_clearance_ft) < 0:
        return criterion.needs_judgement(
            f"{reason} But the floodway widens toward the next section, and may reach it.",
            "Survey a cross section through it, or check it on the site plan.",
        )
    return criterion.meets(reason)
