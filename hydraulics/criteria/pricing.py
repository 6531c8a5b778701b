"""A doubt is priced in feet: the work is checked again under its second reading, and under all of them together."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

from hydraulics.core.errors import InputError
from hydraulics.core.memory import remembered
from hydraulics.core.units import hundredths
from hydraulics.core.words import some
from hydraulics.criteria.elevation import HEIGHTS
from hydraulics.criteria.findings import Criterion, Finding, Outcome, cite
from hydraulics.criteria.requirements import OF_THE_WORK
from hydraulics.doubts.doubt import MOVED_FT, Case, Doubt, Reading
from hydraulics.doubts.fema import AGREES_WITHIN_FT
from hydraulics.profiles.answers import Taken, following
from hydraulics.profiles.backwater import Step
from hydraulics.profiles.output import Key
from hydraulics.profiles.rivals import Lift
from hydraulics.sections.flow import Flow
from hydraulics.study.analysis import analyze
from hydraulics.study.document import Study
from hydraulics.study.governing import at_level
from hydraulics.study.readings import changed, moved, recomputed, with_exposures, with_sections
from hydraulics.study.results import Exposure, Results, SectionResult

_MOST_NAMED = 3
_BINDS = "If this study is approved, its flood joins the community's map, and neighbors will build by it."

_Key = tuple[str, str, int]  # a finding's id and subject, and how many before it share both
_WOULD = {
    Outcome.FAILS: "would fail",
    Outcome.NOT_CHECKED: "could not be checked",
    Outcome.NEEDS_JUDGEMENT: "would need judgement",
    Outcome.MEETS: "would be met",
    Outcome.NOT_APPLICABLE: "would not apply",
}


class _Move(NamedTuple):
    """The flood at one place, as first read and as read again."""

    place: str
    first_ft: float
    second_ft: float

    @property
    def by_ft(self) -> float:
        return self.second_ft - self.first_ft


@dataclass(frozen=True)
class _Price:
    move: _Move | None  # the greatest
    rises_ft: tuple[float, float] | None
    changes: dict[_Key, Finding]  # each finding whose outcome would change, as it would then be

    @property
    def has_moved(self) -> bool:
        return self.move is not None and abs(hundredths(self.move.by_ft)) >= MOVED_FT

    @property
    def worsens(self) -> bool:
        """By however little, since little things add up."""
        raises = self.move is not None and self.move.by_ft > 0.005
        return raises or (self.rises_ft is not None and self.rises_ft[1] > self.rises_ft[0] + 0.001)


def weighed(case: Case, findings: Iterable[Finding], doubts: Sequence[Doubt]) -> list[Finding]:
    """The findings, with one more for each doubt. Any that a doubt could overturn is left open, and rests on it.

    A doubt with the id and subject of a finding is that finding's price, and takes its place.
    """
    first = _keyed(findings)
    prices = [(doubt, _price(case, first, [doubt.reading]) if doubt.reading else None) for doubt in doubts]
    if together := _together(case, first, prices):
        prices.append(together)
    found = dict(first)
    causes: dict[_Key, list[Doubt]] = defaultdict(list)
    for doubt, price in prices:
        changes = price.changes if price else {}
        undermined = [k for k, f in first.items() if f.id in doubt.undermines and f.value is not None]
        for key in {*changes, *undermined} & first.keys():
            if _unsettles(doubt, first[key], changes.get(key)):
                causes[key].append(doubt)
        asks = doubt.asks or bool(changes or undermined)
        asks |= case.flood_is_the_answer and price.has_moved if price else doubt.reading is not None
        if case.binds_neighbors and price and price.move and hundredths(price.move.by_ft) > AGREES_WITHIN_FT:
            asks, doubt = True, replace(doubt, reason=f"{doubt.reason} {_BINDS}")
        key = doubt.id, doubt.subject, 0
        found[key] = _finding(doubt, price, first.get(key), asks=asks, undermines=bool(undermined))
    return [_resting(each, causes[key]) if key in causes else each for key, each in found.items()]


def _keyed(findings: Iterable[Finding]) -> dict[_Key, Finding]:
    """A building may be named "Parcel", and its finding must not be lost behind the parcel's."""
    keyed: dict[_Key, Finding] = {}
    for each in findings:
        keyed[next(key for n in count() if (key := (each.id, each.subject, n)) not in keyed)] = each
    return keyed


def _together(
    case: Case, first: dict[_Key, Finding], prices: list[tuple[Doubt, _Price | None]]
) -> tuple[Doubt, _Price] | None:
    """Without those that only help. One that does nothing alone stays in: critical depth, for one, can mask it."""
    worse = [d for d, price in prices if d.reading and price and (price.worsens or not d.reading.eases)]
    if len(worse) < 2 or not (price := _price(case, first, [doubt.reading for doubt in worse if doubt.reading])):
        return None
    alone = {key for _, each in prices if each for key in each.changes}
    price = replace(price, changes={k: f for k, f in price.changes.items() if k not in alone and f.outcome.is_open})
    if not price.changes:
        return None
    doubt = Doubt(
        "doubts-together",
        "Several doubts together",
        cite(*(each.citation for each in worse)),
        f"These add up: {some([f'“{each.title}”' for each in worse])}.",
        "Settle them, or build to meet them all.",
        Reading("With all of them read the other way"),
    )
    return doubt, price


