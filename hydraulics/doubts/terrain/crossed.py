"""Section lines that cross in the flood, and so give one place two elevations."""

from collections.abc import Iterator

import shapely
from shapely import LineString
from shapely.ops import substring

from hydraulics.core.methods import OWN_CHECK
from hydraulics.doubts.doubt import Case, Doubt
from hydraulics.profiles.output import Key


def crossed_line_doubts(case: Case) -> Iterator[Doubt]:
    """Where there is terrain, since the flood is then drawn between these lines."""
    if not case.facts.terrain:
        return
    wet = {key: line for key in case.sections if (line := _wet_part(case, key))}
    keys, lines = list(wet), list(wet.values())
    crossed = [keys[index] for index in sorted(set(shapely.STRtree(lines).query(lines, "crosses")[0]))] if wet else []
    if crossed:
        at_work = [key for key in crossed if case.has_work and key in case.bearing]
        yield Doubt(
            "ground-lines-cross",
            "Section lines that cross",
            OWN_CHECK,
            f"The lines of {case.where(at_work or crossed)} cross in the flood, so one place has two elevations.",
            "Bend or move the lines so that none cross.",
            asks=bool(at_work),
        )


def _wet_part(case: Case, key: Key) -> LineString | None:
    survey, flow = case.surveys[key], case.sections[key].existing
    if len(set(survey.cut_line)) < 2:
        return None
    first, last = survey.points[0][0], survey.points[-1][0]
    left, right = (min(max((ft - first) / (last - first), 0), 1) for ft in (flow.left_edge_ft, flow.right_edge_ft))
    part = substring(LineString(survey.cut_line), left, right, normalized=True)
    return part if isinstance(part, LineString) else None
