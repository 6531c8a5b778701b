"""Draws a crossing's performance where a page or a report shows it. matplotlib is imported only then."""

from django import template

from floodreview.studies.figures import kept
from hydraulics.study.road_results import Road

register = template.Library()


@register.filter
def road_performance_svg(road: Road) -> str:
    from hydraulics.plots import crossings

    return kept("road performance", crossings.road_performance_svg, road)
