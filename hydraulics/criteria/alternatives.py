"""What an applicant may offer in place of a floor that is high enough."""

from dataclasses import replace

from hydraulics.core.units import hundredths, plain
from hydraulics.criteria.elevation import Requirement, judge_elevation
from hydraulics.criteria.findings import Criterion, Finding, Objection, Outcome
from hydraulics.rules.provisions import Provisions
from hydraulics.study.works import Building


def floodproofing(building: Building, required: Requirement, rules: Provisions) -> Finding:
    barred = rules["floodproofing_barred"]
    criterion = Criterion("floodproofing", "Floodproofing", barred.citation, building.name)
    if building.is_residential:
        cited = replace(criterion, citation="44 CFR 60.3(c)(2)")
        return cited.fails("A residence may not be floodproofed in place of being raised.", "Raise the floor.")
    if barred.value:
        return criterion.fails("This community does not accept floodproofing.", "Raise the floor.")
    found = judge_elevation(criterion, "floodproofing", building.floodproofed_ft, required.under(barred.citation))
    if found.outcome == Outcome.MEETS and not building.floodproofing_certified:
        remedy = "Have an engineer or architect certify it."
        reason = f"{found.reason} Nobody is said to certify it."
        return found.but(outcome=Outcome.NOT_CHECKED, reason=reason, remedy=remedy)
    return found


def park_piers(
    building: Building,
    zone: str,
    grade_ft: float | None,
    required: Requirement,
    below: list[Finding],
    rules: Provisions,
) -> Finding:
    """`below` are the findings on the floors of its basement and enclosures, which piers do not excuse."""
    barred, piers = rules["existing_park_elevated"], rules["existing_park_piers_in"]
    criterion = Criterion("home-piers", "Piers in an existing park", piers.citation, building.name, "in")
    if barred.value:
        return replace(criterion, citation=barred.citation).not_applicable("Here piers cannot replace raising it.")
    # 44 CFR 60.3(b)(4) brings the rule to Zone A, once there is a flood elevation.
    if zone == "AO" or (zone not in ("AE", "AH") and required.bfe_ft is None):
        return criterion.not_applicable("Piers replace raising it only where there is a base flood elevation.")
    if building.pier_height_in is None:
        return criterion.not_checked("The piers' height is not given.", "Give it.")

    criterion = replace(criterion, value=(height := hundredths(building.pier_height_in)), limit=piers.limit)
    reason = f"Its chassis is on reinforced piers {plain(building.pier_height_in)} in above the ground."
    objections: list[Objection] = [
        (each.outcome, "Piers allow nothing lived in, sunken or unvented below the home.", each.remedy)
        for each in sorted(below, key=lambda each: each.outcome.rank)[:1]
        if each.outcome.is_open
    ]
    if height < piers.limit:
        objections.append((Outcome.FAILS, reason, f"Use piers of {plain(piers.value)} in, or raise the floor."))
    levels = {"frame": building.frame_ft, "floor": building.lowest_floor_ft}
    part, level_ft = next(((part, ft) for part, ft in levels.items() if ft is not None), ("", None))
    if level_ft is not None and grade_ft is not None and (clear := hundredths(level_ft - grade_ft)) * 12 < piers.limit:
        doubt = f"Its {part} is only {clear} ft above the ground, which leaves no room for such piers."
        objections.append((Outcome.NEEDS_JUDGEMENT, doubt, "Check the floor, the ground and the piers."))
    damage, value = building.restoration_usd or 0, building.market_value_usd
    if value and 100 * damage >= rules["substantial_pct"].value * value:
        doubt = "It was substantially damaged, and piers do not serve if a flood did that."
        objections.append((Outcome.NEEDS_JUDGEMENT, doubt, "The official confirms the cause of the damage."))
    return criterion.weigh(objections, reason)
