from pathlib import Path
from typing import Any

import click

from floodreview.commands.common import FILE, emit, options_named, output_options, print_notes, read_bytes, reading
from hydraulics.formats.shots import with_answers
from hydraulics.formats.surveys import read_survey
from hydraulics.formats.workbooks import table_text
from hydraulics.profiles.rating import Question, rate_section
from hydraulics.sections.shapes import Circle, Rectangle, Shape, Trapezoid, Vee
from hydraulics.sections.survey import Survey

_SHAPES: dict[str, type[Shape]] = {"trapezoid": Trapezoid, "rectangle": Rectangle, "vee": Vee, "circle": Circle}
_OPTIONS = {
    "q_cfs": "--discharge",
    "slope": "--slope",
    "station_ft": "--at",
    "capacity_wse_ft": "--capacity",
    "floodway_rise_ft": "--floodway",
    **dict.fromkeys(("n", "n_left", "n_channel", "n_right"), "--n"),
    **dict.fromkeys(("left_bank_ft", "right_bank_ft"), "--banks"),
}


@click.command()
@click.argument("table", type=FILE, required=False)
@click.option("--discharge", "q_cfs", required=True, metavar="CFS")
@click.option("--slope", required=True, metavar="S", help="In feet per foot.")
@click.option("--n", required=True, metavar="N[,N,N]", help="Manning's n: one value, or left, channel and right.")
@click.option("--banks", metavar="L,R", help="Bank stations. Without them the section is one panel.")
@click.option("--floodway", "floodway_rise_ft", metavar="RISE", help="Draw an administrative floodway to this rise.")
@click.option("--balance", type=click.Choice(["conveyance", "area"]), help="What the floodway takes equally.")
@click.option("--split", type=click.Choice(["roughness", "points"]), help="Where overbank conveyance is split.")
@click.option("--at", "station_ft", metavar="STATION", help="Also give the depth and velocity here.")
@click.option("--capacity", "capacity_wse_ft", metavar="WSE", help="Also give the capacity at this water surface.")
@click.option("--rating", is_flag=True, help="Print the rating curve instead. JSON always holds it.")
@click.option("--ground", metavar="CODES", help="Shots to take as ground: codes or rows, as in 'WS, row 12'.")
@click.option("--not-ground", metavar="CODES", help="Shots to leave out.")
@click.option("--section", metavar="NAME", help="The one to take, where TABLE holds a reach.")
@click.option("--proposed", is_flag=True, help="Use the proposed ground, where TABLE has it beside the existing.")
@click.option("--trapezoid", metavar="WIDTH,LEFT,RIGHT", help="Instead of TABLE: bottom width and side slopes.")
@click.option("--rectangle", metavar="WIDTH", help="Instead of TABLE.")
@click.option("--vee", metavar="LEFT,RIGHT", help="Instead of TABLE: side slopes.")
@click.option("--circle", metavar="DIAMETER", help="Instead of TABLE.")
@output_options
def section(table: Path | None, n: str, banks: str | None, rating: bool, style: str | None, **options: Any) -> None:
    """Normal depth, critical depth and floodway at one section.

    TABLE holds station and elevation, or surveyed points as a table, DXF or LandXML.
    """
    choices = {name: options.pop(name) for name in ("ground", "not_ground", "section", "proposed")}
    shapes = {name: sizes for name in _SHAPES if (sizes := options.pop(name)) is not None}
    if len(shapes) + bool(table) != 1 or (shapes and (banks or any(choices.values()))):
        raise click.UsageError("Give either TABLE, with any --banks and choice of shots, or one regular shape.")
    channel = _surveyed(table, n, banks, **choices) if table else _regular(*shapes.popitem(), n)
    with options_named(_OPTIONS):
        rated = rate_section(
            channel, Question.parse({key: value for key, value in options.items() if value is not None})
        )

    summary = rated.model_dump(include={"normal_wse_ft", "critical_wse_ft", "eg_ft", "regime"})
    summary |= rated.flow.model_dump(
        include={"depth_ft", "area_sqft", "top_width_ft", "velocity_fps", "alpha", "froude"}
    )
    if rated.capacity_cfs is not None:
        summary["capacity_cfs"] = rated.capacity_cfs
    for prefix, part in (("station", rated.at_station), ("floodway", rated.floodway)):
        if part:
            summary |= {f"{prefix}_{key}": value for key, value in part.model_dump(exclude={"flow"}).items()}
    records = [point.model_dump() for point in rated.rating] if rating else [summary]
    emit(style, rated.model_dump(mode="json", exclude_none=True), records, rated.warnings)


def _surveyed(
    table: Path, n: str, banks: str | None, ground: str | None, not_ground: str | None, **which: Any
) -> Survey:
    fields: dict[str, Any] = _values("--n", n, ["n_left", "n_channel", "n_right"] if "," in n else ["n_channel"])
    if banks is not None:
        fields |= _values("--banks", banks, ["left_bank_ft", "right_bank_ft"])
    with reading(table):
        text = with_answers(table_text(read_bytes(table)), ground, not_ground)
    with options_named(_OPTIONS, otherwise=str(table)):
        survey, notes = read_survey(text, **which, **fields)
    print_notes(table, notes)
    return survey


def _regular(name: str, sizes: str, n: str) -> Shape:
    shape = _SHAPES[name]
    fields = _values(f"--{name}", sizes, [field for field in shape.model_fields if field not in ("method", "n")])
    with options_named(_OPTIONS, otherwise=f"--{name}"):
        return shape.parse(fields | {"n": n})


def _values(option: str, text: str, names: list[str]) -> dict[str, str]:
    values = text.split(",")
    if len(values) != len(names):
        raise click.BadParameter(f"Give {', '.join(names)}, with commas between.", param_hint=option)
    return dict(zip(names, values, strict=True))
