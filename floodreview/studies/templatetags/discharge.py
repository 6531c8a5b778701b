"""Draws a discharge estimate where a page or a report shows one. matplotlib is imported only then."""

from django import template

from floodreview.studies.figures import kept
from hydraulics.core.units import FEET_PER_METER
from hydraulics.hydrology.estimate import Comparison, Estimate

register = template.Library()


@register.filter
def estimate_svgs(estimate: Estimate) -> list[tuple[str, str]]:
    from hydraulics.plots import discharge

    return kept(repr(estimate), discharge.estimate_svgs, estimate)


@register.filter
def comparison_svg(comparison: Comparison) -> str:
    from hydraulics.plots import discharge

    return kept(repr(comparison), discharge.comparison_svg, comparison)


@register.filter
def cubic_meters(q_cfs: float) -> float:
    return q_cfs / FEET_PER_METER**3
