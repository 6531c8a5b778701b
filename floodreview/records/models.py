"""Rows that are written once. A permit record is evidence, so nothing here offers a way to change it.

The database refuses too (`guards`), and a change forced past it shows in the `ledger`.
"""

from typing import Any, NoReturn

from django.db import models, transaction

from floodreview.records import ledger


class PermanentRecordError(Exception):
    pass


def _refuse(*args: Any, **kwargs: Any) -> NoReturn:
    raise PermanentRecordError("A permit record is never changed or deleted.")


class PermanentQuerySet(models.QuerySet):
    update = delete = _refuse

    def bulk_create(self, objs: Any, *args: Any, **kwargs: Any) -> list[Any]:
        """One at a time, so that each is entered in the ledger."""
        records = list(objs)
        for record in records:
            record.save()
        return records


class Permanent(models.Model):
    objects = models.Manager.from_queryset(PermanentQuerySet)()

    class Meta:
        abstract = True

    def save(self, **kwargs: Any) -> None:
        if not self._state.adding:
            _refuse()
        kwargs["force_insert"] = True
        with transaction.atomic(savepoint=False):
            super().save(**kwargs)
            ledger.enter(self)

    delete = _refuse
