from functools import cached_property

import shapely
from django.db import models

from floodreview.communities.models import Community
from floodreview.records.models import Permanent
from floodreview.studies.models import Application
from hydraulics.maps.accepted import AcceptedFlood
from hydraulics.maps.flood_map import ElevationLine
from hydraulics.maps.floodplain import Floodplain, Sheet


class Drawn(models.Model):
    """One flood of a study on one terrain, kept because drawing it takes a second or more. Any may be deleted."""

    application = models.ForeignKey(Application, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=64)
    problem = models.TextField(blank=True)  # why it cannot be drawn, in which case the rest is empty
    floodplain_json = models.TextField(blank=True)
    sheet_json = models.TextField(blank=True)  # for the base flood only
    touched = models.JSONField(null=True)  # a `notifying.Touched`
    picture = models.BinaryField(default=bytes)  # of the depths, as a PNG
    picture_bounds = models.JSONField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["application", "key"], name="one_drawing_to_a_key")]

    def __str__(self) -> str:
        return self.key

    @cached_property
    def floodplain(self) -> Floodplain | None:
        return Floodplain.model_validate_json(self.floodplain_json) if self.floodplain_json else None

    @cached_property
    def sheet(self) -> Sheet:
        return Sheet.model_validate_json(self.sheet_json)


class Delineation(Permanent):
    """The flood that was accepted with a permit where FEMA gives no elevation. It is in longitude and latitude."""

    community = models.ForeignKey(Community, models.PROTECT, related_name="delineations")
    permit = models.OneToOneField("permits.Permit", models.PROTECT)
    terrain = models.TextField()  # its name and date
    floodplain = models.TextField()  # well-known text
    floodway = models.TextField()
    sections = models.JSONField()  # each an `ElevationLine`, with its outline as well-known text
    west = models.FloatField()
    south = models.FloatField()
    east = models.FloatField()
    north = models.FloatField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Floodplain accepted with permit {self.permit.number}"

    @property
    def flood(self) -> AcceptedFlood:
        sections = [ElevationLine(**each | {"outline": shapely.from_wkt(each["outline"])}) for each in self.sections]
        floodplain, floodway = shapely.from_wkt([self.floodplain, self.floodway])
        return AcceptedFlood(self.permit.number, self.permit.issued_on, floodplain, floodway, sections)
