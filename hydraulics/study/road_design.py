"""What ITD's hydraulics report asks of a road crossing, beyond its shape."""

from typing import Annotated

from pydantic import Field

from hydraulics.core.inputs import Elevation, Inputs, Name, Number, Prose, ask, between
from hydraulics.crossings.protection import Abutment, Filter, SlottedDrain
from hydraulics.crossings.scour import Angle, BedForm, BedSize, Nose, Velocity

_ONLY_FOR = {
    "culvert": ("subgrade_ft", "right_of_way_ft", "outlet_limit_fps", "outlet_protected"),
    "bridge": (
        *("least_clearance_ft", "bed_d50_mm", "bed_form", "pier_nose", "pier_angle_deg"),
        *("foundation_ft", "abutment", "riprap_d50_ft"),
    ),
}


class RoadDesign(Inputs):
    crossing: Name | None = ask("Crossing to be built", "Needed only if several are proposed.", default=None)
    design_profile: Name = ask(
        "Name of the 50-year profile", "As a discharge method, “Other floods” or the model names it.", default="50-year"
    )
    review_profile: Name = ask("Name of the 500-year profile", default="500-year")
    right_of_way_ft: Elevation | None = ask(
        "Lowest ground at the upstream right-of-way line (ft)", "Outside the channel.", default=None
    )
    temporary_months: Annotated[int, Field(ge=1, le=600)] | None = ask(
        "Months in place", "Only for a temporary crossing or temporary works.", default=None
    )

    subgrade_ft: Elevation | None = ask("Subgrade elevation (ft)", "The bottom of the aggregate base.", default=None)
    outlet_limit_fps: Velocity | None = ask(
        "Velocity that the channel below can stand (ft/s)",
        "ITD's manual gives no figure, so state yours.",
        default=None,
    )
    outlet_protected: bool = ask("The outlet has riprap or an energy dissipator", default=False)

    least_clearance_ft: Annotated[Number, between(0, 100)] | None = ask(
        "Least clearance required (ft)",
        "Above the 50-year flood. ITD's manual gives no figure, so state yours.",
        default=None,
    )
    bed_d50_mm: BedSize | None = ask("Median size of the bed, D50 (mm)", default=None)
    bed_form: BedForm = ask("Bed", default="plane")
    pier_nose: Nose = ask("Pier nose", default="square")
    pier_angle_deg: Angle = ask(
        "Angle between the piers and the flow (degrees)", "They are taken as long as the deck is wide.", default=0
    )
    foundation_ft: Elevation | None = ask(
        "Top of the foundations (ft)", "The highest, among the footings or pile caps in the channel.", default=None
    )
    abutment: Abutment = ask("Abutments", default="wall")
    riprap_d50_ft: Annotated[Number, between(0.05, 10, "Give it in feet.")] | None = ask(
        "Median stone of the abutments' riprap (ft)", default=None
    )

    filter: Filter | None = ask("Filter", default=None)
    has_fabric: bool = ask("Filter fabric is laid under the riprap", default=False)
    drain: SlottedDrain | None = ask("Deck drain", default=None)

    existing: Prose = ask("The existing structure", "Its problems, scour and the stream's stability.", default="")
    proposed: Prose = ask(
        "The proposed structure",
        "Controls, channel changes, fish passage, navigation, geometry, ecology and emergency routes.",
        default="",
    )

    @staticmethod
    def only_for(kind: str) -> tuple[str, ...]:
        """The fields that bear on this kind of structure, which is its `method`, and on no other."""
        return _ONLY_FOR.get(kind, ())

    @staticmethod
    def unused_by(kind: str) -> set[str]:
        """The fields that bear only on other kinds."""
        return {name for other, names in _ONLY_FOR.items() if other != kind for name in names}
