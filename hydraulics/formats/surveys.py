"""Cross sections from tables: one section's ground, or a whole reach."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hydraulics.core.errors import DocumentError, FieldError, InputError, Problem
from hydraulics.core.inputs import Column
from hydraulics.formats.grids import Sheet, read_sheets
from hydraulics.formats.grounds import GROUND, Grounds, name_key
from hydraulics.formats.points import EASTING, NORTHING, SECTION, SHOT_COLUMNS, is_point_file
from hydraulics.formats.shots import Sieve, without_answers
from hydraulics.formats.tables import Cell, Row, Table, find_heading, has_figures, one_sheet, read_sheet, read_table
from hydraulics.formats.workbooks import as_table
from hydraulics.sections.survey import ELEVATION, STATION, CrossSection, Survey

_FIELDS = tuple(
    Column(name, aliases, required=False)
    for name, aliases in {
        "left_bank_ft": ("left bank station", "lb"),
        "right_bank_ft": ("right bank station", "rb"),
        "n_left": ("n lob", "left overbank n"),
        "n_channel": ("n", "manning n", "n chan", "roughness"),
        "n_right": ("n rob", "right overbank n"),
        "length_left_ft": ("length lob", "left overbank length"),
        "length_channel_ft": ("length", "reach length", "length chan"),
        "length_right_ft": ("length rob", "right overbank length"),
        "contraction": ("contraction coefficient",),
        "expansion": ("expansion coefficient",),
        "slope": (),
    }.items()
)
_FIELDS += (Column("terrain", text=True, required=False),)
_LINE = (Column("line_easting", required=False), Column("line_northing", required=False))  # at its ends and bends
SECTION_COLUMNS = (replace(SECTION, required=True), *_FIELDS)


@dataclass(frozen=True)
class ReadReach:
    sections: list[CrossSection]
    notes: list[str]  # what was skipped, assumed or converted


class GroundTable(Table):
    """One section's existing ground."""

    proposed: Table  # empty unless it stood beside the existing
    choices: dict[str, bool]  # the codes that the user may want otherwise, and whether each was taken as ground


def read_ground(text: str, *, crest: bool = False, section: str | None = None) -> GroundTable:
    """One section's stations and elevations, from a table of them or from a point file.

    A `crest` keeps its decks. `section` names the one to take from a reach.
    """
    text, answers = without_answers(text)

    def read(sheets: list[Sheet]) -> Grounds:
        sheet, said, notes = one_sheet(sheets, [GROUND, SHOT_COLUMNS])
        grounds = Grounds(notes=notes, sieve=Sieve(answers, crest))
        grounds.read(sheet, stated=said, named=bool(section))
        return grounds

    grounds = read_sheets(as_table(text), read)
    grounds.finish()
    grounds.face_downstream(grounds.rows)
    names = [name for name in grounds.rows if not section or name_key(name) == name_key(section)]
    if section and not names:
        raise InputError(f"There is no section “{section[:40]}”. The table has: {', '.join(list(grounds.rows)[:20])}.")
    name, *others = names or [""]
    if others:
        place = grounds.rows[others[0]][0].place
        raise InputError(f"{place} begins another section. Give one here, or import them as a reach.")
    if metric := True in grounds.metric:
        grounds.notes.append("Banks and other stations given apart from this table are in feet, unless followed by m.")
    notes = list(dict.fromkeys(grounds.notes))
    table = GroundTable(grounds.rows.get(name, []), notes, metric)
    table.proposed = Table(grounds.proposed.get(name, []), notes, metric)
    table.choices = grounds.sieve.choices
    return table


