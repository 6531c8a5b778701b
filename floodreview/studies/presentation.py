"""A study and its assessment, arranged for reading. The pages and the PDFs draw on the same object."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

from floodreview.studies import printed, worksheets
from floodreview.studies.figures import kept
from floodreview.studies.findings import Group, grouped
from floodreview.studies.ground_table import GroundTable
from hydraulics.core.datums import DATUMS
from hydraulics.core.methods import BIBLIOGRAPHY
from hydraulics.criteria.assessment import Assessment
from hydraulics.criteria.elevation import HEIGHTS
from hydraulics.criteria.findings import Finding, Outcome
from hydraulics.criteria.paperwork import checklist_for
from hydraulics.crossings.passage import Passage
from hydraulics.rules.checklist import Item
from hydraulics.rules.provisions import DEFINITIONS, RULE_SETS
from hydraulics.sections.survey import CrossSection
from hydraulics.study.document import Study, fingerprint
from hydraulics.study.paperwork import Answer
from hydraulics.study.results import Exposure, Results, SectionResult
from hydraulics.study.works import Fill

_MOST_PROFILE_PLOTS = 8
_MOST_PRINTED_SURVEYS = 200
_PROFILES_ACROSS = 8
_HEADLINES = {
    Outcome.FAILS: "Does not comply",
    Outcome.NOT_CHECKED: "Not fully checked",
    Outcome.NEEDS_JUDGEMENT: "Needs the official's judgement",
    Outcome.MEETS: "Meets every criterion checked",
}


class Height(NamedTuple):
    finding: Finding
    flood: Exposure
    proposed_ft: float | None

    @property
    def key(self) -> tuple[str, str]:
        return self.finding.id, self.finding.subject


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

    @cached_property
    def groups(self) -> list[Group]:
        return grouped(self.assessment)

    @property
    def tally(self) -> str:
        return " ".join(f"{group.heading}: {len(group.findings)}." for group in self.groups)

    @property
    def rule_set(self) -> str:
        return RULE_SETS[self.study.rules]

    @property
    def method(self) -> str:
        title = self.results.methods[bool(self.results.discharge)].title
        if self.results.modeler_governs:
            return f"{title}, by the modeler's confirmed HEC-RAS results"
        return f"{title}, from an uploaded model" if self.study.plans else title

    @cached_property
    def modeler_governs(self) -> bool:
        return self.results.modeler_governs

    @property
    def whose_flood(self) -> str:
        """Said only where there are two to choose from."""
        said = [each.sentence for each in self.results.modelers_results if each.role == "existing"]
        whose = "the modeler's" if self.modeler_governs else "FloodReview's own"
        return f"{said[0]} The base flood given here is {whose}." if said else ""

    @cached_property
    def is_partly_ours(self) -> bool:
        return not all(section.recomputed for section in self.results.all_sections)

    @cached_property
    def sha256(self) -> str:
        return fingerprint(self.study.to_json())

    @cached_property
    def heights(self) -> list[Height]:
        """The figures that a builder takes away, for each work in turn."""
        found = {(each.id, each.subject): each for each in self.applicable}
        rows = []
        for work, flood in zip(self.study.works, self.results.exposures, strict=True):
            own = (key for key in HEIGHTS if (key == "fill-height") == isinstance(work, Fill))  # names may repeat
            for finding in filter(None, (found.get((key, work.name)) for key in own)):
                exempt = finding.outcome == Outcome.NOT_APPLICABLE
                rows.append(Height(finding, flood, getattr(work, "lowest_floor_ft", None) if exempt else finding.value))
        return rows

    @cached_property
    def has_proposed(self) -> bool:
        return any(section.proposed for section in self.results.all_sections)

    @cached_property
    def has_floodway(self) -> bool:
        return any(section.floodway for section in self.results.all_sections)

    @cached_property
    def has_floodway_rise(self) -> bool:
        return any(section.floodway_rise_ft is not None for section in self.results.all_sections)

    @cached_property
    def has_claims(self) -> bool:
        return any(section.claimed_wse_ft is not None for section in self.results.all_sections)

    @cached_property
    def has_floodway_claims(self) -> bool:
        return any(section.claimed_floodway_wse_ft is not None for section in self.results.all_sections)

    @cached_property
    def reaches(self) -> list[tuple[str, list[SectionResult], list[Any]]]:
        """For each reach, the site's first: its label, its base flood, and its profiles a page's width at a time."""
        labels = dict.fromkeys(section.reach for section in (*self.results.sections, *self.results.all_sections))
        plan = self.study.plan(name) if (name := getattr(self.study.flood, "existing_plan", "")) else None
        encroached, reaches = {plan.profiles[index] for index in plan.encroached} if plan else set(), []
        for label in labels:
            profiles = [
                profile.model_copy(update={"sections": [each for each in profile.sections if each.reach == label]})
                for index, profile in enumerate(self.results.profiles)
                if index == 0 or profile.name not in encroached
            ]
            ordered = sorted(profiles, key=lambda profile: profile.q_cfs) if len(profiles) > 1 else []
            groups = [ordered[start : start + _PROFILES_ACROSS] for start in range(0, len(ordered), _PROFILES_ACROSS)]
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

    @cached_property
    def ground(self) -> GroundTable | None:
        facts = self.assessment.facts
        return GroundTable(self.study, self.results, facts, facts.terrain) if facts and facts.terrain else None

    @property
    def datum(self) -> str:
        return DATUMS[self.study.site.datum]

    @property
    def inputs(self) -> list[printed.Group]:
        return printed.input_groups(self.study, self.results)

    @property
    def surveys(self) -> Sequence[CrossSection]:
        """Those of the reach at the site, unless they would fill a report."""
        return self.study.site_sections if len(self.study.site_sections) <= _MOST_PRINTED_SURVEYS else ()

    @property
    def provisions(self) -> list[tuple[str, str, str]]:
        """Those that the findings cite."""
        cited = {(each.id, part) for each in self.applicable for part in each.citation.split("; ")}
        return [
            (DEFINITIONS[name].title, DEFINITIONS[name].show(provision.value), provision.citation)
            for name, provision in self.study.provisions_in_force.items()
            if DEFINITIONS[name].method in ("", self.study.flood.method)
            and any((DEFINITIONS[name].finding, part) in cited for part in provision.citation.split("; "))
        ]

    @cached_property
    def applicable(self) -> list[Finding]:
        """A floor that need not be raised stays in view, with its reason."""
        return [
            each
            for each in self.assessment.findings
            if each.outcome != Outcome.NOT_APPLICABLE or (each.id == "lowest-floor" and each.subject)
        ]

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
        """Only step-backwater carries a rise along the stream, and so can support the certificate."""
        return self.study.is_backwater and self.assessment.shows_no_rise

    @property
    def modeled_work(self) -> list[str]:
        return worksheets.modeled_work(self.study, self.results)

    @property
    def exports_to_hec_2(self) -> bool:
        """A deck is written for open channel only."""
        return not (self.study.crossings(proposed=False) or self.study.crossings(proposed=True))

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
        return [(label, self._drawn(profile_svg, label)) for label in drawn]

    def section_view(self, index: int, *, small: bool = False) -> dict[str, Any]:
        from hydraulics.plots.canvas import FULL_WIDTH, HALF_WIDTH
        from hydraulics.plots.sections import study_section_svg

        result, size = self.results.all_sections[index], HALF_WIDTH if small else FULL_WIDTH
        laid = self.ground.laid.get((result.reach, result.name)) if self.ground else None
        # The terrain may change while a revision is under review.
        terrain = laid and (laid.under.model_dump_json(), laid.shift_ft)
        draw = partial(study_section_svg, laid=laid)
        name = f"study_section_svg {(index, size)} {self.results.engine_version}" + f" {terrain}" * bool(terrain)
        return {
            "index": index,
            "result": result,
            "small": small,
            "svg": kept(name, draw, self.study, self.results, index, size),
            "warnings": [warning for warning in self.results.warnings if warning.section == result.label],
        }

    def _drawn(self, draw: Callable[..., str], *which: Any) -> str:
        """A revision may be shown as an earlier engine froze it, or as today's computes it."""
        return kept(f"{draw.__name__} {which} {self.results.engine_version}", draw, self.study, self.results, *which)
