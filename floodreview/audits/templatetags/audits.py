from typing import Any

from django import template

from floodreview.audits.revisions import Since, since
from floodreview.audits.scrutiny import Scrutiny, rise_figure
from floodreview.parcels.land import suggestion_for

register = template.Library()

register.filter(rise_figure)
register.filter(suggestion_for)


@register.simple_tag(takes_context=True)
def scrutinize(context: template.Context) -> Scrutiny:
    """For any page or PDF that shows a study."""
    return Scrutiny(context["shown"], context.get("application"), context.get("revision"))


@register.simple_tag(takes_context=True)
def since_last(context: template.Context) -> Since | None:
    revision = context.get("revision")
    return since(revision, context["user"]) if revision else None


@register.simple_tag
def section_url(scrutiny: Scrutiny, place: Any) -> str:
    """Blank for a section that only another plan or revision has."""
    return scrutiny.section_urls.get(place.reach, {}).get(place.station, "")


@register.filter
def percent(share: float) -> str:
    return "under 1%" if share < 0.01 else "over 99%" if 0.99 < share < 0.9995 else f"{share:.0%}"
