"""The figures of a study's comparison with the terrain, from its facts alone. What they mean is in the findings."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hydraulics.audit.ground import datum_of, laid_over, shift_ft, stated_shift_ft
from hydraulics.audit.overlay import Overlay
from hydraulics.core.dates import in_words
from hydraulics.core.datums import DATUMS
from hydraulics.core.units import hundredths
from hydraulics.profiles.output import Key
from hydraulics.study.condition import sections_at_work
from hydraulics.study.document import Study
from hydraulics.study.facts import Facts
from hydraulics.study.results import Results
from hydraulics.study.terrain_facts import TerrainFacts

_MOST_ROWS = 12


@dataclass(frozen=True)
class GroundTable:
    study: Study
    results: Results
    facts: Facts
    terrain: TerrainFacts

    @cached_property
    def laid(self) -> dict[Key, Overlay]:
        """With the terrain on the study's stated datum, so that a shift which is a fault still shows."""
        laid, by_ft = laid_over(self.study, self.terrain), stated_shift_ft(self.facts, datum_of(self.study))
        by_ft = shift_ft(list(laid.values()), None) if by_ft is None else by_ft
        return {key: replace(each, shift_ft=by_ft) for key, each in laid.items()} if by_ft else laid

    @cached_property
    def summary(self) -> list[tuple[str, str]]:
        terrain, rows = self.terrain, []
        if self.results.all_sections:
            rows.append(("Sections compared", f"{len(self.laid)} of {len(self.results.all_sections)}"))
        if by_ft := next((hundredths(each.shift_ft) for each in self.laid.values()), None):
            rows.append(("Added to the terrain", f"{by_ft} ft, to reach the study's datum"))
        for name, around in list(terrain.footprints.items())[:_MOST_ROWS]:
            heights = f"{hundredths(around.lowest_ft)} to {hundredths(around.highest_ft)} ft"
            rows.append((f"Terrain beside {name}", f"{heights}, on its own datum" if by_ft else heights))
        about = [terrain.name, DATUMS.get(terrain.datum or ""), f"cells of {terrain.cell_ft:.1f} ft"]
        about.append(f"flown on {in_words(terrain.flown_on)}" if terrain.flown_on else None)
        return [("Terrain", "; ".join(filter(None, about))), *rows] if rows else []

    @cached_property
    def rows(self) -> list[tuple[str, list[float | None]]]:
        """The sections at the work and then those that differ most, upstream first."""
        at_work = sections_at_work(self.study, self.results) if self.laid else set()

        def rank(key: Key) -> tuple[bool, float]:
            return key not in at_work, -np.nan_to_num(np.abs(self.laid[key].medians_ft)).max()

        shown = {key: self.laid[key] for key in sorted(self.laid, key=rank)[:_MOST_ROWS]}
        return [
            (each.label, [None if np.isnan(ft) else ft for ft in (laid.median_ft, *laid.medians_ft)])
            for each in self.results.all_sections
            if (laid := shown.get((each.reach, each.name)))
        ]
