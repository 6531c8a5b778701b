"""`/api/v1/applications/`. It calls the same functions as the pages, under the same permissions."""

from collections.abc import Callable
from typing import Any, Self

import django_filters
from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import model_validator
from rest_framework import mixins, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from floodreview.api.access import caller
from floodreview.api.records import ApplicationDetailRecord, ApplicationRecord, RevisionRecord
from floodreview.api.schema import PDF, body, described
from floodreview.communities.models import Community
from floodreview.reports.models import Report
from floodreview.reports.views import send_report
from floodreview.reviews import current, services
from floodreview.reviews.filters import VERDICTS, ApplicationFilter
from floodreview.studies import assessing, drafts
from floodreview.studies.access import visible_revision
from floodreview.studies.drafts import import_study
from floodreview.studies.models import EDITABLE, Application, Revision
from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Inputs, Text, ask
from hydraulics.criteria.assessment import Assessment
from hydraulics.criteria.findings import Finding, Outcome
from hydraulics.study.document import Study

REVISION = OpenApiParameter(
    "revision",
    int,
    description="Without it: the draft, for an applicant who can still edit it, and otherwise what was last submitted.",
)
OUTCOME = OpenApiParameter("outcome", enum=[each.value for each in Outcome])


class NewApplication(Inputs):
    """Give a whole `study`, or only the `project` and the other parts afterward."""

    community: Text = ask("Community", "Its slug.")
    study: Study | None = None
    project: drafts.Project | None = None

    @model_validator(mode="after")
    def _one_or_the_other(self) -> Self:
        if (self.study is None) == (self.project is None):
            raise FieldError("Give either a study or a project.", "study")
        return self


class _Filter(ApplicationFilter):
    verdict = django_filters.ChoiceFilter("submitted_revision__verdict", label="As frozen", choices=VERDICTS)
    current_verdict = django_filters.ChoiceFilter(label="With today's facts", method="with_verdict", choices=VERDICTS)
    parcel = django_filters.CharFilter("parcel__number", "iexact", label="Parcel number")
    updated_since = django_filters.IsoDateTimeFilter("updated_at", "gte", label="Changed at or after this time")


def community_named(slug: str) -> Community:
    if community := Community.objects.filter(slug=slug).first():
        return community
    raise FieldError("No community has this slug. /api/v1/communities/ lists them.", "community")


def _frozen(revision: Revision) -> Assessment:
    return revision.assessment


class OneApplication(viewsets.GenericViewSet):
    """What the routes under an application share."""

    queryset = Application.objects.none()  # for the schema
    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> QuerySet[Application]:
        return Application.objects.visible_to(caller(self.request)).for_listing()

    def get_object(self) -> Application:
        return get_object_or_404(self.get_queryset(), pk=self.kwargs["pk"])

    def editable(self) -> Application:
        drafts.check_editable(application := self.get_object(), caller(self.request))
        return application

    def shown_revision(self, application: Application) -> Revision | None:
        """The one asked for; else the draft (None) for an applicant who can still edit it; else the one submitted."""
        if (number := self.request.query_params.get("revision")) is not None:
            return visible_revision(caller(self.request), application.pk, number)
        editing = application.applicant_id == self.request.user.pk and application.status in EDITABLE
        return None if editing else application.submitted_revision

    def detail_of(self, application: Application, code: int = status.HTTP_200_OK) -> Response:
        return Response(ApplicationDetailRecord(application, context={"request": self.request}).data, code)


