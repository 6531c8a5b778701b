"""The files that go with an application."""

from typing import Annotated

from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import Field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from floodreview.api.access import caller
from floodreview.api.applications import OneApplication
from floodreview.api.schema import FILE, form
from floodreview.studies.attachments import attach, visible_attachments
from floodreview.studies.models import Attachment
from floodreview.studies.views.attachments import send_attachment
from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Inputs, Text


class _About(Inputs):
    topic: Annotated[Text, Field(max_length=120)] = ""
    note: Text = ""


class AttachmentRecord(serializers.ModelSerializer):
    url = serializers.SerializerMethodField()

    class Meta:
        model = Attachment
        fields = ["url", "filename", "size", "sha256", "topic", "note", "name", "at"]

    def get_url(self, file: Attachment) -> str:
        return reverse("api-files-attachment", [file.application_id, file.code], request=self.context["request"])


@extend_schema(tags=["attachments"])
class Attachments(OneApplication):
    serializer_class = AttachmentRecord
    pagination_class = None
    parser_classes = [MultiPartParser]

    @extend_schema(responses=AttachmentRecord(many=True))
    @action(detail=True)
    def attachments(self, request: Request, pk: str) -> Response:
        """The attachments that you may see"""
        return Response(self.get_serializer(visible_attachments(self.get_object(), caller(request)), many=True).data)

    @extend_schema(
        request=form(["file"], file=FILE, topic={"type": "string"}, note={"type": "string"}),
        responses={201: AttachmentRecord},
    )
    @attachments.mapping.post
    def attach(self, request: Request, pk: str) -> Response:
        """Attach a file"""
        application, upload = self.get_object(), request.FILES.get("file")
        if not isinstance(upload, UploadedFile):
            raise FieldError("Send a file.", "file")
        about = _About.parse(request.POST.dict()).model_dump()
        attached = attach(application=application, actor=caller(request), upload=upload, **about)
        return Response(self.get_serializer(attached).data, status.HTTP_201_CREATED)

    @extend_schema(
        parameters=[OpenApiParameter("code", location="path", pattern="^[0-9a-f]+$")],
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    @action(detail=True, url_path="attachments/(?P<code>[0-9a-f]+)")
    def attachment(self, request: Request, pk: str, code: str) -> FileResponse:
        """One attachment's file"""
        return send_attachment(self.get_object(), caller(request), code)
