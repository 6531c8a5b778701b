"""The command that lays a model's sections over terrain."""

from pathlib import Path
from textwrap import fill
from typing import Any

import click
import numpy as np

from floodreview.commands.common import emit, output_options, reading
from floodreview.commands.opening import model_argument, open_model, plan_option
from floodreview.commands.terrain_options import GivenTerrain, terrain_options
from hydraulics.audit.ground import laid_over
from hydraulics.audit.overlay import Overlay
from hydraulics.core.errors import InputError
from hydraulics.criteria.findings import Finding
from hydraulics.criteria.ground import check_ground
from hydraulics.study.condition import study_of
from hydraulics.study.document import Study
from hydraulics.study.facts import Facts
from hydraulics.study.readings import changed
from hydraulics.study.site import Site
from hydraulics.terrain.checking import terrain_facts

_FIGURES = ("median_ft", "left_ft", "channel_ft", "right_ft")


@click.command()
@model_argument
@terrain_options
@plan_option
@click.option("--profile", help="A model's base flood. By default the one named as the 100-year flood.")
@click.option("--system", metavar="EPSG", default="", help="Of the model's lines, if it is not the terrain's.")
@output_options
def ground(
    path: Path, terrain: GivenTerrain, plan: str | None, profile: str | None, system: str, style: str | None
) -> None:
    """Lay a model's cross sections over terrain, and say why they differ.

    Each figure is the median of a section's ground less the terrain's: over all of it, and over each part.
    """
    with reading(path):
        model = open_model(path, plan)
        if isinstance(model, Study) and profile:
            raise InputError("A study names its own base flood. Leave out --profile.")
        study = model if isinstance(model, Study) else study_of(model, profile)
    if system:
        study = changed(study, site=_in_system(study.site, system))
    with terrain.open() as opened:
        found = terrain_facts(study, opened, terrain.path.resolve().name)
    with reading(path):
        if not (study.surveys or found.footprints):
            raise InputError("It has no cross sections, and no footprint on this terrain, to compare.")
        findings = check_ground(study, Facts(terrain=found), is_bare=not isinstance(model, Study))
    laid = laid_over(study, found)
    rows = [{"reach": reach, "station": name} | _figures(laid.get((reach, name))) for reach, name in study.surveys]
    listed = [each.model_dump(mode="json") for each in findings]
    if style == "json":
        about = found.model_dump(mode="json", include={"name", "datum", "cell_ft"})
        emit(style, {"terrain": about, "sections": rows, "findings": listed}, rows)
        return
    if rows:
        emit(style, None, rows)
    elif style:
        click.echo(",".join(("reach", "station", *_FIGURES)))
    for finding in findings:
        click.echo(_in_words(finding), err=style == "csv")


def _in_system(site: Site, system: str) -> Site:
    try:
        return Site.parse(site.to_data() | {"coordinate_system": system})
    except InputError:
        raise InputError(f"--system: “{system[:40]}” is not the EPSG code of a map's coordinate system.") from None


def _figures(laid: Overlay | None) -> dict[str, Any]:
    figures = (laid.median_ft, *laid.medians_ft) if laid else [np.nan] * len(_FIGURES)
    return {name: None if np.isnan(ft) else round(ft, 3) + 0 for name, ft in zip(_FIGURES, figures, strict=True)}


def _in_words(finding: Finding) -> str:
    label = "Note" if finding.advisory else finding.outcome.label
    words = fill(f"{finding.reason} {finding.remedy}".strip(), 100, initial_indent="  ", subsequent_indent="  ")
    return f"\n{label}: {finding.heading} ({finding.id})\n{words}"
