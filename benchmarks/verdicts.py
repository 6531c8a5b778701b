"""For a sound house on each model under FLOODREVIEW_REFERENCE: the questions that a check asks, and how long it takes.

Exits 1 if a check asks over five, or takes over three times as long as the plain computation.
"""

import math
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path

from hydraulics.criteria.assessment import assess
from hydraulics.study.analysis import analyze
from hydraulics.study.document import Study
from tests.models import plan_in, sound_house

MOST_QUESTIONS, MOST_TIMES = 5, 3


def seconds(study: Study, *computations: Callable[[Study], object]) -> list[float]:
    """The processor's time for the best of five runs of each. They take turns, so that a slow spell falls on all."""
    best = dict.fromkeys(computations, math.inf)
    for compute in computations * 5:
        start = time.process_time()
        compute(study)
        best[compute] = min(best[compute], time.process_time() - start)
    return list(best.values())


def main() -> int:
    if not (reference := os.environ.get("FLOODREVIEW_REFERENCE")):
        print("Skipped: FLOODREVIEW_REFERENCE does not name the folder of reference data.")
        return 0
    missed = False
    print("| Model | Questions | Notes | Computation (s) | Check (s) | Ratio |\n" + "|---" * 6 + "|")
    for results in sorted(Path(reference).glob("**/hecras/models/*/expected.csv")):
        study = Study.parse(sound_house(plan_in(results.parent)))
        found, (plain, whole) = assess(study), seconds(study, analyze, assess)
        asked = ", ".join(f"`{each.id}`" for each in found.open_findings) or "none"
        times = f"{plain:.2f} | {whole:.2f} | {whole / plain:.1f}"
        print(f"| {results.parent.name} | {asked} | {len(found.notes)} | {times} |")
        missed |= len(found.open_findings) > MOST_QUESTIONS or whole > MOST_TIMES * plain
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
