"""Places a study on a stream of FEMA's map, and says how two places lie to each other."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Geometry, LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from hydraulics.maps.bracket import Profiles
from hydraulics.maps.cuts import middle_ft
from hydraulics.maps.earth import Plane, around, polygons_of
from hydraulics.maps.flood_map import Atlas, Bounds, ElevationLine
from hydraulics.maps.footprints import Setting
from hydraulics.maps.reaches import Reaches, stream_key
from hydraulics.maps.zones import Zone
from hydraulics.study.document import Study

# Our own screens.
NEARBY_FT = 5_280  # the farthest that two sites on no common reach are taken to be on one stream
_BESIDE_FT = 200  # how far a site may lie outside the flood zone, or a footprint off its parcel
_SECTION_FT = 2_000  # how far a study's own section may lie from its parcel
_WIDEST_FT = 2_000  # from a stream's line to a site on its floodplain
_LONGEST_GAP_FT = 8_000  # between two of FEMA's sections
_SEAM_FT = 10
_OPEN_SHARE = 0.5


@dataclass(frozen=True)
class Site:
    """Where a study's flood elevation applies, in longitude and latitude."""

    outline: Geometry
    found_from: str  # "section", "footprint" or "parcel"
    within_ft: float = 0  # how far from there its section may be
    upstream: LineString | None = None  # drawn going upstream, where the study's own sections show that


@dataclass(frozen=True)
class StreamPlace:
    longitude: float
    latitude: float
    zone: str
    found_from: str
    within_ft: float = 0
    stream: str = ""  # empty where the map gives it no name of its own
    reach: str = ""  # stations on one reach share an origin; empty where the map has no line
    station_ft: float | None = None
    direction: int = 0  # 1 where stations grow upstream, -1 where they fall, and 0 where that is not known

    @property
    def point(self) -> Point:
        return Point(self.longitude, self.latitude)


@dataclass(frozen=True)
class Separation:
    """How another site lies to this one."""

    feet: float  # upstream, and negative for downstream; or only a distance, where the direction is not known
    is_directed: bool = True
    within_ft: float = 0


def site_of(study: Study, parcel: Geometry | None) -> Site | None:
    """The best that is known. What lies far from the parcel is passed over, so nobody chooses their neighbors."""

    def is_near(outline: Geometry, feet: float) -> bool:
        return parcel is None or shapely.box(*around(parcel, feet)).intersects(outline)

    sections, lines = study.site_sections, Setting.of(study).lines
    anchor = next((work for work in study.works if work.section), None)  # as in a `FloodSummary`
    names = [each.name for each in sections]
    if lines and (name := anchor.section if anchor else names[0]) in names:
        index, channel = names.index(name), []
        for survey in (sections[at] for at in (min(index + 1, len(names) - 1), index, max(index - 1, 0))):
            first, last = survey.points[0][0], survey.points[-1][0]
            channel.append(
                lines[survey.name].interpolate((middle_ft(survey) - first) / (last - first), normalized=True)
            )
        if is_near(channel[1], _SECTION_FT):
            return Site(channel[1], "section", upstream=LineString(channel) if len(names) > 1 else None)
    drawn = [work for work in study.works if work.shape is not None and is_near(work.shape, _BESIDE_FT)]
    work = anchor if anchor in drawn else next(iter(drawn), None)
    off_section_ft = abs(anchor.offset_ft - anchor.length_ft / 2) if anchor else 0
    if work and work.shape is not None and (anchor is None or work is anchor):
        return Site(work.shape, "footprint", off_section_ft)
    return None if parcel is None else Site(parcel, "parcel", off_section_ft)


