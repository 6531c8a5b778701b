"""A short calculation that shows its steps, so that one table serves its calculator, its page and its report."""

from hydraulics.core.inputs import Output
from hydraulics.core.methods import Method, MethodWarning
from hydraulics.core.units import hundredths


class Working(Output):
    method: Method
    answer: str  # one sentence
    value: float | None = None  # the figure in that sentence, unrounded; None where the method is refused
    steps: tuple[tuple[str, str], ...] = ()
    warnings: tuple[MethodWarning, ...] = ()


def feet(value: float) -> str:
    return f"{hundredths(value)} ft"
