"""A surveyor's ground as triangles: a LandXML surface, or points that we join."""

import re
from xml.etree.ElementTree import Element

import numpy as np
from pyproj import CRS
from pyproj.exceptions import ProjError

from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.units import TYPED_UNITS, Array
from hydraulics.core.words import some
from hydraulics.formats import landxml
from hydraulics.formats.grids import Sheet, read_sheets
from hydraulics.formats.points import EASTING, NORTHING, SHOT_COLUMNS, shot_table
from hydraulics.formats.shots import Sieve, without_answers
from hydraulics.formats.tables import Table, find_heading, one_sheet
from hydraulics.formats.terrain.stated import HIGHEST_FT, LOWEST_FT, Stated, plan_system, unit_ft, unit_name
from hydraulics.formats.text import decode, unicode_form
from hydraulics.formats.workbooks import table_text
from hydraulics.sections.survey import ELEVATION
from hydraulics.terrain.layers import true_to_scale
from hydraulics.terrain.triangles import Faces, Triangles, triangulate

MOST_BYTES = 60_000_000
_ZERO_IS_BLANK_FT = 30  # our own: a shot at exactly 0, so far below all others, was given no elevation


def read_surface(name: str, data: bytes, stated: Stated) -> Triangles:
    try:
        if landxml.is_landxml(data[:20_000].decode(unicode_form(data), errors="replace")):
            root = landxml.parsed(decode(data, MOST_BYTES))
            if root.find(".//{*}Surface") is not None:
                return _from_landxml(name, root, stated)
            return _from_points(name, table_text(data), stated, root)
        return _from_points(name, table_text(data), stated)
    except FieldError:
        raise
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _from_landxml(name: str, root: Element, stated: Stated) -> Triangles:
    surface = _chosen(name, root.findall(".//{*}Surface"), stated.surface)
    index: dict[str, int] = {}
    points: list[tuple[float, float, float]] = []
    for point in surface.iterfind("{*}Definition/{*}Pnts/{*}P"):
        number = point.get("id", "").strip()
        try:
            northing, easting, height = map(float, (point.text or "").split())
        except ValueError:
            raise InputError(f"Point “{number[:40]}” needs a northing, an easting and an elevation.") from None
        if index.setdefault(number, len(points)) != len(points):
            raise InputError(f"Two points of the surface are both numbered “{number[:40]}”.")
        points.append((easting, northing, height))
    faces = []
    for face in surface.iterfind("{*}Definition/{*}Faces/{*}F"):
        if face.get("i", "").strip() not in ("1", "true"):
            corners = [index.get(number) for number in (face.text or "").split()]
            if None in corners or len(corners) not in (3, 4):
                raise InputError(f"The face “{(face.text or '')[:40]}” does not name three of the surface's points.")
            faces += [corners[:3], [corners[0], *corners[2:]]][: len(corners) - 2]
    if not faces:
        raise InputError("The surface has no triangles. Export it with its points and faces.")
    plan_ft, height_ft = (TYPED_UNITS["ft"].get(unit) for unit in landxml.units(root))
    return _placed(name, np.array(points), np.array(faces), stated, (plan_ft, height_ft), root, [])


def _chosen(name: str, surfaces: list[Element], wanted: str) -> Element:
    names = [each.get("name", "").strip() for each in surfaces]
    found = [each for each, own in zip(surfaces, names, strict=True) if wanted.strip().lower() in ("", own.lower())]
    if len(found) != 1:
        listed = some([f"“{each[:80]}”" for each in names], 12)
        raise FieldError(f"{name} holds these surfaces: {listed}. Name the one that is the existing ground.", "surface")
    return found[0]


