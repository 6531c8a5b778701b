"""The one table reader, behind every paste, upload and command. It reads a row as meant, or says why it cannot."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile, zip_longest

from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Column
from hydraulics.core.numbers import split_unit
from hydraulics.core.units import plain
from hydraulics.formats import headings
from hydraulics.formats.cells import cell_at, has_decimal_commas, is_number, read_number
from hydraulics.formats.grids import Line, RowError, Sheet, quoted, read_sheets, row_place
from hydraulics.formats.headings import Place, match_headings

Cell = float | str | None

_TITLE_LINES = 40
_MOST_TITLES = 900
_REMARKS = {"note", "notes", "remark", "remarks", "comment", "comments", "description", "desc"}
_LABELS = _REMARKS | {"id", "point", "pt", "date", "index", "unnamed"}


@dataclass(frozen=True, slots=True)
class Row:
    line: int  # in the text, or in its sheet, counting from 1
    cells: dict[str, Cell]
    sheet: str = ""
    remarks: tuple[str, ...] = ()  # the words beside its cells, where the table was read as `described`

    @property
    def place(self) -> str:
        return row_place(self.sheet, self.line)


class Table(list[Row]):
    """The rows, and in `notes` whatever was skipped, assumed or converted to get them."""

    def __init__(self, rows: Iterable[Row] = (), notes: Iterable[str] = (), metric: bool | None = None) -> None:
        super().__init__(rows)
        self.notes = list(notes)
        self.metric = metric  # None if it has lengths and states no unit for them
        self.factors: dict[str, float | None] = {}  # what each column was multiplied by, if it states a unit


@dataclass(frozen=True)
class Heading:
    """A sheet's heading row: `start` and `end` are positions in its lines, and take in a row of units."""

    start: int
    end: int
    cells: list[str]
    places: list[Place]


def read_table(
    text: str, columns: Sequence[Column], *, extra: Sequence[Column] = (), stated: Sequence[str] = ()
) -> Table:
    """Read comma, tab, semicolon or space separated text. With no heading row, columns are taken in the order given.

    `extra` columns are read only where a heading names them. `stated` is taken as more lines of the title.

    >>> from hydraulics.sections.survey import GROUND_ROWS
    >>> [row.cells for row in read_table("Elev (m);Sta (ft)\\n30,48;1+20", GROUND_ROWS.columns)]
    [{'elevation_ft': 100.0, 'station_ft': 120.0}]
    """

    def read(sheets: list[Sheet]) -> Table:
        sheet, said, notes = one_sheet(sheets, [columns])
        table = read_sheet(sheet, columns, extra=extra, stated=(*stated, *said))
        table.notes[:0] = notes
        return table

    return read_sheets(text, read, spaces=not all(column.text for column in (*columns, *extra)))


def one_sheet(sheets: list[Sheet], layouts: Sequence[Sequence[Column]]) -> tuple[Sheet, list[str], list[str]]:
    """The sheet that holds the table, the words on the sheets that hold none, and a note of those left out."""
    if len(sheets) == 1:
        return sheets[0], [], []
    found = [sheet for sheet in sheets if any(find_heading(sheet, columns) for columns in layouts)]
    found = found or [sheet for sheet in sheets if has_figures(sheet)]
    if len(found) != 1:
        names = ", ".join(f"“{sheet.name}”" for sheet in (found or sheets)[:5])
        raise InputError(f"One table is wanted here, and it could be on any of the sheets {names}. Keep one.")
    others = [sheet for sheet in sheets if sheet is not found[0]]
    said = [line.words for sheet in others if not has_figures(sheet) for line in sheet.lines[:_TITLE_LINES]]
    return found[0], said, [f"Sheet “{sheet.name}” is not used." for sheet in others]


def has_figures(sheet: Sheet) -> bool:
    return any(sum(map(is_number, line.cells)) > 1 for line in sheet.lines)


def find_heading(sheet: Sheet, columns: Sequence[Column], extra: Sequence[Column] = ()) -> Heading | None:
    """Only words may stand above it."""
    required = {column for column in columns if column.required}
    for position, line in enumerate(sheet.lines[:200]):
        if heading := heading_at(sheet, position, (*columns, *extra), required):
            return heading
        if _looks_like_data(line):
            break
    return None


