import csv
import json
import zipfile

import ezdxf
import numpy as np
import pyogrio
import pytest
import rasterio
import shapefile
import shapely
from click.testing import CliRunner
from pytest import approx

from floodreview.cli import main
from hydraulics.core.units import FEET_PER_METER
from hydraulics.formats import models
from hydraulics.formats.boundaries import NOT_FEMAS, write_boundary
from hydraulics.formats.depth_grid import write_depths
from hydraulics.formats.terrain import open_terrain
from hydraulics.study.condition import study_of
from hydraulics.terrain.flooding import draw_flood
from hydraulics.terrain.lines import to_earth
from tests.floods import LINES, VEE, agreement, drawn, sections_on, study_with, vee, with_levels, write_tiff
from tests.grounds import Formula

FLOODWAYS_FT = [(85, 110)] * 3


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def printed(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


@pytest.fixture(scope="module")
def drawing():
    return drawn(floodways_ft=FLOODWAYS_FT, rises_ft=[0, 0.1, 0], parts={"title": "=SUM(A1) %%u Río"})


@pytest.fixture(scope="module")
def given(tmp_path_factory):
    """A study, and its terrain in meters."""
    folder = tmp_path_factory.mktemp("map")
    flood = {"method": "step-backwater", "start": "known", "start_wse_ft": 109, "other_floods": [("10-year", 1, 108)]}
    fill = {"name": "Pad", "top_ft": 112, "section": "B", "left_ft": 20, "right_ft": 60, "length_ft": 50}
    (folder / "study.json").write_text(study_with(sections_on(VEE, LINES), flood=flood, fills=[fill]).model_dump_json())
    return "map", folder / "study.json", write_tiff(VEE, folder / "ground.tif", FEET_PER_METER), "--height-unit", "m"


def test_the_depth_grid_lies_on_the_terrains_cells_in_the_unit_that_it_names(given, tmp_path):
    """A pool at 108 ft, 8 ft deep at the last section and 4 at the first, is 120 ft wide on average."""
    for unit, name, unit_ft in (("ft", "foot", 1), ("m", "metre", FEET_PER_METER)):
        summary = printed(*given, "--profile", "10-year", "--depth", tmp_path / "d.tif", "--depth-unit", unit)
        assert (summary["flooded_acres"], summary["depth_grid_unit"]) == (approx(120 * 400 / 43_560, rel=0.002), unit)
        assert summary["deepest_ft"] == approx(108 - vee(1, 1), abs=0.001)
        with rasterio.open(tmp_path / "d.tif") as file:
            assert (file.crs.to_epsg(), file.res, file.units, file.profile["tiled"]) == (2223, (2, 2), (name,), True)
            assert np.ravel(list(file.sample([(11, 101), (91, 101)]))) == approx([5.89 / unit_ft, -9999], abs=0.001)
            assert file.tags()["NOTICE"] == NOT_FEMAS


def test_the_proposed_flood_leaves_out_the_fill(given):
    before, after = printed(*given), printed(*given, "--proposed")
    assert (before["profile"], before["condition"], after["condition"]) == ("100-year", "existing", "proposed")
    assert before["flooded_acres"] - after["flooded_acres"] == approx(32.5 * 50 / 43_560, rel=0.1)
    assert "Nothing was written" in run(*given).stdout


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--profile 2-year", "There are: 100-year, 10-year"),
        ("--terrain-datum NGVD29", "with no shift"),
        ("--datum-shift nan", "must be a number"),
        ("--system 2222", "No section's line lies on the terrain"),
        ("--height-unit ft", "height unit"),
        ("--boundary {out}/flood.kml", "flood.kml: Name a GeoPackage"),
        ("--depth {out}/flood.png", "must end in .tif"),
        ("--depth {out}/none/flood.tif", "no such folder"),
        ("--depth {terrain}", "would overwrite"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(given, tmp_path, options, cause):
    result = run(*given, *options.format(out=tmp_path, terrain=given[2]).split())
    assert (result.exit_code, cause in result.stderr, list(tmp_path.iterdir())) == (2, True, [])


@pytest.mark.parametrize("name", ["flood.gpkg", "flood.zip"])
def test_the_look_up_reads_the_boundary_back(tmp_path, name):
    east, north = 700_000, 900_000
    terrain = Formula(lambda x, y: vee(x - east, y - north), np.add(VEE.grid.bounds, (east, north) * 2))
    sections = sections_on(terrain, np.add(LINES, (east, north)))
    write_boundary(drawn(terrain, sections, floodways_ft=FLOODWAYS_FT), tmp_path / name)

    def answer(x):
        at = to_earth(terrain, shapely.Point(east + x, north + 150))
        found = printed("lookup", tmp_path / name, f"--at={at.x},{at.y}")
        return found["zone"], found["floodway"], found["bfe_ft"], found["datum"]

    assert [answer(x) for x in (0, 25)] == [("AE", True, 104.5, "NAVD88"), ("AE", False, 104.5, "NAVD88")]
    assert answer(60)[0] is None


def test_shapefiles_say_whose_they_are_and_hold_no_formula(drawing, tmp_path):
    write_boundary(drawing, tmp_path / "flood.zip")
    with zipfile.ZipFile(tmp_path / "flood.zip") as archive:
        archive.extractall(tmp_path)
    with shapefile.Reader(tmp_path / "S_XS") as sections, shapefile.Reader(tmp_path / "S_FLD_HAZ_AR") as zones:
        first = sections.record(0).as_dict()
        acres = [(each.record["ZONE_SUBTY"], shapely.geometry.shape(each.shape).area) for each in zones]
    assert (first["WTR_NM"], first["STREAM_STN"], first["WSEL_REG"]) == ("'=SUM(A1) %%u Río", 400, 107)
    assert first["SOURCE_CIT"] == NOT_FEMAS and NOT_FEMAS in (tmp_path / "README.txt").read_text()
    assert sorted(acres) == [(kind, approx(ft * 400, rel=0.01)) for kind, ft in (("", 15), ("", 20), ("FLOODWAY", 25))]


def test_the_dxf_is_sound_and_its_text_holds_no_codes(drawing, tmp_path):
    write_boundary(drawing, tmp_path / "flood.dxf")
    document = ezdxf.readfile(tmp_path / "flood.dxf")
    space = document.modelspace()
    assert not document.audit().has_errors and document.units == 2
    (floodway,) = space.query("LWPOLYLINE[layer=='S_FLD_HAZ_AR-FLOODWAY']")
    assert floodway.closed and shapely.Polygon(floodway.get_points("xy")).area == approx(25 * 400, rel=0.01)
    assert sorted(each.dxf.elevation for each in space.query("LWPOLYLINE[layer=='S_BFE']")) == [103, 104, 105, 106]
    texts = [each.dxf.text for each in space.query("TEXT")]
    assert NOT_FEMAS in texts and "Río" in "".join(texts) and "%%" not in "".join(texts)


def test_geojson_needs_a_place_on_the_earth(drawing, tmp_path):
    write_boundary(drawing, tmp_path / "flood.geojson")
    features = json.loads((tmp_path / "flood.geojson").read_text())["features"]
    (line,) = (each for each in features if each["properties"].get("XS_NAME") == "C")
    assert shapely.geometry.shape(line["geometry"]).equals_exact(to_earth(VEE, shapely.LineString(LINES[2])), 1e-9)
    local = drawn(Formula(vee, VEE.grid.bounds, system=None))
    with pytest.raises(ValueError, match="no coordinate system"):
        write_boundary(local, tmp_path / "flood.geojson")
    write_boundary(local, tmp_path / "local.gpkg")
    assert write_depths(local, tmp_path / "local.tif") == approx(2.9)
    assert json.loads((tmp_path / "flood.geojson").read_text())["features"] == features


@pytest.mark.parametrize("options", [["--proposed"], ["--profile", "10-year"]])
def test_no_other_flood_is_written_as_the_base_flood(given, tmp_path, options):
    run(*given, "--boundary", tmp_path / "flood.gpkg")
    run(*given, *options, "--boundary", tmp_path / "flood.gpkg")
    layers = set(pyogrio.list_layers(tmp_path / "flood.gpkg")[:, 0])
    assert {"FLOODED", "SECTIONS"} <= layers and not any(name.startswith("S_") for name in layers)
    assert run("lookup", tmp_path / "flood.gpkg", "--at=-114.2,31").exit_code == 2


def test_a_bare_model_names_its_base_flood_and_says_that_it_has_no_datum(given, tmp_path):
    run("export", given[1], tmp_path / "model.zip")
    command = "map", tmp_path / "model.zip", *given[2:], "--plan", "p01", "--terrain-datum", "NGVD29"
    result = run(*command)
    assert "Profile 100-year is taken as the base flood" in result.stdout and "no vertical datum" in result.stderr
    assert printed(*command)["flooded_acres"] == approx(140 * 400 / 43_560, rel=0.01)
    run(*command, "--profile", "10-year", "--boundary", tmp_path / "flood.gpkg")
    assert "FLOODED" in pyogrio.list_layers(tmp_path / "flood.gpkg")[:, 0]


def test_the_fields_are_femas(reference, drawing, tmp_path):
    write_boundary(drawing, tmp_path / "flood.gpkg")
    for layer in ("S_FLD_HAZ_AR", "S_XS", "S_BFE"):
        ours, femas = (
            pyogrio.read_info(tmp_path / "flood.gpkg", layer),
            pyogrio.read_info(reference / f"maps/dc-2024/{layer}.shp"),
        )
        kinds = [set(zip(each["fields"], each["dtypes"], strict=True)) for each in (ours, femas)]
        assert {name for name, _ in kinds[0] - kinds[1]} <= {"PART", "CONNECTED", "XS_NAME", "PROFILE", "CONDITION"}
        assert ours["geometry_type"] == femas["geometry_type"]


@pytest.mark.parametrize("profile", ["1.2m", "1.4m", "1.6m"])
def test_iowa_agrees_with_ras_mapper(reference, tmp_path, profile):
    folder, ours = reference / "terrain/iowa", tmp_path / "depth.tif"
    model, ground, theirs = (
        folder / name for name in ("7242511.p01", "ground_recovered.tif", f"rasmapper/depth_{profile}.tif")
    )
    run("map", model, ground, "--height-unit", "m", "--profile", profile, "--depth", ours)
    scores = [agreement(ours, theirs, FEET_PER_METER)]
    draw_theirs(model, ground, "m", profile, profile, ours)
    scores.append(agreement(ours, theirs, FEET_PER_METER))
    assert all(overlap >= 0.95 and error_ft < 0.1 for overlap, error_ft in scores)


def test_baxter_agrees_with_the_derived_grid(reference, tmp_path):
    model, folder, ours = reference / "hecras/models/usace-baxter", reference / "terrain/baxter", tmp_path / "depth.tif"
    summary = printed("map", model, folder, "--height-unit", "ft", "--profile", "Big", "--depth", ours)
    assert {each["code"] for each in summary["warnings"]} == {"levees-ignored", "datum-unstated", "pools"}
    scores = [agreement(ours, folder / "depth_derived.tif")]
    draw_theirs(model, folder, "ft", "Big", "profile_1", ours)
    scores.append(agreement(ours, folder / "depth_derived.tif"))
    assert all(overlap >= 0.98 and error_ft < 0.1 for overlap, error_ft in scores)


def draw_theirs(model, ground, unit, profile, column, out):
    """From HEC-RAS's own water surfaces, which leaves only the error of mapping."""
    with ((ground if ground.is_dir() else ground.parent) / "water_surfaces.csv").open() as file:
        levels_ft = {
            row["station"]: float(row[column]) * (FEET_PER_METER if unit == "m" else 1) for row in csv.DictReader(file)
        }
    study = study_of(plan := models.open_path(model).plan(), profile)
    results = with_levels(study, [levels_ft[each.name] for reach in plan.reaches for each in reach.sections])
    with open_terrain(ground, height_unit=unit) as terrain:
        write_depths(draw_flood(study, results, terrain), out)
