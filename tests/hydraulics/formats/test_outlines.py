import io
import json

import ezdxf
import pytest
import shapely

from hydraulics.core.errors import InputError
from hydraulics.formats.outlines import read_corners, read_outline, write_corners
from hydraulics.maps.earth import Plane
from hydraulics.maps.outlines import Rectangle, along_line, landmarks
from tests.footprints import on_earth, rectangle
from tests.maps import EAST, NORTH, SYSTEM, as_geojson, as_shapefile, box, zipped

HOUSE = rectangle(150, 70, 190, 100)
IN_SYSTEM = [(EAST + x, NORTH + y) for x, y in HOUSE]
ORIGIN = shapely.Point(on_earth([(0, 0)]))


def in_feet(corners):
    return Plane(ORIGIN).from_earth(shapely.Polygon(corners))


def drawing(draw, form="asc"):
    document, file = ezdxf.new(), io.BytesIO() if form == "bin" else io.StringIO()
    draw(document.modelspace())
    document.write(file, form)
    return file.getvalue() if form == "bin" else file.getvalue().encode()


def closed(space):
    space.add_lwpolyline(IN_SYSTEM, close=True, dxfattribs={"layer": "HOUSE"})


def four_lines(space):
    for start, end in zip(IN_SYSTEM, IN_SYSTEM[1:] + IN_SYSTEM[:1], strict=True):
        space.add_line(start, end)


FEATURES = [({"NAME": "House"}, box(150, 70, 190, 100))]
FILES = {
    "house.geojson": lambda: as_geojson(FEATURES),
    "bare.json": lambda: json.dumps({"type": "Polygon", "coordinates": [on_earth([*HOUSE, HOUSE[0]])]}).encode(),
    "house.zip": lambda: zipped(as_shapefile(FEATURES)),
    "no-prj.zip": lambda: zipped({k: v for k, v in as_shapefile(FEATURES).items() if not k.endswith("prj")}),
    "polyline.dxf": lambda: drawing(closed),
    "binary.dxf": lambda: drawing(closed, "bin"),
    "padded.dxf": lambda: drawing(closed).decode().replace("\n", " \r\n").encode("utf-16"),
    "lines.dxf": lambda: drawing(four_lines),
    "3d.dxf": lambda: drawing(lambda space: space.add_polyline3d([(*xy, 1200) for xy in IN_SYSTEM], close=True)),
}


@pytest.mark.parametrize("name", FILES)
def test_every_form_of_file_gives_the_same_house(name):
    corners, is_line = read_outline(name, FILES[name](), system=SYSTEM)
    assert (len(corners), is_line) == (4, False)
    assert in_feet(corners).bounds == pytest.approx((150, 70, 190, 100), abs=0.05)


def test_a_round_tank_keeps_its_area():
    corners, _ = read_outline("tank.dxf", drawing(lambda space: space.add_circle((EAST, NORTH), 10)), system="2223")
    assert in_feet(corners).area == pytest.approx(314.16, rel=0.005)


def test_one_of_several_is_chosen_by_number_or_layer_and_never_guessed():
    def site_plan(space):
        space.add_lwpolyline(box(100, -100, 300, 100), dxfattribs={"layer": "LOT"})
        closed(space)

    data = drawing(site_plan)
    for choice in ("", "3", "garage"):
        with pytest.raises(InputError, match=r"plan.dxf: It holds 2 outlines.* 1: LOT, 4 corners; 2: HOUSE"):
            read_outline("plan.dxf", data, system=SYSTEM, choice=choice)
    for choice in ("2", "house"):
        corners, _ = read_outline("plan.dxf", data, system=SYSTEM, choice=choice)
        assert in_feet(corners).area == pytest.approx(1200, abs=1)


def test_an_open_line_is_a_fence_and_not_a_house():
    data = drawing(lambda space: space.add_lwpolyline(IN_SYSTEM[:3]))
    with pytest.raises(InputError, match="do not close"):
        read_outline("fence.dxf", data, system=SYSTEM)
    points, is_line = read_outline("fence.dxf", data, system=SYSTEM, takes_line=True)
    assert is_line and in_feet(along_line(points)).area == pytest.approx(70, abs=0.2)


@pytest.mark.parametrize(
    ("name", "data", "system", "words"),
    [
        ("a.dxf", lambda: drawing(closed), "", "Give the coordinate system"),
        ("a.dxf", lambda: drawing(closed), "4326", "outside the area"),
        ("a.dxf", lambda: drawing(closed)[:-2_000], SYSTEM, "cut short"),
        ("a.dxf", lambda: drawing(lambda space: space.add_point((0, 0))), SYSTEM, "no closed outline"),
        ("a.dwg", lambda: b"AC1032\0\0\0", SYSTEM, "Save it as DXF"),
        ("a.geojson", lambda: as_geojson(FEATURES)[:-9], "", "a.geojson"),
        ("a.zip", lambda: b"", "", "not a whole zip"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(name, data, system, words):
    with pytest.raises(InputError, match=words):
        read_outline(name, data(), system=system)


def test_pasted_corners_are_read_in_degrees_or_in_the_sites_system():
    corners = on_earth(HOUSE)
    assert read_corners(write_corners(corners)) == corners
    pasted = "Northing\tEasting\n" + "\n".join(f"{y}\t{x}" for x, y in IN_SYSTEM)
    assert in_feet(read_corners(pasted, SYSTEM)).bounds == pytest.approx((150, 70, 190, 100), abs=0.05)
    with pytest.raises(InputError, match="coordinate system"):
        read_corners(pasted)
    with pytest.raises(InputError, match="no corners"):
        read_corners("longitude,latitude\n")
    with pytest.raises(InputError, match="longitude first"):
        read_corners("33.5, -112.25\n33.6, -112.25")


def test_a_rectangle_is_measured_from_a_corner_of_the_parcel_and_turned_clockwise():
    corner = landmarks(shapely.Polygon(on_earth(rectangle(100, -100, 300, 100))))["southwest corner"]
    typed = {"width_ft": 40, "depth_ft": 30, "east_ft": 70, "north_ft": 185}
    assert in_feet(Rectangle(**typed).corners(corner)).bounds == pytest.approx((150, 70, 190, 100), abs=0.05)
    pointer = in_feet(Rectangle(width_ft=1, depth_ft=100, turn=45).corners(ORIGIN))
    assert pointer.contains(shapely.Point(30, 30)) and not pointer.contains(shapely.Point(-30, 30))
