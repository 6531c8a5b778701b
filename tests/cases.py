"""Small studies for the rules' cases."""

from hydraulics.rules.checklist import CHECKLIST
from tests.examples import assessed, level_3

BFE = 100.0
MEETS, FAILS, ASK, UNKNOWN, NA = "meets", "fails", "needs-judgement", "not-checked", "not-applicable"


def at(study, **site):
    return study | {"site": study["site"] | site}


def with_paperwork(study, **given):
    return at(study, paperwork=study["site"].get("paperwork", {}) | given)


def documented(study):
    """With nothing left for the checklist to ask."""
    answers = {key: {"answer": "yes", "note": "On the plans"} for key in CHECKLIST}
    study = at(study, acres=1)
    return with_paperwork(study, benchmark="BM 1", benchmark_ft=110, certified_by="engineer", checklist=answers)


def permit(rules="nfip", flood=None, site=None, local=None, **building):
    """One house whose floor is at a published flood of 100 ft, unless told otherwise."""
    return {
        "format": 1,
        "title": "Case",
        "date": "2025-06-01",
        "rules": rules,
        "provisions": {name: {"value": value, "citation": "Local code"} for name, value in (local or {}).items()},
        "site": {"zone": "A", "datum": "NAVD88", "acres": 1} | (site or {}),
        "flood": flood or {"method": "published", "bfe_ft": BFE, "datum": "NAVD88", "source": "Profile 12P"},
        "buildings": [{"name": "House", "use": "residential", "lowest_floor_ft": BFE} | building],
    }


def outcomes(study):
    return {finding.id: finding.outcome for finding in assessed(study).findings}


def culvert(**fields):
    """Two 6 x 5 ft boxes under a road at 110, in the channel of `benches` just below section 1."""
    barrel = {"shape": "box", "rise_ft": 5, "span_ft": 6, "barrels": 2, "length_ft": 40, "n": 0.013, "inlet": "8-1"}
    barrel |= {"inlet_invert_ft": 100, "outlet_invert_ft": 99.9, "entrance_loss": 0.4}
    placed = {"name": "Main Street", "section": "1", "distance_ft": 10, "width_ft": 30}
    return {"method": "culvert", **placed, "deck": [(0, 110, None), (420, 110, None)], "culverts": [barrel], **fields}


def bridge(low_chord_ft=109, **fields):
    deck = [
        (0, 112, None),
        (180, 112, None),
        (180, 112, low_chord_ft),
        (240, 112, low_chord_ft),
        (240, 112, None),
        (420, 112, None),
    ]
    placed = {"name": "Main Street", "section": "1", "distance_ft": 10, "width_ft": 30}
    return {"method": "bridge", **placed, "deck": deck, "piers": [(210, 2, None)], **fields}


def road(structure, floods=(300, 340, 450), rules="idaho", site=None, **design):
    """A proposed crossing, with its 50-, 100- and 500-year floods."""
    study = level_3(count=4, rules=rules, structures=[structure | {"status": "proposed"}])
    study["discharge"]["q_cfs"] = floods[1]
    study["flood"]["other_floods"] = [("50-year", floods[0], None), ("500-year", floods[2], None)]
    return at(study, project="road-crossing", road=design, **(site or {}))


def adopting(study, **local):
    return study | {"provisions": {name: {"value": value, "citation": "Local code"} for name, value in local.items()}}


def vented(**fields):
    """A crawlspace with its floor at 96, and just enough openings."""
    space = {"enclosure_sqft": 900, "enclosure_floor_ft": 96, "enclosure_use": "crawlspace"}
    return space | {"openings": 18, "opening_net_sqin": 50, "opening_walls": 2, "opening_height_ft": 0.5} | fields
