"""Every method that applies to one site, beside a submitted discharge, FEMA's, and the Crippen-Bue envelope."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Field, create_model, model_validator

from hydraulics.core.errors import DocumentError, FieldError, InputError
from hydraulics.core.inputs import Column, Discharge, Name, Rows, ask, one_of
from hydraulics.core.methods import HDS_2, Method, MethodWarning
from hydraulics.core.units import ACRES_PER_SQMI, plain
from hydraulics.hydrology import published
from hydraulics.hydrology.arizona import BARRED_WATERSHED, LOG_ERRORS, ArizonaRegion, ArizonaRegression
from hydraulics.hydrology.basin import CHARACTERISTICS, UNSUITED_WATERSHED, Skew, Watershed
from hydraulics.hydrology.estimate import (
    BASE_FLOOD,
    OUT_OF_RANGE,
    Comparison,
    DischargeInputs,
    Estimate,
    Rival,
    TableInputs,
    flood_table,
)
from hydraulics.hydrology.gage.frequency import GageRecord
from hydraulics.hydrology.idaho import IdahoLogPearson, LogPearsonRegion
from hydraulics.hydrology.regional import REGIONAL
from hydraulics.hydrology.runoff.rational import Rational
from hydraulics.hydrology.runoff.tr55 import GraphicalPeak

_LEAST_ENVELOPE_SQMI = 0.1
_ARIZONA_1994 = "Level 2 equations for Arizona (1994)"
_DOUBTS = {
    LOG_ERRORS.code: "Its errors in regions 10 and 11 do not compare with others, and decide nothing.",
    OUT_OF_RANGE.code: "The watershed is outside the range of its equations.",
    BARRED_WATERSHED.code: "It does not suit this kind of watershed.",
    UNSUITED_WATERSHED.code: "It does not suit this kind of watershed.",
}
COMPARISON = Method(
    title="Comparison of discharges",
    working="Each method gives its own 100-year flood for the site, with one standard error each way where it has one.",
    citation=f"Each method's own; for the envelope, {HDS_2}, table 5.9",
    limits="The envelope bounds the largest floods known, and has no frequency. One standard error below a regression "
    "is FloodReview's own threshold for a finding.",
)
NO_ENVELOPE = MethodWarning(code="no-envelope", message="The Crippen-Bue envelope does not cover this drainage area.")

# The field that brings each method into the comparison. A region's field stands for that method's `region`.
_REGRESSIONS: dict[str, type[DischargeInputs]] = {
    "az_1994_region": ArizonaRegression,
    **{f"{key.replace('-', '_')}_region": method for key, method in REGIONAL.items()},
    "id_1981_region": IdahoLogPearson,
}
_OTHERS: dict[str, type[DischargeInputs]] = {
    "peaks": GageRecord,
    "curve_number": GraphicalPeak,
    "runoff_coefficient": Rational,
}


def crippen_bue_cfs(region: str, area_sqmi: float) -> float | None:
    """The envelope of the largest known floods, Q = K1 A^K2 (5 + √A)^K3, or None outside its areas.

    >>> round(crippen_bue_cfs("14", 17))
    11568
    """
    most, k1, k2, k3 = published.columns("crippen-bue", "max_area_sqmi", "k1", "k2", "k3", region=region)[:, 0]
    return float(k1 * area_sqmi**k2 * (5 + area_sqmi**0.5) ** k3) if _LEAST_ENVELOPE_SQMI <= area_sqmi <= most else None


class _Benchmarks(TableInputs):
    effective_cfs: Discharge | None = ask(
        "FEMA's effective 100-year discharge (cfs)", "If a Flood Insurance Study gives one here.", default=None
    )
    envelope_region: Annotated[str, one_of({str(n): f"Region {n}" for n in range(1, 18)})] | None = ask(
        "Crippen-Bue region", "From figure 5.5 of FHWA HDS-2. These are not the regions of any equation.", default=None
    )
    if TYPE_CHECKING:  # declared below, so that it is asked last
        others: tuple[tuple[str, float], ...]

    def methods(self, own: DischargeInputs | None) -> Iterator[tuple[str, DischargeInputs]]:
        """Each method that is asked for, with its inputs."""
        given = self._with_basin_of(own)
        if self.envelope_region and "area_sqmi" not in given:
            raise FieldError("The envelope needs this.", "area_sqmi")
        if "area_sqmi" in given:
            given["area_acres"] = given["area_sqmi"] * ACRES_PER_SQMI
        for trigger, method in (_REGRESSIONS | _OTHERS).items():
            if trigger in given:
                data = given | {"region": given[trigger]}
                try:
                    yield trigger, method.parse({name: data[name] for name in method.model_fields if name in data})
                except DocumentError as error:
                    (field, *rows), cause = error.problems[0].path or (trigger,), error.problems[0].cause
                    field = {"region": trigger, "area_acres": "area_sqmi"}.get(str(field), field)
                    key = method.model_fields["method"].default
                    raise FieldError(f"To compare with {key}: {cause}", field, *rows) from None

    def compare(self, submitted_cfs: float | None, own: DischargeInputs | None = None) -> Comparison:
        """`own` is the method that gave the submitted discharge. What it says of the basin need not be said again."""
        rivals, warnings = [], []
        for trigger, method in self.methods(own):
            try:
                estimate = method.estimate()
            except InputError as error:
                raise FieldError(str(error), trigger) from None
            rival = _rival(trigger, estimate)
            if isinstance(method, GageRecord):
                tables = flood_table("Peak discharge (cfs)", {"Estimate": estimate.q_cfs}), *estimate.tables
                rival = rival.model_copy(
                    update={"title": f"{rival.title}: {method.source}".strip(": "), "tables": tables}
                )
            rivals.append(rival)
            warnings += [each.at(detail=f"{rival.title}: {each.detail}".strip(": ")) for each in estimate.warnings]
        rivals += [Rival(title=name, q_cfs=q_cfs) for name, q_cfs in self.others]
        envelope_cfs = None
        if self.envelope_region:
            envelope_cfs = crippen_bue_cfs(self.envelope_region, self._with_basin_of(own)["area_sqmi"])
            warnings += [] if envelope_cfs else [NO_ENVELOPE]
        return Comparison(
            submitted_cfs=submitted_cfs,
            effective_cfs=self.effective_cfs,
            envelope_cfs=envelope_cfs,
            rivals=tuple(rivals),
            warnings=tuple(warnings),
        )

    def _with_basin_of(self, own: DischargeInputs | None) -> dict[str, Any]:
        given = {name: value for name, value in self if value not in (None, ())}
        basin = {name: getattr(own, name, None) for name in (*CHARACTERISTICS, "watershed")}
        if isinstance(own, Rational):
            basin["area_sqmi"] = own.area_acres / ACRES_PER_SQMI
        for name, value in basin.items():
            if value is not None and given.setdefault(name, value) != value:
                shown = value if isinstance(value, str) else plain(value)
                raise FieldError(f"The method above has {shown}. Leave this blank.", name)
        return given


def _rival(trigger: str, estimate: Estimate) -> Rival:
    q_cfs, error_log = estimate.base_q_cfs, estimate.error_log.get(BASE_FLOOD)
    doubts = [_DOUBTS[warning.code] for warning in estimate.warnings if warning.code in _DOUBTS]
    return Rival(
        title=_ARIZONA_1994 if trigger == "az_1994_region" else estimate.method.title,
        citation=estimate.method.citation,
        q_cfs=q_cfs,
        low_cfs=None if error_log is None else q_cfs / 10**error_log,
        high_cfs=None if error_log is None else q_cfs * 10**error_log,
        is_regression=trigger in _REGRESSIONS,
        method=estimate.method,
        doubt=next(iter(doubts), "" if error_log else "It has no standard error to judge by."),
    )


def _borrowed(method: type[DischargeInputs], helps: Mapping[str, str]) -> dict[str, Any]:
    """These fields of a method, made optional."""
    fields: dict[str, Any] = {}
    for name, help in helps.items():
        field = method.model_fields[name]
        kind: Any = field.rebuild_annotation()
        fields[name] = (kind | None, ask(field.title or name, help, default=None))
    return fields


def _fields() -> dict[str, Any]:
    regions = {
        "az_1994_region": (ArizonaRegion, _ARIZONA_1994),
        **{
            f"{key.replace('-', '_')}_region": (m.equations.region_choice, m.equations.title)
            for key, m in REGIONAL.items()
        },
        "id_1981_region": (LogPearsonRegion, "Idaho regional log-Pearson (OFR 81-909)"),
    }
    others = Annotated[
        tuple[tuple[Name, Discharge], ...],
        Field(max_length=10),
        Rows((Column("name", ("source",), text=True), Column("q_cfs", ("discharge", "flow")))),
    ]
    return {
        **{name: (kind | None, ask(title, default=None)) for name, (kind, title) in regions.items()},
        **{name: characteristic.field() for name, characteristic in CHARACTERISTICS.items()},
        "watershed": (Watershed | None, ask("Kind of watershed", default=None)),
        "skew": (Skew | None, ask("Generalized skew", "For OFR 81-909.", default=None)),
        **_borrowed(
            GraphicalPeak, {"curve_number": "To compare with TR-55.", "tc_hr": "", "rainfall_in": "", "storm": ""}
        ),
        **_borrowed(Rational, {"runoff_coefficient": "To compare with the rational formula.", "intensity_in_hr": ""}),
        **_borrowed(
            GageRecord,
            {
                "peaks": "To compare with a gage at the site.",
                "source": "Its number, name and drainage area.",
                "regional_skew": "",
                "skew_mse": "",
            },
        ),
        "others": (others, ask("Other estimates", "A name and a 100-year discharge for each.", default=())),
    }


if TYPE_CHECKING:
    Benchmarks = _Benchmarks
else:
    Benchmarks = create_model("Benchmarks", __base__=_Benchmarks, **_fields())


class _Submitted(TableInputs):
    submitted_cfs: Discharge | None = ask("Submitted 100-year discharge (cfs)", default=None)


class SiteComparison(Benchmarks, _Submitted):
    """A comparison on its own, outside a study."""

    @model_validator(mode="after")
    def _has_something_to_compare(self) -> Self:
        if not (list(self.methods(None)) or self.others or self.effective_cfs or self.envelope_region):
            raise InputError("Choose at least one method or discharge to compare with.")
        return self