def _price(case: Case, first: dict[_Key, Finding], readings: Sequence[Reading]) -> _Price | None:
    """None if the study cannot be computed that way."""
    try:
        study, results = _read(case, readings)
    except InputError:
        return None
    moves = _moves(case, results)
    pairs = zip(case.results.exposures, results.exposures, strict=True)
    settled = with_exposures(results, [_unless_unmoved(*pair) for pair in pairs])
    changes = {
        key: second
        for key, second in _checked(study, settled).items()
        if not second.advisory and _overturns(first.get(key), second)
    }
    if any(reading.is_rival for reading in readings):  # A requirement may fall away, as FEMA's approval does with rise.
        changes |= _fallen_away(case, first, study, settled)
    before, after = (
        [s.rise_ft for s in each.all_sections if s.rise_ft is not None] for each in (case.results, results)
    )
    rises_ft = (max(before), max(after)) if before and after else None
    return _Price(
        max(moves, key=lambda move: (hundredths(move.by_ft) > 0, abs(move.by_ft)), default=None), rises_ft, changes
    )


def _checked(study: Study, results: Results) -> dict[_Key, Finding]:
    rules = study.provisions_in_force
    return _keyed(finding for check in OF_THE_WORK for finding in check(study, results, rules))


def _fallen_away(case: Case, first: dict[_Key, Finding], study: Study, results: Results) -> dict[_Key, Finding]:
    before, after = _checked(case.study, case.results).keys(), _checked(study, results).keys()
    gone = (key for key in before - after if first[key].outcome.is_open and not first[key].advisory)
    return {key: first[key].but(outcome=Outcome.NOT_APPLICABLE, reason="") for key in gone}


def _read(case: Case, readings: Sequence[Reading]) -> tuple[Study, Results]:
    study, results = case.study, case.results
    for restate in filter(None, (each.statements for each in readings)):
        study = restate(study)
    if _computed_from(study) != _computed_from(case.study):
        case = Case(study, results := analyze(study), case.facts)
    edits, lifts = [each.inputs for each in readings if each.inputs], [each.lift for each in readings if each.lift]
    if edits or lifts:
        model = case.model
        for edit in edits:
            model = edit(model)
        if results.modeler_governs:
            results = _along_theirs(study, case, model, lifts)
        else:
            results = recomputed(model, results, case.at_work, lifts)
    for relevel in filter(None, (each.levels for each in readings)):
        results = relevel(study, results)
    return study, results


def _along_theirs(study: Study, case: Case, model: Study, lifts: Sequence[tuple[Lift, Lift]]) -> Results:
    """Where the modeler's levels govern, a reading is solved along their answers, and moves them as far as those."""
    step, first = _their_answers(case)

    def flow(theirs: Flow | None, before: Flow | None, after: Flow | None) -> Flow | None:
        return (
            theirs
            and before
            and after
            and at_level(after, theirs.flood_wse_ft + after.flood_wse_ft - before.flood_wse_ft)
        )

    def anew(section: SectionResult) -> SectionResult:
        theirs, before = case.sections[key := (section.reach, section.name)], first[key]
        existing = flow(theirs.existing, before.existing, section.existing) or theirs.existing
        return moved(theirs, existing, flow(theirs.proposed, before.proposed, section.proposed))

    return with_sections(study, recomputed(model, case.results, case.at_work, lifts, step), anew)


@remembered
def _their_answers(case: Case) -> tuple[Step, dict[Key, SectionResult]]:
    """The step that follows them, and what it gives with nothing read another way."""
    theirs = {key: section.existing for key, section in case.sections.items() if section.recomputed}
    step = following(
        {key: Taken(f.wse_ft, f.regime == "critical") for key, f in theirs.items() if f.regime != "supercritical"}
    )
    first = recomputed(case.model, case.results, case.at_work, step=step)
    return step, {(section.reach, section.name): section for section in first.all_sections}


def _computed_from(study: Study) -> list[object]:
    """The statements that `analyze` reads."""
    return [study.flood, *((work.obstructs, work.highest_grade_ft) for work in study.works)]


