"""A building's lowest floor, and what may stand below it or in place of raising it."""

from collections.abc import Iterator
from dataclasses import replace

from hydraulics.core.units import hundredths, plain
from hydraulics.criteria.elevation import IMPLAUSIBLE_FT, Requirement, above_grade, judge_elevation, required_elevation
from hydraulics.criteria.findings import Criterion, Finding, Objection, Outcome, cite
from hydraulics.criteria.improvement import exemption, once_raised
from hydraulics.rules.provisions import Provisions
from hydraulics.study.document import Study
from hydraulics.study.floods import Level1Flood
from hydraulics.study.results import Results
from hydraulics.study.works import Building


def check_buildings(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    freeboard = rules["freeboard_ft"]
    floor = Criterion("lowest-floor", "Lowest floor", freeboard.citation)
    if not study.buildings:
        other_work = study.works or any(section.altered for section in results.all_sections)
        if other_work or study.site.purpose != "permit" or study.site.lots > 1:
            yield floor.not_applicable("No building is proposed.")
        else:
            yield floor.not_checked("No building, fill or other work is described.", "Add what you propose to build.")

    for building, flood in zip(study.buildings, results.buildings, strict=True):
        criterion, exempt = replace(floor, subject=building.name), exemption(building, rules, study.date)
        if building.work == "none":
            yield criterion.not_applicable("No work on it is proposed.")
        elif exempt and exempt.outcome == Outcome.MEETS:
            yield from (exempt, criterion.not_applicable("It is exempt from the rules for a new building."))
        else:
            required = required_elevation(study, rules, flood, freeboard)
            if isinstance(study.flood, Level1Flood):
                required = above_grade(required, building.highest_grade_ft, rules)
            findings = _as_new(criterion, building, required, rules)
            if exempt and exempt.outcome == Outcome.NOT_CHECKED:
                findings = [_unless_exempt(each, exempt) for each in findings]
            yield from findings
            if exempt:
                stands = next((each for each in findings if each.id == "floodproofing"), findings[0])
                yield once_raised(exempt, stands)


def _unless_exempt(finding: Finding, exempt: Finding) -> Finding:
    if finding.outcome != Outcome.FAILS:
        return finding
    reason = f"{finding.reason} That fails unless it is exempt, which is not yet known: see “{exempt.title}”."
    return finding.but(outcome=Outcome.NOT_CHECKED, reason=reason, remedy=exempt.remedy)


def _as_new(criterion: Criterion, building: Building, required: Requirement, rules: Provisions) -> list[Finding]:
    """The lowest floor's finding first."""
    openings = _openings(building, required, rules)
    floor, others = _floor(criterion, building, required, openings), [openings] if openings else []
    is_home = building.use in ("manufactured-home", "recreational-vehicle")
    if floor.outcome != Outcome.MEETS and (instead := _instead(building, required, rules)):
        others.append(instead)
        low_by = None if floor.limit is None or floor.value is None else floor.limit - floor.value
        if instead.outcome == Outcome.MEETS and low_by is not None and low_by <= IMPLAUSIBLE_FT:
            reason = f"{floor.reason} It need not be raised: see “{instead.title}”."
            floor = floor.but(outcome=Outcome.NOT_APPLICABLE, reason=reason, remedy="")
    if building.use == "accessory" and floor.outcome == Outcome.FAILS:
        floor = _low_accessory(floor, openings)
    frame = rules.get("manufactured_home_frame") if is_home else None
    if frame:
        cited = replace(required, citation=cite(frame.citation, required.citation))
        on_frame = Criterion("home-frame", "Bottom of frame", frame.citation, building.name)
        others.append(judge_elevation(on_frame, "frame", building.frame_ft, cited))

    rule = frame or rules["equipment_elevated"]
    dry_inside = any(each.id == "floodproofing" and each.outcome == Outcome.MEETS for each in others)
    if not dry_inside and (rules["equipment_elevated"].value or building.equipment_ft is not None):
        cited = replace(required, citation=cite(rule.citation, required.citation))
        found = judge_elevation(
            Criterion("equipment", "Equipment", rule.citation, building.name), "equipment", building.equipment_ft, cited
        )
        if found.outcome == Outcome.FAILS and not rule.value:
            remedy = "Raise it, or show that it is built to keep floodwater out."
            found = found.but(outcome=Outcome.NEEDS_JUDGEMENT, remedy=remedy)
        others.append(found)
    return [floor, *others]


def _low_accessory(floor: Finding, openings: Finding | None) -> Finding:
    """The federal rule lets a vented space for parking or storage lie low. Communities differ on a detached one."""
    if (
        openings is None
        or openings.outcome != Outcome.MEETS
        or (floor.limit or 0) - (floor.value or 0) > IMPLAUSIBLE_FT
    ):
        return floor.but(remedy=f"{floor.remedy} Or give it flood openings, under “A basement, crawlspace or garage”.")
    return floor.but(
        outcome=Outcome.NEEDS_JUDGEMENT,
        reason=f"{floor.reason} But it is only for parking or storage, and has flood openings.",
        remedy="The official decides whether the ordinance allows that, or whether it needs a variance.",
        citation=cite(floor.citation, openings.citation),
    )


def _floor(criterion: Criterion, building: Building, required: Requirement, openings: Finding | None) -> Finding:
    """A basement is the lowest floor, and so is an enclosure that is lived in, sunken or unvented."""
    floors = {"lowest floor": building.lowest_floor_ft}
    if building.basement_floor_ft is not None:
        floors["basement floor"] = building.basement_floor_ft
    if openings and openings.outcome != Outcome.NOT_APPLICABLE:
        inside, outside = building.enclosure_floor_ft, building.lowest_grade_ft
        if inside is not None and outside is not None and hundredths(inside) < hundredths(outside):
            floors["sunken enclosure floor"] = inside
        elif building.enclosure_use == "other" or openings.outcome == Outcome.FAILS:
            floors["enclosure floor"] = inside
        elif None in (inside, outside, building.enclosure_use) or openings.outcome == Outcome.NOT_CHECKED:
            gap = "The enclosure below it may count as the lowest floor."
            asked = {
                "the enclosure's use": building.enclosure_use,
                "the enclosure's floor": inside,
                "the lowest adjacent ground": outside,
                "the openings in full": None if openings.outcome == Outcome.NOT_CHECKED else True,
            }
            remedy = f"Give {' and '.join(words for words, given in asked.items() if given is None)}."
            required = required if required.gap else replace(required, gap=gap, remedy=remedy)
    found = [judge_elevation(criterion, what, elevation_ft, required) for what, elevation_ft in floors.items()]
    what, worst = min(zip(floors, found, strict=True), key=lambda pair: (pair[1].outcome.rank, pair[1].value or 0))
    if "enclosure" not in what:
        return worst
    why = "An enclosure that is sunken, lived in or not vented counts as the lowest floor."
    return worst.but(reason=f"{why} {worst.reason}")


def _openings(building: Building, required: Requirement, rules: Provisions) -> Finding | None:
    if not building.has_enclosure:
        return None
    count, area, height, walls = (
        rules[name] for name in ("least_openings", "opening_sqin_per_sqft", "opening_height_ft", "opening_walls")
    )
    citation = cite(count.citation, area.citation, height.citation)
    criterion = Criterion("flood-openings", "Flood openings", citation, building.name, "sq in")
    floor_ft, least_ft = building.enclosure_floor_ft, required.elevation_ft
    if floor_ft is not None and least_ft is not None and 0 <= hundredths(floor_ft) - least_ft <= IMPLAUSIBLE_FT:
        return criterion.not_applicable("The enclosure's own floor is high enough.")
    if building.openings_certified:
        return criterion.meets("The applicant states that an engineer or architect certifies their design.")

    objections: list[Objection] = []
    if building.openings is not None and building.openings < count.limit:
        objections.append((Outcome.FAILS, f"It has fewer than {plain(count.value)} openings.", "Add openings."))
    if building.openings and building.opening_net_sqin and building.enclosure_sqft:
        net = hundredths(building.openings * building.opening_net_sqin)
        criterion = replace(criterion, value=net, limit=(needed := hundredths(building.enclosure_sqft * area.value)))
        if net < needed:
            reason = f"The openings' net area is {plain(float(net))} of the {plain(float(needed))} sq in required."
            objections.append((Outcome.FAILS, reason, "Add net area, or use openings of a certified design."))
    if building.opening_height_ft is not None and hundredths(building.opening_height_ft) > height.limit:
        reason = f"An opening's bottom is more than {plain(height.value)} ft above the ground."
        objections.append((Outcome.FAILS, reason, "Lower it."))
    if building.opening_walls is not None and building.opening_walls < walls.limit:
        criterion = replace(criterion, citation=cite(citation, walls.citation))
        reason = f"FEMA's guidance puts openings on at least {plain(walls.value)} walls."
        objections.append((Outcome.NEEDS_JUDGEMENT, reason, "Spread them over more walls."))
    given = (building.enclosure_sqft, building.openings, building.opening_net_sqin, building.opening_height_ft)
    if building.openings != 0 and None in (*given, building.opening_walls):
        remedy = "Give the enclosed area, and the openings' number, net area, walls and height."
        objections.append((Outcome.NOT_CHECKED, "The enclosure is not fully described.", remedy))
    return criterion.weigh(objections, "The openings are enough in number and net area, and low enough.")


def _instead(building: Building, required: Requirement, rules: Provisions) -> Finding | None:
    """What the applicant offers in place of a floor that is high enough."""
    if building.floodproofed_ft is not None:
        return _floodproofing(building, required, rules)
    if building.use == "manufactured-home" and building.in_existing_park:
        barred, piers = rules["existing_park_elevated"], rules["existing_park_piers_in"]
        criterion = Criterion("home-piers", "Piers in an existing park", piers.citation, building.name, "in")
        if barred.value:
            return replace(criterion, citation=barred.citation).not_applicable("Here piers cannot replace raising it.")
        if building.pier_height_in is None:
            return criterion.not_checked("The piers' height is not given.", "Give it.")
        criterion = replace(criterion, value=(height := hundredths(building.pier_height_in)), limit=piers.limit)
        reason = f"Its chassis is on reinforced piers {plain(building.pier_height_in)} in above the ground."
        if height < piers.limit:
            return criterion.fails(reason, f"Use piers of {plain(piers.value)} in, or raise the floor.")
        return criterion.meets(reason)
    return None


def _floodproofing(building: Building, required: Requirement, rules: Provisions) -> Finding:
    barred = rules["floodproofing_barred"]
    criterion = Criterion("floodproofing", "Floodproofing", barred.citation, building.name)
    if building.is_residential:
        cited = replace(criterion, citation="44 CFR 60.3(c)(2)")
        return cited.fails("A residence may not be floodproofed in place of being raised.", "Raise the floor.")
    if barred.value:
        return criterion.fails("This community does not accept floodproofing.", "Raise the floor.")
    cited_height = replace(required, citation=cite(barred.citation, required.citation))
    found = judge_elevation(criterion, "floodproofing", building.floodproofed_ft, cited_height)
    if found.outcome == Outcome.MEETS and not building.floodproofing_certified:
        remedy = "Have an engineer or architect certify it."
        reason = f"{found.reason} Nobody is said to certify it."
        return found.but(outcome=Outcome.NOT_CHECKED, reason=reason, remedy=remedy)
    return found
