"""The ways to a flood elevation on offer, in a user's words, and the fields that each makes worth asking."""

from dataclasses import replace
from functools import cache
from typing import Literal, Self

from pydantic import model_validator

from floodreview.ui.forms import Option
from hydraulics.core.inputs import Inputs, Slope, ask
from hydraulics.rules.provisions import Provisions, adopted
from hydraulics.study.floods import (
    GRADE_METHODS,
    METHOD_NAMES,
    SURVEYED_METHODS,
    BackwaterFlood,
    Borrowed,
    BurkhamFlood,
    ContourFlood,
    DatumShift,
    ExtrapolatedFlood,
    GradeFlood,
    HeadwaterFlood,
    Level1Flood,
    NormalDepthFlood,
    PondFlood,
    ProfileFlood,
    PublishedFlood,
    SheetFlood,
)


class _Model(Inputs):
    """Its own step asks for the rest, once the model is uploaded."""

    method: Literal["model"] = "model"


class FromMap(Inputs):
    """The rest is read from the community's map."""

    method: Literal["map"] = "map"
    datum_shift_ft: DatumShift | None = Borrowed.model_fields["datum_shift_ft"]  # type: ignore[assignment]


_OFFERED: dict[str, dict[type[Inputs], str]] = {
    "Already published": {
        FromMap: "The community's map gives it.",
        PublishedFlood: "FEMA or another study already gives the base flood elevation.",
        ProfileFlood: "You read two points off a study's profile, and FloodReview interpolates.",
        SheetFlood: "The map gives a depth above the ground.",
    },
    "Estimates for small projects": {
        Level1Flood: "From the drainage area and the elevation of the wash. Needs no engineer, and is cautious.",
        ContourFlood: "From the edge of Zone A on a contour map.",
        ExtrapolatedFlood: "Within 500 ft upstream of a detailed study.",
        BurkhamFlood: "From the width at a few narrow places.",
        GradeFlood: "No flood data: the floor is set from the ground.",
    },
    "Detailed methods": {
        NormalDepthFlood: "Manning's equation at each cross section. Suits a single lot.",
        HeadwaterFlood: "For a site just above a road, which may back the water up.",
        BackwaterFlood: "A water surface profile along a surveyed reach.",
        _Model: "Upload it, and FloodReview computes it again.",
        PondFlood: "Its level when the 100-year hydrograph is routed through it.",
    },
}
FLOODS = tuple(
    Option(
        inputs,
        METHOD_NAMES[inputs.model_fields["method"].default],
        blurb,
        ("floodway",) if inputs is HeadwaterFlood else (),
        group,
    )
    for group, methods in _OFFERED.items()
    for inputs, blurb in methods.items()
)


@cache
def with_slope_to_come(option: Option) -> Option:
    """The same, for a draft whose slope will follow from the sections that it cuts from terrain."""
    if option.key not in SURVEYED_METHODS:
        return option
    title = option.inputs.model_fields["slope"].title or ""

    class Waiting(option.inputs):  # type: ignore[name-defined]
        slope: Slope | None = ask(
            title, "Leave blank, and it is filled in when you cut the sections from the terrain.", default=None
        )

        @model_validator(mode="after")
        def _has_its_slope(self) -> Self:
            return self

    return replace(option, inputs=Waiting)


SITE_GROUPS = {
    "FEMA's elevation for a new study, other studies, and other development": (
        "effective_bfe_ft",
        "preliminary_bfe_ft",
        "preliminary_appealed",
        "earlier_rise_ft",
    ),
    "The flood with the floodway, the 500-year flood, and velocity": (
        "floodway_bfe_ft",
        "flood_500_ft",
        "velocity_fps",
    ),
    "A large project, or removal from the map": ("avoids_floodplain", "lowest_ground_ft"),
    "A levee": ("levee_accredited",),
    "Map coordinates": ("coordinate_system",),
}
ENCLOSURES = "A basement, crawlspace or garage"
BUILDING_GROUPS = {
    ENCLOSURES: ("basement_floor_ft",),
    "An improvement or a repair": (
        *("same_footprint", "market_value_usd", "cost_usd", "code_repairs_usd", "restoration_usd"),
        *("built_under_ordinance", "original_bfe_ft", "historic", "earlier_work", "no_earlier_work"),
    ),
    "Floodproofing": ("floodproofed_ft", "floodproofing_certified"),
    "A manufactured home in a park": ("in_existing_park", "pier_height_in"),
    "A recreational vehicle": ("vehicle_sqft", "days_on_site", "road_ready"),
}
_PLACEMENT = {"section", "left_ft", "right_ft", "offset_ft", "length_ft", "on_piers", "effective_bfe_ft"}


def unused_fields(method: str | None) -> set[str]:
    """The fields of a section, building or fill that play no part in this method."""
    unused = set() if method == "level-1" else {"setback_ft"}
    if method not in GRADE_METHODS:
        unused |= {"highest_grade_ft", "highest_grade_from"}
    if method not in (*SURVEYED_METHODS, "model"):
        unused |= _PLACEMENT
    if method in ("normal-depth", "culvert-headwater"):
        return unused | {"length_left_ft", "length_right_ft", "contraction", "expansion"}
    return unused | {"slope"}


def unasked_fields(rules: Provisions) -> set[str]:
    """The fields of a building that serve only an option which this community has not adopted."""
    serving = {
        "critical": ("critical_freeboard_ft", "critical_above_500_year"),
        "bank_distance_ft": ("erosion_setback_ft",),
    }
    return {field for field, names in serving.items() if not any(adopted(rules, name) for name in names)}
