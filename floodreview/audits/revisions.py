"""A revision beside an earlier one."""

from dataclasses import dataclass
from functools import cached_property

from floodreview.accounts.models import User
from floodreview.studies.access import visible_revisions
from floodreview.studies.models import Revision
from hydraulics.changes.revisions import Revised, compare_revisions
from hydraulics.criteria.findings import Finding


@dataclass(frozen=True)
class Since:
    earlier: Revision
    later: Revision
    choices: list[int]  # the earlier revisions that the reader may see

    @cached_property
    def revised(self) -> Revised:
        earlier, later = ((each.study, each.assessment.results) for each in (self.earlier, self.later))
        return compare_revisions(earlier, later)

    @property
    def findings(self) -> list[tuple[Finding, Finding | None, Finding | None]]:
        """Those whose outcome or figures differ: one to name it by, and how it stood before and stands now."""
        olds, news = (
            {(finding.id, finding.subject): finding for finding in each.assessment.findings}
            for each in (self.earlier, self.later)
        )
        return [
            (named, olds.get(key), news.get(key))
            for key, named in (olds | news).items()
            if _standing(olds.get(key)) != _standing(news.get(key))
        ]


def since(revision: Revision, reader: User, number: int | None = None) -> Since | None:
    """Against the revision of this number, or the last before it. Staff are never shown one that was not submitted."""
    earlier = visible_revisions(revision.application, reader).filter(number__lt=revision.number)
    chosen = (earlier if number is None else earlier.filter(number=number)).last()
    return Since(chosen, revision, list(earlier.values_list("number", flat=True))) if chosen else None


def _standing(finding: Finding | None) -> object:
    return finding and (finding.outcome, finding.value, finding.limit)
