"""The one way to a verdict: a study's results, and every concern about it as one list of findings."""

from collections.abc import Iterable

from pydantic import computed_field

from hydraulics import __version__
from hydraulics.core.inputs import Output
from hydraulics.core.memory import remembering
from hydraulics.core.progress import Progress
from hydraulics.criteria.changes import check_changes, hidden_rise_doubts
from hydraulics.criteria.discharge import discharge_prices
from hydraulics.criteria.findings import Finding, Outcome
from hydraulics.criteria.pricing import weighed
from hydraulics.criteria.requirements import OF_THE_STUDY, OF_THE_WORK
from hydraulics.criteria.rise import footprint_doubts, is_left_to_the_official
from hydraulics.criteria.seal import SEAL, check_seal
from hydraulics.criteria.surveys import preliminary_prices
from hydraulics.doubts.causes import doubts_about
from hydraulics.doubts.doubt import NO_RISE, Case, Doubt, of_site
from hydraulics.doubts.mapped import floodway_contradiction
from hydraulics.doubts.mapped_flood import filled_from_map
from hydraulics.doubts.remarks import remarks
from hydraulics.estimates.level1 import REGION_NOT_OF_COUNTY
from hydraulics.study.analysis import analyze
from hydraulics.study.document import Study
from hydraulics.study.facts import Facts
from hydraulics.study.results import Results


class Assessment(Output):
    results: Results
    findings: tuple[Finding, ...]
    facts: Facts | None = None  # those that it used
    in_floodway: bool = False  # FEMA's, by the applicant's word, the map or the study's own numbers

    @computed_field  # type: ignore[prop-decorator]
    @property
    def verdict(self) -> Outcome:
        """The worst outcome among the findings that are more than advice."""
        return min((finding.outcome for finding in self.open_findings), key=lambda o: o.rank, default=Outcome.MEETS)

    @property
    def open_findings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.outcome.is_open and not finding.advisory]

    @property
    def questions(self) -> list[Finding]:
        """What someone must act on, once for each cause."""
        return [finding for finding in self.open_findings if not finding.rests_on]

    @property
    def notes(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.advisory]

    @property
    def shows_no_rise(self) -> bool:
        """Whether the work raises neither the base flood nor, where one is needed, the floodway run."""
        rises = [finding for finding in self.findings if finding.id in NO_RISE]
        return bool(rises) and all(f.outcome == Outcome.MEETS and f.value is not None and f.value <= 0 for f in rises)


def assess(study: Study, progress: Progress | None = None, *, facts: Facts | None = None) -> Assessment:
    """Compute a study, and check it against its rules and what the office knows. Findings come worst first."""
    with remembering():
        return _assessed(study, analyze(study, progress), facts)


def reassess(study: Study, earlier: Assessment, facts: Facts) -> Assessment:
    """What `assess` gives with these facts, sparing whatever an earlier assessment of the study has settled."""
    if earlier.results.engine_version != __version__:
        return assess(study, facts=facts)
    if (earlier.facts or Facts()).without_seal() != facts.without_seal():
        with remembering():
            return _assessed(study, earlier.results, facts)
    findings = [*(each for each in earlier.findings if each.id != SEAL), *check_seal(study, facts.seal)]
    return earlier.model_copy(update={"findings": _in_order(findings), "facts": facts})


def _assessed(study: Study, results: Results, facts: Facts | None) -> Assessment:
    case, doubts = filled_from_map(Case(study, results, facts or Facts()))
    if contradiction := floodway_contradiction(case):
        case, doubts = (
            Case(of_site(mapped_floodway="inside")(case.study), results, case.facts),
            [*doubts, contradiction],
        )
    study, rules = case.study, study.provisions_in_force

    findings = [finding for check in (*OF_THE_WORK, *OF_THE_STUDY) for finding in check(study, results, rules)]
    findings += [*check_changes(study, results), *check_seal(study, case.facts.seal)]
    doubts += [*doubts_about(case), *discharge_prices(case, findings), *footprint_doubts(study, findings)]
    doubts += [*hidden_rise_doubts(findings), *preliminary_prices(case, findings)]
    doubts += remarks(case, _covered(results, findings, doubts))
    findings = weighed(case, findings, doubts)

    inside = study.site.mapped_floodway == "inside"
    findings = _in_the_floodway(study, findings) if inside else findings
    return Assessment(results=results, findings=_in_order(findings), facts=facts, in_floodway=inside)


def _covered(results: Results, findings: list[Finding], doubts: list[Doubt]) -> set[str]:
    """The audit's checks and the warnings that some finding speaks for already."""
    covered = {name for doubt in doubts for name in (doubt.id, *doubt.covers)}
    if any(finding.id == "floodway-surcharge" for finding in findings):
        covered |= {"surcharge-over", "surcharge-negative", "floodway-left-open"}
    said, kinds = " ".join(each.reason for each in findings), {(w.code, w.message) for w in results.warnings}
    return covered | {code for code, message in kinds if message in said} | {REGION_NOT_OF_COUNTY.code}


def _in_the_floodway(study: Study, findings: list[Finding]) -> list[Finding]:
    """There the law leaves no discretion: no approval's reasons answer a failure, or a no-rise that is not shown."""
    barring = [
        each
        for each in findings
        if each.outcome.is_open
        and not each.advisory
        and (each.outcome == Outcome.FAILS or (each.id in NO_RISE and not is_left_to_the_official(study, each)))
    ]
    causes = {cause for each in barring for cause in each.rests_on}
    return [
        each.but(needs_ruling=True) if (each in barring and not each.rests_on) or each.id in causes else each
        for each in findings
    ]


def _in_order(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Worst first, and among those of one outcome, the largest effect first."""
    return tuple(sorted(findings, key=lambda each: (each.outcome.rank, -abs(each.effect_ft or 0))))
