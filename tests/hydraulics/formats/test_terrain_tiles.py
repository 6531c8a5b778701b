"""Bilinear sampling gives a plane back exactly, so a plane is the outside answer for most of these."""

import zipfile

import numpy as np
import pytest
import rasterio
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import CRS, Geod, Transformer

from hydraulics.core.errors import FieldError, InputError
from hydraulics.formats.terrain import geotiff as reader
from hydraulics.formats.terrain import open_terrain
from hydraulics.terrain.layers import laid_over, median_above_ft
from hydraulics.terrain.mosaic import Cells, Mosaic
from hydraulics.terrain.shading import contour_ink, hillshade
from hydraulics.terrain.surface import Grid
from tests.grounds import Formula
from tests.terrains import NORTH, WEST, geotiff, plane

PLACES = np.random.default_rng(1).uniform((WEST + 5, NORTH - 295), (WEST + 395, NORTH - 5), (300, 2))


def heights(path, places=PLACES, **stated):
    with open_terrain(path, **{"height_unit": "ft"} | stated) as terrain:
        return terrain.heights_ft(np.array(places, float))


def test_a_height_is_weighed_between_four_centers_and_the_edge_cells_run_to_the_edge(tmp_path):
    path = geotiff(tmp_path / "a.tif", np.array([[10.0, 20], [30, 80]]))
    places = np.array([(7.5, -10), (1, -1), (20, -20), (20.1, -20), (np.nan, 0), (np.inf, 0)]) + np.array([WEST, NORTH])
    assert heights(path, places) == pytest.approx([(12.5 + 42.5) / 2, 10, 80, np.nan, np.nan, np.nan], nan_ok=True)
    assert len(heights(path, np.empty((0, 2)))) == 0


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.integers(1, 299), st.integers(1, 279), st.integers(0, 3))
def test_however_a_grid_is_cut_into_tiles_no_seam_shows(row, column, lap):
    from scipy.ndimage import map_coordinates

    random, whole = np.random.default_rng(row), Grid(100, 900, 3, 300, 280)
    cells = random.normal(size=(300, 280))
    tiles = [
        Cells(part := cells[top:bottom, left:right], whole.part(top, left, *part.shape), None, 1)
        for top, bottom in ((row, 300), (0, row + lap))
        for left, right in ((0, column + lap), (column, 280))
    ]
    at = random.uniform((0, 0), (299, 279), (3000, 2))
    mosaic = Mosaic(tiles)
    assert mosaic.grid == whole
    assert mosaic.heights_ft((at[:, ::-1] + 0.5) * (3, -3) + (100, 900)) == pytest.approx(
        map_coordinates(cells, at.T, order=1)
    )
    assert (mosaic.read_ft(whole.part(-1, -2, 302, 284))[1:-1, 2:-2] == cells).all()


@pytest.mark.parametrize(
    ("mark", "options"),
    [(-9999, {}), (-999999, {}), (np.nan, {}), (-3.4e38, {"dtype": "float32"}), (0, {"nodata": 0}), (np.inf, {})],
)
def test_an_empty_cell_has_no_height_and_pulls_down_no_neighbor(tmp_path, mark, options):
    path = geotiff(tmp_path / "a.tif", np.array([[50.0, mark], [50, 50]]), **options)
    assert heights(path, [(WEST + 9, NORTH - 9), (WEST + 11, NORTH - 9)]) == pytest.approx([50, np.nan], nan_ok=True)


