"""Stores a map at the schema that had no editions, upgrades it and backs it up; or says what a restored one holds."""

import datetime
import json
import sys
from pathlib import Path

import shapely

from floodreview import home

CENTER = shapely.Point(-112, 33.5)


def store(backup):
    from django.core.management import call_command
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    from floodreview.operations.archive import back_up

    old = MigrationExecutor(connection).migrate([("parcels", "0002_on_file")]).apps
    community = old.get_model("communities", "Community").objects.create(name="Old", slug="old", rules="nfip")
    parcels, when = old.get_model("parcels", "Parcel").objects, datetime.datetime(2020, 1, 2, 12, tzinfo=datetime.UTC)
    parcels.create(community=community, number="7", bare_number="7", outline=CENTER.buffer(0.0002).wkb)
    parcels.create(community=community, number="8", bare_number="8")
    floodway = CENTER.buffer(0.0001)
    for name, outline in (("AE", floodway), ("X", CENTER.buffer(0.1, 1_000).difference(floodway))):
        sides = dict(zip(("west", "south", "east", "north"), outline.bounds, strict=True))
        zone = {"name": name, "floodway": name == "AE", "outline": outline.wkb, "imported_at": when}
        old.get_model("parcels", "FloodZone").objects.create(community=community, **zone, **sides)
    call_command("migrate", verbosity=0)
    back_up(Path(backup), with_secret=True)


def use():
    from floodreview.communities.models import Community
    from floodreview.parcels import land
    from floodreview.parcels.answers import look_up_in

    community = Community.objects.get()
    edition, parcel = land.map_of(community.pk), land.parcel_at(community.pk, CENTER.x, CENTER.y)
    answer = look_up_in(community, parcel.shape)
    assert not answer.map.unmapped
    stored = {"imported": str(edition.imported_at.date()), "zones": edition.counts["zone"], "parcel": parcel.number}
    print(json.dumps(stored | {"pieces": edition.pieces.count(), "zone": answer.zone, "floodway": answer.floodway}))


if __name__ == "__main__":
    home.open_data(may_be_new=True)
    {"store": store, "use": use}[sys.argv[1]](*sys.argv[2:])