def place_on_stream(site: Site, atlas: Atlas, reaches: Reaches) -> StreamPlace | None:
    """None for a site that is not in or beside a flood zone."""
    plane = Plane(site.outline)
    outline, zones = plane.from_earth(site.outline), _zones(atlas, around(site.outline, _WIDEST_FT), plane)
    wet = {name: area.intersection(outline) for name, area in zones.items()}
    if any(not part.is_empty for part in wet.values()):
        zone = max(wet, key=lambda name: (not wet[name].is_empty, wet[name].area))
        ground = wet[zone]
        point = ground.centroid if ground.intersects(ground.centroid) else ground.representative_point()
    elif zones and zones[zone := min(zones, key=lambda name: zones[name].distance(outline))].dwithin(
        outline, _BESIDE_FT
    ):
        ground, point = outline, Point(shapely.shortest_line(zones[zone], outline).coords[0])
    else:
        return None
    water = Polygon(min(shapely.get_parts(zones[zone]), key=point.distance).exterior)  # an island is no ridge
    longitude, latitude = plane.to_earth(point).coords[0]
    here = StreamPlace(round(longitude, 7), round(latitude, 7), zone, site.found_from)
    finder = _Finder(here, point, water, plane, reaches)
    # A river's sections reach over the mouths of its tributaries, which are often in Zone A.
    ways = (finder.between_sections, finder.on_a_line) if zone == "AE" else (finder.on_a_line, finder.between_sections)
    here, along = next(filter(None, (way() for way in (*ways, finder.near_a_section))), (here, None))

    corners = shapely.get_coordinates(ground) - point.coords[0]
    reach_ft = np.hypot(*corners.T) if along is None else np.abs(corners @ along)
    within_ft = site.within_ft + (float(reach_ft.max()) if site.found_from == "parcel" else 0)
    if along is not None and not here.direction and site.upstream:
        lower, *_, upper = shapely.get_coordinates(plane.from_earth(site.upstream))
        here = replace(here, direction=int(np.sign((upper - lower) @ along)))
    return replace(here, within_ft=round(within_ft))


def _zones(atlas: Atlas, bounds: Bounds, plane: Plane) -> dict[str, BaseGeometry]:
    """The flood zones in feet, each as one area."""
    pieces: dict[str, list[Geometry]] = {}
    for zone in atlas.around(bounds).of_kind(Zone):
        if zone.is_hazard and shapely.area(piece := polygons_of(shapely.clip_by_rect(zone.outline, *bounds))):
            pieces.setdefault(zone.name, []).append(polygons_of(plane.from_earth(piece)))
    return {name: shapely.union_all(_closed(pieces[name])) for name in sorted(pieces)}


def _closed(pieces: Sequence[Geometry]) -> np.ndarray:
    """A hair wider, since pieces that met in degrees may not in feet."""
    return shapely.buffer(shapely.simplify(pieces, 0.2), 0.5, quad_segs=1)


_Found = tuple[StreamPlace, np.ndarray | None]  # with the way in which its stations grow there