def test_scale_and_offset_apply_but_not_to_the_mark_for_no_data(tmp_path):
    path = geotiff(tmp_path / "a.tif", np.array([[250, -9999]]), dtype="int16", scales=0.01, offsets=300)
    found = heights(path, [(WEST + 5, NORTH - 5), (WEST + 15, NORTH - 5)], height_unit="m")
    assert found == pytest.approx([302.5 / 0.3048, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    "options",
    [
        {"tags": {"AREA_OR_POINT": "Point"}},
        {"transform": rasterio.Affine(8, 6, WEST - 400, 6, -8, NORTH - 100), "shape": (100, 100)},
        {"transform": rasterio.Affine(10, 0, WEST, 0, 5, NORTH - 300), "shape": (60, 40)},
    ],
    ids=["points", "rotated", "south-up"],
)
def test_a_grid_lies_where_it_says(tmp_path, options):
    with open_terrain(geotiff(tmp_path / "a.tif", **options), height_unit="ft") as terrain:
        assert terrain.heights_ft(PLACES) == pytest.approx(plane(*PLACES.T), abs=1e-6)
        window = terrain.grid.over((WEST + 50, NORTH - 200, WEST + 300, NORTH - 50))
        assert terrain.read_ft(window) == pytest.approx(plane(*np.meshgrid(*window.centers)), abs=1e-6)


@pytest.mark.parametrize(
    ("crs", "west", "north", "cell"), [(4269, -112.58, 32.93, 1 / 10800), (3857, -12532000, 3886000, 12)]
)
def test_tiles_in_degrees_or_a_web_map_s_meters_are_read_true_to_scale(tmp_path, crs, west, north, cell):
    for index in range(2):
        rising = np.tile(np.arange(40.0) + 40 * index, (30, 1)) * 0.1 + 300
        geotiff(
            tmp_path / f"{index}.tif", rising, crs=f"EPSG:{crs}", west=west + 40 * cell * index, north=north, cell=cell
        )
    x, y = west + cell * np.array([10.5, 40, 70.5]), np.full(3, north - 15 * cell)
    with open_terrain(tmp_path, height_unit="m") as terrain:
        assert "UTM zone 12N" in terrain.system.name and "UTM zone 12N" in terrain.notes[0]
        places = np.column_stack(Transformer.from_crs(crs, terrain.system, always_xy=True).transform(x, y))
        assert terrain.heights_ft(places) * 0.3048 == pytest.approx([301, 303.95, 307], abs=1e-4)
        true_m = Geod(ellps="GRS80").line_length(*Transformer.from_crs(crs, 4269, always_xy=True).transform(x, y))
        assert np.hypot(*(places[2] - places[0])) * terrain.unit_ft * 0.3048 == pytest.approx(true_m, rel=1e-3)
        assert np.nanmax(terrain.read_ft(terrain.grid)) * 0.3048 == pytest.approx(307.9, abs=0.1)


def test_finer_tiles_lie_over_coarser_ones(tmp_path):
    geotiff(tmp_path / "a.tif")
    geotiff(tmp_path / "b.tif", lambda x, y: plane(x, y) + 0.5, cell=3, shape=(20, 20))
    places = np.array([(WEST + 30, NORTH - 30), (WEST + 200, NORTH - 30)])
    assert heights(tmp_path, places) - plane(*places.T) == pytest.approx([0.5, 0])


@pytest.mark.parametrize(
    ("options", "stated", "field", "words"),
    [
        ({}, {"height_unit": None}, "height_unit", "does not say whether"),
        ({"units": "metre"}, {}, "height_unit", "in meters, and you gave feet"),
        ({"crs": "EPSG:2223+5703"}, {}, "height_unit", "in meters, and you gave feet"),
        ({"crs": "EPSG:2223+6360"}, {"datum": "NGVD29"}, "datum", "on NAVD 88, and you gave NGVD 29"),
        ({"crs": "EPSG:2223+3855"}, {"height_unit": "m", "datum": "NAVD88"}, "datum", "EGM2008"),
        ({}, {"system": "2222"}, "system", "Arizona Central .* you gave .*Arizona East"),
        ({}, {"system": "far"}, "system", "not a coordinate system"),
        ({"crs": None, "cell": 1e-4, "west": -112, "north": 33}, {}, "system", "seems to be in degrees"),
    ],
)
def test_nothing_is_guessed_and_nothing_stated_is_overridden(tmp_path, options, stated, field, words):
    with pytest.raises(FieldError, match=words) as refusal:
        heights(geotiff(tmp_path / "a.tif", **options), **stated)
    assert refusal.value.path == (field,)


def test_what_a_file_states_need_not_be_given(tmp_path):
    with open_terrain(geotiff(tmp_path / "a.tif", crs="EPSG:2227+5702")) as terrain:
        assert (terrain.datum, terrain.system.is_compound) == ("NGVD29", False)
        assert terrain.unit_ft == pytest.approx(1200 / 3937 / 0.3048, abs=1e-12)
    geotiff(tmp_path / "b.tif", crs="EPSG:2227+6360")
    with pytest.raises(InputError, match=r"a\.tif is on NGVD 29 and b\.tif is on NAVD 88"):
        heights(tmp_path)


def test_a_depth_grid_among_tiles_is_left_out_only_if_most_of_the_ground_is_against_it(tmp_path):
    geotiff(tmp_path / "west.tif")
    geotiff(tmp_path / "depth.tif", lambda x, y: 3, west=WEST + 300, shape=(30, 20))
    with pytest.raises(InputError, match=r"depth\.tif differs from west\.tif by about 1,00"):
        heights(tmp_path)
    geotiff(tmp_path / "east.tif", west=WEST + 400)
    with open_terrain(tmp_path, height_unit="ft") as terrain:
        assert terrain.notes[0].startswith("depth.tif is left out")
        assert terrain.heights_ft(PLACES) == pytest.approx(plane(*PLACES.T))
    (tmp_path / "east.tif").unlink()
    geotiff(tmp_path / "depth2.tif", lambda x, y: 3.5, west=WEST + 300, shape=(30, 10))
    with pytest.raises(InputError, match=r"west\.tif differs from depth"):
        heights(tmp_path)


@pytest.mark.parametrize(
    ("west", "change"), [(400, lambda z: z * 0.3048), (300, lambda z: z + 3)], ids=["unit", "datum"]
)
def test_a_tile_in_another_unit_or_datum_is_refused(tmp_path, west, change):
    geotiff(tmp_path / "a.tif")
    geotiff(tmp_path / "b.tif", lambda x, y: change(plane(x, y)), west=WEST + west)
    with pytest.raises(InputError, match="not one terrain"):
        heights(tmp_path)


def test_no_sidecar_is_followed_and_a_zip_says_what_it_left_out(tmp_path):
    (folder := tmp_path / "tiles").mkdir()
    geotiff(folder / "a.tif")
    geotiff(folder / "shade.tif", lambda x, y: 100, dtype="uint8")
    moved = "<GeoTransform>0,1,0,0,0,-1</GeoTransform><PAMRasterBand band='1'><Scale>2</Scale></PAMRasterBand>"
    (folder / "a.tif.aux.xml").write_text(f"<PAMDataset>{moved}</PAMDataset>")
    (folder / "a.tfw").write_text("1\n0\n0\n-1\n0\n0\n")
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for path in folder.iterdir():
            archive.write(path, f"dem/{path.name}")
    for path in (folder, tmp_path / "all.zip"):
        with open_terrain(path, height_unit="ft") as terrain:
            assert terrain.heights_ft(PLACES) == pytest.approx(plane(*PLACES.T))
            assert terrain.notes == [
                "shade.tif is left out: it is a picture.",
                "These files are not read: a.tfw, a.tif.aux.xml.",
            ]


@pytest.mark.parametrize("name", ["mosaic.vrt", "mosaic.tif", "mosaic"])
def test_a_file_that_names_another_is_refused_under_any_name(tmp_path, name):
    source = f"<SimpleSource><SourceFilename>{geotiff(tmp_path / 'a.tif')}</SourceFilename></SimpleSource>"
    (tmp_path / name).write_text(
        f"<VRTDataset rasterXSize='4' rasterYSize='4'><VRTRasterBand>{source}</VRTRasterBand></VRTDataset>"
    )
    with pytest.raises(InputError, match=r"not a GeoTIFF|cannot be read from"):
        heights(tmp_path / name)


def test_a_coordinate_system_s_grid_file_is_never_opened():
    with pytest.raises(InputError, match="names another file"):
        reader.plan_system(CRS("+proj=utm +zone=12 +ellps=GRS80 +nadgrids=shift.gsb"))


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ({"width": 60_000, "height": 60_000, "tiled": True, "BIGTIFF": "YES"}, "more than 2,500,000,000 cells"),
        ({"width": 8192, "height": 8192, "tiled": True, "blockxsize": 8192, "blockysize": 8192}, "blocks of over"),
        ({"count": 3}, "picture"),
        ({"dtype": "uint8"}, "picture"),
        ({"transform": None}, "does not say where it lies"),
    ],
)
@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
def test_what_is_too_large_or_is_no_terrain_is_refused_unread(tmp_path, form, words):
    usual = {"width": 9, "height": 9, "count": 1, "dtype": "float32", "transform": rasterio.Affine(2, 0, 9, 0, -2, 9)}
    rasterio.open(tmp_path / "a.tif", "w", "GTiff", sparse_ok=True, compress="deflate", **usual | form).close()
    with pytest.raises(InputError, match=words):
        heights(tmp_path / "a.tif")


