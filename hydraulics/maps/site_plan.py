"""A study in plan view: on the earth where its sections have coordinates, and otherwise along a straight stream."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from shapely import Geometry, LineString, MultiLineString, Polygon
from shapely.geometry import mapping

from hydraulics.core.units import hundredths
from hydraulics.core.words import some
from hydraulics.maps import earth
from hydraulics.maps.cuts import Cut, cuts_of, map_lines, middle_ft
from hydraulics.maps.floodplain import Floodplain
from hydraulics.maps.footprints import Setting
from hydraulics.maps.zones import Zone
from hydraulics.sections.flow import wet_stretches
from hydraulics.sections.survey import CrossSection
from hydraulics.study.document import Study
from hydraulics.study.layout import Layout
from hydraulics.study.results import Results, SectionResult
from hydraulics.study.works import Building, OtherWork, Work

_FARTHEST_PARCEL_FT = 5_280
_STRAIGHT_NOTE = "The flood's edges are joined straight from section to section, and do not follow the ground."
_LAND_NOTE = "The parcel and FEMA's zones are from the community's map, and are not part of the study."


@dataclass(frozen=True)
class Feature:
    kind: str  # parcel, zone, stream, section, bfe-line, crossing, fill, building, or one of `Floodplain.areas`
    name: str
    geometry: Any  # in feet
    properties: dict[str, Any] = field(default_factory=dict)

    @property
    def look(self) -> str:
        return self.kind + "-floodway" * bool(self.properties.get("floodway"))


@dataclass(frozen=True)
class Land:
    """A parcel and the zones around it, in longitude and latitude."""

    number: str
    outline: Geometry
    zones: Sequence[Zone] = ()


@dataclass(frozen=True)
class SitePlan:
    features: tuple[Feature, ...]  # in the order in which to draw them
    focus: Geometry  # what a figure should show
    plane: earth.Plane | None  # None where it is not placed on the earth
    straightened: bool = False
    notes: tuple[str, ...] = ()

    @property
    def legend(self) -> dict[str, str]:
        """The words for each look that is drawn. A zone that lies out of view would be taken for the site's."""
        west, south, east, north = shapely.bounds(self.focus)
        view = shapely.box(west, south, east, north).buffer(0.7 * max(east - west, north - south), join_style="mitre")
        seen = [each for each in self.features if each.kind != "zone" or view.intersects(each.geometry)]
        words = {each.look: each.look.capitalize() for each in seen}
        words |= {each.look: each.name for each in seen if each.kind in ("pool", "newly-flooded", "limit")}
        if "bfe-line" in words:
            words["bfe-line"] = "Flood elevation line (ft)"
        if zones := sorted({each.name.split()[-1] for each in seen if each.look == "zone"}):
            words["zone"] = f"FEMA Zone{'s' * (len(zones) > 1)} {', '.join(zones)}"
        if "zone-floodway" in words:
            words["zone-floodway"] = "FEMA floodway"
        if any(each.properties.get("graded") for each in self.features):
            words["fill"] = "Raised ground"
        if any(each.properties.get("other_work") for each in self.features):
            words["fill"] = "Fill or other work"
        return words

    @property
    def contents(self) -> list[str]:
        return [words if words.startswith("FEMA") else words.lower() for words in self.legend.values()]

    def view(self) -> list[float]:
        """The west, south, east and north of the focus, in the GeoJSON's units."""
        return shapely.bounds(self.plane.to_earth(self.focus) if self.plane else self.focus).tolist()

    def geojson(self) -> dict[str, Any]:
        """In longitude and latitude; or in feet, saying so, where the plan has no place on the earth."""
        features = []
        for each in self.features:
            moved = shapely.orient_polygons(self.plane.to_earth(each.geometry) if self.plane else each.geometry)
            rounded = shapely.transform(moved, lambda xy: xy.round(8 if self.plane else 2))
            properties = {"kind": each.kind, "name": each.name, **each.properties}
            features.append({"type": "Feature", "properties": properties, "geometry": mapping(rounded)})
        units = "longitude and latitude" if self.plane else "feet, on a sketch that has no place on the earth"
        return {"type": "FeatureCollection", "units": units, "notes": list(self.notes), "features": features}


