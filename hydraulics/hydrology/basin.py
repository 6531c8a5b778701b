"""What the methods ask about a watershed."""

from typing import Annotated, Any

from hydraulics.core.inputs import Inputs, Number, ask, between, in_unit, one_of
from hydraulics.core.methods import MethodWarning
from hydraulics.hydrology.published import read_equations

WATERSHEDS = {
    "rural": "Rural, and none of those below",
    "urban": "Urban",
    "alluvial-fan": "Alluvial fan, distributary or sheet flow",
    "irrigated": "Farmland under flood irrigation",
    "permeable": "Highly permeable bedrock or cinders",
    "regulated": "Large dams or diversions",
}
Watershed = Annotated[str, one_of(WATERSHEDS)]
Percent = Annotated[Number, between(0, 100, "Give a percentage.")]
Height = Annotated[Number, between(20, 15_000, "Give it in feet above sea level."), in_unit("ft")]
AnnualInches = Annotated[Number, between(1, 200, "Give it in inches a year."), in_unit("in")]
Rainfall = Annotated[Number, between(0.1, 50, "Give it in inches."), in_unit("in")]
Skew = Annotated[Number, between(-3, 3, "A skew is a small decimal, such as -0.07.")]

UNSUITED_WATERSHED = MethodWarning(
    code="unsuited-watershed", message="The equations are for natural flow, and may be poor in this kind of watershed."
)
REGULATED = MethodWarning(
    code="regulated", message="This method must not be used below dams, detention ponds, canals or diversions."
)


class Characteristic(Inputs):
    title: str
    help: str = ""
    limits: tuple[float, float]
    unit: str = ""

    def field(self, help: str = "", *, required: bool = False) -> tuple[Any, Any]:
        """Its type and declaration, for a class that is made from data."""
        checks = between(*self.limits), *([in_unit(self.unit)] if self.unit else [])
        kind: Any = Annotated[Number, *checks]
        help = f"{self.help} {help}".strip()
        return (kind, ask(self.title, help)) if required else (kind | None, ask(self.title, help, default=None))


CHARACTERISTICS = {name: Characteristic.parse(data) for name, data in read_equations("characteristics").items()}


def watershed_warnings(watershed: str) -> list[MethodWarning]:
    return [] if watershed == "rural" else [UNSUITED_WATERSHED.at(detail=WATERSHEDS[watershed].lower())]
