"""A drawn flood's outlines and lines, for GIS and CAD, with FEMA's names for the layers and fields that it has."""

import json
import tempfile
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from textwrap import fill
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon
from shapely.geometry import mapping

from hydraulics.core.datums import DATUMS
from hydraulics.core.errors import InputError
from hydraulics.core.units import FEET_PER_METER, hundredths
from hydraulics.formats.tables import as_spreadsheet_text
from hydraulics.maps import earth
from hydraulics.terrain.drawing import Drawing

NOT_FEMAS = "Drawn by FloodReview. This is not FEMA's map, and does not change it."

_NO_FIGURE = -9999.0  # as FEMA writes it
_LONGEST_TEXT = 254  # bytes, in a shapefile
_CAD_COLORS = {"FLOODWAY": 1, "POOL": 4, "S_XS": 3, "SECTIONS": 3, "LIMIT_OF_STUDY": 6, "CHANGE": 30}
_CAD_UNITS = {2: 1.0, 21: 1200 / 3937 * FEET_PER_METER, 6: FEET_PER_METER}  # DXF's codes: foot, survey foot, meter


class _Feature(NamedTuple):
    shape: Geometry
    fields: dict[str, str | float]
    part: str = ""  # CAD has no fields, so this adds to its layer's name
    label: str = ""
    height_ft: float = 0.0


Layers = dict[str, list[_Feature]]


def write_boundary(drawing: Drawing, path: Path) -> None:
    """In the form that the suffix names."""
    write = writer_for(path)
    with replacing(path) as draft:
        write(drawing, _layers(drawing), draft)


def writer_for(path: Path) -> Callable[[Drawing, Layers, Path], None]:
    writers = {".gpkg": _geopackage, ".zip": _shapefiles, ".dxf": _dxf, ".geojson": _geojson}
    if path.suffix.lower() not in writers:
        raise InputError("Name a GeoPackage (.gpkg), a zip of shapefiles (.zip), a .dxf or a .geojson.")
    return writers[path.suffix.lower()]


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which takes this one's place only when it is whole."""
    with tempfile.TemporaryDirectory(prefix=".floodreview-", dir=path.parent) as folder:
        draft = Path(folder, f"flood{path.suffix.lower()}").absolute()
        yield draft
        draft.replace(path)


def _layers(drawing: Drawing) -> Layers:
    """FEMA's layers hold the base flood as it is. Any other flood in them would be read as one, so it has our names."""
    is_femas = drawing.is_base_flood and not drawing.proposed
    heights = {"LEN_UNIT": "Feet", "V_DATUM": drawing.datum.upper()}

    def zones(shape: Any, part: str) -> Iterator[_Feature]:
        zone = {"FLD_ZONE": "AE", "ZONE_SUBTY": "FLOODWAY" * (part == "FLOODWAY"), "SFHA_TF": "T"}
        named = zone | {"STATIC_BFE": _NO_FIGURE} if is_femas else {}
        fields = {"PART": part or "FLOODPLAIN", "CONNECTED": "F" if part == "POOL" else "T"}
        return (_Feature(each, {**named, **fields}, part) for each in shape.geoms)

    def sections() -> Iterator[_Feature]:
        for each in drawing.sections:
            wse_ft, bed_ft, station = (float(hundredths(ft)) for ft in (each.wse_ft, each.bed_ft, each.distance_ft))
            place: dict[str, Any] = {"WTR_NM": each.reach or drawing.title, "STREAM_STN": station, "XS_NAME": each.name}
            levels = {"WSEL_REG" if is_femas else "WSEL": wse_ft, "STRMBED_EL": bed_ft}
            yield _Feature(each.line, {**place, **levels, **heights}, "", f"{each.name}: {wse_ft:.2f}", wse_ft)

    levels = [
        _Feature(
            each.line, {"ELEV" if is_femas else "WSEL": each.wse_ft, **heights}, "", f"{each.wse_ft:.0f}", each.wse_ft
        )
        for each in drawing.bfe_lines
    ]
    flooded = [*zones(drawing.fringe, ""), *zones(drawing.floodway, "FLOODWAY"), *zones(drawing.pools, "POOL")]
    names = ("S_FLD_HAZ_AR", "S_XS", "S_BFE") if is_femas else ("FLOODED", "SECTIONS", "WATER_LEVELS")
    layers = dict(zip(names, (flooded, list(sections()), levels), strict=True))
    layers["LIMIT_OF_STUDY"] = [_Feature(line, {}) for line in drawing.limits.geoms]
    layers["CHANGE"] = [
        _Feature(shape, {"CHANGE": kind.upper().replace("_", " ")}, kind.upper())
        for kind in (("newly_flooded", "deepened", "no_longer_flooded") if drawing.change else ())
        for shape in getattr(drawing.change, kind).geoms
    ]
    source = {"PROFILE": drawing.profile, "CONDITION": drawing.condition, "SOURCE_CIT": NOT_FEMAS}
    return {
        name: [each._replace(fields=each.fields | source) for each in features]
        for name, features in layers.items()
        if features
    }


