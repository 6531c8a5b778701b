"""From a few plain questions to the methods that a project may use, and Arizona's Level 1 floor and setback."""

from typing import Annotated, Any

from pydantic import create_model

from hydraulics.core.inputs import Discharge, DrainageArea, Elevation, Inputs, Output, ask, one_of
from hydraulics.core.units import hundredths, plain
from hydraulics.criteria.elevation import far_above_the_wash
from hydraulics.criteria.findings import Criterion, Finding, Outcome, cite
from hydraulics.criteria.levels import level_citation
from hydraulics.criteria.methods import floodway_objections, method_objections, methods_allowed
from hydraulics.estimates.level1 import DRAINAGE_AREA_HELP, Level1Estimate, Level1Wash
from hydraulics.rules.provisions import RULE_SETS, Provisions, rule_set
from hydraulics.study.floods import METHOD_NAMES, PUBLISHED_METHODS
from hydraulics.study.site import Site

_SITE = (
    "zone",
    "mapped_floodway",
    "project",
    "purpose",
    "lots",
    "acres",
    "avoids_floodplain",
    "crossing",
    "alluvial_fan",
)
_WASH = ("county", "depth_region", "width_region")
_NEEDS = {
    "published": "It serves if FEMA or another study already gives the elevation, and is then preferred.",
    "published-profile": "It serves if a study's profile covers the site, and is then preferred.",
    "map": "It needs nothing more, where the community has imported a map that gives the elevation.",
    "zone-ao": "It needs the map's depth number and the highest adjacent ground.",
    "above-grade": "It needs only the highest adjacent ground, and is for sites with no flood data.",
    "contour": "It needs a contour map, on which the two edges of Zone A agree.",
    "extrapolation": "It needs a detailed study that ends within 500 ft downstream.",
    "burkham": "It needs a discharge, and a width, slope and roughness at a few narrow places.",
    "level-1": "It needs the drainage area and the elevation of the wash, and no engineer. It errs on the safe side.",
    "normal-depth": "It needs a discharge and surveyed cross sections.",
    "culvert-headwater": "It needs a discharge, cross sections and a survey of the culvert and road.",
    "step-backwater": "It needs a discharge and a surveyed reach.",
    "model": "It needs the model's files.",
    "pond": "It is for a pond or lake, and needs a hydrograph and the pond's storage and outlet.",
}


def _borrowed(inputs: type[Inputs], names: tuple[str, ...]) -> dict[str, Any]:
    return {name: (inputs.model_fields[name].annotation, inputs.model_fields[name]) for name in names}


# The same questions as a study asks, declared once.
_Shared: Any = create_model("_Shared", __base__=Inputs, **_borrowed(Site, _SITE), **_borrowed(Level1Wash, _WASH))


class Advice(Output):
    standard: str = ""  # whether Arizona's standard applies, and why
    standard_citation: str = ""
    methods: tuple[Finding, ...]  # those allowed first
    level_1: Level1Estimate | None = None
    floor_above_bed_ft: float | None = None
    floor_above_grade_ft: float | None = None
    floor_ft: float | None = None  # where both the bed and the ground are given
    doubt: str = ""  # of that figure
    simplest: Finding | None = None  # of those allowed, taking FEMA's own figure only where it has published one


class Questions(_Shared):
    rules: Annotated[str, one_of(RULE_SETS)] = ask("Rule set")
    area_sqmi: DrainageArea | None = ask("Drainage area (sq mi)", DRAINAGE_AREA_HELP, default=None)
    q_cfs: Discharge | None = ask("100-year discharge (cfs)", "If it is known.", default=None)
    designated: bool = ask("The floodplain administrator has designated this wash as a hazard", default=False)
    bed_ft: Elevation | None = ask("Elevation of the bottom of the wash (ft)", default=None)
    highest_grade_ft: Elevation | None = ask("Highest adjacent ground (ft)", default=None)

    def advise(self, rules: Provisions | None = None) -> Advice:
        """Under the rule set, or under a community's own `rules`."""
        rules = rules or rule_set(self.rules)
        site = Site(datum="NAVD88", **{name: getattr(self, name) for name in _SITE})
        methods = {method: _weigh(site, method, rules) for method in METHOD_NAMES}
        advice: dict[str, Any] = {}
        if "arizona_levels" in rules:
            objections = method_objections(site, "normal-depth", rules) + list(floodway_objections(site))
            criterion = Criterion(
                "floodway", "Administrative floodway (Level 2)", rules["floodway_kept_clear"].citation
            )
            methods["floodway"] = criterion.weigh(
                objections, "It needs subcritical flow, a uniform reach and the administrator's approval."
            )
            citation = cite(rules["standard_above_sqmi"].citation, rules["standard_above_cfs"].citation)
            advice = {"standard": self._standard(site, rules), "standard_citation": citation}
            if self.area_sqmi and methods["level-1"].outcome != Outcome.FAILS:
                advice |= self._level_1(rules)
        allowed = methods_allowed(site, rules)
        listed = sorted(methods.values(), key=lambda each: (each.outcome == Outcome.FAILS, each.id not in allowed))
        usual = ("zone-ao",) if site.zone == "AO" else PUBLISHED_METHODS if site.studied_in_detail else ()
        simplest = (each for each in listed if each.id in usual or each.id not in (*PUBLISHED_METHODS, "above-grade"))
        return Advice(methods=tuple(listed), simplest=next(simplest), **advice)

    def _standard(self, site: Site, rules: Provisions) -> str:
        area, flow = rules["standard_above_sqmi"].value, rules["standard_above_cfs"].value
        larger, faster = f"drains more than {plain(area)} sq mi", f"has a 100-year flood of more than {plain(flow)} cfs"
        reasons = {
            "is on FEMA's map": site.zone != "X",
            "is designated locally": self.designated,
            larger: (self.area_sqmi or 0) > area,
            faster: (self.q_cfs or 0) > flow,
        }
        if found := [reason for reason, holds in reasons.items() if holds]:
            return f"SSA 2-96 applies, because the watercourse {' and '.join(found)}."
        if open_ := [reason for reason, given in ((larger, self.area_sqmi), (faster, self.q_cfs)) if given is None]:
            return f"It is not yet known whether SSA 2-96 applies. It does if the wash {' or '.join(open_)}."
        return "SSA 2-96 does not apply: the wash is not mapped or designated, and is under both of its thresholds."

    def _level_1(self, rules: Provisions) -> dict[str, Any]:
        wash = Level1Wash.parse({name: getattr(self, name) for name in ("area_sqmi", *_WASH)}).estimate()
        above_bed, above_grade = wash.depth_ft + rules["freeboard_ft"].value, rules["level_1_above_grade_ft"].value
        found: dict[str, Any] = {"level_1": wash, "floor_above_bed_ft": above_bed, "floor_above_grade_ft": above_grade}
        if self.bed_ft is not None and self.highest_grade_ft is not None:
            found["floor_ft"] = max(self.bed_ft + above_bed, self.highest_grade_ft + above_grade)
            found["doubt"] = far_above_the_wash(
                hundredths(self.highest_grade_ft + above_grade - self.bed_ft - above_bed)
            )
        return found


def _weigh(site: Site, method: str, rules: Provisions) -> Finding:
    criterion = Criterion(method, METHOD_NAMES[method], level_citation(site, rules))
    on_a_fan = " On an alluvial fan the official also decides whether the site is reasonably safe." * site.alluvial_fan
    return criterion.weigh(method_objections(site, method, rules), _NEEDS[method] + on_a_fan)
