"""Whether the place is too dangerous to build in: deep or fast water, an eroding bank, an alluvial fan."""

from collections.abc import Iterator
from dataclasses import replace

from hydraulics.core.units import hundredths
from hydraulics.criteria.fill import is_engineered
from hydraulics.criteria.findings import Criterion, Finding, Outcome, cite
from hydraulics.criteria.improvement import exemption, is_built
from hydraulics.rules.provisions import Provisions, adopted
from hydraulics.study.document import Study
from hydraulics.study.layout import Layout
from hydraulics.study.results import Exposure, Results
from hydraulics.study.works import Building

FAN = "alluvial-fan"


def check_depth_velocity(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    if "house_depth_velocity" in rules:
        pads = {
            fill.name
            for fill, flood in zip(study.fills, results.fills, strict=True)
            if is_engineered(study, rules, fill, flood)
        }
        for building, flood in zip(study.buildings, results.buildings, strict=True):
            if building.is_proposed:
                found = _check(
                    building, flood, rules, has_velocities=bool(results.profiles), on_pad=flood.on_fill in pads
                )
                is_substantial = _exempt(study, building, rules) == Outcome.FAILS
                yield found if is_substantial else _unless_it_stands(found, building)


def _check(building: Building, flood: Exposure, rules: Provisions, *, has_velocities: bool, on_pad: bool) -> Finding:
    kind = "mobile_home" if building.is_mobile else "house"
    most_product, most_depth = rules[f"{kind}_depth_velocity"], rules[f"{kind}_depth_ft"]
    citation = cite(most_product.citation, most_depth.citation)
    criterion = Criterion("depth-velocity", "Depth × velocity", citation, building.name, "sq ft/s")
    if not has_velocities:
        return criterion.not_applicable("This test belongs to a study with cross sections.")
    if on_pad:
        return criterion.not_applicable(f"The building stands on engineered fill above the flood ({flood.on_fill}).")
    criterion = replace(criterion, limit=most_product.limit)
    if flood.depth_ft is None or flood.velocity_fps is None:
        return criterion.not_checked(
            flood.unknown_because or "Its place across the section is not given.",
            "Give its cross section, and the stations of its left and right edges.",
        )

    depth, product = hundredths(flood.depth_ft), hundredths(flood.depth_ft * flood.velocity_fps)
    criterion = replace(criterion, value=product)
    if not depth:
        return criterion.meets("The ground at the building is above the base flood on its cross section.")
    reason = (
        f"At the building the flood is {depth} ft deep (limit {most_depth.limit}) and moves at "
        f"{hundredths(flood.velocity_fps)} ft/s, a product of {product} (limit {most_product.limit})."
    )
    remedy = "Move the building to shallower, slower water, or onto engineered fill above the flood."
    exceeded = (product > most_product.limit) + (depth > most_depth.limit)
    either = rules["depth_velocity_either_fails"]
    if exceeded == 2:
        return criterion.fails(reason, remedy)
    if exceeded and either.value:
        return replace(criterion, citation=cite(citation, either.citation)).fails(reason, remedy)
    if exceeded:
        return criterion.needs_judgement(f"{reason} One limit is passed; the standard may mean either or both.", remedy)
    return criterion.meets(reason)


def velocity_at(study: Study, flood: Exposure) -> float | None:
    """The greater of that computed and that stated."""
    return max((each for each in (flood.velocity_fps, study.site.velocity_fps) if each is not None), default=None)


def check_ao_velocity(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    if study.site.zone != "AO" or not (rule := adopted(rules, "ao_velocity_fps")):
        return
    for building, flood in _sited(study, results, rules):
        criterion = Criterion("ao-velocity", "Velocity in Zone AO", rule.citation, flood.name, "ft/s", limit=rule.limit)
        if (velocity_fps := velocity_at(study, flood)) is None:
            yield criterion.not_checked("The flood's velocity is not known.", "Give it on the Site step.")
            continue
        criterion = replace(criterion, value=(velocity := hundredths(velocity_fps)))
        reason = f"The flood moves at {velocity} ft/s, and the limit is {rule.limit} ft/s."
        found = criterion.fails(reason, "Build in slower water.") if velocity > rule.limit else criterion.meets(reason)
        yield _unless_it_stands(found, building)


def check_setback(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    if not (rule := adopted(rules, "erosion_setback_ft")):
        return
    layout = Layout(study)
    for building, flood in _sited(study, results, rules):
        criterion = Criterion("erosion-setback", "Erosion setback", rule.citation, flood.name, "ft", limit=rule.limit)
        distances = [
            max(banks[0] - span[1], span[0] - banks[1], 0)
            for index, section in enumerate(layout.sections)
            if (banks := section.banks_ft) and (span := layout.span_on(building, index))
        ]
        if building.bank_distance_ft is not None:
            distances.append(building.bank_distance_ft)
        if not distances:
            yield criterion.not_checked("Its distance from the bank is not known.", "Give it with the building.")
            continue
        criterion = replace(criterion, value=(distance := hundredths(min(distances))))
        reason = f"It is {distance} ft from the bank, and the setback is {rule.limit} ft."
        remedy = f"Move it at least {rule.limit - distance} ft farther from the bank."
        found = criterion.fails(reason, remedy) if distance < rule.limit else criterion.meets(reason)
        yield _unless_it_stands(found, building)


def check_fan(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    if study.site.alluvial_fan:
        yield Criterion(FAN, "Alluvial fan", "44 CFR 60.3(a)(3) and (a)(4)").needs_judgement(
            "The site is on an alluvial fan, or where the flow splits. A flood there can take a new path, and bring "
            "debris and scour that no flood elevation shows.",
            "The official decides whether the site is reasonably safe, or needs a study of the fan.",
        )


def _sited(study: Study, results: Results, rules: Provisions) -> Iterator[tuple[Building, Exposure]]:
    """The buildings whose place is open to question."""
    for building, flood in zip(study.buildings, results.buildings, strict=True):
        is_minor = building.keeps_footprint and _exempt(study, building, rules) == Outcome.MEETS
        if is_built(building, rules) and not is_minor:
            yield building, flood


def _exempt(study: Study, building: Building, rules: Provisions) -> Outcome | None:
    return found.outcome if (found := exemption(building, rules, study.date)) else None


def _unless_it_stands(found: Finding, building: Building) -> Finding:
    if found.outcome != Outcome.FAILS or building.work == "new":
        return found
    remedy = "The building stands already. The official decides whether this limit reaches the work on it."
    return found.but(outcome=Outcome.NEEDS_JUDGEMENT, remedy=remedy)
