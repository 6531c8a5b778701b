from django import template
from django.urls import reverse
from django.utils.http import urlencode

from floodreview.studies.models import Application, Revision
from floodreview.studies.terrains import terrain_for

register = template.Library()


@register.simple_tag
def terrain_tiles(application: Application, revision: Revision | None = None) -> str:
    """The address for `showTerrain` in terrain.js, or nothing if there is no terrain."""
    if not (terrain := terrain_for(application, revision or None)):
        return ""
    folder = reverse("application-terrain-tile", args=[application.pk, 0, 0, 0]).removesuffix("0/0/0.png")
    query = {"of": terrain.key} | ({"revision": revision.number} if revision else {})
    return f"{folder}{{z}}/{{x}}/{{y}}.png?{urlencode(query)}"
