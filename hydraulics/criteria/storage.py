"""Compensatory storage: what the work takes from below the base flood, against what its grading digs out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from statistics import fmean

import numpy as np

from hydraulics.core.words import some
from hydraulics.criteria.findings import Criterion, Finding
from hydraulics.rules.provisions import Provisions, adopted
from hydraulics.sections import ground
from hydraulics.sections.boundary import Point
from hydraulics.study.document import Study
from hydraulics.study.layout import Layout
from hydraulics.study.results import Exposure, Results, SectionResult
from hydraulics.study.works import Building, Fill, OtherWork, Work

_CUFT_PER_CUYD = 27
_STRIPS = 32  # between two ground points


def check_storage(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    if not (rule := adopted(rules, "compensatory_storage_pct")):
        return
    criterion = Criterion("compensatory-storage", "Compensatory storage", rule.citation, unit="cu yd")
    layout, sections = Layout(study), results.sections
    grounds = _graded(layout, results.site_reach)
    changes = [
        _change_sqft(survey.section().points, points, section)
        for survey, points, section in zip(layout.sections, grounds, sections, strict=True)
    ]
    pairs = zip(study.works, results.exposures, strict=True)
    taken = [(work, _taken_cuft(layout, work, flood, grounds, sections)) for work, flood in pairs if work.obstructs]
    if not taken and not any(lost for lost, _ in changes):
        yield criterion.not_applicable("Nothing is proposed that takes up room below the base flood.")
        return
    if not sections or (len(sections) == 1 and any(changes[0])):
        yield criterion.not_checked("The volumes are computed between cross sections.", "Use a method with several.")
        return
    if unknown := [work.name for work, cuft in taken if cuft is None]:
        remedy = "Give each its cross section, its edge stations and its length along the stream."
        yield criterion.not_checked(f"The volume is not known of: {some(unknown)}.", remedy)
        return

    # By average end areas, each section stands for half the way to the next on either side.
    lengths = -np.diff(layout.distances_ft, prepend=layout.distances_ft[0], append=0)
    lost, dug = (lengths[:-1] + lengths[1:]) / 2 @ np.array(changes)
    lost += sum(cuft or 0 for _, cuft in taken)
    floodable = sum(cuft or 0 for work, cuft in taken if isinstance(work, Building) and work.has_enclosure)
    needed, least = (_yards(cuft * rule.value / 100) for cuft in (lost, lost - floodable))
    criterion = replace(criterion, value=_yards(dug), limit=needed)
    reason = f"Below the base flood the work takes up {_yards(lost):,} cu yd, and digs out {_yards(dug):,}."
    if _yards(dug) >= needed:
        yield criterion.meets(reason)
    elif _yards(dug) >= least:
        reason += " That is enough only if enclosures that the flood can enter are not counted."
        yield criterion.needs_judgement(reason, "The official decides whether the ordinance counts them.")
    else:
        remedy = f"Dig out {needed - _yards(dug):,} cu yd more, and show it as proposed ground on the cross sections."
        yield criterion.fails(reason, remedy)


def _yards(cuft: float) -> Decimal:
    """Cross sections cannot tell a volume more closely than this."""
    return Decimal(round(float(cuft) / _CUFT_PER_CUYD))


def _graded(layout: Layout, reach: str) -> list[Sequence[Point]]:
    """Each section's proposed ground, before the study's works are put on it."""
    name = getattr(layout.study.flood, "proposed_plan", None)
    reaches = layout.study.plan(name).reaches if name else ()
    proposed = {each.name: each for one in reaches if one.label == reach for each in one.sections}
    surveys = (proposed.get(survey.name, survey) for survey in layout.sections)
    return [survey.section(points=survey.proposed_points).points for survey in surveys]


def _taken_cuft(
    layout: Layout, work: Work, flood: Exposure, grounds: list[Sequence[Point]], sections: Sequence[SectionResult]
) -> float | None:
    """Its mean area on the sections that it stands on, times its length. A building adds only what is above its pad."""
    pads = [fill for fill in layout.study.fills if fill.name == flood.on_fill and fill.obstructs]
    areas = []
    for index, (points, section) in enumerate(zip(grounds, sections, strict=True)):
        if span := layout.span_on(work, index):
            for pad in pads:
                points = _with(pad, layout.span_on(pad, index), points, section)
            areas.append(_change_sqft(points, _with(work, span, points, section), section)[0])
    return fmean(areas) * work.length_ft if areas and (work.length_ft or not any(areas)) else None


def _with(
    work: Work, span_ft: tuple[float, float] | None, points: Sequence[Point], section: SectionResult
) -> Sequence[Point]:
    if span_ft is None:
        return points
    outline = [(x, section.existing.flood_wse_ft) for x in span_ft]
    if isinstance(work, Fill | OtherWork) and not work.is_block:
        outline = work.outline(points, span_ft) or outline
    return ground.raised(points, outline)


def _change_sqft(before: Sequence[Point], after: Sequence[Point], section: SectionResult) -> tuple[float, float]:
    """The areas filled and dug. A hole below the stream's bed would not drain, and so stores no flood."""
    if tuple(before) == tuple(after):
        return 0, 0
    corners = np.unique([x for x, _ in (*before, *after)])
    edges = np.linspace(corners[:-1], corners[1:], _STRIPS + 1)
    middles, widths = (edges[:-1] + edges[1:]) / 2, np.diff(edges, axis=0)
    old, new = (np.interp(middles, *np.transpose(points)) for points in (before, after))
    top_ft = section.existing.flood_wse_ft
    filled = np.minimum(new, top_ft) - old
    dug = np.minimum(old, top_ft) - np.maximum(new, section.bed_ft)
    return float((filled.clip(0) * widths).sum()), float((dug.clip(0) * widths).sum())
