"""What a terrain's numbers mean. The file may say, or the user may, and where both do they must agree."""

import re
from dataclasses import dataclass

import numpy as np
from pyproj import CRS

from hydraulics.core.datums import DATUMS
from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.units import FEET_PER_METER, TYPED_UNITS, Array
from hydraulics.maps import earth
from hydraulics.terrain.layers import moved

HEIGHT_UNITS = {"ft": "feet", "m": "meters"}
LOWEST_FT, HIGHEST_FT = -900, 30_000  # no ground lies outside these, and many marks for "no data" do
_DATUMS = {"NAVD88": r"navd\W*(19)?88|north.american.vertical", "NGVD29": r"ngvd\W*(19)?29|national.geodetic.vertical"}
_NO_DATUM = re.compile(r"^\W*$|unknown|unnamed|unspecified|undefined|^none$", re.IGNORECASE)
_FEET_PER_DEGREE = 364_000  # of latitude, roughly: only to compare the sizes of cells


@dataclass(frozen=True)
class Stated:
    """What the user says. A `FieldError` names the one of these that is wanted, or that the file contradicts."""

    height_unit: str | None = None
    system: str = ""
    datum: str | None = None
    surface: str = ""

    def height_ft(self, name: str, own_ft: float | None) -> float:
        """The feet in one unit of a file's heights."""
        given_ft = TYPED_UNITS["ft"][self.height_unit] if self.height_unit else None
        if not (found := own_ft or given_ft):
            raise FieldError(
                f"{name} does not say whether its heights are in feet or meters. Say which.", "height_unit"
            )
        if given_ft and abs(found / given_ft - 1) > 1e-4:
            raise FieldError(
                f"{name} says that its heights are in {unit_name(found)}, and you gave {unit_name(given_ft)}.",
                "height_unit",
            )
        return 1.0 if abs(found - 1) < 1e-4 else found  # the two feet differ by 0.01 ft in a mile of height

    def datum_of(self, name: str, own: str) -> str | None:
        if _NO_DATUM.search(own):
            return self.datum
        found = next((key for key, names in _DATUMS.items() if re.search(names, own, re.IGNORECASE)), "assumed")
        if self.datum not in (None, found):
            raise FieldError(
                f"{name} says that its heights are on {DATUMS[found] if found in _DATUMS else own[:60]}, "
                f"and you gave {DATUMS[self.datum or '']}.",
                "datum",
            )
        return found

    def system_of(self, name: str, own: CRS | None, place: Array) -> CRS | None:
        """Two names for one system are told by their putting a place of the file's on the same spot."""
        try:
            given = earth.system(self.system) if self.system else None
        except InputError as error:
            raise FieldError(str(error), "system") from None
        if own and given and not np.abs(moved(place[None], own, given) - place).max() * unit_ft(given) < 0.5:
            raise FieldError(f"{name} says that it is in {own.name[:60]}, and you gave {given.name[:60]}.", "system")
        return own or given


def plan_system(system: CRS) -> CRS | None:
    """A file's system without its heights. None if it is a local one."""
    while system.is_compound or system.is_bound:
        system = system.sub_crs_list[0] if system.is_compound else system.source_crs  # type: ignore[assignment]
    if re.search(r"PARAMETERFILE|(grids|init|file|model)=(?!@null)", system.to_wkt()):
        raise InputError("Its coordinate system names another file, which is not read. Export it with an EPSG code.")
    return system.to_2d() if system.is_projected or system.is_geographic else None


def unit_ft(system: CRS) -> float:
    return _FEET_PER_DEGREE if system.is_geographic else system.axis_info[0].unit_conversion_factor * FEET_PER_METER


def unit_name(feet: float) -> str:
    named = (name for key, name in HEIGHT_UNITS.items() if abs(feet / TYPED_UNITS["ft"][key] - 1) < 1e-4)
    return next(named, f"units of {feet:.4g} ft")
