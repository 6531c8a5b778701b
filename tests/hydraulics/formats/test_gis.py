import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydraulics.core.errors import InputError
from hydraulics.formats.gis import read_map, read_parcels
from hydraulics.maps.earth import Plane
from hydraulics.maps.zones import suggest_zone
from tests.maps import PARCELS, ZONES, as_geojson, as_shapefile, box, zipped

SHAPEFILE = as_shapefile(PARCELS)
NAMED = {"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2223"}}}


def opened(files):
    return {name: lambda data=data: data for name, data in files.items()}


def read(reader, files, **options):
    reading = reader(opened(files), **options)
    return list(reading), reading.notes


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
    found = suggest_zone(lot.outline, zones)
    assert (found.zone, found.floodway, found.unmapped) == ("AE", True, 0)
    assert notes == ["Left out, as open water, unmapped, or with no area: 1."]
    assert dict(found.shares) == pytest.approx({"Zone AE floodway": 0.1, "Zone AE": 0.5, "Zone X": 0.4}, abs=0.001)
    assert suggest_zone(far.outline, zones) is None
    assert suggest_zone(lot.outline, zones[2:]).unmapped == pytest.approx(0.6, abs=0.001)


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
