"""Annual peaks from the USGS Water Data API, as GeoJSON or CSV."""

import re
from collections.abc import Iterator
from typing import Any

from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Column
from hydraulics.core.numbers import converted, parse_number
from hydraulics.core.units import TYPED_UNITS
from hydraulics.formats.study_file import read_json
from hydraulics.formats.tables import Row, read_table

_DISCHARGE = "60"  # parameter 00060, from which a spreadsheet drops the zeros
# As two public converters give them, and from OPPORTUNISTIC on, as one does. Not checked against a USGS list.
_CODES = {
    "MAXDAILYMEAN": "1",
    "ESTIMATED": "2",
    "DAMFAILURE": "3",
    "LESSTHAN": "4",
    "UNKNOWNREGULATION": "5",
    "REGULATED": "6",
    "HISTORIC": "7",
    "GREATERTHAN": "8",
    "EVENT": "9",
    "URBAN": "C",
    "REVISED": "R",
    "OPPORTUNISTIC": "O",
    "YEARUNKNOWN": "A",
    "DAYUNKNOWN": "Bd",
    "MONTHUNKNOWN": "Bm",
    "OTHERAGENCY": "F",
}
_ABOUT_STAGE = {"GHNOTASSCPKQ", "NOTMAXGH", "DATUMCHANGE", "DIFFDATUM", "BACKWATER"}
_BLANKS = {"NULL", "NONE", "NAN", "NA"}  # as Python and R write an empty list
_NEEDED = (Column("parameter_code", text=True), Column("water_year"), Column("value", required=False))
_ALSO = tuple(
    Column(name, (f"{name}s",), text=True, required=False)
    for name in ("monitoring_location_id", "unit_of_measure", "qualifier")
)
_LIST = re.compile(r"""[\[{][A-Za-z'", ]{1,400}[\]}]""")


class _Feature(Row):
    @property
    def place(self) -> str:
        return f"Feature {self.line}"


def is_water_data(text: str) -> bool:
    return _is_json(text) or bool(re.search(r"(?im)^(?![\"#]*#).*parameter[ _]?code", text[:5_000]))


def water_data_peaks(text: str, notes: list[str]) -> Iterator[tuple[str, Row]]:
    """Each discharge with its station, and its qualifiers as the codes of NWIS."""
    rows = list(_features(text)) if _is_json(text) else _rows(text, notes)
    flows = [row for row in rows if str(row.cells["parameter_code"]).lstrip("0") == _DISCHARGE]
    if not flows:
        raise InputError("The file has no discharges, whose parameter_code is 00060. A stage, 00065, cannot be used.")
    if others := len(rows) - len(flows):
        notes.append(f"{others} of the {len(rows)} records are not discharges (00060), and are left out.")
    if not any("qualifier" in row.cells for row in flows):
        notes.append("The file has no qualifiers, so a regulated or historical peak cannot be told from the others.")
    for row in flows:
        if row.cells["value"] is None:
            notes.append(f"{row.place} has no discharge, and is left out.")
        else:
            cells = {"water_year": row.cells["water_year"], "q_cfs": _q_cfs(row), "codes": _codes(row)}
            yield str(row.cells.get("monitoring_location_id")), type(row)(row.line, cells, row.sheet)


def _is_json(text: str) -> bool:
    return bool(re.match(r"\s*(\[\s*)?\{", text))


def _rows(text: str, notes: list[str]) -> list[Row]:
    # The commas of a list must not pass for the table's, whether or not the list is quoted.
    table = read_table(_LIST.sub(lambda found: "+".join(re.findall(r"\w+", found[0])), text), _NEEDED, extra=_ALSO)
    if table and "value" not in table[0].cells:
        raise InputError("The table has no column “value”, which holds the peaks.")
    notes += [note for note in table.notes if not note.startswith("The column")]
    return table


def _features(text: str) -> Iterator[Row]:
    document = read_json(text.encode())
    if isinstance(document, dict) and _is_one_page(document):
        raise InputError(
            "This is one page of a longer answer, so some peaks are missing. Download it again with a larger limit, "
            "such as limit=10000."
        )
    features = document.get("features") if isinstance(document, dict) else document
    if not isinstance(features, list):
        raise InputError("This is JSON, but has no list of “features”, as the USGS Water Data API's peaks have.")
    for number, feature in enumerate(features, start=1):
        given = feature.get("properties", feature) if isinstance(feature, dict) else None
        row = _Feature(number, {})
        for column in (*_NEEDED, *_ALSO):
            if not isinstance(given, dict) or (column in _NEEDED and column.name not in given):
                raise InputError(f"{row.place} has no {column.name}, so it is not one of the USGS's peaks.")
            if column.name in given:
                row.cells[column.name] = _cell(row, column, given[column.name])
        yield row


def _is_one_page(document: dict[str, Any]) -> bool:
    links, matched, features = (document.get(key) for key in ("links", "numberMatched", "features"))
    if isinstance(matched, int) and isinstance(features, list):
        return matched > len(features)
    return isinstance(links, list) and any(isinstance(x, dict) and x.get("rel") in ("next", "prev") for x in links)


def _cell(row: Row, column: Column, value: object) -> float | str | None:
    text = "" if value is None else str(value).strip()
    if column.text or not (text or column.required):
        return text or None
    try:
        return parse_number(text)
    except InputError as error:
        raise InputError(f"{row.place}, {column.name}: {error}") from None


def _q_cfs(row: Row) -> float:
    unit = str(row.cells.get("unit_of_measure") or "cfs")
    if not (factor := TYPED_UNITS["cfs"].get(re.sub(r"[\s^]", "", unit.lower().replace("³", "3")))):
        raise InputError(f"{row.place}: “{unit[:40]}” is not a unit of discharge.")
    return converted(float(row.cells["value"] or 0), factor)


def _codes(row: Row) -> str | None:
    words = re.findall(r"\w+", str(row.cells.get("qualifier") or "").upper())
    if unknown := [word for word in words if word not in {*_CODES, *_ABOUT_STAGE, *_BLANKS}]:
        raise InputError(
            f"{row.place}: the qualifier “{unknown[0][:40]}” is not known. If the peak can be used as it is, remove it."
        )
    return ",".join(dict.fromkeys(_CODES[word] for word in words if word in _CODES)) or None
