import re
from collections.abc import Iterable
from typing import Any

from django.db import models
from django.db.models import Q
from django.urls import reverse

from floodreview.communities.models import Community


def bare(number: str) -> str:
    """A tax bill and the assessor's map often punctuate one parcel number differently."""
    return "".join(filter(str.isalnum, number.upper()))[:80]


class Parcel(models.Model):
    """Made by an import, or by the first application that names it. After that only staff change it."""

    community = models.ForeignKey(Community, models.PROTECT, related_name="parcels")
    number = models.CharField("parcel number", max_length=80)
    address = models.CharField(max_length=300, blank=True)
    owner = models.CharField("owner of record", max_length=200, blank=True)
    bare_number = models.CharField(max_length=80, blank=True, editable=False, db_index=True)
    outline = models.BinaryField(default=bytes)  # well-known binary, in longitude and latitude; empty until imported
    on_file = models.BooleanField(
        default=True, editable=False
    )  # False while only drafts name it, which staff never see

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["community", "number"], name="one_parcel_to_a_number")]

    def __str__(self) -> str:
        return self.number

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.bare_number = bare(self.number)
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("parcel", args=[self.pk])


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


class FloodZone(models.Model):
    """One polygon of the community's copy of FEMA's map. Its bounds find it without a spatial database."""

    community = models.ForeignKey(Community, models.PROTECT, related_name="flood_zones")
    name = models.CharField(max_length=10)
    floodway = models.BooleanField()
    outline = models.BinaryField()
    west = models.FloatField()
    south = models.FloatField()
    east = models.FloatField()
    north = models.FloatField()
    imported_at = models.DateTimeField()

    class Meta:
        indexes = [models.Index(fields=["community", "west", "east", "south", "north"], name="flood_zone_bounds")]

    def __str__(self) -> str:
        return f"Zone {self.name}"
