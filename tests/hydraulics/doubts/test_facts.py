"""What the office knows, and what it does to a verdict."""

import pytest

from hydraulics import Facts, InputError, Study, assess
from hydraulics.criteria.assessment import reassess
from tests.cases import at, documented, permit, with_paperwork
from tests.examples import assessed, house, level_3

HOUSE = documented(permit(site={"zone": "AE", "mapped_floodway": "outside"}))
REACH = documented(level_3(rules="nfip", buildings=[house(left_ft=0, right_ft=195)]))


def knowing(study, **facts):
    return assess(Study.parse(study), facts=Facts.parse(facts))


def asked(study, **facts):
    return [each.id for each in knowing(study, **facts).questions]


def zones(**shares):
    return [{"zone": "AE" if z == "FW" else z, "floodway": z == "FW", "share": share} for z, share in shares.items()]


def issued(bfe_ft=None, station_ft=None, datum="NAVD88", on="2025-03-01", **more):
    flood = bfe_ft and {"datum": datum, "profile": [(0, bfe_ft)]}
    return {"number": "FP-1", "issued_on": on, "station_ft": station_ft, "flood": flood, **more}


def test_with_no_facts_a_check_that_needs_them_makes_no_finding():
    assert (knowing(HOUSE).findings, knowing(HOUSE).verdict) == (assessed(HOUSE).findings, "meets")


@pytest.mark.parametrize("stated", ["outside", "none", None])
@pytest.mark.parametrize("zone", ["AE", "A", "X"])
def test_a_house_on_a_parcel_wholly_in_the_floodway_fails_whatever_is_ticked(stated, zone):
    found = knowing(at(HOUSE, mapped_floodway=stated, zone=zone), zones=zones(FW=1))
    floodway = next(each for each in found.findings if each.id == "floodway")
    assert (found.in_floodway, floodway.outcome, floodway.needs_ruling) == (True, "fails", True)


@pytest.mark.parametrize(
    ("stated", "mapped", "questions"),
    [
        ({}, zones(AE=1), []),
        ({}, zones(AE=0.3, X=0.7), []),
        ({}, zones(X=1), []),
        ({}, zones(FW=0.4, AE=0.6), ["mapped-floodway"]),
        ({"zone": "A", "mapped_floodway": "none"}, zones(A=1), []),
        ({"zone": "A", "mapped_floodway": "none"}, zones(AE=0.5, A=0.5), ["mapped-zone"]),
        ({"zone": "X", "mapped_floodway": "none"}, zones(A=1), ["mapped-zone"]),
        ({}, zones(AO=1), ["mapped-zone"]),
        ({}, zones(VE=0.2, AE=0.8), ["mapped-zone"]),
    ],
)
def test_the_stated_zone_and_floodway_against_the_map(stated, mapped, questions):
    assert asked(at(HOUSE, **stated), zones=mapped) == questions


def test_a_floodway_cannot_be_made_up_to_escape_the_limit_on_rise():
    assert asked(HOUSE, zones=zones(AE=1), floodway_nearby=True) == []
    assert asked(HOUSE, zones=zones(AE=1), floodway_nearby=False) == ["mapped-floodway"]


def test_work_in_the_channel_is_in_a_floodway_that_the_map_shows_on_the_parcel():
    study = at(REACH, mapped_floodway="none") | {"buildings": [house(left_ft=190, right_ft=205)]}
    assert (knowing(study, zones=zones(FW=0.1, AE=0.9)).in_floodway, knowing(study).in_floodway) == (True, False)


def test_rise_already_permitted_counts_up_to_the_limit():
    own = next(each.value for each in knowing(REACH).findings if each.id == "rise")
    for permitted_ft, questions in ((1 - own - 0.005, []), (1 - own + 0.015, ["permitted-rise"])):
        assert asked(REACH, stream={"name": "Dry Creek", "permitted_rise_ft": permitted_ft}) == questions
        assert asked(REACH, unplaced_rise_ft=permitted_ft) == questions


def test_rise_that_the_applicant_has_counted_is_not_counted_twice():
    assert asked(at(REACH, earlier_rise_ft=0.3), stream={"name": "Dry Creek", "permitted_rise_ft": 0.3}) == []