def site_plan(
    study: Study, results: Results, land: Land | None = None, flood: Floodplain | None = None, system: str = ""
) -> SitePlan:
    """Needs a study with cross sections. The land is drawn only where the study can be placed beside it.

    A `flood` that was drawn on terrain takes the place of straight edges. `system` is for a study that names none.
    """
    reaches: dict[str, list[SectionResult]] = {}
    profile = next((each for each in results.profiles if flood and each.name == flood.profile), None)
    for section in profile.sections if profile and flood and not flood.is_base_flood else results.all_sections:
        reaches.setdefault(section.reach, []).append(section)
    plan = study.plan(name) if (name := getattr(study.flood, "existing_plan", None)) else None
    surveys = {each.label: each.sections for each in plan.reaches} if plan else {"": study.sections}
    system = flood.system if flood else study.site.coordinate_system or system
    lines, plane, notes = map_lines(system, surveys, results.site_reach)
    straightened = not lines
    if straightened:
        lines = {results.site_reach: _straight_lines(surveys[results.site_reach], reaches[results.site_reach])}
        notes.append("The stream is drawn straight, from the sections' stations and lengths. It is not a map.")
    cuts = {label: cuts_of(surveys[label], each) for label, each in lines.items()}
    if backward := [cut.survey.name for each in cuts.values() for cut in each if cut.backward]:
        notes.append(f"Check the lines that run from right to left, looking downstream: {some(backward)}.")
    features = [each for label in cuts for each in _stream(study, label, cuts[label], reaches[label])]
    if flood:
        features = [*_drawn(flood), *(each for each in features if each.kind not in ("floodplain", "floodway"))]
    at_site, layout = cuts[results.site_reach], Layout(study)
    works = [*_graded(study, results, at_site), *_works(study, results, lambda w: _outline(layout, w, at_site, plane))]
    if missing := [work.name for work in study.works if work.name not in [each.name for each in works]]:
        notes.append(f"Not drawn, for want of a section and edge stations: {', '.join(missing)}.")
    setting = Setting.of(study)
    for work in study.works if plane else ():
        notes += [f"{work.name}: {note}" for note in setting.place(work).notes]
    if not plane and any(work.footprint for work in study.works):
        notes.append("These sections are not on the map, so each work is drawn from its stations, not its footprint.")
    notes += [flood.basis, *flood.warnings] if flood else [_STRAIGHT_NOTE]
    focus = [*_around_works(at_site, works), *(each.geometry for each in works)]

    if land and plane:
        ground = _land(land, plane)
        stream = shapely.convex_hull(MultiLineString([cut.line for cut in at_site]))
        if (apart_ft := shapely.distance(ground[-1].geometry, stream)) <= _FARTHEST_PARCEL_FT:
            features, focus = [*ground[:-1], *features, ground[-1]], [*focus, ground[-1].geometry]
            notes.append(_LAND_NOTE)
        else:
            notes.append(f"The parcel is {apart_ft / 5_280:,.1f} miles from these sections. Check both.")
    return SitePlan((*features, *works), shapely.GeometryCollection(focus), plane, straightened, tuple(notes))


def land_plan(land: Land | None, study: Study | None = None, results: Results | None = None) -> SitePlan:
    """A parcel among FEMA's zones, with a study's footprints. It needs the parcel or a footprint."""
    shapes = [shape for work in study.works if (shape := work.shape)] if study else []
    plane = earth.Plane(land.outline if land else shapes[0])
    ground = _land(land, plane) if land else []
    works = list(_works(study, results, lambda work: plane.from_earth(work.shape))) if study and results else []
    subjects, notes = [*ground[-1:], *works], [_LAND_NOTE] * bool(land)
    near = [each for each in subjects if each.geometry.distance(subjects[0].geometry) <= _FARTHEST_PARCEL_FT]
    if far := [each.name for each in subjects if each not in near]:
        notes.append(f"More than a mile away, and out of view: {some(far)}.")
    focus = shapely.buffer(shapely.GeometryCollection([each.geometry for each in near]), 150)
    return SitePlan((*ground, *works), focus, plane, notes=tuple(notes))


def _land(land: Land, plane: earth.Plane) -> list[Feature]:
    zones = [
        Feature("zone", f"FEMA {zone.label}", plane.from_earth(zone.outline), {"floodway": zone.floodway})
        for zone in land.zones
        if zone.is_hazard
    ]
    return [*zones, Feature("parcel", f"Parcel {land.number}", plane.from_earth(land.outline))]


def _straight_lines(surveys: Sequence[CrossSection], sections: Sequence[SectionResult]) -> list[LineString]:
    """The stream runs to the left, as it does in a profile, so its left bank is at the bottom."""
    return [
        LineString([(section.distance_ft, survey.points[end][0] - middle_ft(survey)) for end in (0, -1)])
        for survey, section in zip(surveys, sections, strict=True)
    ]


def _drawn(flood: Floodplain) -> Iterator[Feature]:
    yield from (Feature(*each) for each in flood.areas())
    for each in flood.bfe_lines:
        yield Feature(
            "bfe-line", "Flood elevation line", each.line, {"bfe_ft": each.elevation_ft, "datum": flood.datum}
        )


