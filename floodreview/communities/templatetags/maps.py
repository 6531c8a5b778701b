from dataclasses import asdict
from typing import Any

from django import template

from floodreview.communities.base_maps import allow_tiles, base_map_of
from floodreview.communities.models import Community

register = template.Library()


@register.inclusion_tag("communities/map_kit.html", takes_context=True)
def map_kit(context: template.Context, community: Community) -> dict[str, Any]:
    """What a page needs, once, before its own script calls `makeMap` from base_map.js."""
    allow_tiles(context["request"], base_map := base_map_of(community))
    return {"base_map": asdict(base_map)}
