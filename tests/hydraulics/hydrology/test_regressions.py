"""The USGS and ITD regional methods, against their worked examples."""

import csv
from math import log10, sqrt

import pytest
from pytest import approx

from hydraulics.core.errors import InputError
from hydraulics.hydrology.extrapolation import extrapolate_500
from hydraulics.hydrology.methods import WAYS
from hydraulics.hydrology.regional import REGIONAL, RegionalSet, regional_method
from hydraulics.hydrology.snowmelt import IdahoSmallArea

GAGE = {"gage_floods": [(2, 500), (5, 1000), (10, 2000), (25, 3000), (50, 4000), (100, 5000)], "gage_years": 30}
BLOOM = {"region": 1, "area_sqmi": 3.15, "forest_pct": 100}
TARGHEE = {"region": 6, "area_sqmi": 10.5, "lakes_pct": 0.4, "latitude_deg": 44.7, "forest_pct": 44}
COTTONWOOD = {"region": 3, "area_sqmi": 6.53, "forest_pct": 0, "latitude_deg": 43.85}
SPRING_VALLEY = {"region": 2, "area_sqmi": 20.9, "precipitation_in": 14, "mean_elevation_ft": 3990, "skew": 0}
# The legible rows of FEMA 265's table 1.
WENDY_RUN = [
    (20.39, 5310),
    (16.3, 4612),
    (14.9, 4090),
    (12.6, 3605),
    (10.1, 3055),
    (9.1, 2825),
    (14.3, 3965),
    (12.9, 3670),
]


def estimate(method, **inputs):
    return WAYS[method].inputs.parse(inputs).estimate()


def codes(result):
    return {warning.code for warning in result.warnings}


def test_a_gage_is_weighted_by_years_in_logarithms():
    # Region 13 gives 6,273 cfs at 17 sq mi, and is worth 16.1 years.
    by_hand = 10 ** ((30 * log10(5000) + 16.1 * log10(6273)) / 46.1)
    assert estimate("az-1994", region=13, area_sqmi=17, gage_area_sqmi=17, **GAGE).base_q_cfs == approx(by_hand, abs=1)
    for ratio in (0.5, 1.5):
        moved = estimate("az-1994", region=13, area_sqmi=17 * ratio, gage_area_sqmi=17, **GAGE)
        assert moved.base_q_cfs == approx(by_hand * ratio**0.5, abs=1)


@pytest.mark.parametrize("area_sqmi", [8.4, 25.6])
def test_a_gage_too_far_away_is_not_used(area_sqmi):
    result = estimate("az-1994", region=13, area_sqmi=area_sqmi, gage_area_sqmi=17, **GAGE)
    assert result.q_cfs == estimate("az-1994", region=13, area_sqmi=area_sqmi).q_cfs
    assert codes(result) == {"gage-too-far"}


@pytest.mark.parametrize(
    ("floods", "peakfq_500"),
    [((5004, 8278, 10660, 13840, 16310, 18850), 25_080), ((1195, 1722, 2097, 2599, 2993, 3403), 4_436)],
)
def test_the_500_year_extrapolation_recovers_a_log_pearson_curve(floods, peakfq_500):
    assert extrapolate_500(dict(zip((2, 5, 10, 25, 50, 100), floods, strict=True)))[0] == approx(peakfq_500, rel=1e-3)


def test_arizona_gives_a_500_year_flood():
    assert estimate("az-1994", region=13, area_sqmi=17).q_cfs[500] == approx(10_791, rel=1e-3)


def test_metric_input_gives_example_g1():
    result = estimate("az-1994", region=12, area_sqmi="284.899 km²", mean_elevation_ft="1,798.32 m")
    assert result.base_q_cfs == approx(20_410, abs=1)
    with pytest.raises(InputError, match="not a number"):
        estimate("az-1994", region=13, area_sqmi="5 m")


def test_the_2014_example_for_region_4():
    result = estimate("az-2014", region=4, area_sqmi=5499, precipitation_in=19.6, mean_elevation_ft=5573)
    assert result.base_q_cfs == approx(149_714, abs=1)
    assert codes(result) == {"one-transcription"}
    assert "one transcription" in result.method.limits


