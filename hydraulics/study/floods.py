"""The ways in which a study may arrive at its base flood elevation."""

from collections.abc import Mapping
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from hydraulics.core.datums import Datum
from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import (
    Column,
    Discharge,
    Elevation,
    Inputs,
    Name,
    Number,
    Rows,
    Slope,
    Source,
    Text,
    ask,
    between,
    one_of,
)
from hydraulics.estimates.burkham import BurkhamReach
from hydraulics.estimates.level1 import Level1Wash
from hydraulics.estimates.shallow import SheetFlow
from hydraulics.estimates.simplified import Contours, Extrapolation, PublishedProfile
from hydraulics.profiles.floodway import Balance
from hydraulics.profiles.plan import FlowRegime, FrictionSlope, Plan
from hydraulics.sections.survey import Split

DatumShift = Annotated[Number, between(-30_000, 30_000)]


class Borrowed(Inputs):
    """An elevation read from someone else's work, which has a datum of its own."""

    level: ClassVar[int | None] = None

    datum: Datum = ask("Its vertical datum")
    datum_shift_ft: DatumShift | None = ask(
        "Datum shift (ft)",
        "Only if your survey is on another datum. If 100.0 on the flood's datum is 103.4 on your survey's, enter 3.4. "
        "Your surveyor, or the Flood Insurance Study's section on vertical datum, gives it.",
        default=None,
    )


class _Reading(Inputs):
    bfe_ft: Elevation = ask("Base flood elevation (ft)", "The highest beside the work. Prefer the profile to the map.")
    source: Source = ask("Source", "For example, the Flood Insurance Study's profile and its date.")
    map_bfe_ft: Elevation | None = ask(
        "Elevation printed on the map (ft)",
        "If you read the profile. The map's is rounded, and is not used.",
        default=None,
    )


class PublishedFlood(Borrowed, _Reading):
    method: Literal["published"] = "published"


class MapFlood(PublishedFlood):
    """Taken from the community's copy of FEMA's map. The server fills it in whenever it builds the Study."""

    title: ClassVar[str] = "Base flood elevation from FEMA's map"  # permits store it as their method

    method: Literal["map"] = "map"  # type: ignore[assignment]
    upstream_bfe_ft: Elevation | None = ask(
        "Elevation of the upstream line (ft)", "Where the base flood is estimated between two lines.", default=None
    )


class ProfileFlood(Borrowed, PublishedProfile):
    method: Literal["published-profile"] = "published-profile"


class ContourFlood(Borrowed, Contours):
    method: Literal["contour"] = "contour"


class ExtrapolatedFlood(Borrowed, Extrapolation):
    method: Literal["extrapolation"] = "extrapolation"


class GradeFlood(Inputs):
    """No flood elevation: the community's height above the ground takes its place."""

    level: ClassVar[int | None] = None

    method: Literal["above-grade"] = "above-grade"


class SheetFlood(SheetFlow):
    level: ClassVar[int | None] = None

    method: Literal["zone-ao"] = "zone-ao"


class BurkhamFlood(BurkhamReach):
    level: ClassVar[int | None] = None

    method: Literal["burkham"] = "burkham"


class Level1Flood(Level1Wash):
    level: ClassVar[int | None] = 1

    method: Literal["level-1"] = "level-1"
    bed_ft: Elevation = ask(
        "Elevation of the bottom of the wash (ft)",
        "Its lowest point opposite the upstream end of the work, on your survey's datum.",
    )


class NormalDepthFlood(Inputs):
    level: ClassVar[int | None] = 2

    method: Literal["normal-depth"] = "normal-depth"
    slope: Slope = ask("Channel slope (ft/ft)", "0.5% is 0.005.")
    floodway: Balance | None = ask(
        "Administrative floodway", "Drawn to the community's allowed rise. Leave blank for none.", default=None
    )
    split: Split = ask("Split the overbanks' conveyance", default="roughness")


class HeadwaterFlood(NormalDepthFlood):
    """Normal depth, raised to the headwater of any culvert or road downstream."""

    method: Literal["culvert-headwater"] = "culvert-headwater"  # type: ignore[assignment]

    @model_validator(mode="after")
    def _no_floodway(self) -> Self:
        if self.floodway:
            raise FieldError("An administrative floodway cannot be drawn in backwater. Use step-backwater.", "floodway")
        return self


_Start = Annotated[
    str, one_of({"normal": "Normal depth", "known": "A known water surface", "critical": "Critical depth"})
]
_OtherFloods = Annotated[
    tuple[tuple[Name, Discharge, Elevation | None], ...],
    Field(max_length=50),
    Rows(
        (
            Column("name", ("profile", "flood"), text=True),
            Column("q_cfs", ("discharge", "flow")),
            Column("start_wse_ft", ("start", "wse", "water surface"), required=False),
        )
    ),
]


_AUTOMATIC_FLOODWAY = "Compute a floodway, to the community's allowed rise"


