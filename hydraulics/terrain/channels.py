"""A surveyed channel, set into a section that was cut from terrain. Lidar does not see under water."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Inputs, Station, ask
from hydraulics.core.units import hundredths, plain
from hydraulics.sections import ground
from hydraulics.sections.boundary import Point
from hydraulics.sections.survey import CrossSection, Ground
from hydraulics.terrain.banks import banks_in, bed_of

EDGES_WITHIN_FT = 1.0  # our own: lidar on a brushy bank may be this far off


@dataclass(frozen=True)
class Joined:
    section: CrossSection
    steps_ft: tuple[float, float]  # the survey less the terrain, at its left end and its right

    @property
    def edges_meet(self) -> bool:
        return max(map(abs, self.steps_ft)) <= EDGES_WITHIN_FT

    @property
    def words(self) -> str:
        left, right = (f"{abs(hundredths(ft))} ft {'below' if ft < 0 else 'above'}" for ft in self.steps_ft)
        span = " to ".join(map(plain, self.section.surveyed_ft or ()))
        said = f"The survey runs from station {span}. Its left end is {left} the terrain, and its right end {right}."
        if self.edges_meet:
            return said
        return f"{said} The two do not meet. Check the survey's datum, its direction and where it is lined up."


class SurveyedChannel(Inputs):
    points: Ground = ask(
        "Surveyed points",
        "Station and elevation in feet, on the site's datum, left to right looking downstream. Carry the survey over "
        "both banks, onto dry ground.",
    )
    first_station_ft: Station | None = ask(
        "Station on the section at the survey's first point (ft)",
        "Leave blank to line the survey up by its banks.",
        default=None,
    )

    def set_into(self, section: CrossSection) -> Joined:
        if section.proposed_points:
            raise FieldError("This section has proposed ground. Set the channel in before you enter that.", "points")
        moved_ft = self._moved_ft(section)
        survey = [(round(x + moved_ft, 2), z) for x, z in self.points]
        (left, _), (right, _), first, last = survey[0], survey[-1], section.points[0][0], section.points[-1][0]
        if left < first or right > last:
            raise FieldError(
                f"The survey would run from station {plain(left)} to {plain(right)}, and the section runs only from "
                f"{plain(first)} to {plain(last)}.",
                "first_station_ft",
            )
        steps = [z - ground.elevation_at(section.points, x) for x, z in (survey[0], survey[-1])]
        # The terrain is kept right up to the survey, so that a step between them is seen and not smoothed away.
        before, after = ground.between(section.points, first, left), ground.between(section.points, right, last)
        points = [*_to_edge(before, survey[0]), *survey, *_to_edge(after[::-1], survey[-1])[::-1]]
        changed = section.to_data() | {"points": points, "surveyed_ft": (left, right)}
        return Joined(CrossSection.parse(changed), (steps[0], steps[1]))

    def _moved_ft(self, section: CrossSection) -> float:
        if self.first_station_ft is not None:
            return self.first_station_ft - self.points[0][0]
        if section.banks_ft is None:
            raise FieldError("The section has no banks to line the survey up by. Give a station.", "first_station_ft")
        stations, heights = np.array(self.points).T
        own = banks_in(stations, heights, bed_of(stations, heights)) or (stations[0], stations[-1])
        return float(sum(section.banks_ft) - sum(own)) / 2


def _to_edge(points: Sequence[Point], edge: Point) -> list[Point]:
    """Without its last point, if the survey's is the same."""
    kept = [(x, round(z, 2)) for x, z in points]
    return kept[:-1] if kept and kept[-1] == edge else kept
