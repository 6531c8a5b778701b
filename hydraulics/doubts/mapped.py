"""What the applicant says of the zone and the floodway, tested against the map and the study's own numbers."""

from collections.abc import Callable, Iterator

from hydraulics.core.outcomes import Outcome
from hydraulics.core.units import hundredths
from hydraulics.core.words import some
from hydraulics.doubts.doubt import Case, Doubt, Reading, of_site
from hydraulics.profiles.output import Key
from hydraulics.sections.ground import greatest_fill_ft
from hydraulics.study.layout import Layout
from hydraulics.study.map_answer import ZONES

_WHOLLY = 0.995  # less of a parcel than the rest is the two maps disagreeing about a shared line
_CHECKED_ZONES = ("A", "AE", "AH", "AO", "X")
_ID, _TITLE = "mapped-floodway", "What the study says of the floodway"
_CITATION = "44 CFR 59.1, regulatory floodway, and 60.3(d)(3)"
_STATED = {
    None: "The study does not mention a floodway",
    "none": "The study says that no floodway is mapped here",
    "outside": "The study says that the work is outside FEMA's floodway",
}


def floodway_contradiction(case: Case) -> Doubt | None:
    """Where the work is in FEMA's floodway, whatever box is ticked. It is then checked as work inside it."""
    site, share = case.study.site, _floodway_share(case)
    if site.mapped_floodway == "inside":
        return None
    if share >= _WHOLLY:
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
        "Correct the Site step, or show the letter by which FEMA has moved the floodway.",
        asks=True,
    )


def map_doubts(case: Case) -> Iterator[Doubt]:
    yield from _floodway(case)
    yield from _zones(case)


def _floodway(case: Case) -> Iterator[Doubt]:
    site, share = case.study.site, _floodway_share(case)
    reading = Reading("If the work is inside it", statements=of_site(mapped_floodway="inside"))
    remedy = "Show on a site plan, with the floodway drawn on it, that all the work is outside."
    if share and site.mapped_floodway != "inside":
        against = f"the community's map shows {_percent(share)} of the parcel inside it"
    elif site.mapped_floodway == "outside" and case.facts.floodway_nearby is False:
        against = "the community's map shows no floodway near the parcel"
        reading = Reading("With no floodway", statements=of_site(mapped_floodway="none"))
        remedy = "Correct the Site step, or give the map panel that shows the floodway."
    elif site.mapped_floodway == "outside" and site.alters_watercourse:
        against = "the work alters a watercourse, and a floodway takes in its stream's whole channel"
    elif site.mapped_floodway != "inside" and case.facts.floodway_nearby and (works := _in_channel(case)):
        against = f"the community's map shows one near the parcel, and this is in the channel: {some(works)}"
        remedy = "Show from FEMA's map that the floodway is on another stream."
    elif site.mapped_floodway != "inside" and site.studied_in_detail and (works := _in_encroached_profile(case)):
        against = f"the model has a floodway run, and this is between its limits: {some(works)}"
    else:
        return
    yield Doubt(_ID, _TITLE, _CITATION, f"{_STATED[site.mapped_floodway]}. But {against}.", remedy, reading)


def _zones(case: Case) -> Iterator[Doubt]:
    """The most hazardous on the parcel; and Zone AO, whose floors are set another way and may be the higher."""
    stated, mapped = case.study.site.zone, case.facts.zones
    worst = min((each.zone for each in mapped), key=ZONES.index, default=stated)
    for zone in dict.fromkeys(each.zone for each in mapped if each.zone in (worst, "AO") and each.zone != stated):
        share, is_checked = sum(each.share for each in mapped if each.zone == zone), zone in _CHECKED_ZONES
        reason = f"The study says Zone {stated}, but the community's map shows {_percent(share)} of the parcel in "
        yield Doubt(
            "mapped-zone",
            "What the study says of the flood zone",
            "44 CFR 60.3",
            f"{reason}Zone {zone}." + " FloodReview does not check that zone's rules." * (not is_checked),
            "Correct the zone, or show on a site plan which zone the work is in.",
            Reading(f"In Zone {zone}", statements=of_site(zone=zone)) if is_checked else None,
            asks=not is_checked or (zone != "X" and all(each.zone != stated for each in mapped)),
            subject="" if zone == worst else f"Zone {zone}",
            outcome=Outcome.NEEDS_JUDGEMENT if is_checked or share < _WHOLLY else Outcome.NOT_CHECKED,
        )


def _floodway_share(case: Case) -> float:
    return sum(each.share for each in case.facts.zones if each.floodway)


def _percent(share: float) -> str:
    return "all" if share >= _WHOLLY else f"{share:.0%}" if share >= 0.01 else "under 1%"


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
