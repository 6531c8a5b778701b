"""Normal depth and critical depth, for many discharges at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.core.errors import InputError
from hydraulics.core.memory import remembered
from hydraulics.core.solve import find_minima, find_roots
from hydraulics.core.units import Array
from hydraulics.sections.geometry import Section

# Answers closer together than this differ only by the roughness of the survey.
DISTINCT_FT = 0.05


@dataclass(frozen=True)
class Roots:
    """For each discharge, the water surface taken, and another that also satisfies the equation (NaN if none)."""

    wse_ft: Array
    other_wse_ft: Array


def capacity_cfs(section: Section, wse_ft: ArrayLike, slope: float) -> Array:
    """Manning's equation, Q = K S^(1/2) [QUICK-2, chapter 5].

    >>> flume = Section([(0, 4), (0, 0), (20, 0), (20, 4)], roughness=[(0, 0.03)])
    >>> float(capacity_cfs(flume, 4.0, slope=0.002).round(1))
    356.8
    """
    return section.wetted(wse_ft).conveyance * slope**0.5


def normal_wse(section: Section, q_cfs: ArrayLike, slope: float) -> Roots:
    """The water surface at which Manning's equation gives each discharge.

    Conveyance can fall as flat ground goes under, so there may be several. The highest is the safe one.
    """
    needed = np.atleast_1d(q_cfs) / slope**0.5
    levels, conveyance = section.table.wse_ft, section.table.conveyance
    if (needed >= conveyance.max()).any():
        most = conveyance.max() * slope**0.5
        raise InputError(f"The section cannot carry this discharge with a free surface: its most is {most:,.1f} cfs.")

    def solve(step: np.ndarray, sign: int = 1) -> Array:
        return find_roots(lambda wse: sign * (section.wetted(wse).conveyance - needed), levels[step], levels[step + 1])

    enough = conveyance > needed[:, None]
    first, last = first_and_last(~enough[:, :-1] & enough[:, 1:])
    if section.closed:
        # A conduit carries most just below its crown. The root above that is unstable, so the lower one is taken.
        _, falling = first_and_last(enough[:, :-1] & ~enough[:, 1:])
        return Roots(solve(first), np.where(enough[:, -1], np.nan, solve(falling, -1)))
    highest = solve(last)
    lowest = solve(first) if (first != last).any() else highest
    return Roots(highest, np.where(highest - lowest > DISTINCT_FT, lowest, np.nan))


@remembered
def critical_wse(section: Section, q_cfs: ArrayLike) -> Roots:
    """The water surface of least energy, WS + alpha V^2 / 2g, for each discharge [QUICK-2, chapter 5].

    Every dip in the energy curve is searched and the lowest taken, since a section with overbanks can have several.
    """
    q = np.atleast_1d(np.asarray(q_cfs, dtype=float))
    levels = section.table.wse_ft
    row, step = np.nonzero(_energy_dips(section, q))

    def energy_ft(wse: Array) -> Array:
        return wse + section.wetted(wse).velocity_head_ft(q[row, None])

    dips = find_minima(energy_ft, levels[np.maximum(step - 1, 0)], levels[np.minimum(step + 1, len(levels) - 1)])
    energy = energy_ft(dips[:, None])[:, 0]
    least, other = np.empty(len(q)), np.full(len(q), np.nan)
    for index in range(len(q)):
        least[index], *rest = dips[row == index][energy[row == index].argsort()]
        rivals = [wse for wse in rest if abs(wse - least[index]) > DISTINCT_FT]
        if rivals:
            other[index] = rivals[0]
    return Roots(least, other)


def first_and_last(flags: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The columns of the first and the last true value in each row."""
    return flags.argmax(axis=1), flags.shape[1] - 1 - flags[:, ::-1].argmax(axis=1)


def _energy_dips(section: Section, q_cfs: Array) -> np.ndarray:
    energy = section.table.wse_ft + section.table.velocity_head_ft(q_cfs[:, None])
    rises = np.diff(energy, axis=1, prepend=np.inf, append=np.inf) > 0
    return ~rises[:, :-1] & rises[:, 1:]
