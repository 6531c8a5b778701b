"""What the community's terrain says against a study's ground."""

from collections.abc import Iterator

from hydraulics.audit.ground import compare, datum_of
from hydraulics.doubts.doubt import Case, Doubt
from hydraulics.doubts.terrain.between import embankment_doubts, hollow_doubts
from hydraulics.doubts.terrain.courses import course_doubts, valley_doubts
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
    mending = (agreement, plan_doubts, shape_doubts, place_doubts, course_doubts, valley_doubts, grade_doubts)
    for cause in (*mending, datum_doubts, unit_doubts, embankment_doubts, hollow_doubts, not_compared):
        yield from cause(case, found)
