"""Lines across a stream, put in order: upstream first, and each from left to right looking downstream."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import LineString, Point

from hydraulics.core.errors import InputError
from hydraulics.core.units import Array
from hydraulics.core.words import some
from hydraulics.terrain.banks import bed_of
from hydraulics.terrain.sampling import ground_along, heading_of, places_on, turn_of
from hydraulics.terrain.surface import Terrain

MOST_BENDS = 1_000
NEAR_FT, FAR_FT = 1_500, 20_000  # of stream beyond the lines: for its slope there, and for its direction
FLOWS = {
    "downhill": "Downhill, as the ground shows",
    "as-drawn": "The way that the stream is drawn, or the lines are listed",
    "reversed": "The opposite way",
}

_COMPASS = ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest")
_SHORTEST_FT = 3
_MOST_FAULTS = 12
_LEAST_FALL_FT = 0.5  # our own: less could be the terrain's error
_BESIDE_FT = (100, 300)
_BED_WITHIN_FT = 30


@dataclass(frozen=True)
class Transect:
    """A named line in feet, with all the ground along it."""

    name: str
    line: LineString
    stations: Array
    heights: Array
    bed: int  # its index
    along_ft: float = 0  # down the stream

    @property
    def thalweg(self) -> Array:
        return places_on(self.line, self.stations[self.bed])

    def level_beside_ft(self, width_ft: float) -> float:
        """The mean height within this distance of the bed."""
        return float(self.heights[np.abs(self.stations - self.stations[self.bed]) <= width_ft].mean())


def in_order(
    terrain: Terrain, lines: Mapping[str, LineString], stream: LineString | None, flows: str = "downhill"
) -> tuple[list[Transect], list[str]]:
    """With notes of what was turned. Lines that cannot be cut are refused by name."""
    drawn = _transects(terrain, lines, stream)
    reach = sorted(drawn, key=lambda each: each.along_ft) if stream else _chained(drawn)
    downhill, is_sure = _downhill(terrain, reach, stream, [each.name for each in reach] == list(lines))
    backward = flows == "reversed" or (flows == "downhill" and downhill < 0)
    if backward:
        reach, downhill = [replace(each, along_ft=-each.along_ft) for each in reversed(reach)], -downhill

    turned = []
    for index, each in enumerate(reach):
        if stream:
            station_ft = each.line.project(stream.interpolate(abs(each.along_ft)))
            downstream = heading_of(stream, abs(each.along_ft)) * (-1 if backward else 1)
            turned.append(turn_of(heading_of(each.line, station_ft), downstream) < 0)
        else:
            turned.append(_side(each, reach[index + 1 : index + 2]) < _side(each, reach[max(index - 1, 0) : index]))
    notes = list(_notes(list(lines), reach, turned, downhill * is_sure, flows, stream is not None))
    return [_reversed(terrain, each) if turn else each for each, turn in zip(reach, turned, strict=True)], notes


def as_listed(terrain: Terrain, lines: Mapping[str, LineString], lengths_ft: Sequence[float]) -> list[Transect]:
    """A model's lines, which are taken as they are."""
    along = np.cumsum([0, *lengths_ft]).tolist()
    return [replace(each, along_ft=ft) for each, ft in zip(_transects(terrain, lines, None), along, strict=True)]


def _downhill(
    terrain: Terrain, reach: list[Transect], stream: LineString | None, is_listed: bool
) -> tuple[float, bool]:
    """The fall in this order, or 0 to leave it as it is; and whether that is sure.

    A flat river's bed rises out of every pool. So a fall is sure only if the land beside the channel falls with it, or
    if it is more than the channel is deep.
    """
    along = [each.along_ft for each in reach]
    of_beds = _fall(along, [each.heights[each.bed] for each in reach])
    of_land = [_fall(along, [each.level_beside_ft(width_ft) for each in reach]) for width_ft in _BESIDE_FT]
    slope = fall_along(terrain, stream, along[0], along[-1], FAR_FT) if stream else of_beds
    if of_beds and all(2 / 3 < each / of_beds < 3 / 2 for each in of_land) and slope * of_beds >= 0:
        return of_beds, True
    depth_ft = np.median([each.level_beside_ft(_BESIDE_FT[-1]) - each.heights[each.bed] for each in reach])
    length_ft = min(stream.length, along[-1] - along[0] + 2 * FAR_FT) if stream else along[-1]
    is_sure = bool(slope and abs(slope) * length_ft > depth_ft)
    return slope * bool(is_sure or stream or not is_listed), is_sure


