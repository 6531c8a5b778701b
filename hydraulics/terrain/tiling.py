"""Making one terrain of tiles, and telling apart a grid that is not the same ground as the others."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely

from hydraulics.core.errors import InputError
from hydraulics.core.units import Array
from hydraulics.core.words import some
from hydraulics.maps.flood_map import Bounds
from hydraulics.terrain.layers import Layers, bounds_in, moved, overlap, true_to_scale
from hydraulics.terrain.mosaic import Mosaic, Tile
from hydraulics.terrain.surface import Terrain

# Our own. Two flights agree within a foot, and a slope adds a share of the cell: all of it where tiles only abut.
AGREE_FT, _OVERLAP_SLOPE = 1.5, 0.1
_FEWEST_PLACES = 5


def terrain_of(tiles: Sequence[Tile]) -> Terrain:
    """Finer cells lie over coarser ones, and among equals the first tile lies on top."""
    groups: list[list[Tile]] = []
    for tile in tiles:
        if group := next((each for each in groups if tile.lines_up_with(each[0])), None):
            group.append(tile)
        else:
            groups.append([tile])
    groups.sort(key=lambda group: round(group[0].cell * group[0].unit_ft, 2))
    finest, *others = map(Mosaic, groups)
    return finest if not others and true_to_scale(finest) == finest.system else Layers([finest, *others], finest)


def agreeing(tiles: Sequence[Tile], settled: int = 0) -> tuple[list[Tile], list[str]]:
    """Less any that most of the others speak against, with a note of each. Any other disagreement is refused.

    The last `settled` tiles are known to agree among themselves.
    """
    whole, kept, notes = terrain_of(tiles), dict(enumerate(tiles)), []
    extents = [bounds_in(whole.system, Mosaic([tile]).grid.bounds, tile.system) for tile in tiles]

    def heights_ft(index: int, places: Array) -> Array:
        return Mosaic([tiles[index]]).heights_ft(moved(places, whole.system, tiles[index].system))

    def apart_ft(one: int, other: int) -> float:
        """The median difference, or 0 if they agree."""
        if not (shared := overlap(extents[one], extents[other])):
            return 0
        places = _scattered(shared)
        apart = np.abs(heights_ft(one, places) - heights_ft(other, places))
        if len(apart := apart[~np.isnan(apart)]) < _FEWEST_PLACES:
            return 0
        cell_ft = max(tiles[each].cell * tiles[each].unit_ft for each in (one, other))
        abut = min(shared[2] - shared[0], shared[3] - shared[1]) * whole.unit_ft < cell_ft
        median = float(np.median(apart))
        return median if median > AGREE_FT + cell_ft * (1 if abut else _OVERLAP_SLOPE) else 0

    def is_outweighed(odd: int, against: list[int]) -> bool:
        """A pile of depth grids outnumbers the one terrain under them, but covers less."""
        around = np.array([extents[each] for each in (odd, *against)])
        places = _scattered((*around[:, :2].min(axis=0), *around[:, 2:].max(axis=0)))
        own, *others = (~np.isnan(heights_ft(each, places)) for each in (odd, *against))
        return bool(own.sum() < np.any(others, axis=0).sum())

    boxes = shapely.box(*np.transpose(extents))
    meeting = shapely.STRtree(boxes).query(boxes).T.tolist()
    pairs = [(one, other) for one, other in meeting if one < min(other, len(tiles) - settled)]
    clashes = {pair: apart for pair in sorted(pairs) if (apart := apart_ft(*pair))}
    while clashes:
        counts = Counter(index for pair in clashes for index in pair)
        odd = counts.most_common(1)[0][0]
        own = {sum(pair) - odd: apart for pair, apart in clashes.items() if odd in pair}
        told = f"{some([tiles[each].name for each in own], 5)} by about {np.median(list(own.values())):,.1f} ft"
        if any(counts[each] >= counts[odd] for each in own) or not is_outweighed(odd, list(own)):
            raise InputError(
                f"{tiles[odd].name} differs from {told} where they meet, so they are not one terrain. One may be "
                "a depth grid, or be in another unit or on another datum. Give only the tiles of the ground."
            )
        notes.append(f"{kept.pop(odd).name} is left out: it differs from {told}, so it is not the same ground.")
        clashes = {pair: apart for pair, apart in clashes.items() if odd not in pair}
    return list(kept.values()), notes


def _scattered(bounds: Bounds) -> Array:
    west, south, east, north = bounds
    shares = (np.arange(40) + 0.5) / 40
    places = np.stack(np.meshgrid(west + shares * (east - west), south + shares * (north - south)), axis=-1)
    return np.unique(places.reshape(-1, 2), axis=0)
