"""The facts that a terrain gives of a study's ground: under each section's line, and around each footprint."""

import datetime
from collections.abc import Iterator, Sequence
from itertools import zip_longest

import numpy as np
import shapely
from shapely import Geometry, LineString

from hydraulics.audit.overlay import FITS_FT, Overlay, heights_at, runs
from hydraulics.core.errors import InputError
from hydraulics.core.units import Array
from hydraulics.maps.earth import Plane
from hydraulics.sections.survey import CrossSection
from hydraulics.study.document import Study
from hydraulics.study.layout import Layout
from hydraulics.study.terrain_facts import (
    VALLEY_FT,
    Elsewhere,
    Heights,
    Sill,
    Stretches,
    TerrainFacts,
    UnderLine,
    line_key,
)
from hydraulics.terrain.lines import from_earth, lines_on
from hydraulics.terrain.sills import sill_below
from hydraulics.terrain.surface import Terrain

_MOST_SAMPLES = 2_000  # along one line
_POINTS_IN_ALL = 60_000  # the facts are embedded in every PDF
_POINTS_ON_A_LINE = (20, 400)
_THINNED_TO_FT = 0.05
_MOST_SEARCHED = 30  # sections, the worst first
_MOST_GAPS = 20  # between sections, searched for a sill
_BEYOND_WASH_FT = 25
_SEARCH_FT = 2_000  # up and down the stream


def terrain_facts(
    study: Study, terrain: Terrain, name: str, parcel: Geometry | None = None, flown_on: datetime.date | None = None
) -> TerrainFacts:
    """The parcel is in longitude and latitude."""
    by_line = {line_key(each.cut_line): each for each in reversed(every_section(study)) if each.cut_line}
    drawn: dict[str, list[Geometry]] = {}
    for work in study.works:
        if (shape := work.shape) is not None:
            drawn.setdefault(work.name, []).append(shape)
    around = {
        name: _heights(terrain, shapely.boundary(shapes[0])) for name, shapes in drawn.items()
    }  # A house before its pad.
    lines = _under_lines(terrain, dict(sorted(by_line.items())), study.site.coordinate_system)
    return TerrainFacts(
        name=name[:300],
        datum=terrain.datum,
        flown_on=flown_on,
        cell_ft=round(terrain.grid.cell * terrain.unit_ft, 3),
        lines=lines,
        sills=tuple(_sills(study, terrain, {each.line for each in lines})),
        fall_ft=_fall_ft(study, terrain) if lines else None,
        footprints={name: heights for name, heights in around.items() if heights},
        parcel=None if parcel is None else _heights(terrain, parcel),
        wash=_wash(study, terrain) if study.flood.level == 1 else None,
    )


def every_section(study: Study) -> list[CrossSection]:
    """Of every plan, existing conditions first."""
    others = (plan for plan in study.plans if plan.name != getattr(study.flood, "existing_plan", ""))
    return [*study.surveys.values(), *(each for plan in others for reach in plan.reaches for each in reach.sections)]


def _under_lines(terrain: Terrain, sections: dict[str, CrossSection], system: str) -> tuple[UnderLine, ...]:
    try:
        lines = dict(zip(sections, lines_on(terrain, sections.values(), system), strict=True))
    except InputError:  # No way leads from the study's coordinates to the terrain's, so no line lies on it.
        return ()
    most = int(np.clip(_POINTS_IN_ALL / max(len(lines), 1), *_POINTS_ON_A_LINE))
    found, placed = {}, {}
    # Neighbors are read one after another, since they share the terrain's blocks.
    for key, line in sorted(((k, v) for k, v in lines.items() if v and 0 < v.length < 1e8), key=lambda p: p[1].bounds):
        placed[key] = _places(terrain, line)
        length_ft = max(round(line.length * terrain.unit_ft, 2), 0.01)
        ground, within_ft = _thinned(length_ft, terrain.heights_ft(placed[key]), most)
        if ground:
            found[key] = UnderLine(line=key, length_ft=length_ft, ground=ground, within_ft=within_ft)
    cell_ft = terrain.grid.cell * terrain.unit_ft
    laid = {key: Overlay(sections[key], under, cell_ft) for key, under in found.items()}
    misfits = sorted(
        (key for key in laid if FITS_FT < laid[key].shape_miss_ft < np.inf), key=lambda k: -laid[k].shape_miss_ft
    )
    for key in misfits[:_MOST_SEARCHED]:
        found[key] = found[key].model_copy(update={"elsewhere": _elsewhere(terrain, laid[key], placed[key], most)})
    return tuple(found.values())


def _sills(study: Study, terrain: Terrain, held: set[str]) -> Iterator[Sill]:
    """From the section above the works, downstream."""
    layout = Layout(study)
    if not (held and (at_work := [place.index for place in map(layout.footprint, study.works) if place])):
        return
    sections = layout.sections[max(min(at_work) - 1, 0) :]
    keys, lines = [line_key(s.cut_line) for s in sections], lines_on(terrain, sections, study.site.coordinate_system)
    for above, below, first, last in zip_longest(keys[:_MOST_GAPS], keys[1:], lines, lines[1:]):
        if first and above in held and below in (*held, None) and (found := sill_below(terrain, first, last)):
            lowest_ft, share, crest_ft = found
            [crest], _ = _thinned(max(first.length * terrain.unit_ft, 0.01), crest_ft, 100)
            yield Sill(above=above, below=below or "", lowest_ft=round(lowest_ft, 2), share=share, crest=crest)


