import re
from pathlib import Path

import pytest

from hydraulics.criteria.guide import Questions
from hydraulics.criteria.paperwork import checklist_for
from hydraulics.rules.book import rule_book
from hydraulics.rules.checklist import CHECKLIST
from hydraulics.rules.provisions import DEFINITIONS, RULE_SETS, options, rule_set
from hydraulics.study.document import Study
from tests.cases import at, documented, outcomes, permit, with_paperwork
from tests.examples import assessed, finding, house, level_2, level_3, pad

CONTOURS = {"method": "contour", "water": "stream", "interval_ft": 2, "first_edge_ft": 99, "second_edge_ft": 99}
CONTOURS |= {"follows_contours": "yes", "source": "County map", "datum": "NAVD88"}
SURVEY = level_3(rules="nfip", buildings=[house()])


@pytest.mark.parametrize(
    ("case", "outcome"),
    [
        ({"site": {"lots": 50, "acres": 5}}, "meets"),
        ({"site": {"lots": 51}}, "fails"),
        ({"site": {"acres": 5.01}}, "fails"),
        ({"site": {"acres": None}}, "not-checked"),
        ({"site": {"lots": 76}}, "fails"),  # FEMA 265, figures 3 to 7
        ({"site": {"lots": 12, "acres": 6.7}}, "fails"),
        ({"site": {"lots": 76, "avoids_floodplain": "open-space"}}, "needs-judgement"),
        ({"site": {"acres": 5.6, "avoids_floodplain": "high-ground"}}, "needs-judgement"),
        ({"site": {"acres": 6, "avoids_floodplain": "high-ground", "purpose": "loma"}}, "fails"),
        ({"site": {"purpose": "insurance"}}, "fails"),
        ({"site": {"zone": "AE"}}, "fails"),
        ({"site": {"crossing": True}}, "needs-judgement"),
        ({"site": {"acres": 2.01}, "local": {"large_project_acres": 2}}, "fails"),
        ({"local": {"simplified_methods_barred": True}}, "fails"),
        ({"rules": "arizona"}, "needs-judgement"),
    ],
)
def test_where_a_simplified_method_is_barred(case, outcome):
    assert outcomes(permit(flood=CONTOURS, **case))["analysis-level"] == outcome


@pytest.mark.parametrize("site", [{"acres": 6}, {"purpose": "lomr"}])
def test_a_refusal_names_the_methods_that_are_allowed(site):
    remedy = finding(permit(flood=CONTOURS, site=site), "analysis-level").remedy
    assert "HEC-RAS" in remedy
    assert "extrapolation" not in remedy


@pytest.mark.parametrize(
    ("site", "draft", "floor"),
    [
        ({"preliminary_bfe_ft": 100}, "meets", "meets"),
        ({"preliminary_bfe_ft": 100.01}, "meets", "fails"),
        ({"preliminary_bfe_ft": 101, "preliminary_appealed": True}, "needs-judgement", "needs-judgement"),
        ({"preliminary_bfe_ft": 101, "zone": "AE"}, "needs-judgement", "needs-judgement"),
        ({"preliminary_bfe_ft": 10}, "needs-judgement", "meets"),
    ],
)
def test_a_preliminary_study(site, draft, floor):
    found = outcomes(permit(site=site))
    assert (found["preliminary-data"], found["lowest-floor"]) == (draft, floor)


@pytest.mark.parametrize(
    ("study", "id", "outcome"),
    [
        (level_2(rules="nfip", count=1), "section-count", "meets"),
        (at(level_2(rules="nfip", count=1), lots=2), "section-count", "fails"),
        (level_2(rules="nfip", spacing=500, slope=0.004), "section-count", "meets"),
        (level_2(rules="nfip", spacing=500.01, slope=0.004), "section-count", "fails"),
        (level_2(rules="nfip", spacing=1000, slope=0.001), "section-count", "meets"),
        (level_2(rules="nfip", spacing=1010, slope=0.001), "section-count", "fails"),
        (at(SURVEY, datum="assumed"), "datum", "meets"),
        (at(SURVEY, datum="assumed", purpose="insurance"), "datum", "fails"),
        (at(SURVEY, datum="assumed", zone="AE"), "datum", "fails"),
        (permit(site={"datum": "assumed"}, local={"assumed_datum_barred": True}), "datum", "fails"),
        (with_paperwork(SURVEY, map_datum="NAVD88"), "datum", "meets"),
        (with_paperwork(SURVEY, map_datum="NGVD29"), "datum", "needs-judgement"),
        (at(SURVEY, purpose="loma"), "datum", "not-checked"),
        (SURVEY, "benchmark", "not-checked"),
        (with_paperwork(SURVEY, benchmark="BM 1"), "benchmark", "not-checked"),
        (with_paperwork(SURVEY, benchmark="BM 1", benchmark_ft=110), "benchmark", "meets"),
        (with_paperwork(SURVEY, benchmark="BM 1", benchmark_ft=11_000), "benchmark", "needs-judgement"),
        (SURVEY, "certifier", "not-checked"),
        (with_paperwork(SURVEY, certified_by="nobody"), "certifier", "fails"),
        (with_paperwork(SURVEY, certified_by="surveyor"), "certifier", "meets"),
        (with_paperwork(at(SURVEY, mapped_floodway="inside"), certified_by="surveyor"), "certifier", "fails"),
        (with_paperwork(at(SURVEY, mapped_floodway="inside"), certified_by="engineer"), "certifier", "meets"),
        (permit(site={"purpose": "loma"}), "certifier", "not-checked"),
    ],
)
def test_what_a_study_rests_on(study, id, outcome):
    assert outcomes(study)[id] == outcome


