"""The ground on which a draft's works are drawn: what its map shows, and what follows from a footprint there."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import shapely
from shapely import Geometry, Point, Polygon
from shapely.geometry import mapping

from floodreview.parcels import land
from floodreview.parcels.answers import atlas_of, look_up_in
from floodreview.studies import assessing, drafts
from floodreview.studies.choices import unused_fields
from floodreview.studies.grades import Grades, grades_beside
from floodreview.studies.mapped import outline_of
from floodreview.studies.models import Application
from hydraulics.core.datums import DATUMS
from hydraulics.core.errors import InputError
from hydraulics.core.units import hundredths, plain
from hydraulics.criteria.elevation import required_of_building
from hydraulics.maps.earth import Plane, polygons_of
from hydraulics.maps.flood_map import ElevationLine, StreamLine
from hydraulics.maps.footprints import DRAWN_WITHIN_FT, FOLLOWING, Placement, Setting
from hydraulics.maps.lookup import Lookup
from hydraulics.maps.outlines import landmarks, sides_ft
from hydraulics.maps.pieces import joined
from hydraulics.maps.zones import Zone
from hydraulics.study.analysis import analyze
from hydraulics.study.corners import Corner
from hydraulics.study.facts import CLOSE_FT
from hydraulics.study.works import Building, Work

_AROUND_DEGREES = 0.004  # about a quarter of a mile
_MOST_LOTS, _MOST_SECTIONS = 400, 20
_FROM_THE_MAP = ("map", "zone-ao")  # the methods under which the map's required height is the study's
_MAP_ROWS = ("Flood zone", "Floodway", "Base flood elevation", "Flood depth")
_IN_FLOODWAY = (
    "It reaches into FEMA's floodway, where work is allowed only if an engineer shows that it does not raise the flood."
)
_LEGEND = {
    "zone": "FEMA flood hazard area",
    "zone-floodway": "FEMA floodway",
    "stream": "Stream",
    "fema-line": "FEMA elevation line",
    "section": "Your cross section",
    "lot": "Other parcel",
    "parcel": "Your parcel",
    "other-work": "Your other work",
}


@dataclass(frozen=True)
class Ground:
    """For one work's form. `kind` and `part` say which, so that it is not among the others."""

    application: Application
    kind: drafts.Kind | None = None
    part: int | None = None

    @property
    def method(self) -> str | None:
        return self.application.flood.get("method")

    @cached_property
    def setting(self) -> Setting:
        return Setting(
            [] if "section" in unused_fields(self.method) else drafts.site_sections(self.application),
            self.application.site.get("coordinate_system", ""),
            atlas_of(self.application.community_id) if self.method == "level-1" else None,
        )

    @cached_property
    def parcel(self) -> Geometry | None:
        project = self.application.project
        return outline_of(self.application.community_id, project.parcel.number, project.address)

    @cached_property
    def other_works(self) -> dict[str, Polygon | None]:
        """Each one's footprint, by its name."""
        rows = [(kind, row) for kind in drafts.WORKS for row in kind.rows(self.application)]
        others = (row.data for kind, row in rows if (kind, row.pk) != (self.kind, self.part))
        return {data["name"]: Polygon(data["footprint"]) if data.get("footprint") else None for data in others}

    @property
    def others(self) -> dict[str, Polygon]:
        return {name: shape for name, shape in self.other_works.items() if shape}

    @cached_property
    def origins(self) -> dict[str, Point]:
        """The points from which a rectangle can be measured, by their names."""
        marks = landmarks(self.parcel) if self.parcel else {}
        return (
            {f"The parcel's {name}": point for name, point in marks.items()}
            | {f"The center of {name}": shape.centroid for name, shape in self.others.items()}
            | {f"The left end of section {name}": Point(line.coords[0]) for name, line in self._near_sections.items()}
        )

    @property
    def _near_sections(self) -> Mapping[str, shapely.LineString]:
        """With no parcel to go by, the sections of a short reach serve."""
        return self.setting.lines if not self.parcel and len(self.setting.sections) <= 20 else {}

    def map(self, corners: list[Corner]) -> dict[str, Any] | None:
        """For the page's script. None where nothing says where on the earth the site is. It names no owner."""
        drawn_already: list[Any] = [*map(Point, corners), *self.others.values()]
        if not (subjects := [self.parcel] if self.parcel else drawn_already or list(self.setting.lines.values())):
            return None
        focus = shapely.box(*shapely.total_bounds(subjects)).buffer(3e-5 if self.parcel else 3e-4)
        window = shapely.envelope(focus.buffer(_AROUND_DEGREES))
        features: list[dict[str, Any]] = [
            {"type": "Feature", "properties": {"kind": kind, "name": name}, "geometry": mapping(_rounded(part))}
            for kind, name, whole in self._features(window)
            if not (part := whole if kind in ("lot", "zone", "zone-floodway") else whole & window).is_empty
        ]
        drawn = {each["properties"]["kind"] for each in features}
        legend = {kind: words for kind, words in _LEGEND.items() if kind in drawn}
        return {"view": focus.bounds, "features": features, "legend": legend}

    def _features(self, window: Any) -> Iterator[tuple[str, str, Any]]:
        community = self.application.community_id
        near = atlas_of(community).around(window.bounds)
        for zone in joined(each for each in near.of_kind(Zone) if each.is_hazard):
            yield "zone-floodway" if zone.floodway else "zone", zone.label, polygons_of(window & zone.outline)
        for lot in land.parcels_within(community, window.buffer(-_AROUND_DEGREES * 0.7).bounds)[:_MOST_LOTS]:
            if lot.shape:
                yield "lot", f"Parcel {lot.number}", lot.shape
        for stream in near.of_kind(StreamLine):
            yield "stream", stream.name or "Stream", stream.outline
        for line in near.of_kind(ElevationLine):
            name = f"cross section {line.letter}".strip() if line.is_section else "elevation line"
            yield "fema-line", f"FEMA's {name}, base flood {plain(round(line.bfe_ft, 2))} ft", line.outline
        for name, cut in self.setting.lines.items():
            yield "section", f"Section {name}", cut
        if self.parcel:
            yield "parcel", "Your parcel", self.parcel
        for name, shape in self.others.items():
            yield "other-work", name, shape

    def follows(self, corners: tuple[Corner, ...], typed: Mapping[str, Any]) -> "Follows":
        """`typed` is a work's form, in whatever state."""
        data = {"name": "Work", "use": "residential", "footprint": corners}
        work = Building.parse(data)
        names = [section.name for section in self.setting.sections]
        for group in (("left_ft", "right_ft"), *((name,) for name in FOLLOWING)):
            with suppress(InputError):
                work = Building.parse(work.to_data() | {name: typed[name] for name in group if name in typed})
        if work.section not in names:
            work = work.model_copy(update={"section": None})
        return Follows(self, work, self.setting.place(work))


