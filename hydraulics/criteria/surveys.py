"""What a study rests on: its datum, its benchmark, its sections, its certifier and FEMA's draft data."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from hydraulics.core.datums import DATUMS
from hydraulics.core.methods import OWN_CHECK
from hydraulics.core.units import hundredths, plain
from hydraulics.criteria.findings import Criterion, Finding, Objection, Outcome, cite
from hydraulics.criteria.methods import is_large
from hydraulics.doubts.doubt import Case, Doubt, up_to
from hydraulics.rules.provisions import Provisions
from hydraulics.study.document import Study
from hydraulics.study.floods import Borrowed
from hydraulics.study.results import Results

# FloodReview's own guard: a benchmark this far above or below the site is probably mistyped.
_BENCHMARK_WITHIN_FT = 1_000
_GREATEST_SHIFT_FT = 8  # between NGVD 29 and NAVD 88: also our own
_MAP_CHANGES = ("loma", "lomr-f", "lomr")


def check_basis(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    for check in (_datum, _shift, _benchmark, _certifier, _section_count, _preliminary):
        if finding := check(study, results, rules):
            yield finding


def _datum(study: Study, results: Results, rules: Provisions) -> Finding | None:
    site, on_map, barred = study.site, study.site.paperwork.map_datum, rules["assumed_datum_barred"]
    criterion = Criterion("datum", "Vertical datum", rules["map_datum_required"].citation)
    tie_it = "Tie the survey to the datum of FEMA's map."
    if site.datum == "assumed":
        criterion = replace(criterion, citation=barred.citation)
        if barred.value:
            return criterion.fails("This community does not accept an assumed datum.", tie_it)
        if site.studied_in_detail or site.purpose != "permit" or is_large(site, rules):
            reason = (
                "An assumed datum serves only for a small project's permit, where FEMA has published no elevations."
            )
            return criterion.fails(reason, tie_it)
        return criterion.meets(
            "An assumed datum serves here, so long as the flood, the ground and the floors share it."
        )
    if on_map is None:
        if site.purpose == "permit":
            return None
        return criterion.not_checked("The datum of FEMA's map is not given.", "Give it with the checklist.")
    flood = study.flood
    if isinstance(flood, Borrowed) and flood.datum == on_map != site.datum and flood.datum_shift_ft is not None:
        return criterion.meets(
            f"The study is on {DATUMS[site.datum]}. Add {hundredths(-flood.datum_shift_ft)} ft to any of its "
            f"elevations to have it on the map's datum, {DATUMS[on_map]}."
        )
    if on_map != site.datum:
        reason = f"The study is on {DATUMS[site.datum]} and FEMA's map on {DATUMS[on_map]}."
        return criterion.needs_judgement(
            reason, "The official confirms the shift between them, for the permit's record."
        )
    return criterion.meets(f"The study and FEMA's map are both on {DATUMS[on_map]}.")


def _shift(study: Study, results: Results, rules: Provisions) -> Finding | None:
    """A shift with the wrong sign lowers the flood by twice its size, and nothing else would show it."""
    flood, datum = study.flood, study.site.datum
    if not isinstance(flood, Borrowed) or flood.datum_shift_ft is None or "assumed" in (flood.datum, datum):
        return None
    shift = hundredths(flood.datum_shift_ft)
    gain = shift if datum == "NAVD88" else -shift  # of a figure, going from NGVD 29 to NAVD 88
    if flood.datum == datum:
        doubt = "A shift is added although both are on one datum." * bool(shift)
    elif abs(shift) > _GREATEST_SHIFT_FT:
        doubt = "That is more than the two datums usually differ."
    elif study.rules in ("arizona", "idaho") and gain <= 0:
        doubt = f"In {study.rules.title()} a point's NAVD 88 elevation is higher than its NGVD 29 one."
    else:
        doubt = ""
    if not doubt:
        return None
    criterion = Criterion("datum-shift", "Datum shift", OWN_CHECK, unit="ft", value=shift)
    reason = f"{shift} ft is added to go from {DATUMS[flood.datum]} to {DATUMS[datum]}. {doubt}"
    return criterion.needs_judgement(reason, "Check its size and sign with the surveyor, or with the NGS's VERTCON.")


def _is_cut(study: Study) -> bool:
    """Whether all its sections are from terrain, with no surveyed channel set into any."""
    return bool(study.sections) and all(s.terrain and s.cut_line and not s.surveyed_ft for s in study.sections)


def _benchmark(study: Study, results: Results, rules: Provisions) -> Finding | None:
    given = study.site.paperwork
    if not (study.sections or given.benchmark or study.site.purpose != "permit" or study.site.datum == "assumed"):
        return None
    criterion = Criterion("benchmark", "Benchmark", rules["benchmark_required"].citation)
    if not given.benchmark and _is_cut(study) and study.site.purpose == "permit" and study.site.datum != "assumed":
        return criterion.meets(
            "The sections were cut from terrain, so there is no survey to tie to a benchmark. Whoever sets the floor "
            f"must work from one on {DATUMS[study.site.datum]}."
        )
    if not given.benchmark or given.benchmark_ft is None:
        return criterion.not_checked(
            "The survey is incomplete without its benchmark.",
            "Give the benchmark and its elevation with the checklist.",
        )
    reason = f"The survey is tied to {given.benchmark}, at {hundredths(given.benchmark_ft)} ft."
    levels = [each.bed_ft for each in results.sections] + [each.bfe_ft for each in results.exposures]
    gaps = [abs(given.benchmark_ft - level) for level in (*levels, results.bfe_ft) if level is not None]
    if min(gaps, default=0) > _BENCHMARK_WITHIN_FT:
        return criterion.needs_judgement(f"{reason} That is far above or below the site.", "Confirm its elevation.")
    return criterion.meets(reason)


def _certifier(study: Study, results: Results, rules: Provisions) -> Finding | None:
    in_floodway = study.site.mapped_floodway == "inside"
    if study.flood.level == 3 and (in_floodway or any(each.floodway for each in results.all_sections)):
        rule, what, who = "floodway_certified", "A floodway or no-rise analysis", ["engineer"]
    elif study.site.purpose in _MAP_CHANGES:
        rule, what, who = "map_change_certified", "A study for a map change", ["engineer", "surveyor"]
    elif study.sections:
        rule, who = "survey_certified", ["engineer", "surveyor"]
        what = "A study from cross sections" if _is_cut(study) else "A survey"
    else:
        return None
    criterion, by = Criterion("certifier", "Who certifies", rules[rule].citation), study.site.paperwork.certified_by
    reason = f"{what} is certified by a registered {' or '.join(who)}."
    if by is None:
        return criterion.not_checked(f"{reason} None is named.", "Say who certifies it, with the checklist.")
    if by not in who:
        return criterion.fails(f"{reason} This one is not.", f"Have a registered {' or '.join(who)} certify it.")
    return criterion.meets(f"{reason} The applicant states that this one is.")


def _section_count(study: Study, results: Results, rules: Provisions) -> Finding | None:
    """FEMA's guide for Zone A. Arizona's Level 2 has a stricter rule of its own."""
    if not results.sections or study.site.studied_in_detail or (study.flood.level == 2 and "level_2_sections" in rules):
        return None
    apart, fall, count = rules["sections_apart_ft"], rules["sections_fall_ft"], len(results.sections)
    least = 2 if study.site.lots > 1 or is_large(study.site, rules) else 1
    objections: list[Objection] = []
    if count < least:
        objections.append((Outcome.FAILS, "A subdivision or large parcel needs a section at each end.", "Add one."))
    placed = {work.section for work in study.works}
    # A modeler's spacing is not the applicant's to choose. It is priced as a doubt, at each work.
    is_priced = bool(study.plans and placed) and None not in placed
    for above, below in pairwise(() if is_priced else results.sections):
        length = hundredths(above.distance_ft - below.distance_ft)
        drop = abs(hundredths(above.existing.flood_wse_ft - below.existing.flood_wse_ft))
        at_site = (
            placed & {above.name, below.name} or above.altered or below.altered or not (study.works or study.plans)
        )
        if at_site and length > apart.limit and drop > fall.limit:
            reason = f"Sections {above.name} and {below.name} are {length} ft apart, and the flood falls {drop} ft."
            objections.append((Outcome.FAILS, reason, "Add a section between them."))
    citation = cite(apart.citation, fall.citation)
    criterion = Criterion("section-count", "Cross sections", citation)
    if is_priced:
        return criterion.weigh(objections, "There are enough. Wide spacing is weighed by its effect at the work.")
    stretch = f"both longer than {plain(apart.value)} ft and steeper than {plain(fall.value)} ft of fall"
    return criterion.weigh(objections, f"No stretch at the site is {stretch}." if count > 1 else "One lot needs one.")


def _preliminary(study: Study, results: Results, rules: Provisions) -> Finding | None:
    site = study.site
    if site.preliminary_bfe_ft is None:
        return None
    criterion = Criterion("preliminary-data", "FEMA's preliminary study", rules["preliminary_data_binds"].citation)
    draft = hundredths(site.preliminary_bfe_ft)
    ours = [hundredths(each.bfe_ft) for each in results.exposures if each.bfe_ft is not None]
    ours = ours or ([] if results.bfe_ft is None else [hundredths(results.bfe_ft)])
    if not ours and site.preliminary_governs:
        return criterion.meets("This study gives no flood elevation, so no floor is set lower than from this one.")
    if not ours:
        return criterion.not_checked("This study gives no elevation to compare with it.", "Use its elevation.")
    criterion = replace(criterion, unit="ft", value=min(ours), limit=draft)
    if min(ours) - draft > 50:
        return criterion.needs_judgement("It is so far below this study that it may be a slip.", "Confirm it.")
    if min(ours) >= draft:
        return criterion.meets("This study's flood is no lower than the preliminary one.")
    if site.preliminary_governs:
        return criterion.meets("It is higher than this study's flood, so the floors are set from it.")
    why = "is under appeal" if site.preliminary_appealed else "does not yet replace the effective study"
    return criterion.needs_judgement(f"It is higher, but {why}.", "The official decides whether to build to it.")


def preliminary_prices(case: Case, findings: Iterable[Finding]) -> Iterator[Doubt]:
    """A higher draft that does not bind is worth the official's time only if the work would not clear it."""
    for each in findings:
        if each.id == "preliminary-data" and each.outcome.is_open and (each.value or 0) < (each.limit or 0):
            levels = dict.fromkeys(("", *(work.name for work in case.study.works)), each.limit or 0)
            yield Doubt(
                each.id, each.title, each.citation, each.reason, each.remedy, up_to("At that elevation", levels)
            )
