"""What the community's terrain says against a study's ground."""

from collections.abc import Iterator

from hydraulics.audit.ground import compare, datum_of
from hydraulics.doubts.doubt import Case, Doubt
from hydraulics.doubts.terrain.coverage import agreement, not_compared, unsurveyed_notes
from hydraulics.doubts.terrain.grades import grade_doubts
from hydraulics.doubts.terrain.levels import datum_doubts, unit_doubts
from hydraulics.doubts.terrain.plans import plan_doubts
from hydraulics.doubts.terrain.shapes import place_doubts, shape_doubts


def terrain_doubts(case: Case) -> Iterator[Doubt]:
    yield from unsurveyed_notes(case)
    if case.facts.terrain is None:
        return
    found = compare(case.study, case.results, case.facts, None if case.is_bare else datum_of(case.study))
    # Read together, the ground is mended on the study's own datum before that is changed.
    for cause in (agreement, plan_doubts, shape_doubts, place_doubts, grade_doubts, datum_doubts, unit_doubts):
        yield from cause(case, found)
    yield from not_compared(case, found)
