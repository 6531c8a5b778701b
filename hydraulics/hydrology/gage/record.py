"""A record of annual peaks with its USGS qualification codes, and what each year of it says about the flood."""

import re
from dataclasses import dataclass
from math import inf
from typing import Annotated

from pydantic import AfterValidator, Field

from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import Column, Number, Rows, between
from hydraulics.core.methods import MethodWarning

LEAST_YEARS = 10
_CODE = re.compile(r"Bd|Bm|[1-9A-FOR]", re.IGNORECASE)
_LESS_THAN, _HISTORIC, _MORE_THAN = "4", "7", "8"
_NEVER_USED = {"3": "a dam failure", "O": "not collected systematically"}
_ALTERED = {"6": "regulated or diverted", "C": "urbanized or otherwise changed"}
_DOUBTFUL = {"1": "a daily mean", "5": "regulated to an unknown degree", "A": "of uncertain year", **_ALTERED}

PEAKS_LEFT_OUT = MethodWarning(code="peaks-left-out", message="Some peaks are left out because of their codes.")
QUALIFIED_PEAKS = MethodWarning(code="qualified-peaks", message="Some peaks are used although their codes cast doubt.")
HISTORIC_UNUSED = MethodWarning(
    code="historic-unused",
    message="Historical floods are left out, since no perception threshold covers their years. Give one to use them.",
)


def _split_codes(text: str | None) -> set[str]:
    """
    >>> sorted(_split_codes("2,5,Bm")), sorted(_split_codes("4Bd"))
    (['2', '5', 'Bm'], ['4', 'Bd'])
    """
    if unknown := _CODE.sub("", text or "").strip(" ,;"):
        raise InputError(f"“{unknown[:20]}” is not a USGS peak qualification code.")
    return {code.capitalize() for code in _CODE.findall(text or "")}


Peak = tuple[int, float | None, str | None, float | None, float | None]
Threshold = tuple[int, int, float]


def _says_something(peak: Peak) -> Peak:
    _, q_cfs, codes, lower, upper = peak
    _split_codes(codes)
    if q_cfs is None and lower is None and upper is None:
        raise InputError("Give the peak, or its lower and upper bounds. Leave out a year with no record.")
    if lower is not None and upper is not None and lower > upper:
        raise InputError("The lower bound is above the upper.")
    return peak


def _runs_forward(threshold: Threshold) -> Threshold:
    if threshold[0] > threshold[1]:
        raise InputError("The first year is after the last.")
    return threshold


_Year = Annotated[int, between(-10_000, 2_200, "Give the water year.")]
_Flow = Annotated[Number, between(0, 1e7, "A peak is not negative, and a dry year is 0.")]
PEAK_ROWS = Rows(
    (
        Column("water_year", ("year", "wy")),
        Column("q_cfs", ("peak", "discharge", "flow", "peak discharge", "peak flow", "peak_va"), required=False),
        Column("codes", ("code", "peak_cd"), text=True, required=False),
        Column("q_lower", ("lower",), required=False),
        Column("q_upper", ("upper",), required=False),
    )
)
Peaks = Annotated[
    tuple[
        Annotated[
            tuple[_Year, _Flow | None, Annotated[str, Field(max_length=40)] | None, _Flow | None, _Flow | None],
            AfterValidator(_says_something),
        ],
        ...,
    ],
    Field(max_length=1_000),
    PEAK_ROWS,
]
Thresholds = Annotated[
    tuple[Annotated[tuple[_Year, _Year, Annotated[Number, between(0, 1e7)]], AfterValidator(_runs_forward)], ...],
    Field(max_length=100),
    Rows(
        (
            Column("first_year", ("start", "start_wy", "from")),
            Column("last_year", ("end", "end_wy", "to")),
            Column("threshold_cfs", ("lower_cfs",)),
        )
    ),
]


