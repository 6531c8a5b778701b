"""Prints numbers the same way on every page and in every report."""

from base64 import b64encode
from collections.abc import Iterable
from typing import Any

from django import template
from django.utils.text import capfirst

from hydraulics.core import units
from hydraulics.core.methods import MethodWarning

register = template.Library()

_NONE = "\N{EN DASH}"


@register.filter
def hundredths(value: float | None) -> str:
    return _NONE if value is None or value == "" else str(units.hundredths(value))


@register.filter
def whole(value: float | None) -> str:
    """For discharges and areas: no decimals, unless it is small."""
    if value is None or value == "":
        return _NONE
    return f"{value:,.0f}" if abs(value) >= 100 else units.plain(round(value, 1 if abs(value) >= 1 else 3))


@register.filter
def plain(value: float | None) -> str:
    return _NONE if value is None or value == "" else units.plain(value)


@register.filter
def measured(value: float | None, unit: str) -> str:
    """A finding's value or limit. Lengths and speeds keep their hundredths; counts and ratios do not."""
    if value is None:
        return _NONE
    unit = unit.removesuffix("s") if value == 1 and unit in ("sections", "days", "months") else unit
    figure = hundredths(value) if "ft" in unit else whole(value) if unit == "cfs" else plain(value)
    return f"{figure}{'' if unit == '%' else ' '}{unit}"


@register.filter
def get(mapping: Any, key: Any) -> Any:
    return mapping.get(key)


@register.filter
def svg_address(svg: str) -> str:
    """As an image a figure can run no script, and needs no second request."""
    return "data:image/svg+xml;base64," + b64encode(svg.encode()).decode()


@register.filter
def by_message(warnings: Iterable[MethodWarning]) -> list[tuple[str, list[str]]]:
    """Each kind of warning once, with the places where it arose."""
    groups: dict[str, list[str]] = {}
    for warning in warnings:
        places = groups.setdefault(warning.message, [])
        if warning.section:
            place = warning.section if places else f"Section {warning.section}"
            places.append(f"{place} ({warning.detail})" if warning.detail else place)
        elif warning.detail:
            places.append(capfirst(warning.detail))
    return list(groups.items())
