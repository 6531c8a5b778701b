"""What the commands that take a MODEL share."""

from pathlib import Path

import click

from floodreview.commands.common import FILE
from hydraulics.formats import models
from hydraulics.formats.study_file import is_study, read_study
from hydraulics.profiles.plan import Plan
from hydraulics.study.document import Study

model_argument = click.argument("path", metavar="MODEL", type=FILE)
plan_option = click.option("--plan", metavar="p01", help="Which plan of a project. By default, its current one.")


def open_model(path: Path, plan: str | None) -> Study | Plan:
    with path.open("rb") as file:
        start = file.read(200)
    if path.suffix.lower() == ".json" or is_study(start):
        return read_study(path.read_bytes())
    return models.open_path(path).plan(plan)
