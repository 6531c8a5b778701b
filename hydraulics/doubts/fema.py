"""Every elevation of FEMA's that a study gives, set beside every other and beside the study's own flood."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from hydraulics.core.outcomes import Outcome
from hydraulics.core.units import hundredths
from hydraulics.doubts.doubt import NO_RISE, Case, Doubt, up_to
from hydraulics.rules.provisions import rule_set
from hydraulics.study.analysis import MAP_DISAGREES
from hydraulics.study.floods import PUBLISHED_METHODS, PublishedFlood
from hydraulics.study.layout import Layout

# How closely FEMA asks one profile to meet another. It is also all that rounding to a whole foot can explain.
AGREES_WITHIN_FT = Decimal("0.50")
_ID, _TITLE, _CITATION = "fema-elevation", "Agreement with FEMA's elevation", "44 CFR 60.3(b)(4) and 65.6(a)(2)"


class _Place(NamedTuple):
    """One work, or under the name "" the site: the study's flood there before any work, and FEMA's figures for it."""

    name: str
    low: Decimal
    high: Decimal
    given: dict[str, Decimal]

    @property
    def miss(self) -> Decimal:
        return max(abs(ft - min(max(ft, self.low), self.high)) for ft in self.given.values())

    @property
    def gap(self) -> Decimal:
        return max(self.miss, max(self.given.values()) - min(self.given.values()))


def fema_doubts(case: Case) -> Iterator[Doubt]:
    study, site = case.study, case.study.site
    places = [
        _Place(name, *ends, given) for name, ends in _floods(case).items() if (given := _given(case, name, ends[1]))
    ]
    has_floor = any(building.is_proposed for building in study.buildings)  # whose own finding asks for it
    if not (places or has_floor) and site.studied_in_detail and case.alters and site.mapped_floodway != "outside":
        reason = "FEMA has published a flood elevation here, and a model that misses it proves nothing about rise."
        remedy = "Give it on the Site step, under “FEMA's elevation for a new study”."
        yield Doubt(_ID, _TITLE, _CITATION, reason, remedy, asks=True, outcome=Outcome.NOT_CHECKED)
    if not (apart := [each for each in places if each.gap > AGREES_WITHIN_FT]):
        return

    # A rise rests on the model where the flow is blocked, so a match at some other work does not vouch for it.
    blocking = {"", *(work.name for work in study.works if work.obstructs)}
    worst = max(apart, key=lambda each: (each.name in blocking, each.gap))
    whose = "The elevation read from FEMA"
    if study.flood.method not in PUBLISHED_METHODS:
        whose = f"The flood computed for {worst.name or 'the site'} today"
    ours = f"{whose} is {worst.low}{f' to {worst.high}' * (worst.high > worst.low)} ft"
    remedy = "Check each reading and its datum."
    if case.sections:
        remedy = "Correct the discharge, the sections or the datum until the model matches FEMA's, or explain the gap."
        remedy += " If FEMA's elevation differs from one work to the next, give it with each." * (len(study.works) > 1)
    levels = {each.name: float(max(each.given.values())) for each in apart}
    yield Doubt(
        _ID,
        _TITLE,
        _CITATION,
        f"{ours}, but {' and '.join(f'{words} is {ft} ft' for words, ft in worst.given.items())}.",
        remedy,
        up_to("At the highest of these", levels),
        undermines=NO_RISE * any(each.name in blocking and each.miss > AGREES_WITHIN_FT for each in apart),
        covers=(MAP_DISAGREES.code,),
        value_ft=worst.gap,
        limit_ft=AGREES_WITHIN_FT,
    )


def _given(case: Case, name: str, own: Decimal) -> dict[str, Decimal]:
    """On the site's datum. A preliminary elevation that does not govern has a finding of its own."""
    site, flood = case.study.site, case.study.flood
    given = {
        "FEMA's base flood elevation": case.study.effective_bfe_ft(name),
        "FEMA's preliminary elevation": site.preliminary_bfe_ft if site.preliminary_governs else None,
    }
    if isinstance(flood, PublishedFlood) and flood.map_bfe_ft is not None:
        given["the elevation printed on the map"] = flood.map_bfe_ft + (flood.datum_shift_ft or 0)
    # A floodway adds at most its allowed rise, so a higher figure with it speaks for a higher base flood.
    if site.floodway_bfe_ft is not None:
        least_ft = site.floodway_bfe_ft - rule_set(case.study.rules)["allowed_rise_ft"].value
        given["the least that FEMA's elevation with the floodway allows"] = least_ft if least_ft > own else None
    return {words: hundredths(ft) for words, ft in given.items() if ft is not None}


def _floods(case: Case) -> dict[str, tuple[Decimal, Decimal]]:
    """The study's lowest and highest flood at each work, before any work, which is what FEMA's describes."""
    study, results, found = case.study, case.results, {}
    if not case.sections:
        levels = {each.name: each.bfe_ft for each in results.exposures} | {"": results.bfe_ft}
        found = {name: [ft] for name, ft in levels.items() if ft is not None}
    elif getattr(study.flood, "datum", study.site.datum) == study.site.datum:
        layout, along = Layout(study), [each.existing.flood_wse_ft for each in results.sections]
        found = {w.name: layout.along(along, at).tolist() for w in study.works if (at := layout.footprint(w))}
        if not found or (case.alters and not any(work.obstructs for work in study.works)):
            keys = [key for key, section in case.sections.items() if section.altered] or list(case.at_work)
            found[""] = [case.sections[key].existing.flood_wse_ft for key in keys]
    return {name: (hundredths(min(levels)), hundredths(max(levels))) for name, levels in found.items()}
