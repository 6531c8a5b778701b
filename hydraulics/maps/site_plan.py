"""A study in plan view: on the earth where its sections have coordinates, and otherwise along a straight stream."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from shapely import Geometry, LineString, MultiLineString, Polygon
from shapely.geometry import mapping

from hydraulics.core.errors import InputError
from hydraulics.core.units import FEET_PER_METER, Array, hundredths
from hydraulics.criteria.findings import some
from hydraulics.maps import earth
from hydraulics.maps.zones import Zone
from hydraulics.sections.flow import wet_stretches
from hydraulics.sections.survey import CrossSection
from hydraulics.study.document import Study
from hydraulics.study.layout import Layout
from hydraulics.study.results import Results, SectionResult
from hydraulics.study.works import Building, OtherWork

_LINES_FIT = 0.2  # how far a line's length on the map may differ from its section's, in the middle case
_FARTHEST_PARCEL_FT = 5_280
_LAND_NOTE = "The parcel and FEMA's zones are from the community's map as it is now, and are not part of the study."


@dataclass(frozen=True)
class Feature:
    kind: str  # parcel, zone, floodplain, floodway, stream, section, crossing, fill or building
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
        """The words for each look that is drawn."""
        words = {each.look: each.look.capitalize() for each in self.features}
        if zones := sorted({each.name.split()[-1] for each in self.features if each.look == "zone"}):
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


@dataclass(frozen=True)
class _Cut:
    """A section's line. As in HEC-RAS, its stations are spread evenly along it."""

    survey: CrossSection
    line: LineString
    backward: bool = False  # it runs from right to left, looking downstream

    def at(self, station_ft: float) -> Array:
        first, last = self.survey.points[0][0], self.survey.points[-1][0]
        share = float(np.clip((station_ft - first) / (last - first), 0, 1))
        return shapely.get_coordinates(self.line.interpolate(share, normalized=True))[0]

    def across(self, left_ft: float, right_ft: float) -> list[Array]:
        """The line between two stations, with its bends."""
        first, last, corners = self.survey.points[0][0], self.survey.points[-1][0], np.array(self.line.coords)
        stations = first + np.hypot(*np.diff(corners, axis=0).T).cumsum() / self.line.length * (last - first)
        return [self.at(left_ft), *corners[1:][(stations > left_ft) & (stations < right_ft)], self.at(right_ft)]

    def block(self, left_ft: float, right_ft: float, upstream_ft: float, length_ft: float) -> Any:
        """A rectangle square to the section, whose upstream edge is this far above it."""
        left, right = self.at(left_ft), self.at(right_ft)
        x, y = (right - left) / max(np.hypot(*(right - left)), 1e-9)
        top, bottom = (
            np.array([y, -x] if self.backward else [-y, x]) * feet for feet in (-upstream_ft, length_ft - upstream_ft)
        )
        if not length_ft:
            return LineString([left + top, right + top])
        return Polygon([left + top, right + top, right + bottom, left + bottom])


def site_plan(study: Study, results: Results, land: Land | None = None) -> SitePlan:
    """Needs a study with cross sections. The land is drawn only where the study can be placed beside it."""
    reaches: dict[str, list[SectionResult]] = {}
    for section in results.all_sections:
        reaches.setdefault(section.reach, []).append(section)
    plan = study.plan(name) if (name := getattr(study.flood, "existing_plan", None)) else None
    surveys = {each.label: each.sections for each in plan.reaches} if plan else {"": study.sections}
    lines, plane, notes = _map_lines(study, surveys, results.site_reach)
    straightened = not lines
    if straightened:
        lines = {results.site_reach: _straight_lines(surveys[results.site_reach], reaches[results.site_reach])}
        notes.append("The stream is drawn straight, from the sections' stations and lengths. It is not a map.")
    cuts = {label: _cuts(surveys[label], each) for label, each in lines.items()}
    if backward := [cut.survey.name for each in cuts.values() for cut in each if cut.backward]:
        notes.append(f"Check the lines that run from right to left, looking downstream: {some(backward)}.")
    features = [each for label in cuts for each in _stream(study, label, cuts[label], reaches[label])]
    works = [*_graded(study, results, cuts[results.site_reach]), *_works(study, results, cuts[results.site_reach])]
    if missing := [work.name for work in study.works if work.name not in [each.name for each in works]]:
        notes.append(f"Not drawn, for want of a section and edge stations: {', '.join(missing)}.")
    notes.append("The flood's edges are joined straight from section to section, and do not follow the ground.")
    focus = [*_around_works(cuts[results.site_reach], works), *(each.geometry for each in works)]

    if land and plane:
        ground = _land(land, plane)
        stream = shapely.convex_hull(MultiLineString([cut.line for cut in cuts[results.site_reach]]))
        if (apart_ft := shapely.distance(ground[-1].geometry, stream)) <= _FARTHEST_PARCEL_FT:
            features, focus = [*ground[:-1], *features, ground[-1]], [*focus, ground[-1].geometry]
            notes.append(_LAND_NOTE)
        else:
            notes.append(f"The parcel is {apart_ft / 5_280:,.1f} miles from these sections. Check both.")
    return SitePlan((*features, *works), shapely.GeometryCollection(focus), plane, straightened, tuple(notes))


