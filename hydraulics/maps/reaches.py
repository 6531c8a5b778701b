"""The streams of FEMA's map, as reaches: stretches along which one set of stations, in feet, holds."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np
import shapely
from shapely import Geometry, LineString, Point

from hydraulics.core.units import FEET_PER_METER
from hydraulics.maps.earth import Plane, around
from hydraulics.maps.flood_map import Bounds, ElevationLine, FloodMap, StreamLine

_UNITS_FT = (1, FEET_PER_METER, 5_280)
_NO_NAME = re.compile(r"((un-?named|unknown|no name|none|np|n/?a|unt|tributary|trib\.?|stream|creek|wash) ?)*")
# Our own screens.
_UNIT_FITS = 1.7  # the factor by which the stations' usual spacing may differ from that of their lines
_WINDING = 4  # the most that a channel is longer than the straight way between two sections
_SLACK_FT = 150  # a station in miles is rounded to 53 ft, and a section is not always square to its stream
_TOUCH_FT = 20
_LEAST_FALL_FT = 1


def stream_key(name: str) -> str:
    """What is the same however a name is typed. It is empty for one that many streams share.

    >>> [stream_key(name) for name in ("ROCK  Creek", "Unnamed Tributary", "Unnamed Tributary 3", "NP")]
    ['rock creek', '', 'unnamed tributary 3', '']
    """
    key = " ".join(name.casefold().split())
    return "" if _NO_NAME.fullmatch(key) else key


@dataclass(frozen=True)
class LineReach:
    """A baseline or a water line, with its pieces joined. Stations run from its first point."""

    key: str
    name: str
    line: LineString  # in longitude and latitude
    is_baseline: bool


class Reaches:
    """Of a whole map's lines. Each stream is worked out when it is first asked for."""

    def __init__(self, lines: Iterable[ElevationLine | StreamLine]) -> None:
        self._map = FloodMap(lines)
        self._sections: dict[str, list[ElevationLine]] = defaultdict(list)
        self._stationed: dict[str, FloodMap] = {}
        self._directions: dict[str, int] = {}
        self._ties: dict[str, list[tuple[float, ElevationLine]]] = {}
        self.names: dict[str, str] = {}  # of the streams, by the keys of their reaches
        pieces: dict[tuple[str, bool], list[StreamLine]] = defaultdict(list)
        for section in filter(lambda each: each.is_section, self._map.of_kind(ElevationLine)):
            self._sections[section.stream.casefold()].append(section)
        for piece in self._map.of_kind(StreamLine):
            pieces[stream_key(piece.name), piece.is_baseline].append(piece)
        self.stream_keys = {*map(stream_key, self._sections), *(key for key, _ in pieces)} - {""}
        self._lines = [reach for alike in pieces.values() for reach in _joined(alike)]
        self._tree = shapely.STRtree([each.line for each in self._lines])

    def lines_in(self, bounds: Bounds) -> list[LineReach]:
        return [self._lines[index] for index in sorted(self._tree.query(shapely.box(*bounds)))]

    def sections_in(self, bounds: Bounds) -> list[ElevationLine]:
        """Each with its station in feet, and with the key of its reach for a stream."""
        near = self._map.around(bounds).of_kind(ElevationLine)
        streams = sorted({each.stream.casefold() for each in near if each.is_section})
        return [each for name in streams for each in self._stream(name).around(bounds).of_kind(ElevationLine)]

    def _stream(self, name: str) -> FloodMap:
        if name not in self._stationed:
            stationed: list[ElevationLine] = []
            for run in runs_of(self._sections[name]):
                self.names[key := _key("sections", name, run[0].outline)] = run[0].stream
                stationed += [replace(section, stream=key) for section in run]
            self._stationed[name] = FloodMap(stationed)
        return self._stationed[name]

    def tied(self, reach: LineReach, along_ft: float) -> tuple[str, float] | None:
        """The sections' own reach and station this far along a line, if two of them cross it there."""
        if reach.key not in self._ties:
            plane, name = Plane(reach.line), stream_key(reach.name)
            line, near = plane.from_earth(reach.line), self.sections_in(reach.line.bounds)
            own = (
                (each, plane.from_earth(each.outline)) for each in near if stream_key(self.names[each.stream]) == name
            )
            crossings = (
                (line.project(Point(shapely.shortest_line(line, outline).coords[0])), each)
                for each, outline in own
                if line.dwithin(outline, _TOUCH_FT)
            )
            self._ties[reach.key] = sorted(crossings, key=lambda crossing: crossing[0])
        for (from_ft, first), (to_ft, second) in pairwise(self._ties[reach.key]):
            if from_ft <= along_ft <= to_ft and first.stream == second.stream:
                return first.stream, float(
                    np.interp(along_ft, [from_ft, to_ft], [first.station or 0, second.station or 0])
                )
        return None

    def direction(self, reach: LineReach) -> int:
        """1 if it is drawn going upstream, -1 if going downstream, and 0 where the map does not tell."""
        if reach.key not in self._directions:
            self._directions[reach.key] = self._by_elevations(reach) or self._by_mouth(reach)
        return self._directions[reach.key]

    def _by_elevations(self, reach: LineReach) -> int:
        """Another stream's lines may cross it near its mouth."""
        near = self._map.around(reach.line.bounds).of_kind(ElevationLine)
        own = [each for each in near if stream_key(each.stream) in ("", stream_key(reach.name))]
        crossings = sorted(
            (reach.line.project(shapely.centroid(crossing)), each.bfe_ft)
            for each in own
            if not (crossing := reach.line.intersection(each.outline)).is_empty
        )
        rise_ft = crossings[-1][1] - crossings[0][1] if crossings else 0
        return int(np.sign(rise_ft)) if abs(rise_ft) >= _LEAST_FALL_FT else 0

    def _by_mouth(self, reach: LineReach) -> int:
        """A tributary ends against the side of the stream that it joins."""

        def joins(end: Point) -> bool:
            plane, here = Plane(end), Point(0, 0)
            others = [each for each in self.lines_in(around(end, _TOUCH_FT)) if each.name != reach.name]
            lines = (plane.from_earth(each.line) for each in others)
            return any(line.distance(here) <= _TOUCH_FT < line.boundary.distance(here) for line in lines)

        return joins(Point(reach.line.coords[0])) - joins(Point(reach.line.coords[-1]))


