"""One standard step: the energy balance between a section and its neighbor, for many discharges at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hydraulics.core.errors import InputError
from hydraulics.core.memory import remembered
from hydraulics.core.solve import find_roots
from hydraulics.core.units import Array
from hydraulics.sections.depths import critical_wse, first_and_last
from hydraulics.sections.geometry import Section, Wetted

FRICTION_SLOPES = {
    "conveyance": "Average conveyance",
    "arithmetic": "Arithmetic mean",
    "geometric": "Geometric mean",
    "harmonic": "Harmonic mean",
    "automatic": "Chosen at each step by the kind of profile",
}

_BALANCED_FT = 5e-5
_TRIALS = 8
_PAIR_FT = np.array([[0.0], [0.001]])
# Energy rises with depth at 1 - Froude^2. Like HEC-RAS, look for critical depth when the Froude number passes 0.94.
_SURELY_SUBCRITICAL = 1 - 0.94**2


class Link(NamedTuple):
    """The stream from a section to the next one downstream."""

    lengths_ft: tuple[float, float, float]  # left overbank, channel, right overbank
    contraction: float = 0.1
    expansion: float = 0.3
    friction_slope: str = "conveyance"


class Water(NamedTuple):
    """Each discharge at one section."""

    section: Section
    q_cfs: Array
    wetted: Wetted
    critical_assumed: NDArray[np.bool_]

    @classmethod
    def at(cls, section: Section, q_cfs: Array, wse_ft: Array, critical_assumed: object = False) -> "Water":
        return cls(section, q_cfs, section.wetted(wse_ft), np.full(len(q_cfs), critical_assumed, dtype=bool))

    @property
    def wse_ft(self) -> Array:
        return self.wetted.wse_ft

    @property
    def eg_ft(self) -> Array:
        return self.wetted.wse_ft + self.wetted.velocity_head_ft(self.q_cfs)

    def take(self, rows: object) -> "Water":
        return Water(self.section, self.q_cfs[rows], self.wetted.take(rows), self.critical_assumed[rows])  # type: ignore[call-overload]

    def replaced(self, rows: object, wse_ft: Array | float, critical_assumed: object = False) -> "Water":
        wse, assumed = self.wse_ft.copy(), self.critical_assumed.copy()
        wse[rows], assumed[rows] = wse_ft, critical_assumed  # type: ignore[call-overload]
        return Water.at(self.section, self.q_cfs, wse, assumed)


@remembered
def step_upstream(section: Section, link: Link, below: Water, q_cfs: Array) -> Water:
    """Solve upstream energy = downstream energy + friction loss + transition loss, for subcritical flow.

    The search starts from the depth below, as HEC-RAS's does, and so finds the same one of several answers.
    Where no subcritical water surface balances, critical depth is assumed [QUICK-2, chapter 5].
    """
    surplus_ft = _balance(link, below, q_cfs, going_upstream=True)
    invert = section.invert_ft
    wse = np.maximum(below.wse_ft + max(invert - below.section.invert_ft, 0), invert + 0.05)
    surplus, energy = surplus_ft(section.wetted(wse + _PAIR_FT))
    before, surplus_before, energy_before = wse + _PAIR_FT[1], surplus[1], energy[1]
    surplus, energy, wetted = surplus[0], energy[0], None
    with np.errstate(all="ignore"):
        for _ in range(_TRIALS):
            run = wse - before
            slope, energy_slope = (surplus - surplus_before) / run, (energy - energy_before) / run
            move = surplus / slope
            if wetted is not None and np.abs(move).max() < _BALANCED_FT:
                break
            half_depth = (wse - invert) / 2
            before, surplus_before, energy_before = wse, surplus, energy
            # A step too small to measure a slope by would spoil the discharges that have already balanced.
            wse = wse - np.fmax(np.fmin(np.where(np.abs(move) < 1e-7, 1e-7, move), half_depth), -2 * half_depth)
            wetted = section.wetted(wse)
            surplus, energy = surplus_ft(wetted)
    assert wetted is not None
    found = (
        (np.abs(move) < _BALANCED_FT) & (np.abs(surplus) < 0.001) & (energy_slope > _SURELY_SUBCRITICAL) & (slope > 0)
    )
    water = Water(section, q_cfs, wetted._replace(wse_ft=np.where(found, wse - move, wse)), ~found)
    if found.all():
        return water
    doubtful = ~found
    searched = _search(section, link, below.take(doubtful), q_cfs[doubtful], going_upstream=True)
    return water.replaced(doubtful, searched.wse_ft, searched.critical_assumed)


@remembered
def step_downstream(section: Section, link: Link, above: Water, q_cfs: Array) -> Water:
    """The same balance for supercritical flow, which is controlled from upstream."""
    return _search(section, link, above, q_cfs, going_upstream=False)


def water_of_energy(section: Section, q_cfs: Array, eg_ft: Array) -> Water:
    """The subcritical water surface that has this energy, or critical depth if there is none."""
    return _root_beyond_critical(section, q_cfs, lambda at: at.wse_ft + at.velocity_head_ft(q_cfs) - eg_ft, True)


def other_balance_ft(water: Water, link: Link, below: Water) -> Array:
    """The highest subcritical water surface that balances, to tell whether the one found is the only one."""
    return _search(water.section, link, below, water.q_cfs, going_upstream=True).wse_ft


def _balance(
    link: Link, known: Water, q_cfs: Array, *, going_upstream: bool
) -> Callable[[Wetted], tuple[Array, Array]]:
    """For a trial water surface: how far its energy is above what the balance needs, and that energy."""
    lengths, sign = np.array(link.lengths_ft), 1 if going_upstream else -1
    known_head, known_conveyance = known.wetted.velocity_head_ft(known.q_cfs), known.wetted.conveyance
    known_energy, both_cfs = known.wse_ft + known_head, q_cfs + known.q_cfs
    # The length is weighted by the mean flow in each of the three parts.
    known_length, weight = known.wetted.flow_shares @ lengths * known.q_cfs / both_cfs, q_cfs / both_cfs

    def surplus_ft(here: Wetted) -> tuple[Array, Array]:
        head = here.velocity_head_ft(q_cfs)
        if link.friction_slope == "conveyance":
            friction_slope = (both_cfs / (here.conveyance + known_conveyance)) ** 2
        else:
            slopes = (q_cfs / here.conveyance) ** 2, (known.q_cfs / known_conveyance) ** 2
            friction_slope = _mean_slope(link.friction_slope, *slopes, going_upstream)
        slowing = (head - known_head) * sign
        loss = friction_slope * (here.flow_shares @ lengths * weight + known_length)
        loss += np.maximum(link.expansion * slowing, -link.contraction * slowing)
        energy = here.wse_ft + head
        return energy - known_energy - sign * loss, energy

    return surplus_ft


def _mean_slope(method: str, here: Array, known: Array, subcritical: bool) -> Array:
    means = {
        "arithmetic": (here + known) / 2,
        "geometric": np.sqrt(here * known),
        "harmonic": 2 * here * known / (here + known),
    }
    if method == "automatic":
        return np.where(here > known, means["arithmetic"], means["harmonic" if subcritical else "geometric"])
    return means[method]


def _search(section: Section, link: Link, known: Water, q_cfs: Array, *, going_upstream: bool) -> Water:
    balance = _balance(link, known, q_cfs, going_upstream=going_upstream)
    return _root_beyond_critical(section, q_cfs, lambda wetted: balance(wetted)[0], going_upstream)


def _root_beyond_critical(section: Section, q_cfs: Array, surplus_ft: Callable[[Wetted], Array], above: bool) -> Water:
    """Scan the whole section for the root farthest above critical depth, or farthest below it."""
    levels, critical = section.table.wse_ft, critical_wse(section, q_cfs).wse_ft
    sign = 1 if above else -1
    with np.errstate(all="ignore"):
        short = surplus_ft(section.table.take(np.s_[:, None])).T <= 0
    if above and short[:, -1].any():
        raise InputError("No water surface balances the energy here. Check the discharge, the lengths and the units.")
    short[:, 0] = False  # no depth means unbounded energy
    beyond = sign * (levels - critical[:, None]) > 0
    short = np.where(beyond, short, (surplus_ft(section.wetted(critical)) <= 0)[:, None])
    crossings = short[:, :-1] & ~short[:, 1:] if above else ~short[:, :-1] & short[:, 1:]
    step, balanced = first_and_last(crossings)[above], np.asarray(crossings.any(axis=1))
    limit = np.maximum if above else np.minimum
    low, high = (np.where(balanced, limit(levels[end], critical), critical) for end in (step, step + 1))
    wse = find_roots(lambda wse: sign * surplus_ft(section.wetted(wse)), np.maximum(low, levels[0] + 1e-6), high)
    return Water.at(section, q_cfs, wse, ~balanced)
