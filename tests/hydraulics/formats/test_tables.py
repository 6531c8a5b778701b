import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydraulics.core.errors import FieldError, InputError
from hydraulics.core.inputs import Column
from hydraulics.formats.peaks import read_peaks
from hydraulics.formats.surveys import read_reach, read_survey
from hydraulics.formats.tables import read_table, write_table
from hydraulics.formats.workbooks import table_text
from hydraulics.sections.survey import GROUND_ROWS

GROUND = ((0, 1010.5), (50, 1000), (1200, 1011))
POINTS = "section,station,elevation\n410.5*,0,9\n410.5*,5,1\n410.5*,9,9\n0.10,0,8\n0.10,5,0\n0.10,9,8\n"


def ground(data):
    return read_survey(table_text(data if isinstance(data, bytes) else data.encode()), n_channel=0.03)[0].points


@pytest.mark.parametrize(
    "data",
    [
        "0,1010.5\n50,1000\n1200,1011",
        "0 1010.5\n  50   1000\n\n1200 1011\n",
        "0, 1010.5\r50, 1000\r1200, 1011\r",
        "0\t1,010.5\n50\t1,000\n1,200\t1,011",
        "0\t1010.5\n50\t1000\n1200 1011",
        'Wash at Lot 7,\n\nELEVATION (ft),Sta.,Note\n"1,010.5",0,top\n1000,50,\n1011,12+00,"fence, wire"',
        "station;elevation\n0;1.010,5\n50;1000\n1200;1011\n;\n",
        "station,elevation\r\n0,1010.5\r\n50,1000\r\n1200,1011\r\n".encode("utf-16"),
        "station,elevation\n0,1010.5\n50,1000\n1200,1011".encode("utf-8-sig"),
        "Cañada del Oro\nstation,elevation\n0,1010.5\n50,1000\n1200,1011".encode("cp1252"),
        "sep=;\nStation;Elevation\n0;1010,5\n50;1000\n1200;1011",
        "0 1010,5\n50,0 1000\n1200 1011,0",
        "Wash at Lot 7\n\n0,1010.5\n50,1000\n1200,1011",
        "Wash at Lot 7\n0 1010.5\n50 1000\n1200 1011",
        "Date:,7/1/2024\nStation,Elev.\n(ft),(ft)\n0,1010.5\n50,1000\n1200,1011",
        "Sta (ft) Elev (ft) Note\n0 1010.5 top of bank\n50 1000\n1200 1011 fence",
        "Station    Ground Elev\n-------    -----------\n0+00       1010.5\n0+50       1000\n12+00      1011",
        "| Station | Elevation |\n|---|---|\n| 0 | 1010.5 |\n| 50 | 1000 |\n| 1200 | 1011 |",
        "StationFt,GroundElevation (ft NAVD88)\n0 ft,1010.5'\n50 ft,1000'\n1200 ft,1011'",
        ',station,elevation,note\n0,0,1010.5,"two\nlines"\n1,50,1000,12" pipe\n2,1200,1011,',
        "Decimal mark: comma\n0;1010,5\n50;1.000\n1.200;1.011",
        "Units: feet\nSurvey 200 meters below the road\nsta,elev\n0,1010.5\n50,1000\n1200,1011",
    ],
)
def test_the_same_ground_however_it_is_saved(data):
    assert ground(data) == GROUND


@pytest.mark.parametrize(
    "text",
    [
        "station (m),elevation_m\n0,3.048\n3.048,0\n6.096,3.048",
        "Station,Elevation\nm,m\n0+000,3.048\n0+003.048,0\n0+006.096,3.048",
        "Survey in metres\nstation,elevation\n0,3.048\n3.048,0\n6.096,3.048",
        "# units: m\n0,3.048\n3.048,0\n6.096,3.048",
        "0 m,3.048 m\n3.048 m,0 m\n6.096 m,3.048 m",
        "Station (ft),Elevation in cm\n0,304.8\n10,0\n20,304.8",
    ],
)
def test_meters_are_converted_where_stated_and_it_is_said(text):
    survey, notes = read_survey(text, n_channel=0.03)
    assert survey.points[2] == approx((20, 10))
    assert any("is converted to ft" in note for note in notes)


