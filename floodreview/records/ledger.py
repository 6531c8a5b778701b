"""A keyed hash of every permanent record, chained in order, so that a change made past the guards shows.

The key is the server's secret of that day, which the database alone does not give away. Ledgers are kept for decades:
never change how a digest is made, nor rename or rewrite a column that an entry covers.
"""

import datetime
import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from django.db import IntegrityError, models, transaction
from django.utils.crypto import salted_hmac

from floodreview.records import keyring


class Entry(models.Model):
    """Written with its record, and chained just after the commit, so that no two transactions wait on the chain."""

    kind = models.CharField(max_length=100)  # the record's model
    row = models.CharField(max_length=40)
    columns = models.JSONField()  # those of its day, so that a later version may add more
    position = models.PositiveBigIntegerField(null=True, unique=True)
    digest = models.CharField(max_length=64)  # the record's until it is chained, and then the chain's

    class Meta:
        db_table = "records_ledger"
        constraints = [models.UniqueConstraint(fields=["kind", "row"], name="one_entry_to_a_record")]

    def __str__(self) -> str:
        return f"{self.position}:{self.digest}"


def enter(record: models.Model) -> None:
    keyring.retired()  # stops a process that still has a replaced key, whose entries would never check
    columns = [field.attname for field in record._meta.concrete_fields]
    stored = type(record)._base_manager.get(pk=record.pk)  # as the database will give it back
    Entry.objects.create(
        kind=record._meta.label_lower, row=str(record.pk), columns=columns, digest=record_digest(stored, columns)
    )
    transaction.on_commit(chain, robust=True)


def chain() -> None:
    """Add each waiting entry to the chain. Of two that try for one position at once, the loser looks again."""
    waiting = Entry.objects.filter(position=None)
    while entry := waiting.order_by("pk").first():
        last = head()
        position, previous = ((last.position or 0) + 1, last.digest) if last else (1, "")
        with suppress(IntegrityError), transaction.atomic():
            waiting.filter(pk=entry.pk).update(position=position, digest=chain_digest(position, previous, entry.digest))


def head() -> Entry | None:
    return Entry.objects.filter(position__isnull=False).order_by("position").last()


def record_digest(record: models.Model, columns: Sequence[str], secret: str | None = None) -> str:
    return _keyed([record._meta.label_lower, {column: _plain(getattr(record, column)) for column in columns}], secret)


def chain_digest(position: int, previous: str, record: str, secret: str | None = None) -> str:
    return _keyed([position, previous, record], secret)


def _keyed(value: Any, secret: str | None) -> str:
    return salted_hmac("ledger", json.dumps(value, sort_keys=True, default=str), secret, algorithm="sha256").hexdigest()


def _plain(value: Any) -> Any:
    """A value in a form that is the same in every database. A file counts by its content."""
    match value:
        case models.fields.files.FieldFile():
            return value.name and [value.name, _file_sha256(value)]
        case datetime.datetime():
            return value.astimezone(datetime.UTC).isoformat()
        case bytes() | memoryview():
            return value.hex()
        case float() if value.is_integer():  # PostgreSQL's JSON keeps neither -0.0 nor 1e20 as written
            return int(value)
        case dict():
            return {key: _plain(each) for key, each in value.items()}
        case list():
            return [_plain(each) for each in value]
    return value


def _file_sha256(file: Any) -> str | None:
    digest = hashlib.sha256()
    try:
        with file.storage.open(file.name) as opened:
            for chunk in opened.chunks():
                digest.update(chunk)
    except FileNotFoundError:
        return None
    return digest.hexdigest()
