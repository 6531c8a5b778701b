"""The community's accepted flood elevations, as plain figures. What they say of a new study is among its findings."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from floodreview.parcels import land
from floodreview.permits.models import Location
from floodreview.studies import neighbors, positions
from floodreview.studies.models import Application
from floodreview.studies.neighbors import Neighbor, Placed
from hydraulics.core.units import hundredths
from hydraulics.maps.streams import Separation

_MOST_SHOWN = 8
_FOUND_FROM = {"section": "the study's cross section", "footprint": "the footprint", "parcel": "the parcel"}


@dataclass(frozen=True)
class Rises:
    permits: int
    uncounted: int  # those whose method computes none
    sum_ft: Decimal


@dataclass(frozen=True)
class Neighbors:
    """The other permits on an application's stream."""

    place: str
    nearest: list[tuple[Neighbor, str]]  # each with how it lies to the application
    rises: Rises


def streams(community_id: int) -> list[str]:
    """The names that staff have typed."""
    locations = Location.objects.filter(application__community=community_id)
    return list(locations.order_by("stream").values_list("stream", flat=True).distinct())


def neighbors_of(application: Application) -> Neighbors | None:
    revision = application.submitted_revision
    if not (found := revision and neighbors.neighborhood(application, revision)):
        return None
    nearest = [(each, _lying(each.separation)) for each in found.nearest[:_MOST_SHOWN]]
    return Neighbors(place_in_words(found.ours), nearest, rises([each for each, _ in found.others]))


def places_of_permits(community_id: int) -> list[Placed]:
    positions.place_permits(community_id)
    return neighbors.places(positions.permitted(community_id), land.map_of(community_id))


def rises(permits: Sequence[Placed]) -> Rises:
    uncounted = sum(each.rise_ft is None for each in permits)
    return Rises(len(permits), uncounted, hundredths(neighbors.summed_rise_ft(permits)))


def place_in_words(placed: Placed) -> str:
    mapped, sentences = placed.mapped, []
    if placed.typed:
        sentences.append(f"Staff placed it on {placed.typed}{_at(placed.typed_ft)}.")
    if mapped:
        where = (
            f"on {mapped.stream or 'a stream with no name'}{_at(mapped.station_ft if mapped.direction > 0 else None)}"
        )
        if not (mapped.stream or mapped.reach):
            where = f"in Zone {mapped.zone}, with no stream drawn, so its neighbors are found by distance"
        sentences.append(f"From {_FOUND_FROM[mapped.found_from]}, FEMA's map places it {where}.")
    return " ".join(sentences)


def found_from(placed: Placed) -> str:
    """What gave it the station that is listed, or else its stream."""
    if placed.mapped and placed.typed_ft is None:
        return f"The map, from {_FOUND_FROM[placed.mapped.found_from]}"
    return "Staff" if placed.typed else ""


def _at(station_ft: float | None) -> str:
    return "" if station_ft is None else f", at station {station_ft:,.0f} ft"


def _lying(separation: Separation | None) -> str:
    if separation is None:
        return "Not known"
    if not round(separation.feet):
        return "At the same place"
    way = "away" if not separation.is_directed else "upstream" if separation.feet > 0 else "downstream"
    return f"{'About ' * bool(separation.within_ft)}{abs(separation.feet):,.0f} ft {way}"
