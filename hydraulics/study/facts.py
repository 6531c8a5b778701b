"""What the office knows of a site. The server gathers it beside the Study, and the applicant never writes it."""

import datetime
from typing import Annotated, Self

from pydantic import Field

from hydraulics.core.datums import DATUMS, Datum
from hydraulics.core.inputs import Elevation, Inputs, Name, Number, Station, Text, ask_also, between, one_of
from hydraulics.study.document import Study
from hydraulics.study.map_answer import MapAnswer, MappedZone
from hydraulics.study.results import Results
from hydraulics.study.terrain_facts import TerrainFacts
from hydraulics.study.works import Building, Work

# Our own screens. A footprint is drawn by hand, over an assessor's map and a flood map that are both some feet off.
CLOSE_FT = 10
_OFF_PARCEL_FT = 25
_LEAST_BUILDING_SQFT = 120
_OCCUPIED = ("residential", "manufactured-home", "nonresidential")  # a shed or a vehicle may be smaller

_Rise = Annotated[Number, between(0, 10_000)]
_Distance = Annotated[Number, between(0, 1e8)]


class MappedFootprint(MapAnswer):
    """The map's answer for the footprint of one work."""

    close_zones: tuple[MappedZone, ...] = ()  # those within `CLOSE_FT` of it
    area_sqft: Annotated[Number, between(0, 1e12)] | None = None
    off_parcel_ft: Annotated[Number, between(0, 1e9)] = 0  # of its farthest corner

    def fault(self, work: Work) -> str:
        """Why it cannot be taken for where the work stands."""
        if self.off_parcel_ft > _OFF_PARCEL_FT:
            return f"reaches {self.off_parcel_ft:,.0f} ft outside the parcel"
        is_new = isinstance(work, Building) and work.use in _OCCUPIED and work.work == "new"
        if is_new and self.area_sqft is not None and self.area_sqft < _LEAST_BUILDING_SQFT:
            return f"covers only {self.area_sqft:,.0f} sq ft"
        return ""


class OtherParcel(MapAnswer):
    """The parcel at a study's address, where that is not the parcel of the study's number."""

    number: Text


class MapUsed(Inputs):
    """Which edition of the community's map gave the facts."""

    edition: int
    imported_on: datetime.date


class FloodSummary(Inputs):
    """A study's base flood in brief. A permit keeps one, so that later studies can be set beside it."""

    datum: Datum
    method: str = ""
    q_cfs: float | None = None
    profile: tuple[tuple[float, float], ...] = ()  # feet upstream of the site's section, and the base flood there
    bfes_ft: dict[str, float | None] = {}  # at each work
    rise_ft: float | None = None  # the greatest that the work itself causes, where it was computed

    @classmethod
    def of(cls, study: Study, results: Results, method: str = "") -> Self:
        q_cfs = results.discharge.q_cfs.get(100) if results.discharge else None
        bfes_ft = {each.name: each.bfe_ft for each in reversed(results.exposures)}
        if sections := results.sections:
            named = next(filter(None, (work.section for work in study.works)), sections[0].name)
            site = next(each for each in sections if each.name == named)
            q_cfs = site.existing.q_cfs
            profile = sorted((s.distance_ft - site.distance_ft, s.existing.flood_wse_ft) for s in sections)
        else:
            known = [ft for ft in (results.bfe_ft, *(each.bfe_ft for each in results.exposures)) if ft is not None]
            profile = [(0.0, known[0])] if known else []
        rises = [each.rise_ft for each in results.all_sections if each.rise_ft is not None]
        figures = {"q_cfs": q_cfs, "profile": tuple(profile), "bfes_ft": bfes_ft, "rise_ft": max(rises, default=None)}
        return cls(datum=study.site.datum, method=method, **figures)

    @property
    def bfe_ft(self) -> float | None:
        """At the site's section."""
        return dict(self.profile).get(0)

    @property
    def datum_name(self) -> str:
        return DATUMS[self.datum]

    @property
    def slope(self) -> float:
        """The mean, or zero for a single elevation."""
        (low, low_ft), (high, high_ft) = self.profile[0], self.profile[-1]
        return abs(high_ft - low_ft) / (high - low) if high > low else 0


class PermittedBuilding(Inputs):
    name: Name
    work: Annotated[str, one_of({"new": "New", "improvement": "Improvement", "repair": "Repair"})]
    use: Text = ""
    cost_usd: Annotated[Number, between(1, 1e10)] | None = None


class IssuedPermit(Inputs):
    """One that has not been revoked. An expired one counts, since its work may stand."""

    number: Name
    issued_on: datetime.date
    station_ft: Station | None = None  # of its site, on the stream
    apart_ft: _Distance | None = ask_also("Distance, where it is not known which site is upstream", default=None)
    within_ft: _Distance = ask_also("How far out its station or distance may be", default=0)
    flood: FloodSummary | None = None
    buildings: tuple[PermittedBuilding, ...] = ()  # given only for a permit on the same parcel


class Stream(Inputs):
    """The stream that the application is on, by the map or by the word of staff, and what has been permitted there."""

    name: Name
    station_ft: Station | None = None
    permits: Annotated[tuple[IssuedPermit, ...], Field(max_length=500)] = ()  # the nearest
    permitted_rise_ft: _Rise = 0  # the greatest rise of every permit on the stream, added up


class EarlierRevision(Inputs):
    """One that this application has put before the community already."""

    number: int
    datum: Datum
    bfe_ft: Elevation | None = None  # the highest at its works


class Seal(Inputs):
    """How the study was signed when it was submitted."""

    sealed: bool
    name: Text = ""
    license: Text = ""  # as the signer gave it


class Facts(MapAnswer):
    """The map's answer for the parcel, and the rest. A check that needs a fact which is not given makes no finding."""

    map: MapUsed | None = None
    footprints: dict[str, MappedFootprint] = {}  # by the work's name
    at_address: OtherParcel | None = None
    floodway_nearby: bool | None = None  # whether the map has one on or near the parcel; None with no map
    parcel_permits: Annotated[tuple[IssuedPermit, ...], Field(max_length=500)] = ()
    stream: Stream | None = None
    # Until it is known to be on a named stream: the most rise that is permitted on any one stream of the community.
    unplaced_rise_ft: _Rise = 0
    revisions: tuple[EarlierRevision, ...] = ()
    terrain: TerrainFacts | None = ask_also("The community's terrain", default=None)
    seal: Seal | None = None  # known from submission on, and so never frozen with a revision

    def footprint_of(self, work: Work) -> MappedFootprint | None:
        """Where it is drawn on mapped ground, and the drawing can be believed."""
        drawn = self.footprints.get(work.name) if work.footprint else None
        return drawn if drawn and drawn.zones and not drawn.fault(work) else None

    def at(self, work: Work) -> MapAnswer:
        """Work that is not drawn may stand anywhere on the parcel."""
        return self.footprint_of(work) or self

    def without_seal(self) -> Self:
        return self.model_copy(update={"seal": None})
