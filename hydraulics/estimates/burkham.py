"""Burkham's flood depth, from a width, a slope and a roughness at a few narrow places in a reach."""

from math import hypot
from statistics import fmean, stdev
from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from hydraulics.core.inputs import Column, Inputs, Name, Number, Roughness, Rows, Slope, Station, ask, between, one_of
from hydraulics.core.methods import BURKHAM_REPORT, Method, MethodWarning
from hydraulics.core.working import Working, feet
from hydraulics.estimates.simplified import Profile, check_profile, on_profile

BURKHAM = Method(
    title="Burkham's method",
    working="At each control the depth is d = [n Q / (1.49 a1 a2^(5/3) S^0.5)]^f, where a1 is the reference width over "
    "the reference depth to the power x, and the channel's shape gives x, a2 and f. The mean of those depths is added "
    "to the profile of the bed.",
    citation=f"{BURKHAM_REPORT}, equations 6 to 14",
    limits="Natural channels with rigid boundaries and no structures. The report puts the overall standard error at "
    "25 to 30% of the depth.",
)
FEW_CONTROLS = MethodWarning(
    code="few-controls", message="The method averages several controls, and fewer than three are given."
)
_MANNING_K = 1.49  # as the report has it
_ERROR_WITH_ESTIMATED_N = 0.13


class Shape(NamedTuple):
    x: float
    a2: float
    f: float  # 3 / (5 + 3x). The report's errors are those of its rounded 0.46.


SHAPES = {"parabolic": Shape(0.5, 2 / 3, 0.46), "rectangular": Shape(0, 1, 0.6), "triangular": Shape(1, 0.5, 0.375)}

_Controls = Annotated[
    tuple[tuple[Name, Roughness, Slope, Annotated[Number, between(0.1, 200)], Annotated[Number, between(1, 1e5)]], ...],
    Field(min_length=1, max_length=100),
    Rows(
        (
            Column("name", ("section", "control"), text=True),
            Column("n", ("roughness",)),
            Column("slope"),
            Column("depth_ft", ("reference depth",)),
            Column("width_ft", ("reference width",)),
        )
    ),
]


def control_depth_ft(
    q_cfs: float, n: float, slope: float, reference_depth_ft: float, reference_width_ft: float, shape: str = "parabolic"
) -> float:
    """South Fork Clearwater River, which the report prints as 11.3:

    >>> round(control_depth_ft(12_600, 0.05, 0.008, 7, 124), 2)
    11.4
    """
    x, a2, f = SHAPES[shape]
    a1 = reference_width_ft / reference_depth_ft**x
    return (n * q_cfs / (_MANNING_K * a1 * a2 ** (5 / 3) * slope**0.5)) ** f


def depth_error(f: float, error_log: float) -> float:
    """The standard error in depth, as a share of it, from one in log Q or log n: the mean of its two sides."""
    return (10 ** (f * error_log) - 10 ** (-f * error_log)) / 2


class BurkhamReach(Inputs):
    controls: _Controls = ask(
        "Controls",
        "A row for each narrow place: its name, n and slope, a reference depth above the bed, and the width at that "
        "depth. Choose a depth above which the channel does not suddenly widen.",
    )
    shape: Annotated[str, one_of({name: name.capitalize() for name in SHAPES})] = ask(
        "Channel shape", "Most natural channels are near parabolic.", default="parabolic"
    )
    bed: Profile = ask("Profile of the bed", "Distance upstream and elevation, in feet.")
    distance_ft: Station = ask("Distance of the site (ft)", "Of the upstream end of the work, on the same scale.")

    @model_validator(mode="after")
    def _site_on_profile(self) -> Self:
        check_profile(self.bed, self.distance_ft, "bed")
        return self

    def estimate_for(self, q_cfs: float, q_error_log: float | None = None) -> Working:
        depths = [control_depth_ft(q_cfs, *figures, self.shape) for _, *figures in self.controls]  # type: ignore[call-arg, arg-type]
        depth_ft, bed_ft = fmean(depths), on_profile(self.bed, self.distance_ft)
        error = hypot(_ERROR_WITH_ESTIMATED_N, depth_error(SHAPES[self.shape].f, q_error_log or 0))
        counted = "with the discharge's error" if q_error_log else "if the discharge is exact"
        steps = [(f"Depth at {row[0]}", feet(depth)) for row, depth in zip(self.controls, depths, strict=True)]
        steps.append(("Mean depth of the reach", feet(depth_ft)))
        if len(depths) > 1:
            steps.append(("Standard deviation among the controls", feet(stdev(depths))))
        steps.append((f"Standard error, {counted}", f"{feet(error * depth_ft)} ({error:.0%} of the depth)"))
        steps += [(f"Profile at {x:,.0f} ft", f"bed {feet(z)}, flood {feet(z + depth_ft)}") for x, z in self.bed[:40]]
        return Working(
            method=BURKHAM,
            answer=f"The flood is {feet(depth_ft)} deep, which is {feet(bed_ft + depth_ft)} at the site.",
            value=bed_ft + depth_ft,
            steps=tuple(steps),
            warnings=(FEW_CONTROLS,) * (len(depths) < 3),
        )
