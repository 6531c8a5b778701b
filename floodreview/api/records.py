"""What the API says of each kind of row."""

from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.reverse import reverse

from floodreview.accounts.models import User
from floodreview.api.schema import described
from floodreview.communities.models import Community, Membership
from floodreview.jobs.models import Job, State
from floodreview.parcels.models import Parcel
from floodreview.permits.models import Permit
from floodreview.reports.models import Report
from floodreview.reviews import current, workflow
from floodreview.reviews.models import Decision
from floodreview.reviews.reading import mark_of
from floodreview.studies.access import history, visible_revisions
from floodreview.studies.findings import Difference, differences
from floodreview.studies.models import Application, Event, Revision
from hydraulics.criteria.assessment import Assessment
from hydraulics.rules.provisions import Provision


class MembershipRecord(serializers.ModelSerializer):
    community = serializers.CharField(source="community.slug")

    class Meta:
        model = Membership
        fields = ["community", "role"]


class UserRecord(serializers.ModelSerializer):
    roles = MembershipRecord(source="memberships", many=True)

    class Meta:
        model = User
        fields = ["email", "name", "firm", "roles"]


class CommunityRecord(serializers.ModelSerializer):
    url = serializers.HyperlinkedIdentityField("api-community-detail", lookup_field="slug")

    class Meta:
        model = Community
        fields = ["slug", "url", "name", "rules"]


class CommunityDetailRecord(CommunityRecord):
    provisions = serializers.SerializerMethodField()

    class Meta(CommunityRecord.Meta):
        fields = [*CommunityRecord.Meta.fields, "provisions"]

    @extend_schema_field(described(dict[str, Provision], given=True))
    def get_provisions(self, community: Community) -> dict[str, Any]:
        return {name: each.to_data() for name, each in community.provisions(timezone.localdate()).items()}


class ParcelRecord(serializers.ModelSerializer):
    url = serializers.HyperlinkedIdentityField("api-parcel-detail")
    community = serializers.CharField(source="community.slug", read_only=True)

    class Meta:
        model = Parcel
        fields = ["id", "url", "community", "number", "address", "owner"]
        read_only_fields = ["number"]
        validators: list[Any] = []


class RevisionRecord(serializers.ModelSerializer):
    class Meta:
        model = Revision
        fields = ["number", "sha256", "verdict", "engine_version", "frozen_at"]


class EventRecord(serializers.ModelSerializer):
    revision = serializers.IntegerField(source="revision.number", allow_null=True)

    class Meta:
        model = Event
        fields = ["at", "verb", "actor_name", "revision", "note"]


class DecisionRecord(serializers.ModelSerializer):
    revision = serializers.IntegerField(source="revision.number")
    conditions = serializers.ListField(child=serializers.CharField(), source="condition_list")

    class Meta:
        model = Decision
        fields = ["revision", "outcome", "name", "at", "conditions", "reasons"]


class ReportRecord(serializers.ModelSerializer):
    revision = serializers.IntegerField(source="revision.number")
    url = serializers.SerializerMethodField()
    verify_url = serializers.SerializerMethodField()

    class Meta:
        model = Report
        fields = ["kind", "revision", "sha256", "issued_at", "url", "verify_url"]

    def get_url(self, report: Report) -> str:
        return reverse(
            "api-application-report", [report.revision.application_id, report.code], request=self.context["request"]
        )

    def get_verify_url(self, report: Report) -> str:
        return self.context["request"].build_absolute_uri(report.get_absolute_url())


class PermitRecord(serializers.ModelSerializer):
    expires_on = serializers.DateField()
    state = serializers.CharField(help_text="open, expired, closed or revoked")

    class Meta:
        model = Permit
        fields = ["number", "issued_on", "expires_on", "state"]


