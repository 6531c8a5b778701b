"""The flood of an approved study, kept as best available data where FEMA gives no elevation."""

from collections.abc import Iterator
from typing import Any

import shapely

from floodreview.floodplains.drawing import StudyFlood
from floodreview.floodplains.models import Delineation
from floodreview.parcels.models import SIDES
from floodreview.studies.models import Revision
from floodreview.studies.presentation import Presentation
from hydraulics.core.units import hundredths
from hydraulics.criteria.assessment import Assessment
from hydraulics.criteria.elevation import required_elevation
from hydraulics.maps.earth import polygons_of
from hydraulics.maps.floodplain import Floodplain
from hydraulics.maps.site_plan import SitePlan, site_plan
from hydraulics.study.document import Study
from hydraulics.study.results import Exposure, Results


def would_be_kept(revision: Revision, shown: Presentation) -> bool:
    """As far as can be told without drawing it."""
    flood = StudyFlood(revision.application, revision, shown)
    return bool(shown.study.joins_the_map and flood.terrain and not ((kept := flood.kept()) and kept.problem))


def delineation_of(revision: Revision, assessment: Assessment) -> Delineation | None:
    """Unsaved, and without its permit. The work may or may not be built, so the higher flood of the two is kept."""
    study, application = revision.study, revision.application
    drawn = StudyFlood(application, revision, Presentation(study, assessment)).drawn() if study.joins_the_map else None
    if not (drawn and (flood := drawn.floodplain)) or flood.flood.is_empty:
        return None
    plan = site_plan(study, assessment.results, flood=flood)
    plane = plan.plane
    assert plane
    wet = shapely.union_all(
        [shapely.buffer(polygons_of(each), 0.01, quad_segs=1) for each in (flood.flood, flood.newly_flooded)]
    )
    floodplain, floodway = (_text(polygons_of(plane.to_earth(each.simplify(0.2)))) for each in (wet, flood.floodway))
    if not (sections := list(_sections(study, assessment.results, flood, plan))):
        return None
    bounds = shapely.total_bounds(shapely.from_wkt([floodplain, *(each["outline"] for each in sections)]))
    return Delineation(
        community_id=application.community_id,
        terrain=flood.terrain,
        floodplain=floodplain,
        floodway=floodway,
        sections=sections,
        **dict(zip(SIDES, bounds.tolist(), strict=True)),
    )


def _sections(study: Study, results: Results, flood: Floodplain, plan: SitePlan) -> Iterator[dict[str, Any]]:
    assert plan.plane
    lines = {each.name: each.geometry for each in plan.features if each.kind == "section"}
    for section in results.all_sections:
        if (section.reach, section.name) in flood.drawn_sections and (line := lines.get(f"Section {section.label}")):
            bfe_ft = max(flow.flood_wse_ft for flow in (section.existing, section.proposed) if flow)
            encroached_ft = section.floodway and section.floodway.flow.flood_wse_ft
            is_counted = encroached_ft and _sets_floors(study)
            yield {
                "bfe_ft": float(hundredths(bfe_ft)),
                "floodway_bfe_ft": float(hundredths(max(encroached_ft or 0, bfe_ft))) if is_counted else None,
                "datum": flood.datum,
                "stream": section.reach,
                "letter": section.name,
                "station": section.distance_ft,
                "outline": _text(plan.plane.to_earth(line)),
            }


def _sets_floors(study: Study) -> bool:
    """Whether the rules set this study's floors from the flood with its floodway. A neighbor is held to the same."""
    rules = study.provisions_in_force
    plain, encroached = (
        required_elevation(study, rules, Exposure(name="", bfe_ft=0, encroached_wse_ft=ft), rules["freeboard_ft"])
        for ft in (0, 100_000)
    )
    return plain.elevation_ft != encroached.elevation_ft


def _text(shape: Any) -> str:
    return shapely.to_wkt(shapely.set_precision(shape, 1e-8), rounding_precision=8)
