"""What FEMA's map says of one place: a point, a parcel or a footprint."""

import datetime
from typing import Annotated

from hydraulics.core.datums import Datum
from hydraulics.core.inputs import Elevation, Inputs, Length, Number, Text, ask_also, between, one_of

# FEMA's flood zones, in order of hazard.
ZONES = ("VE", "V", "AE", "AH", "AO", "A", "AR", "A99", "D", "X")
CHECKED_ZONES = ("A", "AE", "AH", "AO", "X")  # FloodReview does not know the rules of the others

Share = Annotated[Number, between(0, 1, "Give its share of the parcel: 1 is all of it.")]


class MappedZone(Inputs):
    """One zone of the community's copy of FEMA's map, as it falls on the place."""

    zone: Annotated[str, one_of({zone: zone for zone in ZONES})]
    floodway: bool = False
    share: Share = 1
    subtype: Text = ask_also("Subtype", default="")  # FEMA's words, such as "COMMUNITY ENCROACHMENT AREA"


class MappedLine(Inputs):
    """A cross section or a BFE line."""

    bfe_ft: Elevation
    is_section: bool = True
    letter: Text = ""
    floodway_bfe_ft: Elevation | None = None


class MappedBfe(Inputs):
    """The highest base flood elevation on the place: a zone's own figure, or else an estimate between two lines."""

    bfe_ft: Elevation
    datum: Datum | None = None
    stream: Text = ""
    downstream: MappedLine | None = None
    upstream: MappedLine | None = None
    lowest_line: MappedLine | None = None  # below the whole place, where that is another than `downstream`

    @property
    def is_estimate(self) -> bool:
        return self.upstream is not None


class MapDocument(Inputs):
    """A panel by its number, or a Letter of Map Revision by its case number."""

    number: Text
    effective_on: datetime.date | None = None


class MapAnswer(Inputs):
    zones: tuple[MappedZone, ...] = ()  # the most hazardous first; none where there is no map
    unmapped: Share = 0
    floodway_distance_ft: Length | None = None  # zero in one, and None where none is near
    bfe: MappedBfe | None = None
    no_bfe_because: Text = ""  # in a zone that should have one
    depth_ft: Annotated[Number, between(0, 100)] | None = None  # in Zone AO
    velocity_fps: Annotated[Number, between(0, 100)] | None = None
    datum_shift_ft: Annotated[Number, between(-100, 100)] | None = None  # added to NGVD 29 to reach NAVD 88
    panels: tuple[MapDocument, ...] = ()  # that which holds the most of the place first
    revisions: tuple[MapDocument, ...] = ()

    @property
    def zone(self) -> str | None:
        return self.zones[0].zone if self.zones else None

    @property
    def in_floodway(self) -> bool:
        return any(each.floodway for each in self.zones)

    @property
    def panel(self) -> str | None:
        return self.panels[0].number if self.panels else None