@pytest.mark.parametrize(
    ("data", "name", "guess"),
    [
        ("Cañada del Niño".encode("cp1252"), "Cañada del Niño", "Windows-1252"),
        ("Сечение ниже плотины".encode("cp1251"), "Сечение ниже плотины", "Windows-1251"),
        ("北京市朝阳区人民政府".encode("gbk"), "北京市朝阳区人民政府", "GBK"),
        ("서울특별시 강남구".encode("cp949"), "서울특별시 강남구", "Windows-949"),
        ("Cañada del Niño, ".encode() + "Peña".encode("cp1252"), "Cañada del Niño, Peña", "UTF-8 mixed with"),
    ],
)
def test_names_survive_a_guessed_encoding_and_the_guess_is_noted(data, name, guess):
    text = table_text(b"number;owner\r\n7;" + data).replace("\n", "\r\n")  # as a page's box sends it back
    table = read_table(text, [Column("number", text=True), Column("owner", text=True)])
    assert [row.cells["owner"] for row in table] == [name]
    (note,) = table.notes
    assert f"is read as {guess}" in note


def test_every_reader_notes_a_guessed_encoding():
    ground = table_text("Cañada\nsta,elev\n0,9\n5,0\n9,9\n".encode("cp1252"))
    watstore = table_text("N09480000       CAÑADA\n309480000       19500712   1200\n".encode("cp1252"))
    for notes in (
        read_survey(ground, n_channel=0.03)[1],
        read_reach(ground, "", {"n_channel": 0.03}).notes,
        read_peaks(watstore).notes,
    ):
        assert sum("Windows-1252" in note for note in notes) == 1
    assert table_text("Cañada\n".encode()) == "Cañada\n"


def test_what_is_skipped_is_noted():
    _, notes = read_survey("Lot 7\nsta,elev,rod\n0,9,1\n5,0,2\n9,9,3", n_channel=0.03)
    assert notes == ["Row 1 is taken as a title: “Lot 7”.", "The column “rod” is not used."]


def test_peaks_by_date_and_in_cubic_meters():
    rows = read_peaks("Date,Peak (m³/s)\n9/30/1990,1\nOct 1 1990,2")
    assert [(row.cells["water_year"], row.cells["q_cfs"]) for row in rows] == [
        (1990, approx(35.3147, abs=1e-4)),
        (1991, approx(70.6293, abs=1e-4)),
    ]


def test_peaks_in_thousands_are_refused():
    with pytest.raises(InputError, match="the title says “thousands of”"):
        read_peaks("Peaks in thousands of cfs\nyear,peak\n1990,5")


