import datetime
import shutil
from collections import Counter

import pytest
import shapely

from hydraulics.core.errors import InputError
from hydraulics.formats.gis import fema, read_map, read_parcels
from hydraulics.maps.flood_map import ElevationLine, FloodMap, MapRevision, Panel, StreamLine
from hydraulics.maps.lookup import answer_at
from hydraulics.maps.pieces import in_pieces
from hydraulics.maps.zones import Zone
from tests.map_files import FEET, across, area, as_shapefiles, download, on_earth, read, state, write_database
from tests.maps import as_geojson, box, zipped

HERE = on_earth(area(150, 100, 160, 110).centroid)  # in Zone AE, 105 ft north of section B


@pytest.fixture(scope="module")
def states(tmp_path_factory):
    return write_database(tmp_path_factory.mktemp("state") / "NFHL_04.gdb", state())


def zone_of(**record):
    (zone,), notes = read(read_map, {"a.json": as_geojson([({"FLD_ZONE": "AE"} | record, box(0, 0, 9, 9))])})
    return zone, " ".join(notes)


def shifts(features):
    return {each.datum_shift_ft for each in features if isinstance(each, Zone)}


@pytest.mark.parametrize("form", ["zip", "zip in a zip", "folder", "gdb", "zipped gdb", "loose gdb", "gpkg"])
def test_a_download_is_the_same_however_it_comes(form, tmp_path):
    given = {"04999C.zip": zipped(as_shapefiles(download()) | {"about.json": b"{}", "read me.txt": b"Hello"})}
    if form == "zip in a zip":
        given = {"all.zip": zipped(given)}
    elif form == "folder":
        for name, data in as_shapefiles(download()).items():
            (tmp_path / name).write_bytes(data)
        given = tmp_path
    elif form != "zip":
        given = write_database(tmp_path / f"map.{form.split()[-1]}", download())
        if form != "gdb" and given.is_dir():
            files = {each.name: each.read_bytes() for each in given.iterdir()}
            given = (
                {"a.zip": zipped({f"a.gdb/{name}": data for name, data in files.items()})} if "zip" in form else files
            )
    features, notes = read(read_map, given)
    found = FloodMap(features)
    assert not notes
    assert Counter(map(type, features)) == {Zone: 3, ElevationLine: 4, StreamLine: 2, Panel: 1, MapRevision: 1}
    assert [
        (each.letter, each.station, each.bfe_ft, each.floodway_bfe_ft) for each in found.of_kind(ElevationLine)
    ] == [
        ("A", 100, 91, None),
        ("B", 1000, 100, 100.6),
        ("C", 1900, 109, None),
        ("", None, 105, None),
    ]
    assert [each.is_baseline for each in found.of_kind(StreamLine)] == [True, False]
    answer = answer_at(found, HERE)
    assert (answer.zone, answer.bfe.datum, answer.datum_shift_ft) == ("AE", "NAVD88", 2.1)
    assert answer.bfe.bfe_ft == pytest.approx(101.05, abs=0.06)
    assert [(each.number, each.effective_on) for each in (*answer.panels, *answer.lomrs)] == [
        ("04999C0001A", datetime.date(2020, 1, 2)),
        ("22-09-0001P", datetime.date(2022, 3, 4)),
    ]


@pytest.mark.parametrize(
    ("given", "subtype"),
    [
        ("Area of Special Consideration", "AREA OF SPECIAL CONSIDERATION"),
        ("COMMUNITY ENCROACHMENT AREA", "COMMUNITY ENCROACHMENT AREA"),
        ("DENSITY FRINGE AREA", "DENSITY FRINGE AREA"),
        ("FLOWAGE EASEMENT AREA", "FLOWAGE EASEMENT AREA"),
        ("STATE ENCROACHMENT AREA", "STATE ENCROACHMENT AREA"),
        ("1010", "ADMINISTRATIVE FLOODWAY"),
        (1030, "COMMUNITY ENCROACHMENT AREA"),
        (1100.0, "FLOODWAY"),
        ("1130", "FLOODWAY"),
        ("1240", "RIVERINE FLOODWAY IN COMBINED RIVERINE AND COASTAL ZONE"),
    ],
)
def test_each_kind_of_floodway_is_one_and_keeps_its_name(given, subtype):
    for field in ("ZONE_SUBTY", "FLOODWAY"):
        zone, _ = zone_of(**{field: given})
        assert (zone.floodway, zone.subtype) == (True, subtype)


