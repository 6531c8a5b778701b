"""A Level 3 floodway is judged by the surcharge that it gives, never by its target."""

from collections.abc import Iterator
from dataclasses import replace

from hydraulics.core.units import hundredths
from hydraulics.core.words import some
from hydraulics.criteria.findings import Criterion, Finding, Outcome
from hydraulics.rules.provisions import Provisions
from hydraulics.study.document import Study
from hydraulics.study.results import Results


def check_surcharge(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    floodways = {section.label: section.floodway for section in results.all_sections if section.floodway}
    if study.flood.level != 3 or not floodways:
        return
    rule, today = rules["allowed_rise_ft"], {name: hundredths(each.rise_ft) for name, each in floodways.items()}
    criterion = Criterion("floodway-surcharge", "Floodway surcharge", rule.citation, unit="ft", limit=rule.limit)
    if results.not_computed:
        yield criterion.not_computed(results.not_computed)
        return
    with_work = {
        section.label: hundredths(section.proposed_floodway.rise_ft)
        for section in results.all_sections
        if section.proposed_floodway and hundredths(section.floodway_rise_ft or 0) > 0
    }
    worsened = [name for name, ft in with_work.items() if ft > rule.limit]
    faults = (
        (
            Outcome.FAILS,
            "The surcharge, which is the rise from filling all the land outside the floodway, passes the limit at",
            [n for n, ft in today.items() if ft > rule.limit],
        ),
        (Outcome.NEEDS_JUDGEMENT, "The surcharge is negative at", [n for n, ft in today.items() if ft < 0]),
        (Outcome.NEEDS_JUDGEMENT, "No encroachment is given at", [n for n, f in floodways.items() if not f.encroached]),
    )
    objections = [
        (outcome, f"{words} {_sections(names)}.", "Adjust the encroachments there.")
        for outcome, words, names in faults
        if names
    ]
    if worsened:
        reason = f"With the work in place the surcharge passes the limit at {_sections(worsened)}."
        objections.append((Outcome.FAILS, reason, "Make the work smaller, or move it out of the floodway."))
    least, most = min(today.values()), max([*today.values(), *with_work.values()])
    found = replace(criterion, value=most).weigh(objections, f"The surcharge is from {least} to {most} ft.")
    is_femas = study.site.mapped_floodway == "outside" and getattr(study.flood, "floodway_plan", None)
    if objections and not worsened and is_femas and study.site.purpose == "permit":
        reason = f"{found.reason} That is in the model of FEMA's floodway, and the work does not add to it."
        found = found.but(outcome=Outcome.NOT_APPLICABLE, advisory=True, reason=reason, remedy="")
    yield found


def _sections(names: list[str]) -> str:
    return f"section{'s' * (len(names) > 1)} {some(names)}"
