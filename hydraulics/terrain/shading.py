"""Terrain as a picture: lit from the northwest, with contours."""

import numpy as np

from hydraulics.core.units import Array

_LIGHT = np.array([-0.5, 0.5, 0.5**0.5])  # east, north and up
_STEEPER = 4  # floodplains are so flat that their true relief would not show
_HEAVY_EVERY = 5


def hillshade(heights_ft: Array, cell_ft: float) -> Array:
    """From 0, dark, to 1, for rows from north to south. Level ground is 0.71, and NaN stays NaN."""
    south, east = (_STEEPER * each / cell_ft for each in _rises_ft(heights_ft))
    lit = (_LIGHT[2] - _LIGHT[0] * east + _LIGHT[1] * south) / np.sqrt(1 + east**2 + south**2)
    return np.where(np.isnan(heights_ft), np.nan, lit.clip(0, 1))


def contour_ink(heights_ft: Array, interval_ft: float) -> Array:
    """How much of each cell a contour covers. Every fifth is heavier, and they fade where they would run together."""
    levels = np.nan_to_num(heights_ft) / interval_ft
    steepness = np.hypot(*_rises_ft(heights_ft)) / interval_ft
    cells_away = np.abs(levels - levels.round()) / np.maximum(steepness, 1e-9)
    heavy = levels.round() % _HEAVY_EVERY == 0
    ink = (np.where(heavy, 1.2, 0.9) - cells_away).clip(0, 1) * np.where(heavy, 1, 0.6)
    return ink * (2 - steepness * np.where(heavy, 2, 6)).clip(0, 1) * (steepness > 1e-6)


def _rises_ft(heights_ft: Array) -> tuple[Array, Array]:
    """To the south and to the east, in one cell."""
    padded = np.pad(heights_ft, 1, "reflect", reflect_type="odd")
    south, east = (padded[2:, 1:-1] - padded[:-2, 1:-1]) / 2, (padded[1:-1, 2:] - padded[1:-1, :-2]) / 2
    known = ~np.isnan(heights_ft)
    return np.nan_to_num(south) * known, np.nan_to_num(east) * known