@pytest.mark.parametrize(
    ("name", "given", "zone", "subtype"),
    [
        ("X", "0500", "X", "0.2 PCT ANNUAL CHANCE FLOOD HAZARD"),
        ("X", 2000, "X", "AREA OF MINIMAL FLOOD HAZARD"),
        ("X", "1000", "X", "AREA WITH REDUCED FLOOD HAZARD DUE TO NON-ACCREDITED LEVEE SYSTEM"),
        ("0.2 PCT ANNUAL CHANCE FLOOD HAZARD", " ", "X", "0.2 PCT ANNUAL CHANCE FLOOD HAZARD"),
        ("B", None, "X", "0.2 PCT ANNUAL CHANCE FLOOD HAZARD"),
        ("X (unshaded)", None, "X", ""),
        ("X PROTECTED BY LEVEE", "", "X", "PROTECTED BY LEVEE"),
        ("1 PCT FUTURE CONDITIONS", "", "X", "1 PCT FUTURE CONDITIONS"),
        ("AE", "<Null>", "AE", ""),
        ("A7", "-9999", "AE", ""),
        ("AE", "COASTAL FLOODPLAIN", "AE", "COASTAL FLOODPLAIN"),
    ],
)
def test_other_subtypes_are_kept_and_are_no_floodway(name, given, zone, subtype):
    found, _ = zone_of(FLD_ZONE=name, ZONE_SUBTY=given)
    assert (found.name, found.subtype, found.floodway) == (zone, subtype, False)


@pytest.mark.parametrize("nothing", [-9999, -8888.0, "-9999", "", " ", "NP", "<Null>", None, 0])
def test_no_value_is_never_a_number(nothing):
    zone, notes = zone_of(STATIC_BFE=nothing, DEPTH=nothing, VELOCITY=nothing, V_DATUM="NP", LEN_UNIT="Meters")
    assert (zone.bfe_ft, zone.depth_ft, zone.velocity_fps, zone.datum, notes) == (None, None, None, None, "")


@pytest.mark.parametrize(
    ("value", "unit", "datum", "expected", "note"),
    [
        (12, "Feet", "NAVD 88", (12, "NAVD88"), ""),
        (12, "Miles", "NGVD29", (12, "NGVD29"), ""),
        ("1,012.5", None, "navd88", (1012.5, "NAVD88"), ""),
        (0, "USFT", "NAVD88", (0, "NAVD88"), ""),
        (-2, "Feet", "NAVD88", (-2, "NAVD88"), ""),
        (3.048, "Meters", "LOCAL TIDAL DATUM", (10, None), "converted from meters"),
        (12, "Feet", "MSL", (12, None), "datum is “MSL”"),
        (12, "Centimeters", "NAVD88", (None, None), "unit is “Centimeters”"),
    ],
)
def test_a_height_is_in_feet_on_its_own_datum(value, unit, datum, expected, note):
    zone, notes = zone_of(STATIC_BFE=value, LEN_UNIT=unit, V_DATUM=datum)
    assert (zone.bfe_ft, zone.datum) == expected and note in notes and bool(note) == bool(notes)


def test_depth_and_velocity_each_have_their_unit():
    zone, _ = zone_of(FLD_ZONE="AO", DEPTH=2, LEN_UNIT="Feet", VELOCITY=1.524, VEL_UNIT="Meters / Second")
    assert (zone.depth_ft, zone.velocity_fps) == (2, 5)


def test_on_a_map_in_meters_a_height_with_no_unit_is_not_taken_for_feet():
    rows = [({"WSEL_REG": 30.48, "LEN_UNIT": unit, "V_DATUM": "NAVD88"}, across(0)) for unit in ("Meters", "")]
    lines, notes = read(read_map, as_shapefiles({"S_XS": rows}))
    assert [each.bfe_ft for each in lines] == [100] and "not given on a map that uses meters: 1." in str(notes)


def test_a_height_that_is_no_number_is_refused_with_its_place():
    with pytest.raises(InputError, match=r"a\.json, feature 1: “12,5” is not a number"):
        zone_of(STATIC_BFE="12,5")


def test_what_has_no_value_is_left_out_or_left_blank():
    layers = download(shift_ft=-9999.0)
    layers["S_XS"][0][0]["WSEL_REG"], layers["S_XS"][1][0]["V_DATUM"] = -8888.0, ""
    layers["S_FIRM_PAN"][0][0].update(EFF_DATE=datetime.date(9999, 9, 9), PANEL_TYP="Countywide, Not Printed")
    features, notes = read(read_map, as_shapefiles(layers))
    (panel,), lines = FloodMap(features).of_kind(Panel), FloodMap(features).of_kind(ElevationLine)
    assert (panel.effective_on, panel.is_printed, shifts(features)) == (None, False, {None})
    assert (lines[0].letter, lines[0].datum) == ("B", "NAVD88")  # the study's own datum
    assert notes == ["Cross sections left out, with no elevation or no line: 1."]


def test_each_county_of_a_state_has_its_own_shift_and_floodway_table(states):
    features, _ = read(read_map, states)
    assert shifts(features) == {2.1, 2.9} and len(features) == 22


@pytest.mark.parametrize(
    ("name", "shift_ft"), [("040999", 2.1), ("40888", 2.9), ("city of sample", 2.9), ("Example Town", 2.1)]
)
def test_a_state_is_cut_to_the_community_named(states, name, shift_ft):
    features, notes = read(read_map, states, community=name, parcels_extent=HERE.bounds)
    assert shifts(features) == {shift_ft} and len(features) == 11 and "cut to a rectangle around" in notes[0]


