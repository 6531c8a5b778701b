"""`/api/v1/jobs/`: the caller's own background work."""

from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404
from drf_spectacular.utils import extend_schema
from rest_framework import status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from floodreview.api.access import caller
from floodreview.api.records import JobRecord
from floodreview.api.schema import PDF
from floodreview.jobs import running
from floodreview.jobs.models import Job
from floodreview.ui.downloads import as_download


def started(request: Request, title: str, function: Callable[..., str], back_url: str, **arguments: Any) -> Response:
    job = running.enqueue(caller(request), title, function, back_url, **arguments)
    job.refresh_from_db()
    data = JobRecord(job, context={"request": request}).data
    return Response(data, status.HTTP_202_ACCEPTED, headers={"Location": str(data["url"])})


class Jobs(viewsets.GenericViewSet):
    queryset = Job.objects.none()  # for the schema
    serializer_class = JobRecord
    lookup_value_regex = "[0-9a-f-]+"

    def get_queryset(self) -> QuerySet[Job]:
        return Job.objects.filter(user=caller(self.request))

    def retrieve(self, request: Request, pk: str) -> Response:
        """A job's state and progress

        Ask until `state` is done or failed. `message` says what was done, or why it was not."""
        return Response(self.get_serializer(self.get_object()).data)

    @extend_schema(responses=PDF)
    @action(detail=True)
    def output(self, request: Request, pk: str) -> FileResponse:
        """The file that a job made"""
        if not (job := self.get_object()).output:
            raise Http404
        return as_download(job.output.open("rb"), job.message)
