import json

import ezdxf
import numpy as np
import pytest
import rasterio
from click.testing import CliRunner
from pyogrio.raw import write
from shapely import LineString, to_wkb
from shapely.geometry import mapping

from floodreview.cli import main
from hydraulics.formats.surveys import read_reach
from hydraulics.maps import earth

X, Y = 500_000, 700_000
LINES = {
    "XS-2": LineString([(X + 500, Y - 150), (X + 500, Y + 150)]),
    "XS-1": LineString([(X + 60, Y + 180), (X + 100, Y + 100), (X + 100, Y - 150)]),
    "Stream": LineString([(X + 590, Y), (X + 10, Y)]),
}


@pytest.fixture
def cut(tmp_path):
    x, y = np.meshgrid(np.arange(1, 600, 2), np.arange(199, -200, -2))
    heights = 100 - 0.01 * x + np.interp(np.abs(y), [11, 31, 121, 200], [0, 4, 4.5, 12])
    place = {"crs": "EPSG:2223", "transform": rasterio.Affine(2, 0, X, 0, -2, Y + 200), "width": 300, "height": 200}
    with rasterio.open(tmp_path / "ground.tif", "w", driver="GTiff", count=1, dtype="float32", **place) as file:
        file.write(heights, 1)
    return lambda *given: CliRunner().invoke(
        main, ["cut", str(tmp_path / "ground.tif"), *map(str, given), "--height-unit", "ft"]
    )


def geojson(path, lines, move=lambda line: line):
    features = [{"properties": {"name": name}, "geometry": mapping(move(line))} for name, line in lines.items()]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def written(folder, kind):
    path = folder / f"lines.{kind}"
    if kind in ("geojson", "json"):
        geojson(path, LINES, *[earth.to_earth(earth.system("2223"))] * (kind == "geojson"))
    elif kind == "csv":
        rows = (f"{name},{y},{x}" for name, line in LINES.items() for x, y in line.coords)
        path.write_text("\n".join(["Section,Northing,Easting", *rows]))
    elif kind == "dxf":
        drawing = ezdxf.new()
        for name, line in LINES.items():
            drawing.modelspace().add_lwpolyline(line.coords, dxfattribs={"layer": name})
        drawing.saveas(path)
    else:
        lines = earth.between(earth.system("2223"), earth.system("26912"))(list(LINES.values()))
        write(
            path, to_wkb(lines), [np.array(list(LINES), object)], ["NAME"], geometry_type="LineString", crs="EPSG:26912"
        )
    return path


@pytest.mark.parametrize("kind", ["geojson", "json", "csv", "dxf", "shp"])
def test_lines_of_every_kind_give_a_table_that_a_study_imports(cut, tmp_path, kind):
    result = cut(written(tmp_path, kind), "--csv", "--n", "0.04")
    upper, lower = read_reach(result.stdout).sections
    assert (upper.name, upper.n_channel, upper.terrain, lower.length_channel_ft) == ("XS-1", 0.04, "ground.tif", None)
    assert upper.length_channel_ft == pytest.approx(400)
    assert np.array(upper.cut_line) == pytest.approx(np.array(LINES["XS-1"].coords), abs=0.01)
    assert np.array(lower.cut_line) == pytest.approx(np.array(LINES["XS-2"].coords[::-1]), abs=0.01)
    assert lower.banks_ft == pytest.approx((119, 181), abs=1.1)
    assert min(z for _, z in lower.points) == 95
    assert "The suggested slope is 0.01 ft/ft" in result.stderr


def test_the_stream_may_be_a_file_of_its_own_and_no_n_is_invented(cut, tmp_path):
    lines = geojson(tmp_path / "lines.json", {name: LINES[name] for name in ("XS-1", "XS-2")})
    stream = geojson(tmp_path / "way.json", {"": LineString([(X + 100, Y), (X + 300, Y + 150), (X + 500, Y)])})
    found = json.loads(cut(lines, "--stream", stream, "--json").stdout)
    assert (found["sections"][0]["length_channel_ft"], found["coordinate_system"]) == (500, "EPSG:2223")
    assert "n_channel" not in found["sections"][0]
    assert cut(lines).stdout.split()[:3] == ["section", "left_bank_ft", "right_bank_ft"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("section,x,y\nA,500100,700100\nA,500100,700900", "Line A leaves the terrain"),
        ("section,x,y\nA,500100,700100\nB,500100,700000", "Row 2: line A has only one point"),
        ("section,x,y\nA,33.1,-112\nA,33.2,-112", "Give longitude first"),
        ("section,x,y\nA,1000,1000\nA,1000,2000", "No line is on the terrain (A)"),
        ('{"type": "Point", "coordinates": [1, 2]}', "It holds no lines"),
    ],
)
def test_bad_lines_are_refused_with_the_file_and_the_cause(cut, tmp_path, text, cause):
    (tmp_path / "lines.txt").write_text(text)
    result = cut(tmp_path / "lines.txt")
    assert result.exit_code == 2
    assert "lines.txt: " in result.stderr
    assert cause in result.stderr


def test_a_models_own_lines_give_back_its_ground(reference):
    from hydraulics.formats.models import open_path

    model = reference / "hecras" / "models" / "usace-baxter"
    given = ["cut", str(reference / "terrain" / "baxter"), str(model), "--height-unit=ft", "--reach=Tributary", "--csv"]
    ours = read_reach(CliRunner().invoke(main, given).stdout, defaults={"n_channel": 0.04}).sections
    for cut, own in zip(ours, open_path(model).plan().reaches[1].sections, strict=True):
        x, z = np.transpose(own.points)
        assert np.median(np.abs(np.interp(x, *np.transpose(cut.points)) - z)) < 0.75
        assert cut.banks_ft == pytest.approx(own.banks_ft, abs=6)
    assert ours[0].length_left_ft == pytest.approx(
        open_path(model).plan().reaches[1].sections[0].length_left_ft, abs=0.01
    )
