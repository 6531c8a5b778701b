"""A layer of any format, read a batch at a time as rows of text with outlines in longitude and latitude."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
import shapely
from pyproj import CRS, Transformer
from shapely import Geometry

from hydraulics.core.errors import InputError
from hydraulics.formats.text import decode_as_guessed, guess_encoding, guess_note
from hydraulics.maps import earth
from hydraulics.maps.flood_map import Bounds

Report = Callable[[float], None]  # is told what share of the work is done
_SERVERS_LIMITS = (1_000, 2_000)
_Each = TypeVar("_Each")


class NotALayerError(InputError):
    """A file that holds no map, as against a map that is damaged."""


class Reading(Generic[_Each]):
    """What some files hold, read as it is asked for. Once all is read, `notes` says what was assumed or left out."""

    def __init__(self, read: Callable[[list[str]], Iterator[_Each]]) -> None:
        self.notes: list[str] = []
        self._read = read

    def __iter__(self) -> Iterator[_Each]:
        self.notes.clear()
        return self._read(self.notes)


@dataclass(frozen=True)
class Contents:
    fields: Sequence[str]
    count: int
    system: str  # its own coordinate system, if it says


class Batch(NamedTuple):
    numbers: Sequence[int]  # each feature's place in the layer
    records: Sequence[Mapping[str, Any]]
    outlines: Sequence[Geometry | None]
    done: float  # the share of the layer that has been read


@dataclass(frozen=True)
class Row:
    layer: str
    number: int
    values: Mapping[str, str]  # by `key`
    outline: Geometry | None = None

    def __getitem__(self, name: str) -> str:
        return self.values.get(name, "")

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.layer}, feature {self.number}: {cause}")

    def area(self) -> Geometry | None:
        """Its polygons, mended. None if it has none."""
        parts = parts_of(self.outline, dimensions=2)
        if parts is None or shapely.is_valid(parts):
            return parts
        return parts_of(earth.polygons_of(parts), dimensions=2)

    def line(self) -> Geometry | None:
        parts = parts_of(self.outline, dimensions=1)
        if parts is None or not shapely.length(parts):
            return None
        return parts if isinstance(parts, shapely.LineString) else shapely.line_merge(parts, directed=True)


def parts_of(outline: Geometry | None, dimensions: int) -> Geometry | None:
    if outline is None or shapely.is_empty(outline):
        return None
    if isinstance(outline, shapely.GeometryCollection):
        parts = shapely.get_parts(shapely.get_parts(outline))
        whole = shapely.MultiPolygon if dimensions == 2 else shapely.MultiLineString
        return parts_of(whole([each for each in parts if shapely.get_dimensions(each) == dimensions]), dimensions)
    return outline if shapely.get_dimensions(outline) == dimensions else None


class Layer(ABC):
    """Nothing is opened until its contents are asked for."""

    is_geodatabase = False
    is_table = False  # with no outlines

    def __init__(self, name: str) -> None:
        self.name = name  # as a message calls it
        self.title = PurePosixPath(name).stem
        self.spelling = Spelling()

    @abstractmethod
    def _open(self) -> Contents: ...

    @abstractmethod
    def _batches(self, fields: Sequence[str], with_outlines: bool, bounds: Bounds | None) -> Iterator[Batch]:
        """At least the features within `bounds`, which are in the layer's own coordinates."""

    def _center(self) -> Geometry | None:
        """In its own coordinates, where `_batches` may pass over features unseen."""
        return None

    @cached_property
    def contents(self) -> Contents:
        with self._named():
            return self._open()

    @cached_property
    def fields(self) -> dict[str, str]:
        """Each field's name, by its `key`."""
        return {key(name): name for name in self.contents.fields}

    def has(self, *keys: str) -> bool:
        return all(each in self.fields for each in keys)

    def first_of(self, usual: Iterable[str]) -> str:
        return next(filter(self.has, usual), "")

    def needed(self, usual: Iterable[str], named: str, what: str) -> str:
        """The key of the field `named`, or else of the first that has one of the usual names."""
        if found := self.first_of([key(named)] if named else usual):
            return found
        cause = f"has no field “{named}”" if named else f"has no field with a usual name for {what}"
        raise InputError(f"{self.name} {cause}. Name one of: {', '.join(list(self.fields.values())[:60]) or 'none'}.")

    def table(self, keys: Iterable[str]) -> Iterator[Row]:
        """These fields of every feature, with no outlines."""
        fields = self._chosen(keys)
        with self._named():
            for batch in self._batches(list(fields.values()), False, None):
                for number, record in zip(batch.numbers, batch.records, strict=True):
                    yield Row(self.name, number, self._texts(record, fields))

    def unplaced_rows(self, keys: Iterable[str]) -> Iterator[Row]:
        """These fields of every feature, with its outline in the layer's own coordinates."""
        fields = self._chosen(keys)
        with self._named():
            for batch in self._batches(list(fields.values()), True, None):
                for number, record, outline in zip(batch.numbers, batch.records, batch.outlines, strict=True):
                    yield Row(self.name, number, self._texts(record, fields), outline)

    def rows(
        self, keys: Iterable[str], system: str = "", window: Bounds | None = None, report: Report | None = None
    ) -> Iterator[Row]:
        """These fields of each feature whose bounds reach into the window. A `system` overrides the layer's own."""
        fields = self._chosen(keys)
        with self._named():
            if not (system or self.contents.system):
                raise InputError("It has no .prj file to say where it is. Add that, or give its coordinate system.")
            source = earth.system(system or self.contents.system)
            to_earth = earth.to_earth(source)
            if window and (center := self._center()):
                to_earth(center)  # or a layer in the wrong system would seem only to lie elsewhere
            for batch in self._batches(list(fields.values()), True, window and _in_system(window, source)):
                outlines = to_earth(np.array(batch.outlines, dtype=object))
                wanted = np.ones(len(outlines), dtype=bool) if window is None else _reach(outlines, window)
                for index in np.flatnonzero(wanted).tolist():
                    yield Row(
                        self.name, batch.numbers[index], self._texts(batch.records[index], fields), outlines[index]
                    )
                if report:
                    report(batch.done)

    def notes(self) -> Iterator[str]:
        if self.contents.count in _SERVERS_LIMITS:
            yield (
                f"{self.name} has exactly {self.contents.count:,} features, which is where a map server stops a "
                "download. Check that it is whole."
            )
        if self.spelling.guessed:
            yield f"{self.name}: {guess_note(self.spelling.guessed)}"

    def _chosen(self, keys: Iterable[str]) -> dict[str, str]:
        return {each: self.fields[each] for each in keys if self.has(each)}

    def _texts(self, record: Mapping[str, Any], fields: Mapping[str, str]) -> dict[str, str]:
        return {each: self._text(record.get(name)) for each, name in fields.items()}

    def _text(self, value: Any) -> str:
        """A number stored as 1234.0 is parcel 1234."""
        if value is None or value != value:
            return ""
        text = str(int(value) if isinstance(value, float) and value.is_integer() else value)
        if not text.isascii():
            text = self.spelling.mend(text)
        if not text.isprintable():
            text = "".join(each if each.isprintable() else " " for each in text)
        return " ".join(text.split())

    @contextmanager
    def _named(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise type(error)(f"{self.name}: {error}") from None


@dataclass
class Spelling:
    """Turns text that was not UTF-8 into what it meant. A wrong guess can spoil a name, but cannot move a line."""

    file: Path | None = None  # from which to guess; None where the format has only one encoding
    read_as: str = "utf-8"
    stated: str = ""
    guessed: str = ""

    def mend(self, text: str) -> str:
        with suppress(UnicodeEncodeError):
            data = text.encode(self.read_as, "surrogateescape")
            for encoding in ("utf-8", self.stated):
                with suppress(ValueError, LookupError):
                    return data.decode(encoding)
            text, self.guessed = decode_as_guessed(data, self._guess)
        return text

    @cached_property
    def _guess(self) -> str:
        if self.file is None:
            return "cp1252"
        with self.file.open("rb") as file:
            return guess_encoding(file.read(200_000))


def key(name: str) -> str:
    """A field's or a layer's name, however it is capitalized and punctuated."""
    return "".join(filter(str.isalnum, name.lower()))


def _in_system(window: Bounds, system: CRS) -> Bounds | None:
    west, south, east, north = window
    spare = 0.01  # degrees, for the difference between datums
    transformer = Transformer.from_crs(earth.LONGITUDE_LATITUDE, system, always_xy=True)
    bounds = transformer.transform_bounds(west - spare, south - spare, east + spare, north + spare)
    return bounds if np.isfinite(bounds).all() and bounds[0] < bounds[2] and bounds[1] < bounds[3] else None


def _reach(outlines: np.ndarray, window: Bounds) -> np.ndarray:
    west, south, east, north = shapely.bounds(outlines).T
    return (west <= window[2]) & (east >= window[0]) & (south <= window[3]) & (north >= window[1])
