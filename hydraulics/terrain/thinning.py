"""Fewer ground points that carry the same flood."""

from collections.abc import Iterable, Sequence
from itertools import product

import numpy as np
import shapely
from numpy.typing import NDArray

from hydraulics.core.units import Array
from hydraulics.sections.geometry import Section

CONVEYANCE_WITHIN = 0.005
GROUND_WITHIN_FT = 0.25  # which also holds for the ground that no flood reaches
LEAST_DEPTH_FT = 0.5  # under this, the terrain's own hundredth of a foot is worth more than the thinning
SPLITS = ("roughness", "points")

_Mask = NDArray[np.bool_]
_AIM = 0.9 * CONVEYANCE_WITHIN  # to leave room between the levels that are tested
_BESIDE_FT, _OVER_FT = 1e-4, 10
_FIRST_LEVELS, _LEVELS_MENDED = 60, 12
# The share of error is greatest at a corner, so these answer for each overbank's n from half the channel's up.
_WEIGHTS = np.array([(left, 1, right) for left, right in product((0, 2), repeat=2)]).T


def thinned(
    stations: Array,
    heights: Array,
    banks_ft: tuple[float, float] | None = None,
    keeping: Iterable[float] = (),
    splits: Sequence[str] = SPLITS,
) -> NDArray[np.intp]:
    """The indexes of the points to keep: the banks, the stations in `keeping`, and as many as conveyance needs.

    Conveyance holds, in each of these ways of splitting it, from `LEAST_DEPTH_FT` in the channel upward.
    """
    left, right = banks_ft or (stations[0], stations[-1])
    in_channel = (left <= stations) & (stations <= right)
    outline = shapely.simplify(shapely.linestrings(stations, heights), GROUND_WITHIN_FT, preserve_topology=False)
    kept = np.isin(stations, [*shapely.get_coordinates(outline)[:, 0], left, right, *keeping])
    # Water over an end wets a wall there, which counts for much in the outermost panel. So that keeps its width.
    kept[[int(np.where(in_channel, heights, np.inf).argmin()), 0, 1, -2, -1]] = True

    def conveyance(points: _Mask, split: str, levels: Array) -> Array:
        ground = np.column_stack([stations, heights])[points].tolist()
        wet = Section(ground, [(stations[0], 1.0)], banks_ft, split == "points").wetted(levels)
        return wet.conveyance[:, None] * wet.flow_shares @ _WEIGHTS

    every = _levels(heights, heights[in_channel].min() + LEAST_DEPTH_FT)
    whole = {split: conveyance(np.ones_like(kept), split, every) for split in splits}
    # A few levels do most of the work quickly. Those that fail when all are tried then join them.
    watched = np.arange(0, len(every), max(len(every) // _FIRST_LEVELS, 1))

    def errors(among: NDArray[np.intp]) -> Array:
        """By level, way of splitting and set of weights."""
        return np.stack([np.abs(conveyance(kept, each, every[among]) / whole[each][among] - 1) for each in splits], 1)

    parts = (stations >= left).astype(int) + (stations > right)
    while True:
        found = errors(watched)
        if not (failing := np.flatnonzero(found.max(axis=(1, 2)) > _AIM)).size and len(watched) == len(every):
            return np.flatnonzero(kept)
        missed = []
        for index in failing[:: 1 + len(failing) // _LEVELS_MENDED]:
            split, weights = np.unravel_index(found[index].argmax(), found[index].shape)
            in_panels = ~in_channel * (splits[split] == "points")
            missed += _most_missed(stations, heights, kept, every[watched[index]], _WEIGHTS[parts, weights], in_panels)
        kept[missed] = True
        watched = watched[failing] if failing.size else np.arange(len(every))


def _levels(heights: Array, lowest_ft: float) -> Array:
    """Conveyance turns or leaps only where a point goes under, so both sides of each are tried, and levels between."""
    corners = np.unique(heights[heights > lowest_ft - _BESIDE_FT])
    between = lowest_ft + np.geomspace(1, 1 + heights.max() + _OVER_FT - lowest_ft, 200) - 1
    return np.unique(np.concatenate([corners - _BESIDE_FT, corners + _BESIDE_FT, corners + 0.005, between]))


def _most_missed(
    stations: Array, heights: Array, kept: _Mask, level_ft: float, weights: Array, in_panels: _Mask
) -> list[int]:
    """A point in each of the stretches between kept points that most misstate the water at this level."""
    starts, stretch = np.flatnonzero(kept), np.cumsum(kept) - 1
    drawn = np.interp(stations, stations[kept], heights[kept])
    true, shown = np.maximum(level_ft - heights, 0), np.maximum(level_ft - drawn, 0)
    # Its area; its wetted perimeter; and the depths that are lumped where each stretch is a panel of its own.
    error = np.abs(true - shown) + ((true > 0) != (shown > 0)) * true[true > 0].mean()
    mean = (np.add.reduceat(shown, starts) / np.diff(starts, append=len(kept)))[stretch]
    lumped = in_panels * (shown - mean) ** 2 / (3 * mean + 1e-9)
    sums = np.add.reduceat(((error + lumped) * weights + 1e-9) * np.gradient(stations) * ~kept, starts)
    missed, worst = [], np.argsort(-sums)[: 1 + len(starts) // 100]
    for index in worst[sums[worst] > 0]:
        inside = np.arange(starts[index] + 1, starts[index + 1])
        inward = np.minimum(inside - starts[index], starts[index + 1] - inside) / len(inside)
        is_lumped = lumped[inside].sum() > error[inside].sum()
        missed.append(inside[np.argmax(inward * (shown[inside] > 0) if is_lumped else error[inside] + 1e-6 * inward)])
    return missed
