"""Every table as lines of JSON, which either database can read back.

Rows are read and written through the models of the migrations applied when the backup was made, so any later version
can restore it and then migrate it.
"""

import base64
import datetime
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor

from hydraulics.core.errors import InputError

Table = type[models.Model]
Migrations = list[tuple[str, str]]

# These would do harm if they came back to life: sign-ins, lockouts, and work that was half done.
_PASSING = {"sessions", "axes", "jobs", "repeats"}
_AT_A_TIME = 100


@contextmanager
def snapshot() -> Iterator[None]:
    """One moment's view of the database, which holds up no writer."""
    database: Any = connection
    database.ensure_connection()
    if database.vendor == "sqlite":
        database.transaction_mode = "DEFERRED"  # until it next connects
    with transaction.atomic():
        if database.vendor == "postgresql":
            database.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield
    database.close()


def applied_migrations() -> Migrations:
    return sorted(MigrationExecutor(connection).loader.applied_migrations)


def require_known(migrations: Migrations) -> None:
    known = MigrationExecutor(connection).loader.graph.nodes
    if unknown := [".".join(key) for key in migrations if key not in known]:
        raise InputError(f"The data is from a later version of FloodReview (it has {unknown[0]}). Install that first.")


def require_migrated() -> None:
    require_known(applied_migrations())
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise InputError("The database is older than this version. Run “floodreview migrate” first.")


def tables_after(migrations: Migrations) -> list[Table]:
    require_known(migrations)
    found = MigrationExecutor(connection).loader.project_state(migrations).apps.get_models(include_auto_created=True)
    return [
        model
        for model in found
        if model._meta.managed and not model._meta.proxy and model._meta.app_label not in _PASSING
    ]


def create(migrations: Migrations) -> None:
    """Build the empty tables as they stood then."""
    executor = MigrationExecutor(connection)
    executor.migrate(
        [node for node in migrations if not set(executor.loader.graph.node_map[node].children) & set(migrations)]
    )


def read(table: Table) -> Iterator[dict[str, Any]]:
    return table._base_manager.order_by("pk").values(*(f.attname for f in _columns(table))).iterator(_AT_A_TIME)


def as_line(row: dict[str, Any]) -> bytes:
    return json.dumps(row, default=_as_text).encode() + b"\n"


def write(table: Table, lines: Iterable[bytes]) -> None:
    """By plain SQL, since saving a model would stamp it with today's date."""
    columns, quote = _columns(table), connection.ops.quote_name
    name, rows = quote(table._meta.db_table), map(json.loads, lines)
    names, marks = ", ".join(quote(field.column) for field in columns), ", ".join(["%s"] * len(columns))
    insert = f"INSERT INTO {name} ({names}) VALUES ({marks})"
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {name}")  # a migration may have put rows there
        while batch := list(islice(rows, _AT_A_TIME)):
            cursor.executemany(insert, [[_stored(field, row[field.attname]) for field in columns] for row in batch])
        for statement in connection.ops.sequence_reset_sql(no_style(), [table]):
            cursor.execute(statement)


def _columns(table: Table) -> list[Any]:
    return [field for field in table._meta.local_concrete_fields if not field.generated]


def _as_text(value: Any) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return value.isoformat() if isinstance(value, datetime.date | datetime.time) else str(value)


def _stored(field: Any, value: Any) -> Any:
    if value is None and field.null:
        return None
    if isinstance(field, models.JSONField):
        return field.get_db_prep_value(value, connection)
    return field.get_db_prep_save(field.to_python(value), connection)