def heading_at(sheet: Sheet, position: int, columns: Sequence[Column], required: set[Column]) -> Heading | None:
    line, below = sheet.lines[position], sheet.lines[position + 1 : position + 2]
    splits = [line.cells]
    if line.delimiter == " ":
        text = line.text.strip().lstrip("# ")
        splits = [re.split(r"\s{2,}", text), line.cells[line.cells[0] == "#" :]]
    units = below[0].cells if below and all(map(headings.is_unit, below[0].cells)) else []
    for cells in splits:
        cells = [" ".join(pair).strip() for pair in zip_longest(cells, units, fillvalue="")]
        places = match_headings(cells, columns)
        if places and required <= {place.column for place in places}:
            following = sheet.lines[position + 1 + bool(units) :][:1]
            ruled = bool(following) and not following[0].text.strip(" \t|,;:=-+")
            return Heading(position, position + 1 + bool(units) + ruled, cells, places)
    return None


def read_sheet(
    sheet: Sheet,
    columns: Sequence[Column],
    *,
    extra: Sequence[Column] = (),
    stated: Sequence[str] = (),
    described: bool = False,
) -> Table:
    """If `described`, the words in every other column, under any heading or none, are kept as each row's remarks."""
    if not sheet.lines:
        return Table()
    if heading := find_heading(sheet, columns, extra):
        titles, body, names = sheet.lines[: heading.start], sheet.lines[heading.end :], heading.cells
        places, notes = heading.places, _check_heading(sheet, heading, columns, described)
    else:
        titles = _titles(sheet, columns)
        body, names = sheet.lines[len(titles) :], [column.name for column in columns]
        places = [Place(column, index) for index, column in enumerate(columns)]
        taken = names[: max(len(line.cells) for line in body)]
        notes = [f"There is no heading row, so the columns are taken as {', '.join(taken)}."]
    notes[:0] = [f"{sheet.place(line)} is taken as a title: “{line.words[:60]}”." for line in titles[:5]]
    if len(titles) > 5:
        notes.insert(5, f"So are the rows down to {titles[-1].number}.")

    said = [*stated, *(line.words for line in titles)]
    try:
        places = _with_units(places, body, said)
    except InputError as error:
        raise RowError(f"{sheet.place(sheet.lines[len(titles)])}: {error}") from None
    decimal_comma = headings.title_decimal_comma(said)
    if decimal_comma is None:
        decimal_comma = has_decimal_commas(sheet, body, places)
    notes += ["A comma is taken as the decimal mark."] * decimal_comma
    notes += [
        f"“{place.heading or place.column.name}” is converted to {place.unit}: multiplied by {place.factor:.6g}."
        for place in places
        if place.factor not in (None, 1)
    ]

    rows, spare = [], _spare_cells(names, places)
    used, coded = {place.index for place in places}, {index for index, name in enumerate(names) if _is_of_codes(name)}
    last_is_free = len(names) - 1 not in used if heading else columns[-1].text
    for line in body:
        line, more = _without_last_words(line, len(names), last_is_free) if described else (line, [])
        line = _checked(sheet, line, names, places, spare, headed=heading is not None)
        cells = {place.column.name: _value(sheet, line, place, places, decimal_comma) for place in places}
        others = enumerate(line.cells) if described else ()
        remarks = [cell for index, cell in others if index not in used and (index in coded or _is_words(cell))]
        rows.append(Row(line.number, cells, sheet.name, tuple(filter(None, (*remarks, *more)))))
    lengths = {place.factor for place in places if place.unit == "ft" and any(cell_at(each, place) for each in body)}
    table = Table(rows, [*sheet.notes, *notes], None if None in lengths else bool(lengths - {1.0}))
    table.factors = {place.column.name: place.factor for place in places}
    return table


def write_table(rows: Iterable[Sequence[Cell]]) -> str:
    """Tab separated text that `read_table` reads back."""

    def show(cell: Cell) -> str:
        return quoted(cell) if isinstance(cell, str) else "" if cell is None else plain(cell)

    return "\n".join("\t".join(map(show, row)) for row in rows)


def as_spreadsheet_text(text: str) -> str:
    """Keep a name from being run as a formula.

    >>> as_spreadsheet_text("=A1"), as_spreadsheet_text("-12.5*")
    ("'=A1", '-12.5*')
    """
    is_formula = text.lstrip()[:1] in tuple("=+-@") and not re.fullmatch(r"[+-][\d.]+\*?", text)
    return f"'{text}" if is_formula else text


