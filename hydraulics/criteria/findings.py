"""A finding explains itself: what was found, against what limit, under which paragraph, and how to put it right."""

from dataclasses import dataclass
from decimal import Decimal

from hydraulics.core.inputs import Output
from hydraulics.core.outcomes import Outcome as Outcome
from hydraulics.core.words import some as some

Objection = tuple[Outcome, str, str]  # the outcome, the reason and the remedy


class Finding(Output):
    id: str
    title: str
    subject: str = ""  # the building or fill, where the finding is about one
    outcome: Outcome
    reason: str
    remedy: str = ""
    value: float | None = None
    limit: float | None = None
    unit: str = ""
    citation: str
    advisory: bool = False  # a note or a recommendation, which leaves the verdict alone
    effect_ft: float | None = None  # how far a doubt's second reading moves the flood at the work
    rests_on: tuple[str, ...] = ()  # it is open only because of the findings with these ids, and is settled with them
    needs_ruling: bool = False  # the reasons for an approval cannot answer it: it takes a ruling of its own

    @property
    def heading(self) -> str:
        return f"{self.title}: {self.subject}" if self.subject else self.title

    def but(self, **changes: object) -> "Finding":
        return self.model_copy(update=changes)


@dataclass(frozen=True)
class Criterion:
    """One test of one subject. Its methods give the finding for each outcome."""

    id: str
    title: str
    citation: str
    subject: str = ""
    unit: str = ""
    value: Decimal | None = None
    limit: Decimal | None = None
    advisory: bool = False

    def meets(self, reason: str) -> Finding:
        return self.finding(Outcome.MEETS, reason)

    def fails(self, reason: str, remedy: str) -> Finding:
        return self.finding(Outcome.FAILS, reason, remedy)

    def needs_judgement(self, reason: str, remedy: str) -> Finding:
        return self.finding(Outcome.NEEDS_JUDGEMENT, reason, remedy)

    def not_checked(self, reason: str, remedy: str) -> Finding:
        return self.finding(Outcome.NOT_CHECKED, reason, remedy)

    def not_computed(self, what: str) -> Finding:
        reason = f"It rests on what FloodReview does not compute: {what.rstrip('.')}."
        return self.not_checked(reason, "An engineer must check it in HEC-RAS.")

    def not_applicable(self, reason: str) -> Finding:
        return self.finding(Outcome.NOT_APPLICABLE, reason).but(value=None, limit=None)

    def weigh(self, objections: list[Objection], otherwise: str) -> Finding:
        """One finding with the worst outcome, which gives every reason."""
        if not objections:
            return self.meets(otherwise)
        outcomes, reasons, remedies = zip(*sorted(objections, key=lambda objection: objection[0].rank), strict=True)
        return self.finding(outcomes[0], " ".join(reasons), " ".join(dict.fromkeys(remedies)))

    def finding(self, outcome: Outcome, reason: str, remedy: str = "") -> Finding:
        return Finding(**vars(self), outcome=outcome, reason=reason, remedy=remedy)


def cite(*citations: str) -> str:
    """Several citations as one, each given once."""
    return "; ".join(dict.fromkeys(part for citation in citations for part in citation.split("; ")))
