"""FEMA's download for an invented county, written by pyshp and by GDAL. Places are those of `tests.maps`."""

import datetime
import io

import numpy as np
import shapefile
import shapely
from pyproj import CRS

from hydraulics.maps import earth
from tests.maps import EAST, NORTH, SYSTEM

FEET = {"LEN_UNIT": "Feet", "V_DATUM": "NAVD88"}
_TO_EARTH = earth.to_earth(earth.system(SYSTEM))


def area(west, south, east, north):
    return shapely.box(EAST + west, NORTH + south, EAST + east, NORTH + north, ccw=False)


def across(north, east=0):
    return shapely.LineString([(EAST + east - 300, NORTH + north), (EAST + east + 300, NORTH + north)])


def on_earth(outline):
    return _TO_EARTH(outline)


def download(east=0, study="04999C", name="Example Town", number="040999", shift_ft=2.1, rise_ft=0):
    """A wash that runs north and south through a town. Its flood rises 1 ft in 100, and is at 100 ft at the point."""

    def at(west, south, far, north):
        return area(east + west, south, east + far, north)

    def zone(name, subtype, outline):
        return {"FLD_ZONE": name, "ZONE_SUBTY": subtype, "STATIC_BFE": -9999.0}, outline

    def section(letter, north):
        record = {"XS_LN_ID": letter, "XS_LTR": letter, "WTR_NM": "Example Wash", "STREAM_STN": 1000.0 + north}
        return record | {"WSEL_REG": 100 + north / 100 + rise_ft} | FEET, across(north, east)

    def letter(case, status):
        return {"CASE_NO": case, "STATUS": status, "EFF_DATE": datetime.date(2022, 3, 4)}, at(0, 0, 200, 200)

    panel = {"FIRM_PAN": f"{study}0001A", "EFF_DATE": datetime.date(2020, 1, 2), "PANEL_TYP": "Panel Printed"}
    layers = {
        "S_FLD_HAZ_AR": [
            zone("AE", "FLOODWAY", at(-120, -900, 120, 900)),
            zone("AE", "", at(120, -900, 220, 900)),
            zone("X", "AREA OF MINIMAL FLOOD HAZARD", at(220, -900, 2_000, 900)),
        ],
        "S_XS": [section("A", -900), section("B", 0), section("C", 900)],
        "S_BFE": [({"ELEV": 105.0 + rise_ft} | FEET, across(500, east))],
        "S_PROFIL_BASLN": [({"WTR_NM": "Example Wash"}, at(0, -900, 1, 900).exterior)],
        "S_WTR_LN": [({"WTR_NM": "Example Ditch"}, across(700, east))],
        "S_FIRM_PAN": [(panel, at(-2_000, -2_000, 2_000, 2_000))],
        "S_LOMR": [letter("22-09-0001P", "Effective"), letter("15-09-0002P", "Superseded")],
        "S_POL_AR": [({"POL_NAME1": name, "CID": number}, at(-500, -500, 500, 500))],
        "S_GEN_STRUCT": [({"WTR_NM": "Example Wash"}, across(50, east))],
        "L_XS_ELEV": [
            ({"XS_LN_ID": "B", "EVENT_TYP": event, "WSEL_FLDWY": feet} | FEET, None)
            for event, feet in (("1 Percent Chance", 100.6), ("0.2 Percent Chance", 104.0), ("1 Percent Plus", 103.0))
        ],
        "STUDY_INFO": [({"AVG_CFACTR": shift_ft, "V_DATUM": "NAVD88"}, None)],
    }
    return {title: [({"DFIRM_ID": study} | record, shape) for record, shape in rows] for title, rows in layers.items()}


def state():
    """Two counties, forty miles apart."""
    other = download(211_200, "04888C", "Sample, City of", "040888", shift_ft=2.9, rise_ft=500)
    return {title: rows + other[title] for title, rows in download().items()}


def as_shapefiles(layers):
    files = {}
    for title, rows in layers.items():
        parts = {kind: io.BytesIO() for kind in (("shp", "shx", "dbf") if rows[0][1] else ("dbf",))}
        with shapefile.Writer(**parts) as writer:
            for name, value in rows[0][0].items():
                writer.field(
                    name, *{str: ("C", 80), float: ("N", 19, 6), int: ("N", 9), datetime.date: "D"}[type(value)]
                )
            for record, shape in rows:
                writer.record(**record)
                if shape:
                    writer.shape(shapely.LineString(shape.coords) if shape.geom_type == "LinearRing" else shape)
        files |= {f"{title}.{kind}": part.getvalue() for kind, part in parts.items()}
        files |= {f"{title}.prj": CRS(SYSTEM).to_wkt("WKT1_ESRI").encode()} if rows[0][1] else {}
    return files


def write_database(path, layers):
    """A geodatabase or a GeoPackage, by the path's suffix."""
    import pyogrio.raw

    for title, rows in layers.items():
        fields, shapes = list(rows[0][0]), [shape for _, shape in rows]
        kinds = {str: object, float: float, datetime.date: "datetime64[ms]"}
        columns = [np.array([record[name] for record, _ in rows], kinds[type(rows[0][0][name])]) for name in fields]
        place = shapes[0] and {"crs": SYSTEM, "geometry_type": "Polygon" if shapes[0].area else "LineString"}
        driver = "OpenFileGDB" if path.suffix == ".gdb" else "GPKG"
        pyogrio.raw.write(
            path, place and shapely.to_wkb(shapes), columns, fields, layer=title, driver=driver, **place or {}
        )
    return path


def opened(files):
    return {name: lambda data=data: data for name, data in files.items()}


def read(reader, files, **options):
    """All that it gives, and its notes. `files` is a path, or the bytes of each file by its name."""
    reading = reader(opened(files) if isinstance(files, dict) else files, **options)
    return list(reading), reading.notes
