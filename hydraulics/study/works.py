"""What is proposed: buildings, fill and other work."""

import datetime
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, ClassVar, Self

from pydantic import BeforeValidator, Field, model_validator

from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import (
    Column,
    Elevation,
    Inputs,
    Length,
    Name,
    Number,
    Rows,
    Station,
    Text,
    YesOrNo,
    ask,
    ask_also,
    between,
    one_of,
)
from hydraulics.sections import ground
from hydraulics.sections.boundary import Point
from hydraulics.study.corners import Corners
from hydraulics.study.enclosures import Enclosed, Enclosure

if TYPE_CHECKING:
    from shapely import Polygon

_Use = Annotated[
    str,
    one_of(
        {
            "residential": "House or other residence",
            "manufactured-home": "Manufactured or mobile home",
            "accessory": "Detached garage or shed, for parking and storage only",
            "agricultural": "Farm building, not lived in",
            "nonresidential": "Other non-residential",
            "recreational-vehicle": "Recreational vehicle",
        }
    ),
]
_Undertaking = Annotated[
    str,
    one_of(
        {
            "new": "New construction or placement",
            "improvement": "An addition to, or improvement of, an existing building",
            "repair": "Repair of a damaged building",
            "none": "None: it stands already, and is only being compared with the flood",
        }
    ),
]
_Cost = Annotated[Number, between(1, 1e10)]
_EarlierWork = Annotated[
    tuple[tuple[datetime.date, _Cost], ...],
    Field(max_length=100),
    Rows((Column("date", text=True), Column("cost_usd", ("cost",)))),
]
_Protection = Annotated[str, one_of({"none": "None", "vegetation": "Grass or vines", "armor": "Rock or other armor"})]


def _run_of(slope: object) -> object:
    """People write a side slope as 3:1."""
    return re.sub(r"(?i)\s*h?\s*:\s*1\s*v?$", "", slope) if isinstance(slope, str) else slope


class Work(Inputs):
    """Something with a footprint. The footprint of fill is that of its toe."""

    noun: ClassVar[str]

    name: Name = ask("Name")
    section: Name | None = ask("Nearest cross section", default=None)
    left_ft: Station | None = ask("Left edge: station on that section (ft)", default=None)
    right_ft: Station | None = ask("Right edge: station on that section (ft)", default=None)
    offset_ft: Station = ask(
        "Upstream edge: distance above that section (ft)", "Negative if it is downstream of the section.", default=0
    )
    length_ft: Length = ask("Length along the stream (ft)", "From the upstream edge down.", default=0)
    effective_bfe_ft: Elevation | None = ask(
        "FEMA's base flood elevation here (ft)",
        "Only if the works lie far apart along the stream, so that the one on the Site step does not serve for all.",
        default=None,
    )
    setback_ft: Length | None = ask("Distance from the center of the wash (ft)", "To the nearest edge.", default=None)
    highest_grade_ft: Elevation | None = ask(
        "Highest adjacent ground (ft)", "Natural ground beside the walls, before any fill.", default=None
    )
    highest_grade_from: Text = ask_also("The highest adjacent ground is not surveyed, but read from", default="")
    footprint: Corners = ask_also("Footprint on the map", "Each corner's longitude and latitude.", default=())

    @model_validator(mode="after")
    def _edges_in_order(self) -> Self:
        if (self.left_ft is None) != (self.right_ft is None):
            raise FieldError("Give both edges, or neither.", "left_ft" if self.left_ft is None else "right_ft")
        if self.span_ft and self.span_ft[0] >= self.span_ft[1]:
            raise FieldError("The right edge must be to the right of the left edge.", "right_ft")
        return self

    @property
    def span_ft(self) -> tuple[float, float] | None:
        return None if self.left_ft is None or self.right_ft is None else (self.left_ft, self.right_ft)

    @property
    def shape(self) -> "Polygon | None":
        """Its footprint, in longitude and latitude."""
        if not self.footprint:
            return None
        from shapely import Polygon

        return Polygon(self.footprint)

    @property
    def is_proposed(self) -> bool:
        """False for what stands already, and is only being compared with the flood."""
        return True

    @property
    def keeps_footprint(self) -> bool:
        """Whether it is work on something that stands already, and takes up no more of the floodplain."""
        return False

    @property
    def obstructs(self) -> bool:
        """Whether the proposal puts it in the flood's way."""
        return True

    @property
    def is_block(self) -> bool:
        """Whether it stands higher than any flood. Otherwise it is computed as raised ground."""
        return True


