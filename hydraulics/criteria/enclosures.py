"""Whether an enclosure may lie below the flood, or counts as the lowest floor. Each is tested by itself."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from hydraulics.core.units import hundredths, plain
from hydraulics.criteria.elevation import IMPLAUSIBLE_FT, Requirement
from hydraulics.criteria.findings import Criterion, Finding, Objection, Outcome, cite
from hydraulics.rules.provisions import Provisions, adopted
from hydraulics.study.enclosures import Enclosure
from hydraulics.study.works import Building

_BULLETIN_1 = "FEMA Technical Bulletin 1 (unverified)"
# Our own guess at the most that an opening of unstated shape stands: a common 8 × 16 in vent on end, or a square.
_TALLEST_VENT_IN = 16


@dataclass(frozen=True)
class Examined:
    enclosure: Enclosure
    findings: list[Finding]  # that on its openings first
    fault: str = ""  # why it counts as the lowest floor, if it does
    unknown: tuple[str, ...] = ()  # what must be given before it is known not to


def examine(
    building: Building, enclosure: Enclosure, required: Requirement, rules: Provisions, velocity_fps: float | None
) -> Examined:
    subject = ", ".join(filter(None, (building.name, enclosure.enclosure_name)))
    citation = cite(*(rules[n].citation for n in ("least_openings", "opening_sqin_per_sqft", "opening_height_ft")))
    criterion = Criterion("flood-openings", "Flood openings", citation, subject, "sq in")
    inside, outside = _grades(building, enclosure)
    if building.is_under_crawlspace(enclosure):  # Only among a building's own fields, where a stored study must open.
        reason = f"Its floor, at {inside} ft, is not below the building's lowest floor, as a crawlspace's must be."
        return Examined(enclosure, [criterion.not_checked(reason, "Give the elevation of the ground inside it.")])
    is_high = (
        None not in (inside, required.elevation_ft) and 0 <= _above(inside, required.elevation_ft) <= IMPLAUSIBLE_FT
    )
    if is_high and not required.for_one_at(inside).ceiling:
        return Examined(enclosure, [criterion.not_applicable("The enclosure's own floor is high enough.")])

    findings = [_openings(criterion, building, enclosure, required.bfe_ft, rules)]
    if allowed := is_sunken_crawlspace(building, enclosure, rules):
        findings.append(_crawlspace(subject, building, enclosure, rules, velocity_fps))
    faults = {
        "is used for more than parking, access or storage": enclosure.enclosure_use == "other",
        "is below the ground outside": findings[-1].outcome == Outcome.FAILS
        if allowed
        else _above(outside, inside) > 0,
        "lacks flood openings that meet the rules": findings[0].outcome == Outcome.FAILS,
    }
    fault = " and ".join(words for words, holds in faults.items() if holds)
    if is_high and any(each.outcome.is_open for each in findings):  # Then the one question is how high it must be.
        found = criterion.not_applicable("The enclosure is tested as a floor.")
        return Examined(enclosure, [found], fault or "is not shown to be vented")
    if fault:
        return Examined(enclosure, findings, fault)
    asked = {"its use": enclosure.enclosure_use, "the lowest adjacent ground": outside}
    return Examined(enclosure, findings, unknown=tuple(words for words, given in asked.items() if given is None))


def is_sunken_crawlspace(building: Building, enclosure: Enclosure, rules: Provisions) -> bool:
    """Whether it is one that the community's option reaches. Any other sunken enclosure is a basement."""
    inside, outside = _grades(building, enclosure)
    is_allowed = adopted(rules, "below_grade_crawlspaces") and enclosure.enclosure_use == "crawlspace"
    return bool(is_allowed) and _above(outside, inside) > 0


def _grades(building: Building, enclosure: Enclosure) -> tuple[Decimal | None, Decimal | None]:
    outside_ft = building.lowest_grade_ft if enclosure.outside_grade_ft is None else enclosure.outside_grade_ft
    return _rounded(enclosure.enclosure_floor_ft), _rounded(outside_ft)


def _rounded(value: float | None) -> Decimal | None:
    return None if value is None else hundredths(value)


def _above(upper: Decimal | None, lower: Decimal | None) -> Decimal:
    """Zero where either is unknown."""
    return Decimal(0) if upper is None or lower is None else upper - lower


def _openings(
    criterion: Criterion, building: Building, enclosure: Enclosure, bfe_ft: Decimal | None, rules: Provisions
) -> Finding:
    count, walls = rules["least_openings"], rules["opening_walls"]
    inside, outside = _grades(building, enclosure)
    if inside is None and building.is_outbuilding and _above(bfe_ft, own := _rounded(building.lowest_floor_ft)) > 0:
        inside = own  # A low shed is its own enclosure.
    grade = max((each for each in (inside, outside) if each is not None), default=None)
    height, bottom = _rounded(enclosure.opening_height_ft), _rounded(enclosure.opening_bottom_ft)
    if grade is not None and bottom is not None:
        height = bottom - grade
    elif grade is not None and height is not None:
        bottom = grade + height

    objections = list(_too_high(enclosure, height, _above(inside, outside), rules))
    if objections and objections[0][0] != Outcome.FAILS:
        bottom = None
    if enclosure.openings is not None and enclosure.openings < count.limit:
        objections.append((Outcome.FAILS, f"It has fewer than {plain(count.value)} openings.", "Add openings."))
    if enclosure.opening_walls is not None and enclosure.opening_walls < walls.limit:
        criterion = replace(criterion, citation=cite(criterion.citation, walls.citation))
        reason = f"FEMA's guidance puts openings on at least {plain(walls.value)} walls."
        objections.append((Outcome.NEEDS_JUDGEMENT, reason, "Spread them over more walls."))
    # A floor that is above the flood, but within the freeboard, has no openings below the flood to count.
    is_wet = bfe_ft is not None and bottom is not None and (inside is None or inside < bfe_ft)
    criterion, short = _area(criterion, enclosure, _above(bfe_ft, bottom) if is_wet else None, rules)

    size = "rated area" if enclosure.openings_certified else "net area"
    asked = {
        "the enclosed area": enclosure.enclosure_sqft,
        "its floor": inside,
        "the number of openings": enclosure.openings,
        f"their {size}": enclosure.rated_sqft if enclosure.openings_certified else enclosure.opening_net_sqin,
        "the number of walls that have them": enclosure.opening_walls,
        "their height above the ground": height,
    }
    if enclosure.openings != 0 and (lacking := [words for words, given in asked.items() if given is None]):
        objections.append((Outcome.NOT_CHECKED, "The enclosure is not fully described.", f"Give {', '.join(lacking)}."))
    return criterion.weigh(objections + short, f"The openings are enough in number and {size}, and low enough.")


