"""Studies on terrain that is a formula, with water levels that are set, so that their maps can be worked by hand."""

import numpy as np
import rasterio
from rasterio.windows import Window
from shapely import LineString

from hydraulics.study.analysis import analyze
from hydraulics.study.document import Study
from hydraulics.study.governing import at_level
from hydraulics.terrain.flooding import draw_flood
from hydraulics.terrain.placing import points_along
from hydraulics.terrain.tracing import placement
from tests.grounds import Formula


def vee(x, y):
    """Falls 1% to the south, with sides of 10 to 1. Water 3 ft deep is 60 ft wide."""
    return 100 + y / 100 + np.abs(x) / 10


VEE = Formula(vee, (-200, -100, 200, 500))
LINES = [[(100, y), (-100, y)] for y in (400, 200, 0)]
LEVELS_FT = [107, 105, 103]


def sections_on(terrain, lines, length_ft=200):
    sections = []
    for name, line in zip("ABCDEFGH", lines, strict=False):
        shares = np.linspace(0, 1, 101)
        stations = shares * LineString(line).length * terrain.unit_ft
        points = np.column_stack([stations, terrain.height_ft(*points_along(LineString(line), shares).T)])
        bed = points[points[:, 1].argmin(), 0]
        banks = {"left_bank_ft": max(bed - 8, 0), "right_bank_ft": min(bed + 8, stations[-1])}
        place = {"name": name, "cut_line": [tuple(map(float, each)) for each in line], "length_channel_ft": length_ft}
        sections.append({"points": points.tolist(), "n_channel": 0.035, **banks, **place})
    return sections


def study_with(sections, floodway=False, **parts):
    flood = {"method": "step-backwater", "start": "normal", "slope": 0.01, "floodway": floodway}
    given = {"format": 1, "title": "Vee Wash", "rules": "nfip", "site": {"zone": "A", "datum": "NAVD88"}}
    discharge = {"method": "stated", "q_cfs": 500, "source": "A test"}
    return Study.parse(given | {"flood": flood, "discharge": discharge, "sections": sections} | parts)


def with_levels(study, levels_ft, rises_ft=None, floodways_ft=None):
    results, sections = analyze(study), []
    for index, (each, level_ft) in enumerate(zip(results.all_sections, levels_ft, strict=True)):
        flow = at_level(each.existing, level_ft).model_copy(update={"depth_ft": level_ft - each.bed_ft})
        changes = {"existing": flow, "proposed": rises_ft and at_level(flow, level_ft + rises_ft[index])}
        if floodways_ft:
            limits = dict(zip(("left_ft", "right_ft"), floodways_ft[index], strict=True))
            changes["floodway"] = each.floodway.model_copy(update=limits)
        sections.append(each.model_copy(update=changes))
    return results.model_copy(update={"profiles": (results.profiles[0].model_copy(update={"sections": sections}),)})


def drawn(terrain=VEE, sections=None, levels_ft=LEVELS_FT, rises_ft=None, floodways_ft=None, parts=None, **options):
    study = study_with(sections or sections_on(terrain, LINES), bool(floodways_ft), **parts or {})
    return draw_flood(study, with_levels(study, levels_ft, rises_ft, floodways_ft), terrain, **options)


def warned(drawing):
    return {each.code: each.detail for each in drawing.warnings}


def write_tiff(terrain, path, unit_ft=1.0):
    grid = terrain.grid
    size = {"width": grid.columns, "height": grid.rows, "count": 1, "dtype": "float32", "nodata": -9999}
    layout = {"tiled": True, "compress": "deflate", "zlevel": 1, "sparse_ok": True}
    with rasterio.open(path, "w", crs=terrain.system, transform=placement(grid), **size, **layout) as file:
        for row, column, window in grid.windows():
            heights = np.nan_to_num(terrain.read_ft(window) / unit_ft, nan=-9999)
            file.write(heights.astype("float32"), 1, window=Window(column, row, window.columns, window.rows))
    return path


def agreement(ours, theirs, their_unit_ft=1.0):
    """Two depth grids on the same cells: the overlap of their extents, and their median difference in feet."""
    with rasterio.open(ours) as one, rasterio.open(theirs) as other:
        (west, south), (east, north) = (
            np.reshape([one.bounds, other.bounds], (4, 2)).min(0),
            np.max([one.bounds, other.bounds], 0)[2:],
        )
        views = [each.window(west, south, east, north) for each in (one, other)]
        assert np.allclose([view.flatten() for view in views], np.round([view.flatten() for view in views]), atol=0.01)
        views = [Window(*np.round(view.flatten())) for view in views]
        found, known = (
            each.read(1, window=view, boundless=True) for each, view in zip((one, other), views, strict=True)
        )
    both, either = (found > 0) & (known > 0), (found > 0) | (known > 0)
    return both.sum() / either.sum(), float(np.median(np.abs(found[both] - known[both] * their_unit_ft)))
