"""What FEMA's map says of a point, a parcel or a footprint. The command, the API and the pages all ask here."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from shapely import Geometry
from shapely.geometry import mapping

from hydraulics.core.inputs import Output
from hydraulics.maps.accepted import AcceptedFlood, studied_by_fema
from hydraulics.maps.bracket import Bracket, Profiles
from hydraulics.maps.earth import Plane, around
from hydraulics.maps.flood_map import Atlas, ElevationLine, FloodMap, MapRevision, Panel
from hydraulics.maps.heights import accepted_height, required_height
from hydraulics.maps.wording import headline, rows
from hydraulics.maps.zones import Zone, zones_on
from hydraulics.rules.provisions import Provisions, rule_set
from hydraulics.study.map_answer import (
    NEAR_FT,
    AcceptedAnswer,
    MapAnswer,
    MapDocument,
    MappedBfe,
    MappedLine,
    NearestLine,
)

_WIDE_RIVER_FT = 3 * 5_280  # its lines may lie this far apart
_JOINED_FT = 1_000  # our own: two floodplains that meet only farther off are those of two streams
_MOST_POINTS = 24  # on an outline, at which the flood is estimated
_JUST_BELOW_FT = 100  # our own
_WITH_BFES = ("VE", "AE", "AH")


class BestAvailable(Output):
    """From a study that the community accepted. It is not FEMA's."""

    permit: str
    floodway: bool
    bfe_ft: float | None  # None where the study does not reach all of the place
    datum: str | None
    required_ft: float | None


class Lookup(Output):
    zone: str | None  # the most hazardous, and None where there is no map
    floodway: bool
    bfe_ft: float | None
    bfe_is_estimate: bool
    depth_ft: float | None
    datum: str | None
    panel: str | None
    required_ft: float | None  # of a new house's lowest floor
    required_above_ground_ft: float | None  # the same, in Zone AO
    headline: str
    rows: tuple[tuple[str, str], ...]
    lines: tuple[dict[str, Any], ...]  # the two that an estimate lies between, as GeoJSON features
    map: MapAnswer
    best_available: BestAvailable | None = None


def look_up(
    atlas: Atlas,
    place: Geometry,
    rules: str,
    provisions: Provisions | None = None,
    accepted: Sequence[AcceptedFlood] = (),
) -> Lookup:
    """The map's answer, and the height that a rule set requires there, or a community's own provisions."""
    answer, lines = _read(atlas, place)
    answer = with_accepted(answer, atlas, place, accepted)
    provisions = rule_set(rules) if provisions is None else provisions
    height, from_accepted = required_height(answer, rules, provisions), accepted_height(answer, rules, provisions)
    return Lookup(
        zone=answer.zone,
        floodway=answer.in_floodway,
        bfe_ft=answer.bfe and answer.bfe.bfe_ft,
        bfe_is_estimate=bool(answer.bfe and answer.bfe.is_estimate),
        depth_ft=answer.depth_ft,
        datum=answer.bfe and answer.bfe.datum,
        panel=answer.panel,
        required_ft=height.elevation_ft,
        required_above_ground_ft=height.above_ground_ft,
        headline=headline(answer, height, from_accepted),
        rows=tuple(rows(answer, height, from_accepted)),
        lines=tuple(map(_feature, lines)),
        map=answer,
        best_available=_best_available(answer, from_accepted.elevation_ft),
    )


def _best_available(answer: MapAnswer, required_ft: float | None) -> BestAvailable | None:
    if not answer.accepted:
        return None
    bfe = (best := answer.best_available) and best.bfe
    return BestAvailable(
        permit=(best or answer.accepted[0]).permit,
        floodway=any(each.floodway_share for each in answer.accepted),
        bfe_ft=bfe.bfe_ft if bfe else None,
        datum=bfe.datum if bfe else None,
        required_ft=required_ft,
    )


