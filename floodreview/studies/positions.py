"""Where the community's map puts each study. A submitted revision's is kept until the map or the parcels change."""

import datetime
import logging
from dataclasses import asdict
from functools import lru_cache
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import receiver
from shapely import Geometry
from shapely.errors import ShapelyError

from floodreview.communities.models import Community
from floodreview.parcels import land
from floodreview.parcels.models import MapEdition, MapPiece
from floodreview.studies.mapped import outline_of
from floodreview.studies.models import Application, Position, Revision, Status
from hydraulics.maps.flood_map import ElevationLine, StreamLine
from hydraulics.maps.reaches import Reaches, stream_key
from hydraulics.maps.streams import StreamPlace, place_on_stream, site_of
from hydraulics.study.document import Study


def permitted(community_id: int) -> QuerySet[Application]:
    """A revoked permit is left out. An expired one is not, since its work may stand."""
    return Application.objects.filter(community=community_id, status=Status.APPROVED, permit__isnull=False)


def hold_facts(community_id: int) -> None:
    """Until the transaction ends, nobody else changes a fact in this community. Lock any application first."""
    Community.objects.select_for_update(no_key=True).values("pk").get(pk=community_id)


def reaches_of(edition: MapEdition) -> Reaches:
    return _reaches(edition.pk, edition.imported_at)


@lru_cache(maxsize=4)
def _reaches(edition_id: int, imported_at: datetime.datetime) -> Reaches:
    """An edition never changes. Its time tells it from one that had the same id before a backup was restored."""
    lines = land.features_of(MapPiece.objects.filter(edition=edition_id, kind__in=("elevation", "stream")))
    return Reaches(each for each in lines if isinstance(each, ElevationLine | StreamLine))


def place_of_draft(community_id: int, study: Study) -> StreamPlace | None:
    return _place(study, *_land(community_id, study))


def place_of(revision: Revision) -> StreamPlace | None:
    if kept := Position.objects.filter(revision=revision).first():
        return kept.place
    community_id, study = revision.application.community_id, revision.study
    edition, parcel = _land(community_id, study)
    if edition is None:
        return None
    place = _place(study, edition, parcel)
    with transaction.atomic():
        hold_facts(community_id)
        if (edition, parcel) != _land(community_id, study):  # there was an import meanwhile
            return place_of(revision)
        Position.objects.get_or_create(revision=revision, defaults=_columns(place))
    return place


def place_permits(community_id: int) -> None:
    """Those issued before the map or the parcels were last imported."""
    unplaced = permitted(community_id).filter(submitted_revision__position=None)
    for pk in list(unplaced.values_list("submitted_revision", flat=True)) if land.map_of(community_id) else ():
        place_of(Revision.objects.defer("assessment_json").select_related("application").get(pk=pk))


@receiver(land.map_imported)
def _place_anew(community: Community, **kwargs: Any) -> None:
    hold_facts(community.pk)
    Position.objects.filter(revision__application__community=community).delete()
    transaction.on_commit(lambda: place_permits(community.pk), robust=True)  # so that no reader need wait for it


def _land(community_id: int, study: Study) -> tuple[MapEdition | None, Geometry | None]:
    edition = land.map_of(community_id)
    return edition, outline_of(community_id, study.site.parcel, study.site.address) if edition else None


def _place(study: Study, edition: MapEdition | None, parcel: Geometry | None) -> StreamPlace | None:
    """One study that trips the geometry is left for staff to place, and does not stop the review of its neighbors."""
    try:
        if edition and (site := site_of(study, parcel)):
            return place_on_stream(site, land.atlas(edition), reaches_of(edition))
    except ShapelyError:
        logging.getLogger(__name__).exception("A study on parcel %r could not be placed", study.site.parcel)
    return None


def _columns(place: StreamPlace | None) -> dict[str, Any]:
    if place is None:
        return {}
    sought_by = {"longitude": place.longitude, "latitude": place.latitude, "reach": place.reach}
    return {"details": asdict(place), "stream_key": stream_key(place.stream)[:200], **sought_by}
