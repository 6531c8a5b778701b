"""GeoJSON, and the JSON of an ArcGIS server, read a feature at a time.

GDAL is not given these. It fetches any address that one names as its coordinate system, and it would go through the
whole file again for each batch.
"""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any

import numpy as np
import shapely
from shapely import Geometry
from shapely.errors import ShapelyError
from shapely.geometry import shape

from hydraulics.core.errors import InputError
from hydraulics.formats.gis.layers import Batch, Contents, Layer, NotALayerError, Spelling
from hydraulics.formats.text import unicode_form
from hydraulics.maps import earth
from hydraulics.maps.flood_map import Bounds

_CHUNK = 1 << 20
_MOST_CHARACTERS = 60_000_000  # of one feature, which is about 1.5 million points
_SPACE = re.compile(r"[\s\x1a\x1e]*")
_DAMAGED = (ShapelyError, ValueError, LookupError, TypeError, OverflowError, AttributeError, RecursionError)
_NO_COLLECTION = "This is JSON, but not a GeoJSON feature collection."


class JsonLayer(Layer):
    def __init__(self, name: str, fetch: Callable[[], Path]) -> None:
        super().__init__(name)
        self._fetch = fetch

    def _open(self) -> Contents:
        self._path = self._fetch()
        self.spelling = Spelling(self._path)
        members: dict[str, Any] = {}
        fields: dict[str, Any] = {}
        count = 0
        for _, record, _ in self._features(members):
            fields, count = fields | record, count + 1
        if _was_cut_short(members):
            raise InputError(
                f"The server cut this download short after {count:,} features, so part of the map is missing. "
                "Download the whole layer as a file instead."
            )
        return Contents(list(fields), count, _system(members))

    def _batches(self, fields: Sequence[str], with_outlines: bool, bounds: Bounds | None) -> Iterator[Batch]:
        numbers, records, outlines, began = [], [], [], 0
        for number, (geometry, record, read) in enumerate(self._features({}), start=1):
            numbers.append(number)
            records.append(record)
            outlines.append(_outline(geometry, number) if with_outlines else None)
            if read - began > _CHUNK or number == self.contents.count:
                yield Batch(numbers, records, outlines, number / self.contents.count)
                numbers, records, outlines, began = [], [], [], read

    def _features(self, members: dict[str, Any]) -> Iterator[tuple[Any, dict[str, Any], int]]:
        """Each geometry, its record and the characters read so far. The document's other members go into `members`."""
        with self._path.open("rb") as file:
            encoding = unicode_form(file.read(200))
        with self._path.open(encoding=encoding, errors="surrogateescape") as file:
            text = _Text(file)
            for feature in text.features(members):
                try:
                    record = dict(feature.get("properties") or feature.get("attributes") or {})
                    geometry = feature.get("geometry") if "attributes" in feature else feature["geometry"]
                except _DAMAGED:
                    raise InputError(_NO_COLLECTION) from None
                yield geometry, record, text.read


