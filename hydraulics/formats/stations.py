"""A sheet's stations as plain numbers, however a surveyor or a road designer wrote them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Column
from hydraulics.core.numbers import parse_quantity
from hydraulics.formats.cells import cell_at, is_number
from hydraulics.formats.grids import Line, Sheet
from hydraulics.formats.headings import words
from hydraulics.formats.tables import find_heading
from hydraulics.sections.survey import STATION

_PREFIX = r"(?:station|sta|stn|offset|off|chainage|ch)"
_SIDE = r"(?:left|right|lt|rt|l|r|c/?l)"
_WRITTEN = re.compile(
    rf"(?:{_PREFIX}[\s.:=]*)?(?:(?P<before>{_SIDE})[\s.]*|[a-z]{{1,3}} ?(?=\d+\+))?"
    rf"(?P<number>-?\.?\d[\d.,+]*(?:\s?(?:ft|m|'))?)\s*(?:\(?(?P<after>{_SIDE})\.?\)?)?",
    re.IGNORECASE,
)
_SPACED = re.compile(rf"(?:{_PREFIX}\W? +)?(?:{_SIDE} +)?-?\d\S*(?: +{_SIDE})?(?= +-?\d)", re.IGNORECASE)
_SAME_SECTION_FT = 5.0  # a crew strays this far along the alignment while it walks one section


def plain_station(cell: str) -> str:
    """Left of the center line is negative. Anything else is left as it is, to be read or refused.

    >>> [plain_station(cell) for cell in ("STA 0+33.5", "20 LT", "R21", "CL", "-5 R")]
    ['0+33.5', '-20', '21', '0', '-5 R']
    """
    if cell.upper() in ("CL", "C/L"):
        return "0"
    if len(cell) > 40 or not (found := _WRITTEN.fullmatch(cell)) or (found["before"] and found["after"]):
        return cell
    number, side = found["number"], (found["before"] or found["after"] or " ")[0].lower()
    if side == "r" and number.startswith("-"):
        return cell
    return f"-{number.lstrip('-')}" if side == "l" and re.search("[1-9]", number) else number


def with_plain_stations(sheet: Sheet, ground: Sequence[Column]) -> tuple[Sheet, list[str]]:
    """With no heading, the station is what stands before a row's last number."""
    heading = find_heading(sheet, ground)
    headed = [place.index for place in heading.places if place.column == STATION] if heading else []
    lines = sheet.lines[: heading.end if heading else 0]
    notes: list[str] = []
    for line in sheet.lines[len(lines) :]:
        if re.search("[A-Za-z]", line.text):
            cells = _cells(line)
            last = 0 if heading else max((index for index, cell in enumerate(cells) if is_number(cell)), default=0)
            plain = [plain_station(cell) if i in (headed or [last - 1]) else cell for i, cell in enumerate(cells)]
            if changed := [(old, new) for old, new in zip(cells, plain, strict=True) if old != new]:
                notes = notes or ["Stations such as “{}” are read as {}.".format(*changed[0])]
                line = replace(line, cells=plain)
        lines.append(line)
    return replace(sheet, lines=lines), notes


def by_alignment(sheet: Sheet, ground: Sequence[Column]) -> Sheet | None:
    """A report of stations along an alignment and offsets from it, with each station as a section's name."""
    heading = find_heading(sheet, ground)
    places = [place for place in heading.places if place.column == STATION] if heading else []
    along = [place for place in places if "station" in words(place.heading)]
    if not heading or len(places) != 2 or len(along) != 1:
        return None
    index, name, start, count, body = along[0].index, "", float("inf"), 0, []
    for line in sheet.lines[heading.end :]:
        cell = cell_at(line, along[0])
        if cell and cell != name:
            station = float("nan")
            with suppress(InputError):
                station = parse_quantity(cell, "ft")
            if not abs(station - start) * (along[0].factor or 1) <= _SAME_SECTION_FT:
                name, start, count = cell, station, count + 1
        body.append(_with_cell(line, index, name))
    if 3 * count > len(body):
        return None
    headings = replace(sheet.lines[heading.start], cells=heading.cells, text="", delimiter="\t")
    return replace(sheet, lines=[*sheet.lines[: heading.start], _with_cell(headings, index, "Section"), *body])


def _with_cell(line: Line, index: int, cell: str) -> Line:
    return replace(line, cells=[cell if i == index else old for i, old in enumerate(line.cells)])


def _cells(line: Line) -> list[str]:
    """Blanks do not part a station from its prefix or its side."""
    text = line.text.strip()
    found = line.delimiter == " " and _SPACED.match(text)
    return [found[0], *line.cells[len(found[0].split()) :]] if found else line.cells