def _transects(terrain: Terrain, lines: Mapping[str, LineString], stream: LineString | None) -> list[Transect]:
    _refuse(list(_misshapen(lines)))
    grounds = {name: ground_along(terrain, line) for name, line in lines.items()}
    _refuse([*_crossed(lines, stream), *_astray(lines, stream), *_off_the_terrain(grounds)])
    return [_transect(name, line, grounds[name], stream) for name, line in lines.items()]


def fall_along(terrain: Terrain, stream: LineString, from_ft: float, to_ft: float, beyond_ft: float) -> float:
    """Of the lowest ground beside the stream's line, the way that it is drawn, over this much of it."""
    along = np.linspace(max(from_ft - beyond_ft, 0), min(to_ft + beyond_ft, stream.length), 100)
    squares = np.array([heading_of(stream, each)[::-1] * (1, -1) for each in along])
    across = np.linspace(-_BED_WITHIN_FT, _BED_WITHIN_FT, 21)[:, None, None] * squares + places_on(stream, along)
    beds = np.fmin.reduce(terrain.heights_ft(across.reshape(-1, 2) / terrain.unit_ft).reshape(21, -1))
    return _fall(along[np.isfinite(beds)].tolist(), beds[np.isfinite(beds)].tolist())


def _fall(along_ft: Sequence[float], beds_ft: Sequence[float]) -> float:
    """The median slope between any two places, which a road does not sway. It is 0 if they show no fall."""
    first, second = np.triu_indices(len(along_ft), 1)
    runs, drops = (
        np.take(along_ft, second) - np.take(along_ft, first),
        np.take(beds_ft, first) - np.take(beds_ft, second),
    )
    if not (slopes := drops[runs > 0] / runs[runs > 0]).size:
        return 0
    slope = float(np.median(slopes))
    return slope * bool(abs(slope) * runs.max() >= _LEAST_FALL_FT and np.mean(slopes * slope > 0) >= 2 / 3)


def _refuse(faults: list[str]) -> None:
    if faults:
        more = [f"There are {len(faults) - _MOST_FAULTS:,} more faults."] * (len(faults) > _MOST_FAULTS)
        raise InputError("\n".join(faults[:_MOST_FAULTS] + more))


def _misshapen(lines: Mapping[str, LineString]) -> Iterator[str]:
    if not lines:
        yield "There are no lines to cut along."
    for name, line in lines.items():
        if not line.length >= _SHORTEST_FT:
            yield f"Line {name} is under {_SHORTEST_FT} ft long. Check it, and its coordinate system."
        elif line.length > 1e6:
            yield f"Line {name} is {line.length / 5280:,.0f} miles long. Check its coordinates."
        elif len(line.coords) > MOST_BENDS:
            yield f"Line {name} has more than {MOST_BENDS:,} points. Simplify it."
        elif not line.is_simple or line.is_closed:
            yield f"Line {name} crosses itself."


def _crossed(lines: Mapping[str, LineString], stream: LineString | None) -> Iterator[str]:
    remedy = "Shorten one, or bend it away." + " If one is the stream, name it “stream”." * (not stream)
    names, shapes = list(lines), list(lines.values())
    for first, second in sorted(shapely.STRtree(shapes).query(shapes, "intersects").T.tolist()):
        if first < second:
            yield f"Lines {names[first]} and {names[second]} cross. {remedy}"


def _astray(lines: Mapping[str, LineString], stream: LineString | None) -> Iterator[str]:
    for name, line in lines.items() if stream else ():
        if not (count := shapely.get_num_coordinates(line.intersection(stream))):
            yield f"Line {name} does not cross the stream."
        elif count > 1:
            yield f"Line {name} crosses the stream more than once. Shorten it, or bend it away."


def _off_the_terrain(grounds: Mapping[str, tuple[Array, Array]]) -> Iterator[str]:
    gaps = {name: stations[np.isnan(heights)] for name, (stations, heights) in grounds.items()}
    if all(len(gap) == len(grounds[name][0]) for name, gap in gaps.items()):
        yield f"No line is on the terrain ({some(list(grounds), 5)}). Check their coordinate system."
        return
    for name, gap in gaps.items():
        if gap.size:
            where = f"between {gap[0]:,.0f} and {gap[-1]:,.0f} ft along its {grounds[name][0][-1]:,.0f} ft"
            yield f"Line {name} leaves the terrain, which has no ground {where}. Shorten it, or move it."


