"""The one way to a verdict: a study's results, and every concern about it as one list of findings."""

from collections.abc import Iterable

from pydantic import computed_field

from hydraulics import __version__
from hydraulics.core.inputs import Output
from hydraulics.core.progress import Progress
from hydraulics.criteria.findings import Finding, Outcome
from hydraulics.criteria.model import check_contained, check_model
from hydraulics.criteria.requirements import OF_THE_STUDY, OF_THE_WORK
from hydraulics.criteria.seal import SEAL, check_seal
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
        rises = [finding for finding in self.findings if finding.id in ("rise", "floodway-rise")]
        return bool(rises) and all(f.outcome == Outcome.MEETS and f.value is not None and f.value <= 0 for f in rises)


def assess(study: Study, progress: Progress | None = None, *, facts: Facts | None = None) -> Assessment:
    """Compute a study, and check it against its rules and what the office knows. Findings come worst first."""
    return _assessed(study, analyze(study, progress), facts)


def reassess(study: Study, earlier: Assessment, facts: Facts) -> Assessment:
    """What `assess` gives with these facts, sparing whatever an earlier assessment of the study has settled."""
    if earlier.results.engine_version != __version__:
        return assess(study, facts=facts)
    if (earlier.facts or Facts()).without_seal() != facts.without_seal():
        return _assessed(study, earlier.results, facts)
    findings = [*(each for each in earlier.findings if each.id != SEAL), *check_seal(study, facts.seal)]
    return earlier.model_copy(update={"findings": _in_order(findings), "facts": facts})


def _assessed(study: Study, results: Results, facts: Facts | None) -> Assessment:
    rules = study.provisions_in_force
    checks = (*OF_THE_WORK, *OF_THE_STUDY, check_model, check_contained)
    findings = [finding for check in checks for finding in check(study, results, rules)]
    findings += check_seal(study, facts.seal if facts else None)
    inside = study.site.mapped_floodway == "inside"
    findings = [f.but(needs_ruling=inside and f.outcome == Outcome.FAILS) for f in findings]
    return Assessment(results=results, findings=_in_order(findings), facts=facts, in_floodway=inside)


def _in_order(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Worst first, and among those of one outcome, the largest effect first."""
    return tuple(sorted(findings, key=lambda each: (each.outcome.rank, -abs(each.effect_ft or 0))))
