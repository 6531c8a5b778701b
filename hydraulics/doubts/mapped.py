"""What the applicant says of the zone and the floodway, tested against the map and the study's own numbers."""

import math
from collections.abc import Callable, Iterator

from hydraulics.core.methods import OWN_CHECK
from hydraulics.core.outcomes import Outcome
from hydraulics.core.units import hundredths
from hydraulics.core.words import percent, some
from hydraulics.doubts.doubt import Case, Doubt, Reading, of_site
from hydraulics.profiles.output import Key
from hydraulics.sections.ground import greatest_fill_ft
from hydraulics.study.facts import CLOSE_FT, MappedFootprint
from hydraulics.study.floods import PUBLISHED_METHODS
from hydraulics.study.layout import Layout
from hydraulics.study.map_answer import CHECKED_ZONES, WHOLLY, ZONES, MapAnswer, MappedZone

_ID, _TITLE = "mapped-floodway", "What the study says of the floodway"
_CITATION = "44 CFR 59.1, regulatory floodway, and 60.3(d)(3)"
_STATED = {
    None: "The study does not mention a floodway",
    "none": "The study says that no floodway is mapped here",
    "outside": "The study says that the work is outside FEMA's floodway",
}


def floodway_contradiction(case: Case) -> Doubt | None:
    """Where the work is in FEMA's floodway, whatever box is ticked. It is then checked as work inside it."""
    site, share = case.study.site, case.facts.floodway_share
    if site.mapped_floodway == "inside":
        return None
    if works := _drawn(case, lambda drawn: drawn.in_floodway):
        cause = f"the community's map shows this inside it: {some(works)}"
    elif share >= WHOLLY and not _all_is_drawn(case):
        cause = "the community's map shows the whole parcel inside it"
    elif not (share or site.mapped_floodway == "outside" or site.paperwork.published_floodway or site.floodway_bfe_ft):
        return None
    elif works := _in_channel(case):
        cause = f"this stream has one, a floodway takes in the whole channel, and this is in the channel: {some(works)}"
    elif getattr(case.study.flood, "floodway_plan", None) and (works := _between_its_limits(case)):
        cause = f"the model's own floodway plan puts this inside it: {some(works)}"
    else:
        return None
    return Doubt(
        _ID,
        _TITLE,
        _CITATION,
        f"{_STATED[site.mapped_floodway]}. But {cause}. It is checked as work in the floodway.",
        "Move the work, correct the Site step, or show the letter by which FEMA has moved the floodway.",
        asks=True,
    )


def map_doubts(case: Case) -> Iterator[Doubt]:
    yield from _address(case)
    yield from _footprints(case)
    yield from _floodway(case)
    yield from _zones(case)


def _address(case: Case) -> Iterator[Doubt]:
    """A slip of one digit gives the number of a neighbor, who may be on higher ground."""
    if (there := case.facts.at_address) is None:
        return
    site, pairs = case.study.site, zip(_hazards(there), _hazards(case.facts), strict=True)
    is_worse = any(theirs > ours for theirs, ours in pairs)
    reason = f"The study is checked on parcel {site.parcel}, but its address, {site.address}, is that of parcel "
    reason += there.number + (", where the map shows a greater hazard." if is_worse else ".")
    remedy = "Correct the parcel number or the address, or draw each work on the map."
    title, asks = "The parcel and its address", is_worse and not _all_is_drawn(case)
    yield Doubt("mapped-address", title, OWN_CHECK, reason, remedy, asks=asks)


def _hazards(answer: MapAnswer) -> tuple[float, ...]:
    """Each grows with the hazard."""
    rank = -ZONES.index(answer.zone or "X")
    return rank, answer.in_floodway, answer.bfe.bfe_ft if answer.bfe else -math.inf, answer.depth_ft or 0


def _footprints(case: Case) -> Iterator[Doubt]:
    facts, title = case.facts, "Where the work stands on the map"
    drawn = [(work, facts.footprints[work.name]) for work in case.study.works if work.name in facts.footprints]
    if faults := [f"The footprint of {work.name} {fault}." for work, each in drawn if (fault := each.fault(work))]:
        reason = f"{' '.join(faults[:3])} So the work is checked as though it could stand anywhere on the parcel."
        remedy = "Draw the whole of the work where it will stand, or correct the parcel number."
        yield Doubt("mapped-place", title, OWN_CHECK, reason, remedy, asks=True)
    elif facts.map and not any(answer.zones for answer in _places(case)):
        reason = "The community's map does not hold this site, so what the study says of the zone, the floodway and "
        yield Doubt("mapped-place", title, OWN_CHECK, f"{reason}FEMA's elevation has not been compared with it.", "")
    elif unmapped := max(answer.unmapped for answer in _places(case)):
        reason = f"The community's map leaves out {percent(unmapped)} of the site, so the zone there is not known."
        yield Doubt("mapped-place", title, OWN_CHECK, reason, "")


