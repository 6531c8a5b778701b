"""The findings on a study's ground alone, priced as `assess` prices them."""

from hydraulics.core.memory import remembering
from hydraulics.criteria.findings import Finding
from hydraulics.criteria.pricing import weighed
from hydraulics.criteria.requirements import OF_THE_WORK
from hydraulics.doubts.doubt import Case
from hydraulics.doubts.terrain import terrain_doubts
from hydraulics.study.analysis import analyze
from hydraulics.study.document import Study
from hydraulics.study.facts import Facts


def check_ground(study: Study, facts: Facts, *, is_bare: bool = False) -> list[Finding]:
    """Worst first. A bare model has no work, so each is priced by the greatest change in the flood at any section."""
    with remembering():
        case = Case(study, analyze(study), facts, is_bare)
        of_the_work = [each for check in OF_THE_WORK for each in check(study, case.results, study.provisions_in_force)]
        findings = weighed(case, of_the_work, list(terrain_doubts(case)))
    others = {each.id for each in of_the_work}
    return sorted((each for each in findings if each.id not in others), key=lambda f: (f.outcome.rank, f.advisory))