class Building(Work, Enclosed):
    noun: ClassVar[str] = "Building"

    use: _Use = ask("Use")
    work: _Undertaking = ask("Work", default="new")
    same_footprint: YesOrNo | None = ask(
        "For an improvement or a repair: does the building's footprint stay as it is?",
        "Answer yes only if no wall, addition or enclosure is added outside or below what stands now.",
        default=None,
    )
    lowest_floor_ft: Elevation | None = ask(
        "Lowest floor elevation (ft)",
        "The top of the lowest floor that is lived or worked in. A basement or an attached garage goes below.",
        default=None,
    )
    factory_built: bool = ask_also("It is a factory-built (modular) building", default=False)
    frame_ft: Elevation | None = ask(
        "Bottom of frame elevation (ft)",
        "For a manufactured home, a factory-built building or a vehicle: the frame, or equipment if lower.",
        default=None,
    )
    critical: YesOrNo | None = ask(
        "Is it a critical facility?",
        "Such as a hospital, a fire or police station, a school, or a store of hazardous material.",
        default=None,
    )
    bank_distance_ft: Length | None = ask(
        "Distance from the stream's bank (ft)", "From the top of the bank to the nearest wall.", default=None
    )
    on_piers: bool = ask("It stands on open piers, piles or columns that let the flood through", default=False)
    lowest_grade_ft: Elevation | None = ask(
        "Lowest adjacent ground (ft)", "Finished ground touching the walls or supports.", default=None
    )
    lowest_grade_from: Text = ask_also("The lowest adjacent ground is not surveyed, but read from", default="")
    equipment_ft: Elevation | None = ask(
        "Lowest equipment (ft)", "Furnace, water heater, air conditioner, ducts and electrical panel.", default=None
    )

    basement_floor_ft: Elevation | None = ask(
        "Basement floor (ft)", "Any floor that is below ground on every side.", default=None
    )
    enclosures: Annotated[tuple[Enclosure, ...], Field(max_length=50)] = ask_also("Enclosure", default=())

    floodproofed_ft: Elevation | None = ask(
        "Watertight up to (ft)", "With its utilities, if it is floodproofed.", default=None
    )
    floodproofing_certified: bool = ask("An engineer or architect certifies the floodproofing", default=False)

    in_existing_park: bool = ask(
        "The site is in an existing park, and no home on it has been substantially damaged by flood", default=False
    )
    pier_height_in: Annotated[Number, between(0, 240)] | None = ask(
        "Height of its reinforced piers above the ground (in)", default=None
    )

    vehicle_sqft: Annotated[Number, between(20, 5_000)] | None = ask("Vehicle's area (sq ft)", default=None)
    days_on_site: Annotated[int, Field(ge=1, le=100_000)] | None = ask("Days in a row on the site", default=None)
    road_ready: bool = ask(
        "It is licensed, on wheels or jacks, with quick-disconnect utilities and no fixed additions", default=False
    )

    market_value_usd: Annotated[Number, between(500, 1e10, "Give it in dollars.")] | None = ask(
        "Market value of the building ($)", "Before the work or the damage, without the land.", default=None
    )
    cost_usd: Annotated[Number, between(100, 1e10, "Give it in dollars.")] | None = ask(
        "Cost of the work ($)", default=None
    )
    code_repairs_usd: _Cost | None = ask(
        "Part of that cost that corrects cited code violations ($)",
        "The least that is needed, for violations that an official had already identified.",
        default=None,
    )
    restoration_usd: Annotated[Number, between(100, 1e10, "Give it in dollars.")] | None = ask(
        "Cost to restore it fully ($)", "If it was damaged, by any cause, however little is repaired.", default=None
    )
    built_under_ordinance: YesOrNo | None = ask(
        "Was the existing building first built after the community adopted its floodplain rules?",
        "This is about the original building, not this work. The floodplain administrator can give you the date.",
        default=None,
    )
    original_bfe_ft: Elevation | None = ask(
        "If so, the base flood elevation when it was built (ft)",
        "Only if the map has changed since. From its first permit or Elevation Certificate, on your survey's datum.",
        default=None,
    )
    historic: bool = ask("It is a designated historic structure, and will remain one", default=False)
    earlier_work: _EarlierWork = ask(
        "Earlier improvements and repairs",
        "Date, as 2021-06-30, and cost. List the last year's. Some communities add in older ones too.",
        default=(),
    )
    no_earlier_work: bool = ask("There has been no earlier work", default=False)

    @model_validator(mode="after")
    def _figures_agree(self) -> Self:
        if self.code_repairs_usd and self.code_repairs_usd > (self.cost_usd or 0):
            raise FieldError("This is part of the cost of the work, and cannot be more.", "code_repairs_usd")
        if self.earlier_work and self.no_earlier_work:
            raise FieldError("Earlier work is listed above.", "no_earlier_work")
        seen = {""} if self.own_enclosure else set()
        for index, each in enumerate(self.enclosures):
            if each.enclosure_name in seen:
                raise FieldError("Give each enclosure a name of its own.", "enclosures", index, "enclosure_name")
            seen.add(each.enclosure_name)
            if self.is_under_crawlspace(each):  # It would be excused from openings, as high enough.
                problem = (
                    "A crawlspace is below the building's lowest floor. Give the elevation of the ground inside it."
                )
                raise FieldError(problem, "enclosures", index, "enclosure_floor_ft")
        return self

    def is_under_crawlspace(self, space: Enclosure) -> bool:
        """A slip: the floor of the house has been given for the ground inside its crawlspace."""
        if self.is_outbuilding or self.lowest_floor_ft is None or space.enclosure_floor_ft is None:
            return False
        return space.enclosure_use == "crawlspace" and space.enclosure_floor_ft >= self.lowest_floor_ft

    @property
    def is_residential(self) -> bool:
        return self.use != "nonresidential" and not self.is_outbuilding

    @property
    def is_outbuilding(self) -> bool:
        return self.use in ("accessory", "agricultural")

    @property
    def is_mobile(self) -> bool:
        return self.use in ("manufactured-home", "recreational-vehicle")

    @property
    def is_proposed(self) -> bool:
        return self.work != "none"

    @property
    def keeps_footprint(self) -> bool:
        return self.work in ("improvement", "repair") and self.same_footprint == "yes"

    @property
    def obstructs(self) -> bool:
        """Walls obstruct, on piers or not. What stands already adds no rise."""
        return self.is_proposed and not self.keeps_footprint and (self.has_enclosure or not self.on_piers)

    @property
    def has_enclosure(self) -> bool:
        return bool(self.all_enclosures)

    @property
    def all_enclosures(self) -> tuple[Enclosure, ...]:
        return (own, *self.enclosures) if (own := self.own_enclosure) else self.enclosures


