from typing import Any

from django import template

from floodreview.audits.revisions import Since, since
from floodreview.audits.scrutiny import Scrutiny, rise_figure

register = template.Library()

register.filter(rise_figure)


@register.simple_tag(takes_context=True)
def scrutinize(context: template.Context, draws: bool = False) -> Scrutiny:
    """For any page or PDF that shows a study."""
    return Scrutiny(context["shown"], context.get("application"), context.get("revision"), draws=draws)


@register.simple_tag(takes_context=True)
def since_last(context: template.Context) -> Since | None:
    revision = context.get("revision")
    return since(revision, context["user"]) if revision else None


@register.simple_tag
def section_url(scrutiny: Scrutiny, place: Any) -> str:
    """Blank for a section that only another plan or revision has."""
    return scrutiny.section_urls.get(place.reach, {}).get(place.station, "")