class ApplicationRecord(serializers.ModelSerializer):
    url = serializers.HyperlinkedIdentityField("api-application-detail")
    number = serializers.CharField()
    community = serializers.CharField(source="community.slug")
    parcel = serializers.CharField(source="parcel.number")
    applicant = serializers.CharField(source="applicant_name")
    revision = serializers.IntegerField(source="submitted_revision.number", allow_null=True)
    verdict = serializers.CharField(source="submitted_revision.verdict", allow_null=True, help_text="As frozen.")
    current_verdict = serializers.SerializerMethodField(
        help_text="With today's facts, or as it was decided. Null in a list while it is being assessed anew."
    )

    class Meta:
        model = Application
        fields = ["id", "number", "url", "title", "community", "parcel", "address", "applicant", "status"]
        fields += ["revision", "verdict", "current_verdict", "submitted_at", "updated_at"]

    def get_current_verdict(self, application: Application) -> str | None:
        return self.context["verdicts"][application.pk]

    def to_representation(self, application: Application) -> Any:
        record = super().to_representation(application)
        if application.applicant_id == self.context["request"].user.pk:  # who reads back what they have saved
            project = application.project
            record |= {"title": project.title, "parcel": project.parcel.number, "address": project.address}
        return record


class ApplicationDetailRecord(ApplicationRecord):
    permit = PermitRecord(allow_null=True)
    actions = serializers.SerializerMethodField(help_text="What you may do to it now.")
    revisions = serializers.SerializerMethodField()
    decisions = serializers.SerializerMethodField()
    reports = serializers.SerializerMethodField()
    history = serializers.SerializerMethodField()
    current_findings_sha256 = serializers.SerializerMethodField(
        help_text="Give it with a decision as `findings_sha256`, to be refused if the findings have since changed."
    )
    changed_findings = serializers.SerializerMethodField(help_text="Those that now differ from the frozen ones.")

    class Meta(ApplicationRecord.Meta):
        fields = [*ApplicationRecord.Meta.fields, "actions", "revisions", "decisions", "permit", "reports", "history"]
        fields += ["current_findings_sha256", "changed_findings"]

    def to_representation(self, application: Application) -> Any:
        revision = application.submitted_revision
        self._current: Assessment | None = current.assessment_of(revision) if revision else None
        return super().to_representation(application)

    def get_current_verdict(self, application: Application) -> str | None:
        return self._current.verdict if self._current else None

    def get_current_findings_sha256(self, application: Application) -> str | None:
        return mark_of(self._current) if self._current else None

    @extend_schema_field(described(tuple[Difference, ...]))
    def get_changed_findings(self, application: Application) -> Any:
        if not (application.submitted_revision and self._current):
            return []
        changed = differences(application.submitted_revision.assessment, self._current)
        return [each.model_dump(mode="json") for each in changed]

    def get_actions(self, application: Application) -> list[str]:
        return [action.key for action in workflow.open_actions(application, self.context["request"].user)]

    @extend_schema_field(RevisionRecord(many=True))
    def get_revisions(self, application: Application) -> Any:
        revisions = visible_revisions(application, self.context["request"].user)
        return RevisionRecord(revisions.defer("study_json", "assessment_json"), many=True).data

    @extend_schema_field(DecisionRecord(many=True))
    def get_decisions(self, application: Application) -> Any:
        return DecisionRecord(_of(Decision, application), many=True).data

    @extend_schema_field(ReportRecord(many=True))
    def get_reports(self, application: Application) -> Any:
        return ReportRecord(_of(Report, application), many=True, context=self.context).data

    @extend_schema_field(EventRecord(many=True))
    def get_history(self, application: Application) -> Any:
        return EventRecord(history(application), many=True).data


class JobRecord(serializers.ModelSerializer):
    url = serializers.HyperlinkedIdentityField("api-job-detail")
    output_url = serializers.SerializerMethodField(help_text="The file that it made, if any.")

    class Meta:
        model = Job
        fields = ["id", "url", "title", "state", "progress", "message", "output_url", "created_at"]

    def get_output_url(self, job: Job) -> str | None:
        made = job.state == State.DONE and job.output
        return reverse("api-job-output", [job.pk], request=self.context["request"]) if made else None


def _of(model: Any, application: Application) -> Any:
    rows = model.objects.filter(revision__application=application).select_related("revision").order_by("pk")
    return rows.defer("revision__study_json", "revision__assessment_json")