def land_plan(land: Land) -> SitePlan:
    """A parcel among FEMA's zones."""
    plane = earth.Plane(land.outline)
    features = _land(land, plane)
    return SitePlan(tuple(features), shapely.buffer(features[-1].geometry, 150), plane, notes=(_LAND_NOTE,))


def _cuts(surveys: Sequence[CrossSection], lines: list[LineString]) -> list[_Cut]:
    cuts = list(map(_Cut, surveys, lines))
    if len(cuts) == 1:
        return cuts
    downstream = np.gradient([cut.at(_middle_ft(cut.survey)) for cut in cuts], axis=0)
    across = np.array([np.subtract(line.coords[-1], line.coords[0]) for line in lines])
    turns = across[:, 0] * downstream[:, 1] - across[:, 1] * downstream[:, 0]
    return [replace(cut, backward=bool(turn < 0)) for cut, turn in zip(cuts, turns, strict=True)]


def _land(land: Land, plane: earth.Plane) -> list[Feature]:
    zones = [
        Feature("zone", f"FEMA {zone.label}", plane.from_earth(zone.outline), {"floodway": zone.floodway})
        for zone in land.zones
        if zone.is_hazard
    ]
    return [*zones, Feature("parcel", f"Parcel {land.number}", plane.from_earth(land.outline))]


def _map_lines(
    study: Study, surveys: dict[str, Any], site: str
) -> tuple[dict[str, list[LineString]], earth.Plane | None, list[str]]:
    """The sections' own lines in feet, for each reach that has them at both its ends."""
    given = {
        label: [LineString(each.cut_line) if len(set(each.cut_line)) > 1 else None for each in sections]
        for label, sections in surveys.items()
    }
    given = {label: lines for label, lines in given.items() if lines[0] and lines[-1]}
    if site not in given:
        partly = any(each.cut_line for each in surveys[site])
        return {}, None, ["A map needs the lines of at least the first and last sections."] * partly
    plane, notes = None, []
    if system := study.site.coordinate_system:
        try:
            move = earth.to_earth(earth.system(system))
            on_earth = {label: move(lines) for label, lines in given.items()}
            plane = earth.Plane(MultiLineString(list(filter(None, on_earth[site]))))
            in_feet = {label: list(plane.from_earth(lines)) for label, lines in on_earth.items()}
            if not _fit(in_feet[site], surveys[site], 1):
                raise InputError("The sections' lines are the wrong length in the site's coordinate system. Check it.")
            return {label: _filled(lines, surveys[label]) for label, lines in in_feet.items()}, plane, []
        except InputError as error:
            notes.append(str(error))
    for scale in (1, FEET_PER_METER):
        if _fit(given[site], surveys[site], scale):
            origin = shapely.get_coordinates(given[site]).mean(axis=0)
            moved = {label: shapely.transform(each, lambda xy: (xy - origin) * scale) for label, each in given.items()}  # noqa: B023
            notes = notes or ["Give the site's coordinate system to place this plan on the map."]
            return {label: _filled(list(lines), surveys[label]) for label, lines in moved.items()}, None, notes
    return {}, None, notes


def _fit(lines: Sequence[LineString | None], surveys: Sequence[CrossSection], scale: float) -> bool:
    """Whether the lines are to scale. Many models have only a sketch."""
    ratios = [
        line.length * scale / (survey.points[-1][0] - survey.points[0][0])
        for line, survey in zip(lines, surveys, strict=True)
        if line
    ]
    return abs(float(np.median(ratios)) - 1) <= _LINES_FIT


def _filled(lines: list[Any], surveys: Sequence[CrossSection]) -> list[LineString]:
    """A section with no line of its own lies between its neighbors, by its distance along the stream."""
    along = np.cumsum([0, *(max(survey.length_channel_ft or 0, 0.01) for survey in surveys[:-1])])
    known = [index for index, line in enumerate(lines) if line]
    ends = np.array([[*lines[index].coords[0], *lines[index].coords[-1]] for index in known]).T
    guessed = np.transpose([np.interp(along, along[known], row) for row in ends])
    return [line or LineString(guess.reshape(2, 2)) for line, guess in zip(lines, guessed, strict=True)]


