"""The numbers in a table. The decimal mark is decided for the whole table, since 1,234 alone could be either."""

import re
from collections.abc import Sequence

from hydraulics.core.errors import InputError
from hydraulics.core.numbers import converted, parse_number, split_unit
from hydraulics.core.units import FEET_PER_METER
from hydraulics.formats.grids import Line, Sheet
from hydraulics.formats.headings import Place

_METRIC_STATIONING = re.compile(r"-?\d+\+\d{3}([.,]\d*)?")  # kilometers and meters


def is_number(cell: str) -> bool:
    number, _ = split_unit(cell, "ft")
    return _reads(number, False) or _reads(number, True) or bool(_METRIC_STATIONING.fullmatch(number))


def has_decimal_commas(sheet: Sheet, body: Sequence[Line], places: Sequence[Place]) -> bool:
    numeric = [place for place in places if not place.column.text]
    if sheet.delimiter != ";" and not any("," in cell_at(line, place) for line in body for place in numeric):
        return False
    doubtful: list[tuple[Line, str]] = []
    commas: list[str] = []
    for line in body:
        for place in numeric:
            cell = split_unit(cell_at(line, place), place.unit)[0]
            if "," in cell or "." in cell:
                cell = cell.replace("+", "")
                with_point, with_comma = _reads(cell, False), _reads(cell, True)
                if with_point and not with_comma:
                    return False
                if with_point:
                    doubtful.append((line, cell))
                elif with_comma:
                    commas.append(cell)
    points = [each for each in doubtful if "." in each[1]]
    # One stray comma must not multiply every 101.250 by a thousand.
    if commas and (len(commas) > len(points) or any("." in cell for cell in commas)):
        return True
    if not doubtful or (sheet.delimiter == "," and not commas):
        return False
    if not all(is_number(cell_at(line, place) or "0") for line in body for place in numeric):
        return False  # The cell that no mark can mend is the fault to name.
    line, cell = (points or doubtful)[0]
    raise InputError(
        f"{sheet.place(line)}: “{cell}” could have a decimal {'point' if points else 'comma'} or a thousands "
        "separator. Add a first line “Decimal mark: point” or “Decimal mark: comma”."
    )


def cell_at(line: Line, place: Place) -> str:
    return line.cells[place.index] if place.index < len(line.cells) else ""


def read_number(cell: str, place: Place, decimal_comma: bool, delimiter: str) -> float:
    number, factor = split_unit(cell, place.unit)
    if factor and place.factor and factor != place.factor:
        raise InputError(f"“{cell}” is not in the unit of its column.")
    if delimiter == "," and " " in number:
        raise InputError(f"“{cell[:40]}” is not a number. Check for a missing comma.")
    factor = factor or place.factor or 1.0
    if factor == FEET_PER_METER and _METRIC_STATIONING.fullmatch(number):
        number = number.replace("+", "")
    return converted(parse_number(number, decimal_comma=decimal_comma), factor)


def _reads(cell: str, decimal_comma: bool) -> bool:
    try:
        parse_number(cell, decimal_comma=decimal_comma)
    except InputError:
        return False
    return True
