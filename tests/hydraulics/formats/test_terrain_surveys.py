import numpy as np
import pytest

from hydraulics.core.errors import InputError
from hydraulics.formats.terrain import open_terrain

# A square 10 east by 20 north, rising 1 to the east. Its northwest half is invisible.
SURFACE = """<Surface name="EG"><Definition surfType="TIN">
<Pnts><P id="7">0 0 5</P><P id="30">0 10 6</P><P id="2">20 10 6</P><P id="x">20 0 5</P></Pnts>
<Faces><F>7 30 2</F><F i="1">7 2 x</F></Faces></Definition></Surface>"""


def landxml(surfaces=SURFACE, units='<Imperial linearUnit="foot"/>', more=""):
    inside = f"<Units>{units}</Units>{more}<Surfaces>{surfaces}</Surfaces>"
    return f'<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2">{inside}</LandXML>'


@pytest.fixture
def read(tmp_path):
    def opened(text, **stated):
        (tmp_path / "survey").write_text(text)
        with open_terrain(tmp_path / "survey", **stated) as terrain:
            return terrain

    return opened


def at(terrain, *places):
    return terrain.heights_ft(np.array(places, float)).tolist()


def test_a_surface_gives_northing_first_and_hides_invisible_faces(read):
    assert at(read(landxml()), (8, 4), (10, 20), (1, 15), (4, -1)) == pytest.approx(
        [5.8, 6, np.nan, np.nan], nan_ok=True
    )
    metric = read(landxml(units='<Metric linearUnit="meter"/>'))
    assert (*at(metric, (8, 4)), metric.unit_ft) == pytest.approx((5.8 / 0.3048, 1 / 0.3048))


def test_a_surface_s_system_and_datum_are_its_own_and_the_system_says_which_foot(read):
    placed = (
        SURFACE.replace(">0 ", ">2050000 ")
        .replace(">20 ", ">2050020 ")
        .replace(" 0 5", " 6400000 5")
        .replace(" 10 6", " 6400010 6")
    )
    terrain = read(landxml(placed, more='<CoordinateSystem epsgCode="2227" verticalDatum="NAVD 88"/>'))
    assert (terrain.system.to_epsg(), terrain.datum) == (2227, "NAVD88")
    assert at(terrain, (6400008, 2050004)) == pytest.approx([5.8])


def test_of_several_surfaces_one_must_be_named(read):
    both = landxml(SURFACE + SURFACE.replace("EG", "FG").replace(" 6<", " 15<"))
    with pytest.raises(InputError, match="“EG”, “FG”"):
        read(both)
    assert at(read(both, surface="fg"), (8, 4)) == pytest.approx([13])


@pytest.mark.parametrize(
    ("text", "stated", "words"),
    [
        (landxml(), {"height_unit": "m"}, "in feet, and you gave meters"),
        (landxml(), {"system": "26912"}, "is in feet, and .* is in meters"),
        (landxml(), {"system": "4269"}, "in degrees"),
        (landxml(units=""), {}, "does not say whether"),
        (landxml().replace("7 30 2", "7 31 2"), {}, "face “7 31 2”"),
        (landxml().replace('"30"', '"7"'), {}, "both numbered “7”"),
        (landxml().replace("0 10 6", "0 10"), {}, "Point “30” needs"),
        (landxml().replace("0 10 6", "0 nan 6"), {}, "not a place on Earth"),
        (landxml()[:-30], {}, "cut short"),
        ("<!DOCTYPE LandXML>" + landxml(), {}, "DOCTYPE"),
        ("N,E,Z\n0,0,1\n0,9,1\n9,0,1", {}, "does not say whether"),
        ("N,E,Z\n0,0,1\n0,5,1\n0,9,1", {"height_unit": "ft"}, "not in one line"),
        ("500000.5 700000 1\n500009.5 700000 1\n500000.1 700009 1", {"height_unit": "ft"}, "names its columns"),
        ("N,E,Z (m)\n0,0,1\n0,9,1\n9,0,1", {}, "has no unit"),
        ("", {"height_unit": "ft"}, "not a GeoTIFF"),
    ],
)
def test_a_survey_that_cannot_be_trusted_is_refused_by_name(read, text, stated, words):
    with pytest.raises(InputError, match=words) as refusal:
        read(text, **stated)
    assert "survey" in str(refusal.value)


def test_points_are_joined_less_those_that_are_not_ground(read):
    shots = ["1,0,0,100,GND", "2,0,40,104,GND", "3,40,0,100,TOE", "4,40,40,104,QZ", "5,20,20,130,HWM", "6,9,9,0,GND"]
    terrain = read("\n".join(shots), height_unit="ft")
    assert at(terrain, (20, 20), (10, 10), (30, 5)) == pytest.approx([102, 101, 103])
    assert all(words in " ".join(terrain.notes) for words in ("“HWM” is not ground", "as ground: QZ", "for none: 6"))


@pytest.mark.parametrize(
    ("heading", "stated", "unit_ft", "height_ft"),
    [
        ("X,Y,Z", {"height_unit": "m"}, 1 / 0.3048, 1 / 0.3048),
        ("Easting (m),Northing (m),Elevation (m)", {}, 1 / 0.3048, 1 / 0.3048),
        ("Easting (m),Northing (m),Elevation (ft)", {"height_unit": "ft"}, 1 / 0.3048, 1),
        ("Easting (ft),Northing (ft),Elevation (m)", {}, 1, 1 / 0.3048),
        ("Easting,Northing,Elevation (ft)", {}, 1, 1),
    ],
)
def test_points_keep_their_own_coordinates_and_their_heights_are_converted_once(
    read, heading, stated, unit_ft, height_ft
):
    terrain = read(f"{heading}\n0,0,100\n20,0,102\n0,20,100", **stated)
    assert (*at(terrain, (10, 5)), terrain.unit_ft) == pytest.approx((101 * height_ft, unit_ft))


def test_a_gap_between_two_patches_of_points_stays_empty(read):
    rows = [f"{x + far},{y},50" for far in (0, 900) for x in range(0, 100, 20) for y in range(0, 100, 20)]
    terrain = read("\n".join(["X,Y,Z", *rows]), height_unit="ft")
    assert at(terrain, (30, 30), (500, 30), (930, 30)) == pytest.approx([50, np.nan, 50], nan_ok=True)
    assert "gaps stay empty" in terrain.notes[-1]


@pytest.mark.parametrize(
    ("name", "surface", "area", "low", "high"),
    [
        ("Example_Clean.xml", "A", 782.534993, 1.85, 2.75),
        ("Example_Clean.xml", "B", 276.288603, 0.782382, 2.21),
        ("Example_Clean.xml", "C", 106.922785, 0.9, 2.573861),
        ("subdivision.xml", "EG", 9742293.9521, 230, 290),
    ],
)
def test_real_surfaces_have_the_areas_and_heights_that_their_programs_state(reference, name, surface, area, low, high):
    with open_terrain(reference / "terrain/landxml" / name, surface=surface) as terrain:
        assert terrain.areas.sum() == pytest.approx(area, rel=1e-6)
        assert np.divide(terrain.height_range_ft, terrain.unit_ft) == pytest.approx((low, high), abs=1e-5)