def _looks_like_data(line: Line) -> bool:
    """Such a line is never skipped as a title."""
    filled = [cell for cell in line.cells if cell]
    if line.text.lstrip('" ').startswith("# ") or len(filled) < 2:
        return False
    numbers = sum(map(is_number, filled))
    if line.delimiter == " ":
        return 2 * numbers > len(filled) or (len(filled) == 2 and is_number(filled[0]))
    return is_number(filled[0]) or (numbers > 1 and not filled[0].endswith(":"))


def _titles(sheet: Sheet, columns: Sequence[Column]) -> list[Line]:
    """The lines above a table that has no heading row. One that could be a heading or a mistyped row is no title."""

    def is_title(line: Line) -> bool:
        if line.text.split()[0] == "#" or headings.title_decimal_comma([line.words]) is not None:
            return True
        if re.match(r"(depths?|rod)\b", line.words.lower()):  # which are not elevations
            return False
        one_cell = line.delimiter == " " or sum(map(bool, line.cells)) == 1
        if not one_cell or not re.match(r"\W*[^\W\d]{2}", line.words) or _looks_like_data(line):
            return False
        if line.delimiter != sheet.delimiter or sheet.delimiter != " ":
            return not (columns[0].text and is_number(line.cells[-1]) and len(line.cells) >= len(columns))
        named = match_headings(line.cells, columns)
        return not named and (":" in line.text or len(line.cells) != len(sheet.lines[-1].cells))

    all_text = all(column.text for column in columns)
    titles = [] if all_text else list(takewhile(is_title, sheet.lines[:-1][:_MOST_TITLES]))
    first = sheet.lines[len(titles)]
    if not (re.search(r"\d", first.cells[0]) if all_text else any(_has_number(cell) for cell in first.cells)):
        raise RowError(
            f"{sheet.place(first)}: no heading row with the columns {', '.join(c.name for c in columns if c.required)} "
            f"was found. The first row is “{first.words[:60]}”."
        )
    return titles


def _has_number(cell: str) -> bool:
    return bool(re.match(r"\W?\d", cell))


def _is_words(cell: str) -> bool:
    return any(map(str.isalpha, cell)) and not is_number(cell)


def _is_of_codes(heading: str) -> bool:
    """Under such a heading, even a number describes its row."""
    return bool({"code", "desc", "description", "feature", "type"} & set(headings.words(heading)))


def _without_last_words(line: Line, width: int, last_is_free: bool) -> tuple[Line, list[str]]:
    """A description may run on past the headings. A number or a unit there is left, to be refused."""
    start = width - last_is_free
    first = next(filter(None, line.cells[start:]), "")
    if not _is_words(first) or headings.is_unit(first):
        return line, []
    more = line.cells[start:]
    return replace(line, cells=line.cells[:start]), [" ".join(more)] if line.delimiter == " " else more


def _check_heading(sheet: Sheet, heading: Heading, columns: Sequence[Column], described: bool) -> list[str]:
    """An unknown column is skipped, with a note, only if it cannot be an optional one under another name."""
    place, body = sheet.place(sheet.lines[heading.start]), sheet.lines[heading.end :]
    found = [each.column for each in heading.places]
    if twice := [column.name for column in found if found.count(column) > 1]:
        raise RowError(f"{place}: two columns could be {twice[0]}. Remove or rename one.")
    notes, used = [], {each.index for each in heading.places}
    for index, cell in enumerate(heading.cells):
        values = (line.cells[index] for line in body if any(line.cells[index : index + 1]))
        if index in used or (first := next(values, None)) is None:
            continue
        absent = [each.name for each in columns if each not in found and (each.text or _has_number(first))]
        if absent and not _LABELS.intersection(headings.words(cell)) and (cell or index):
            raise RowError(f"{place}: the column “{cell[:40]}” is not known. Is it one of {', '.join(absent)}?")
        if any(each.unit for each in heading.places) and _states_a_unit(cell, {first, *values}):
            raise InputError(f"{place}: put the unit in each heading, as in “Elevation (m)”, and not in a column.")
        if not (described and (_is_words(first) or _is_of_codes(cell))):
            notes.append(f"The column “{cell[:40]}” is not used." if cell else f"Column {index + 1} is not used.")
    datums = sorted(set(re.findall(r"NAVD|NGVD", " ".join(heading.cells).upper())))
    return notes[:20] + [f"A heading names {datum}. No elevation is shifted to another datum." for datum in datums]