def _moves(case: Case, second: Results) -> list[_Move]:
    first = case.results
    floods = [(a.name, a.bfe_ft, b.bfe_ft) for a, b in zip(first.exposures, second.exposures, strict=True)]
    moves = [_Move(name, a, b) for name, a, b in floods if a is not None and b is not None]
    if not moves and first.bfe_ft is not None and second.bfe_ft is not None:
        return [_Move("the site", first.bfe_ft, second.bfe_ft)]
    return moves or [
        _Move(f"section {a.label}", *((each.proposed or each.existing).flood_wse_ft for each in (a, b)))
        for a, b in zip(first.all_sections, second.all_sections, strict=True)
        if (a.reach, a.name) in case.at_work
    ]


def _unless_unmoved(first: Exposure, second: Exposure) -> Exposure:
    levels = {
        name: (getattr(first, name), getattr(second, name))
        for name in ("bfe_ft", "encroached_wse_ft", "eg_ft", "depth_ft")
    }
    kept = {name: a for name, (a, b) in levels.items() if None not in (a, b) and abs(hundredths(b - a)) < MOVED_FT}
    return changed(second, **kept)


def _overturns(first: Finding | None, second: Finding) -> bool:
    if first is None or not first.outcome.is_open:
        return second.outcome.is_open
    return second.outcome != first.outcome and (
        Outcome.FAILS in (first.outcome, second.outcome) or not second.outcome.is_open
    )


def _unsettles(doubt: Doubt, first: Finding, second: Finding | None) -> bool:
    """A pass needs both readings. The applicant's own can fail it alone, unless the other has as good a claim."""
    is_rival = doubt.reading is not None and doubt.reading.is_rival
    return first.outcome == Outcome.MEETS or (
        is_rival and second is not None and second.outcome.rank > first.outcome.rank
    )


def _resting(finding: Finding, causes: list[Doubt]) -> Finding:
    *others, last = dict.fromkeys(f"“{each.title}”" for each in causes)
    return finding.but(
        outcome=Outcome.NEEDS_JUDGEMENT if finding.outcome in (Outcome.MEETS, Outcome.FAILS) else finding.outcome,
        reason=f"{finding.reason} Whether that holds depends on {', '.join(others)}{' and ' * bool(others)}{last}.",
        remedy="",
        rests_on=(*finding.rests_on, *(each.id for each in causes)),
    )


def _finding(doubt: Doubt, price: _Price | None, own: Finding | None, *, asks: bool, undermines: bool) -> Finding:
    unit = "ft" * (doubt.value_ft is not None)
    criterion = Criterion(doubt.id, doubt.title, doubt.citation, doubt.subject, unit, doubt.value_ft, doubt.limit_ft)
    if doubt.outcome == Outcome.MEETS and not asks:
        return criterion.meets(doubt.reason)
    words = [doubt.reason, _in_words(doubt.reading, price) if doubt.reading else ""]
    words += ["Until that is explained, the model proves nothing about rise."] * undermines
    words += ["No outcome changes."] * (price is not None and not asks and not (own and own.outcome == Outcome.FAILS))
    found = (own or criterion.finding(min(doubt.outcome, Outcome.NEEDS_JUDGEMENT, key=_rank), "", doubt.remedy)).but(
        reason=" ".join(filter(None, words)),
        effect_ft=float(hundredths(price.move.by_ft)) if price and price.move else None,
    )
    if asks or found.outcome == Outcome.FAILS:
        return found
    return found.but(outcome=Outcome.MEETS if price else Outcome.NOT_APPLICABLE, advisory=True, remedy="")


def _rank(outcome: Outcome) -> int:
    return outcome.rank


def _in_words(reading: Reading, price: _Price | None) -> str:
    if price is None:
        return f"{reading.words}, the flood could not be computed."
    effects = []
    if price.move and price.has_moved:
        first, second = hundredths(price.move.first_ft), hundredths(price.move.second_ft)
        how = f"{abs(second - first)} ft {'higher' if second > first else 'lower'}"
        effects.append(f"the flood at {price.move.place} would be {how}: {second} ft, and not {first} ft")
    elif price.move and (reading.inputs or reading.lift or reading.levels):
        effects.append(f"the flood at {price.move.place} moves by less than {MOVED_FT} ft")
    if price.rises_ft and (rises := [hundredths(ft) for ft in price.rises_ft])[0] != rises[1]:
        effects.append(f"the greatest rise would be {rises[1]} ft, and not {rises[0]} ft")
    changes = sorted(price.changes.values(), key=lambda each: each.outcome.rank)
    effects += [f"“{each.heading}” {_WOULD[each.outcome]}" for each in changes[:_MOST_NAMED]]
    if more := len(changes[_MOST_NAMED:]):
        effects.append(f"{more} more finding{'s' * (more > 1)} would change")
    if not effects:
        return ""
    sentences = [f"{reading.words}, {effects[0]}.", *(f"{each[0].upper()}{each[1:]}." for each in effects[1:])]
    if changes and changes[0].id in HEIGHTS and changes[0].outcome == Outcome.FAILS:  # by how much
        sentences.append(changes[0].reason.replace(" is ", " would be ", 1))
    return " ".join(sentences)
