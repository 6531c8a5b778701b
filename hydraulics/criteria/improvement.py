"""Whether work on an existing building, or a vehicle, brings it under the rules for new buildings."""

import datetime
from dataclasses import replace
from decimal import ROUND_DOWN, Decimal

from hydraulics.core.units import hundredths, plain
from hydraulics.criteria.findings import Criterion, Finding, Outcome, cite
from hydraulics.rules.provisions import Provisions
from hydraulics.study.works import Building


def exemption(building: Building, rules: Provisions, today: datetime.date | None) -> Finding | None:
    """The finding on whether it is exempt, where it might be. It is exempt only if this meets."""
    if building.work == "none":
        return None
    if building.use == "recreational-vehicle":
        return _vehicle(building, rules)
    return None if building.work == "new" else _improvement(building, rules, today)


def once_raised(finding: Finding, floor: Finding) -> Finding:
    """What is not exempt is no fault, if it stands as high as a new building must."""
    if finding.outcome.is_open and floor.outcome == Outcome.MEETS:
        reason = f"{finding.reason} It stands as high as a new building must, so no exemption is needed."
        return finding.but(outcome=Outcome.NOT_APPLICABLE, reason=reason, remedy="")
    return finding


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
    if building.built_under_ordinance == "yes":
        reason = "It was first built under the community's rules, so any work on it must meet them, at any cost."
        return replace(criterion, citation="44 CFR 59.1, new construction", limit=None).fails(reason, comply)
    if building.market_value_usd is None or building.cost_usd is None:
        return criterion.not_checked("Its value or the work's cost is not given.", "Give both.")

    earlier = sum(
        hundredths(cost)
        for day, cost in building.earlier_work
        if look_back.value and (today is None or _years_between(day, today) <= look_back.value)
    )
    work = hundredths(building.cost_usd) - hundredths(building.code_repairs_usd or 0) + earlier
    damage = hundredths(building.restoration_usd or 0)
    cost = max(work, damage)
    # Rounded down, so that a share just under the limit is never printed as reaching it.
    percent = (100 * cost / hundredths(building.market_value_usd)).quantize(Decimal("0.01"), ROUND_DOWN)
    criterion = replace(criterion, value=percent)
    what = "Full restoration" if damage > work else "With earlier work, the work" if earlier else "The work"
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
    return criterion.meets(f"{reason} That is not substantial.")


def _years_between(day: datetime.date, today: datetime.date) -> float:
    """Exact at an anniversary."""
    return today.year - day.year + ((today.month - day.month) * 31 + today.day - day.day) / 372
