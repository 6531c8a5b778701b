"""A study beside the community's records: its permits on the parcel and the stream, and earlier revisions."""

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from hydraulics.core.datums import DATUMS
from hydraulics.core.methods import OWN_CHECK
from hydraulics.core.units import hundredths
from hydraulics.core.words import some
from hydraulics.doubts.accepted import delineated
from hydraulics.doubts.doubt import MOVED_FT, Case, Doubt, Reading, of_site
from hydraulics.doubts.fema import AGREES_WITHIN_FT
from hydraulics.study.document import Study
from hydraulics.study.facts import Facts, FloodSummary, IssuedPermit, PermittedBuilding
from hydraulics.study.floods import MapFlood
from hydraulics.study.readings import at_least, changed, moved, raised, with_sections
from hydraulics.study.results import Results, SectionResult
from hydraulics.study.works import Building

# Our own screens: for two studies that share no stretch of the stream, and for a job that the applicant has listed.
_NEAR_FT = 500
_UNKNOWN_SLOPE = 0.01
_SAME_JOB = datetime.timedelta(days=366)


def permitted_rise_doubts(case: Case) -> Iterator[Doubt]:
    """A floodway takes the place of this limit, and in one no rise at all is allowed."""
    site, stream = case.study.site, case.facts.stream
    if stream and stream.permitted_rise_ft < case.facts.unplaced_rise_ft:
        stream = None  # the map gives it no name, so it may be any stream that staff have named
    permitted = hundredths(stream.permitted_rise_ft if stream else case.facts.unplaced_rise_ft)
    own = hundredths(max((each.rise_ft or 0 for each in case.results.all_sections), default=0))
    in_fringe = site.mapped_floodway == "outside" and case.facts.floodway_nearby is not False
    if own <= 0 or permitted <= hundredths(site.earlier_rise_ft or 0) or in_fringe or site.mapped_floodway == "inside":
        return
    if stream:
        reason = f"Permits on {stream.name} already allow {permitted} ft of rise, adding each one's greatest."
        remedy = (
            "Make the work smaller, or show with one model of all the work on the stream that the rises do not meet."
        )
    else:
        reason = (
            f"This application is not yet on a named stream, and permits on one already allow {permitted} ft of rise."
        )
        remedy = "The official places it on its stream."
    reading = Reading("With that counted", statements=of_site(earlier_rise_ft=float(permitted)))
    citation = case.study.provisions_in_force["allowed_rise_ft"].citation
    yield Doubt("permitted-rise", "Rise already permitted", citation, reason, remedy, reading)


def accepted_flood_doubts(case: Case) -> Iterator[Doubt]:
    ours = FloodSummary.of(case.study, case.results)
    title, citation = "Flood elevations already accepted", "44 CFR 60.3(b)(4) and 65.6(a)(2)"
    remedy = "Explain the difference, or build from the higher elevation."
    # An elevation that a neighbor took from the map adds nothing to what the map says of this site.
    is_mapped = all(each.bfe for each in [*map(case.facts.at, case.study.works)] or [case.facts])
    others = {
        number: replace(each, flood=_on_datum(each.flood, ours.datum, case.facts))
        for number, each in _accepted(case.facts).items()
        if number not in delineated(case)
        if "assumed" not in (ours.datum, each.flood.datum) and not (is_mapped and each.flood.method == MapFlood.title)
    }
    if not ours.profile:
        near = [(ft, number) for number, each in others.items() if (ft := each.level_ft()) is not None]
        if near:
            level_ft, number = max(near)
            reason = f"This study gives no flood elevation, but permit {number} accepted {hundredths(level_ft)} ft."
            yield Doubt("accepted-elevations", title, citation, reason, remedy, _as_known(case, level_ft))
        return
    gaps = {number: hundredths(each.gap_ft(ours)) for number, each in others.items()}
    if disagreeing := [number for number, gap in gaps.items() if abs(gap) > AGREES_WITHIN_FT]:
        worst = max(disagreeing, key=lambda number: (gaps[number] > 0, abs(gaps[number])))
        reason = f"Permit {worst} accepted a flood that would be {abs(gaps[worst])} ft "
        reason += f"{'higher' if gaps[worst] > 0 else 'lower'} here than this study's."
        if (datum := others[worst].flood.datum) != ours.datum:
            reason += f" It is on {DATUMS[datum]}, and the shift to this study's datum is not known."
        reason += f" {len(disagreeing) - 1} more disagree with it." * (len(disagreeing) > 1)
        reading = _higher(case, "At the accepted elevation", gaps[worst]) if gaps[worst] > 0 else None
        yield Doubt("accepted-elevations", title, citation, reason, remedy, reading)


