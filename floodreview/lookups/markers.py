"""A community's applications and permits as points on its map, for its staff."""

from typing import Any

import shapely
from django.db.models import Exists, OuterRef, Q

from floodreview.lookups.features import Feature, feature
from floodreview.parcels import land
from floodreview.parcels.models import Parcel
from floodreview.permits.models import State
from floodreview.studies.models import Application, Status
from hydraulics.core.units import hundredths
from hydraulics.maps.flood_map import Bounds

STANDINGS = {"review": "In review", **dict(State.choices)}
MOST_SHOWN = 500
_SHOWN = (Status.SUBMITTED, Status.CHANGES_REQUESTED, Status.APPROVED, Status.REVOKED)


def markers_in(community_id: int, window: Bounds) -> dict[str, Any]:
    """The newest, each on its parcel. `is_cut` says that the window holds more."""
    within = land.parcels_within(community_id, window)
    # An import can add a second parcel to one that an applicant punctuated differently.
    twin = Parcel.objects.filter(bare_number=OuterRef("parcel__bare_number")).exclude(pk=OuterRef("parcel"))
    here = Q(parcel__in=within) | Q(Exists(twin), parcel__west=None)
    applications = Application.objects.filter(here, community=community_id, status__in=_SHOWN).order_by("-pk")
    related = applications.select_related("parcel", "permit__closing").prefetch_related("permit__extensions")
    newest = list(related.defer("site", "flood", "discharge", "set_aside", "permit__elevations")[: MOST_SHOWN + 1])
    features = list(filter(None, map(_marker, newest[:MOST_SHOWN])))
    return {"type": "FeatureCollection", "features": features, "is_cut": len(newest) > MOST_SHOWN}


def _marker(application: Application) -> Feature | None:
    own = application.parcel
    parcel = own if own.outline else land.mapped_parcel(application.community_id, own.number)
    if parcel is None or (shape := parcel.shape) is None:
        return None
    permit = getattr(application, "permit", None)
    standing = permit.state.value if permit else "review"
    flood = permit.base_flood if permit and application.status == Status.APPROVED else None
    return feature(
        shapely.point_on_surface(shape),
        standing,
        name=f"{permit or application.number}: {application.title} ({STANDINGS[standing].lower()})",
        url=application.get_absolute_url(),
        bfe=f"{hundredths(flood.bfe_ft)} ft {flood.datum_name}" if flood and flood.bfe_ft is not None else None,
    )
