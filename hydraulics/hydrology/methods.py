"""Every way to the discharge that a study may choose."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, Self, Union

from pydantic import ConfigDict, create_model, model_validator

from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import ask
from hydraulics.hydrology.area_fit import AreaFit
from hydraulics.hydrology.arizona import ArizonaRegression
from hydraulics.hydrology.comparison import Benchmarks
from hydraulics.hydrology.envelope import EnvelopeDischarge
from hydraulics.hydrology.estimate import BASE_FLOOD, DischargeInputs, Estimate
from hydraulics.hydrology.gage.frequency import GageRecord
from hydraulics.hydrology.idaho import IdahoLogPearson, IdahoSmallBasin
from hydraulics.hydrology.regional import REGIONAL
from hydraulics.hydrology.runoff.hydrograph import Hydrograph
from hydraulics.hydrology.runoff.rational import Rational
from hydraulics.hydrology.runoff.tr55 import GraphicalPeak
from hydraulics.hydrology.snowmelt import IdahoSmallArea
from hydraulics.hydrology.stated import StatedDischarge


@dataclass(frozen=True)
class Way:
    """A method as a list of them offers it."""

    inputs: type[DischargeInputs]
    group: str
    title: str
    blurb: str
    gives_base_flood: bool = True

    @property
    def key(self) -> str:
        return self.inputs.model_fields["method"].default


_KNOWN, _RAINFALL = "From what is already known", "From rainfall"
_TO_50 = "Up to the 50-year flood, so a calculator only: a study needs the 100-year."
_WAYS = (
    Way(StatedDischarge, _KNOWN, "Stated discharge", "From an existing study, a gage or your own model."),
    Way(GageRecord, _KNOWN, "Gage record", "Bulletin 17C or 17B, from the annual peaks."),
    Way(AreaFit, _KNOWN, "Discharge-drainage area fit", "From a Flood Insurance Study of streams nearby."),
    Way(
        ArizonaRegression,
        "Arizona",
        "Arizona regression equations (Level 2)",
        "The 1994 equations of the state standard, with a gage or without.",
    ),
    Way(
        EnvelopeDischarge,
        "Arizona",
        "Arizona envelope curve (Level 1)",
        "From your reading of the state standard's figure D-1, or the community's digitized curve.",
    ),
    *(Way(each, each.equations.state, each.equations.title, each.equations.blurb) for each in REGIONAL.values()),
    Way(IdahoLogPearson, "Idaho", "Idaho regional log-Pearson (OFR 81-909)", "From the basin and a map of skew."),
    Way(IdahoSmallBasin, "Idaho", "Idaho small basins (WRI 7-73)", _TO_50, gives_base_flood=False),
    Way(IdahoSmallArea, "Idaho", "Idaho small areas (snowmelt or thunderstorm)", _TO_50, gives_base_flood=False),
    Way(Rational, _RAINFALL, "Rational formula", "Up to 200 acres, or 640 with caution."),
    Way(GraphicalPeak, _RAINFALL, "TR-55 graphical peak", "Up to 2,000 acres, with detention storage."),
    Way(Hydrograph, _RAINFALL, "Hydrographs and ponds", "Subareas, reaches, and the flood level of a pond or lake."),
)
_GROUPS = [way.group for way in _WAYS]
WAYS = {way.key: way for way in sorted(_WAYS, key=lambda way: _GROUPS.index(way.group))}


class Compared(DischargeInputs):
    """What a study adds to any method: other estimates to set its discharge beside."""

    model_config = ConfigDict(from_attributes=True)  # so that a study also takes the bare method

    compare: Benchmarks | None = ask("Comparison", default=None)

    @model_validator(mode="after")
    def _can_be_compared(self) -> Self:
        if self.compare:
            try:
                list(self.compare.methods(self))
            except FieldError as error:
                raise FieldError(str(error), "compare", *error.path) from None
        return self

    def estimate(self) -> Estimate:
        estimate = super().estimate()
        if self.compare is None:
            return estimate
        return estimate.model_copy(update={"comparison": self.compare.compare(estimate.q_cfs.get(BASE_FLOOD), self)})


def _compared(way: Way) -> type[Compared]:
    fields: dict[str, Any] = {"method": (Literal[way.key], way.key)}
    bases: Any = Compared, way.inputs
    return create_model(way.inputs.__name__, __base__=bases, **fields)


COMPARED = {key: _compared(way) for key, way in WAYS.items()}

if TYPE_CHECKING:
    DischargeMethod = Compared
else:
    DischargeMethod = Union[*COMPARED.values()]
