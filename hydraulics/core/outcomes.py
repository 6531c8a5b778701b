"""What a check can come to."""

from enum import StrEnum


class Outcome(StrEnum):
    """In order of concern."""

    FAILS = "fails"
    NOT_CHECKED = "not-checked"
    NEEDS_JUDGEMENT = "needs-judgement"
    MEETS = "meets"
    NOT_APPLICABLE = "not-applicable"

    @property
    def label(self) -> str:
        return self.replace("-", " ").capitalize()

    @property
    def rank(self) -> int:
        return list(Outcome).index(self)

    @property
    def is_open(self) -> bool:
        """Whether someone still has to act on it."""
        return self.rank < Outcome.MEETS.rank
