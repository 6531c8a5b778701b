"""An invented county's download and parcels, as heavy as a real one's: 35 miles square, with twelve streams."""

import shutil
from pathlib import Path

import numpy as np
import pyogrio.raw
import shapely

from hydraulics.maps import earth

SYSTEM, EAST, NORTH = "EPSG:2223", 600_000, 800_000  # feet
SIDE_FT, STREAMS, LENGTH_FT, REACH_FT = 185_000, 12, 180_000, 2_000
SLOPE, MOUTH_FT = 0.003, 1_000.0
_HALF_WIDTHS_FT = (120, 450, 600)  # of the floodway, of Zone AE and of shaded Zone X
_STREETS = ("Mesquite", "Palo Verde", "Ocotillo", "Saguaro", "Cholla", "Ironwood", "Juniper", "Willow", "Sycamore")
_TO_EARTH = earth.to_earth(earth.system(SYSTEM))


def middle_ft(stream, north_ft):
    return (stream + 0.5) * SIDE_FT / STREAMS + 1_200 * np.sin(north_ft / 4_000 + stream)


def on_earth(geometry):
    return _TO_EARTH(shapely.transform(geometry, lambda xy: xy + np.array([EAST, NORTH])))


def write_map(path: Path, point_every_ft: float, revised: bool = False) -> Path:
    """A zip of shapefiles. The revised map has a wider and higher flood on one stream, and new panels along it."""
    (folder := path.with_suffix("")).mkdir()
    north = np.arange(0, LENGTH_FT + 1, point_every_ft)
    each_reach = round(REACH_FT / point_every_ft)
    zones, shore, sections, bfe_lines, baselines = [], [(0, 0)], [], [], []
    for stream in range(STREAMS):
        is_revised, ragged = revised and stream == 3, np.random.default_rng(stream)
        widths = [ft + 80 * (is_revised and ft > 120) for ft in _HALF_WIDTHS_FT]
        edges = [
            np.column_stack([middle_ft(stream, north) + ft + ragged.uniform(-4, 4, len(north)), north])
            for ft in (*(-each for each in widths[::-1]), *widths)
        ]
        shaded, fringe = ("X", "0.2 PCT ANNUAL CHANCE FLOOD HAZARD"), ("AE", "")
        for west, east, kind in zip(
            edges, edges[1:], (shaded, fringe, ("AE", "FLOODWAY"), fringe, shaded), strict=False
        ):
            step = each_reach if kind == shaded else len(north) - 1  # many small polygons, and some very long ones
            for start in range(0, len(north) - 1, step):
                part = slice(start, start + step + 1)
                zones.append((shapely.Polygon([*west[part], *east[part][::-1]]), *kind))
        shore += [*edges[0], *edges[-1][::-1]]
        baselines.append(
            (shapely.LineString(np.column_stack([middle_ft(stream, north), north])[::5]), f"Wash {stream}")
        )
        for lines, places in ((sections, range(0, LENGTH_FT + 1, 400)), (bfe_lines, range(1_000, LENGTH_FT, 2_000))):
            for ft in places:
                line = shapely.LineString([(middle_ft(stream, ft) + across, ft) for across in (-700, -100, 100, 700)])
                lines.append((line, MOUTH_FT + SLOPE * ft + is_revised, f"Wash {stream}", float(ft)))
    dry = shapely.Polygon([*shore, (SIDE_FT, 0), (SIDE_FT, SIDE_FT), (0, SIDE_FT)])
    zones.append((dry, "X", "AREA OF MINIMAL FLOOD HAZARD"))
    corners = [(x, y) for x in range(0, SIDE_FT, 9_250) for y in range(0, SIDE_FT, 9_250)]
    panels = [
        (
            shapely.box(x, y, x + 9_250, y + 9_250),
            f"04999C{number:04d}{'B' if revised and x == 46_250 else 'A'}",
            "2020-01-01",
        )
        for number, (x, y) in enumerate(corners)
    ]
    heights = {"LEN_UNIT": "Feet", "V_DATUM": "NAVD88"}
    _write(folder / "S_FLD_HAZ_AR.shp", zones, ["FLD_ZONE", "ZONE_SUBTY"])
    _write(folder / "S_XS.shp", sections, ["WSEL_REG", "WTR_NM", "STREAM_STN"], **heights)
    _write(folder / "S_BFE.shp", [each[:2] for each in bfe_lines], ["ELEV"], **heights)
    _write(folder / "S_PROFIL_BASLN.shp", baselines, ["WTR_NM"])
    _write(folder / "S_FIRM_PAN.shp", panels, ["FIRM_PAN", "EFF_DATE"])
    size_mb, points = (folder / "S_FLD_HAZ_AR.shp").stat().st_size / 1e6, shapely.get_num_coordinates(dry)
    print(f"{path.name}: {len(zones):,} zones in {size_mb:.0f} MB, the largest of {points:,} points; ", end="")
    print(f"{len(sections):,} sections, {len(bfe_lines):,} BFE lines, {len(panels)} panels")
    return _zipped(folder)


def write_parcels(path: Path, count: int) -> Path:
    """Rows of house lots that run across the streams, so that about one in five touches the flood."""
    (folder := path.with_suffix("")).mkdir()
    lots, in_a_row = [], 50
    rows = -(-count // in_a_row)
    for number in range(count):
        row, place = divmod(number, in_a_row)
        south = 1_000 + (LENGTH_FT - 3_000) * row / rows
        west = middle_ft(row % STREAMS, south) + 100 * (place - in_a_row / 2)
        outline = shapely.segmentize(shapely.box(west, south, west + 100, south + 150), 40)
        address = f"{100 + 2 * place} N {_STREETS[row % len(_STREETS)]} {row // len(_STREETS) + 1} Road"
        lots.append((outline, f"{row:04d}-{place:02d}-001", address, f"Example Owner {number}"))
    _write(folder / "parcels.shp", lots, ["APN", "SITE_ADDR", "OWNER"], in_feet=True)
    return _zipped(folder)


def _write(path, rows, fields, in_feet=False, **alike):
    outlines, *columns = zip(*rows, strict=True)
    outlines = np.array(outlines, dtype=object)
    moved = shapely.transform(outlines, lambda xy: xy + np.array([EAST, NORTH])) if in_feet else on_earth(outlines)
    columns += [[value] * len(rows) for value in alike.values()]
    arrays = [np.array(each, dtype=object if isinstance(each[0], str) else float) for each in columns]
    system, kind = SYSTEM if in_feet else "EPSG:4269", outlines[0].geom_type
    pyogrio.raw.write(path, shapely.to_wkb(moved), arrays, [*fields, *alike], geometry_type=kind, crs=system)


def _zipped(folder):
    return Path(shutil.make_archive(str(folder), "zip", folder))
