from collections.abc import Iterable

from django import template

from floodreview.reviews import current
from floodreview.studies.findings import finding_key
from floodreview.studies.models import Application
from hydraulics.criteria.findings import Outcome

register = template.Library()
register.filter(finding_key)


@register.simple_tag(takes_context=True)
def current_verdicts(context: template.Context, applications: Iterable[Application]) -> dict[int, Outcome | None]:
    return current.verdicts(applications, context["user"])
