"""A county's Zone X can be one polygon of a million points. Cut into pieces, a look-up reads only those near it."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import shapely
from shapely import Geometry

from hydraulics.maps.flood_map import MapFeature
from hydraulics.maps.zones import Zone

MOST_POINTS = 400
_SMALLEST_DEGREES = 1e-6  # about four inches
_NOWHERE = shapely.Polygon()


def in_pieces(features: Iterable[MapFeature]) -> Iterator[MapFeature]:
    """The same map, with each large zone as several small ones."""
    for feature in features:
        if isinstance(feature, Zone):
            yield from (replace(feature, outline=piece) for piece in cut(feature.outline))
        else:
            yield feature


def cut(area: Geometry) -> Iterator[Geometry]:
    """Along lines that are fixed on the earth, so that two editions of a zone differ only where it was redrawn."""
    waiting = [area]
    while waiting:
        area = waiting.pop()
        west, south, east, north = shapely.bounds(area).tolist()
        if shapely.get_num_coordinates(area) <= MOST_POINTS or max(east - west, north - south) < _SMALLEST_DEGREES:
            yield area
            continue
        (x_step, x), (y_step, y) = _roundest(west, east), _roundest(south, north)
        if x_step >= y_step:
            halves = (west - 1, south - 1, x, north + 1), (x, south - 1, east + 1, north + 1)
        else:
            halves = (west - 1, south - 1, east + 1, y), (west - 1, y, east + 1, north + 1)
        for half in halves:
            parts = shapely.get_parts(shapely.intersection(area, shapely.box(*half)))
            if len(polygons := parts[shapely.area(parts) > 0]):
                waiting.append(polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(list(polygons)))


def _roundest(low: float, high: float) -> tuple[float, float]:
    """The largest power of two that has a multiple well between these, and that multiple.

    >>> _roundest(2.5, 7.0)
    (4.0, 4.0)
    """
    margin = _SMALLEST_DEGREES / 10  # an earlier cut may have left points a hair beyond its line
    step = 256.0
    while step > margin and (math.floor((low + margin) / step) + 1) * step >= high - margin:
        step /= 2
    return step, (math.floor((low + margin) / step) + 1) * step


def joined(zones: Iterable[Zone]) -> list[Zone]:
    """Those that differ only in their outlines, as one. Floodways come last, so that they are drawn on top."""
    outlines: dict[Zone, list[Geometry]] = {}
    for zone in zones:
        outlines.setdefault(replace(zone, outline=_NOWHERE), []).append(zone.outline)
    whole = (replace(zone, outline=shapely.union_all(pieces)) for zone, pieces in outlines.items())
    return sorted(whole, key=lambda zone: zone.floodway)
