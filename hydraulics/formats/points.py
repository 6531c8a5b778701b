"""A surveyor's point file (point, northing, easting, elevation, description), projected onto section lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Column
from hydraulics.core.units import Array
from hydraulics.formats.cells import cell_at, is_number
from hydraulics.formats.codes import SECTION_NAME, Kind, code_of, kind_of
from hydraulics.formats.grids import RowError, Sheet
from hydraulics.formats.headings import words
from hydraulics.formats.shots import DoubtfulShotError, Sieve
from hydraulics.formats.tables import Row, Table, find_heading, read_sheet
from hydraulics.sections.survey import ELEVATION, MOST_POINTS, STATION

SECTION = Column(
    "section",
    ("name", "xs", "cross section", "section name", "section id", "xs id", "xsec", "river station", "rs"),
    text=True,
    required=False,
)
NORTHING = Column("northing_ft", ("north", "n", "y"))
EASTING = Column("easting_ft", ("east", "e", "x"))
_HEIGHT = Column(ELEVATION.name, ("el", "z", "height", "ground", "ground elevation"))
_POINT = Column("point", text=True, required=False)
_DESCRIPTION = Column("description", text=True, required=False)
SHOT_COLUMNS = (NORTHING, EASTING, _HEIGHT)

# A shot further from the line than both of these belongs to something else.
_OFF_LINE_FT, _OFF_LINE_SHARE = 3.0, 0.05
_MOST_VERTICES = 100
_SIDES = [re.compile(rf"\b({s[0]}(b|tb|ob|ew|ep|pin)|{s})\b", re.IGNORECASE) for s in ("left", "right")]


@dataclass(frozen=True)
class Course:
    """A section's shots with the ends of its line: the left one first, as far as is known."""

    shots: Sequence[Row]
    ends: tuple[int, int]
    why: str
    described: bool = False

    @property
    def vertices(self) -> Array:
        return _coordinates([self.shots[index] for index in self.ends])

    @property
    def thalweg(self) -> Array:
        lowest = np.argmin(np.array([row.cells[ELEVATION.name] for row in self.shots], dtype=float))
        return _coordinates([self.shots[int(lowest)]]).ravel()

    def turned(self, why: str) -> "Course":
        return replace(self, ends=(self.ends[1], self.ends[0]), why=why)

    def projected(self) -> tuple[list[Row], str]:
        left, right = (self.shots[index].line for index in self.ends)
        return _projected(
            self.shots, self.vertices, f"the line from row {left} (the left end, {self.why}) to row {right}"
        )


def is_point_file(sheet: Sheet) -> bool:
    if find_heading(sheet, SHOT_COLUMNS):
        return not find_heading(sheet, (Column(STATION.name, ("offset", "distance")), _HEIGHT))
    if not sheet.lines or find_heading(sheet, (STATION, ELEVATION)):
        return False
    if _is_unnumbered(sheet):
        return True
    # With no heading, it has point numbers that never repeat, and descriptions or coordinates too large for stations.
    rows = [line.cells for line in sheet.lines if len(line.cells) >= 4 and all(map(is_number, line.cells[1:4]))]
    if 2 * len(rows) <= len(sheet.lines) or len({cells[0] for cells in rows}) < len(rows):
        return False
    return any(any(cells[4:]) and not is_number(cells[4]) for cells in rows) or all(
        re.match(r"\d{4}", cell) for cells in rows for cell in cells[1:3]
    )


def section_column(sheet: Sheet, columns: Sequence[Column]) -> tuple[Column, ...]:
    """`SECTION`, unless a column headed "Name" changes so often that it must name the shots."""
    heading = find_heading(sheet, columns, (SECTION,))
    for place in heading.places if heading else ():
        if heading and words(place.heading) == ["name"]:
            names = [cell_at(line, place) for line in sheet.lines[heading.end :]]
            runs = [name for name, _ in groupby(filter(None, names))]
            if 3 * len(runs) > len(names) or any(kind_of(code_of(name)) is Kind.NOT_GROUND for name in runs):
                return (replace(SECTION, aliases=tuple(alias for alias in SECTION.aliases if alias != "name")),)
    return (SECTION,)