def _from_points(name: str, text: str, stated: Stated, root: Element | None = None) -> Triangles:
    text, answers = without_answers(text)

    def read(sheets: list[Sheet]) -> Table:
        sheet, said, notes = one_sheet(sheets, [SHOT_COLUMNS])
        headed = bool(find_heading(sheet, SHOT_COLUMNS))
        if not headed and sum(len(line.cells) > 3 for line in sheet.lines) * 2 <= len(sheet.lines):
            raise InputError(
                "This is not a GeoTIFF, LandXML or a point file. If it lists points, give it a first line that "
                "names its columns in their order, such as “Easting, Northing, Elevation”."
            )
        table = shot_table(sheet, said)
        table.notes[:0] = notes
        return table

    table = read_sheets(text, read)
    sieve = Sieve(answers)
    shots = sieve.ground(table)
    notes = [*(note for note in table.notes if "is converted to" not in note), *sieve.report()]
    if unknown := list(dict.fromkeys(filter(None, sieve.unknown(shots)))):
        notes.append(f"These codes are not known, and are taken as ground: {some(unknown, 20)}.")
    columns = [column.name for column in (EASTING, NORTHING, ELEVATION)]
    points = np.array([[row.cells[column] for column in columns] for row in shots], float).reshape(-1, 3)
    blank = (points[:, 2] == 0) | (points[:, 2] <= LOWEST_FT)
    if blank.any() and not blank.all() and points[~blank, 2].min() < _ZERO_IS_BLANK_FT:
        blank &= points[:, 2] != 0
    if blank.any():
        rows = some([str(row.line) for row, is_blank in zip(shots, blank, strict=True) if is_blank])
        notes.append(f"These rows are left out, since their elevations stand for none: {rows}.")
    # The table is in feet, but a survey's coordinates must stay in its system's unit.
    plan_ft, height_ft = map(table.factors.get, columns[1:])
    points = points[~blank] / [plan_ft or 1, plan_ft or 1, height_ft or 1]
    return _placed(name, points, None, stated, (plan_ft, height_ft), root, notes)


def _placed(
    name: str,
    points: Array,
    faces: Faces | None,
    stated: Stated,
    units_ft: tuple[float | None, float | None],
    root: Element | None,
    notes: list[str],
) -> Triangles:
    """`units_ft` are the file's own, across and up. With no faces, the points are joined."""
    if len(points) < 3:
        raise InputError("A surface needs at least three points of ground.")
    said = element.attrib if root is not None and (element := root.find("{*}CoordinateSystem")) is not None else {}
    height_ft = stated.height_ft(name, units_ft[1])
    if not (np.abs(points) < 1e9).all():
        raise InputError("One of its points is not a place on Earth.")
    points = points * [1, 1, height_ft]
    if not LOWEST_FT < points[:, 2].min() <= points[:, 2].max() < HIGHEST_FT:
        raise InputError(
            f"Its heights run from {points[:, 2].min():,.0f} to {points[:, 2].max():,.0f} ft. No ground does."
        )
    system = stated.system_of(name, _own_system(said), points[0, :2])
    if system and not system.is_projected:
        raise FieldError(f"{name} must be in feet or meters, and {system.name[:60]} is in degrees.", "system")
    # The system settles which foot is meant: programs write "foot" for either, and the two put a site yards apart.
    plan_ft = unit_ft(system) if system else units_ft[0] or height_ft
    if system and units_ft[0] and abs(plan_ft / units_ft[0] - 1) > 1e-4:
        units = f"{name} is in {unit_name(units_ft[0])}, and {system.name[:60]} is in {unit_name(plan_ft)}."
        raise FieldError(f"{units} Give the system that the survey was made in.", "system")
    if not (system or units_ft[0]):
        notes.append(f"Its coordinates are taken to be in {unit_name(plan_ft)}, as its heights are.")
    if faces is None:
        faces, limit_ft = triangulate(points[:, :2], plan_ft)
        notes += [f"Points over {limit_ft:,.0f} ft apart are not joined, so gaps stay empty."] if limit_ft else []
    surface = Triangles(points, faces, system, plan_ft)
    if system and true_to_scale(surface) != system:
        raise FieldError(f"The points of {name} do not lie where {system.name[:60]} is true to scale.", "system")
    surface.datum, surface.notes = stated.datum_of(name, said.get("verticalDatum", "")), notes
    surface.given_in_ft = height_ft
    return surface


def _own_system(said: dict[str, str]) -> CRS | None:
    code = re.fullmatch(r"(?:EPSG:)?([1-9]\d{3,5})", said.get("epsgCode", "").strip(), re.ASCII)
    try:
        return plan_system(CRS.from_epsg(code[1]) if code else CRS.from_wkt(said.get("ogcWktCode", "")))
    except ProjError:
        return None
