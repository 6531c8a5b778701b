"""A footprint from a file or a pasted table, as points in longitude and latitude."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon

from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Column
from hydraulics.formats.drawings import BINARY_DXF, dxf_tags
from hydraulics.formats.gis.opening import open_layers, readable
from hydraulics.formats.tables import read_table
from hydraulics.formats.text import MOST_BYTES, decode_or_guess
from hydraulics.maps import earth
from hydraulics.maps.outlines import corners_of
from hydraulics.study.corners import MOST_CORNERS, Corner

_COLUMNS = (
    Column("longitude", ("lon", "long", "lng", "easting", "east", "x")),
    Column("latitude", ("lat", "northing", "north", "y")),
)
_NEEDS_SYSTEM = "Give the coordinate system, as an EPSG code."
_MOST_FEATURES = 2_000
_MOST_LISTED = 12
_CHORDS = 12  # to a quarter circle


@dataclass(frozen=True)
class Outline:
    name: str  # its layer, or what its record calls it
    geometry: Polygon | LineString


def read_corners(text: str, system: str = "") -> list[Corner]:
    """Longitude and latitude, or else easting and northing in this coordinate system.

    >>> read_corners("lat, lon\\n33.5, -112.25\\n33.6, -112.25")
    [(-112.25, 33.5), (-112.25, 33.6)]
    """
    if not text.strip():
        return []
    if text.count("\n") > 4 * MOST_CORNERS:
        raise InputError(f"A footprint can have at most {MOST_CORNERS} corners.")
    if not (rows := read_table(text, _COLUMNS)):
        raise InputError("There are no corners under the headings.")
    points = np.array([[row.cells[each.name] for each in _COLUMNS] for row in rows], dtype=float)
    if (np.abs(points).max(axis=1) > 360).all():
        if not system:
            raise InputError(f"These are not longitudes and latitudes. {_NEEDS_SYSTEM}")
        points = shapely.get_coordinates(earth.to_earth(earth.system(system))(shapely.multipoints(points))).round(8)
    elif (off := np.flatnonzero((np.abs(points) > (180, 90)).any(axis=1))).size:
        raise InputError(f"Corner {off[0] + 1} is not on the earth. Give longitude first, and latitude second.")
    return [(x, y) for x, y in points.tolist()]


def write_corners(corners: Sequence[Sequence[float]]) -> str:
    """What `read_corners` reads back, to the last digit."""
    return "\n".join(", ".join(np.format_float_positional(each, trim="0") for each in corner) for corner in corners)


def read_outline(
    name: str, data: bytes, *, system: str = "", choice: str = "", takes_line: bool = False
) -> tuple[list[Corner], bool]:
    """The points of a file's one outline, or of the one chosen by its number or name; and whether it is an open line.

    `system` is that of a drawing, or of a shapefile that names none.
    """
    try:
        if len(data) > MOST_BYTES:
            raise InputError(f"The file is larger than {MOST_BYTES // 1_000_000} MB. Export the footprint alone.")
        if name.lower().endswith(".dwg"):
            raise InputError("A DWG drawing cannot be read. Save it as DXF.")
        is_drawing = name.lower().endswith(".dxf")
        if is_drawing and not system:
            raise InputError(f"A drawing does not say where it is. {_NEEDS_SYSTEM}")
        found = list(drawn_outlines(data) if is_drawing else _mapped(name, data, system))
        geometry = _chosen(found, choice, takes_line)
        if shapely.get_num_coordinates(geometry) > MOST_CORNERS:
            raise InputError(f"The outline has more than {MOST_CORNERS} corners. Simplify it.")
        if is_drawing:
            geometry = earth.to_earth(earth.system(system))(geometry)
    except InputError as error:
        raise InputError(str(error) if str(error).startswith(name) else f"{name}: {error}") from None
    return corners_of(geometry), isinstance(geometry, LineString)


def _chosen(found: list[Outline], choice: str, takes_line: bool) -> Polygon | LineString:
    usable = [each for each in found if takes_line or isinstance(each.geometry, Polygon)]
    if not usable:
        hint = "Its lines do not close. Join them into one outline." if found else "In a drawing, explode any block."
        raise InputError(f"It holds no closed outline. {hint}")
    named = [each for each in usable if each.name.casefold() == choice.casefold()] if choice else []
    numbered = [each for number, each in enumerate(usable, start=1) if str(number) == choice]
    if len(chosen := usable if len(usable) == 1 else numbered or named) == 1:
        return chosen[0].geometry
    listed = [(number, each) for number, each in enumerate(usable, start=1) if not named or each in named]
    words = "; ".join(f"{number}: {_in_words(each)}" for number, each in listed[:_MOST_LISTED])
    more = f"; and {len(listed) - _MOST_LISTED:,} more" * (len(listed) > _MOST_LISTED)
    raise InputError(f"It holds {len(listed):,} outlines. Say which is the footprint. {words}{more}.")


def _in_words(outline: Outline) -> str:
    count = len(corners_of(outline.geometry))
    shape = f"{count} corners" if isinstance(outline.geometry, Polygon) else f"a line of {count} points"
    return f"{outline.name[:40]}, {shape}" if outline.name else shape


def _parts(name: str, geometry: Any) -> Iterator[Outline]:
    """A line that ends where it starts is an outline."""
    for part in shapely.get_parts(shapely.get_parts(shapely.force_2d(geometry))):
        if not np.isfinite(shapely.get_coordinates(part)).all():
            raise InputError("One of its coordinates is not a number.")
        if isinstance(part, LineString) and part.is_closed and len(part.coords) > 3:
            yield Outline(name, Polygon(part.coords))
        elif isinstance(part, Polygon | LineString) and part.length:
            yield Outline(name, part)


def _mapped(name: str, data: bytes, system: str) -> Iterator[Outline]:
    with open_layers({name: lambda: data}, MOST_BYTES) as layers:
        for layer in readable(layers):
            if layer.contents.count > _MOST_FEATURES:
                raise InputError(f"It holds {layer.contents.count:,} features. Export the footprint alone.")
            label = layer.first_of(("name", "layer", "label"))
            for row in layer.rows([label], "" if layer.contents.system else system):
                yield from _parts(row[label] or layer.title * (len(layers) > 1), row.outline)


def drawn_outlines(data: bytes) -> Iterator[Outline]:
    """The polylines and circles of its model space, and what its single lines and arcs join into on each layer."""
    from ezdxf.document import Drawing
    from ezdxf.path import make_path

    lines: list[tuple[str, Any]] = []
    pieces: dict[str, list[LineString]] = {}
    try:
        drawing = Drawing.load(dxf_tags(data if data.startswith(BINARY_DXF) else decode_or_guess(data)[0]))
        for entity in drawing.modelspace().query("LWPOLYLINE POLYLINE CIRCLE LINE ARC"):
            if getattr(entity, "is_polygon_mesh", False) or getattr(entity, "is_poly_face_mesh", False):
                continue
            points = [(round(each.x, 6), round(each.y, 6)) for each in make_path(entity).approximate(_CHORDS)]
            if len(points) > 1 and entity.dxftype() in ("LINE", "ARC"):
                pieces.setdefault(entity.dxf.layer, []).append(LineString(points))
            elif len(points) > 1:
                lines.append((entity.dxf.layer, LineString(points)))
        lines += [(layer, shapely.line_merge(shapely.multilinestrings(each))) for layer, each in pieces.items()]
    except Exception:  # ezdxf answers a damaged file with errors of every kind
        raise InputError("The DXF drawing is damaged or cut short. Export it again.") from None
    for layer, line in lines:
        yield from _parts(layer, line)
