"""FEMA's map: when it must be revised, and whether a model reproduces it."""

from collections.abc import Iterator
from dataclasses import replace

from hydraulics.core.units import hundredths, plain
from hydraulics.criteria.findings import Criterion, Finding, Outcome, some
from hydraulics.criteria.rise import is_tolerated
from hydraulics.rules.provisions import Provisions
from hydraulics.study.document import Study
from hydraulics.study.results import Results


def check_map_revision(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    site = study.site
    changes = [section.rise_ft for section in results.all_sections if section.rise_ft is not None]
    if not changes or site.zone == "X" or is_tolerated(site, rules, max(changes) + (site.earlier_rise_ft or 0)):
        return
    in_floodway = site.mapped_floodway == "inside"
    rule, rise = rules["clomr_rise_ft"], hundredths(max(*changes, 0) + (site.earlier_rise_ft or 0))
    limit = rules["mapped_floodway_rise_ft"].limit if in_floodway else rule.limit
    criterion = Criterion("clomr", "FEMA's approval before the permit (CLOMR)", rule.citation, "", "ft", rise, limit)
    # Outside a floodway that FEMA has designated, the rise has been allowed for already.
    if rise > limit and site.mapped_floodway != "outside":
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
