"""A profile's sections, laid on terrain."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import LineString

from hydraulics.core.units import Array
from hydraulics.maps.cuts import Cut, middle_ft
from hydraulics.sections.flow import wet_stretches
from hydraulics.sections.survey import CrossSection
from hydraulics.study.results import SectionResult
from hydraulics.terrain.lines import lines_on
from hydraulics.terrain.surface import Terrain

_SAMPLES = 100  # along a line, to compare it with the terrain
_CLEARLY_FT = 0.25  # our own: a line is turned round if that halves its misfit, and lessens it by this much


@dataclass(frozen=True)
class Placed:
    cut: Cut
    result: SectionResult
    above_terrain_ft: float = np.nan  # the median of its ground less the terrain's
    is_turned: bool = False  # its line was given from its last station to its first
    is_guessed: bool = False  # it has no line, and lies between its neighbors'

    @property
    def corners(self) -> Array:
        return shapely.get_coordinates(self.cut.line)

    @cached_property
    def middle(self) -> Array:
        return self.cut.at(middle_ft(self.cut.survey))

    @cached_property
    def channel_ft(self) -> tuple[float, float]:
        """Its banks; or where the whole section is channel, the edges of the water over its lowest point."""
        survey = self.cut.survey
        if survey.banks_ft and survey.banks_ft != (survey.points[0][0], survey.points[-1][0]):
            return survey.banks_ft
        lowest = min(survey.points, key=lambda point: point[1])[0]
        wet = wet_stretches(survey.section(), self.result.existing.flood_wse_ft)
        return next(((left, right) for left, right in wet if left <= lowest <= right), (lowest, lowest))

    @property
    def channel(self) -> LineString:
        return LineString(self.cut.across(*self.channel_ft))

    def contains_flood(self, end: int) -> bool:
        """Whether the ground at its first (0) or last (-1) station is above the water."""
        return self.cut.survey.points[end][1] >= self.result.existing.flood_wse_ft


def place(
    terrain: Terrain, surveys: Sequence[CrossSection], results: Sequence[SectionResult], system: str
) -> list[Placed]:
    """One reach, from its first section that has a line to its last."""
    lines = lines_on(terrain, surveys, system)
    own = {
        index: _on_its_line(terrain, surveys[index], results[index], line) for index, line in enumerate(lines) if line
    }
    placed = list(own.values())[:1]
    for above, below in zip(own, list(own)[1:], strict=False):
        between = range(above + 1, below)
        placed += [_between(own[above], own[below], surveys[index], results[index]) for index in between]
        placed.append(own[below])
    return placed


def run_alike(one: Array, other: Array) -> bool:
    """Whether two neighboring lines' corners run the same way across the stream."""

    def awkwardness(corners: Array) -> tuple[bool, float]:
        joins = np.hypot(*(one[[0, -1]] - corners[[0, -1]]).T).sum()
        return shapely.crosses(*shapely.linestrings([[one[0], corners[0]], [one[-1], corners[-1]]])), joins

    return awkwardness(other) <= awkwardness(other[::-1])


def points_along(line: LineString, shares: Array) -> Array:
    return shapely.get_coordinates(shapely.line_interpolate_point(line, shares, normalized=True))


def _on_its_line(terrain: Terrain, survey: CrossSection, result: SectionResult, line: LineString) -> Placed:
    shares = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    stations, heights = np.transpose(survey.points)
    surveyed = np.interp(stations[0] + shares * np.ptp(stations), stations, heights)
    ground = terrain.heights_ft(points_along(line, shares))
    if not (known := ~np.isnan(ground)).any():
        return Placed(Cut(survey, line), result)
    forward, backward = (surveyed - ground)[known], (surveyed[::-1] - ground)[known]
    ahead, back = (np.abs(each - np.median(each)).mean() for each in (forward, backward))
    if back < min(ahead / 2, ahead - _CLEARLY_FT):
        return Placed(Cut(survey, line.reverse()), result, float(np.median(backward)), is_turned=True)
    return Placed(Cut(survey, line), result, float(np.median(forward)))


def _between(above: Placed, below: Placed, survey: CrossSection, result: SectionResult) -> Placed:
    """A blend of the two lines, bends and all, by its distance along the stream."""
    length_ft = above.result.distance_ft - below.result.distance_ft
    share = (above.result.distance_ft - result.distance_ft) / length_ft if length_ft else 0.5
    lines = above.cut.line, below.cut.line if run_alike(above.corners, below.corners) else below.cut.line.reverse()
    bends = [shapely.line_locate_point(line, shapely.points(line.coords), normalized=True) for line in lines]
    first, second = (points_along(line, np.union1d(*bends)) for line in lines)
    return Placed(Cut(survey, LineString(first + share * (second - first))), result, is_guessed=True)
