"""The rational formula, Q = C i A."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Column, Number, Rows, ask, between, in_unit
from hydraulics.core.methods import FEMA_265, Method, MethodWarning
from hydraulics.core.units import plain
from hydraulics.hydrology.basin import REGULATED, Rainfall
from hydraulics.hydrology.estimate import BASE_FLOOD, BEYOND_LIMITS, Chart, DischargeInputs, Estimate, series, table
from hydraulics.hydrology.runoff.catchment import (
    FLOW_PATH_HELP,
    FlowPath,
    Hours,
    check_flow_path,
    time_of_concentration,
)

_CAUTION_ACRES, MOST_ACRES = 200, 640

METHOD = Method(
    title="Rational formula",
    working="Q = C i A, with A in acres and i the 100-year intensity for a storm as long as the time of concentration. "
    "A table of rainfall is interpolated in logarithms.",
    citation=f"{FEMA_265}, chapter V",
    limits=f"Unregulated watersheds up to {_CAUTION_ACRES} acres, and with caution to {MOST_ACRES}.",
)
TOO_LARGE = MethodWarning(code="area-too-large", message="The watershed is too large for this method.")

RunoffCoefficient = Annotated[Number, between(0.01, 1, "Give a fraction, such as 0.35, not a percentage.")]
Intensity = Annotated[Number, between(0.01, 30, "Give it in inches an hour.")]


class Rational(DischargeInputs):
    method: Literal["rational"] = "rational"
    area_acres: Annotated[Number, between(0.01, 1e6), in_unit("acres")] = ask("Drainage area (acres)")
    runoff_coefficient: RunoffCoefficient = ask("Runoff coefficient, C")
    intensity_in_hr: Intensity | None = ask(
        "100-year rainfall intensity (in/hr)",
        "For a storm as long as the time of concentration. Or leave it blank, and give the rainfall below.",
        default=None,
    )
    rainfall: Annotated[
        tuple[tuple[Annotated[Number, between(1, 2_880)], Rainfall], ...],
        Field(max_length=30),
        Rows((Column("minutes", ("duration", "duration min")), Column("rainfall_in", ("rainfall", "depth")))),
    ] = ask("100-year rainfall by duration", "Minutes and inches, from a precipitation-frequency atlas.", default=())
    tc_hr: Hours | None = ask("Time of concentration (hr)", "With the rainfall table: this, or the path.", default=None)
    flow_path: FlowPath = ask("Flow path", FLOW_PATH_HELP, default=())
    rainfall_2yr_in: Rainfall | None = ask("2-year, 24-hour rainfall (in)", "For sheet flow.", default=None)
    regulated: bool = ask("Dams, detention ponds, canals or diversions regulate the runoff", default=False)

    @model_validator(mode="after")
    def _has_an_intensity(self) -> Self:
        if bool(self.rainfall) == (self.intensity_in_hr is not None):
            raise FieldError("Give either the intensity or the table of rainfall.", "intensity_in_hr")
        if self.rainfall or self.flow_path:
            check_flow_path(self.flow_path, self.tc_hr, self.rainfall_2yr_in)
        if self.rainfall and not (np.diff(sorted(self.rainfall), axis=0) > 0).all():
            raise FieldError(
                "Give each duration once, with more rain in a longer storm: depths, not rates.", "rainfall"
            )
        return self

    def estimate(self) -> Estimate:
        tc_hr, tables, warnings = time_of_concentration(self.flow_path, self.tc_hr, self.rainfall_2yr_in)
        intensity = self.intensity_in_hr or self._intensity(tc_hr * 60)
        q_cfs = self.runoff_coefficient * intensity * self.area_acres
        area = f"{plain(self.area_acres)} acres"
        if self.area_acres > MOST_ACRES:
            warnings.append(TOO_LARGE.at(detail=f"{area}, over {MOST_ACRES}"))
        elif self.area_acres > _CAUTION_ACRES:
            warnings.append(BEYOND_LIMITS.at(detail=f"{area}: over {_CAUTION_ACRES}, use it with caution"))
        facts = [("C", self.runoff_coefficient), ("i (in/hr)", intensity), ("A (acres)", self.area_acres)]
        return Estimate(
            q_cfs={BASE_FLOOD: q_cfs},
            level=3,
            method=METHOD,
            figures={"intensity_in_hr": intensity} | ({"tc_hr": tc_hr} if tc_hr else {}),
            tables=(*tables, table("Q = C i A", facts)),
            charts=(self._chart(tc_hr * 60, intensity, q_cfs),),
            warnings=(*warnings, *([REGULATED] if self.regulated else [])),
        )

    def _intensity(self, tc_minutes: float) -> float:
        minutes, depths = np.transpose(sorted(self.rainfall))
        if not minutes[0] <= round(tc_minutes, 6) <= minutes[-1]:
            raise FieldError(
                f"The table does not span the time of concentration, {tc_minutes:.1f} minutes.", "rainfall"
            )
        return float(np.exp(np.interp(np.log(tc_minutes), np.log(minutes), np.log(depths))) * 60 / tc_minutes)

    def _chart(self, tc_minutes: float, intensity: float, q_cfs: float) -> Chart:
        if self.rainfall:
            minutes, depths = np.transpose(sorted(self.rainfall))
            lines = (
                series("100-year", minutes, depths * 60 / minutes),
                series("Site", [tc_minutes], [intensity], "points"),
            )
            return Chart(
                title="Rainfall intensity",
                x_label="Duration (min)",
                y_label="Intensity (in/hr)",
                scale="log",
                series=lines,
            )
        lines = (
            series("Q = C i A", [0, 1], [0, intensity * self.area_acres]),
            series("Site", [self.runoff_coefficient], [q_cfs], "points"),
        )
        return Chart(
            title="How the peak depends on C",
            x_label="Runoff coefficient",
            y_label="Peak discharge (cfs)",
            series=lines,
        )
