"""A community's land: storing its parcels and each edition of its flood map, and finding what lies at a place."""

import datetime
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, TypeVar

import shapely
from django.db import connection, transaction
from django.db.models import QuerySet
from django.dispatch import Signal
from django.urls import reverse
from django.utils import timezone

from floodreview.communities.models import Community
from floodreview.jobs.models import note_effect
from floodreview.jobs.running import RefusedError
from floodreview.parcels.addresses import address_key
from floodreview.parcels.models import SIDES, MapEdition, MapPiece, Parcel, bare, reaching_into
from hydraulics.formats.gis import Lot
from hydraulics.maps.earth import polygons_of
from hydraulics.maps.flood_map import Bounds, ElevationLine, FloodMap, MapFeature, MapRevision, Panel, StreamLine
from hydraulics.maps.pieces import in_pieces, joined
from hydraulics.maps.site_plan import Land
from hydraulics.maps.zones import Zone

# These names are stored.
KINDS: dict[str, type[MapFeature]] = {
    "zone": Zone,
    "elevation": ElevationLine,
    "stream": StreamLine,
    "panel": Panel,
    "revision": MapRevision,
}
KIND_OF = {kind: name for name, kind in KINDS.items()}
_AROUND_DEGREES = 0.01  # about two thirds of a mile
_BATCH = 500
_Each = TypeVar("_Each")

map_imported = Signal()  # with the `community`, inside the transaction that changes its parcels or its map in force


def save_map(
    community: Community, features: Iterable[MapFeature], *, source: str, notes: Sequence[str] = ()
) -> MapEdition:
    """A new edition. It is written unseen, a batch at a time so that nobody waits, and then put in force at once.

    `notes` is read after the last feature.
    """
    _discard(MapEdition.objects.filter(community=community))  # what an import left when it was killed
    edition, counts = MapEdition.objects.create(community=community, source=source[:300]), Counter[str]()
    ours = MapEdition.objects.filter(pk=edition.pk)

    def counted() -> Iterator[MapFeature]:
        for feature in features:
            counts[KIND_OF[type(feature)]] += 1
            yield feature

    def hold(**fields: Any) -> None:
        if not ours.update(**fields):
            raise RefusedError(f"Another import of the map of {community} was begun, and takes the place of this one.")

    try:
        for batch in batches(_piece(edition, feature) for feature in in_pieces(counted())):
            with transaction.atomic():
                hold(counts=counts)
                MapPiece.objects.bulk_create(batch)
        with transaction.atomic():
            hold(is_whole=True, imported_at=timezone.now(), counts=counts, notes=list(notes))
            note_effect(reverse("parcels-import-map"))
            map_imported.send(MapEdition, community=community)
    except Exception:
        _discard(ours)
        raise
    return ours.get()


@transaction.atomic
def _discard(editions: QuerySet[MapEdition]) -> None:
    """Those that were never put in force."""
    for edition in editions.filter(is_whole=False).select_for_update():
        edition.delete()


def _piece(edition: MapEdition, feature: MapFeature) -> MapPiece:
    details = {
        name: value.isoformat() if isinstance(value, datetime.date) else value
        for name, value in vars(feature).items()
        if name != "outline"
    }
    sides = dict(zip(SIDES, shapely.bounds(feature.outline).tolist(), strict=True))
    kind, outline = KIND_OF[type(feature)], shapely.to_wkb(feature.outline)
    return MapPiece(edition=edition, kind=kind, details=details, outline=outline, **sides)


def features_of(pieces: QuerySet[MapPiece]) -> Iterator[MapFeature]:
    """In the order in which they were imported."""
    # Sorted here, since a database that is asked to may read the whole table in order and pass over the index.
    for _, kind, details, outline in sorted(pieces.values_list("pk", "kind", "details", "outline")):
        if details.get("effective_on"):
            details["effective_on"] = datetime.date.fromisoformat(details["effective_on"])
        yield KINDS[kind](outline=shapely.from_wkb(bytes(outline)), **details)


