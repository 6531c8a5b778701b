"""What a study leaves out of the flood's way, tested against its own numbers."""

from collections.abc import Iterator

from hydraulics.core.methods import OWN_CHECK
from hydraulics.core.units import hundredths
from hydraulics.criteria.findings import Criterion, Finding
from hydraulics.rules.provisions import Provisions
from hydraulics.study.document import Study
from hydraulics.study.layout import Layout
from hydraulics.study.results import Exposure, Results
from hydraulics.study.works import Building, Fill, OtherWork, Work

_LEAST_CLEARANCE_FT = 1  # Joists alone take up about this much below a floor.
_SURVEYED_WITHIN_FT = 0.5
_BERM = 5  # Fill that is this many times as long as it is wide is a berm, and not a pad.
_THICKEST_WALL_FT = 3  # A wall that takes up less of a section runs along the stream, whatever length is given.


def check_obstructions(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    layout = Layout(study)
    for work, flood in zip(study.works, results.exposures, strict=True):
        if isinstance(work, Building) and work.is_proposed and not (work.obstructs or work.keeps_footprint):
            yield from _open_piers(work, flood, layout.grade_beside(work))
        elif isinstance(work, Fill) and work.before_first_map:
            yield _old_fill(work, layout.ground_under(work))
        elif isinstance(work, Fill):
            yield from (*_buried(work, layout.ground_under(work)), *_along_the_stream(work, flood, _BERM))
        elif isinstance(work, OtherWork) and work.obstructs:
            yield from _along_the_stream(work, flood, 1 if work.kind in ("fence", "wall") else _BERM)


def _open_piers(building: Building, flood: Exposure, grade_ft: float | None) -> Iterator[Finding]:
    floor_ft = building.lowest_floor_ft
    if flood.depth_ft is not None and not hundredths(flood.depth_ft):
        return
    if building.basement_floor_ft is not None:
        doubt = "it has a basement"
    elif floor_ft is None or flood.depth_ft is None or flood.bfe_ft is None:
        return
    elif grade_ft is not None and hundredths(floor_ft - grade_ft) < _LEAST_CLEARANCE_FT:
        doubt = f"its floor, at {hundredths(floor_ft)} ft, leaves no room above the ground at {hundredths(grade_ft)} ft"
    elif hundredths(floor_ft) < hundredths(flood.bfe_ft):
        doubt = "its floor is below the base flood, so its walls stand in the water"
    else:
        return
    yield Criterion("open-piers", "Open piers", OWN_CHECK, building.name).needs_judgement(
        f"It is said to stand on open piers, and so is taken to block none of the flood. But {doubt}.",
        "Correct the elevations, or do not mark it as on open piers.",
    )


def _old_fill(fill: Fill, ground_ft: list[float]) -> Finding:
    criterion = Criterion("old-fill", "Fill older than the map", "FEMA's MT-1 instructions (unverified)", fill.name)
    reason = "The applicant states that it was placed before the first flood map, so it counts as natural ground."
    if ground_ft and (missing := hundredths(fill.top_ft - max(ground_ft))) > _SURVEYED_WITHIN_FT:
        return criterion.needs_judgement(
            f"{reason} But its top is {missing} ft above today's ground on its cross section.",
            "Correct the section, or enter the fill as new.",
        )
    return criterion.meets(reason)


def _buried(fill: Fill, ground_ft: list[float]) -> Iterator[Finding]:
    if ground_ft and hundredths(fill.top_ft) <= hundredths(min(ground_ft)):
        yield Criterion("fill-top", "Top of the fill", OWN_CHECK, fill.name).not_checked(
            f"Its top, {hundredths(fill.top_ft)} ft, is not above the ground on its cross section, "
            f"{hundredths(min(ground_ft))} ft, so it is taken to block none of the flood.",
            "Give the elevation of its top, and not its height.",
        )


def _along_the_stream(work: Work, flood: Exposure, times_as_long: float) -> Iterator[Finding]:
    """A section sees only a wall's thickness, and lets water flow on both sides of it."""
    if not work.span_ft or not hundredths(flood.depth_ft or 0):
        return
    width_ft = work.span_ft[1] - work.span_ft[0]
    if work.length_ft > times_as_long * width_ft or (times_as_long == 1 and width_ft < _THICKEST_WALL_FT):
        yield Criterion("wall-along-stream", "Wall or berm along the stream", OWN_CHECK, work.name).needs_judgement(
            "It is solid and runs along the stream, so it may shut the flood out of the ground behind it. The rise is "
            "computed with water flowing on both sides.",
            "Widen its edges to cover the ground that it shuts off, or show that water passes through or around it.",
        )
