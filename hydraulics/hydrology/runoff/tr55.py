"""TR-55's graphical peak discharge (chapter 4) and its estimate of detention storage (chapter 6)."""

from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Column, Discharge, DrainageArea, Number, Rows, ask, between
from hydraulics.core.methods import FEMA_265, TR_55, Method, MethodWarning
from hydraulics.core.units import ACRES_PER_SQMI, Array, plain
from hydraulics.hydrology import published
from hydraulics.hydrology.basin import Percent, Rainfall
from hydraulics.hydrology.estimate import (
    BASE_FLOOD,
    BEYOND_LIMITS,
    Chart,
    DischargeInputs,
    Estimate,
    flood_table,
    series,
    table,
)
from hydraulics.hydrology.runoff import catchment
from hydraulics.hydrology.runoff.catchment import CurveNumber, FlowPath, Hours, OtherStorms, Storm
from hydraulics.hydrology.runoff.rational import TOO_LARGE

MOST_ACRES = 2_000
_TC_HR = (0.1, 10)
_IA_OVER_P = (0.1, 0.5)
_OUTFLOW_RATIOS = (0.1, 0.8)
_IMPERVIOUS_CURVE_NUMBER = 98
_MOST_UNCONNECTED_PCT = 30
_AREAS_AGREE_WITHIN = 0.02

METHOD = Method(
    title="TR-55 graphical peak discharge",
    working="The curve number turns 24-hour rainfall P into runoff Q. The peak is qu × area × Q × Fp: qu is the unit "
    "peak for the storm type, the time of concentration and Ia/P, and Fp the factor for ponds off the flow path.",
    citation=f"{TR_55}, chapters 2 to 4 and 6; {FEMA_265}, chapter V",
    limits=f"Up to {MOST_ACRES:,} acres, with one main stream, no routing, and no flow split between sewers and "
    "the surface. Times of concentration from 0.1 to 10 hours. Storage may be 25% off, and "
    "does not lower the peak that a study uses.",
)
AT_CHART_EDGE = MethodWarning(
    code="chart-edge", message="A value is off TR-55's chart, so the chart's edge is used, as TR-55 directs."
)


def _composite_curve_number(pervious: float, impervious_pct: float, unconnected_pct: float) -> float:
    """Figures 2-3 and 2-4. Impervious area counts as unconnected only while it is under 30% of the whole.

    >>> round(_composite_curve_number(61, 20, 0)), round(_composite_curve_number(61, 20, 75))
    (68, 66)
    """
    unconnected = unconnected_pct / 100 if impervious_pct < _MOST_UNCONNECTED_PCT else 0
    return pervious + impervious_pct / 100 * (_IMPERVIOUS_CURVE_NUMBER - pervious) * (1 - unconnected / 2)


def unit_peak_csm_in(storm: str, tc_hr: float, ia_over_p: float) -> float:
    """Appendix F: log qu = C0 + C1 log Tc + C2 (log Tc)², in cfs a square mile for each inch of runoff."""
    ratios, c0, c1, c2 = published.columns("unit-peak", "ia_over_p", "c0", "c1", "c2", storm=storm)
    log_tc = np.log10(np.clip(tc_hr, *_TC_HR))
    return float(np.interp(ia_over_p, ratios, 10 ** (c0 + c1 * log_tc + c2 * log_tc**2)))


def storage_ratio(storm: str, outflow_ratio: ArrayLike) -> Array:
    """Figure 6-1: storage over runoff volume, for peak outflow over peak inflow."""
    return np.polyval(
        published.columns("storage", "c3", "c2", "c1", "c0", storm=storm)[:, 0], np.asarray(outflow_ratio)
    )


def outflow_ratio(storm: str, storage: float) -> float:
    """Figure 6-1 read the other way."""
    ratios = np.linspace(1, 0, 1001)
    return float(np.interp(storage, storage_ratio(storm, ratios), ratios))


