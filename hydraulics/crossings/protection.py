"""Riprap and its filter, and the drain at the end of a deck."""

from decimal import Decimal
from math import atan, radians, sin, sqrt
from typing import Annotated, Self

from pydantic import model_validator

from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Inputs, Number, Roughness, Slope, ask, between, one_of
from hydraulics.core.methods import HEC_11, HEC_23, ITD_APPENDIX_B, Method
from hydraulics.core.units import GRAVITY_FPS2, hundredths
from hydraulics.core.working import Working, feet
from hydraulics.crossings.scour import SECOND_HAND, Depth, Velocity, froude

BANK_RIPRAP = Method(
    title="Riprap on a bank or bed",
    working="D50 = 0.001 C V³ / (d^0.5 K1^1.5), where K1 = (1 - sin²θ / sin²φ)^0.5 for a bank at θ and rock that "
    "rests at φ, and C = 2.12 / (Ss - 1)^1.5 × (SF / 1.2)^1.5.",
    citation=HEC_11,
    limits=f"Uniform or gradually varied flow. {SECOND_HAND}",
)
PIER_RIPRAP = Method(
    title="Riprap at a pier",
    working="D50 = 0.692 (K V)² / ((Ss - 1) 2g), with K of 1.5 for a round nose and 1.7 for a square one.",
    citation=HEC_23,
    limits=SECOND_HAND,
)
ABUTMENT_RIPRAP = Method(
    title="Riprap at an abutment",
    working="D50 = y K Fr² / (Ss - 1) up to a Froude number of 0.8, with K of 0.89 for a spill-through abutment and "
    "1.02 for a wall. Above it Fr² is raised to the power 0.14, and K is 0.61 or 0.69.",
    citation=f"{HEC_23}; {ITD_APPENDIX_B}, B.10.09",
    limits=f"ITD protects abutments with riprap in place of computing their scour. {SECOND_HAND}",
)
FILTER_TEST = Method(
    title="Need for filter fabric",
    working="No fabric is needed if the riprap's D15 is under 5 times the soil's D85, and between 5 and 40 times the "
    "soil's D15, and the riprap's D50 is under 40 times the soil's.",
    citation=f"{ITD_APPENDIX_B}, figure B-22",
    limits="The soil's sizes come from a sieve analysis.",
)
SLOTTED_DRAIN = Method(
    title="Slotted drain",
    working="L = 0.6 Q^0.42 S^0.3 (1 / (n Sx))^0.6 takes in all of the gutter's flow.",
    citation=f"{ITD_APPENDIX_B}, B.10.11",
    limits="A gutter of uniform cross slope, with no allowance for clogging.",
)

Abutment = Annotated[str, one_of({"spill-through": "Sloping (spill-through)", "wall": "Vertical wall"})]
_Grain = Annotated[Number, between(0.0001, 5_000, "Give it in millimeters.")]
_Stone = Annotated[Number, between(20, 5_000, "Give it in millimeters: 1 ft is 305, and 1 in is 25.")]
_Gravity = Annotated[Number, between(1.5, 4, "Give the ratio to water, such as 2.65, not lb/ft³.")]
_ROCK = "Specific gravity of the rock"


def _sized(method: Method, d50_ft: float, *steps: tuple[str, str]) -> Working:
    answer = f"The median stone, D50, is {feet(d50_ft)} ({12 * d50_ft:.1f} in)."
    return Working(method=method, answer=answer, value=d50_ft, steps=steps)


class BankRiprap(Inputs):
    velocity_fps: Velocity = ask("Mean velocity in the channel (ft/s)")
    depth_ft: Depth = ask("Mean depth in the channel (ft)")
    side_slope: Annotated[Number, between(0.1, 100)] | None = ask(
        "Side slope", "Feet across for each foot of rise: 2 for 2:1. Leave blank for the bed.", default=None
    )
    repose_deg: Annotated[Number, between(25, 45)] = ask("The rock's angle of repose (degrees)", default=41)
    specific_gravity: _Gravity = ask(_ROCK, default=2.65)
    stability: Annotated[Number, between(1, 3)] = ask(
        "Stability factor", "1.2 on a straight reach; more in bends and turbulence.", default=1.2
    )

    @property
    def _lean(self) -> float:
        return sin(atan(1 / self.side_slope)) / sin(radians(self.repose_deg)) if self.side_slope else 0

    @model_validator(mode="after")
    def _rock_stays_on_the_bank(self) -> Self:
        if self._lean >= 0.999:
            raise FieldError("Rock will not rest on so steep a bank.", "side_slope")
        return self

    def estimate(self) -> Working:
        k1 = sqrt(1 - self._lean**2)
        c = 2.12 / (self.specific_gravity - 1) ** 1.5 * (self.stability / 1.2) ** 1.5
        d50_ft = 0.001 * c * self.velocity_fps**3 / (self.depth_ft**0.5 * k1**1.5)
        return _sized(BANK_RIPRAP, d50_ft, ("Bank factor, K1", f"{k1:.3f}"), ("Correction, C", f"{c:.3f}"))