@dataclass(frozen=True)
class _Finder:
    """The ways to a station. Its geometry is in feet."""

    here: StreamPlace
    point: Point
    water: Polygon  # the part of its flood zone that is joined to the point
    plane: Plane
    reaches: Reaches

    def _sections(self, feet: float) -> list[ElevationLine]:
        near = self.reaches.sections_in(around(self.here.point, feet))
        outlines = self.plane.from_earth(np.array([each.outline for each in near], dtype=object))
        return [replace(each, outline=outline) for each, outline in zip(near, outlines, strict=True)]

    def _named(self, reach: str) -> str:
        return name if stream_key(name := self.reaches.names[reach]) else ""

    def _is_ours(self, section: ElevationLine) -> bool:
        return self.here.zone == "AE" or self.water.intersects(shapely.centroid(section.outline))

    def between_sections(self) -> _Found | None:
        brackets = (Profiles(self._sections(feet)).bracket(self.point) for feet in (_WIDEST_FT, _LONGEST_GAP_FT))
        if not (found := next(filter(None, brackets), None)):
            return None
        low, high = found.downstream, found.upstream
        below_ft, above_ft = (self.point.distance(each.outline) for each in (low, high))
        if not self._is_ours(low if below_ft < above_ft else high):
            return None
        station_ft = float(np.interp(below_ft, [0, below_ft + above_ft], [low.station or 0, high.station or 0]))
        feet = [shapely.shortest_line(each.outline, self.point).coords[0] for each in (low, high)]
        return self._at(self._named(low.stream), low.stream, station_ft, 1), _unit(*feet)

    def on_a_line(self) -> _Found | None:
        near = self.reaches.lines_in(around(self.here.point, _WIDEST_FT))
        lines = [(each, self.plane.from_earth(each.line)) for each in near]
        # A baseline is the study's own line, and a water line often runs beside it.
        lines.sort(key=lambda pair: pair[1].distance(self.point) - _BESIDE_FT * pair[0].is_baseline)
        for reach, line in lines:
            along_ft = line.project(self.point)
            if not (0 < along_ft < line.length and self._is_open_to(line.interpolate(along_ft))):
                continue
            direction = self.reaches.direction(reach)
            ends = [line.interpolate(max(along_ft + ft, 0)).coords[0] for ft in (-_BESIDE_FT, _BESIDE_FT)]
            along = _unit(*ends[:: direction or 1])
            if tied := self.reaches.tied(reach, along_ft):
                return self._at(reach.name, *tied, 1), along
            station_ft = line.length - along_ft if direction < 0 else along_ft
            return self._at(reach.name, reach.key, station_ft, abs(direction)), along
        return None

    def near_a_section(self) -> _Found | None:
        """Beyond a stream's last section, or in its backwater, there is no station, but it is still that stream."""
        wet = [each for each in self._sections(_WIDEST_FT) if self.water.dwithin(each.outline, _SEAM_FT)]
        nearest = min(filter(self._is_ours, wet), key=lambda each: self.point.distance(each.outline), default=None)
        return (replace(self.here, stream=self._named(nearest.stream)), None) if nearest else None

    def _at(self, stream: str, reach: str, station_ft: float, direction: int) -> StreamPlace:
        return replace(self.here, stream=stream, reach=reach, station_ft=round(station_ft), direction=direction)

    def _is_open_to(self, foot: Point) -> bool:
        """Whether the way is broad floodplain. From over a ridge it is dry, and from up a side valley it is narrow."""
        way = LineString([self.point, foot])
        if way.length <= _SEAM_FT:
            return True
        if way.length > _WIDEST_FT or not self.water.dwithin(foot, _SEAM_FT):
            return False
        disc = way.centroid.buffer(way.length / 2)
        is_wet = way.difference(self.water).length <= max(_SEAM_FT, way.length / 5)
        return is_wet and disc.intersection(self.water).area >= _OPEN_SHARE * disc.area


def _unit(start: Sequence[float], end: Sequence[float]) -> np.ndarray | None:
    step = np.subtract(end, start)
    return step / length if (length := np.hypot(*step)) else None


def separations(ours: StreamPlace, others: Iterable[StreamPlace], atlas: Atlas) -> list[Separation | None]:
    """For each of the others: how it lies to ours, or None where they are not known to be on one stream."""
    others, plane = list(others), Plane(ours.point)
    points = plane.from_earth(np.array([each.point for each in others], dtype=object))
    found: list[Separation | None] = [None] * len(others)
    across_country = []
    for index, theirs in enumerate(others):
        within_ft, keys = ours.within_ft + theirs.within_ft, {stream_key(each.stream) for each in (ours, theirs)}
        if ours.reach and ours.reach == theirs.reach:
            step_ft, direction = (theirs.station_ft or 0) - (ours.station_ft or 0), theirs.direction or ours.direction
            found[index] = Separation(step_ft * direction if direction else abs(step_ft), bool(direction), within_ft)
        elif (ours.zone == theirs.zone if "" in keys else len(keys) == 1) and (
            apart_ft := points[index].distance(Point(0, 0))
        ) <= NEARBY_FT:
            across_country.append((index, Separation(round(apart_ft), False, within_ft)))
    if across_country:
        farthest_ft = max(each.feet for _, each in across_country)
        zones = _zones(atlas, around(ours.point, farthest_ft + _BESIDE_FT), plane)
        for index, separation in across_country:
            water = [zones[name] for name in {ours.zone, others[index].zone} & set(zones)]
            found[index] = separation if _are_joined(Point(0, 0), points[index], water) else None
    return found


def _are_joined(first: Point, second: Point, water: Sequence[Geometry]) -> bool:
    """By a fairly direct way. Two valleys with a ridge between them are joined only by going down to their fork."""
    way = LineString([first, second])
    disc = way.centroid.buffer(way.length / 2 + _BESIDE_FT)
    parts = shapely.get_parts(shapely.union_all(shapely.intersection(water, disc)))
    return any(part.dwithin(first, _SEAM_FT) and part.dwithin(second, _SEAM_FT) for part in parts)
