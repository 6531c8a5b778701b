"""Shapefiles, file geodatabases and GeoPackages, read by GDAL.

GDAL chooses its driver by a file's content, and some drivers follow the paths and addresses named inside. So it is
shown only files that we have found to be of these three formats, in a folder of their own, under names of ours.
"""

import os
import re
import shutil
import sqlite3
import struct
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely import Geometry
from shapely.errors import ShapelyError

from hydraulics.core.errors import InputError
from hydraulics.formats.archives import Paths
from hydraulics.formats.gis.layers import Batch, Contents, Layer, Spelling
from hydraulics.formats.text import decode
from hydraulics.maps.flood_map import Bounds

GEODATABASE_FILE = re.compile(r"a[0-9a-f]{8}\.(gdbtable|gdbtablx|spx)")
_BATCH_BYTES, _MOST_IN_A_BATCH = 2_000_000, 2_000
_SHAPEFILE_MARK = b"\x00\x00\x27\x0a"
_SPATIAL_INDEX = r"""(?i)CREATE VIRTUAL TABLE ("[^"]+"|'[^']+'|\w+) USING rtree ?\([\w, "]+\)"""
_DAMAGED = "It is damaged or cut short."


class GdalLayer(Layer):
    def __init__(self, name: str, path: Path, layer: str | None = None, is_geodatabase: bool = False) -> None:
        super().__init__(name)
        self.title, self.is_geodatabase = layer or self.title, is_geodatabase
        self._source: dict[str, Any] = {"layer": layer}
        self._path = path

    def _open(self) -> Contents:
        with _gdal() as gdal:
            info = gdal.read_info(self._path, force_feature_count=True, **self._source)
        self._extent, self.is_table = info["total_bounds"], not info["geometry_type"]
        return Contents(list(info["fields"]), int(info["features"]), info["crs"] or "")

    def _center(self) -> Geometry | None:
        if self._extent is None or not self.contents.count or not np.isfinite(self._extent).all():
            return None
        west, south, east, north = self._extent
        return shapely.Point(west / 2 + east / 2, south / 2 + north / 2)

    def _batches(self, fields: Sequence[str], with_outlines: bool, bounds: Bounds | None) -> Iterator[Batch]:
        ids, start, size = self._ids(bounds), 0, 8
        while len(some := ids[start : start + size]):
            with _gdal() as gdal:
                asked = {"columns": fields, "read_geometry": with_outlines, "fids": some, "return_fids": True}
                about, _, shapes, columns = gdal.raw.read(
                    self._path, force_2d=True, datetime_as_string=True, **asked, **self._source
                )
                outlines = shapely.from_wkb(shapes, on_invalid="fix") if shapes is not None else [None] * len(some)
            if with_outlines:
                self._check(some, outlines)
            values = dict(zip(about["fields"], (column.tolist() for column in columns), strict=True))
            records = [{name: column[row] for name, column in values.items()} for row in range(len(some))]
            start += len(some)
            # One feature may be a house lot, or half a county.
            weight = sum(len(each or b"") for each in shapes) if shapes is not None else 0
            size = min(2 * size, _MOST_IN_A_BATCH, max(1, size * _BATCH_BYTES // max(weight, 1)))
            yield Batch(self._numbers(some), records, outlines, start / len(ids))

    def _ids(self, bounds: Bounds | None) -> np.ndarray:
        if not self.contents.count:
            return np.array([], dtype=int)
        with _gdal() as gdal:
            if bounds:
                return np.sort(gdal.read_bounds(self._path, layer=self._source["layer"], bbox=bounds)[0])
            ids = gdal.raw.read(self._path, columns=[], read_geometry=False, return_fids=True, **self._source)[1]
        if self.is_geodatabase and len(ids) < self.contents.count:  # a shapefile counts its deleted rows too
            raise InputError(_DAMAGED)
        return ids

    def _numbers(self, ids: np.ndarray) -> list[int]:
        return ids.tolist()

    def _check(self, ids: np.ndarray, outlines: Sequence[Geometry | None]) -> None:
        """Refuse an outline that GDAL has given as none because it could not read it."""


class Shapefile(GdalLayer):
    """Or a table alone, which is a .dbf with no .shp."""

    def __init__(self, name: str, parts: Paths, folder: Path) -> None:
        super().__init__(name, folder / ("layer.shp" if "shp" in parts else "layer.dbf"))
        self._parts, self._source["encoding"] = parts, "ISO-8859-1"  # which keeps each byte, for `Spelling`

    def _open(self) -> Contents:
        if "dbf" not in self._parts:
            raise InputError(
                "Its .dbf file, which holds the fields, is missing. Upload all its files, or a zip of them."
            )
        self._path.parent.mkdir(exist_ok=True)
        table = _put(self._parts["dbf"](), self._path.with_suffix(".dbf"))
        rows = _rows_in(table)
        if "shp" in self._parts:
            self._lengths = self._index(_put(self._parts["shp"](), self._path))
            if len(self._lengths) != rows:
                raise InputError(
                    f"The shapefile is damaged or cut short: it has {len(self._lengths):,} shapes and {rows:,} rows."
                )
        stated = _start(self._parts["cpg"](), 40).decode("ascii", "ignore") if "cpg" in self._parts else ""
        self.spelling = Spelling(table, "latin-1", stated.removeprefix("ANSI").strip())
        system = decode(_start(self._parts["prj"](), 20_000)).strip() if "prj" in self._parts else ""
        opened = super()._open()
        return Contents(opened.fields, opened.count, system)

    def _index(self, shapes: Path) -> np.ndarray:
        """Each shape's length in bytes. The .shx that lists them is made again if it is missing."""
        index = shapes.with_suffix(".shx")
        _require_whole(shapes)
        if "shx" in self._parts:
            _require_whole(_put(self._parts["shx"](), index))
        else:
            _write_index(shapes, index)
        places = np.fromfile(index, ">u4", (index.stat().st_size - 100) // 8 * 2, offset=100).reshape(-1, 2)
        if (2 * places.astype(int).sum(axis=1) + 8 > shapes.stat().st_size).any():
            raise InputError("The shapefile is damaged or cut short.")
        return 2 * places[:, 1].astype(int)

    def _numbers(self, ids: np.ndarray) -> list[int]:
        return (ids + 1).tolist()

    def _check(self, ids: np.ndarray, outlines: Sequence[Geometry | None]) -> None:
        empty_bytes = 80  # the most that a shape with no points takes
        if "shp" in self._parts and len(lost := ids[shapely.is_missing(outlines) & (self._lengths[ids] > empty_bytes)]):
            raise InputError(f"Feature {lost[0] + 1} has a damaged outline.")


def geodatabase_layers(name: str, files: Paths, folder: Path) -> list[Layer]:
    """`files` are those whose names match `GEODATABASE_FILE`."""
    (path := folder / "map.gdb").mkdir(parents=True)
    for file, fetch in files.items():
        _put(fetch(), path / file)
    for table in path.glob("*.gdbtable"):
        if not _is_whole_table(table):
            raise InputError(f"{name}: its table {table.name} is damaged or cut short.")
    try:
        with _gdal() as gdal:
            listed = [layer for layer, _ in gdal.list_layers(path)]
            (catalog,) = gdal.raw.read(path, "GDB_SystemCatalog", columns=["Name"], LIST_ALL_TABLES="YES")[3]
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    # GDAL says nothing of a table that it cannot find. One of FEMA's is listed anyway, and fails if it is needed.
    listed += [layer for layer in catalog if layer not in listed and re.match("(?i)[SL]_|STUDY_", layer or "")]
    return [GdalLayer(f"{layer} in {name}", path, layer, is_geodatabase=True) for layer in listed]


def geopackage_layers(name: str, file: Path, folder: Path) -> list[Layer]:
    """Its plain tables alone, since a view or a virtual table can be made to read other files."""
    folder.mkdir()
    path = _put(file, folder / "map.gpkg")
    try:
        with closing(sqlite3.connect(f"{path.absolute().as_uri()}?immutable=1", uri=True)) as database:
            made = database.execute("SELECT type, name, sql FROM sqlite_master WHERE rootpage = 0").fetchall()
            odd = {
                str(each).lower()
                for kind, each, sql in made
                if kind == "view" or (kind == "table" and not re.fullmatch(_SPATIAL_INDEX, str(sql)))
            }
            if any(each.startswith(("gpkg", "rtree")) for each in odd):
                raise sqlite3.DatabaseError
            (soundness,) = database.execute("PRAGMA quick_check(1)").fetchone()
            listed = database.execute("SELECT table_name FROM gpkg_contents WHERE data_type != 'tiles'").fetchall()
    except (sqlite3.Error, ValueError):
        soundness = ""
    if soundness != "ok":
        raise InputError(f"{name} is not a GeoPackage, or it is damaged or cut short.")
    plain = [str(layer) for (layer,) in listed if str(layer).lower() not in odd]
    return [GdalLayer(f"{layer} in {name}", path, layer) for layer in plain]


@contextmanager
def _gdal() -> Iterator[Any]:
    import pyogrio
    import pyogrio.raw

    try:
        with warnings.catch_warnings(), np.errstate(invalid="ignore"):
            warnings.simplefilter("ignore")  # of measures dropped, and of rings that wind the wrong way
            yield pyogrio
    except (RuntimeError, ValueError, OverflowError, ShapelyError):
        raise InputError(_DAMAGED) from None  # GDAL's own words name our folder


def _put(file: Path, place: Path) -> Path:
    place.unlink(missing_ok=True)
    try:
        os.link(file.resolve(), place)
    except OSError:  # it is on another disk
        shutil.copyfile(file, place)
    return place


def _start(file: Path, size: int) -> bytes:
    with file.open("rb") as opened:
        return opened.read(size)


def _require_whole(file: Path) -> None:
    """A .shp and a .shx each begin by saying how long they are."""
    start = _start(file, 100)
    if len(start) < 100 or start[:4] != _SHAPEFILE_MARK or 2 * int.from_bytes(start[24:28]) > file.stat().st_size:
        raise InputError("The shapefile is damaged or cut short.")


def _is_whole_table(table: Path) -> bool:
    """A geodatabase's table, and the index of its rows, each begin by saying how long they are."""
    index = table.with_suffix(".gdbtablx")
    version, size = struct.unpack("<I20xQ", _start(table, 32).ljust(32, b"\xff"))
    if version not in (3, 4) or size > table.stat().st_size or not index.exists():
        return False
    blocks, width = struct.unpack("<4xI4xI", _start(index, 16).ljust(16, b"\xff"))
    return 16 + blocks * 1024 * width <= index.stat().st_size


def _rows_in(table: Path) -> int:
    rows, heading, width = struct.unpack("<4xIHH", _start(table, 12).ljust(12, b"\0"))
    if heading < 33 or not width or rows >= 1 << 24 or heading + rows * width > table.stat().st_size:
        raise InputError("Its .dbf file is damaged or cut short.")
    return rows


def _write_index(shapes: Path, index: Path) -> None:
    with shapes.open("rb") as source, index.open("wb") as listing:
        listing.write(start := source.read(100))
        while (at := source.tell()) < 2 * int.from_bytes(start[24:28]):
            length = source.read(8)[4:].ljust(4, b"\xff")
            listing.write((at // 2).to_bytes(4) + length)
            source.seek(at + 8 + 2 * int.from_bytes(length))
        words = listing.tell() // 2
        listing.seek(24)
        listing.write(words.to_bytes(4))