def _key(kind: str, name: str, outline: Geometry) -> str:
    return hashlib.sha256(f"{kind} {name} {shapely.to_wkb(outline, hex=True)}".encode()).hexdigest()[:16]


def _joined(pieces: Sequence[StreamLine]) -> list[LineReach]:
    """They part wherever three meet, since nothing says which two are one stream."""
    name, is_baseline = pieces[0].name if stream_key(pieces[0].name) else "", pieces[0].is_baseline
    snapped = shapely.set_precision([each.outline for each in pieces], 1e-6, mode="pointwise")
    parts = [part for part in shapely.get_parts(snapped) if part.geom_type == "LineString" and part.length]
    lines = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(parts)))
    return [LineReach(_key("line", name, line), name, line, is_baseline) for line in lines]


def runs_of(sections: Sequence[ElevationLine]) -> list[list[ElevationLine]]:
    """The sections that share a name, with stations in feet, as runs whose stations agree with where their lines lie.

    Real maps give one name to two streams, and mix feet with miles. Where no unit fits, the lines alone are measured.
    """
    numbered = all(each.station is not None for each in sections)
    sections = sorted(
        sections, key=lambda each: (each.station if numbered else 0, each.bfe_ft, *shapely.bounds(each.outline))
    )
    outlines = np.array([each.outline for each in sections], dtype=object)
    lines = Plane(shapely.GeometryCollection(list(outlines))).from_earth(outlines)
    middles = shapely.centroid(lines)
    stations = np.array([each.station or 0 for each in sections])
    unit_ft = _unit_ft(stations, lines, middles) if numbered else None

    def follows(below: int, above: int) -> bool:
        if unit_ft is None:
            return bool(lines[below].distance(lines[above]) <= 5_280)
        along_ft = (stations[above] - stations[below]) * unit_ft
        least_ft, straight_ft = lines[below].distance(lines[above]), middles[below].distance(middles[above])
        return bool(least_ft - _SLACK_FT <= _UNIT_FITS * along_ft and along_ft <= _WINDING * (straight_ft + _SLACK_FT))

    runs: list[list[int]] = []
    for index in range(len(sections)):
        fitting = [run for run in runs if follows(run[-1], index)]
        if fitting:
            min(fitting, key=lambda run: lines[run[-1]].distance(lines[index])).append(index)
        else:
            runs.append([index])

    def in_feet(run: list[int]) -> Iterable[float]:
        if unit_ft is None:
            return accumulate((middles[a].distance(middles[b]) for a, b in pairwise(run)), initial=0.0)
        return (stations[run] * unit_ft).tolist()

    return [[replace(sections[at], station=ft) for at, ft in zip(run, in_feet(run), strict=True)] for run in runs]


def _unit_ft(stations: np.ndarray, lines: np.ndarray, middles: np.ndarray) -> float | None:
    """From the distance between each line and the one nearest to it."""
    first, second = shapely.STRtree(middles).query_nearest(middles, exclusive=True, all_matches=False)
    steps = np.abs(stations[first] - stations[second])
    gaps_ft = np.minimum(
        shapely.distance(middles[first], lines[second]), shapely.distance(lines[first], middles[second])
    )
    if not (usable := (steps > 0) & (gaps_ft > 0)).any():
        return None
    measured_ft = float(np.median(gaps_ft[usable] / steps[usable]))
    return next((ft for ft in _UNITS_FT if ft / _UNIT_FITS <= measured_ft <= ft * _UNIT_FITS), None)
