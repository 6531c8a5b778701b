"""Whether work on an existing building, or a vehicle, brings it under the rules for new buildings."""

import datetime
from dataclasses import replace
from decimal import ROUND_DOWN, Decimal

from hydraulics.core.units import hundredths, plain
from hydraulics.criteria.elevation import Requirement
from hydraulics.criteria.findings import Criterion, Finding, Outcome, cite
from hydraulics.rules.provisions import Provisions
from hydraulics.study.works import Building

_ITS_DAY = "44 CFR 59.1, new construction; FEMA P-758 (unverified)"
# Our own guard against one project that is split to stay under the limit.
ONE_PROJECT_YEARS = 1
_MOST_REMAPPED_FT = 10  # also our own


def exemption(building: Building, rules: Provisions, today: datetime.date | None) -> Finding | None:
    """The finding on whether it is exempt, where it might be. It is exempt only if this meets."""
    if building.work == "none":
        return None
    if building.use == "recreational-vehicle":
        return _vehicle(building, rules)
    return None if building.work == "new" else _improvement(building, rules, today)


def is_built(building: Building, rules: Provisions) -> bool:
    """Whether work on it is proposed, and it is more than a vehicle on a visit."""
    visits = building.use == "recreational-vehicle" and _vehicle(building, rules).outcome == Outcome.MEETS
    return building.is_proposed and not visits


def is_held_to_its_day(building: Building) -> bool:
    """A building first built under the ordinance stays under it, however small the work."""
    return building.use != "recreational-vehicle" and building.built_under_ordinance == "yes"


def of_its_day(building: Building, today: Requirement, rules: Provisions) -> Requirement:
    """What was required when it was built, if the map has risen since."""
    if building.original_bfe_ft is None:
        return today
    bfe, freeboard = hundredths(building.original_bfe_ft), rules["freeboard_ft"]
    basis = f"the base flood elevation when it was built, {bfe} ft"
    then = Requirement(bfe, basis, cite(freeboard.citation, _ITS_DAY), bfe_ft=bfe)
    if today.bfe_ft is not None and bfe > today.bfe_ft:
        return today
    if today.bfe_ft is not None and today.bfe_ft - bfe > _MOST_REMAPPED_FT:
        doubt = f"But that is {today.bfe_ft - bfe} ft below today's base flood, which may be a slip."
        return replace(then, doubt=doubt, remedy="Confirm it from the building's first permit.", ceiling=today)
    if not freeboard.limit:
        return then
    return replace(
        then,
        doubt=f"That leaves out today's freeboard of {freeboard.limit} ft.",
        remedy="The official confirms what freeboard was required then.",
        ceiling=replace(then, elevation_ft=bfe + freeboard.limit, basis=f"{basis}, plus {freeboard.limit} ft"),
    )


def with_exemption(findings: list[Finding], exempt: Finding) -> list[Finding]:
    """A building's findings as a new one, the lowest floor's first, read together with that on its exemption."""
    floor, failed = findings[0], [each for each in findings if each.outcome == Outcome.FAILS]
    if not exempt.outcome.is_open:
        return [*findings, exempt]
    if failed and exempt.outcome != Outcome.FAILS:
        words = f"That fails unless it is exempt, which is not yet known: see “{exempt.title}”."
        unsettled = {"outcome": exempt.outcome, "remedy": exempt.remedy, "rests_on": (exempt.id,)}
        return [*(f.but(reason=f"{f.reason} {words}", **unsettled) if f in failed else f for f in findings), exempt]
    if not floor.outcome.is_open:
        reason = f"{exempt.reason} It stands as high as a new building must, so no exemption is needed."
        exempt = exempt.but(outcome=Outcome.NOT_APPLICABLE, reason=reason, remedy="")
    elif exempt.outcome == Outcome.FAILS and floor.outcome != Outcome.FAILS:  # To be substantial is itself no fault.
        exempt = exempt.but(outcome=floor.outcome, rests_on=(floor.id,))
    return [*findings, exempt]


