"""The place that someone asks about: a point, a parcel or a footprint."""

import re
from dataclasses import dataclass
from typing import Any

import shapely
from shapely import Geometry

from floodreview.communities.models import Community
from floodreview.parcels import land
from floodreview.parcels.models import Parcel
from floodreview.parcels.search import find_parcels, public_parcels
from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Inputs, Name, Text, ask
from hydraulics.study.corners import Corners, in_words

_PAIR = re.compile(r"\s*(-?\d{1,3}(?:\.\d+)?)\s*,\s*(-?\d{1,3}(?:\.\d+)?)\s*", re.ASCII)
_MOST_LATITUDE = 85  # where web maps end


@dataclass(frozen=True)
class Place:
    shape: Geometry
    parcel: Parcel | None = None  # the place itself, or the one that a point lies in

    @property
    def is_point(self) -> bool:
        return isinstance(self.shape, shapely.Point)

    @property
    def query(self) -> dict[str, str]:
        """What asks for this point or parcel again."""
        if isinstance(self.shape, shapely.Point):
            return {"at": f"{self.shape.x:.7f},{self.shape.y:.7f}"}
        return {"parcel": self.parcel.number} if self.parcel else {}

    def __str__(self) -> str:
        """With nothing in it that the public may not see."""
        parcel = self.parcel and ", ".join(filter(None, (self.parcel.public_address, f"parcel {self.parcel.number}")))
        if isinstance(self.shape, shapely.Point):
            point = f"The point at latitude {self.shape.y:.6f}, longitude {self.shape.x:.6f}"
            return f"{point}, on {parcel}" if parcel else point
        if parcel:
            return parcel[0].upper() + parcel[1:]
        return f"A footprint of {in_words(shapely.get_coordinates(self.shape)[:-1].tolist())}"


class Where(Inputs):
    """Give one of these."""

    at: Text | None = ask("A point", "Its longitude and latitude, as in -112.074,33.448.", default=None)
    parcel: Name | None = ask("A parcel number", default=None)
    address: Text | None = ask("An address", "It must match one parcel.", default=None)

    def place(self, community: Community) -> Place:
        if sum(bool(each) for each in (self.at, self.parcel, self.address)) != 1:
            raise FieldError("Give one of at, parcel and address.", "at")
        if self.at:
            return at_point(community, self.at)
        if self.parcel:
            return _only(public_parcels(community.pk, self.parcel), "parcel")
        return _only(find_parcels(community.pk, self.address or ""), "address")


class _Footprint(Inputs):
    coordinates: tuple[Corners]


def at_point(community: Community, typed: str) -> Place:
    pair = _PAIR.fullmatch(typed)
    if not pair or abs(lon := float(pair[1])) > 180 or abs(lat := float(pair[2])) > _MOST_LATITUDE:
        raise FieldError("Give longitude first and latitude second, in degrees, as in -112.074,33.448.", "at")
    return Place(shapely.Point(lon, lat), land.parcel_at(community.pk, lon, lat))


def typed_point(text: str) -> str | None:
    """Coordinates in a search box, as `at_point` takes them. Phones give latitude first, and GIS longitude.

    In the United States, the longitude is the negative one.

    >>> typed_point("33.448, -112.074"), typed_point("-112.074,33.448"), typed_point("12, 14")
    ('-112.074,33.448', '-112.074,33.448', None)
    """
    if not (pair := _PAIR.fullmatch(text)) or text.count(".") != 2:
        return None
    return ",".join(sorted(pair.groups(), key=lambda degrees: (abs(float(degrees)) <= 90, float(degrees))))


def of_parcel(parcel: Parcel, field: str = "parcel") -> Place:
    if (shape := parcel.shape) is None:
        raise FieldError(f"The community's map has no outline for parcel {parcel}. Choose a point instead.", field)
    return Place(shape, parcel)


def of_footprint(geojson: Any) -> Place:
    """A polygon, or a feature or a collection that holds just one. A hole in it is taken as part of it."""
    for key in ("features", "geometry"):
        geojson = geojson.get(key, geojson) if isinstance(geojson, dict) else None
        geojson = geojson[0] if isinstance(geojson, list) and len(geojson) == 1 else geojson
    rings = geojson.get("coordinates") if isinstance(geojson, dict) else None
    if isinstance(rings, list) and len(rings) == 1 and geojson.get("type") == "MultiPolygon":
        rings = rings[0]
    elif rings and geojson.get("type") != "Polygon":
        rings = None
    if not (isinstance(rings, list) and rings and isinstance(rings[0], list) and rings[0]):
        raise FieldError("Send one GeoJSON polygon, in longitude and latitude.", "coordinates")
    return Place(shapely.Polygon(_Footprint.parse({"coordinates": rings[:1]}).coordinates[0]))


def _only(found: list[Parcel], field: str) -> Place:
    if not found:
        raise FieldError("No parcel on the community's map matches this.", field)
    if len(found) > 1:
        some = "; ".join(f"{each.number} {each.public_address}".strip() for each in found[:10])
        raise FieldError(f"Several parcels match this. Give the number of one, such as: {some}.", field)
    return of_parcel(found[0], field)