@dataclass(frozen=True)
class Follows:
    """What follows from a footprint, or from the parcel until there is one, for `studies/footprint_follows.html`."""

    ground: Ground
    typed: Work
    placement: Placement

    @cached_property
    def work(self) -> Work:
        return self.placement.of(self.typed)

    @property
    def size(self) -> str:
        if not (shape := self.work.shape):
            return ""
        longer, shorter = sides_ft(shape)
        return f"{Plane(shape).from_earth(shape).area:,.0f} sq ft, {longer:,.0f} by {shorter:,.0f} ft overall"

    @cached_property
    def grades(self) -> Grades | None:
        return grades_beside(self.ground.application, self.work.shape)

    @property
    def asked_grades(self) -> dict[str, float]:
        """Those of them that this work's form has a field for."""
        kind, unused = self.ground.kind, unused_fields(self.ground.method)
        if not (kind and self.grades) or self.grades.other_datum:
            return {}
        return {name: ft for name, ft in self.grades.feet.items() if name in kind.inputs.model_fields.keys() - unused}

    @property
    def gives_way(self) -> bool:
        """Whether the footprint leaves none of the figures of its place to be typed."""
        return bool(self.placement.stream or self.placement.fields.get("left_ft") is not None)

    @cached_property
    def _found(self) -> Lookup | None:
        community, place = self.ground.application.community, self.work.shape or self.ground.parcel
        return look_up_in(community, place) if place and land.map_of(community.pk) else None

    @cached_property
    def map_rows(self) -> list[tuple[str, str]]:
        ground, application = self.ground, self.ground.application
        if not (found := self._found):
            return []
        rows = [row for row in found.rows if row[0] in _MAP_ROWS or row[0].startswith("Accepted")]
        if ground.kind is drafts.BUILDINGS and ground.method in _FROM_THE_MAP:
            rows = self._required_height(found) + rows
        if found.datum and (own := application.site.get("datum", found.datum)) != found.datum:
            datums = f"The map's elevations are on {DATUMS[found.datum]}, and yours on {DATUMS[own]}."
            rows.append(("Datum", f"{datums} Do not compare the two without the shift between them."))
        return rows

    def _required_height(self, found: Lookup) -> list[tuple[str, str]]:
        """An application has one flood elevation from the map, which is the highest at any of its works."""
        ground, why = self.ground, ""
        for name, shape in ground.other_works.items() if ground.method == "map" and found.bfe_ft is not None else ():
            if place := shape or ground.parcel:
                there = look_up_in(ground.application.community, place)
                if there.bfe_ft is not None and found.bfe_ft is not None and there.bfe_ft > found.bfe_ft:
                    where = f"at {name}" if shape else f"elsewhere on the parcel, where {name} may stand"
                    found, why = there, f" The flood is higher {where}, and that serves for the whole application."
        return [(label, words + why) for label, words in found.rows if label == "Required height"]

    def _computed_height(self) -> list[tuple[str, str]]:
        """At normal depth, which is quick enough to find as a house is moved."""
        ground = self.ground
        is_quick = ground.method == "normal-depth" and len(ground.setting.sections) <= _MOST_SECTIONS
        if not (is_quick and ground.kind is drafts.BUILDINGS and self.work.span_ft):
            return []
        try:
            study = assessing.build_study(ground.application)
            others = (each for each in study.buildings if each.name in ground.other_works)
            house = Building.parse(self.work.to_data() | {"name": "\N{HOUSE}"})
            study = study.model_copy(update={"buildings": (house, *others)})
            flood = analyze(study).buildings[0]
        except InputError:
            return []
        required = required_of_building(study, study.provisions_in_force, house, flood)
        if flood.bfe_ft is None or (floor_ft := (required.ceiling or required).elevation_ft) is None:
            return []
        words = f"Your sections put the base flood here at {hundredths(flood.bfe_ft)} ft."
        words += f" By that, a new house needs its lowest floor at {floor_ft} ft or higher."
        return [("Required height", f"{words} The last step compares it with the map and with earlier permits.")]

    @cached_property
    def place_rows(self) -> list[tuple[str, str]]:
        work, rows = self.work, self._computed_height()
        if self.placement.fields.get("section"):
            edge = "on" if not work.offset_ft else f"{_feet(abs(work.offset_ft))} "
            edge += "above" * (work.offset_ft > 0) + "below" * (work.offset_ft < 0)
            rows.append(("Nearest section", f"{work.section}. Its upstream edge is {edge} that section."))
            if span := work.span_ft:
                rows.append(("Stations", f"{plain(span[0])} to {plain(span[1])} ft"))
            rows.append(("Along the stream", _feet(work.length_ft)))
        if work.setback_ft is not None and (self.placement.stream or self.placement.fields.get("section")):
            rows.append(
                ("Setback", f"{_feet(work.setback_ft)} from the center of {self.placement.stream or 'the channel'}")
            )
        if "bank_distance_ft" in self.placement.fields:
            rows.append(("From the bank", _feet(self.placement.fields["bank_distance_ft"])))
        return rows

    @property
    def notes(self) -> list[str]:
        notes, shape, parcel = [*self.placement.notes], self.work.shape, self.ground.parcel
        if self.placement.stream:
            notes.append("The setback is to the map's line. If a wash runs nearer, type the distance to it below.")
        if shape and self._found and (away_ft := self._found.map.floodway_distance_ft) is not None:
            if not away_ft:
                notes.insert(0, _IN_FLOODWAY)
            elif away_ft <= CLOSE_FT:
                notes.insert(
                    0, f"It is within {CLOSE_FT} ft of FEMA's floodway, which is closer than the map can tell."
                )
        if shape and parcel:
            plane = Plane(shape)
            if not plane.from_earth(parcel).buffer(DRAWN_WITHIN_FT).covers(plane.from_earth(shape)):
                notes.insert(0, f"It lies {'partly' if shape.intersects(parcel) else 'wholly'} outside your parcel.")
        return notes + self.placement.overruled(self.typed)


def _feet(feet: float) -> str:
    return f"{plain(feet)} ft"


def _rounded(geometry: Any) -> Any:
    return shapely.transform(geometry, lambda xy: xy.round(7))
