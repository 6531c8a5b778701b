"""Forms filled from a study: FEMA's Zone A worksheet, and a no-rise certificate."""

from collections.abc import Iterable

from hydraulics.core.datums import DATUMS
from hydraulics.core.units import plain
from hydraulics.core.words import some
from hydraulics.core.working import feet
from hydraulics.hydrology.regional import REGIONAL
from hydraulics.study.document import Study
from hydraulics.study.floods import METHOD_NAMES, PUBLISHED_METHODS
from hydraulics.study.results import Results

Row = tuple[str, str, list[tuple[str, bool]]]  # a label, and either its text or its boxes

_REGRESSIONS = ("az-1994", "id-1973", "id-1981", *REGIONAL)
_HYDROLOGY = {"rational": "Rational formula", "tr-55": "TR-55", "area-fit": "Discharge-drainage area"}


def zone_a_worksheet(study: Study, results: Results) -> list[tuple[str, list[Row]]]:
    """Appendix 10 of FEMA 265. What the study does not say is left blank."""
    site, given, method = study.site, study.site.paperwork, study.flood.method
    size = "Single lot" if site.lots == 1 else "50 lots or fewer" if site.lots <= 50 else "More than 50 lots"
    source = getattr(study.flood, "source", "") if method in (*PUBLISHED_METHODS, "extrapolation") else ""
    source = source or "FEMA's preliminary study" * (site.preliminary_bfe_ft is not None)
    searched = (answer := given.checklist.get("other-data")) and answer.answer
    existing = "Available" if source or searched == "no" else "Not available" if searched else "Did not check"
    passages = [each.passage for each in results.sections if each.passage]
    hydraulics = {
        "Normal depth": study.flood.level == 2,
        "Weir flow": any(each.weir_cfs for each in passages),
        "Culvert flow": any(each.method == "culvert" for each in study.crossings(proposed=False).values()),
    }
    listed = method in ("contour", "extrapolation", "normal-depth", "culvert-headwater", *PUBLISHED_METHODS)
    hydrology = ""
    if study.discharge and results.discharge:
        other = "Regression equations" if study.discharge.method in _REGRESSIONS else "Other"
        hydrology = _HYDROLOGY.get(study.discharge.method, other)
    tied = "No" if site.datum == "assumed" else "Yes" if given.benchmark else ""

    elevations: list[Row] = []
    if results.bfe_ft is not None:
        elevations.append(_text("Base flood elevation", feet(results.bfe_ft)))
    elif not study.buildings:
        changed = [each for each in results.sections if each.altered] or results.sections[:1]
        elevations += [
            _level(f"Base flood elevation at section {each.name}", each.existing.flood_wse_ft) for each in changed[:6]
        ]
    for building, flood in zip(study.buildings, results.buildings, strict=True):
        floors = [each for each in (building.lowest_floor_ft, building.basement_floor_ft) if each is not None]
        elevations += [
            _level(f"{building.name}: base flood elevation", flood.bfe_ft),
            _level(f"{building.name}: lowest floor", min(floors, default=None)),
            _level(f"{building.name}: lowest adjacent grade", building.lowest_grade_ft),
        ]
    project = [
        _text("Community", study.community),
        _text("State", "" if study.rules == "nfip" else study.rules.title()),
        _text("Community number", given.community_number),
        _text("Map panel and date", ", ".join(filter(None, (given.map_panel, given.map_date)))),
        _text("Project", ", ".join(filter(None, (study.title, site.parcel, site.address)))),
        _boxes("Size", ("Single lot", "50 lots or fewer", "More than 50 lots"), size),
        _boxes("Existing data: FEMA, federal or other", ("Available", "Not available", "Did not check"), existing),
        _text("Its source", source),
    ]
    methods = [
        _boxes("Simplified", ("Contour interpolation", "Data extrapolation"), METHOD_NAMES[method]),
        ("Detailed: hydraulics", "", list(hydraulics.items())),
        _text("Other method", "" if listed else METHOD_NAMES[method]),
        *(_text(label, text) for label, text in (results.working.steps if results.working else ())),
        _boxes("Detailed: hydrology", ("Regression equations", *_HYDROLOGY.values(), "Other"), hydrology),
        _text(
            "100-year discharge",
            f"{results.discharge.base_q_cfs:,.0f} cfs ({results.discharge.method.title})" if results.discharge else "",
        ),
    ]
    topography = [
        _boxes("Ground from", ("Map", "Survey"), "Map" if method == "contour" else (given.topography or "").title()),
        _text("Contour map", getattr(study.flood, "source", "") if method == "contour" else ""),
        _text("Map scale", f"1 in = {plain(given.map_scale_ft)} ft" if given.map_scale_ft else ""),
        _level("Contour interval", getattr(study.flood, "interval_ft", given.contour_interval_ft)),
        _boxes("Survey tied to the datum", ("Yes", "No"), tied),
        _boxes("Datum", DATUMS.values(), DATUMS[site.datum]),
        _text("Cross sections", str(len(results.sections) or "")),
        _level("Length of stream", results.sections[0].distance_ft if results.sections else None),
    ]
    elevations.append(_level("Lowest grade on the whole property", site.lowest_ground_ft))
    return [("Project", project), ("Method", methods), ("Topography", topography), ("Elevations", elevations)]


def modeled_work(study: Study, results: Results) -> list[str]:
    """What the proposed conditions hold, which is all that a certificate can speak for."""
    words = [
        f"{work.name}, from station {plain(work.span_ft[0])} to {plain(work.span_ft[1])} of section {work.section}"
        for work in study.works
        if work.span_ft and work.obstructs
    ]
    before, after = study.crossings(proposed=False), study.crossings(proposed=True)
    words += [
        f"{each.name}, a {each.method} below section {each.section}"
        for key, each in after.items()
        if each != before.get(key)
    ]
    words += [f"The removal of {each.name}" for key, each in before.items() if key not in after]
    words += [f"Grading at section {each.name}" for each in study.sections if each.proposed_points]
    if plan := getattr(study.flood, "proposed_plan", None):
        altered = [each.label for each in results.all_sections if each.altered]
        words.append(f"The changes in plan {plan}. With them, these sections differ: {some(altered, 12) or 'none'}")
    return words


def _text(label: str, text: str) -> Row:
    return label, text, []


def _level(label: str, value_ft: float | None) -> Row:
    return _text(label, "" if value_ft is None else feet(value_ft))


def _boxes(label: str, options: Iterable[str], chosen: str) -> Row:
    return label, "", [(option, option == chosen) for option in options]
