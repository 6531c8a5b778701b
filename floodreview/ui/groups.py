"""A long form, with what few people need folded away."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django import forms


class Group(NamedTuple):
    heading: str  # empty for the fields that are always shown
    fields: list[forms.BoundField]
    is_open: bool
    more: str = ""  # a template to draw after its fields


def grouped(form: forms.Form, folded: Mapping[str, Sequence[str]]) -> list[Group]:
    """The fields in no group, then each group. One that holds a value or a fault is open."""
    listed = {name for names in folded.values() for name in names}
    groups = [Group("", [field for field in form if field.name not in listed], True)]
    for heading, names in folded.items():
        if fields := [form[name] for name in names if name in form.fields]:
            groups.append(Group(heading, fields, any(field.errors or _is_filled(field) for field in fields)))
    return groups


def _is_filled(field: forms.BoundField) -> bool:
    declared = getattr(getattr(field.form, "inputs", None), "model_fields", {}).get(field.name)
    default = declared.default if declared else None
    return field.value() not in (None, "") and field.value() is not False and str(field.value()) != str(default)
