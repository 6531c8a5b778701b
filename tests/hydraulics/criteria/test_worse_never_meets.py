"""Making a building worse, or saying less of it, never turns another verdict into Meets."""

import copy

from hypothesis import given, settings
from hypothesis import strategies as st

from hydraulics import InputError
from tests.cases import MEETS, documented, permit, vented
from tests.examples import assessed

QUICK = settings(max_examples=120, derandomize=True, deadline=None, database=None)
JOB = {"work": "improvement", "market_value_usd": 100_000, "built_under_ordinance": "no"}
KINDS = [
    {},
    {"factory_built": True},
    {"use": "accessory"},
    {"use": "nonresidential", "critical": "yes"},
    {"use": "nonresidential", "critical": "no", "floodproofed_ft": 102, "floodproofing_certified": True},
    {"use": "manufactured-home", "in_existing_park": True, "pier_height_in": 36},
    JOB | {"cost_usd": 60_000},
    JOB | {"cost_usd": 5_000, "built_under_ordinance": "yes", "original_bfe_ft": 99},
]
OPTIONS = [{}, {"below_grade_crawlspaces": True}, {"critical_freeboard_ft": 2, "critical_above_500_year": True}]
NEEDED = (
    *("lowest_floor_ft", "pier_height_in", "cost_usd", "market_value_usd", "original_bfe_ft"),
    *("built_under_ordinance", "critical", "velocity_fps", "flood_500_ft", "floodway_bfe_ft", "enclosure_floor_ft"),
    *("enclosure_sqft", "enclosure_use", "openings", "opening_net_sqin", "opening_walls", "opening_bottom_ft"),
    *("rated_sqft", "wall_top_ft"),
)


def pick(*values):
    return st.sampled_from(values)


@st.composite
def studies(draw):
    """Each near the limits of a flood at 100, and most of them sound or nearly so."""
    grade, spaces = draw(pick(96, 98.5, 99.5)), []
    for name in ("Crawlspace", "Garage")[: draw(pick(0, 1, 1, 2))]:
        floor = grade + draw(pick(0, 0, 0.5, 2, -1))
        space = vented(enclosure_name=name, enclosure_floor_ft=floor, wall_top_ft=floor + 3, opening_height_ft=None)
        space |= {"opening_bottom_ft": max(floor, grade) + draw(pick(0, 0.5, 1.2)), "openings": draw(pick(17, 18, 60))}
        spaces.append(space | draw(pick({}, {}, {"openings_certified": True, "rated_sqft": 900})))
    building = {"lowest_floor_ft": draw(pick(99.5, 100, 101, 103)), "lowest_grade_ft": grade, "frame_ft": 102}
    building["equipment_ft"] = draw(pick(None, None, 99))
    site = {"zone": "AE", "mapped_floodway": "outside", "floodway_bfe_ft": 100.5, "flood_500_ft": 102.5}
    site["velocity_fps"] = draw(pick(3, 6))
    rules, local = draw(pick("nfip", "arizona", "idaho")), draw(pick(*OPTIONS))
    return documented(permit(rules, None, site, local, enclosures=spaces, **building | draw(pick(*KINDS))))


def worsened(study, names, change):
    """The study once for each of these inputs that it has, with that one changed."""

    def parts(data):
        return [data["site"], *data["buildings"], *data["buildings"][0]["enclosures"]]

    for index, part in enumerate(parts(study)):
        for name in filter(part.get, names):
            parts(worse := copy.deepcopy(study))[index][name] = change(part[name])
            yield name, worse


def verdict(study):
    try:
        return assessed(study).verdict
    except InputError:  # such as a floor that is below its own crawlspace
        return None


def assert_none_meets(study, names, change):
    if verdict(study) not in (MEETS, None):
        assert [name for name, worse in worsened(study, names, change) if verdict(worse) == MEETS] == []


@QUICK
@given(studies(), pick(0.01, 0.5, 1, 2, 5))
def test_lowering_a_floor(study, by_ft):
    assert_none_meets(study, ("lowest_floor_ft", "enclosure_floor_ft", "frame_ft"), lambda ft: ft - by_ft)


@QUICK
@given(studies(), pick(0.2, 0.9))
def test_shrinking_the_openings(study, share):
    assert_none_meets(study, ("openings", "opening_net_sqin", "rated_sqft"), lambda size: int(size * share))


@QUICK
@given(studies())
def test_removing_an_input(study):
    # Piers need no ground elevation: one that is given can only contradict them.
    needed = NEEDED if "pier_height_in" in study["buildings"][0] else (*NEEDED, "lowest_grade_ft")
    assert_none_meets(study, needed, lambda value: None)
