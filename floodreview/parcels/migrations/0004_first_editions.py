"""Each community's flood zones become the first edition of its map, and each parcel with an outline gets its bounds."""

from typing import Any

import shapely
from django.db import migrations
from django.db.models import Count, Max

from hydraulics.maps.pieces import cut

_SIDES = ("west", "south", "east", "north")


def make_editions(apps: Any, editor: Any) -> None:
    zones, editions, pieces = (apps.get_model("parcels", name) for name in ("FloodZone", "MapEdition", "MapPiece"))
    for held in zones.objects.values("community").annotate(count=Count("pk"), imported_at=Max("imported_at")):
        edition = editions.objects.create(
            community_id=held["community"],
            imported_at=held["imported_at"],
            source="A layer of flood zones",
            is_whole=True,
            counts={"zone": held["count"]},
        )
        for zone in zones.objects.filter(community=held["community"]).order_by("pk").iterator(20):
            pieces.objects.bulk_create(
                pieces(
                    edition=edition,
                    kind="zone",
                    details={"name": zone.name, "floodway": zone.floodway},
                    outline=shapely.to_wkb(piece),
                    **dict(zip(_SIDES, shapely.bounds(piece).tolist(), strict=True)),
                )
                for piece in cut(shapely.from_wkb(bytes(zone.outline)))
            )


def bound_parcels(apps: Any, editor: Any) -> None:
    mapped = apps.get_model("parcels", "Parcel").objects.exclude(outline=b"").order_by("pk")
    update, last = "UPDATE parcels_parcel SET west = %s, south = %s, east = %s, north = %s WHERE id = %s", 0
    with editor.connection.cursor() as cursor:
        while batch := list(mapped.filter(pk__gt=last).values_list("pk", "outline")[:1000]):
            rows = [(*shapely.bounds(shapely.from_wkb(bytes(outline))).tolist(), pk) for pk, outline in batch]
            cursor.executemany(update, rows)
            last = batch[-1][0]


class Migration(migrations.Migration):
    dependencies = [("parcels", "0003_map_editions")]

    operations = [migrations.RunPython(make_editions), migrations.RunPython(bound_parcels)]