def _vehicle(building: Building, rules: Provisions) -> Finding:
    days, size = rules["vehicle_days"], rules["vehicle_sqft"]
    criterion = Criterion(
        "recreational-vehicle", "Recreational vehicle", cite(days.citation, size.citation), building.name, "days"
    )
    as_a_home = "raise and anchor it as a manufactured home"
    if building.vehicle_sqft is None:
        return criterion.not_checked("Its size is not given.", "Give the vehicle's area.")
    if hundredths(building.vehicle_sqft) > size.limit:
        reason = f"At over {plain(size.value)} sq ft it is not a recreational vehicle."
        return criterion.fails(reason, f"{as_a_home.capitalize()}.")
    if building.road_ready:
        return criterion.meets("It is licensed and ready for the road.")
    if building.days_on_site is None:
        return criterion.not_checked("It is not road-ready, and its stay is not given.", "Give its days on the site.")
    criterion = replace(criterion, value=Decimal(building.days_on_site), limit=days.limit)
    if building.days_on_site < days.limit:
        return criterion.meets(f"It stays for fewer than {plain(days.value)} days in a row.")
    return criterion.fails(
        f"It stays for {plain(days.value)} days or more, and is not ready for the road.",
        f"Shorten its stay, keep it road-ready, or {as_a_home}.",
    )


def _improvement(building: Building, rules: Provisions, today: datetime.date | None) -> Finding:
    share, look_back = rules["substantial_pct"], rules["look_back_years"]
    citation = cite(share.citation, look_back.citation)
    criterion = Criterion(
        "substantial-improvement", "Substantial improvement or damage", citation, building.name, "%", limit=share.limit
    )
    comply = "Bring the whole building up to the rules for a new one."
    if building.market_value_usd is None or building.cost_usd is None:
        return criterion.not_checked("Its value or the work's cost is not given.", "Give both.")

    value, damage = hundredths(building.market_value_usd), hundredths(building.restoration_usd or 0)
    own = hundredths(building.cost_usd) - hundredths(building.code_repairs_usd or 0)
    work = own + earlier_cost(building, today, look_back.value)
    cost = max(work, damage)
    criterion = replace(criterion, value=(percent := share_of_value(cost, value)))
    what = "Full restoration" if damage > work else "With earlier work, the work" if work > own else "The work"
    reason = f"{what} costs ${cost:,.0f}, which is {percent}% of the building's value."
    if percent >= share.limit:
        if building.historic:
            remedy = "The official confirms that it keeps its designation, and may then excuse it."
            return criterion.needs_judgement(f"{reason} But a historic structure's alteration is exempt.", remedy)
        return criterion.fails(f"{reason} That is substantial.", comply)
    missing = {
        "the cost to restore it fully": building.work == "repair" and building.restoration_usd is None,
        "whether the building was first built under the community's rules": building.built_under_ordinance is None,
        f"any work in the last {plain(look_back.value)} years": look_back.value
        and not (building.earlier_work or building.no_earlier_work),
    }
    if gaps := [words for words, lacking in missing.items() if lacking]:
        return criterion.not_checked(f"{reason} Other facts could change that.", f"State {', and '.join(gaps)}.")
    if (together := share_of_value(own + earlier_cost(building, today, ONE_PROJECT_YEARS), value)) >= share.limit:
        when = "the work of the year before" if today else "the earlier work, whose age this undated study cannot tell"
        return criterion.needs_judgement(
            f"{reason} But with {when}, it comes to {together}%.",
            "The official decides whether the jobs are one project, which would be substantial.",
        )
    if not is_held_to_its_day(building):
        return criterion.meets(f"{reason} That is not substantial.")
    criterion = replace(criterion, citation=cite(citation, _ITS_DAY))
    reason += " That is not substantial, but it was built under the community's rules, and is held to those of its day."
    if building.original_bfe_ft is None:
        return criterion.not_checked(reason, "Give the base flood elevation when it was built.")
    return criterion.meets(reason)


def earlier_cost(building: Building, today: datetime.date | None, years: float) -> Decimal:
    jobs = building.earlier_work if years else ()
    recent = (hundredths(cost) for day, cost in jobs if today is None or _years_between(day, today) <= years)
    return sum(recent, Decimal(0))


def share_of_value(cost: Decimal, value: Decimal) -> Decimal:
    """Rounded down, so that a share just under the limit is never printed as reaching it."""
    return (100 * cost / value).quantize(Decimal("0.01"), ROUND_DOWN)


def _years_between(day: datetime.date, today: datetime.date) -> float:
    """Exact at an anniversary."""
    return today.year - day.year + ((today.month - day.month) * 31 + today.day - day.day) / 372