def test_work_that_adds_no_rise_is_not_asked_about_others():
    study = REACH | {"buildings": [house(on_piers=True)]}
    assert asked(study, stream={"name": "Dry Creek", "permitted_rise_ft": 3}) == []


@pytest.mark.parametrize(
    ("theirs", "questions", "noted"),
    [
        (issued(100.5, 1000), [], False),
        (issued(100.51, 1000), ["accepted-elevations"], False),
        (issued(98, 1000), [], True),
        (issued(101, 0), ["accepted-elevations"], False),  # downstream, and higher
        (issued(90, 0), [], False),
        (issued(101, 1100), [], False),  # 100 ft upstream: a slope of 1% explains a foot
        (issued(102, 1100), ["accepted-elevations"], False),
        (issued(120, 3000), [], False),
        (issued(103, 1000, "NGVD29"), ["accepted-elevations"], False),
        (issued(103, 1000, "assumed"), [], False),
        (issued(103), [], False),
    ],
)
def test_a_flood_accepted_on_the_stream(theirs, questions, noted):
    found = knowing(HOUSE, stream={"name": "Dry Creek", "station_ft": 1000, "permits": [theirs]})
    assert ([each.id for each in found.questions], bool(found.notes)) == (questions, noted)


def test_a_flood_accepted_on_the_parcel_matters_until_the_floor_clears_it():
    assert asked(HOUSE, parcel_permits=[issued(102)]) == ["accepted-elevations"]
    assert asked(HOUSE | {"buildings": permit(lowest_floor_ft=102)["buildings"]}, parcel_permits=[issued(102)]) == []


def test_a_flood_lowered_since_an_earlier_revision():
    def earlier(bfe_ft, datum="NAVD88"):
        return [{"number": 1, "datum": datum, "bfe_ft": bfe_ft}, {"number": 2, "datum": "NAVD88", "bfe_ft": 100}]

    assert [asked(HOUSE, revisions=earlier(ft)) for ft in (99, 100.09, 100.1)] == [[], [], ["revised-flood"]]
    assert asked(HOUSE, revisions=earlier(100, "NGVD29")) == ["revised-datum"]


@pytest.mark.parametrize(
    ("job", "on", "questions"),
    [
        ({"name": "House", "work": "improvement", "cost_usd": 90_000}, "2025-04-15", ["earlier-permits"]),
        ({"name": "Dwelling", "work": "repair", "cost_usd": 90_000}, "2025-04-15", ["earlier-permits"]),
        ({"name": "House", "work": "improvement", "cost_usd": 9_000}, "2025-04-15", []),
        ({"name": "House", "work": "improvement", "cost_usd": 90_000}, "2015-04-15", []),
        ({"name": "House", "work": "new"}, "2015-04-15", ["earlier-permits"]),
        ({"name": "Residence", "work": "new", "use": "residential"}, "2015-04-15", ["earlier-permits"]),
        ({"name": "Barn", "work": "new", "use": "agricultural"}, "2015-04-15", []),
    ],
)
def test_earlier_permits_on_the_parcel_count_though_the_applicant_leaves_them_out(job, on, questions):
    improved = {"work": "improvement", "market_value_usd": 200_000, "cost_usd": 90_000, "built_under_ordinance": "no"}
    study = HOUSE | {"buildings": permit(lowest_floor_ft=97, no_earlier_work=True, **improved)["buildings"]}
    assert (asked(study), asked(study, parcel_permits=[issued(on=on, buildings=[job])])) == ([], questions)


@pytest.mark.parametrize(
    ("study", "stated", "seal", "outcome"),
    [
        (REACH, "engineer", {"sealed": True}, "meets"),
        (REACH, "engineer", {"sealed": False}, "needs-judgement"),
        (REACH, "surveyor", {"sealed": False, "license": "AZ 1"}, "needs-judgement"),
        (HOUSE, "engineer", {"sealed": False, "license": "AZ 1"}, "needs-judgement"),
        (HOUSE, "surveyor", {"sealed": False}, "needs-judgement"),
        (HOUSE, "surveyor", {"sealed": False, "license": "AZ 1"}, "meets"),
        (HOUSE, None, {"sealed": False}, "meets"),
    ],
)
def test_the_seal_is_a_matter_of_judgement_that_reasons_can_answer(study, stated, seal, outcome):
    found = knowing(with_paperwork(study, certified_by=stated), seal=seal)
    assert (found.verdict, any(each.needs_ruling for each in found.findings)) == (outcome, False)


