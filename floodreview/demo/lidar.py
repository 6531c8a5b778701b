"""The town's terrain, as a lidar flight over its invented ground would give it."""

import datetime
import tempfile
from pathlib import Path

import numpy as np

from floodreview.accounts.models import User
from floodreview.communities.models import Community
from floodreview.demo.ground import BOUNDS, ORIGIN, SYSTEM, ground_ft
from floodreview.terrain import stored
from hydraulics.formats.terrain.stated import Stated
from hydraulics.terrain.surface import Grid

NAME = "The demo's invented lidar"
_CELL_FT, _ROUGHNESS_FT = 8, 0.04


def write(path: Path) -> None:
    import rasterio
    from scipy.ndimage import gaussian_filter

    grid = Grid(BOUNDS[0], BOUNDS[3], _CELL_FT, 1, 1).over(BOUNDS)
    heights_ft = np.vstack([ground_ft(*np.meshgrid(grid.centers[0], y)) for y in np.array_split(grid.centers[1], 30)])
    bumps = gaussian_filter(np.random.default_rng(0).standard_normal(heights_ft.shape, np.float32), 2.5)
    placing = rasterio.Affine(_CELL_FT, 0, grid.west + ORIGIN[0], 0, -_CELL_FT, grid.north + ORIGIN[1])
    form = {"width": grid.columns, "height": grid.rows, "count": 1, "dtype": "float32", "tiled": True}
    with rasterio.open(path, "w", "GTiff", crs=f"EPSG:{SYSTEM}", transform=placing, **form) as file:
        file.write(heights_ft + bumps * _ROUGHNESS_FT / bumps.std(), 1)


def load(community: Community, administrator: User) -> None:
    with tempfile.TemporaryDirectory(prefix="floodreview-") as folder:
        write(path := Path(folder, "town.tif"))
        terrain = stored.keep(
            {path.name: path},
            Stated("ft", datum="NAVD88"),
            community=community,
            by=administrator,
            name=NAME,
            flown_on=datetime.date(2021, 3, 9),
        )
    stored.put_in_force(terrain)
