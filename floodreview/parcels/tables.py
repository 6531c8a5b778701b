"""Parcels from a table, such as an assessor's export."""

import re
from dataclasses import dataclass, field
from typing import Annotated

from django.db import transaction
from pydantic import Field

from floodreview.communities.models import Community
from floodreview.parcels.addresses import address_key
from floodreview.parcels.models import Parcel, bare, parcels_on_file
from hydraulics.core.errors import DocumentError, FieldError, InputError
from hydraulics.core.inputs import Column, Inputs, Name, Text
from hydraulics.formats.grids import split_sheets
from hydraulics.formats.tables import Row, find_heading, read_table

_NUMBER = Column("number", ("parcel", "parcel number", "parcel num", "parcel id", "apn", "pin"), text=True)
_FACTS = (
    Column("address", ("site address", "situs", "situs address", "property address"), text=True, required=False),
    Column("owner", ("owner name", "owner of record"), text=True, required=False),
)
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)


class ParcelFacts(Inputs):
    address: Text = ""
    owner: Annotated[Text, Field(max_length=200)] = ""


class _Listed(ParcelFacts):
    number: Name


@dataclass
class ReadParcels:
    community: Community
    notes: list[str]
    added: list[_Listed] = field(default_factory=list)
    changed: list[tuple[_Listed, tuple[str, str]]] = field(default_factory=list)  # with the address and owner before
    unchanged: int = 0
    keys: dict[str, str] = field(default_factory=dict)  # the `address_key` of each that is added or changed

    @transaction.atomic
    def save(self) -> None:
        listed = [*self.added, *(parcel for parcel, _ in self.changed)]
        Parcel.objects.bulk_create(
            (
                Parcel(
                    community=self.community,
                    bare_number=bare(each.number),
                    address_key=self.keys[each.number],
                    **each.model_dump(),
                )
                for each in listed
            ),
            batch_size=2000,
            update_conflicts=True,
            unique_fields=["community", "number"],
            update_fields=["address", "address_key", "owner", "on_file"],
        )


def read_parcels(community: Community, text: str) -> ReadParcels:
    """What the table would change. A blank cell keeps what is stored, and no parcel is removed."""
    try:
        headed = any(find_heading(sheet, [_NUMBER]) for sheet in split_sheets(text, spaces=False, rows=1_000))
        rows = read_table(text, [_NUMBER], extra=_FACTS) if headed else read_table(text, [_NUMBER, *_FACTS])
        if not rows:
            raise InputError("The table has no rows.")
        read, listed = ReadParcels(community, rows.notes), dict[str, _Listed]()
        for row in rows:
            parcel = _parcel(row)
            if parcel.number in listed:
                if listed[parcel.number] != parcel:
                    raise InputError(f"{row.place}: parcel {parcel.number} is listed again, with other values.")
                read.notes.append(f"{row.place} repeats parcel {parcel.number}.")
            listed[parcel.number] = parcel
    except InputError as error:
        raise FieldError(str(error), "table") from None

    known = parcels_on_file([community.pk]).values_list("number", "address", "owner", "address_key")
    stored = {number: ((address, owner), key) for number, address, owner, key in known}
    for number, parcel in listed.items():
        before, key = stored.get(number, (None, ""))
        read.keys[number] = address_key(parcel.address) or key
        if before is None:
            read.added.append(parcel)
        elif (after := (parcel.address or before[0], parcel.owner or before[1])) != before or read.keys[number] != key:
            read.changed.append((parcel.model_copy(update={"address": after[0], "owner": after[1]}), before))
        else:
            read.unchanged += 1
    return read


def _parcel(row: Row) -> _Listed:
    number = str(row.cells["number"]).upper()
    if _ROUNDED.fullmatch(number):
        raise InputError(
            f"{row.place}: a spreadsheet has rounded the number to {number[:40]}. Save the column as text."
        )
    try:
        return _Listed.parse(row.cells | {"number": number})
    except DocumentError as error:
        raise InputError(f"{row.place}, {error.problems[0]}") from None
