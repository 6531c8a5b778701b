"""Which ways of finding the flood a site allows. The guide and the finding on a study both ask here."""

from collections.abc import Iterator

from hydraulics.core.units import plain
from hydraulics.criteria.findings import Objection, Outcome
from hydraulics.rules.provisions import Provisions
from hydraulics.study.floods import METHOD_NAMES, PUBLISHED_METHODS
from hydraulics.study.site import Site

_ZONE_A_ESTIMATES = ("above-grade", "contour", "extrapolation", "burkham")
SIMPLIFIED = (*_ZONE_A_ESTIMATES, "level-1")
_LEVEL_2 = ("normal-depth", "culvert-headwater")
_FROM_FEMA = (*PUBLISHED_METHODS, "zone-ao")
USE_LEVEL_3 = "Use step-backwater (Level 3)."
_USE_DETAILED = "Use a detailed method."
_FAILS, _JUDGE = Outcome.FAILS, Outcome.NEEDS_JUDGEMENT
ONE_CHANNEL = (
    _JUDGE,
    "This method assumes one fixed channel, which an alluvial fan does not have.",
    "The official decides whether the site needs a study of the fan.",
)


def is_large(site: Site, rules: Provisions) -> bool:
    return site.lots > rules["large_project_lots"].value or (site.acres or 0) > rules["large_project_acres"].value


def method_objections(site: Site, method: str, rules: Provisions) -> list[Objection]:
    tests = (_zone, _landform, _size, _purpose, _arizona if "arizona_levels" in rules else _outside_arizona)
    return [objection for test in tests for objection in test(site, method, rules)]


def methods_allowed(site: Site, rules: Provisions) -> list[str]:
    """Those that nothing known of the site rules out or puts in doubt, or failing any, those merely in doubt."""
    worst = {
        method: {outcome for outcome, _, _ in method_objections(site, method, rules)} - {Outcome.NOT_CHECKED}
        for method in METHOD_NAMES
    }
    return [m for m in worst if not worst[m]] or [m for m in worst if _FAILS not in worst[m]]


def floodway_objections(site: Site) -> Iterator[Objection]:
    """To Arizona's administrative floodway, beyond those to normal depth."""
    if site.lots > 1:
        yield _FAILS, "The administrative floodway is for a single lot.", USE_LEVEL_3
    if site.has_crossing:
        yield _JUDGE, "The administrative floodway is not for a reach with significant backwater.", USE_LEVEL_3


def _zone(site: Site, method: str, rules: Provisions) -> Iterator[Objection]:
    if method == "zone-ao" and site.zone != "AO":
        yield _FAILS, f"The site is in Zone {site.zone}, not AO.", "Use another method."
    if method == "map" and site.zone == "A":
        yield _FAILS, "FEMA's map gives no elevation in Zone A.", "Use another method."
    if site.zone == "AO" and method != "zone-ao":
        outcome = _FAILS if method in SIMPLIFIED else _JUDGE
        yield outcome, "In Zone AO floors are set from the map's depth number.", "Use the map's depth."
    if site.studied_in_detail and method in (*SIMPLIFIED, *_LEVEL_2):
        reason = "FEMA has studied this stream in detail, and this method cannot replace or change that study."
        yield _FAILS, reason, "Use FEMA's published elevation, or step-backwater (Level 3)."
    if method == "above-grade" and site.preliminary_bfe_ft is not None and not site.preliminary_appealed:
        yield _FAILS, "A preliminary study gives a flood elevation here, and it must be used.", "Use it."


def _landform(site: Site, method: str, rules: Provisions) -> Iterator[Objection]:
    if site.alluvial_fan and method not in _FROM_FEMA:
        yield ONE_CHANNEL
    if site.project == "road-crossing" and method not in ("step-backwater", "model"):
        yield _FAILS, "A new crossing needs its backwater computed in each of its design floods.", USE_LEVEL_3
    elif site.crossing and method in ("level-1", "burkham"):
        yield _FAILS, "This method is not allowed where a structure crosses the stream.", "Use Level 2 or Level 3."
    elif site.crossing and method in ("above-grade", "contour", "extrapolation", "normal-depth"):
        reason = "A structure crosses the stream, and this method does not compute its backwater."
        yield _JUDGE, reason, "Compute its headwater, or show that its backwater does not reach the site."


def _size(site: Site, method: str, rules: Provisions) -> Iterator[Objection]:
    if method not in (*SIMPLIFIED, *_LEVEL_2):
        return
    lots, acres = (plain(rules[f"large_project_{unit}"].value) for unit in ("lots", "acres"))
    reason = f"A project of more than {lots} lots or {acres} acres needs a detailed study."
    if not is_large(site, rules):
        if site.acres is None:
            yield (
                Outcome.NOT_CHECKED,
                f"{reason} This one's area is not given.",
                "Give the project's area, in acres.",
            )
    elif site.avoids_floodplain:
        how = "dedicates Zone A as open space" if site.avoids_floodplain == "open-space" else "builds on high ground"
        yield _JUDGE, f"{reason} One that {how} may be excused.", "The official decides from the plat and contours."
    elif method in SIMPLIFIED:
        yield _FAILS, reason, _USE_DETAILED
    else:
        yield _JUDGE, f"{reason} Normal depth is usually adequate only below that size.", USE_LEVEL_3


def _purpose(site: Site, method: str, rules: Provisions) -> Iterator[Objection]:
    if method in SIMPLIFIED and site.purpose != "permit":
        use = "an insurance rating" if site.purpose == "insurance" else "a change to FEMA's map"
        yield _FAILS, f"A simplified method may not be used for {use}.", _USE_DETAILED
    elif method in SIMPLIFIED and rules["simplified_methods_barred"].value:
        yield _FAILS, "This community requires a detailed method for every project.", _USE_DETAILED
    elif site.purpose == "lomr" and method not in (*_FROM_FEMA, "model"):
        reason = "FEMA revises a map only on a program that it accepts (44 CFR 65.6(a)(6)), and FloodReview is not one."
        yield _JUDGE, reason, "Run the study in HEC-RAS. A step-backwater study can be exported to it."


def _outside_arizona(site: Site, method: str, rules: Provisions) -> Iterator[Objection]:
    if method == "level-1":
        yield _FAILS, "The Level 1 equations hold in Arizona only.", "Use another method."
    if method == "burkham":
        reason = "FEMA's guide does not list this method, whose standard error is a quarter of the depth or more."
        yield _JUDGE, reason, "The official decides whether it is close enough here."


def _arizona(site: Site, method: str, rules: Provisions) -> Iterator[Objection]:
    if method in PUBLISHED_METHODS and site.mapped_floodway == "inside" and not site.describes_only:
        reason = "Work in FEMA's floodway needs a detailed study, unless it stays within an existing footprint."
        yield _JUDGE, reason, "Use step-backwater (Level 3) for anything new or larger."
    if method in _ZONE_A_ESTIMATES:
        reason = "Arizona's state standard, SSA 2-96, does not include this method."
        outcome = _FAILS if method == "above-grade" and site.zone != "X" else _JUDGE
        yield outcome, reason, "Use Level 1 or higher, or show that ADWR accepts this method."
    if method in ("level-1", *_LEVEL_2) and site.lots > 1:
        yield _JUDGE, "This method is meant for a single lot.", USE_LEVEL_3
