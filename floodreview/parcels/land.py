"""A community's map: importing its parcels and flood zones, and finding the zones around a parcel."""

from collections import Counter
from collections.abc import Sequence

import shapely
from django.db import transaction
from django.dispatch import Signal
from django.urls import reverse
from django.utils import timezone

from floodreview.communities.models import Community
from floodreview.jobs import running
from floodreview.jobs.models import Job
from floodreview.parcels.models import FloodZone, Parcel, bare, parcels_on_file
from hydraulics.formats.gis import Lot, read_parcels, read_zones
from hydraulics.maps.earth import polygons_of
from hydraulics.maps.site_plan import Land, land_plan
from hydraulics.maps.zones import Suggestion, Zone, suggest_zone
from hydraulics.study.map_answer import MappedZone

_AROUND_DEGREES = 0.01  # about two thirds of a mile
_BATCH = 500

map_imported = Signal()  # with the `community`, inside the transaction that changes its parcels or zones


def import_map(job: Job, community: int, kind: str, field: str, system: str, files: dict[str, str]) -> str:
    """A file with a fault changes nothing."""

    readers, into = running.upload_readers(files), Community.objects.get(pk=community)
    if kind == "parcels":
        lots, skipped = read_parcels(readers, field=field, system=system)
        left_out = f" Left out, with no number or no area: {skipped:,}." * bool(skipped)
        left_out += "".join(f" {note}" for note in lots.notes)
        numbers = parcels_on_file([into.pk]).values_list("number", flat=True)
        if known := len({lot.number for lot in lots}.intersection(numbers)):
            first = "\n".join(f"{lot.number} {lot.address}" for lot in lots[:5])
            replaced = f"This replaces the outline, and any address or owner given, of parcels already here: {known:,}."
            running.confirm(job, f"Parcels read: {len(lots):,}.{left_out}\n\n{first}\n\n{replaced}")
        _save_parcels(into, lots)
        job.message = f"Parcels imported: {len(lots):,}.{left_out}"
    else:
        zones, skipped = read_zones(readers, field=field, system=system)
        left_out = f" Left out, as open water, unmapped, or with no area: {skipped:,}." * bool(skipped)
        if held := into.flood_zones.count():
            kinds = "\n".join(f"Zone {name}: {count:,}" for name, count in Counter(z.name for z in zones).items())
            replaced = f"This replaces every flood zone that {into} has now: {held:,}."
            running.confirm(job, f"Flood zones read: {len(zones):,}.{left_out}\n\n{kinds}\n\n{replaced}")
        _replace_zones(into, zones)
        job.message = f"Flood zones imported: {len(zones):,}.{left_out}"
    return reverse("parcels-import-map")


@transaction.atomic
def _save_parcels(community: Community, lots: Sequence[Lot]) -> None:
    """A known parcel takes the new outline, and keeps its address and owner where the file gives none."""
    known = {number: rest for number, *rest in community.parcels.values_list("number", "address", "owner")}
    rows = []
    for lot in lots:
        address, owner = known.get(lot.number, ("", ""))
        record = {"address": lot.address or address, "owner": lot.owner or owner, "bare_number": bare(lot.number)}
        rows.append(Parcel(community=community, number=lot.number, outline=shapely.to_wkb(lot.outline), **record))
    Parcel.objects.bulk_create(
        rows,
        _BATCH,
        update_conflicts=True,
        unique_fields=["community", "number"],
        update_fields=["address", "owner", "bare_number", "outline", "on_file"],
    )
    map_imported.send(Parcel, community=community)


@transaction.atomic
def _replace_zones(community: Community, zones: Sequence[Zone]) -> None:
    now = timezone.now()
    community.flood_zones.all().delete()
    rows = [
        FloodZone(
            community=community,
            name=zone.name,
            floodway=zone.floodway,
            outline=shapely.to_wkb(zone.outline),
            imported_at=now,
            **dict(zip(("west", "south", "east", "north"), shapely.bounds(zone.outline).tolist(), strict=True)),
        )
        for zone in zones
    ]
    FloodZone.objects.bulk_create(rows, _BATCH)
    map_imported.send(FloodZone, community=community)


def land_of(community_id: int, number: str) -> Land | None:
    """The parcel of this number; or the one imported parcel whose number differs only in punctuation."""
    alike = list(Parcel.objects.filter(community=community_id, bare_number=bare(number)).exclude(outline=b""))
    if len(mapped := [each for each in alike if each.number == number] or alike) != 1:
        return None
    parcel = mapped[0]
    outline = shapely.from_wkb(bytes(parcel.outline))
    west, south, east, north = shapely.bounds(shapely.buffer(shapely.envelope(outline), _AROUND_DEGREES)).tolist()
    near = FloodZone.objects.filter(
        community=parcel.community_id, west__lte=east, east__gte=west, south__lte=north, north__gte=south
    )
    window = shapely.box(west, south, east, north)
    zones = (
        Zone(row.name, row.floodway, polygons_of(shapely.intersection(shapely.from_wkb(bytes(row.outline)), window)))
        for row in near.order_by("floodway", "pk")
    )
    return Land(parcel.number, outline, [zone for zone in zones if shapely.area(zone.outline)])


def suggestion_for(parcel: Parcel) -> Suggestion | None:
    land = land_of(parcel.community_id, parcel.number)
    return suggest_zone(land.outline, land.zones) if land else None


def mapped_zones(land: Land | None) -> tuple[MappedZone, ...]:
    if not land or not (found := suggest_zone(land.outline, land.zones)):
        return ()
    zones = {zone.label: zone for zone in land.zones}
    return tuple(
        MappedZone(zone=zones[label].name, floodway=zones[label].floodway, share=round(share, 4))
        for label, share in found.shares
    )


def parcel_svg(parcel: Parcel) -> str:
    if not (land := land_of(parcel.community_id, parcel.number)):
        return ""
    from hydraulics.plots.review import site_plan_svg

    return site_plan_svg(land_plan(land))
