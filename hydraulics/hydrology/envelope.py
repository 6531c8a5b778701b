"""Arizona's Level 1 discharge: the envelope curve of SSA 2-96, figure D-1.

FloodReview has no copy of the curve and does not guess one. It takes the user's reading of the figure, or a
table that the community has digitized from it.
"""

from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import Column, Discharge, DrainageArea, Inputs, Rows, Source, ask
from hydraulics.core.methods import SSA_2_96, Method, MethodWarning
from hydraulics.core.units import plain
from hydraulics.hydrology.estimate import BASE_FLOOD, Chart, DischargeInputs, Estimate, area_chart, series

_Points = tuple[tuple[float, float], ...]

# The only two values that the standard's text gives: examples I2 and D1.
PUBLISHED_POINTS: _Points = ((0.8, 3_090), (17, 31_000))
# Our own allowance for reading a log-log chart. It decides a warning, never a discharge.
_PLAUSIBLE_FACTOR = 1.25

_LINE = "a straight log-log line through the only two values printed in SSA 2-96, which is not the curve itself"
UNVERIFIED_READING = MethodWarning(
    code="envelope-reading",
    message=f"The discharge is the applicant's reading of figure D-1. As a plausibility check only, it is set beside "
    f"{_LINE}.",
)
IMPLAUSIBLE = MethodWarning(code="envelope-implausible", message=f"The discharge is far from {_LINE}. Check it.")


def _rising(points: _Points) -> _Points:
    for number, (before, after) in enumerate(pairwise(points), start=2):
        if after[0] <= before[0] or after[1] < before[1]:
            raise InputError(f"Area and discharge must rise from row to row, and row {number} does not.")
    return points


class EnvelopeCurve(Inputs):
    points: Annotated[
        tuple[tuple[DrainageArea, Discharge], ...],
        Field(min_length=2, max_length=200),
        AfterValidator(_rising),
        Rows((Column("area_sqmi", ("drainage area",)), Column("q_cfs", ("discharge", "q100", "flow")))),
    ] = ask("Points on the curve", "Drainage area in square miles and discharge in cfs, smallest first.")
    source: Source = ask("Source", "Who digitized it, and from which copy of figure D-1.")


class EnvelopeDischarge(DischargeInputs):
    method: Literal["az-envelope"] = "az-envelope"
    area_sqmi: DrainageArea = ask("Drainage area (sq mi)")
    reading_cfs: Discharge | None = ask(
        "Discharge read from figure D-1 (cfs)",
        "Leave blank to use the community's digitized curve, if it has one.",
        default=None,
    )
    curve: EnvelopeCurve | None = ask("Digitized curve", default=None)

    @model_validator(mode="after")
    def _has_an_answer(self) -> Self:
        if self.reading_cfs is None:
            if self.curve is None:
                raise FieldError("There is no digitized curve, so read figure D-1 of SSA 2-96.", "reading_cfs")
            low, high = self.curve.points[0][0], self.curve.points[-1][0]
            if not low <= self.area_sqmi <= high:
                raise FieldError(
                    f"The digitized curve covers {plain(low)} to {plain(high)} sq mi only, so read figure D-1.",
                    "reading_cfs",
                )
        return self

    def estimate(self) -> Estimate:
        line_cfs = _plausibility_line_cfs(self.area_sqmi)
        detail = f"the line gives {line_cfs:,.0f} cfs"
        inside = PUBLISHED_POINTS[0][0] <= self.area_sqmi <= PUBLISHED_POINTS[1][0]
        if self.reading_cfs is not None or self.curve is None:
            q_cfs, how = self.reading_cfs or 0.0, "read by the applicant from figure D-1"
            warnings = [UNVERIFIED_READING.at(detail=detail + ("" if inside else ", extended beyond them"))]
        else:
            q_cfs = float(np.exp(np.interp(np.log(self.area_sqmi), *np.log(self.curve.points).T)))
            how, warnings = f"interpolated log-log in a table digitized from figure D-1 ({self.curve.source})", []
        if inside and not 1 / _PLAUSIBLE_FACTOR <= q_cfs / line_cfs <= _PLAUSIBLE_FACTOR:
            warnings.append(IMPLAUSIBLE.at(detail=detail))
        method = Method(
            title="Level 1 envelope curve",
            working=f"The envelope lies above the largest floods gaged in the Southwest. The discharge is {how}.",
            citation=f"{SSA_2_96}, appendix D",
            limits="Conservative by design. It gives the 100-year flood only.",
        )
        return Estimate(
            q_cfs={BASE_FLOOD: q_cfs},
            level=1,
            method=method,
            state="Arizona",
            charts=(self._chart(q_cfs),),
            warnings=tuple(warnings),
        )

    def _chart(self, q_cfs: float) -> Chart:
        lines = [series("Check line, not the curve", *np.transpose(PUBLISHED_POINTS))]
        if self.curve:
            lines.append(series("Digitized curve", *np.transpose(self.curve.points)))
        return area_chart("The envelope", [*lines, series("Site", [self.area_sqmi], [q_cfs], "points")])


def _plausibility_line_cfs(area_sqmi: float) -> float:
    """The straight log-log line through the two published points.

    >>> round(_plausibility_line_cfs(17))
    31000
    """
    (area_1, q_1), (area_2, q_2) = PUBLISHED_POINTS
    return float(q_1 * (area_sqmi / area_1) ** (np.log(q_2 / q_1) / np.log(area_2 / area_1)))
