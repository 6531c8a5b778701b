"""The depth of a drawn flood, as a picture for a web map."""

import io
from itertools import pairwise

import numpy as np
import shapely

from hydraulics.core.units import Array
from hydraulics.maps.flood_map import Bounds
from hydraulics.terrain.drawing import Drawing
from hydraulics.terrain.on_plan import Frame
from hydraulics.terrain.surface import Grid

# The least depth of each class in feet, and its color.
DEPTHS = ((0, "#d4e8f7"), (1, "#a3cdee"), (2, "#6bacdf"), (3, "#3a86c8"), (5, "#1a5fa6"), (10, "#0b3668"))
_MOST_PIXELS, _MOST_PIXELS_TO_A_CELL = 600_000, 3
_STEP = 20  # pixels between the places that are moved exactly


def legend() -> list[tuple[str, str]]:
    tops = [f"{low} to {high} ft" for (low, _), (high, _) in pairwise(DEPTHS)]
    return list(zip((color for _, color in DEPTHS), (*tops, f"Over {DEPTHS[-1][0]} ft"), strict=True))


def paint(drawing: Drawing, frame: Frame) -> tuple[Bounds, bytes]:
    """Its bounds in longitude and latitude, and a PNG."""
    from PIL import Image

    west, south, east, north = extent = drawing.extent.bounds
    pixel = max(((east - west) * (north - south) / _MOST_PIXELS) ** 0.5, drawing.grid.cell / _MOST_PIXELS_TO_A_CELL)
    grid = Grid(west, north, pixel, 1, 1).over(extent)
    classes = np.zeros((grid.rows + 2, grid.columns + 2), np.uint8)  # with a dry border
    for row, column, window in grid.windows():
        depths_ft = drawing.depths_on(window)
        found = np.searchsorted([low for low, _ in DEPTHS], depths_ft, "right").clip(1) * ~np.isnan(depths_ft)
        classes[1:, 1:][row : row + window.rows, column : column + window.columns] = found
    bounds, (x, y) = _pixels(frame, grid)
    columns, rows = (np.floor(each / pixel).astype(int) + 1 for each in (x - grid.west, grid.north - y))
    image = Image.fromarray(classes[rows.clip(0, grid.rows + 1), columns.clip(0, grid.columns + 1)])
    image.putpalette(bytes.fromhex("000000" + "".join(color[1:] for _, color in DEPTHS)))
    image.save(written := io.BytesIO(), "PNG", transparency=0)
    return bounds, written.getvalue()


def _pixels(frame: Frame, grid: Grid) -> tuple[Bounds, list[Array]]:
    """The bounds of a picture of this grid, and the easting and northing of each of its pixels."""
    from scipy.ndimage import map_coordinates

    west, south, east, north = bounds = frame.plane.to_earth(frame.to_plan(shapely.box(*grid.bounds))).bounds
    x = np.linspace(west, east, grid.columns // _STEP + 2)
    # A web map stretches a picture evenly in Mercator's northing.
    top, bottom = np.arcsinh(np.tan(np.radians([north, south])))
    northings = np.linspace(top, bottom, grid.rows // _STEP + 2)
    y = np.degrees(np.arctan(np.sinh(northings)))
    mesh = shapely.multipoints(np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2))
    exact = shapely.get_coordinates(frame.from_plan(frame.plane.from_earth(mesh)))
    middles = [(np.arange(n) + 0.5) / n * (len(known) - 1) for n, known in ((grid.rows, y), (grid.columns, x))]
    between = np.meshgrid(*middles, indexing="ij")
    return bounds, [map_coordinates(each.reshape(len(y), len(x)), between, order=1) for each in exact.T]