@dataclass(frozen=True)
class _Accepted:
    """A permit's flood, and how far upstream of its site ours is: somewhere from the least to the most."""

    flood: FloodSummary
    least_ft: float = 0
    most_ft: float = 0
    within_ft: float = 0  # the part of that range, at each end, that comes of placing a site by its parcel

    def gap_ft(self, ours: FloodSummary) -> float:
        """The smallest, wherever in that range our site is. It only grows as our site moves upstream."""
        near_ft = _NEAR_FT + self.within_ft
        low, high = sorted(_gap_ft(ours, self.flood, ft, near_ft) for ft in (self.least_ft, self.most_ft))
        return float(np.clip(0, low, high))

    def level_ft(self) -> float | None:
        """Their flood at our site, if their study reaches it or ends just below it."""
        along, levels = np.array(self.flood.profile).T
        least_ft, most_ft = self.least_ft + self.within_ft, self.most_ft - self.within_ft
        if along[0] <= most_ft + self.within_ft and most_ft <= along[-1] + _NEAR_FT:
            return float(np.interp((least_ft + most_ft) / 2, along, levels))
        return None


def _accepted(facts: Facts) -> dict[str, _Accepted]:
    """By permit. One on the same parcel is taken to be at the same place, unless both stations are known exactly."""
    found = {each.number: _Accepted(each.flood) for each in facts.parcel_permits if each.flood}
    here_ft = facts.stream.station_ft if facts.stream else None
    for each in facts.stream.permits if facts.stream else ():
        if not each.flood or (each.number in found and (each.within_ft or each.station_ft is None)):
            continue
        if here_ft is not None and each.station_ft is not None:
            least_ft = most_ft = here_ft - each.station_ft
        elif each.apart_ft is not None:
            least_ft, most_ft = -each.apart_ft, each.apart_ft
        else:
            continue
        found[each.number] = _Accepted(each.flood, least_ft - each.within_ft, most_ft + each.within_ft, each.within_ft)
    return {number: each for number, each in found.items() if each.flood.profile}


def _on_datum(flood: FloodSummary, datum: str, facts: Facts) -> FloodSummary:
    """By the county's shift, where the map has one."""
    shifts = (each.shift_ft(flood.datum, datum) for each in (facts, *facts.footprints.values()))
    if (shift_ft := next((ft for ft in shifts if ft is not None), None)) is None:
        return flood
    return changed(flood, datum=datum, profile=tuple((along_ft, ft + shift_ft) for along_ft, ft in flood.profile))


def _as_known(case: Case, bfe_ft: float) -> Reading:
    """For a study with no flood elevation to raise. One that is known binds it as FEMA's does."""
    highest_ft = max(bfe_ft, case.study.site.effective_bfe_ft or bfe_ft)
    return Reading("With floors set from that elevation", statements=of_site(effective_bfe_ft=highest_ft))


