"""StreamStats reports and Atlas 14 tables, and what they offer to the discharge methods."""

import re

import pytest

from hydraulics.core.errors import InputError
from hydraulics.formats.sources import read_source
from hydraulics.formats.workbooks import table_text
from tests.downloads import ATLAS_14, STREAMSTATS


def offered(text, method, field):
    return [offer.values[field] for offer in read_source(text).offers if offer.method == method]


def atlas(unit, heading, *rows):
    return "\n".join((f"Point precipitation frequency estimates ({unit})", heading, *rows))


SAVED = {
    "as it came": str,
    "padded": lambda text: text.replace("\n", ",,,\r\n"),
    "tabs": lambda text: text.replace(",", "\t"),
    "decimal commas": lambda text: re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(",", ";")),
    "no blank rows": lambda text: text.replace("\n\n", "\n"),
    "an empty column": lambda text: re.sub(r'(?m)^("[^"]*"|[^",\n]*),', r"\1,,", text),
    "a margin": lambda text: re.sub("(?m)^", ",", text),
}


@pytest.mark.parametrize("saved", SAVED)
def test_every_100_year_peak_is_offered_and_nothing_else(saved):
    text = SAVED[saved](STREAMSTATS)
    assert offered(text, "stated", "q_cfs") == [1000, 2000, 1400]
    first, _, averaged = offered(text, "stated", "source")
    assert all(words in first for words in ("Upland Region", "60% of the basin", "500 to 2,000 cfs", "outside"))
    assert all(words in averaged for words in ("Area-Averaged", "35.12345", "outside"))
    assert offered(text, None, "area_acres") == [8000] and offered(text, None, "mean_elevation_ft") == [6100.25]
    assert all(words in " ".join(read_source(text).notes) for words in ("suggested range", "several 100-year floods"))


def test_a_report_in_other_units_is_converted_or_not_used():
    text = STREAMSTATS.replace("ft^3/s", "m^3/s").replace("square miles", "square kilometers")
    assert offered(text, "stated", "q_cfs")[0] == pytest.approx(35_314.67)
    assert offered(text, None, "area_sqmi") == [pytest.approx(12.5 / 2.589988)]
    assert not offered(STREAMSTATS.replace("ft^3/s", "acre-ft"), "stated", "q_cfs")
    assert "mean_elevation_ft" not in read_source(STREAMSTATS.replace("feet", "thousand feet")).offers[-1].values


def test_two_drainage_areas_are_both_offered():
    assert offered(STREAMSTATS.replace('"ELEV"', '"CONTDA","","9","square miles"\n"ELEV"'), None, "area_sqmi") == [
        12.5,
        9,
    ]


def test_our_equations_are_not_offered_where_they_disagree_with_the_report():
    text = STREAMSTATS.replace("60.0 Percent Upland Region", "100.0 Percent Peak Region 1 High Elev 2014 5211")
    assert not offered(text, "az-2014", "region") and "does not give these flows" in " ".join(read_source(text).notes)


@pytest.mark.parametrize("saved", SAVED)
def test_the_estimate_comes_first_and_the_lower_bound_is_not_offered(saved):
    text = SAVED[saved](ATLAS_14)
    assert offered(text, "tr-55", "rainfall_in") == offered(text, "hydrograph", "rainfall_in") == [6, 7]
    assert ["upper bound" in offer.title for offer in read_source(text).offers] == [False] * 3 + [True] * 3
    assert offered(text, "tr-55", "other_storms")[0] == [(2, 1.92), (10, 3)]
    assert offered(text, "rational", "rainfall")[0] == [(15, 1.25), (60, 2), (1440, 6)]


@pytest.mark.parametrize(
    "text",
    [
        atlas("inches/hour", "by duration for ARI (years):, 2,100", "30-min:, 2.00,4.00", "24-hr:, 0.083,0.250"),
        atlas("millimeters", "by duration for AEP:, '1/2,'1/100", "30-min:, 25,50.8", "24-hr:, 50,152.4"),
        atlas("mm/hr", 'Duration,100,"1,000"', "24-hr,6.35,9", "30-min,101.6,150"),
    ],
)
def test_any_unit_becomes_a_depth_in_inches(text):
    assert offered(text, "rational", "rainfall") == [[(30, 2), (1440, 6)]]


