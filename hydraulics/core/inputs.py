"""Declared inputs. A field's label, help and limits are written once, and serve the form, the file and the report."""

import datetime
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Self, TypeVar, Union, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    ValidationError,
    model_validator,
)
from pydantic.fields import FieldInfo
from pydantic_core import CoreSchema, ErrorDetails

from hydraulics.core.dates import parse_date
from hydraulics.core.errors import DocumentError, InputError, Problem
from hydraulics.core.numbers import parse_quantity
from hydraulics.core.units import plain, unit_of

_Marker = TypeVar("_Marker")

MOST_PROBLEMS = 100


@dataclass(frozen=True, eq=False)
class Choices:
    """Marks a field that takes one of these values, each with the words that a person reads."""

    labels: Mapping[str, str]

    def match(self, value: object) -> str:
        """The value that was meant: case, spaces and hyphens do not matter."""

        def key(text: object) -> str:
            return "".join(filter(str.isalnum, str(text).lower()))

        for choice in self.labels:
            if key(choice) == key(value):
                return choice
        raise InputError(f"“{str(value)[:40]}” is not one of: {', '.join(self.labels)}.")


@dataclass(frozen=True)
class Column:
    """A column of a table, and the other headings that people give it."""

    name: str
    aliases: tuple[str, ...] = ()
    text: bool = False
    required: bool = True

    @property
    def words(self) -> str:
        """
        >>> Column("low_chord_ft").words, Column("q_cfs").words, Column("water_year").words
        ('low chord', 'discharge', 'water year')
        """
        stem = self.name.rpartition("_")[0] if "_" in self.name and unit_of(self.name) else self.name
        return {"q": "discharge"}.get(stem, stem.replace("_", " ").replace("wse", "water surface"))


@dataclass(frozen=True)
class Rows:
    """Marks a field that is entered as a table."""

    columns: tuple[Column, ...]

    def values(self, cells: Mapping[str, Any]) -> list[Any]:
        """One row as the field holds it."""
        return [cells.get(column.name) for column in self.columns]

    def padded(self, row: object) -> object:
        """A row that stops before its optional columns, with those empty."""
        if isinstance(row, list | tuple) and not any(column.required for column in self.columns[len(row) :]):
            return [*row, *[None] * (len(self.columns) - len(row))]
        return row


@dataclass(frozen=True)
class InWords:
    """Marks a field whose value nobody would read through, with the function that sums it up."""

    of: Callable[[Any], str]


class Paragraphs:
    """Marks text that may run to several lines."""


def one_of(labels: Mapping[str, str]) -> Any:
    """Metadata for `Annotated[str, one_of({...})]`."""
    choices = Choices(labels)
    field = Field(json_schema_extra={"enum": list(labels)})
    field.metadata += [choices, BeforeValidator(choices.match)]
    return field


def ask(title: str, help: str = "", **options: Any) -> Any:
    """Declare a field. Without a `default` it is required."""
    return Field(title=title, description=help or None, **options)


def ask_also(title: str, help: str = "", *, default: Any) -> Any:
    """Declare a field that is newer than the study format.

    A file leaves it out while it has its default, so that a study written before it keeps its fingerprint.
    """
    return ask(title, help, default=default, exclude_if=lambda value: value == default)


def _number(value: object) -> object:
    if isinstance(value, bool):
        raise InputError("Enter a number, not true or false.")
    return parse_quantity(value) if isinstance(value, str) else value


def in_unit(unit: str) -> BeforeValidator:
    """Lets a number be typed with a unit, such as "285 km2". It is converted here, and stored in ours."""
    return BeforeValidator(lambda value: parse_quantity(value, unit) if isinstance(value, str) else value)


@dataclass(frozen=True)
class _Limits(AfterValidator):
    low: float
    high: float

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return handler(schema) | {"minimum": self.low, "maximum": self.high}


def between(low: float, high: float, hint: str = "") -> AfterValidator:
    """Limits past which a value can only be a mistake. Values that are merely unusual get warnings instead."""

    def check(value: float) -> float:
        if not low <= value <= high:
            raise InputError(f"{value:.10g} is outside {plain(low)} to {plain(high)}. {hint}".strip())
        return value

    return _Limits(check, low, high)


def _printable(text: str) -> str:
    if any(character < " " and character not in "\n\r\t" for character in text):
        raise InputError("Remove the control characters from this text.")
    return text


Number = Annotated[float, BeforeValidator(_number)]
Elevation = Annotated[Number, between(-1_500, 30_000)]
Station = Annotated[Number, between(-1e7, 1e7)]
Length = Annotated[Number, between(0, 1e6)]
Discharge = Annotated[Number, between(0.01, 1e7, "A discharge is above zero."), in_unit("cfs")]
DrainageArea = Annotated[Number, between(0.001, 1e6, "A drainage area is above zero."), in_unit("sqmi")]
Slope = Annotated[
    Number, between(1e-6, 0.9, "A slope is above zero, in feet per foot: 0.5% is 0.005."), in_unit("slope")
]
Roughness = Annotated[Number, between(0.005, 2, "Manning's n is a small decimal, such as 0.035.")]
Name = Annotated[str, Field(min_length=1, max_length=80), AfterValidator(_printable)]
Text = Annotated[str, Field(max_length=300), AfterValidator(_printable)]
Source = Annotated[Text, Field(min_length=1)]
Prose = Annotated[str, Field(max_length=4000), AfterValidator(_printable), Paragraphs()]
# Unlike a checkbox, this cannot be answered by overlooking it.
YesOrNo = Annotated[str, one_of({"yes": "Yes", "no": "No"})]

