"""`floodreview cut`: cross sections from terrain, as the table that a study imports."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from floodreview.commands.common import emit, options_named, output_options, print_notes, print_rows, reading
from floodreview.commands.opening import MODEL, holds_a_study, open_model, plan_option
from floodreview.commands.terrain_options import GivenTerrain, terrain_options
from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Discharge, Inputs, Roughness
from hydraulics.core.units import plain
from hydraulics.formats.cut_lines import read_lines, read_stream
from hydraulics.formats.models import holds_a_model
from hydraulics.formats.surveys import reach_rows
from hydraulics.profiles.plan import Plan
from hydraulics.sections.survey import CrossSection
from hydraulics.terrain.cutting import CutReach, cut_reach
from hydraulics.terrain.reach import FLOWS
from hydraulics.terrain.recutting import cut_again
from hydraulics.terrain.surface import Terrain
from hydraulics.terrain.thinning import SPLITS


class _Flood(Inputs):
    n: Roughness | None = None
    q_cfs: Discharge | None = None


@click.command()
@terrain_options
@click.argument("path", metavar="LINES", type=MODEL)
@click.option("--stream", type=MODEL, help="A file of the stream's line, if LINES holds none named “stream”.")
@click.option("--system", metavar="EPSG", default="", help="Of the lines, if it is not their file's or the terrain's.")
@click.option("--flows", type=click.Choice(list(FLOWS)), default="downhill", help="Which way, if not downhill.")
@click.option("--n", metavar="N", help="Manning's n, to put in the table.")
@click.option("--discharge", metavar="CFS", help="With --n, places the banks where the ground shows none.")
@click.option("--split", type=click.Choice(SPLITS), default=SPLITS[0], help="To thin very rough ground for.")
@plan_option
@click.option("--reach", default="", help="Which reach of a model. By default, all of them.")
@output_options
def cut(
    terrain: GivenTerrain,
    path: Path,
    stream: Path | None,
    system: str,
    flows: str,
    n: str | None,
    discharge: str | None,
    split: str,
    plan: str | None,
    reach: str,
    style: str | None,
) -> None:
    """Cut cross sections from TERRAIN along LINES.

    LINES is GeoJSON, a shapefile, DXF, a table of section, easting and northing, or a model with its own lines.
    """
    with options_named({"n": "--n", "q_cfs": "--discharge"}):
        given = _Flood.parse({"n": n, "q_cfs": discharge})
    if given.q_cfs and not given.n:
        raise InputError("--discharge: Give --n with it.")
    flood = (given.q_cfs, given.n) if given.q_cfs and given.n else None
    with terrain.open() as ground:
        course = None
        if stream:
            with reading(stream):
                course = read_stream(stream.name, stream, ground.system, system)
        with reading(path):
            if _is_a_model(path):
                reaches = {
                    label: cut_again(ground, sections, system or own, course, split=split)
                    for label, sections, own in _reaches(path, plan, reach)
                }
            else:
                found = read_lines(path.name, path, ground.system, system)
                print_notes(path, found.notes)
                reaches = {
                    "": cut_reach(ground, found.lines, course or found.stream, flows=flows, split=split, flood=flood)
                }
        _print(style, path, _joined(reaches), ground, {"terrain": terrain.path.name[:300], "n_channel": given.n})


def _is_a_model(path: Path) -> bool:
    if not holds_a_study(path):
        return holds_a_model(path)
    with path.open("rb") as file:
        return b"coordinates" not in (text := file.read(1_000_000).replace(b"\0", b"")) and b'"flood"' in text


def _reaches(path: Path, plan: str | None, named: str) -> Iterator[tuple[str, Sequence[CrossSection], str]]:
    """Each one's label and sections, and the coordinate system that a study states."""
    model = open_model(path, plan)
    if not isinstance(model, Plan):
        yield "", model.site_sections, model.site.coordinate_system
        return
    if not (chosen := [each for each in model.reaches if named.lower() in ("", each.label.lower(), each.name.lower())]):
        raise InputError(
            f"There is no reach “{named[:80]}”. It has: {'; '.join(each.label for each in model.reaches)}."
        )
    yield from ((each.label, each.sections, "") for each in chosen)


def _joined(reaches: dict[str, CutReach]) -> CutReach:
    if len(reaches) == 1:
        return next(iter(reaches.values()))
    counts = Counter(section.name for each in reaches.values() for section in each.sections)
    sections = [
        replace(section, name=f"{label[:60]} {section.name}") if counts[section.name] > 1 else section
        for label, each in reaches.items()
        for section in each.sections
    ]
    notes = [f"{label}: {note}" for label, each in reaches.items() for note in each.notes]
    return CutReach(sections, None, [*notes, "Its reaches are printed one after another. To import one, give --reach."])


def _print(style: str | None, path: Path, cut: CutReach, terrain: Terrain, more: dict[str, Any]) -> None:
    sections = [
        {name: value for name, value in (each.fields | more).items() if value is not None} for each in cut.sections
    ]
    code = terrain.system and terrain.system.to_epsg()
    system = f"EPSG:{code}" if code else terrain.system.name if terrain.system else None
    document = {"sections": sections, "slope": cut.slope, "coordinate_system": system, "datum": terrain.datum}
    rows = reach_rows(sections)
    if style:
        emit(style, document | {"notes": cut.notes}, rows)
    else:
        shown = [name for name in rows[0] if name not in ("terrain", "line_easting", "line_northing")]
        firsts = [row for index, row in enumerate(rows) if not index or row["section"] != rows[index - 1]["section"]]
        for names, table in (([shown[0], *shown[3:]], firsts), (shown[:3], rows)):
            print_rows([names, *([_cell(row[name]) for name in names] for row in table), [""] * len(names)])
    if style != "json":
        said = [f"The suggested slope is {plain(cut.slope)} ft/ft."] if cut.slope else []
        print_notes(path, [*cut.notes, *said, *[f"The table's lines are in {system}."] * bool(system and style)])


def _cell(value: Any) -> str:
    return value if isinstance(value, str) else "" if value is None else plain(value)
