"""A model's other plans, where their ground is lower than both the existing plan's and the terrain."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hydraulics.audit.departures import TOGETHER_FT
from hydraulics.audit.ground import Comparison
from hydraulics.audit.overlay import Mask, Overlay, heights_at
from hydraulics.core.methods import OWN_CHECK
from hydraulics.doubts.doubt import Case, Doubt, Reading
from hydraulics.doubts.terrain.mending import with_terrain
from hydraulics.profiles.output import Key
from hydraulics.profiles.plan import Plan
from hydraulics.sections.survey import CrossSection
from hydraulics.study.document import Study
from hydraulics.study.floods import ModelFlood
from hydraulics.study.readings import changed


def plan_doubts(case: Case, found: Comparison) -> Iterator[Doubt]:
    study, flood = case.study, case.study.flood
    if not isinstance(flood, ModelFlood) or found.units:
        return
    proposed = _sections(study.plan(flood.proposed_plan or flood.existing_plan))
    if dug := _lower(proposed, [case.surveys], found):

        def undug(model: Study) -> Study:
            edited = with_terrain(dug)(model)
            pairs = zip(model.plans, edited.plans, strict=True)
            return changed(model, plans=tuple(new if new.name == flood.proposed_plan else old for old, new in pairs))

        yield Doubt(
            "ground-excavation",
            "Digging in the proposed plan",
            OWN_CHECK,
            f"The proposed plan's ground is {_depth(dug)} below the terrain at {case.where(dug)}, and the existing "
            "plan's is not.",
            "Show that digging on the grading plan, so that the permit can require it, or take it out of the model.",
            Reading("If it is never dug", inputs=undug),
        )
    if flood.floodway_plan and (
        low := _lower(_sections(study.plan(flood.floodway_plan)), [case.surveys, proposed], found)
    ):
        reason = f"The floodway plan's ground is {_depth(low)} below the terrain at {case.where(low)}, and no other "
        reason += "plan's is. That lets a narrower floodway carry the flood."
        remedy = "Run the floodway on the same ground as the other plans."
        yield Doubt("ground-floodway-plan", "Lower ground in the floodway plan", OWN_CHECK, reason, remedy, asks=True)


def _sections(plan: Plan) -> dict[Key, CrossSection]:
    return {(reach.label, each.name): each for reach in plan.reaches for each in reach.sections}


def _lower(
    sections: dict[Key, CrossSection], others: list[dict[Key, CrossSection]], found: Comparison
) -> dict[Key, tuple[Overlay, Mask]]:
    lower = {}
    for key, survey in sections.items():
        twins = [each[key] for each in others if key in each]
        if any(each.points == survey.points for each in twins):
            continue
        # A plan cannot escape by leaving out a line that another plan gives.
        if under := next(filter(None, map(found.terrain.under, (*twins, survey))), None):
            laid = replace(Overlay(survey, under, found.terrain.cell_ft).settled(), shift_ft=found.shift_ft)
            where = (laid.excess_ft <= -TOGETHER_FT) & (bool(twins) | ~laid.water)
            for twin in twins:
                where &= laid.z < heights_at(twin.points, laid.x) - TOGETHER_FT
            if where.sum() * laid.step_ft >= max(2 * laid.cell_ft, 10):
                lower[key] = laid, where
    return lower


def _depth(places: dict[Key, tuple[Overlay, Mask]]) -> str:
    return f"about {-np.median(np.concatenate([laid.excess_ft[where] for laid, where in places.values()])):.1f} ft"
