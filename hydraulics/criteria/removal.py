"""Whether a building or a parcel may come off FEMA's map."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from hydraulics.core.units import hundredths
from hydraulics.criteria.elevation import Requirement, judge_elevation
from hydraulics.criteria.findings import Criterion, Finding, Outcome, cite
from hydraulics.criteria.methods import SIMPLIFIED
from hydraulics.rules.provisions import Provisions
from hydraulics.study.document import Study
from hydraulics.study.floods import PUBLISHED_METHODS
from hydraulics.study.results import Exposure, Results


def check_removal(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    """Eligibility only. FEMA decides."""
    site = study.site
    if site.purpose not in ("loma", "lomr-f"):
        return
    on_fill = site.purpose == "lomr-f"
    rule = rules["lomr_f_above_flood_ft" if on_fill else "loma_above_flood_ft"]
    criterion = Criterion(site.purpose, f"Eligible for a {site.purpose.upper()}", rule.citation)
    if any(fill.is_proposed for fill in study.fills) and not on_fill:
        remedy = "Apply for a LOMR-F, unless the fill is older than the first flood map."
        yield criterion.fails("A LOMA is for natural ground, and this study has fill.", remedy)
        return
    if on_fill and site.mapped_floodway == "inside":
        yield criterion.fails("Fill cannot take land out of a floodway.", "Only a floodway revision can.")
        return

    def judged(flood: Exposure, what: str, elevation_ft: float | None, margin: Decimal = rule.limit) -> Finding:
        required = Requirement(None, "", rule.citation, flood.unknown_because, flood.remedy)
        if flood.bfe_ft is not None:
            bfe = hundredths(max(flood.bfe_ft, study.effective_bfe_ft(flood.name) or flood.bfe_ft))
            required = Requirement(bfe + margin, f"the base flood elevation, {bfe} ft", rule.citation)
        if site.zone == "AO" or (flood.bfe_ft is None and not required.gap):
            required = Requirement(None, "", rule.citation, "There is no flood elevation to compare with.", "Ask FEMA.")
        elif not required.gap and (doubt := _removal_doubt(study)):
            required = replace(required, gap=doubt[0], remedy=doubt[1])
        found = judge_elevation(replace(criterion, subject=flood.name), what, elevation_ft, required)
        if found.outcome == Outcome.MEETS and site.alluvial_fan:
            return found.but(
                outcome=Outcome.NEEDS_JUDGEMENT,
                reason=f"{found.reason} But height or fill alone may not take a site on an alluvial fan off the map.",
                remedy="Ask FEMA what it needs for a site on a fan.",
                citation=cite(found.citation, "44 CFR 65.13(b) (unverified)"),
            )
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
