"""Fills an empty PostgreSQL database to the size of a large county, by copying the demo's records."""

import math

from django.apps import apps
from django.core.management import call_command
from django.db import connection, models, transaction
from django.test import Client

from floodreview.accounts.models import User
from floodreview.demo.seed import seed
from floodreview.parcels.models import Parcel
from floodreview.records import guards
from floodreview.studies.models import Application, Position

STREETS = ["Mesquite", "Palo Verde", "Ocotillo", "Saguaro", "Cholla", "Ironwood", "Juniper", "Willow", "Sycamore"]
_STRIDE = 1000  # copy n of a row has the id n * _STRIDE + its own
_APPLICANTS, _STREAMS = 2000, 200


def fill(parcels: int, applications: int) -> None:
    call_command("migrate", verbosity=0)
    seed()
    for application in Application.objects.filter(submitted_at__isnull=False):
        # Submitting takes the applicant to this page, so its figures are drawn before a reviewer comes.
        (client := Client(headers={"Host": "localhost"})).force_login(application.applicant)
        client.get(application.get_absolute_url())
    examples = Application.objects.count()
    copies = math.ceil(applications / examples) - 1
    street = f"(ARRAY{STREETS})[1 + n % {len(STREETS)}]"
    address = f"(100 + n * 37 % 9000) || ' ' || {street} || ' Road'"
    with guards.lifted(), transaction.atomic():
        _copy(User, _APPLICANTS, "t.id = 1", email="n || t.email", name="'Applicant ' || n", firm="'Firm ' || n % 300")
        number = "to_char(n, 'FM000\"-\"00\"-\"000') || '-' || t.id"
        towns = math.ceil(parcels / Parcel.objects.count())
        _copy(
            Parcel,
            towns,
            number=number,
            bare_number=f"replace({number}, '-', '')",
            address=address,
            owner="'Owner ' || n",
        )
        earlier = "- n * interval '1 day'"
        own = {
            "parcel_id": f"(1 + n % {towns}) * {_STRIDE} + t.parcel_id",
            "applicant_id": f"(1 + n % {_APPLICANTS}) * {_STRIDE} + 1",
            "title": "t.title || ', lot ' || n",
            "address": address,
        } | {column: f"t.{column} {earlier}" for column in ("created_at", "updated_at", "submitted_at")}
        # One copy in so many stays on the demo's streams, and the rest are out of its way.
        stream = f"n % {_STREAMS}"
        elsewhere = {
            name: f"CASE {stream} WHEN 0 THEN t.{name} ELSE ({stream})::text END" for name in ("stream_key", "reach")
        }
        varied = {Application: own, Position: elsewhere | {"longitude": f"t.longitude + {stream} * 0.1"}}
        family = _family()
        for model in family:
            links = [field for field in model._meta.concrete_fields if field.related_model in family]
            moved = {field.column: f"n * {_STRIDE} + t.{field.column}" for field in links}
            _copy(model, copies, **moved | varied.get(model, {}))
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")


def _family() -> list[type[models.Model]]:
    """`Application`, and every table whose rows belong to one."""
    family: list[type[models.Model]] = [Application]
    for member in family:
        family += [
            model
            for model in apps.get_models()
            if model not in family and any(field.related_model is member for field in model._meta.concrete_fields)
        ]
    return family


def _copy(model: type[models.Model], copies: int, where: str = "true", **expressions: str) -> None:
    def value(field: models.Field) -> str:
        if field.primary_key:
            return f"n * {_STRIDE} + t.{field.column}"
        own = f't."{field.column}"'
        unique = f"left(n || '-' || {own}, {field.max_length})" if field.unique and field.max_length else own
        return expressions.get(field.column, unique)

    fields, table = [field for field in model._meta.concrete_fields if not field.generated], model._meta.db_table
    columns = ", ".join(f'"{field.column}"' for field in fields)
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {table} ({columns}) SELECT {', '.join(map(value, fields))} "
            f"FROM generate_series(1, {copies}) n, {table} t WHERE {where}"
        )
        cursor.execute(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), (SELECT max(id) FROM {table}))")
