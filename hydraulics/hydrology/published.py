"""The published tables and equations that ship as data. Each file names its source."""

import csv
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from hydraulics.core.data import read_yaml
from hydraulics.core.units import Array

EQUATIONS = Path(__file__).parent / "equations"


def read_equations(name: str) -> Any:
    return read_yaml(EQUATIONS / f"{name}.yaml")


@cache
def rows(table: str) -> list[dict[str, str]]:
    _source, *lines = (Path(__file__).parent / "tables" / f"{table}.csv").read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(lines))


def columns(table: str, *names: str, **wanted: str) -> Array:
    """These columns, as numbers, of the rows that have the wanted values."""
    chosen = [row for row in rows(table) if wanted.items() <= row.items()]
    return np.array([[float(row[name]) for row in chosen] for name in names])
