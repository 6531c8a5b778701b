"""A flood accepted in Zone A. North is upstream, and its sections at 0, 500 and 1,000 ft stand at 100, 102 and 106."""

import datetime

import pytest
import shapely

from hydraulics.criteria.assessment import assess
from hydraulics.criteria.findings import Outcome
from hydraulics.maps.accepted import AcceptedFlood
from hydraulics.maps.flood_map import FloodMap
from hydraulics.maps.lookup import Lookup, answer_at, look_up, with_accepted
from hydraulics.maps.site_facts import facts_from_map
from hydraulics.study.document import Study
from tests.valley import SECTIONS, VALLEY, box, corners, point, section, zone

ZONE_A = FloodMap([zone("A", -150, -500, 150, 1_500), zone("X", 150, -500, 900, 1_500)])
DAY = datetime.date(2024, 5, 6)
FLOOD = AcceptedFlood("FP-1", DAY, box(-100, 0, 200, 1_000), box(-50, 0, 50, 1_000), SECTIONS)


def asked(place, atlas=ZONE_A, floods=(FLOOD,)):
    return look_up(atlas, place, "arizona", accepted=floods)


def test_femas_answer_stays_femas_and_the_accepted_one_names_its_permit():
    found = asked(box(60, 200, 100, 250))
    assert (found.zone, found.floodway, found.bfe_ft, found.required_ft) == ("A", False, None, None)
    best = found.best_available
    assert (best.permit, best.floodway, best.bfe_ft, best.datum, best.required_ft) == (
        "FP-1",
        False,
        101,
        "NAVD88",
        102,
    )
    ours = {label: words for label, words in found.rows if "not FEMA's" in label}
    assert len(ours) == 4 and all("FP-1" in words for words in ours.values())
    assert "10 ft away" in ours["Accepted floodway (not FEMA's)"] and "102.00 ft NAVD 88" in found.headline


@pytest.mark.parametrize(
    ("place", "bfe_ft"),
    [(point(-120, 250), 101), (point(180, 750), 104), (point(220, 250), None), (point(0, 1_200), None)],
    ids=["in Zone A, outside its boundary", "in Zone X, inside it", "in Zone X, outside it", "above its last section"],
)
def test_where_its_elevation_holds(place, bfe_ft):
    best = asked(place).best_available
    assert (best and best.bfe_ft) == bfe_ft


def test_a_place_that_runs_past_the_study_is_given_no_height():
    for place in (box(60, 900, 100, 1_100), box(60, -100, 100, 1_100)):
        found = asked(place)
        assert (found.best_available.bfe_ft, found.best_available.required_ft) == (None, None)
        assert "may be higher on the rest" in dict(found.rows)["Accepted elevation (not FEMA's)"]


def test_one_that_runs_a_little_below_the_study_is_given_the_height_above():
    assert asked(box(60, -50, 100, 250)).best_available.bfe_ft == 101
    assert asked(box(60, -400, 100, 250)).best_available.bfe_ft is None


def test_femas_elevations_govern_once_it_has_them():
    assert asked(point(0, 250), VALLEY).best_available is None
    assert asked(box(60, 200, 100, 250), VALLEY).map.accepted == ()


def test_of_two_floods_the_higher_gives_the_height_and_either_gives_a_floodway():
    higher = AcceptedFlood("FP-2", DAY, FLOOD.floodplain, shapely.Polygon(), [section(0, 103), section(500, 105)])
    best = asked(point(0, 250), floods=(FLOOD, higher)).best_available
    assert (best.permit, best.bfe_ft, best.floodway) == ("FP-2", 104, True)


def test_floors_are_set_from_the_floodway_where_the_permits_own_were():
    lines = [section(0, 100, floodway_bfe_ft=100.5), section(500, 102, floodway_bfe_ft=102.8)]
    best = asked(
        point(80, 250), floods=[AcceptedFlood("FP-3", DAY, FLOOD.floodplain, FLOOD.floodway, lines)]
    ).best_available
    assert (best.bfe_ft, best.required_ft) == (101, 102.8)


def test_a_letter_from_before_there_were_any_is_still_read():
    stored = asked(point(0, 250), floods=()).model_dump(mode="json", exclude={"best_available"})
    assert "accepted" not in stored["map"] and Lookup.model_validate(stored).best_available is None


def findings(footprint, bfe_ft=101, floor_ft=102, parcel=(20, 200, 140, 250), datum="NAVD88", flood=None):
    house = {"name": "House", "use": "residential", "lowest_floor_ft": floor_ft, "highest_grade_ft": 97}
    study = {
        "format": 1,
        "title": "Next door",
        "rules": "nfip" if flood else "arizona",
        "site": {"zone": "A", "datum": datum},
        "flood": flood or {"method": "published", "bfe_ft": bfe_ft, "datum": datum, "source": "Permit FP-1"},
        "buildings": [house | {"footprint": footprint and corners(*footprint)}],
    }

    def answer(place):
        return with_accepted(answer_at(ZONE_A, place), ZONE_A, place, [FLOOD])

    study = Study.parse(study)
    found = assess(study, facts=facts_from_map(answer, box(*parcel), study.works)).findings
    return {each.id: each.outcome for each in found if each.id.startswith("accepted") or each.id == "lowest-floor"}


CLEAR = (80, 220, 110, 250)


def test_a_house_clear_of_the_floodway_at_the_accepted_height_raises_no_question():
    assert findings(CLEAR) == {"lowest-floor": Outcome.MEETS}
    assert findings(None, parcel=(70, 200, 140, 250)) == {"lowest-floor": Outcome.MEETS}


@pytest.mark.parametrize("footprint", [(30, 220, 60, 250), (55, 220, 85, 250), None], ids=["in", "at", "not drawn"])
def test_a_house_that_may_be_in_the_accepted_floodway_is_a_question(footprint):
    assert findings(footprint)["accepted-floodway"] == Outcome.NEEDS_JUDGEMENT


def test_a_lower_elevation_is_a_question_only_where_the_floor_depends_on_it():
    assert set(findings(CLEAR, 100.7, 101.7).values()) == {Outcome.NEEDS_JUDGEMENT}
    assert findings(CLEAR, 100.7, 102) == {"lowest-floor": Outcome.MEETS, "accepted-floodplain": Outcome.MEETS}


def test_neither_another_datum_nor_giving_no_elevation_escapes_it():
    assert findings(CLEAR, 101, 102, datum="assumed")["accepted-floodplain"] == Outcome.NEEDS_JUDGEMENT
    assert findings(CLEAR, 98.9, 99.9, datum="NGVD29") == {"lowest-floor": Outcome.MEETS}  # 2.1 ft lower
    assert (
        findings(CLEAR, floor_ft=100, flood={"method": "above-grade"})["accepted-floodplain"] == Outcome.NEEDS_JUDGEMENT
    )
