"""The ground that a study states beside a building, set against its cross section and its other grades."""

from collections.abc import Iterator

from hydraulics.core.methods import OWN_CHECK
from hydraulics.core.units import hundredths
from hydraulics.doubts.doubt import Case, Doubt, Reading
from hydraulics.sections import ground
from hydraulics.study.document import Study
from hydraulics.study.layout import Layout
from hydraulics.study.readings import changed
from hydraulics.study.works import Building

_SURVEYED_WITHIN_FT = 1  # our own: a section seldom passes through a building's lowest corner


def grade_doubts(case: Case) -> Iterator[Doubt]:
    reasons, restated = [], {}
    for building in case.study.buildings:
        anew = building
        for mend in (_lowest, _highest, _outside):
            if found := mend(case.study, anew):
                reasons.append(found[0])
                anew = found[1]
        restated[building.name] = anew

    def statements(study: Study) -> Study:
        grades = ("lowest_grade_ft", "highest_grade_ft", "enclosures")
        anew = (changed(each, **{n: getattr(restated[each.name], n) for n in grades}) for each in study.buildings)
        return changed(study, buildings=tuple(anew))

    if reasons:
        yield Doubt(
            "stated-ground",
            "The ground beside a building",
            OWN_CHECK,
            " ".join(reasons[:3]),
            "Correct the elevations, or show the grading on the cross section.",
            Reading("With the ground that the rest of the study gives", statements=statements),
        )


def _lowest(study: Study, building: Building) -> tuple[str, Building] | None:
    layout = Layout(study)
    footprint = layout.footprint(building) if layout.sections else None
    if (stated_ft := _lowest_stated_ft(building)) is None or not footprint or not footprint.span_ft:
        return None
    levels = [z for _, z in ground.between(layout.graded(footprint.index), *footprint.span_ft)]
    if not levels or min(levels) - _SURVEYED_WITHIN_FT <= stated_ft <= max(levels) + _SURVEYED_WITHIN_FT:
        return None
    reason = f"The lowest ground beside {building.name} is given as {hundredths(stated_ft)} ft, "
    reason += f"but on its cross section it is {hundredths(min(levels))} ft."
    return reason, changed(building, lowest_grade_ft=min(levels))


def _lowest_stated_ft(building: Building) -> float | None:
    if building.lowest_grade_ft is not None:
        return building.lowest_grade_ft
    return min(
        (each.outside_grade_ft for each in building.enclosures if each.outside_grade_ft is not None), default=None
    )


def _highest(study: Study, building: Building) -> tuple[str, Building] | None:
    """The highest is natural ground and the lowest is finished ground, so only fill can put them out of order."""
    highest_ft, lowest_ft = building.highest_grade_ft, _lowest_stated_ft(building)
    if study.fills or highest_ft is None or lowest_ft is None or highest_ft >= lowest_ft:
        return None
    reason = f"The highest ground beside {building.name}, {hundredths(highest_ft)} ft, is given as lower than the "
    return f"{reason}lowest, {hundredths(lowest_ft)} ft.", changed(building, highest_grade_ft=lowest_ft)


def _outside(study: Study, building: Building) -> tuple[str, Building] | None:
    if (lowest_ft := building.lowest_grade_ft) is None:
        return None
    enclosures = tuple(
        each if each.outside_grade_ft is None else changed(each, outside_grade_ft=max(each.outside_grade_ft, lowest_ft))
        for each in building.enclosures
    )
    if enclosures == building.enclosures:
        return None
    reason = f"The ground outside an enclosure of {building.name} is given as lower than the building's lowest, "
    return f"{reason}{hundredths(lowest_ft)} ft.", changed(building, enclosures=enclosures)