class BackwaterFlood(Inputs):
    level: ClassVar[int | None] = 3

    method: Literal["step-backwater"] = "step-backwater"
    start: _Start = ask("Start at the downstream section from")
    slope: Slope | None = ask("Starting slope (ft/ft)", "For a start at normal depth. 0.5% is 0.005.", default=None)
    start_wse_ft: Elevation | None = ask("Starting water surface (ft)", "For a known water surface.", default=None)
    split: Split = ask("Split the overbanks' conveyance", default="roughness")
    other_floods: _OtherFloods = ask(
        "Other floods",
        "More profiles, for information: a name, the discharge in cfs and, for a known start, its water surface.",
        default=(),
    )
    regime: FlowRegime = ask("Flow regime", "FEMA's studies of natural streams are subcritical.", default="subcritical")
    friction_slope: FrictionSlope = ask("Friction slope between sections", default="conveyance")
    floodway: bool = ask(_AUTOMATIC_FLOODWAY, default=False)

    @model_validator(mode="after")
    def _has_its_slope(self) -> Self:
        if self.start == "normal" and self.slope is None:
            raise FieldError("A start at normal depth needs a slope.", "slope")
        return self

    @model_validator(mode="after")
    def _start_is_complete(self) -> Self:
        if (self.start == "known") != (self.start_wse_ft is not None):
            raise FieldError("Give this for a start from a known water surface, and only then.", "start_wse_ft")
        for index, (name, _, wse_ft) in enumerate(self.other_floods):
            if (self.start == "known") != (wse_ft is not None):
                raise FieldError("Give a water surface for a known start, and only then.", "other_floods", index)
            if name == BASE_PROFILE or name in [other[0] for other in self.other_floods[:index]]:
                raise FieldError(f"There is already a profile named “{name}”.", "other_floods", index)
        return self


class PondFlood(Inputs):
    """The peak level of the pond or lake in the study's hydrograph."""

    level: ClassVar[int | None] = 3

    method: Literal["pond"] = "pond"


class ModelFlood(Inputs):
    """A HEC-RAS or HEC-2 model, recomputed. Its plans are in the Study's `plans`."""

    level: ClassVar[int | None] = 3

    method: Literal["model"] = "model"
    datum: Datum = ask("The model's vertical datum", "It must be that of your survey.")
    existing_plan: Name = ask("Plan for existing conditions")
    profile: Name = ask("Profile of the base flood", "The 100-year flood.")
    reach: Text = ask("Reach at the site", "Where the buildings and fill stand.", default="")
    proposed_plan: Name | None = ask(
        "Plan for proposed conditions", "The buildings and fill that you enter are added to it.", default=None
    )
    floodway_plan: Name | None = ask("Plan for the floodway", default=None)
    floodway_profile: Name | None = ask("Its encroached profile", "If not its last.", default=None)
    floodway: bool = ask(_AUTOMATIC_FLOODWAY, default=False)

    @model_validator(mode="after")
    def _one_floodway(self) -> Self:
        if self.floodway and self.floodway_plan:
            raise FieldError("Choose a floodway plan or have one computed, not both.", "floodway")
        return self

    @property
    def plan_names(self) -> list[str]:
        return list(dict.fromkeys(filter(None, (self.existing_plan, self.proposed_plan, self.floodway_plan))))

    def encroached_profile(self, floodway_plan: Plan) -> str:
        return self.floodway_profile or floodway_plan.profiles[floodway_plan.encroached[-1]]

    def check_against(self, plans: Mapping[str, Plan]) -> None:
        for field in ("existing_plan", "proposed_plan", "floodway_plan"):
            if (name := getattr(self, field)) and name not in plans:
                raise FieldError(f"There is no plan named {name}.", field)
        existing = plans[self.existing_plan]
        for plan in (existing, plans[self.proposed_plan or self.existing_plan]):
            natural = [name for index, name in enumerate(plan.profiles) if index not in plan.encroached]
            if self.profile not in natural:
                cause = f"Plan {plan.name} has no unencroached profile “{self.profile}”. It has: {', '.join(natural)}."
                raise FieldError(cause, "profile")
        labels = [reach.label for reach in existing.reaches]
        if self.reach not in labels and (self.reach or len(labels) > 1):
            raise FieldError(f"Choose one of: {'; '.join(labels)}.", "reach")
        if self.floodway_plan:
            plan = plans[self.floodway_plan]
            if not (encroached := [plan.profiles[index] for index in plan.encroached]):
                raise FieldError(f"Plan {plan.name} has no encroachments.", "floodway_plan")
            if self.floodway_profile and self.floodway_profile not in encroached:
                raise FieldError(f"The encroached profiles are: {', '.join(encroached)}.", "floodway_profile")


BASE_PROFILE = "100-year"

Flood = (
    PublishedFlood
    | MapFlood
    | ProfileFlood
    | ContourFlood
    | ExtrapolatedFlood
    | GradeFlood
    | SheetFlood
    | BurkhamFlood
    | HeadwaterFlood
    | Level1Flood
    | NormalDepthFlood
    | BackwaterFlood
    | ModelFlood
    | PondFlood
)
SurveyedFlood = NormalDepthFlood | BackwaterFlood
SURVEYED_METHODS = ("normal-depth", "culvert-headwater", "step-backwater")
CROSSING_METHODS = ("culvert-headwater", "step-backwater")
PUBLISHED_METHODS = ("published", "published-profile", "map")
GRADE_METHODS = ("level-1", "above-grade", "zone-ao")  # those that need the highest adjacent ground

METHOD_NAMES = {
    "published": "Published elevation",
    "published-profile": "Published profile",
    "map": "From FEMA's map",
    "zone-ao": "Zone AO depth",
    "above-grade": "Height above adjacent grade",
    "contour": "Contour interpolation",
    "extrapolation": "Data extrapolation",
    "burkham": "Burkham's method",
    "level-1": "Arizona Level 1",
    "normal-depth": "Normal depth (Level 2)",
    "culvert-headwater": "Culvert headwater or normal depth (Level 2)",
    "step-backwater": "Step-backwater (Level 3)",
    "model": "HEC-RAS or HEC-2 model (Level 3)",
    "pond": "Pond or lake (Level 3)",
}
