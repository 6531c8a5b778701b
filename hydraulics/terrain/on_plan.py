"""Lays a drawn flood, and the terrain's contours, on a study's site plan."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from pyproj import CRS
from shapely import LineString, MultiPolygon

from hydraulics.core.errors import InputError
from hydraulics.maps import earth
from hydraulics.maps.floodplain import Floodplain, Level, Sheet
from hydraulics.maps.site_plan import SitePlan, site_plan
from hydraulics.study.document import Study
from hydraulics.study.results import Results
from hydraulics.terrain.contours import contours
from hydraulics.terrain.drawing import Drawing
from hydraulics.terrain.surface import Terrain

SHEET_INCHES = (6.7, 6.6)
_SCALES = [step * 10**power for power in range(1, 6) for step in (1, 2, 3, 4, 5, 6)]  # those of an engineer's rule
_MOST_WHOLE_FT_PER_INCH = 300  # past this a house is a speck, so the sheet keeps to the work


@dataclass(frozen=True)
class Frame:
    """The way between a coordinate system and a site plan's feet."""

    plan: SitePlan
    plane: earth.Plane
    lines_system: str  # that of the sections' lines
    system: CRS

    @cached_property
    def _moves(self) -> tuple[earth.Move, earth.Move]:
        degrees = earth.system(earth.LONGITUDE_LATITUDE)
        return earth.between(self.system, degrees), earth.between(degrees, self.system)

    def to_plan(self, shape: Any) -> Any:
        return self.plane.from_earth(self._moves[0](shape))

    def from_plan(self, shape: Any) -> Any:
        return self._moves[1](self.plane.to_earth(shape))


def frame_of(study: Study, results: Results, terrain_system: CRS) -> Frame:
    """For what is drawn on the terrain. A study that names no coordinate system shares the terrain's."""
    system = study.site.coordinate_system or terrain_system.to_wkt()
    if (plane := (plan := site_plan(study, results, system=system)).plane) is None:
        raise InputError(f"The sections have no place on the map. {plan.notes[0]}")
    return Frame(plan, plane, system, terrain_system)


def floodplain_of(drawing: Drawing, frame: Frame, terrain: str) -> Floodplain:
    cell_ft, change = drawing.grid.cell * drawing.unit_ft, drawing.change

    def laid(shape: Any) -> Any:
        return shapely.simplify(frame.to_plan(shape), cell_ft / 20)

    return Floodplain(
        profile=drawing.profile,
        is_base_flood=drawing.is_base_flood,
        terrain=terrain,
        datum=drawing.datum,
        system=frame.lines_system,
        cell_ft=cell_ft,
        flood=laid(drawing.flood),
        pools=laid(drawing.pools),
        floodway=laid(drawing.floodway),
        limits=laid(drawing.limits),
        newly_flooded=laid(change.newly_flooded) if change else MultiPolygon(),
        deepened=laid(change.deepened) if change else MultiPolygon(),
        bfe_lines=tuple(Level(elevation_ft=each.wse_ft, line=laid(each.line)) for each in drawing.bfe_lines),
        drawn_sections=tuple((each.reach, each.name) for each in drawing.sections),
        warnings=tuple(map(str, drawing.warnings)),
    )


def sheet_of(flood: Floodplain, frame: Frame, terrain: Terrain, shift_ft: float = 0) -> Sheet:
    """All of the study where that can be read, and otherwise the ground about the work."""
    sections = [each.geometry for each in frame.plan.features if each.kind == "section"]
    works = [each.geometry for each in frame.plan.features if each.kind in ("building", "fill")]
    scale, bounds = _fitted(shapely.GeometryCollection([flood.flood, *sections, *works]))
    if scale > _MOST_WHOLE_FT_PER_INCH:
        near = [*works, min(sections, key=works[0].distance)] if works else [frame.plan.focus]
        scale, bounds = _fitted(shapely.GeometryCollection(near), _MOST_WHOLE_FT_PER_INCH / 3)
    paper = shapely.box(*bounds)
    found = contours(terrain, frame.from_plan(paper).bounds, shift_ft=shift_ft)
    lines = frame.to_plan(np.array([each.line for each in found.lines], dtype=object))
    lines = shapely.simplify(shapely.clip_by_rect(lines, *bounds), scale / 200)
    levels = [
        (each.is_index, Level(elevation_ft=each.elevation_ft, line=line))
        for each, line in zip(found.lines, lines, strict=True)
        if line.length > scale / 10
    ]
    return Sheet(
        bounds=bounds,
        ft_per_inch=scale,
        interval_ft=found.interval_ft,
        contours=tuple(level for is_index, level in levels if not is_index),
        index_contours=tuple(level for is_index, level in levels if is_index),
        system_name=earth.system(frame.lines_system).name,
        grid=tuple(_grid(frame, paper)),
    )


def _fitted(shape: Any, least: float = 0) -> tuple[int, tuple[float, float, float, float]]:
    (west, south, east, north), (width, height) = shape.bounds, SHEET_INCHES
    least = max(1.12 * (east - west) / width, 1.12 * (north - south) / height, least)
    scale = next((each for each in _SCALES if each >= least), _SCALES[-1])
    x, y, across, up = (west + east) / 2, (south + north) / 2, width * scale / 2, height * scale / 2
    return scale, (x - across, y - up, x + across, y + up)


def _grid(frame: Frame, paper: Any) -> Iterator[tuple[str, LineString]]:
    """In the coordinates of the sections' lines. Longitude and latitude make no grid to measure by."""
    if not (frame := replace(frame, system=earth.system(frame.lines_system))).system.is_projected:
        return
    west, south, east, north = frame.from_plan(paper.buffer(paper.length / 100)).bounds
    power = 10 ** math.floor(math.log10((east - west) / 3))
    step = max(times * power for times in (1, 2, 5) if times * power <= (east - west) / 3)
    for x in np.arange(math.ceil(west / step) * step, east, step):
        yield f"E {x:,.0f}", frame.to_plan(LineString([(x, south), (x, north)]))
    for y in np.arange(math.ceil(south / step) * step, north, step):
        yield f"N {y:,.0f}", frame.to_plan(LineString([(west, y), (east, y)]))
