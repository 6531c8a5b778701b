"""Making a proposal on a reach worse, or saying less of it, never turns another verdict into Meets."""

import copy

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.cases import at, documented
from tests.examples import assessed, house, level_2, level_3

_STARTS = [{}, {}, {"slope": 0.02}, {"slope": 0.0005}]


@st.composite
def studies(draw):
    make, left = draw(st.sampled_from([level_2, level_3])), draw(st.integers(0, 190))
    building = house(
        left_ft=left,
        right_ft=left + draw(st.integers(5, 120)),
        lowest_floor_ft=draw(st.integers(1055, 1085)) / 10,
        on_piers=draw(st.booleans()),
    )
    study = documented(make(rules="arizona" if make is level_2 else "nfip", buildings=[building]))
    study["flood"] |= draw(st.sampled_from(_STARTS))
    n = draw(st.sampled_from([0.03, 0.03, 0.015]))
    study["sections"] = [section | {"n_channel": n} for section in study["sections"]]
    study["provisions"] = {"allowed_rise_ft": {"value": draw(st.sampled_from([1, 0.1])), "citation": "Local code"}}
    if make is level_3:
        floodway, fema_ft = draw(st.sampled_from(["none", "outside", "inside"])), draw(st.sampled_from([106, 106, 107]))
        study = at(study, zone="AE", mapped_floodway=floodway, effective_bfe_ft=fema_ft)
    return study


def assert_no_better(study, worse):
    assert assessed(worse).verdict != "meets" or assessed(study).verdict == "meets"


def with_house(study, **fields):
    return study | {"buildings": [study["buildings"][0] | fields]}


@given(studies(), st.integers(1, 300))
def test_lowering_the_floor(study, hundredths):
    assert_no_better(
        study, with_house(study, lowest_floor_ft=study["buildings"][0]["lowest_floor_ft"] - hundredths / 100)
    )


@given(studies(), st.integers(0, 100), st.integers(0, 100), st.booleans())
def test_enlarging_the_obstruction(study, left_ft, right_ft, walled):
    old = study["buildings"][0]
    edges = {"left_ft": max(old["left_ft"] - left_ft, 0), "right_ft": old["right_ft"] + right_ft}
    assert_no_better(study, with_house(study, **edges, on_piers=old["on_piers"] and not walled))


_NEEDED = [
    [("buildings", 0, "lowest_floor_ft")],
    [("buildings", 0, "section")],
    [("buildings", 0, "left_ft"), ("buildings", 0, "right_ft")],
    [("site", "effective_bfe_ft")],
    [("site", "mapped_floodway")],
    [("site", "paperwork", "benchmark")],
    [("site", "paperwork", "certified_by")],
    [("site", "paperwork", "checklist")],
]


@settings(max_examples=120)
@given(studies(), st.sampled_from(_NEEDED))
def test_removing_an_input_that_a_check_needs(study, paths):
    less = copy.deepcopy(study)
    for *steps, name in paths:
        holder = less
        for step in steps:
            holder = holder[step]
        holder.pop(name, None)
    assert_no_better(study, less)
