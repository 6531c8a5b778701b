"""The base flood at a point, estimated between the two lines of FEMA's map that bracket it. Everything is in feet."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry, Point

from hydraulics.maps.earth import polygons_of
from hydraulics.maps.flood_map import ElevationLine

_MOST_TRIED = 16  # of one stream's lines, the nearest. Two streams may share a name, such as "Unnamed Tributary"
_BULGE_FT = 100  # our own: between two lines the floodplain may reach this far past their ends, or half their gap
_MOST_DIP_FT = 5  # our own: a profile may fall a little going upstream, where the water is fast, but not by this
_MOST_STEP_FT = 10  # our own: between two BFE lines of one stream
_ROUNDING_FT = 1  # a BFE line is drawn at a whole foot, so one that is higher by less may be of the same flood


@dataclass(frozen=True)
class Bracket:
    downstream: ElevationLine
    upstream: ElevationLine
    stream: str
    bfe_ft: float


class _Strip:
    """The ground between two lines."""

    def __init__(self, downstream: ElevationLine, upstream: ElevationLine) -> None:
        self.lines = downstream, upstream
        first, second = (shapely.get_coordinates(each.outline) for each in self.lines)
        straight, crossed = (np.hypot(*(first[[0, -1]] - second[ends]).T).sum() for ends in ([0, -1], [-1, 0]))
        self._corners = first, second if straight <= crossed else second[::-1]

    @cached_property
    def area(self) -> Geometry:
        first, second = self._corners
        return polygons_of(shapely.Polygon([*first, *second[::-1]]))

    def off_ft(self, point: Point) -> float:
        """How far the point lies past the lines' ends. Infinite if it is above or below both, or far to one side."""
        if (off_ft := float(shapely.distance(self.area, point))) < 0.01:
            return 0
        here, (first, second) = np.array(point.coords[0]), self._corners
        for end in (0, -1):
            along = second[end] - first[end]
            beside = shapely.LineString([first[end], second[end]]).distance(point)
            if beside <= min(off_ft + 0.01, max(_BULGE_FT, float(np.hypot(*along)) / 2)):
                abreast = (here - first[end]) @ along >= 0 >= (here - second[end]) @ along
                if abreast or _turn(first, here) * _turn(second, here) <= 0:
                    return off_ft
        return np.inf

    def bracket(self, point: Point, stream: str) -> Bracket:
        downstream, upstream = self.lines
        below_ft, above_ft = (point.distance(each.outline) for each in self.lines)
        share = below_ft / (below_ft + above_ft) if below_ft + above_ft else 1
        return Bracket(downstream, upstream, stream, downstream.bfe_ft + share * (upstream.bfe_ft - downstream.bfe_ft))


def _turn(corners: np.ndarray, here: np.ndarray) -> float:
    """Its sign tells on which side of a line, carried on past its ends, a point lies."""
    (x, y), (dx, dy) = here - corners[0], corners[-1] - corners[0]
    return float(x * dy - y * dx)


class Profiles:
    """The lines near a place, stream by stream."""

    def __init__(self, lines: Iterable[ElevationLine]) -> None:
        self.lines = sorted(lines, key=lambda each: (each.station or 0, each.bfe_ft))
        self._outlines = np.array([each.outline for each in self.lines], dtype=object)
        self._strips: dict[tuple[int, int], _Strip] = {}
        self._streams: dict[str, list[int]] = defaultdict(list)
        for index, line in enumerate(self.lines):
            if line.is_section:
                self._streams[line.stream.casefold()].append(index)
        for indexes in self._streams.values():
            if any(self.lines[index].station is None for index in indexes):
                indexes.sort(key=lambda index: self.lines[index].bfe_ft)
        self._bfe_lines = [index for index, line in enumerate(self.lines) if not line.is_section]
        self._bfe_lines.sort(key=lambda index: self.lines[index].bfe_ft)

    def bracket(self, point: Point) -> Bracket | None:
        """Where two streams' floods meet, the higher. None where no two lines can be trusted to hold the point."""
        if not self.lines:
            return None
        away_ft = shapely.distance(self._outlines, point)
        pairs = [pair for indexes in self._streams.values() if (pair := self._pair(indexes, point, away_ft))]
        pairs = [pair for pair in pairs if not self._strip(pair).off_ft(point)] or pairs
        found = max((self._refined(pair, point, away_ft) for pair in pairs), key=lambda each: each.bfe_ft, default=None)
        if (other := self._between_bfe_lines(point, away_ft)) and (not found or _is_above(other.downstream, found)):
            found = other
        # A river's strips reach up its tributaries, whose own flood is higher.
        nearest = self.lines[away_ft.argmin()]
        return next((each for each in (found, other) if each and not _is_above(nearest, each)), None)

    def _between_bfe_lines(self, point: Point, away_ft: np.ndarray) -> Bracket | None:
        """A stream may have no sections. A BFE line names no stream, so a pair must look like neighbors on one."""
        pair = self._pair(self._bfe_lines, point, away_ft)
        if pair is None or away_ft[list(pair)].min() > away_ft[self._bfe_lines].min():
            return None
        found = self._strip(pair).bracket(point, "")
        return found if found.upstream.bfe_ft - found.downstream.bfe_ft <= _MOST_STEP_FT else None

    def _pair(self, indexes: list[int], point: Point, away_ft: np.ndarray) -> tuple[int, int] | None:
        """Of lines in their order up a stream, the two in a row that hold the point most closely."""
        tried = set(sorted(indexes, key=lambda index: away_ft[index])[:_MOST_TRIED])
        pairs = sorted(pairwise(filter(tried.__contains__, indexes)), key=lambda pair: away_ft[list(pair)].sum())
        beside = None
        for pair in (each for each in pairs if self._in_a_row(indexes, *each)):
            if not (off_ft := self._strip(pair).off_ft(point)):
                return pair
            beside = beside or (pair if np.isfinite(off_ft) else None)
        return beside

    def _in_a_row(self, indexes: list[int], first: int, second: int) -> bool:
        """Real maps give one name to sections of two streams, and the ground between those is no reach."""
        low, high = self.lines[first], self.lines[second]
        if low.datum != high.datum or high.bfe_ft < low.bfe_ft - _MOST_DIP_FT:
            return False
        passed = self._outlines[indexes[indexes.index(first) + 1 : indexes.index(second)]]
        return not (
            len(passed) and (shapely.distance(passed, low.outline) < shapely.distance(low.outline, high.outline)).any()
        )

    def _refined(self, pair: tuple[int, int], point: Point, away_ft: np.ndarray) -> Bracket:
        """BFE lines between two sections show where the profile bends, as it does at a bridge."""
        strip = self._strip(pair)
        low, high = strip.lines
        between = [
            index
            for index in self._bfe_lines
            if low.bfe_ft < (line := self.lines[index]).bfe_ft < high.bfe_ft
            and shapely.intersects(strip.area, line.outline)
        ]
        closer = self._pair([pair[0], *between, pair[1]], point, away_ft) if between else None
        return self._strip(closer or pair).bracket(point, low.stream)

    def _strip(self, pair: tuple[int, int]) -> _Strip:
        if pair not in self._strips:
            self._strips[pair] = _Strip(*(self.lines[index] for index in pair))
        return self._strips[pair]


def _is_above(line: ElevationLine, found: Bracket) -> bool:
    return line.bfe_ft > max(found.downstream.bfe_ft, found.upstream.bfe_ft) + _ROUNDING_FT
