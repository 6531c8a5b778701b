"""The facts that the map gives of a study's site: of its parcel, and of each footprint drawn on it."""

from collections.abc import Callable, Iterable

import shapely
from shapely import Geometry

from hydraulics.maps.earth import Plane
from hydraulics.study.facts import CLOSE_FT, Facts, MappedFootprint
from hydraulics.study.map_answer import MapAnswer
from hydraulics.study.works import Work

Answering = Callable[[Geometry], MapAnswer]


def facts_from_map(answer_at: Answering, parcel: Geometry | None, works: Iterable[Work]) -> Facts:
    drawn: dict[str, list[Geometry]] = {}
    for work in works:  # A house and its pad may share a name.
        if (shape := work.shape) is not None:
            drawn.setdefault(work.name, []).append(shape)
    footprints = {name: _footprint(answer_at, shapes, parcel) for name, shapes in drawn.items()}
    on_parcel = MapAnswer() if parcel is None else answer_at(parcel)
    mapped = [each for each in (on_parcel, *footprints.values()) if each.zones]
    nearby = any(each.floodway_distance_ft is not None for each in mapped) if mapped else None
    return Facts(**dict(on_parcel), footprints=footprints, floodway_nearby=nearby)


def _footprint(answer_at: Answering, shapes: list[Geometry], parcel: Geometry | None) -> MappedFootprint:
    """The area is that of the first, which is the building if there is one."""
    plane = Plane(shape := shapely.union_all(shapes))
    in_feet, off_ft = plane.from_earth(shape), 0.0
    if parcel is not None:
        off_ft = shapely.distance(shapely.points(shapely.get_coordinates(in_feet)), plane.from_earth(parcel)).max()
    return MappedFootprint(
        **dict(answer_at(shape)),
        close_zones=answer_at(plane.to_earth(in_feet.buffer(CLOSE_FT, quad_segs=3))).zones,
        area_sqft=round(plane.from_earth(shapes[0]).area),
        off_parcel_ft=round(off_ft),
    )
