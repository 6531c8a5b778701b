"""What a map draws in one window, as GeoJSON. Anyone may see all of it.

A layer with too much in the window is left out whole, since a part of one would look like all of it.
"""

import datetime
import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from django.db.models import Max, Min, QuerySet
from shapely import Geometry

from floodreview.parcels import land
from floodreview.parcels.answers import accepted_within
from floodreview.parcels.models import MapEdition, MapPiece, Parcel
from hydraulics.core.errors import FieldError
from hydraulics.core.units import plain
from hydraulics.maps.accepted import AcceptedFlood, studied_by_fema
from hydraulics.maps.flood_map import Bounds, ElevationLine, FloodMap, StreamLine
from hydraulics.maps.pieces import joined
from hydraulics.maps.zones import Zone

Feature = dict[str, Any]

# The classes of zone that a map tells apart, in the order of its legend.
LEGEND = {
    "floodway": "Floodway",
    "hazard": "High risk (Zones A and V)",
    "shaded": "Moderate risk (shaded Zone X)",
    "minimal": "Lower risk (Zone X)",
    "undetermined": "Risk not determined (Zone D)",
}
MOST_PARCELS, MOST_LINES, MOST_PIECES = 1_500, 300, 1_000
_MOST_ACCEPTED = 30
_MOST_JOINED = 200  # pieces of zones. Past it they are drawn with no edges, which would show where they were cut.
_STEPS_ACROSS = 2_000  # detail finer than this share of a window is under a pixel
_AROUND_DEGREES = 0.0006  # of latitude: about 220 ft


def window_of(typed: str) -> Bounds:
    try:
        west, south, east, north = map(float, typed.split(","))
    except ValueError:
        raise FieldError("Give west, south, east and north, in degrees.", "bbox") from None
    if not (-180 <= west < east <= 180 and -90 <= south < north <= 90 and min(east - west, north - south) > 1e-8):
        raise FieldError("Give west, south, east and north, in degrees.", "bbox")
    return west, south, east, north


def view_of(place: Geometry, lines: Sequence[Feature]) -> Bounds:
    """The place, its surroundings, and the nearest part of each line that its answer used."""
    reaches = [shapely.shortest_line(place, shapely.geometry.shape(line["geometry"])) for line in lines]
    west, south, east, north = shapely.total_bounds([place, *reaches]).tolist()
    up = _AROUND_DEGREES
    across = up / math.cos(math.radians(south))
    return west - across, south - up, east + across, north + up


def extent_of(community_id: int) -> Bounds | None:
    """That of its parcels, or else of its zones."""
    zones = MapPiece.objects.filter(edition=land.map_of(community_id), kind="zone")
    return _extent(Parcel.objects.filter(community=community_id)) or _extent(zones)


def _extent(rows: QuerySet[Any]) -> Bounds | None:
    sides = rows.aggregate(w=Min("west"), s=Min("south"), e=Max("east"), n=Max("north"))
    return None if sides["w"] is None else (sides["w"], sides["s"], sides["e"], sides["n"])


def features_in(community_id: int, edition: MapEdition | None, window: Bounds) -> dict[str, Any]:
    """A feature collection. `left_out` names the layers that need a closer look."""
    features: list[Feature] = []
    left_out = []
    if edition:
        pieces = land.atlas(edition).pieces(window)
        features += _zones(edition, pieces.filter(kind="zone"), window)
        for kind, name in (("stream", "streams"), ("elevation", "cross sections")):
            if _holds_over(lines := pieces.filter(kind=kind), MOST_LINES):
                left_out.append(name)
            else:
                features += _lines(FloodMap(land.features_of(lines)), window)
    if len(accepted := accepted_within(community_id, shapely.box(*window), _MOST_ACCEPTED + 1)) > _MOST_ACCEPTED:
        left_out.append("accepted floodplains")
    else:
        features += (each for flood in accepted for each in _accepted(flood, edition, window))
    if _holds_over(parcels := land.parcels_within(community_id, window), MOST_PARCELS):
        left_out.append("parcels")
    else:
        features += _parcels(parcels, window)
    return {"type": "FeatureCollection", "features": features, "left_out": left_out}


def feature(shape: Geometry, kind: str, **properties: Any) -> Feature:
    geometry = json.loads(shapely.to_geojson(shapely.transform(shape, lambda xy: xy.round(7))))
    return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind, **properties}}


def class_of(zone: Zone) -> str:
    if zone.floodway or zone.is_hazard:
        return "floodway" if zone.floodway else "hazard"
    if zone.name == "D":
        return "undetermined"
    return "shaded" if zone.subtype and "MINIMAL" not in zone.subtype else "minimal"


def _holds_over(rows: QuerySet[Any], most: int) -> bool:
    return rows.values("pk")[: most + 1].count() > most


def _step(window: Bounds) -> float:
    return max(window[2] - window[0], window[3] - window[1]) / _STEPS_ACROSS


