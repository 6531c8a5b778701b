"""The community's accepted flood elevations, as plain figures. What they say of a new study is among its findings."""

from dataclasses import dataclass
from decimal import Decimal

from django.db.models import Count, QuerySet

from floodreview.permits.models import Location
from floodreview.studies import facts
from floodreview.studies.models import Application
from hydraulics.core.units import hundredths

_MOST_SHOWN = 8


@dataclass(frozen=True)
class Rises:
    permits: int
    uncounted: int  # those whose method computes none
    sum_ft: Decimal


@dataclass(frozen=True)
class Neighbors:
    """The other permits on an application's stream."""

    location: Location
    nearest: list[Application]
    rises: Rises


def streams(community_id: int) -> list[str]:
    locations = Location.objects.filter(application__community=community_id)
    return list(locations.order_by("stream").values_list("stream", flat=True).distinct())


def neighbors_of(application: Application) -> Neighbors | None:
    location = Location.objects.filter(application=application).first()
    if location is None:
        return None
    others = facts.permitted(application.community_id).filter(location__stream=location.stream)
    others = others.exclude(pk=application.pk)
    return Neighbors(location, list(facts.nearest(others, location.station_ft)[:_MOST_SHOWN]), rises(others))


def rises(permitted: QuerySet[Application]) -> Rises:
    found = permitted.aggregate(permits=Count("pk"), computed=Count(facts.RISE), sum_ft=facts.SUMMED_RISE)
    return Rises(found["permits"], found["permits"] - found["computed"], hundredths(found["sum_ft"]))
