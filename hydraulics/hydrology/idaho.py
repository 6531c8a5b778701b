"""The Idaho Transportation Department's two methods with a forest factor: WRI 7-73 and OFR 81-909."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, model_validator

from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import Discharge, DrainageArea, Number, ask, between, one_of
from hydraulics.core.methods import ITD_APPENDIX_B, Method, MethodWarning
from hydraulics.core.units import plain
from hydraulics.hydrology.basin import AnnualInches, Height, Percent, Rainfall, Skew, Watershed, watershed_warnings
from hydraulics.hydrology.estimate import (
    BEYOND_LIMITS,
    Band,
    DischargeInputs,
    Estimate,
    figure,
    flood_table,
    order_warnings,
    table,
)
from hydraulics.hydrology.pearson import frequency_factor
from hydraulics.hydrology.regression import Region, equation_set

_LEAST_FOREST_PCT = 30
_NEARBY_RATIOS = (0.5, 1.5)  # the manual says only "nearby"; these are the USGS limits for Arizona
_GAGED_DEVIATIONS = (0.084, 0.538)
_UNDEFINED_ABOVE_SQMI = {"1": 250, "2": 2_000, "3": 2_000}
_PERIODS = (2, 5, 10, 25, 50, 100)

SMALL_BASINS = Method(
    title="Idaho small basins (WRI 7-73)",
    working="A regional equation gives the 10-year flood, and ratios give the others. Under 30% forest, ITD's tangent "
    "replaces the power of forest cover. A nearby gage's flood is scaled by area and used instead; if standard errors "
    "are also added to the equation, the larger result is used.",
    citation=f"{ITD_APPENDIX_B}, B.40.02 (USGS Water-Resources Investigations 7-73)",
    limits="Natural flow from 0.5 to 200 sq mi, outside the undefined areas of figure B-9. Poor on deep alluvium or "
    "lava and under 30% forest, and low where intense thunderstorms recur. It stops at the 50-year flood.",
)
LOG_PEARSON = Method(
    title="Idaho regional log-Pearson (OFR 81-909)",
    working="Regional equations give the mean M and standard deviation S of the logarithms of the annual peaks, and "
    "log Q = M + K S, with K from the skew. Over 250 sq mi, forest cover enters as ITD's forest factor.",
    citation=f"{ITD_APPENDIX_B}, B.40.07 (USGS Open-File Report 81-909)",
    limits="From 0.5 to about 1,500 sq mi, and to 250 in region 1. Not for ephemeral streams, intense thunderstorms or "
    "altered basins. The skew is the user's reading of figure B-17. The standard errors are not at hand.",
)
LITTLE_FOREST = MethodWarning(
    code="little-forest", message="With under 30% forest, the equations and their ratios are poorly defined."
)
STATED_EXPONENT = MethodWarning(
    code="stated-exponent", message="Region 8's forest exponent is the user's own, since table B-1 leaves it blank."
)


def _forest_factor(forest_pct: float, exponent: float) -> float:
    """F^n, with F the percent of forest plus 1. Under 30% it follows the tangent there, as ITD modified it.

    >>> round(_forest_factor(0, -0.216), 3), round(_forest_factor(30, -0.216), 3)
    (0.576, 0.476)
    """
    cover = forest_pct + 1
    if forest_pct >= _LEAST_FOREST_PCT:
        return cover**exponent
    return 31**exponent + (31 - cover) * (30**exponent - 32**exponent) / 2


class IdahoSmallBasin(DischargeInputs):
    method: Literal["id-1973"] = "id-1973"
    region: Annotated[str, one_of({key: f"Region {key}" for key in "12345678"})] = ask(
        "Flood region", "From figure B-9 of the ITD manual."
    )
    area_sqmi: DrainageArea = ask("Drainage area (sq mi)")
    forest_pct: Percent = ask("Forest cover (%)", "As measured: the method adds the 1.")
    lakes_pct: Percent | None = ask("Lakes and ponds (% of the area)", "For region 6.", default=None)
    latitude_deg: Annotated[Number, between(41, 50, "Give the whole latitude.")] | None = ask(
        "Latitude of the basin's center (degrees)", "For regions 3, 6 and 8, such as 44.7.", default=None
    )
    longitude_deg: Annotated[Number, AfterValidator(abs), between(110.5, 118, "Give the whole longitude.")] | None = (
        ask("Longitude of the basin's center (degrees west)", "For region 7, such as 113.5.", default=None)
    )
    forest_exponent: Annotated[Number, between(-1, 1)] | None = ask(
        "Forest exponent",
        "For region 8. Table B-1 leaves it blank, and the manual's figure seems to read -0.222. Confirm it.",
        default=None,
    )
    watershed: Watershed = ask("Kind of watershed", default="rural")
    added_errors: Annotated[Number, between(0, 3)] = ask(
        "Standard errors to add", "1 or more gives a conservative design flood.", default=0.0
    )
    gage_q10_cfs: Discharge | None = ask("10-year flood at a nearby gage (cfs)", "On the same stream.", default=None)
    gage_area_sqmi: DrainageArea | None = ask("Drainage area at the gage (sq mi)", default=None)

    @model_validator(mode="after")
    def _has_its_characteristics(self) -> Self:
        equation_set(self.method).regions[self.region].require(self, f"Region {self.region}")
        if (self.gage_q10_cfs is None) != (self.gage_area_sqmi is None):
            missing = "gage_area_sqmi" if self.gage_q10_cfs else "gage_q10_cfs"
            raise FieldError("The adjustment from a gage needs this.", missing)
        return self

    def estimate(self) -> Estimate:
        equations, basin = equation_set(self.method), self.model_dump()
        region = equations.regions[self.region]
        equation, ratios = region.floods[10], {10: 1.0, **region.ratios}
        warnings = [*watershed_warnings(self.watershed), *region.range_warnings(self, "the method")]
        exponent = equation.forest
        if "forest_exponent" in region.ranges:
            exponent = basin["forest_exponent"]
            warnings.append(STATED_EXPONENT)
        if self.forest_pct < _LEAST_FOREST_PCT:
            warnings.append(LITTLE_FOREST)
        factor = _forest_factor(self.forest_pct, exponent)
        if factor <= 0:
            raise FieldError("This exponent makes the forest factor negative. Check its sign.", "forest_exponent")
        q10_cfs = 10 ** equations.log_q(equation, basin) * factor
        candidates = {}
        if self.added_errors:
            label = f"Plus {plain(self.added_errors)} × {plain(equation.error)}%"
            candidates[label] = q10_cfs * (1 + self.added_errors * equation.error / 100)
        if self.gage_q10_cfs and self.gage_area_sqmi:
            share = self.area_sqmi / self.gage_area_sqmi
            candidates[f"From the gage, × {figure(share)}"] = self.gage_q10_cfs * share
            if not _NEARBY_RATIOS[0] <= share <= _NEARBY_RATIOS[1]:
                warnings.append(BEYOND_LIMITS.at(detail=f"the site has {share:.0%} of the gage's area: hardly nearby"))

        def floods(q10: float) -> dict[int, float]:
            return {years: q10 * ratio for years, ratio in ratios.items()}

        q_cfs = floods(max(candidates.values(), default=q10_cfs))
        error_log = {} if candidates else dict.fromkeys(ratios, equations.error_log(self.region, basin)[10])
        facts = [
            ("log Q10, before the forest factor", equations.written(equation, basin)),
            ("Forest factor", factor if exponent else "None in this region"),
            ("Standard error (%)", equation.error),
        ]
        rows = {"Ratio to the 10-year flood": ratios, "Equation": floods(q10_cfs)}
        rows |= {label: floods(q10) for label, q10 in candidates.items()}
        return Estimate(
            q_cfs=q_cfs,
            level=2,
            method=SMALL_BASINS,
            state="Idaho",
            band=Band.about(q_cfs, error_log, "One standard error of the 10-year flood") if error_log else None,
            error_log=error_log,
            figures={"forest_factor": factor, "equation_q10_cfs": q10_cfs},
            tables=(table(region.name, facts), flood_table("Floods (cfs)", rows)),
            warnings=tuple(warnings),
        )


LogPearsonRegion = Annotated[str, one_of({key: f"Region {key}" for key in _UNDEFINED_ABOVE_SQMI})]


class IdahoLogPearson(DischargeInputs):
    method: Literal["id-1981"] = "id-1981"
    region: LogPearsonRegion = ask("Flood region", "From figure B-15 of the ITD manual.")
    area_sqmi: DrainageArea = ask("Drainage area (sq mi)")
    skew: Skew = ask("Generalized skew", "From figure B-17, on the sheet for the kind of flood.")
    mean_elevation_ft: Height | None = ask("Mean watershed elevation (ft)", "Up to 250 sq mi.", default=None)
    precipitation_in: AnnualInches | None = ask("Mean annual precipitation (in)", "For regions 2 and 3.", default=None)
    channel_slope_ft_mi: Annotated[Number, between(0.5, 5_000, "Give it in feet a mile.")] | None = ask(
        "Main channel slope (ft/mi)",
        "Between points 10% and 85% of the way to the divide. For region 3, and region 1 up to 35 sq mi.",
        default=None,
    )
    forest_pct: Percent | None = ask("Forest cover (%)", "Over 250 sq mi, or over 35 in region 1.", default=None)
    rainfall_2yr_in: Rainfall | None = ask("2-year, 24-hour rainfall (in)", "For region 1 over 35 sq mi.", default=None)
    january_low_f: Annotated[Number, between(1, 60)] | None = ask(
        "Mean minimum January temperature (°F)", "Over 250 sq mi.", default=None
    )
    watershed: Watershed = ask("Kind of watershed", default="rural")

    @model_validator(mode="after")
    def _has_its_characteristics(self) -> Self:
        if self.area_sqmi > (most := _UNDEFINED_ABOVE_SQMI[self.region]):
            raise FieldError(f"Region {self.region} has no equation above {most:,} sq mi.", "area_sqmi")
        self._size().require(self, f"{self._size().name},")
        return self

    def _size(self) -> Region:
        small, large = (equation_set(self.method).regions[f"{self.region} {size}"] for size in ("small", "large"))
        return small if self.area_sqmi <= max(small.ranges["area_sqmi"] or ()) else large

    def estimate(self) -> Estimate:
        equations, region, basin = equation_set(self.method), self._size(), self.model_dump()
        mean, deviation = (equations.log_q(region.statistics[name], basin) for name in ("mean", "deviation"))
        forest, forest_pct = region.statistics["deviation"].forest, self.forest_pct or 0
        factors = {years: float(frequency_factor(self.skew, 1 / years)) for years in _PERIODS}
        forests = {years: _forest_factor(forest_pct, forest * k) for years, k in factors.items()}
        if deviation <= 0:
            raise InputError("The equations give no spread of floods for this basin, which is unlike any behind them.")
        q_cfs = {years: forests[years] * 10 ** (mean + k * deviation) for years, k in factors.items()}
        warnings = [*watershed_warnings(self.watershed), *region.range_warnings(self, "the equation")]
        if not forest and not _GAGED_DEVIATIONS[0] <= deviation <= _GAGED_DEVIATIONS[1]:
            warnings.append(BEYOND_LIMITS.at(detail=f"S is {deviation:.3f}; the gages' ran from 0.084 to 0.538"))
        if self.forest_pct is not None and self.forest_pct < _LEAST_FOREST_PCT:
            warnings.append(LITTLE_FOREST)
        facts = [
            (f"{symbol} = {equations.written(region.statistics[name], basin)}", value)
            for symbol, name, value in (("M", "mean", mean), ("S", "deviation", deviation))
        ]
        rows = {"Frequency factor K": factors} | ({"Forest factor": forests} if forest else {})
        return Estimate(
            q_cfs=q_cfs,
            level=2,
            method=LOG_PEARSON,
            state="Idaho",
            figures={"mean_log10": mean, "sd_log10": deviation},
            tables=(table(region.name, facts), flood_table("Factors", rows)),
            warnings=(*warnings, *order_warnings(q_cfs)),
        )
