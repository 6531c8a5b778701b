"""How high a floor, a frame or a pad must stand."""

from dataclasses import dataclass, replace
from decimal import Decimal

from hydraulics.core.units import hundredths
from hydraulics.criteria.findings import Criterion, Finding, cite
from hydraulics.rules.provisions import Provision, Provisions
from hydraulics.study.document import Study
from hydraulics.study.floods import PUBLISHED_METHODS, SheetFlood
from hydraulics.study.results import Exposure

# Our own guard against a slipped digit, which would otherwise pass with room to spare.
IMPLAUSIBLE_FT = 50
# The findings whose value and limit are elevations, in the order in which they are listed.
HEIGHTS = ("lowest-floor", "home-frame", "equipment", "floodproofing", "fill-height")


@dataclass(frozen=True)
class Requirement:
    """The least elevation allowed, and how it was reached. With a `gap` or a `doubt`, the true one may be higher."""

    elevation_ft: Decimal | None
    basis: str
    citation: str
    gap: str = ""
    remedy: str = ""
    doubt: str = ""


def required_elevation(study: Study, rules: Provisions, flood: Exposure, freeboard: Provision) -> Requirement:
    """Freeboard above the highest surface that the rules count."""
    if flood.bfe_ft is None and flood.grade_ft is not None:
        rule = rules["ao_without_depth_ft" if isinstance(study.flood, SheetFlood) else "above_grade_ft"]
        basis = f"the highest adjacent ground, {hundredths(flood.grade_ft)} ft, plus {rule.limit} ft"
        return Requirement(hundredths(flood.grade_ft) + rule.limit, basis, rule.citation)
    if flood.bfe_ft is None:
        return Requirement(None, "", freeboard.citation, flood.unknown_because, flood.remedy)

    surfaces = [(flood.bfe_ft, "the base flood elevation", freeboard.citation)]
    if isinstance(study.flood, SheetFlood) and flood.grade_ft is not None:
        depth, grade = hundredths(flood.bfe_ft - flood.grade_ft), hundredths(flood.grade_ft)
        words = f"the ground at {grade} ft and the map's depth of {depth} ft, together"
        surfaces = [(flood.bfe_ft, words, "44 CFR 60.3(c)(7) and (c)(8)")]
    if study.site.preliminary_governs and (draft_ft := study.site.preliminary_bfe_ft) is not None:
        surfaces.append((draft_ft, "FEMA's preliminary flood elevation", rules["preliminary_data_binds"].citation))
    if study.site.effective_bfe_ft is not None:
        surfaces.append((study.site.effective_bfe_ft, "FEMA's base flood elevation", freeboard.citation))
    # Arizona asks for the encroached surface in a Level 2 fringe only.
    encroached_ft = None if "arizona_levels" in rules and study.flood.level == 3 else flood.encroached_wse_ft
    for name, elevation_ft, words in (
        ("floor_above_encroached_surface", encroached_ft, "the encroached water surface"),
        ("floor_above_energy_line", flood.eg_ft, "the energy line of critical or supercritical flow"),
    ):
        if rules[name].value and elevation_ft is not None:
            surfaces.append((elevation_ft, words, rules[name].citation))
    surface_ft, words, citation = max(surfaces, key=lambda surface: hundredths(surface[0]))
    margin = f", plus {freeboard.limit} ft" if freeboard.limit else ""
    required = Requirement(
        hundredths(surface_ft) + freeboard.limit,
        f"{words}, {hundredths(surface_ft)} ft{margin}",
        cite(freeboard.citation, citation),
    )

    if study.site.zone == "AO" and not isinstance(study.flood, SheetFlood):
        gap = "In Zone AO the map's depth above the ground also governs."
        return replace(required, gap=gap, remedy="Choose the Zone AO depth as the flood elevation's method.")
    restudied = study.site.studied_in_detail and study.flood.method not in PUBLISHED_METHODS
    if restudied and study.site.effective_bfe_ft is None:
        gap = "FEMA has published a flood elevation here, which may be higher."
        return replace(required, gap=gap, remedy="Give it on the Site step, under “FEMA's elevation for a new study”.")
    return required


def judge_elevation(criterion: Criterion, what: str, elevation_ft: float | None, required: Requirement) -> Finding:
    value = None if elevation_ft is None else hundredths(elevation_ft)
    criterion = replace(criterion, value=value, limit=required.elevation_ft, unit="ft", citation=required.citation)
    if required.elevation_ft is None:
        return criterion.not_checked(required.gap, required.remedy)
    needed = f"the {required.elevation_ft} ft required ({required.basis})"
    if value is None:
        return criterion.not_checked(
            f"No elevation is given to compare with {needed}.", f"Give the {what}'s elevation."
        )
    margin = value - required.elevation_ft
    if margin < -IMPLAUSIBLE_FT:
        remedy = "Check that it is an elevation on the site's datum, not a height above the ground."
        return criterion.fails(f"The {what} is {-margin} ft below {needed}, which looks like a slip.", remedy)
    if margin < 0:
        remedy = f"Raise the {what} to {required.elevation_ft} ft or higher. {required.remedy * bool(required.gap)}"
        return criterion.fails(f"The {what} is {-margin} ft below {needed}.", remedy.strip())
    reason = f"The {what} is {f'{margin} ft above' if margin else 'at'} {needed}."
    if required.gap:
        return criterion.not_checked(f"{reason} {required.gap}", required.remedy)
    if required.doubt:
        return criterion.needs_judgement(f"{reason} {required.doubt}", "Confirm both elevations.")
    if margin > IMPLAUSIBLE_FT:
        return criterion.needs_judgement(f"{reason} So great a margin may be a slip.", "Confirm both elevations.")
    return criterion.meets(reason)


def above_grade(required: Requirement, highest_grade_ft: float | None, rules: Provisions) -> Requirement:
    """At Level 1 the flood's edge is unknown, so a floor also clears the ground beside it."""
    rule = rules.get("level_1_above_grade_ft")
    if rule is None or required.elevation_ft is None:
        return required
    if highest_grade_ft is None:
        gap = f"At Level 1 it must also be {rule.limit} ft above the highest adjacent ground, which is not given."
        return replace(required, gap=gap, remedy="Give the highest adjacent ground.")
    grade = hundredths(highest_grade_ft)
    if grade + rule.limit <= required.elevation_ft:
        return required
    basis = f"the highest adjacent ground, {grade} ft, plus {rule.limit} ft"
    doubt = far_above_the_wash(grade + rule.limit - required.elevation_ft)
    return replace(required, elevation_ft=grade + rule.limit, basis=basis, citation=rule.citation, doubt=doubt)


def far_above_the_wash(by_ft: Decimal) -> str:
    """Where the ground sets a Level 1 floor, it would otherwise hide a slip in the elevation of the wash."""
    words = f"The ground sets it {by_ft} ft higher than the flood does, so the bottom of the wash may be mistyped."
    return words * (by_ft > IMPLAUSIBLE_FT)
