"""FEMA's flood map as plain features, in longitude and latitude, with heights in feet."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol, TypeVar

import shapely
from shapely import Geometry

from hydraulics.maps.zones import Zone

Bounds = tuple[float, float, float, float]  # west, south, east and north


@dataclass(frozen=True)
class ElevationLine:
    """A line along which FEMA gives the base flood: a cross section of its study, or a BFE line."""

    bfe_ft: float
    outline: Geometry
    datum: str | None = None  # a key of `DATUMS`, where the map names one that we know
    is_section: bool = True
    stream: str = ""  # a BFE line names none
    letter: str = ""
    station: float | None = None  # grows upstream, in a unit that FEMA does not state
    floodway_bfe_ft: float | None = None  # from the Floodway Data Table


@dataclass(frozen=True)
class StreamLine:
    """A stream's profile baseline or water line. It may be drawn in either direction."""

    name: str
    outline: Geometry
    is_baseline: bool = True


@dataclass(frozen=True)
class Panel:
    number: str
    outline: Geometry
    effective_on: datetime.date | None = None
    is_printed: bool = True


@dataclass(frozen=True)
class MapRevision:
    """The area that a Letter of Map Revision (LOMR) has redrawn."""

    case: str
    outline: Geometry
    effective_on: datetime.date | None = None


MapFeature = Zone | ElevationLine | StreamLine | Panel | MapRevision
_Kind = TypeVar("_Kind", bound=MapFeature)


class Atlas(Protocol):
    """A map that is read a window at a time, from memory or from a database."""

    def around(self, bounds: Bounds) -> "FloodMap":
        """At least every feature that reaches into these bounds. A zone may come in pieces, and a line comes whole."""


class FloodMap:
    def __init__(self, features: Iterable[MapFeature] = ()) -> None:
        self.features = list(features)

    def of_kind(self, kind: type[_Kind]) -> list[_Kind]:
        return [each for each in self.features if isinstance(each, kind)]

    def around(self, bounds: Bounds) -> "FloodMap":
        return FloodMap(self.features[index] for index in sorted(self._tree.query(shapely.box(*bounds))))

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree([each.outline for each in self.features])
