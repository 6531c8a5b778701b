"""Lines to cut sections along, and their stream: from a map layer, a drawing or a table."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import shapely
from pyproj import CRS
from shapely import LineString

from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Column
from hydraulics.formats.drawings import BINARY_DXF, is_dxf
from hydraulics.formats.gis.opening import Given, open_layers, readable
from hydraulics.formats.outlines import drawn_outlines
from hydraulics.formats.points import SECTION
from hydraulics.formats.tables import read_table, write_table
from hydraulics.formats.text import MOST_BYTES, decode_or_guess, is_json
from hydraulics.formats.workbooks import table_text
from hydraulics.maps import earth
from hydraulics.study.document import MOST_SECTIONS

STREAM = "stream"
LAYERS = (".geojson", ".json", ".shp", ".gpkg", ".zip")

_COLUMNS = (
    replace(SECTION, required=True, aliases=(*SECTION.aliases, "line")),
    Column("easting", ("east", "e", "x", "longitude", "lon", "long", "lng")),
    Column("northing", ("north", "n", "y", "latitude", "lat")),
)
_NAMES = ("section", "name", "xs", "xsid", "riverstation", "riverstat", "rs", "station", "streamstn", "label", "id")
_KINDS = ("kind", "type", "role", "layer")
_OF_A_STREAM = re.compile(
    r"(?<![a-z])(stream|river|creek|wash|cent(er|re) ?line|thalweg|baseline)(?![a-z])", re.IGNORECASE
)
_OF_A_SECTION = re.compile(r"\d|section|xs", re.IGNORECASE)


@dataclass(frozen=True)
class CutLines:
    lines: dict[str, LineString]
    stream: LineString | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def named(self) -> dict[str, LineString]:
        return self.lines | ({STREAM: self.stream} if self.stream else {})

    def moved(self, move: earth.Move) -> "CutLines":
        return replace(self, lines={name: move(line) for name, line in self.lines.items()}, stream=move(self.stream))

    def as_table(self) -> str:
        """In longitude and latitude, for `read_lines_table`."""
        rows = [(name, f"{x:.8f}", f"{y:.8f}") for name, line in self.named.items() for x, y in line.coords]
        return write_table([("section", "longitude", "latitude"), *rows]) if rows else ""


@dataclass(frozen=True)
class _Found:
    name: str
    geometry: Any
    kind: str = ""  # its layer, or what its record calls its kind
    system: str = ""  # as its file says


def read_lines(name: str, source: Path | bytes, target: CRS | None, system: str = "") -> CutLines:
    """Into the `target` system, which is a terrain's. A line that is named as a stream is the stream.

    Coordinates that are not longitude and latitude are in `system`, or else their file's own, or else the target's.
    """
    return _sorted(*_read(name, source), target, system)


def read_lines_table(text: str, target: CRS | None, system: str = "") -> CutLines:
    return _sorted(*_tabled(text), target, system)


def read_stream(name: str, source: Path | bytes, target: CRS | None, system: str = "") -> LineString:
    """From a file that holds nothing else, or in which it is named."""
    found, notes = _read(name, source)
    named = [each for each in found if _is_stream(each)] or [replace(each, name=STREAM) for each in found]
    return _sorted(named, notes, target, system).stream  # type: ignore[return-value]


def _read(name: str, source: Path | bytes) -> tuple[list[_Found], list[str]]:
    suffix = PurePosixPath(name).suffix.lower()
    if isinstance(source, Path) and (source.is_dir() or suffix in LAYERS):
        return _mapped(source)
    if isinstance(source, Path):
        with source.open("rb") as file:
            source = file.read(MOST_BYTES + 1)
    data: bytes = source
    if len(data) > MOST_BYTES:
        raise InputError(f"The file is larger than {MOST_BYTES // 1_000_000} MB. Export the lines alone.")
    if suffix == ".shp":
        raise InputError("A shapefile is several files. Put them in a zip, and give that.")
    if suffix in LAYERS or is_json(data[:200]):
        return _mapped({name: lambda: data})
    if suffix == ".dxf" or data.startswith(BINARY_DXF) or is_dxf(decode_or_guess(data[:20_000])[0]):
        return [_Found(each.name, each.geometry, each.name) for each in drawn_outlines(data)], []
    return _tabled(table_text(data))


def _mapped(given: Given) -> tuple[list[_Found], list[str]]:
    found, notes = [], list[str]()
    with open_layers(given, MOST_BYTES) as layers:
        for layer in readable(layers):
            if layer.contents.count > 10 * MOST_SECTIONS:
                raise InputError(f"It holds {layer.contents.count:,} features. Export the lines alone.")
            for row in layer.unplaced_rows([*_NAMES, *_KINDS]):
                name = next(filter(None, (row[each] for each in _NAMES)), "")
                kind = next(filter(None, (row[each] for each in _KINDS)), layer.title * (len(layers) > 1))
                found.append(_Found(name, row.line(), kind, layer.contents.system))
            notes += layer.notes()
    return found, notes


def _tabled(text: str) -> tuple[list[_Found], list[str]]:
    rows, name, found = read_table(text, _COLUMNS), "", dict[str, _Found]()
    for row in rows:
        name = row.cells["section"] = str(row.cells["section"] or name)
    for name, group in groupby(rows, key=lambda row: str(row.cells["section"])):
        first, *rest = group
        if name in found:
            raise InputError(f"{first.place}: line {name} starts again. Keep each line's rows together.")
        points = [(row.cells["easting"], row.cells["northing"]) for row in (first, *rest)]
        if len(set(points)) < 2:
            raise InputError(f"{first.place}: line {name} has only one point. Give both its ends.")
        found[name] = _Found(name, LineString(np.array(points, dtype=float)))
    return list(found.values()), rows.notes


def _is_stream(found: _Found) -> bool:
    return any(_OF_A_STREAM.search(words) and not _OF_A_SECTION.search(words) for words in (found.name, found.kind))


def _sorted(found: list[_Found], notes: list[str], target: CRS | None, system: str) -> CutLines:
    usable = [each for each in found if each.geometry is not None and shapely.get_dimensions(each.geometry) == 1]
    if not usable:
        raise InputError("It holds no lines.")
    if len(usable) > MOST_SECTIONS:
        raise InputError(f"It holds {len(usable):,} lines, and a study holds at most {MOST_SECTIONS:,} sections.")
    if len(usable) < len(found):
        notes = [*notes, f"Shapes that are not open lines are left out: {len(found) - len(usable):,} of them."]
    placed = [replace(each, geometry=_placed(each, target, system)) for each in usable]
    across = [each for each in placed if not _is_stream(each)]
    lines = dict(zip(_names(across), (each.geometry for each in across), strict=True))
    for name, line in lines.items():
        if not isinstance(line, LineString):
            raise InputError(f"Line {name} is in several pieces that do not meet. Join them.")
    return CutLines(lines, _one_stream(each.geometry for each in placed if _is_stream(each)), notes)


def _placed(found: _Found, target: CRS | None, system: str) -> Any:
    line = shapely.force_2d(found.geometry)
    if not (np.abs(points := shapely.get_coordinates(line)) <= 1e9).all():
        raise InputError(f"A coordinate of line {found.name[:40]} is not a number, or is too large.")
    if target is None:
        return line
    # GeoJSON is meant to be in degrees, and is often not.
    stated = [earth.system(each) for each in (system, found.system) if each]
    if (np.abs(points) <= (180, 90)).all() and not (stated and stated[0].is_projected and not system):
        source = next((each for each in stated if each.is_geographic), earth.system(earth.LONGITUDE_LATITUDE))
    elif (np.abs(points) <= (90, 180)).all() and not (stated and stated[0].is_projected):
        raise InputError(f"Line {found.name[:40]} is not on the earth. Give longitude first, and latitude second.")
    else:
        source = next((each for each in stated if each.is_projected), target)
    return line if source == target else earth.between(source, target)(line)


def _names(lines: list[_Found]) -> Iterator[str]:
    """A line with no name of its own is known by its place in the file."""
    counts: Mapping[str, int] = Counter(each.name[:70] for each in lines)
    for number, each in enumerate(lines, start=1):
        name = each.name[:70]
        if not name or counts[name] > 1:
            name = f"{name * (len(counts) > 1)} {number}".strip()
            name += "*" * (name in counts)
        yield name


def _one_stream(pieces: Iterable[Any]) -> LineString | None:
    if not (parts := list(shapely.get_parts(list(pieces)))):
        return None
    whole = parts[0] if len(parts) == 1 else shapely.line_merge(shapely.multilinestrings(parts))
    if not isinstance(whole, LineString):
        raise InputError("The stream is in several pieces that do not join end to end. Give one stream.")
    return whole