def _transect(name: str, line: LineString, ground: tuple[Array, Array], stream: LineString | None) -> Transect:
    stations, heights = ground[0], ground[1].round(2)
    if stream is None:
        return Transect(name, line, stations, heights, bed_of(stations, heights))
    crossing = line.intersection(stream).centroid
    bed = bed_of(stations, heights, line.project(crossing))
    return Transect(name, line, stations, heights, bed, stream.project(crossing))


def _reversed(terrain: Terrain, transect: Transect) -> Transect:
    """It is read again, so that a line gives the same section whichever way it was drawn."""
    line = transect.line.reverse()
    stations, heights = ground_along(terrain, line)
    if np.isnan(heights).any():
        _refuse(list(_off_the_terrain({transect.name: (stations, heights)})))
    bed = bed_of(stations, heights.round(2), line.length - transect.stations[transect.bed])
    return Transect(transect.name, line, stations, heights.round(2), bed, transect.along_ft)


def _chained(listed: list[Transect]) -> list[Transect]:
    """With no stream: as listed, unless going always to the nearest line makes a shorter way."""
    places = np.array([each.thalweg for each in listed])
    apart = np.linalg.norm(places[:, None] - places, axis=-1)

    def nearest_from(start: int) -> list[int]:
        order, left = [start], np.ones(len(listed), dtype=bool)
        while len(order) < len(listed):
            left[order[-1]] = False
            order.append(int(np.where(left, apart[order[-1]], np.inf).argmin()))
        return order if order[0] <= order[-1] else order[::-1]

    def length(order: list[int]) -> float:
        return float(apart[order[:-1], order[1:]].sum())

    beds = [each.heights[each.bed] for each in listed]
    starts = {int(np.argmin(beds)), int(np.argmax(beds)), *map(int, np.unravel_index(apart.argmax(), apart.shape))}
    order = min([list(range(len(listed))), *map(nearest_from, sorted(starts))], key=length)
    along = np.cumsum([0, *apart[order[:-1], order[1:]]])
    return [replace(listed[index], along_ft=float(feet)) for index, feet in zip(order, along, strict=True)]


def _side(transect: Transect, neighbors: Sequence[Transect]) -> float:
    """Above zero for a neighbor on the left of the line as it is drawn, and the more so the nearer it is."""
    for other in neighbors:
        station_ft = transect.line.project(Point(other.thalweg))
        toward = other.thalweg - places_on(transect.line, station_ft)
        distance_ft = float(np.linalg.norm(other.thalweg - transect.thalweg))
        return float(np.sin(turn_of(heading_of(transect.line, station_ft), toward))) / distance_ft
    return 0


def _notes(
    listed: list[str], reach: list[Transect], turned: list[bool], fall: float, flows: str, has_stream: bool
) -> Iterator[str]:
    names = [each.name for each in reach]
    if flows == "downhill" and not fall:
        easting, northing = heading_of(reach[0].line, reach[0].stations[reach[0].bed]) * (-1 if turned[0] else 1)
        toward = _COMPASS[round(np.arctan2(-northing, easting) / (np.pi / 4)) % 8]
        yield (
            "The ground does not clearly show which way the water flows. "
            f"It is taken to flow {toward} across line {names[0]}, as the farthest upstream. Check that."
        )
    elif fall < 0:
        yield "The ground rises in the direction that the water is said to flow. Check that."
    if lopsided := [each.name for each in reach if each.bed in (0, len(each.heights) - 1)]:
        yield f"These lines are lowest at one end, so they may not reach across the stream: {some(lopsided, 8)}."
    if names != listed:
        yield f"The lines are put in order, from {names[0]} upstream to {names[-1]} downstream."
    if flipped := [name for name, turn in zip(names, turned, strict=True) if turn]:
        yield f"These lines are turned, to run from left to right looking downstream: {some(flipped, 8)}."
    if not has_stream and len(reach) > 1:
        yield "No stream is given, so each channel length is the straight distance between two lines' lowest points."
