"""What holds the flood in: levees, and the ends of the sections."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from hydraulics.core.methods import FEMA_265, HEC_RAS
from hydraulics.core.units import hundredths
from hydraulics.doubts.doubt import Case, Doubt, Reading, of_sections
from hydraulics.profiles.output import Key
from hydraulics.sections.survey import CrossSection

_SPILLS_FT = Decimal("0.50")  # our own


def levee_doubts(case: Case) -> Iterator[Doubt]:
    if not (levees := case.faults("levee-relied-on", among=case.leading)):
        return
    reason = f"A levee keeps land dry at {case.where(levees)}, with {next(iter(levees.values())).detail}."
    if case.study.site.levee_accredited == "yes":
        reason, reading = f"{reason} The applicant states that FEMA accredits it.", None
    else:
        reason += " Nothing says that FEMA accredits it."
        reading = Reading(
            "With the levee gone", inputs=of_sections(levees, lambda key, survey: {"levees": ()}), eases=True
        )
    remedy = "Say on the Site step whether FEMA accredits the levee, or compute the flood without it."
    yield Doubt("levee", "Levee", "44 CFR 65.10(b)", reason, remedy, reading, covers=("levee-relied-on",))


def end_doubts(case: Case) -> Iterator[Doubt]:
    """The wall that closes a short section keeps the flood high. But where the water goes is not known."""
    spills = {
        key: hundredths(case.sections[key].existing.flood_wse_ft - min(survey.points[0][1], survey.points[-1][1]))
        for key, place in case.faults("not-contained").items()
        if (survey := case.surveys.get(key)) and not place.proposed
    }
    if not (over := [key for key, ft in spills.items() if ft > _SPILLS_FT]):
        return
    widened = [key for key in over if key in case.leading and case.surveys[key].banks_ft]
    words = "If the ground ran on level for the section's width again"
    yield Doubt(
        "contained",
        "The sections hold the flood",
        f"{FEMA_265}, chapter V; {HEC_RAS}",
        f"The base flood stands as much as {max(spills.values())} ft above an end of {case.where(over)}, where the "
        "computation puts a wall.",
        "Survey them farther out, or show that no flow leaves there.",
        Reading(words, inputs=of_sections(widened, _run_on), eases=True) if widened else None,
        # A floor is safe from the higher flood, but work that turns the flow aside may send it over the end.
        asks=bool(case.at_work.intersection(over)) and (case.alters or not case.has_work),
        covers=("not-contained",),
        value_ft=max(spills.values()),
        limit_ft=_SPILLS_FT,
    )


def _run_on(key: Key, survey: CrossSection) -> dict[str, Any]:
    width_ft = survey.points[-1][0] - survey.points[0][0]
    return {
        name: ((points[0][0] - width_ft, points[0][1]), *points, (points[-1][0] + width_ft, points[-1][1]))
        for name in ("points", "proposed_points")
        if (points := getattr(survey, name))
    }