_CAUSES = {
    "missing": "This is required.",
    "int_parsing": "Enter a whole number.",
    "int_from_float": "Enter a whole number.",
    "model_type": "An object with named fields is wanted here.",
    "tuple_type": "A list is wanted here.",
    "extra_forbidden": "There is no such field. Check its spelling.",
    "union_tag_not_found": "Name a method.",
}


def _stop_lists_at_first_fault(schema: Any) -> None:
    """A million bad rows would otherwise be a million errors in memory."""
    inside = [schema["schema"]] if "schema" in schema else []
    if schema["type"] == "model-fields":
        inside = schema["fields"].values()
    elif schema["type"] == "tuple":
        inside, schema["fail_fast"] = schema["items_schema"], "variadic_item_index" in schema
    for each in inside:
        _stop_lists_at_first_fault(each)


class Inputs(BaseModel):
    """A part of a study: checked when made, and never changed after."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        str_strip_whitespace=True,
        coerce_numbers_to_str=True,
        defer_build=True,  # Most commands use few of these classes, and building them all takes half a second.
    )

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        _stop_lists_at_first_fault(schema := handler(source))
        return schema

    @model_validator(mode="before")
    @classmethod
    def _as_meant(cls, data: Any) -> Any:
        """Take names in any case, a blank as not given, and values with their units or in a date's usual forms."""
        if not isinstance(data, dict):
            return data
        fields, meant = _fields(cls), {}
        for key, value in data.items():
            name = key if key in fields else _spelled(key, "_")
            if name not in fields or (name != key and (name in data or name in meant)):
                meant[key] = value  # to be refused under the name that it was given
            elif not _is_blank(value, *fields[name]):
                meant[name] = _read(name, value, fields[name][1])
        return meant

    @classmethod
    def parse(cls, data: object) -> Self:
        """Build from plain data, or raise `DocumentError` with every fault in plain words."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            faults = error.errors(include_url=False)[:MOST_PROBLEMS]
            raise DocumentError([_problem(fault, data) for fault in faults]) from None

    def to_data(self) -> dict[str, Any]:
        """What `parse` reads."""
        return self.model_dump(mode="json", exclude_none=True)


class Output(BaseModel):
    """A computed result. Stored results are read back through the same class, so a new field needs a default."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


def marker(field: FieldInfo, kind: type[_Marker]) -> _Marker | None:
    """A field's `Choices`, `Rows`, `InWords` or `Paragraphs`, also where the field is optional."""

    def search(items: Any) -> _Marker | None:
        for item in items:
            if isinstance(item, kind):
                return item
            inner = item.metadata if isinstance(item, FieldInfo) else getattr(item, "__metadata__", ())
            if found := search(inner):
                return found
        return None

    return search([*field.metadata, *getattr(field.annotation, "__args__", ())])


def types_of(annotation: Any) -> set[Any]:
    """The types that a field may hold, through `Annotated` and unions."""
    if get_origin(annotation) is Annotated:
        return types_of(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return set().union(*map(types_of, get_args(annotation)))
    if get_origin(annotation) is Literal:
        return set(map(type, get_args(annotation)))
    return {get_origin(annotation) or annotation}


@cache
def _fields(inputs: type[Inputs]) -> dict[str, tuple[FieldInfo, set[Any]]]:
    return {name: (field, types_of(field.annotation)) for name, field in inputs.model_fields.items()}


def _spelled(name: object, joint: str) -> str:
    return re.sub(r"[\s_-]+", joint, str(name).strip().lower())


def _is_blank(value: object, field: FieldInfo, types: set[Any]) -> bool:
    if field.is_required():
        return False
    if value is None:
        return NoneType not in types
    return isinstance(value, str) and not value.strip() and (str not in types or field.default is None)


def _read(name: str, value: Any, types: set[Any]) -> Any:
    """What cannot be read is left as it is, for its field to refuse."""
    if isinstance(value, dict) and dict not in types:  # A part's method is looked up before the part is read.
        key = next((key for key in ("method", "Method", "METHOD") if isinstance(value.get(key), str)), None)
        return {k: v for k, v in value.items() if k != key} | {"method": _spelled(value[key], "-")} if key else value
    if datetime.date in types and isinstance(value, str | int | float):
        try:
            return parse_date(str(value))
        except InputError as error:
            return error  # pydantic would take a number for seconds since 1970
    if isinstance(value, str) and str not in types:
        with suppress(InputError):
            if float in types or int in types:
                number = parse_quantity(value, unit_of(name))
                return int(number) if float not in types and number.is_integer() else number
        return value.strip()
    return value


def _problem(fault: ErrorDetails, data: Any) -> Problem:
    path = []
    for step in fault["loc"]:
        is_method = isinstance(data, dict) and step not in data and step == _read("", data, set()).get("method")
        if is_method or (isinstance(step, str) and re.match(r"(function-\w+|tagged-union)\[", step)):
            continue  # pydantic's name for a branch of a union, which the user never wrote
        path.append(step)
        data = data.get(step) if isinstance(data, dict) else None
    raised = fault.get("ctx", {}).get("error", fault["input"])
    if isinstance(raised, InputError):
        return Problem((*path, *getattr(raised, "path", ())), str(raised))
    if fault["type"] == "too_long":
        return Problem(tuple(path), f"There can be at most {fault['ctx']['max_length']:,} of these.")
    if fault["input"] == "":
        return Problem(tuple(path), _CAUSES["missing"])
    return Problem(tuple(path), _CAUSES.get(fault["type"], fault["msg"] + "."))
