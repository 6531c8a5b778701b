"""FEMA's flood zones, and those that a place lies in."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

import shapely
from shapely import Geometry

from hydraulics.maps.earth import polygons_of
from hydraulics.study.map_answer import ZONES, MappedZone

_SLIVER_DEGREES = 5e-7  # about two inches. Anything narrower is two maps disagreeing about a shared line


@dataclass(frozen=True)
class Zone:
    name: str
    floodway: bool
    outline: Geometry  # in longitude and latitude
    subtype: str = ""  # in FEMA's words and capitals, never its code
    bfe_ft: float | None = None  # a static one, which holds for the whole area
    depth_ft: float | None = None
    velocity_fps: float | None = None
    datum: str | None = None  # of the static BFE: a key of `DATUMS`
    datum_shift_ft: float | None = None  # its county's, added to NGVD 29 to reach NAVD 88

    @property
    def label(self) -> str:
        return f"Zone {self.name}" + " floodway" * self.floodway

    @property
    def is_hazard(self) -> bool:
        return self.name[0] in "AV"


def zone_name(text: str) -> str | None:
    """A zone as today's maps name it. None for open water, or land that the map leaves out.

    >>> [zone_name(text) for text in ("Zone A12", "ae", "C", "A99", "OPEN WATER")]
    ['AE', 'AE', 'X', 'A99', None]
    """
    name = text.strip().upper().removeprefix("ZONE").strip()
    if numbered := re.fullmatch(r"([AV])(0?[1-9]|[12]\d|30)", name):
        return f"{numbered[1]}E"
    if name in ("B", "C") or re.match(r"X\b|X500|0\.2 PCT", name):
        return "X"
    name = "AR" if name.startswith("AR/") else name
    return name if name in ZONES else None


@dataclass(frozen=True)
class Overlay:
    pieces: list[Zone]  # each cut to the place, the most hazardous first
    shares: tuple[MappedZone, ...]
    unmapped: float


def zones_on(place: Geometry, zones: Iterable[Zone]) -> Overlay:
    """A point on the line between two zones is in the more hazardous."""
    kinds: dict[tuple[int, bool, str], list[Zone]] = {}
    whole = shapely.area(place)
    for zone in zones:
        if shapely.intersects(zone.outline, place):
            part = polygons_of(shapely.intersection(zone.outline, place)) if whole else place
            kind = ZONES.index(zone.name), not zone.floodway, zone.subtype
            kinds.setdefault(kind, []).append(replace(zone, outline=part))
    # Each kind takes only what no more hazardous one has taken, since a county's own layers may overlap.
    pieces, sizes, rest = [], [], place
    for _, parts in sorted(kinds.items()):
        part = shapely.intersection(rest, shapely.union_all([each.outline for each in parts]))
        if size := _size(part, whole):
            pieces += [each for each in parts if _size(each.outline, whole)] or parts
            sizes.append((parts[0], size))
            rest = shapely.difference(rest, part)
    unmapped = _size(rest, whole)
    total = unmapped + sum(size for _, size in sizes)
    shares = (
        MappedZone(zone=zone.name, floodway=zone.floodway, share=_rounded(size / total), subtype=zone.subtype[:300])
        for zone, size in sizes
    )
    return Overlay(pieces, tuple(shares), unmapped and _rounded(unmapped / total))


def _size(part: Geometry, whole: float) -> float:
    """Zero for a sliver, which is told by its width and not its share: a small share of a ranch would hold a house."""
    if not whole:
        return float(not shapely.is_empty(part))
    area = float(shapely.area(part))
    return area if area > min(_SLIVER_DEGREES * shapely.length(part) / 2, whole / 100) else 0


def _rounded(share: float) -> float:
    return 1 if share == 1 else min(max(round(share, 4), 0.0001), 0.9999)
