import contextlib
import json
import socket
import sqlite3

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydraulics.core.errors import InputError
from hydraulics.formats.gis import geojson, read_map, read_parcels, read_polygons
from hydraulics.maps.earth import Plane
from hydraulics.maps.zones import zones_on
from tests.map_files import area, as_shapefiles, opened, read, write_database
from tests.maps import PARCELS, ZONES, as_geojson, as_shapefile, box, zipped

SHAPEFILE = as_shapefile(PARCELS)
NAMED = {"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2223"}}}


def without(kind):
    return {name: data for name, data in SHAPEFILE.items() if not name.endswith(kind)}


@pytest.mark.parametrize(
    ("files", "system"),
    [
        ({"a.geojson": as_geojson(PARCELS)}, ""),
        ({"a.txt": as_geojson(PARCELS).decode().encode("utf-16")}, ""),
        ({"a.json": as_geojson(PARCELS, on_earth=False, **NAMED)}, ""),
        ({"a.json": as_geojson(PARCELS, on_earth=False)}, "2223"),
        (SHAPEFILE, ""),
        (without("shx"), ""),
        (SHAPEFILE | {"parcel_owners.dbf": SHAPEFILE["layer.dbf"], "about.json": b"[]"}, ""),
        (without("prj"), "EPSG:2223"),
        ({"a.zip": zipped({f"maps/{name.upper()}": data for name, data in SHAPEFILE.items()})}, ""),
        (as_shapefile(PARCELS, encoding="cp1252"), ""),
    ],
)
def test_a_parcel_is_the_same_however_it_comes(files, system):
    (lot, _), notes = read(read_parcels, files, system=system)
    assert (lot.number, lot.owner) == ("10122003", "Peña Ranch") and "Left out" not in str(notes)
    assert Plane(lot.outline).from_earth(lot.outline).area == pytest.approx(200 * 200, rel=0.001)
    # 200 ft east of the central meridian, where a degree of longitude is about 305,000 ft
    assert lot.outline.centroid.x == pytest.approx(-(111 + 55 / 60) + 200 / 305_000, abs=2e-5)


def test_pieces_of_a_parcel_are_joined_and_blanks_are_counted():
    features = [({"Lot": 7.0}, box(0, 0, 10, 10)), ({"Lot": 7}, box(20, 0, 30, 10)), ({"Lot": None}, box(0, 0, 5, 5))]
    (lot,), notes = read(read_parcels, {"a.json": as_geojson(features)}, field="lot")
    assert (lot.number, len(lot.outline.geoms), notes) == ("7", 2, ["Left out, with no number or no area: 1."])


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (without("prj"), "layer.shp: It has no .prj"),
        (without("dbf"), r"\.dbf file"),
        (without("shp"), "whose .shp is missing"),
        (SHAPEFILE | {"layer.shp": SHAPEFILE["layer.shp"][:150]}, "damaged or cut short"),
        (SHAPEFILE | {"layer.prj": b"Proj Title=Wash"}, "not a coordinate system"),
        (SHAPEFILE | as_shapefile(PARCELS, "roads"), "several layers"),
        ({"a.json": as_geojson(PARCELS, on_earth=False)}, "outside the area of WGS 84"),
        ({"a.json": as_geojson(PARCELS)[:200]}, "a.json: Line 1 is not GeoJSON"),
        ({"a.json": b"[1]"}, "not a GeoJSON feature collection"),
        ({"a.json": as_geojson(PARCELS).replace(b"[[[", b'[["x", [')}, "Feature 1 has a damaged outline"),
        ({"a.json": as_geojson(ZONES)}, "looks like FEMA's flood zones"),
        ({"a.json": as_geojson([({"Lot": 7}, box(0, 0, 10, 10))])}, "Name one of: Lot"),
        ({"a.json": as_geojson([])}, "a.json has no"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(files, cause):
    with pytest.raises(InputError, match=cause):
        read(read_parcels, files)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.sampled_from(sorted(SHAPEFILE)), st.integers(0, 400), st.binary(min_size=1, max_size=4))
