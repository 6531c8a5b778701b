"""Surveys as drawings, LandXML, designers' reports and crews' own habits give them."""

import pytest
from pytest import approx

from hydraulics.core.errors import InputError
from hydraulics.formats import grids
from hydraulics.formats.surveys import read_reach, read_survey
from hydraulics.formats.tables import read_table
from hydraulics.formats.workbooks import table_text
from hydraulics.profiles.rating import Question, rate_section
from hydraulics.sections.survey import GROUND_ROWS
from tests.surveys import GROUND, SHOTS, dxf, landxml, placed, table, with_shot
from tests.workbooks import workbook

WET = with_shot("WS")
CENTERED = [(x - 40, z) for x, z in GROUND]
RAISED = [(x, z + 1) for x, z in GROUND]


def reach(data, **options):
    return read_reach(table_text(data) if isinstance(data, bytes) else data, "", {"n_channel": 0.04}, **options)


def ground(data, **options):
    text = table_text(data) if isinstance(data, bytes) else data
    return list(read_survey(text, n_channel=0.04, **options)[0].points)


def test_every_reference_survey_gives_the_same_flood(reference):
    paths = sorted((reference / "files" / "surveys").iterdir())
    sections = {path.name: reach(path.read_bytes()).sections for path in paths}
    for name, found in sections.items():
        for section in found:
            flood = rate_section(section, Question.parse({"q_cfs": 1500, "slope": 0.003}))
            assert flood.normal_wse_ft == approx(1008.94, abs=0.005), name
    (graded,), (first, second) = sections["existing-proposed.csv"], sections["zigzag-reach.csv"]
    assert [z for _, z in graded.proposed_points] == approx([z + 1 for _, z in graded.points])
    assert first.points == second.points == sections["clean.csv"][0].points


@pytest.mark.parametrize("version", ["R12", "R2018"])
@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("drawn_as", ["layers", "labels", "blocks", "polyline"])
def test_a_drawing(drawn_as, binary, version):
    assert ground(dxf(SHOTS if drawn_as == "polyline" else WET, drawn_as, binary=binary, version=version)) == GROUND


def test_a_symbol_with_no_elevation_is_not_a_pit():
    read = reach(dxf(with_shot("GND", elevation=0)))
    assert list(read.sections[0].points) == GROUND
    assert "“NO ELEVATION” is not ground" in read.notes[0]


@pytest.mark.parametrize(
    "data", [landxml(WET), landxml(WET).encode("utf-16"), dxf(WET).decode().replace("\n", " \r\n")], ids=range(3)
)
def test_points_may_be_pasted_or_saved_in_any_encoding(data):
    assert ground(data) == GROUND


def test_a_landxml_group_describes_the_points_that_it_lists():
    group = '<CgPoints name="High water marks"><CgPoint pntRef="4"/></CgPoints>'
    assert ground(landxml(with_shot(""), more=group)) == GROUND


