"""What follows from a footprint, for the script that draws it. Nothing is saved."""

from django.http import HttpResponseBase, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from floodreview.accounts.models import SignedIn
from floodreview.studies import drafts
from floodreview.studies.footprint_form import FootprintForm
from floodreview.studies.footprints import Ground
from floodreview.studies.models import Application
from floodreview.studies.views.steps import draft_view


@require_POST
@draft_view
def follow(request: SignedIn, application: Application, kind: drafts.Kind, part: int | None = None) -> HttpResponseBase:
    """Takes a work's form. With `?map`, it also gives the map around the footprint, for a page that has none yet."""
    ground = Ground(application, kind, part)
    drawing = FootprintForm(request, ground)
    follows = ground.follows(drawing.footprint, request.POST)
    context = {"follows": follows, "problems": drawing.problems}
    return JsonResponse(
        {
            "html": render_to_string("studies/footprint_follows.html", context),
            "isSound": not drawing.problems,
            "points": drawing.points,
            "fields": {field.html_name: field.value() for field in drawing if field.name in _REWRITTEN},
            "givesWay": follows.gives_way,
            "map": ground.map(drawing.points) if "map" in request.GET else None,
        }
    )


_REWRITTEN = ("corners", "is_line", "rectangle_used")
