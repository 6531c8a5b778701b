"""An uploaded table as text. A workbook becomes tab separated rows, with a line that names each sheet."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from hydraulics.core.errors import InputError
from hydraulics.formats.drawings import BINARY_DXF, dxf_text, is_dxf
from hydraulics.formats.grids import MOST_CELLS, MOST_ROWS, MOST_SHEETS, encoding_line, quoted, sheet_line
from hydraulics.formats.landxml import is_landxml, landxml_text
from hydraulics.formats.text import MOST_BYTES, check_size, decode_or_guess

MOST_UNPACKED_BYTES = 60_000_000
_MOST_TAGS = 3_000_000
_MOST_TAGS_AT_ONCE = 300_000  # in one row, or in a part that is parsed whole
_ROW_END = re.compile(rb"</(?:\w+:)?(?:row|si)>")
_NO_RESULT = re.compile(rb"(</(\w+:)?f>|<(\w+:)?f\b[^<>]*/>)(?!\s*<(\w+:)?v>[^<])")
_TOO_LARGE = "The workbook is too large once unpacked. Copy the table alone into a new one, or save it as CSV."


def table_text(data: bytes) -> str:
    """The text of a CSV or other text file in any encoding, of an xlsx workbook, or of DXF or LandXML points.

    A guessed encoding is named in a last line. That stays with the text in a page's box, and the reader notes it.
    """
    check_size(data, MOST_BYTES)
    if data.startswith(BINARY_DXF):
        return dxf_text(data)
    if re.match(rb"AC10\d\d\0", data):
        raise InputError("This is a DWG drawing. Save it as DXF, or export its points.")
    if not data.startswith(b"PK\x03\x04"):
        text, guessed = decode_or_guess(data)
        text = as_table(text)
        return text.removesuffix("\n") + f"\n{encoding_line(guessed)}\n" if guessed else text
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about styles and extensions, which hold no values
            sheets = {name: text for name, text in _sheets(*_unpacked(data)) if text}
    except InputError:
        raise
    except Exception:  # openpyxl answers a damaged file with errors of every kind
        raise InputError(
            "This is not an xlsx workbook, or it is damaged. Save the sheet as CSV, or copy its cells and paste them."
        ) from None
    if len(sheets) == 1:
        return sheets.popitem()[1]
    return "\n".join(f"{sheet_line(name)}\n{text}" for name, text in sheets.items())


def as_table(text: str) -> str:
    """DXF or LandXML as a point file, and any other text as it is."""
    if is_dxf(text):
        return dxf_text(text)
    return landxml_text(text) if is_landxml(text) else text


def _unpacked(data: bytes) -> tuple[bytes, bool]:
    """The workbook's XML alone, checked for size before anything parses it; and whether a formula lacks its result."""
    copy, tags, formulas = io.BytesIO(), 0, False
    with zipfile.ZipFile(io.BytesIO(data)) as packed, zipfile.ZipFile(copy, "w") as unpacked:
        parts = [part for part in packed.infolist() if part.filename.endswith((".xml", ".rels"))]
        if len(parts) > 5 * MOST_SHEETS or sum(part.file_size for part in parts) > MOST_UNPACKED_BYTES:
            raise InputError(_TOO_LARGE)
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            with packed.open(part) as file:
                xml = file.read(part.file_size)  # and no more, whatever is really there
            if b"<!DOCTYPE" in xml or b"\0" in xml:  # entities can grow without limit
                raise zipfile.BadZipFile
            tags += xml.count(b"<")
            if tags > _MOST_TAGS or _most_tags_at_once(part.filename, xml) > _MOST_TAGS_AT_ONCE:
                raise InputError(_TOO_LARGE)
            formulas = formulas or bool(_NO_RESULT.search(xml))
            unpacked.writestr(part.filename, xml)
    return copy.getvalue(), formulas


def _most_tags_at_once(name: str, xml: bytes) -> int:
    streamed = "worksheets/" in name or name.endswith("sharedStrings.xml")
    ends = [found.end() for found in _ROW_END.finditer(xml)] if streamed else []
    return max(xml.count(b"<", start, end) for start, end in zip([0, *ends], [*ends, len(xml)], strict=True))


def _sheets(data: bytes, has_formulas: bool) -> Iterator[tuple[str, str]]:
    import openpyxl

    def opened(values: bool) -> list[Any]:
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
        return list(book.worksheets)

    def rows(sheet: Any) -> Any:
        if sheet is None:
            return ()
        sheet.reset_dimensions()  # Some programs state too small a size, which would drop rows.
        return sheet.iter_rows()

    cells = size = 0
    for sheet, formulas in zip_longest(opened(True), opened(False) if has_formulas else ()):
        lines: list[str] = []
        for row, sources in zip_longest(rows(sheet), rows(formulas), fillvalue=()):
            shown = [_shown(cell, source) for cell, source in zip_longest(row, sources)]
            cells, size = cells + len(row) + 1, size + sum(map(len, shown))
            if cells > MOST_CELLS or size > MOST_BYTES or len(lines) > 3 * MOST_ROWS:
                raise InputError(_TOO_LARGE)
            lines.append("\t".join(map(quoted, shown)))
        yield sheet.title, "\n".join(lines) if any(map(str.strip, lines)) else ""


def _shown(cell: Any, source: Any) -> str:
    value = cell.value
    if value is None:  # A formula that was never computed must not pass for an empty cell.
        return "#NOT-COMPUTED" if source is not None and source.data_type == "f" and cell.data_type == "n" else ""
    if isinstance(value, datetime.datetime):
        return value.date().isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        form = re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
        if "%" in form:
            return f"{value * 100:.15g}%"
        return f"{value:.15g}".zfill(len(form) if re.fullmatch("0+", form) else 0)
    return " ".join(str(value).split())