def _zones(edition: MapEdition, pieces: QuerySet[MapPiece], window: Bounds) -> Iterator[Feature]:
    if _holds_over(pieces, MOST_PIECES):
        zones = _overview(edition.pk, edition.imported_at).around(window).of_kind(Zone)
    else:
        zones = FloodMap(land.features_of(pieces)).of_kind(Zone)
        if len(zones) <= _MOST_JOINED:
            yield from _outlined(zones, window)
            return
    for name in reversed(LEGEND):
        # As one shape, so that no seam shows between its pieces.
        outlines = np.array([each.outline for each in zones if class_of(each) == name], dtype=object)
        if len(parts := _areas(shapely.simplify(outlines, _step(window)), _step(window))):
            yield feature(shapely.multipolygons(parts), "zone", style=f"{name} no-edge")


def _outlined(zones: Sequence[Zone], window: Bounds) -> Iterator[Feature]:
    frame, step = shapely.box(*window), _step(window)
    for zone in joined(zones):
        if len(parts := _areas(shapely.simplify(shapely.intersection(zone.outline, frame), step), step)):
            widest = sorted(parts, key=lambda part: -part.area)[:6]
            rooms = [shapely.maximum_inscribed_circle(part, 10 * step) for part in widest]
            spots = [[round(each, 7) for each in room.coords[0]] for room in rooms if room.length > 20 * step]
            yield feature(shapely.multipolygons(parts), "zone", style=class_of(zone), label=_label(zone), spots=spots)


def _label(zone: Zone) -> str:
    if zone.floodway:
        return "Floodway"
    if zone.bfe_ft is not None:
        return f"{zone.label}, {plain(round(zone.bfe_ft, 2))} ft"
    return f"{zone.label}, {plain(round(zone.depth_ft, 2))} ft deep" if zone.depth_ft else zone.label


def _areas(shapes: Any, step: float) -> Any:
    parts = shapely.get_parts(shapes)
    return parts[shapely.area(parts) > step**2]


@lru_cache(maxsize=8)
def _overview(edition_id: int, imported_at: datetime.datetime) -> FloodMap:
    """Every zone, coarsely. An edition never changes, so each process reads it once."""
    pieces = MapPiece.objects.filter(edition=edition_id, kind="zone")
    step, zones = _step(_extent(pieces) or (0, 0, 0, 0)) / 2, []
    for batch in land.batches(pieces.values_list("pk", flat=True)):
        for zone in land.features_of(MapPiece.objects.filter(pk__in=batch)):
            if shapely.area(outline := shapely.simplify(zone.outline, step)) > step**2:
                zones.append(replace(zone, outline=outline))
    return FloodMap(zones)


def _accepted(flood: AcceptedFlood, edition: MapEdition | None, window: Bounds) -> Iterator[Feature]:
    if edition:
        zones = land.features_of(land.atlas(edition).pieces(window).filter(kind="zone"))
        flood = flood.outside(studied_by_fema(FloodMap(zones).of_kind(Zone)))
    for kind, shape in (("accepted-floodplain", flood.floodplain), ("accepted-floodway", flood.floodway)):
        seen = shapely.simplify(shapely.intersection(shape, shapely.box(*window)), step := _step(window))
        if len(parts := _areas(seen, step)):
            spot = [round(each, 7) for each in shapely.point_on_surface(seen).coords[0]]
            label = f"Permit {flood.permit}, not FEMA's" * (shape is flood.floodplain and seen.length > 300 * step)
            yield feature(shapely.multipolygons(parts), kind, label=label, spots=[spot])
    for each in flood.sections:
        if shapely.length(each.outline) > 40 * _step(window):
            yield from _line(each.outline, window, "accepted-section", f"{plain(each.bfe_ft)} ft", 0.1, 0.9)


def _line(line: Geometry, window: Bounds, kind: str, label: str, *along: float) -> Iterator[Feature]:
    seen = shapely.simplify(shapely.clip_by_rect(line, *window), _step(window))
    if seen.length:
        spots = [[round(each, 7) for each in seen.interpolate(at, normalized=True).coords[0]] for at in along]
        yield feature(seen, kind, label=label, spots=spots)


def _lines(near: FloodMap, window: Bounds) -> Iterator[Feature]:
    for stream in near.of_kind(StreamLine):
        yield from _line(stream.outline, window, "stream", stream.name, 0.5, 0.3, 0.7)
    for line in near.of_kind(ElevationLine):
        label = ": ".join(filter(None, (line.letter, f"{plain(round(line.bfe_ft, 2))} ft")))
        yield from _line(line.outline, window, "section" if line.is_section else "bfe-line", label, 0.1, 0.9, 0.5)


def _parcels(parcels: QuerySet[Parcel], window: Bounds) -> Iterator[Feature]:
    for parcel in parcels.only("number", "address", "address_key", "outline"):
        if (shape := parcel.shape) is not None:
            spot = [round(each, 7) for each in shapely.point_on_surface(shape).coords[0]]
            label = parcel.public_address.partition(",")[0] or parcel.number
            yield feature(shapely.simplify(shape, _step(window)), "parcel", label=label, spots=[spot])
