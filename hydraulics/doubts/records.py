"""A study beside the community's records: its permits on the parcel and the stream, and earlier revisions."""

import datetime
from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from hydraulics.core.datums import DATUMS
from hydraulics.core.methods import OWN_CHECK
from hydraulics.core.units import hundredths
from hydraulics.core.words import some
from hydraulics.doubts.doubt import MOVED_FT, Case, Doubt, Reading, of_site
from hydraulics.doubts.fema import AGREES_WITHIN_FT
from hydraulics.study.document import Study
from hydraulics.study.facts import FloodSummary, IssuedPermit
from hydraulics.study.readings import at_least, changed
from hydraulics.study.works import Building

# Our own screens: for two studies that share no stretch of the stream, and for a job that the applicant has listed.
_NEAR_FT = 500
_UNKNOWN_SLOPE = 0.01
_SAME_JOB = datetime.timedelta(days=366)


def permitted_rise_doubts(case: Case) -> Iterator[Doubt]:
    """A floodway takes the place of this limit, and in one no rise at all is allowed."""
    site, stream = case.study.site, case.facts.stream
    permitted = hundredths(stream.permitted_rise_ft if stream else case.facts.unplaced_rise_ft)
    own = hundredths(max((each.rise_ft or 0 for each in case.results.all_sections), default=0))
    if own <= 0 or permitted <= hundredths(site.earlier_rise_ft or 0) or site.mapped_floodway in ("inside", "outside"):
        return
    if stream:
        reason = f"Permits on {stream.name} already allow {permitted} ft of rise, adding each one's greatest."
        remedy = (
            "Make the work smaller, or show with one model of all the work on the stream that the rises do not meet."
        )
    else:
        reason = (
            f"This application is not yet placed on a stream, and permits on one already allow {permitted} ft of rise."
        )
        remedy = "The official places it on its stream."
    reading = Reading("With that counted", statements=of_site(earlier_rise_ft=float(permitted)))
    citation = case.study.provisions_in_force["allowed_rise_ft"].citation
    yield Doubt("permitted-rise", "Rise already permitted", citation, reason, remedy, reading)


def accepted_flood_doubts(case: Case) -> Iterator[Doubt]:
    facts, ours = case.facts, FloodSummary.of(case.study, case.results)
    if not ours.profile:
        return
    here_ft = facts.stream.station_ft if facts.stream else None
    apart: dict[str, tuple[IssuedPermit, float]] = {each.number: (each, 0.0) for each in facts.parcel_permits}
    for each in facts.stream.permits if facts.stream else ():
        if here_ft is not None and each.station_ft is not None:
            apart[each.number] = each, here_ft - each.station_ft
    gaps, others = {}, []
    for number, (permit, upstream_ft) in apart.items():
        if permit.flood and permit.flood.profile:
            if permit.flood.datum == ours.datum != "assumed":
                gaps[number] = hundredths(_gap_ft(ours, permit.flood, upstream_ft))
            elif abs(upstream_ft) <= _NEAR_FT:
                others.append(number)
    title, citation = "Flood elevations already accepted", "44 CFR 60.3(b)(4) and 65.6(a)(2)"
    remedy = "Explain the difference, or build from the higher elevation."
    if disagreeing := [number for number, gap in gaps.items() if abs(gap) > AGREES_WITHIN_FT]:
        worst = max(disagreeing, key=lambda number: (gaps[number] > 0, abs(gaps[number])))
        reason = f"Permit {worst} accepted a flood that would be {abs(gaps[worst])} ft "
        reason += f"{'higher' if gaps[worst] > 0 else 'lower'} here than this study's."
        reason += f" {len(disagreeing) - 1} more disagree with it." * (len(disagreeing) > 1)
        reading = _higher(case, "At the accepted elevation", gaps[worst]) if gaps[worst] > 0 else None
        yield Doubt("accepted-elevations", title, citation, reason, remedy, reading)
    elif others:
        reason = f"This study cannot be compared with permit {some(others)}, since they share no published datum."
        yield Doubt("accepted-elevations", title, citation, reason, remedy)


