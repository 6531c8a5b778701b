"""A building's lowest floor, and what may stand below it or in place of raising it."""

from collections.abc import Iterator
from dataclasses import replace

from hydraulics.criteria.alternatives import floodproofing, park_piers
from hydraulics.criteria.elevation import IMPLAUSIBLE_FT, Requirement, judge_elevation, required_of_building
from hydraulics.criteria.enclosures import Examined, examine
from hydraulics.criteria.equipment import check_equipment, check_frame
from hydraulics.criteria.findings import Criterion, Finding, Outcome, cite
from hydraulics.criteria.hazard import velocity_at
from hydraulics.criteria.improvement import exemption, is_held_to_its_day, of_its_day, with_exemption
from hydraulics.rules.provisions import Provisions
from hydraulics.study.document import Study
from hydraulics.study.layout import Layout
from hydraulics.study.results import Exposure, Results
from hydraulics.study.works import Building


def check_buildings(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    floor = Criterion("lowest-floor", "Lowest floor", rules["freeboard_ft"].citation)
    if not study.buildings:
        other_work = study.works or any(section.altered for section in results.all_sections)
        if other_work or study.site.purpose != "permit" or study.site.lots > 1:
            yield floor.not_applicable("No building is proposed.")
        else:
            yield floor.not_checked("No building, fill or other work is described.", "Add what you propose to build.")

    for building, flood in zip(study.buildings, results.buildings, strict=True):
        criterion, exempt = replace(floor, subject=building.name), exemption(building, rules, study.date)
        is_minor = exempt is not None and exempt.outcome == Outcome.MEETS
        if building.work == "none":
            yield criterion.not_applicable("No work on it is proposed.")
        elif exempt and is_minor and not is_held_to_its_day(building):
            yield from (exempt, criterion.not_applicable("It is exempt from the rules for a new building."))
        else:
            required = required_of_building(study, rules, building, flood)
            required = of_its_day(building, required, rules) if is_minor else required
            findings = _as_new(criterion, study, building, flood, required, rules)
            yield from with_exemption(findings, exempt) if exempt else findings


def _as_new(
    criterion: Criterion, study: Study, building: Building, flood: Exposure, required: Requirement, rules: Provisions
) -> list[Finding]:
    """The lowest floor's finding first."""
    spaces = [examine(building, each, required, rules, velocity_at(study, flood)) for each in building.all_enclosures]
    own = judge_elevation(criterion, "lowest floor", building.lowest_floor_ft, required)
    below = list(_below(criterion, building, required, spaces, own))
    floor = min([own, *below], key=lambda each: (each.outcome.rank, bool(each.rests_on), each.value or 0))
    others = [finding for space in spaces for finding in space.findings]
    is_near = floor.limit is not None and floor.value is not None and floor.limit - floor.value <= IMPLAUSIBLE_FT

    instead = None
    if building.floodproofed_ft is not None:
        instead = floodproofing(building, required, rules)
    elif floor.outcome != Outcome.MEETS and building.use == "manufactured-home" and building.in_existing_park:
        grade_ft = Layout(study).grade_beside(building)
        instead = park_piers(building, study.site.zone, grade_ft, required, below, rules)
    # What falls short as a substitute is never a worse fault than the floor itself.
    if instead and (instead.outcome == Outcome.MEETS or instead.outcome.rank >= floor.outcome.rank):
        others.append(instead)
        floor = _replaced(floor, instead, building) if is_near and floor.outcome.is_open else floor
    if building.is_outbuilding and floor.outcome == Outcome.FAILS and is_near:
        floor = _wet_floodproofed(floor, spaces, below)

    serves = instead.id if instead and instead.outcome == Outcome.MEETS else None
    others += check_frame(building, required, rules, on_park_piers=serves == "home-piers")
    if serves == "floodproofing":
        return [floor, *(_if_watertight(each) for each in others if each.id != "crawlspace")]
    return [floor, *others, *check_equipment(building, required, rules)]


def _if_watertight(found: Finding) -> Finding:
    if found.id != "flood-openings" or found.outcome != Outcome.FAILS:
        return found
    reason = f"{found.reason} That is no fault if the enclosure is within the watertight part."
    return found.but(outcome=Outcome.NEEDS_JUDGEMENT, reason=reason, remedy="The official confirms it from the plans.")


def _below(
    criterion: Criterion, building: Building, required: Requirement, spaces: list[Examined], own: Finding
) -> Iterator[Finding]:
    """A basement is the lowest floor, and so is an enclosure that is lived in, sunken or unvented."""
    if building.basement_floor_ft is not None:
        yield judge_elevation(criterion, "basement floor", building.basement_floor_ft, required)
    for space in spaces:
        name = f"enclosure “{space.enclosure.enclosure_name}”".removesuffix(" “”")
        unchecked = [each for each in space.findings if each.outcome == Outcome.NOT_CHECKED]
        if space.fault:
            found = judge_elevation(criterion, "enclosure floor", space.enclosure.enclosure_floor_ft, required)
            found = found.but(reason=f"The {name} {space.fault}, so it counts as the lowest floor. {found.reason}")
            is_low = found.outcome == Outcome.FAILS
            yield found.but(remedy=f"{found.remedy} Or correct the enclosure.") if is_low else found
        elif space.unknown or unchecked:
            remedies = [f"Give {' and '.join(space.unknown)}."] * bool(space.unknown) + [f.remedy for f in unchecked]
            is_only_cause = own.outcome == Outcome.MEETS and not space.unknown
            yield own.but(
                outcome=Outcome.NOT_CHECKED,
                reason=f"{own.reason} The {name} below it may count as the lowest floor.",
                remedy=" ".join(remedies),
                rests_on=tuple(each.id for each in unchecked if is_only_cause),
            )


def _replaced(floor: Finding, instead: Finding, building: Building) -> Finding:
    if instead.outcome == Outcome.MEETS:
        reason = f"{floor.reason} It need not be raised: see “{instead.title}”."
        return floor.but(outcome=Outcome.NOT_APPLICABLE, reason=reason, remedy="", rests_on=())
    # Certified floodproofing is not checked only for want of the height that it must reach.
    awaits_height = instead.outcome == Outcome.NOT_CHECKED and building.floodproofing_certified
    if (instead.outcome == Outcome.NEEDS_JUDGEMENT or awaits_height) and floor.outcome == Outcome.FAILS:
        reason = f"{floor.reason} It may not need to be raised: see “{instead.title}”."
        return floor.but(outcome=instead.outcome, reason=reason, remedy=instead.remedy, rests_on=(instead.id,))
    return floor


def _wet_floodproofed(floor: Finding, spaces: list[Examined], below: list[Finding]) -> Finding:
    """The federal rule lets a vented space for parking or storage lie low. Communities differ on a detached one."""
    if not spaces:
        return floor.but(remedy=f"{floor.remedy} Or give it flood openings, under “A basement, crawlspace or garage”.")
    if any(each.outcome == Outcome.FAILS for each in below):
        return floor
    openings = [space.findings[0] for space in spaces if space.findings[0].outcome != Outcome.NOT_APPLICABLE]
    if not openings:
        return floor
    return floor.but(
        outcome=Outcome.NEEDS_JUDGEMENT,
        reason=f"{floor.reason} But it is not lived in, and has flood openings.",
        remedy="The official decides whether the ordinance allows that, or whether it needs a variance.",
        citation=cite(floor.citation, openings[0].citation),
    )