class GraphicalPeak(DischargeInputs):
    method: Literal["tr-55"] = "tr-55"
    area_sqmi: DrainageArea = ask("Drainage area (sq mi)", "Or type the unit, as in “250 acres”.")
    rainfall_in: Rainfall = ask("100-year, 24-hour rainfall (in)")
    storm: Storm = ask("NRCS storm type", "From figure B-2 of TR-55.", default="II")
    curve_number: CurveNumber | None = ask("Curve number", "Or leave it blank, and list the covers.", default=None)
    covers: Annotated[
        tuple[tuple[Annotated[Number, between(0.001, 1e6)], CurveNumber, Percent | None, Percent | None], ...],
        Field(max_length=100),
        Rows(
            (
                Column("acres", ("area acres",)),
                Column("curve_number", ("cn",)),
                Column("impervious_pct", ("impervious",), required=False),
                Column("unconnected_pct", ("unconnected",), required=False),
            )
        ),
    ] = ask(
        "Covers",
        "Acres and curve number. If that is the pervious part's, add the percent impervious and how much of it is "
        "unconnected.",
        default=(),
    )
    tc_hr: Hours | None = ask("Time of concentration (hr)", "Or leave it blank, and give the path.", default=None)
    flow_path: FlowPath = ask("Flow path", catchment.FLOW_PATH_HELP, default=())
    rainfall_2yr_in: Rainfall | None = ask("2-year, 24-hour rainfall (in)", "For sheet flow.", default=None)
    ponds_pct: Percent = ask("Ponds and swamps (% of the area)", "Only those off the flow path.", default=0.0)
    other_storms: OtherStorms = ask("Other storms", "Return period and 24-hour rainfall.", default=())
    outflow_cfs: Discharge | None = ask(
        "Allowed outflow of a detention basin (cfs)", "To estimate the storage that it needs.", default=None
    )
    storage_acft: Annotated[Number, between(0.001, 1e6)] | None = ask(
        "Storage of a detention basin (acre-ft)", "To estimate its outflow instead.", default=None
    )

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if bool(self.covers) == (self.curve_number is not None):
            raise FieldError("Give either the curve number or the covers.", "curve_number")
        acres, whole = sum(cover[0] for cover in self.covers), self.area_sqmi * ACRES_PER_SQMI
        if self.covers and abs(acres / whole - 1) > _AREAS_AGREE_WITHIN:
            raise FieldError(f"The covers add up to {acres:,.1f} acres, and the watershed is {whole:,.1f}.", "covers")
        if self.outflow_cfs and self.storage_acft:
            raise FieldError("Give the outflow or the storage, and the other is estimated.", "storage_acft")
        catchment.check_flow_path(self.flow_path, self.tc_hr, self.rainfall_2yr_in)
        catchment.storms_in(self.rainfall_in, self.other_storms)
        return self

    def estimate(self) -> Estimate:
        tc_hr, tables, warnings = catchment.time_of_concentration(self.flow_path, self.tc_hr, self.rainfall_2yr_in)
        curve_number, storms = self._curve_number(), catchment.storms_in(self.rainfall_in, self.other_storms)
        percents, factors = published.columns("pond-factor", "ponds_pct", "factor")
        pond_factor = factors[np.abs(percents - self.ponds_pct).argmin()]
        runoff = {years: float(catchment.runoff_in(rain, curve_number)) for years, rain in storms.items()}
        if not runoff[BASE_FLOOD]:
            raise FieldError("At this curve number, so little rain gives no runoff.", "rainfall_in")
        ratios = {years: catchment.initial_abstraction_in(curve_number) / rain for years, rain in storms.items()}
        unit_peaks = {years: unit_peak_csm_in(self.storm, tc_hr, ratio) for years, ratio in ratios.items()}
        q_cfs = {years: unit_peaks[years] * self.area_sqmi * runoff[years] * pond_factor for years in storms}

        figures = {"curve_number": curve_number, "tc_hr": tc_hr, "pond_factor": pond_factor}
        figures |= {"runoff_in": runoff[BASE_FLOOD], "unit_peak_csm_in": unit_peaks[BASE_FLOOD]}
        facts = [("Curve number", curve_number), ("Time of concentration (hr)", tc_hr), ("Pond factor Fp", pond_factor)]
        rows = {"Rainfall P (in)": storms, "Runoff Q (in)": runoff, "Ia/P": ratios, "Unit peak qu (csm/in)": unit_peaks}
        tables += [table("Watershed", facts), flood_table("Storms", rows)]
        warnings += self._warnings(curve_number, tc_hr, ratios[BASE_FLOOD])
        if self.ponds_pct > percents[-1]:
            warnings.append(BEYOND_LIMITS.at(detail=f"the pond factors stop at {plain(percents[-1])}%"))
        if self.outflow_cfs or self.storage_acft:
            volume_acft = runoff[BASE_FLOOD] / 12 * self.area_sqmi * ACRES_PER_SQMI
            outflow_cfs, storage_acft = self._detention(q_cfs[BASE_FLOOD], volume_acft)
            figures |= {"outflow_cfs": outflow_cfs, "storage_acft": storage_acft}
            facts = [
                ("Runoff (acre-ft)", volume_acft),
                ("Outflow (cfs)", outflow_cfs),
                ("Storage (acre-ft)", storage_acft),
            ]
            tables.append(table("Detention of the 100-year flood", facts))
            if not _OUTFLOW_RATIOS[0] <= (ratio := outflow_cfs / q_cfs[BASE_FLOOD]) <= _OUTFLOW_RATIOS[1]:
                warnings.append(BEYOND_LIMITS.at(detail=f"outflow is {ratio:.0%} of inflow; the chart runs 10% to 80%"))
        return Estimate(
            q_cfs=catchment.with_flow(q_cfs),
            level=3,
            method=METHOD,
            figures=figures,
            tables=tuple(tables),
            charts=(self._chart(tc_hr, ratios[BASE_FLOOD]),),
            warnings=tuple(warnings),
        )

    def _curve_number(self) -> float:
        if self.curve_number is not None:
            return self.curve_number
        numbers = [_composite_curve_number(cn, paved or 0, loose or 0) for _, cn, paved, loose in self.covers]
        return int(np.average(numbers, weights=[cover[0] for cover in self.covers]) + 0.5)  # whole, as on worksheet 2

    def _detention(self, inflow_cfs: float, volume_acft: float) -> tuple[float, float]:
        if self.outflow_cfs:
            if self.outflow_cfs >= inflow_cfs:
                raise FieldError(f"The peak is only {inflow_cfs:,.0f} cfs, so no storage is needed.", "outflow_cfs")
            return self.outflow_cfs, volume_acft * float(storage_ratio(self.storm, self.outflow_cfs / inflow_cfs))
        storage_acft = self.storage_acft or 0
        return inflow_cfs * outflow_ratio(self.storm, storage_acft / volume_acft), storage_acft

    def _warnings(self, curve_number: float, tc_hr: float, ia_over_p: float) -> list[MethodWarning]:
        warnings = catchment.runoff_warnings(self.rainfall_in, curve_number)
        if (acres := round(self.area_sqmi * ACRES_PER_SQMI, 3)) > MOST_ACRES:
            warnings.append(TOO_LARGE.at(detail=f"{acres:,.0f} acres, over {MOST_ACRES:,}"))
        if not _TC_HR[0] <= tc_hr <= _TC_HR[1]:
            warning = AT_CHART_EDGE if tc_hr < _TC_HR[0] else BEYOND_LIMITS
            warnings.append(warning.at(detail=f"the time of concentration is {tc_hr:.2f} hr; it runs 0.1 to 10"))
        if not _IA_OVER_P[0] <= ia_over_p <= _IA_OVER_P[1]:
            warnings.append(AT_CHART_EDGE.at(detail=f"Ia/P is {ia_over_p:.2f}; it runs 0.1 to 0.5"))
        return warnings

    def _chart(self, tc_hr: float, ia_over_p: float) -> Chart:
        hours = np.geomspace(*_TC_HR, 21)
        return Chart(
            title=f"Unit peak discharge, type {self.storm} storm",
            x_label="Time of concentration (hr)",
            y_label="Unit peak (csm/in)",
            scale="log",
            series=(
                series(f"Ia/P = {ia_over_p:.2f}", hours, (unit_peak_csm_in(self.storm, hr, ia_over_p) for hr in hours)),
                series("Site", [tc_hr], [unit_peak_csm_in(self.storm, tc_hr, ia_over_p)], "points"),
            ),
        )
