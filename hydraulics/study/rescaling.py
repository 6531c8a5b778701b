"""Any part of a study on another datum, or in another unit."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from hydraulics.core.inputs import Inputs
from hydraulics.profiles.laterals import Lateral

_Part = TypeVar("_Part", bound=Inputs)


def _each(role: str, names: str) -> dict[str, str]:
    return dict.fromkeys(names.split(), role)


# What a field holds: z an elevation, x a station or a length, h a height, q a discharge, and "-" none of them.
# A row has a letter for each column.
_ROLES: dict[str, str] = {
    **_each("xz", "points proposed_points levees crest abutments"),
    **_each("xxz", "ineffective permanent_ineffective obstructions piers"),
    **_each("xzz", "lid deck downstream_deck"),
    **_each("x-", "n_by_station roughness"),
    **_each("qz", "rating ratings"),
    **_each("z", "wse_ft claims least_crest_ft pressure_above_ft invert_ft inlet_invert_ft outlet_invert_ft top_ft"),
    **_each("z", "lowest_floor_ft frame_ft equipment_ft basement_floor_ft floodproofed_ft enclosure_floor_ft"),
    **_each("z", "highest_grade_ft lowest_grade_ft outside_grade_ft opening_bottom_ft wall_top_ft"),
    **_each("x", "left_bank_ft right_bank_ft banks_ft left_ft right_ft stations_ft to_stations_ft surveyed_ft"),
    **_each("x", "length_left_ft length_channel_ft length_right_ft length_ft lengths_ft distance_ft offset_ft"),
    **_each("x", "width_ft span_ft upstream_ft downstream_ft"),
    **_each("h", "rise_ft blocked_ft bottom_depth_ft"),
    "downstream_piers": "xxz",
    "outlet_rating": "zq",
    "forced": "--z",
    "flows": "q",
}


@dataclass(frozen=True)
class Rescaling:
    """Each elevation becomes `height` times itself, plus `shift_ft`.

    >>> from hydraulics.profiles.boundaries import Boundary
    >>> Rescaling(shift_ft=2).of(Boundary(kind="rating", rating=[(0, 100), (50, 101)])).rating
    ((0.0, 102.0), (50.0, 103.0))
    """

    height: float = 1
    shift_ft: float = 0
    length: float = 1
    discharge: float = 1

    def of(self, part: _Part, only: Iterable[str] | None = None) -> _Part:
        names = type(part).model_fields if only is None else only
        anew = {name: self._field(name, getattr(part, name)) for name in names}
        if isinstance(part, Lateral):  # Its rating runs the other way from a boundary's.
            anew["rating"] = self._figures(part.rating, "qq" if part.rated_by_discharge else "zq")
        return part.model_copy(update=anew)

    def _field(self, name: str, value: Any) -> Any:
        if isinstance(value, Inputs):
            return self.of(value)
        if name in _ROLES:
            return self._figures(value, _ROLES[name])
        return tuple(self._field(name, each) for each in value) if isinstance(value, tuple) else value

    def _figures(self, value: Any, roles: str) -> Any:
        if isinstance(value, dict):
            return {key: self._figures(each, roles) for key, each in value.items()}
        if isinstance(value, tuple):
            is_row = len(roles) > 1 and value and not isinstance(value[0], tuple)
            return tuple(map(self._figures, value, roles if is_row else [roles] * len(value)))
        if value is None or roles == "-":
            return value
        times = self.length if roles == "x" else self.discharge if roles == "q" else self.height
        return value * times + self.shift_ft * (roles == "z")