def read_survey(
    text: str, *, section: str | None = None, proposed: bool = False, **fields: Any
) -> tuple[Survey, list[str]]:
    """One section from its ground, or the `proposed` ground beside that, and its other fields; with the notes."""
    with _table("points"):
        ground = read_ground(text, section=section)
        if proposed and not ground.proposed:
            raise InputError("The table has no proposed ground beside the existing.")
    rows = ground.proposed if proposed else ground
    if ground.proposed:
        rows.notes.append(
            f"The table has existing and proposed ground. The {'proposed' if proposed else 'existing'} is used."
        )
    try:
        return Survey.parse({**fields, "points": _points(rows)}), rows.notes
    except DocumentError as error:
        match error.problems[0]:
            case Problem(("points", int(index), *_), cause):
                raise FieldError(f"{rows[index].place}: {cause}", "points") from None
        raise


def read_reach(
    points: str,
    sections: str = "",
    defaults: Mapping[str, float] | None = None,
    *,
    lines: str = "",
    stated: Sequence[str] = (),
    downstream_first: bool = False,
) -> ReadReach:
    """A reach from its ground points and, optionally, a table with a row for each section, which then sets the order.

    That table may be a sheet of `points`. `defaults` fills what the tables leave out, and `lines` gives the section
    lines of a point file. The result is upstream first, if `downstream_first` says truly how the
    sections are listed. A `FieldError` says which table is at fault.
    """
    points, answers = without_answers(points)

    def read(sheets: list[Sheet]) -> tuple[Grounds, Sheet | None, Sequence[str]]:
        sheets, listing, said, notes = _sorted(sheets)
        said = [*stated, *said]
        with _table("lines"):
            vertices = read_table(lines, (SECTION, NORTHING, EASTING), stated=said)
            if vertices and not any(map(is_point_file, sheets)):
                raise InputError("Section lines are only for a point file, with northings and eastings.")
        grounds = Grounds(notes=notes, metric={vertices.metric} if vertices else set(), sieve=Sieve(answers))
        for sheet in sheets:
            grounds.read(sheet, extra=(*_FIELDS, *_LINE), stated=said, lines=_by_section(vertices))
        return grounds, listing, said

    with _table("points"):
        grounds, listing, stated = read_sheets(as_table(points), read)
        grounds.finish()
        if not grounds.rows:
            raise InputError("The table has no rows.")
        _check_units(grounds)
    with _table("sections" if sections.strip() else "points"):
        if sections.strip():
            grounds.notes += [f"Sheet “{listing.name}” is not used."] if listing else []
            table = read_table(sections, SECTION_COLUMNS, stated=stated)
        else:
            table = read_sheet(listing, SECTION_COLUMNS, stated=stated) if listing else Table()
        listed = _listed(grounds.noted(table), grounds.rows) if table else {}
        _check_units(grounds)

    reach, names = [], list(listed or grounds.rows)[:: -1 if downstream_first else 1]
    with _table("points"):
        grounds.face_downstream(names)
    for name in names:
        rows = grounds.rows[name]
        with _table("points"):
            given = _given([*rows, listed[name]] if listed else rows)
        proposed = grounds.proposed.get(name, [])
        shape = {"name": name or "1", "points": _points(rows), "proposed_points": _points(proposed) or None}
        corners = [[row.cells.get(column.name) for column in _LINE] for row in rows]
        given["cut_line"] = [corner for corner in corners if corner != [None, None]]  # type: ignore[assignment]
        try:
            reach.append(CrossSection.parse({**(defaults or {}), **given, **shape}))
        except DocumentError as error:
            problem = error.problems[0]
            at_fault = proposed if problem.path[0] == "proposed_points" else rows
            raise _located(problem, name or "1", at_fault, listed.get(name)) from None
    if grounds.proposed:
        grounds.notes.insert(0, f"Proposed ground is read for {len(grounds.proposed)} of the sections.")
    # Titles last: with one to a sheet, they would bury the rest.
    return ReadReach(reach, sorted(dict.fromkeys(grounds.notes), key=lambda note: "taken as a title" in note))


