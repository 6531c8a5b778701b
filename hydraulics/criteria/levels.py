"""Whether the methods chosen are allowed for this project."""

from collections.abc import Iterator
from decimal import Decimal

from hydraulics.core.units import hundredths, plain
from hydraulics.criteria.findings import Criterion, Finding, Objection, Outcome, cite
from hydraulics.criteria.hazard import FAN
from hydraulics.criteria.methods import (
    ONE_CHANNEL,
    USE_LEVEL_3,
    floodway_objections,
    is_large,
    method_objections,
    methods_allowed,
)
from hydraulics.criteria.rise import adds_nothing
from hydraulics.estimates.level1 import REGION_NOT_OF_COUNTY
from hydraulics.rules.provisions import Provisions
from hydraulics.study.document import Study
from hydraulics.study.floods import METHOD_NAMES, PUBLISHED_METHODS, NormalDepthFlood
from hydraulics.study.results import Results
from hydraulics.study.site import Site


def level_citation(site: Site, rules: Provisions) -> str:
    names = ["levels_of_analysis"]
    if is_large(site, rules):
        names += ["large_project_lots", "large_project_acres"]
    if site.purpose != "permit" or rules["simplified_methods_barred"].value:
        names.append("simplified_methods_barred")
    return cite(*(rules[name].citation for name in names))


def check_level(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    site, method = study.site, study.flood.method
    if site.mapped_floodway == "inside" and adds_nothing(study, results):  # It changes no study of the floodway.
        site = site.model_copy(update={"mapped_floodway": "outside"})
    objections = method_objections(site, method, rules) + list(_objections(study, results))
    objections += _arizona_objections(study, results) if "arizona_levels" in rules else _federal_objections(study)
    criterion = Criterion("analysis-level", "Level of analysis", level_citation(site, rules))
    name = "An elevation from FEMA's map" if method == "map" else METHOD_NAMES[method]
    found = criterion.weigh(objections, f"{name} is allowed for this project.")
    if objections == [ONE_CHANNEL]:
        found = found.but(rests_on=(FAN,))
    if found.outcome == Outcome.FAILS and (
        others := [m for m in methods_allowed(site, rules) if m not in (method, "pond")]
    ):
        allowed = "; ".join(METHOD_NAMES[each] for each in others)
        found = found.but(remedy=f"{found.remedy} Methods for this site: {allowed}.")
    yield found


def check_sections(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    if study.flood.level != 2 or "level_2_sections" not in rules:
        return
    fewest, least, most = (rules[f"level_2_{name}"] for name in ("sections", "least_spacing_ft", "most_spacing_ft"))
    count, spacing = len(study.sections), f"{plain(least.value)} to {plain(most.value)} ft"
    objections = []
    if count < fewest.limit:
        reason = f"Level 2 needs {plain(fewest.value)} sections, and there {'is' if count == 1 else 'are'} {count}."
        objections.append((Outcome.FAILS, reason, f"Survey sections {spacing} apart."))
    for section in study.sections[:-1]:
        length = hundredths(section.length_channel_ft or 0)
        reason = f"Section {section.name} is {length} ft from the next."
        if length > most.limit:
            objections.append((Outcome.FAILS, reason, f"Add sections, so that they are {spacing} apart."))
        elif length < least.limit:
            objections.append((Outcome.NEEDS_JUDGEMENT, reason, "Confirm that the sections cover enough of the reach."))
    citation = cite(fewest.citation, most.citation)
    criterion = Criterion("section-spacing", "Cross sections", citation, "", "sections", Decimal(count), fewest.limit)
    yield criterion.weigh(objections, f"There are {count} sections, {spacing} apart.")

    placed = [flood for flood in results.exposures if flood.bfe_ft is not None]
    if placed:
        remedy = "Survey a section beyond each end of the work."
        outside = [
            (Outcome.NEEDS_JUDGEMENT, f"{flood.name} is at an end of the reach.", remedy)
            for flood in placed
            if not flood.between_sections
        ]
        criterion = Criterion("section-coverage", "Sections above and below the work", fewest.citation)
        yield criterion.weigh(outside, "There is a section upstream of the work and another downstream.")


def _objections(study: Study, results: Results) -> Iterator[Objection]:
    if results.working and results.working.value is None:
        yield Outcome.FAILS, results.working.answer, "Use another method."
    for warning in results.warnings:
        if warning.code == REGION_NOT_OF_COUNTY.code:
            reason = f"The standard does not list the county in the chosen region ({warning.detail})."
            yield Outcome.NEEDS_JUDGEMENT, reason, "Leave the regions blank, or show the site on the standard's map."
    modeled = study.crossings(proposed=False) or study.crossings(proposed=True)
    if study.site.has_crossing and study.flood.level == 3 and not modeled:
        reason = "A structure crosses the stream, and its backwater is not computed."
        yield Outcome.NEEDS_JUDGEMENT, reason, "Add it, or show that its backwater does not reach the site."


def _federal_objections(study: Study) -> Iterator[Objection]:
    if study.flood.method == "normal-depth" and len(study.sections) > 1:
        reason = "Where more than one section is needed, FEMA's guide calls for step-backwater."
        yield Outcome.NEEDS_JUDGEMENT, reason, USE_LEVEL_3


def _arizona_objections(study: Study, results: Results) -> Iterator[Objection]:
    site, level = study.site, study.flood.level
    if study.flood.method in PUBLISHED_METHODS and site.studied_in_detail and study.fills:
        reason = "Fill may change the flood limits of FEMA's detailed study, and any such change needs Level 3."
        yield Outcome.NEEDS_JUDGEMENT, reason, "The official decides whether step-backwater is needed."
    if isinstance(study.flood, NormalDepthFlood) and study.flood.floodway:
        yield from floodway_objections(site)
        if fast := [section.name for section in results.sections if section.existing.regime != "subcritical"]:
            reason = f"The administrative floodway needs subcritical flow, unlike that at {', '.join(fast)}."
            yield Outcome.FAILS, reason, USE_LEVEL_3
    if level and results.discharge and (results.discharge.level or 0) > level:
        reason = f"The discharge is of Level {results.discharge.level}, above the study's Level {level}."
        yield Outcome.FAILS, reason, "Use a discharge of the same level or lower, or raise the level of the study."
