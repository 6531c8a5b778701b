"""The terrain that a community has in force, and keeping one that has been read."""

import datetime
import tempfile
from collections.abc import Mapping
from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from typing import Any
from uuid import uuid4

import numpy as np
import shapely
from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import Signal
from django.utils import timezone

from floodreview.accounts.models import User
from floodreview.communities.models import Community
from floodreview.terrain.files import sha256_of
from floodreview.terrain.models import StoredTerrain, TerrainFile
from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.progress import Progress, part_of
from hydraulics.formats.gis.opening import MOST_UNPACKED_BYTES
from hydraulics.formats.terrain import MOST_CELLS, open_sources
from hydraulics.formats.terrain.geotiff import Reader
from hydraulics.formats.terrain.stated import Stated, unit_name
from hydraulics.maps import earth
from hydraulics.maps.flood_map import Bounds
from hydraulics.terrain.layers import Layers
from hydraulics.terrain.overviews import height_range_ft, overview_of
from hydraulics.terrain.surface import Terrain
from hydraulics.terrain.tiling import terrain_of
from hydraulics.terrain.triangles import Triangles

terrain_changed = Signal()  # with the `community`, inside the transaction that puts another terrain in force


def terrains_of(community_id: int) -> QuerySet[StoredTerrain]:
    """Each that has been in force, the latest first."""
    accepted = StoredTerrain.objects.filter(community=community_id, in_force_from__isnull=False)
    return accepted.order_by("-in_force_from", "-pk")


def community_terrain(community_id: int, at: datetime.datetime | None = None) -> StoredTerrain | None:
    """The one in force now, or at that moment."""
    return (terrains_of(community_id).filter(in_force_from__lte=at) if at else terrains_of(community_id)).first()


@transaction.atomic
def put_in_force(terrain: StoredTerrain) -> None:
    terrain_changed.send(StoredTerrain, community=terrain.community)
    terrain.in_force_from = timezone.now()
    terrain.save(update_fields=["in_force_from"])


def keep(
    given: Mapping[str, Path],
    stated: Stated,
    *,
    community: Community,
    by: User,
    name: str,
    flown_on: datetime.date | None = None,
    adds_to: StoredTerrain | None = None,
    most_cells: int = MOST_CELLS,
    most_bytes: int = MOST_UNPACKED_BYTES,
    progress: Progress | None = None,
) -> StoredTerrain:
    """Read every cell of the files, and store them as a terrain that is not yet in force."""
    with closing(Reader()) as reader:
        earlier = adds_to.geotiffs(reader) if adds_to else {}
        with open_sources(given, stated, list(earlier), most_bytes) as (terrain, tiles):
            new = [tile for tile in tiles if tile not in earlier]
            extent = _extent(terrain)
            if not terrain.datum:
                raise FieldError("The files do not say which datum their heights are on. Choose it.", "datum")
            if sum(tile.header.rows * tile.header.columns for tile in new) > most_cells:
                raise InputError(f"The files have more than {most_cells:,} cells. Clip them to the site.")
            if adds_to and not (new and earlier.keys() <= set(tiles)):
                raise InputError(f"These tiles do not agree with the terrain in force. {terrain.notes[0]}")
            surface = terrain if isinstance(terrain, Triangles) else None
            heights_ft = [*(surface.height_range_ft if surface else height_range_ft(new, part_of(progress, 0, 0.5)))]
            seen = terrain
            if adds_to:  # whose tiles need not be read again
                heights_ft += [adds_to.lowest_ft, adds_to.highest_ft]
                seen = Layers([terrain_of(new), adds_to.from_afar()], terrain)
            grid, overview_ft = overview_of(seen, terrain.grid, part_of(progress, 0.5, 0.9))
            units_ft = [surface.given_in_ft] if surface else [tile.header.height_ft for tile in tiles]
            assert terrain.system
            # Stored last to first, so that the newest row is the tile on top.
            rows = [_stored(tile.fetch(), asdict(tile.header)) for tile in reversed(new)]
            kept = StoredTerrain.objects.create(
                community=community,
                by=by,
                name=name,
                flown_on=flown_on,
                datum=terrain.datum,
                triangles=_stored_arrays(points=surface.points, faces=surface.faces) if surface else None,
                overview=_stored_arrays(heights_ft=overview_ft),
                system=terrain.system.to_wkt(),
                unit_ft=terrain.unit_ft,
                grid=asdict(terrain.grid),
                overview_grid=asdict(grid),
                extent=extent,
                height_unit=" and ".join(sorted(set(map(unit_name, units_ft))))[:60],
                lowest_ft=min(heights_ft),
                highest_ft=max(heights_ft),
                notes=[note.replace("\0", "") for note in terrain.notes],
            )
            kept.tiles.set([*rows, *earlier.values()])
    return kept


def discard(terrain: StoredTerrain) -> None:
    """For one that was never accepted. The tiles that it shares with another stay."""
    rows = [*terrain.tiles.all(), terrain.overview, terrain.triangles]
    terrain.delete()
    for row in (row for row in rows if row and not row.terrains.exists()):
        row.delete()
        transaction.on_commit(lambda file=row.file: file.delete(save=False), robust=True)  # type: ignore[misc]


def _extent(terrain: Terrain) -> Bounds:
    if terrain.system is None:
        raise FieldError("The files name no coordinate system, so they have no place on the map. Give it.", "system")
    try:
        return earth.to_earth(terrain.system)(shapely.box(*terrain.grid.bounds)).bounds
    except InputError as error:
        raise FieldError(str(error), "system") from None


def _stored(path: Path, header: dict[str, Any] | None = None) -> TerrainFile:
    with path.open("rb") as file:
        return TerrainFile.objects.create(file=File(file, uuid4().hex), sha256=sha256_of(path), header=header)


def _stored_arrays(**arrays: Any) -> TerrainFile:
    with tempfile.TemporaryDirectory(prefix="floodreview-") as folder:
        np.savez(path := Path(folder, "arrays.npz"), **arrays)
        return _stored(path)