def reach_rows(sections: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """One table that `read_reach` reads back, from sections' fields. Each has a point at each corner of its line."""
    names = [column.name for column in _FIELDS if any(column.name in each for each in sections)]
    rows = []
    for each in sections:
        own = [
            {"section": each["name"], STATION.name: x, ELEVATION.name: z}
            | {name: each.get(name) for name in names}
            | dict.fromkeys(column.name for column in _LINE)
            for x, z in each["points"]
        ]
        along = np.cumsum([0, *np.hypot(*np.diff(each["cut_line"], axis=0).T)])
        stations = np.array(each["points"])[:, 0]
        for corner, share in zip(each["cut_line"], along / along[-1], strict=True):
            own[np.abs(stations - share * stations[-1]).argmin()] |= zip(
                (column.name for column in _LINE), corner, strict=True
            )
        rows += own
    return rows


@contextmanager
def _table(name: str) -> Iterator[None]:
    try:
        yield
    except FieldError:
        raise
    except InputError as error:
        raise FieldError(str(error), name) from None


def _sorted(sheets: list[Sheet]) -> tuple[list[Sheet], Sheet | None, list[str], list[str]]:
    """The sheets of ground, the one that lists the sections, the words on the rest, and a note of those."""
    if len(sheets) == 1:
        return sheets, None, [], []
    ground, listing, said, notes = [], None, [], []
    for sheet in sheets:
        heading = find_heading(sheet, SECTION_COLUMNS)
        if find_heading(sheet, GROUND) or is_point_file(sheet):
            ground.append(sheet)
        elif heading and len(heading.places) > 1 and listing is None:
            listing = sheet
        elif has_figures(sheet):
            ground.append(sheet)  # to be read as ground or refused, since it may be a section
        else:
            said += [line.words for line in sheet.lines[:40]]
            notes.append(f"Sheet “{sheet.name}” holds no table, and is not used.")
    return ground, listing, said, notes


def _check_units(grounds: Grounds) -> None:
    if {True, None} <= grounds.metric:
        raise InputError("One table is in meters and another states no unit. Put (m) or (ft) in each heading.")


def _by_section(vertices: Table) -> dict[str, list[Row]]:
    lines: dict[str, list[Row]] = {}
    for row in vertices:
        lines.setdefault(name_key(str(row.cells.get("section") or "")), []).append(row)
    return lines


def _points(rows: Sequence[Row]) -> list[tuple[Cell, Cell]]:
    return [(row.cells[STATION.name], row.cells[ELEVATION.name]) for row in rows]


def _given(rows: Sequence[Row]) -> dict[str, Cell]:
    """A section's banks, roughness and lengths, which may be repeated beside its points."""
    given: dict[str, Cell] = {}
    fields = {column.name for column in _FIELDS}
    for row in rows:
        for name, value in row.cells.items():
            if name in fields and value is not None and given.setdefault(name, value) != value:
                raise InputError(f"{row.place}: {name} differs from an earlier row of its section. Give one value.")
    return given


def _listed(rows: list[Row], grounds: Mapping[str, list[Row]]) -> dict[str, Row]:
    listed: dict[str, Row] = {}
    alike: dict[str, list[str]] = {}
    for name in grounds:
        alike.setdefault(name_key(name), []).append(name)
    for row in rows:
        name = str(row.cells["section"])
        if len(same := alike.get(name_key(name), [])) == 1:
            name = same[0]
        if name in listed or name not in grounds:
            cause = "is listed twice" if name in listed else "has no ground points under exactly that name"
            raise InputError(f"{row.place}: section {name} {cause}.")
        listed[name] = row
    if missing := [name for name in grounds if name not in listed]:
        raise InputError(f"Section {missing[0]} has ground points but no row in this table.")
    return listed


def _located(problem: Problem, name: str, ground: list[Row], listed: Row | None) -> FieldError:
    field, *rest = problem.path
    if field in ("points", "proposed_points", "name"):
        row = ground[int(rest[0]) if rest else 0]
        return FieldError(f"{row.place}, section {name[:80]}: {problem.cause}", "points")
    place = f"{listed.place}, section {name}" if listed else f"Section {name}"
    return FieldError(f"{place}, {field}: {problem.cause}", "sections")
