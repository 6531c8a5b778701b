"""Arizona's standards for engineered fill. The toe is checked with the floodway."""

from collections.abc import Iterator
from dataclasses import replace

from hydraulics.core.units import hundredths, plain
from hydraulics.criteria.elevation import judge_elevation, required_elevation
from hydraulics.criteria.findings import Criterion, Finding, Outcome
from hydraulics.rules.provisions import Provision, Provisions
from hydraulics.study.document import Study
from hydraulics.study.results import Exposure, Results
from hydraulics.study.works import Fill

_NOT_A_PAD = "The fill carries no building."


def check_fills(study: Study, results: Results, rules: Provisions) -> Iterator[Finding]:
    if "pad_freeboard_ft" in rules:
        for fill, flood in zip(study.fills, results.fills, strict=True):
            if not fill.is_proposed:
                continue
            yield _height(study, rules, fill, flood)
            yield _compaction(fill, rules["fill_compaction_pct"])
            yield _slope(fill, rules["fill_side_slope"])
            yield _protection(fill, flood, rules["fill_armor_above_fps"], bool(results.sections))
            yield _apron(fill, rules["fill_apron_ft"])


def is_engineered(study: Study, rules: Provisions, fill: Fill, flood: Exposure) -> bool:
    """Whether a pad is shown to be both high enough and compacted."""
    findings = _height(study, rules, fill, flood), _compaction(fill, rules["fill_compaction_pct"])
    return fill.is_proposed and all(finding.outcome == Outcome.MEETS for finding in findings)


def _height(study: Study, rules: Provisions, fill: Fill, flood: Exposure) -> Finding:
    rule = rules["pad_freeboard_ft"]
    criterion = Criterion("fill-height", "Pad height", rule.citation, fill.name)
    if not fill.building_pad:
        return criterion.not_applicable(_NOT_A_PAD)
    return judge_elevation(criterion, "pad", fill.top_ft, required_elevation(study, rules, flood, rule))


def _compaction(fill: Fill, rule: Provision) -> Finding:
    criterion = Criterion("fill-compaction", "Fill compaction", rule.citation, fill.name, "%", limit=rule.limit)
    if not fill.building_pad:
        return criterion.not_applicable(_NOT_A_PAD)
    if fill.compaction_pct is None:
        return criterion.not_checked("No compaction is given.", "Give the compaction that the plans specify.")
    criterion = replace(criterion, value=hundredths(fill.compaction_pct))
    reason = f"The pad is compacted to {plain(fill.compaction_pct)}% of Standard Proctor density."
    if hundredths(fill.compaction_pct) < rule.limit:
        return criterion.fails(reason, f"Specify at least {plain(rule.value)}%.")
    return criterion.meets(reason)


def _slope(fill: Fill, rule: Provision) -> Finding:
    criterion = Criterion("fill-slope", "Fill slope", rule.citation, fill.name, "to 1", limit=rule.limit)
    if fill.side_slope is None:
        return criterion.not_checked("No side slope is given.", "Give the side slope.")
    criterion = replace(criterion, value=hundredths(fill.side_slope))
    slope, least = f"{plain(fill.side_slope)}:1", f"{plain(rule.value)}:1"
    if hundredths(fill.side_slope) >= rule.limit:
        return criterion.meets(f"The slope of {slope} is no steeper than {least}.")
    reason = f"The slope of {slope} is steeper than {least}."
    if fill.geotechnical_report:
        return criterion.needs_judgement(reason, "The official decides whether the geotechnical report supports it.")
    return criterion.fails(reason, f"Flatten it to {least}, or support it with a geotechnical report.")


def _protection(fill: Fill, flood: Exposure, rule: Provision, on_a_reach: bool) -> Finding:
    velocity = None if flood.velocity_fps is None else hundredths(flood.velocity_fps)
    criterion = Criterion(
        "fill-protection", "Fill slope protection", rule.citation, fill.name, "ft/s", velocity, rule.limit
    )
    if flood.depth_ft is not None and not hundredths(flood.depth_ft):
        return criterion.not_applicable("The base flood does not reach the fill on its cross section.")
    if fill.protection is None:
        return criterion.not_checked("No protection is stated.", "Say how the slopes are protected.")
    if fill.protection == "armor":
        return replace(criterion, limit=None).meets("The slopes are armored, which serves at any velocity.")
    if velocity is not None and velocity > rule.limit:
        return criterion.fails(f"The flood passes the fill at {velocity} ft/s.", "Armor the slopes with rock.")
    if fill.protection == "none":
        return criterion.fails("The slopes are bare.", "Cover the slopes with grass or vines, or armor them.")
    if velocity is None:
        return criterion.not_checked(
            f"Vegetation serves up to {plain(rule.value)} ft/s, and the velocity at the fill is not known.",
            "Armor the slopes, or place the fill on a cross section."
            if on_a_reach
            else "Use rock, or ask the official to accept grass.",
        )
    return criterion.meets(f"The flood passes the fill at {velocity} ft/s, slow enough for vegetation.")


def _apron(fill: Fill, rule: Provision) -> Finding:
    criterion = Criterion("fill-apron", "Apron", rule.citation, fill.name, "ft", limit=rule.limit, advisory=True)
    if not fill.building_pad:
        return criterion.not_applicable(_NOT_A_PAD)
    if fill.apron_ft is None:
        return criterion.not_checked("No apron is given.", "Say how far the pad extends beyond the building.")
    criterion = replace(criterion, value=hundredths(fill.apron_ft))
    reason = f"The pad extends {plain(fill.apron_ft)} ft beyond the building."
    if hundredths(fill.apron_ft) < rule.limit:
        return criterion.needs_judgement(reason, f"{plain(rule.value)} ft on every side is recommended, not required.")
    return criterion.meets(reason)