class Fill(Work):
    noun: ClassVar[str] = "Fill"

    top_ft: Elevation = ask("Top of fill elevation (ft)")
    building_pad: bool = ask("It is a pad for a building's foundation", default=True)
    compaction_pct: Annotated[Number, between(50, 110, "Give it in percent, such as 95.")] | None = ask(
        "Compaction (% of Standard Proctor)",
        "How firmly it is packed (ASTM D698). The soils report or the grading contractor gives it.",
        default=None,
    )
    side_slope: Annotated[Number, between(0, 100), BeforeValidator(_run_of)] | None = ask(
        "Side slope", "Feet across for each foot of rise: 3 for 3:1.", default=None
    )
    geotechnical_report: bool = ask("A geotechnical report supports a steeper slope", default=False)
    protection: _Protection | None = ask("Slope protection", default=None)
    apron_ft: Length | None = ask(
        "Apron (ft)", "The least that the pad extends beyond the building's walls.", default=None
    )
    before_first_map: bool = ask_also(
        "It was placed before the community's first flood map",
        "It then counts as natural ground, and any cross section through it shows it as today's ground.",
        default=False,
    )

    @property
    def is_proposed(self) -> bool:
        return not self.before_first_map

    @property
    def obstructs(self) -> bool:
        return self.is_proposed

    @property
    def is_block(self) -> bool:
        return False

    def outline(self, points: Sequence[Point], span_ft: tuple[float, float]) -> list[Point]:
        """The fill's shape between its toes. With no side slope given, its sides are vertical."""
        left_toe, right_toe = ((x, ground.elevation_at(points, x)) for x in span_ft)
        (left, left_z), (right, right_z), slope = left_toe, right_toe, self.side_slope or 0.0
        left_top = left + slope * max(self.top_ft - left_z, 0)
        right_top = right - slope * max(self.top_ft - right_z, 0)
        if left_top > right_top:  # The slopes meet below the stated top. Take the whole block, the safer reading.
            left_top, right_top = left, right
        return [left_toe, (left_top, self.top_ft), (right_top, self.top_ft), right_toe]