def test_a_community_that_is_missing_or_ambiguous_is_refused(states):
    with pytest.raises(InputError, match=r"no community “Exampel”.*: Example Town \(040999\)"):
        read(read_map, states, community="Exampel")
    twins = [({"POL_NAME1": f"{kind} of Sample", "CID": kind}, area(0, 0, 9, 9)) for kind in ("City", "Town")]
    with pytest.raises(InputError, match="Give its number"):
        read(read_map, as_shapefiles(download() | {"S_POL_AR": twins}), community="Sample")
    with pytest.raises(InputError, match="no layer of communities"):
        read(read_map, as_shapefiles({"s_zones": download()["S_FLD_HAZ_AR"]}), community="Sample")


def test_with_no_name_a_state_is_cut_to_the_parcels_and_a_county_is_not(states, monkeypatch):
    features, notes = read(read_map, states, parcels_extent=HERE.bounds)
    assert shifts(features) == {2.1} and "around your parcels" in notes[0]
    assert len(read(read_map, as_shapefiles(download()), parcels_extent=(0, 0, 1, 1))[0]) == 11
    monkeypatch.setattr(fema, "_MOST_UNCUT_ZONES", 5)
    with pytest.raises(InputError, match="Name your community"):
        read(read_map, states)


def test_a_cut_map_keeps_the_lines_beyond_its_edge_and_claims_no_ground_there():
    sections = [({"WSEL_REG": feet} | FEET, across(north)) for feet, north in ((90.0, -15_000), (110.0, 15_000))]
    layers = {"S_FLD_HAZ_AR": [({"FLD_ZONE": "AE"}, area(-300, -90_000, 300, 90_000))], "S_XS": sections}
    cut = FloodMap(read(read_map, as_shapefiles(layers), within=HERE)[0])
    assert answer_at(cut, HERE).bfe.bfe_ft == pytest.approx(100.1)
    assert answer_at(cut, on_earth(across(50_000).centroid)).zone is None


def test_a_map_in_the_wrong_system_is_refused_and_not_cut_to_nothing():
    with pytest.raises(InputError, match="outside the area"):
        read(read_map, as_shapefiles(download()), within=HERE, system="4326")


def test_a_download_is_not_taken_for_parcels():
    benchmarks = {"S_PERM_BMK": [({"PID": "DU0001"}, area(0, 0, 1, 1))]}
    with pytest.raises(InputError, match="looks like FEMA's flood zones"):
        read(read_parcels, as_shapefiles(download() | benchmarks))


def test_two_counties_are_read_together_but_two_maps_of_one_county_are_not():
    files = {"a.zip": zipped(as_shapefiles(download())), "b.zip": zipped(as_shapefiles(download(9_000, "04888C")))}
    assert len(read(read_map, files)[0]) == 22
    with pytest.raises(InputError, match="several layers"):
        read(read_map, files | {"b.zip": zipped(as_shapefiles(download(rise_ft=1)))})


def test_a_geodatabase_with_any_table_damaged_or_missing_is_refused(states, tmp_path):
    for number, table in enumerate(sorted(states.glob("a0000000[19a].gdbtab*"))):
        for fault in ("cut", "gone"):
            copy = shutil.copytree(states, tmp_path / f"{fault}{number}.gdb")
            (copy / table.name).unlink()
            if fault == "cut":
                (copy / table.name).write_bytes(table.read_bytes()[: table.stat().st_size // 2])
            with pytest.raises(InputError, match="damaged or cut short"):
                read(read_map, copy)


def test_the_district_of_columbias_download(reference):
    """The counts, and two parcels that touch a floodway, are those in the data's own notes."""
    features, notes = read(read_map, reference / "maps/dc-2024")
    assert not notes
    assert Counter(map(type, features)) == {Zone: 293, ElevationLine: 1_286, StreamLine: 3, Panel: 38, MapRevision: 12}
    zones, lots = FloodMap(in_pieces(features)).of_kind(Zone), list(read_parcels(reference / "maps/dc-2010"))
    tree = shapely.STRtree([lot.outline for lot in lots])

    def touching(chosen):
        return {lots[index].number for index in tree.query([each.outline for each in chosen], "intersects")[1]}

    assert touching(each for each in zones if each.floodway) >= {"PAR 01770091", "PAR 02470004"}
    assert len(touching(each for each in zones if each.is_hazard)) == 136
    assert {(each.bfe_ft, each.datum) for each in zones} == {(None, None), (11.2, "NAVD88"), (11.4, "NAVD88")}


def test_the_older_schema_is_known_by_its_fields(reference):
    features, notes = read(read_map, reference / "maps/dc-2010")
    lines, panels = FloodMap(features).of_kind(ElevationLine), FloodMap(features).of_kind(Panel)
    assert (
        Counter(each.is_section for each in lines) == {True: 619, False: 414} and "no layer of flood zones" in notes[0]
    )
    assert sum(bool(each.letter) for each in lines) == 196 and {each.datum for each in lines} == {"NAVD88"}
    assert Counter((each.is_printed, str(each.effective_on)) for each in panels) == {
        (True, "2010-09-27"): 26,
        (False, "2010-09-27"): 12,
    }