def _fall_ft(study: Study, terrain: Terrain) -> float | None:
    """Whichever way the stream runs, it crosses each ring around its bed, and so falls no more than this."""
    [line] = lines_on(terrain, study.site_sections[:1], study.site.coordinate_system) or [None]
    if not (line and 0 < line.length < 1e8) or np.isnan(bed := terrain.heights_ft(on := _places(terrain, line))).all():
        return None
    radius = VALLEY_FT / terrain.unit_ft
    turns = np.linspace(0, 2 * np.pi, int(np.clip(2 * np.pi * radius / terrain.grid.cell, 50, 2 * _MOST_SAMPLES)))
    ring = radius * np.column_stack([np.cos(turns), np.sin(turns)])
    heights = terrain.heights_ft(on[np.nanargmin(bed)] + np.vstack([0.8 * ring, ring]))  # One may lie on a road.
    return None if np.isnan(heights).any() else round(float(np.nanmin(bed) - heights.min()), 2)


def _places(terrain: Terrain, line: LineString) -> Array:
    """Evenly along it, two to a cell."""
    corners = np.array(line.coords)
    along = np.concatenate([[0], np.hypot(*np.diff(corners, axis=0).T).cumsum()])
    wanted = np.linspace(0, along[-1], int(np.clip(2 * along[-1] / terrain.grid.cell, 50, _MOST_SAMPLES)))
    return np.column_stack([np.interp(wanted, along, each) for each in corners.T])


def _thinned(length_ft: float, heights_ft: Array, most: int) -> tuple[Stretches, float]:
    """With how far it may then be out."""
    rows = np.column_stack([np.linspace(0, length_ft, len(heights_ft)), heights_ft])
    held = sorted(
        (run for run in runs(np.isfinite(heights_ft)) if run.stop - run.start > 1), key=lambda r: r.start - r.stop
    )
    # Drawn out so far, the distance that simplifying measures is the vertical one.
    lines = [LineString(rows[run] * (1e4, 1)) for run in sorted(held[: most // 4], key=lambda run: run.start)]
    within_ft = _THINNED_TO_FT
    while shapely.get_num_points(thin := shapely.simplify(lines, within_ft, preserve_topology=False)).sum() > most:
        within_ft *= 1.5
    stretches = ((shapely.get_coordinates(each) / (1e4, 1)).round(2).tolist() for each in thin)
    return tuple(tuple((x, z) for x, z in each) for each in stretches), round(within_ft, 2)


def _elsewhere(terrain: Terrain, laid: Overlay, places: Array, most: int) -> Elsewhere | None:
    """A section runs from left to right looking downstream, so downstream is a quarter turn left of its line."""
    east, north = places[-1] - places[0]
    downstream = np.array([-north, east]) / max(np.hypot(east, north), 1e-9) / terrain.unit_ft
    some = np.linspace(0, len(places) - 1, 60).astype(int)
    own_ft = heights_at(laid.survey.points, laid.survey.points[0][0] + laid.width_ft * some / (len(places) - 1))

    def miss_ft(moved_ft: float) -> float:
        gaps = own_ft - terrain.heights_ft(places[some] + moved_ft * downstream)
        gaps = gaps[np.isfinite(gaps)]
        return float(np.abs(gaps - np.median(gaps)).mean() + abs(np.median(gaps)) / 10) if gaps.size > 30 else np.inf

    best_ft, most_ft = 0.0, float(_SEARCH_FT)
    for count in (41, 11, 11):
        tried: Sequence[float] = (best_ft + np.linspace(-most_ft, most_ft, count)).tolist()
        best_ft, most_ft = min(tried, key=miss_ft), most_ft * 2 / (count - 1)
    if miss_ft(best_ft) > miss_ft(0) / 2:
        return None
    ground, _ = _thinned(laid.under.length_ft, terrain.heights_ft(places + best_ft * downstream), most)
    return Elsewhere(downstream_ft=round(best_ft), ground=ground)


def _wash(study: Study, terrain: Terrain) -> Heights | None:
    """Which way the wash lies is not said, so its bottom is no lower than the lowest ground at that distance."""
    placed = ((w.setback_ft, shape) for w in study.works if (shape := w.shape) and w.setback_ft is not None)
    if not (nearest := min(placed, key=lambda pair: pair[0], default=None)):
        return None
    plane = Plane(nearest[1])
    return _heights(terrain, plane.to_earth(plane.from_earth(nearest[1]).buffer(nearest[0] + _BEYOND_WASH_FT)))


def _heights(terrain: Terrain, on_earth: Geometry) -> Heights | None:
    """Along an outline, and over an area too. None unless the terrain holds most of it."""
    if terrain.system is None:
        return None
    shape, cell = from_earth(terrain, on_earth), terrain.grid.cell
    if not np.isfinite(shape.bounds).all() or not shapely.box(*terrain.grid.bounds).intersects(shape):
        return None
    places = shapely.get_coordinates(shapely.segmentize(shape, max(cell / 2, shape.length / _MOST_SAMPLES)))
    if shape.area:
        west, south, east, north = shape.bounds
        x, y = (each.ravel() for each in np.meshgrid(np.linspace(west, east, 100), np.linspace(south, north, 100)))
        places = np.vstack([places, np.column_stack([x, y])[shapely.contains_xy(shape, x, y)]])
    heights = terrain.heights_ft(places)
    if np.isfinite(heights).mean() < 0.5:
        return None
    ends = places[[np.nanargmin(heights), np.nanargmax(heights)]]
    beside = np.array(
        [terrain.heights_ft(ends + step) for step in np.array([(1, 0), (0, 1), (-1, 0), (0, -1)]) * cell / 2]
    )
    lowest_ft, highest_ft = np.nanmin(heights), np.nanmax(heights)
    within_ft = np.nan_to_num(np.abs(beside - (lowest_ft, highest_ft))).max()
    return Heights(lowest_ft=round(lowest_ft, 2), highest_ft=round(highest_ft, 2), within_ft=round(within_ft, 2))
