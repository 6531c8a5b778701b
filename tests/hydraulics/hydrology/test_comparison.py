"""A study's discharge beside FEMA's, the regressions' and the envelope."""

import pytest
from pytest import approx

from hydraulics.core.errors import InputError
from hydraulics.criteria.assessment import Assessment
from hydraulics.hydrology.comparison import SiteComparison, crippen_bue_cfs
from hydraulics.hydrology.stated import StatedDischarge
from hydraulics.study.document import Study
from tests.examples import assessed, finding, level_2, level_3


def stated(q_cfs, **compare):
    return level_2(discharge={"method": "stated", "q_cfs": q_cfs, "source": "A model", "compare": compare})


@pytest.mark.parametrize(("q_cfs", "outcome"), [(2_999, "fails"), (3_000, "meets")])
def test_against_the_effective_discharge(q_cfs, outcome):
    assert finding(stated(q_cfs, effective_cfs=3_000), "discharge-effective").outcome == outcome


@pytest.mark.parametrize(
    ("q_cfs", "basin", "outcome"),
    [
        # Region 13 gives 6,273 cfs. Its 48% error is a factor of exp(√ln(1 + 0.48²)) = 1.577, down to 3,978.
        (3_985, {"az_1994_region": 13}, "meets"),
        (3_970, {"az_1994_region": 13}, "fails"),
        (3_970, {"az_1994_region": 13, "watershed": "alluvial-fan"}, "needs-judgement"),
        (100, {"az_1994_region": 10}, "needs-judgement"),
        (100, {"az_1994_region": 11, "evaporation_in": 50}, "needs-judgement"),
        (7_000, {"az_1994_region": 10}, "meets"),
        (3_000, {"az_2014_region": 5}, "fails"),
    ],
)
def test_against_a_regression(q_cfs, basin, outcome):
    assert finding(stated(q_cfs, area_sqmi=17, **basin), "discharge-regression").outcome == outcome


def test_the_envelope_is_advice_and_keeps_to_its_areas():
    assert finding(stated(12_000, area_sqmi=17, envelope_region=14), "discharge-envelope").advisory
    assert (crippen_bue_cfs("16", 0.8), crippen_bue_cfs("15", 20)) == (approx(7_283, abs=1), None)


def test_the_comparison_takes_the_basin_from_the_method_and_survives_storage():
    discharge = {"method": "tr-55", "area_sqmi": 0.39, "rainfall_in": 6, "curve_number": 75, "tc_hr": 1.53}
    compare = {"az_2014_region": 5, "runoff_coefficient": 0.5, "intensity_in_hr": 2}
    assessment = assessed(level_3(discharge=discharge | {"compare": compare}))
    assert assessment.results.discharge.comparison.rivals[1].q_cfs == approx(0.39 * 640)
    assert Assessment.model_validate_json(assessment.model_dump_json()) == assessment
    with pytest.raises(InputError, match=r"discharge.compare.area_sqmi: The method above has 0.39"):
        Study.parse(level_3(discharge=discharge | {"compare": {"area_sqmi": 0.1}}))
    with pytest.raises(InputError, match=r"discharge.compare.mean_elevation_ft: To compare with az-1994"):
        Study.parse(level_3(discharge=discharge | {"compare": {"az_1994_region": 12}}))


def test_a_study_takes_a_bare_method_and_then_has_no_comparison():
    findings = assessed(level_2(discharge=StatedDischarge(q_cfs=900, source="A model"))).findings
    assert not [each for each in findings if each.id.startswith("discharge")]


@pytest.mark.parametrize(
    ("rules", "discharge", "outcome"),
    [
        ("idaho", {"method": "id-2016", "region": 3, "area_sqmi": 30}, "meets"),
        ("arizona", {"method": "id-2016", "region": 3, "area_sqmi": 30}, "needs-judgement"),
        ("nfip", {"method": "rational", "area_acres": 100, "runoff_coefficient": 1, "intensity_in_hr": 3}, "meets"),
        ("nfip", {"method": "rational", "area_acres": 700, "runoff_coefficient": 1, "intensity_in_hr": 3}, "fails"),
    ],
)
def test_the_method_finding(rules, discharge, outcome):
    assert finding(level_3(rules=rules, discharge=discharge), "discharge-method").outcome == outcome


def test_a_compared_gage_keeps_its_name_working_and_method():
    peaks = [(2000 + year, 10 ** (2 + year / 19)) for year in range(20)]
    found = SiteComparison.parse({"peaks": peaks, "source": "Dry Creek"}).compare(None)
    assert found.rivals[0].title == "Gage record (Bulletin 17C): Dry Creek"
    assert dict(found.rivals[0].tables[1].rows)["Mean of the logarithms"] == "2.5"
    assert [each.citation for each in found.methods] == ["Bulletin 17C"]
