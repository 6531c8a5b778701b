"""Every elevation of FEMA's that a study gives, set beside every other and beside the study's own flood."""

from collections.abc import Iterator
from decimal import Decimal

from hydraulics.core.outcomes import Outcome
from hydraulics.core.units import hundredths
from hydraulics.doubts.doubt import NO_RISE, Case, Doubt, Reading
from hydraulics.rules.provisions import rule_set
from hydraulics.study.analysis import MAP_DISAGREES
from hydraulics.study.floods import PUBLISHED_METHODS, PublishedFlood
from hydraulics.study.layout import Layout
from hydraulics.study.readings import at_least

# How closely FEMA asks one profile to meet another. It is also all that rounding to a whole foot can explain.
AGREES_WITHIN_FT = Decimal("0.50")
_ID, _TITLE, _CITATION = "fema-elevation", "Agreement with FEMA's elevation", "44 CFR 60.3(b)(4) and 65.6(a)(2)"


def fema_doubts(case: Case) -> Iterator[Doubt]:
    study, site, given = case.study, case.study.site, _given(case)
    has_floor = any(building.is_proposed for building in study.buildings)  # whose own finding asks for it
    if not (given or has_floor) and site.studied_in_detail and case.alters and site.mapped_floodway != "outside":
        reason = "FEMA has published a flood elevation here, and a model that misses it proves nothing about rise."
        remedy = "Give it on the Site step, under “FEMA's elevation for a new study”."
        yield Doubt(_ID, _TITLE, _CITATION, reason, remedy, asks=True, outcome=Outcome.NOT_CHECKED)
    if not given or not (own := _own_ft(case)):
        return
    low, high = hundredths(min(own)), hundredths(max(own))
    misses = {words: ft - min(max(ft, low), high) for words, ft in given.items()}
    apart = max(given.values()) - min(given.values())
    if (gap := max(apart, *map(abs, misses.values()))) <= AGREES_WITHIN_FT:
        return
    is_read, highest = study.flood.method in PUBLISHED_METHODS, max(given.values())
    ours = f"{'The elevation read from FEMA' if is_read else 'The flood computed for the site today'} is {low}"
    others = " and ".join(f"{words} is {ft} ft" for words, ft in given.items())
    levels = dict.fromkeys(("", *(work.name for work in study.works)), float(highest))
    yield Doubt(
        _ID,
        _TITLE,
        _CITATION,
        f"{ours}{f' to {high}' * (high > low)} ft, but {others}.",
        "Check each reading and its datum."
        if is_read or not case.sections
        else "Correct the discharge, the sections or the datum until the model matches FEMA's, or explain the gap.",
        Reading("At the highest of these", levels=lambda _, results: at_least(results, levels)),
        undermines=NO_RISE * any(abs(miss) > AGREES_WITHIN_FT for miss in misses.values()),
        covers=(MAP_DISAGREES.code,),
        value_ft=gap,
        limit_ft=AGREES_WITHIN_FT,
    )


def _given(case: Case) -> dict[str, Decimal]:
    """On the site's datum. A preliminary elevation that does not govern has a finding of its own."""
    site, flood = case.study.site, case.study.flood
    given = {
        "FEMA's base flood elevation": site.effective_bfe_ft,
        "FEMA's preliminary elevation": site.preliminary_bfe_ft if site.preliminary_governs else None,
    }
    if isinstance(flood, PublishedFlood) and flood.map_bfe_ft is not None:
        given["the elevation printed on the map"] = flood.map_bfe_ft + (flood.datum_shift_ft or 0)
    # A floodway adds at most its allowed rise, so a higher figure with it speaks for a higher base flood.
    if site.floodway_bfe_ft is not None:
        least_ft = site.floodway_bfe_ft - rule_set(case.study.rules)["allowed_rise_ft"].value
        if least_ft > max(_own_ft(case), default=least_ft):
            given["the least that FEMA's elevation with the floodway allows"] = least_ft
    return {words: hundredths(ft) for words, ft in given.items() if ft is not None}


def _own_ft(case: Case) -> list[float]:
    """The study's flood at the site before any work, which is what FEMA's describes."""
    study, results = case.study, case.results
    if not case.sections:
        return [ft for ft in (results.bfe_ft, *(each.bfe_ft for each in results.exposures)) if ft is not None]
    if getattr(study.flood, "datum", study.site.datum) != study.site.datum:
        return []
    layout, levels = Layout(study), [each.existing.flood_wse_ft for each in results.sections]
    footprints = filter(None, map(layout.footprint, study.works))
    at_works = [float(ft) for footprint in footprints for ft in layout.along(levels, footprint)]
    return at_works or [case.sections[key].existing.flood_wse_ft for key in case.at_work]
