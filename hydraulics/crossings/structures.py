"""Crossings as a user or a model describes them. Each lies just below the section that it names."""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import AfterValidator, Field, model_validator

from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import (
    Column,
    Elevation,
    Inputs,
    Length,
    Name,
    Number,
    Roughness,
    Rows,
    Station,
    ask,
    between,
    one_of,
)
from hydraulics.core.units import plain
from hydraulics.sections.survey import CREST_ROWS, STATION, Chords, left_to_right


class Inlet(NamedTuple):
    words: str
    form: int
    k: float
    m: float
    c: float
    y: float
    ks: float
    entrance_loss: float | None
    shapes: list[str]


def _read_inlets() -> dict[str, Inlet]:
    lines = (Path(__file__).parent / "inlets.csv").read_text(encoding="utf-8").splitlines()
    _, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    return {
        key: Inlet(
            f"{key}: {barrel}, {edge}",
            int(form),
            *(float(k), float(m), float(c), float(y), float(ks)),
            float(ke) if ke else None,
            shapes.split(),
        )
        for key, barrel, edge, form, k, m, c, y, ks, ke, shapes in rows
    }


INLETS = _read_inlets()
SHAPES = {
    "circular": "Circular",
    "box": "Box",
    "elliptical": "Elliptical",
    "pipe-arch": "Pipe-arch",
    "arch": "Arch: part of a circle",
    "elliptical-arch": "Arch: half an ellipse",
}

STATUSES = {"existing": "There now, and stays", "proposed": "Proposed", "removed": "There now, and to be removed"}

_Size = Annotated[Number, between(0.1, 500, "Give it in feet.")]
WeirCoefficient = Annotated[Number, between(0.1, 5, "A road's is about 2.6.")]
_Loss = Annotated[Number, between(0, 10, "It is a share of the velocity head, such as 0.5.")]


