"""Cross sections cut from terrain along given lines."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from shapely import LineString, MultiPoint

from hydraulics.core.errors import InputError
from hydraulics.core.units import plain
from hydraulics.core.words import some
from hydraulics.sections.boundary import Point
from hydraulics.sections.roughness import suggest_banks
from hydraulics.sections.survey import CrossSection, Survey
from hydraulics.terrain.banks import banks_in, bed_of
from hydraulics.terrain.reach import NEAR_FT, Transect, as_listed, fall_along, in_order
from hydraulics.terrain.sampling import corners_ft, from_feet, heading_of, places_on, to_feet, turn_of
from hydraulics.terrain.surface import Terrain
from hydraulics.terrain.thinning import thinned

HEC_RAS_POINTS = 500
_LEAST_SLOPE = 1e-5
_BESIDE_FT, _TIMES_STEEPER = 100, 1.5  # our own
_Banked = tuple[Transect, tuple[float, float] | None]


@dataclass(frozen=True)
class CutSection:
    """A section that still lacks its Manning's n."""

    name: str
    line: LineString  # in the terrain's coordinates
    points: list[Point]
    banks_ft: tuple[float, float] | None
    bed_ft: float
    lengths_ft: tuple[float, float, float] | None = None  # left, channel and right, to the next one downstream

    @property
    def fields(self) -> dict[str, Any]:
        """As a `CrossSection` takes them."""
        names = ("left_bank_ft", "right_bank_ft", "length_left_ft", "length_channel_ft", "length_right_ft")
        figures = dict(zip(names, (*(self.banks_ft or [None] * 2), *(self.lengths_ft or [None] * 3)), strict=True))
        return {"name": self.name, **figures, "points": self.points, "cut_line": corners_of(self.line)}

    def section(self, *, terrain_shift_ft: float = 0, **given: Any) -> CrossSection:
        """With its n and any other fields, and its ground shifted to the site's datum."""
        points = [(x, round(z + terrain_shift_ft, 4)) for x, z in self.points]
        if self.banks_ft is None:  # It is one panel, and so takes the rougher n.
            given["n_channel"] = max(given.pop(name, None) or 0 for name in ("n_left", "n_channel", "n_right"))
        return CrossSection.parse(self.fields | {"points": points, "terrain_shift_ft": terrain_shift_ft} | given)


@dataclass(frozen=True)
class CutReach:
    sections: list[CutSection]  # upstream first
    slope: float | None  # of the bed. None where it does not fall
    notes: list[str]  # what was turned or assumed


def corners_of(line: LineString) -> list[list[float]]:
    return shapely.get_coordinates(line).round(3).tolist()


def cut_reach(
    terrain: Terrain,
    lines: Mapping[str, LineString],
    stream: LineString | None = None,
    *,
    flows: str = "downhill",
    split: str = "roughness",
    flood: tuple[float, float] | None = None,
    banks: Mapping[str, MultiPoint] | None = None,
    lengths_ft: Mapping[str, Sequence[float]] | None = None,
) -> CutReach:
    """The lines and the stream are in the terrain's coordinates, drawn either way and in any order.

    A `flood`, its discharge and Manning's n, places the banks where the ground shows none. `banks` are those
    that are known already, and so are `lengths_ft`, with which the lines are taken to be listed upstream first.
    """
    in_feet = {name: shapely.remove_repeated_points(to_feet(terrain, line)) for name, line in lines.items()}
    stream = to_feet(terrain, stream)
    known = {name: to_feet(terrain, pair) for name, pair in (banks or {}).items()}
    if lengths_ft is None:
        reach, notes = in_order(terrain, in_feet, stream, flows)
    else:
        reach, notes = as_listed(terrain, in_feet, [each[1] for each in lengths_ft.values()]), []
    reach, shown = zip(*(_channel(each, known.get(each.name)) for each in reach), strict=True)  # type: ignore[assignment]
    slope, on_slope = _slope(terrain, reach, stream)
    pairs = [found or _banks_by_flow(each, flood, slope) for each, found in zip(reach, shown, strict=True)]
    sections, one_split = [], []
    for each, pair in zip(reach, pairs, strict=True):
        bends = corners_ft(each.line).round(2)
        if len(kept := thinned(each.stations, each.heights, pair, bends)) > HEC_RAS_POINTS:
            kept = thinned(each.stations, each.heights, pair, bends, [split])
            one_split.append(each.name)
        points = list(zip(each.stations[kept].tolist(), each.heights[kept].tolist(), strict=True))
        sections.append(
            CutSection(each.name, from_feet(terrain, each.line), points, pair, each.heights[each.bed].item())
        )
    for index, (upper, lower) in enumerate(pairwise(zip(reach, pairs, strict=True))):
        left, channel, right = lengths_ft[upper[0].name] if lengths_ft else _lengths(upper, lower)
        sections[index] = replace(sections[index], lengths_ft=(round(left, 2), round(channel, 2), round(right, 2)))
    return CutReach(sections, slope, [*notes, *_notes(sections, shown, one_split), *on_slope])


