"""A revision beside an earlier one."""

from dataclasses import dataclass
from functools import cached_property

from floodreview.accounts.models import User
from floodreview.reviews import current
from floodreview.studies.access import visible_revisions
from floodreview.studies.findings import Difference, differences
from floodreview.studies.models import Revision
from hydraulics.changes.revisions import Revised, compare_revisions


@dataclass(frozen=True)
class Since:
    earlier: Revision
    later: Revision
    seen: list[Revision]  # the earlier revisions that the reader may see

    @cached_property
    def revised(self) -> Revised:
        earlier, later = ((each.study, each.assessment.results) for each in (self.earlier, self.later))
        return compare_revisions(earlier, later)

    @property
    def findings(self) -> list[Difference]:
        return differences(self.earlier.assessment, current.assessment_of(self.later))


def since(revision: Revision, reader: User, number: int | None = None) -> Since | None:
    """Against the revision of this number, or the last before it. Staff are never shown one that was not submitted."""
    seen = list(visible_revisions(revision.application, reader).filter(number__lt=revision.number))
    chosen = [each for each in seen if number in (None, each.number)]
    return Since(chosen[-1], revision, seen) if chosen else None
