"""One cross section laid over the terrain under its line. Every threshold here is our own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hydraulics.core.units import FEET_PER_METER, Array
from hydraulics.sections.boundary import Point
from hydraulics.sections.survey import CrossSection
from hydraulics.study.terrain_facts import Stretches, UnderLine

Mask = NDArray[np.bool_]

UNITS = (FEET_PER_METER, 1 / FEET_PER_METER)  # feet read as meters, and meters as feet
FITS_FT = 0.3  # the mean miss of a section whose shape is the terrain's
_FAR_BETTER = 0.4  # another explanation must leave under this share of the miss
_PLACED_WITHIN_FT = 2  # across the ground, by a survey or by lidar
_WATER_FT = 1  # ground this near the bottom of the channel may be the water's surface
_SAMPLES = (100, 800)
_LEAST_SAMPLES = 8
_MOST_SLIDES = 81


class Place(NamedTuple):
    """How a section lies on its line. As in HEC-RAS, its stations are spread evenly along it, unless it is slid."""

    slid_ft: float | None = None  # at its own scale, with its middle this far right of the line's
    is_turned: bool = False
    is_elsewhere: bool = False


class Witnesses(NamedTuple):
    """The median of a section less the terrain, in each part. NaN where the terrain shows too little of one."""

    left_ft: float
    channel_ft: float
    right_ft: float

    def less(self, ft: float) -> "Witnesses":
        return Witnesses(*(each - ft for each in self))

    @property
    def shift_ft(self) -> float:
        """What the whole section shares. A datum moves the channel's sides too, while lowered overbanks leave them."""
        sides, channel = [ft for ft in (self.left_ft, self.right_ft) if np.isfinite(ft)], self.channel_ft
        if not sides:
            return channel
        if max(map(abs, sides)) < FITS_FT:
            return sum(sides) / len(sides)
        nearest = min(sides, key=lambda ft: abs(ft - channel))
        if abs(nearest - channel) < np.clip(abs(nearest) / 2, FITS_FT, 1):
            return nearest
        if abs(channel) < FITS_FT and min(map(abs, sides)) > 2 * abs(channel):
            return channel
        return channel if channel > max(sides) + 1 else max(sides)


