"""Best available data: floods that a community has accepted with its permits, where FEMA gives no elevation."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import shapely
from shapely import Geometry

from hydraulics.maps.earth import polygons_of
from hydraulics.maps.flood_map import ElevationLine
from hydraulics.maps.zones import Zone

_STUDIED = ("VE", "AE", "AH", "AO")  # FEMA gives an elevation or a depth


@dataclass(frozen=True)
class AcceptedFlood:
    """In longitude and latitude."""

    permit: str
    issued_on: datetime.date
    floodplain: Geometry
    floodway: Geometry  # empty where the study found none
    sections: Sequence[ElevationLine]  # with a `floodway_bfe_ft` only where floors were set from that

    def outside(self, studied: Geometry) -> "AcceptedFlood":
        """What still counts: where FEMA has an elevation, FEMA's governs."""
        floodplain, floodway = (
            polygons_of(shapely.difference(each, studied)) for each in (self.floodplain, self.floodway)
        )
        lines = (replace(each, outline=shapely.difference(each.outline, studied)) for each in self.sections)
        sections = [each for each in lines if shapely.intersects(each.outline, floodplain)]
        return replace(self, floodplain=floodplain, floodway=floodway, sections=sections)


def studied_by_fema(zones: Iterable[Zone]) -> Geometry:
    return shapely.union_all([each.outline for each in zones if each.name in _STUDIED])
