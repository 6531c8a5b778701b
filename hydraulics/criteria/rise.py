"""How far the work raises the base flood."""

from collections.abc import Iterator
from dataclasses import replace

from hydraulics.core.units import hundredths
from hydraulics.criteria.changes import check_hidden_rise
from hydraulics.criteria.findings import Criterion, Finding, Outcome, cite, some
from hydraulics.rules.provisions import Provision, Provisions
from hydraulics.study.document import Study
from hydraulics.study.level3 import FLOWS_DIFFER, SECTIONS_UNMATCHED
from hydraulics.study.results import Results
from hydraulics.study.site import Site
from hydraulics.study.works import Building


def rise_binds(site: Site, rules: Provisions) -> bool:
    return site.studied_in_detail or bool(rules["rise_limit_in_zone_a"].value or _road_rule(site, rules))


def _road_rule(site: Site, rules: Provisions) -> Provision | None:
    return rules.get("road_rise_limit_in_zone_a") if site.project == "road-crossing" else None


def is_tolerated(site: Site, rules: Provisions, rise_ft: float) -> bool:
    """Whether it is the small rise from temporary works in a floodway that Idaho leaves to the community."""
    if site.project != "road-crossing" or site.mapped_floodway != "inside" or "temporary_months" not in rules:
        return False
    brief = 0 < (site.road.temporary_months or 0) <= rules["temporary_months"].value
    return brief and hundredths(rise_ft) <= rules["temporary_most_rise_ft"].limit


def check_rise(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    in_floodway = study.site.mapped_floodway == "inside"
    rule = rules["mapped_floodway_rise_ft" if in_floodway else "allowed_rise_ft"]
    criterion = Criterion("rise", "Rise in the base flood", rule.citation, unit="ft", limit=rule.limit)
    if road_rule := _road_rule(study.site, rules):
        criterion = replace(criterion, citation=cite(rule.citation, road_rule.citation))
    binding = rise_binds(study.site, rules)
    if (
        study.site.purpose in ("insurance", "loma")
        and all(each.work == "none" for each in study.buildings)
        and not (study.fills or any(section.altered for section in results.all_sections))
    ):
        yield criterion.not_applicable("No work is proposed.")
        return
    found = (
        _computed(criterion, study, results, binding) if results.sections else _uncomputed(criterion, study, binding)
    )
    if found.outcome == Outcome.FAILS and is_tolerated(study.site, rules, found.value or 0):
        remedy = "The federal rule has no exception for temporary works. The community decides whether to permit them."
        found = found.but(outcome=Outcome.NEEDS_JUDGEMENT, remedy=remedy)
    for hidden in check_hidden_rise(study, results, rules):
        if found.outcome == Outcome.MEETS and hidden.outcome.is_open:
            reason = f"{found.reason} But the proposed plan has other changes, which could hide a rise."
            found = found.but(outcome=hidden.outcome, reason=reason, remedy=hidden.remedy)
        yield hidden
    yield found


def check_surcharge(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    """A Level 3 floodway is judged by the surcharge that it gives, never by its target."""
    floodways = {section.label: section.floodway for section in results.all_sections if section.floodway}
    if study.flood.level != 3 or not floodways:
        return
    rule, surcharges = rules["allowed_rise_ft"], {name: hundredths(each.rise_ft) for name, each in floodways.items()}
    criterion = Criterion("floodway-surcharge", "Floodway surcharge", rule.citation, unit="ft", limit=rule.limit)
    if results.not_computed:
        yield criterion.not_computed(results.not_computed)
        return
    faults = (
        (Outcome.FAILS, "The surcharge exceeds the limit at", [n for n, ft in surcharges.items() if ft > rule.limit]),
        (Outcome.NEEDS_JUDGEMENT, "The surcharge is negative at", [n for n, ft in surcharges.items() if ft < 0]),
        (
            Outcome.NEEDS_JUDGEMENT,
            "No encroachment is given at",
            [n for n, each in floodways.items() if not each.encroached],
        ),
    )
    objections = [
        (outcome, f"{words} {some(names)}.", "Adjust the encroachments there.")
        for outcome, words, names in faults
        if names
    ]
    least, most = min(surcharges.values()), max(surcharges.values())
    yield replace(criterion, value=most).weigh(objections, f"The surcharge is from {least} to {most} ft.")


def _uncomputed(criterion: Criterion, study: Study, binding: bool) -> Finding:
    if study.site.zone == "AO" and not study.site.studied_in_detail:
        return criterion.not_applicable("Sheet flow has no profile to raise. The checklist asks for drainage paths.")
    if study.site.mapped_floodway == "outside":
        return criterion.not_applicable("FEMA's floodway already allows for the rise from building outside it.")
    if study.flood.level == 1 and not study.site.studied_in_detail:
        return criterion.not_applicable("At Level 1 the floodway setback takes the place of a computed rise.")
    if not binding:
        return criterion.not_applicable("The federal limit names only streams with published flood elevations.")
    return criterion.not_checked(
        "This method does not compute a rise.",
        "Show that the work is outside a mapped floodway, or compute the rise from cross sections.",
    )


def _computed(criterion: Criterion, study: Study, results: Results, binding: bool) -> Finding:
    sections, allowed = results.sections, criterion.limit or 0
    if results.not_computed:
        return criterion.not_computed(results.not_computed)
    worst = max(results.all_sections, key=lambda section: section.rise_ft or 0)
    rise = hundredths(worst.rise_ft or 0)
    reason = f"The greatest rise is {rise} ft, at section {worst.label}." if rise else "No section shows any rise."
    if earlier_ft := study.site.earlier_rise_ft:
        rise = hundredths(max(worst.rise_ft or 0, 0) + earlier_ft)
        reason += f" With {hundredths(earlier_ft)} ft from other development, it comes to {rise} ft."
    found = replace(criterion, value=rise)
    if rise > allowed:
        remedy = "Make the work smaller or move it away from the channel."
        if binding:
            return found.fails(reason, remedy)
        return found.needs_judgement(f"{reason} The federal text is unclear on whether the limit binds here.", remedy)

    blocking = [
        (work, flood)
        for work, flood in zip(study.works, results.buildings + results.fills, strict=True)
        if not isinstance(work, Building) or work.obstructs
    ]
    if unplaced := [work.name for work, flood in blocking if flood.depth_ft is None]:
        return criterion.not_checked(
            f"The proposed ground leaves out what is not placed within the reach: {', '.join(unplaced)}.",
            "Give each building and fill its cross section and edge stations.",
        )
    if unfair := [w for w in results.warnings if w.code in (FLOWS_DIFFER.code, SECTIONS_UNMATCHED.code)]:
        return found.needs_judgement(f"{reason} {unfair[0]}", "Give the plans the same sections and discharges.")
    if not any(section.altered for section in results.all_sections):
        if any(building.on_piers for building in study.buildings):
            return criterion.needs_judgement(
                "Nothing blocks the sections, since open piers are not modeled.",
                "The official decides whether the piers could raise the flood.",
            )
        return criterion.not_checked("No work is proposed at any section.", "Add the buildings, fill or grading.")
    # A crossing lies below its section, so one at the first section still has that section upstream of it.
    at_top = sections[0].altered and not sections[0].proposed_passage
    if study.flood.level == 3 and (at_top or sections[-1].altered):
        end = "upstream" if at_top else "downstream"
        return criterion.not_checked(
            f"The work is at the {end} end of the reach, so the model is too short to show the rise that it causes.",
            f"Add sections {end} of the work.",
        )
    return found.meets(reason if earlier_ft else f"{reason} This counts only the work in this study.")
