"""Checks the permanent records against the ledger, and each application against its history."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from django.apps import apps
from django.db import models
from django.db.models import Exists, OuterRef, Subquery
from django.db.models.functions import Cast

from floodreview.records import guards, keyring, ledger
from floodreview.records.ledger import Entry
from floodreview.studies.models import Application, Event, Status, Verb

_SUBMITTING = (Verb.SUBMITTED, Verb.RESUBMITTED, Verb.SEALED)
_AT_A_TIME = 100


def faults(anchor: str | None = None) -> Iterator[str]:
    """`anchor` is the ledger's head as noted on an earlier day. Nothing else shows that the newest records are gone."""
    try:
        retired = keyring.retired()
    except keyring.WrongSecretError as error:
        yield str(error)
        return
    ledger.chain()
    yield from _altered(retired)
    yield from _unentered()
    yield from _out_of_step()
    for noted in filter(None, dict.fromkeys([*(each.anchor for each in retired), anchor])):
        if noted not in map(str, Entry.objects.filter(digest=noted.partition(":")[2])):
            yield f"The ledger no longer holds {noted}: records have been removed or replaced since it was noted."


def secret_fits() -> bool:
    """Whether the ledger was made with this server's keys. One sound entry shows it, whatever befell the rest."""
    retired, previous = keyring.retired(), ""
    for entry, record in _entries():
        if record and _matches(entry, record, previous, retired):
            return True
        previous = entry.digest
    return not previous


def _altered(retired: list[keyring.Retired]) -> Iterator[str]:
    position, previous = 0, ""
    for entry, record in _entries():
        position += 1
        follows_on = entry.position == position
        if not follows_on:
            yield f"Ledger entries {position} to {(entry.position or 0) - 1} have been removed."
            position = entry.position or 0
        if record is None:
            yield f"{entry.kind} {entry.row} has been deleted."
        elif follows_on and not _matches(entry, record, previous, retired):
            yield f"{entry.kind} {entry.row} {_what_changed(record)}."
        previous = entry.digest


def _matches(entry: Entry, record: models.Model, previous: str, retired: list[keyring.Retired]) -> bool:
    if not isinstance(entry.columns, list) or not all(hasattr(record, str(column)) for column in entry.columns):
        return False
    position = entry.position or 0
    secret = next((each.secret for each in retired if position <= each.last_position), None)
    digest = ledger.record_digest(record, list(map(str, entry.columns)), secret)
    return entry.digest == ledger.chain_digest(position, previous, digest, secret)


def _what_changed(record: models.Model) -> str:
    fields = [field for field in record._meta.concrete_fields if isinstance(field, models.FileField)]
    for file in filter(None, (getattr(record, field.name) for field in fields)):
        exists = file.storage.exists(file.name)
        return f"or its file {file.name} has been changed" if exists else f"has lost its file {file.name}"
    return "has been changed"


def _entries() -> Iterator[tuple[Entry, models.Model | None]]:
    known = {model._meta.label_lower: model for model in apps.get_models()}
    entries = Entry.objects.filter(position__isnull=False).order_by("position").iterator()
    while batch := list(islice(entries, _AT_A_TIME)):
        rows = defaultdict(list)
        for entry in batch:
            rows[entry.kind].append(entry.row)
        found = {
            (kind, str(record.pk)): record
            for kind in rows.keys() & known.keys()
            for record in known[kind]._base_manager.filter(pk__in=rows[kind])
        }
        yield from ((entry, found.get((entry.kind, entry.row))) for entry in batch)


def _unentered() -> Iterator[str]:
    for model in guards.permanent_models():
        kind = model._meta.label_lower
        entry = Entry.objects.filter(kind=kind, row=Cast(OuterRef("pk"), models.CharField()))
        for pk in model._base_manager.filter(~Exists(entry)).values_list("pk", flat=True):
            yield f"{kind} {pk} was not written by FloodReview: it has no ledger entry."


def _out_of_step() -> Iterator[str]:
    """An application's own row changes as it moves, so it is held to its history instead."""
    latest = Event.objects.filter(application=OuterRef("pk")).order_by("-pk")
    applications = Application.objects.order_by("pk").values_list(
        "pk",
        "status",
        "submitted_revision",
        Subquery(latest.filter(verb__in=[*Status.values, *_SUBMITTING]).values("verb")[:1]),
        Subquery(latest.filter(verb__in=_SUBMITTING).values("revision")[:1]),
    )
    for pk, status, revision, verb, submitted in applications.iterator():
        number, expected = Application(pk=pk).number, Status.SUBMITTED if verb in _SUBMITTING else verb or Status.DRAFT
        if status != expected:
            yield f"{number} is marked {status}, but its history says {expected}."
        if revision != submitted:
            yield f"{number} points to another revision than the one last submitted."
