"""Numbers and names in the fixed columns of HEC-RAS and HEC-2 files."""

from collections.abc import Iterable, Sequence

from hydraulics.core.errors import InputError
from hydraulics.sections.survey import CrossSection


def cell(value: float | str | None, width: int = 8) -> str:
    """With as many decimals as fit.

    >>> cell(0.035), cell(12345.6789), cell(None)
    ('    .035', '12345.68', '        ')
    """
    if value is None or isinstance(value, str):
        return (value or "").rjust(width)
    for decimals in range(width - 1, -1, -1):
        text = f"{value:.{decimals}f}"
        text = text.rstrip("0").rstrip(".") if decimals else text
        text = text.replace("0.", ".", 1) if text.startswith(("0.", "-0.")) else text
        if len(text) <= width:
            return text.rjust(width)
    raise InputError(f"{value:g} does not fit in {width} columns.")


def rows(values: Iterable[float | str | None], per_row: int = 10) -> list[str]:
    cells = [cell(value) for value in values]
    return ["".join(cells[start : start + per_row]) for start in range(0, len(cells), per_row)]


def one_line(text: str, longest: int) -> str:
    """A name that cannot break out of its field."""
    return " ".join(text.replace(",", " ").split())[:longest]


def told_apart(names: Iterable[str], longest: int = 80) -> list[str]:
    """Results are kept by their profile's name, so one that repeats another gets a number.

    >>> told_apart(["100 yr", "100 yr"]), told_apart(["Base flood", "Base floodway"], 10)
    (['100 yr', '100 yr (2)'], ['Base flood', 'Base f (2)'])
    """
    kept: list[str] = []
    for name in names:
        unique, count = name[:longest].rstrip(), 1
        while unique in kept:
            count += 1
            unique = f"{name[: longest - len(f' ({count})')].rstrip()} ({count})"
        kept.append(unique)
    return kept


def river_stations(sections: Sequence[CrossSection], width: int) -> dict[str, str]:
    """Both programs need names that are numbers, rising upstream. If these are not, the distance upstream serves."""
    names = [section.name for section in sections]
    try:
        numbers = [float(name.rstrip("*")) for name in names]
        if numbers == sorted(set(numbers), reverse=True) and numbers[-1] >= 0 and max(map(len, names)) <= width:
            return dict(zip(names, names, strict=True))
    except ValueError:
        pass
    stations: dict[str, str] = {}
    distance = 0
    for section in reversed(sections):
        distance += max(round(section.length_channel_ft or 0), 1) if stations else 0
        stations[section.name] = str(distance)
    return stations