def _has_length(road: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    if road[0][0] == road[-1][0]:
        raise InputError("The road has no length.")
    return road


RoadProfile = Annotated[
    tuple[tuple[Station, Elevation], ...],
    Field(min_length=2, max_length=1_000),
    AfterValidator(left_to_right),
    AfterValidator(_has_length),
    CREST_ROWS,
]


class Culvert(Inputs):
    """A group of identical barrels."""

    shape: Annotated[str, one_of(SHAPES)] = ask("Barrel shape")
    rise_ft: _Size = ask("Rise or diameter (ft)", "In feet: a 60 in pipe is 5.")
    span_ft: _Size | None = ask("Span (ft)", "Not for a circle.", default=None)
    barrels: Annotated[int, Field(ge=1, le=100)] = ask("Number of barrels", default=1)
    length_ft: Annotated[Number, between(0.1, 1e5)] = ask("Barrel length (ft)")
    inlet_invert_ft: Elevation = ask("Invert at the inlet (ft)", "The bottom of the barrel.")
    outlet_invert_ft: Elevation = ask("Invert at the outlet (ft)")
    n: Roughness = ask("Barrel n", "Manning's n.")
    inlet: Annotated[str, one_of({key: inlet.words for key, inlet in INLETS.items()})] = ask(
        "Inlet", "HDS-5's chart and scale."
    )
    entrance_loss: _Loss = ask("Entrance loss coefficient", "From 0.2 for a beveled edge to 0.9 for projecting metal.")
    exit_loss: _Loss = ask("Exit loss coefficient", default=1.0)
    bottom_n: Roughness | None = ask("Bottom n", "Where the bed differs from the barrel.", default=None)
    bottom_depth_ft: Length = ask("Depth that has the bottom n (ft)", default=0)
    blocked_ft: Length = ask("Depth filled with sediment (ft)", default=0)
    control: Annotated[str, one_of({"higher": "Whichever is higher", "inlet": "Inlet", "outlet": "Outlet"})] = ask(
        "Control", default="higher"
    )
    stations_ft: tuple[Station, ...] = ask("Barrel stations (ft)", default=())  # for drawing only

    @property
    def width_ft(self) -> float:
        """Of one barrel."""
        return self.rise_ft if self.shape == "circular" else self.span_ft or self.rise_ft

    @property
    def summary(self) -> str:
        size = plain(self.rise_ft) if self.shape == "circular" else f"{plain(self.width_ft)} × {plain(self.rise_ft)}"
        words = f"{size} ft {self.shape.replace('elliptical-', 'elliptical ')} culvert"
        return words if self.barrels == 1 else f"{words}, {self.barrels} barrels"

    def barrel_stations(self, middle_ft: float) -> list[float]:
        """As given, or else side by side about a station."""
        if len(self.stations_ft) == self.barrels:
            return list(self.stations_ft)
        spacing = 1.25 * self.width_ft
        return [middle_ft + spacing * (index - (self.barrels - 1) / 2) for index in range(self.barrels)]

    @model_validator(mode="after")
    def _has_an_opening(self) -> Self:
        if self.shape != "circular" and self.span_ft is None:
            raise FieldError("This shape needs a span.", "span_ft")
        if self.blocked_ft >= self.rise_ft:
            raise FieldError("The sediment must be shallower than the rise.", "blocked_ft")
        if abs(self.inlet_invert_ft - self.outlet_invert_ft) >= self.length_ft:
            raise FieldError("The inverts differ by more than the barrel is long.", "outlet_invert_ft")
        return self


def check_barrels(culverts: Sequence[Culvert], top_ft: float, length_ft: float) -> None:
    """Refuse barrels, entered by hand, that cannot lie under a road of this height and length. Models are let be."""
    for index, each in enumerate(culverts):
        if each.shape not in INLETS[each.inlet].shapes:
            cause = f"Inlet {each.inlet} is for another shape of barrel. Choose one for “{SHAPES[each.shape]}”."
            raise FieldError(cause, "culverts", index, "inlet")
        if (crown_ft := round(each.inlet_invert_ft + each.rise_ft, 2)) > top_ft:
            cause = f"The top of this barrel, {crown_ft:.2f} ft, is above the road, {top_ft:.2f} ft."
            if each.inlet_invert_ft >= top_ft:
                raise FieldError(f"{cause} Check the invert and the road.", "culverts", index, "inlet_invert_ft")
            if each.rise_ft >= 12:
                cause += f" Give the rise in feet: {plain(each.rise_ft)} in is {plain(round(each.rise_ft / 12, 2))}."
            raise FieldError(cause, "culverts", index, "rise_ft")
        if (width_ft := each.barrels * each.width_ft) > length_ft:
            cause = f"The barrels are {plain(width_ft)} ft across, and the road only {plain(length_ft)} ft long."
            field = "barrels" if each.shape == "circular" else "span_ft"
            raise FieldError(f"{cause} Give sizes in feet, and the whole road.", "culverts", index, field)


class Crossing(Inputs):
    name: Name = ask("Name")
    section: Name = ask("Cross section just upstream", "The crossing lies between this section and the next.")
    status: Annotated[str, one_of(STATUSES)] = ask("This crossing is", default="existing")
    distance_ft: Length = ask("Distance below that section (ft)")
    width_ft: Length = ask("Width along the stream (ft)", "Of the road or deck.")
    deck: Chords = ask("Road profile", "Station and top of road, on the upstream section's stations.")
    weir_coefficient: WeirCoefficient = ask("Weir coefficient", "From 2.6 to 3.0 for a road.", default=2.6)
    least_crest_ft: Elevation | None = ask("Lowest elevation of weir flow (ft)", default=None)
    most_submergence: Annotated[Number, between(0, 1)] = ask(
        "Greatest submergence", "Past this share, the flow is no longer computed as a weir.", default=0.95
    )


class Weir(Crossing):
    """A road, embankment or dam with no opening."""

    method: Literal["weir"] = "weir"

    @property
    def summary(self) -> str:
        return "Road or dam with no opening"


class CulvertCrossing(Crossing):
    method: Literal["culvert"] = "culvert"
    culverts: Annotated[tuple[Culvert, ...], Field(min_length=1, max_length=20)] = ask("Culverts")

    @property
    def summary(self) -> str:
        return "; ".join(each.summary for each in self.culverts)


_PierRows = Annotated[
    tuple[tuple[Station, Length, Elevation | None], ...],
    Field(max_length=2_000),
    Rows((STATION, Column("width_ft"), Column("elevation_ft", required=False))),
]


class Face(Inputs):
    """What differs on one face of a bridge from the section beside it."""

    points: Annotated[tuple[tuple[Station, Elevation], ...], AfterValidator(left_to_right)] = ()
    roughness: Annotated[tuple[tuple[Station, Annotated[float, Field(gt=0)]], ...], AfterValidator(left_to_right)] = ()
    banks_ft: tuple[Station, Station] | None = None
    abutments: tuple[tuple[tuple[Station, Elevation], ...], ...] = ()


class Bridge(Crossing):
    method: Literal["bridge"] = "bridge"
    deck: Chords = ask(
        "Deck and road", "Station, top of road and, across the opening, the low chord (the deck's underside)."
    )
    piers: _PierRows = ask(
        "Piers", "Station and width. A pier that tapers has a row for each elevation, from the bottom up.", default=()
    )
    energy: bool = ask("At low flow, try the energy method", default=True)
    drag_coefficient: Annotated[Number, between(0, 10)] | None = ask(
        "Pier drag coefficient",
        "Give it to try the momentum method: 1.2 for round piers, 2.0 for square.",
        default=None,
    )
    yarnell_k: Annotated[Number, between(0, 10)] | None = ask(
        "Yarnell's K", "Give it to try Yarnell's equation: 0.9 for round piers, 1.25 for square.", default=None
    )
    pressure_and_weir: bool = ask(
        "At high flow, use pressure and weir flow in place of the energy method", default=True
    )
    sluice_coefficient: Annotated[Number, between(0.1, 1)] | None = ask(
        "Coefficient with the inlet submerged", "From 0.27 to 0.5.", default=None
    )
    orifice_coefficient: Annotated[Number, between(0.1, 2)] = ask("Coefficient with both faces submerged", default=0.8)
    pressure_above_ft: Elevation | None = ask(
        "Test for pressure flow above (ft)", "If not the low chord.", default=None
    )
    downstream_deck: Chords | None = None
    downstream_piers: _PierRows | None = None
    upstream: Face = Face()
    downstream: Face = Face()
    momentum_friction: bool = True
    momentum_weight: bool = False
    pressure_test_on_energy: bool = True

    @property
    def summary(self) -> str:
        piers = len({station for station, *_ in self.piers})
        return f"Bridge, {piers or 'no'} pier{'s' * (piers != 1)}"

    @model_validator(mode="after")
    def _has_a_method(self) -> Self:
        if not self.energy and self.drag_coefficient is None and self.yarnell_k is None:
            raise FieldError("Choose at least one method for low flow.", "energy")
        return self


Structure = Annotated[Weir | CulvertCrossing | Bridge, Field(discriminator="method")]
STRUCTURES: dict[str, type[Weir | CulvertCrossing | Bridge]] = {
    "weir": Weir,
    "culvert": CulvertCrossing,
    "bridge": Bridge,
}
# Fields that models set, and that a crossing entered by hand leaves at their defaults.
MODEL_ONLY = (
    *("least_crest_ft", "most_submergence", "pressure_above_ft", "pressure_test_on_energy"),
    *("downstream_deck", "downstream_piers", "upstream", "downstream", "momentum_friction", "momentum_weight"),
)