class _Text:
    """Walks a document's outermost object, and leaves each value in it to `json`."""

    def __init__(self, file: IO[str]) -> None:
        self._file, self._held, self._at = file, "", 0
        self._lines, self._dropped = 1, 0  # before what is held

    @property
    def read(self) -> int:
        return self._dropped + self._at

    def features(self, members: dict[str, Any]) -> Iterator[Any]:
        if (first := self._peek()) != "{":
            raise NotALayerError(_NO_COLLECTION if first == "[" else "This is not GeoJSON.")
        is_collection = False
        for _ in self._items("{", "}"):
            name = str(self._value())
            self._expect(":")
            if name == "features" and self._peek() == "[":
                is_collection = True
                yield from (self._value() for _ in self._items("[", "]"))
            else:
                members[name] = self._value()
        if self._peek():
            raise self._fault("more follows the end of the map", self._at)
        if is_collection:
            return
        if members.get("type") == "Feature":
            yield members
        elif "coordinates" in members:
            yield {"geometry": members}
        elif "error" in members:
            raise InputError("This is a server's error message, not a map. Download it again.")
        else:
            raise NotALayerError(_NO_COLLECTION)

    def _items(self, opening: str, closing: str) -> Iterator[None]:
        self._expect(opening)
        if self._peek() != closing:
            yield
            while self._peek() == ",":
                self._at += 1
                yield
        self._expect(closing)

    def _expect(self, mark: str) -> None:
        if self._peek() != mark:
            raise self._fault(f"expecting '{mark}'", self._at)
        self._at += 1

    def _peek(self) -> str:
        while True:
            self._at = space.end() if (space := _SPACE.match(self._held, self._at)) else self._at
            if self._at < len(self._held) or not self._more():
                return self._held[self._at : self._at + 1]

    def _value(self) -> Any:
        self._peek()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._held, self._at)
            except json.JSONDecodeError as error:
                ran_out = error.pos > len(self._held) - 20 or error.msg.startswith("Unterminated")
                if not (ran_out and self._more()):
                    raise self._fault(error.msg.lower(), error.pos, ran_out) from None
            except (RecursionError, ValueError):
                raise InputError("This is not GeoJSON.") from None
            else:
                if end < len(self._held) - 20 or not self._more():  # a number may go on
                    self._at = end
                    return value

    def _more(self) -> bool:
        if (size := len(self._held) - self._at) > _MOST_CHARACTERS:
            raise InputError("One feature is too large to read from GeoJSON. Save the layer as a shapefile.")
        try:
            more = self._file.read(max(_CHUNK, size))
        except UnicodeError:
            raise InputError("The text is damaged. It may be cut short.") from None
        if more:
            self._lines += self._held.count("\n", 0, self._at)
            self._held, self._dropped, self._at = self._held[self._at :] + more, self.read, 0
        return bool(more)

    def _fault(self, cause: str, at: int, ran_out: bool = False) -> InputError:
        hint = " It may be cut short." * (ran_out or at >= len(self._held))
        line = self._lines + self._held.count("\n", 0, at)
        return InputError(f"Line {line} is not GeoJSON: {cause}.{hint}")


_DECODER = json.JSONDecoder()


def _was_cut_short(members: dict[str, Any]) -> bool:
    """ArcGIS says so before or after the features, either at the top or among the collection's properties."""
    places = (members, *(each for each in members.values() if isinstance(each, dict)))
    return any(str(place.get("exceededTransferLimit")).lower() == "true" for place in places)


def _system(members: dict[str, Any]) -> str:
    """Today's GeoJSON is always in longitude and latitude. Older files, and ArcGIS's own JSON, name a system."""
    try:
        if named := members.get("spatialReference"):
            code = named.get("latestWkid") or named.get("wkid")
            return str(named["wkt"]) if not code else f"{'ESRI' if int(code) >= 100_000 else 'EPSG'}:{code}"
        if named := members.get("crs"):
            return str(named["properties"]["name"])
    except _DAMAGED:
        return ""  # such as a link, which is not followed
    return earth.LONGITUDE_LATITUDE


def _outline(geometry: Any, number: int) -> Geometry | None:
    try:
        with np.errstate(invalid="ignore"):
            if not geometry or "x" in geometry:
                return None
            if "paths" in geometry:
                return shapely.MultiLineString([[point[:2] for point in path] for path in geometry["paths"]])
            if "rings" in geometry:
                return _of_rings([shapely.Polygon([point[:2] for point in ring]) for ring in geometry["rings"]])
            return shapely.force_2d(shape(geometry))
    except _DAMAGED:
        raise InputError(f"Feature {number} has a damaged outline.") from None


def _of_rings(rings: list[shapely.Polygon]) -> Geometry:
    """ArcGIS lists shells and holes together. Ground is inside where an odd number of them surround it."""
    if len(rings) == 1:
        return rings[0]
    return shapely.make_valid(shapely.MultiPolygon(rings), method="linework")
