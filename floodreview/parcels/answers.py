"""What the community's map in force says of a place."""

import datetime
from functools import lru_cache

import shapely
from django.utils import timezone
from shapely import Geometry

from floodreview.communities.models import Community
from floodreview.parcels import land
from floodreview.parcels.models import MapEdition, reaching_into
from hydraulics.maps.accepted import AcceptedFlood
from hydraulics.maps.flood_map import Atlas, FloodMap
from hydraulics.maps.lookup import Lookup, answer_at, look_up, with_accepted
from hydraulics.study.map_answer import MapAnswer


def look_up_in(community: Community, place: Geometry) -> Lookup:
    """With the height that its rules require today."""
    provisions, accepted = community.provisions(timezone.localdate()), accepted_within(community.pk, place)
    return look_up(atlas_of(community.pk), place, community.rules, provisions, accepted)


def accepted_within(community_id: int, place: Geometry, most: int | None = None) -> list[AcceptedFlood]:
    """The floods, within its bounds, of permits that still stand. They belong to no edition, and outlast each."""
    near = Community(pk=community_id).delineations.filter(reaching_into(tuple(shapely.bounds(place).tolist())))
    standing = near.filter(permit__application__status="approved").select_related("permit")
    return [each.flood for each in standing.defer("permit__elevations", "permit__flood")[:most]]


def atlas_of(community_id: int) -> Atlas:
    """Empty until a map is imported."""
    return land.atlas(edition) if (edition := land.map_of(community_id)) else FloodMap()


def accepted_at(community_id: int, place: Geometry) -> MapAnswer:
    """For a community that has not imported FEMA's map."""
    return with_accepted(MapAnswer(), FloodMap(), place, accepted_within(community_id, place))


def answer_in(edition: MapEdition, place: Geometry) -> MapAnswer:
    femas = _remembered(edition.pk, edition.imported_at, shapely.to_wkb(place))
    return with_accepted(femas, land.atlas(edition), place, accepted_within(edition.community_id, place))


@lru_cache(maxsize=2_048)
def _remembered(edition_id: int, imported_at: datetime.datetime, place: bytes) -> MapAnswer:
    """An edition never changes, and a draft's facts are gathered for every page. A restored database reuses ids."""
    return answer_at(land.StoredAtlas(edition_id), shapely.from_wkb(place))
