"""A drawn flood as a site plan holds it: in the plan's own feet, and needing no terrain to be shown again."""

from collections.abc import Iterator
from typing import Annotated, Any

import shapely
from pydantic import PlainSerializer, PlainValidator

from hydraulics.core.datums import DATUMS
from hydraulics.core.inputs import Output
from hydraulics.core.units import SQFT_PER_ACRE

Shape = Annotated[
    Any,
    PlainValidator(lambda given: shapely.from_wkt(given) if isinstance(given, str) else given),
    PlainSerializer(lambda shape: shapely.to_wkt(shape, rounding_precision=3)),
]


class Level(Output):
    """A line along which the water, or the ground, stands at one elevation."""

    elevation_ft: float
    line: Shape


class Floodplain(Output):
    profile: str
    is_base_flood: bool
    terrain: str  # its name and date
    datum: str
    system: str  # that of the sections' lines
    cell_ft: float
    flood: Shape  # as the ground is today
    pools: Shape
    floodway: Shape
    limits: Shape
    newly_flooded: Shape
    deepened: Shape
    bfe_lines: tuple[Level, ...]
    drawn_sections: tuple[tuple[str, str], ...]  # each one's reach and name
    warnings: tuple[str, ...] = ()

    @property
    def datum_name(self) -> str:
        return DATUMS[self.datum]

    @property
    def acres(self) -> float:
        return float(self.flood.area) / SQFT_PER_ACRE

    @property
    def basis(self) -> str:
        return (
            f"Drawn on {self.terrain}, in cells of {self.cell_ft:.3g} ft. Elevations are in feet on {self.datum_name}."
        )

    def areas(self) -> Iterator[tuple[str, str, Any]]:
        """Each kind that it has, with its name and its shape, in the order in which to draw them."""
        parts = (
            ("floodplain", "Base floodplain" if self.is_base_flood else f"Floodplain of {self.profile}", self.flood),
            ("pool", "Pool, not connected to the stream", self.pools),
            ("floodway", "Floodway", self.floodway),
            ("newly-flooded", "Newly flooded by the work", self.newly_flooded),
            ("limit", "Limit of study", self.limits),
        )
        return (part for part in parts if not part[2].is_empty)


class Sheet(Output):
    """The ground that a work map shows."""

    bounds: tuple[float, float, float, float]
    ft_per_inch: int
    interval_ft: float
    contours: tuple[Level, ...]
    index_contours: tuple[Level, ...]
    system_name: str
    grid: tuple[tuple[str, Shape], ...]  # lines of one easting or northing, each with its label
