"""Finding the layers among some files, folders and zips."""

import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import cache, partial
from itertools import count, islice
from pathlib import Path, PurePosixPath

from hydraulics.core.errors import InputError
from hydraulics.formats.archives import MOST_FILES, Paths, unzipped_on_disk
from hydraulics.formats.gis.gdal import GEODATABASE_FILE, Shapefile, geodatabase_layers, geopackage_layers
from hydraulics.formats.gis.geojson import JsonLayer
from hydraulics.formats.gis.layers import Layer, NotALayerError

# A file or folder, or several; or uploads by name, each on disk or read when needed.
Given = Path | Sequence[Path] | Mapping[str, Path | Callable[[], bytes]]

MOST_UNPACKED_BYTES = 10_000_000_000
_PARTS = ("shp", "shx", "dbf", "prj", "cpg")


@contextmanager
def open_layers(given: Given, most_bytes: int = MOST_UNPACKED_BYTES) -> Iterator[list[Layer]]:
    with tempfile.TemporaryDirectory(prefix="floodreview-", ignore_cleanup_errors=True) as temporary:
        folder = Path(temporary)
        places = (folder / str(number) for number in count())
        try:
            with files_on_disk(given, folder, most_bytes) as opened:
                if not (layers := list(_layers({name: cache(fetch) for name, fetch in opened.items()}, places))):
                    raise InputError(
                        "There is no GeoJSON file or shapefile (.shp) here, nor a geodatabase or GeoPackage."
                    )
                if len(layers) == 1:
                    _ = layers[0].contents  # so that a lone file which holds no map says why
                yield layers
        except OSError as error:
            raise InputError(f"The map's files could not be read or unpacked: {error.strerror}.") from None


def files_on_disk(given: Given, folder: Path, most_bytes: int = MOST_UNPACKED_BYTES) -> AbstractContextManager[Paths]:
    """Every file by name, with each zip's members in its place. Those that are not on disk go into `folder`."""
    named = given if isinstance(given, Mapping) else _by_name([given] if isinstance(given, Path) else given)
    files = {name: partial(_on_disk, named[name], folder / f"given-{number}") for number, name in enumerate(named)}
    return unzipped_on_disk(files, folder, most_bytes)


def readable(layers: Sequence[Layer]) -> list[Layer]:
    """Less any file that proves to hold no map, such as a download's description of itself."""
    found = []
    for layer in layers:
        with suppress(NotALayerError):
            found += [layer] if layer.contents else []
    return found


def drawn(layers: Sequence[Layer]) -> list[Layer]:
    """Those that are readable and have outlines."""
    return [each for each in readable(layers) if not each.is_table]


def only_one(layers: Sequence[Layer]) -> Layer:
    if len(layers) > 1:
        raise several(layers)
    if not layers:
        raise InputError("None of these files holds a map layer.")
    return layers[0]


def several(layers: Sequence[Layer]) -> InputError:
    return InputError(f"There are several layers: {', '.join(each.name for each in layers[:12])}. Give only one.")


def _by_name(paths: Sequence[Path]) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for path in paths:
        if path.is_dir():
            files = sorted(islice(filter(Path.is_file, path.rglob("*")), MOST_FILES + 1))
            if len(files) > MOST_FILES:
                raise InputError(f"{path} holds more than {MOST_FILES:,} files. Give the map's own folder.")
        elif not path.is_file():
            raise InputError(f"{path}: there is no such file.")
        elif path.suffix.lower() == ".shp":
            files = [each for each in path.parent.iterdir() if each.stem.lower() == path.stem.lower()]
            files = [each for each in files if each.suffix[1:].lower() in _PARTS]
        else:
            files = [path]
        found |= {each.as_posix(): each for each in files if not each.name.startswith("._")}
    return found


def _on_disk(file: Path | Callable[[], bytes], place: Path) -> Path:
    if isinstance(file, Path):
        return file
    place.write_bytes(file())
    return place


def _layers(files: Paths, places: Iterator[Path]) -> Iterator[Layer]:
    shapefiles: dict[str, dict[str, str]] = {}
    geodatabases: dict[str, dict[str, Callable[[], Path]]] = {}
    for name, fetch in files.items():
        path = PurePosixPath(name)
        kind = path.suffix[1:].lower()
        if kind in _PARTS:
            shapefiles.setdefault(name[:-4].lower(), {})[kind] = name
        elif GEODATABASE_FILE.fullmatch(path.name.lower()):
            geodatabases.setdefault(str(path.parent), {})[path.name.lower()] = fetch
        elif kind == "gpkg":
            yield from geopackage_layers(name, fetch(), next(places))
        elif kind in ("geojson", "json") or len(files) == 1:
            yield JsonLayer(name, fetch)
    for folder, tables in geodatabases.items():
        yield from geodatabase_layers("the geodatabase" if folder == "." else folder, tables, next(places))
    for parts in shapefiles.values():
        if "shp" not in parts and parts.keys() & {"shx", "prj"} and "dbf" in parts:
            raise InputError(f"{parts['dbf']} belongs to a shapefile whose .shp is missing. Give all its files.")
        if main := parts.get("shp") or parts.get("dbf"):
            yield Shapefile(main, {kind: files[name] for kind, name in parts.items()}, next(places))