def with_accepted(answer: MapAnswer, atlas: Atlas, place: Geometry, floods: Sequence[AcceptedFlood]) -> MapAnswer:
    """With what these floods say of the part of the place for which FEMA gives no elevation."""
    if not floods:
        return answer
    zones = atlas.around(around(place, 1)).of_kind(Zone)
    unstudied = shapely.difference(place, studied_by_fema(zones))
    zone_a = shapely.union_all([each.outline for each in zones_on(place, zones).pieces if each.name == "A"])
    found = [each for flood in floods if (each := _accepted(flood, place, unstudied, zone_a))]
    found.sort(key=lambda each: (each.bfe is None, -(each.floors_from_ft or 0), each.permit))
    return answer.model_copy(update={"accepted": tuple(found)})


def _accepted(flood: AcceptedFlood, place: Geometry, unstudied: Geometry, zone_a: Geometry) -> AcceptedAnswer | None:
    """Its elevation holds in all of Zone A between its sections, since only FEMA can take land out of a zone."""

    def share(area: Geometry) -> float:
        counted = shapely.intersection(area, unstudied) if shapely.area(place) else area
        return sum(each.share for each in zones_on(place, [Zone("A", False, counted)]).shares)

    if shapely.is_empty(unstudied):
        return None
    plane, flooded, in_floodway = Plane(place), share(flood.floodplain), share(flood.floodway)
    wet = shapely.union(zone_a, shapely.intersection(flood.floodplain, unstudied))
    if not (flooded or in_floodway) and shapely.is_empty(zone_a):
        return None
    wet, lines = plane.from_earth(wet), plane.from_earth([each.outline for each in flood.sections])
    profiles = Profiles(replace(each, outline=line) for each, line in zip(flood.sections, lines, strict=True))
    brackets = list(map(profiles.bracket, points := _points(wet)))
    # Just below the last section the flood is no higher than it is there.
    last = lines[np.argmin([each.bfe_ft for each in flood.sections])]
    covers_all = all(
        bracket or point.distance(last) <= min(_JUST_BELOW_FT, shapely.distance(lines, point).min())
        for point, bracket in zip(points, brackets, strict=True)
    )
    if not all(brackets):  # A long parcel may have no corner between the sections.
        reached = shapely.intersection(wet, shapely.convex_hull(shapely.GeometryCollection(list(lines))).buffer(-1))
        brackets += map(profiles.bracket, _points(reached))
    if not (flooded or in_floodway or any(brackets)):
        return None
    distance_ft = shapely.distance(*plane.from_earth([flood.floodway, place]))  # NaN where it has none
    return AcceptedAnswer(
        permit=flood.permit,
        issued_on=flood.issued_on,
        share=flooded,
        floodway_share=in_floodway,
        floodway_distance_ft=None if np.isnan(distance_ft) else round(distance_ft, 1),
        bfe=_estimate(list(filter(None, brackets)))[0] if any(brackets) else None,
        covers_all=covers_all,
    )


def answer_at(atlas: Atlas, place: Geometry) -> MapAnswer:
    return _read(atlas, place)[0]