def test_a_damaged_shapefile_never_crashes(name, place, junk):
    data = SHAPEFILE[name]
    with contextlib.suppress(InputError):
        lots, _ = read(read_parcels, SHAPEFILE | {name: data[:place] + junk + data[place + len(junk) :]})
        assert all(lot.outline.is_valid for lot in lots)


def test_femas_download_gives_its_hazard_layer_and_the_parcels_shares():
    download = zipped(as_shapefile(ZONES, "S_FLD_HAZ_AR") | as_shapefile(PARCELS, "S_POL_AR"))
    zones, notes = read(read_map, {"04013C.zip": download})
    (lot, far), _ = read(read_parcels, SHAPEFILE)
    found = zones_on(lot.outline, zones)
    assert notes == ["Left out, as open water, unmapped, or with no area: 1."]
    shares = {(each.zone, each.floodway): each.share for each in found.shares}
    assert shares == pytest.approx({("AE", True): 0.1, ("AE", False): 0.5, ("X", False): 0.4}, abs=0.001)
    assert (found.unmapped, zones_on(far.outline, zones).shares) == (0, ())
    assert zones_on(lot.outline, zones[2:]).unmapped == pytest.approx(0.6, abs=0.001)


def test_a_zoning_map_is_not_taken_for_flood_zones():
    with pytest.raises(InputError, match="feature 2: “R-1” is not one of FEMA's"):
        read(read_map, {"a.json": as_geojson([({"ZONE": "A"}, box(0, 0, 9, 9)), ({"ZONE": "R-1"}, box(0, 0, 9, 9))])})


def test_parcels_are_not_taken_for_zones():
    with pytest.raises(InputError, match="looks like parcels"):
        read(read_map, SHAPEFILE)


def owned_by(name):
    return [({"APN": "7", "OWNER": name}, box(0, 0, 9, 9))]


@pytest.mark.parametrize(
    ("files", "owner", "guess"),
    [
        (as_shapefile(owned_by("Peña\u2019s"), encoding="cp1252"), "Peña\u2019s", "Windows-1252"),
        (as_shapefile(owned_by("张伟"), encoding="gbk") | {"layer.cpg": b"936\r\n"}, "张伟", None),
        (as_shapefile(owned_by("Peña"), encoding="cp1252") | {"layer.cpg": b"OEM"}, "Peña", "Windows-1252"),
        ({"a.json": as_geojson(owned_by("?")).replace(b"?", b"Pe\xf1a")}, "Peña", "Windows-1252"),
        ({"a.json": as_geojson(owned_by("?")).replace(b"?", "Peña".encode())}, "Peña", None),
        ({"a.json": as_geojson(owned_by("? Dölî-Liç")).replace(b"?", b"Te\xeb")}, "Teë Dölî-Liç", "mixed"),
    ],
)
def test_an_owners_name_is_kept_and_a_guessed_encoding_is_noted(files, owner, guess):
    lots, notes = read(read_parcels, files)
    assert lots[0].owner == owner
    assert [guess in note for note in notes] == [True] * bool(guess)


def test_the_land_beside_a_floodway_is_not_one():
    kinds = {"ADMINISTRATIVE FLOODWAY": True, "Y": True, "Floodway Fringe": False, "Non-floodway": False, "": False}
    features = [({"ZONE": "AE", "FLOODWAY": kind}, box(0, 0, 9, 9)) for kind in kinds]
    zones, _ = read(read_map, {"a.json": as_geojson(features)})
    assert [zone.floodway for zone in zones] == list(kinds.values())


def lots_of(*records, **options):
    features = [(record, box(20 * row, 0, 20 * row + 10, 10)) for row, record in enumerate(records)]
    return read(read_parcels, {"a.json": as_geojson(features)}, **options)


@pytest.mark.parametrize("field", ["SSL", "ML", "LOC_ID"])
def test_roads_are_not_one_great_parcel(field):
    lots, notes = lots_of(*({field: each} for each in ("---", "12-3", "---", "ROW", "000-00", "Water", "-9999", "B")))
    assert [lot.number for lot in lots] == ["12-3", "B"] and notes == ["Left out, with no number or no area: 6."]


