"""Parcels and FEMA flood zones, from GeoJSON or a shapefile."""

import io
import json
import re
import struct
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

import numpy as np
import shapefile
import shapely
from shapely import Geometry
from shapely.errors import ShapelyError
from shapely.geometry import shape

from hydraulics.core.errors import InputError
from hydraulics.formats.archives import MOST_FILE_BYTES, Files, unzipped
from hydraulics.formats.text import CODE_PAGES, code_page, decode, decode_or_guess, guess_note
from hydraulics.maps import earth
from hydraulics.maps.zones import Zone, zone_name

FEMA_LAYER = "s_fld_haz_ar"  # of the National Flood Hazard Layer
_NUMBER = ("apn", "parcelnumber", "parcelnum", "parcelno", "parcelid", "parcel", "pin", "parno", "number")
_ADDRESS = ("address", "situsaddress", "siteaddress", "siteaddr", "situs", "propaddr", "physicaladdress")
_OWNER = ("owner", "ownername", "owner1", "ownname")
_ZONE = ("fldzone", "floodzone", "zone")
_FLOODWAY = ("zonesubty", "floodway")
_NO_ZONE = ("", "OPEN WATER", "AREA NOT INCLUDED", "ANI", "NP")
_DAMAGED = (shapefile.ShapefileException, struct.error, ValueError, LookupError, TypeError, OverflowError, EOFError)

# Each geometry with its record, the file's own coordinate system, and its encoding if that had to be guessed.
_Read = tuple[list[tuple[Any, Any]], str, str]


@dataclass(frozen=True)
class Lot:
    number: str
    address: str
    owner: str
    outline: Geometry


class Lots(list[Lot]):
    """The parcels, and in `notes` whatever was assumed to get them."""

    def __init__(self, lots: Iterable[Lot], notes: Iterable[str]) -> None:
        super().__init__(lots)
        self.notes = list(notes)


@dataclass(frozen=True)
class Layer:
    name: str
    outlines: Sequence[Geometry]  # in longitude and latitude; empty where a feature has no area
    records: Sequence[Mapping[str, Any]]
    guessed: str  # its encoding, if that had to be guessed

    def has(self, usual: Sequence[str]) -> bool:
        return any(_key(name) in usual for record in self.records for name in record)

    def column(self, usual: Sequence[str], named: str = "", needed_for: str = "") -> list[str]:
        """One field's values as text: the field `named`, or else the first that has one of the usual names."""
        fields = {_key(name): name for record in self.records for name in record}
        found = next((fields[key] for key in ([_key(named)] if named else usual) if key in fields), None)
        if found is None and needed_for:
            cause = f"has no field “{named}”" if named else f"has no field with a usual name for {needed_for}"
            raise InputError(f"{self.name} {cause}. Name one of: {', '.join(list(fields.values())[:40]) or 'none'}.")
        return [_text(record.get(found or "")) for record in self.records]


def read_parcels(files: Files, *, field: str = "", system: str = "") -> tuple[Lots, int]:
    """The parcels, with the pieces of each joined; and how many features had no number or no area."""
    layer = _read_layer(files, system, "parcel")
    if not field and layer.has(("fldzone", "zonesubty")) and not layer.has(_NUMBER):
        raise InputError(f"{layer.name} looks like FEMA's flood zones, not parcels. Import it as flood zones.")
    columns = layer.column(_NUMBER, field, "the parcel number"), layer.column(_ADDRESS), layer.column(_OWNER)
    pieces: dict[str, list[Lot]] = {}
    for row, (number, address, owner, outline) in enumerate(zip(*columns, layer.outlines, strict=True), start=1):
        if len(number) > 80:
            raise InputError(f"{layer.name}, feature {row}: a parcel number has at most 80 characters.")
        if number and not shapely.is_empty(outline):
            pieces.setdefault(number.upper(), []).append(Lot(number, address[:300], owner[:200], outline))
    if not pieces:
        raise InputError(f"{layer.name} has no polygon with a parcel number.")
    lots = [
        Lot(
            number,
            first.address,
            first.owner,
            shapely.union_all([each.outline for each in (first, *rest)]) if rest else first.outline,
        )
        for number, (first, *rest) in pieces.items()
    ]
    notes = [guess_note(layer.guessed)] if layer.guessed else []
    return Lots(lots, notes), len(layer.records) - sum(map(len, pieces.values()))


def read_zones(files: Files, *, field: str = "", system: str = "") -> tuple[list[Zone], int]:
    """The zones; and how many features were open water, unmapped land or without area."""
    layer, zones = _read_layer(files, system, FEMA_LAYER), []
    if not field and layer.has(_NUMBER) and not layer.has(_ZONE):
        raise InputError(f"{layer.name} looks like parcels, not flood zones. Import it as parcels.")
    rows = zip(layer.column(_ZONE, field, "the flood zone"), layer.column(_FLOODWAY), layer.outlines, strict=True)
    for row, (text, kind, outline) in enumerate(rows, start=1):
        if (name := zone_name(text)) is None and text.upper() not in _NO_ZONE:
            raise InputError(f"{layer.name}, feature {row}: “{text[:40]}” is not one of FEMA's flood zones.")
        if name and not shapely.is_empty(outline):
            zones.append(Zone(name, _is_floodway(kind.upper()), outline))
    if not zones:
        raise InputError(f"{layer.name} has no polygon with a flood zone.")
    return zones, len(layer.records) - len(zones)


