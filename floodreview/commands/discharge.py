"""`floodreview discharge METHOD` and `floodreview frequency`. Each method's options follow from its declared inputs."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from floodreview.commands.common import FILE, emit, output_options, print_notes, print_rows, read_bytes, reading
from hydraulics.core.errors import DocumentError, FieldError, InputError, Problem, problems_of
from hydraulics.core.inputs import Choices, Inputs, Rows, marker
from hydraulics.core.units import FEET_PER_METER
from hydraulics.criteria.discharge import check_comparison
from hydraulics.formats.peaks import read_rows
from hydraulics.formats.workbooks import table_text
from hydraulics.hydrology.comparison import SiteComparison
from hydraulics.hydrology.envelope import EnvelopeCurve
from hydraulics.hydrology.estimate import DischargeInputs
from hydraulics.hydrology.gage.frequency import GageRecord
from hydraulics.hydrology.methods import WAYS

_Report = Callable[[Any, str | None], None]


@click.group()
def discharge() -> None:
    """Peak discharges by a named method. A number may carry its unit, as in --area 285km2."""


def _report_estimate(method: DischargeInputs, style: str | None) -> None:
    estimate = method.estimate()
    records: list[dict[str, Any]] = [{"return_period": years, "q_cfs": q} for years, q in estimate.q_cfs.items()]
    if band := estimate.band:
        for record, years in zip(records, estimate.q_cfs, strict=True):
            record |= {"low_cfs": band.low_cfs.get(years), "high_cfs": band.high_cfs.get(years)}
    metric = {years: q / FEET_PER_METER**3 for years, q in estimate.q_cfs.items()}
    emit(style, estimate.model_dump(mode="json") | {"q_m3s": metric}, records or [estimate.figures], estimate.warnings)
    if style is None:
        if band:
            click.echo(f"\nLow and high: {band.label}.")
        for table in estimate.tables:
            click.echo(f"\n{table.caption}")
            print_rows([table.headings, *table.rows] if table.headings else table.rows)


def _report_comparison(site: SiteComparison, style: str | None) -> None:
    comparison = site.compare(site.submitted_cfs)
    findings = list(check_comparison(comparison))
    records = [each.model_dump(include={"title", "q_cfs", "low_cfs", "high_cfs"}) for each in comparison.rows]
    document = comparison.model_dump(mode="json") | {"findings": [each.model_dump(mode="json") for each in findings]}
    emit(style, document, records, comparison.warnings)
    if style is None:
        for finding in findings:
            click.echo(f"{finding.outcome.label}: {finding.subject or finding.title}. {finding.reason}")


def _command(name: str, inputs: type[Inputs], summary: str, report: _Report, argument: str = "") -> click.Command:
    fields = {key: field for key, field in inputs.model_fields.items() if key != "method"}
    flags = {key: "--" + re.sub("_(sqmi|ft|in|cfs)$", "", key).replace("_", "-") for key in fields}

    def run(style: str | None, **given: Any) -> None:
        data = {key: value for key, value in given.items() if value not in (None, (), False)}
        places: dict[str, list[str]] = {}
        for key, value in data.items():
            if key == "curve":
                data[key] = _curve(value)
            elif table := marker(fields[key], Rows):
                data[key], places[key] = _rows([value] if key == argument else value, table, flags[key])
        try:
            report(inputs.parse(data), style)
        except (DocumentError, FieldError) as error:
            problems = problems_of(error)
            names = flags | ({argument: str(given[argument])} if argument else {})
            raise InputError("\n".join(f"{_place(each, names, places)}: {each.cause}" for each in problems)) from None

    command = output_options(run)
    for key, field in reversed(fields.items()):
        help = f"{field.title}. {field.description or ''}"
        settings: dict[str, Any] = {"metavar": "TEXT" if key == "source" else "N"}
        if key == argument:
            command = click.argument(key, type=FILE)(command)
            continue
        if key == "curve":
            settings, help = {"type": FILE}, "A table of area_sqmi and q_cfs, digitized from figure D-1."
        elif field.annotation is bool:
            settings = {"is_flag": True}
        elif choices := marker(field, Choices):
            settings["metavar"] = f"[{'|'.join(choices.labels)}]"
        elif table := marker(field, Rows):
            settings = {"multiple": True, "metavar": "FILE|" + ":".join(each.name.upper() for each in table.columns)}
        command = click.option(flags[key], key, required=field.is_required(), help=help, **settings)(command)
    return click.command(name, help=summary)(command)


def _rows(values: Any, table: Rows, flag: str) -> tuple[list[Any], list[str]]:
    """The rows given by files, or one to an option with colons between its cells; and where each came from."""
    rows, places = [], []
    for value in values:
        if isinstance(value, Path) or ":" not in value or Path(value[:255]).is_file():
            with reading(Path(value)):
                read = read_rows(table_text(read_bytes(Path(value))), table)
            print_notes(Path(value), read.notes)
            rows += [table.values(row.cells) for row in read]
            places += [f"{value}: {row.place}" for row in read]
        else:
            rows.append([cell or None for cell in value.split(":")])
            places.append(f"{flag} {value}")
    return rows, places


def _place(problem: Problem, names: dict[str, str], places: dict[str, list[str]]) -> str:
    field, row = (*problem.path, None, None)[:2]
    return places[str(field)][row] if field in places and isinstance(row, int) else names.get(str(field), "Options")


def _curve(path: Path) -> EnvelopeCurve:
    table = marker(EnvelopeCurve.model_fields["points"], Rows)
    assert table is not None
    points, _ = _rows([path], table, "--curve")
    with reading(path):
        return EnvelopeCurve.parse({"points": points, "source": path.name})


for _way in WAYS.values():
    if _way.key != "stated":
        discharge.add_command(_command(_way.key, _way.inputs, f"{_way.title}. {_way.blurb}", _report_estimate))
discharge.add_command(
    _command("compare", SiteComparison, "Every method that applies to a site, side by side.", _report_comparison)
)
frequency = _command(
    "frequency",
    GageRecord,
    "Floods from a gage's annual peaks, by Bulletin 17C or 17B. PEAKS is from the USGS Water Data API, or is an NWIS "
    "peak file, a WATSTORE file, or a table of water_year and q_cfs.",
    _report_estimate,
    argument="peaks",
)
