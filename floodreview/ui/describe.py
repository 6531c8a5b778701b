"""Declared inputs, as rows for a person to read."""

import datetime
from collections.abc import Collection, Sequence
from typing import Any

from hydraulics.core.dates import in_words
from hydraulics.core.inputs import Choices, Inputs, InWords, Rows, marker
from hydraulics.core.units import plain, unit_of


def describe(inputs: Inputs, omit: Collection[str] = ()) -> list[tuple[str, str]]:
    """Each given field's label and value, in the words of its form."""
    rows, parts = [], []
    for name, declared in type(inputs).model_fields.items():
        value, title = getattr(inputs, name), declared.title or name.capitalize()
        if name == "method" or name in omit or value is None or value in ("", ()):
            continue
        if isinstance(value, Inputs):
            parts += [(f"{title}: {label}", shown) for label, shown in describe(value)]
            continue
        if choices := marker(declared, Choices):
            value = choices.labels[value]
        elif words := marker(declared, InWords):
            value = words.of(value)
        elif table := marker(declared, Rows):
            cells = [_without_empty_end(row) for row in value]
            title += f" ({', '.join(column.words for column in table.columns[: max(map(len, cells))])})"
            value = "; ".join(", ".join(map(_show, row)) for row in cells)
        elif unit_of(name) == "usd":
            value = f"{value:,.0f}"
        rows.append((title, _show(value)))
    return rows + parts


def _without_empty_end(row: Sequence[Any]) -> Sequence[Any]:
    return _without_empty_end(row[:-1]) if row and row[-1] is None else row


def _show(value: Any) -> str:
    if value is None:
        return "\N{EN DASH}"
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, datetime.date):
        return in_words(value)
    return plain(value) if isinstance(value, float) else str(value)
