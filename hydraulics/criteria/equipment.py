"""Frames and equipment, which some rules hold to the height of a floor."""

from collections.abc import Iterator

from hydraulics.core.units import hundredths
from hydraulics.criteria.elevation import Requirement, judge_elevation, required_elevation
from hydraulics.criteria.findings import Criterion, Finding, Outcome
from hydraulics.rules.provisions import Provision, Provisions, adopted
from hydraulics.study.document import Study
from hydraulics.study.results import Results
from hydraulics.study.works import Building, OtherWork


def check_other_works(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    for work, flood in zip(study.other_works, results.other_works, strict=True):
        if work.has_equipment:
            yield from check_equipment(work, required_elevation(study, rules, flood, rules["freeboard_ft"]), rules)


def check_equipment(work: Building | OtherWork, required: Requirement, rules: Provisions) -> Iterator[Finding]:
    general = rules["equipment_elevated"]
    if not general.value and work.equipment_ft is None:
        return
    rule = (isinstance(work, Building) and _frame_rule(work, rules)) or general
    criterion = Criterion("equipment", "Equipment", rule.citation, work.name)
    found = judge_elevation(criterion, "equipment", work.equipment_ft, required.under(rule.citation))
    if found.outcome == Outcome.FAILS and not rule.value:
        remedy = "Raise it, or show that it is built to keep floodwater out."
        found = found.but(outcome=Outcome.NEEDS_JUDGEMENT, remedy=remedy)
    yield found


def check_frame(
    building: Building, required: Requirement, rules: Provisions, *, on_park_piers: bool
) -> Iterator[Finding]:
    """A frame that is stated to be low is always mentioned, whether or not a rule is known to reach it."""
    rule, binds = adopted(rules, "manufactured_home_frame"), _frame_rule(building, rules)
    criterion = Criterion("home-frame", "Bottom of frame", "", building.name)
    cited = required.under(rule.citation) if rule else required
    found = judge_elevation(criterion, "frame", building.frame_ft, cited)
    is_low = found.outcome == Outcome.FAILS
    may_be_low = found.value is not None and cited.for_one_at(hundredths(found.value)).ceiling is not None
    if binds and not (is_low and on_park_piers):
        yield found
    elif is_low and binds:
        remedy = "The official decides whether this rule reaches a home on piers in an existing park."
        yield found.but(outcome=Outcome.NEEDS_JUDGEMENT, remedy=remedy)
    elif rule and (is_low or may_be_low):
        reason = f"{found.reason} The rule holds if the building is manufactured or factory-built."
        remedy = f"{found.remedy} If it is built on the site, leave the frame blank."
        yield found.but(outcome=Outcome.NEEDS_JUDGEMENT, reason=reason, remedy=remedy)
    elif is_low:  # Under its own id, so that a permit sets no height for it.
        reason = f"{found.reason} The rules here set a height for the floor only."
        remedy = "What the flood reaches must be flood-resistant, and equipment there must keep water out."
        yield found.but(id="low-frame", outcome=Outcome.NEEDS_JUDGEMENT, reason=reason, remedy=remedy, advisory=True)


def _frame_rule(building: Building, rules: Provisions) -> Provision | None:
    return adopted(rules, "manufactured_home_frame") if building.is_mobile or building.factory_built else None