def _about(drawing: Drawing) -> list[str]:
    return [
        NOT_FEMAS,
        f"{drawing.title}: profile {drawing.profile}, {drawing.condition} conditions.",
        f"Elevations are in feet. Vertical datum: {DATUMS[drawing.datum]}.",
        f"Coordinates: {drawing.system.name if drawing.system else 'local to the survey'}.",
        *map(str, drawing.warnings),
    ]


def _write_layer(
    drawing: Drawing, features: Sequence[_Feature], path: Path, text: Callable[[str], str], **how: Any
) -> None:
    from pyogrio.raw import write  # Half a second, which the other forms are spared.

    columns = {name: [each.fields[name] for each in features] for name in features[0].fields}
    values = [
        np.array([text(str(each)) for each in column], dtype=object) if isinstance(column[0], str) else np.array(column)
        for column in columns.values()
    ]
    first: Any = features[0].shape
    shapes, system = shapely.to_wkb([each.shape for each in features]), drawing.system and drawing.system.to_wkt()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "'crs' was not provided")
        write(str(path), shapes, values, list(columns), geometry_type=first.geom_type, crs=system, **how)


def _geopackage(drawing: Drawing, layers: Layers, path: Path) -> None:
    about = {"DESCRIPTION": "\n".join(_about(drawing))}
    for name, features in layers.items():
        # Older copies of GDAL, and so of QGIS, warn of any later version.
        how = {"driver": "GPKG", "layer": name, "layer_metadata": about, "dataset_options": {"VERSION": "1.3"}}
        _write_layer(drawing, features, path, str, **how)


def _shapefiles(drawing: Drawing, layers: Layers, path: Path) -> None:
    def text(value: str) -> str:
        """Its table is often opened as a spreadsheet."""
        return as_spreadsheet_text(value).encode()[:_LONGEST_TEXT].decode(errors="ignore")

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive, tempfile.TemporaryDirectory() as folder:
        archive.writestr("README.txt", "\n\n".join(fill(line, 100) for line in _about(drawing)) + "\n")
        for name, features in layers.items():
            _write_layer(drawing, features, Path(folder, f"{name}.shp"), text, driver="ESRI Shapefile")
        for each in sorted(Path(folder).iterdir()):
            archive.write(each, each.name)


def _geojson(drawing: Drawing, layers: Layers, path: Path) -> None:
    if drawing.system is None:
        raise InputError("GeoJSON is in longitude and latitude, and this terrain has no coordinate system.")
    move = earth.between(drawing.system, earth.system(earth.LONGITUDE_LATITUDE))
    features = [
        {
            "type": "Feature",
            "properties": {"LAYER": name, **each.fields},
            "geometry": mapping(shapely.orient_polygons(move(each.shape))),
        }
        for name, layer in layers.items()
        for each in layer
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "notes": _about(drawing), "features": features}))


def _dxf(drawing: Drawing, layers: Layers, path: Path) -> None:
    """A line of the water lies at its elevation, in the drawing's unit."""
    from ezdxf import zoom
    from ezdxf.filemanagement import new

    document = new("R2018", units=min(_CAD_UNITS, key=lambda code: abs(_CAD_UNITS[code] - drawing.unit_ft)))
    space = document.modelspace()
    west, south, east, north = shapely.total_bounds([each.shape for layer in layers.values() for each in layer])
    size = min(max(east - west, north - south) / 100, 25 / drawing.unit_ft)

    def write(text: str, x: float, y: float, layer: str) -> None:
        """With CAD's codes, which begin %%, %<, ^ or a backslash, made plain."""
        plain = " ".join("".join(mark if mark.isprintable() else " " for mark in text).split())
        plain = plain.replace("^", "^ ").replace("\\", "/").replace("%%", "% % ").replace("%<", "% <")
        space.add_text(plain[:250], height=size, dxfattribs={"layer": layer, "insert": (x, y)})

    for name, features in layers.items():
        for each in features:
            layer = f"{name}-{each.part}" if each.part else name
            if layer not in document.layers:
                document.layers.add(layer, color=_CAD_COLORS.get(each.part) or _CAD_COLORS.get(name, 5))
            is_area, how = (
                isinstance(each.shape, Polygon),
                {"layer": layer, "elevation": each.height_ft / drawing.unit_ft},
            )
            for line in shapely.get_rings(each.shape) if is_area else [each.shape]:
                corners = shapely.get_coordinates(line)[: -1 if is_area else None]
                polyline = space.add_lwpolyline([], close=is_area, dxfattribs=how)
                polyline.lwpoints.set(np.pad(corners, ((0, 0), (0, 3))))  # Added one by one, they take minutes.
            if each.label and isinstance(each.shape, LineString):
                east, north = shapely.get_coordinates(each.shape)[0]
                write(each.label, east, north, layer)
    document.layers.add("NOTES")
    for index, line in enumerate("\n".join(fill(each, 110) for each in _about(drawing)).splitlines(), start=2):
        write(line, west, south - 1.8 * size * index, "NOTES")
    zoom.window(space, (west, south - 30 * size), (east, north))
    document.saveas(path)