def _is_floodway(kind: str) -> bool:
    """FEMA's subtypes name it. A county's own layer may tick it, or name the land beside it."""
    beside = re.fullmatch(r"FLOODWAY[ _-]FRINGE|(NON?|NOT( IN)?|OUTSIDE( OF)?)( THE)?[ _-]FLOODWAY", kind)
    return ("FLOODWAY" in kind and not beside) or kind in ("FW", "Y", "YES", "T", "TRUE", "1")


def _key(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))


def _text(value: Any) -> str:
    """A number stored as 1234.0 is parcel 1234."""
    text = "" if value is None else str(int(value) if isinstance(value, float) and value.is_integer() else value)
    return " ".join("".join(each if each.isprintable() else " " for each in text).split())


def _read_layer(files: Files, system: str, preferred: str) -> Layer:
    opened = unzipped(files)
    layers = [name for name in opened if name.lower().endswith((".shp", ".geojson", ".json"))]
    if not layers and len(opened) == 1 and not next(iter(opened)).lower().endswith((".dbf", ".shx", ".prj")):
        layers = list(opened)
    likely = [name for name in layers if preferred in PurePosixPath(name).stem.lower()]
    if not layers:
        raise InputError("There is no GeoJSON file or shapefile (.shp) here.")
    if len(likely or layers) > 1:
        raise InputError(f"There are several layers: {', '.join((likely or layers)[:12])}. Upload one.")
    (name,) = likely or layers
    try:
        if name.lower().endswith(".shp"):
            features, own, guessed = _shapefile(name, opened)
        else:
            features, own, guessed = _geojson(opened[name]())
        if not (system or own):
            raise InputError("It has no .prj file to say where it is. Add that, or give its coordinate system.")
        outlines = earth.to_earth(earth.system(system or own))(np.array(list(_outlines(features)), dtype=object))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return Layer(name, list(map(earth.polygons_of, outlines)), [record for _, record in features], guessed)


def _outlines(features: Sequence[tuple[Any, Any]]) -> Iterator[Geometry]:
    for row, (geometry, _) in enumerate(features, start=1):
        try:
            is_area = geometry and geometry["type"] in ("Polygon", "MultiPolygon")
            with np.errstate(invalid="ignore"):
                outline = shapely.force_2d(shape(geometry)) if is_area else shapely.Polygon()
        except (ShapelyError, *_DAMAGED):
            raise InputError(f"Feature {row} has a damaged outline.") from None
        yield outline


def _geojson(data: bytes) -> _Read:
    text, guessed = decode_or_guess(data, MOST_FILE_BYTES)
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        hint = " It may be cut short." * (not text.rstrip().endswith("}"))
        raise InputError(f"Line {error.lineno} is not GeoJSON: {error.msg.lower()}.{hint}") from None
    except (RecursionError, ValueError):
        raise InputError("This is not GeoJSON.") from None
    try:
        features = [document] if document["type"] == "Feature" else document["features"]
        # Today's GeoJSON is always in longitude and latitude. Older files name a system.
        own = str(document["crs"]["properties"]["name"]) if document.get("crs") else earth.LONGITUDE_LATITUDE
        return [(each["geometry"], dict(each.get("properties") or {})) for each in features], own, guessed
    except (LookupError, TypeError, ValueError, AttributeError):
        raise InputError("This is JSON, but not a GeoJSON feature collection.") from None


def _shapefile(name: str, files: Files) -> _Read:
    stem = name[:-3].lower()
    parts = {other[-3:].lower(): read for other, read in files.items() if other[:-3].lower() == stem}
    if "dbf" not in parts:
        raise InputError("Its .dbf file, which holds the fields, is missing. Upload all its files, or a zip of them.")
    own = decode(parts["prj"]()).strip() if "prj" in parts else ""
    data = {kind: parts[kind]() for kind in ("shp", "shx", "dbf") if kind in parts}
    for encoding, guessed in _encodings(parts):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                streams: dict[str, Any] = {kind: io.BytesIO(each) for kind, each in data.items()}
                reader = shapefile.Reader(
                    encoding=encoding, encodingErrors="replace" if guessed else "strict", **streams
                )
                records = [reader.record(index) for index in range(len(reader))]
                return (
                    [
                        (each.__geo_interface__ if each.points else None, record.as_dict())
                        for each, record in zip(reader.iterShapes(), records, strict=True)
                        if record is not None  # a deleted row
                    ],
                    own,
                    guessed,
                )
        except _DAMAGED:
            continue
    raise InputError("The shapefile is damaged or cut short.")


def _encodings(parts: Files) -> Iterator[tuple[str, str]]:
    """Those to try, each with its name if it is a guess. A wrong one can spoil a name, but cannot move a line."""
    yield "utf-8", ""
    if "cpg" in parts:
        yield parts["cpg"]()[:40].decode("ascii", errors="ignore").removeprefix("ANSI").strip(), ""
    yield (page := code_page(parts["dbf"]())), CODE_PAGES[page]
