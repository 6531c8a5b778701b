"""A culvert barrel's shape, and the water surface along it."""

import numpy as np

from hydraulics.core.units import GRAVITY_FPS2, MANNING_K, Array
from hydraulics.crossings.structures import Culvert

_STEPS = 400
_PROFILE_STEPS = 60
# Standard pipe-arches are built of four arcs. Two half-ellipses that meet at this share of the rise stand in for them.
_PIPE_ARCH_WIDEST = 0.3


def half_widths_ft(culvert: Culvert, heights_ft: Array) -> Array:
    rise, half = culvert.rise_ft, culvert.width_ft / 2
    if culvert.shape == "box":
        return np.full(len(heights_ft), half)
    if culvert.shape == "arch":
        radius = (half**2 + rise**2) / (2 * rise)
        return np.sqrt(np.maximum(radius**2 - (heights_ft + radius - rise) ** 2, 0))
    widest = rise * {"pipe-arch": _PIPE_ARCH_WIDEST, "elliptical-arch": 0}.get(culvert.shape, 0.5)
    reach = np.where(heights_ft < widest, widest, rise - widest)
    return half * np.sqrt(np.maximum(1 - ((heights_ft - widest) / reach) ** 2, 0))


class Barrel:
    """Depths are measured from the bed, which is above the invert where sediment lies."""

    def __init__(self, culvert: Culvert) -> None:
        self.length_ft, self.rise_ft = culvert.length_ft, culvert.rise_ft - culvert.blocked_ft
        self.slope = (culvert.inlet_invert_ft - culvert.outlet_invert_ft) / culvert.length_ft
        # Closer steps at the bottom and the top, where a curved wall is nearly flat.
        self.depths = self.rise_ft * (1 - np.cos(np.linspace(0, np.pi, _STEPS + 1))) / 2
        half = half_widths_ft(culvert, self.depths + culvert.blocked_ft)
        step = np.diff(self.depths)
        self.widths = 2 * half
        self.areas = np.concatenate([[1e-12], ((half[:-1] + half[1:]) * step).cumsum()])
        self.moments = np.concatenate([[0], ((self.areas[:-1] + self.areas[1:]) / 2 * step).cumsum()])

        bottom_n = culvert.bottom_n or culvert.n
        low = self.depths[1:] + culvert.blocked_ft <= culvert.bottom_depth_ft + 1e-9
        bed_n = bottom_n if culvert.bottom_depth_ft or culvert.blocked_ft else culvert.n
        walls = 2 * np.hypot(np.diff(half), step) * np.where(low, bottom_n, culvert.n) ** 1.5
        friction = self.widths[0] * bed_n**1.5 + np.concatenate([[1e-12], walls.cumsum()])
        self.conveyances = MANNING_K * self.areas ** (5 / 3) / friction ** (2 / 3)
        self.full_sqft = float(self.areas[-1])
        roofed = friction[-1] + self.widths[-1] * culvert.n**1.5
        self.full_conveyance = float(MANNING_K * self.full_sqft ** (5 / 3) / roofed ** (2 / 3))
        self._critical_cfs = np.maximum.accumulate(np.sqrt(GRAVITY_FPS2 * self.areas**3 / (self.widths + 1e-9)))

    def area_sqft(self, depth_ft: Array | float) -> Array:
        return np.interp(depth_ft, self.depths, self.areas)

    def head_ft(self, q_cfs: float, depth_ft: Array | float) -> Array:
        return (q_cfs / self.area_sqft(depth_ft)) ** 2 / (2 * GRAVITY_FPS2)

    def critical_depth_ft(self, q_cfs: float) -> float:
        return max(float(np.interp(q_cfs, self._critical_cfs, self.depths)), 1e-4)

    def specific_force(self, q_cfs: float, depth_ft: float) -> float:
        pressure = np.interp(depth_ft, self.depths, self.moments) + max(depth_ft - self.rise_ft, 0) * self.full_sqft
        return float(pressure + q_cfs**2 / (GRAVITY_FPS2 * self.area_sqft(depth_ft)))

    def inlet_depth_ft(self, q_cfs: float, outlet_depth_ft: float) -> float:
        """Subcritical flow worked up from the outlet. Above the crown, a depth is that of the pressure line."""
        gain = (q_cfs / self.full_conveyance) ** 2 - self.slope  # of depth, for each foot that the barrel is full
        remaining, depth = self.length_ft, outlet_depth_ft
        if depth >= self.rise_ft:
            if depth + gain * remaining >= self.rise_ft:
                return depth + gain * remaining
            remaining, depth = remaining + (depth - self.rise_ft) / gain, self.rise_ft
        deepens = self._friction_slope(q_cfs, depth) > self.slope
        limit = self.rise_ft if deepens else min(self.critical_depth_ft(q_cfs), depth)
        depth, beyond = self._direct_step(q_cfs, depth, limit, remaining, upstream=True)
        return depth + max(gain, 0) * beyond if deepens else depth

    def outlet_depth_ft(self, q_cfs: float, inlet_depth_ft: float) -> float:
        """Supercritical flow worked down from the inlet. It stops at critical depth, if it slows to that."""
        slows = self._friction_slope(q_cfs, inlet_depth_ft) > self.slope
        limit = self.critical_depth_ft(q_cfs) if slows else inlet_depth_ft / 10
        return self._direct_step(q_cfs, inlet_depth_ft, limit, self.length_ft, upstream=False)[0]

    def _friction_slope(self, q_cfs: float, depth_ft: Array | float) -> Array:
        return (q_cfs / np.interp(depth_ft, self.depths, self.conveyances)) ** 2

    def _direct_step(
        self, q_cfs: float, start: float, limit: float, length: float, *, upstream: bool
    ) -> tuple[float, float]:
        """The depth after this length, and the length left over if the depth reaches its limit first."""
        depths = np.linspace(start, limit, _PROFILE_STEPS + 1)
        excess = (self._friction_slope(q_cfs, depths) - self.slope) * (1 if upstream else -1)
        if (passed := np.flatnonzero(excess * excess[0] <= 0)).size:  # normal depth is approached, never passed
            at = max(int(passed[0]), 1)
            normal = depths[at - 1] + (depths[at] - depths[at - 1]) * excess[at - 1] / (
                excess[at - 1] - excess[at] + 1e-30
            )
            depths = normal + (start - normal) * np.linspace(1, 0.01, _PROFILE_STEPS + 1) ** 2
            excess = (self._friction_slope(q_cfs, depths) - self.slope) * (1 if upstream else -1)
        runs = np.abs(2 * np.diff(depths + self.head_ft(q_cfs, depths)) / (excess[:-1] + excess[1:] + 1e-30))
        distances = np.concatenate([[0], runs.cumsum()])
        beyond = 0.0 if passed.size else max(length - float(distances[-1]), 0)
        return float(np.interp(length, distances, depths)), beyond
