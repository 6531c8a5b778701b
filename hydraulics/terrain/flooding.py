"""Drawing a flood: its water surface, less the ground."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, partial

import numpy as np
import shapely
from shapely import Geometry, MultiLineString, MultiPolygon, Polygon, STRtree

from hydraulics.core.errors import InputError
from hydraulics.core.methods import OWN_CHECK, Method, MethodWarning
from hydraulics.core.progress import Progress
from hydraulics.core.units import Array, hundredths
from hydraulics.core.words import some
from hydraulics.study.document import Study
from hydraulics.study.floods import ModelFlood
from hydraulics.study.results import Profile, Results
from hydraulics.terrain import cautions
from hydraulics.terrain.contours import whole_feet
from hydraulics.terrain.drawing import BfeLine, Change, Drawing, SectionLine
from hydraulics.terrain.fills import Pad, pads_of
from hydraulics.terrain.placing import Placed, place
from hydraulics.terrain.surface import Grid, Terrain
from hydraulics.terrain.tracing import Outline, areas, covered, seamed, strokes
from hydraulics.terrain.water import Strip, WaterSurface, junction_strip, strips_along

FLOOD_MAPPING = Method(
    title="Floodplain drawn on terrain",
    working="Between two neighboring cross sections, each place takes their flood elevations in proportion to its "
    "distance from each. The flood covers the ground that lies below that surface.",
    citation=OWN_CHECK,
    limits="The boundary is no better than the terrain. It is not FEMA's, and does not change FEMA's map. Levees hold "
    "nothing back, and nothing is known beyond the first and last sections.",
)

MOST_CELLS = 2_000_000_000
_SPECK_CELLS = 4  # a pool or an island of less is left off the boundary, though not the depth grid
_WITHIN_CELLS = 0.1  # how far simplifying may move the boundary
_LEAST_RISE_FT = 0.005  # which prints as 0.01
_BEFORE, _AFTER = 0, 1


def draw_flood(
    study: Study,
    results: Results,
    terrain: Terrain,
    *,
    profile: str | None = None,
    proposed: bool = False,
    datum_shift_ft: float | None = None,
    most_cells: int | None = None,
    progress: Progress | None = None,
) -> Drawing:
    """The base flood that governs the verdict, or the profile named; as it is today, or with the `proposed` work.

    `datum_shift_ft` is added to the terrain's heights. `most_cells` bounds the work, by taking larger cells.
    """
    chosen, datum = _profile(results, profile), getattr(study.flood, "datum", study.site.datum)
    shift_ft = cautions.shift_ft(terrain, datum, datum_shift_ft)
    placed = _placed(study, chosen, terrain)
    warnings = [*cautions.about_ground(placed, shift_ft), *cautions.about_sections(chosen.sections, placed)]
    warnings += [cautions.DATUM_UNSTATED] * (terrain.datum is None and datum_shift_ft is None)
    pads, unplaced = pads_of(study, terrain, [each for each in placed if each.result.reach == results.site_reach])
    valley = _Valley(terrain, shift_ft, placed, _strips(study, placed, terrain.unit_ft), pads, most_cells)
    condition = _AFTER if proposed and valley.is_changed else _BEFORE

    wet, risen, gaps = valley.traced(progress)
    bodies = [valley.bodies(each) for each in wet]
    flood, pools = _tidied(*bodies[condition], valley.grid.cell)
    if flood.is_empty:
        raise InputError("The flood is nowhere above the terrain in the channel. Check the terrain's unit and datum.")
    extent, exact = areas([flood, pools]), areas(bodies[condition])
    shapely.prepare(extent)
    studied = areas(valley.water.inside | bodies[condition][0])
    at_ends, at_sides, at_gaps = valley.limits(bodies[condition], gaps)
    floodway = areas(valley.floodway_limits & flood)
    warnings += [
        *cautions.near(cautions.LIMIT_OF_STUDY, at_sides, placed),
        *cautions.near(cautions.EDGE_OF_TERRAIN, at_gaps, placed),
        *[cautions.POOLS] * (not pools.is_empty),
        *cautions.about_overlaps(valley.water.strips, placed, extent),
        *_about_floodway(valley.water.strips, placed),
        *(_about_work(study, results, placed, unplaced) if valley.is_changed else ()),
    ]
    return Drawing(
        title=study.title,
        profile=chosen.name,
        is_base_flood=chosen is results.profiles[0],
        proposed=condition == _AFTER,
        datum=datum,
        system=terrain.system,
        unit_ft=terrain.unit_ft,
        grid=valley.grid,
        studied=studied,
        flood=flood,
        floodway=floodway,
        fringe=areas(flood - valley.floodway_limits),
        pools=pools,
        limits=strokes([at_ends, at_sides, at_gaps]),
        bfe_lines=tuple(valley.bfe_lines(condition, extent)),
        sections=tuple(map(_section_line, placed, valley.levels_ft[condition].tolist())),
        change=_change(valley, wet, [areas(each) for each in bodies], risen) if valley.is_changed else None,
        warnings=tuple(warnings),
        depths=partial(valley.depths, condition, exact),
    )


class _Valley:
    """The water and the ground, today and, where the work changes either, with the work."""

    def __init__(
        self,
        terrain: Terrain,
        shift_ft: float,
        placed: Sequence[Placed],
        strips: Sequence[Strip],
        pads: Sequence[Pad],
        most_cells: int | None,
    ) -> None:
        self.terrain, self.shift_ft, self.placed, self.pads = terrain, shift_ft, placed, pads
        before = [each.result.existing.flood_wse_ft for each in placed]
        # A rise that prints as 0.00 is none, here as in the verdict.
        rises = [ft if (ft := each.result.rise_ft) and hundredths(ft) else 0.0 for each in placed]
        self.is_changed = bool(pads) or any(each.result.proposed for each in placed)
        self.levels_ft = np.array([before, np.add(before, rises)][: 1 + self.is_changed])
        self.grid = _grid(terrain.grid, strips, most_cells)
        self.water = WaterSurface(strips, self.grid.cell)

    def ground_ft(self, grid: Grid) -> Array:
        before = after = self.terrain.read_ft(grid) + self.shift_ft
        for pad in self.pads:
            after = pad.raised(grid, after)
        return np.array([before, after][: len(self.levels_ft)])

    def traced(self, progress: Progress | None) -> tuple[list[MultiPolygon], MultiPolygon, MultiPolygon]:
        """The ground that is under each surface, where the surface has risen, and where the terrain has gaps."""
        grid = self.grid.part(-1, -1, self.grid.rows + 2, self.grid.columns + 2)
        wet, risen, gaps = [Outline(grid) for _ in self.levels_ft], Outline(grid), Outline(grid)
        windows = [each for each in seamed(grid) if self.water.reaches(each[2])]
        for done, (row, column, window) in enumerate(windows, start=1):
            water_ft, ground_ft = self.water.on(window, self.levels_ft), self.ground_ft(window)
            for outline, depths_ft in zip(wet, water_ft - ground_ft, strict=True):
                outline.add(row, column, depths_ft)
            risen.add(row, column, water_ft[-1] - water_ft[0] - _LEAST_RISE_FT)
            gaps.add(row, column, (np.isnan(ground_ft[0]) & ~np.isnan(water_ft[0])) - 0.5)
            if progress:
                progress(done / len(windows))
        return [outline.shape() for outline in wet], risen.shape(), gaps.shape()

    def bodies(self, wet: MultiPolygon) -> tuple[MultiPolygon, MultiPolygon]:
        """The water that reaches the channel at some section, and the pools that lie between the sections."""
        parts = shapely.get_parts(areas(wet & self.water.shape))
        is_joined = np.zeros(len(parts), dtype=bool)
        channels = STRtree([each.channel.buffer(self.grid.cell / 100) for each in self.placed])
        is_joined[channels.query(parts, "intersects")[0]] = True
        pools = shapely.get_parts(areas(areas(parts[~is_joined]) & self.water.inside))
        return areas(parts[is_joined]), areas(pools[shapely.area(pools) >= _SPECK_CELLS * self.grid.cell**2])

    def limits(self, bodies: tuple[MultiPolygon, MultiPolygon], gaps: MultiPolygon) -> tuple[MultiLineString, ...]:
        """The boundary that is no shore: along the end sections, at the sides, and where the terrain gives out."""
        hair, (flood, pools) = self.grid.cell / 1_000, (shapely.multilinestrings(_rings(each)) for each in bodies)
        cut_off = strokes(
            [flood & self.water.shape.boundary.buffer(hair), pools & self.water.inside.boundary.buffer(hair)]
        )
        lines = shapely.union_all(shapely.buffer([each.cut.line for each in self.placed], 2 * hair))
        found = cut_off & lines, cut_off - lines, strokes([flood, pools]) & gaps.buffer(self.grid.cell * 0.75, 2)
        parts = (shapely.get_parts(strokes(each)) for each in found)
        return tuple(MultiLineString([line for line in each if line.length > self.grid.cell]) for each in parts)

    @cached_property
    def floodway_limits(self) -> MultiPolygon:
        pieces = []
        for strip, shape in zip(self.water.strips, self.water.shapes, strict=True):
            if _has_floodway(strip, self.placed) and not shape.is_empty:
                from hydraulics.terrain.floodways import floodway_between, search_grid  # SciPy is slow to import.

                grid = search_grid(self.grid, shape)
                water_ft = self.levels_ft[0, strip.sections] @ strip.weights(*_places(grid)).reshape(2, -1)
                depths_ft = water_ft.reshape(grid.rows, grid.columns) - self.ground_ft(grid)[0]
                above, below = (self.placed[index] for index in strip.sections)
                pieces.append(floodway_between(above, below, shape, grid, depths_ft))
        hair = self.grid.cell / 1_000
        return areas(shapely.union_all(shapely.buffer(pieces, hair, join_style="mitre")).simplify(hair))

    def bfe_lines(self, condition: int, extent: MultiPolygon) -> Iterator[BfeLine]:
        for strip, shape in zip(self.water.strips, self.water.shapes, strict=True):
            if len(strip.sections) != 2:
                continue
            above, below = (self.placed[index] for index in strip.sections)
            length_ft = np.hypot(*(above.middle - below.middle)) * self.terrain.unit_ft
            for wse_ft, line in whole_feet(strip, self.levels_ft[condition, strip.sections], length_ft):
                near = shapely.make_valid(shapely.clip_by_rect(extent, *line.buffer(self.grid.cell).bounds))
                wet = strokes(strokes(line.simplify(_WITHIN_CELLS * self.grid.cell) & shape) & near)
                yield from (BfeLine(wse_ft, part) for part in wet.geoms if part.length > self.grid.cell)

    def depths(self, condition: int, extent: MultiPolygon) -> Iterator[tuple[int, int, Grid, Array]]:
        drawn = STRtree([*self.water.inside.geoms, *areas(extent - self.water.inside).geoms])
        for row, column, window in self.grid.windows():
            if self.water.reaches(window):
                depths_ft = self.water.on(window, self.levels_ft[[condition]])[0] - self.ground_ft(window)[condition]
                is_drawn = covered(drawn.geometries[drawn.query(shapely.box(*window.bounds))], window) > 0
                yield row, column, window, np.where(is_drawn & (depths_ft > 0), depths_ft, np.nan)


def _profile(results: Results, name: str | None) -> Profile:
    if not results.profiles:
        raise InputError("This method has no cross sections, so it has no flood to draw.")
    named = {each.name: each for each in reversed(results.profiles)}
    if name is not None and name not in named:
        raise InputError(f"There is no profile “{name[:80]}”. There are: {some(list(named)[::-1], 20)}.")
    return results.profiles[0] if name is None else named[name]


def _placed(study: Study, profile: Profile, terrain: Terrain) -> list[Placed]:
    plan = study.plan(study.flood.existing_plan) if isinstance(study.flood, ModelFlood) else None
    placed = []
    for label, surveys in (
        {each.label: each.sections for each in plan.reaches} if plan else {"": study.sections}
    ).items():
        results = [each for each in profile.sections if each.reach == label]
        if len(reach := place(terrain, surveys, results, study.site.coordinate_system)) > 1:
            placed += reach
    if not placed:
        raise InputError("A flood is drawn between cross sections, so at least two on one reach need lines on the map.")
    return placed


def _strips(study: Study, placed: Sequence[Placed], unit_ft: float) -> list[Strip]:
    decks_ft = {key: crossing.distance_ft for key, crossing in study.crossings(proposed=False).items()}
    strips = list(strips_along(placed, decks_ft, unit_ft))
    if isinstance(study.flood, ModelFlood):
        plan, reaches = study.plan(study.flood.existing_plan), shapely.union_all([each.inside for each in strips])
        indexes = {(each.result.reach, each.result.name): index for index, each in enumerate(placed)}
        for junction in plan.junctions:
            arms = [*((reach, -1) for reach in junction.upstream), *((reach, 0) for reach in junction.downstream)]
            keys = [(plan.reaches[reach].label, plan.reaches[reach].sections[end].name) for reach, end in arms]
            if len(ends := [indexes[key] for key in keys if key in indexes]) > 1:
                strips.append(junction_strip(placed, ends, reaches))
    if not (strips := [strip for strip in strips if strip.inside.area]):
        raise InputError("The sections' lines enclose no land. Check that each has a line of its own.")
    return strips


def _grid(own: Grid, strips: Sequence[Strip], most_cells: int | None) -> Grid:
    """The terrain's own cells around the sections, or larger ones if those are too many."""
    land = shapely.union_all([shape for strip in strips for shape in (strip.inside, strip.margins)])
    if (land := land & shapely.box(*own.bounds)).is_empty:
        raise InputError("No section's line lies on the terrain. Check the coordinate system of each.")
    grid = own.over(land.bounds)
    cells = min(grid.rows * grid.columns, 3 * land.area / grid.cell**2)  # A window holds some land beside the strips.
    if not most_cells and cells > MOST_CELLS:
        raise InputError(f"The flood covers more than {MOST_CELLS:,} of the terrain's cells. Use a coarser terrain.")
    return grid.coarser(max(math.ceil(math.sqrt(cells / most_cells)), 1)) if most_cells else grid