def _read(atlas: Atlas, place: Geometry) -> tuple[MapAnswer, Sequence[ElevationLine]]:
    near, plane = atlas.around(window := around(place, NEAR_FT)), Plane(place)
    on_place = zones_on(place, near.of_kind(Zone))
    documents = {
        "panels": _documents(near.of_kind(Panel), place),
        "lomrs": _documents(near.of_kind(MapRevision), place),
    }
    if not on_place.shares:
        return MapAnswer(unmapped=1, **documents), ()
    floodways = [
        plane.from_earth(shapely.clip_by_rect(each.outline, *window)) for each in near.of_kind(Zone) if each.floodway
    ]
    distance_ft = min(
        (ft for ft in shapely.distance(floodways, plane.from_earth(place)) if ft <= NEAR_FT), default=None
    )
    in_floodway, pieces = any(each.floodway for each in on_place.shares), on_place.pieces
    bfe, lines, why_not = _bfe(atlas, near, plane, place, [each for each in pieces if each.name in _WITH_BFES])
    crossed = any(each.intersects(line.outline) for line in lines for each in floodways)
    sheet = [each for each in pieces if each.name == "AO"]
    answer = MapAnswer(
        zones=on_place.shares,
        unmapped=on_place.unmapped,
        floodway_distance_ft=0 if in_floodway else None if distance_ft is None else max(round(distance_ft, 1), 0.1),
        stream_has_floodway=True if in_floodway or crossed else None if why_not and floodways else False,
        bfe=bfe,
        no_bfe_because=why_not,
        nearest_line=_nearest_line(near, plane, pieces) if why_not else None,
        depth_ft=max(filter(None, (each.depth_ft for each in sheet)), default=None),
        velocity_fps=max(filter(None, (each.velocity_fps for each in sheet)), default=None),
        datum_shift_ft=next((each.datum_shift_ft for each in pieces if each.datum_shift_ft is not None), None),
        **documents,
    )
    return answer, [replace(line, outline=plane.to_earth(line.outline)) for line in lines]


def _bfe(
    atlas: Atlas, near: FloodMap, plane: Plane, place: Geometry, pieces: Sequence[Zone]
) -> tuple[MappedBfe | None, Sequence[ElevationLine], str]:
    """The highest on these pieces of the place, with the lines that it lies between; or why there is none."""
    found: list[tuple[MappedBfe, Sequence[ElevationLine]]] = [
        (MappedBfe(bfe_ft=each.bfe_ft, datum=each.datum), ()) for each in pieces if each.bfe_ft is not None
    ]
    if sloping := [each.outline for each in pieces if each.bfe_ft is None]:
        brackets = _brackets(near, plane, wet := shapely.union_all(sloping))
        if not all(brackets):
            brackets = _brackets(atlas.around(around(place, _WIDE_RIVER_FT)), plane, wet)
        if not all(brackets):  # The rest of the place could be the highest.
            where = "all of this place" if any(brackets) else "this place"
            return None, (), f"No two of the map's elevation lines on one stream enclose {where}."
        found.append(_estimate(list(filter(None, brackets))))
    if len({bfe.datum for bfe, _ in found} - {None}) > 1:
        return None, (), "The map's elevations here are on different datums."
    if not found:
        return None, (), ""
    # A zone's own figure may be above the estimate beside it, and still below what FEMA's profile could show there.
    bfe, lines = max(found, key=lambda pair: pair[0].highest_ft)
    return bfe.model_copy(update={"bfe_ft": max(each.bfe_ft for each, _ in found)}), lines, ""


def _nearest_line(near: FloodMap, plane: Plane, pieces: Sequence[Zone]) -> NearestLine | None:
    """Of several that cross the flooded ground, the highest."""
    wet = plane.from_earth(shapely.union_all([each.outline for each in pieces if each.name in _WITH_BFES]))
    lines = (
        NearestLine(**dict(_stated(each)), datum=each.datum, distance_ft=round(ft))
        for each in near.of_kind(ElevationLine)
        if (ft := wet.distance(plane.from_earth(each.outline))) <= NEAR_FT
    )
    return min(lines, key=lambda each: (each.distance_ft, -each.bfe_ft), default=None)


def _brackets(near: FloodMap, plane: Plane, wet: Geometry) -> list[Bracket | None]:
    """Lines of a stream across dry ground must not hide a higher flood on the place's own floodplain.

    They are not left out, since a road or a culvert also parts a floodplain on the map.
    """
    outlines = np.array([each.outline for each in near.of_kind(ElevationLine)], dtype=object)
    in_feet = zip(near.of_kind(ElevationLine), plane.from_earth(outlines), strict=True)
    lines, points = [replace(each, outline=outline) for each, outline in in_feet], _points(plane.from_earth(wet))
    found = list(map(Profiles(lines).bracket, points))
    used = {id(line) for each in found if each for line in (each.downstream, each.upstream)}
    own, tree = dict[int, ElevationLine](), shapely.STRtree(outlines)
    for piece in _floodplain(near, wet):
        own |= {id(lines[index]): lines[index] for index in tree.query(piece, "intersects")}
        if used <= own.keys():
            return found
    return [
        ours if ours and first and ours.bfe_ft > first.bfe_ft else first
        for first, ours in zip(found, map(Profiles(own.values()).bracket, points), strict=True)
    ]


