from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path

import numpy as np
from django.conf import settings
from django.db import models
from django.utils import timezone
from pyproj import CRS

from floodreview.communities.models import Community
from floodreview.terrain import files
from hydraulics.core.datums import DATUMS
from hydraulics.formats.terrain.geotiff import GeoTiff, Header, Reader
from hydraulics.maps.flood_map import Bounds
from hydraulics.terrain.mosaic import Cells, Mosaic
from hydraulics.terrain.surface import Grid, Terrain
from hydraulics.terrain.tiling import terrain_of
from hydraulics.terrain.triangles import Triangles


class TerrainFile(models.Model):
    """A tile as it was uploaded, or arrays of our own making. Terrains that hold the same tile share its row."""

    file = models.FileField(upload_to="terrain")  # never under a name that a user chose
    sha256 = models.CharField(max_length=64)
    header = models.JSONField(null=True)  # a tile's `Header`

    def __str__(self) -> str:
        return self.sha256

    def on_disk(self) -> Path:
        return files.on_disk(str(self.file.name), self.sha256)


class StoredTerrain(models.Model):
    """Once it has been accepted it never changes, and is kept for good."""

    community = models.ForeignKey(Community, models.PROTECT, related_name="terrains")
    name = models.CharField(max_length=120)
    flown_on = models.DateField(null=True)
    datum = models.CharField(max_length=10)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    in_force_from = models.DateTimeField(null=True)  # never, for an applicant's survey

    tiles = models.ManyToManyField(TerrainFile, related_name="terrains")
    triangles = models.ForeignKey(TerrainFile, models.PROTECT, null=True, related_name="+")
    overview = models.ForeignKey(TerrainFile, models.PROTECT, related_name="+")  # the whole of it in coarse cells

    system = models.TextField()
    unit_ft = models.FloatField()
    grid = models.JSONField()
    overview_grid = models.JSONField()
    extent = models.JSONField()  # in longitude and latitude
    height_unit = models.CharField(max_length=60)  # of its files, in words
    lowest_ft = models.FloatField()
    highest_ft = models.FloatField()
    notes = models.JSONField(default=list)

    def __str__(self) -> str:
        return self.name

    @property
    def bounds(self) -> Bounds:
        west, south, east, north = self.extent
        return west, south, east, north

    @property
    def key(self) -> str:
        return f"t{self.pk}"

    @property
    def datum_name(self) -> str:
        return DATUMS[self.datum]

    @property
    def system_name(self) -> str:
        return CRS(self.system).name

    @property
    def cell_ft(self) -> float:
        return self.grid["cell"] * self.unit_ft

    @property
    def size(self) -> str:
        across, down = (self.grid[count] * self.cell_ft for count in ("columns", "rows"))
        if min(across, down) < 5280:
            return f"{across:,.0f} by {down:,.0f} ft"
        return f"{across / 5280:,.1f} by {down / 5280:,.1f} miles"

    @contextmanager
    def open(self) -> Iterator[Terrain]:
        """No tile is fetched or opened until its cells are wanted."""
        with closing(Reader()) as reader:
            if self.triangles:
                with np.load(self.triangles.on_disk()) as kept:
                    terrain: Terrain = Triangles(kept["points"], kept["faces"], CRS(self.system), self.unit_ft)
            else:
                terrain = terrain_of(list(self.geotiffs(reader)))
            terrain.datum = self.datum
            yield terrain

    def geotiffs(self, reader: Reader) -> dict[GeoTiff, TerrainFile]:
        """The newest first, so that it lies on top."""
        rows = self.tiles.order_by("-pk")
        return {GeoTiff(Header(**row.header), cache(row.on_disk), reader): row for row in rows if row.header}

    def from_afar(self) -> Terrain:
        """Its overview, for a picture too wide to read every cell of."""
        with np.load(self.overview.on_disk()) as kept:
            terrain = Mosaic([Cells(kept["heights_ft"], Grid(**self.overview_grid), CRS(self.system), self.unit_ft)])
        terrain.datum = self.datum
        return terrain


class Upload(models.Model):
    """Files that wait for their sender's word, so that a question about them does not mean sending them again."""

    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    community = models.ForeignKey(Community, models.CASCADE, related_name="+")
    application = models.ForeignKey("studies.Application", models.CASCADE, null=True, related_name="+")
    files = models.JSONField()  # each one's place in storage, by its name
    answers = models.JSONField(default=dict)  # as typed
    read = models.OneToOneField(StoredTerrain, models.SET_NULL, null=True, related_name="+")
    adds_to = models.ForeignKey(StoredTerrain, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return ", ".join(self.files)


class Survey(models.Model):
    """From this moment a draft has this survey, or none. Earlier rows stay, for the revisions sent with them."""

    application = models.ForeignKey("studies.Application", models.PROTECT, related_name="surveys")
    terrain = models.ForeignKey(StoredTerrain, models.PROTECT, null=True, related_name="+")
    shift_ft = models.FloatField(null=True)  # added to the community's terrain, to bring it to the survey's datum
    shift_from = models.CharField(max_length=10, blank=True)  # the datum that the community's terrain was on
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.terrain)