KINDS_OF_WORK = {
    "fence": "Fence",
    "wall": "Wall",
    "tank": "Gas or liquid tank",
    "pool": "Swimming pool",
    "solar": "Ground-mounted solar panels",
    "open-shed": "Shed or carport, open on a side",
    "grading": "Grading, digging or paving",
    "storage": "Stored material or equipment",
    "other": "Something else",
}
_BUILDS = {
    "solid": "Solid: it stands in the water's way",
    "open": "Open: only wire, rails or posts",
    "flush": "Nothing is above today's ground",
}
_CANNOT_BE = {
    "open": ("wall", "tank", "pool", "grading", "storage"),
    "flush": ("fence", "solar", "open-shed", "storage"),
}


class OtherWork(Work):
    """Development that is neither a building nor fill, and so has no floor and no slope to test."""

    noun: ClassVar[str] = "Other work"

    kind: Annotated[str, one_of(KINDS_OF_WORK)] = ask("What it is")
    build: Annotated[str, one_of(_BUILDS)] = ask(
        "How it meets the flood",
        "Boards, chain link and mesh catch debris, and count as solid. So does a shed with any wall.",
        default="solid",
    )
    height_ft: Annotated[Number, between(0.01, 50, "Give its height above the ground, not an elevation.")] | None = ask(
        "Height above the ground (ft)",
        "For grading, the most that the ground is raised. Left blank, it is taken to stand above the flood.",
        default=None,
    )
    equipment_ft: Elevation | None = ask(
        "Lowest equipment (ft)",
        "The elevation of a tank's inlet or vent, a pool's pump, or the lowest panel or electrical part.",
        default=None,
    )

    @model_validator(mode="after")
    def _build_suits_it(self) -> Self:
        if self.kind in _CANNOT_BE.get(self.build, ()):
            raise FieldError(f"That does not describe this kind of work ({KINDS_OF_WORK[self.kind].lower()}).", "build")
        if self.build == "flush" and self.height_ft:
            raise FieldError("Leave this blank if nothing is above today's ground.", "height_ft")
        if self.kind == "grading" and self.obstructs and self.height_ft is None:
            raise FieldError("Give the most that the ground is raised, or say that nothing is above it.", "height_ft")
        return self

    @property
    def obstructs(self) -> bool:
        return self.build == "solid"

    @property
    def is_block(self) -> bool:
        return self.height_ft is None

    @property
    def has_equipment(self) -> bool:
        return self.kind in ("tank", "pool", "solar") or self.equipment_ft is not None

    def outline(self, points: Sequence[Point], span_ft: tuple[float, float]) -> list[Point]:
        """Its top, which follows the ground."""
        return [(x, z + (self.height_ft or 0)) for x, z in ground.between(points, *span_ft)]
