"""What the rainfall methods share: NRCS runoff (TR-55, chapter 2) and the time of concentration (chapter 3)."""

from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike
from pydantic import AfterValidator, Field

from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import Column, Number, Roughness, Rows, Slope, between, one_of
from hydraulics.core.methods import MethodWarning
from hydraulics.core.units import Array, plain
from hydraulics.hydrology.basin import Rainfall
from hydraulics.hydrology.estimate import BASE_FLOOD, BEYOND_LIMITS, Table, order_warnings, table

_MOST_SHEET_FLOW_FT = 300
_LEAST_CURVE_NUMBER = 40
_LEAST_RUNOFF_IN = 0.5
_LEAST_FLOW_CFS = 0.01
_SHALLOW_FPS = {"unpaved": 16.1345, "paved": 20.3282}  # at a slope of 1
_MANNING_K = 1.49  # as TR-55 fixes it

Storm = Annotated[str, one_of({key: f"Type {key}" for key in ("I", "IA", "II", "III")})]
CurveNumber = Annotated[Number, between(30, 100, "A curve number is a whole figure, such as 75.")]
Hours = Annotated[Number, between(0.01, 48, "Give it in hours.")]
OtherStorms = Annotated[
    tuple[tuple[Annotated[int, between(1, 1000)], Rainfall], ...],
    Field(max_length=8),
    Rows((Column("return_period", ("years",)), Column("rainfall_in", ("rainfall", "depth")))),
]

_Segment = tuple[str, float, float, float | None, float | None]


def _is_complete(segment: _Segment) -> _Segment:
    kind, _, _, n, radius_ft = segment
    if kind in ("sheet", "channel") and n is None:
        raise InputError(f"{kind.capitalize()} flow needs its n.")
    if kind == "channel" and radius_ft is None:
        raise InputError("Channel flow needs its hydraulic radius: the area over the wetted perimeter.")
    return segment


FlowPath = Annotated[
    tuple[
        Annotated[
            tuple[
                Annotated[str, one_of({kind: kind for kind in ("sheet", "unpaved", "paved", "channel")})],
                Annotated[Number, between(1, 1e6)],
                Slope,
                Roughness | None,
                Annotated[Number, between(0.01, 100)] | None,
            ],
            AfterValidator(_is_complete),
        ],
        ...,
    ],
    Field(max_length=30),
    Rows(
        (
            Column("kind", ("type", "flow"), text=True),
            Column("length_ft"),
            Column("slope"),
            Column("n", required=False),
            Column("radius_ft", ("hydraulic radius",), required=False),
        )
    ),
]
FLOW_PATH_HELP = (
    "From the divide down. The kind is sheet, unpaved or paved (shallow flow), or channel. Sheet flow needs n, and a "
    "channel n and its hydraulic radius."
)


def initial_abstraction_in(curve_number: float) -> float:
    return 0.2 * (1000 / curve_number - 10)


def runoff_in(rainfall_in: ArrayLike, curve_number: float) -> Array:
    """Q = (P - Ia)² / (P - Ia + S), with S = 1000 / CN - 10 and Ia = 0.2 S.

    >>> float(runoff_in(6, 75).round(2))
    3.28
    """
    abstraction = initial_abstraction_in(curve_number)
    excess = np.maximum(np.subtract(rainfall_in, abstraction), 0)
    return excess**2 / np.maximum(excess + 5 * abstraction, 1e-12)


def runoff_warnings(rainfall_in: float, curve_number: float, place: str = "") -> list[MethodWarning]:
    details = []
    if curve_number < _LEAST_CURVE_NUMBER:
        details.append(f"the curve number{place} is {plain(curve_number)}, under {_LEAST_CURVE_NUMBER}")
    if (runoff := float(runoff_in(rainfall_in, curve_number))) < _LEAST_RUNOFF_IN:
        details.append(f"the runoff{place} is {runoff:.2f} in, and curve numbers are poor under {_LEAST_RUNOFF_IN}")
    return [BEYOND_LIMITS.at(detail=detail) for detail in details]


def storms_in(base_in: float, others: tuple[tuple[int, float], ...]) -> dict[int, float]:
    """The rainfall of each storm, commonest first."""
    storms = dict(sorted([(BASE_FLOOD, base_in), *others]))
    if len(storms) <= len(others):
        raise FieldError("Give each return period once, and the 100-year rainfall in its own field.", "other_storms")
    if order_warnings(storms):
        raise FieldError("A rarer storm has less rain than a commoner one.", "other_storms")
    return storms


def with_flow(q_cfs: dict[int, float]) -> dict[int, float]:
    """Without the other storms that give no flow, since a study computes a profile for each flood."""
    return {years: q for years, q in q_cfs.items() if q >= _LEAST_FLOW_CFS or years == BASE_FLOOD}


def check_flow_path(path: tuple[_Segment, ...], tc_hr: float | None, rainfall_2yr_in: float | None) -> None:
    if bool(path) == (tc_hr is not None):
        raise FieldError("Give either the time of concentration or the flow path.", "tc_hr")
    if rainfall_2yr_in is None and any(kind == "sheet" for kind, *_ in path):
        raise FieldError("Sheet flow needs this.", "rainfall_2yr_in")


def time_of_concentration(
    path: tuple[_Segment, ...], tc_hr: float | None, rainfall_2yr_in: float | None
) -> tuple[float, list[Table], list[MethodWarning]]:
    """The hours that were given, or else those along the flow path, with their working."""
    if not path:
        return tc_hr or 0.0, [], []
    hours = [_travel_hr(segment, rainfall_2yr_in or 0) for segment in path]
    rows = [(kind.capitalize(), length, slope, hr) for (kind, length, slope, *_), hr in zip(path, hours, strict=True)]
    working = table(
        "Time of concentration", [*rows, ("Total", "", "", sum(hours))], ("Flow", "Length (ft)", "Slope", "Hours")
    )
    sheet_ft = sum(length for kind, length, *_ in path if kind == "sheet")
    too_long = BEYOND_LIMITS.at(detail=f"sheet flow runs {plain(sheet_ft)} ft, over {_MOST_SHEET_FLOW_FT}")
    return sum(hours), [working], [too_long] if sheet_ft > _MOST_SHEET_FLOW_FT else []


def _travel_hr(segment: _Segment, rainfall_2yr_in: float) -> float:
    kind, length_ft, slope, n, radius_ft = segment
    if kind in _SHALLOW_FPS:
        return length_ft / (3600 * _SHALLOW_FPS[kind] * slope**0.5)
    assert n is not None
    if kind == "sheet":
        return 0.007 * (n * length_ft) ** 0.8 / (rainfall_2yr_in**0.5 * slope**0.4)
    assert radius_ft is not None
    return length_ft / (3600 * _MANNING_K / n * radius_ft ** (2 / 3) * slope**0.5)
