"""From a Study to its results."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from hydraulics import __version__
from hydraulics.core.datums import DATUMS
from hydraulics.core.errors import InputError
from hydraulics.core.methods import FEMA_265, Method, MethodWarning
from hydraulics.core.progress import Progress
from hydraulics.core.units import hundredths, plain
from hydraulics.core.working import Working, feet
from hydraulics.estimates.level1 import LEVEL_1, Level1Estimate
from hydraulics.estimates.shallow import ABOVE_GRADE, ZONE_AO
from hydraulics.hydrology.estimate import BASE_FLOOD, Estimate
from hydraulics.study.document import WORKS, Study
from hydraulics.study.exposure import exposure_on_reach
from hydraulics.study.floods import (
    Borrowed,
    BurkhamFlood,
    ContourFlood,
    ExtrapolatedFlood,
    GradeFlood,
    Level1Flood,
    MapFlood,
    ModelFlood,
    NormalDepthFlood,
    PondFlood,
    ProfileFlood,
    PublishedFlood,
    SheetFlood,
    SurveyedFlood,
)
from hydraulics.study.layout import Layout
from hydraulics.study.level2 import solve_level_2
from hydraulics.study.level3 import solve_level_3
from hydraulics.study.results import Exposure, ModelersResults, Profile, Results, SectionResult
from hydraulics.study.road import analyze_road
from hydraulics.study.works import Work

LEVEL_POOL = Method(
    title="Flood level of a pond or lake",
    working="The base flood elevation is the highest level that the 100-year hydrograph reaches in the pond.",
    citation=f"{FEMA_265}, chapter V, Other Hydrograph Methods",
    limits="A level surface, with no waves. The pond's table is on the site's datum, and leaves out the proposed fill.",
)
MAP_DISAGREES = MethodWarning(
    code="map-disagrees",
    message="The map and the profile differ by more than rounding explains. Check both readings.",
)


@dataclass(frozen=True)
class _Found:
    """What a method makes of the flood: how it stands at any work, and its share of the `Results`."""

    expose: Callable[[Work], Exposure]
    methods: Sequence[Method]
    warnings: Sequence[MethodWarning] = ()
    bfe_ft: float | None = None
    working: Working | None = None
    level_1: Level1Estimate | None = None
    profiles: Sequence[Profile] = ()
    site_reach: str = ""
    modelers_results: Sequence[ModelersResults] = ()


def analyze(study: Study, progress: Progress | None = None) -> Results:
    """Compute the discharge, the flood elevations and the floodway, and the flood at each work."""
    discharge = study.discharge.estimate() if study.discharge else None
    found = _flood(study, discharge, progress)
    methods = [discharge.method, *found.methods] if discharge else list(found.methods)
    if road := analyze_road(study, found.profiles):
        workings = [*(each for scour in road.scours for each in scour.workings), *road.extras]
        methods += dict.fromkeys(each.method for each in workings)
    if discharge and discharge.comparison:
        methods += [each for each in discharge.comparison.methods if each not in methods]
    return Results(
        engine_version=__version__,
        methods=tuple(methods),
        discharge=discharge,
        level_1=found.level_1,
        working=found.working,
        road=road,
        bfe_ft=found.bfe_ft,
        profiles=tuple(found.profiles),
        site_reach=found.site_reach,
        **_exposures(study, found.expose),
        warnings=(*(discharge.warnings if discharge else ()), *found.warnings),
        modelers_results=tuple(found.modelers_results),
    )


def _flood(study: Study, discharge: Estimate | None, progress: Progress | None) -> _Found:
    flood = study.flood
    if isinstance(flood, PublishedFlood):
        return _borrowed(
            flood, _from_map(flood) if isinstance(flood, MapFlood) else _published(flood), study.site.datum
        )
    if isinstance(flood, ProfileFlood | ContourFlood | ExtrapolatedFlood):
        return _borrowed(flood, flood.estimate(), study.site.datum)
    if isinstance(flood, SheetFlood):
        return _Found(partial(_above_grade, flood.depth_ft), [ZONE_AO])
    if isinstance(flood, GradeFlood):
        return _Found(partial(_above_grade, None), [ABOVE_GRADE])
    if isinstance(flood, Level1Flood):
        return _level_1(flood)
    if isinstance(flood, BurkhamFlood):
        assert discharge, "a Study by Burkham's method has a discharge"
        working = flood.estimate_for(discharge.base_q_cfs, discharge.error_log.get(BASE_FLOOD))
        return _Found(_everywhere(bfe_ft=working.value), [working.method], working.warnings, working.value, working)
    if isinstance(flood, PondFlood):
        if (bfe_ft := discharge.pond_wse_ft if discharge else None) is None:
            raise InputError("A pond's flood level needs the hydrograph method of discharge, with the pond's table.")
        return _Found(_everywhere(bfe_ft=bfe_ft), [LEVEL_POOL], bfe_ft=bfe_ft)
    return _along_a_reach(study, flood, discharge, progress)


def exposed(study: Study, results: Results) -> Results:
    """Results with cross sections whose profile has been replaced, with the flood at each work read from it anew."""
    return results.model_copy(update=_exposures(study, _on_reach(Layout(study), results.sections)))


def as_recomputed(study: Study, results: Results) -> Results:
    """With FloodReview's own base flood, where the modeler's governs."""
    if not results.modeler_governs:
        return results
    base, *others = results.profiles
    base = base.model_copy(update={"sections": tuple(section.ours for section in base.sections)})
    return exposed(study, results.model_copy(update={"profiles": (base, *others)}))


def _exposures(study: Study, expose: Callable[[Work], Exposure]) -> dict[str, Any]:
    return {key: tuple(map(expose, getattr(study, key))) for key in WORKS}


def _everywhere(**figures: Any) -> Callable[[Work], Exposure]:
    """For a flood that is the same at every work."""
    return lambda work: Exposure(name=work.name, **figures)


def _borrowed(flood: Borrowed, working: Working, datum: str) -> _Found:
    """Someone else's elevation, brought to the site's datum."""
    bfe_ft = None
    if working.value is None:
        expose = _everywhere(unknown_because=working.answer, remedy="Use another method.")
    elif flood.datum == datum or flood.datum_shift_ft is not None:
        expose = _everywhere(bfe_ft=(bfe_ft := working.value + (flood.datum_shift_ft or 0)))
    else:
        cause = f"The flood elevation is on {DATUMS[flood.datum]} and the site on {DATUMS[datum]}, with no shift given."
        expose = _everywhere(unknown_because=cause, remedy="Give the datum shift.")
    steps = [("Datum of that elevation", DATUMS[flood.datum])] * (working.value is not None)
    if flood.datum_shift_ft:
        steps.append((f"Added to reach the site's datum, {DATUMS[datum]}", feet(flood.datum_shift_ft)))
    working = working.model_copy(update={"steps": (*working.steps, *steps)})
    return _Found(expose, [working.method], working.warnings, bfe_ft, working)


def _above_grade(depth_ft: float | None, work: Work) -> Exposure:
    if (grade_ft := work.highest_grade_ft) is None:
        cause = "This method works from the highest adjacent ground, which is not given."
        return Exposure(name=work.name, unknown_because=cause, remedy="Give the highest adjacent ground.")
    return Exposure(name=work.name, grade_ft=grade_ft, bfe_ft=depth_ft and grade_ft + depth_ft)


def _level_1(flood: Level1Flood) -> _Found:
    wash = flood.estimate()
    bfe_ft = flood.bed_ft + wash.depth_ft

    def expose(work: Work) -> Exposure:
        clearance = None if work.setback_ft is None else work.setback_ft - wash.setback_ft
        return Exposure(name=work.name, bfe_ft=bfe_ft, floodway_clearance_ft=clearance)

    return _Found(expose, [LEVEL_1], wash.warnings, bfe_ft, level_1=wash)


def _along_a_reach(
    study: Study, flood: SurveyedFlood | ModelFlood, discharge: Estimate | None, progress: Progress | None
) -> _Found:
    layout = Layout(study)
    if isinstance(flood, NormalDepthFlood):
        assert discharge, "a Study with a surveyed flood has a discharge"
        solved = solve_level_2(layout, flood, discharge.base_q_cfs)
    else:
        solved = solve_level_3(layout, flood, discharge, progress)
    reach = study.plan(flood.existing_plan).reaches[study.site_reach].label if isinstance(flood, ModelFlood) else ""
    expose = _on_reach(layout, [section for section in solved.profiles[0].sections if section.reach == reach])
    return _Found(
        expose,
        solved.methods,
        solved.warnings,
        profiles=solved.profiles,
        site_reach=reach,
        modelers_results=solved.modelers_results,
    )


def _on_reach(layout: Layout, at_site: Sequence[SectionResult]) -> Callable[[Work], Exposure]:
    study, flood = layout.study, layout.study.flood
    assert isinstance(flood, SurveyedFlood | ModelFlood), "the other methods have no cross sections"
    if isinstance(flood, ModelFlood) and flood.datum != study.site.datum:
        cause = f"The model is on {DATUMS[flood.datum]} and the site on {DATUMS[study.site.datum]}."
        return _everywhere(unknown_because=cause, remedy="Give the site's elevations on the model's datum.")
    split = study.plan(flood.existing_plan).split if isinstance(flood, ModelFlood) else flood.split
    return partial(exposure_on_reach, layout, results=at_site, split=split)


def _from_map(flood: MapFlood) -> Working:
    method = Method(
        title=flood.title,
        working="It is the zone's own figure, or is interpolated between the two lines that enclose the work.",
        citation=flood.source,
        limits="An estimate between two lines can be feet off. The profile in FEMA's Flood Insurance Study governs.",
    )
    return Working(method=method, answer=f"The map gives {feet(flood.bfe_ft)}. {flood.source}.", value=flood.bfe_ft)


def _published(flood: PublishedFlood) -> Working:
    method = Method(
        title="Published base flood elevation",
        working="The elevation is the applicant's reading of an existing study.",
        citation=flood.source,
        limits="FloodReview did not compute it. Compare it with its source.",
    )
    answer, warnings = f"The applicant reads {feet(flood.bfe_ft)} from {flood.source}.", []
    if flood.map_bfe_ft is not None:
        answer += f" It governs over the map's rounded {plain(flood.map_bfe_ft)} ft."
        if abs(hundredths(flood.bfe_ft - flood.map_bfe_ft)) > 0.5:
            warnings.append(MAP_DISAGREES)
    return Working(method=method, answer=answer, value=flood.bfe_ft, warnings=tuple(warnings))
