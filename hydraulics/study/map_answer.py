"""What FEMA's map says of one place: a point, a parcel or a footprint."""

import datetime
from typing import Annotated

from hydraulics.core.datums import Datum
from hydraulics.core.inputs import Elevation, Inputs, Length, Number, Text, ask_also, between, one_of
from hydraulics.core.units import hundredths, plain

# FEMA's flood zones, in order of hazard.
ZONES = ("VE", "V", "AE", "AH", "AO", "A", "AR", "A99", "D", "X")
CHECKED_ZONES = ("A", "AE", "AH", "AO", "X")  # FloodReview does not know the rules of the others
NEAR_FT = 2_640  # how far around a place a floodway is looked for
WHOLLY = 0.995  # less of a parcel than the rest is the two maps disagreeing about a shared line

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

    @property
    def name(self) -> str:
        if not self.is_section:
            return "a BFE line"
        return f"cross section {self.letter}" if self.letter else "an unlettered cross section"

    def __str__(self) -> str:
        return f"{self.name} at {plain(float(hundredths(self.bfe_ft)))} ft"


class NearestLine(MappedLine):
    """All that the map tells of the flood at a place that no two lines enclose."""

    datum: Datum | None = None
    distance_ft: Length = 0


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

    @property
    def lines(self) -> list[MappedLine]:
        return [each for each in (self.downstream, self.upstream) if each]

    @property
    def highest_ft(self) -> float:
        """The most that FEMA's profile could show: as a rule, the upstream line's elevation."""
        return max([self.bfe_ft, *(each.bfe_ft for each in self.lines)])

    @property
    def floodway_bfe_ft(self) -> float | None:
        """The flood with the floodway, by the greater of the two lines' surcharges, where both give one."""
        rises = [each.floodway_bfe_ft - each.bfe_ft for each in self.lines if each.floodway_bfe_ft is not None]
        return round(self.bfe_ft + max(*rises, 0), 2) if len(rises) == 2 else None

    @property
    def between(self) -> str:
        return f"between {self.downstream} and {self.upstream}" + f", on {self.stream}" * bool(self.stream)


class MapDocument(Inputs):
    """A panel by its number, or a Letter of Map Revision by its case number."""

    number: Text
    effective_on: datetime.date | None = None


class AcceptedAnswer(Inputs):
    """What a flood that the community accepted with a permit says of the place. It is not FEMA's."""

    permit: Text
    issued_on: datetime.date
    share: Share = 0  # of the place, in its floodplain
    floodway_share: Share = 0
    floodway_distance_ft: Length | None = None  # None where it has no floodway
    bfe: MappedBfe | None = None  # the highest, between its sections
    covers_all: bool = True  # of the place's flooded land. Otherwise the flood may be higher on the rest

    @property
    def floors_from_ft(self) -> float | None:
        """The flood with the floodway, where the permit's own floors were set from that."""
        return (self.bfe.floodway_bfe_ft or self.bfe.bfe_ft) if self.bfe else None


class MapAnswer(Inputs):
    zones: tuple[MappedZone, ...] = ()  # the most hazardous first; none where there is no map
    unmapped: Share = 0
    floodway_distance_ft: Length | None = None  # zero in one, and None where none is near
    stream_has_floodway: bool | None = None  # None where one is near, but its stream cannot be told
    bfe: MappedBfe | None = None
    no_bfe_because: Text = ""  # in a zone that should have one
    nearest_line: NearestLine | None = None  # given only then
    depth_ft: Annotated[Number, between(0, 100)] | None = None  # in Zone AO
    velocity_fps: Annotated[Number, between(0, 100)] | None = None
    datum_shift_ft: Annotated[Number, between(-100, 100)] | None = None  # added to NGVD 29 to reach NAVD 88
    panels: tuple[MapDocument, ...] = ()  # that which holds the most of the place first
    lomrs: tuple[MapDocument, ...] = ()
    accepted: tuple[AcceptedAnswer, ...] = ask_also("Floods that the community has accepted", default=())

    @property
    def best_available(self) -> AcceptedAnswer | None:
        """The accepted flood to build from: the highest, provided that it reaches all of the place."""
        highest = max((each for each in self.accepted if each.bfe), key=lambda a: a.floors_from_ft or 0, default=None)
        return highest if highest and highest.covers_all else None

    @property
    def zone(self) -> str | None:
        return self.zones[0].zone if self.zones else None

    @property
    def in_floodway(self) -> bool:
        return any(each.floodway for each in self.zones)

    @property
    def floodway_share(self) -> float:
        return sum(each.share for each in self.zones if each.floodway)

    def shift_ft(self, source: str, target: str) -> float | None:
        """What to add to an elevation on one datum to reach another, where the map tells."""
        sign = {("NGVD29", "NAVD88"): 1, ("NAVD88", "NGVD29"): -1}.get((source, target))
        return (
            0 if source == target else sign * self.datum_shift_ft if sign and self.datum_shift_ft is not None else None
        )

    @property
    def panel(self) -> str | None:
        return self.panels[0].number if self.panels else None
