"""A point on the map, measured as a study measures: so far up the channel, and so far to one side of it.

Between two sections, each line of equal distance from the channel joins the stations that lie that far from it on
both. That is how `Layout` carries a work from one section to the next, and it holds for skewed and bent lines.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely import Point, Polygon

from hydraulics.core.units import Array
from hydraulics.maps.cuts import Cut, middle_ft

_BEYOND_FT = 50.0  # past each end of the reach, its last line is repeated this far on
_CLOSE_FT = 0.001
_MOST_STEPS = 40


@dataclass(frozen=True)
class _Rung:
    """A section's line, from left to right looking downstream, and running straight on past both its ends."""

    corners: Array
    sides_ft: Array  # of each corner, to the right of the channel
    along_ft: float

    @classmethod
    def of(cls, cut: Cut, along_ft: float) -> "_Rung":
        corners = shapely.get_coordinates(shapely.remove_repeated_points(cut.line))
        lengths = np.cumsum([0, *np.hypot(*np.diff(corners, axis=0).T)])
        first, last = cut.survey.points[0][0], cut.survey.points[-1][0]
        sides = first + lengths / lengths[-1] * (last - first) - middle_ft(cut.survey)
        return cls(corners[::-1], -sides[::-1], along_ft) if cut.backward else cls(corners, sides, along_ft)

    def at(self, sides_ft: Array) -> Array:
        leg = np.clip(np.searchsorted(self.sides_ft, sides_ft) - 1, 0, len(self.corners) - 2)
        share = (sides_ft - self.sides_ft[leg]) / np.diff(self.sides_ft)[leg]
        return self.corners[leg] + share[:, None] * np.diff(self.corners, axis=0)[leg]

    @property
    def center(self) -> Array:
        return self.at(np.zeros(1))[0]

    @property
    def across(self) -> Array:
        return self.corners[-1] - self.corners[0]

    def repeated(self, downstream: Array, upstream_ft: float) -> "_Rung":
        step = -downstream / max(np.hypot(*downstream), _CLOSE_FT) * upstream_ft
        return _Rung(self.corners + step, self.sides_ft, self.along_ft + upstream_ft)


class Stationing:
    """Of one reach, whose sections are given upstream first."""

    def __init__(self, cuts: Sequence[Cut]) -> None:
        lengths = [cut.survey.length_channel_ft or 0.0 for cut in cuts[:-1]]
        self.cuts = cuts
        self.distances_ft: Array = np.cumsum([0.0, *lengths[::-1]])[::-1]
        rungs = list(map(_Rung.of, cuts, self.distances_ft))
        if len(rungs) > 1:
            entering, leaving = rungs[1].center - rungs[0].center, rungs[-1].center - rungs[-2].center
        else:
            entering = leaving = _left_of(rungs[0].across)
        # The reach's own come first, so that they are chosen where it winds back past one of its ends.
        self._pairs = [
            *pairwise(rungs),
            (rungs[0].repeated(entering, _BEYOND_FT), rungs[0]),
            (rungs[-1], rungs[-1].repeated(leaving, -_BEYOND_FT)),
        ]

    @cached_property
    def _strips(self) -> Array:
        return np.asarray(shapely.make_valid([Polygon([*a.corners, *b.corners[::-1]]) for a, b in self._pairs]))

    def distance_ft(self, geometry: shapely.Geometry) -> float:
        """From the ground that the sections span."""
        return float(np.min(shapely.distance(self._strips, geometry)))

    def measure(self, points: Array, *, bowed: bool) -> tuple[Array, Array]:
        """Each point's distance up the channel from the last section, and to the right of the channel.

        The channel runs straight between sections, or is `bowed` as far as a bend between them can take it. Both
        figures are NaN where the lines give no answer, as where two of them cross.
        """
        nearest = np.array([np.argmin(shapely.distance(self._strips, each)) for each in map(Point, points)])
        along_ft, sides_ft = np.empty((2, len(points)))
        for index in set(nearest):
            (upper, lower), here = self._pairs[index], nearest == index
            shares, sides_ft[here] = _between(upper, lower, points[here], _turn(upper, lower) * bowed)
            along_ft[here] = upper.along_ft + shares * (lower.along_ft - upper.along_ft)
        return along_ft, sides_ft


def _turn(upper: _Rung, lower: _Rung) -> float:
    """The stream's bend to the left, in radians: no more than the lines fan out, or the channel's length allows.

    An arc that turns through an angle a is longer than its chord by about a²/24 of itself.
    """
    fan = float(np.arctan2(_cross(upper.across, lower.across), upper.across @ lower.across))
    chord_ft, length_ft = np.hypot(*(lower.center - upper.center)), upper.along_ft - lower.along_ft
    most = np.sqrt(24 * (1 - chord_ft / length_ft)) if length_ft > chord_ft else 0.0
    return float(np.clip(fan, -most, most))


def _between(upper: _Rung, lower: _Rung, points: Array, turn: float) -> tuple[Array, Array]:
    """By Newton's method: each point's share of the way down from one line to the other, and its side."""

    def place(shares: Array, sides_ft: Array) -> Array:
        start, share = upper.at(sides_ft), shares[:, None]
        chord = lower.at(sides_ft) - start
        return start + share * chord - 2 * np.tan(turn / 4) * share * (1 - share) * _left_of(chord)

    # Lines with sharp bends can give a point a second answer, far outside them, so start from the nearest of a grid.
    known = np.concatenate([upper.sides_ft, lower.sides_ft])
    grid = np.reshape(np.meshgrid(np.linspace(0, 1, 11), np.linspace(known.min(), known.max(), 200)), (2, -1))
    nearest = shapely.STRtree(np.asarray(shapely.points(place(*grid)))).nearest(shapely.points(points))
    (shares, sides_ft), step = grid[:, nearest], 1e-4
    with np.errstate(all="ignore"):
        for count in range(_MOST_STEPS):
            miss = points - (found := place(shares, sides_ft))
            if (close := np.hypot(*miss.T) < _CLOSE_FT).all():
                break
            down, right = place(shares + step, sides_ft) - found, place(shares, sides_ft + step) - found
            area = _cross(down, right) / step * (1 if count < _MOST_STEPS // 5 else 2)  # or it may skip across a bend
            shares, sides_ft = shares + _cross(miss, right) / area, sides_ft + _cross(down, miss) / area
    return np.where(close, shares, np.nan), np.where(close, sides_ft, np.nan)


def _left_of(vector: Array) -> Array:
    return np.stack([-vector[..., 1], vector[..., 0]], axis=-1)


def _cross(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
