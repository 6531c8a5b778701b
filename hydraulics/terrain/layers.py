"""One terrain laid over another: a survey over lidar, or tiles of several kinds."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from pyproj import CRS, Proj, Transformer
from pyproj.crs import ProjectedCRS
from pyproj.crs.coordinate_operation import UTMConversion
from pyproj.exceptions import ProjError

from hydraulics.core.datums import DATUMS
from hydraulics.core.errors import InputError
from hydraulics.core.units import FEET_PER_METER, Array
from hydraulics.maps.flood_map import Bounds
from hydraulics.terrain.surface import Grid, Terrain

_MOST_SCALE_ERROR = 0.005  # our own: web maps' Mercator stretches lengths by a fifth or more
_FINEST_CELL_FT = 3


class Layers(Terrain):
    """The first layer that holds a height gives it. Coordinates and cells are those of `base`."""

    def __init__(self, layers: Sequence[Terrain], base: Terrain, shifts_ft: Sequence[float] = ()) -> None:
        if len({layer.system is None for layer in layers}) > 1:
            raise InputError("One terrain is in local coordinates, and another is not. Give its coordinate system.")
        self.layers = list(zip(layers, shifts_ft or [0.0] * len(layers), strict=True))
        self.system, self.datum = true_to_scale(base), base.datum
        self.unit_ft, cells = base.unit_ft, base.grid
        if self.system != base.system:
            west, south, east, north = bounds_in(self.system, base.grid.part(0, 0, 1, 1).bounds, base.system)
            cell = float(f"{math.sqrt((east - west) * (north - south)):.2g}")
            self.unit_ft, cells = FEET_PER_METER, Grid(0, 0, cell, 1, 1)
        extents = np.array([bounds_in(self.system, layer.grid.bounds, layer.system) for layer in layers])
        inset = cells.cell / 1000  # or rounding would add a row of cells
        self.grid = cells.over((*(extents[:, :2].min(axis=0) + inset), *(extents[:, 2:].max(axis=0) - inset)))

    def heights_ft(self, places: Array) -> Array:
        places = np.reshape(places, (-1, 2))
        heights = np.full(len(places), np.nan)
        for layer, shift_ft in self.layers:
            empty = np.isnan(heights)
            heights[empty] = layer.heights_ft(moved(places[empty], self.system, layer.system)) + shift_ft
        return heights

    def read_ft(self, grid: Grid) -> Array:
        heights = np.full((grid.rows, grid.columns), np.nan)
        for layer, shift_ft in self.layers:
            empty = np.isnan(heights)
            if not (empty.any() and overlap(grid.bounds, bounds_in(self.system, layer.grid.bounds, layer.system))):
                continue
            if layer.system == self.system:
                np.copyto(heights, layer.read_ft(grid) + shift_ft, where=empty)
            else:
                places = np.stack(np.meshgrid(*grid.centers), axis=-1)[empty]
                heights[empty] = layer.heights_ft(moved(places, self.system, layer.system)) + shift_ft
        return heights


def laid_over(survey: Terrain, below: Terrain, shift_ft: float | None = None) -> Terrain:
    """The survey wherever it reaches. `shift_ft` is added to the terrain below, to bring it to the survey's datum."""
    if shift_ft is None and not (survey.datum and survey.datum == below.datum != "assumed"):
        one, other = (DATUMS.get(each.datum or "", "no stated datum") for each in (survey, below))
        raise InputError(f"The survey is on {one}, and the terrain under it on {other}. Give the shift between them.")
    both = Layers([survey, below], below, [0.0, shift_ft or 0.0])
    # Cells as coarse as those below would hide the channel that the survey was made to show.
    wanted_ft = max(survey.grid.cell * survey.unit_ft, _FINEST_CELL_FT)
    both.grid = both.grid.finer(max(round(both.grid.cell * both.unit_ft / wanted_ft), 1))
    both.datum = survey.datum
    return both


def median_above_ft(survey: Terrain, below: Terrain) -> float | None:
    """Over a sample of the places that both hold, if there are any."""
    grid = survey.grid.coarser(-(-max(survey.grid.rows, survey.grid.columns) // 50))
    places = np.stack(np.meshgrid(*grid.centers), axis=-1).reshape(-1, 2)
    apart = survey.heights_ft(places) - below.heights_ft(moved(places, survey.system, below.system))
    return None if np.isnan(apart).all() else float(np.nanmedian(apart))


def true_to_scale(terrain: Terrain) -> CRS | None:
    """Its own system if lengths can be measured in that, and otherwise the UTM zone of its middle."""
    if (system := terrain.system) is None:
        return None
    middle = np.reshape(terrain.grid.bounds, (2, 2)).mean(axis=0, keepdims=True)
    longitude, latitude = moved(middle, system, system.geodetic_crs)[0]
    if not (abs(longitude) <= 180 and abs(latitude) <= 84):
        raise InputError(f"The coordinates are outside the area of {system.name[:60]}. Check the coordinate system.")
    if system.is_projected:
        factors = Proj(system).get_factors(longitude, latitude)
        if max(abs(factors.meridional_scale - 1), abs(factors.parallel_scale - 1)) < _MOST_SCALE_ERROR:
            return system
    zone, half, earth = int((longitude + 180) // 6) % 60 + 1, "N" if latitude >= 0 else "S", system.geodetic_crs
    assert earth
    return CRS(
        ProjectedCRS(UTMConversion(str(zone), half), f"{earth.name} / UTM zone {zone}{half}", geodetic_crs=earth)
    )


def moved(places: Array, source: CRS | None, target: CRS | None) -> Array:
    if source is None or target is None or source == target:
        return places
    x, y = places.T.tolist() if len(places) == 1 else places.T  # pyproj takes an array of one for a number, and warns
    return np.column_stack(_transformer(source, target).transform(x, y))


def bounds_in(target: CRS | None, bounds: Bounds, source: CRS | None) -> Bounds:
    if source is None or target is None or source == target:
        return bounds
    found = _transformer(source, target).transform_bounds(*bounds)
    if not np.isfinite(found).all():
        raise InputError(f"The terrain in {source.name[:60]} lies far outside {target.name[:60]}.")
    return found


def overlap(one: Bounds, other: Bounds) -> Bounds | None:
    (west, south), (east, north) = map(max, one[:2], other[:2]), map(min, one[2:], other[2:])
    return (west, south, east, north) if west <= east and south <= north else None


@lru_cache(maxsize=32)
def _transformer(source: CRS, target: CRS) -> Transformer:
    try:
        return Transformer.from_crs(source, target, always_xy=True, allow_ballpark=False)
    except ProjError:
        raise InputError(f"There is no known way from {source.name[:60]} to {target.name[:60]}.") from None
