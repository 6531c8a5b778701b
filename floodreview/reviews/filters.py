"""Searching applications, for the queue and the API."""

from typing import Any

import django_filters
from django.db.models import QuerySet

from floodreview.communities.models import Community
from floodreview.reviews import current
from floodreview.studies.models import Application, ApplicationQuerySet, Status
from hydraulics.criteria.findings import Outcome

VERDICTS = [(outcome.value, outcome.label) for outcome in Outcome if outcome != Outcome.NOT_APPLICABLE]


class ApplicationFilter(django_filters.FilterSet):
    q = django_filters.CharFilter(label="Search", method="search")
    status = django_filters.ChoiceFilter(choices=Status.choices, empty_label="Any")
    community = django_filters.ModelChoiceFilter(
        queryset=Community.objects.all(), to_field_name="slug", empty_label="Any"
    )

    def search(self, applications: ApplicationQuerySet, name: str, text: Any) -> QuerySet[Application]:
        """Every word must be somewhere: in the title, address, parcel, applicant or application number."""
        for word in text.split()[:8]:
            applications = applications.mentioning(word)
        return applications

    def with_verdict(self, applications: QuerySet[Application], name: str, verdict: str) -> QuerySet[Application]:
        """Today's. One that has yet to be assessed anew could have any, so it is not hidden."""
        current.catch_up(applications, self.request.user)
        return applications.filter(current.has_verdict(verdict) | current.STALE)


class QueueFilter(ApplicationFilter):
    verdict = django_filters.ChoiceFilter(label="Findings", method="with_verdict", choices=VERDICTS, empty_label="Any")
    assigned = django_filters.ChoiceFilter(
        label="Assigned to", method="assigned_to", choices=[("me", "Me"), ("nobody", "Nobody")], empty_label="Anyone"
    )

    def assigned_to(self, applications: QuerySet[Application], name: str, who: str) -> QuerySet[Application]:
        return applications.filter(assignment__official=self.request.user if who == "me" else None)
