"""What `analyze` finds of a proposed crossing. Nothing here is rounded."""

from hydraulics.core.inputs import Output
from hydraulics.core.working import Working
from hydraulics.crossings.passage import Passage


class RoadFlood(Output):
    """One flood just above a proposed crossing."""

    name: str
    q_cfs: float
    existing_wse_ft: float
    wse_ft: float
    passage: Passage


class Scour(Output):
    flood: str
    bed_ft: float
    unknown_because: str = ""
    contraction: Working | None = None
    pier: Working | None = None
    abutment_riprap: Working | None = None
    pier_riprap: Working | None = None

    @property
    def workings(self) -> list[Working]:
        return [each for each in (self.contraction, self.pier, self.abutment_riprap, self.pier_riprap) if each]

    @property
    def steps(self) -> list[tuple[str, str]]:
        return [(f"{each.method.title}: {label}", text) for each in self.workings for label, text in each.steps]

    @property
    def scoured_ft(self) -> float | None:
        """The elevation of the bottom of the scour hole."""
        depths = [each.value or 0 for each in (self.contraction, self.pier) if each]
        return self.bed_ft - sum(depths) if depths else None


class Road(Output):
    name: str
    design: RoadFlood | None = None
    base: RoadFlood | None = None  # which is also the scour design flood
    review: RoadFlood | None = None  # for scour: the lesser of the overtopping flood and the 500-year
    overtopping: RoadFlood | None = None  # the smallest of those computed that crosses the road
    low_chord_ft: float | None = None
    scours: tuple[Scour, ...] = ()
    extras: tuple[Working, ...] = ()

    @property
    def floods(self) -> list[tuple[str, RoadFlood | None]]:
        return [("Design", self.design), ("Base and scour design", self.base), ("Scour review", self.review)]
