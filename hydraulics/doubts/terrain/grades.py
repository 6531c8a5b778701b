"""The ground that a study states beside its work, set against the terrain there."""

from collections.abc import Iterator
from typing import Any

from hydraulics.audit.ground import Comparison
from hydraulics.core.methods import OWN_CHECK
from hydraulics.core.units import hundredths
from hydraulics.doubts.doubt import Case, Doubt, Reading
from hydraulics.study.document import WORKS, Study
from hydraulics.study.floods import Level1Flood
from hydraulics.study.layout import Layout
from hydraulics.study.readings import changed
from hydraulics.study.rescaling import Rescaling
from hydraulics.study.terrain_facts import Heights, TerrainFacts
from hydraulics.study.works import Building, Work

_WITHIN_FT = 0.65  # our own: lidar of USGS's usual quality is this close at 19 places in 20


def misses_ft(study: Study, terrain: TerrainFacts) -> list[float]:
    """Each stated grade less the terrain's, where the work is drawn. Finished ground may be on fill."""
    found = []
    for work in study.works:
        if around := terrain.footprints.get(work.name):
            lowest_ft = None if study.fills else getattr(work, "lowest_grade_ft", None)
            pairs = ((work.highest_grade_ft, around.highest_ft), (lowest_ft, around.lowest_ft))
            found += [stated_ft - true_ft for stated_ft, true_ft in pairs if stated_ft is not None]
    return found


def grade_doubts(case: Case, found: Comparison) -> Iterator[Doubt]:
    """A grade may be on the stated datum or share the sections' shift, which is then doubted apart."""
    study, terrain = case.study, found.terrain
    if found.units or (found.stated_ft is None and not found.laid):
        return
    shifts = list(dict.fromkeys(ft for ft in (found.stated_ft, found.shift_ft) if ft is not None))
    reasons, restated, site = [], {}, {}
    for work in study.works:
        drawn = terrain.footprints.get(work.name) if work.footprint else None
        if around := drawn or terrain.parcel:
            readings = [_read(study, work, around, ft, is_drawn=bool(drawn)) for ft in shifts]
            if all(said for said, _ in readings):
                reasons.append(readings[0][0])
                restated[work.noun, work.name] = readings[0][1]
    if (parcel := terrain.parcel) and (lowest_ft := study.site.lowest_ground_ft) is not None:
        true_ft = parcel.lowest_ft + max(shifts)
        if lowest_ft - true_ft > _WITHIN_FT + parcel.within_ft:
            reasons.append(_says("The lowest ground on the parcel", lowest_ft, "", true_ft))
            site = {"lowest_ground_ft": true_ft}
    flood = {}
    if isinstance(study.flood, Level1Flood) and (wash := terrain.wash):
        true_ft = wash.lowest_ft + min(shifts)
        if true_ft - study.flood.bed_ft > _WITHIN_FT + wash.within_ft:
            reasons.append(_says("The bottom of the wash", study.flood.bed_ft, "nowhere near the work below ", true_ft))
            flood = {"bed_ft": true_ft}

    def statements(study: Study) -> Study:
        def anew(work: Work) -> Work:
            by_ft, fields = restated.get((work.noun, work.name), (0, {}))
            return changed(Rescaling(shift_ft=by_ft).of(work), **fields)

        works = {key: tuple(map(anew, getattr(study, key))) for key in WORKS}
        return changed(study, site=changed(study.site, **site), flood=changed(study.flood, **flood), **works)

    if reasons:
        yield Doubt(
            "ground-grade",
            "Stated ground that the terrain contradicts",
            OWN_CHECK,
            " ".join(reasons[:3]) + f" There are {len(reasons) - 3} more." * (len(reasons) > 3),
            "Correct the elevations, or send a certified survey of the ground beside the work.",
            Reading("With the terrain's ground", statements=statements),
        )


def _read(
    study: Study, work: Work, around: Heights, shift_ft: float, *, is_drawn: bool
) -> tuple[str, tuple[float, dict[str, Any]]]:
    """What is wrong; and how far to move all the work's elevations, and which grades to put in."""
    low_ft, high_ft, within_ft = (
        around.lowest_ft + shift_ft,
        around.highest_ft + shift_ft,
        _WITHIN_FT + around.within_ft,
    )
    highest = f"The highest ground beside {work.name}"
    most, least = ("", "") if is_drawn else ("nowhere on the parcel above ", "nowhere on the parcel below ")
    # Work that is not drawn may stand at the parcel's lowest corner, or at its highest.
    top_ft, bottom_ft = (high_ft, low_ft) if is_drawn else (low_ft, high_ft)
    if (stated_ft := work.highest_grade_ft) is not None:
        if stated_ft - high_ft > within_ft:
            said = _says(highest, stated_ft, most, high_ft) + " Its other elevations may be as far out."
            return said, (high_ft - stated_ft, {})
        if top_ft - stated_ft > within_ft:
            return _says(highest, stated_ft, least, top_ft), (0, {"highest_grade_ft": top_ft})
    if isinstance(work, Building) and not _is_graded(study):
        stated_ft = Layout(study).grade_beside(work)
        if stated_ft is not None and stated_ft - bottom_ft > within_ft:
            said = _says(f"The lowest ground beside {work.name}", stated_ft, most, bottom_ft)
            return said, (0, {"lowest_grade_ft": bottom_ft})
    return "", (0, {})


def _is_graded(study: Study) -> bool:
    """The lowest grade is finished ground, which a proposal may raise."""
    graded = any(each.kind == "grading" for each in study.other_works) or any(s.proposed_points for s in study.sections)
    return graded or any(each.is_proposed for each in study.fills)


def _says(what: str, stated_ft: float, where: str, true_ft: float) -> str:
    return (
        f"{what} is given as {hundredths(stated_ft)} ft, but the terrain is {where or 'at '}{hundredths(true_ft)} ft."
    )
