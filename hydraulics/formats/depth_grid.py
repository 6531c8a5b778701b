"""A drawn flood's depths, as a GeoTIFF on the terrain's own cells."""

from pathlib import Path

import numpy as np
import rasterio
from rasterio.windows import Window

from hydraulics.core.datums import DATUMS
from hydraulics.core.units import FEET_PER_METER
from hydraulics.formats.boundaries import NOT_FEMAS, replacing
from hydraulics.terrain.drawing import Drawing
from hydraulics.terrain.tracing import placement

NODATA = -9999
DEPTH_UNITS = {"ft": ("foot", 1.0), "m": ("metre", FEET_PER_METER)}

_LAYOUT = {"tiled": True, "blockxsize": 256, "blockysize": 256, "compress": "deflate", "predictor": 3, "zlevel": 1}


def write_depths(drawing: Drawing, path: Path, unit: str = "ft") -> float:
    """The terrain must still be open. Dry land has no data. Returns the greatest depth, in feet."""
    grid, (unit_name, unit_ft), deepest_ft = drawing.grid, DEPTH_UNITS[unit], 0.0
    size = {"width": grid.columns, "height": grid.rows, "count": 1, "dtype": "float32", "nodata": NODATA}
    place = {"crs": drawing.system and drawing.system.to_wkt(), "transform": placement(grid)}
    with (
        replacing(path) as draft,
        rasterio.open(draft, "w", driver="GTiff", bigtiff="if_safer", **size, **place, **_LAYOUT) as file,
    ):
        file.units, file.descriptions = [unit_name], [f"Flood depth ({unit})"]
        file.update_tags(
            TITLE=drawing.title,
            PROFILE=drawing.profile,
            CONDITION=drawing.condition,
            DEPTH_UNIT=unit,
            V_DATUM=DATUMS[drawing.datum],
            NOTICE=NOT_FEMAS,
        )
        for row, column, window, depths_ft in drawing.depths():
            deepest_ft = max(deepest_ft, float(np.nan_to_num(depths_ft).max()))
            depths = np.nan_to_num(depths_ft / unit_ft, nan=NODATA).astype("float32")
            file.write(depths, 1, window=Window(column, row, window.columns, window.rows))
    return deepest_ft
