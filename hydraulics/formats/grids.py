"""Text to sheets of rows of cells, whatever stands between the cells."""

import csv
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from hydraulics.core.errors import InputError
from hydraulics.formats.text import guess_note

MOST_ROWS = 500_000
MOST_CELLS = 4_000_000
MOST_SHEETS = 2_010
_LONGEST_ROW = 100_000
_MOST_LINES_IN_A_CELL = 20
_FIRST_ROWS = (1_000, 8_000, 64_000)

_SHEET = re.compile(r"\[Sheet: (.+)\]\s*")
_ENCODING = re.compile(r"^\[Encoding: (.{1,40})\][ \r]*$", re.MULTILINE)
_SPACED_NUMBERS = re.compile(r"-?[\d,.+]*\d( +-?\d[\d,.+]*)+")
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^)\]]{1,20}[)\]])?)')  # a unit in brackets stays with its word


_Read = TypeVar("_Read")
_Part = tuple[str, list[tuple[int, str]]]  # a sheet's name, and its lines with their numbers


class RowError(InputError):
    """A fault that no row further down can mend."""


@dataclass(frozen=True, slots=True)
class Line:
    number: int  # in its sheet, counting from 1
    text: str
    cells: list[str]
    delimiter: str  # a space means any run of blanks

    @property
    def words(self) -> str:
        """The line as a title."""
        return " ".join(filter(None, self.cells))


@dataclass(frozen=True)
class Sheet:
    name: str  # empty unless there are several
    delimiter: str
    lines: list[Line]  # without the blank ones
    notes: tuple[str, ...] = ()  # on the file as a whole

    def place(self, line: Line) -> str:
        return row_place(self.name, line.number)


def row_place(sheet: str, number: int) -> str:
    return f"Sheet “{sheet}”, row {number}" if sheet else f"Row {number}"


def sheet_line(name: str) -> str:
    return f"[Sheet: {' '.join(name.split())}]"


def encoding_line(guessed: str) -> str:
    return f"[Encoding: {guessed}]"


def without_encoding(text: str) -> tuple[str, list[str]]:
    """The text with its `encoding_line` blanked, and a note of what that said."""
    found = _ENCODING.search(text)
    return (_ENCODING.sub("", text), [guess_note(found[1])]) if found else (text, [])


def quoted(cell: str) -> str:
    """A cell of tab separated text."""
    return '"' + cell.replace('"', '""') + '"' if re.search(r'^"|^\[Sheet|[\t\n]', cell) else cell


def split_sheets(text: str, *, spaces: bool = True, rows: int = MOST_ROWS) -> list[Sheet]:
    """At least one sheet, each with its first `rows`. Without `spaces`, a blank never ends a cell."""
    return _sheets(*_parts(text), spaces, rows)


def read_sheets(text: str, read: Callable[[list[Sheet]], _Read], *, spaces: bool = True) -> _Read:
    """What `read` makes of the sheets. A long table is tried by its first rows, so that junk is refused at once."""
    parts, notes = _parts(text)

    def fault(rows: int) -> str:
        try:
            read(_sheets(parts, notes, spaces, rows))
        except InputError as error:
            return str(error) if isinstance(error, RowError) else ""
        return ""

    longest = max((len(lines) for _, lines in parts), default=0)
    for rows in _FIRST_ROWS:
        # The cut may itself be the fault, as when it parts a title from its rows, so it is made in two places.
        if longest > 4 * rows and (found := fault(rows)) and found == fault(rows + 50):
            raise RowError(found)
    return read(_sheets(parts, notes, spaces, MOST_ROWS))


