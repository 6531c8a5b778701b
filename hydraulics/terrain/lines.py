"""Moving between a study's coordinates, the earth and a terrain's."""

from collections.abc import Iterable
from typing import Any

from shapely import LineString

from hydraulics.core.errors import InputError
from hydraulics.maps import earth
from hydraulics.sections.survey import CrossSection
from hydraulics.terrain.surface import Terrain


def lines_on(terrain: Terrain, sections: Iterable[CrossSection], system: str = "") -> list[LineString | None]:
    """Each section's own line, or None. Where either names no coordinate system, the two are taken to share one."""
    lines = [LineString(each.cut_line) if len(set(each.cut_line)) > 1 else None for each in sections]
    if not (system and terrain.system and any(lines)):
        return lines
    return list(earth.between(earth.system(system), terrain.system)(lines))


def from_earth(terrain: Terrain, geometry: Any) -> Any:
    return earth.between(earth.system(earth.LONGITUDE_LATITUDE), _system(terrain))(geometry)


def to_earth(terrain: Terrain, geometry: Any) -> Any:
    return earth.between(_system(terrain), earth.system(earth.LONGITUDE_LATITUDE))(geometry)


def _system(terrain: Terrain) -> Any:
    if terrain.system is None:
        raise InputError(
            "This terrain is in local coordinates, and has no place on the map. Give its coordinate system."
        )
    return terrain.system