def _floodplain(near: FloodMap, wet: Geometry) -> Iterator[Geometry]:
    """The flood zones that are joined to this ground nearby, the nearest first."""
    flooded = [each.outline for each in near.of_kind(Zone) if each.is_hazard]
    zones = shapely.STRtree(shapely.get_parts(shapely.clip_by_rect(flooded, *around(wet, _JOINED_FT))))
    reached = zones.query(wet, "intersects").tolist()
    for index in reached:  # which grows as it is read
        yield (piece := zones.geometries[index])
        reached += [each for each in zones.query(piece, "intersects").tolist() if each not in reached]


def _points(wet: Geometry) -> list[shapely.Point]:
    """The flood rises along a stream, so it is highest and lowest somewhere on the outline."""
    corners = np.unique(shapely.get_coordinates(shapely.simplify(wet, 1)), axis=0)
    if len(corners) > _MOST_POINTS:  # those that reach farthest in each direction
        turns = np.linspace(0, 2 * np.pi, _MOST_POINTS, endpoint=False)
        corners = corners[np.unique((corners @ [np.cos(turns), np.sin(turns)]).argmax(axis=0))]
    return list(map(shapely.Point, corners))


def _estimate(brackets: Sequence[Bracket]) -> tuple[MappedBfe, Sequence[ElevationLine]]:
    top = max(brackets, key=lambda each: (each.bfe_ft, each.upstream.bfe_ft))
    lines, lowest = (
        (top.downstream, top.upstream),
        min((line for b in brackets for line in (b.downstream, b.upstream)), key=lambda each: each.bfe_ft),
    )
    bfe = MappedBfe(
        # FEMA gives a base flood to a tenth of a foot, and an estimate deserves no more. It stays between its lines.
        bfe_ft=sorted([round(top.bfe_ft, 1), *(each.bfe_ft for each in lines)])[1],
        datum=top.upstream.datum,
        stream=top.stream[:300],
        downstream=_stated(top.downstream),
        upstream=_stated(top.upstream),
        lowest_line=_stated(lowest) if lowest.bfe_ft < min(each.bfe_ft for each in lines) else None,
    )
    return bfe, lines


def _stated(line: ElevationLine) -> MappedLine:
    figures = {"bfe_ft": line.bfe_ft, "floodway_bfe_ft": line.floodway_bfe_ft}
    return MappedLine(is_section=line.is_section, letter=line.letter[:40], **figures)


def _documents(areas: Sequence[Panel | MapRevision], place: Geometry) -> tuple[MapDocument, ...]:
    """That which holds the most of the place first."""
    held = [(each, shapely.intersection(each.outline, place)) for each in areas]
    held = [(each, part) for each, part in held if (part.area if shapely.area(place) else not part.is_empty)]
    named = (
        MapDocument(number=(each.number if isinstance(each, Panel) else each.case)[:80], effective_on=each.effective_on)
        for each, _ in sorted(held, key=lambda pair: -pair[1].area)
    )
    return tuple(dict.fromkeys(named))


def _feature(line: ElevationLine) -> dict[str, Any]:
    name = _stated(line).name
    properties = {"kind": "used-line", "name": name[0].upper() + name[1:], "bfe_ft": line.bfe_ft, "datum": line.datum}
    outline: Any = shapely.transform(line.outline, lambda xy: xy.round(8))
    return {"type": "Feature", "properties": properties, "geometry": mapping(outline)}