def test_a_damaged_tile_is_read_or_refused_and_never_crashes(tmp_path):
    whole = geotiff(path := tmp_path / "a.tif", compress="deflate", crs="EPSG:2223+6360").read_bytes()
    path.write_bytes(whole[: len(whole) // 2])
    with pytest.raises(InputError, match="damaged or cut short"):
        heights(path)
    random, refused = np.random.default_rng(2), 0
    for _ in range(20):
        data = bytearray(whole)
        for at in random.integers(4, 500, 2):
            data[at] = random.integers(256)
        path.write_bytes(data)
        try:
            heights(path)
        except InputError:
            refused += 1
    assert refused


def test_a_survey_lies_over_terrain_in_another_system_and_datum():
    to_utm = Transformer.from_crs(2223, 26912, always_xy=True)
    x, y = to_utm.transform(WEST + 100, NORTH + 100)
    survey = Formula(lambda x, y: 50 + 0 * x, (x - 10, y - 10, x + 10, y + 10), 1, "EPSG:26912", 1 / 0.3048, "NGVD29")
    lidar = Formula(lambda x, y: 53 + 0 * x, (WEST, NORTH, WEST + 300, NORTH + 300), cell=30)
    with pytest.raises(InputError, match="on NGVD 29, and the terrain under it on NAVD 88"):
        laid_over(survey, lidar)
    both = laid_over(survey, lidar, shift_ft=-2)
    assert (both.datum, both.system, median_above_ft(survey, lidar)) == ("NGVD29", lidar.system, -3)
    assert both.heights_ft(np.array([(WEST + 100, NORTH + 100), (WEST + 200, NORTH + 100)])).tolist() == [50, 51]
    surveyed_sqft = (both.read_ft(both.grid) == 50).sum() * both.grid.cell**2
    assert both.grid.cell < 4 and surveyed_sqft == pytest.approx((21 / 0.3048) ** 2, rel=0.05)


def test_slopes_that_face_northwest_are_lit_and_contours_fall_on_whole_feet():
    down, across = np.mgrid[:9, :21] * 0.1
    lit, level, shaded = (hillshade(each, 1)[4, 4] for each in (down + across, 0 * down, -down - across))
    assert lit > level > shaded
    assert np.flatnonzero(contour_ink(across + 1, 1)[4] > 0.1).tolist() == [0, 10, 20]


def test_baxter_s_folder_gives_its_tiles_as_usace_s_own_mosaic_does(reference):
    with (
        open_terrain(reference / "terrain/baxter", height_unit="ft") as terrain,
        rasterio.open(reference / "terrain/baxter/Terrain.vrt") as mosaic,
    ):
        assert terrain.notes[0].startswith("depth_derived.tif is left out")
        ours, theirs = terrain.read_ft(terrain.grid), mosaic.read(1, masked=True).filled(np.nan)
    assert (np.isnan(ours) == np.isnan(theirs)).all()
    assert np.nanpercentile(np.abs(ours - theirs), 95) == 0


@pytest.mark.parametrize(
    ("name", "unit_ft", "datum", "low", "high"),
    [("USGS_OPR_AZ*", 1, None, 86.2, 97.6), ("CA_Los*", 1 / 0.3048, "NAVD88", 264.9, 290.6)],
)
def test_the_usgs_s_tiles_state_their_own_units(reference, name, unit_ft, datum, low, high):
    with open_terrain(next((reference / "terrain/lidar").glob(name))) as terrain:
        cells = terrain.read_ft(terrain.grid) / unit_ft
        assert (terrain.unit_ft, terrain.datum) == (pytest.approx(unit_ft, abs=1e-9), datum)
    assert (np.nanmin(cells), np.nanmax(cells)) == pytest.approx((low, high), abs=0.05)
