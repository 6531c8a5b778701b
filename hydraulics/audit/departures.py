"""Where a section that is in its right place departs from the terrain. Every threshold here is our own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from hydraulics.audit.overlay import Mask, Overlay, heights_at, median, runs
from hydraulics.core.units import Array
from hydraulics.sections.boundary import Point

Kind = Literal["lowered", "fill", "raised", "widened", "deepened", "under-water"]

ALONE_FT = 1.0  # what one section must depart by
TOGETHER_FT = 0.4  # and what several must; lidar of USGS's usual quality has a standard error of 0.33 ft
_PLAIN_FT = 1.5
_LEAST_AREA = 0.01  # of the flood's
_BENCH_SLOPE = 0.08


class Departure(NamedTuple):
    kind: Kind
    side: str  # left, right or channel
    where: Mask
    by_ft: float  # the mean there
    is_plain: bool  # deep, and over most of its side: no trick of the cells on a short, steep slope


@dataclass(frozen=True)
class Wetted:
    """A section in its flood, beside the decks of any crossings that it bounds."""

    overlay: Overlay
    flood_ft: float
    decks: Sequence[Sequence[Point]] = ()

    @cached_property
    def wet(self) -> Mask:
        """By either ground, and where the study lets water flow."""
        laid, survey = self.overlay, self.overlay.survey
        wet = laid.known & (np.fmin(laid.z, laid.terrain) < self.flood_ft)
        still = (*survey.ineffective, *survey.behind_levees())
        blocks = [(left, right, np.inf) for left, right, top in still if top >= self.flood_ft]
        for left, right, top in (*blocks, *survey.obstructions, *survey.permanent_ineffective):
            wet &= ~((left <= laid.x) & (laid.x <= right) & (top >= np.minimum(laid.terrain, self.flood_ft) - ALONE_FT))
        return wet

    @property
    def is_held(self) -> bool:
        """Whether the terrain holds most of what the flood wets."""
        wet = self.overlay.z < self.flood_ft
        return 2 * (wet & self.overlay.known).sum() >= wet.sum()

    @cached_property
    def _built(self) -> Mask:
        """Where the terrain may show a road or a levee that the study gives apart from its ground points."""
        laid = self.overlay
        built = np.zeros_like(laid.known)
        for deck in self.decks:
            built |= heights_at(deck, laid.x) >= laid.terrain - ALONE_FT
        for station, crest in laid.survey.levees:
            built |= np.abs(laid.x - station) <= laid.cell_ft + 4 * np.clip(crest - laid.z, 0, 15)
        return built

    def _area(self, where: Mask) -> float:
        """The flow area between the two grounds, as a share of the section's."""
        depths = [np.maximum(self.flood_ft - each, 0) for each in (self.overlay.z, self.overlay.terrain)]
        return float(np.abs(depths[0] - depths[1])[where].sum() / max(depths[0].sum(), 1e-9))

    def _departure(self, kind: Kind, side: str, where: Mask, part: Mask) -> Departure:
        laid = self.overlay
        gaps, wet = laid.z - laid.terrain, part & self.wet
        is_even = wet.any() and np.abs(np.quantile(gaps[wet], (0.25, 0.75))).min() >= _PLAIN_FT
        is_plain = abs(median(gaps[part])) >= _PLAIN_FT or (is_even and wet.sum() * laid.step_ft >= 8 * laid.cell_ft)
        return Departure(kind, side, where, float(np.abs(laid.excess_ft[where]).mean()), bool(is_plain))

    def departures(self) -> Iterator[Departure]:
        """Those under `ALONE_FT` count only where the sections beside it show the same."""
        left, _, right = self.overlay.parts
        for side, part in (("left", left), ("right", right)):
            yield from self._overbank(side, part)
        yield from self._channel()

    def _overbank(self, side: str, part: Mask) -> Iterator[Departure]:
        laid, wet = self.overlay, part & self.wet & ~self.overlay.water
        low, high = (wet & (sign * laid.excess_ft >= TOGETHER_FT) for sign in (-1, 1))
        mounds, rest = np.zeros_like(low), np.zeros_like(low)
        for run in self._broad(wet & (laid.excess_ft <= -ALONE_FT)):
            (mounds if self._is_mound(run) else rest)[run] = True
        low &= ~mounds
        if (mounds := mounds & ~self._built).any() and self._area(mounds) >= _LEAST_AREA / 2:
            yield self._departure("fill", side, mounds, part)
        tops = np.zeros_like(high)
        for run in self._broad(wet & (laid.excess_ft >= ALONE_FT)):
            tops[run] = True
        kinds: tuple[tuple[Kind, Mask, Mask], ...] = (("lowered", low, rest), ("raised", high, tops))
        for kind, slight, deep in kinds:
            is_general = slight.sum() >= wet.sum() / 2 and slight.sum() * laid.step_ft >= 2 * laid.cell_ft
            if is_general or (deep.any() and self._area(deep) >= _LEAST_AREA):
                yield self._departure(kind, side, slight if is_general else deep, part)

    def _broad(self, where: Mask) -> list[slice]:
        """A ditch, a wall or a bank that one of the two has caught is narrower than this."""
        least = max(2 * self.overlay.cell_ft, 10) / self.overlay.step_ft
        return [run for run in runs(where) if run.stop - run.start >= max(least, 2)]

    def _is_mound(self, run: slice) -> bool:
        """Whether the terrain stands above the ground on both sides of it, more than the section dips below that."""
        laid, margin = self.overlay, int(self.overlay.cell_ft / self.overlay.step_ft) + 2
        ends = [run.start - margin, run.stop - 1 + margin]
        if ends[0] < 0 or ends[1] >= len(laid.x) or not laid.known[ends].all():
            return False
        if laid.excess_ft[ends].min() <= -ALONE_FT:  # The ground beside it is lowered too.
            return False
        chord = np.interp(laid.x[run], laid.x[ends], laid.terrain[ends])
        stands = laid.terrain[run].max() > laid.terrain[ends].max() + ALONE_FT / 2
        return bool(stands and (laid.terrain[run] - chord).mean() > 2 * abs((chord - laid.z[run]).mean()))

    def _channel(self) -> Iterator[Departure]:
        laid = self.overlay
        channel = laid.parts[1] & laid.known
        low = channel & self.wet & (laid.excess_ft <= -TOGETHER_FT) & ~self._built
        if not low.any() or self._area(low) < 2 * _LEAST_AREA or channel.sum() * laid.step_ft < 2 * laid.cell_ft:
            return
        floodplain, sides = low & self._floodplain(channel), low & ~laid.water
        # A channel that is deeper all over, between banks that take in little of the floodplain, is no wider.
        is_even = laid.bed_gap_ft < 0.7 * median(laid.excess_ft[floodplain & ~laid.water])
        if floodplain.sum() >= max(channel.sum() / 3, is_even * self.wet.sum() / 4):
            yield self._departure("widened", "channel", floodplain, channel)
        elif sides.sum() >= max((channel & ~laid.water).sum() / 2, channel.sum() / 4):
            yield self._departure("deepened", "channel", low, channel)
        else:
            yield self._departure("under-water", "channel", low, channel)

    def _floodplain(self, channel: Mask) -> Mask:
        """What lies between the banks, but is no channel in the terrain."""
        laid, width_ft = self.overlay, channel.sum() * self.overlay.step_ft
        ground: Array = laid.terrain
        bottom_ft, (first, last) = ground[channel].min(), laid.x[channel][[0, -1]]
        around = laid.known & (first - width_ft / 2 <= laid.x) & (laid.x <= last + width_ft / 2)
        if ground[around].max() - bottom_ft < ALONE_FT / 2 and not channel[around].all():
            return channel
        bench = channel & ~laid.water & (np.abs(np.gradient(ground, laid.step_ft)) < _BENCH_SLOPE)
        # A real channel has low terraces, but they do not take up most of it.
        brim_ft = bottom_ft + 0.75 * (ground[channel][[0, -1]].min() - bottom_ft)
        return bench if bench.sum() > 0.6 * channel.sum() else bench & (ground >= brim_ft)

    def is_unlike(self) -> bool:
        """Whether it is other ground altogether: far above the terrain here and far below there, in no one part."""
        laid = self.overlay
        gaps, seen = laid.excess_ft, self.wet & ~laid.water
        above, below = ((sign * gaps[seen] >= ALONE_FT).sum() / max(seen.sum(), 1) for sign in (1, -1))
        pairs = zip(laid.parts, laid.medians_ft, strict=True)
        uneven = np.concatenate([(laid.z - laid.terrain)[part & seen] - np.nan_to_num(ft) for part, ft in pairs])
        return min(above, below) >= 0.15 and above + below >= 0.6 and float(np.median(np.abs(uneven))) > ALONE_FT / 2
