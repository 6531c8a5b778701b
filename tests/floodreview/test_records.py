"""Permanent records: the database refuses to change them, and a change forced past it is found."""

import datetime

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import IntegrityError, connection, models, transaction

from floodreview.operations import tampering
from floodreview.records import guards, ledger
from floodreview.reports.models import Report
from floodreview.reviews import services
from floodreview.studies.models import Event, Revision


@pytest.fixture
def denied(blank_reports, draft, submit, people):
    application = submit(draft())
    services.deny(application=application, actor=people.administrator, given=services.Denial(revision=1, reasons="Low"))
    assert not list(tampering.faults())
    return application


def sql(*statements):
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def test_the_database_refuses_to_change_or_delete_any_record(denied):
    tables = [model._meta.db_table for model in guards.permanent_models() if model.objects.exists()]
    assert {"studies_event", "studies_revision", "reviews_decision", "reports_report"} <= set(tables)
    for table in tables:
        for statement in (f"UPDATE {table} SET id = id", f"DELETE FROM {table}"):
            with pytest.raises(IntegrityError, match="never changed"), transaction.atomic():
                sql(statement)


def test_nothing_cascades_into_a_record(denied):
    for model in guards.permanent_models():
        for field in model._meta.concrete_fields:
            assert not field.is_relation or field.remote_field.on_delete is models.PROTECT, field
    for owner in (denied, denied.applicant, denied.parcel, denied.community):
        with pytest.raises(models.ProtectedError):
            owner.delete()


FORGED = (
    "INSERT INTO studies_event (application_id, verb, actor_id, actor_name, note, at) "
    "SELECT application_id, 'assigned', actor_id, actor_name, note, at FROM studies_event WHERE verb = 'denied'"
)
FROZEN_ENTRY = "kind = 'studies.event' AND row IN (SELECT CAST(id AS TEXT) FROM studies_event WHERE verb = 'frozen')"


@pytest.mark.parametrize(
    ("statements", "finding"),
    [
        (["UPDATE reviews_decision SET outcome = 'approved'"], "has been changed"),
        (["UPDATE studies_revision SET study_json = study_json || ' '"], "has been changed"),
        (["DELETE FROM studies_event WHERE verb = 'frozen'"], "has been deleted"),
        (
            [f"DELETE FROM records_ledger WHERE {FROZEN_ENTRY}", "DELETE FROM studies_event WHERE verb = 'frozen'"],
            "removed",
        ),
        ([FORGED], "no ledger entry"),
        (["UPDATE studies_application SET status = 'approved'"], "its history says denied"),
        (["UPDATE studies_application SET submitted_revision_id = NULL"], "another revision"),
    ],
)
def test_each_change_forced_past_the_guards_is_found(denied, statements, finding):
    with guards.lifted():
        sql(*statements)
        connection.check_constraints()
    [fault] = tampering.faults()
    assert finding in fault


def test_the_chain_cannot_be_rebuilt_around_a_gap(denied):
    with guards.lifted():
        sql(f"DELETE FROM records_ledger WHERE {FROZEN_ENTRY}", "DELETE FROM studies_event WHERE verb = 'frozen'")
        sql("UPDATE records_ledger SET position = NULL")
        connection.check_constraints()
    assert len(list(tampering.faults())) == ledger.Entry.objects.count()


def test_a_lost_or_replaced_file_is_found(denied):
    name = Report.objects.last().file.name
    default_storage.delete(name)
    assert f"lost its file {name}" in next(tampering.faults())
    default_storage.save(name, ContentFile(b"%PDF another"))
    assert f"its file {name} has been changed" in next(tampering.faults())


def test_an_anchor_shows_that_the_newest_records_are_gone(denied, people):
    denied.record("assigned", people.administrator)
    ledger.chain()
    anchor, last = str(ledger.head()), ledger.head()
    assert not list(tampering.faults(anchor))
    with guards.lifted():
        sql(f"DELETE FROM records_ledger WHERE id = {last.pk}", f"DELETE FROM studies_event WHERE id = {last.row}")
        connection.check_constraints()
    assert "no longer holds" in next(tampering.faults(anchor))


def test_a_digest_does_not_depend_on_how_a_database_writes_values():
    noon = datetime.datetime(2026, 1, 1, 12, tzinfo=datetime.UTC)
    one = Revision(frozen_at=noon, verdict={"a": -0.0, "b": [1e20]})
    other = Revision(
        frozen_at=noon.astimezone(datetime.timezone(-datetime.timedelta(hours=7))), verdict={"b": [10**20], "a": 0}
    )
    assert ledger.record_digest(one, ["frozen_at", "verdict"]) == ledger.record_digest(other, ["frozen_at", "verdict"])
    assert ledger.record_digest(Event(note="a"), ["note"]) != ledger.record_digest(Event(note="b"), ["note"])
