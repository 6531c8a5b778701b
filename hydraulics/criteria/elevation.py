"""How high a floor, a frame or a pad must stand."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Self

from hydraulics.core.units import hundredths
from hydraulics.criteria.findings import Criterion, Finding, cite
from hydraulics.rules.provisions import Provision, Provisions, adopted, rule_set
from hydraulics.study.document import Study
from hydraulics.study.floods import PUBLISHED_METHODS, Level1Flood, SheetFlood
from hydraulics.study.results import Exposure
from hydraulics.study.works import Building

# Our own guard against a slipped digit, which would otherwise pass with room to spare.
IMPLAUSIBLE_FT = 50
# The findings whose value and limit are elevations, in the order in which they are listed.
HEIGHTS = ("lowest-floor", "home-frame", "equipment", "floodproofing", "fill-height")
# FEMA's tables give elevations to a tenth of a foot.
_ROUNDING_FT = Decimal("0.1")

_Surface = tuple[float, str, str]  # its elevation, its name and the citation that makes it count


@dataclass(frozen=True)
class Requirement:
    """The least elevation allowed, and how it was reached. With a `gap` or a `doubt`, the true one may be higher."""

    elevation_ft: Decimal | None
    basis: str
    citation: str
    gap: str = ""
    remedy: str = ""
    doubt: str = ""
    bfe_ft: Decimal | None = None  # the base flood that it rests on
    ceiling: "Requirement | None" = None  # the most that it could be. What stands that high is asked nothing more

    def lacking(self, gap: str, remedy: str) -> Self:
        ceiling = self.ceiling and self.ceiling.lacking(gap, remedy)
        return replace(self, gap=f"{self.gap} {gap}".strip(), remedy=f"{self.remedy} {remedy}".strip(), ceiling=ceiling)

    def at_least(self, elevation_ft: Decimal, basis: str, citation: str) -> Self:
        raised = replace(self, ceiling=self.ceiling and self.ceiling.at_least(elevation_ft, basis, citation))
        if self.elevation_ft is None or elevation_ft <= self.elevation_ft:
            return raised
        return replace(raised, elevation_ft=elevation_ft, basis=basis, citation=citation)

    def under(self, citation: str) -> Self:
        """The same height, as another rule borrows it."""
        ceiling = self.ceiling and self.ceiling.under(citation)
        return replace(self, citation=cite(citation, self.citation), ceiling=ceiling)

    def for_one_at(self, elevation_ft: Decimal | None) -> "Requirement":
        top_ft = self.ceiling.elevation_ft if self.ceiling else None
        if self.ceiling and top_ft is not None and elevation_ft is not None and elevation_ft >= top_ft:
            return self.ceiling.for_one_at(elevation_ft)
        return self


def required_of_building(study: Study, rules: Provisions, building: Building, flood: Exposure) -> Requirement:
    def above(freeboard: Provision) -> Requirement:
        required = required_elevation(study, rules, flood, freeboard)
        is_level_1 = isinstance(study.flood, Level1Flood)
        return above_grade(required, building.highest_grade_ft, rules) if is_level_1 else required

    ordinary = above(rules["freeboard_ft"])
    margin, rare = adopted(rules, "critical_freeboard_ft"), adopted(rules, "critical_above_500_year")
    may_be_critical = building.critical == "yes" or (building.critical is None and building.use == "nonresidential")
    if not (margin or rare) or not may_be_critical or ordinary.elevation_ft is None:
        return ordinary
    higher = above(margin) if margin and margin.value > rules["freeboard_ft"].value else ordinary
    if higher.bfe_ft is None:
        higher = higher.lacking("A critical facility is held to a flood elevation.", "Use a method that gives one.")
    elif rare and (rare_ft := study.site.flood_500_ft) is not None and hundredths(rare_ft) >= higher.bfe_ft:
        higher = higher.at_least(hundredths(rare_ft), "the 500-year flood, for a critical facility", rare.citation)
    elif rare:
        fault = "is not given" if study.site.flood_500_ft is None else "is given as lower than the base flood"
        gap = f"A critical facility must also clear the 500-year flood, which {fault}."
        higher = higher.under(rare.citation).lacking(gap, "Give its elevation on the Site step.")
    if building.critical:
        return higher
    return replace(ordinary.lacking("A critical facility must stand higher.", "Say whether it is one."), ceiling=higher)


def required_elevation(study: Study, rules: Provisions, flood: Exposure, freeboard: Provision) -> Requirement:
    """Freeboard above the highest surface that the rules count."""
    site, is_sheet = study.site, isinstance(study.flood, SheetFlood)
    if flood.bfe_ft is None and flood.grade_ft is None:
        return Requirement(None, "", freeboard.citation, flood.unknown_because, flood.remedy)

    required = None
    if floods := _base_floods(study, rules, flood, freeboard):
        bfe_ft = hundredths(max(floods)[0])
        required = replace(_above([*floods, *_higher_surfaces(study, rules, flood)], freeboard), bfe_ft=bfe_ft)
        if flood.encroached_wse_ft is None and not is_sheet:
            required = _with_floodway(required, study, rules, freeboard)
    if flood.bfe_ft is None and flood.grade_ft is not None:
        rule, grade = rules["ao_without_depth_ft" if is_sheet else "above_grade_ft"], hundredths(flood.grade_ft)
        height = grade + rule.limit, f"the highest adjacent ground, {grade} ft, plus {rule.limit} ft", rule.citation
        required = required.at_least(*height) if required else Requirement(*height)
    assert required, "the method gives a flood elevation or a ground elevation"

    if site.zone == "AO" and not is_sheet:
        gap = "In Zone AO the map's depth above the ground also governs."
        return required.lacking(gap, "Choose the Zone AO depth as the flood elevation's method.")
    restudied = site.studied_in_detail and study.flood.method not in PUBLISHED_METHODS and site.zone != "AO"
    if restudied and study.effective_bfe_ft(flood.name) is None:
        gap = "FEMA has published a flood elevation here, which may be higher."
        return required.lacking(gap, "Give it on the Site step, under “FEMA's elevation for a new study”.")
    return required


def _above(surfaces: list[_Surface], freeboard: Provision) -> Requirement:
    surface_ft, words, citation = max(surfaces, key=lambda surface: hundredths(surface[0]))
    margin = f", plus {freeboard.limit} ft" if freeboard.limit else ""
    basis = f"{words}, {hundredths(surface_ft)} ft{margin}"
    return Requirement(hundredths(surface_ft) + freeboard.limit, basis, cite(freeboard.citation, citation))


def _base_floods(study: Study, rules: Provisions, flood: Exposure, freeboard: Provision) -> list[_Surface]:
    """The study's own, and FEMA's, which bind under every method."""
    site, surfaces = study.site, []
    if flood.bfe_ft is not None and flood.grade_ft is not None:
        depth, grade = hundredths(flood.bfe_ft - flood.grade_ft), hundredths(flood.grade_ft)
        words = f"the ground at {grade} ft and the map's depth of {depth} ft, together"
        surfaces.append((flood.bfe_ft, words, "44 CFR 60.3(c)(7) and (c)(8)"))
    elif flood.bfe_ft is not None:
        surfaces.append((flood.bfe_ft, "the base flood elevation", freeboard.citation))
    if site.preliminary_governs and (draft_ft := site.preliminary_bfe_ft) is not None:
        surfaces.append((draft_ft, "FEMA's preliminary flood elevation", rules["preliminary_data_binds"].citation))
    if (femas_ft := study.effective_bfe_ft(flood.name)) is not None:
        surfaces.append((femas_ft, "FEMA's base flood elevation", freeboard.citation))
    return surfaces


def _higher_surfaces(study: Study, rules: Provisions, flood: Exposure) -> Iterator[_Surface]:
    # Arizona asks for the encroached surface in a Level 2 fringe only.
    is_arizona = "arizona_levels" in rules
    computed_ft = None if is_arizona and study.flood.level == 3 else flood.encroached_wse_ft
    published_ft = None if is_arizona else study.site.floodway_bfe_ft
    for name, elevation_ft, words in (
        ("floor_above_encroached_surface", computed_ft, "the encroached water surface"),
        ("floor_above_encroached_surface", published_ft, "the base flood with the floodway"),
        ("floor_above_energy_line", flood.eg_ft, "the energy line of critical or supercritical flow"),
    ):
        if rules[name].value and elevation_ft is not None:
            yield elevation_ft, words, rules[name].citation


def _with_floodway(required: Requirement, study: Study, rules: Provisions, freeboard: Provision) -> Requirement:
    """Where the rise from FEMA's floodway counts and is not known, it is at most what a floodway is allowed."""
    site, rule, bfe_ft = study.site, rules["floor_above_encroached_surface"], required.bfe_ft
    if not rule.value or "arizona_levels" in rules or site.mapped_floodway in (None, "none") or bfe_ft is None:
        return required
    femas_ft = bfe_ft if site.effective_bfe_ft is None else hundredths(site.effective_bfe_ft)
    if site.floodway_bfe_ft is not None and hundredths(site.floodway_bfe_ft) >= femas_ft - _ROUNDING_FT:
        return required
    most = rule_set(study.rules, study.date)["allowed_rise_ft"].limit
    words = f"the base flood with the {most} ft of rise that a floodway may cause"
    top = _above([(float(bfe_ft + most), words, rule.citation)], freeboard)
    fault = "is not given" if site.floodway_bfe_ft is None else "is given as lower than the base flood"
    gap = f"Here floors are set from the base flood with the floodway, which {fault}."
    remedy = f"Give that elevation on the Site step, or build to {top.elevation_ft} ft."
    ceiling = required.at_least(bfe_ft + most + freeboard.limit, top.basis, top.citation)
    return replace(required.under(rule.citation).lacking(gap, remedy), ceiling=ceiling)


def judge_elevation(criterion: Criterion, what: str, elevation_ft: float | None, required: Requirement) -> Finding:
    value = None if elevation_ft is None else hundredths(elevation_ft)
    required = required.for_one_at(value)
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
        return criterion.needs_judgement(f"{reason} {required.doubt}", required.remedy or "Confirm both elevations.")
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
        return required.lacking(gap, "Give the highest adjacent ground.")
    grade = hundredths(highest_grade_ft)
    basis = f"the highest adjacent ground, {grade} ft, plus {rule.limit} ft"
    doubt = far_above_the_wash(grade + rule.limit - required.elevation_ft)
    return replace(required.at_least(grade + rule.limit, basis, rule.citation), doubt=doubt)


def far_above_the_wash(by_ft: Decimal) -> str:
    """Where the ground sets a Level 1 floor, it would otherwise hide a slip in the elevation of the wash."""
    words = f"The ground sets it {by_ft} ft higher than the flood does, so the bottom of the wash may be mistyped."
    return words * (by_ft > IMPLAUSIBLE_FT)
