"""Terrain from files: GeoTIFF tiles, a LandXML surface, or survey points."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path, PurePosixPath

from hydraulics.core.datums import DATUMS
from hydraulics.core.errors import InputError
from hydraulics.core.words import some
from hydraulics.formats.archives import Paths
from hydraulics.formats.gis.opening import MOST_UNPACKED_BYTES, Given, files_on_disk
from hydraulics.formats.terrain import surfaces
from hydraulics.formats.terrain.geotiff import MARKS, GeoTiff, PictureError, Reader, read_header
from hydraulics.formats.terrain.stated import Stated, unit_name
from hydraulics.terrain.surface import Terrain
from hydraulics.terrain.tiling import agreeing, terrain_of
from hydraulics.terrain.triangles import Triangles

MOST_CELLS = 20_000_000_000
_TILES = (".tif", ".tiff", ".gtif", ".geotiff")
_SURVEYS = (".xml", ".landxml"), (".csv", ".txt", ".xlsx", ".dxf", ".xyz", ".pnezd")
_OTHER_FORMS = (".vrt", ".las", ".laz", ".img", ".adf", ".asc", ".dem", ".hdf", ".flt", ".png", ".jpg", ".jp2", ".sid")


@contextmanager
def open_terrain(
    given: Given, *, height_unit: str | None = None, system: str = "", datum: str | None = None, surface: str = ""
) -> Iterator[Terrain]:
    """A file, a folder or a zip. Its `notes` say what was left out or assumed."""
    with open_sources(given, Stated(height_unit, system, datum, surface)) as (terrain, _):
        yield terrain


@contextmanager
def open_sources(
    given: Given, stated: Stated, earlier: Sequence[GeoTiff] = (), most_bytes: int = MOST_UNPACKED_BYTES
) -> Iterator[tuple[Terrain, list[GeoTiff]]]:
    """The terrain with the tiles that it is made of, if it is made of tiles. They lie over any `earlier` ones."""
    with (
        tempfile.TemporaryDirectory(prefix="floodreview-", ignore_cleanup_errors=True) as folder,
        files_on_disk(given, Path(folder), most_bytes) as found,
        closing(Reader()) as reader,
    ):
        files = _briefly(found)
        if not files:
            raise InputError("There are no files here.")
        names = [name for name in files if name.lower().endswith(_TILES)]
        if len(files) == 1 and _start(files[lone := next(iter(files))]()).startswith(MARKS):
            names = [lone]
        if names:
            yield _tiled(files, names, stated, reader, earlier)
        elif earlier:
            raise InputError("Only GeoTIFF tiles can be added to a terrain.")
        else:
            yield _surveyed(files, stated), []


def _tiled(
    files: Paths, names: list[str], stated: Stated, reader: Reader, earlier: Sequence[GeoTiff]
) -> tuple[Terrain, list[GeoTiff]]:
    tiles, pictures = [], []
    for name in names:
        if not _start(files[name]()).startswith(MARKS):
            raise InputError(f"{name} is not a GeoTIFF, whatever its name says.")
        try:
            tiles.append(GeoTiff(read_header(name, files[name](), stated, reader), files[name], reader))
        except PictureError as error:
            pictures.append(error)
    if not tiles:
        raise pictures[0]
    tiles += earlier
    if sum(tile.header.rows * tile.header.columns for tile in tiles) > MOST_CELLS:
        raise InputError(f"The tiles have more than {MOST_CELLS:,} cells in all. Keep those along the streams.")
    datums = {tile.header.datum: tile.name for tile in tiles}
    if len(known := [f"{name} is on {DATUMS[datum]}" for datum, name in datums.items() if datum]) > 1:
        raise InputError(f"The tiles must share one datum, but {' and '.join(known)}.")
    kept, notes = agreeing(tiles, len(earlier))
    tiles = [tile for tile in tiles if tile in kept]
    terrain = terrain_of(tiles)
    terrain.datum = None if len(own := {tile.header.datum for tile in tiles}) > 1 else own.pop()
    notes += [f"{str(error).partition(' is a picture')[0]} is left out: it is a picture." for error in pictures]
    if terrain.system is None:
        notes.append(f"No coordinate system is named. The coordinates are taken as {unit_name(terrain.unit_ft)}.")
    elif all(tile.system != terrain.system for tile in tiles):
        notes.append(
            f"Lengths cannot be measured in the tiles' own coordinates, so they are read in {terrain.system.name}."
        )
    terrain.notes = notes + _unread(files, names)
    return terrain, tiles


def _surveyed(files: Paths, stated: Stated) -> Triangles:
    surfaces_here, points = ([name for name in files if name.lower().endswith(kinds)] for kinds in _SURVEYS)
    names = list(files) if len(files) == 1 else surfaces_here or points
    if len(names) > 1:
        raise InputError(f"There are several surveys here: {some(names)}. Give only one.")
    if not names or names[0].lower().endswith(_OTHER_FORMS):
        raise InputError(
            f"Terrain cannot be read from {some(list(files), 4)}. Give GeoTIFF tiles (.tif), "
            "a LandXML surface, or a file of survey points."
        )
    surface = surfaces.read_surface(names[0], _start(files[names[0]](), surfaces.MOST_BYTES + 1), stated)
    surface.notes = [*surface.notes, *_unread(files, names)]
    return surface


def _briefly(files: Paths) -> Paths:
    """By their own names where those differ, and each unpacked once."""
    brief = {PurePosixPath(name).name: fetch for name, fetch in files.items()}
    return {name: cache(fetch) for name, fetch in (brief if len(brief) == len(files) else files).items()}


def _start(path: Path, count: int = 4) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(count)
    except OSError as error:
        raise InputError(f"{path.name}: {error.strerror}.") from None


def _unread(files: Paths, read: list[str]) -> list[str]:
    others = sorted(files.keys() - read)
    return [f"These files are not read: {some(others)}."] if others else []
