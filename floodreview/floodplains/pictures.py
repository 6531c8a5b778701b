"""The depth of a drawn flood, and the shape of the ground under it, as two pictures for a web map."""

import io
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from hydraulics.core.units import Array
from hydraulics.terrain.drawing import Drawing
from hydraulics.terrain.on_plan import Frame
from hydraulics.terrain.shading import hillshade
from hydraulics.terrain.surface import Terrain

# The least depth of each class in feet, and its color.
DEPTHS = ((0, "#d4e8f7"), (1, "#a3cdee"), (2, "#6bacdf"), (3, "#3a86c8"), (5, "#1a5fa6"), (10, "#0b3668"))
_MOST_PIXELS_ACROSS = 1_400
_STEP = 20  # pixels between the places that are moved exactly


def legend() -> list[tuple[str, str]]:
    tops = [f"{low} to {high} ft" for (low, _), (high, _) in pairwise(DEPTHS)]
    return list(zip((color for _, color in DEPTHS), (*tops, f"Over {DEPTHS[-1][0]} ft"), strict=True))


def paint(drawing: Drawing, terrain: Terrain, frame: Frame) -> tuple[list[float], bytes, bytes]:
    """Their bounds, in the units of the plan's GeoJSON, and each as a PNG."""
    from PIL import Image

    grid = drawing.grid
    depths = np.full((grid.rows, grid.columns), np.nan, np.float32)
    for row, column, window, part in drawing.depths():
        depths[row : row + window.rows, column : column + window.columns] = part
    classes = np.where(np.isnan(depths), 0, np.searchsorted([low for low, _ in DEPTHS], depths, "right").clip(1))

    west, south, east, north = grid.bounds
    spare = 0.15 * max(east - west, north - south)
    around = grid.over((west - spare, south - spare, east + spare, north + spare))
    around = around.coarser(-(-max(around.rows, around.columns) // 700))
    lit = hillshade(terrain.read_ft(around), around.cell * drawing.unit_ft)
    light = np.nan_to_num(4 * np.minimum(np.round(15 + 64 * lit), 63)).astype(np.uint8)  # Few grays make a small file.

    bounds, places = _pixels(frame, around.bounds, min(grid.cell, around.cell) * drawing.unit_ft)
    shaded = Image.fromarray(_sampled(classes.astype(np.uint8), grid, places), "P")
    shaded.putpalette(bytes.fromhex("000000" + "".join(color[1:] for _, color in DEPTHS)))
    return bounds, _png(shaded), _png(Image.fromarray(_sampled(light, around, places)))


def _pixels(frame: Frame, extent: tuple[float, ...], pixel_ft: float) -> tuple[list[float], Array]:
    """The bounds of a picture of this extent, and where on the terrain each of its pixels lies."""
    from scipy.ndimage import map_coordinates

    plane, on_plan = frame.plan.plane, frame.to_plan(shapely.box(*extent))
    size_ft = np.subtract(on_plan.bounds[2:], on_plan.bounds[:2])
    columns, rows = np.ceil(size_ft / max(pixel_ft, size_ft.max() / _MOST_PIXELS_ACROSS)).astype(int)
    west, south, east, north = (plane.to_earth(on_plan) if plane else on_plan).bounds
    x, y = np.linspace(west, east, columns // _STEP + 2), np.linspace(north, south, rows // _STEP + 2)
    if plane:  # A web map stretches a picture evenly in Mercator's northing.
        y = np.degrees(np.arctan(np.sinh(np.linspace(*np.arcsinh(np.tan(np.radians([north, south]))), len(y)))))
    mesh = shapely.multipoints(np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2))
    exact = shapely.get_coordinates(frame.from_plan(plane.from_earth(mesh) if plane else mesh))
    middles = [(np.arange(count) + 0.5) / count * (len(known) - 1) for count, known in ((rows, y), (columns, x))]
    between = np.meshgrid(*middles, indexing="ij")
    places = [map_coordinates(each.reshape(len(y), len(x)), between, order=1) for each in exact.T]
    return [west, south, east, north], np.array(places)


def _sampled(values: Any, grid: Any, places: Array) -> Any:
    """Zero off the grid."""
    columns, rows = (np.floor(each / grid.cell).astype(int) for each in (places[0] - grid.west, grid.north - places[1]))
    return np.pad(values, 1)[rows.clip(-1, grid.rows) + 1, columns.clip(-1, grid.columns) + 1]


def _png(image: Any) -> bytes:
    image.save(written := io.BytesIO(), "PNG", transparency=0, compress_level=3)
    return written.getvalue()