def test_a_prediction_interval_by_hand():
    # Region 1's 2-year flood at 10 sq mi, where x = (1, 1). Student's t for 39 degrees of freedom is 1.6849.
    error = sqrt(0.0990511 + 0.0206944 - 2 * 0.0108026 + 0.0065542)
    result = estimate("az-2014", region=1, area_sqmi=10)
    assert result.band.high_cfs[2] == approx(17.4 * 10**0.655 * 10 ** (1.6849 * error), rel=1e-4)


def test_without_a_covariance_the_band_is_the_average_error():
    result = estimate("navajo-2006", region="high", area_sqmi=10)
    assert result.band.high_cfs[2] / result.q_cfs[2] == approx(10**0.208, rel=1e-3)


def test_every_current_equation_equals_its_transcription(reference):
    basin = {"area_sqmi": 30, "precipitation_in": 22, "mean_elevation_ft": 5000, "min_elevation_ft": 4000}
    basin |= {"forest_pct": 40, "basin_slope": 0.1}
    symbols = {"CONTDA": 30, "DRNAREA": 30, "PRECIP": 22, "PRECPRIS10": 22, "ELEV": 5000, "MINBELEV": 4000}
    symbols |= {"LC11FOREST": 40, "BSLDEM30ff": 0.1, "log10": log10}
    rows = list(csv.DictReader((reference / "tables" / "usgs_regression_az_id.csv").read_text().splitlines()))
    assert len(rows) == 127
    for row in rows:
        key = "navajo-2006" if "Navajo" in row["report"] else {"AZ": "az-2014", "ID": "id-2016"}[row["state"]]
        region = row["region"].replace("Navajo", "").replace("HighElev", "high").replace("_", "-")
        equations = REGIONAL[key].equations
        equation = equations.regions[region].equations[round(1 / float(row["aep"]), 2)]
        terms = (float(row[f"b{i}"]) * eval(row[f"term{i}"].replace("^", "**"), symbols) for i in "123" if row[f"b{i}"])
        assert equations.log_q(equation, basin) == approx(float(row["b0_log10"]) + sum(terms), abs=1e-6)


def test_another_state_is_only_data():
    words = dict.fromkeys(("title", "blurb", "state", "citation", "limits"), "Example")
    region = {"name": "All", "ranges": {"area_sqmi": [1, 50]}}
    region["equations"] = {100: {"coefficient": 200, "powers": {"area_sqmi": 0.5}, "error": 40}}
    method = regional_method("xx", RegionalSet.parse(words | {"regions": {"1": region}}))
    result = method.parse({"region": 1, "area_sqmi": 100}).estimate()
    assert (result.base_q_cfs, codes(result)) == (approx(2_000), {"out-of-range"})


def test_bloom_creek():
    assert estimate("id-1973", **BLOOM).q_cfs == approx({10: 133.9, 25: 174.1, 50: 200.8}, abs=0.1)


def test_targhee_creek_with_its_gage_and_an_added_error():
    assert estimate("id-1973", **TARGHEE).q_cfs[25] == approx(136, abs=0.5)
    assert estimate("id-1973", **TARGHEE, added_errors=1).q_cfs[25] == approx(191, rel=0.01)
    assert estimate("id-1973", **TARGHEE, gage_q10_cfs=335, gage_area_sqmi=20.8).q_cfs[25] == approx(201, rel=0.01)


def test_cottonwood_creek_takes_the_tangent():
    result = estimate("id-1973", **COTTONWOOD)
    assert (result.q_cfs[10], result.q_cfs[50]) == approx((172.6, 258.8), abs=0.1)
    assert codes(result) == {"little-forest"}
    # The printed 143 and 214 are those of 30% forest.
    assert estimate("id-1973", **COTTONWOOD | {"forest_pct": 30}).q_cfs[50] == approx(214, abs=0.5)


def test_wri_7_73_gives_no_base_flood():
    with pytest.raises(InputError, match="does not give the 100-year flood"):
        _ = estimate("id-1973", **BLOOM).base_q_cfs


def test_spring_valley_creek():
    result = estimate("id-1981", **SPRING_VALLEY)
    assert result.figures == approx({"mean_log10": 2.026, "sd_log10": 0.354}, abs=1e-3)
    assert result.q_cfs[50] == approx(566, rel=0.005)


