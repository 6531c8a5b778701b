"""A form field for a table, which can be typed, pasted from a spreadsheet or uploaded."""

import hashlib
from collections.abc import Mapping
from dataclasses import astuple
from typing import Any

from django import forms
from django.core import signing
from django.http import Http404, HttpRequest, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Column, Rows
from hydraulics.formats import tables
from hydraulics.formats.peaks import read_rows
from hydraulics.formats.shots import DoubtfulShotError, answer_line
from hydraulics.formats.surveys import GroundTable, read_ground
from hydraulics.formats.text import MOST_BYTES
from hydraulics.formats.workbooks import table_text
from hydraulics.sections.survey import CREST_ROWS

_SALT = "table columns"
_FIRST_ROWS, _LAST_ROWS = 4, 2
_MOST_CHOICES = 12


class _Typed(str):
    """What was in the box when the file chosen with it could not be read."""

    file_error: str


class Table(forms.Textarea):
    """A chosen file takes the place of the box's text, and is shown there, so that nothing is lost on an error."""

    template_name = "ui/table_input.html"
    needs_multipart_form = True

    def value_from_datadict(self, data: Mapping[str, Any], files: Mapping[str, Any], name: str) -> Any:
        upload = files.get(f"{name}-file")
        if upload is None:
            return data.get(name)
        if not hasattr(upload, "as_text"):  # A form asks several times, and a workbook is slow to read.
            upload.seek(0)
            try:
                upload.as_text = table_text(upload.read(MOST_BYTES + 1))
            except InputError as error:
                upload.as_text = _Typed(data.get(name, ""))
                upload.as_text.file_error = f"{upload.name}: {error}"
        return upload.as_text


class TableField(forms.CharField):
    """Given the `table` that it holds, the box shows what is read from it as soon as it is filled."""

    reading: dict[str, Any] | None = None

    def __init__(self, *, rows: int = 8, placeholder: str = "", table: Rows | None = None, **options: Any) -> None:
        attrs = {"rows": rows, "placeholder": placeholder, "spellcheck": "false", "data-label": options["label"]}
        if table:
            attrs["data-columns"] = signing.dumps(
                [astuple(column) for column in table.columns], salt=_SALT, compress=True
            )
        # Not stripped, so that an error's row number counts from the top of the box.
        super().__init__(widget=Table(attrs), strip=False, **options)

    def to_python(self, value: Any) -> str:
        if isinstance(value, _Typed):
            raise forms.ValidationError(value.file_error)
        return value if value and value.strip() else ""


def rows_of(text: str, table: Rows) -> tables.Table:
    """What a box holds. A road's or a levee's crest is surveyed as ground is, but keeps its decks and walls."""
    return read_ground(text, crest=True) if table == CREST_ROWS else read_rows(text, table)


def reading_of(table: tables.Table) -> dict[str, Any]:
    """For `ui/reading.html`: the notes, and the first and last rows."""
    names = [name for name in (table[0].cells if table else ()) if any(row.cells[name] is not None for row in table)]
    rows: list[Any] = list(table)
    if len(rows) > _FIRST_ROWS + _LAST_ROWS + 1:
        rows[_FIRST_ROWS:-_LAST_ROWS] = [None]
    shown = [row and (row.line, [_shown(row.cells[name]) for name in names]) for row in rows]
    choices = list(table.choices.items())[:_MOST_CHOICES] if isinstance(table, GroundTable) else []
    answers = [_answer(shots, not is_ground) for shots, is_ground in choices]
    return {"count": len(table), "notes": table.notes, "names": names, "rows": shown, "answers": answers}


def _answer(shots: str, is_ground: bool) -> tuple[str, str]:
    """A button's words, and the line that it adds to the box."""
    return f"Take “{shots}” as ground" if is_ground else f"Leave out “{shots}”", answer_line(shots, is_ground)


def _shown(cell: tables.Cell) -> str:
    return cell if isinstance(cell, str) else tables.write_table([[cell and round(cell, 4)]])


@require_POST
def read(request: HttpRequest) -> JsonResponse:
    """For a box that was just filled: the text of the file chosen for it, and what is read. Nothing is saved."""
    answer: dict[str, str] = {}
    context: dict[str, Any] = {}
    try:
        text = TableField(label="", required=False).clean(
            Table().value_from_datadict(request.POST, request.FILES, "table")
        )
        if request.FILES:
            answer["text"] = text
        if text and (signed := request.POST.get("columns")):
            columns = (
                Column(name, tuple(aliases), *rest) for name, aliases, *rest in signing.loads(signed, salt=_SALT)
            )
            context["reading"] = reading_of(rows_of(text, Rows(tuple(columns))))
    except signing.BadSignature:
        raise Http404 from None
    except forms.ValidationError as error:
        context["error"] = " ".join(error.messages)
    except InputError as error:
        context["error"] = str(error)
        if isinstance(error, DoubtfulShotError):
            context["answers"] = [_answer(error.code, is_ground) for is_ground in (True, False)]
    return JsonResponse(answer | {"html": render_to_string("ui/reading.html", context)})


def preview_mark(*shown: object) -> str:
    """Goes in a preview's hidden `seen` field. An import is saved only if the form comes back with the same mark."""
    return hashlib.sha256(repr(shown).encode()).hexdigest()
