"""What every discharge method returns: the floods, their error, and working that one template can show."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any, Literal

from pydantic import ConfigDict, model_validator

from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Inputs, Output, Rows, marker
from hydraulics.core.methods import Method, MethodWarning
from hydraulics.core.units import plain

BASE_FLOOD = 100

Floods = dict[int, float]  # keyed by return period in years

OUT_OF_RANGE = MethodWarning(
    code="out-of-range",
    message="An input is outside the range of the gages behind the equation, so the error may be much larger.",
)
BEYOND_LIMITS = MethodWarning(code="beyond-limits", message="An input is outside the limits of the method.")
PEAKS_OUT_OF_ORDER = MethodWarning(
    code="peaks-out-of-order", message="A rarer flood comes out smaller than a commoner one. The equations fit poorly."
)


class Share(Output):
    """One region's part in a weighted estimate."""

    region: str
    weight: float
    q_cfs: Floods
    standard_error: dict[int, str]


class Band(Output):
    """Limits about each flood. The label says what kind, and by what method."""

    label: str
    low_cfs: Floods
    high_cfs: Floods

    @classmethod
    def about(cls, q_cfs: Floods, spread_log: Mapping[int, float], label: str) -> "Band":
        low, high = ({years: q_cfs[years] * 10 ** (s * by) for years, by in spread_log.items()} for s in (-1, 1))
        return cls(label=label, low_cfs=low, high_cfs=high)


class Table(Output):
    """Steps of the working, as they are printed. Without headings, each row is a label and its value."""

    caption: str
    headings: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...]


class Series(Output):
    label: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    style: Literal["line", "points"] = "line"


class Chart(Output):
    title: str
    x_label: str
    y_label: str
    scale: Literal["linear", "log"] = "linear"
    series: tuple[Series, ...]


class Rival(Output):
    """Another estimate of the base flood at the same site."""

    title: str
    citation: str = ""
    q_cfs: float
    low_cfs: float | None = None  # one standard error below
    high_cfs: float | None = None
    is_regression: bool = False
    method: Method | None = None
    tables: tuple[Table, ...] = ()  # the working, for a gage
    doubt: str = ""  # why it cannot decide a finding


class Comparison(Output):
    submitted_cfs: float | None = None
    effective_cfs: float | None = None
    envelope_cfs: float | None = None
    rivals: tuple[Rival, ...] = ()
    warnings: tuple[MethodWarning, ...] = ()

    @property
    def methods(self) -> list[Method]:
        return [rival.method for rival in self.rivals if rival.method]

    @property
    def rows(self) -> list[Rival]:
        """Every discharge, as a table lists them."""
        marks = ("Submitted", self.submitted_cfs), ("FEMA effective", self.effective_cfs)
        first = [Rival(title=title, q_cfs=q_cfs) for title, q_cfs in marks if q_cfs]
        last = (
            [Rival(title="Crippen-Bue envelope, of no frequency", q_cfs=self.envelope_cfs)] if self.envelope_cfs else []
        )
        return [*first, *self.rivals, *last]


class Estimate(Output):
    """Peak discharges, keyed by return period in years."""

    q_cfs: Floods
    level: int | None  # of SSA 2-96; None for a value from an existing study or a gage
    method: Method
    state: str = ""  # where the method holds, if not everywhere
    shares: tuple[Share, ...] = ()
    band: Band | None = None
    error_log: dict[int, float] = {}  # the standard error of log Q, where there is one that compares with others
    figures: dict[str, float] = {}  # the main numbers of the working, unrounded
    tables: tuple[Table, ...] = ()
    charts: tuple[Chart, ...] = ()
    peaks: tuple[Series, ...] = ()  # a gage's peaks: the return period at which each plots, and its discharge
    pond_wse_ft: float | None = None  # the peak stage of a pond or lake in the base flood
    comparison: Comparison | None = None
    warnings: tuple[MethodWarning, ...] = ()

    @property
    def base_q_cfs(self) -> float:
        if BASE_FLOOD not in self.q_cfs:
            raise InputError(
                f"{self.method.title} does not give the 100-year flood, which a flood elevation needs. "
                "Choose another method. This one is among the calculators."
            )
        if self.q_cfs[BASE_FLOOD] <= 0:
            raise InputError(f"{self.method.title} gives no flow in the 100-year flood. Check its inputs.")
        return self.q_cfs[BASE_FLOOD]


class TableInputs(Inputs):
    """Inputs among which are tables."""

    model_config = ConfigDict(defer_build=True)  # there are many, and a command uses one or none

    @model_validator(mode="before")
    @classmethod
    def _rows_may_stop_short(cls, data: Any) -> Any:
        """A row need not spell out its empty optional columns."""
        if not isinstance(data, dict):
            return data
        data = dict(data)
        for name, rows in data.items():
            field = cls.model_fields.get(name)
            if field and isinstance(rows, list | tuple) and (declared := marker(field, Rows)):
                data[name] = [declared.padded(row) for row in rows]
        return data


class DischargeInputs(TableInputs):
    """A way to the discharge."""

    method: str

    def estimate(self) -> Estimate:
        raise NotImplementedError


def table(caption: str, rows: Iterable[Iterable[str | float | None]], headings: Iterable[str] = ()) -> Table:
    printed = tuple(tuple(cell if isinstance(cell, str) else figure(cell) for cell in row) for row in rows)
    return Table(caption=caption, headings=tuple(headings), rows=printed)


def flood_table(caption: str, rows: Mapping[str, Mapping[int, float]]) -> Table:
    """A row of figures for each label, under the return periods of the first."""
    periods = list(next(iter(rows.values())))
    cells = ([label, *map(values.get, periods)] for label, values in rows.items())
    return table(caption, cells, ["Return period", *(f"{years}-year" for years in periods)])


def series(label: str, x: Iterable[float], y: Iterable[float], style: Literal["line", "points"] = "line") -> Series:
    return Series(label=label, x=tuple(map(float, x)), y=tuple(map(float, y)), style=style)


def area_chart(title: str, lines: Iterable[Series]) -> Chart:
    labels = {"x_label": "Drainage area (sq mi)", "y_label": "Peak discharge (cfs)"}
    return Chart(title=title, scale="log", series=tuple(lines), **labels)


def figure(value: float | None) -> str:
    """Enough digits to follow the working by hand.

    >>> figure(20410.3), figure(133.94), figure(0.35412), figure(2), figure(None)
    ('20,410', '133.9', '0.3541', '2', '')
    """
    if value is None:
        return ""
    return f"{value:,.0f}" if abs(value) >= 1000 else plain(round(float(f"{value:.4g}"), 6) + 0)


def order_warnings(q_cfs: Floods) -> list[MethodWarning]:
    return [PEAKS_OUT_OF_ORDER] if any(rarer < commoner for commoner, rarer in pairwise(q_cfs.values())) else []
