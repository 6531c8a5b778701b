"""Drawing a flood: its water surface, less the ground."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
import shapely
from shapely import Geometry, MultiPolygon, Polygon, STRtree

from hydraulics.core.errors import InputError
from hydraulics.core.methods import OWN_CHECK, Method, MethodWarning
from hydraulics.core.progress import Progress
from hydraulics.core.words import some
from hydraulics.study.document import Study
from hydraulics.study.floods import ModelFlood
from hydraulics.study.results import Profile, Results
from hydraulics.terrain import cautions
from hydraulics.terrain.drawing import Change, Drawing, SectionLine
from hydraulics.terrain.fills import pads_of
from hydraulics.terrain.placing import Placed, place
from hydraulics.terrain.surface import Terrain
from hydraulics.terrain.tracing import areas, strokes
from hydraulics.terrain.valley import AFTER, BEFORE, LEAST_RISE_FT, SPECK_CELLS, WITHIN_CELLS, Valley, has_floodway
from hydraulics.terrain.water import Strip, junction_strip, strips_along

FLOOD_MAPPING = Method(
    title="Floodplain drawn on terrain",
    working="Between two neighboring cross sections, each place takes their flood elevations in proportion to its "
    "distance from each. The flood covers the ground that lies below that surface.",
    citation=OWN_CHECK,
    limits="The boundary is no better than the terrain. It is not FEMA's, and does not change FEMA's map. Levees hold "
    "nothing back, and nothing is known beyond the first and last sections.",
)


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
    valley = Valley(terrain, shift_ft, placed, _strips(study, placed, terrain.unit_ft), pads, most_cells)
    condition = AFTER if proposed and valley.is_changed else BEFORE

    wet, risen, gaps = valley.traced(progress)
    bodies = [valley.bodies(each) for each in wet]
    flood, pools = _tidied(*bodies[condition], valley.grid.cell)
    if flood.is_empty:
        raise InputError("The flood is nowhere above the terrain in the channel. Check the terrain's unit and datum.")
    extent, beyond = areas([flood, pools]), areas(bodies[condition][0] - valley.water.inside)
    known = areas(valley.water.inside & shapely.box(*valley.grid.bounds)) - gaps
    studied = areas(shapely.union_all([known, *bodies[condition]]))
    shapely.prepare(studied)
    at_ends, at_sides, at_gaps = valley.limits(bodies[condition], gaps)
    floodway = areas(valley.floodway_limits & flood)
    warnings += [
        *cautions.near(cautions.LIMIT_OF_STUDY, at_sides, placed),
        *cautions.near(cautions.EDGE_OF_TERRAIN, at_gaps, placed),
        *cautions.about_breaks(valley.water.strips, placed, bodies[condition][0]),
        *[cautions.POOLS] * (not pools.is_empty),
        *cautions.about_overlaps(valley.water.strips, placed, extent),
        *cautions.about_cells(terrain, valley.grid.cell),
        *_about_floodway(valley.water.strips, placed),
        *(_about_work(study, results, placed, unplaced) if valley.is_changed else ()),
    ]
    return Drawing(
        title=study.title,
        profile=chosen.name,
        is_base_flood=chosen is results.profiles[0],
        proposed=condition == AFTER,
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
        depths_on=partial(valley.depths_ft, condition, STRtree([*valley.water.inside.geoms, *beyond.geoms])),
    )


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

        def ends(arms: Sequence[int], end: int) -> list[int]:
            keys = ((plan.reaches[arm].label, plan.reaches[arm].sections[end].name) for arm in arms)
            return [indexes[key] for key in keys if key in indexes]

        for junction in plan.junctions:
            above, below = ends(junction.upstream, -1), ends(junction.downstream, 0)
            if above and below:
                strips.append(junction_strip(placed, above, below, reaches))
    if not (strips := [strip for strip in strips if shapely.area(strip.inside)]):
        raise InputError("The sections' lines enclose no land. Check that each has a line of its own.")
    return strips


def _tidied(flood: MultiPolygon, pools: MultiPolygon, cell: float) -> tuple[MultiPolygon, MultiPolygon]:
    """Without specks of islands, and simplified together, so that no two outlines come to cross."""
    filled = [
        Polygon(part.exterior, [ring for ring in part.interiors if Polygon(ring).area >= SPECK_CELLS * cell**2])
        for part in (*flood.geoms, *pools.geoms)
    ]
    parts = shapely.get_parts(MultiPolygon(filled).simplify(WITHIN_CELLS * cell))
    return _valid(parts[: len(flood.geoms)]), _valid(parts[len(flood.geoms) :])


def _valid(parts: Any) -> MultiPolygon:
    shape = areas(parts)
    return shape if shape.is_valid else areas(shapely.make_valid(shape, method="structure"))


def _change(valley: Valley, wet: Sequence[MultiPolygon], drawn: Sequence[MultiPolygon], risen: Geometry) -> Change:
    """From the outlines as they were traced. Simplifying moves them farther than a small rise does."""
    raised = areas(drawn[AFTER] & risen)
    shapely.prepare(raised)

    def rise_ft(land: Geometry) -> float:
        if not raised.intersects(land):
            return 0.0
        places = shapely.get_coordinates(shapely.segmentize(raised & land, 2 * valley.grid.cell))
        middles = [each.cut.line & land for each in valley.placed if each.cut.line.intersects(land)]
        crossed = shapely.get_coordinates(shapely.intersection(middles, raised)) if middles else places[:0]
        before, after = valley.water.at(np.concatenate([places, crossed]), valley.levels_ft)
        return float(np.nanmax([LEAST_RISE_FT, *(after - before)]))

    return Change(
        newly_flooded=areas(raised - wet[BEFORE]),
        deepened=areas(raised & wet[BEFORE]),
        no_longer_flooded=areas(drawn[BEFORE] - wet[AFTER]),
        greatest_rise_ft=max(float(np.diff(valley.levels_ft, axis=0).max()), 0.0),
        rise_ft=rise_ft,
    )


def _section_line(section: Placed, wse_ft: float) -> SectionLine:
    each = section.result
    return SectionLine(each.reach, each.name, each.label, each.distance_ft, each.bed_ft, wse_ft, section.cut.line)


def _about_floodway(strips: Sequence[Strip], placed: Sequence[Placed]) -> Iterator[MethodWarning]:
    if any(each.result.floodway for each in placed):
        broken = (placed[strip.sections[0]].result for strip in strips if not has_floodway(strip, placed))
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