def test_a_usual_field_that_is_empty_gives_way_to_the_next():
    assert lots_of({"APN": None, "LOC_ID": "F_1"})[0][0].number == "F_1"


def test_a_number_that_a_hundred_pieces_share_is_remarked_on():
    assert "Parcel 77 is in 100 pieces" in lots_of(*[{"APN": "77"}] * 100)[1][0]


@pytest.mark.parametrize(
    ("record", "address"),
    [
        ({"ADDRESS": "PO Box 9", "SITE_ADDR": "12 Wash Rd"}, "12 Wash Rd"),
        ({"HOUSE_NUM": 12.0, "PRE_DIR": "N", "ST_NAME": "Wash", "ST_TYPE": "Rd"}, "12 N Wash Rd"),
        ({"ADDRESS": 12, "STREET": "Wash Rd", "SUFFIX": "RD", "QUADRANT": "NW"}, "12 Wash Rd NW"),
        ({"SITUS": " ", "SITUS_NUM": 0, "SITUS_STREET": "Wash Rd"}, "Wash Rd"),
        ({"ADDRESS_ID": 301122, "SUFFIX": "W", "BLDG_NUM": 3}, ""),
        ({"ADDRESS": "301122"}, ""),
    ],
)
def test_an_address_may_be_in_one_field_or_several(record, address):
    assert lots_of({"APN": "7"} | record)[0][0].address == address


def test_a_parcels_pieces_are_joined_though_they_lie_in_different_batches():
    rows = [({"APN": f"P{row % 150}"}, area(20 * row, 0, 20 * row + 10, 10)) for row in range(300)]
    shares = []
    lots, _ = read(read_parcels, as_shapefiles({"lots": rows}), report=shares.append)
    assert len(lots) == 150 and {len(lot.outline.geoms) for lot in lots} == {2}
    assert len(shares) > 3 and shares == sorted(shares) and shares[-1] == 1


def test_the_district_of_columbias_parcels(reference):
    lots, notes = read(read_parcels, reference / "maps/dc-2010")
    assert (len(lots), notes) == (1_258, []) and "PAR 01770091" in {lot.number for lot in lots}
    assert not any(lot.address for lot in lots)


@pytest.mark.parametrize("chunk", [1, 7, 64])
def test_json_is_the_same_wherever_its_chunks_end(chunk, monkeypatch):
    data = json.dumps({"count": 1234567.125e3} | json.loads(as_geojson(PARCELS)), indent=1).encode()
    whole = read(read_parcels, {"a.json": data})
    monkeypatch.setattr(geojson, "_CHUNK", chunk)
    assert read(read_parcels, {"a.json": data}) == whole
    lines = data.splitlines()
    with pytest.raises(InputError, match="Line 41 is not GeoJSON"):
        read(read_parcels, {"a.json": b"\n".join([*lines[:40], b"?", *lines[40:]])})


def esri(**members):
    """The first ring is a hole in the second, and the third is an island."""
    rings = [box(10, 10, 20, 20)[::-1], box(0, 0, 100, 100), box(200, 0, 210, 10)]
    features = [{"attributes": {"FLD_ZONE": "A"}, "geometry": {"rings": rings}}]
    return json.dumps({"spatialReference": {"wkid": 2223}, "features": features, **members}).encode()


def test_arcgiss_own_json_is_read():
    (zone,), _ = read(read_map, {"query.json": esri(exceededTransferLimit=False)})
    assert Plane(zone.outline).from_earth(zone.outline).area == pytest.approx(10_000, rel=0.001)
    assert len(zone.outline.geoms) == 2


@pytest.mark.parametrize(
    "data",
    [
        esri(exceededTransferLimit=True),
        as_geojson(ZONES, exceededTransferLimit=True),
        as_geojson(ZONES, properties={"exceededTransferLimit": True}),
        b'{"exceededTransferLimit": true, ' + as_geojson(ZONES)[1:],
    ],
)
def test_a_download_that_the_server_cut_short_is_refused(data):
    with pytest.raises(InputError, match=r"query\.json: The server cut this download short"):
        read(read_map, {"query.json": data})