def shot_table(sheet: Sheet, stated: Sequence[str]) -> Table:
    if find_heading(sheet, SHOT_COLUMNS):
        extra = section_column(sheet, SHOT_COLUMNS)
        table = read_sheet(sheet, SHOT_COLUMNS, extra=extra, stated=stated, described=True)
    else:
        columns = (_POINT, *SHOT_COLUMNS, _DESCRIPTION)[_is_unnumbered(sheet) :]
        table = read_sheet(sheet, columns, stated=stated, described=True)
        table[:] = map(_with_own_words, table)
    return table


def read_shots(sheet: Sheet, stated: Sequence[str], sieve: Sieve) -> tuple[dict[str, list[Row]], Table]:
    """The ground shots of each section, named by a column or by descriptions such as "XS-2 top"."""
    table = shot_table(sheet, stated)
    shots: dict[str, list[Row]] = {}
    for row in sieve.ground(table):
        named = SECTION_NAME.search(" ".join(row.remarks))
        shots.setdefault(str(row.cells.get("section") or (named[0].upper() if named else "")), []).append(row)
    if "" in shots and len(shots) > 1:
        raise InputError(f"{shots[''][0].place} names no section, and other rows do. Name its section, or remove it.")
    return shots, table


def check_count(rows: Sequence[Row]) -> None:
    if len(rows) > MOST_POINTS:
        raise RowError(f"{rows[MOST_POINTS].place}: a section has at most {MOST_POINTS:,} points.")


def along_line(shots: Sequence[Row], line: Sequence[Row]) -> tuple[list[Row], str]:
    """Stations and elevations along a line that was given, and a note of how."""
    if len(line) > _MOST_VERTICES:
        raise InputError(f"A section's line has at most {_MOST_VERTICES} points.")
    return _projected(shots, _coordinates(line), "the line given")