def _places(grid: Grid) -> Sequence[Array]:
    return np.meshgrid(*grid.centers)


def _rings(shape: MultiPolygon) -> Array:
    return shapely.get_rings(shapely.get_parts(shape))


def _tidied(flood: MultiPolygon, pools: MultiPolygon, cell: float) -> tuple[MultiPolygon, MultiPolygon]:
    """Without specks of islands, and simplified together, so that no two outlines come to cross."""
    filled = [
        Polygon(part.exterior, [ring for ring in part.interiors if Polygon(ring).area >= _SPECK_CELLS * cell**2])
        for part in (*flood.geoms, *pools.geoms)
    ]
    parts = shapely.get_parts(MultiPolygon(filled).simplify(_WITHIN_CELLS * cell))
    return _valid(parts[: len(flood.geoms)]), _valid(parts[len(flood.geoms) :])


def _valid(parts: Array) -> MultiPolygon:
    shape = areas(parts)
    return shape if shape.is_valid else areas(shapely.make_valid(shape, method="structure"))


def _change(valley: _Valley, wet: Sequence[MultiPolygon], drawn: Sequence[MultiPolygon], risen: Geometry) -> Change:
    """From the outlines as they were traced. Simplifying moves them farther than a small rise does."""
    raised = areas(drawn[_AFTER] & risen)
    shapely.prepare(raised)

    def rise_ft(land: Geometry) -> float:
        if not raised.intersects(land):
            return 0.0
        places = shapely.get_coordinates(shapely.segmentize(raised & land, 2 * valley.grid.cell))
        middles = [each.cut.line & land for each in valley.placed if each.cut.line.intersects(land)]
        crossed = shapely.get_coordinates(shapely.intersection(middles, raised)) if middles else places[:0]
        before, after = valley.water.at(np.concatenate([places, crossed]), valley.levels_ft)
        return float(np.nanmax([_LEAST_RISE_FT, *(after - before)]))

    return Change(
        newly_flooded=areas(raised - wet[_BEFORE]),
        deepened=areas(raised & wet[_BEFORE]),
        no_longer_flooded=areas(drawn[_BEFORE] - wet[_AFTER]),
        greatest_rise_ft=max(float(np.diff(valley.levels_ft, axis=0).max()), 0.0),
        rise_ft=rise_ft,
    )