def rising(total_ft, **site):
    """A house on the bench, with other development that brings the rise to this total."""
    own_ft = max(section.rise_ft for section in assessed(SURVEY).results.sections)
    return at(SURVEY, earlier_rise_ft=total_ft - own_ft, **site)


@pytest.mark.parametrize(
    ("total_ft", "zone", "rules", "rise", "clomr"),
    [
        (1.00, "AE", "nfip", "meets", None),
        (1.01, "AE", "nfip", "fails", "fails"),
        (1.05, "A", "nfip", "needs-judgement", "needs-judgement"),
        (1.05, "A", "arizona", "fails", "fails"),
    ],
)
def test_cumulative_rise_and_when_a_clomr_is_needed(total_ft, zone, rules, rise, clomr):
    study = rising(total_ft, zone=zone) | {"rules": rules}
    found = outcomes(study)
    assert (found["rise"], found.get("clomr"), "lomr" in found) == (rise, clomr, zone == "AE")
    assert zone == "AE" or "federal text is unclear" in finding(study, "clomr").reason


def test_any_rise_in_a_floodway_needs_a_clomr():
    study = at(SURVEY, zone="AE", mapped_floodway="inside")
    assert finding(study, "clomr").outcome == "fails"
    assert finding(with_paperwork(study, clomr="25-09-0001R"), "clomr").outcome == "needs-judgement"
    assert "clomr" not in outcomes(at(study, mapped_floodway="outside"))


def test_a_rebuilt_floodway_matches_within_a_tenth():
    study = level_3(rules="idaho")
    study["flood"]["floodway"] = True
    ours = round(assessed(study).results.sections[1].floodway.wse_ft, 2)
    rows = [("1", ours - 0.10), ("1", ours + 0.11), ("9", ours)]
    found = [outcomes(with_paperwork(study, published_floodway=[row]))["rebuilt-floodway"] for row in rows]
    assert found == ["meets", "fails", "not-checked"]


@pytest.mark.parametrize(
    ("purpose", "case", "outcome"),
    [
        ("loma", {"lowest_grade_ft": 100}, "meets"),
        ("loma", {"lowest_grade_ft": 99.99}, "fails"),
        ("loma", {}, "not-checked"),
        ("loma", {"lowest_grade_ft": 105, "flood": CONTOURS}, "not-checked"),
        ("loma", {"lowest_grade_ft": 1000}, "needs-judgement"),
        ("lomr-f", {"lowest_grade_ft": 100}, "meets"),
        ("lomr-f", {"lowest_grade_ft": 99.99}, "fails"),
        ("lomr-f", {"lowest_grade_ft": 100, "basement_floor_ft": 99.99}, "fails"),
        ("lomr-f", {"lowest_grade_ft": 100, "site": {"mapped_floodway": "inside"}}, "fails"),
        ("lomr-f", {"lowest_grade_ft": 100, "site": {"zone": "AE"}}, "not-checked"),
    ],
)
def test_removal_from_the_map(purpose, case, outcome):
    assert outcomes(at(permit(work="none", **case), purpose=purpose))[purpose] == outcome


@pytest.mark.parametrize(
    ("ground_ft", "fills", "outcome"),
    [
        (100, [], "meets"),
        (99.99, [], "fails"),
        (None, [], "not-checked"),
        (100, [{"name": "Pad", "top_ft": 101}], "fails"),
    ],
)
def test_removal_of_a_whole_parcel(ground_ft, fills, outcome):
    study = permit(site={"purpose": "loma", "lowest_ground_ft": ground_ft}) | {"buildings": [], "fills": fills}
    assert outcomes(study)["loma"] == outcome