def _too_high(enclosure: Enclosure, height: Decimal | None, step_up: Decimal, rules: Provisions) -> Iterator[Objection]:
    rule = rules["opening_height_ft"]
    if height is None or height <= rule.limit:
        return
    reason = f"An opening's bottom is more than {plain(rule.value)} ft above the ground."
    if enclosure.opening_height_ft is not None and 0 <= height - step_up <= rule.limit:
        reason += " But the floor inside is higher than the ground outside, and it is measured from the higher."
        yield Outcome.NEEDS_JUDGEMENT, reason, "Give its height above the floor inside, or its elevation."
    else:
        yield Outcome.FAILS, reason, "Lower it."


def _area(
    criterion: Criterion, enclosure: Enclosure, under_ft: Decimal | None, rules: Provisions
) -> tuple[Criterion, list[Objection]]:
    """`under_ft` is how far the base flood stands above the openings' bottoms. Only that much of them counts."""
    bulletin = cite(criterion.citation, _BULLETIN_1)
    if enclosure.openings_certified:
        criterion = replace(criterion, unit="sq ft", citation=bulletin)
        size, given, needed = "rated area", enclosure.rated_sqft, enclosure.enclosure_sqft
    else:
        size, given = "net area", (enclosure.openings or 0) * (enclosure.opening_net_sqin or 0)
        needed = (enclosure.enclosure_sqft or 0) * rules["opening_sqin_per_sqft"].value
    if not given or not needed:
        return criterion, []

    tall_in = enclosure.opening_tall_in or max(_TALLEST_VENT_IN, (enclosure.opening_net_sqin or 0) ** 0.5)
    share = 1.0 if under_ft is None else min(max(12 * float(under_ft) / tall_in, 0), 1)
    is_known = enclosure.opening_tall_in is not None or share in (0, 1)
    area, least = hundredths(given * share if is_known else given), hundredths(needed)
    criterion = replace(criterion, value=area, limit=least)
    if area < least:
        where, remedy = "", f"Add {size}."
        if is_known and share < 1:
            where, remedy = " below the base flood", "Lower the openings, add more, or raise the enclosure's floor."
            criterion = replace(criterion, citation=bulletin)
        reason = f"The openings' {size}{where} is {plain(float(area))} of the {plain(float(least))} {criterion.unit}"
        return criterion, [(Outcome.FAILS, f"{reason} required.", remedy)]
    if hundredths(given * share) < least:
        reason = f"The base flood is only {under_ft} ft above an opening's bottom, and what is above it does not count."
        return replace(criterion, citation=bulletin), [(Outcome.NOT_CHECKED, reason, "Give each opening's own height.")]
    return criterion, []


def _crawlspace(
    subject: str, building: Building, enclosure: Enclosure, rules: Provisions, velocity_fps: float | None
) -> Finding:
    depth, height, velocity = (rules[f"crawlspace_{name}"] for name in ("depth_ft", "height_ft", "velocity_fps"))
    citation = cite(*(each.citation for each in (rules["below_grade_crawlspaces"], depth, height, velocity)))
    inside, outside = _grades(building, enclosure)
    sunk = _above(outside, inside)
    criterion = Criterion("crawlspace", "Crawlspace below grade", citation, subject, "ft", sunk, depth.limit)
    objections: list[Objection] = []
    if sunk > depth.limit:
        objections.append((Outcome.FAILS, f"Its floor is {sunk} ft below the ground outside.", "Raise its floor."))
    if enclosure.wall_top_ft is None:
        reason = f"It may be no taller than {height.limit} ft, and its height is not given."
        objections.append((Outcome.NOT_CHECKED, reason, "Give the top of the foundation wall."))
    elif (tall := _above(hundredths(enclosure.wall_top_ft), inside)) > height.limit:
        reason = f"It is {tall} ft to the top of its wall, and may be {height.limit} ft."
        objections.append((Outcome.FAILS, reason, "Raise its floor."))
    if velocity_fps is None:
        objections.append((Outcome.NOT_CHECKED, "The flood's velocity is not known.", "Give it on the Site step."))
    elif hundredths(velocity_fps) > velocity.limit:
        reason = f"The flood moves at {hundredths(velocity_fps)} ft/s, and may at {velocity.limit} ft/s."
        objections.append((Outcome.FAILS, reason, "Fill it to the level of the ground outside."))
    return criterion.weigh(objections, f"It is {sunk} ft below grade, and within the limits of height and velocity.")
