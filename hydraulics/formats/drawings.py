"""The surveyed points of a DXF drawing, as the text of a point file."""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from hydraulics.core.errors import InputError
from hydraulics.formats.cells import is_number
from hydraulics.formats.codes import SECTION_NAME, Kind, code_of, kind_of, sorts_shots
from hydraulics.formats.tables import write_table

BINARY_DXF = b"AutoCAD Binary DXF"
_START = re.compile(r"\s*(999[ \t\r]*\n.*\n *){0,50}0[ \t\r]*\nSECTION[ \t\r]*\n")
# By $INSUNITS. AutoCAD's own template says inches, and surveyors draw in feet on it.
_FEET_ASSUMED = "The drawing has no survey unit so it is taken as feet"
_UNITS = {0: _FEET_ASSUMED, 1: _FEET_ASSUMED, 2: "Units: feet", 21: "Units: feet", 6: "Units: meters"}
_LABEL_REACH = 5  # in heights of its letters
_IS_3D, _SPLINE_FRAME = 8, 16

_Entity = dict[int, Any]  # by group code: 0 its kind, 1 text, 2 name, 8 layer, 10 place, 40 height, 67 paper, 70 flags


@dataclass
class _Shot:
    x: float
    y: float
    z: float
    layer: str
    label: str = ""

    @property
    def description(self) -> str:
        """A layer such as TOPO does not vouch for the label of a shot on it."""
        layer = self.layer if self.layer != "0" and (sorts_shots(self.layer) or not self.label.strip()) else ""
        return " ".join(f"{layer} {self.label}".split()) if self.z else "NO ELEVATION"


def is_dxf(text: str) -> bool:
    return bool(_START.match(text[:20_000].lstrip("\ufeff")))


def dxf_tags(source: str | bytes) -> Any:
    """The group codes and values of a drawing's text, or of a binary one."""
    from ezdxf.lldxf import tagger

    if isinstance(source, bytes):
        return tagger.binary_tags_loader(source)
    return tagger.ascii_tags_loader(io.StringIO("\n".join(map(str.strip, source.strip("\ufeff \r\n").split("\n")))))


def dxf_text(source: str | bytes) -> str:
    """From a drawing's text, or from a binary one. Only its own model space is read, and no reference is followed."""
    from ezdxf.lldxf import loader, tagger

    try:
        sections: dict[str, Any] = loader.load_dxf_structure(tagger.tag_compiler(iter(dxf_tags(source))))
        header = [value for group in sections.get("HEADER", ()) for _, value in group]
        unit = header[header.index("$INSUNITS") + 1] if "$INSUNITS" in header else 0
        entities = [entity for entity in map(dict, sections.get("ENTITIES", ())) if not entity.get(67)]
        shots = _points(entities)
        shots = _labeled(shots, entities) if any(shot.z for shot in shots) else list(_vertices(entities))
    except Exception as error:  # ezdxf answers a damaged file with errors of every kind
        near = re.search(r"line:? (\d+)", str(error))
        raise InputError(
            f"The DXF drawing is damaged{f' near line {near[1]}' if near else ' or cut short'}. Export it again."
        ) from None
    if not any(shot.z for shot in shots):
        raise InputError(
            "The drawing has no points, point blocks or 3D polylines with elevations. "
            "Export the survey's points as a point file or as LandXML."
        )
    if unit not in _UNITS:
        raise InputError("The drawing's units ($INSUNITS) are neither feet nor meters. Set them, and export it again.")
    rows = [(f"{shot.y:.12g}", f"{shot.x:.12g}", f"{shot.z:.12g}", shot.description) for shot in shots]
    return write_table([[_UNITS[unit]], ["Northing", "Easting", "Elevation", "Code"], *rows])


def _points(entities: Iterable[_Entity]) -> list[_Shot]:
    """Points and blocks. A block that stands on a point is that point."""
    from ezdxf.math import OCS, Vec3

    shots: list[_Shot] = []
    for entity in entities:
        if entity[0] == "POINT":
            x, y, z = Vec3(entity[10]).xyz
            shots.append(_Shot(x, y, z, entity.get(8, "")))
        elif entity[0] == "INSERT":
            x, y, z = OCS(entity.get(210, (0, 0, 1))).to_wcs(Vec3(entity[10])).xyz
            name = entity.get(2, "")
            shots.append(_Shot(x, y, z, entity.get(8, ""), name * (kind_of(code_of(name)) is not Kind.UNKNOWN)))
        elif entity[0] == "ATTRIB" and shots:
            tag, value = entity.get(2, "").upper(), entity.get(1, "").strip()
            if re.match("EL|Z$", tag) and re.fullmatch(r"-?\d+(\.\d*)?", value):
                shots[-1].z = shots[-1].z or float(value)
            elif not is_number(value):
                shots[-1].label += f" {value}"
    places: dict[tuple[float, float, float], _Shot] = {}
    levels = {(shot.x, shot.y): shot.z for shot in shots if shot.z}
    for shot in shots:
        shot.z = shot.z or levels.get((shot.x, shot.y), 0.0)
        if (first := places.setdefault((shot.x, shot.y, shot.z), shot)) is not shot:
            first.label += f" {shot.label} {shot.layer * sorts_shots(shot.layer)}"
    return list(places.values())


def _labeled(shots: list[_Shot], entities: Iterable[_Entity]) -> list[_Shot]:
    """Words written beside a point describe it."""
    from ezdxf.tools.text import plain_mtext
    from scipy.spatial import KDTree

    labels = [each for each in entities if each[0] in ("TEXT", "MTEXT") and _describes(plain_mtext(each.get(1, "")))]
    if labels:
        points, places = np.array([(shot.x, shot.y) for shot in shots]), np.array([each[10][:2] for each in labels])
        tree = KDTree(points)
        # Programs set every label off its point by the same step, which may bring it nearer to the next point.
        step = np.median(places - points[tree.query(places)[1]], axis=0)
        for label, place, index in zip(labels, places, tree.query(places - step)[1], strict=True):
            if np.hypot(*(place - points[index])) <= _LABEL_REACH * label.get(40, 1):
                shots[index].label += f" {plain_mtext(label[1])}"
    return shots


def _describes(label: object) -> bool:
    """A number or a section's name is not a description."""
    return any(map(str.isalpha, code_of(str(label))))


def _vertices(entities: Iterable[_Entity]) -> Iterator[_Shot]:
    """Each 3D polyline is a section, numbered as it was drawn unless its layer names it."""
    count, line = 0, None
    for entity in entities:
        if entity[0] == "POLYLINE":
            line = entity if entity.get(70, 0) & _IS_3D else None
            count += bool(line)
        elif entity[0] == "VERTEX" and line and not entity.get(70, 0) & _SPLINE_FRAME:
            (x, y, z), layer = entity[10], line.get(8, "")
            yield _Shot(x, y, z, "", layer if SECTION_NAME.search(layer) else f"{layer} XS-{count}")
