"""Many sections in one file, workbooks, and surveyors' point files."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydraulics.core.errors import InputError
from hydraulics.formats.surveys import read_ground, read_reach
from hydraulics.formats.workbooks import table_text
from tests.workbooks import workbook

A, B = [(0, 9), (5, 1.125), (9, 9)], [(0, 8), (4, 0), (6, 0), (9, 8)]
HEAD = ("Station", "Elevation")


def reach(data, sections="", **options):
    text = table_text(data) if isinstance(data, bytes) else data
    return read_reach(text, sections, {"n_channel": 0.03}, **options)


def ground(text):
    return [tuple(row.cells.values()) for row in read_ground(text)]


@pytest.mark.parametrize(
    "data",
    [
        "XS1,0,9\nXS1,5,1.125\nXS1,9,9\nXS2,0,8\nXS2,4,0\nXS2,6,0\nXS2,9,8",
        "Elev,Cross Section,Sta\n9,XS1,0\n1.125,,5\n9,,9\n\n8,XS2,0\n0,,4\n0,,6\n8,,9",
        "XS1\n0 9\n5 1.125\n9 9\n\nXS2\n0 8\n4 0\n6 0\n9 8",
        "Lot 7\nXS1,\nsta,elev\n0,9\n5,1.125\n9,9\n,\nXS2,\nsta,elev\n0,8\n4,0\n6,0\n9,8",
        "XS1;;;XS2;\nsta;elev;;sta;elev\n0;9;;0;8\n5;1,125;;4,0;0\n9,0;9;;6;0\n;;;9;8",
        workbook({"XS1": [HEAD, *A], "Empty": [], "XS2": [(), ("Below the road",), HEAD, *B], "About": [("By GPS",)]}),
        workbook({"XS1": A, "XS2": B}),
        workbook({"All": [("Section", *HEAD), *(("XS1", *p) for p in A), *(("XS2", *p) for p in B)]}),
    ],
    ids=["long", "merged", "titled", "headed", "across", "sheets", "bare sheets", "one sheet"],
)
def test_the_same_reach_however_it_is_laid_out(data):
    assert [(each.name, list(each.points)) for each in reach(data).sections] == [("XS1", A), ("XS2", B)]


def test_a_workbook_may_hold_the_table_of_sections_too():
    listing = [("Section", "Manning's n", "Slope"), (2, 0.04, 0.005), (1, 0.05, 0.01)]
    read = reach(workbook({"XS1": A, "XS2": B, "Notes": [("By GPS",)], "List": listing}, {"C2": "0.0%", "C3": "0%"}))
    assert [(each.name, each.n_channel, each.slope) for each in read.sections] == [
        ("XS2", 0.04, 0.005),
        ("XS1", 0.05, 0.01),
    ]
    assert "Sheet “Notes” holds no table, and is not used." in read.notes


def test_values_repeated_beside_the_points_are_used():
    assert reach("xs,sta,elev,n\nA,0,9,0.05\nA,5,0,\nA,9,9,0.05").sections[0].n_channel == 0.05


def test_a_unit_stated_on_another_sheet_applies():
    read = reach(workbook({"About": [("All in meters",)], "XS1": [HEAD, (0, 3.048), (3.048, 0), (6.096, 3.048)]}))
    assert read.sections[0].points[2] == approx((20, 10))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (workbook({"XS1": [HEAD, *A], "XS2": [HEAD, (), (0, 8), (4, "low")]}), "Sheet “XS2”, row 4, elevation_ft"),
        (workbook({"XS1": [HEAD, *A], "XS2": [("Sta", "Depth"), *B]}), "Sheet “XS2”, row 1: no heading row"),
        (workbook({"XS1": [HEAD, *A, ("=A4+1", "=B4")]}), "Row 5, station_ft: “#NOT-COMPUTED”"),
        (workbook({"XS1": [("Sta (m)", "Elev (m)"), *A], "XS2": [HEAD, *B]}), "another states no unit"),
        ("XS1\nsta,elev\n0,9\n5,1\n9,9\n12,\nsta,elev\n0,8\n4,0\n9,8", "Row 6 has no elevation"),
        ("XS1\nsta,elev\n0,9\n5,1\n9,9\nXS2\nelev,sta\n8,0\n0,4\n8,9", "Row 7: these headings differ"),
        ("XS1\n0,9\n5,1\n9,9\nXS2 (m)\n0,8\n4,0\n9,8", "Row 5: this title names a unit"),
        ("XS1\n0,9\n5,1\n9,9\n\n0,8\n4,0\n9,8", "Row 6, section XS1: Stations are out of order"),
        ("sta,elev,sta,elev\n0,9,0,8\n5,1,4,0\n9,9,9,8", "put each one's name in the row above"),
        ("xs,sta,elev,n\nA,0,9,0.05\nA,5,0,0.03\nA,9,9,0.05", "Row 3: n_channel differs"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_doubtful_layout_is_refused_with_its_place(data, words):
    with pytest.raises(InputError, match=words):
        reach(data)


def test_banks_with_no_unit_are_not_set_on_a_survey_in_meters():
    with pytest.raises(InputError, match="another states no unit"):
        reach("xs,sta (m),elev (m)\nA,0,9\nA,5,0\nA,9,9", "section,left bank,right bank\nA,2,7")


def test_one_section_is_not_picked_from_several_sheets():
    with pytest.raises(InputError, match="any of the sheets “XS1”, “XS2”"):
        read_ground(table_text(workbook({"XS1": [HEAD, *A], "XS2": [HEAD, *B]})))


# A 3-4-5 line: the second shot is 50 ft along it, and 1 ft to one side.
SHOTS = "1,5000,2000,110,LB\n2,5039.4,2030.8,100,TOE\n3,5080,2060,111,RB\n"


@pytest.mark.parametrize(
    "text",
    [
        SHOTS,
        SHOTS.replace(",", " ").replace("TOE", "TOE OF SLOPE"),
        SHOTS + "4,5020,2015,130,TBM 2\n",
        "3,5080,2060,111,RB\n1,5000,2000,110,LB\n2,5039.4,2030.8,100,TOE\n",
        "Pt,Easting,Northing,Elev\n1,2000,5000,110\n3,2060,5080,111\n2,2030.8,5039.4,100",
        "X,Y,Z\n2000,5000,110\n2030.8,5039.4,100\n2060,5080,111",
    ],
)
def test_a_point_file_is_projected_onto_its_line(text):
    assert ground(text) == [(0, 110), (50, 100), (100, 111)]


def test_the_projection_says_what_it_assumed_and_left_out():
    assert read_ground(SHOTS + "4,5020,2015,130,TBM 2\n").notes == [
        "Row 4 is left out: “TBM 2” is not ground.",
        "There is no heading row, so the columns are taken as point, northing_ft, easting_ft, elevation_ft, "
        "description.",
        "3 shots are projected onto the line from row 1 (the left end, as described) to row 3. "
        "The farthest is 1.00 ft from it.",
    ]


def test_a_bent_section_needs_its_line():
    shots = "1,0,0,9,XS-1\n2,0,30,1,XS-1\n3,40,30,9,XS-1 top\n4,90,0,8,XS-2\n5,90,5,0,XS-2\n6,90,9,8,XS-2"
    with pytest.raises(InputError, match=r"Row 2 is 24\.0 ft off"):
        reach(shots)
    read = reach(shots, lines="section,northing,easting\n1,0,0\n1,0,30\n1,40,30\n2,90,9\n2,90,0")
    assert [each.points for each in read.sections] == [((0, 9), (30, 1), (70, 9)), ((0, 8), (4, 0), (9, 8))]


@given(st.floats(0, 2 * math.pi), st.floats(1e5, 3e6), st.permutations(range(1, 4)))
def test_stations_do_not_depend_on_the_bearing_or_the_order_of_shots(bearing, origin, order):
    points = [(0, 9), (12.5, 3), (40, 1), (41, 5), (80, 9)]
    shots = [points[index] for index in (0, *order, 4)]
    text = "\n".join(
        f"{number},{origin + x * math.cos(bearing):.4f},{origin + x * math.sin(bearing):.4f},{z},GS"
        for number, (x, z) in enumerate(shots)
    )
    assert ground(text) == points