@dataclass(frozen=True)
class Year:
    """The interval that a year's peak lay in, and the smallest peak that would have been measured that year."""

    low_cfs: float
    high_cfs: float
    threshold_cfs: float = 0.0
    is_gaged: bool = True
    has_peak: bool = True

    @property
    def q_cfs(self) -> float:
        """One figure for the peak, where a test or a plot needs one."""
        if self.high_cfs == inf:
            return self.low_cfs
        return self.high_cfs if self.low_cfs in (0, self.high_cfs) else (self.low_cfs * self.high_cfs) ** 0.5


def read_record(
    peaks: tuple[Peak, ...], thresholds: tuple[Threshold, ...], *, keep_altered: bool
) -> tuple[list[Year], list[MethodWarning]]:
    """Every year that tells something. One with neither a peak nor a threshold does not."""
    perceived = {year: q_cfs for first, last, q_cfs in thresholds for year in range(first, last + 1)}
    years = {year: Year(0, q, q, is_gaged=False, has_peak=False) for year, q in perceived.items() if q}
    barred = _NEVER_USED if keep_altered else _NEVER_USED | _ALTERED
    notes: dict[tuple[MethodWarning, str], list[int]] = {}
    seen = set()
    for index, (year, q_cfs, text, lower, upper) in enumerate(peaks):
        if year in seen:
            raise FieldError(f"Water year {year} is given twice. Keep its largest peak.", "peaks", index)
        seen.add(year)
        codes, threshold = _split_codes(text), perceived.get(year, 0.0)
        if reasons := sorted(codes & barred.keys()):
            notes.setdefault((PEAKS_LEFT_OUT, barred[reasons[0]]), []).append(year)
            years.pop(year, None)
            continue
        if _HISTORIC in codes and not threshold:
            notes.setdefault((HISTORIC_UNUSED, "historical"), []).append(year)
            continue
        for code in sorted(codes & _DOUBTFUL.keys()):
            notes.setdefault((QUALIFIED_PEAKS, _DOUBTFUL[code]), []).append(year)
        if lower is not None or upper is not None or q_cfs is None:
            low, high = lower or 0.0, inf if upper is None else upper
        else:
            low, high = 0.0 if _LESS_THAN in codes else q_cfs, inf if _MORE_THAN in codes else q_cfs
        if (low, high) == (0, inf):
            raise FieldError(f"The peak of {year} has no bound, so it tells nothing.", "peaks", index)
        if high < threshold and _HISTORIC in codes:
            raise FieldError(f"The flood of {year} is below the perception threshold for its year.", "peaks", index)
        # A gage that measured a peak under the threshold was not bound by it.
        threshold = high if low == 0 else 0.0 if high < threshold else threshold
        years[year] = Year(low, high, threshold, is_gaged=_HISTORIC not in codes)
    warnings = [warning.at(detail=f"{why}: {_listed(each)}") for (warning, why), each in notes.items()]
    record = [years[year] for year in sorted(years)]
    _refuse_if_too_thin(record, warnings)
    return record, warnings


def _listed(years: list[int]) -> str:
    return (
        ", ".join(map(str, sorted(years))) if len(years) <= 6 else f"{len(years)} years, {min(years)} to {max(years)}"
    )


def _refuse_if_too_thin(record: list[Year], warnings: list[MethodWarning]) -> None:
    gaged = [year for year in record if year.is_gaged]
    dry = sum(year.high_cfs == 0 for year in gaged)
    measured = {year.q_cfs for year in gaged if 0 < year.low_cfs == year.high_cfs}
    if len(gaged) < LEAST_YEARS:
        cause = f"A frequency curve needs {LEAST_YEARS} years of gaged peaks, and this record has {len(gaged)}."
        cause += "".join(f" Left out as {w.detail}." for w in warnings if w.code != QUALIFIED_PEAKS.code)
    elif 2 * dry > len(gaged):
        cause = f"{dry} of the {len(gaged)} years had no flow. A curve cannot be fitted where most years are dry."
    elif len(measured) < LEAST_YEARS // 2:
        cause = f"The record has only {len(measured)} different measured flows, too few to fit a curve to."
    else:
        return
    raise FieldError(f"{cause} Use a regional method.", "peaks")