class Applications(mixins.ListModelMixin, OneApplication):
    serializer_class = ApplicationRecord
    filterset_class = _Filter

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Your own applications, and those submitted where you are staff, the last changed first"""
        page = self.paginate_queryset(self.filter_queryset(self.get_queryset())) or []
        context = {"request": request, "verdicts": current.verdicts(page, caller(request))}
        return self.get_paginated_response(ApplicationRecord(page, many=True, context=context).data)

    @extend_schema(responses=ApplicationDetailRecord)
    def retrieve(self, request: Request, pk: str) -> Response:
        """Its status, revisions, decisions, permit, reports and history"""
        return self.detail_of(self.get_object())

    @extend_schema(request=body(NewApplication), responses={201: ApplicationDetailRecord})
    def create(self, request: Request) -> Response:
        """Start a draft"""
        given = NewApplication.parse(request.data)
        community = community_named(given.community)
        if given.study:
            application = import_study(applicant=caller(request), community=community, study=given.study)
        elif given.project:
            application = drafts.start(applicant=caller(request), community=community, project=given.project)
        return self.detail_of(application, status.HTTP_201_CREATED)

    @extend_schema(parameters=[REVISION], responses={200: described(Study)})
    @action(detail=True)
    def study(self, request: Request, pk: str) -> HttpResponse:
        """The whole application as one study file

        A revision's file is given byte for byte, and has that revision's SHA-256."""
        revision = self.shown_revision(application := self.get_object())
        text = revision.study_json if revision else assessing.build_study(application).to_json()
        return HttpResponse(text, content_type="application/json")

    @extend_schema(request=body(Study), responses={200: described(Study)})
    @study.mapping.put
    def replace_study(self, request: Request, pk: str) -> Response:
        """Replace the whole draft

        The server sets the study's `date`, `community` and `provisions`."""
        application = self.editable()
        drafts.load_study(application=application, actor=caller(request), study=Study.parse(request.data))
        return Response(assessing.build_study(application).to_data())

    @extend_schema(parameters=[REVISION], responses={200: described(Assessment)})
    @action(detail=True)
    def assessment(self, request: Request, pk: str) -> Response:
        """Results, findings and verdict, as frozen

        A draft that has changed is computed in this request. For a large one, post to `analysis/` first."""
        return Response(self._assessment(_frozen).model_dump(mode="json"))

    @extend_schema(parameters=[REVISION, OUTCOME], responses={200: described(tuple[Finding, ...])})
    @action(detail=True)
    def findings(self, request: Request, pk: str) -> Response:
        """The findings alone, worst first, as frozen"""
        return self._findings(self._assessment(_frozen))

    @extend_schema(parameters=[REVISION], responses={200: described(Assessment)})
    @action(detail=True, url_path="current-assessment")
    def current_assessment(self, request: Request, pk: str) -> Response:
        """Results, findings and verdict, as the review page shows them

        While a decision is awaited they are made with today's facts. After it, they are those that it used."""
        return Response(self._assessment(current.assessment_of).model_dump(mode="json"))

    @extend_schema(parameters=[REVISION, OUTCOME], responses={200: described(tuple[Finding, ...])})
    @action(detail=True, url_path="current-findings")
    def current_findings(self, request: Request, pk: str) -> Response:
        """The findings alone, worst first, as the review page shows them"""
        return self._findings(self._assessment(current.assessment_of))

    @extend_schema(request=None, responses=RevisionRecord)
    @action(detail=True, methods=["post"])
    def freeze(self, request: Request, pk: str) -> Response:
        """Fix the draft as a revision, to submit it"""
        return Response(RevisionRecord(services.freeze(application=self.get_object(), actor=caller(request))).data)

    @extend_schema(parameters=[OpenApiParameter("code", location="path", pattern="^[0-9a-f]+$")], responses=PDF)
    @action(detail=True, url_path="reports/(?P<code>[0-9a-f]+)")
    def report(self, request: Request, pk: str, code: str) -> HttpResponseBase:
        """A signed report"""
        get_object_or_404(Report, code=code, revision__application=self.get_object())
        return send_report(caller(request), code)

    def _assessment(self, of_revision: Callable[[Revision], Assessment]) -> Assessment:
        if revision := self.shown_revision(application := self.get_object()):
            return of_revision(revision)
        return assessing.assess_draft(application, assessing.build_study(application))

    def _findings(self, assessment: Assessment) -> Response:
        outcome = self.request.query_params.get("outcome")
        if outcome is not None and outcome not in tuple(Outcome):
            raise FieldError(f"Give one of: {', '.join(Outcome)}.", "outcome")
        asked = (each for each in assessment.findings if outcome in (None, each.outcome))
        return Response([each.model_dump(mode="json") for each in asked])


def move_view(move: services.Move) -> Any:
    """The route for one of the workflow's actions."""

    class Move(OneApplication):
        @extend_schema(
            description=move.action.label,
            tags=["workflow"],
            request=body(move.inputs),
            responses=ApplicationDetailRecord,
        )
        def perform(self, request: Request, pk: int) -> Response:
            move.action.check(application := self.get_object(), caller(request))
            move.perform(application=application, actor=caller(request), given=move.inputs.parse(request.data or {}))
            return self.detail_of(application)

    return Move.as_view({"post": "perform"})
