"""A study's flood on its terrain. It is drawn once, within limits of time and memory, and kept."""

import logging
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from django.dispatch import receiver

from floodreview.communities.models import Community
from floodreview.floodplains import notifying, pictures
from floodreview.floodplains.models import Drawn
from floodreview.parcels.land import map_imported
from floodreview.parcels.models import Parcel
from floodreview.studies.models import Application, Revision
from floodreview.studies.presentation import Presentation
from floodreview.studies.terrains import SiteTerrain, terrain_for
from hydraulics import __version__
from hydraulics.core.dates import in_words
from hydraulics.core.errors import InputError
from hydraulics.study.document import fingerprint
from hydraulics.terrain import on_plan
from hydraulics.terrain.drawing import Drawing
from hydraulics.terrain.flooding import draw_flood
from hydraulics.terrain.surface import Terrain

# What each file is called, and how its name ends.
FILES = {
    "geotiff": ("Depth grid (GeoTIFF)", "depth.tif"),
    "geopackage": ("GeoPackage", "floodplain.gpkg"),
    "shapefile": ("Shapefiles (zip)", "floodplain.zip"),
    "dxf": ("DXF", "floodplain.dxf"),
}
MOST_CELLS, MOST_CELLS_IN_A_FILE = 1_000_000, 16_000_000
_MOST_S = 45
_MOST_KEPT = 12  # for one application

NO_TERRAIN = "A flood is drawn only where there is terrain, and the cross sections have lines on the map."
_TOO_LONG = "It is too large to draw here. Run “floodreview map” on the study file and the terrain."
_FAULT = "Something went wrong on our side. Tell the server's operator."


@dataclass(frozen=True)
class StudyFlood:
    """One profile of a draft or a revision."""

    application: Application
    revision: Revision | None
    shown: Presentation
    profile: str | None = None  # None for the base flood

    @cached_property
    def terrain(self) -> SiteTerrain | None:
        """None where there is no terrain, or no line to lay on it."""
        has_lines = self.shown.results.all_sections and any(each.cut_line for each in self.shown.study.site_sections)
        return terrain_for(self.application, self.revision) if has_lines else None

    def kept(self) -> Drawn | None:
        """Without drawing. The bulky columns are read only when they are asked for."""
        if self.terrain is None:
            return None
        rows = Drawn.objects.filter(application=self.application, key=self._key)
        return rows.defer("sheet_json", "picture").first()

    def drawn(self) -> Drawn | None:
        """It never raises, since a study is submitted and decided with or without its map."""
        if self.terrain is None:
            return None
        if kept := self.kept():
            return kept
        row = Drawn(application=self.application, key=self._key)
        try:
            self._draw(row)
        except InputError as error:
            row = Drawn(application=self.application, key=self._key, problem=str(error))
        except Exception:  # It is not kept, since the fault may pass.
            logging.getLogger(__name__).exception("The flood of %s could not be drawn", self.application.number)
            return Drawn(problem=_FAULT)
        Drawn.objects.bulk_create([row], ignore_conflicts=True)
        ours = Drawn.objects.filter(application=self.application).order_by("-pk").values_list("pk", flat=True)
        Drawn.objects.filter(pk__in=list(ours[_MOST_KEPT:])).only("pk").delete()
        return row

    def file(self, kind: str) -> tuple[str, bytes]:
        """The name and contents of one of `FILES`, drawn anew in finer cells than a page needs."""
        from hydraulics.formats.boundaries import write_boundary
        from hydraulics.formats.depth_grid import write_depths

        if self.terrain is None:
            raise InputError(NO_TERRAIN)
        stem = self.revision.file_stem if self.revision else f"{self.application.number}-draft"
        with self._drawing(MOST_CELLS_IN_A_FILE) as (drawing, _), tempfile.TemporaryDirectory() as folder:
            profile = "" if self.profile is None else "".join(filter(str.isalnum, self.profile))[:40] + "-"
            path = Path(folder, f"{stem}-{profile}{FILES[kind][1]}")
            (write_depths if kind == "geotiff" else write_boundary)(drawing, path)
            return path.name, path.read_bytes()

    @cached_property
    def _shift_ft(self) -> float | None:
        """From the terrain's datum to the study's: that which its sections were cut with, or else the county's."""
        study, facts, terrain = self.shown.study, self.shown.assessment.facts, self.terrain
        if terrain is None or terrain.datum == (datum := getattr(study.flood, "datum", study.site.datum)):
            return None
        cut = (each.terrain_shift_ft for each in study.site_sections if each.terrain == terrain.name)
        county_ft = facts.shift_ft(terrain.datum, datum) if facts else None
        return next((ft for ft in cut if ft is not None), county_ft)

    @cached_property
    def _key(self) -> str:
        assert self.terrain
        study = self.shown.study.model_copy(update={"date": None}).to_json()  # a draft is dated anew each day
        versions = __version__, self.shown.results.engine_version
        return fingerprint(repr((versions, study, self.terrain.key, self._shift_ft, self.profile)))

    @contextmanager
    def _drawing(self, most_cells: int) -> Iterator[tuple[Drawing, Terrain]]:
        assert self.terrain
        deadline = time.monotonic() + _MOST_S

        def in_time(*_: Any) -> None:
            if time.monotonic() > deadline:
                raise InputError(_TOO_LONG)

        options: dict[str, Any] = {"profile": self.profile, "datum_shift_ft": self._shift_ft, "most_cells": most_cells}
        with self.terrain.open() as terrain:
            yield draw_flood(self.shown.study, self.shown.results, terrain, progress=in_time, **options), terrain

    def _draw(self, row: Drawn) -> None:
        assert self.terrain
        study, results = self.shown.study, self.shown.results
        dated = (
            f"“{each.name}” ({in_words(each.flown_on) if each.flown_on else 'undated'})" for each in self.terrain.layers
        )
        name = ", over ".join(dated)
        with self._drawing(MOST_CELLS) as (drawing, terrain):
            assert drawing.system, "stored terrain has one"
            frame = on_plan.frame_of(study, results, drawing.system)
            floodplain = on_plan.floodplain_of(drawing, frame, name)
            row.floodplain_json = floodplain.model_dump_json()
            row.picture_bounds, row.picture = pictures.paint(drawing, frame)
            if self.profile is None:
                row.sheet_json = on_plan.sheet_of(floodplain, frame, terrain, self._shift_ft or 0).model_dump_json()
                row.touched = notifying.touched_by(drawing, floodplain, frame, self.application, study)


@receiver(map_imported, sender=Parcel)
def _forget(community: Community, **kwargs: Any) -> None:
    """Each lists the parcels that it touches."""
    Drawn.objects.filter(application__community=community, touched__isnull=False).only("pk").delete()
