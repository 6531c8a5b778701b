"""A study for a LOMA or for insurance asks for no permit, and is usually of what stands already."""

from collections.abc import Callable, Iterable, Iterator
from functools import wraps

from hydraulics.criteria.findings import Finding, Outcome
from hydraulics.rules.provisions import Provisions
from hydraulics.study.document import Study
from hydraulics.study.results import Results

Check = Callable[[Study, Results, Provisions], Iterable[Finding]]


def of_construction(check: Check) -> Check:
    """A building is new unless the study says otherwise. In such a study that is asked about, not failed."""

    @wraps(check)
    def asking(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
        states_work = study.other_works or any(each.work in ("improvement", "repair") for each in study.buildings)
        states_work = states_work or not study.works  # What fails is then grading or a crossing.
        for found in check(study, results, rules):
            if found.outcome == Outcome.FAILS and study.site.describes_only and not states_work:
                found = found.but(
                    outcome=Outcome.NEEDS_JUDGEMENT,
                    reason=f"{found.reason} That fails if it is yet to be built, but this study is not for a permit.",
                    remedy=f"If it stands already, say that no work is proposed. Otherwise: {found.remedy}",
                    needs_ruling=True,
                )
            yield found

    return asking