def save_parcels(community: Community, lots: Iterable[Lot]) -> None:
    """A known parcel takes the new outline, and keeps its address and owner where the file gives none.

    They gather in a table of this connection's own, and then go in together, so that other writers wait only for that.
    """
    table, replaced = Parcel._meta.db_table, ("bare_number", "outline", *SIDES)
    kept_if_blank = ("address", "address_key", "owner")
    columns = ", ".join(names := ("number", *kept_if_blank, *replaced))
    changes = [f"{name} = excluded.{name}" for name in (*replaced, "on_file")]
    changes += [f"{name} = COALESCE(NULLIF(excluded.{name}, ''), {table}.{name})" for name in kept_if_blank]
    with connection.cursor() as cursor:
        cursor.execute("DROP TABLE IF EXISTS arriving_parcels")  # a file with a fault leaves it
        cursor.execute(f"CREATE TEMPORARY TABLE arriving_parcels AS SELECT {columns} FROM {table} LIMIT 0")
        for batch in batches(lots, 90):  # an old SQLite takes 999 values in a statement
            marks = ", ".join([f"({', '.join(['%s'] * len(names))})"] * len(batch))
            cursor.execute(
                f"INSERT INTO arriving_parcels VALUES {marks}", [each for lot in batch for each in _row(lot)]
            )
        with transaction.atomic():
            cursor.execute(
                f"INSERT INTO {table} (community_id, on_file, {columns}) "
                f"SELECT %s, TRUE, {columns} FROM arriving_parcels WHERE TRUE "
                f"ON CONFLICT (community_id, number) DO UPDATE SET {', '.join(changes)}",
                [community.pk],
            )
            map_imported.send(Parcel, community=community)
        cursor.execute("DROP TABLE arriving_parcels")


def _row(lot: Lot) -> Sequence[Any]:
    outline, sides = shapely.to_wkb(lot.outline), shapely.bounds(lot.outline).tolist()
    return lot.number, lot.address, address_key(lot.address), lot.owner, bare(lot.number), outline, *sides


def batches(items: Iterable[_Each], size: int = _BATCH) -> Iterator[list[_Each]]:
    rest = iter(items)
    while batch := list(islice(rest, size)):
        yield batch


def editions_of(community_id: int) -> QuerySet[MapEdition]:
    """The newest first."""
    return MapEdition.objects.filter(community=community_id, is_whole=True)


def map_of(community_id: int) -> MapEdition | None:
    """The edition in force."""
    return editions_of(community_id).first()


@dataclass(frozen=True)
class StoredAtlas:
    edition_id: int

    def around(self, bounds: Bounds) -> FloodMap:
        return FloodMap(features_of(self.pieces(bounds)))

    def pieces(self, bounds: Bounds) -> QuerySet[MapPiece]:
        return MapPiece.objects.filter(reaching_into(bounds), edition=self.edition_id)


def atlas(edition: MapEdition) -> StoredAtlas:
    return StoredAtlas(edition.pk)


def mapped_parcel(community_id: int, number: str) -> Parcel | None:
    """The parcel of this number; or the one imported parcel whose number differs only in punctuation."""
    alike = list(Parcel.objects.filter(community=community_id, bare_number=bare(number)).exclude(outline=b""))
    mapped = [each for each in alike if each.number == number] or alike
    return mapped[0] if len(mapped) == 1 else None


def parcels_within(community_id: int, bounds: Bounds) -> QuerySet[Parcel]:
    """Those whose bounds overlap these, in no order."""
    return Parcel.objects.filter(reaching_into(bounds), community=community_id).order_by()


def parcel_at(community_id: int, lon: float, lat: float) -> Parcel | None:
    """Where parcels overlap, as a condominium and its grounds do, the smallest."""
    point, near = shapely.Point(lon, lat), parcels_within(community_id, (lon, lat, lon, lat))
    under = (each for each in near if shapely.intersects(each.shape, point))
    return min(under, key=lambda each: (shapely.area(each.shape), each.number), default=None)


def land_of(community_id: int, number: str, edition: int | None = None) -> Land | None:
    """A parcel among the zones of the map in force, or of the edition with this id."""
    if (parcel := mapped_parcel(community_id, number)) is None or (outline := parcel.shape) is None:
        return None
    if not (shown := map_of(community_id) if edition is None else editions_of(community_id).filter(pk=edition).first()):
        return Land(parcel.number, outline, [])
    window = shapely.envelope(shapely.buffer(shapely.envelope(outline), _AROUND_DEGREES))
    near = FloodMap(features_of(atlas(shown).pieces(window.bounds).filter(kind="zone"))).of_kind(Zone)
    clipped = (replace(zone, outline=polygons_of(shapely.intersection(zone.outline, window))) for zone in near)
    return Land(parcel.number, outline, joined(zone for zone in clipped if shapely.area(zone.outline)))
