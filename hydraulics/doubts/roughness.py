"""Manning's n and loss coefficients that lie outside their published ranges."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from hydraulics.core.methods import FEMA_265, HEC_RAS, ITD_APPENDIX_B
from hydraulics.core.units import plain
from hydraulics.doubts.doubt import Case, Doubt, Reading, of_sections
from hydraulics.profiles.output import Key
from hydraulics.sections.survey import ONE_OVERBANK_N, CrossSection
from hydraulics.study.document import Study
from hydraulics.study.floods import BurkhamFlood
from hydraulics.study.readings import changed, reaches_of

# The least and greatest n of natural ground in the published table, which is sections/roughness.csv.
_SMALL_STREAM, _WIDE_STREAM, _FLOODPLAIN = (0.025, 0.15), (0.02, 0.15), (0.02, 0.2)
_WIDE_FT = 100
_TABLE = f"{ITD_APPENDIX_B}, table B-5; {FEMA_265}, chapter V"
_NO_LESS = "The published table gives natural ground no less than"
_RAISED = "With n raised into that range"
_CORRECT = "Correct n, or show with photographs that the channel is lined or dug."
_COVERS = ("channel-roughness", "overbank-roughness", "unusual-roughness")

Band = tuple[float, float, float, tuple[float, float]]  # its left and right stations, its n, and n's published range


def roughness_doubts(case: Case) -> Iterator[Doubt]:
    """A low n lowers the flood. A high one takes flow from the floodplain, and so hides a rise or a velocity."""
    if isinstance(case.study.flood, BurkhamFlood):
        yield from _of_controls(case.study.flood)
        return
    wet = [
        (key, n, allowed)
        for reach in reaches_of(case.model)
        for survey in reach.sections
        if (key := (reach.label, survey.name)) in case.leading
        for left, right, n, allowed in _bands(survey)
        if left < case.sections[key].existing.right_edge_ft and right > case.sections[key].existing.left_edge_ft
    ]
    if low := {key: (n, least) for key, n, (least, _) in sorted(wet, key=lambda row: -row[1]) if n < least}:
        n, least = min(low.values())
        yield Doubt(
            "roughness",
            "Roughness",
            _TABLE,
            f"Manning's n is as low as {plain(n)} at {case.where(_in_order(case, low))}. {_NO_LESS} {plain(least)}.",
            _CORRECT,
            Reading(_RAISED, inputs=of_sections(low, lambda _, s: _held(s, raising=True))),
            covers=_COVERS,
        )
    if high := {key: (n, most) for key, n, (_, most) in sorted(wet, key=lambda row: row[1]) if n > most}:
        n, most = max(high.values())
        yield Doubt(
            "high-roughness",
            "Very high roughness",
            _TABLE,
            f"Manning's n is as high as {plain(n)} at {case.where(_in_order(case, high))}. The published table "
            f"gives no more than {plain(most)}.",
            "Correct n, or show what blocks the flow there.",
            Reading(
                "With n lowered into that range",
                inputs=of_sections(high, lambda _, s: _held(s, raising=False)),
                eases=True,
            ),
            covers=_COVERS,
        )
    half = [k for k, s in case.surveys.items() if k in case.leading and (s.n_left is None) != (s.n_right is None)]
    if half:
        both = of_sections(half, lambda _, s: dict.fromkeys(("n_left", "n_right"), s.n_left or s.n_right))
        yield Doubt(
            ONE_OVERBANK_N.code,
            "Roughness of one overbank",
            _TABLE,
            f"Only one overbank has its own n at {case.where(half)}, so the other takes the channel's.",
            "Give both overbanks their n.",
            Reading("With the same n on both sides", inputs=both),
        )


def _of_controls(flood: BurkhamFlood) -> Iterator[Doubt]:
    def usual(row: tuple[Any, ...]) -> tuple[Any, ...]:
        return row[0], max(row[1], (_WIDE_STREAM if row[4] > _WIDE_FT else _SMALL_STREAM)[0]), *row[2:]

    def inputs(study: Study) -> Study:
        return changed(
            study, flood=changed(study.flood, controls=tuple(map(usual, getattr(study.flood, "controls", ()))))
        )

    if low := next((row for row in flood.controls if usual(row) != row), None):
        reason = f"Manning's n is {plain(low[1])} at {low[0]}. {_NO_LESS} {plain(usual(low)[1])}."
        yield Doubt("roughness", "Roughness", _TABLE, reason, _CORRECT, Reading(_RAISED, inputs=inputs))


def loss_doubts(case: Case) -> Iterator[Doubt]:
    least: dict[Key, tuple[float, float]] = {}
    for key in case.faults("loss-coefficients", among=case.leading):
        if case.surveys[key].contraction < 0.1 or case.surveys[key].expansion < 0.3:
            least[key] = 0.1, 0.3
    below = dict(pairwise(case.sections))
    for key in case.faults("crossing-losses", among=case.leading):
        least[key] = least[below[key]] = 0.3, 0.5

    def usual(key: Key, survey: CrossSection) -> dict[str, Any]:
        return {
            "contraction": max(survey.contraction, least[key][0]),
            "expansion": max(survey.expansion, least[key][1]),
        }

    if least:
        yield Doubt(
            "loss-coefficients",
            "Losses where the flow narrows and widens",
            HEC_RAS,
            f"The loss coefficients are lower than usual at {case.where(_in_order(case, least))}. The usual ones are "
            "0.1 and 0.3 in an open stream, and 0.3 and 0.5 at a crossing.",
            "Use the usual coefficients, or give the reason for these.",
            Reading("With the usual ones", inputs=of_sections(least, usual)),
            covers=("crossing-losses",),
        )


def _bands(survey: CrossSection) -> list[Band]:
    """Each stretch of one n, divided at the banks."""
    first, last, rows = survey.points[0][0], survey.points[-1][0], survey.roughness
    left, right = survey.banks_ft or (first, last)
    stream = _WIDE_STREAM if survey.banks_ft and right - left > _WIDE_FT else _SMALL_STREAM
    stations = sorted({first, left, right, last, *(x for x, _ in rows if first < x < last)})
    return [
        (
            start,
            end,
            next((n for x, n in reversed(rows) if x <= start), rows[0][1]),
            # Brush on a bank may be as rough as any floodplain.
            (stream[0], stream[1] if (start, end) == (left, right) else _FLOODPLAIN[1])
            if left <= start < right
            else _FLOODPLAIN,
        )
        for start, end in pairwise(stations)
    ]


def _held(survey: CrossSection, *, raising: bool) -> dict[str, Any]:
    rows = [(x, max(n, least) if raising else min(n, most)) for x, _, n, (least, most) in _bands(survey)]
    return dict.fromkeys(("n_left", "n_channel", "n_right")) | {"n_by_station": tuple(rows)}


def _in_order(case: Case, keys: dict[Key, Any]) -> list[Key]:
    """Those at the work first, and then from upstream down."""
    return sorted((key for key in case.sections if key in keys), key=lambda key: key not in case.at_work)
