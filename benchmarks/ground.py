"""Faults planted in the models under FLOODREVIEW_REFERENCE that have terrain, and what the check of the ground asks.

Exits 1 if a sound model is asked a question, or a fault is missed or taken for another.
"""

import os
import sys
import time
from collections.abc import Callable
from pathlib import Path

from hydraulics.core.units import FEET_PER_METER
from hydraulics.criteria.ground import check_ground
from hydraulics.formats import models
from hydraulics.formats.terrain import open_terrain
from hydraulics.sections.survey import CrossSection
from hydraulics.study.condition import study_of
from hydraulics.study.document import Study
from hydraulics.study.facts import Facts
from hydraulics.study.readings import changed, with_reaches
from hydraulics.study.rescaling import Rescaling
from hydraulics.terrain.checking import terrain_facts

MODELS = {
    "Baxter": ("hecras/models/usace-baxter", "terrain/baxter", "ft"),
    "Iowa": ("terrain/iowa/7242511.p01", "terrain/iowa/ground_recovered.tif", "m"),
}
Fault = Callable[[CrossSection], CrossSection]


def lowered(left_ft: float, channel_ft: float, right_ft: float) -> Fault:
    def fault(section: CrossSection) -> CrossSection:
        left, right = section.banks_ft or (0, 0)
        by_ft = [left_ft if x < left else right_ft if x > right else channel_ft for x, _ in section.points]
        return changed(section, points=tuple((x, z - ft) for (x, z), ft in zip(section.points, by_ft, strict=True)))

    return fault


def planted(study: Study, fault: Fault, *, in_three: bool = False) -> Study:
    every = list(study.surveys.values())
    chosen = set(map(id, every[len(every) // 2 :][:3] if in_three else every))
    return with_reaches(
        study, lambda reach: changed(reach, sections=tuple(fault(s) if id(s) in chosen else s for s in reach.sections))
    )


def cases(sound: Study) -> dict[str, tuple[Study, str]]:
    """Each with the one question that it should raise."""
    metric = Rescaling(FEET_PER_METER, 0, FEET_PER_METER, FEET_PER_METER**3)
    return {
        "as published": (sound, ""),
        "bed 3 ft lower": (planted(sound, lowered(0, 3, 0)), ""),
        "2 ft down": (planted(sound, lowered(2, 2, 2)), "ground-datum-shift"),
        "2 ft up": (planted(sound, lowered(-2, -2, -2)), "ground-datum-shift"),
        "feet read as meters": (metric.of(sound, ["plans"]), "ground-unit"),
        "heights in meters": (Rescaling(1 / FEET_PER_METER).of(sound, ["plans"]), "ground-unit"),
        "left overbank 2 ft lower": (planted(sound, lowered(2, 0, 0)), "ground-overbank-lowered"),
        "both overbanks 2 ft lower": (planted(sound, lowered(2, 0, 2)), "ground-overbank-lowered"),
        "both 0.6 ft lower": (planted(sound, lowered(0.6, 0, 0.6)), "ground-overbank-lowered"),
        "three right overbanks": (planted(sound, lowered(0, 0, 2), in_three=True), "ground-overbank-lowered"),
        "three lines turned": (
            planted(sound, lambda each: changed(each, cut_line=each.cut_line[::-1]), in_three=True),
            "ground-misplaced",
        ),
    }


def main() -> int:
    if not (folder := os.environ.get("FLOODREVIEW_REFERENCE")):
        print("FLOODREVIEW_REFERENCE does not name the folder of reference data, so the ground is not checked.")
        return 0
    root, missed = next(each for each in (Path(folder, "reference"), Path(folder)) if each.is_dir()), False
    for name, (model, tiles, unit) in MODELS.items():
        with open_terrain(root / tiles, height_unit=unit) as terrain:
            for fault, (study, wanted) in cases(study_of(models.open_path(root / model).plan())).items():
                start = time.process_time()
                facts = Facts(terrain=terrain_facts(study, terrain, name))
                asked = [each for each in check_ground(study, facts, is_bare=True) if each.outcome.is_open]
                missed |= " ".join(each.id for each in asked) != wanted
                said = ", ".join(f"{each.id} {each.effect_ft:+.2f} ft" for each in asked) or "no question"
                size_kb, seconds = len(facts.model_dump_json()) / 1000, time.process_time() - start
                print(f"{name:7}{fault:27}{said:42}{size_kb:5.0f} kB{seconds:5.1f} s")
    return missed


if __name__ == "__main__":
    sys.exit(main())
