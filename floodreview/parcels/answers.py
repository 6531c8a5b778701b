"""What the community's map in force says of a place."""

from django.utils import timezone
from shapely import Geometry

from floodreview.communities.models import Community
from floodreview.parcels import land
from hydraulics.maps.flood_map import Atlas, FloodMap
from hydraulics.maps.lookup import Lookup, look_up


def look_up_in(community: Community, place: Geometry) -> Lookup:
    """With the height that its rules require today."""
    return look_up(atlas_of(community.pk), place, community.rules, community.provisions(timezone.localdate()))


def atlas_of(community_id: int) -> Atlas:
    """Empty until a map is imported."""
    return land.atlas(edition) if (edition := land.map_of(community_id)) else FloodMap()
