"""Peaks from the USGS Water Data API, and from tables that also give a stage."""

import json

import pytest

from hydraulics.core.errors import InputError
from hydraulics.formats import grids
from hydraulics.formats.peaks import read_peaks
from hydraulics.formats.workbooks import table_text
from tests.downloads import PEAK_RECORDS, peaks_csv, peaks_json


def peaks(text):
    return [(row.cells["water_year"], row.cells["q_cfs"], row.cells.get("codes")) for row in read_peaks(text)]


@pytest.mark.parametrize(
    "text",
    [
        peaks_json(),
        peaks_json(numberMatched=4, links=[{"rel": "self"}]),
        peaks_csv(),
        peaks_csv(lambda words: f'"{words}"'),
        peaks_csv(lambda words: '"' + json.dumps(words).replace('"', '""') + '"'),
        peaks_csv(lambda words: "{" + ",".join(words) + "}"),
        peaks_csv(lambda words: '"' + ", ".join(words) + '"'),
        peaks_csv(" ".join).replace(",000", ",").replace(",", ";").replace(".5", ",5"),
    ],
    ids=range(8),
)
def test_the_api_gives_discharges_by_water_year_with_their_codes(text):
    assert peaks(text) == [(1891, 1200, "7,Bm"), (1991, 80.5, None), (1992, 0, "6")]


def test_metric_peaks_are_converted():
    assert peaks(peaks_json().replace("ft^3", "m^3"))[0][1] == pytest.approx(1200 * 35.31467)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (peaks_json(links=[{"rel": "next"}]), "one page of a longer answer"),
        (peaks_json(numberMatched=90), "one page of a longer answer"),
        (peaks_json(PEAK_RECORDS[1:2]), "no discharges"),
        (peaks_json().replace("09000000", "09000001", 1), "2 stations"),
        (peaks_json().replace("HISTORIC", "ODD"), "Feature 1: the qualifier “ODD”"),
        (peaks_json().replace("80.5", "x"), "Feature 3, value"),
        (peaks_json().replace("water_year", "day"), "Feature 1 has no water_year"),
        (peaks_csv().replace("ft^3/s", "ft"), "Row 2: “ft” is not a unit of discharge"),
        ("date,peak\n4/10/1954,5\n4/3/1960,6", "could be 1954-04-10 or 1954-10-04"),
    ],
    ids=range(9),
)
def test_what_could_be_misread_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_peaks(text)


def test_a_stage_is_passed_over():
    assert peaks("Year,Gage Height (ft),Peak\n1990,7.1,200\n1991,6.2,") == [(1990, 200, None)]
    assert peaks("Year\tPeak\tStage\n1990\t2,080\t7.1") == [(1990, 2080, None)]


@pytest.mark.parametrize(
    ("dates", "years"),
    [
        (("4/10/1954", "4/13/1960"), [1954, 1960]),
        (("4/10/1954", "13/4/1960"), [1955, 1960]),
        (("4/10/1954", "4/3/1955"), [1954, 1955]),
        (("4/3/1954", "11/12/1960"), [1954, 1961]),
    ],
)
def test_the_whole_column_says_which_number_is_the_month(dates, years):
    assert [year for year, *_ in peaks("date,peak\n" + "\n".join(f"{date},5" for date in dates))] == years


def test_the_reference_files(reference):
    def read(name):
        return peaks(table_text((reference / "files/peaks" / name).read_bytes()))

    record = read("peaks-api.json")
    assert record == read("peaks-api-both.csv") and record[-1] == (2020, 260, "6")
    assert [codes for *_, codes in record] == [None] * 20 + ["6"] * 20
    record = read("with-gage-height.csv")
    assert [year for year, *_ in record] == list(range(1947, 1972)) and record[0][1] == 2080


def test_junk_is_refused_by_its_first_rows(monkeypatch):
    read, line = [], grids.Line
    monkeypatch.setattr(grids, "Line", lambda *fields: read.append(fields[0]) or line(*fields))
    with pytest.raises(InputError, match=r"Row \d+"):
        read_peaks("year,cfs\n" + "x,y\n" * 499_000)
    assert len(read) < 20_000
