"""Whether a comparison of existing and proposed conditions can be believed."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal

from hydraulics.changes.comparison import Comparison, End, compare_work
from hydraulics.core.units import hundredths
from hydraulics.criteria.findings import Criterion, Finding, Objection, Outcome, some
from hydraulics.doubts.doubt import NO_RISE, Doubt
from hydraulics.study.document import Study
from hydraulics.study.results import Results

TIE_IN_FT = Decimal("0.50")


def check_changes(study: Study, results: Results) -> Iterator[Finding]:
    """Only an uploaded proposed plan can differ from the existing one by more than the work."""
    if not study.is_backwater or not (comparison := compare_work(study, results)):
        return
    if getattr(study.flood, "proposed_plan", None):
        yield hidden_rise(comparison)
    found = tie_in(comparison)
    # The rule is for a map revision. For a permit, the finding on rise says whether the model is long enough.
    if found.outcome.is_open and study.site.purpose == "lomr":
        yield found
    elif found.outcome.is_open:
        yield found.but(outcome=Outcome.NOT_APPLICABLE, advisory=True, remedy="")


def hidden_rise_doubts(findings: Iterable[Finding]) -> list[Doubt]:
    return [
        Doubt(each.id, each.title, each.citation, each.reason, each.remedy, asks=True, undermines=NO_RISE)
        for each in findings
        if each.id == "hidden-rise" and each.outcome.is_open
    ]


def hidden_rise(comparison: Comparison) -> Finding:
    criterion = Criterion("hidden-rise", "Changes that could hide a rise", "44 CFR 60.3(c)(10), (d)(3)", unit="ft")
    if not (flagged := comparison.flagged):
        return criterion.meets("No input was changed in a way that could hide a rise.")
    kinds = list(dict.fromkeys(change.what.split(" (")[0].split(",")[0].split(":")[0] for change in flagged))
    places = list(dict.fromkeys(change.station for change in flagged if change.station))
    at = f", at section{'s' * (len(places) > 1)} {some(places, 4)}" * bool(places)
    reason = f"The plans differ in a way that could lower the flood: {some(kinds, 4)}{at}."
    remedy = "Justify the difference, or make the same change in both plans."
    if (fair := comparison.fair_worst) is None:
        return criterion.needs_judgement(f"{reason} The rise without that could not be computed.", remedy)
    shown, true = hundredths(comparison.worst.rise_ft), hundredths(fair.fair_rise_ft or 0)
    if true > shown:
        reason += f" With that undone the greatest rise is {true} ft, at section {fair.label}, and not {shown} ft."
    else:
        reason += f" With that undone the greatest rise is {true} ft, which is no more than is shown."
    return replace(criterion, value=true).needs_judgement(reason, remedy)


def tie_in(comparison: Comparison) -> Finding:
    criterion = Criterion("tie-in", "The model reaches far enough", "44 CFR 65.6(a)(2)", unit="ft", limit=TIE_IN_FT)
    if not comparison.ends:
        return criterion.not_applicable("Normal depth does not carry a rise along the stream.")
    if comparison.not_computed:
        return criterion.not_computed(comparison.not_computed)
    objections = list(filter(None, map(_loose_end, comparison.ends)))
    gap = max(abs(hundredths(end.rise.rise_ft)) for end in comparison.ends)
    return replace(criterion, value=gap).weigh(objections, "The two profiles meet at both ends of the model.")


def _loose_end(end: End) -> Objection | None:
    gap, remedy = abs(hundredths(end.rise.rise_ft)), f"Add sections {end.side}."
    where = f"the {end.side} end, section {end.rise.label}"
    if gap > TIE_IN_FT:
        reason = f"The work still {'raises' if end.rise.rise_ft > 0 else 'lowers'} the flood by {gap} ft at {where}."
        return Outcome.FAILS, reason, f"Add sections {end.side}, to where the change ends."
    if end.at_work:
        return Outcome.NOT_CHECKED, f"The work is at {where}, so the model is too short to show its effect.", remedy
    if gap:
        reason = f"The profiles are {gap} ft apart at {where}: close enough to tie in, but the change goes on beyond."
        return Outcome.NEEDS_JUDGEMENT, reason, f"Add sections {end.side} if buildings there could be affected."
    return None
