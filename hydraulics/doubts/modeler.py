"""The modeler's own water surfaces, which have as good a claim as ours until one is shown to be wrong."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from hydraulics.audit.profile import AGREES_WITHIN_FT
from hydraulics.core.methods import HEC_RAS
from hydraulics.core.outcomes import Outcome
from hydraulics.core.units import hundredths
from hydraulics.doubts.doubt import Case, Doubt, Reading
from hydraulics.profiles.output import STALE_RESULTS, Key
from hydraulics.study.document import Study
from hydraulics.study.level3 import claims_of
from hydraulics.study.readings import moved, raised, with_sections
from hydraulics.study.results import Results, SectionResult


def modeler_doubts(case: Case) -> Iterator[Doubt]:
    sections, with_work = case.sections, _claims_with_work(case)
    flood = {key: s.claimed_wse_ft - s.existing.wse_ft for key, s in sections.items() if s.claimed_wse_ft is not None}
    floodway = {
        key: s.claimed_floodway_wse_ft - s.floodway.flow.wse_ft
        for key, s in sections.items()
        if s.floodway and s.claimed_floodway_wse_ft is not None
    }
    proposed = {key: ft - s.proposed.wse_ft for key, s in sections.items() if s.proposed and (ft := with_work.get(key))}
    if any(work.obstructs for work in case.study.works):  # Their results lack these, so they are only a lower bound.
        proposed = {key: gap for key, gap in proposed.items() if gap > flood.get(key, 0)}
    along = _everywhere(case, flood)
    stale = [str(warning) for warning in case.results.warnings if warning.code == STALE_RESULTS.code]
    if not (flood or floodway or proposed or stale):
        return

    def theirs(section: SectionResult) -> SectionResult:
        """A rise is all theirs, or else all ours."""
        key = section.reach, section.name
        by_ft = along.get(key, proposed.get(key, 0))
        after = section.proposed and raised(section.proposed, proposed.get(key, by_ft))
        return moved(section, raised(section.existing, by_ft), after, floodway.get(key))

    def levels(study: Study, results: Results) -> Results:
        return with_sections(study, results, theirs)

    reasons, remedy = list(stale), "Find the cause. Until then, build from the higher of the two."
    for gaps, words in (
        (flood, "FloodReview's base flood differs from the modeler's"),
        (proposed, "With the work, FloodReview's water surface differs from the modeler's"),
        (floodway, "With the floodway, FloodReview's water surface differs from the modeler's"),
    ):
        if apart := [key for key, gap in gaps.items() if abs(hundredths(gap)) > AGREES_WITHIN_FT]:
            reasons.append(f"{words} at {case.where(apart)}.")
            remedy += " To have your own floodway limits checked, give them by method 1." * (gaps is floodway)
    count = len(flood or floodway or proposed)
    gaps_ft: list[Decimal] = [abs(hundredths(gap)) for each in (flood, proposed, floodway) for gap in each.values()]
    yield Doubt(
        "modelers-results",
        "The modeler's own results",
        HEC_RAS,
        " ".join(reasons) or f"FloodReview's water surface agrees with the modeler's at {count} sections.",
        "Run the plan again and upload it." if stale else remedy,
        Reading("By the modeler's results", levels=levels, eases=True, is_rival=not stale) if count else None,
        asks=bool(stale or (reasons and case.flood_is_the_answer)),
        outcome=Outcome.NEEDS_JUDGEMENT if reasons else Outcome.MEETS,
        covers=("modelers-result", STALE_RESULTS.code),
        value_ft=max(gaps_ft, default=None),
        limit_ft=AGREES_WITHIN_FT,
    )


def _everywhere(case: Case, gaps: dict[Key, float]) -> dict[Key, float]:
    """A section for which the modeler gives no result takes its gap from those above and below it."""
    found: dict[Key, float] = {}
    for reach in {reach for reach, _ in gaps}:
        keys = [key for key in case.sections if key[0] == reach]
        places, known = zip(*((place, gaps[key]) for place, key in enumerate(keys) if key in gaps), strict=True)
        found |= zip(keys, np.interp(range(len(keys)), places, known).tolist(), strict=True)
    return found


def _claims_with_work(case: Case) -> dict[Key, float | None]:
    name = getattr(case.study.flood, "proposed_plan", None)
    if not name or (plan := case.study.plan(name)).claims_doubt:
        return {}
    return claims_of(plan, case.results.profiles[0].name)