@pytest.mark.parametrize(("count", "warned"), [(999, False), (1_000, True)])
def test_a_round_thousand_of_features_is_remarked_on(count, warned):
    _, notes = read(read_map, as_shapefiles({"s_zones": [({"FLD_ZONE": "A"}, area(0, 0, 9, 9))] * count}))
    assert ("exactly 1,000 features" in str(notes)) == warned


@pytest.mark.parametrize("kind", ["shp", "shx", "dbf"])
@pytest.mark.parametrize("kept", [0, 0.5, 0.97])
def test_a_shapefile_that_is_cut_short_is_refused(kind, kept):
    data = SHAPEFILE[f"layer.{kind}"]
    with pytest.raises(InputError, match="damaged or cut short"):
        read(read_parcels, SHAPEFILE | {f"layer.{kind}": data[: int(kept * len(data))]})


def test_a_shapefile_with_anothers_table_or_an_unreadable_shape_is_refused():
    with pytest.raises(InputError, match="2 shapes and 1 rows"):
        read(read_parcels, SHAPEFILE | {"layer.dbf": as_shapefile(PARCELS[:1])["layer.dbf"]})
    shapes = SHAPEFILE["layer.shp"]
    with pytest.raises(InputError, match="Feature 1 has a damaged outline"):  # its count of points is wrong
        read(read_parcels, SHAPEFILE | {"layer.shp": shapes[:148] + b"\xff\xff\0\0" + shapes[152:]})


@pytest.mark.parametrize("name", ["a.vrt", "a.json", "a.shp", "a.dbf", "a.gpkg", "a.gdb/a00000001.gdbtable"])
def test_a_file_that_only_points_to_another_is_not_followed(name, tmp_path):
    (other := tmp_path / "other.geojson").write_bytes(as_geojson(PARCELS))
    layer = f'<OGRVRTLayer name="other"><SrcDataSource>{other}</SrcDataSource></OGRVRTLayer>'
    pointer = f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>".encode()
    beside = {"a.dbf": SHAPEFILE["layer.dbf"]} if name == "a.shp" else {}
    with pytest.raises(InputError, match=r"not GeoJSON|damaged"):
        read(read_parcels, {name: pointer} | beside)


def test_an_address_in_a_file_is_not_fetched():
    with socket.create_server(("127.0.0.1", 0)) as ours:
        link = {"type": "link", "properties": {"href": f"http://127.0.0.1:{ours.getsockname()[1]}/"}}
        with pytest.raises(InputError, match="give its coordinate system"):
            read(read_parcels, {"a.json": as_geojson(PARCELS, crs=link)})
        ours.setblocking(False)
        with pytest.raises(BlockingIOError):
            ours.accept()


def test_a_geopackages_views_are_not_run(tmp_path):
    path = write_database(tmp_path / "a.gpkg", {"lots": [({"APN": "7"}, area(0, 0, 9, 9))]})
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.execute("CREATE VIEW other AS SELECT * FROM lots")
        database.execute("INSERT INTO gpkg_contents (table_name, data_type) VALUES ('other', 'attributes')")
        database.commit()
        assert len(read(read_parcels, path)[0]) == 1
        database.executescript(
            "ALTER TABLE gpkg_contents RENAME TO old; CREATE VIEW gpkg_contents AS SELECT * FROM old"
        )
    with pytest.raises(InputError, match="not a GeoPackage"):
        read(read_parcels, path)


def test_polygons_come_from_any_small_layer():
    bare = json.loads(as_geojson(PARCELS))["features"][0]["geometry"]
    assert len(read_polygons(opened({"a.zip": zipped(SHAPEFILE)}))) == 2
    assert len(read_polygons(opened({"a.json": json.dumps(bare).encode()}))) == 1
    with pytest.raises(InputError, match="has no polygon"):
        read_polygons(opened({"a.json": b'{"type": "Point", "coordinates": [-111, 33]}'}))
    with pytest.raises(InputError, match="unpack to over 20 MB"):
        read_polygons(opened({"a.zip": zipped({"a.json": b" " * 20_000_001})}))
