"""The ground of each section in a sheet, however the sections are laid out: by a column, down or across."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Column
from hydraulics.core.units import FEET_PER_METER
from hydraulics.formats import points, stations
from hydraulics.formats.cells import is_number
from hydraulics.formats.grids import Line, RowError, Sheet
from hydraulics.formats.points import SECTION, Course
from hydraulics.formats.shots import Sieve
from hydraulics.formats.tables import Heading, Row, Table, find_heading, heading_at, read_sheet
from hydraulics.sections.survey import ELEVATION, STATION
from hydraulics.study.document import MOST_SECTIONS

_OLD, _NEW = ("existing", "exist", "ex", "natural", "original"), ("proposed", "prop", "finished", "finish", "design")
_LEVELS = ("", "elevation", "el", "z", "ground", "grade", "ground elevation", "grade elevation")


def _headings(conditions: Sequence[str], *short: str) -> tuple[str, ...]:
    names = [f"{condition} {level}" for condition in conditions for level in _LEVELS]
    return (*names, *short, *(f"{each} elevation" for each in short))


_EXISTING = replace(ELEVATION, aliases=(*ELEVATION.aliases, "crest", *_headings(_OLD, "eg", "og", "ng")))
_PROPOSED = Column("proposed_ft", _headings(_NEW, "fg", "pg"), required=False)
GROUND = (STATION, _EXISTING)
_CONDITION = re.compile(r"\W*\b(?:(existing)|proposed)\b(?: (?:ground|grade|conditions?))?\W*", re.IGNORECASE)
_LABEL = re.compile(r"(cross[ -]?section|section|x-?sec|xs|river station|rs)(?![a-z])[\s:#=_-]*", re.IGNORECASE)


@dataclass
class Grounds:
    """Each section's rows by its name, which is empty if the table gives none."""

    rows: dict[str, list[Row]] = field(default_factory=dict)
    proposed: dict[str, list[Row]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    metric: set[bool | None] = field(default_factory=set)  # as each table stated
    sieve: Sieve = field(default_factory=Sieve)
    _courses: dict[str, Course] = field(default_factory=dict)  # of the sections whose left end is not yet settled

    def add(self, name: str, rows: list[Row]) -> None:
        if name in self.rows:
            raise RowError(f"{rows[0].place}: section {name} starts again. Keep each section's rows together.")
        if len(self.rows) == MOST_SECTIONS:
            raise RowError(f"A study holds at most {MOST_SECTIONS:,} sections.")
        points.check_count(rows)
        self.rows[name] = rows

    def noted(self, table: Table) -> Table:
        self.notes += table.notes
        self.metric.add(table.metric)
        return table

    def read(
        self,
        sheet: Sheet,
        *,
        extra: Sequence[Column] = (),
        stated: Sequence[str] = (),
        lines: Mapping[str, Sequence[Row]] | None = None,
        named: bool = True,
    ) -> None:
        """Add a sheet's sections. Unless `named`, three columns with no heading are not taken to begin with a name."""
        if points.is_point_file(sheet):
            self._shots(sheet, stated, lines or {})
            return
        sheet, notes = stations.with_plain_stations(sheet, GROUND)
        self.notes += notes
        section, extra = points.section_column(sheet, GROUND), (_PROPOSED, *extra)
        heading = find_heading(sheet, GROUND, (*section, _PROPOSED))
        columns = [place.column for place in heading.places] if heading else []
        if heading and columns.count(STATION) == columns.count(_EXISTING) > 1 and sheet.delimiter != " ":
            for name, part, titles in _across(sheet, heading):
                if table := self.noted(_read(part, extra, (*stated, *titles))):
                    self._add_shots(name, table)
        elif heading and columns == [*GROUND, STATION, _PROPOSED]:
            for name, part in _by_condition(sheet, heading):
                if table := self.noted(_read(part, extra, stated)):
                    self._add_shots(f"{sheet.name} {name}", table)
        elif aligned := stations.by_alignment(sheet, GROUND):
            self.notes.append("Each station is a section, with offsets that rise to the right looking downstream.")
            self._by_column(_read(aligned, (*section, *extra), stated), any_order=True)
        elif section[0] in columns:
            self._by_column(_read(sheet, (*section, *extra), stated))
        elif named and not heading and sheet.lines and sum(map(is_number, sheet.lines[-1].cells[1:3])) == 2:
            self._by_column(read_sheet(sheet, (SECTION, *GROUND), stated=stated, described=True))
        else:
            self._down(sheet, heading, extra, stated)

    def finish(self) -> None:
        """Once every sheet is read: say what was left out, and pair proposed ground with existing."""
        self.notes[:0] = self.sieve.report()
        titles = {name: _CONDITION.search(name) for name in self.rows}
        bare = {name: _CONDITION.sub(" ", name).strip() for name in self.rows}
        existing = {bare[name]: name for name, found in titles.items() if not found or found[1]}
        for name, found in titles.items():
            if found and not found[1] and bare[name] in existing:
                self.proposed[existing[bare[name]]] = self.rows.pop(name)
        renamed = {name: bare[name] for name in self.proposed if bare[name] not in self.rows}
        self.rows, self.proposed, self._courses = (
            {renamed.get(name, name): each for name, each in self.rows.items()},
            {renamed.get(name, name): each for name, each in self.proposed.items()},
            {renamed.get(name, name): each for name, each in self._courses.items()},
        )

    def face_downstream(self, names: Iterable[str]) -> None:
        """Settle the left end of each section of a point file. `names` are upstream first."""
        shot = [name for name in names if name in self._courses]
        courses, doubts = points.facing_alike([self._courses[name] for name in shot])
        self.notes[:0] = doubts
        for name, course in zip(shot, courses, strict=True):
            self._project(name, *course.projected())

    def _shots(self, sheet: Sheet, stated: Sequence[str], lines: Mapping[str, Sequence[Row]]) -> None:
        shots, table = points.read_shots(sheet, stated, self.sieve)
        self.noted(table)
        if table and not shots:
            raise _no_ground(table)
        for name, rows in shots.items():
            name = name or sheet.name
            self.add(name, rows)
            if line := lines.get(name_key(name)) or (lines.get("", ()) if len(shots) == 1 else ()):
                self._project(name, *points.along_line(rows, line))
            elif lines:
                raise InputError(f"{rows[0].place}: lines are given, but none for section {name}.")
            else:
                self._courses[name] = points.course_of(rows, self.sieve)
                self.rows[name] = self._courses[name].projected()[0]
            self.sieve.check(self.rows[name])

    def _project(self, name: str, rows: list[Row], note: str) -> None:
        self.rows[name] = rows
        self.notes.append(f"Section {name}: {note}" if name else note)

    def _add_shots(self, name: str, shots: list[Row], any_order: bool = False) -> None:
        """One section's rows of a table of stations."""
        if not (rows := self.sieve.ground(shots)):
            raise _no_ground(shots)
        if _station(rows[0]) > _station(rows[-1]) and all(a >= b for a, b in pairwise(map(_station, rows))):
            self.notes.append(f"{rows[0].place}: the stations fall from here on, so the rows are taken in reverse.")
            rows.reverse()
        if any_order:
            rows.sort(key=_station)
        self.add(name, rows)
        if all(a <= b for a, b in pairwise(map(_station, rows))):  # Any other order is refused later.
            self.sieve.check(rows)
        if any(row.cells.get(_PROPOSED.name) is not None for row in rows):
            self.proposed[name] = list(map(_as_proposed, rows))
            if any(row.cells[_PROPOSED.name] is None for row in rows):
                self.notes.append("Where the proposed elevation is blank, the existing one is kept.")

    def _by_column(self, table: Table, any_order: bool = False) -> None:
        """A blank name, as under a merged cell, is the one above it."""
        name = None
        for row in self.noted(table):
            name = row.cells["section"] = row.cells["section"] or name
            if name is None:
                raise RowError(f"{row.place} has no section.")
        for name, rows in groupby(table, key=lambda row: str(row.cells["section"])):
            self._add_shots(name, list(rows), any_order)

    def _down(self, sheet: Sheet, heading: Heading | None, extra: Sequence[Column], stated: Sequence[str]) -> None:
        """One section, or several that each stand under a title."""
        first = heading.end if heading else next((i for i, line in enumerate(sheet.lines) if _is_point(line)), 0)
        top = sheet.lines[: heading.start if heading else first]
        titles, kept = _later_titles(sheet, first, heading, top)
        table = self.noted(_read(replace(sheet, lines=kept), extra, stated))
        for line in titles:
            if re.search(r"\b(ft|feet)\b" if table.metric else r"\b(m|met(er|re)s)\b", line.words.lower()):
                raise InputError(f"{sheet.place(line)}: this title names a unit. Put the unit in the headings.")
        labeled = [line for line in top if _LABEL.match(line.words)] or top
        names = [labeled[-1].words if labeled and (titles or not sheet.name) else sheet.name]
        if not titles and not sheet.name and not _LABEL.match(names[0]):
            names = [""]
        names += [line.words for line in titles]
        starts = [line.number for line in titles]
        blocks = {block: list(rows) for block, rows in groupby(table, key=lambda row: bisect(starts, row.line))}
        for block, rows in blocks.items():
            self._add_shots(names[block], rows)
        self.notes += [f"{sheet.place(line)} begins section “{line.words[:60]}”." for line in titles]


def name_key(name: str) -> str:
    """The same for "Section 12", "XS-12" and "12"."""
    return (name[found.end() :] if (found := _LABEL.match(name)) else name).lower()


def _read(sheet: Sheet, extra: Sequence[Column], stated: Sequence[str]) -> Table:
    return read_sheet(sheet, GROUND, extra=extra, stated=stated, described=True)


def _station(row: Row) -> float:
    return float(row.cells[STATION.name] or 0)


def _no_ground(shots: Sequence[Row]) -> InputError:
    said = " ".join(shots[0].remarks)[:40]
    return InputError(
        f"{shots[0].place}: every shot of this section is left out, as “{said}” is. "
        "If some are ground, name their codes in a last line “[Ground: code]”."
    )


def _as_proposed(row: Row) -> Row:
    level = row.cells[ELEVATION.name if row.cells[_PROPOSED.name] is None else _PROPOSED.name]
    return replace(row, cells={STATION.name: row.cells[STATION.name], ELEVATION.name: level})


def _by_condition(sheet: Sheet, heading: Heading) -> Iterator[tuple[str, Sheet]]:
    """Existing and proposed ground side by side, each with its own stations."""
    split, new = heading.places[-2:]
    unit = {None: "", 1.0: " (ft)", FEET_PER_METER: " (m)"}.get(new.factor, " (unknown unit)")
    headings = replace(sheet.lines[heading.start], cells=heading.cells.copy(), delimiter="\t")
    headings.cells[new.index] = f"Elevation{unit}"
    for name, columns in (("existing", slice(split.index)), ("proposed", slice(split.index, None))):
        lines = [replace(line, cells=line.cells[columns]) for line in (headings, *sheet.lines[heading.end :])]
        yield name, replace(sheet, lines=[*sheet.lines[: heading.start], *(line for line in lines if any(line.cells))])


def _is_point(line: Line) -> bool:
    return sum(map(is_number, line.cells)) > 1 and not _LABEL.match(line.words)


def _later_titles(sheet: Sheet, first: int, heading: Heading | None, top: list[Line]) -> tuple[list[Line], list[Line]]:
    """The titles that begin more sections, and the other lines without repeated headings.

    Whatever could be a mistyped point is kept, to be refused as one.
    """
    titles, kept, position, lines = [], sheet.lines[:first], first, sheet.lines
    while position < len(lines):
        line, after = lines[position], position + 1
        if after < len(lines) and not _is_point(line):
            again = heading_at(sheet, after, GROUND, set(GROUND))
            if again and not (heading and again.cells == heading.cells):
                raise RowError(f"{sheet.place(lines[after])}: these headings differ from the first section's.")
            alone = line.delimiter == " " or sum(map(bool, line.cells)) == 1
            numbered = bool(top) and is_number(top[-1].words)
            is_title = _LABEL.match(line.words) or (again and alone and (numbered or not line.words[0].isdigit()))
            after = again.end if again else after
            if is_title and after < len(lines) and _is_point(lines[after]):
                titles.append(line)
                position = after
                continue
        kept.append(line)
        position += 1
    return titles, kept


def _across(sheet: Sheet, heading: Heading) -> Iterator[tuple[str, Sheet, list[str]]]:
    """Sections side by side, each with its name above its own columns."""
    ground = [place for place in heading.places if place.column in GROUND]
    starts = [place.index for place in ground if place.column == ground[0].column]
    above, titles = sheet.lines[heading.start - 1].cells if heading.start else [], sheet.lines[: heading.start]
    width = max(len(line.cells) for line in sheet.lines)
    if len(starts) * len(sheet.lines) > 2_000_000:
        raise InputError("The sheet is too large to read as sections side by side. List them one under another.")
    for start, end in pairwise([0, *starts[1:], width]):
        name = " ".join(filter(None, above[start:end]))
        if not name or any(place.column == SECTION for place in heading.places):
            raise RowError(
                f"{sheet.place(sheet.lines[heading.start])}: two columns could be {STATION.name}. "
                "If these are sections side by side, put each one's name in the row above its headings."
            )
        lines = [replace(line, cells=line.cells[start:end]) for line in sheet.lines[heading.start :]]
        yield name, replace(sheet, lines=[line for line in lines if any(line.cells)]), [line.words for line in titles]
