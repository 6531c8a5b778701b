"""A study's results and findings together: what pages, files and reports show."""

from pydantic import computed_field

from hydraulics.core.inputs import Output
from hydraulics.core.progress import Progress
from hydraulics.criteria.buildings import check_buildings
from hydraulics.criteria.discharge import check_discharge
from hydraulics.criteria.fill import check_fills
from hydraulics.criteria.findings import Finding, Outcome
from hydraulics.criteria.floodway import check_floodway
from hydraulics.criteria.hazard import check_depth_velocity
from hydraulics.criteria.levels import check_level, check_sections
from hydraulics.criteria.maps import check_map_revision, check_rebuilt_floodway, check_removal
from hydraulics.criteria.model import check_contained, check_model
from hydraulics.criteria.paperwork import check_checklist
from hydraulics.criteria.rise import check_rise, check_surcharge
from hydraulics.criteria.roads import check_road
from hydraulics.criteria.surveys import check_basis
from hydraulics.study.analysis import analyze
from hydraulics.study.document import Study
from hydraulics.study.results import Results

_CHECKS = (
    check_buildings,
    check_removal,
    check_road,
    check_depth_velocity,
    check_floodway,
    check_rise,
    check_surcharge,
    check_map_revision,
    check_rebuilt_floodway,
    check_model,
    check_contained,
    check_fills,
    check_level,
    check_discharge,
    check_sections,
    check_basis,
    check_checklist,
)


class Assessment(Output):
    results: Results
    findings: tuple[Finding, ...]

    @computed_field  # type: ignore[prop-decorator]
    @property
    def verdict(self) -> Outcome:
        """The worst outcome among the findings that are more than advice."""
        return min((finding.outcome for finding in self.open_findings), key=lambda o: o.rank, default=Outcome.MEETS)

    @property
    def open_findings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.outcome.is_open and not finding.advisory]


def assess(study: Study, progress: Progress | None = None) -> Assessment:
    """Compute a study and check it against its rules. Findings come worst first."""
    results, rules = analyze(study, progress), study.provisions_in_force
    findings = [finding for check in _CHECKS for finding in check(study, results, rules)]
    return Assessment(results=results, findings=tuple(sorted(findings, key=lambda finding: finding.outcome.rank)))
