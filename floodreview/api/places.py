"""`/api/v1/communities/` and `/api/v1/parcels/`."""

from typing import Any

import django_filters
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.forms import Form
from django.urls import reverse
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from floodreview.api.access import caller
from floodreview.api.jobs import started
from floodreview.api.parts import PREVIEW, is_preview, table_of
from floodreview.api.records import CommunityDetailRecord, CommunityRecord, JobRecord, ParcelRecord
from floodreview.api.schema import FILE, body, described, form
from floodreview.communities.access import administered
from floodreview.communities.models import Community
from floodreview.jobs.running import store_uploads
from floodreview.parcels import importing, tables
from floodreview.parcels.models import Parcel, mentioning, parcels_on_file
from floodreview.terrain import uploads
from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Output


class ImportedParcels(Output):
    saved: bool
    notes: tuple[str, ...]
    added: int
    changed: int
    unchanged: int


@extend_schema_view(
    list=extend_schema(description="Every community"),
    retrieve=extend_schema(description="A community, with the rule values in force there today"),
)
class Communities(viewsets.ReadOnlyModelViewSet):
    queryset = Community.objects.all()
    lookup_field, lookup_value_regex = "slug", r"[-\w]+"
    filterset_fields = ["rules"]

    def get_serializer_class(self) -> Any:
        return CommunityRecord if self.action == "list" else CommunityDetailRecord

    @extend_schema(
        tags=["parcels"],
        parameters=[PREVIEW],
        request=form(["table"], table=FILE),
        responses={200: described(ImportedParcels)},
    )
    @action(detail=True, methods=["post"], parser_classes=[MultiPartParser])
    def parcels(self, request: Request, slug: str) -> Response:
        """Add and update parcels from a table of number, address and owner

        For the community's administrator. A blank cell keeps what is stored, and no parcel is removed."""
        community = administered(caller(request), slug)
        saved, read = not is_preview(request), tables.read_parcels(community, table_of(request, "table"))
        if saved:
            read.save()
        counts = {"added": len(read.added), "changed": len(read.changed), "unchanged": read.unchanged}
        return Response(ImportedParcels(saved=saved, notes=tuple(read.notes), **counts).model_dump())

    @extend_schema(
        tags=["parcels"],
        request=form(
            ["files", "kind"],
            files={"type": "array", "items": FILE},
            kind={"type": "string", "enum": list(importing.KINDS)},
            **{name: {"type": "string"} for name in ("fema_community", "field", "system")},
        ),
        responses={202: JobRecord},
    )
    @action(detail=True, methods=["post"], url_path="import-map", parser_classes=[MultiPartParser])
    def import_map(self, request: Request, slug: str) -> Response:
        """Import FEMA's flood map (`kind` is zones) or parcels with their outlines, as a job

        For the community's administrator. The fields are those of the page, but no preview is shown."""
        community, given = administered(caller(request), slug), importing.MapOptions(request.POST)
        files = store_uploads(_files(request, given))
        arguments = given.cleaned_data | {"community": community.pk, "files": files, "ask": False}
        return started(request, "Importing the map", importing.import_map, reverse("parcels-import-map"), **arguments)

    @extend_schema(
        tags=["parcels"],
        request=form(
            ["files", "name"],
            files={"type": "array", "items": FILE},
            **{name: {"type": "string"} for name in uploads.CommunityAnswers.base_fields},
        ),
        responses={202: JobRecord},
    )
    @action(detail=True, methods=["post"], url_path="import-terrain", parser_classes=[MultiPartParser])
    def import_terrain(self, request: Request, slug: str) -> Response:
        """Load the community's terrain, or add tiles to it (`adds` is true), as a job

        For the community's administrator. The fields are those of the page, but no preview is shown."""
        community, given = administered(caller(request), slug), uploads.CommunityAnswers(request.POST)
        arguments = uploads.answer(uploads.receive(caller(request), community, _files(request, given)), given)
        return started(
            request, "Reading the terrain", uploads.read, reverse("terrain", args=[slug]), accept=True, **arguments
        )


def _files(request: Request, given: Form) -> list[UploadedFile]:
    """Those uploaded, if the fields beside them are sound."""
    if not given.is_valid():
        name, (cause, *_) = next(iter(given.errors.items()))
        raise FieldError(str(cause), name)
    if not (files := request.FILES.getlist("files")):
        raise FieldError("Choose the file to import.", "files")
    return files


class _Filter(django_filters.FilterSet):
    q = django_filters.CharFilter(label="Words in the number, address or owner", method="search")
    community = django_filters.CharFilter("community__slug")
    number = django_filters.CharFilter(lookup_expr="iexact")

    def search(self, parcels: QuerySet[Parcel], name: str, text: str) -> QuerySet[Parcel]:
        return mentioning(parcels, text)


@extend_schema_view(
    list=extend_schema(description="The parcels of the communities where you are staff"),
    retrieve=extend_schema(description="One parcel"),
)
class Parcels(mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet):
    queryset = Parcel.objects.none()  # for the schema
    serializer_class = ParcelRecord
    filterset_class = _Filter
    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> QuerySet[Parcel]:
        parcels = parcels_on_file(caller(self.request).roles)
        return parcels.select_related("community").order_by("number", "pk")

    @extend_schema(request=body(tables.ParcelFacts))
    def partial_update(self, request: Request, pk: str) -> Response:
        """Change a parcel's address or owner"""
        parcel, given = self.get_object(), tables.ParcelFacts.parse(request.data).model_dump(exclude_unset=True)
        parcel.correct(**given)
        return Response(self.get_serializer(parcel).data)
