"""Triggers with which the database itself refuses to change or delete a permanent record."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.apps import apps
from django.db import connection, transaction

from floodreview.records.ledger import Entry
from floodreview.records.models import Permanent

_REFUSAL = "A permit record is never changed or deleted."
_FUNCTION = f"""CREATE OR REPLACE FUNCTION permanent_record() RETURNS trigger LANGUAGE plpgsql AS
    $$BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{_REFUSAL}'; END$$"""


def permanent_models() -> list[type[Permanent]]:
    return [model for model in apps.get_models() if issubclass(model, Permanent)]


@transaction.atomic
def install() -> None:
    refused = {model._meta.db_table: ("UPDATE", "DELETE") for model in permanent_models()}
    present = set(connection.introspection.table_names())
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(_FUNCTION)
        for table, changes in (refused | {Entry._meta.db_table: ("DELETE",)}).items():
            if table not in present:
                continue
            if connection.vendor == "postgresql":
                cursor.execute(
                    f'CREATE OR REPLACE TRIGGER permanent BEFORE {" OR ".join(changes)} OR TRUNCATE ON "{table}" '
                    "EXECUTE FUNCTION permanent_record()"
                )
                continue
            for change in changes:
                cursor.execute(
                    f'CREATE TRIGGER IF NOT EXISTS "permanent_{table}_{change}" BEFORE {change} ON "{table}" '
                    f"BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"
                )


def remove() -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("DROP FUNCTION IF EXISTS permanent_record CASCADE")
            return
        cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger' AND name LIKE 'permanent%'")
        for (name,) in cursor.fetchall():
            cursor.execute(f'DROP TRIGGER "{name}"')


@contextmanager
def lifted() -> Iterator[None]:
    connection.check_constraints()  # PostgreSQL alters no table that has checks pending
    remove()
    try:
        yield
    finally:
        install()


def before_migrating(plan: Any = None, **kwargs: Any) -> None:
    """A migration may have to rebuild a table, or fill a new column."""
    if plan:
        remove()


def after_migrating(**kwargs: Any) -> None:
    install()
