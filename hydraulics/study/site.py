"""Where the project is, and what FEMA's map says of it."""

import re
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from hydraulics.core.datums import Datum
from hydraulics.core.errors import InputError
from hydraulics.core.inputs import Elevation, Inputs, Number, Text, YesOrNo, ask, between, one_of
from hydraulics.study.paperwork import Paperwork
from hydraulics.study.road_design import RoadDesign

_ZONES = {
    "A": "A: no elevations published",
    "AE": "AE or A1-A30: elevations published",
    "AH": "AH: shallow ponding, elevations published",
    "AO": "AO: sheet flow, depths published",
    "X": "X: not mapped, but regulated locally",
}
_NUMBERED_ZONES = {f"A{number}" for number in range(1, 31)}
_Zone = Annotated[
    str, one_of(_ZONES), BeforeValidator(lambda zone: "AE" if str(zone).strip().upper() in _NUMBERED_ZONES else zone)
]
_MappedFloodway = Annotated[
    str,
    one_of(
        {
            "none": "None is mapped on this stream",
            "outside": "Mapped, and all the work is outside it",
            "inside": "Mapped, and some of the work is inside it",
        }
    ),
]
_PURPOSES = {
    "permit": "A floodplain permit",
    "insurance": "An Elevation Certificate for flood insurance",
    "loma": "Removal from the map: natural ground (LOMA)",
    "lomr-f": "Removal from the map: fill (LOMR-F)",
    "lomr": "A revision of the map (LOMR or CLOMR)",
}
_Project = Annotated[str, one_of({"development": "Buildings, fill or grading", "road-crossing": "A road crossing"})]
_Avoidance = Annotated[
    str,
    one_of(
        {
            "open-space": "All of Zone A is dedicated as open space",
            "high-ground": "Every building site is on natural ground that is clearly higher",
        }
    ),
]


def _known_system(text: str) -> str:
    if not text:
        return text
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    code = re.fullmatch(r"(?:EPSG:? ?)?(\d{4,6})", text, re.IGNORECASE | re.ASCII)
    try:
        if code and ((system := CRS.from_epsg(code[1])).is_projected or system.is_geographic):
            return f"EPSG:{code[1]}"
    except CRSError:
        pass
    raise InputError(f"“{text[:40]}” is not the EPSG code of a map's coordinate system, such as EPSG:2223.")


class Site(Inputs):
    project: _Project = ask("Kind of project", default="development")
    purpose: Annotated[str, one_of(_PURPOSES)] = ask("The study is for", default="permit")
    zone: _Zone = ask("Flood zone", "From FEMA's Flood Insurance Rate Map (FIRM).")
    datum: Datum = ask(
        "Vertical datum", "What your survey's elevations are measured from. It is printed on the survey."
    )
    mapped_floodway: _MappedFloodway | None = ask(
        "FEMA floodway", "The hatched strip along a stream on the map, kept open to carry the flood.", default=None
    )
    effective_bfe_ft: Elevation | None = ask(
        "FEMA's base flood elevation at the site (ft)",
        "Only if you compute the flood anew in Zone AE or AH: no floor is set from a lower one. On your survey's "
        "datum.",
        default=None,
    )
    floodway_bfe_ft: Elevation | None = ask(
        "Base flood with the floodway (ft)",
        "Where floors are set from it, as in Idaho: the “with floodway” elevation at the site, from the Floodway Data "
        "Table of FEMA's study. On your survey's datum.",
        default=None,
    )
    flood_500_ft: Elevation | None = ask(
        "500-year flood elevation (ft)", "Only for a critical facility. On your survey's datum.", default=None
    )
    velocity_fps: Annotated[Number, between(0.01, 50)] | None = ask(
        "Velocity of the base flood at the site (ft/s)",
        "Only in Zone AO or for a crawlspace below grade. From FEMA's map or study, or from an engineer.",
        default=None,
    )
    lots: Annotated[int, Field(ge=1, le=100_000)] = ask("Number of lots", default=1)
    acres: Annotated[Number, between(0.001, 1e6)] | None = ask(
        "Area of the development (acres)", "For one house, the area of its lot.", default=None
    )
    avoids_floodplain: _Avoidance | None = ask(
        "A large project that avoids the floodplain",
        "Over 50 lots or 5 acres, it may not need a detailed study.",
        default=None,
    )
    preliminary_bfe_ft: Elevation | None = ask(
        "Base flood in a draft or preliminary FEMA study (ft)", "At the site, on your survey's datum.", default=None
    )
    preliminary_appealed: bool = ask("The community is appealing that study", default=False)
    earlier_rise_ft: Annotated[Number, between(0, 30, "Give the rise, not an elevation.")] | None = ask(
        "Rise from other development (ft)", "Existing or expected, if your cross sections leave it out.", default=None
    )
    lowest_ground_ft: Elevation | None = ask(
        "Lowest ground on the parcel (ft)", "To remove the whole parcel from the map.", default=None
    )
    alters_watercourse: bool = ask("The work alters or moves a watercourse", default=False)
    crossing: bool = ask("A road, culvert, bridge or embankment crosses the stream at or near the site", default=False)
    alluvial_fan: bool = ask("The site is on an alluvial fan, or where the flow splits or spreads", default=False)
    levee_accredited: YesOrNo | None = ask(
        "Does FEMA accredit the levee?", "Only if the cross sections have one. The map's notes say so.", default=None
    )
    parcel: Text = ask("Parcel number", default="")
    address: Text = ask("Address", default="")
    coordinate_system: Annotated[Text, AfterValidator(_known_system)] = ask(
        "Coordinate system",
        "Only if your sections or model have map coordinates: its EPSG code, such as 2223 for Arizona Central in feet.",
        default="",
    )
    paperwork: Paperwork = Paperwork()
    road: RoadDesign = RoadDesign()

    @property
    def preliminary_governs(self) -> bool:
        """A draft study is the best data where FEMA has published none, unless it is under appeal."""
        return self.preliminary_bfe_ft is not None and not (self.preliminary_appealed or self.studied_in_detail)

    @property
    def describes_only(self) -> bool:
        """Whether the study's purpose is to compare the site with the flood, and not to change it."""
        return self.purpose in ("loma", "insurance")

    @property
    def has_crossing(self) -> bool:
        return self.crossing or self.project == "road-crossing"

    @property
    def studied_in_detail(self) -> bool:
        """Whether FEMA has published flood elevations or a floodway here."""
        return self.zone in ("AE", "AH") or self.mapped_floodway in ("inside", "outside")
