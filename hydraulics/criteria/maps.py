"""FEMA's map: when it must be revised, when land may come off it, and whether a model reproduces it."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from hydraulics.core.units import hundredths, plain
from hydraulics.criteria.elevation import Requirement, judge_elevation
from hydraulics.criteria.findings import Criterion, Finding, Outcome, some
from hydraulics.criteria.methods import SIMPLIFIED
from hydraulics.criteria.rise import is_tolerated
from hydraulics.rules.provisions import Provisions
from hydraulics.study.document import Study
from hydraulics.study.floods import PUBLISHED_METHODS
from hydraulics.study.results import Exposure, Results


def check_map_revision(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    site = study.site
    changes = [section.rise_ft for section in results.all_sections if section.rise_ft is not None]
    if not changes or site.zone == "X" or is_tolerated(site, rules, max(changes) + (site.earlier_rise_ft or 0)):
        return
    in_floodway = site.mapped_floodway == "inside"
    rule, rise = rules["clomr_rise_ft"], hundredths(max(*changes, 0) + (site.earlier_rise_ft or 0))
    limit = rules["mapped_floodway_rise_ft"].limit if in_floodway else rule.limit
    criterion = Criterion("clomr", "FEMA's approval before the permit (CLOMR)", rule.citation, "", "ft", rise, limit)
    if rise > limit:
        reason = f"The work raises the base flood by {rise} ft{' from within the floodway' * in_floodway}."
        remedy = "Obtain a conditional letter of map revision first, or reduce the rise."
        unclear = "" if site.studied_in_detail else " The federal text is unclear on whether Zone A needs one"
        if site.paperwork.clomr:
            reason += f" The applicant gives FEMA's case {site.paperwork.clomr}."
            yield criterion.needs_judgement(reason, "The official confirms that it covers this work and this rise.")
        elif not unclear:
            yield criterion.fails(reason, remedy)
        elif (local := rules["rise_limit_in_zone_a"]).value:
            cited = replace(criterion, citation=f"{rule.citation}; {local.citation}")
            yield cited.fails(f"{reason}{unclear}, but the rules here apply the limit to it.", remedy)
        else:
            yield criterion.needs_judgement(f"{reason}{unclear}.", "The official decides, or asks FEMA.")
    if site.studied_in_detail and (change := hundredths(max(changes, key=abs))):
        months = rules["new_data_months"]
        criterion = Criterion("lomr", "New data for FEMA (LOMR)", months.citation, "", "ft", change, advisory=True)
        yield criterion.needs_judgement(
            f"In proposed conditions the flood is up to {abs(change)} ft {'higher' if change > 0 else 'lower'}.",
            f"Once it is built, the community must send FEMA the data within {plain(months.value)} months.",
        )


def check_rebuilt_floodway(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    if not (published := study.site.paperwork.published_floodway):
        return
    rule = rules["rebuilt_floodway_ft"]
    criterion = Criterion("rebuilt-floodway", "Rebuilt floodway model", rule.citation, unit="ft", limit=rule.limit)
    ours = {each.name: each.floodway.wse_ft for each in results.sections if each.floodway and not each.not_computed}
    gaps = [(name, abs(hundredths(ours[name]) - hundredths(wse_ft))) for name, wse_ft in published if name in ours]
    objections = []
    if apart := [name for name, gap in gaps if gap > rule.limit]:
        reason = f"The floodway's water surface departs from the published one at {some(apart)}."
        objections.append((Outcome.FAILS, reason, "Calibrate the model before using it to test a change."))
    if missing := [name for name, _ in published if name not in ours]:
        reason = f"No floodway is computed at {some(missing)}."
        objections.append((Outcome.NOT_CHECKED, reason, "Check the names, and give the model its floodway plan."))
    yield replace(criterion, value=max((gap for _, gap in gaps), default=None)).weigh(
        objections, f"It matches the published floodway at {len(gaps)} sections."
    )


def check_removal(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    """Eligibility only. FEMA decides."""
    site = study.site
    if site.purpose not in ("loma", "lomr-f"):
        return
    on_fill = site.purpose == "lomr-f"
    rule = rules["lomr_f_above_flood_ft" if on_fill else "loma_above_flood_ft"]
    criterion = Criterion(site.purpose, f"Eligible for a {site.purpose.upper()}", rule.citation)
    if study.fills and not on_fill:
        yield criterion.fails("A LOMA is for natural ground, and this study has fill.", "Apply for a LOMR-F.")
        return
    if on_fill and site.mapped_floodway == "inside":
        yield criterion.fails("Fill cannot take land out of a floodway.", "Only a floodway revision can.")
        return

    def judged(flood: Exposure, what: str, elevation_ft: float | None, margin: Decimal = rule.limit) -> Finding:
        required = Requirement(None, "", rule.citation, flood.unknown_because, flood.remedy)
        if flood.bfe_ft is not None:
            bfe = hundredths(max(flood.bfe_ft, site.effective_bfe_ft or flood.bfe_ft))
            required = Requirement(bfe + margin, f"the base flood elevation, {bfe} ft", rule.citation)
        if site.zone == "AO" or (flood.bfe_ft is None and not required.gap):
            required = Requirement(None, "", rule.citation, "There is no flood elevation to compare with.", "Ask FEMA.")
        elif not required.gap and (doubt := _removal_doubt(study)):
            required = replace(required, gap=doubt[0], remedy=doubt[1])
        found = judge_elevation(replace(criterion, subject=flood.name), what, elevation_ft, required)
        failed = found.outcome == Outcome.FAILS
        return found.but(remedy="It stays in the flood zone.") if failed else found

    for building, flood in zip(study.buildings, results.buildings, strict=True):
        found = [judged(flood, "lowest adjacent ground", building.lowest_grade_ft)]
        if on_fill and building.is_residential:
            found.append(judged(flood, "lowest floor", building.lowest_floor_ft, Decimal(0)))
            if building.basement_floor_ft is not None:
                found.append(judged(flood, "basement floor", building.basement_floor_ft, Decimal(0)))
        yield min(found, key=lambda each: each.outcome.rank)
    if site.lowest_ground_ft is not None or not study.buildings:
        # The parcel's place on the reach is unknown, so it is held to the highest flood there.
        levels = [(each.proposed or each.existing).flood_wse_ft for each in results.sections]
        levels += [each.existing.flood_wse_ft for each in results.sections]
        same_datum = not study.plans or getattr(study.flood, "datum", None) == site.datum
        parcel = Exposure(name="Parcel", bfe_ft=max(levels, default=results.bfe_ft) if same_datum else None)
        yield judged(parcel, "lowest ground", site.lowest_ground_ft)


def _removal_doubt(study: Study) -> tuple[str, str] | None:
    site, method = study.site, study.flood.method
    if method in SIMPLIFIED:
        return "FEMA does not accept a simplified method's elevation.", "Use a detailed method."
    if site.studied_in_detail and method not in PUBLISHED_METHODS and site.effective_bfe_ft is None:
        return "FEMA's own elevation may be higher.", "Give it with the site's details."
    if site.purpose == "lomr-f" and site.studied_in_detail and site.mapped_floodway is None:
        return "It may be in a floodway.", "Say whether it is, from FEMA's map."
    return None