def _states_a_unit(heading: str, values: set[str]) -> bool:
    others = {value.lower() for value in values} - {"ft", "feet", "cfs"}
    is_named = bool({"unit", "units"} & set(headings.words(heading)))
    return bool(others) and (is_named or others <= {"m", "meters", "metres", "cm", "mm", "cms", "m3/s"})


def _with_units(places: list[Place], body: Sequence[Line], titles: Sequence[str]) -> list[Place]:
    """Give each column the unit that its cells or the title state, where its heading states none."""
    filled = {place: [cell for line in body if (cell := cell_at(line, place))] for place in places if place.unit}
    found = []
    for place in places:
        if place.factor is None and (cells := filled.get(place)):
            typed = {
                None if cell[-1].isdigit() and "m" not in cell else split_unit(cell, place.unit)[1] for cell in cells
            }
            if None not in typed:
                place = replace(place, factor=typed.pop()) if len(typed) == 1 else place
            elif typed - {None, 1}:
                raise InputError(f"some values of {place.column.name} have a unit and some have none.")
            elif unit := headings.other_unit(titles):
                raise InputError(f"the title says “{unit}”. Put the unit in each heading instead.")
            elif place.unit == "ft":
                place = replace(place, factor=headings.title_factor(titles))
        found.append(place)
    lengths = [new for new, old in zip(found, places, strict=True) if new.unit == "ft" and filled[old]]
    converted = any(place.factor not in (None, 1) for place in lengths)
    if converted and (unstated := [place for place in lengths if place.factor is None]):
        raise InputError(f"{unstated[0].column.name} has no unit, and another column is not in feet. Add (m) or (ft).")
    return found


def _spare_cells(names: list[str], places: list[Place]) -> set[int]:
    """Where free text may stand, and so where the end of a number that a comma has split would go unnoticed."""
    used = {place.index for place in places}
    remarks = {
        i for i, name in enumerate(names) if i not in used and (not name or _REMARKS & set(headings.words(name)))
    }
    return remarks | {place.index for place in places if place.column.text and not place.column.required}


def _checked(sheet: Sheet, line: Line, names: list[str], places: list[Place], spare: set[int], headed: bool) -> Line:
    """A row whose cells cannot have slipped into the wrong columns."""
    cells, width = line.cells, len(names)
    if line.delimiter == " " and len(cells) > width and width - 1 in spare and not is_number(cells[width - 1]):
        return replace(line, cells=[*cells[: width - 1], " ".join(cells[width - 1 :])])
    if any(cells[width:]):
        raise RowError(
            f"{sheet.place(line)} has {len(cells)} values where {width} are expected. "
            "Check for an extra column, or a comma inside a number."
        )
    if line.delimiter == " " and headed and "  " in line.text.strip():
        least = sum(place.column.required for place in places)
        if least < len(cells) < width and not spare.issuperset(range(len(cells), width)):
            raise RowError(f"{sheet.place(line)} lacks a value, and spaces do not show which. Use commas or tabs.")
    for place in places if line.delimiter == "," and spare else ():
        if place.index + 1 in spare and not place.column.text and not any(cells[place.index + 3 :]):
            pair = ",".join(cells[place.index : place.index + 2])
            if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}(\.\d+)?", pair) and '"' not in line.text:
                raise RowError(f"{sheet.place(line)}: “{pair}” could be one number. Remove its comma, or add quotes.")
    return line


def _value(sheet: Sheet, line: Line, place: Place, places: Sequence[Place], decimal_comma: bool) -> Cell:
    cell, column = cell_at(line, place), place.column
    if not cell:
        if column.required:
            needed = ", ".join(each.column.words for each in places if each.column.required)
            raise RowError(f"{sheet.place(line)} has no {column.words}. Each row needs: {needed}.")
        return None
    if column.text:  # A Mac writes an accent apart from its letter, and names must match across tables.
        return unicodedata.normalize("NFC", cell) if len(cell) <= 300 else cell
    try:
        return read_number(cell, place, decimal_comma, line.delimiter)
    except InputError as error:
        fault = InputError if is_number(cell) else RowError  # Later rows may show another decimal mark.
        raise fault(f"{sheet.place(line)}, {column.name}: {error}") from None
