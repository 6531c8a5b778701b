"""What the community's terrain says of a study's ground. It is kept with the facts, so no check needs the terrain."""

import datetime
import hashlib
from functools import cached_property
from typing import Annotated

from pydantic import AfterValidator, Field

from hydraulics.core.datums import Datum
from hydraulics.core.inputs import Inputs, Text
from hydraulics.sections.boundary import Point
from hydraulics.sections.survey import MOST_POINTS, CrossSection, left_to_right

BEYOND_FT = 500  # our own: how far below the last section a sill is looked for
VALLEY_FT = 1_000  # and over what distance the valley's fall is taken

_Figure = Annotated[float, Field(ge=-1e9, le=1e9)]
_Size = Annotated[float, Field(ge=0, le=1e10)]
_Stretch = Annotated[
    tuple[tuple[_Figure, _Figure], ...], Field(min_length=2, max_length=MOST_POINTS), AfterValidator(left_to_right)
]
# Feet along a line and the height there, for each stretch of it that the terrain holds.
Stretches = Annotated[tuple[_Stretch, ...], Field(max_length=MOST_POINTS)]


class Elsewhere(Inputs):
    """The terrain under a parallel line, where a section that does not fit its own line fits best."""

    downstream_ft: _Figure  # negative if it is upstream
    ground: Stretches


class UnderLine(Inputs):
    """The terrain under one section's line."""

    line: Text  # its `line_key`
    length_ft: Annotated[float, Field(gt=0, le=1e10)]
    ground: Stretches
    within_ft: _Size = 0  # what thinning has cost
    elsewhere: Elsewhere | None = None


class Sill(Inputs):
    """High ground right across the stream, between the lines of two neighboring sections or below the last."""

    above: Text  # the `line_key` of each
    below: Text = ""
    lowest_ft: _Figure  # where water first passes over it
    share: Annotated[float, Field(ge=0, le=1)]  # of the way from the one down to the other
    crest: _Stretch


class Heights(Inputs):
    """The terrain around a footprint's walls, or over an area."""

    lowest_ft: _Figure
    highest_ft: _Figure
    within_ft: _Size = 0  # how far the ground there rises in half a cell


class TerrainFacts(Inputs):
    name: Text
    datum: Datum | None = None
    flown_on: datetime.date | None = None
    cell_ft: Annotated[float, Field(gt=0, le=1e6)]
    lines: tuple[UnderLine, ...] = ()  # none for a line that is off the terrain
    sills: tuple[Sill, ...] = ()  # at and below the work
    fall_ft: _Figure | None = None  # from the first section's bed, to the lowest ground about `VALLEY_FT` away
    footprints: dict[str, Heights] = {}  # by the work's name
    parcel: Heights | None = None
    wash: Heights | None = None  # at Level 1, as far around the work as the wash is said to be

    @property
    def holds_site(self) -> bool:
        return bool(self.parcel or self.footprints)

    def under(self, section: CrossSection) -> UnderLine | None:
        return self._by_line.get(line_key(section.cut_line))

    @cached_property
    def _by_line(self) -> dict[str, UnderLine]:
        return {each.line: each for each in self.lines}


def line_key(line: tuple[Point, ...]) -> str:
    """The plans of a model share most of their lines, and a line that has been moved matches no fact."""
    return hashlib.sha256(" ".join(f"{x:.7f},{y:.7f}" for x, y in line).encode()).hexdigest()[:16]
