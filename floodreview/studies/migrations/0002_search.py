"""On PostgreSQL, trigram indexes for `icontains`. Without the pg_trgm extension a search is slower, but the same."""

from typing import Any

from django.db import DatabaseError, migrations, transaction

SEARCHED = {
    "studies_application": ("title", "address", "paper_applicant"),
    "parcels_parcel": ("number", "address", "owner"),
    "accounts_user": ("name", "firm"),
}


def add(apps: Any, editor: Any) -> None:
    if editor.connection.vendor != "postgresql":
        return
    try:
        with transaction.atomic():
            editor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
    except DatabaseError:
        return
    for table, columns in SEARCHED.items():
        indexed = ", ".join(f"UPPER({column}::text) gin_trgm_ops" for column in columns)
        editor.execute(f"CREATE INDEX IF NOT EXISTS {table}_search ON {table} USING gin ({indexed})")


class Migration(migrations.Migration):
    dependencies = [("studies", "0001_initial")]
    operations = [migrations.RunPython(add, migrations.RunPython.noop)]
