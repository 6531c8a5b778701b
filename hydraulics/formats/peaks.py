"""Annual peaks from the USGS Water Data API, an NWIS peak file, a WATSTORE file or a plain table."""

import re
from collections.abc import Iterable, Iterator, Sequence

from hydraulics.core.dates import parse_date
from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Column, Rows
from hydraulics.core.numbers import parse_number
from hydraulics.formats.grids import MOST_ROWS, split_sheets, without_encoding
from hydraulics.formats.headings import words
from hydraulics.formats.surveys import read_ground
from hydraulics.formats.tables import Row, Table, find_heading, read_table
from hydraulics.formats.water_data import is_water_data, water_data_peaks
from hydraulics.hydrology.gage.record import PEAK_ROWS
from hydraulics.sections.survey import GROUND_ROWS

_FIRST_MONTH = 10  # of the next water year
_WATSTORE_PEAK = re.compile(r"3[\w. ]{15}\d{4}[\d ]{4}")
_WATSTORE_HEADER = re.compile(r"[ZHNY]\d{8}")
_YEAR_LAST = re.compile(r"([0-3]?\d)[-/.]([0-3]?\d)[-/.](\d{4})")
_KIND = Column("kind", text=True, required=False)
_DATE = Column("date", ("peak date",), text=True)
_STAGE = re.compile(r"\b(stage|gau?ge ?(height|ht)|gh)\b")
_YEAR, _FLOW, _CODES, _LOWER, _UPPER = PEAK_ROWS.columns


def read_rows(text: str, table: Rows) -> Table:
    """The rows of any field that is entered as a table. Peaks and ground also come in their trades' own formats."""
    if table == PEAK_ROWS:
        return read_peaks(text)
    return read_ground(text) if table == GROUND_ROWS else read_table(text, table.columns)


def read_peaks(text: str) -> Table:
    if text.count("\n") > MOST_ROWS:
        raise InputError(f"The file has more than {MOST_ROWS:,} rows.")
    records, notes = without_encoding(text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))
    lines = list(enumerate(records.split("\n"), start=1))
    if is_water_data(records):
        peaks = list(water_data_peaks(records, notes))
    elif any("peak_dt" in line.lower() and not line.lstrip('"').startswith("#") for _, line in lines):
        peaks = list(_nwis(lines, notes))
    elif any(_WATSTORE_HEADER.match(line) or re.match(r"3\d{8}[\d. ]{6} \d{4}", line) for _, line in lines):
        peaks = list(_watstore(lines, notes))
    else:
        return _table(text)
    if len(stations := dict.fromkeys(station for station, _ in peaks)) > 1:
        raise InputError(f"The file holds {len(stations)} stations ({', '.join(list(stations)[:3])}). Keep one.")
    return Table((row for _, row in peaks), notes)


def _table(text: str) -> Table:
    """`inf` is no upper bound, a `kind` may mark a historical flood, and a date may stand for its water year."""
    text = re.sub(r"(?im)(?<=[,;\t ])inf(?=[,;\t\r]|$)", "", text)
    sheets, dated = split_sheets(text, rows=1_000), (_DATE, *PEAK_ROWS.columns[1:])
    by_date = not any(find_heading(s, (_YEAR,)) for s in sheets) and any(find_heading(s, dated) for s in sheets)
    columns = (*(dated if by_date else PEAK_ROWS.columns), _KIND)
    headings = [cell for sheet in sheets if (found := find_heading(sheet, columns)) for cell in found.cells]
    stages = [Column(cell, text=True, required=False) for cell in headings if _STAGE.search(" ".join(words(cell)))]
    # A stage of 7.1 shows that a peak of 2,080 has a thousands separator.
    pointed = stages and any(
        re.fullmatch(r"\d+\.\d\d?", cell) for s in sheets for line in s.lines for cell in line.cells
    )
    rows = _without_stages(
        read_table(text, columns, extra=stages, stated=["Decimal mark: point"] if pointed else []), stages
    )
    month_places = _month_places((str(row.cells.get(_DATE.name)) for row in rows), rows.notes)
    for row in rows:
        if by_date:
            row.cells[_YEAR.name] = _year_of(row, str(row.cells.pop(_DATE.name)), month_places)
        if str(row.cells.pop("kind", "")).lower().startswith("hist") and "7" not in str(row.cells.get("codes")):
            row.cells["codes"] = f"7{row.cells.get('codes') or ''}"
    rows.notes += ["Each date is taken in its water year, which begins on October 1."] * by_date
    return rows


