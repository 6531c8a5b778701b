"""Sections with the terrain put in place of some of their ground."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from hydraulics.audit.overlay import Mask, Overlay
from hydraulics.core.units import Array
from hydraulics.doubts.doubt import Edit, of_sections
from hydraulics.profiles.output import Key
from hydraulics.sections.boundary import Point
from hydraulics.sections.survey import CrossSection

_SAME_FT = 0.01


def with_terrain(places: Mapping[Key, tuple[Overlay, Mask]]) -> Edit:
    def edit(key: Key, survey: CrossSection) -> dict[str, Any]:
        grounds = {name: getattr(survey, name) for name in ("points", "proposed_points")}
        return {name: mended(points, *places[key]) for name, points in grounds.items() if points}

    return of_sections(places, edit)


def mended(points: Sequence[Point], laid: Overlay, where: Mask) -> tuple[Point, ...]:
    """The points may be a proposal's. What that builds or digs keeps its own elevations."""
    own, today = _single_valued(points), _single_valued(laid.survey.points)
    edges = laid.x[where | np.roll(where, 1) | np.roll(where, -1)]
    x = np.union1d(own[0], edges[(own[0][0] < edges) & (edges < own[0][-1])])
    z, today_z, terrain = np.interp(x, *own), np.interp(x, *today), laid.terrain_at(x)
    true_z = np.where((np.interp(x, laid.x, where) >= 0.5) & np.isfinite(terrain), terrain, today_z)
    z = np.where(z > today_z + _SAME_FT, np.maximum(z, true_z), np.where(z < today_z - _SAME_FT, z, true_z))
    return tuple(zip(x.tolist(), z.tolist(), strict=True))


def _single_valued(points: Sequence[Point]) -> tuple[Array, Array]:
    """Each vertical face leans by a hair."""
    x, z = np.transpose(points)
    return x + 1e-6 * (np.arange(len(x)) - np.searchsorted(x, x)), z