class PierRiprap(Inputs):
    velocity_fps: Velocity = ask("Velocity just upstream of the pier (ft/s)")
    nose: Annotated[str, one_of({"round": "Round", "square": "Square"})] = ask("Nose")
    specific_gravity: _Gravity = ask(_ROCK, default=2.65)

    def estimate(self) -> Working:
        velocity = self.velocity_fps * (1.5 if self.nose == "round" else 1.7)
        d50_ft = 0.692 * velocity**2 / ((self.specific_gravity - 1) * 2 * GRAVITY_FPS2)
        return _sized(PIER_RIPRAP, d50_ft, ("Velocity at the pier, K V", f"{hundredths(velocity)} ft/s"))


class AbutmentRiprap(Inputs):
    velocity_fps: Velocity = ask("Mean velocity under the bridge (ft/s)")
    depth_ft: Depth = ask("Depth under the bridge (ft)")
    abutment: Abutment = ask("Abutment")
    specific_gravity: _Gravity = ask(_ROCK, default=2.65)

    def estimate(self) -> Working:
        fr, wall = froude(self.velocity_fps, self.depth_ft), self.abutment == "wall"
        k, power = (1.02 if wall else 0.89, 2) if fr <= 0.8 else (0.69 if wall else 0.61, 0.28)
        d50_ft = self.depth_ft * k * fr**power / (self.specific_gravity - 1)
        return _sized(ABUTMENT_RIPRAP, d50_ft, ("Froude number", f"{fr:.2f}"), ("K", str(k)))


class Filter(Inputs):
    riprap_d15_mm: _Stone = ask("Riprap D15 (mm)")
    riprap_d50_mm: _Stone = ask("Riprap D50 (mm)")
    soil_d15_mm: _Grain = ask("Soil D15 (mm)")
    soil_d50_mm: _Grain = ask("Soil D50 (mm)")
    soil_d85_mm: _Grain = ask("Soil D85 (mm)")

    @model_validator(mode="after")
    def _sizes_in_order(self) -> Self:
        for finer, coarser in (("riprap_d15", "riprap_d50"), ("soil_d15", "soil_d50"), ("soil_d50", "soil_d85")):
            if getattr(self, f"{finer}_mm") > getattr(self, f"{coarser}_mm"):
                raise FieldError(f"This cannot be smaller than {finer[-3:].upper()}.", f"{coarser}_mm")
        if self.soil_d50_mm >= self.riprap_d50_mm:
            raise FieldError("The soil must be finer than the riprap. Give both in millimeters.", "soil_d50_mm")
        return self

    @property
    def _tests(self) -> list[tuple[str, Decimal, bool]]:
        """Each test, its ratio, and whether that passes."""
        holding = hundredths(self.riprap_d15_mm / self.soil_d85_mm)
        draining = hundredths(self.riprap_d15_mm / self.soil_d15_mm)
        uniform = hundredths(self.riprap_d50_mm / self.soil_d50_mm)
        return [
            ("Riprap D15 / soil D85: under 5", holding, holding < 5),
            ("Riprap D15 / soil D15: between 5 and 40", draining, 5 < draining < 40),
            ("Riprap D50 / soil D50: under 40", uniform, uniform < 40),
        ]

    @property
    def needs_fabric(self) -> bool:
        return not all(passes for _, _, passes in self._tests)

    def estimate(self) -> Working:
        steps = tuple((test, f"{ratio}: {'passes' if passes else 'fails'}") for test, ratio, passes in self._tests)
        answer = "Filter fabric is required." if self.needs_fabric else "No filter fabric is required."
        return Working(method=FILTER_TEST, answer=answer, steps=steps)


class SlottedDrain(Inputs):
    gutter_cfs: Annotated[Number, between(0.001, 100, "Give the flow in one gutter, in cfs.")] = ask(
        "Gutter flow (cfs)"
    )
    grade: Slope = ask("Grade along the road (ft/ft)")
    cross_slope: Slope = ask("Cross slope of the pavement (ft/ft)")
    pavement_n: Roughness = ask("Pavement n", default=0.016)

    def estimate(self) -> Working:
        length_ft = 0.6 * self.gutter_cfs**0.42 * self.grade**0.3 / (self.pavement_n * self.cross_slope) ** 0.6
        return Working(method=SLOTTED_DRAIN, answer=f"The drain must be {feet(length_ft)} long.", value=length_ft)
