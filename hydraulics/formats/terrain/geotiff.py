"""A GeoTIFF as a tile of terrain. Only the file itself is read: no sidecar, overview, or anything that it names."""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from pyproj import CRS
from pyproj.exceptions import ProjError

from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.units import FEET_PER_METER, TYPED_UNITS, Array
from hydraulics.formats.terrain.stated import HIGHEST_FT, LOWEST_FT, Stated, plan_system, unit_ft
from hydraulics.terrain.mosaic import Tile

MARKS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
MOST_CELLS = 2_500_000_000
MOST_BLOCK_CELLS = 4096 * 4096  # a block is unpacked whole, however little of it is wanted
_MOST_OPEN = 12
_NO_DATA = (-9999, -32767, -32768)  # often undeclared, and a scale may bring them among real heights
_GDAL = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_GEOREF_SOURCES": "INTERNAL",
    "GDAL_CACHEMAX": 32_000_000,
    "GTIFF_REPORT_COMPD_CS": "YES",
    "GTIFF_POINT_GEO_IGNORE": "NO",  # so that a grid of points is placed by its cells' corners, as any other is
}
_COMPRESSIONS = {"NONE", "LZW", "DEFLATE", "PACKBITS", "ZSTD", "LZMA", "LERC", "LERC_DEFLATE", "LERC_ZSTD"}


class PictureError(InputError):
    """An image of the ground, which holds no heights."""


class Reader:
    """Keeps a few files open, since a county has more tiles than a process may open."""

    def __init__(self) -> None:
        self._open: dict[Path, Any] = {}

    @contextmanager
    def reading(self, name: str, path: Path) -> Iterator[Any]:
        import rasterio
        from rasterio._err import CPLE_BaseError

        try:
            with rasterio.Env(**_GDAL):
                if (file := self._open.pop(path, None)) is None:
                    with warnings.catch_warnings():
                        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
                        file = rasterio.DatasetReader(path.absolute(), driver="GTiff")
                self._open[path] = file
                if len(self._open) > _MOST_OPEN:
                    self._open.pop(next(iter(self._open))).close()
                yield file
        except (rasterio.errors.RasterioError, rasterio.errors.CRSError, CPLE_BaseError, ProjError, UnicodeError):
            raise InputError(f"{name} is damaged or cut short. Download or export it again.") from None

    def close(self) -> None:
        while self._open:
            self._open.popitem()[1].close()


@dataclass(frozen=True)
class Header:
    """All that is known of a tile without opening it, in values that JSON can hold."""

    name: str
    rows: int
    columns: int
    transform: list[float]
    system: str
    unit_ft: float
    height_ft: float
    datum: str | None


class GeoTiff(Tile):
    def __init__(self, header: Header, fetch: Callable[[], Path], reader: Reader) -> None:
        self.header, self.fetch, self._reader = header, fetch, reader
        self.name, self.shape, self.unit_ft = header.name, (header.rows, header.columns), header.unit_ft
        self.system = _system(header.system) if header.system else None
        self.placing = np.reshape([*header.transform, 0, 0, 1], (3, 3))

    def read_ft(self, rows: range, columns: range) -> Array:
        window = (rows.start, rows.stop), (columns.start, columns.stop)
        with self._reader.reading(self.name, self.fetch()) as file, np.errstate(all="ignore"):
            raw = file.read(1, window=window)
            heights = (raw.astype(float) * file.scales[0] + file.offsets[0]) * self.header.height_ft
            empty = ~((heights > LOWEST_FT) & (heights < HIGHEST_FT))
            for mark in {*_NO_DATA, file.nodata} - {None}:
                empty |= raw == float(mark)
            if any(flag.name == "per_dataset" for flag in file.mask_flag_enums[0]):
                empty |= file.read_masks(1, window=window) == 0
        heights[empty] = np.nan
        return heights


def read_header(name: str, path: Path, stated: Stated, reader: Reader) -> Header:
    with reader.reading(name, path) as file:
        _check(name, file)
        whole, transform = CRS(file.crs.to_wkt()) if file.crs else None, list(file.transform)[:6]
        rows, columns, band_unit = file.height, file.width, file.units[0] or ""
    try:
        system = stated.system_of(name, whole and plan_system(whole), np.array([transform[2], transform[5]]))
    except ProjError:
        raise InputError(f"{name} has a coordinate system that cannot be read. Export it again.") from None
    up = next((axis for axis in (whole.axis_info if whole else ()) if axis.direction in ("up", "down")), None)
    if up and up.direction == "down":
        raise InputError(f"{name} holds depths below its datum. Export it as heights.")
    height_ft = stated.height_ft(name, _own_unit_ft(name, band_unit, up))
    if system is None and abs(transform[0]) + abs(transform[1]) < 0.01:
        raise FieldError(f"{name} seems to be in degrees, but names no coordinate system. Give it.", "system")
    plan_ft = unit_ft(measured) if (measured := system or whole) and measured.axis_info else height_ft
    datum = stated.datum_of(name, _datum(whole) if whole and up else "")
    return Header(name, rows, columns, transform, system.to_wkt() if system else "", plan_ft, height_ft, datum)


def _check(name: str, file: Any) -> None:
    kind, placing = np.dtype(file.dtypes[0].replace("complex_int16", "complex64")), file.transform
    compression = file.tags(ns="IMAGE_STRUCTURE").get("COMPRESSION", "NONE")
    if file.count > 1 or kind.itemsize == 1 or kind.kind == "c" or file.colorinterp[0].name == "palette":
        raise PictureError(
            f"{name} is a picture, such as a hillshade or a photograph, or has several bands. "
            "Terrain is one band of heights, often called a DEM."
        )
    if compression not in _COMPRESSIONS:
        raise InputError(f"{name} is compressed as {compression[:20]}. Export it with LZW or DEFLATE.")
    if placing.is_identity or not (np.abs(placing[:6]).max() < 1e9 and 1e-18 < abs(placing.determinant) < 1e8):
        raise InputError(f"{name} does not say where it lies. A world file (.tfw) is not read: export it as a GeoTIFF.")
    if file.height * file.width > MOST_CELLS:
        raise InputError(f"{name} has more than {MOST_CELLS:,} cells. Clip it, or cut it into tiles.")
    if np.prod(file.block_shapes[0], dtype=float) > MOST_BLOCK_CELLS:
        raise InputError(
            f"{name} is stored in blocks of over {MOST_BLOCK_CELLS:,} cells. Export it as a tiled GeoTIFF."
        )


def _own_unit_ft(name: str, band_unit: str, up: Any) -> float | None:
    band_ft = TYPED_UNITS["ft"].get(re.sub(r"[\W_]|survey|international|^us|us\W*$", "", band_unit.lower()))
    axis_ft = up.unit_conversion_factor * FEET_PER_METER if up and up.unit_name != "unknown" else None
    if band_ft and axis_ft and abs(band_ft / axis_ft - 1) > 1e-4:
        raise InputError(f"{name} gives two units for its heights, {band_unit} and {up.unit_name}. Export it again.")
    return band_ft or axis_ft


def _datum(system: CRS) -> str:
    if not system.is_compound:
        return "the ellipsoid"
    vertical = system.sub_crs_list[-1]
    names = [vertical.name, vertical.datum.name if vertical.datum else ""]
    return ", ".join(name for name in dict.fromkeys(names) if name not in ("", "unknown", "unnamed"))


_system = lru_cache(maxsize=32)(CRS)
