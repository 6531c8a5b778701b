"""ITD's small areas: the snowmelt runoff factor, and the higher of two readings of a nomograph that we do not have."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from hydraulics.core.errors import FieldError
from hydraulics.core.inputs import Discharge, DrainageArea, Number, ask, between, one_of
from hydraulics.core.methods import ITD_APPENDIX_B, Method, MethodWarning
from hydraulics.hydrology.estimate import Chart, DischargeInputs, Estimate, series, table

_BASIC_PCT = 55
_EXPOSURE_PCT = {"N": 0, "NE": 2, "NW": 2, "E": 4, "W": 4, "SE": 6, "SW": 6, "S": 8}
_COVERS, _COVER_PCT = (0, 50, 150, 200), (12, 8, 4, 0)
_AREA_PCT = ((2, 10), (5, 6), (8, 3))  # up to so many square miles

METHOD = Method(
    title="Idaho small areas (snowmelt or thunderstorm)",
    working="The snowmelt runoff factor is 55%, plus amounts for exposure, ground cover and area. The discharge is the "
    "higher of the user's two readings of the small-areas nomograph.",
    citation=f"{ITD_APPENDIX_B}, B.30",
    limits="For road crossings. FloodReview has no copy of the nomograph, and cannot check the readings.",
)
NOMOGRAPH_READING = MethodWarning(
    code="nomograph-reading", message="The discharge is the user's reading of a nomograph, and is not checked."
)
_DOUBTED_ABOVE_SQMI = 25  # our own: the manual gives no limit, and its table of areas ends at "over 8"
NOT_SMALL = MethodWarning(
    code="not-a-small-area", message="This is no small area. Check that it is in square miles, not acres."
)
NO_READINGS = MethodWarning(
    code="no-readings",
    message="There is no discharge yet. Read the nomograph with this factor, and give both readings.",
)


class IdahoSmallArea(DischargeInputs):
    method: Literal["id-snowmelt"] = "id-snowmelt"
    area_sqmi: DrainageArea = ask("Drainage area (sq mi)")
    exposure: Annotated[str, one_of({key: key for key in _EXPOSURE_PCT})] = ask("Average exposure of the watershed")
    cover_pct: Annotated[Number, between(0, 200)] = ask("Vegetative ground cover (%)", "From figure B-3: 0 to 200.")
    snowmelt_cfs: Discharge | None = ask(
        "Snowmelt reading (cfs)", "Leave both readings blank to get the runoff factor first.", default=None
    )
    thunderstorm_cfs: Discharge | None = ask("Thunderstorm reading (cfs)", default=None)
    return_period: Annotated[str, one_of({years: f"{years}-year" for years in ("10", "25", "50")})] = ask(
        "Design flood that the readings stand for", default="50"
    )

    @model_validator(mode="after")
    def _has_both_readings_or_none(self) -> Self:
        if (self.snowmelt_cfs is None) != (self.thunderstorm_cfs is None):
            missing = "thunderstorm_cfs" if self.snowmelt_cfs else "snowmelt_cfs"
            raise FieldError("The higher of the two readings is used, so give both.", missing)
        return self

    def estimate(self) -> Estimate:
        exposure = _EXPOSURE_PCT[self.exposure]
        cover = int(np.interp(self.cover_pct, _COVERS, _COVER_PCT) + 0.5)  # whole, as in the manual's example
        area = next((added for most, added in _AREA_PCT if self.area_sqmi <= most), 0)
        factor = _BASIC_PCT + exposure + cover + area
        rows = [("Basic", _BASIC_PCT), ("Exposure", exposure), ("Ground cover", cover), ("Area", area)]
        tables, q_cfs = [table("Snowmelt runoff factor (%)", [*rows, ("Runoff factor", factor)])], {}
        if self.snowmelt_cfs and self.thunderstorm_cfs:
            q_cfs[int(self.return_period)] = max(self.snowmelt_cfs, self.thunderstorm_cfs)
            readings = [("Snowmelt", self.snowmelt_cfs), ("Thunderstorm", self.thunderstorm_cfs)]
            tables.append(table("Readings of the nomograph (cfs)", readings))
        chart = Chart(
            title="Runoff factor for this exposure and area",
            x_label="Vegetative ground cover (%)",
            y_label="Snowmelt runoff factor (%)",
            series=(
                series("Factor", _COVERS, np.add(_COVER_PCT, factor - cover)),
                series("Site", [self.cover_pct], [factor], "points"),
            ),
        )
        return Estimate(
            q_cfs=q_cfs,
            level=None,
            method=METHOD,
            state="Idaho",
            figures={"runoff_factor_pct": factor},
            tables=tuple(tables),
            charts=(chart,),
            warnings=(
                NOMOGRAPH_READING if q_cfs else NO_READINGS,
                *[NOT_SMALL] * (self.area_sqmi > _DOUBTED_ABOVE_SQMI),
            ),
        )
