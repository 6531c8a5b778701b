"""A revision beside an earlier one."""

from dataclasses import dataclass
from functools import cached_property

from floodreview.accounts.models import User
from floodreview.studies.access import visible_revisions
from floodreview.studies.models import Revision
from hydraulics.changes.revisions import Revised, compare_revisions, lowered
from hydraulics.core.datums import DATUMS
from hydraulics.core.units import hundredths
from hydraulics.criteria.findings import Finding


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
    def doubt(self) -> str:
        """Against every earlier revision, so that one more of them cannot bury a change."""
        now = self.later.study, self.later.assessment.results
        drops = [(*drop, each) for each in self.seen if (drop := lowered((each.study, each.assessment.results), now))]
        if drops:
            before, after, revision = max(drops, key=lambda drop: (drop[0], drop[2].number))
            words = f"The base flood has been lowered from {hundredths(before)} to {hundredths(after)} ft"
            return f"{words} since revision {revision.number}."
        datum = self.later.study.site.datum
        if other := next((each for each in reversed(self.seen) if each.study.site.datum != datum), None):
            words = f"The survey's datum has changed from {DATUMS[other.study.site.datum]} to {DATUMS[datum]}"
            return f"{words} since revision {other.number}. Check that its elevations changed with it."
        words = (
            f"Since revision {self.earlier.number}, inputs were changed in a way that could lower the computed flood."
        )
        return words * bool(self.revised.flagged)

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
            and (key in olds.keys() & news.keys() or named.outcome.is_open)
        ]


def since(revision: Revision, reader: User, number: int | None = None) -> Since | None:
    """Against the revision of this number, or the last before it. Staff are never shown one that was not submitted."""
    seen = list(visible_revisions(revision.application, reader).filter(number__lt=revision.number))
    chosen = [each for each in seen if number in (None, each.number)]
    return Since(chosen[-1], revision, seen) if chosen else None


def _standing(finding: Finding | None) -> object:
    return finding and (finding.outcome, finding.value, finding.limit)
