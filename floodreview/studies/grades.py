"""The ground beside a work's footprint, as the terrain gives it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from shapely import Polygon

from floodreview.studies import drafts
from floodreview.studies.models import Application
from floodreview.studies.terrains import terrain_for
from hydraulics.core.datums import DATUMS
from hydraulics.core.errors import InputError
from hydraulics.core.numbers import parse_quantity
from hydraulics.terrain.lines import from_earth
from hydraulics.terrain.sampling import adjacent_ground_ft

# Each grade's field, and the field that says where it was read from.
SOURCES = {"lowest_grade_ft": "lowest_grade_from", "highest_grade_ft": "highest_grade_from"}


@dataclass(frozen=True)
class Grades:
    feet: dict[str, float]  # by the field that each is for
    terrain: str
    other_datum: str = ""  # the terrain's, where nothing brings its heights to the site's


def grades_beside(application: Application, footprint: Polygon | None) -> Grades | None:
    if not footprint or (source := terrain_for(application)) is None:
        return None
    with source.open() as terrain:
        if (found := adjacent_ground_ft(terrain, from_earth(terrain, footprint))) is None:
            return None
    shift_ft: float | None = 0
    if application.site.get("datum") != source.datum:
        cut = (row.data for row in drafts.SECTIONS.rows(application) if row.data.get("terrain") == source.name)
        shift_ft = next((each.get("terrain_shift_ft") for each in cut), None)
    feet = {name: round(ft + (shift_ft or 0), 2) for name, ft in zip(SOURCES, found, strict=True)}
    return Grades(feet, source.name[:300], DATUMS[source.datum] * (shift_ft is None))


def sources_of(
    typed: Mapping[str, Any], stored: Mapping[str, Any], grades: Grades | None, asked: Collection[str]
) -> dict[str, str]:
    """A grade is marked as not surveyed for as long as it is the figure that the terrain gave."""
    marks = {}
    for name in SOURCES.keys() & asked:
        try:
            feet = parse_quantity(str(typed.get(name, "")), "ft")
        except InputError:
            feet = None
        kept = stored.get(SOURCES[name], "") if feet == stored.get(name) else ""
        marks[SOURCES[name]] = grades.terrain if grades and feet == grades.feet[name] else kept
    return marks
