"""The running cost of improvements to each building on a parcel, counted as its next application will count it."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.utils import timezone

from floodreview.communities.models import Community
from floodreview.parcels.models import Parcel
from floodreview.studies import facts, positions
from hydraulics.core.units import hundredths
from hydraulics.criteria.improvement import ONE_PROJECT_YEARS, earlier_cost, share_of_value
from hydraulics.doubts.records import jobs_on, with_jobs
from hydraulics.rules.provisions import Provision, Provisions
from hydraulics.study.facts import IssuedPermit
from hydraulics.study.readings import changed
from hydraulics.study.works import Building


@dataclass(frozen=True)
class Improvement:
    permit: IssuedPermit
    building: Building  # as that permit's study describes it
    running_usd: Decimal

    @property
    def share_pct(self) -> Decimal | None:
        return _share(self.building.cost_usd, self.building.market_value_usd)


@dataclass(frozen=True)
class RunningCost:
    name: str
    built_by: IssuedPermit | None
    improvements: list[Improvement]  # the oldest first
    unpermitted_usd: Decimal  # what its last application lists besides
    market_value_usd: float | None  # the last that was given
    counted_usd: Decimal  # within the community's look-back period, or else within the last year
    look_back: Provision
    limit: Provision

    @property
    def counted_pct(self) -> Decimal | None:
        return _share(self.counted_usd, self.market_value_usd)


def running_costs(community: Community, parcels: Sequence[Parcel]) -> list[RunningCost]:
    today = timezone.localdate()
    rules, costs = community.provisions(today), []
    applications = positions.permitted(community.pk).filter(parcel__in=parcels).order_by("-permit__pk")
    applications = applications.select_related("permit", "submitted_revision")
    studies = {a.permit.number: a.submitted_revision.study for a in applications if a.submitted_revision}
    permits, seen = [facts.with_buildings(each) for each in applications], set[tuple[str, str]]()

    def described(permit: IssuedPermit, name: str) -> Building:
        return next(each for each in studies[permit.number].buildings if each.name == name)

    for index, permit in enumerate(permits):
        for job in (each for each in permit.buildings if (permit.number, each.name) not in seen):
            building, neighbors = described(permit, job.name), studies[permit.number].buildings
            earlier = [] if job.work == "new" else list(jobs_on(building, neighbors, permits[index + 1 :]))
            seen.update((before.number, work.name) for before, work in earlier)
            history = [(each, described(each, work.name)) for each, work in [*reversed(earlier), (permit, job)]]
            costs.append(_summed(history, with_jobs(building, earlier)[0], rules, today))
    return costs


def _summed(
    history: list[tuple[IssuedPermit, Building]], latest: Building, rules: Provisions, today: datetime.date
) -> RunningCost:
    """`latest` lists all earlier work, but not its own."""
    improvements, total = [], Decimal(0)
    for permit, building in history:
        if building.work != "new":
            total += hundredths(building.cost_usd or 0)
            improvements.append(Improvement(permit, building, total))
    if latest.work != "new" and latest.cost_usd:
        latest = changed(latest, earlier_work=(*latest.earlier_work, (history[-1][0].issued_on, latest.cost_usd)))
    look_back = rules["look_back_years"]
    return RunningCost(
        name=latest.name,
        built_by=next((permit for permit, building in reversed(history) if building.work == "new"), None),
        improvements=improvements,
        unpermitted_usd=max(sum(hundredths(usd) for _, usd in latest.earlier_work) - total, Decimal(0)),
        market_value_usd=next(filter(None, (building.market_value_usd for _, building in reversed(history))), None),
        counted_usd=earlier_cost(latest, today, look_back.value or ONE_PROJECT_YEARS),
        look_back=look_back,
        limit=rules["substantial_pct"],
    )


def _share(cost_usd: float | Decimal | None, value_usd: float | None) -> Decimal | None:
    return (
        None
        if cost_usd is None or not value_usd
        else share_of_value(hundredths(float(cost_usd)), hundredths(value_usd))
    )
