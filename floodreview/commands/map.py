"""`floodreview map`: a model's flood, drawn on terrain."""

from pathlib import Path
from typing import Any

import click

from floodreview.commands.common import emit, output_options, reading
from floodreview.commands.opening import model_argument, open_model, plan_option
from floodreview.commands.terrain_options import GivenTerrain, terrain_options
from hydraulics.core.errors import InputError
from hydraulics.core.words import some
from hydraulics.formats.boundaries import write_boundary, writer_for
from hydraulics.formats.depth_grid import DEPTH_UNITS, write_depths
from hydraulics.profiles.base_flood import base_flood
from hydraulics.profiles.naming import BASE_YEARS, read_name
from hydraulics.profiles.plan import Plan
from hydraulics.study.analysis import analyze
from hydraulics.study.condition import study_of
from hydraulics.study.document import Study
from hydraulics.terrain import cautions
from hydraulics.terrain.drawing import Drawing
from hydraulics.terrain.flooding import draw_flood

_OUT = click.Path(dir_okay=False, path_type=Path)


@click.command("map")
@model_argument
@terrain_options
@plan_option
@click.option("--profile", help="Which flood. By default, the base flood.")
@click.option("--proposed", is_flag=True, help="For a study: with the proposed work in place.")
@click.option("--system", metavar="EPSG", default="", help="Of the model's lines, if it is not the terrain's.")
@click.option("--datum-shift", type=float, metavar="FT", help="Added to the terrain, to reach the model's datum.")
@click.option("--depth", type=_OUT, metavar="OUT.tif", help="Write the depth grid, as a GeoTIFF.")
@click.option("--depth-unit", type=click.Choice(list(DEPTH_UNITS)), default="ft", help="Of that grid. By default, ft.")
@click.option(
    "--boundary",
    "boundaries",
    type=_OUT,
    multiple=True,
    metavar="OUT",
    help="Write the boundary and its lines: .gpkg, .zip (shapefiles), .dxf or .geojson. May be repeated.",
)
@output_options
def map(
    path: Path,
    terrain: GivenTerrain,
    plan: str | None,
    profile: str | None,
    proposed: bool,
    system: str,
    datum_shift: float | None,
    depth: Path | None,
    depth_unit: str,
    boundaries: tuple[Path, ...],
    style: str | None,
) -> None:
    """Draw a flood on TERRAIN: its depth grid, boundary, floodway and BFE lines."""
    for out in filter(None, (depth, *boundaries)):
        with reading(out):
            _check_out(out, out is depth, (path, terrain.path))
    with reading(path):
        model = open_model(path, plan)
        if proposed and isinstance(model, Plan):
            raise InputError("--proposed is for a study. Name a model's proposed plan with --plan.")
    with terrain.open() as ground:
        with reading(path):
            study, why = _as_study(model, profile, ground.datum) if isinstance(model, Plan) else (model, "")
            site = study.site.model_copy(update={"coordinate_system": system or study.site.coordinate_system})
            study, results = study.model_copy(update={"site": site}), analyze(study)
            drawing = draw_flood(study, results, ground, profile=profile, proposed=proposed, datum_shift_ft=datum_shift)
        record = _summary(drawing, drawing.is_base_flood and results.modeler_governs)
        if depth:
            with reading(depth):
                record |= {"deepest_ft": write_depths(drawing, depth, depth_unit), "depth_grid_unit": depth_unit}
    for out in boundaries:
        with reading(out):
            write_boundary(drawing, out)
    warnings = list(drawing.warnings)
    if isinstance(model, Plan) and ground.datum and datum_shift is None:
        warnings.append(cautions.MODEL_DATUM_UNSTATED)
    if why and style != "json":
        click.echo(f"Profile {drawing.profile} is taken as the base flood. {why}", err=bool(style))
    files = [str(out) for out in (depth, *boundaries) if out]
    more = {"profile_reason": why, "files": files, "warnings": [each.model_dump() for each in warnings]}
    emit(style, record | more, [record], warnings)
    if not style:
        click.echo(f"Wrote {', '.join(files)}." if files else "Nothing was written. Add --depth or --boundary.")


def _check_out(out: Path, is_depth: bool, inputs: tuple[Path, ...]) -> None:
    """Before the work is done, and not after."""
    if not is_depth:
        writer_for(out)
    elif out.suffix.lower() not in (".tif", ".tiff"):
        raise InputError("The depth grid is a GeoTIFF, so its name must end in .tif.")
    if not out.parent.is_dir():
        raise InputError("There is no such folder.")
    if out.exists() and any(out.samefile(each) for each in inputs):
        raise InputError("This would overwrite the model or the terrain. Choose another name.")
    if is_depth and out.resolve().is_relative_to(inputs[1].resolve()):
        raise InputError("In the terrain's folder, the depth grid would be read as one of its tiles. Put it elsewhere.")


def _as_study(plan: Plan, profile: str | None, datum: str | None) -> tuple[Study, str]:
    """A bare model, which names no datum; and how its base flood was chosen, if nobody named a profile.

    A named profile is the base flood unless the model's own names say otherwise.
    """
    chosen = base_flood(plan)
    if profile is not None and profile not in plan.profiles:
        raise InputError(f"There is no profile “{profile[:80]}”. There are: {some(list(plan.profiles), 20)}.")
    if profile is not None and plan.profiles.index(profile) in plan.encroached:
        raise InputError(f"“{profile}” is a floodway run. Its floodway is drawn with the base flood, “{chosen.name}”.")
    is_base = profile is not None and not chosen.is_clear and read_name(profile).years in (None, BASE_YEARS)
    study = study_of(plan, profile if is_base else None)
    study = study.model_copy(update={"flood": study.flood.model_copy(update={"datum": datum or "assumed"})})
    why = chosen.reason + " Choose one with --profile NAME." * (not chosen.is_clear)
    return study, why * (profile is None)


def _summary(drawing: Drawing, is_modelers: bool) -> dict[str, Any]:
    change = drawing.change
    return {
        "profile": drawing.profile,
        "condition": drawing.condition,
        "levels_from": "modeler" if is_modelers else "floodreview",
        "sections": len(drawing.sections),
        "cell_ft": drawing.grid.cell * drawing.unit_ft,
        "flooded_acres": drawing.acres(drawing.flood),
        "floodway_acres": None if drawing.floodway.is_empty else drawing.acres(drawing.floodway),
        "pools": len(drawing.pools.geoms),
        "pools_acres": drawing.acres(drawing.pools),
        "limit_of_study_ft": drawing.limits.length * drawing.unit_ft,
        "greatest_rise_ft": change and change.greatest_rise_ft,
        "newly_flooded_sqft": change and change.newly_flooded.area * drawing.unit_ft**2,
        "deepened_acres": change and drawing.acres(change.deepened),
        "no_longer_flooded_acres": change and drawing.acres(change.no_longer_flooded),
    }