def _parts(text: str) -> tuple[list[_Part], list[str]]:
    text, notes = without_encoding(text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))
    too_many = InputError(f"The table has more than {MOST_ROWS:,} rows or {MOST_CELLS:,} cells.")
    if text.count("\n") > 3 * MOST_ROWS or max(map(text.count, "\t;|,")) > MOST_CELLS:
        raise too_many
    parts: list[_Part] = [("", [])]
    number = rows = 0
    for line in text.split("\n"):
        number += 1
        if line.startswith("[") and (named := _SHEET.fullmatch(line)):
            parts.append((named[1][:80], []))
            number = 0
        elif len(line) > _LONGEST_ROW:
            raise InputError(f"{row_place(parts[-1][0], number)} is longer than {_LONGEST_ROW:,} characters.")
        elif line.strip(" \t,;|\xa0") and line.replace('""', "").strip(" \t,;|"):
            parts[-1][1].append((number, line))
            rows += 1
        if rows > MOST_ROWS:
            raise too_many
        if len(parts) > MOST_SHEETS:
            raise InputError(f"There are more than {MOST_SHEETS:,} sheets.")
    if len(text) > 2 * MOST_CELLS and sum(len(line.split()) for _, lines in parts for _, line in lines) > MOST_CELLS:
        raise too_many
    return [part for part in parts if part[1]], notes


def _sheets(parts: list[_Part], notes: list[str], spaces: bool, rows: int) -> list[Sheet]:
    return [_sheet(name, lines, spaces, notes, rows) for name, lines in parts] or [Sheet("", "\t", [])]


def _sheet(name: str, lines: list[tuple[int, str]], spaces: bool, notes: list[str], rows: int) -> Sheet:
    if stated := re.fullmatch(r"sep=([\t;|,])", lines[0][1], re.IGNORECASE):  # Excel's own way to say it
        delimiter, lines = stated[1], lines[1:]
    else:
        delimiter = _delimiter([line for _, line in lines[-30:]], spaces)
    filled = [line for line in _lines(name, lines[:rows], delimiter, spaces) if any(line.cells)]
    return Sheet(name, delimiter, filled, tuple(notes))


def _delimiter(lines: list[str], spaces: bool) -> str:
    """Judged from the last rows, which are data whatever stands above them."""
    sample = [re.sub(r'"[^"]*"', "", line).strip(" ") for line in lines]
    sample = [line for line in sample if re.search(r"\d", line)] or sample
    for delimiter in "\t;|,":
        spaced = spaces and delimiter == ","  # as in 0,5 101,25
        if 2 * sum(delimiter in line and not (spaced and _SPACED_NUMBERS.fullmatch(line)) for line in sample) > len(
            sample
        ):
            return delimiter
    return " " if spaces else next((each for each in "\t;|," if any(each in line for line in lines)), "\t")


def _lines(name: str, lines: list[tuple[int, str]], usual: str, spaces: bool) -> Iterator[Line]:
    rest = iter(lines)
    for number, text in rest:
        delimiter = usual
        if spaces and (usual == " " or usual not in text) and not text.startswith('"'):  # as in a row typed later
            commas = "," in text and len(text.split()) == len(re.findall(r",\s", text)) + 1
            delimiter = "," if commas else " "
        if delimiter == " ":
            cells = [inside or bare for inside, bare in _SPACED_CELL.findall(text)]
        elif '"' not in text:
            cells = text.split(delimiter)
        else:
            cells = _quoted_cells(row_place(name, number), text, rest, delimiter)
        yield Line(number, text, [cell.strip() for cell in cells], delimiter)


def _quoted_cells(place: str, text: str, rest: Iterator[tuple[int, str]], delimiter: str) -> list[str]:
    """A quoted cell may run over several lines, but not over what looks like the next row."""
    width = text.count(delimiter)

    def source() -> Iterator[str]:
        yield text + " " * (text.count('"') % 2)
        for _, (_, more) in zip(range(_MOST_LINES_IN_A_CELL), rest, strict=False):
            if width and more.split('"')[0].count(delimiter) >= width and re.search(r"\d\s*[\t;|,]", more):
                break
            yield more + " "
        raise InputError(f"{place} opens a quotation mark that it does not close.")

    try:
        return next(csv.reader(source(), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        raise InputError(f"{place} cannot be read as a row of a table.") from None
