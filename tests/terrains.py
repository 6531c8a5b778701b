"""Terrain files for tests."""

import numpy as np
import rasterio

from floodreview.terrain import stored
from hydraulics.formats.terrain.stated import Stated

WEST, NORTH = 500_000, 700_000  # in EPSG:2223, at about 112.57 W, 32.92 N


def plane(x, y):
    return 1000 + 0.02 * (x - WEST) + 0.01 * (y - NORTH)


def geotiff(path, height=plane, *, west=WEST, north=NORTH, cell=10, shape=(30, 40), crs="EPSG:2223", **options):
    """`height` is an array, or a function of each cell's center. Other options are rasterio's, or set on the file."""
    placing = options.pop("transform", None) or rasterio.Affine(cell, 0, west, 0, -cell, north)
    if callable(height):
        columns, rows = np.meshgrid(np.arange(shape[1]) + 0.5, np.arange(shape[0]) + 0.5)
        a, b, c, d, e, f = placing[:6]
        height = height(a * columns + b * rows + c, d * columns + e * rows + f) + 0 * rows
    later = {name: options.pop(name) for name in ("units", "scales", "offsets") if name in options}
    tags, options = options.pop("tags", {}), {"dtype": "float64", "count": 1} | options
    with rasterio.open(path, "w", "GTiff", *height.shape[::-1], crs=crs, transform=placing, **options) as file:
        file.write(height.astype(options["dtype"]), 1)
        file.update_tags(**tags)
        for name, value in later.items():
            setattr(file, name, [value])
    return path


def load_terrain(community, by, path, datum="NAVD88", name="Lidar"):
    """Puts a file whose heights are in feet in force."""
    terrain = stored.keep({path.name: path}, Stated("ft", datum=datum), community=community, by=by, name=name)
    stored.put_in_force(terrain)
    return terrain
