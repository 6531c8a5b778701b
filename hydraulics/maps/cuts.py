"""Cross sections as lines on the map, in feet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely
from shapely import LineString, MultiLineString, Polygon

from hydraulics.core.errors import InputError
from hydraulics.core.units import FEET_PER_METER, Array
from hydraulics.maps import earth
from hydraulics.sections.survey import CrossSection

_LINES_FIT = 0.2  # how far a line's length on the map may differ from its section's, in the middle case


@dataclass(frozen=True)
class Cut:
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


def cuts_of(surveys: Sequence[CrossSection], lines: list[LineString]) -> list[Cut]:
    cuts = list(map(Cut, surveys, lines))
    if len(cuts) == 1:
        return cuts
    downstream = np.gradient([cut.at(middle_ft(cut.survey)) for cut in cuts], axis=0)
    across = np.array([np.subtract(line.coords[-1], line.coords[0]) for line in lines])
    turns = across[:, 0] * downstream[:, 1] - across[:, 1] * downstream[:, 0]
    return [replace(cut, backward=bool(turn < 0)) for cut, turn in zip(cuts, turns, strict=True)]


def map_lines(
    system: str, surveys: Mapping[str, Sequence[CrossSection]], site: str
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
    if system:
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


def middle_ft(survey: CrossSection) -> float:
    return sum(survey.banks_ft) / 2 if survey.banks_ft else min(survey.points, key=lambda point: point[1])[0]
