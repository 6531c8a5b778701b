"""How high a new house must stand at a place, by the same check that its application will meet."""

from typing import Any

from hydraulics.core.errors import InputError
from hydraulics.criteria.elevation import Requirement, required_of_building
from hydraulics.maps.statements import accepted_flood_from, flood_from, sheet_flow_from, site_from
from hydraulics.maps.wording import RequiredHeight
from hydraulics.rules.provisions import Provisions
from hydraulics.study.analysis import analyze
from hydraulics.study.document import FORMAT, Study
from hydraulics.study.map_answer import CHECKED_ZONES, MapAnswer
from hydraulics.study.readings import changed


def required_height(answer: MapAnswer, rules: str, provisions: Provisions) -> RequiredHeight:
    """None is given where the most hazardous zone has rules that FloodReview does not know."""
    found = RequiredHeight()
    if answer.zone not in CHECKED_ZONES:
        return found
    site = site_from(answer) | {"datum": "assumed", "velocity_fps": None}
    in_sheet_flow = any(each.zone == "AO" for each in answer.zones)
    if in_sheet_flow and (sheet := _required(site | {"zone": "AO"}, sheet_flow_from(answer), rules, provisions)):
        found = changed(found, above_ground_ft=_feet(sheet), citation=sheet.citation)
    if answer.bfe and (flood := flood_from(changed(answer, bfe=changed(answer.bfe, datum="assumed")), "assumed")):
        least, most = (
            _required(
                site | {"floodway_bfe_ft": bfe.floodway_bfe_ft}, flood | {"bfe_ft": bfe.bfe_ft}, rules, provisions
            )
            for bfe in (answer.bfe, changed(answer.bfe, bfe_ft=answer.bfe.highest_ft))
        )
        if least and most:
            figures = {"elevation_ft": _feet(least), "sure_ft": _feet(most) if _feet(most) != _feet(least) else None}
            found = changed(found, basis=least.basis, citation=least.citation, **figures)
    return found


def accepted_height(answer: MapAnswer, rules: str, provisions: Provisions) -> RequiredHeight:
    """From the flood that the community has accepted there, where FEMA gives none."""
    flood = accepted_flood_from(answer, "assumed")
    site = {"zone": "A", "datum": "assumed"}
    if flood and (required := _required(site, flood | {"datum": "assumed"}, rules, provisions)):
        return RequiredHeight(elevation_ft=_feet(required), citation=required.citation)
    return RequiredHeight()


def _required(site: dict[str, Any], flood: dict[str, Any], rules: str, provisions: Provisions) -> Requirement | None:
    """Where a figure is lacking, the most that could be required. None for a figure that no study could hold."""
    house = {"name": "House", "use": "residential", "highest_grade_ft": 0}  # so that Zone AO gives a height
    try:
        study = Study.parse(
            {"format": FORMAT, "title": "House", "rules": rules, "site": site, "flood": flood, "buildings": [house]}
        )
    except InputError:
        return None
    required = required_of_building(study, provisions, study.buildings[0], analyze(study).buildings[0])
    return required.ceiling or required


def _feet(required: Requirement) -> float | None:
    return None if required.elevation_ft is None else float(required.elevation_ft)
