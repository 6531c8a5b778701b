"""ITD's limits for a road crossing, from figures found elsewhere. A study's own are checked in `roads`."""

from decimal import Decimal
from typing import Annotated, Self

from pydantic import Field, model_validator

from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Discharge, Elevation, Inputs, Number, YesOrNo, ask, between
from hydraulics.core.methods import ITD_APPENDIX_B, Method
from hydraulics.core.units import hundredths, plain
from hydraulics.core.working import Working, feet
from hydraulics.criteria.elevation import IMPLAUSIBLE_FT
from hydraulics.crossings.scour import Depth
from hydraulics.rules.provisions import rule_set


def _method(title: str, working: str, part: str) -> Method:
    limits = "It compares the figures typed. An application for a road crossing computes them."
    return Method(title=title, working=working, citation=f"{ITD_APPENDIX_B}, {part}", limits=limits)


def allowable_headwater(subgrade: Decimal, crown: Decimal, freeboard: Decimal) -> tuple[Decimal, str]:
    """Its elevation, and why."""
    if subgrade - crown < freeboard:
        return crown, "the top of the barrel, since its cover is thin"
    return subgrade - freeboard, f"{freeboard} ft below the subgrade"


class Cover(Inputs):
    invert_ft: Elevation = ask("Invert at the inlet (ft)")
    rise_ft: Depth = ask("Rise or diameter (ft)")
    subgrade_ft: Elevation = ask("Subgrade elevation (ft)", "The bottom of the aggregate base.")

    def estimate(self) -> Working:
        rule, crown = rule_set("idaho")["subgrade_freeboard_ft"], hundredths(self.invert_ft + self.rise_ft)
        if hundredths(self.subgrade_ft) < crown:
            raise FieldError(f"The subgrade is below the top of the barrel, at {crown} ft.", "subgrade_ft")
        limit, basis = allowable_headwater(hundredths(self.subgrade_ft), crown, rule.limit)
        method = Method(
            title="Allowable headwater",
            working=f"The headwater stays {plain(rule.value)} ft below the subgrade, or at the top of a barrel that "
            "is closer to the subgrade than that.",
            citation=rule.citation,
            limits="For the 50-year flood. Its backwater must also stay within the right-of-way.",
        )
        steps = (("Above the invert", feet(float(limit) - self.invert_ft)),)
        answer = f"The headwater may rise to {limit} ft: {basis}."
        return Working(method=method, answer=answer, value=float(limit), steps=steps)


class DesignFloods(Inputs):
    q50_cfs: Discharge = ask("50-year discharge (cfs)")
    q100_cfs: Discharge = ask("100-year discharge (cfs)")
    q500_cfs: Discharge = ask("500-year discharge (cfs)")
    overtopping_cfs: Discharge = ask("Discharge that first crosses the road (cfs)", "The Culvert calculator gives it.")

    @model_validator(mode="after")
    def _rarer_is_larger(self) -> Self:
        for smaller, larger in (("q50_cfs", "q100_cfs"), ("q100_cfs", "q500_cfs")):
            if getattr(self, smaller) > getattr(self, larger):
                raise FieldError("A rarer flood cannot be smaller.", larger)
        return self

    def estimate(self) -> Working:
        review_cfs = min(self.overtopping_cfs, self.q500_cfs)
        floods = {"Design": self.q50_cfs, "Base and scour design": self.q100_cfs, "Scour review": review_cfs}
        working = (
            "The design flood is the 50-year, and may not cross the road. Scour is designed for the 100-year, and "
            "reviewed for the lesser of the overtopping flood and the 500-year."
        )
        return Working(
            method=_method("Design floods", working, "B.10.01 and B.10.10"),
            answer=f"The design flood {'stays off' if self.overtopping_cfs >= self.q50_cfs else 'overtops'} the road.",
            value=review_cfs,
            steps=tuple((f"{role} flood", f"{plain(q_cfs)} cfs") for role, q_cfs in floods.items()),
        )


class Clearance(Inputs):
    low_chord_ft: Elevation = ask("Lowest chord of the bridge (ft)")
    wse_ft: Elevation = ask("50-year water surface just upstream (ft)")
    least_ft: Annotated[Number, between(0, 100)] = ask("Least clearance required (ft)", "ITD's manual gives no figure.")

    def estimate(self) -> Working:
        clearance = hundredths(self.low_chord_ft) - hundredths(self.wse_ft)
        short = hundredths(self.least_ft) - clearance
        verdict = f"{short} ft too little" if short > 0 else "enough"
        if abs(clearance) > IMPLAUSIBLE_FT:
            verdict = "so large that an elevation may be mistyped"
        method = _method("Bridge clearance", "The height of the lowest chord above the 50-year flood.", "B.10.01")
        return Working(
            method=method, answer=f"The clearance is {clearance} ft, which is {verdict}.", value=float(clearance)
        )


class Backwater(Inputs):
    rise_ft: Annotated[Number, between(0, 30, "Give the rise, not an elevation.")] = ask("Rise in the base flood (ft)")
    in_floodway: YesOrNo = ask("Is the work in a regulatory floodway?")
    temporary_months: Annotated[int, Field(ge=1, le=600)] | None = ask("Months in place", "If temporary.", default=None)

    def estimate(self) -> Working:
        rules, rise = rule_set("idaho"), hundredths(self.rise_ft)
        least = most = rules["mapped_floodway_rise_ft" if self.in_floodway == "yes" else "allowed_rise_ft"].limit
        verdict = "within the limit"
        if self.in_floodway == "yes" and 0 < (self.temporary_months or 0) <= rules["temporary_months"].value:
            least, most = rules["temporary_rise_ft"].limit, rules["temporary_most_rise_ft"].limit
            verdict += ", if the community approves the works"
        if rise > least:
            verdict = "over the limit" if rise > most else "for the community to judge"
        working = (
            "A crossing may raise the base flood by 1 ft, or not at all in a floodway. Temporary works there may "
            "raise it by 0.2 to 0.3 ft, for up to 12 months."
        )
        return Working(
            method=_method("Backwater limits", working, "B.20.01"),
            answer=f"A rise of {rise} ft is {verdict}.",
            steps=(("Limit", f"{least} ft" if least == most else f"{least} to {most} ft"),),
        )