def _floodway(case: Case) -> Iterator[Doubt]:
    site, share = case.study.site, case.facts.floodway_share
    reading = Reading("If the work is inside it", statements=of_site(mapped_floodway="inside"))
    remedy = "Show on a site plan, with the floodway drawn on it, that all the work is outside."
    close = _drawn(case, lambda drawn: any(each.floodway for each in drawn.close_zones))
    on_stream = {answer.stream_has_floodway for answer in _places(case) if answer.zones}
    if share and site.mapped_floodway != "inside" and not _all_is_drawn(case):
        against = f"the community's map shows {percent(share)} of the parcel inside it"
        remedy = "Draw the footprint of each work on the map, or show on a site plan that all the work is outside."
    elif close and site.mapped_floodway != "inside":
        against = f"this is within {CLOSE_FT} ft of it, which is closer than the map can tell: {some(close)}"
    elif site.mapped_floodway == "outside" and _has_no_floodway(case, on_stream):
        where = "on this stream" if case.facts.floodway_nearby else "near the parcel"
        against = f"the community's map shows no floodway {where}"
        reading = Reading("With no floodway", statements=of_site(mapped_floodway="none"))
        remedy = "Correct the Site step, or give the map panel that shows the floodway."
    elif site.mapped_floodway == "outside" and site.alters_watercourse:
        against = "the work alters a watercourse, and a floodway takes in its stream's whole channel"
    elif site.mapped_floodway != "inside" and case.facts.floodway_nearby and (works := _in_channel(case)):
        against = f"the community's map shows one near the parcel, and this is in the channel: {some(works)}"
        remedy = "Show from FEMA's map that the floodway is on another stream."
    elif site.mapped_floodway != "inside" and site.studied_in_detail and (works := _in_encroached_profile(case)):
        against = f"the model has a floodway run, and this is between its limits: {some(works)}"
    elif site.mapped_floodway == "none" and True in on_stream:  # which only holds the work to stricter limits
        reason = f"{_STATED['none']}. But the community's map shows one on this stream, and the work outside it."
        yield Doubt(_ID, _TITLE, _CITATION, reason, "Correct the Site step.")
        return
    else:
        return
    yield Doubt(_ID, _TITLE, _CITATION, f"{_STATED[site.mapped_floodway]}. But {against}.", remedy, reading)


def _has_no_floodway(case: Case, on_stream: set[bool | None]) -> bool:
    """Outside the flood zones there is no telling which stream is meant."""
    is_flooded = any(answer.zone not in (None, "X") for answer in _places(case))
    return case.facts.floodway_nearby is False or (is_flooded and on_stream == {False})


def _zones(case: Case) -> Iterator[Doubt]:
    """The most hazardous at the work; and Zones AO and AR, whose floors are set another way and may be the higher."""
    stated, shown = case.study.site.zone, _zones_shown(case)
    worst = min((each.zone for each, _ in shown), key=ZONES.index, default=stated)
    is_shown = any(each.zone == stated for each, _ in shown)
    # FEMA's figure for one zone says nothing of the flood in Zone A beside it.
    lacks_figure = ("A",) * (stated != "X" and case.study.flood.method in (*PUBLISHED_METHODS, "zone-ao"))
    others = (each.zone for each, _ in shown if each.zone in (worst, "AO", "AR", *lacks_figure))
    for zone in dict.fromkeys(each for each in others if each != stated):
        place = next(place for each, place in shown if each.zone == zone)
        share = sum(each.share for each, where in shown if (each.zone, where) == (zone, place))
        reason = f"The study says Zone {stated}, but the community's map shows {percent(share)} of {place} in "
        reason += f"Zone {zone}." + " FEMA gives no elevation there." * (zone in lacks_figure)
        is_checked = zone in CHECKED_ZONES
        yield Doubt(
            "mapped-zone",
            "What the study says of the flood zone",
            "44 CFR 60.3",
            reason + " FloodReview does not check that zone's rules." * (not is_checked),
            "Correct the zone, or draw each work on the map to show which zone it is in.",
            Reading(f"In Zone {zone}", statements=of_site(zone=zone)) if is_checked else None,
            asks=not is_checked or zone in lacks_figure or (zone != "X" and not is_shown),
            subject="" if zone == worst else f"Zone {zone}",
            outcome=Outcome.NEEDS_JUDGEMENT if is_checked or share < WHOLLY else Outcome.NOT_CHECKED,
        )


