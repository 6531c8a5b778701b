from typing import Annotated, Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from floodreview.calculators.calculator import ESTIMATE, Calculator, render_working, worked
from floodreview.studies.forms import CulvertForms
from floodreview.ui.forms import InputsForm
from hydraulics.core.inputs import Discharge, Elevation, Inputs, Number, ask, between, one_of
from hydraulics.core.working import Working, feet
from hydraulics.criteria.assessment import assess
from hydraulics.estimates.burkham import BurkhamReach
from hydraulics.estimates.headwater import AboveRoad
from hydraulics.estimates.level1 import LEVEL_1, Level1Wash
from hydraulics.estimates.shallow import SheetFlow
from hydraulics.estimates.simplified import Contours, Extrapolation, PublishedProfile
from hydraulics.rules.provisions import RULE_SETS, rule_set
from hydraulics.sections.roughness import N_TABLE, Cowan
from hydraulics.sections.survey import Survey
from hydraulics.study.document import FORMAT, Study


class AboveGrade(Inputs):
    highest_grade_ft: Elevation = ask("Highest adjacent ground (ft)", "Natural ground beside the walls, before fill.")
    rules: Annotated[str, one_of(RULE_SETS)] = ask(
        "Rule set", "Your state's, if it is listed. Your community may require more."
    )

    def estimate(self) -> Working:
        return self._floor("A", {"method": "above-grade"})

    def _floor(self, zone: str, flood: dict[str, Any]) -> Working:
        """What an application for one house would be told."""
        house = {"name": "House", "use": "residential", "highest_grade_ft": self.highest_grade_ft}
        study = {"format": FORMAT, "title": "Calculator", "rules": self.rules, "flood": flood, "buildings": [house]}
        assessment = assess(Study.parse(study | {"site": {"zone": zone, "datum": "NAVD88", "acres": 1}}))
        found = {finding.id: finding for finding in assessment.findings}
        floor_ft, level = found["lowest-floor"].limit or 0, found["analysis-level"]
        steps = [
            ("Above the ground", feet(floor_ft - self.highest_grade_ft)),
            ("Under", found["lowest-floor"].citation),
        ]
        method = assessment.results.methods[0]
        if level.outcome == "fails":
            return Working(method=method, answer=f"This method may not be used. {level.reason}")
        answer = f"The lowest floor must be at {feet(floor_ft)} or higher."
        return Working(method=method, answer=answer, value=floor_ft, steps=tuple(steps))


class ZoneAO(AboveGrade, SheetFlow):
    def estimate(self) -> Working:
        return self._floor("AO", {"method": "zone-ao", **self.model_dump(include=set(SheetFlow.model_fields))})


class Burkham(BurkhamReach):
    q_cfs: Discharge = ask("Discharge (cfs)")
    q_error_log: Annotated[Number, between(0, 1, "Give it in log units: 43% is 0.18.")] | None = ask(
        "Its standard error (log units)", "43% is 0.18.", default=None
    )

    def estimate(self) -> Working:
        return self.estimate_for(self.q_cfs, self.q_error_log)


def level_1(request: HttpRequest) -> HttpResponse:
    form = InputsForm(Level1Wash, request)
    context: dict[str, Any] = {"title": "Arizona Level 1", "form": form}
    if form.is_valid():
        context |= _level_1(form.value) | {"methods": [LEVEL_1]}
    return render(request, "calculators/level_1.html", context)


def _level_1(wash: Level1Wash) -> dict[str, Any]:
    estimate = wash.estimate()
    return {"estimate": estimate, "floor_ft": estimate.depth_ft + rule_set("arizona")["freeboard_ft"].value}


def headwater(request: HttpRequest) -> HttpResponse:
    culverts = CulvertForms(request)
    surveys = {name: InputsForm(Survey, request, omit=("n_by_station",), prefix=name) for name in ("below", "site")}
    parts = {name: form.value for name, form in surveys.items() if form.is_valid()}
    parts["culverts"] = [] if culverts.errors else culverts.values()
    form = InputsForm(AboveRoad, request, stored=parts, omit=("culverts", *surveys))
    context = {"title": "Culvert headwater or normal depth", "culverts": culverts, "surveys": surveys}
    if len(parts) < 3 or culverts.errors:
        form.errors.pop("__all__", None)  # Each part shows its own faults.
        return render(request, "calculators/headwater.html", context | {"form": form})
    return render_working(request, form, "calculators/headwater.html", **context)


CALCULATORS = (
    worked("published-profile", "Published profile", "The flood at a site, between two readings.", PublishedProfile),
    worked("zone-ao", "Zone AO depth", "The floor, from the map's depth and the ground.", ZoneAO),
    worked("above-grade", "Height above adjacent grade", "The floor, where there is no flood elevation.", AboveGrade),
    worked("contour", "Contour interpolation", "From Zone A's edge on a contour map, at a stream or lake.", Contours),
    worked("extrapolation", "Data extrapolation", "Up to 500 ft above the end of a detailed study.", Extrapolation),
    worked("burkham", "Burkham's method", "A reach's depth and profile, from a few widths.", Burkham),
    Calculator(
        "level-1",
        "Arizona Level 1",
        "Flood depth, floor height and setback from the drainage area.",
        level_1,
        Level1Wash,
        _level_1,
    ),
    Calculator(
        "headwater",
        "Culvert headwater or normal depth",
        "The flood at a site above a road.",
        headwater,
        AboveRoad,
        ESTIMATE,
    ),
    worked("roughness", "Roughness", "Manning's n by Cowan's method, and the table of values.", Cowan, n_table=N_TABLE),
)