def test_a_coarsely_rounded_intensity_gives_no_depth():
    text = atlas("millimeters/hour", ",2,100", "5-min:,90,200", "30-min:,50,102", "24-hr:,2,6")
    assert not offered(text, "tr-55", "rainfall_in") and "Download the depths" in read_source(text).notes[-1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("year,peak\n1990,5", "neither a StreamStats report nor"),
        (STREAMSTATS * 2, "Row 42: a second State/Region ID"),
        (STREAMSTATS.replace('"1400"', "1,400"), "Row 32: there are 4 values under 3"),
        (STREAMSTATS.replace('"1400"', "lots"), "Row 32: “lots” is not a number"),
        (STREAMSTATS[:80], "no characteristics or flows"),
        (ATLAS_14 * 2, "Row 31: a second table of the estimate"),
        (ATLAS_14.replace(" (inches)", ""), "must state one unit"),
        (ATLAS_14.replace("(inches)", "(inches/hour)"), "disagree"),
        (ATLAS_14.replace("(inches)", "(inches/hour)").replace("depth", "intensity"), "rises, as an intensity cannot"),
        (ATLAS_14.replace("1.92,", ""), "Row 11: there are 2 values under 3"),
        (ATLAS_14.replace("6.00", "0.60"), "Row 11: .* a rarer storm has less"),
        (ATLAS_14.replace("ARI (years):, 2,10,100", "AEP (%):, 1,2,10"), "Row 8: a row of return periods"),
    ],
    ids=range(12),
)
def test_what_could_be_misread_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_source(text)


@pytest.mark.parametrize(
    ("name", "method", "field", "values"),
    [
        ("streamstats/fort_valley_streamstats", "stated", "q_cfs", [1300]),
        ("streamstats/fort_valley_streamstats", "az-2014", "region", ["1"]),
        ("streamstats/mountain_dell_streamstats", "stated", "q_cfs", [1630]),
        ("streamstats/mountain_dell_streamstats", "az-2014", "region", ["2"]),
        ("atlas14/ann_arbor_All_Depth_English_PDS", "tr-55", "rainfall_in", [5.11, 6.16]),
        ("atlas14/ann_arbor_excel_PF_Depth_English_PDS", "tr-55", "rainfall_in", [5.09]),
        ("atlas14/champaign_PF_Depth_English_PDS", "tr-55", "rainfall_2yr_in", [3.07]),
        ("atlas14/lafayette_excel_PF_Intensity_English_PDS", "tr-55", "rainfall_in", [0.256 * 24]),
    ],
)
def test_real_downloads(reference, name, method, field, values):
    assert offered(table_text((reference / f"files/{name}.csv").read_bytes()), method, field) == values


@pytest.mark.parametrize(
    ("report", "parameters", "q_cfs", "method", "region"),
    [  # Each flow is from the published equation, for 100 square miles.
        (
            "2016 5083",
            ["LC11FOREST,Forest,50,percent", "PRECPRIS10,Precipitation,30,inches"],
            0.292 * 100**0.884 * 1.5**-2.92 * 30**1.8,
            "id-2016",
            "4",
        ),
        ("2016 5083", ["MINBELEV,Lowest ground,4000,feet"], 4000 * 100**0.478 * 4**-2.13, "id-2016", "7"),
        ("2006 5306", ["BSLDEM30ff,Slope,0.05,foot per foot"], 6030 * 100**0.45 * 0.05**0.784, "navajo-2006", "11"),
    ],
)
def test_the_codes_of_idahos_and_the_navajo_nations_equations(report, parameters, q_cfs, method, region):
    rows = [
        f"Peak-Flow Statistics Parameters,100.0 Percent Region {report}",
        "Parameter Code,Parameter Name,Value,Units",
        "DRNAREA,Drainage Area,100,square miles",
        *parameters,
        f"Peak-Flow Statistics Flow Report,100.0 Percent Region {report}",
        "Statistic,Value,Unit",
        f"1-percent AEP flood,{q_cfs:.0f},ft^3/s",
    ]
    offered = {each.method: each.values for each in read_source("\n".join(rows)).offers}
    assert offered[method]["region"] == region
