"""Scour at a bridge, by HEC-18's equations for sand and gravel beds."""

from math import cos, radians, sin, sqrt
from typing import Annotated, Self

from pydantic import model_validator

from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Discharge, Inputs, Number, ask, between, one_of
from hydraulics.core.methods import HEC_18, Method
from hydraulics.core.units import FEET_PER_METER, GRAVITY_FPS2, hundredths
from hydraulics.core.working import Working, feet

SECOND_HAND = "The equation and its factors were checked against secondary sources, not the manual itself."
CONTRACTION_SCOUR = Method(
    title="Contraction scour",
    working="The bed upstream moves if its velocity passes Vc = 11.17 y^(1/6) D50^(1/3). Then the depth after scour is "
    "y1 (Q2/Q1)^(6/7) (W1/W2)^k1; otherwise it is [0.0077 Q² / ((1.25 D50)^(2/3) W²)]^(3/7). Scour is that less the "
    "present depth.",
    citation=HEC_18,
    limits=f"Sand and gravel, with a free water surface under the bridge. {SECOND_HAND}",
)
PIER_SCOUR = Method(
    title="Pier scour",
    working="ys = 2.0 K1 K2 K3 a^0.65 y^0.35 Fr^0.43, for a pier of width a. At a round nose in line with the flow it "
    "is at most 2.4 a, or 3.0 a above a Froude number of 0.8.",
    citation=HEC_18,
    limits=f"Sand and gravel, with no armoring, debris or exposed footing. {SECOND_HAND}",
)

Depth = Annotated[Number, between(0.01, 200, "Give a depth, not an elevation.")]
Velocity = Annotated[Number, between(0.01, 60, "Give a velocity in feet per second, not a discharge.")]
Width = Annotated[Number, between(0.1, 20_000)]
BedSize = Annotated[Number, between(0.2, 2_000, "Finer beds are cohesive: HEC-18's equations stop at 0.2 mm.")]
Angle = Annotated[Number, between(0, 90, "A pier in line with the flow has 0.")]

_MOST_DEPTH_RATIO = 10  # our own: past it, one of the two depths can only be a slip
_K1 = {"round": 1.0, "square": 1.1, "sharp": 0.9}
_K3 = {"plane": 1.1, "medium-dunes": 1.2, "large-dunes": 1.3}
_EXPONENTS = {"bed": 0.59, "mixed": 0.64, "suspended": 0.69}
Nose = Annotated[str, one_of({"round": "Round, or cylinders", "square": "Square", "sharp": "Sharp"})]
BedForm = Annotated[
    str,
    one_of(
        {
            "plane": "Plane, antidunes or dunes under 10 ft",
            "medium-dunes": "Dunes of 10 to 30 ft",
            "large-dunes": "Dunes over 30 ft",
        }
    ),
]
_Transport = Annotated[
    str, one_of({"suspended": "Mostly in suspension", "mixed": "Partly in suspension", "bed": "Mostly along the bed"})
]


def froude(velocity_fps: float, depth_ft: float) -> float:
    return velocity_fps / sqrt(GRAVITY_FPS2 * depth_ft)


