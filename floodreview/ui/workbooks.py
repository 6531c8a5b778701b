"""Rows as a sheet of an openpyxl workbook."""

from collections.abc import Iterable
from typing import Any


def write_sheet(book: Any, title: str, rows: Iterable[dict[str, Any]]) -> None:
    """A list's rows may differ in their columns. Anything else is streamed, and its first row names them."""
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    sheet, headings = book.create_sheet(title), None
    for row in rows:
        if headings is None:
            headings = list({name: 0 for each in (rows if isinstance(rows, list) else [row]) for name in each})
            sheet.freeze_panes = "B2"
            for index, name in enumerate(headings, 1):
                sheet.column_dimensions[get_column_letter(index)].width = max(len(name), 16) + 3
            sheet.append([_cell(sheet, name, Font(bold=True)) for name in headings])
        sheet.append([_cell(sheet, row.get(name)) for name in headings])
    if headings is None:
        sheet.append(["None"])


def _cell(sheet: Any, value: Any, font: Any = None) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if not isinstance(value, str):
        return value
    # XML cannot hold every character that a form accepts.
    cell = WriteOnlyCell(sheet, "".join(c if c.isprintable() or c == "\n" else " " for c in value.replace("\r", "")))
    cell.data_type = "s"  # never a formula, whatever it starts with
    if value.lstrip().startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True  # nor when someone edits the cell
    if font:
        cell.font = font
    return cell
