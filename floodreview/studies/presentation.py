"""A study and its assessment, arranged for reading. The pages and the PDFs draw on the same object."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from floodreview.studies import worksheets
from floodreview.studies.choices import FLOODS, unused_fields
from floodreview.studies.discharges import DISCHARGES
from floodreview.studies.figures import kept
from floodreview.ui.describe import describe
from hydraulics.core.datums import DATUMS
from hydraulics.core.inputs import Inputs
from hydraulics.core.methods import BIBLIOGRAPHY
from hydraulics.criteria.assessment import Assessment
from hydraulics.criteria.findings import Finding, Outcome
from hydraulics.criteria.paperwork import checklist_for
from hydraulics.crossings.passage import Passage
from hydraulics.crossings.structures import MODEL_ONLY
from hydraulics.profiles.plan import Plan
from hydraulics.rules.checklist import Item
from hydraulics.rules.provisions import DEFINITIONS, RULE_SETS
from hydraulics.study.document import Study, fingerprint
from hydraulics.study.paperwork import Answer
from hydraulics.study.results import Results, SectionResult

_MOST_PROFILE_PLOTS = 8
_HEADLINES = {
    Outcome.FAILS: "Does not comply",
    Outcome.NOT_CHECKED: "Not fully checked",
    Outcome.NEEDS_JUDGEMENT: "Needs the official's judgement",
    Outcome.MEETS: "Meets every criterion checked",
}


def _stated(inputs: Inputs, omit: set[str]) -> list[tuple[str, str]]:
    """Without the boxes that were left unticked, which are many."""
    return describe(inputs, omit | {name for name, value in inputs if value is False})


def describe_work(work: Inputs, method: str | None) -> list[tuple[str, str]]:
    return _stated(work, unused_fields(method) | {"name"})


@dataclass(frozen=True)
class Presentation:
    study: Study
    assessment: Assessment

    @property
    def results(self) -> Results:
        return self.assessment.results

    @property
    def headline(self) -> str:
        return _HEADLINES[self.assessment.verdict]

    @property
    def tally(self) -> list[tuple[Outcome, int]]:
        return list(Counter(finding.outcome for finding in self.assessment.findings).items())

    @property
    def rule_set(self) -> str:
        return RULE_SETS[self.study.rules]

    @property
    def method(self) -> str:
        return next(method.title for method in self.results.methods[bool(self.results.discharge) :])

    @cached_property
    def sha256(self) -> str:
        return fingerprint(self.study.to_json())

    @property
    def floors(self) -> list[dict[str, Any]]:
        """For each building, the figures that a builder takes away."""
        findings = {finding.subject: finding for finding in self.assessment.findings if finding.id == "lowest-floor"}
        return [{"flood": flood, "finding": findings[flood.name]} for flood in self.results.buildings]

    @cached_property
    def has_proposed(self) -> bool:
        return any(section.proposed for section in self.results.all_sections)

    @cached_property
    def has_floodway(self) -> bool:
        return any(section.floodway for section in self.results.all_sections)

    @cached_property
    def has_claims(self) -> bool:
        return any(section.claimed_wse_ft is not None for section in self.results.all_sections)

    @cached_property
    def reaches(self) -> list[tuple[str, list[SectionResult], list[Any]]]:
        """For each reach, the site's first: its label, its base flood, and its profiles a page's width at a time."""
        labels = dict.fromkeys(section.reach for section in (*self.results.sections, *self.results.all_sections))
        reaches = []
        for label in labels:
            profiles = [
                profile.model_copy(update={"sections": [each for each in profile.sections if each.reach == label]})
                for profile in self.results.profiles
            ]
            ordered = sorted(profiles, key=lambda profile: profile.q_cfs) if len(profiles) > 1 else []
            groups = [ordered[start : start + 7] for start in range(0, len(ordered), 7)]
            floods = [(group, list(zip(*(profile.sections for profile in group), strict=True))) for group in groups]
            reaches.append((label, list(profiles[0].sections), floods))
        return reaches

    @cached_property
    def crossings(self) -> list[tuple[str, SectionResult, Passage]]:
        existing, proposed, rows = self.study.crossings(proposed=False), self.study.crossings(proposed=True), []
        for section in self.results.all_sections:
            key = section.reach, section.name
            if section.passage:
                rows.append((existing[key].name, section, section.passage))
            if section.proposed_passage and proposed[key] != existing.get(key):
                rows.append((f"{proposed[key].name} (proposed)", section, section.proposed_passage))
        return rows

    @property
    def datum(self) -> str:
        return DATUMS[self.study.site.datum]

    @property
    def inputs(self) -> list[tuple[str, list[tuple[str, str]]]]:
        study, labels = self.study, {option.key: option.label for option in (*FLOODS, *DISCHARGES)}
        groups = [("Site", _stated(study.site, {"paperwork", "road"}))]
        if survey := describe(study.site.paperwork, {"checklist"}):
            groups.append(("Survey and map", survey))
        if study.site.project == "road-crossing":
            groups.append(("Road design", _stated(study.site.road, {"existing", "proposed"})))
        for heading, part in (("Flood elevation", study.flood), ("Discharge", study.discharge)):
            if part:
                groups.append((heading, [("Method", labels[part.method]), *describe(part)]))
        for plan in study.plans:
            sections = sum(len(reach.sections) for reach in plan.reaches)
            options = describe(
                plan, set(Plan.model_fields) - {"title", "regime", "split", "friction_slope", "claims_from"}
            )
            groups.append((f"Plan {plan.name}", [*options, ("Cross sections", str(sections))]))
        for structure in study.structures:
            groups.append((f"Crossing: {structure.name}", describe(structure, {"name", "culverts", *MODEL_ONLY})))
            culverts = getattr(structure, "culverts", ())
            groups += [(f"Barrels of {structure.name}", describe(culvert, {"stations_ft"})) for culvert in culverts]
        return groups + [
            (f"{type(work).__name__}: {work.name}", describe_work(work, study.flood.method)) for work in study.works
        ]

    @property
    def provisions(self) -> list[tuple[str, str, str]]:
        """Those that bear on this project."""
        applied = {each.id for each in self.applicable}
        return [
            (DEFINITIONS[name].title, DEFINITIONS[name].show(provision.value), provision.citation)
            for name, provision in self.study.provisions_in_force.items()
            if DEFINITIONS[name].finding in applied and DEFINITIONS[name].method in ("", self.study.flood.method)
        ]

    @property
    def applicable(self) -> list[Finding]:
        """A floor that need not be raised stays in view, with its reason."""
        findings = self.assessment.findings
        return [each for each in findings if each.outcome != Outcome.NOT_APPLICABLE or each.id == "lowest-floor"]

    @property
    def inapplicable(self) -> list[Finding]:
        findings = self.assessment.findings
        return [each for each in findings if each.outcome == Outcome.NOT_APPLICABLE and each.id != "lowest-floor"]

    @property
    def on_flood_insurance(self) -> list[Finding]:
        return [each for each in self.applicable if each.id in ("rise", "clomr", "lomr", "road-temporary")]

    @property
    def checklist(self) -> list[tuple[Item, Answer | None]]:
        return [(item, self.study.site.paperwork.checklist.get(key)) for key, item in checklist_for(self.study).items()]

    @property
    def lacks_paperwork(self) -> bool:
        asked_there = ("checklist", "benchmark", "certifier", "datum")
        return any(each.id in asked_there and each.outcome == Outcome.NOT_CHECKED for each in self.assessment.findings)

    @property
    def worksheet(self) -> list[tuple[str, list[worksheets.Row]]]:
        return worksheets.zone_a_worksheet(self.study, self.results)

    @property
    def shows_no_rise(self) -> bool:
        return worksheets.shows_no_rise(self.study, self.assessment)

    @property
    def references(self) -> list[str]:
        cited = " ".join([m.citation for m in self.results.methods] + [f.citation for f in self.assessment.findings])
        return [entry for key, entry in BIBLIOGRAPHY.items() if key in cited]

    @property
    def site_index(self) -> int:
        """The section to show first: the one with the first building or fill on it."""
        places = {(section.reach, section.name): index for index, section in enumerate(self.results.all_sections)}
        names = (
            [*filter(None, (work.section for work in self.study.works)), self.results.sections[0].name]
            if places
            else []
        )
        return next((places[self.results.site_reach, name] for name in names), 0)

    def profile_svgs(self) -> list[tuple[str, str]]:
        from hydraulics.plots.reach import profile_svg

        drawn = [label for label, sections, _ in self.reaches if len(sections) > 1][:_MOST_PROFILE_PLOTS]
        return [(label, kept(f"profile {label}", profile_svg, self.study, self.results, label)) for label in drawn]

    def section_view(self, index: int, *, small: bool = False) -> dict[str, Any]:
        from hydraulics.plots.canvas import FULL_WIDTH, HALF_WIDTH
        from hydraulics.plots.sections import study_section_svg

        result, size = self.results.all_sections[index], HALF_WIDTH if small else FULL_WIDTH
        return {
            "index": index,
            "result": result,
            "svg": kept(f"section {index} {size}", study_section_svg, self.study, self.results, index, size),
            "warnings": [warning for warning in self.results.warnings if warning.section == result.label],
        }
