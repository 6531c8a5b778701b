"""`/api/v1/communities/{slug}/lookup/` and `letters/`."""

from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import exceptions, mixins, permissions, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse
from rest_framework.views import APIView

from floodreview.accounts.models import User
from floodreview.api.access import caller
from floodreview.api.schema import JSON, PDF, body, described
from floodreview.communities.models import Community
from floodreview.lookups import access, letters, places
from floodreview.lookups.models import Letter
from floodreview.parcels import land
from floodreview.parcels.answers import look_up_in
from floodreview.ui.downloads import as_download
from hydraulics.maps.lookup import Lookup

_WHERE = [
    OpenApiParameter(name, description=f"{field.title}. {field.description or ''}".strip())
    for name, field in places.Where.model_fields.items()
]


class PlaceLookup(Lookup):
    place: str
    parcel: str | None  # for a point, the one that it lies in
    address: str | None
    edition: int | None  # of the community's map


class LookUp(APIView):
    permission_classes = [permissions.AllowAny]

    @extend_schema(operation_id="lookup", tags=["lookups"], parameters=_WHERE, responses={200: described(PlaceLookup)})
    def get(self, request: Request, slug: str) -> Response:
        """What the community's flood map says of a point, a parcel or an address

        Give one of the three. No token is needed where the community has made its look-up public."""
        community = _admitted(request, slug)
        where = places.Where.parse({name: request.query_params.get(name) for name in places.Where.model_fields})
        return _answer(community, where.place(community))

    @extend_schema(
        operation_id="lookup_footprint",
        tags=["lookups"],
        request={JSON: {"type": "object", "description": "A GeoJSON polygon, or a feature that holds one."}},
        responses={200: described(PlaceLookup)},
    )
    def post(self, request: Request, slug: str) -> Response:
        """What the community's flood map says of a footprint

        Nothing is stored. No token is needed where the community has made its look-up public."""
        return _answer(_admitted(request, slug), places.of_footprint(request.data))


def _admitted(request: Request, slug: str) -> Community:
    community = get_object_or_404(Community, slug=slug)
    try:
        access.admit(request._request, request.user if isinstance(request.user, User) else None, community, "answers")
    except access.SignInNeededError:
        raise exceptions.NotAuthenticated("This community's look-up is not public. Send a token.") from None
    except access.TooManyError as error:
        raise exceptions.Throttled(error.wait_s) from None
    return community


def _answer(community: Community, place: places.Place) -> Response:
    edition, parcel = land.map_of(community.pk), place.parcel
    answer = PlaceLookup(
        **dict(look_up_in(community, place.shape)),
        place=str(place),
        parcel=parcel and parcel.number,
        address=(parcel and parcel.public_address) or None,
        edition=edition and edition.pk,
    )
    return Response(answer.model_dump(mode="json"))


class LetterRecord(serializers.ModelSerializer):
    number = serializers.CharField()
    parcel = serializers.CharField(source="parcel.number", allow_null=True)
    issued_by = serializers.CharField(source="issuer_name")
    pdf_url = serializers.SerializerMethodField()
    verify_url = serializers.CharField()

    class Meta:
        model = Letter
        fields = [
            *("number", "code", "issued_at", "issued_by", "addressee", "place", "parcel", "edition", "headline"),
            *("zone", "floodway", "bfe_ft", "bfe_is_estimate", "depth_ft", "datum", "panel", "panel_effective_on"),
            *("sha256", "pdf_url", "verify_url"),
        ]

    def get_pdf_url(self, letter: Letter) -> str:
        return reverse("api-letter-pdf", [letter.community.slug, letter.code], request=self.context["request"])


@extend_schema(tags=["lookups"])
@extend_schema_view(
    list=extend_schema(
        description="The community's flood zone determination letters, the newest first\n\nFor its staff.",
        parameters=[OpenApiParameter("q", description="Words in the place, the addressee or the number")],
    )
)
class Letters(mixins.ListModelMixin, viewsets.GenericViewSet):
    queryset = Letter.objects.none()  # for the schema
    serializer_class = LetterRecord
    lookup_field, lookup_value_regex = "code", "[0-9a-f]+"

    def get_queryset(self) -> QuerySet[Letter]:
        community = access.staffed(caller(self.request), self.kwargs["slug"])
        return letters.log_of(community, self.request.query_params.get("q", ""))

    @extend_schema(request=body(letters.LetterRequest), responses={201: LetterRecord})
    def create(self, request: Request, slug: str) -> Response:
        """Sign and issue a letter for a point, a parcel or an address"""
        community = access.staffed(caller(request), slug)
        given = letters.LetterRequest.parse(request.data)
        letter = letters.issue(community=community, actor=caller(request), given=given)
        return Response(self.get_serializer(letter).data, status.HTTP_201_CREATED)

    @extend_schema(responses=PDF)
    @action(detail=True)
    def pdf(self, request: Request, **address: Any) -> FileResponse:
        """A signed letter"""
        letter = self.get_object()
        return as_download(letter.file.open("rb"), letter.filename)
