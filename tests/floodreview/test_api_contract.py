"""Schemathesis sends requests made from the schema, good and bad. FLOODREVIEW_FUZZ=50 sends that many to each."""

import os

import pytest
import schemathesis
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from floodreview.api.access import RateLimit
from floodreview.api.models import Token
from floodreview.jobs.models import Job
from floodreview.reports.models import Report
from floodreview.reviews import services
from tests.examples import example

EXAMPLES = int(os.environ.get("FLOODREVIEW_FUZZ") or 2)
WHOLE_STUDIES = ("POST /api/v1/applications/", "PUT /api/v1/applications/{id}/study/")  # which take seconds to make up
CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]


@pytest.fixture
def schema(monkeypatch, db):
    """Served in this process, inside the test's own transaction."""
    monkeypatch.setattr(RateLimit, "THROTTLE_RATES", {"user": "1000000/minute"})
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/schema/", get_wsgi_application())
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


def test_no_request_finds_a_server_error_or_an_undescribed_answer(
    schema, draft, submit, people, county, blank_reports, monkeypatch
):
    monkeypatch.setattr("floodreview.reports.unsigned.render_pdf", lambda *args, **context: b"%PDF")
    sent_back, in_review = submit(draft(example("floodway"))), submit(draft())
    services.request_changes(
        application=sent_back, actor=people.reviewer, given=services.ChangeRequest(revision=1, reasons="More")
    )
    secrets = {user: Token.issue(user, "Test") for user in (people.applicant, people.administrator)}
    job, statuses, faults = Job.objects.create(user=people.applicant, arguments={}), set(), []

    def try_out(operation):
        """With the addresses of real rows, and as someone who may act, so that requests get past the door."""
        move = services.MOVES.get(operation.path.split("/")[-2])
        official = bool(move and move.action.roles) or "parcels" in operation.path or "letters" in operation.path
        application = in_review if official else sent_back
        pk = (
            job.pk
            if "jobs" in operation.path
            else application.parcel_id
            if "parcels" in operation.path
            else application.pk
        )
        known = {"id": str(pk), "slug": county.slug, "code": Report.objects.first().code}
        headers = {"Authorization": f"Bearer {secrets[people.administrator if official else people.applicant]}"}

        for mode in schemathesis.GenerationMode:

            @settings(
                max_examples=1 + EXAMPLES // 10 if operation.label in WHOLE_STUDIES else EXAMPLES,
                phases=[Phase.generate],
            )
            @given(operation.as_strategy(generation_mode=mode))
            def send(case):
                case.path_parameters = {name: known[name] for name in case.path_parameters or ()}
                with transaction.atomic():
                    response = case.call(headers=headers)
                    transaction.set_rollback(True)
                statuses.add(response.status_code)
                try:
                    case.validate_response(response, checks=CHECKS)
                except BaseExceptionGroup as group:
                    faults.append(f"{operation.label}: {group.exceptions[0]!s:.400} {case.body!r:.600}")

            if mode.is_positive or operation.body or operation.query:
                send()

    for found in schema.get_all_operations():
        try_out(found.ok())
    assert not faults, "\n".join(faults)
    assert {200, 202, 400} <= statuses
