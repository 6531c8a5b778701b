"""An agency's CSV download, in which titles, remarks and tables of several widths follow each other."""

import csv
import re
from dataclasses import dataclass

from hydraulics.core.errors import InputError
from hydraulics.core.numbers import parse_number
from hydraulics.formats.grids import without_encoding

MOST_CHARACTERS = 500_000

# Numbers whose mark cannot be a thousands separator.
_POINTED, _WITH_COMMA = (
    re.compile(rf"-?(0{mark}\d+|\d+{mark}(\d\d?|\d{{4,}})|\d{{4,}}{mark}\d+)") for mark in ("[.]", ",")
)


@dataclass(frozen=True)
class Printed:
    """One row, without the empty cells that a spreadsheet pads it with."""

    number: int
    cells: list[str]
    decimal_comma: bool

    @property
    def words(self) -> str:
        return ", ".join(filter(None, self.cells))

    def error(self, cause: str) -> InputError:
        return InputError(f"Row {self.number}: {cause}")

    def figure(self, cell: str) -> float:
        try:
            return parse_number(cell, decimal_comma=self.decimal_comma)
        except InputError as error:
            raise self.error(str(error)) from None


def printed_rows(text: str, landmark: str) -> list[Printed]:
    """The rows that are not blank, if the pattern `landmark` is found. What follows it is the delimiter."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"The file has more than {MOST_CHARACTERS:,} characters, which is far too long for its kind.")
    text = without_encoding(text.lstrip("\ufeff"))[0]
    if not (found := re.search(rf"(?im){landmark}\"?[ \xa0]{{0,40}}([\t;|,])", text)):
        return []
    rows = []
    for number, line in enumerate(re.split(r"\r\n?|\n", text), start=1):
        try:
            cells = [
                " ".join(cell.split())
                for cell in next(csv.reader([line], delimiter=found[0][-1], skipinitialspace=True), [])
            ]
        except csv.Error:
            raise InputError(f"Row {number} cannot be read as a row of a table.") from None
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((number, cells))
    used = {index for _, cells in rows for index, cell in enumerate(cells) if cell}
    rows = [(number, [cell for index, cell in enumerate(cells) if index in used]) for number, cells in rows]
    every = [cell for _, cells in rows for cell in cells]
    decimal_comma = any(map(_WITH_COMMA.fullmatch, every)) and not any(map(_POINTED.fullmatch, every))
    return [Printed(number, cells, decimal_comma) for number, cells in rows]
