"""What a new edition of the map changes, for parcels and for the permits and applications that are still open."""

import datetime
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import shapely
from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from floodreview.jobs import running
from floodreview.jobs.models import Job
from floodreview.parcels import land
from floodreview.parcels.models import MapChange, MapEdition, Parcel, parcels_on_file
from hydraulics.formats.gis.layers import Report
from hydraulics.maps.differences import Summary, change, differences
from hydraulics.maps.flood_map import Bounds, FloodMap

_CELLS_A_DEGREE = 50  # parcels are compared a cell at a time, each about a mile across
_LINES_REACH_DEGREES = 0.1  # farther than a look-up seeks the lines on each side of a place
_TURN_S = 120  # after which the job gives way, and then goes on from where it was


def previous(edition: MapEdition) -> MapEdition | None:
    earlier = Q(imported_at__lt=edition.imported_at) | Q(imported_at=edition.imported_at, pk__lt=edition.pk)
    return land.editions_of(edition.community_id).filter(earlier).first()


def address_of(edition: MapEdition) -> str:
    return f"{reverse('map-changes', args=[edition.community.slug])}?edition={edition.pk}"


def find_changes(job: Job, edition: int) -> str:
    new = MapEdition.objects.get(pk=edition)
    if not compare(new, job.report, time.monotonic() + _TURN_S):
        raise running.PostponedError(datetime.timedelta())
    job.message = in_words(new)
    return address_of(new)


def in_words(edition: MapEdition) -> str:
    parcels, applications = (edition.changes.filter(application__isnull=alone).count() for alone in (True, False))
    return (
        f"Parcels whose answer changed with the new map: {parcels:,}. "
        f"Open permits and applications whose answer changed: {applications:,}."
    )


def compare(new: MapEdition, report: Report, deadline: float = float("inf")) -> bool:
    """With the edition before it. Whether that is done; if not, another call goes on with it."""
    if new.compared_at or not (old := previous(new)):
        return True
    before, after, cells = _Edition(old), _Edition(new), _cells(new.community_id)
    for done, cell in enumerate(sorted(cells), start=1):
        if cell > new.compared_through:
            _save(new, list(_of_parcels(before, after, cells[cell])), compared_through=cell)
            report(done / len(cells))
            if time.monotonic() > deadline:
                return False
    _save(new, list(_of_applications(old, new)), compared_at=timezone.now())
    return True


class _Edition:
    def __init__(self, edition: MapEdition) -> None:
        self.atlas = land.atlas(edition)
        self.lines = FloodMap(land.features_of(edition.pieces.filter(kind="elevation")))  # each serves many cells

    def around(self, bounds: Bounds) -> FloodMap:
        areas = land.features_of(self.atlas.pieces(bounds).filter(kind__in=("zone", "panel")))
        return FloodMap([*areas, *self.lines.around(shapely.box(*bounds).buffer(_LINES_REACH_DEGREES).bounds).features])


def _cells(community_id: int) -> dict[int, list[int]]:
    """The ids of the parcels whose southwest corner is in each."""
    cells = defaultdict(list)
    mapped: QuerySet[Any] = parcels_on_file([community_id]).filter(west__isnull=False).order_by()
    for pk, west, south in mapped.values_list("pk", "west", "south"):
        column, row = int((west + 180) * _CELLS_A_DEGREE), int((south + 90) * _CELLS_A_DEGREE)
        cells[1 + row * 360 * _CELLS_A_DEGREE + column].append(pk)
    return cells


def _of_parcels(before: _Edition, after: _Edition, ids: Sequence[int]) -> Iterator[MapChange]:
    for some in land.batches(ids, 900):
        parcels = list(Parcel.objects.filter(pk__in=some).only("outline").order_by())
        shapes = [shape for each in parcels if (shape := each.shape) is not None]
        bounds = tuple(shapely.total_bounds(shapes).tolist())
        for index, old, new in differences(before.around(bounds), after.around(bounds), shapes):
            yield _change(old, new, parcel=parcels[index])


def _of_applications(old: MapEdition, new: MapEdition) -> Iterator[MapChange]:
    """The gravest change of each, under any footprint or on its parcel. It is read as submitted, never as a draft."""
    for application in _open_applications(new):
        study = application.submitted_revision.study
        places = {work.name: work.shape for work in study.works}
        places[""] = parcel.shape if (parcel := land.mapped_parcel(new.community_id, study.site.parcel)) else None
        answers = (
            (name, Summary.at(land.atlas(old), place), Summary.at(land.atlas(new), place))
            for name, place in places.items()
            if place is not None
        )
        found = [
            _change(before, after, parcel_id=application.parcel_id, application_id=application.pk, work=name[:120])
            for name, before, after in answers
            if before != after
        ]
        if found:
            yield min(found, key=lambda each: each.kind)


def _open_applications(edition: MapEdition) -> Iterator[Any]:
    """Applications and permits are built on this app, so they are read through the community's own relation."""
    applications: QuerySet[Any] = edition.community.applications.filter(submitted_revision__isnull=False)
    under_review = Q(status__in=("submitted", "changes-requested"))
    permitted = Q(status="approved", permit__isnull=False, permit__closing__isnull=True)
    for pk in applications.filter(under_review | permitted).values_list("pk", flat=True):
        application = applications.get(pk=pk)
        if application.status != "approved" or application.permit.state == "open":
            yield application


def _change(old: Summary, new: Summary, **place: Any) -> MapChange:
    kind = change(old, new)
    assert kind
    return MapChange(kind=kind, before=asdict(old), after=asdict(new), **place)


@transaction.atomic
def _save(edition: MapEdition, changes: Sequence[MapChange], **reached: Any) -> None:
    """With how far the comparison has come, so that none is saved twice."""
    as_read = MapEdition.objects.filter(pk=edition.pk, compared_through=edition.compared_through, compared_at=None)
    if not as_read.update(**reached):
        raise running.RefusedError("Another comparison of these maps has gone ahead of this one.")
    vars(edition).update(reached)
    for each in changes:
        each.edition = edition
    MapChange.objects.bulk_create(changes, 500)