def test_over_30_percent_the_forest_factor_equals_the_unmodified_equation():
    mean = -0.037 + 0.839 * log10(400) + 0.834 * log10(30)
    deviation = 0.600 - 0.157 * log10(61) - 0.123 * log10(30) + 0.060 * log10(12)
    result = estimate("id-1981", region=2, area_sqmi=400, precipitation_in=30, forest_pct=60, january_low_f=12, skew=0)
    assert result.base_q_cfs == approx(10 ** (mean + 2.32635 * deviation), rel=1e-4)


def test_channel_geometry_by_hand():
    width = estimate("id-channel", region="width", bankfull_width_ft=20)
    assert width.base_q_cfs == approx(3.21 * 20**1.61)
    assert (width.band.high_cfs[100], width.band.low_cfs[100]) == approx((1.95 * 399.2, 0.51 * 399.2), rel=0.01)
    basin = estimate("id-channel", region="basin", bankfull_width_ft=20, area_sqmi=10, rainfall_2yr_in=1.5)
    assert basin.base_q_cfs == approx(4.65 * 10**0.37 * 1.5**0.78 * 20**0.99)


def test_the_snowmelt_example_and_the_higher_reading():
    site = {"area_sqmi": 6.5, "exposure": "NW", "cover_pct": 120}
    assert estimate("id-snowmelt", **site).figures == {"runoff_factor_pct": 65}
    assert estimate("id-snowmelt", **site, snowmelt_cfs=80, thunderstorm_cfs=120).q_cfs == {50: 120}


@pytest.mark.parametrize(("area_sqmi", "q_cfs", "warned"), [(8.5, 2_655, {"beyond-limits"}), (12, 3_493, set())])
def test_wendy_run(area_sqmi, q_cfs, warned):
    result = estimate("area-fit", area_sqmi=area_sqmi, points=WENDY_RUN, source="Table 1")
    assert (result.base_q_cfs, codes(result)) == (approx(q_cfs, abs=1), warned)


@pytest.mark.parametrize(
    ("method", "inputs", "code"),
    [
        ("az-2014", {"region": 5, "area_sqmi": 3000}, "out-of-range"),
        ("id-2016", {"region": 3, "area_sqmi": 30, "watershed": "urban"}, "unsuited-watershed"),
        ("id-1973", BLOOM | {"area_sqmi": 201}, "out-of-range"),
        ("id-1981", SPRING_VALLEY | {"area_sqmi": 0.4}, "out-of-range"),
        (
            "area-fit",
            {"area_sqmi": 3, "points": [(1, 100), (2, 900), (4, 400), (8, 1000)], "source": "x"},
            "not-straight",
        ),
    ],
)
def test_limits_are_warned_of(method, inputs, code):
    assert code in codes(estimate(method, **inputs))


@pytest.mark.parametrize(
    ("method", "inputs", "cause"),
    [
        ("az-1994", {"region": 13, "area_sqmi": 5, **GAGE}, "gage_area_sqmi"),
        ("az-2014", {"region": 4, "area_sqmi": 5}, "needs this"),
        ("id-1973", COTTONWOOD | {"region": 8}, "forest_exponent"),
        ("id-1981", SPRING_VALLEY | {"region": 1, "area_sqmi": 251}, "no equation above 250"),
        ("id-snowmelt", {"area_sqmi": 1, "exposure": "N", "cover_pct": 0, "snowmelt_cfs": 9}, "give both"),
        ("area-fit", {"area_sqmi": 3, "points": [(1, 900), (2, 500), (4, 400)], "source": "x"}, "to the power"),
    ],
)
def test_refusals_say_why(method, inputs, cause):
    with pytest.raises(InputError, match=cause):
        estimate(method, **inputs)


@pytest.mark.parametrize(("area", "doubted"), [(25, False), (1920, True)])
def test_acres_typed_for_a_small_area_are_doubted(area, doubted):
    warnings = IdahoSmallArea(area_sqmi=area, exposure="N", cover_pct=100).estimate().warnings
    assert ("not-a-small-area" in [each.code for each in warnings]) == doubted