def _stream(study: Study, reach: str, cuts: list[Cut], sections: list[SectionResult]) -> Iterator[Feature]:
    yield Feature("floodplain", "Base floodplain", _ribbon(cuts, list(map(_edges_ft, cuts, sections))))
    floodways = [(each.floodway.left_ft, each.floodway.right_ft) for each in sections if each.floodway]
    if len(floodways) == len(cuts):
        yield Feature("floodway", "Floodway", _ribbon(cuts, floodways))
    if len(cuts) > 1:
        yield Feature("stream", reach or "Stream", LineString([cut.at(middle_ft(cut.survey)) for cut in cuts]))
    crossings = study.crossings(proposed=False) | study.crossings(proposed=True)
    for cut, section in zip(cuts, sections, strict=True):
        figures = {"station": section.name, "bfe_ft": float(hundredths(section.existing.flood_wse_ft))}
        yield Feature("section", f"Section {section.label}", cut.line, figures | {"datum": _datum(study)})
        if (crossing := crossings.get((reach, section.name))) and len(crossing.deck) > 1:
            road = cut.block(crossing.deck[0][0], crossing.deck[-1][0], -crossing.distance_ft, crossing.width_ft)
            yield Feature("crossing", f"Crossing {crossing.name}", road)


def _datum(study: Study) -> str:
    return getattr(study.flood, "datum", study.site.datum)


def _edges_ft(cut: Cut, section: SectionResult) -> tuple[float, float]:
    flow = section.existing
    if flow.flood_wse_ft > flow.wse_ft and (wet := wet_stretches(cut.survey.section(), flow.flood_wse_ft)):
        return wet[0][0], wet[-1][1]
    return flow.left_edge_ft, flow.right_edge_ft


def _ribbon(cuts: list[Cut], edges: Sequence[tuple[float, float]]) -> Any:
    """The ground between a left and a right station at each section. At one section alone, a line."""
    rungs = [cut.across(*pair) for cut, pair in zip(cuts, edges, strict=True)]
    area = shapely.union_all([earth.polygons_of(Polygon([*a, *b[::-1]])) for a, b in pairwise(rungs)], grid_size=0.001)
    return area if shapely.area(area) else LineString(rungs[0])


def _graded(study: Study, results: Results, cuts: list[Cut]) -> Iterator[Feature]:
    """Where grading or a proposed plan raises a section. A fill is drawn by its own outline."""
    layout = Layout(study)
    for index, (cut, section) in enumerate(zip(cuts, results.sections, strict=True)):
        if section.proposed_points and not any(layout.span_on(w, index) for w in study.works if not w.is_block):
            before, after = cut.survey.section().ground, np.transpose(section.proposed_points)
            stations = np.union1d(before[0], after[0])
            middles = (stations[:-1] + stations[1:]) / 2
            higher = np.interp(middles, *after) - np.interp(middles, *before) > 0.01
            for left, right in stations[np.diff(higher, prepend=False, append=False)].reshape(-1, 2):
                line = LineString(cut.across(left, right))
                yield Feature("fill", f"Raised ground at section {section.label}", line, {"graded": True})


def _outline(layout: Layout, work: Work, cuts: list[Cut], plane: earth.Plane | None) -> Any:
    """Its true footprint on a map, and otherwise the block that its stations give."""
    if plane and work.footprint:
        return plane.from_earth(work.shape)
    at = layout.footprint(work)
    return cuts[at.index].block(*at.span_ft, work.offset_ft, work.length_ft) if at and at.span_ft else None


def _works(study: Study, results: Results, outline_of: Callable[[Work], Any]) -> Iterator[Feature]:
    pairs = zip(study.works, results.exposures, strict=True)
    for work, flood in sorted(pairs, key=lambda pair: isinstance(pair[0], Building)):  # A building is drawn on its pad.
        if (outline := outline_of(work)) is not None:
            feature = Feature("fill", work.name, outline)
            if isinstance(work, Building):
                bfe_ft = None if flood.bfe_ft is None else float(hundredths(flood.bfe_ft))
                figures = {"bfe_ft": bfe_ft, "lowest_floor_ft": work.lowest_floor_ft, "datum": study.site.datum}
                feature = replace(feature, kind="building", properties=figures)
            elif isinstance(work, OtherWork):
                feature = replace(feature, properties={"other_work": work.kind})
            yield feature


def _around_works(cuts: list[Cut], works: list[Feature]) -> list[Any]:
    """A long reach is shown near the work: within about a section's width of it."""
    lines = MultiLineString([cut.line for cut in cuts])
    if not works:
        return [lines]
    built = shapely.GeometryCollection([each.geometry for each in works])
    nearest = min((cut.line for cut in cuts), key=built.distance)
    return [nearest, shapely.intersection(shapely.convex_hull(lines), built.buffer(1.2 * nearest.length))]