def _gap_ft(ours: FloodSummary, theirs: FloodSummary, upstream_ft: float) -> float:
    """The least by which their flood must be above ours (or below), where our site is this far upstream of theirs."""
    (our_x, our_z), (their_x, their_z) = np.array(ours.profile).T, np.array(theirs.profile).T
    their_x = their_x - upstream_ft
    there = float(np.clip(0, their_x[0], their_x[-1]))  # the nearest place to our site that their study reaches
    here = float(np.clip(there, our_x[0], our_x[-1]))
    gap_ft, between_ft = float(np.interp(there, their_x, their_z) - np.interp(here, our_x, our_z)), there - here
    # Between the two studies the water falls: by nothing at the least, and nearby, by no more than its slope gives.
    fall_ft = (
        abs(between_ft) * (max(ours.slope, theirs.slope) or _UNKNOWN_SLOPE) if abs(between_ft) <= _NEAR_FT else np.inf
    )
    least, most = (0, fall_ft) if between_ft > 0 else (-fall_ft, 0)
    return gap_ft - float(np.clip(gap_ft, least, most))


def revision_doubts(case: Case) -> Iterator[Doubt]:
    """Against every earlier revision, so that one more of them cannot bury a change."""
    results, datum, earlier = case.results, case.study.site.datum, case.facts.revisions
    now = max((each.bfe_ft for each in results.exposures if each.bfe_ft is not None), default=results.bfe_ft)
    levels = [
        (hundredths(each.bfe_ft), each.number) for each in earlier if each.bfe_ft is not None and each.datum == datum
    ]
    title = "What changed since an earlier revision"
    if other := next((each for each in reversed(earlier) if each.datum != datum), None):
        reason = f"Since revision {other.number} the datum has changed from {DATUMS[other.datum]} to {DATUMS[datum]}."
        remedy = "Confirm that every elevation changed with it."
        yield Doubt("revised-datum", title, OWN_CHECK, reason, remedy, asks=True)
    if levels and now is not None and (drop := max(levels)[0] - hundredths(now)) >= MOVED_FT:
        before, number = max(levels)
        reason = f"The base flood has been lowered from {before} to {hundredths(now)} ft since revision {number}."
        remedy = "Explain what lowered it."
        yield Doubt("revised-flood", title, OWN_CHECK, reason, remedy, _higher(case, "At the earlier elevation", drop))


def _higher(case: Case, words: str, by_ft: Decimal) -> Reading:
    floods = {each.name: each.bfe_ft for each in case.results.exposures} | {"": case.results.bfe_ft}
    levels = {name: ft + float(by_ft) for name, ft in floods.items() if ft is not None}
    return Reading(words, levels=lambda _, results: at_least(results, levels))


def parcel_doubts(case: Case) -> Iterator[Doubt]:
    """A building may have another name in an earlier permit, so a job counts unless it is another building's."""
    names, restated, numbers = {each.name.casefold() for each in case.study.buildings}, {}, []
    for building in case.study.buildings:
        anew = building
        for permit in case.facts.parcel_permits if building.work in ("improvement", "repair") else ():
            before = anew
            for job in permit.buildings:
                is_named = job.name.casefold() == building.name.casefold()
                if job.work == "new":
                    anew = changed(anew, built_under_ordinance="yes") if is_named else anew
                elif job.cost_usd and (is_named or job.name.casefold() not in names):
                    anew = _with_job(anew, building, permit.issued_on, job.cost_usd)
            numbers += [permit.number] * (anew != before)
        restated[building.name] = anew

    def statements(study: Study) -> Study:
        fields = {"earlier_work", "no_earlier_work", "built_under_ordinance"}
        anew = (
            changed(each, **{name: getattr(restated[each.name], name) for name in fields}) for each in study.buildings
        )
        return changed(study, buildings=tuple(anew))

    if numbers:
        yield Doubt(
            "earlier-permits",
            "Earlier permits on the parcel",
            "44 CFR 59.1, substantial improvement and new construction",
            f"The study leaves out work that was permitted on this parcel: {some(sorted(set(numbers)))}.",
            "List that work with the building, or show that it was on another building or was never done.",
            Reading("With that work counted", statements=statements),
        )


def _with_job(building: Building, as_stated: Building, day: datetime.date, cost_usd: float) -> Building:
    if any(abs(listed - day) <= _SAME_JOB and cost >= 0.99 * cost_usd for listed, cost in as_stated.earlier_work):
        return building
    return changed(building, earlier_work=(*building.earlier_work, (day, cost_usd)), no_earlier_work=False)
