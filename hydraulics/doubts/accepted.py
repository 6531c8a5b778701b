"""A study beside the floodplains that the community has accepted where FEMA gives no elevation."""

from collections.abc import Iterator
from functools import partial

from hydraulics.core.datums import DATUMS
from hydraulics.core.units import hundredths
from hydraulics.core.words import percent
from hydraulics.doubts.doubt import MOVED_FT, Case, Doubt, Reading, of_site, up_to
from hydraulics.doubts.fema import AGREES_WITHIN_FT
from hydraulics.study.facts import CLOSE_FT
from hydraulics.study.map_answer import WHOLLY

_CITATION = "44 CFR 60.3(b)(4)"


def delineation_doubts(case: Case) -> Iterator[Doubt]:
    yield from _floodway(case)
    yield from _elevation(case)


def delineated(case: Case) -> set[str]:
    """The permits whose drawn flood gives an elevation at every work, and so needs no cruder comparison."""
    answers = [case.facts.at(work) for work in case.study.works]
    found = [{each.permit for each in answer.accepted if each.bfe and each.covers_all} for answer in answers]
    return set.intersection(*found) if found else set()


def _floodway(case: Case) -> Iterator[Doubt]:
    """Grading and a crossing have no footprint, and may be anywhere on the parcel."""
    study, facts, said = case.study, case.facts, []
    proposed = [work for work in study.works if work.is_proposed]
    drawn = {work.name: answer for work in proposed if (answer := facts.footprint_of(work))}
    for name, answer in drawn.items():
        for each in answer.accepted:
            if each.floodway_distance_ft is not None and each.floodway_distance_ft <= CLOSE_FT:
                where = "in" if each.floodway_share else f"within {CLOSE_FT} ft of"
                said.append(f"{name} is {where} the floodway that was accepted with permit {each.permit}.")
    is_graded = any(each.proposed_points for each in study.sections) or getattr(study.flood, "proposed_plan", None)
    in_stream = study.site.alters_watercourse or study.site.project == "road-crossing"
    if is_graded or in_stream or not all(map(facts.footprint_of, proposed)):
        for each in (each for each in facts.accepted if each.floodway_share):
            share = percent(each.floodway_share).capitalize()
            said.append(f"{share} of the parcel is in the floodway that was accepted with permit {each.permit}.")
            said += ["Some of the work is not drawn, and may be there."] * (each.floodway_share < WHOLLY)
    if said:
        yield Doubt(
            "accepted-floodway",
            "Floodway already accepted",
            _CITATION,
            f"{' '.join(said[:4])} That floodway is not FEMA's, but it is the best available data here.",
            "Keep the work out of it and draw each footprint on the map, or show that the work causes no rise.",
            asks=True,
        )


def _elevation(case: Case) -> Iterator[Doubt]:
    study, datum = case.study, case.study.site.datum
    doubt = partial(Doubt, "accepted-floodplain", "Floodplain already accepted", _CITATION)
    remedy = (
        "Build from that elevation, or explain the difference. A footprint on the map gives the figure at the work."
    )
    # Two studies may differ a little. An elevation that is only read from one may not.
    allowed = AGREES_WITHIN_FT if case.sections else MOVED_FT / 2
    levels: dict[str, float] = {}
    low: list[tuple[float, str]] = []
    unknown: list[tuple[float, str]] = []
    apart = ""
    for work, flood in zip(study.works, case.results.exposures, strict=True):
        answer = case.facts.at(work)
        for each in answer.accepted:
            if not (each.bfe and each.bfe.datum and (level_ft := each.floors_from_ft) is not None):
                continue
            said = f"Permit {each.permit} accepted a flood of {hundredths(level_ft)} ft {DATUMS[each.bfe.datum]} "
            said += "on the parcel" if answer is case.facts else f"at {work.name}"
            if (shift_ft := answer.shift_ft(each.bfe.datum, datum)) is None:
                apart = f"{said}. This study is on {DATUMS[datum]}, and the shift between the two is not known."
            elif flood.bfe_ft is None:
                unknown.append((level_ft + shift_ft, f"{said}, and this study gives no flood elevation."))
            else:
                ours_ft = max(flood.bfe_ft, flood.encroached_wse_ft or flood.bfe_ft)
                if hundredths(gap_ft := level_ft + shift_ft - ours_ft) > allowed:
                    levels[work.name] = max(flood.bfe_ft + gap_ft, levels.get(work.name, flood.bfe_ft))
                    low.append((gap_ft, f"{said}, which is {hundredths(gap_ft)} ft higher than this study's."))
    if apart:
        yield doubt(apart, "Tie the survey to that datum, or show the shift.", asks=True)
    elif low:
        yield doubt(max(low)[1], remedy, up_to("At the accepted elevation", levels))
    elif unknown:
        level_ft, reason = max(unknown)
        known = of_site(effective_bfe_ft=max(level_ft, study.site.effective_bfe_ft or level_ft))
        yield doubt(reason, remedy, Reading("With floors set from that elevation", statements=known))
