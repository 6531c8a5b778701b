"""Flood elevations read from what is already published: a profile, or Zone A's edge on a contour map."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import (
    Column,
    Elevation,
    Inputs,
    Length,
    Number,
    Rows,
    Source,
    Station,
    YesOrNo,
    ask,
    between,
    one_of,
)
from hydraulics.core.methods import FEMA_265, Method, MethodWarning
from hydraulics.core.units import hundredths, plain
from hydraulics.core.working import Working, feet

FARTHEST_EXTRAPOLATION_FT = 500
_STEEP = 0.1

_SIMPLIFIED = "For floodplain management on small projects only: not for a map change or an insurance rating."
CONTOUR_INTERPOLATION = Method(
    title="Contour interpolation",
    working="The edge of Zone A is laid over a contour map, and the ground is read along it. If the readings agree "
    "within half a contour interval, the flood elevation is the lowest of them plus half an interval.",
    citation=f"{FEMA_265}, chapter V, Contour Interpolation",
    limits=f"Good to half a contour interval. It is repeated at each building. {_SIMPLIFIED}",
)
DATA_EXTRAPOLATION = Method(
    title="Data extrapolation",
    working="The last straight stretch of a detailed study's 100-year profile is carried upstream to the site.",
    citation=f"{FEMA_265}, chapter V, Data Extrapolation",
    limits=f"Up to {FARTHEST_EXTRAPOLATION_FT} ft upstream, on a similar reach free of backwater. {_SIMPLIFIED}",
)
STEEP_PROFILE = MethodWarning(
    code="steep-profile", message="The profile is steeper than 10%. Check its elevations and distances."
)

Profile = Annotated[
    tuple[tuple[Station, Elevation], ...],
    Field(min_length=2, max_length=2_000),
    Rows((Column("distance_ft", ("distance", "station")), Column("elevation_ft", ("elevation", "wse", "bed")))),
]


def check_profile(profile: Profile, distance_ft: float, field: str) -> None:
    distances = [distance for distance, _ in profile]
    for index in range(1, len(distances)):
        if distances[index] <= distances[index - 1]:
            raise FieldError(
                "List the distances from downstream to upstream, each greater than the last.", field, index
            )
    if profile[-1][1] < profile[0][1]:
        raise FieldError("This profile falls upstream. Measure the distances upstream.", field)
    if not distances[0] <= distance_ft <= distances[-1]:
        cause = f"The profile runs from {plain(distances[0])} to {plain(distances[-1])} ft, and is not extrapolated."
        raise FieldError(cause, "distance_ft")


def on_profile(profile: Profile, distance_ft: float) -> float:
    return float(np.interp(distance_ft, *np.transpose(profile)))


class PublishedProfile(Inputs):
    profile: Profile = ask(
        "Base flood profile", "Distance upstream and water surface, in feet, from the study's profile."
    )
    distance_ft: Station = ask("Distance of the site (ft)", "Of the upstream end of the work, on the same scale.")
    source: Source = ask("Source", "For example, the Flood Insurance Study's profile and its date.")

    @model_validator(mode="after")
    def _site_on_profile(self) -> Self:
        check_profile(self.profile, self.distance_ft, "profile")
        return self

    def estimate(self) -> Working:
        """
        >>> PublishedProfile(profile=[(0, 1501), (500, 1503)], distance_ft=350, source="FIS").estimate().value
        1502.4
        """
        bfe_ft = on_profile(self.profile, self.distance_ft)
        above = max(next(i for i, (distance, _) in enumerate(self.profile) if distance >= self.distance_ft), 1)
        method = Method(
            title="Published flood profile",
            working="The elevation is interpolated between the applicant's readings of an existing study's profile.",
            citation=self.source,
            limits="FloodReview did not compute the profile. Compare it with its source.",
        )
        steps = [(f"Profile at {plain(x)} ft", feet(z)) for x, z in self.profile[above - 1 : above + 1]]
        answer = f"At {plain(self.distance_ft)} ft the profile gives {feet(bfe_ft)}."
        return Working(method=method, answer=answer, value=bfe_ft, steps=tuple(steps))


class Contours(Inputs):
    water: Annotated[str, one_of({"stream": "A stream", "lake": "A lake or pond"})] = ask("The flooding comes from")
    interval_ft: Annotated[Number, between(0.5, 100)] = ask("Contour interval (ft)")
    first_edge_ft: Elevation = ask(
        "Ground at one edge of Zone A (ft)", "A stream: on the left bank at the site. A lake: the lowest around it."
    )
    second_edge_ft: Elevation = ask(
        "Ground at the other edge (ft)", "A stream: on the right bank. A lake: the highest around it."
    )
    follows_contours: YesOrNo = ask("Does the edge of Zone A generally follow the contours?")
    source: Source = ask("Contour map", "Its name and date.")

    def estimate(self) -> Working:
        low, high = sorted((self.first_edge_ft, self.second_edge_ft))
        half, apart = self.interval_ft / 2, high - low
        steps = (
            ("Lower edge", feet(low)),
            ("Higher edge", feet(high)),
            ("Difference", feet(apart)),
            ("Half the contour interval", feet(half)),
        )
        faults = []
        if hundredths(apart) > hundredths(half):
            faults.append(f"the edges differ by {feet(apart)}, more than half the contour interval")
        if self.follows_contours == "no":
            faults.append("the edge of Zone A does not follow the contours")
        return _unless(faults, CONTOUR_INTERPOLATION, low + half, steps)


class Extrapolation(Inputs):
    limit_wse_ft: Elevation = ask("Base flood at the upstream limit of the detailed study (ft)")
    lower_wse_ft: Elevation = ask(
        "Base flood farther downstream (ft)", "Where the profile's last straight stretch begins."
    )
    stretch_ft: Annotated[Number, between(1, 1e6)] = ask("Distance between those two (ft)")
    distance_ft: Length = ask(
        "Distance from the limit up to the site (ft)", "Along the stream, to the work's upstream end."
    )
    similar: YesOrNo = ask("Are the floodplain and the bed's slope at the site like those of the studied reach?")
    backwater: YesOrNo = ask("Could a road, dam or other structure back water up to the site?")
    profile_breaks: YesOrNo = ask("Does the profile change its slope just before the limit?")
    source: Source = ask("Source", "The Flood Insurance Study's profile and its date.")

    @model_validator(mode="after")
    def _rises_upstream(self) -> Self:
        if self.lower_wse_ft > self.limit_wse_ft:
            raise FieldError("The flood downstream cannot be higher than at the limit.", "lower_wse_ft")
        return self

    def estimate(self) -> Working:
        slope = (self.limit_wse_ft - self.lower_wse_ft) / self.stretch_ft
        tests = {
            f"the site is more than {FARTHEST_EXTRAPOLATION_FT} ft upstream of the study": hundredths(self.distance_ft)
            > FARTHEST_EXTRAPOLATION_FT,
            "the reach at the site is unlike the studied one": self.similar == "no",
            "a structure may back water up to the site": self.backwater == "yes",
            "the profile changes its slope just before the limit": self.profile_breaks == "yes",
        }
        steps = (("Slope of the profile", f"{slope:.5f}"), ("Rise to the site", feet(slope * self.distance_ft)))
        faults = [fault for fault, found in tests.items() if found]
        working = _unless(faults, DATA_EXTRAPOLATION, self.limit_wse_ft + slope * self.distance_ft, steps)
        return working.model_copy(update={"warnings": (STEEP_PROFILE,) * (slope > _STEEP)})


def _unless(faults: list[str], method: Method, bfe_ft: float, steps: tuple[tuple[str, str], ...]) -> Working:
    if faults:
        return Working(method=method, answer=f"{method.title} may not be used: {'; '.join(faults)}.", steps=steps)
    return Working(method=method, answer=f"{method.title} gives {feet(bfe_ft)}.", value=bfe_ft, steps=steps)