def _section_line(section: Placed, wse_ft: float) -> SectionLine:
    each = section.result
    return SectionLine(each.reach, each.name, each.label, each.distance_ft, each.bed_ft, wse_ft, section.cut.line)


def _has_floodway(strip: Strip, placed: Sequence[Placed]) -> bool:
    return len(strip.sections) == 2 and all(placed[index].result.floodway for index in strip.sections)


def _about_floodway(strips: Sequence[Strip], placed: Sequence[Placed]) -> Iterator[MethodWarning]:
    if any(each.result.floodway for each in placed):
        broken = (placed[strip.sections[0]].result for strip in strips if not _has_floodway(strip, placed))
        yield from cautions.at(cautions.FLOODWAY_BROKEN, broken)


def _about_work(
    study: Study, results: Results, placed: Sequence[Placed], unplaced: list[str]
) -> Iterator[MethodWarning]:
    graded = [each.name for each in study.sections if each.proposed_points]
    if getattr(study.flood, "proposed_plan", None):
        graded = [each.label for each in results.all_sections if each.proposed_points]
    names = unplaced + [each.name for each in study.other_works if each.kind == "grading"]
    if names := names + [f"grading at section {name}" for name in graded]:
        yield cautions.WORK_NOT_DRAWN.at(detail=some(names, 6))
    if any(each.result.proposed for each in placed):
        yield from cautions.at(cautions.RISE_UNKNOWN, (each.result for each in placed if not each.result.proposed))
