"""For a sound house on each model under FLOODREVIEW_REFERENCE: the questions that a check asks, and how long it takes.

Exits 1 if a check asks over five, or takes over three times as long as the plain computation.
"""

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


def seconds(compute: Callable[[Study], object], study: Study) -> float:
    """The processor's time for the best of five runs."""
    times = []
    for _ in range(5):
        start = time.process_time()
        compute(study)
        times.append(time.process_time() - start)
    return min(times)


def main() -> int:
    if not (reference := os.environ.get("FLOODREVIEW_REFERENCE")):
        print("Skipped: FLOODREVIEW_REFERENCE does not name the folder of reference data.")
        return 0
    missed = False
    print("| Model | Questions | Notes | Computation (s) | Check (s) | Ratio |\n" + "|---" * 6 + "|")
    for results in sorted(Path(reference).glob("**/hecras/models/*/expected.csv")):
        study = Study.parse(sound_house(plan_in(results.parent)))
        found, plain, whole = assess(study), seconds(analyze, study), seconds(assess, study)
        asked = ", ".join(f"`{each.id}`" for each in found.open_findings) or "none"
        times = f"{plain:.2f} | {whole:.2f} | {whole / plain:.1f}"
        print(f"| {results.parent.name} | {asked} | {len(found.notes)} | {times} |")
        missed |= len(found.open_findings) > MOST_QUESTIONS or whole > MOST_TIMES * plain
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
