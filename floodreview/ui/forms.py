"""Forms that follow from a method's declared inputs, and are checked by the same code as a study file."""

import datetime
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import HttpRequest, QueryDict
from pydantic.fields import FieldInfo

from floodreview.ui.tables import TableField, reading_of, rows_of
from hydraulics.core.errors import DocumentError, InputError, problems_of
from hydraulics.core.inputs import Choices, Inputs, Paragraphs, Rows, marker, types_of
from hydraulics.core.units import plain
from hydraulics.formats.tables import Table, write_table


def posted(request: HttpRequest) -> QueryDict | None:
    """What binds a form: the posted data, even if empty, or None on a GET."""
    return request.POST if request.method == "POST" else None


class InputsForm(forms.Form):
    """A form for one `Inputs` class. When it is valid, `value` is the checked object.

    Fields in `omit` are not shown, and keep what is `stored`.
    """

    value: Any

    def __init__(
        self,
        inputs: type[Inputs],
        request: HttpRequest | None,
        *,
        stored: Mapping[str, Any] | None = None,
        omit: Collection[str] = (),
        prefix: str | None = None,
    ) -> None:
        super().__init__(posted(request) if request else None, (request and request.FILES) or None, prefix=prefix)
        stored = stored or {}
        self.inputs, self.stored = inputs, dict(stored)
        self._data = {name: stored[name] for name in omit if name in stored and name in inputs.model_fields}
        self._places: dict[str, list[str]] = {}
        for name, declared in inputs.model_fields.items():
            if name != "method" and name not in omit:
                self.fields[name] = _form_field(declared)
                self.initial[name] = as_typed(stored.get(name, None if declared.is_required() else declared.default))

    def supply(self, **values: Any) -> None:
        """Give omitted fields the values that another form has found for them."""
        self._data |= values

    def clean(self) -> None:
        data = self._data
        for name, value in list(self.cleaned_data.items()):
            if value == "" or name not in self.inputs.model_fields:
                continue
            if table := marker(self.inputs.model_fields[name], Rows):
                try:
                    rows = self.read(name, value, table)
                except InputError as error:
                    self.add_error(name, str(error))
                    continue
                self._places[name] = [row.place for row in rows]
                if isinstance(field := self.fields[name], TableField):
                    field.reading = reading_of(rows)
                value = [table.values(row.cells) for row in rows]
            data[name] = value
        try:
            self.value = self.inputs.parse(data)
        except DocumentError as error:
            self.show(error)

    def read(self, name: str, text: str, table: Rows) -> Table:
        """The rows of the table in one field."""
        return rows_of(text, table)

    def show(self, error: InputError) -> None:
        """Put each fault at its field, and at its row if the field is a table."""
        for problem in problems_of(error):
            field, row = (*problem.path, None, None)[:2]
            places = self._places.get(str(field))
            self.refuse(str(field), (f"{places[row]}: " if places and isinstance(row, int) else "") + problem.cause)

    def entered(self) -> dict[str, Any]:
        """What was posted, with tables read, whether or not it is all valid."""
        self.is_valid()
        return self._data

    def refuse(self, name: str, cause: str) -> None:
        """Show the first fault found at a field, or above the form if the field is not shown."""
        if name not in self.errors:
            self.add_error(name if name in self.fields else None, cause)


@dataclass(frozen=True)
class Option:
    """One method among those that a page offers."""

    inputs: type[Inputs]
    label: str
    blurb: str = ""
    omit: tuple[str, ...] = ()
    group: str = ""  # the heading that it stands under, in a long list

    @property
    def key(self) -> str:
        field = self.inputs.model_fields.get("method")
        return field.default if field else self.inputs.__name__.lower()


class MethodChooser:
    """Radio buttons with a form under each. All are on the page, so changing one's mind loses nothing typed."""

    def __init__(
        self,
        options: Sequence[Option],
        request: HttpRequest,
        stored: Mapping[str, Any],
        set_aside: Mapping[str, Any] | None = None,
    ) -> None:
        """`set_aside` fills the forms of methods that were chosen before, by their keys."""
        data = posted(request)
        self.key = (stored if data is None else data).get("method")
        self.panels = []
        self.chosen: InputsForm | None = None
        for option in options:
            earlier = {} if stored.get("method") == option.key else (set_aside or {}).get(option.key, {})
            own = earlier | {
                name: value
                for name, value in stored.items()
                if stored.get("method") == option.key or name in option.omit
            }
            chosen = option.key == self.key
            form = InputsForm(
                option.inputs, request if chosen else None, stored=own, omit=option.omit, prefix=option.key
            )
            if chosen:
                self.chosen = form
            elif data is not None:
                form.initial.update({name: data[key] for name in form.fields if (key := form.add_prefix(name)) in data})
            self.panels.append((option, form))
        self.error = "Choose one." if data is not None and self.chosen is None else ""

    def value(self) -> Any:
        """The chosen method's checked inputs, or None if there are none yet."""
        return self.chosen.value if self.chosen and self.chosen.is_valid() else None


def choice_field(labels: Mapping[str, str], *, blank: str | None, **options: Any) -> forms.ChoiceField:
    return forms.ChoiceField(choices=[*([("", blank)] if blank is not None else []), *labels.items()], **options)


def _form_field(declared: FieldInfo) -> forms.Field:
    options: dict[str, Any] = {
        "label": declared.title,
        "help_text": declared.description or "",
        "required": declared.is_required(),
    }
    if choices := marker(declared, Choices):
        blank = "Choose one" if declared.is_required() else "Not stated" if declared.default is None else None
        return choice_field(choices.labels, blank=blank, **options)
    if table := marker(declared, Rows):
        headings = "\t".join(column.name for column in table.columns)
        return TableField(rows=12 if declared.is_required() else 4, placeholder=headings, table=table, **options)
    if declared.annotation is bool:
        return forms.BooleanField(**options)
    if datetime.date in types_of(declared.annotation):
        return forms.CharField(widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"), **options)
    if marker(declared, Paragraphs):
        return forms.CharField(widget=forms.Textarea({"rows": 4}), **options)
    # Numbers are text here: a browser's number box throws away what it cannot read.
    is_text = str in types_of(declared.annotation)
    return forms.CharField(widget=forms.TextInput({} if is_text else {"data-number": True}), **options)


def as_typed(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return write_table(value)
    return plain(value) if isinstance(value, float) else value