def _channel(line: Transect, known: MultiPoint | None) -> _Banked:
    """With its banks, as they are known or as the ground shows them."""
    if known:
        left, right = sorted(int(np.abs(line.stations - line.line.project(each)).argmin()) for each in known.geoms)
        if left < right:
            bed = left + bed_of(line.stations[left : right + 1], line.heights[left : right + 1])
            return replace(line, bed=bed), (line.stations[left].item(), line.stations[right].item())
    return line, banks_in(line.stations, line.heights, line.bed)


def _slope(terrain: Terrain, reach: list[Transect], stream: LineString | None) -> tuple[float | None, list[str]]:
    """The line that best fits the sections' beds, as a study's slope is checked; and a note if it is another.

    A few beds may fall from a bar into a pool, and too steep a slope gives too low a flood. So it must be borne out
    by the land beside the channel, and by more of the stream.
    """
    along, slopes = [each.along_ft for each in reach], []
    if along[-1] > along[0]:
        levels = [(each.heights[each.bed], each.level_beside_ft(_BESIDE_FT)) for each in reach]
        slopes += list(-np.polyfit(along, levels, 1)[0])
    if stream:  # Distances are below zero along one that is drawn upstream.
        from_ft, to_ft = sorted((abs(along[0]), abs(along[-1])))
        slopes.append(math.copysign(1, sum(along)) * fall_along(terrain, stream, from_ft, to_ft, NEAR_FT))
    if not slopes or min(slopes) < _LEAST_SLOPE or slopes[0] > 0.9:
        return None, ["No slope is suggested, because the ground does not clearly fall here."]
    own, least = (float(f"{each:.3g}") for each in (slopes[0], min(slopes)))
    if own <= _TIMES_STEEPER * least:
        return own, []
    return least, [
        f"The sections' beds fall at {plain(own)}, but the valley more gently. Its slope is the safer, and is taken."
    ]


def _banks_by_flow(
    line: Transect, flood: tuple[float, float] | None, slope: float | None
) -> tuple[float, float] | None:
    if flood and slope:
        with suppress(InputError):
            survey = Survey(points=np.column_stack([line.stations, line.heights]).tolist(), n_channel=flood[1])
            left, right = (np.abs(line.stations - each).argmin() for each in suggest_banks(survey, flood[0], slope))
            if left < line.bed < right:
                return line.stations[left].item(), line.stations[right].item()
    return None


def _lengths(upper: _Banked, lower: _Banked) -> tuple[float, float, float]:
    """An overbank's flow crosses both lines squarely, so its path is the arc that turns as much as they do."""
    channel_ft, overbanks = lower[0].along_ft - upper[0].along_ft, []
    for side in (0, 1):
        ends = [(each.line, _middle_of_overbank(each, banks, side)) for each, banks in (upper, lower)]
        chord_ft = math.dist(*(places_on(*end) for end in ends))
        overbanks.append(chord_ft / np.sinc(turn_of(*(heading_of(*end) for end in ends)) / (2 * np.pi)).item())
    return overbanks[0], channel_ft, overbanks[1]


def _middle_of_overbank(line: Transect, banks_ft: tuple[float, float] | None, side: int) -> float:
    """The center of the water on it when the section is full."""
    bank_ft = banks_ft[side] if banks_ft else line.stations[line.bed].item()
    full_ft = min(line.heights[: line.bed + 1].max(), line.heights[line.bed :].max())
    outside = line.stations > bank_ft if side else line.stations < bank_ft
    areas = np.maximum(full_ft - line.heights, 0) * np.gradient(line.stations) * outside
    return float(areas @ line.stations / areas.sum()) if areas.any() else bank_ft


def _notes(
    sections: list[CutSection], shown: Sequence[tuple[float, float] | None], one_split: list[str]
) -> Iterator[str]:
    unseen = [each for each, found in zip(sections, shown, strict=True) if not found]
    for names, words in (
        (
            [each.name for each in unseen if each.banks_ft],
            "The ground shows no banks, so they are put where the flood is under 3 ft deep and slower than 3 ft/s",
        ),
        ([each.name for each in unseen if not each.banks_ft], "The ground shows no banks, so none are given"),
        (one_split, "Rough ground is thinned for one way of splitting conveyance only. Cut it again for the other"),
        (
            [each.name for each in sections if len(each.points) > HEC_RAS_POINTS],
            f"Conveyance needs more than the {HEC_RAS_POINTS} points that HEC-RAS takes",
        ),
    ):
        if names:
            yield f"Section{'s' * (len(names) > 1)} {some(names, 8)}: {words}."
