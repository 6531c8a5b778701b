"""Whether the discharge can be relied on, and how it stands beside FEMA's and the regressions'."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from hydraulics.core.methods import FEMA_265, HDS_2
from hydraulics.core.units import hundredths
from hydraulics.criteria.findings import Criterion, Finding, Outcome
from hydraulics.doubts.doubt import Case, Doubt
from hydraulics.doubts.floods import with_discharge
from hydraulics.hydrology import area_fit, arizona, basin, envelope, estimate, idaho, snowmelt
from hydraulics.hydrology.estimate import Comparison, Rival
from hydraulics.hydrology.gage import bulletin17c, frequency, record
from hydraulics.hydrology.runoff import rational
from hydraulics.rules.provisions import Provisions
from hydraulics.study.document import Study
from hydraulics.study.results import Results

_BARRING = (arizona.BARRED_WATERSHED, basin.REGULATED, area_fit.NOT_STRAIGHT, rational.TOO_LARGE)
_DOUBTING = (
    estimate.OUT_OF_RANGE,
    estimate.BEYOND_LIMITS,
    arizona.LARGE_WATERSHED,
    arizona.SITE_ELEVATION_UNKNOWN,
    envelope.UNVERIFIED_READING,
    envelope.IMPLAUSIBLE,
    basin.UNSUITED_WATERSHED,
    idaho.LITTLE_FOREST,
    idaho.STATED_EXPONENT,
    snowmelt.NOMOGRAPH_READING,
    frequency.SHORT_RECORD,
    frequency.UNSTEADY_FIT,
    bulletin17c.SKEW_HELD,
    record.HISTORIC_UNUSED,
    record.QUALIFIED_PEAKS,
)
_DOUBTFUL_DISCHARGE = {w.code: Outcome.FAILS for w in _BARRING} | {w.code: Outcome.NEEDS_JUDGEMENT for w in _DOUBTING}
_JUSTIFY = "Use the higher discharge, or show why the lower one is right."


def check_discharge(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    found = results.discharge
    if study.discharge is None or found is None:
        return
    if study.discharge.method != "stated":
        objections = [
            (_DOUBTFUL_DISCHARGE[warning.code], str(warning), "Confirm the discharge, or use another method.")
            for warning in found.warnings
            if warning.code in _DOUBTFUL_DISCHARGE
        ]
        if found.state and found.state.lower() != study.rules:
            reason = f"This method is for {found.state}, and the rules are not that state's."
            objections.append((Outcome.NEEDS_JUDGEMENT, reason, "Confirm that it suits the site."))
        criterion = Criterion("discharge-method", "Discharge method", found.method.citation)
        yield criterion.weigh(objections, "The watershed is within the limits of the method.")
    if found.comparison:
        yield from check_comparison(found.comparison)


def discharge_prices(case: Case, findings: Iterable[Finding]) -> Iterator[Doubt]:
    """Where FEMA's discharge or a regression's is the higher, what the flood would be with it."""
    comparison = case.results.discharge and case.results.discharge.comparison
    if not comparison:
        return
    others = {("discharge-regression", rival.title): rival.q_cfs for rival in comparison.rivals}
    for each in findings:
        q_cfs = comparison.effective_cfs if each.id == "discharge-effective" else others.get((each.id, each.subject))
        if q_cfs and each.outcome.is_open and (reading := with_discharge(case, q_cfs)):
            yield Doubt(each.id, each.title, each.citation, each.reason, each.remedy, reading, subject=each.subject)


def check_comparison(comparison: Comparison) -> Iterator[Finding]:
    if comparison.submitted_cfs is None:
        return
    submitted = _cfs(comparison.submitted_cfs)
    if comparison.effective_cfs is not None:
        effective = _cfs(comparison.effective_cfs)
        criterion = Criterion(
            "discharge-effective",
            "Discharge against FEMA's",
            "44 CFR 60.3(b)(4) and 65.6(a)(5)",
            "",
            "cfs",
            submitted,
            effective,
        )
        if submitted < effective:
            yield criterion.fails(
                f"The discharge is {1 - submitted / effective:.1%} below FEMA's effective discharge.",
                "Use the effective discharge. Only a map revision lowers it.",
            )
        else:
            yield criterion.meets("The discharge is at least FEMA's effective discharge.")
    yield from (_against(rival, submitted) for rival in comparison.rivals if rival.is_regression)
    if comparison.envelope_cfs is not None and submitted > (most := _cfs(comparison.envelope_cfs)):
        criterion = Criterion(
            "discharge-envelope",
            "Discharge against the largest floods",
            f"{HDS_2}, table 5.9",
            "",
            "cfs",
            submitted,
            most,
            advisory=True,
        )
        yield criterion.needs_judgement(
            "The discharge is above the Crippen-Bue envelope.", "Check its inputs and units."
        )


def _against(rival: Rival, submitted: Decimal) -> Finding:
    least, central = None if rival.low_cfs is None else _cfs(rival.low_cfs), _cfs(rival.q_cfs)
    citation = f"{rival.citation}; {FEMA_265}, chapter V"
    criterion = Criterion(
        "discharge-regression", "Discharge against regression", citation, rival.title, "cfs", submitted, least
    )
    gives = f"The regression gives {central:,} cfs"
    if submitted >= central:
        return criterion.meets(f"{gives}, and the discharge is no lower.")
    if least is not None and submitted >= least:
        return criterion.meets(f"{gives}, and the discharge is within one standard error of it.")
    if rival.doubt:
        return criterion.needs_judgement(f"{gives}, and the discharge is lower. {rival.doubt}", _JUSTIFY)
    return criterion.fails(f"{gives}, and the discharge is more than one standard error below it.", _JUSTIFY)


def _cfs(q_cfs: float) -> Decimal:
    """As discharges are printed: whole, unless small."""
    return Decimal(f"{q_cfs:.0f}") if q_cfs >= 100 else hundredths(q_cfs)
