"""Where two editions of a flood map give different answers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import shapely
from shapely import Geometry

from hydraulics.maps.flood_map import Atlas, ElevationLine, FloodMap, MapFeature, Panel
from hydraulics.maps.lookup import answer_at
from hydraulics.maps.zones import Zone


class Change(IntEnum):
    """The gravest first. A place that changed in several ways has the first that fits. These numbers are stored."""

    INTO_FLOODWAY = 1
    INTO_HAZARD_AREA = 2
    HIGHER = 3
    OFF_THE_MAP = 4
    OUT_OF_HAZARD_AREA = 5
    OUT_OF_FLOODWAY = 6
    ONTO_THE_MAP = 7
    OTHER_ZONE = 8
    LOWER = 9
    OTHER_FLOOD = 10
    OTHER_PANEL = 11


@dataclass(frozen=True)
class Summary:
    """Those parts of an answer on which a permit rests."""

    zone: str | None
    floodway: bool
    bfe_ft: float | None
    datum: str | None
    depth_ft: float | None
    panel: str | None

    @classmethod
    def at(cls, atlas: Atlas, place: Geometry) -> "Summary":
        answer = answer_at(atlas, place)
        bfe_ft, datum = (answer.bfe.bfe_ft, answer.bfe.datum) if answer.bfe else (None, None)
        return cls(answer.zone, answer.in_floodway, bfe_ft, datum, answer.depth_ft, answer.panel)

    @property
    def is_hazard(self) -> bool:
        return (self.zone or "X")[0] in "AV"


def change(old: Summary, new: Summary) -> Change | None:
    if old == new:
        return None
    floods = [(old.depth_ft, new.depth_ft), *[(old.bfe_ft, new.bfe_ft)] * (old.datum == new.datum)]
    rises_ft = [after - before for before, after in floods if before is not None and after is not None]
    fits = {
        Change.INTO_FLOODWAY: new.floodway and not old.floodway,
        Change.INTO_HAZARD_AREA: new.is_hazard and not old.is_hazard,
        Change.HIGHER: any(each > 0 for each in rises_ft),
        Change.OFF_THE_MAP: old.zone and not new.zone,
        Change.OUT_OF_HAZARD_AREA: old.is_hazard and not new.is_hazard,
        Change.OUT_OF_FLOODWAY: old.floodway and not new.floodway,
        Change.ONTO_THE_MAP: new.zone and not old.zone,
        Change.OTHER_ZONE: old.zone != new.zone,
        Change.LOWER: any(each < 0 for each in rises_ft),
        Change.OTHER_FLOOD: (old.bfe_ft, old.datum, old.depth_ft) != (new.bfe_ft, new.datum, new.depth_ft),
    }
    return next((kind for kind, is_so in fits.items() if is_so), Change.OTHER_PANEL)


def differences(old: FloodMap, new: FloodMap, places: Sequence[Geometry]) -> Iterator[tuple[int, Summary, Summary]]:
    """Each place whose answer differs, by its index. Most lie on nothing that was redrawn, and are not looked up."""
    before, after = _Survey(old, places), _Survey(new, places)
    redrawn = set(before.areas) ^ set(after.areas)
    lines_differ = set(old.of_kind(ElevationLine)) != set(new.of_kind(ElevationLine))
    suspects = set[int]()
    for survey in (before, after):
        is_redrawn = [each in redrawn or (lines_differ and _rests_on_lines(each)) for each in survey.areas]
        suspects.update(index for index, under in enumerate(survey.under) if any(is_redrawn[each] for each in under))
    for index in sorted(suspects):
        if (was := before.summary(index)) != (now := after.summary(index)):
            yield index, was, now


def _rests_on_lines(area: MapFeature) -> bool:
    return isinstance(area, Zone) and area.is_hazard and area.bfe_ft is None


class _Survey:
    """Which of one edition's zones and panels lie under each place."""

    def __init__(self, flood_map: FloodMap, places: Sequence[Geometry]) -> None:
        self.map, self.places = flood_map, places
        self.areas: list[MapFeature] = [*flood_map.of_kind(Zone), *flood_map.of_kind(Panel)]
        outlines, tree = np.array([each.outline for each in self.areas], dtype=object), shapely.STRtree(places)
        self.under: list[list[int]] = [[] for _ in places]
        for area, place in tree.query(outlines, "intersects").T.tolist():
            self.under[place].append(area)
        self._surrounding = np.bincount(tree.query(outlines, "contains")[1], minlength=len(places))
        self._known: dict[tuple[int, ...], Summary] = {}

    def summary(self, index: int) -> Summary:
        """Places that lie wholly within the same areas share one answer, unless a flood slopes across them."""
        under = tuple(self.under[index])
        if self._surrounding[index] < len(under) or any(_rests_on_lines(self.areas[each]) for each in under):
            return Summary.at(self.map, self.places[index])
        if under not in self._known:
            self._known[under] = Summary.at(self.map, self.places[index])
        return self._known[under]
