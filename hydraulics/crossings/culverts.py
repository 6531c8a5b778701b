"""Culverts by HDS-5: inlet control, outlet control, and the share that goes over the road."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hydraulics.core.methods import HDS_5, HEC_RAS, Method, MethodWarning
from hydraulics.core.solve import find_root
from hydraulics.core.units import hundredths
from hydraulics.crossings.barrels import Barrel
from hydraulics.crossings.passage import Passage
from hydraulics.crossings.structures import INLETS, Culvert
from hydraulics.crossings.weirs import Crest, headwater_for

CULVERT_FLOW = Method(
    title="Culverts",
    working="Inlet control follows HDS-5's equations. Outlet control adds the exit loss, the friction along a water "
    "surface worked up the barrel, and the entrance loss to the tailwater's energy. The higher governs, except that "
    "in a profile, as in HEC-RAS, a barrel filled by a hydraulic jump is under outlet control. The discharge "
    "is divided among the barrels and the road so that all have the same headwater.",
    citation=f"{HDS_5}, table 9; {HEC_RAS}, Modeling Culverts",
    limits="Straight barrels free of debris. Pipe-arches and arches other than circular ones are drawn from their span "
    "and rise, not from a maker's tables.",
)
APPROXIMATE_SHAPE = MethodWarning(
    code="approximate-barrel", message="The pipe-arch is drawn from its span and rise, not from a maker's table."
)
INLET_SET_ASIDE = MethodWarning(
    code="inlet-control-set-aside",
    message="The culvert is computed under outlet control, because a jump fills its barrel or the model says so. "
    "Inlet control would give a higher headwater.",
)

_UNSUBMERGED_TO, _SUBMERGED_FROM = 3.5, 4.0  # of Q / (A sqrt(D))


class Tailwater(NamedTuple):
    wse_ft: float
    eg_ft: float


class Group:
    """Identical barrels side by side. Discharges here are for one of them.

    HDS-5 takes the higher headwater. With `jump_fills`, as in HEC-RAS, a jump that fills the barrel ends inlet control.
    """

    def __init__(self, culvert: Culvert, *, jump_fills: bool = False) -> None:
        self.culvert, self.barrel, self.jump_fills = culvert, Barrel(culvert), jump_fills
        self.inlet_ft = culvert.inlet_invert_ft + culvert.blocked_ft
        self.outlet_ft = culvert.outlet_invert_ft + culvert.blocked_ft

    def inlet_control_ft(self, q_cfs: float) -> float:
        barrel, inlet = self.barrel, INLETS[self.culvert.inlet]
        unit_cfs = barrel.full_sqft * barrel.rise_ft**0.5

        def unsubmerged(x: float) -> float:
            if inlet.form == 2:
                return inlet.k * x**inlet.m
            critical = barrel.critical_depth_ft(x * unit_cfs)
            energy = critical + float(barrel.head_ft(x * unit_cfs, critical))
            return energy / barrel.rise_ft + inlet.k * x**inlet.m + inlet.ks * barrel.slope

        def submerged(x: float) -> float:
            return inlet.c * x**2 + inlet.y + inlet.ks * barrel.slope

        x = q_cfs / unit_cfs
        if _UNSUBMERGED_TO < x < _SUBMERGED_FROM:
            ends = unsubmerged(_UNSUBMERGED_TO), submerged(_SUBMERGED_FROM)
            ratio = float(np.interp(x, (_UNSUBMERGED_TO, _SUBMERGED_FROM), ends))
        else:
            ratio = unsubmerged(x) if x <= _UNSUBMERGED_TO else submerged(x)
        return self.inlet_ft + max(ratio, 0) * barrel.rise_ft

    def outlet_control_ft(self, q_cfs: float, tailwater: Tailwater) -> float:
        depth = self.barrel.inlet_depth_ft(q_cfs, self._outlet_depth_ft(q_cfs, tailwater))
        return self.inlet_ft + depth + (1 + self.culvert.entrance_loss) * float(self.barrel.head_ft(q_cfs, depth))

    def headwater(self, q_cfs: float, tailwater: Tailwater) -> tuple[float, str]:
        """The upstream energy level, and which end controls it."""
        levels = {"outlet": self.outlet_control_ft(q_cfs, tailwater), "inlet": self.inlet_control_ft(q_cfs)}
        if (control := self.culvert.control) not in levels:
            higher = levels["inlet"] > levels["outlet"]
            control = "inlet" if higher and not self._is_filled(q_cfs, levels["inlet"], tailwater) else "outlet"
        return levels[control], control

    def warnings(self, q_cfs: float, tailwater: Tailwater) -> Iterator[MethodWarning]:
        if self.culvert.shape == "pipe-arch":
            yield APPROXIMATE_SHAPE
        if (excess_ft := self.inlet_control_ft(q_cfs) - self.headwater(q_cfs, tailwater)[0]) >= 0.01:
            yield INLET_SET_ASIDE.at(detail=f"by {hundredths(excess_ft)} ft")

    def flow_cfs(self, eg_ft: float, tailwater: Tailwater) -> float:
        """What one barrel passes at this headwater."""
        if eg_ft <= self.headwater(1e-6, tailwater)[0]:
            return 0.0
        most = self.barrel.full_sqft
        while self.headwater(most, tailwater)[0] < eg_ft and most < 1e9:
            most *= 4
        return find_root(lambda q_cfs: self.headwater(q_cfs, tailwater)[0] - eg_ft, 1e-6, most)

    def outlet_velocity_fps(self, q_cfs: float, tailwater: Tailwater) -> float:
        barrel, depth = self.barrel, self._outlet_depth_ft(q_cfs, tailwater)
        shooting = barrel.outlet_depth_ft(q_cfs, barrel.critical_depth_ft(q_cfs))
        if barrel.specific_force(q_cfs, shooting) > barrel.specific_force(q_cfs, depth):
            depth = shooting  # the tailwater cannot hold a jump inside the barrel
        return q_cfs / float(barrel.area_sqft(depth))

    def _is_filled(self, q_cfs: float, inlet_eg_ft: float, tailwater: Tailwater) -> bool:
        """Whether a tailwater above the crown holds a jump in the barrel, against a jet with all the inlet's energy."""
        barrel = self.barrel
        if not self.jump_fills or tailwater.wse_ft < self.outlet_ft + barrel.rise_ft:
            return False
        critical, energy = barrel.critical_depth_ft(q_cfs), inlet_eg_ft - self.inlet_ft

        def spare_ft(depth: float) -> float:
            return energy - depth - float(barrel.head_ft(q_cfs, depth))

        jet = find_root(spare_ft, critical / 100, critical) if spare_ft(critical) > 0 else critical
        shooting, drowned = barrel.outlet_depth_ft(q_cfs, jet), self._outlet_depth_ft(q_cfs, tailwater)
        return barrel.specific_force(q_cfs, drowned) > barrel.specific_force(q_cfs, shooting)

    def _outlet_depth_ft(self, q_cfs: float, tailwater: Tailwater) -> float:
        """Just inside the outlet, where the energy is the tailwater's plus the exit loss."""
        barrel, critical = self.barrel, self.barrel.critical_depth_ft(q_cfs)
        channel_head = tailwater.eg_ft - tailwater.wse_ft

        def surplus_ft(depth: float) -> float:
            head = float(barrel.head_ft(q_cfs, depth))
            return (
                self.outlet_ft + depth + head - tailwater.eg_ft - self.culvert.exit_loss * max(head - channel_head, 0)
            )

        if surplus_ft(critical) >= 0:
            return critical
        level = tailwater.wse_ft - self.outlet_ft
        if level > critical and abs(surplus_ft(level)) < 1e-9:  # as is usual, with an exit loss of 1
            return level
        return find_root(surplus_ft, critical, critical + 2 * abs(surplus_ft(critical)) + barrel.rise_ft + abs(level))


