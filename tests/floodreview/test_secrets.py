"""The secret key: what it protects, and replacing it."""

import importlib
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection
from django_otp.oath import totp
from django_otp.plugins.otp_static.models import StaticDevice
from django_otp.plugins.otp_totp.models import TOTPDevice

from floodreview.accounts import second_factor
from floodreview.api.models import Token
from floodreview.operations import rotation, tables, tampering
from floodreview.records import guards, keyring, ledger
from floodreview.reports.models import Report, SigningKey
from floodreview.reports.verification import is_intact
from floodreview.studies.models import Event
from hydraulics.core.errors import InputError
from tests.floodreview.test_accounts import set_up_app
from tests.floodreview.test_records import sql

SECOND, THIRD = "second-key-" * 5, "third-key-" * 5

pytestmark = pytest.mark.usefixtures("blank_reports")


@pytest.fixture(autouse=True)
def first(settings):
    """The first secret key. Setting it here has it put back after the test."""
    settings.SECRET_KEY = "first-key-" * 5
    return settings.SECRET_KEY


def everything_stored():
    every = tables.tables_after(tables.applied_migrations())
    return b"".join(tables.as_line(row) for table in every for row in tables.read(table)).decode()


def test_all_that_was_stored_is_good_after_two_rotations(draft, submit, people, browse, client, first):
    key, codes = set_up_app(browse(people.rival))
    token = Token.issue(people.applicant, "Script")
    submit(draft())
    ledger.chain()
    anchor = str(ledger.head())
    for secret in (SECOND, THIRD):
        rotation.rotate(secret)
        submit(draft())

    assert not list(tampering.faults(anchor))
    assert [is_intact(report.file.read()) for report in Report.objects.all()] == [True] * 3
    assert SigningKey.objects.count() == 1
    assert client.get("/api/v1/applications/", headers={"Authorization": f"Bearer {token}"}).status_code == 200
    assert second_factor.accepts(people.rival, f"{totp(key, drift=1):06d}")
    assert second_factor.accepts(people.rival, codes[0])
    stored = everything_stored()
    assert not [each for each in (first, SECOND, THIRD, key.hex(), *codes) if each in stored]


def test_a_process_with_the_replaced_key_writes_no_record(draft, people, settings, first):
    application = draft()
    rotation.rotate(SECOND)
    settings.SECRET_KEY = first
    [fault] = tampering.faults()
    assert "secret key is not the one" in fault
    with pytest.raises(keyring.WrongSecretError):
        application.record("assigned", people.administrator)


def test_whoever_learns_the_old_key_cannot_rewrite_its_records(draft, submit, people, first):
    submit(draft()).record("assigned", people.administrator)
    rotation.rotate(SECOND)
    *_, before, last = ledger.Entry.objects.order_by("position")
    with guards.lifted():
        sql(f"UPDATE studies_event SET note = 'Forged' WHERE id = {last.row}")
        connection.check_constraints()
    forged = ledger.record_digest(Event.objects.get(pk=last.row), last.columns, first)
    last.digest = ledger.chain_digest(last.position, before.digest, forged, first)
    last.save()
    [fault] = tampering.faults()
    assert "no longer holds" in fault


def test_rotating_hides_no_earlier_fault(draft, submit):
    submit(draft())
    with guards.lifted():
        sql("UPDATE studies_revision SET study_json = study_json || ' '")
        connection.check_constraints()
    rotation.rotate(SECOND)
    [fault] = tampering.faults()
    assert "has been changed" in fault


def test_a_short_used_or_mistaken_key_changes_nothing(draft, submit, settings, first):
    submit(draft())
    for secret, cause in {"short": "at least 50", first: "used that secret key already"}.items():
        with pytest.raises(InputError, match=cause):
            rotation.rotate(secret)
    settings.SECRET_KEY = THIRD
    with pytest.raises(keyring.WrongSecretError):
        rotation.rotate(SECOND)
    settings.SECRET_KEY = first
    assert (keyring.retired(), list(tampering.faults())) == ([], [])


def test_the_migration_protects_what_was_in_the_clear_but_not_with_a_mistaken_key(
    draft, submit, people, settings, first
):
    protect = importlib.import_module("floodreview.accounts.migrations.0002_authenticator").protect
    submit(draft())
    key = TOTPDevice.objects.create(user=people.rival).bin_key
    StaticDevice.objects.create(user=people.rival).token_set.create(token="abcdefgh")
    settings.SECRET_KEY = SECOND
    with pytest.raises(keyring.WrongSecretError):
        protect(apps, SimpleNamespace(connection=connection))
    settings.SECRET_KEY = first
    protect(apps, SimpleNamespace(connection=connection))
    assert not [each for each in (key.hex(), "abcdefgh") if each in everything_stored()]
    assert all(second_factor.accepts(people.rival, code) for code in (f"{totp(key):06d}", "abcdefgh"))


def test_the_command_takes_the_new_key_from_the_environment(processes, draft, submit, first):
    submit(draft())
    old = {"FLOODREVIEW_SECRET_KEY": first}
    assert "FLOODREVIEW_NEW_SECRET_KEY" in processes.run("floodreview", "rotate-secret", status=2, **old)
    assert SECOND not in processes.run("floodreview", "rotate-secret", FLOODREVIEW_NEW_SECRET_KEY=SECOND, **old)
    assert "secret key is not the one" in processes.run("floodreview", "migrate", status=2, **old)
    assert "are intact" in processes.run("floodreview", "check-records", FLOODREVIEW_SECRET_KEY=SECOND)