def _zones_shown(case: Case) -> list[tuple[MappedZone, str]]:
    """Each with the place that it is a share of. Work said to be in Zone X must be clearly so."""
    shown = [] if _all_is_drawn(case) else [(each, "the parcel") for each in case.facts.zones]
    for work in case.study.works:
        if drawn := case.facts.footprint_of(work):
            shown += [(each, work.name) for each in drawn.zones]
            if case.study.site.zone == "X":
                shown += [(each, f"the ground within {CLOSE_FT} ft of {work.name}") for each in drawn.close_zones]
    return shown


def _places(case: Case) -> list[MapAnswer]:
    return [*filter(None, map(case.facts.footprint_of, case.study.works)), *[case.facts] * (not _all_is_drawn(case))]


def _all_is_drawn(case: Case) -> bool:
    """Grading, a crossing and a changed channel have no footprint, and may be anywhere on the parcel."""
    study = case.study
    undrawn = (
        study.site.alters_watercourse,
        study.site.project == "road-crossing",
        study.site.lots > 1,
        getattr(study.flood, "proposed_plan", None),
        any(each.proposed_points for each in study.sections),
        any(each.status != "existing" for each in study.structures),
    )
    return bool(study.works) and all(map(case.facts.footprint_of, study.works)) and not any(undrawn)


def _drawn(case: Case, holds: Callable[[MappedFootprint], bool]) -> list[str]:
    """The proposed work of whose footprint this holds."""
    proposed = (work for work in case.study.works if work.is_proposed)
    return [work.name for work in proposed if (drawn := case.facts.footprint_of(work)) and holds(drawn)]


def _in_channel(case: Case) -> list[str]:
    """The work that stands between the banks, or where there are none, over the stream's lowest point."""
    study, found = case.study, []
    layout = Layout(study)
    for work, flood in zip(study.works, case.results.exposures, strict=True):
        footprint = layout.footprint(work) if case.sections else None
        over_bed = (
            footprint
            and footprint.span_ft
            and footprint.span_ft[0] < layout.centers_ft[footprint.index] < footprint.span_ft[1]
        )
        found += [work.name] * bool(work.is_proposed and (flood.in_channel or over_bed))
    before, after = study.crossings(proposed=False), study.crossings(proposed=True)
    found += [each.name for key, each in (before | after).items() if before.get(key) != after.get(key)]
    found = found or _regraded(case, lambda key: case.surveys[key].banks_ft)
    return found or ["the road crossing"] * (study.site.project == "road-crossing")


def _between_its_limits(case: Case) -> list[str]:
    works = zip(case.study.works, case.results.exposures, strict=True)
    found = [w.name for w, flood in works if w.is_proposed and hundredths(flood.floodway_clearance_ft or 0) < 0]
    limits = {key: (s.floodway.left_ft, s.floodway.right_ft) for key, s in case.sections.items() if s.floodway}
    return found or _regraded(case, limits.get)


def _in_encroached_profile(case: Case) -> list[str]:
    """Where the plan for existing conditions holds a floodway run that the study does not name as its floodway."""
    if not case.plan or not case.plan.encroached or any(each.floodway for each in case.results.sections):
        return []
    run = next(each for each in case.results.profiles if each.name == case.plan.profiles[case.plan.encroached[-1]])
    flows, layout = (
        [each.existing for each in run.sections if each.reach == case.results.site_reach],
        Layout(case.study),
    )
    return [
        work.name
        for work in case.study.works
        if work.is_proposed and (at := layout.footprint(work)) and at.span_ft
        if at.span_ft[0] < flows[at.index].right_edge_ft and at.span_ft[1] > flows[at.index].left_edge_ft
    ]


def _regraded(case: Case, stations_of: Callable[[Key], tuple[float, float] | None]) -> list[str]:
    """Where the ground is raised or cut between these stations."""
    found = []
    for key, section in case.sections.items():
        if (new := section.proposed_points) and (stations := stations_of(key)):
            old = case.surveys[key].section().points if case.study.plans else case.surveys[key].points
            if hundredths(max(greatest_fill_ft(a, b, *stations) for a, b in ((old, new), (new, old)))):
                found.append(f"the grading at section {section.label}")
    return found