def course_of(shots: Sequence[Row], sieve: Sieve) -> Course:
    """The line between the end shots. Its left end is where descriptions such as LB point, or else was shot first."""
    plan, unknown = _coordinates(shots), sieve.unknown(shots)
    known = plan[[not code for code in unknown]]
    if len(shots) > len(known) > max(2, len(shots) // 2):
        stations, offsets = _along(known[list(_ends(known))], plan)
        for row, code, offset in zip(shots, unknown, offsets, strict=True):
            if code and offset > _most_offset(stations[[not code for code in unknown]]):
                raise DoubtfulShotError(row, code, f"{offset:,.1f} ft to one side of the line of the others")
    course = Course(shots, _ends(plan), "as it was shot first")
    away = np.hypot(*(plan - plan[course.ends[0]]).T)
    left, right = ([away[i] for i, row in enumerate(shots) if side.search(" ".join(row.remarks))] for side in _SIDES)
    if not (left and right):
        return course
    course = replace(course, why="as described", described=True)
    return course.turned(course.why) if np.mean(left) > np.mean(right) else course


def facing_alike(courses: Sequence[Course]) -> tuple[list[Course], list[str]]:
    """A reach's sections, upstream first, each from left to right whichever way the crew walked it; and any doubt."""
    if len(courses) < 2:
        return list(courses), []
    steps = np.diff([course.thalweg for course in courses], axis=0)
    steps /= np.maximum(np.hypot(*steps.T), 0.01)[:, None]
    downstream = np.vstack([steps[:1], steps]) + np.vstack([steps, steps[-1:]])
    across = np.array([np.diff(course.vertices, axis=0)[0] for course in courses])
    facing = (across[:, 0] * downstream[:, 1] - across[:, 1] * downstream[:, 0] >= 0).tolist()
    # Descriptions, or a crew that always walked one way, outweigh the map: northings and eastings may be swapped.
    trusted = {faces for course, faces in zip(courses, facing, strict=True) if course.described} or set(facing)
    wanted = True in trusted
    alike = [
        course if course.described or faces == wanted else course.turned("to face the same way as the others")
        for course, faces in zip(courses, facing, strict=True)
    ]
    doubt = (
        "By their coordinates and their order, some sections face upstream. Check the order, "
        "and which ends are the left ones. Section lines settle it."
    )
    return alike, [doubt] * any(
        not (faces if each.described else wanted) for each, faces in zip(alike, facing, strict=True)
    )


def _is_unnumbered(sheet: Sheet) -> bool:
    """Whether its rows begin with a map's coordinates, which neither point numbers nor sections' names resemble."""
    rows = [line.cells for line in sheet.lines[-30:] if len(line.cells) > 2 and is_number(line.cells[2])]
    return (
        len({cells[0] for cells in rows}) > len(rows) / 2 > 1
        and all(re.match(r"\d{5}", cell) for cells in rows for cell in cells[:2])
        and any(re.search("[.,]", cells[0]) for cells in rows)
    )


def _with_own_words(row: Row) -> Row:
    """With no heading, a description has its own column, and a point's name may be one too."""
    name, description = (str(row.cells.get(column.name) or "") for column in (_POINT, _DESCRIPTION))
    return replace(row, remarks=tuple(filter(None, (description, *row.remarks, "" if is_number(name) else name))))


def _most_offset(stations: Array) -> float:
    return max(_OFF_LINE_FT, _OFF_LINE_SHARE * float(np.ptp(stations)))


def _projected(shots: Sequence[Row], vertices: Array, how: str) -> tuple[list[Row], str]:
    plan = _coordinates(shots)
    stations, offsets = _along(vertices, plan)
    worst = int(offsets.argmax())
    if offsets[worst] > _most_offset(stations):
        raise InputError(
            f"{shots[worst].place} is {offsets[worst]:,.1f} ft off {how}. Leave out shots that are not on the section, "
            "name each shot's section, or give the line if it bends."
        )
    stations = stations.round(2) + 0.0
    # The top and foot of a wall share a station, and keep the order in which they were shot.
    onward = 1 if stations[-1] >= stations[0] else -1
    rows = [
        replace(shots[i], cells={STATION.name: float(stations[i]), ELEVATION.name: shots[i].cells[ELEVATION.name]})
        for i in sorted(range(len(shots)), key=lambda i: (stations[i], onward * i))
    ]
    return rows, f"{len(rows)} shots are projected onto {how}. The farthest is {offsets[worst]:.2f} ft from it."


def _coordinates(rows: Sequence[Row]) -> Array:
    found = np.array([(row.cells[EASTING.name], row.cells[NORTHING.name]) for row in rows], dtype=float)
    if np.abs(found).max() > 1e9:
        raise InputError(f"{rows[int(np.abs(found).max(axis=1).argmax())].place} is not a place on Earth.")
    return found


def _ends(plan: Array) -> tuple[int, int]:
    """The two shots farthest apart, in the order shot."""
    one = int(np.hypot(*(plan - plan[0]).T).argmax())
    other = int(np.hypot(*(plan - plan[one]).T).argmax())
    return min(one, other), max(one, other)


def _along(vertices: Array, plan: Array) -> tuple[Array, Array]:
    """Each shot's station and its distance from the line, whose end segments run on."""
    segments = [(a, b) for a, b in pairwise(vertices) if np.hypot(*(b - a)) > 0.01]
    if not segments:
        raise InputError("The section line has no length: its ends are at the same place.")
    stations, offsets, start = np.zeros(len(plan)), np.full(len(plan), np.inf), 0.0
    for index, (a, b) in enumerate(segments):
        length = float(np.hypot(*(b - a)))
        direction = (b - a) / length
        run = np.clip((plan - a) @ direction, 0 if index else -np.inf, length if index < len(segments) - 1 else np.inf)
        off = np.hypot(*(plan - a - np.outer(run, direction)).T)
        stations, offsets = np.where(off < offsets, start + run, stations), np.minimum(off, offsets)
        start += length
    return stations, offsets