def _middle_ft(survey: CrossSection) -> float:
    return sum(survey.banks_ft) / 2 if survey.banks_ft else min(survey.points, key=lambda point: point[1])[0]


def _straight_lines(surveys: Sequence[CrossSection], sections: Sequence[SectionResult]) -> list[LineString]:
    """The stream runs to the left, as it does in a profile, so its left bank is at the bottom."""
    return [
        LineString([(section.distance_ft, survey.points[end][0] - _middle_ft(survey)) for end in (0, -1)])
        for survey, section in zip(surveys, sections, strict=True)
    ]


def _stream(study: Study, reach: str, cuts: list[_Cut], sections: list[SectionResult]) -> Iterator[Feature]:
    yield Feature("floodplain", "Base floodplain", _ribbon(cuts, list(map(_edges_ft, cuts, sections))))
    floodways = [(each.floodway.left_ft, each.floodway.right_ft) for each in sections if each.floodway]
    if len(floodways) == len(cuts):
        yield Feature("floodway", "Floodway", _ribbon(cuts, floodways))
    if len(cuts) > 1:
        yield Feature("stream", reach or "Stream", LineString([cut.at(_middle_ft(cut.survey)) for cut in cuts]))
    crossings = study.crossings(proposed=False) | study.crossings(proposed=True)
    for cut, section in zip(cuts, sections, strict=True):
        figures = {"station": section.name, "bfe_ft": float(hundredths(section.existing.flood_wse_ft))}
        yield Feature("section", f"Section {section.label}", cut.line, figures | {"datum": _datum(study)})
        if (crossing := crossings.get((reach, section.name))) and len(crossing.deck) > 1:
            road = cut.block(crossing.deck[0][0], crossing.deck[-1][0], -crossing.distance_ft, crossing.width_ft)
            yield Feature("crossing", f"Crossing {crossing.name}", road)


def _datum(study: Study) -> str:
    return getattr(study.flood, "datum", study.site.datum)


def _edges_ft(cut: _Cut, section: SectionResult) -> tuple[float, float]:
    flow = section.existing
    if flow.flood_wse_ft > flow.wse_ft and (wet := wet_stretches(cut.survey.section(), flow.flood_wse_ft)):
        return wet[0][0], wet[-1][1]
    return flow.left_edge_ft, flow.right_edge_ft


def _ribbon(cuts: list[_Cut], edges: Sequence[tuple[float, float]]) -> Any:
    """The ground between a left and a right station at each section. At one section alone, a line."""
    rungs = [cut.across(*pair) for cut, pair in zip(cuts, edges, strict=True)]
    area = shapely.union_all([earth.polygons_of(Polygon([*a, *b[::-1]])) for a, b in pairwise(rungs)], grid_size=0.001)
    return area if shapely.area(area) else LineString(rungs[0])


def _graded(study: Study, results: Results, cuts: list[_Cut]) -> Iterator[Feature]:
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


def _works(study: Study, results: Results, cuts: list[_Cut]) -> Iterator[Feature]:
    layout = Layout(study)
    pairs = zip(study.works, results.exposures, strict=True)
    for work, flood in sorted(pairs, key=lambda pair: isinstance(pair[0], Building)):  # A building is drawn on its pad.
        if (footprint := layout.footprint(work)) and work.span_ft:
            outline = cuts[footprint.index].block(*work.span_ft, work.offset_ft, work.length_ft)
            feature = Feature("fill", work.name, outline)
            if isinstance(work, Building):
                bfe_ft = None if flood.bfe_ft is None else float(hundredths(flood.bfe_ft))
                figures = {"bfe_ft": bfe_ft, "lowest_floor_ft": work.lowest_floor_ft, "datum": study.site.datum}
                feature = replace(feature, kind="building", properties=figures)
            elif isinstance(work, OtherWork):
                feature = replace(feature, properties={"other_work": work.kind})
            yield feature


def _around_works(cuts: list[_Cut], works: list[Feature]) -> list[Any]:
    """A long reach is shown near the work: within about a section's width of it."""
    lines = MultiLineString([cut.line for cut in cuts])
    if not works:
        return [lines]
    built = shapely.GeometryCollection([each.geometry for each in works])
    nearest = min((cut.line for cut in cuts), key=built.distance)
    return [nearest, shapely.intersection(shapely.convex_hull(lines), built.buffer(1.2 * nearest.length))]