@dataclass(frozen=True)
class Overlay:
    survey: CrossSection
    under: UnderLine
    cell_ft: float
    shift_ft: float = 0  # added to the terrain, to reach the section's datum
    place: Place = Place()  # noqa: RUF009

    @property
    def width_ft(self) -> float:
        return self.survey.points[-1][0] - self.survey.points[0][0]

    @property
    def stretch(self) -> float:
        """Its width by its stations, over the length of its line."""
        return self.width_ft / self.under.length_ft

    @cached_property
    def x(self) -> Array:
        """Even stations, so that a median weighs the ground by its width and not by its number of points."""
        count = int(np.clip(2 * self.width_ft / self.cell_ft, *_SAMPLES))
        return self.survey.points[0][0] + (np.arange(count) + 0.5) * self.width_ft / count

    @property
    def step_ft(self) -> float:
        return self.width_ft / len(self.x)

    @cached_property
    def z(self) -> Array:
        return heights_at(self.survey.points, self.x)

    def terrain_at(self, stations: Array, place: Place | None = None) -> Array:
        place, under = place or self.place, self.under
        from_middle = (stations - self.survey.points[0][0] - self.width_ft / 2) * (-1 if place.is_turned else 1)
        along = from_middle / self.stretch if place.slid_ft is None else from_middle + place.slid_ft
        ground = under.elsewhere.ground if place.is_elsewhere and under.elsewhere else under.ground
        return _read(ground, along + under.length_ft / 2) + self.shift_ft

    @cached_property
    def terrain(self) -> Array:
        return self.terrain_at(self.x)

    @cached_property
    def known(self) -> Mask:
        return np.isfinite(self.terrain)

    @property
    def is_compared(self) -> bool:
        return self.known.sum() >= _LEAST_SAMPLES

    @cached_property
    def median_ft(self) -> float:
        return median(self.z - self.terrain)

    @cached_property
    def parts(self) -> tuple[Mask, Mask, Mask]:
        """Left, channel and right. With no banks given, the channel is the bottom of the section."""
        bottom = self.x[self.z <= self.z.min() + _WATER_FT]
        left, right = self.survey.banks_ft or (bottom[0], bottom[-1])
        return self.x < left, (left <= self.x) & (self.x <= right), self.x > right

    @cached_property
    def water(self) -> Mask:
        """Where the terrain may be a water surface, under which lidar sees nothing. It may top the banks a little."""
        channel = self.parts[1] & self.known
        bottom_ft = self.terrain[channel].min(initial=np.inf)
        water = channel & (self.terrain <= bottom_ft + _WATER_FT)
        for run in runs(np.abs(self.terrain - bottom_ft) <= _WATER_FT / 2):
            has_shores = run.start > 0 and run.stop < len(self.x)
            water[run] |= has_shores and 3 * channel[run].sum() >= run.stop - run.start
        return water

    @cached_property
    def medians_ft(self) -> list[float]:
        """Of the section less the terrain, in each of its parts."""
        return [median((self.z - self.terrain)[part]) for part in self.parts]

    @cached_property
    def witnesses(self) -> Witnesses:
        """A bed may lie below the terrain, so the channel is judged by its sides or its bottom, whichever is higher."""
        (left_ft, _, right_ft), channel = self.medians_ft, self.parts[1] & self.known
        if channel.sum() < 3 or channel.sum() * self.step_ft < 3 * self.cell_ft:
            return Witnesses(left_ft, np.nan, right_ft)
        sides = channel & ~self.water
        sides_ft = median((self.z - self.terrain)[sides]) if sides.sum() >= 3 else -np.inf
        return Witnesses(left_ft, max(sides_ft, self.bed_gap_ft), right_ft)

    @cached_property
    def bed_gap_ft(self) -> float:
        """The section's bed less the terrain's, wherever between the banks each lies."""
        channel = self.parts[1] & self.known
        return float(np.quantile(self.z[channel], 0.05) - np.quantile(self.terrain[channel], 0.05))

    @cached_property
    def excess_ft(self) -> Array:
        """The section less the terrain, where cells and their placing cannot explain it; and otherwise zero."""
        near_ft = _PLACED_WITHIN_FT + self.cell_ft / 8
        nearby = [self.terrain, *(self.terrain_at(self.x + ft) for ft in (-near_ft, near_ft))]
        # A cell rounds off each bank and ditch, so the section is also read as such cells would show it.
        blurred = np.mean([heights_at(self.survey.points, self.x + k * self.cell_ft) for k in (-0.75, 0, 0.75)], axis=0)
        is_low = np.maximum(self.z, blurred) < np.fmin.reduce(nearby) - self.under.within_ft
        is_high = np.minimum(self.z, blurred) > np.fmax.reduce(nearby) + self.under.within_ft
        return np.where(self.known & (is_low | is_high), self.z - self.terrain, 0)

    def miss_ft(self, terrain: Array, *, in_shape: bool = False) -> float:
        """The mean, apart from a bed that is below the terrain. `in_shape` lets the section move up or down."""
        gaps = self.z - terrain
        if np.isfinite(gaps).sum() < max(_LEAST_SAMPLES, 0.4 * self.known.sum()):
            return np.inf
        gaps = gaps - (median(gaps) if in_shape else 0)
        is_bed = self.parts[1] & (gaps < 0) & (terrain <= np.nanmin(terrain) + _WATER_FT)
        return float(np.nanmean(np.abs(np.where(is_bed, 0, gaps))))

    @cached_property
    def shape_miss_ft(self) -> float:
        return self.miss_ft(self.terrain, in_shape=True)

    def height_unit(self, *, any_datum: bool) -> float | None:
        """How many times the terrain's heights the section's are, where that is a change of unit."""
        heights = self.terrain - self.shift_ft
        for times in UNITS:
            is_level = self.miss_ft(heights * times) < _FAR_BETTER / 2 * self.miss_ft(heights)
            shape_ft = self.miss_ft(heights * times, in_shape=True) / max(times, 1)
            here_ft = self.shape_miss_ft / max(times, 1)
            if (is_level and shape_ft <= here_ft + 0.01) or (any_datum and shape_ft < here_ft / 5 and here_ft > 0.1):
                return times
        return None

    @property
    def station_unit(self) -> float | None:
        return next((times for times in UNITS if abs(self.stretch / times - 1) < 0.1), None)

    def settled(self) -> "Overlay":
        """Slid at its own scale by no more than a cell, and the amount by which its line is drawn long or short."""
        slack_ft = abs(self.width_ft - self.under.length_ft) / 2
        if self.shape_miss_ft <= (FITS_FT / 3 if slack_ft > self.cell_ft else FITS_FT / 2):
            return self
        place = self._best_slide(slack_ft + self.cell_ft + _PLACED_WITHIN_FT, in_shape=True)
        return slid if (slid := replace(self, place=place)).shape_miss_ft < 0.75 * self.shape_miss_ft else self

    def better_place(self) -> Place | None:
        """Where it fits far better, at the same level. The simplest is taken, unless another is better again."""
        if (miss_ft := self.shape_miss_ft) <= FITS_FT:
            return None
        found = None
        for place in self._other_places():
            if (other_ft := self.miss_ft(self.terrain_at(self.x, place))) < _FAR_BETTER * miss_ft:
                found, miss_ft = place, other_ft
                if miss_ft <= FITS_FT / 3:
                    break
        return found

    def _other_places(self) -> Iterator[Place]:
        yield Place(is_turned=True)
        yield self._best_slide(self.under.length_ft / 2)
        # Where a valley changes little, ground with its fill left out would fit on either side of the fill.
        if self.under.elsewhere and median(np.abs(self.z - self.terrain)) > FITS_FT:
            yield Place(is_elsewhere=True)

    def _best_slide(self, most_ft: float, *, in_shape: bool = False) -> Place:
        best_ft = 0.0
        for count in (min(2 * int(most_ft / self.step_ft) + 5, _MOST_SLIDES), 11):
            slides = best_ft + np.linspace(-most_ft, most_ft, count)
            rows = self.terrain_at(self.x + slides[:, None], Place(0.0))
            gaps, held = self.z - rows, np.isfinite(rows).sum(axis=1)
            for part in self.parts if in_shape else ():  # each at its own level, so that lowering one is no slide
                counts = np.maximum(np.isfinite(gaps[:, part]).sum(axis=1, keepdims=True), 1)
                gaps[:, part] -= np.nansum(gaps[:, part], axis=1, keepdims=True) / counts
            misses = np.nansum(np.abs(gaps), axis=1) / np.maximum(held, 1)
            best_ft = float(slides[np.argmin(np.where(held >= 0.4 * self.known.sum(), misses, np.inf))])
            most_ft *= 2 / (count - 1)
        return Place(best_ft)


def median(values: Array | Sequence[float]) -> float:
    """Of those that are known, or NaN."""
    known = np.sort(np.asarray(values)[np.isfinite(values)])
    return float(known[(known.size - 1) // 2] + known[known.size // 2]) / 2 if known.size else np.nan


def heights_at(points: Sequence[Point], stations: Array) -> Array:
    return np.interp(stations, *np.transpose(points))


def runs(mask: Mask) -> list[slice]:
    """Each stretch where it holds.

    >>> runs(np.array([True, False, True, True])) == [slice(0, 1), slice(2, 4)]
    True
    """
    return [slice(*ends) for ends in np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2).tolist()]


def _read(ground: Stretches, along: Array) -> Array:
    points = [point for stretch in ground for point in (*stretch, (stretch[-1][0] + 1e-6, np.nan))]
    x, z = np.transpose(points or [(0, np.nan)])
    return np.interp(along, x, z, left=np.nan)
