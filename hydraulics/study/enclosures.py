"""A walled space below a building's lowest floor, and its flood openings."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Elevation, Inputs, Number, Text, ask, ask_also, between, one_of

_EnclosureUse = Annotated[
    str,
    one_of(
        {
            "crawlspace": "Nothing: it is an unfinished crawlspace",
            "storage": "Only parking, access or storage, and unfinished",
            "other": "Anything else",
        }
    ),
]
_Count = Annotated[int, Field(ge=0, le=10_000)]


class Enclosed(Inputs):
    """What a study file may say of one enclosure among a building's own fields, as well as in its `enclosures`."""

    enclosure_sqft: Annotated[Number, between(1, 1e7)] | None = ask(
        "Enclosed area below the lowest floor (sq ft)", "A crawlspace or garage, measured on the outside.", default=None
    )
    enclosure_floor_ft: Elevation | None = ask("Floor of the enclosure (ft)", default=None)
    enclosure_use: _EnclosureUse | None = ask("The enclosure is used for", default=None)
    openings: _Count | None = ask(
        "Number of flood openings", "With no covers, or covers that open unaided.", default=None
    )
    opening_net_sqin: Annotated[Number, between(1, 5_000)] | None = ask(
        "Net open area of each (sq in)",
        "Less its bars and louvers. An 8 × 16 in vent has far less than 128.",
        default=None,
    )
    opening_walls: _Count | None = ask("Number of walls that have openings", default=None)
    opening_height_ft: (
        Annotated[Number, between(0, 30, "Give the height above the ground, not an elevation.")] | None
    ) = ask(
        "Height of the highest opening's bottom above the ground (ft)",
        "Above the ground outside or the floor inside, whichever is higher.",
        default=None,
    )
    openings_certified: bool = ask("An engineer or architect certifies the openings' design", default=False)

    @model_validator(mode="after")
    def _a_wall_for_each_opening(self) -> Self:
        if self.opening_walls is not None and self.openings is not None and self.opening_walls > self.openings:
            raise FieldError("There are more walls with openings than openings.", "opening_walls")
        return self

    @property
    def own_enclosure(self) -> "Enclosure | None":
        signs = self.enclosure_sqft, self.enclosure_floor_ft, self.enclosure_use, self.openings, self.opening_net_sqin
        if all(each is None for each in signs):
            return None
        return Enclosure(**{name: getattr(self, name) for name in Enclosed.model_fields})


class Enclosure(Enclosed):
    enclosure_name: Annotated[Text, Field(max_length=80)] = ask_also(
        "Name of the enclosure", "Such as Crawlspace or Garage. Needed only if there are several.", default=""
    )
    outside_grade_ft: Elevation | None = ask(
        "Lowest ground outside its walls (ft)", "If that is not the building's lowest adjacent ground.", default=None
    )
    opening_bottom_ft: Elevation | None = ask("Or the elevation of that bottom (ft)", default=None)
    opening_tall_in: Annotated[Number, between(1, 240)] | None = ask(
        "Each opening's own height, bottom to top (in)", "Only the part below the base flood counts.", default=None
    )
    rated_sqft: Annotated[Number, between(1, 1e7)] | None = ask(
        "Area that the certified openings are rated for, together (sq ft)", "From their certificate.", default=None
    )
    wall_top_ft: Elevation | None = ask(
        "Top of the foundation wall (ft)", "Only for a crawlspace that is below the ground outside.", default=None
    )

    @model_validator(mode="after")
    def _figures_agree(self) -> Self:
        if self.opening_height_ft is not None and self.opening_bottom_ft is not None:
            raise FieldError("Give the bottom's height or its elevation, not both.", "opening_bottom_ft")
        if self.rated_sqft and not self.openings_certified:
            raise FieldError("A rated area counts only if the design is certified.", "openings_certified")
        for name in ("opening_bottom_ft", "wall_top_ft"):
            given_ft, floor_ft = getattr(self, name), self.enclosure_floor_ft
            if given_ft is not None and floor_ft is not None and given_ft < floor_ft:
                raise FieldError("This is below the enclosure's floor. Give an elevation, not a height.", name)
        return self