@pytest.mark.parametrize(
    "data", [landxml(SHOTS, '<Metric linearUnit="meter"/>'), dxf(SHOTS, units=6, version="R2018")], ids=range(2)
)
def test_meters_are_converted(data):
    assert ground(data)[-1] == approx((100 / 0.3048, 111 / 0.3048), abs=0.01)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (landxml(SHOTS).replace("<LandXML", '<!DOCTYPE LandXML [<!ENTITY z "1">]><LandXML'), "has a DOCTYPE"),
        (landxml(SHOTS)[:-40], "damaged or cut short: .* line"),
        (landxml(SHOTS).replace(" 110<", "<"), "Point “1” needs"),
        (landxml(SHOTS, '<Imperial linearUnit="mile"/>'), "unit is “mile”"),
        (landxml([]), "no points"),
        (dxf(SHOTS)[:-200], "damaged"),
        (dxf([(x, 0, code) for x, _, code in SHOTS]), "no points"),
        (dxf(SHOTS, units=4, version="R2018"), "neither feet nor meters"),
        (b"AC1032\0\0\0", "Save it as DXF"),
        ("Offset,Elev\n-20 R,9\n0,1\n20 R,9", "Row 2, station_ft"),
        ("Offset,Elev\n20 L,9\n30 L,5\n0,1\n20 R,9", "Row 3: Stations are out of order"),
        ("Station,Offset,Elev\n0,0.2,9\n10,0.1,1\n20,0,9", "two columns could be"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_what_cannot_be_read_is_refused_with_its_cause(data, words):
    with pytest.raises(InputError, match=words):
        ground(data)


@pytest.mark.parametrize("heading", ["", "Sta{0}Elev"])
@pytest.mark.parametrize("between", [",", "\t", " "])
@pytest.mark.parametrize(
    ("written", "points"),
    [
        (lambda x: f"STA {x // 100}+{x % 100:02}", GROUND),
        (lambda x: f"Sta.{x}", GROUND),
        (lambda x: f"A{x // 100}+{x % 100:02}.00", GROUND),
        (lambda x: f"{abs(x - 40)} {'LT' if x < 40 else 'RT'}", CENTERED),
        (lambda x: "CL" if x == 40 else f"{'L' if x < 40 else 'R'}{abs(x - 40)}", CENTERED),
    ],
)
def test_stations_with_a_prefix_or_a_side(written, points, between, heading):
    assert ground(table([(written(x), z) for x, z in GROUND], heading.format(between), between)) == points


def test_stations_that_fall_are_taken_in_reverse():
    assert ground(table(GROUND[::-1])) == GROUND


def test_a_report_of_stations_and_offsets_is_a_reach():
    walks = {"12+50": WET, "10+00": WET[::-1]}
    rows = [(f"{name}.{x % 7}", x - 40, z, code) for name, shots in walks.items() for x, z, code in shots]
    sections = reach(table(rows, "Station,Offset,Elevation,Description")).sections
    assert [(each.name, list(each.points)) for each in sections] == [("12+50.0", CENTERED), ("10+00.2", CENTERED)]


@pytest.mark.parametrize(
    "data",
    [
        table([(x, z, z + 1) for x, z in GROUND], "Station,Existing Elev,Proposed Elev"),
        table([(z + 1, z, x) for x, z in GROUND], "FG (ft),EG (ft),Offset"),
        table([(x, z, z + 1) for x, z in GROUND], "Sta,Elev,Finished grade"),
        table([(x, z, x, z + 1) for x, z in GROUND], "Sta,Existing,Sta,Proposed"),
        table([(x, z + 1, x, z) for x, z in GROUND], "Proposed ground,,Existing ground,\nSta,Elev,Sta,Elev"),
    ],
    ids=range(5),
)
def test_existing_and_proposed_ground_side_by_side(data):
    (section,) = reach(data).sections
    assert (list(section.points), list(section.proposed_points)) == (GROUND, RAISED)
    assert (ground(data), ground(data, proposed=True)) == (GROUND, RAISED)


def test_a_sheet_of_proposed_ground_is_not_another_section():
    (section,) = reach(workbook({"XS 1 proposed": RAISED, "XS 1 existing": GROUND})).sections
    assert (section.name, list(section.points), list(section.proposed_points)) == ("XS 1", GROUND, RAISED)


def walked(*ways, shots=SHOTS):
    """Sections 300 ft apart, upstream first. A way of -1 is walked from right to left."""
    return [
        (f"{number}0{index}", north, east, z, f"{code} XS-{number}")
        for number, way in enumerate(ways, start=1)
        for index, (north, east, z, code) in enumerate(placed(shots, 300 * number)[::way])
    ]


@pytest.mark.parametrize("ways", [(1, -1, 1), (-1, 1, -1, 1), (-1, -1, 1)])
def test_sections_walked_either_way_all_face_downstream(ways):
    rows = walked(*ways)
    for read in (reach(table(rows)), reach(table(rows[::-1]), downstream_first=True)):
        assert [(each.name, list(each.points)) for each in read.sections] == [
            (f"XS-{number + 1}", GROUND) for number in range(len(ways))
        ]


def test_one_section_of_a_reach_faces_as_it_does_there():
    assert ground(table(walked(1, -1)), section="2") == GROUND
    with pytest.raises(InputError, match="The table has: XS-1, XS-2"):
        ground(table(walked(1, -1)), section="3")


def test_one_sections_described_banks_settle_the_others_when_northing_and_easting_are_swapped():
    rows = [(name, east, north, z, code) for name, north, east, z, code in walked(-1, 1)]
    rows[0], rows[6] = (*rows[0][:4], "RB XS-1"), (*rows[6][:4], "LB XS-1")
    assert [list(each.points) for each in reach(table(rows)).sections] == [GROUND, GROUND]


def test_a_reach_that_seems_to_face_upstream_is_remarked_on():
    assert "some sections face upstream" in reach(table(walked(-1, -1))).notes[0]
    assert not any("face upstream" in note for note in reach(table(walked(1, 1))).notes)


READERS = {"section": ground, "reach": reach, "table": lambda text: read_table(text, GROUND_ROWS.columns)}


@pytest.mark.parametrize(
    ("reader", "start", "junk"),
    [
        ("section", "", "junk\n"),
        ("section", "", "1,2\n"),
        ("reach", "", "a,b,c\n"),
        ("reach", "sta,elev\n" + "1,2\n" * 1500, "x,y\n"),
        ("table", "sta,elev\n", "1,high\n"),
        ("table", "", "1,234;high\n"),
    ],
    ids=range(6),
)
def test_junk_is_refused_by_its_first_rows(reader, start, junk, monkeypatch):
    read, line = [], grids.Line
    monkeypatch.setattr(grids, "Line", lambda *fields: read.append(fields[0]) or line(*fields))
    with pytest.raises(InputError, match=r"Row \d+"):
        READERS[reader](start + junk * (499_000 - start.count("\n")))
    assert len(read) < 20_000


def test_a_long_reach_is_not_refused_for_where_its_first_rows_end():
    """Row 1,000 is a title, which is a fault if nothing follows it."""
    text = "Lot 7\n" * 3 + "".join(f"XS {number}\n0,9\n5,1\n9,9\n" for number in range(1_100))
    assert len(reach(text).sections) == 1_100