class Contraction(Inputs):
    approach_cfs: Discharge = ask("Discharge in the channel upstream (cfs)")
    approach_width_ft: Width = ask("Width of that channel (ft)")
    approach_depth_ft: Depth = ask("Its mean depth (ft)")
    opening_cfs: Discharge = ask("Discharge under the bridge (cfs)")
    opening_width_ft: Width = ask(
        "Width under the bridge, less the piers (ft)",
        "Measured as the channel's was: both at the bed, or both at the top.",
    )
    opening_depth_ft: Depth = ask("Mean depth there, before scour (ft)")
    d50_mm: BedSize = ask("Median size of the bed, D50 (mm)")
    transport: _Transport = ask(
        "The bed material travels", "In suspension gives the most scour where the stream narrows.", default="suspended"
    )

    @model_validator(mode="after")
    def _depths_are_alike(self) -> Self:
        (least, _), (most, field) = sorted((getattr(self, f), f) for f in ("approach_depth_ft", "opening_depth_ft"))
        if most > _MOST_DEPTH_RATIO * least:
            raise FieldError(f"One depth is {most / least:.0f} times the other. Give depths, not elevations.", field)
        return self

    def estimate(self) -> Working:
        d50_ft, y1 = self.d50_mm / 1000 * FEET_PER_METER, self.approach_depth_ft
        velocity = self.approach_cfs / (self.approach_width_ft * y1)
        critical = 11.17 * y1 ** (1 / 6) * d50_ft ** (1 / 3)
        if live := velocity > critical:
            narrowing = (self.approach_width_ft / self.opening_width_ft) ** _EXPONENTS[self.transport]
            y2 = y1 * (self.opening_cfs / self.approach_cfs) ** (6 / 7) * narrowing
        else:
            y2 = (0.0077 * (self.opening_cfs / self.opening_width_ft) ** 2 / (1.25 * d50_ft) ** (2 / 3)) ** (3 / 7)
        scour_ft = max(y2 - self.opening_depth_ft, 0)
        steps = (
            ("Depth upstream", feet(y1)),
            ("Velocity upstream", f"{hundredths(velocity)} ft/s"),
            ("Velocity that moves the bed", f"{hundredths(critical)} ft/s"),
            (
                "Bed upstream",
                f"Moving: live-bed scour, k1 = {_EXPONENTS[self.transport]}" if live else "At rest: clear-water scour",
            ),
            ("Width upstream, and under the bridge", f"{feet(self.approach_width_ft)}, {feet(self.opening_width_ft)}"),
            ("Discharge upstream, and under the bridge", f"{self.approach_cfs:,.0f} cfs, {self.opening_cfs:,.0f} cfs"),
            ("Depth before scour", feet(self.opening_depth_ft)),
            ("Depth at equilibrium", feet(y2)),
        )
        answer = f"{'Live-bed' if live else 'Clear-water'} contraction scour is {feet(scour_ft)}."
        return Working(method=CONTRACTION_SCOUR, answer=answer, value=scour_ft, steps=steps)


class Pier(Inputs):
    width_ft: Annotated[Number, between(0.1, 200, "Give it in feet.")] = ask("Pier width (ft)")
    nose: Nose = ask("Nose")
    depth_ft: Depth = ask("Depth just upstream (ft)")
    velocity_fps: Velocity = ask("Velocity just upstream (ft/s)")
    angle_deg: Angle = ask("Angle between the pier and the flow (degrees)", default=0)
    length_ft: Width | None = ask("Pier length (ft)", "Needed if it stands at an angle.", default=None)
    bed_form: BedForm = ask("Bed", default="plane")

    @model_validator(mode="after")
    def _skewed_pier_has_a_length(self) -> Self:
        if self.angle_deg and self.length_ft is None:
            raise FieldError("A pier at an angle needs its length.", "length_ft")
        return self

    def estimate(self) -> Working:
        a, angle, fr = self.width_ft, radians(self.angle_deg), froude(self.velocity_fps, self.depth_ft)
        k1 = _K1[self.nose] if self.angle_deg <= 5 else 1.0
        k2 = (cos(angle) + min(max((self.length_ft or a) / a, 1), 12) * sin(angle)) ** 0.65
        k3 = _K3[self.bed_form]
        scour_ft = 2 * k1 * k2 * k3 * a**0.65 * self.depth_ft**0.35 * fr**0.43
        steps = [
            ("Depth and velocity", f"{feet(self.depth_ft)}, {hundredths(self.velocity_fps)} ft/s"),
            ("Froude number", f"{fr:.2f}"),
            ("K1, K2 and K3", f"{k1:.2f}, {k2:.2f} and {k3:.2f}"),
            ("By the equation", feet(scour_ft)),
        ]
        if self.nose == "round" and not self.angle_deg and scour_ft > (most_ft := a * (2.4 if fr <= 0.8 else 3.0)):
            scour_ft = most_ft
            steps.append(("Limit for a round nose in line with the flow", feet(most_ft)))
        answer = f"Scour at the pier is {feet(scour_ft)}."
        return Working(method=PIER_SCOUR, answer=answer, value=scour_ft, steps=tuple(steps))