def _without_stages(rows: Table, stages: list[Column]) -> Table:
    kept = Table(notes=[*rows.notes, *(f"The column “{stage.name[:40]}” is not used." for stage in stages)])
    for row in rows:
        given = [row.cells.pop(stage.name, None) for stage in stages]
        if any(given) and all(row.cells.get(column.name) is None for column in (_FLOW, _LOWER, _UPPER)):
            kept.notes.append(f"{row.place} has no discharge, and is left out.")
        else:
            kept.append(row)
    return kept


def _month_places(dates: Iterable[str], notes: list[str]) -> list[int]:
    """Whether the month may stand first, second or in either place, judged from the whole column."""
    found = [date for text in dates if (date := _YEAR_LAST.fullmatch(text))]
    places = [place for place in (1, 2) if all(1 <= int(date[place]) <= 12 for date in found)]
    annual = [p for p in places if len({_water_year(0, date[3], date[p]) for date in found}) == len(found)]
    if len(annual) == 1 < len(places):
        order = "month" if annual == [1] else "day"
        notes.append(f"The dates are taken to give the {order} first, since only then has each water year one peak.")
    return annual or places


def _year_of(row: Row, text: str, month_places: Sequence[int] = ()) -> float:
    """The USGS leaves out a day or month that is not known, or gives it as 00."""
    if date := re.fullmatch(r"(\d{4})(?:-(\d\d)(?:-\d\d)?)?", text):
        return _water_year(row.line, date[1], date[2] or "")
    if date := _YEAR_LAST.fullmatch(text):  # Which is the month often makes no difference to the water year.
        years = {_water_year(row.line, date[3], date[place]) for place in month_places}
        if len(years) == 1:
            return years.pop()
    try:
        day = parse_date(text)
    except InputError as error:
        raise InputError(f"{row.place}: {error}") from None
    return day.year + (day.month >= _FIRST_MONTH)


def _nwis(lines: list[tuple[int, str]], notes: list[str]) -> Iterator[tuple[str, Row]]:
    # Comments and the row of column widths are blanked, so that rows keep their numbers.
    skipped = re.compile(r'\s*"?(#|\d+[sdn]"?\s*[\t,;|]\s*"?\d+[sdn])')
    text = "\n".join("" if skipped.match(line) else line for _, line in lines)
    columns = (
        Column("site_no", text=True),
        Column("peak_dt", text=True),
        Column("peak_va", required=False),
        Column("peak_cd", text=True, required=False),
    )
    for row in read_table(text, columns):
        year = _year_of(row, str(row.cells["peak_dt"]))
        if row.cells.get("peak_va") is None:  # some years have only a gage height
            notes.append(f"{row.place} has no discharge, and is left out.")
        else:
            cells = {_YEAR.name: year, _FLOW.name: row.cells["peak_va"], _CODES.name: row.cells.get("peak_cd")}
            yield str(row.cells["site_no"]), Row(row.line, cells)


def _watstore(lines: list[tuple[int, str]], notes: list[str]) -> Iterator[tuple[str, Row]]:
    """Fixed columns: 3 in the first, the station to 16, the date to 24, the peak to 31 and its codes to 43."""
    for number, line in lines:
        if not line.strip() or line[0] in "ZHNYI24*#":
            continue
        if not _WATSTORE_PEAK.match(line.ljust(24)) or "\t" in line:
            raise InputError(f"Row {number} is not a WATSTORE peak record, whose columns are fixed.")
        if flow := line[24:31].strip():
            try:
                q_cfs = parse_number(flow)
            except InputError as error:
                raise InputError(f"Row {number}, columns 25 to 31: {error}") from None
            year = _water_year(number, line[16:20], line[20:22])
            cells = {_YEAR.name: year, _FLOW.name: q_cfs, _CODES.name: line[31:43].replace(" ", "") or None}
            yield line[1:16].strip(), Row(number, cells)
        else:
            notes.append(f"Row {number} has no discharge, and is left out.")


def _water_year(number: int, year: str, month: str) -> float:
    """With no month, the year given is the water year."""
    if int(month.strip() or 0) > 12:
        raise InputError(f"Row {number}: there is no month {month}.")
    return int(year) + (int(month.strip() or 0) >= _FIRST_MONTH)
