"""Every cause for doubt that is looked for."""

from hydraulics.doubts.accepted import delineation_doubts
from hydraulics.doubts.answers import higher_answer_doubts, order_doubts
from hydraulics.doubts.crossings import crossing_doubts
from hydraulics.doubts.doubt import Case, Doubt
from hydraulics.doubts.edges import end_doubts, levee_doubts
from hydraulics.doubts.fema import fema_doubts
from hydraulics.doubts.floods import discharge_doubts, profile_doubts
from hydraulics.doubts.grades import grade_doubts
from hydraulics.doubts.mapped import map_doubts
from hydraulics.doubts.mapped_flood import mapped_flood_doubts
from hydraulics.doubts.modeler import modeler_doubts
from hydraulics.doubts.records import accepted_flood_doubts, parcel_doubts, permitted_rise_doubts, revision_doubts
from hydraulics.doubts.roughness import loss_doubts, roughness_doubts
from hydraulics.doubts.slopes import slope_doubts, start_doubts
from hydraulics.doubts.still_water import still_water_doubts
from hydraulics.doubts.surface import regime_doubts, surface_doubts
from hydraulics.doubts.terrain import terrain_doubts
from hydraulics.doubts.terrain.crossed import crossed_line_doubts

# Read all together, they are applied in this order: the flood is chosen before its discharge is changed, and the
# modeler's levels, which replace a whole profile, come before any that only lift the flood at a work. A change of
# datum or unit comes after every edit that names an elevation.
_CAUSES = (
    profile_doubts,
    discharge_doubts,
    slope_doubts,
    start_doubts,
    roughness_doubts,
    loss_doubts,
    crossing_doubts,
    still_water_doubts,
    levee_doubts,
    end_doubts,
    higher_answer_doubts,
    order_doubts,
    modeler_doubts,
    regime_doubts,
    surface_doubts,
    fema_doubts,
    mapped_flood_doubts,
    accepted_flood_doubts,
    delineation_doubts,
    revision_doubts,
    grade_doubts,
    terrain_doubts,
    crossed_line_doubts,
    map_doubts,
    parcel_doubts,
    permitted_rise_doubts,
)


def doubts_about(case: Case) -> list[Doubt]:
    return [doubt for cause in _CAUSES for doubt in cause(case)]
