"""A surveyed cross section as a user enters it, with the checks that catch slips of the hand."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator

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
    Slope,
    Station,
    Text,
    ask,
    ask_also,
    between,
    one_of,
)
from hydraulics.core.methods import MethodWarning
from hydraulics.core.units import plain
from hydraulics.sections import ground
from hydraulics.sections.boundary import Deck, Point, with_stations
from hydraulics.sections.energy import Link
from hydraulics.sections.geometry import Block, Section

MOST_POINTS = 5_000
USUAL_N = (0.010, 0.200)

STATION = Column("station_ft", ("sta", "stn", "x", "offset", "distance", "dist"))
ELEVATION = Column("elevation_ft", ("elev", "el", "z", "y", "ground", "ground elevation", "ground elev"))
GROUND_ROWS = Rows((STATION, ELEVATION))
CREST_ROWS = Rows((STATION, Column(ELEVATION.name, (*ELEVATION.aliases, "crest"))))  # of a road or a levee

UNUSUAL_ROUGHNESS = MethodWarning(
    code="unusual-roughness",
    message=f"Manning's n is outside the usual {USUAL_N[0]:.3f} to {USUAL_N[1]:.3f}. Check that it is meant.",
)
ONE_OVERBANK_N = MethodWarning(
    code="one-overbank-n", message="Only one overbank has its own n, so the other takes the channel's. Check it."
)
BED_OUTSIDE_CHANNEL = MethodWarning(
    code="bed-outside-channel", message="The lowest ground is outside the banks. Check the bank stations."
)
STRAY_POINT = MethodWarning(
    code="stray-point", message="A ground point is far above or below all the others. Check it for a slip of the hand."
)
_STRAY_FT = 15  # our own: a point strays if it is this far from the rest, and by more than twice their own relief

Split = Annotated[
    str,
    one_of(
        {"roughness": "Where n changes, as HEC-RAS does", "points": "At every ground point, as HEC-2 and QUICK-2 do"}
    ),
]


def left_to_right(points: tuple[tuple, ...]) -> tuple[tuple, ...]:
    stations = [point[0] for point in points]
    for index, (before, station) in enumerate(pairwise(stations) if stations != sorted(stations) else (), start=1):
        if station < before:
            cause = f"Stations are out of order: {plain(station)} comes after {plain(before)}. List them left to right."
            raise FieldError(cause, index)
    return points


def _ground(points: tuple[Point, ...]) -> tuple[Point, ...]:
    if len(points) < 3:
        raise InputError(f"A section needs at least 3 points, and this has {len(points)}.")
    if points[-1][0] - points[0][0] < 0.1:
        raise InputError("The section has no width: its first and last stations are the same.")
    for a, b, c in zip(points, points[1:], points[2:], strict=False):
        if a[0] == c[0] and b[1] < min(a[1], c[1]):
            raise InputError(f"The ground goes down and up again at station {plain(b[0])}, in a slot of no width.")
    return points


def _blocks_have_width(rows: tuple[tuple[float, float, float], ...]) -> tuple[tuple[float, float, float], ...]:
    for index, (left, right, _) in enumerate(rows):
        if left >= right:
            raise FieldError("The right station must be to the right of the left one.", index)
    return rows


Ground = Annotated[
    tuple[tuple[Station, Elevation], ...],
    Field(max_length=MOST_POINTS),
    AfterValidator(left_to_right),
    AfterValidator(_ground),
    GROUND_ROWS,
]
_RoughnessRows = Annotated[
    tuple[tuple[Station, Roughness], ...],
    Field(max_length=200),
    AfterValidator(left_to_right),
    Rows((STATION, Column("n", ("manning n", "mannings n", "roughness")))),
]
_Blocks = Annotated[
    tuple[tuple[Station, Station, Elevation], ...],
    Field(max_length=50),
    AfterValidator(_blocks_have_width),
    Rows((Column("left_ft", ("left station", "from")), Column("right_ft", ("right station", "to")), ELEVATION)),
]
Chords = Annotated[
    tuple[tuple[Station, Elevation, Elevation | None], ...],
    Field(max_length=1_000),
    AfterValidator(left_to_right),
    Rows((STATION, Column("top_ft", ("high chord", "road")), Column("low_chord_ft", ("underside",), required=False))),
]
_Coordinate = Annotated[Number, between(-1e9, 1e9)]
_MapLine = Annotated[
    tuple[tuple[_Coordinate, _Coordinate], ...],
    Field(max_length=1_000),
    Rows((Column("easting", ("x", "east", "longitude")), Column("northing", ("y", "north", "latitude")))),
]
_Coefficient = Annotated[Number, between(0, 1)]
_SAME_AS_CHANNEL = "Leave blank if the same as the channel's."


class Survey(Inputs):
    """Ground points, banks and roughness."""

    points: Ground = ask(
        "Ground points",
        "Station and elevation in feet, left to right looking downstream; or a point file, DXF or LandXML.",
    )
    left_bank_ft: Station | None = ask("Left bank station (ft)", default=None)
    right_bank_ft: Station | None = ask("Right bank station (ft)", default=None)
    n_left: Roughness | None = ask("Left overbank n", _SAME_AS_CHANNEL, default=None)
    n_channel: Roughness | None = ask("Channel n", "Manning's n, such as 0.035.", default=None)
    n_right: Roughness | None = ask("Right overbank n", _SAME_AS_CHANNEL, default=None)
    n_by_station: _RoughnessRows = ask(
        "n by station", "Instead of the three values: each row gives a station and the n from there on.", default=()
    )

    @field_validator("left_bank_ft", "right_bank_ft")
    @classmethod
    def _bank_on_the_ground(cls, station: float | None, info: ValidationInfo) -> float | None:
        points = info.data.get("points")
        if station is not None and points and not points[0][0] <= station <= points[-1][0]:
            raise InputError(
                f"The bank at {plain(station)} is outside the section, "
                f"which runs from {plain(points[0][0])} to {plain(points[-1][0])}."
            )
        return station

    @model_validator(mode="after")
    def _banks_in_order(self) -> Self:
        left, right = self.left_bank_ft, self.right_bank_ft
        if (left is None) != (right is None):
            raise FieldError("Give both banks, or neither.", "left_bank_ft" if left is None else "right_bank_ft")
        if left is not None and right is not None and left >= right:
            raise FieldError("The right bank must be to the right of the left bank.", "right_bank_ft")
        return self

    @model_validator(mode="after")
    def _roughness_everywhere(self) -> Self:
        if not self.n_by_station:
            if self.n_channel is None:
                raise FieldError("This is required.", "n_channel")
            if self.left_bank_ft is None and {self.n_left, self.n_right} - {None, self.n_channel}:
                raise FieldError("Give the banks, to say where the overbanks' n applies.", "left_bank_ft")
        elif self.n_left or self.n_channel or self.n_right:
            raise FieldError("Give n by station or the left, channel and right values, not both.", "n_by_station")
        elif self.n_by_station[0][0] > self.points[0][0]:
            raise FieldError(f"Start at the section's first station, {plain(self.points[0][0])}.", "n_by_station")
        elif self.n_by_station[-1][0] > self.points[-1][0]:
            raise FieldError(f"Station {plain(self.n_by_station[-1][0])} is outside the section.", "n_by_station")
        return self

    @property
    def banks_ft(self) -> tuple[float, float] | None:
        if self.left_bank_ft is None or self.right_bank_ft is None:
            return None
        return self.left_bank_ft, self.right_bank_ft

    @property
    def roughness(self) -> tuple[Point, ...]:
        if self.n_channel is None:
            return self.n_by_station
        start, n = self.points[0][0], self.n_channel
        if self.banks_ft is None:
            return ((start, n),)
        return (start, self.n_left or n), (self.banks_ft[0], n), (self.banks_ft[1], self.n_right or n)

    def section(self, split: str = "roughness") -> Section:
        return Section(self.points, self.roughness, self.banks_ft, split_at_points=split == "points")

    def with_points_at(self, stations: Sequence[float]) -> list[Point]:
        """The same ground, with a point at each of these stations."""
        x, z = with_stations(np.array(self.points).T, stations)
        return list(zip(x.tolist(), z.tolist(), strict=True))

    def warnings(self) -> list[MethodWarning]:
        warnings = roughness_warnings([n for _, n in self.roughness])
        if (self.n_left is None) != (self.n_right is None):
            warnings.append(ONE_OVERBANK_N)
        left, right = self.banks_ft or (self.points[0][0], self.points[-1][0])
        channel = [z for x, z in self.points if left <= x <= right]
        if not channel or min(z for _, z in self.points) < min(channel):
            warnings.append(BED_OUTSIDE_CHANNEL)
        return warnings + _stray_warnings(self.points)


class CrossSection(Survey):
    """A named section of a reach. Its lengths and loss coefficients apply to the stream below it."""

    name: Name = ask("Section name", "Any label, such as its river station.")
    length_left_ft: Length | None = ask("Left overbank length (ft)", _SAME_AS_CHANNEL, default=None)
    length_channel_ft: Length | None = ask(
        "Channel length (ft)", "To the next section downstream. The last section needs none.", default=None
    )
    length_right_ft: Length | None = ask("Right overbank length (ft)", _SAME_AS_CHANNEL, default=None)
    contraction: _Coefficient = ask("Contraction coefficient", default=0.1)
    expansion: _Coefficient = ask("Expansion coefficient", default=0.3)
    slope: Slope | None = ask("Slope here (ft/ft)", "Only where it differs from the study's slope.", default=None)
    proposed_points: Ground | None = ask(
        "Proposed ground points",
        "The whole section after grading. Buildings and fill are added to it for you.",
        default=None,
    )

    ineffective: _Blocks = ask(
        "Ineffective areas",
        "Still water, as beside a culvert: left station, right station, and the elevation above which it flows.",
        default=(),
    )
    permanent_ineffective: _Blocks = ask(
        "Permanent ineffective areas", "The same, but the water under that elevation never flows.", default=()
    )
    obstructions: _Blocks = ask("Obstructions", "Solid blocks: left station, right station and top.", default=())
    levees: Annotated[tuple[tuple[Station, Elevation], ...], Field(max_length=2), CREST_ROWS] = ask(
        "Levees", "Station and crest. The land behind each is dry until it is overtopped.", default=()
    )
    lid: Chords = ask("Lid", "Over a covered channel: station, top and underside.", default=())
    cut_line: _MapLine = ask(
        "Line on the map",
        "Easting and northing of its left end, any bends and its right end, in the site's coordinate system.",
        default=(),
    )
    terrain: Text = ask_also("Terrain that it was cut from", "Its name. Such ground is not surveyed.", default="")
    terrain_shift_ft: Annotated[Number, between(-30_000, 30_000)] = ask_also(
        "Shift added to that terrain's heights (ft)", "To bring them to the site's datum.", default=0
    )
    surveyed_ft: tuple[Station, Station] | None = ask_also(
        "Stations between which a surveyed channel is set into that terrain (ft)", default=None
    )

    @model_validator(mode="after")
    def _proposed_covers_the_same_width(self) -> Self:
        old, new = self.points, self.proposed_points
        if new and (new[0][0], new[-1][0]) != (old[0][0], old[-1][0]):
            raise FieldError(
                f"Give the whole section, from station {plain(old[0][0])} to {plain(old[-1][0])}.", "proposed_points"
            )
        return self

    def section(self, split: str = "roughness", points: Sequence[Point] | None = None) -> Section:
        """With its obstructions and levees standing on its own ground, or on the `points` given."""
        points = points or self.points
        for left, right, top in self.obstructions:
            points = ground.raised(points, [(left, top), (right, top)])
        blocks = [Block(*row) for row in self.ineffective]
        blocks += [Block(*row, permanent=True) for row in self.permanent_ineffective]
        for station, crest in self.levees:
            points = ground.with_wall(points, station, crest)
        blocks += [Block(*row, dry=True) for row in self.behind_levees()]
        deck = Deck(solid_chords(self.lid)) if self.lid else None
        return Section(points, self.roughness, self.banks_ft, split == "points", blocks=blocks, deck=deck)

    def behind_levees(self) -> list[tuple[float, float, float]]:
        """For each levee, the land that it keeps dry: left station, right station and crest. One is infinite."""
        sides = zip(self.levees, self.sides_of_levees(), strict=False)
        return [(-math.inf, x, crest) if side == "left" else (x, math.inf, crest) for (x, crest), side in sides]

    def sides_of_levees(self) -> Sequence[str]:
        middle = sum(self.banks_ft or (self.points[0][0], self.points[-1][0])) / 2
        return ["left" if station < middle else "right" for station, _ in self.levees]

    def link(self, friction_slope: str = "conveyance") -> Link:
        channel = self.length_channel_ft or 0.0
        left, right = (channel if ft is None else ft for ft in (self.length_left_ft, self.length_right_ft))
        return Link((left, channel, right), self.contraction, self.expansion, friction_slope)


def solid_chords(chords: Sequence[tuple[float, float, float | None]]) -> list[tuple[float, float, float]]:
    """A deck with no underside is solid down to the ground."""
    return [(station, top, -10_000.0 if low is None else low) for station, top, low in chords]


def roughness_warnings(values: list[float]) -> list[MethodWarning]:
    unusual = sorted({n for n in values if not USUAL_N[0] <= n <= USUAL_N[1]})
    return [UNUSUAL_ROUGHNESS.at(detail="n " + ", ".join(map(plain, unusual)))] if unusual else []


def _stray_warnings(points: Sequence[Point]) -> list[MethodWarning]:
    """A high end is only a wall, and the bottom of a V has too few points beside it to judge by."""
    if len(points) < 5:
        return []
    order = sorted(range(len(points)), key=lambda index: points[index][1])
    levels, warnings = [points[index][1] for index in order], []
    for index, side, gap_ft, relief_ft in (
        (order[0], "below", levels[1] - levels[0], levels[-1] - levels[1]),
        (order[-1], "above", levels[-1] - levels[-2], levels[-2] - levels[0]),
    ):
        if gap_ft > max(_STRAY_FT, 2 * relief_ft) and (side == "below" or 0 < index < len(points) - 1):
            detail = f"point {index + 1}, at station {plain(points[index][0])}, is {gap_ft:,.0f} ft {side} the rest"
            warnings.append(STRAY_POINT.at(detail=detail))
    return warnings