def _gap_ft(ours: FloodSummary, theirs: FloodSummary, upstream_ft: float, near_ft: float) -> float:
    """The least by which their flood must be above ours (or below), where our site is this far upstream of theirs."""
    (our_x, our_z), (their_x, their_z) = np.array(ours.profile).T, np.array(theirs.profile).T
    their_x = their_x - upstream_ft
    there = float(np.clip(0, their_x[0], their_x[-1]))  # the nearest place to our site that their study reaches
    here = float(np.clip(there, our_x[0], our_x[-1]))
    gap_ft, between_ft = float(np.interp(there, their_x, their_z) - np.interp(here, our_x, our_z)), there - here
    # Between the two studies the water falls: by nothing at the least, and nearby, by no more than its slope gives.
    fall_ft = (
        abs(between_ft) * (max(ours.slope, theirs.slope) or _UNKNOWN_SLOPE) if abs(between_ft) <= near_ft else np.inf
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
    if levels and now is None:
        reason = f"Revision {max(levels)[1]} gave a base flood of {max(levels)[0]} ft, and this one gives none."
        reading = _as_known(case, float(max(levels)[0]))
        yield Doubt("revised-flood", title, OWN_CHECK, reason, "Explain why it is left out.", reading)
    elif levels and now is not None and (drop := max(levels)[0] - hundredths(now)) >= MOVED_FT:
        before, number = max(levels)
        reason = f"The base flood has been lowered from {before} to {hundredths(now)} ft since revision {number}."
        remedy = "Explain what lowered it."
        yield Doubt("revised-flood", title, OWN_CHECK, reason, remedy, _higher(case, "At the earlier elevation", drop))


def _higher(case: Case, words: str, by_ft: Decimal) -> Reading:
    floods = {each.name: each.bfe_ft for each in case.results.exposures} | {"": case.results.bfe_ft}
    levels = {name: ft + float(by_ft) for name, ft in floods.items() if ft is not None}

    def lifted(section: SectionResult) -> SectionResult:
        first = case.sections[section.reach, section.name].existing
        short_ft = max(first.flood_wse_ft + float(by_ft) - section.existing.flood_wse_ft, 0)
        return moved(
            section, raised(section.existing, short_ft), section.proposed and raised(section.proposed, short_ft)
        )

    def lift(study: Study, results: Results) -> Results:
        return at_least(with_sections(study, results, lifted) if case.sections else results, levels)

    return Reading(words, levels=lift)


def parcel_doubts(case: Case) -> Iterator[Doubt]:
    restated, numbers = {}, []
    for building in case.study.buildings:
        jobs = jobs_on(building, case.study.buildings, case.facts.parcel_permits)
        restated[building.name], added = with_jobs(building, jobs if building.work in ("improvement", "repair") else ())
        numbers += added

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
            f"The study leaves out, or misdates, work that was permitted on this parcel: {some(sorted(set(numbers)))}.",
            "List that work with the building, or show that it was on another building or was never done.",
            Reading("With that work counted", statements=statements),
        )


def jobs_on(
    building: Building, buildings: Iterable[Building], permits: Iterable[IssuedPermit]
) -> Iterator[tuple[IssuedPermit, PermittedBuilding]]:
    """It may have been renamed, so a job counts unless it was on another building of the study, or of another use."""
    names = {each.name.casefold() for each in buildings}
    for permit in permits:
        for job in permit.buildings:
            is_renamed = job.name.casefold() not in names and job.use in ("", building.use)
            if is_renamed or job.name.casefold() == building.name.casefold():
                yield permit, job


def with_jobs(building: Building, jobs: Iterable[tuple[IssuedPermit, PermittedBuilding]]) -> tuple[Building, list[str]]:
    """The building with this permitted work counted, and the numbers of the permits that it had left out."""
    listed, numbers = list(building.earlier_work), []
    for permit, job in jobs:
        before = building
        if job.work == "new":
            building = changed(building, built_under_ordinance="yes")
        elif job.cost_usd:
            building = _with_job(building, listed, permit.issued_on, job.cost_usd)
        numbers += [permit.number] * (building != before)
    return building, numbers


def _with_job(
    building: Building, listed: list[tuple[datetime.date, float]], day: datetime.date, cost_usd: float
) -> Building:
    """A job that the applicant has `listed` answers for one permit only, and cannot be older than its permit."""
    alike = [job for job in listed if abs(job[0] - day) <= _SAME_JOB and job[1] >= 0.99 * cost_usd]
    jobs = list(building.earlier_work)
    if same := min(alike, key=lambda job: job[1], default=None):
        listed.remove(same)
        jobs[jobs.index(same)] = max(same[0], day), same[1]
    else:
        jobs.append((day, cost_usd))
    return changed(building, earlier_work=tuple(jobs), no_earlier_work=False)
