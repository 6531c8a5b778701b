import re
from collections.abc import Iterable
from typing import Any

import shapely
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from shapely import Geometry

from floodreview.communities.models import Community
from floodreview.parcels.addresses import address_key
from hydraulics.maps.differences import Change
from hydraulics.maps.flood_map import Bounds

SIDES = ("west", "south", "east", "north")


def reaching_into(bounds: Bounds) -> Q:
    """Rows whose own bounds overlap these, which finds them without a spatial database."""
    west, south, east, north = bounds
    return Q(west__lte=east, east__gte=west, south__lte=north, north__gte=south)


def bare(number: str) -> str:
    """A tax bill and the assessor's map often punctuate one parcel number differently."""
    return "".join(filter(str.isalnum, number.upper()))[:80]


class Parcel(models.Model):
    """Made by an import, or by the first application that names it. After that only staff change it."""

    community = models.ForeignKey(Community, models.PROTECT, related_name="parcels")
    number = models.CharField("parcel number", max_length=80)
    address = models.CharField(max_length=300, blank=True)
    # Blank unless the community itself gave the address. One that an applicant typed is not for the public.
    address_key = models.CharField(max_length=400, blank=True, editable=False, default="", db_default="")
    owner = models.CharField("owner of record", max_length=200, blank=True)
    bare_number = models.CharField(max_length=80, blank=True, editable=False, db_index=True)
    outline = models.BinaryField(default=bytes)  # well-known binary, in longitude and latitude; empty until imported
    west = models.FloatField(null=True, editable=False)
    south = models.FloatField(null=True, editable=False)
    east = models.FloatField(null=True, editable=False)
    north = models.FloatField(null=True, editable=False)
    on_file = models.BooleanField(
        default=True, editable=False
    )  # False while only drafts name it, which staff never see

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["community", "number"], name="one_parcel_to_a_number")]
        indexes = [
            models.Index(fields=["community", "west", "east", "south", "north"], name="parcel_bounds"),
            models.Index(fields=["community", "address_key"], name="parcel_addresses"),
            models.Index(fields=["community", "bare_number", "number"], name="parcel_numbers"),
        ]

    def __str__(self) -> str:
        return self.number

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.bare_number = bare(self.number)
        if (shape := self.shape) is not None:
            self.west, self.south, self.east, self.north = shapely.bounds(shape).tolist()
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("parcel", args=[self.pk])

    def correct(self, **facts: str) -> None:
        """Save the `address` or `owner` that staff give. An address that they leave alone stays whose it was."""
        if facts.get("address", self.address) != self.address:
            facts["address_key"] = address_key(facts["address"])
        for name, value in facts.items():
            setattr(self, name, value)
        self.save(update_fields=facts)

    @property
    def public_address(self) -> str:
        return self.address if self.address_key else ""

    @property
    def shape(self) -> Geometry | None:
        return shapely.from_wkb(bytes(self.outline)) if self.outline else None


def parcels_numbered(community_id: int, typed: str) -> list[Parcel]:
    """Those of this number, however it is punctuated. An import can add a second to one that an applicant made."""

    def groups(number: str) -> list[str]:
        return re.findall("[A-Z0-9]+", number)

    number = typed.upper()
    return [
        parcel
        for parcel in Parcel.objects.filter(community=community_id, bare_number=bare(number))
        if groups(parcel.number) == groups(number) or bare(number) in (number, parcel.number)  # 1-23 is not 12-3
    ]


def parcel_numbered(community: Community, typed: str) -> Parcel:
    """The one of this number, so that a parcel keeps one history. Otherwise a new one."""
    if len(alike := parcels_numbered(community.pk, typed)) == 1:
        return alike[0]
    return community.parcels.get_or_create(number=typed.upper(), defaults={"on_file": False})[0]


def parcels_on_file(communities: Iterable[int]) -> models.QuerySet[Parcel]:
    return Parcel.objects.filter(community__in=communities, on_file=True)


def mentioning(parcels: models.QuerySet[Parcel], text: str) -> models.QuerySet[Parcel]:
    """Every word must be in the number, the address or the owner."""
    for word in text.replace("\0", "").split()[:8]:
        parcels = parcels.filter(Q(number__icontains=word) | Q(address__icontains=word) | Q(owner__icontains=word))
    return parcels


class MapEdition(models.Model):
    """One import of a community's copy of FEMA's map. It is kept for good: a permit stays with the map of its day."""

    community = models.ForeignKey(Community, models.PROTECT, related_name="map_editions")
    imported_at = models.DateTimeField(default=timezone.now)
    source = models.CharField(max_length=300)  # in words, such as the file's name
    is_whole = models.BooleanField(default=False)  # until then it is being written, and nobody sees it
    counts = models.JSONField(default=dict)  # of each kind of feature, before any was cut into pieces
    notes = models.JSONField(default=list)  # what the import assumed or left out
    compared_through = models.PositiveIntegerField(default=0)  # the last cell compared with the edition before it
    compared_at = models.DateTimeField(null=True)  # once all its `changes` are found

    class Meta:
        ordering = ["-imported_at", "-pk"]

    def __str__(self) -> str:
        return self.source


class MapPiece(models.Model):
    """One feature of an edition, or one piece of a large zone."""

    edition = models.ForeignKey(MapEdition, models.CASCADE, related_name="pieces", db_index=False)
    kind = models.CharField(max_length=10)  # a key of `land.KINDS`
    details = models.JSONField()  # the feature's fields, but for its outline
    outline = models.BinaryField()
    west = models.FloatField()
    south = models.FloatField()
    east = models.FloatField()
    north = models.FloatField()

    class Meta:
        indexes = [models.Index(fields=["edition", "west", "east", "south", "north"], name="map_piece_bounds")]

    def __str__(self) -> str:
        return self.kind


class MapChange(models.Model):
    """A parcel, or an open permit or application, of which an edition says other than the one before it."""

    KINDS = {
        Change.INTO_FLOODWAY: "Now in the floodway",
        Change.INTO_HAZARD_AREA: "Now in the flood hazard area",
        Change.HIGHER: "Higher flood",
        Change.OFF_THE_MAP: "No longer mapped",
        Change.OUT_OF_HAZARD_AREA: "Out of the flood hazard area",
        Change.OUT_OF_FLOODWAY: "Out of the floodway",
        Change.ONTO_THE_MAP: "Newly mapped",
        Change.OTHER_ZONE: "Another zone",
        Change.LOWER: "Lower flood",
        Change.OTHER_FLOOD: "Flood height added, withdrawn or on another datum",
        Change.OTHER_PANEL: "Another panel only",
    }

    edition = models.ForeignKey(MapEdition, models.CASCADE, related_name="changes", db_index=False)
    parcel = models.ForeignKey(Parcel, models.CASCADE, related_name="+")
    application = models.ForeignKey("studies.Application", models.DO_NOTHING, null=True, related_name="+")
    work = models.CharField(max_length=120, blank=True)  # the one under whose footprint it changed, if not the parcel
    kind = models.PositiveSmallIntegerField()  # a `Change`
    before = models.JSONField()  # a `Summary`
    after = models.JSONField()

    class Meta:
        indexes = [models.Index(fields=["edition", "kind"], name="map_change_kind")]

    def __str__(self) -> str:
        return self.KINDS[Change(self.kind)]