@pytest.mark.parametrize("later", [{"seal": {"sealed": False}}, {"unplaced_rise_ft": 1}, {}])
def test_assessing_anew_gives_what_assessing_would(later):
    earlier = knowing(REACH, seal={"sealed": True})
    anew, whole = reassess(Study.parse(REACH), earlier, Facts.parse(later)), knowing(REACH, **later)
    assert (sorted(anew.findings, key=str), anew.facts) == (sorted(whole.findings, key=str), whole.facts)


def test_bad_facts_are_refused_by_place():
    with pytest.raises(InputError, match=r"zones\[0\].share: 40 is outside 0 to 1"):
        Facts.parse({"zones": [{"zone": "AE", "share": 40}]})


def test_a_floodway_near_the_parcel_may_be_on_the_stream_whose_channel_is_built_in():
    study = at(REACH, zone="AE", mapped_floodway="none", effective_bfe_ft=106)
    study["buildings"] = [house(left_ft=190, right_ft=205)]
    assert ["mapped-floodway" in asked(study, floodway_nearby=near) for near in (True, False)] == [True, False]
    assert knowing(at(study, floodway_bfe_ft=106.7)).in_floodway


def test_a_floodway_that_is_not_on_the_map_does_not_excuse_a_second_rise():
    study, stream = (
        at(REACH, zone="AE", mapped_floodway="outside", effective_bfe_ft=106),
        {"name": "Dry Creek", "permitted_rise_ft": 0.9},
    )
    assert asked(study, stream=stream, floodway_nearby=True) == []
    assert knowing(study, stream=stream, floodway_nearby=False).verdict == "needs-judgement"


def test_zone_ao_on_the_parcel_is_asked_about_though_zone_ae_ranks_higher():
    assert asked(HOUSE, zones=zones(AE=0.02, AO=0.98)) == ["mapped-zone"]


def test_a_known_flood_is_not_escaped_by_a_method_that_gives_none():
    def study(floor_ft):
        return documented(permit("nfip", {"method": "above-grade"}, highest_grade_ft=96, lowest_floor_ft=floor_ft))

    earlier = [{"number": 1, "datum": "NAVD88", "bfe_ft": 103}]
    assert (asked(study(102.99)), asked(study(103), parcel_permits=[issued(103)])) == ([], [])
    assert asked(study(102.99), parcel_permits=[issued(103)]) == ["accepted-elevations"]
    assert asked(study(102.99), revisions=earlier) == ["revised-flood"]


def test_a_flood_accepted_on_the_parcel_bears_on_a_loma_with_no_building():
    site = {"purpose": "loma", "lowest_ground_ft": 108.6, "paperwork": {"map_datum": "NAVD88"}}
    study = documented(at(level_3(count=5, rules="nfip"), **site))
    assert (asked(study), asked(study, parcel_permits=[issued(111)])) == ([], ["accepted-elevations"])


@pytest.mark.parametrize(("listed", "cost_usd"), [(("2025-01-10", 20_000), 19_000), (("2024-03-10", 40_000), None)])
def test_a_listed_job_answers_for_one_permit_and_is_no_older_than_it(listed, cost_usd):
    improved = {"work": "improvement", "market_value_usd": 100_000, "cost_usd": 20_000, "built_under_ordinance": "no"}
    study = HOUSE | {"buildings": permit(lowest_floor_ft=97, earlier_work=[listed], **improved)["buildings"]}
    jobs = [{"name": "House", "work": "improvement", "cost_usd": usd} for usd in (listed[1], cost_usd) if usd]
    permits = [issued(on="2025-01-10", buildings=[job]) for job in jobs]
    assert (asked(study), asked(study, parcel_permits=permits)) == ([], ["earlier-permits"])