def test_the_profile_governs_over_the_map_and_is_named():
    study = permit(site={"zone": "AE", "purpose": "loma"}, work="none", lowest_grade_ft=1502.2)
    study["flood"] |= {"bfe_ft": 1502.4, "map_bfe_ft": 1502}
    assert (finding(study, "loma").outcome, finding(study, "loma").limit) == ("fails", 1502.4)
    assert "1502.40 ft from Profile 12P. It governs" in assessed(study).results.working.answer


def test_the_checklist_asks_only_what_applies():
    def extra(study):
        return set(checklist_for(Study.parse(study))) - set(checklist_for(Study.parse(permit())))

    assert extra(permit(site={"alters_watercourse": True})) == {"watercourse-notice", "watercourse-capacity"}
    assert extra(permit(site={"zone": "AH", "lots": 2})) == {"drainage-paths", "subdivision"}
    assert extra(permit(use="manufactured-home", on_piers=True)) == {"home-foundation"}
    assert extra(permit("arizona", use="manufactured-home", on_piers=True)) == {
        "home-foundation",
        "home-installation",
        "pier-scour",
    }
    assert extra(level_2(floodway="conveyance", fills=[pad()])) == {"administrative-floodway", "other-development"}


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [
        ({"answer": "yes", "note": "Letters of May 2"}, "meets"),
        ({"answer": "yes"}, "not-checked"),
        ({"answer": "no"}, "fails"),
        (None, "not-checked"),
    ],
)
def test_the_checklists_answers_decide_the_verdict(answer, verdict):
    study = documented(permit(site={"alters_watercourse": True}))
    answers = study["site"]["paperwork"]["checklist"]
    del answers["watercourse-notice"]
    answers |= {"watercourse-notice": answer} if answer else {}
    assert assessed(study).verdict == verdict


@pytest.mark.parametrize(
    ("answers", "words"),
    [
        ({"zone": "A"}, "applies, because"),
        ({"area_sqmi": 0.25, "q_cfs": 500}, "does not apply"),
        ({"area_sqmi": 0.26}, "applies, because"),
        ({"area_sqmi": 0.25, "q_cfs": 501}, "applies, because"),
        ({"area_sqmi": 0.25, "q_cfs": 500, "designated": True}, "applies, because"),
        ({"area_sqmi": 0.25}, "not yet known"),
    ],
)
def test_the_guide_says_whether_arizonas_standard_applies(answers, words):
    assert words in Questions.parse({"rules": "arizona", "zone": "X", "county": "Pima"} | answers).advise().standard


def test_the_guide_gives_example_e1s_floor_only_where_level_1_is_allowed():
    wash = {"rules": "arizona", "zone": "A", "acres": 1, "area_sqmi": 17, "county": "Cochise", "bed_ft": 4200}
    advice = Questions.parse(wash | {"highest_grade_ft": 4210}).advise()
    assert (advice.floor_ft, advice.level_1.setback_ft) == pytest.approx((4215.38, 228.3), abs=0.05)
    assert Questions.parse(wash | {"highest_grade_ft": 4216}).advise().floor_ft == 4217
    for change in ({"crossing": True}, {"zone": "AE"}, {"acres": 6}, {"purpose": "loma"}, {"rules": "idaho"}):
        advice = Questions.parse(wash | change).advise()
        assert (advice.level_1, {each.id: each.outcome for each in advice.methods}["level-1"]) == (None, "fails")


def test_the_manual_lists_every_rule_as_the_data_has_it():
    docs = Path(__file__).parents[3] / "docs"
    assert (docs / "rule-book.md").read_text(encoding="utf-8") == rule_book(), "python -m hydraulics.rules.book"
    assert set(DEFINITIONS) == {name for each in RULE_SETS for name in (*rule_set(each), *options(each))}
    explained = set(re.findall(r"`([\w-]+)`", (docs / "rules.md").read_text(encoding="utf-8")))
    assert {definition.finding for definition in DEFINITIONS.values()} <= explained


def test_no_citation_that_was_never_read_is_printed_as_if_it_had_been():
    cited = " ".join(each.citation for name in RULE_SETS for each in (*rule_set(name).values(), *CHECKLIST.values()))
    assert not re.search(r"48-36(09|13|45)|Technical Bulletin 1\d(?! \(unverified\))|70\.3", cited)
