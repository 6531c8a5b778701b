"""The gage record as a discharge method."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import Number, Text, ask, between, one_of
from hydraulics.core.methods import BULLETIN_17B, BULLETIN_17C, ITD_APPENDIX_B, Method, MethodWarning
from hydraulics.core.units import Array
from hydraulics.hydrology.basin import Skew
from hydraulics.hydrology.estimate import BASE_FLOOD, Band, DischargeInputs, Estimate, Floods, Series, series, table
from hydraulics.hydrology.gage.bulletin17b import fit_17b
from hydraulics.hydrology.gage.bulletin17c import fit_17c
from hydraulics.hydrology.gage.curve import CONFIDENCE, Curve
from hydraulics.hydrology.gage.record import LEAST_YEARS, Peaks, Thresholds, Year, read_record
from hydraulics.hydrology.pearson import RETURN_PERIODS

_ITD_LEAST_YEARS = 20
# Our own guards: how many times the largest peak a 100-year flood may be before it is doubted, and refused.
_DOUBTED_ABOVE, _REFUSED_ABOVE = 3, 20
_DRY_SHARE = 0.25

_LIMITS = (
    f"At least {LEAST_YEARS} years of natural flow from an unchanging watershed, and {_ITD_LEAST_YEARS} for ITD. "
    "The floods are those at the gage."
)
METHODS = {
    "17C": Method(
        title="Gage record (Bulletin 17C)",
        working="A log-Pearson III curve is fitted by the expected moments algorithm. Dry years and low floods, "
        "found by the multiple Grubbs-Beck test, count only as being below a threshold, as do historical years with "
        "no flood. A regional skew is weighted with the station's by the inverse of their mean square errors.",
        citation=BULLETIN_17C,
        limits=f"{_LIMITS} The confidence limits are approximate, and on a short record the upper one is rough.",
    ),
    "17B": Method(
        title="Gage record (Bulletin 17B)",
        working="A log-Pearson III curve is fitted by the moments of the logarithms, weighted for any history. "
        "Dry years and Grubbs-Beck low outliers are set aside, with the conditional probability adjustment. A regional "
        "skew is weighted with the station's by the inverse of their mean square errors.",
        citation=BULLETIN_17B,
        limits=f"{_LIMITS} Bulletin 17C has replaced it.",
    ),
}
SHORT_RECORD = MethodWarning(
    code="short-record",
    message=f"The record is under {_ITD_LEAST_YEARS} years, the least that the {ITD_APPENDIX_B}, accepts. "
    "Compare it with a regional method.",
)
UNSTEADY_FIT = MethodWarning(code="unsteady-fit", message="The record defines rare floods poorly.")


class GageRecord(DischargeInputs):
    method: Literal["gage"] = "gage"
    peaks: Peaks = ask(
        "Annual peaks",
        "Peaks from the USGS Water Data API (JSON or CSV), an NWIS peak file, a WATSTORE file, or a table of water "
        "year, cfs and any USGS codes (7 marks a historical flood). A dry year is 0.",
    )
    source: Text = ask("Gage", "Its number and name.", default="")
    bulletin: Annotated[str, one_of({"17C": "Bulletin 17C", "17B": "Bulletin 17B"})] = ask("Guideline", default="17C")
    regional_skew: Skew | None = ask(
        "Regional skew",
        "If blank, the station's skew is used alone. From one transcription of the USGS reports: Arizona -0.09 with "
        "error 0.08; Idaho -0.07 with 0.18, except on the Snake River Plain.",
        default=None,
    )
    skew_mse: Annotated[Number, between(0.001, 5)] | None = ask("Mean square error of the regional skew", default=None)
    thresholds: Thresholds = ask(
        "Perception thresholds",
        "For years with no gage: the first and last, and the discharge above which a flood would have been recorded. "
        "A later row overrides an earlier one.",
        default=(),
    )
    low_threshold_cfs: Annotated[Number, between(0, 1e7)] | None = ask(
        "Low-flood threshold (cfs)", "If blank, the bulletin's test sets it.", default=None
    )
    keep_altered: bool = ask("Use peaks coded as regulated or urbanized (6 and C)", default=False)

    @model_validator(mode="after")
    def _can_be_fitted(self) -> Self:
        if (self.regional_skew is None) != (self.skew_mse is None):
            raise FieldError("Give a regional skew with its error.", "regional_skew" if self.skew_mse else "skew_mse")
        read_record(self.peaks, self.thresholds, keep_altered=self.keep_altered)
        return self

    def estimate(self) -> Estimate:
        record, warnings = read_record(self.peaks, self.thresholds, keep_altered=self.keep_altered)
        exceedance = 1 / np.array(RETURN_PERIODS)
        curve = self._fit(record, exceedance)
        q_cfs, gaged = _floods(curve.moments.log_q(exceedance)), [year for year in record if year.is_gaged]
        warnings += [*curve.warnings, *_doubts(record, q_cfs[BASE_FLOOD])]
        low_floods = sum(year.high_cfs < curve.low_threshold_cfs or not year.high_cfs for year in gaged)
        working = {
            "gaged_years": ("Gaged years", len(gaged)),
            "historical_years": ("Other years, known by a threshold", len(record) - len(gaged)),
            "low_threshold_cfs": ("Low-flood threshold (cfs)", curve.low_threshold_cfs),
            "low_floods": ("Years below it, dry ones included", low_floods),
            "mean_log10": ("Mean of the logarithms", curve.moments.mean),
            "sd_log10": ("Standard deviation", curve.moments.deviation),
            "station_skew": ("Station skew", curve.station_skew),
            "station_skew_mse": ("Its mean square error", curve.station_skew_mse),
            "skew": (
                "Skew used: " + ("weighted by inverse mean square error" if self.skew_mse else "the station's"),
                curve.moments.skew,
            ),
        }
        return Estimate(
            q_cfs=q_cfs,
            level=None,
            method=METHODS[self.bulletin],
            band=Band(
                label=f"{CONFIDENCE:.0%} confidence limits ({curve.limits_method})",
                low_cfs=_floods(curve.low),
                high_cfs=_floods(curve.high),
            ),
            error_log=dict(zip(RETURN_PERIODS, curve.error.tolist(), strict=True)),
            figures={name: value for name, (_, value) in working.items()},
            tables=(table("The fit", working.values()),),
            peaks=_plotted(record, curve),
            warnings=tuple(warnings),
        )

    def _fit(self, record: list[Year], exceedance: Array) -> Curve:
        regional = (self.regional_skew or 0.0, self.skew_mse) if self.skew_mse else None
        fit = fit_17c if self.bulletin == "17C" else fit_17b
        try:
            with np.errstate(over="raise", invalid="raise", divide="raise"):
                return fit(record, regional, self.low_threshold_cfs, exceedance)
        except InputError as error:
            raise FieldError(str(error), "peaks") from None
        except (np.linalg.LinAlgError, FloatingPointError):
            raise FieldError("The record is too uneven to fit a curve to. Use a regional method.", "peaks") from None


def _floods(log_q: Array) -> Floods:
    return dict(zip(RETURN_PERIODS, (10 ** np.minimum(log_q, 100)).tolist(), strict=True))


def _doubts(record: list[Year], base_cfs: float) -> list[MethodWarning]:
    gaged = [year.q_cfs for year in record if year.is_gaged]
    times = base_cfs / max(year.q_cfs for year in record if year.has_peak)
    far = f"the fitted 100-year flood is {times:,.1f} times the largest peak"
    if times > _REFUSED_ABOVE:
        raise FieldError(f"The record is too uneven to rely on: {far}. Use a regional method.", "peaks")
    doubts = [SHORT_RECORD.at(detail=f"{len(gaged)} years")] if len(gaged) < _ITD_LEAST_YEARS else []
    if times > _DOUBTED_ABOVE:
        doubts.append(UNSTEADY_FIT.at(detail=far))
    if gaged.count(0) > _DRY_SHARE * len(gaged):
        doubts.append(UNSTEADY_FIT.at(detail=f"{gaged.count(0)} of {len(gaged)} years were dry"))
    return doubts


def _plotting_positions(record: list[Year]) -> list[tuple[Year, float]]:
    """Each peak's chance of exceedance by Hirsch and Stedinger's formula: Weibull's, if there is no threshold."""
    measured = [
        year
        for year in record
        if year.has_peak and year.q_cfs >= year.threshold_cfs and (year.low_cfs or not year.high_cfs)
    ]
    positions, above, ceiling = [], 0.0, np.inf
    for threshold in sorted({year.threshold_cfs for year in record} | {0.0}, reverse=True):
        peaks = sorted((year for year in measured if threshold <= year.q_cfs < ceiling), key=lambda year: -year.q_cfs)
        # The years in which such a flood would have been seen, and no larger one came.
        chances = sum(
            year.threshold_cfs <= threshold and not (year.low_cfs and year.q_cfs >= ceiling) for year in record
        )
        share = (1 - above) * len(peaks) / max(chances, 1)
        positions += [(year, above + share * rank / (len(peaks) + 1)) for rank, year in enumerate(peaks, start=1)]
        above, ceiling = above + share, threshold
    return positions


def _plotted(record: list[Year], curve: Curve) -> tuple[Series, ...]:
    groups: dict[str, list[tuple[float, float]]] = {"Gaged peaks": [], "Historical floods": [], "Low floods": []}
    for year, chance in _plotting_positions(record):
        if year.q_cfs:
            kind = "Gaged peaks" if year.is_gaged else "Historical floods"
            groups["Low floods" if year.q_cfs < curve.low_threshold_cfs else kind].append((1 / chance, year.q_cfs))
    return tuple(
        series(label, (x for x, _ in points), (y for _, y in points), "points")
        for label, points in groups.items()
        if points
    )
