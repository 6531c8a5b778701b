"""Cutting a draft's cross sections from its terrain. The page and the API both come through here."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

import numpy as np
import shapely
from django.db import transaction
from django.utils import timezone
from pyproj import CRS
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from floodreview.accounts.models import User
from floodreview.parcels.answers import atlas_of
from floodreview.studies import assessing, drafts
from floodreview.studies.footprints import Ground
from floodreview.studies.models import Application
from floodreview.studies.terrains import SiteTerrain
from hydraulics.core.datums import DATUMS
from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import Inputs, Roughness, ask, one_of
from hydraulics.core.units import plain
from hydraulics.core.words import some
from hydraulics.formats.cut_lines import CutLines, read_lines
from hydraulics.maps import earth
from hydraulics.sections.survey import CrossSection
from hydraulics.study.floods import DatumShift
from hydraulics.terrain.cutting import corners_of, cut_reach
from hydraulics.terrain.lines import from_earth, to_earth
from hydraulics.terrain.proposing import MOST_LINES, Spacing, propose
from hydraulics.terrain.reach import FLOWS
from hydraulics.terrain.streams import mapped_streams, trace_stream
from hydraulics.terrain.surface import Terrain

LOW_GROUND = "The low ground"


class CutOptions(Inputs):
    n_channel: Roughness = ask(
        "Manning's n in the channel", "How rough it is: about 0.030 if clean, and 0.045 with stones and weeds."
    )
    n_overbank: Roughness | None = ask("Manning's n on the overbanks", "Leave blank if it is the same.", default=None)
    datum_shift_ft: DatumShift | None = ask(
        "Datum shift (ft)", "Added to the terrain's heights, if they are not on the site's datum.", default=None
    )
    flows: Annotated[str, one_of(FLOWS)] = ask("The water flows", default="downhill")
    keep_slope: bool = ask("Keep the slope that is on the Flood elevation step", default=False)


@dataclass(frozen=True)
class Cutting:
    sections: list[CrossSection]
    slope: float | None
    system: str  # of their lines
    notes: list[str]


@dataclass(frozen=True)
class Cutter:
    """A draft with its terrain open. Lines come and go in longitude and latitude."""

    application: Application
    source: SiteTerrain
    terrain: Terrain

    @cached_property
    def ground(self) -> Ground:
        return Ground(self.application)

    @cached_property
    def site(self) -> BaseGeometry | None:
        """The works and their parcel."""
        shapes = [each for each in (self.ground.parcel, *self.ground.others.values()) if each]
        return from_earth(self.terrain, shapely.GeometryCollection(shapes)).convex_hull if shapes else None

    @cached_property
    def q_cfs(self) -> float | None:
        return assessing.base_discharge_cfs(self.application)

    @cached_property
    def streams(self) -> dict[str, LineString]:
        return mapped_streams(self.terrain, atlas_of(self.application.community_id), self.site) if self.site else {}

    @property
    def needs_shift(self) -> bool:
        return self.application.site.get("datum") != self.source.datum

    def propose(self, asked: Spacing | None = None, stream: LineString | str | None = None) -> CutLines:
        """Across a stream that is drawn, or one of `streams`, or `LOW_GROUND`. By default it is the first there is."""
        if isinstance(stream, LineString):
            course, notes = from_earth(self.terrain, stream), []
        elif self.site is None:
            raise InputError("The community's map does not hold your parcel. Draw the stream, or upload the lines.")
        elif (name := stream or next(iter(self.streams), "")) in self.streams:
            course, notes = self.streams[name], [f"The stream is the flood map's line for {name}."]
        else:
            course = trace_stream(self.terrain, self.site)
            notes = ["The stream is traced along the low ground. Check that it is the one that floods the site."]
        found = propose(
            self.terrain,
            course,
            self.site or course.interpolate(0.5, normalized=True),
            self.application.community.provisions(timezone.localdate()),
            asked,
            q_cfs=self.q_cfs,
            backwater=self.application.flood.get("method") == "step-backwater",
        )
        return self.on_earth(CutLines(found.lines, found.stream, notes + found.notes))

    def read(self, name: str, data: bytes, system: str = "", asked: Spacing | None = None) -> CutLines:
        """From a file. If it holds only a stream, lines are proposed across that."""
        found = self.on_earth(read_lines(name, data, self.terrain.system, system))
        return found if found.lines else self.propose(asked, found.stream)

    def along_its_stream(self, lines: dict[str, LineString]) -> CutLines:
        """A draft keeps its lines and not its stream, so that is found again, if one crosses each of them once."""
        streams = list(self.streams.values())
        if self.site and not streams:
            with suppress(InputError):
                streams = [trace_stream(self.terrain, self.site)]
        fitting = (each for each in streams if all((line & each).geom_type == "Point" for line in lines.values()))
        return self.on_earth(CutLines(lines, next(fitting, None)))

    def on_earth(self, lines: CutLines) -> CutLines:
        moved = lines.moved(lambda line: to_earth(self.terrain, line))
        for name, line in moved.named.items():
            if not np.isfinite(shapely.get_coordinates(line)).all():
                raise InputError(f"Line {name} is not on the earth. Check its coordinates, and their system.")
        return moved

    def cut(self, lines: CutLines, options: CutOptions) -> Cutting:
        if len(lines.lines) > MOST_LINES:
            raise InputError(
                f"There are {len(lines.lines):,} lines, and at most {MOST_LINES} are cut here. "
                "Cut them with the command “floodreview cut”, and import its table."
            )
        given: dict[str, Any] = {
            "n_channel": options.n_channel,
            "n_left": options.n_overbank,
            "n_right": options.n_overbank,
        }
        given |= {"terrain": self.source.name[:300], "terrain_shift_ft": self._shift_ft(options)}
        placed = lines.moved(lambda line: from_earth(self.terrain, line))
        reach = cut_reach(
            self.terrain,
            placed.lines,
            placed.stream,
            flows=options.flows,
            split=self.application.flood.get("split", "roughness"),
            flood=(self.q_cfs, options.n_channel) if self.q_cfs else None,
        )
        system = self._system(next(iter(lines.lines.values())))
        move = earth.between(self.terrain.system, earth.system(system))
        sections = [each.section(**given, cut_line=corners_of(move(each.line))) for each in reach.sections]
        return Cutting(sections, reach.slope, system, [*reach.notes, *self._left_behind()])

    def _shift_ft(self, options: CutOptions) -> float:
        if not (datum := self.application.site.get("datum")):
            raise InputError("Fill in the Site step first, since the sections must be on its datum.")
        if self.needs_shift and options.datum_shift_ft is None:
            raise FieldError(
                f"The terrain is on {DATUMS[self.source.datum]}, and the site on {DATUMS[datum]}. "
                "Give the shift between them, or change the datum on the Site step.",
                "datum_shift_ft",
            )
        if options.datum_shift_ft and not self.needs_shift:
            raise FieldError("The terrain and the site are on one datum, so there is no shift.", "datum_shift_ft")
        return options.datum_shift_ft or 0

    def _system(self, line: LineString) -> str:
        """The site's own, or else the terrain's. A study names its system by a code, and some terrains have none."""
        assert self.terrain.system
        if (own := self.application.site.get("coordinate_system")) and CRS(own).is_projected:
            with suppress(InputError):
                earth.to_earth(CRS(own))(earth.between(earth.system(earth.LONGITUDE_LATITUDE), CRS(own))(line))
                return own
        longitude, latitude = line.coords[0]
        utm = (32_600 if latitude > 0 else 32_700) + int((longitude + 180) // 6) + 1
        return f"EPSG:{self.terrain.system.to_epsg() or utm}"

    def _left_behind(self) -> list[str]:
        rows = [row.data for kind in (*drafts.WORKS, drafts.STRUCTURES) for row in kind.rows(self.application)]
        names = [each["name"] for each in rows if each.get("section") and not each.get("footprint")]
        return [f"These are placed by the stations of your old sections. Place them again: {some(names)}."] * bool(
            names
        )


def takes_slope(application: Application) -> bool:
    return drafts.is_surveyed(application) and application.flood.get("start", "normal") == "normal"


@transaction.atomic
def save_cutting(*, application: Application, actor: User, cutting: Cutting, keep_slope: bool = False) -> str:
    """Replace the sections, and fill in their coordinate system and the slope. Returns a sentence on the slope."""
    drafts.replace_parts(application=application, actor=actor, kind=drafts.SECTIONS, values=cutting.sections)
    with drafts.editing(application, actor):
        application.site = application.site | {"coordinate_system": cutting.system}
        flood: dict[str, Any] = application.flood
        if not takes_slope(application) or ("slope" in flood and (keep_slope or not cutting.slope)):
            return ""
        if not cutting.slope:
            return "The ground does not clearly fall here, so give the slope on the Flood elevation step."
        application.flood = flood | {"slope": cutting.slope}
        return f"The slope on the Flood elevation step is now {plain(cutting.slope)}."
