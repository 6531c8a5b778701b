"""`/api/v1/applications/{id}/floodplain/`: the flood drawn on terrain, and its files."""

from dataclasses import replace
from typing import Any

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from floodreview.api.access import caller
from floodreview.api.applications import REVISION, OneApplication
from floodreview.api.schema import described
from floodreview.audits.maps import scrutiny_of
from floodreview.audits.scrutiny import Scrutiny
from floodreview.floodplains.drawing import FILES, NO_TERRAIN
from floodreview.ui.downloads import as_download
from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import Output
from hydraulics.core.words import some

_PROFILE = OpenApiParameter("profile", description="One of `other_profiles`. Without it: the base flood.")
_KIND = OpenApiParameter("kind", enum=list(FILES), required=True)


class ParcelToNotify(Output):
    parcel: str
    address: str
    owner: str | None = None  # for the community's staff only
    newly_flooded_sqft: int
    deeper_sqft: int
    rise_ft: float


class DrawnFloodplain(Output):
    profile: str
    other_profiles: tuple[str, ...]
    terrain: str
    datum: str
    cell_ft: float
    acres: float
    warnings: tuple[str, ...]
    parcels_to_notify: tuple[ParcelToNotify, ...]  # for the base flood only
    parcels_note: str  # what that list may lack
    plan: dict[str, Any]  # GeoJSON


@extend_schema(tags=["floodplains"])
class Floodplains(OneApplication):
    @extend_schema(parameters=[REVISION, _PROFILE], responses={200: described(DrawnFloodplain)})
    @action(detail=True)
    def floodplain(self, request: Request, pk: str) -> Response:
        """The flood drawn on terrain, with the parcels on which the work raises it

        It is drawn in this request the first time. The answer is 400, with the reason, where it cannot be drawn."""
        scrutiny = replace(self._scrutiny(), draws=True)
        if not ((flood := scrutiny.floodplain) and scrutiny.application):
            raise InputError(scrutiny.drawn.problem if scrutiny.drawn else NO_TERRAIN)
        for_staff = scrutiny.application.community_id in caller(request).roles
        answer = DrawnFloodplain(
            **flood.model_dump(include={"profile", "terrain", "datum", "cell_ft", "warnings"}),
            other_profiles=tuple(scrutiny.other_profiles),
            acres=round(flood.acres, 2),
            parcels_to_notify=tuple(ParcelToNotify(**each.record(for_staff=for_staff)) for each in scrutiny.neighbors),
            parcels_note=scrutiny.neighbors_note,
            plan=scrutiny.plans[0].geojson(),
        )
        return Response(answer.model_dump(mode="json"))

    @extend_schema(
        parameters=[REVISION, _PROFILE, _KIND], responses={(200, "application/octet-stream"): OpenApiTypes.BINARY}
    )
    @action(detail=True, url_path="floodplain/file")
    def floodplain_file(self, request: Request, pk: str) -> FileResponse:
        """The depth grid or the boundary, for GIS or CAD

        It is drawn in this request, which can take most of a minute."""
        flood = self._scrutiny().flood
        if (kind := request.query_params.get("kind", "")) not in FILES:
            raise FieldError(f"Give one of: {', '.join(FILES)}.", "kind")
        assert flood
        name, contents = flood.file(kind)
        return as_download(contents, name, "application/octet-stream")

    def _scrutiny(self) -> Scrutiny:
        application, profile = self.get_object(), self.request.query_params.get("profile") or None
        scrutiny = scrutiny_of(application, self.shown_revision(application), profile)
        if profile not in (None, *scrutiny.other_profiles):
            others = some(scrutiny.other_profiles) if scrutiny.other_profiles else "none"
            raise FieldError(f"Leave it out for the base flood. This study's other profiles are: {others}.", "profile")
        return scrutiny