def test_a_thousands_comma_does_not_turn_a_peak_into_a_code():
    with pytest.raises(InputError, match="Row 2: “1,200” could be one number"):
        read_peaks("1989,900\n1990,1,200")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("station,elevation\n0,10\n\n5,low\n9,10", "Row 4, elevation_ft: “low” is not a number"),
        ("# A comment\n0,10\n#DIV/0!,0\n7,0\n9,10", "Row 3, station_ft"),
        ("0,10\n5,\n9,10", "Row 2 has no elevation. Each row needs: station, elevation"),
        ("0,10\n1,200,5\n1300,10", "Row 2 has 3 values"),
        ("1,0,10\n2,5,0\n3,9,10", "Row 1 has 3 values"),
        ("sta,elev\n0,10\n9,0\n5,10", "Row 4: Stations are out of order"),
        ("O,1O\n5,0\n9,10\n12,11", "Row 1"),
        ("0,1O\nsta,elev\n5,0\n9,10\n12,11", "Row 1"),
        ("0;1,010\n50;1,000\n90;1,011", "decimal comma or a thousands"),
        ("station,depth\n0,1\n5,3\n9,1", "no heading row"),
        ("Survey 200 meters below the road\nstation,elevation\n0,1\n5,0\n9,1", "meters"),
        ("x,z,elev\n0,1,1\n5,0,0\n9,1,1", "two columns"),
        (b"PK\x03\x04\x00", "Save the sheet as CSV"),
        ("", "at least 3 points"),
        ("sta,elev,\n0,9,m\n5,1,m\n9,9,m", "put the unit in each heading"),
        ("sta,elev,units\n0,9,ft\n5,1,m\n9,9,m", "put the unit in each heading"),
        ("Depths (ft)\n0,1\n5,3\n9,1", "no heading row"),
        ("1,0,10,0.03\n2,50,9,0.03\n3,90,10,0.03", "Row 1 has 4 values"),
        ("station,elevation (m)\n0,1\n5,0\n9,1", "station_ft has no unit"),
        ("Elevations in meters\nstation,elevation\n0,1\n5,0\n9,1", "speaks of meters"),
        ("sta,elev,units\n0,1,m\n5,0,m\n9,1,m", "put the unit in each heading"),
        ("sta,elev (yd)\n0,1\n5,0\n9,1", "no heading row"),
        ("0,1\n5 m,0\n9,1", "some have none"),
        ("sta (ft),elev\n0,1\n5 m,0\n9,1", "Row 3, station_ft: “5 m” is not in the unit"),
        ("sta,elev,note\n0,1,010.5\n5,990\n9,999", "Row 2: “1,010.5” could be one number"),
        ("0;1.010\n50;1.000\n90;1.011", "decimal point or a thousands"),
        ("0\t9\n1.250\t1,5\n2.500\t9", "decimal point or a thousands"),
        ("0,10\n5,0\n9,10\n12 100,5", "Row 4"),
        ('sta,elev,note\n0,9,"top\n5,0,bed\n9,9,end"', "Row 2 opens a quotation mark"),
        ("0,9\n5,0\n9,9\nTotal,18", "Row 4"),
        ("XS 1\n0,9\n5,0\n9,9\nXS 2\n10,9\n15,0\n19,9", "Row 6 begins another section"),
    ],
)
def test_what_could_be_misread_is_refused_with_its_row(data, words):
    with pytest.raises(InputError, match=words):
        ground(data)


def test_a_reach_keeps_its_names_as_text_and_takes_the_order_of_its_section_table():
    reach = read_reach(POINTS, "Section,Channel n,Length\n0.10,0.04,300\n410.5*,,", {"n_channel": 0.05}).sections
    assert [(each.name, each.n_channel, each.length_channel_ft) for each in reach] == [
        ("0.10", 0.04, 300),
        ("410.5*", 0.05, None),
    ]


@pytest.mark.parametrize(
    ("points", "sections", "table", "words"),
    [
        (POINTS + "410.5*,12,9", "", "points", "Row 8: section 410.5. starts again"),
        (POINTS + "0.10,7,9", "", "points", "Row 8, section 0.10: Stations are out of order"),
        (POINTS, "section,n\n410.5*,0.03", "sections", "0.10 has ground points but no row"),
        (POINTS, "section,n\n410.5*,0.03\n0.1,0.03", "sections", "Row 3: section 0.1 has no ground"),
        (POINTS, "section,n\n410.5*,0.03\n0.10,35", "sections", "Row 3, section 0.10, n_channel"),
        (POINTS, "section,n,lob rough\n410.5*,0.03,0.1\n0.10,0.03,0.1", "sections", "“lob rough” is not known"),
    ],
)
def test_a_fault_in_a_reach_names_its_table_and_row(points, sections, table, words):
    with pytest.raises(FieldError, match=words) as refusal:
        read_reach(points, sections, {"n_channel": 0.03})
    assert refusal.value.path == (table,)


@given(st.lists(st.tuples(*[st.integers(-(10**8), 10**8).map(lambda n: n / 1000)] * 2), max_size=8))
def test_a_written_table_reads_back(rows):
    assert [tuple(row.cells.values()) for row in read_table(write_table(rows), GROUND_ROWS.columns)] == rows