def pass_culverts(groups: Sequence[Group], crest: Crest, q_cfs: float, tailwater: Tailwater) -> Passage:
    def weir_cfs(eg_ft: float) -> float:
        return crest.flow_cfs(eg_ft, tailwater.wse_ft)

    flows = [q_cfs / groups[0].culvert.barrels]
    eg_ft = groups[0].headwater(flows[0], tailwater)[0]
    if len(groups) > 1 or weir_cfs(eg_ft) > 0:
        lowest = max(min(crest.low_ft, *(group.inlet_ft for group in groups)), tailwater.eg_ft)
        eg_ft = headwater_for(
            q_cfs, lambda eg: weir_cfs(eg) + sum(g.culvert.barrels * g.flow_cfs(eg, tailwater) for g in groups), lowest
        )
        flows = [group.flow_cfs(eg_ft, tailwater) for group in groups]
    running = [(group, flow) for group, flow in zip(groups, flows, strict=True) if flow > 0]
    over_cfs = min(weir_cfs(eg_ft), q_cfs)
    controls = [f"{group.headwater(flow, tailwater)[1]} control" for group, flow in running] + ["weir flow"] * (
        over_cfs > 0
    )
    return Passage(
        control=" and ".join(dict.fromkeys(controls)),
        headwater_eg_ft=eg_ft,
        opening_cfs=q_cfs - over_cfs,
        weir_cfs=over_cfs,
        velocity_fps=max((group.outlet_velocity_fps(flow, tailwater) for group, flow in running), default=None),
        warnings=tuple(dict.fromkeys(each for group, flow in running for each in group.warnings(flow, tailwater))),
    )
