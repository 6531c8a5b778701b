"""Nothing in the floodway: no building, no toe of fill and no raised ground."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from hydraulics.core.units import hundredths
from hydraulics.criteria.findings import Criterion, Finding
from hydraulics.rules.provisions import Provisions
from hydraulics.sections.ground import greatest_fill_ft
from hydraulics.study.document import Study
from hydraulics.study.results import Exposure, Results


def check_floodway(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    citation = rules["floodway_kept_clear"].citation
    for building, flood in zip(study.buildings, results.buildings, strict=True):
        if building.work != "none":
            criterion = Criterion("floodway", "Clear of the floodway", citation, flood.name)
            yield _check(criterion, study, results, rules, flood)
    for flood in results.fills:
        criterion = Criterion("fill-toe", "Toe of fill clear of the floodway", citation, flood.name)
        yield _check(criterion, study, results, rules, flood)

    graded = [
        (greatest_fill_ft(survey.section().points, ground, floodway.left_ft, floodway.right_ft), survey.name)
        for survey, result in zip(study.site_sections, results.sections, strict=True)
        if (floodway := result.floodway)
        and (ground := result.proposed_points if study.plans else survey.proposed_points)
    ]
    if study.site.mapped_floodway == "inside":
        if not study.fills and all(building.work == "none" for building in study.buildings):
            yield _inside_mapped(Criterion("floodway", "Clear of the floodway", citation), study, results, rules)
    elif graded:
        depth_ft, name = max(graded)
        criterion = Criterion(
            "floodway", "Clear of the floodway", citation, "Proposed ground", "ft", hundredths(depth_ft), Decimal(0)
        )
        if criterion.value:
            reason = f"The ground is raised by {criterion.value} ft inside the floodway at section {name}."
            yield criterion.fails(reason, "Keep the grading outside the floodway.")
        else:
            yield criterion.meets("No ground is raised inside the floodway.")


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
    if results.level_1 or any(section.floodway for section in results.sections):
        return _clear_of_computed(replace(criterion, unit="ft", limit=Decimal(0)), results, flood)
    if flood.in_channel:
        reason = "It stands between the banks, and any floodway includes the channel."
        return criterion.needs_judgement(reason, "Move it out of the channel, or correct the bank stations.")
    if study.site.mapped_floodway == "outside":
        return mapped.meets("The applicant states that all the work is outside FEMA's floodway.")
    if study.site.mapped_floodway is None and study.site.studied_in_detail:
        return mapped.not_checked("The study does not say whether a floodway is mapped.", "Say so, from FEMA's map.")
    if study.site.mapped_floodway == "none":
        return criterion.not_applicable("The applicant states that no floodway is mapped here, and none is computed.")
    return criterion.not_applicable("FEMA maps no floodway in this zone, and none is computed.")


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
