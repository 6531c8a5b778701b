"""Where a channel lies in a line of ground, and where the ground itself shows its banks."""

import numpy as np
from numpy.typing import NDArray

from hydraulics.core.units import Array

_STREAM_WITHIN_FT = 50  # our own: how far a stream's line may miss its bed
_LEAST_DEPTH_FT = 1.0  # our own: a shallower dip is a rut
_SPREADS = 1.25  # our own: over a bank, the ratio of width to depth grows at least so many times


def bed_of(stations: Array, heights: Array, stream_ft: float | None = None) -> int:
    """The index of the lowest ground that water at the stream's line would run to, or of all if there is no line."""
    first, last = 0, len(heights) - 1
    if stream_ft is not None:
        near = np.flatnonzero(np.abs(stations - stream_ft) <= max(_STREAM_WITHIN_FT, np.diff(stations).max()))
        first, last = pool_of(heights, _lowest(heights, near), heights[near].min() + _LEAST_DEPTH_FT)
    return _lowest(heights, np.arange(first, last + 1))


def _lowest(heights: Array, among: NDArray[np.intp]) -> int:
    """Lidar shows water as level, so the middle one is taken."""
    lowest = among[heights[among] == heights[among].min()]
    return int(lowest[len(lowest) // 2])


def pool_of(heights: Array, bed: int, level_ft: float) -> tuple[int, int]:
    """The first point on each side of the bed that is as high as this, or else that end."""
    dry = np.flatnonzero(heights >= level_ft)
    return int(dry[dry < bed].max(initial=0)), int(dry[dry > bed].min(initial=len(heights) - 1))


def banks_in(stations: Array, heights: Array, bed: int) -> tuple[float, float] | None:
    """At the level where the water is narrowest for its mean depth, before it spreads. None if it never spreads."""
    top_ft = min(heights[: bed + 1].max(), heights[bed:].max())
    levels = np.unique(heights[(heights >= heights[bed] + _LEAST_DEPTH_FT) & (heights <= top_ft)])
    if not levels.size:
        return None
    levels = np.append(levels, top_ft + 0.01)  # level land beside the channel goes under only then
    pools, ratios = [pool_of(heights, bed, level) for level in levels], np.empty(len(levels))
    for index, (level, (left, right)) in enumerate(zip(levels, pools, strict=True)):
        x, depth = stations[left : right + 1], level - heights[left : right + 1]
        wet = np.maximum(depth, 0)
        runs = np.diff(x) * (wet[1:] + wet[:-1]) / np.maximum(np.abs(depth[1:]) + np.abs(depth[:-1]), 1e-9)
        ratios[index] = runs.sum() ** 2 / (runs @ (wet[1:] + wet[:-1]) / 2)
    spreads = np.maximum.accumulate(ratios[::-1])[::-1] >= _SPREADS * ratios
    if not spreads.any():
        return None
    # In a V the ratio is the same all the way up, and the bank is the top of it.
    best = np.flatnonzero(spreads & (ratios <= 1.02 * ratios[spreads].min()))[-1]
    return float(stations[pools[best][0]]), float(stations[pools[best][1]])
