"""What a map that looks right could hide."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely
from shapely import Geometry, STRtree

from hydraulics.core.datums import DATUMS
from hydraulics.core.errors import InputError
from hydraulics.core.methods import MethodWarning
from hydraulics.core.units import hundredths
from hydraulics.core.words import some
from hydraulics.study.results import SectionResult
from hydraulics.terrain.placing import Placed
from hydraulics.terrain.surface import Terrain
from hydraulics.terrain.water import Strip

_DIFFERS_FT = 1.0  # our own, as is the next
_OTHER_GROUND_FT = 10.0

LIMIT_OF_STUDY = MethodWarning(
    code="limit-of-study",
    message="The flood reaches the ends of the sections. The boundary there is the limit of the study, not a shore, "
    "and the land beyond may flood too. Lengthen the sections.",
)
EDGE_OF_TERRAIN = MethodWarning(
    code="edge-of-terrain",
    message="The flood reaches the edge of the terrain, or a gap in it. The boundary there is not a shore.",
)
OFF_TERRAIN = MethodWarning(
    code="off-terrain", message="The terrain does not reach some sections, so no flood is drawn at them."
)
FLOOD_BROKEN = MethodWarning(
    code="flood-broken",
    message="The terrain stands above the flood right across the stream, just below some sections. It may show a road "
    "or a bridge's deck, or high ground that the sections miss, or have cells too large for the stream.",
)
COARSENED = MethodWarning(
    code="coarsened", message="To be quick, the flood is drawn on larger cells than the terrain's, and loses detail."
)
POOLS = MethodWarning(
    code="pools",
    message="Some low ground lies below the flood with no way to the stream that the terrain shows. It is drawn as "
    "pools. A culvert or a ditch that the terrain misses could flood it.",
)
LEVEES_IGNORED = MethodWarning(
    code="levees-ignored",
    message="The model keeps the land behind its levees dry, but the map does not: all ground below the flood is "
    "drawn, as a pool where the terrain shows an unbroken levee. The flood's level still relies on the levees.",
)
LINES_GUESSED = MethodWarning(
    code="lines-guessed",
    message="Some sections have no line on the map. Each is placed between its neighbors, by its distance.",
)
LEFT_OUT = MethodWarning(
    code="sections-left-out",
    message="No flood is drawn at some sections, because they do not lie between two that have lines on the map.",
)
LINES_TURNED = MethodWarning(
    code="lines-turned",
    message="Some lines fit the terrain only when read from their other end, and are drawn that way. Check them.",
)
LINES_CROSS = MethodWarning(
    code="lines-cross",
    message="Some sections' lines cross, or the land between them overlaps. The higher water is drawn there.",
)
RESTS_ON_OMISSION = MethodWarning(
    code="not-computed",
    message="The flood at some sections rests on a part of the model that FloodReview does not compute.",
)
GROUND_DIFFERS = MethodWarning(
    code="ground-differs",
    message="The sections' ground and the terrain disagree, so the boundary and the depths are in doubt. Check the "
    "datum, the height unit and the lines.",
)
DATUM_UNSTATED = MethodWarning(
    code="datum-unstated",
    message="The terrain's vertical datum is not stated. It is taken to be that of the sections.",
)
MODEL_DATUM_UNSTATED = MethodWarning(
    code="datum-unstated", message="The model names no vertical datum. It is taken to be that of the terrain."
)
FLOODWAY_BROKEN = MethodWarning(
    code="floodway-broken", message="The floodway is not drawn beside a section that has none."
)
WORK_NOT_DRAWN = MethodWarning(
    code="work-not-drawn",
    message="Some of the proposed ground has no outline on the map. The flood's level allows for it, but its boundary "
    "is drawn there on today's ground.",
)
RISE_UNKNOWN = MethodWarning(
    code="rise-unknown", message="The flood with the work is not known at some sections. Today's is drawn there."
)


def shift_ft(terrain: Terrain, datum: str, given_ft: float | None) -> float:
    """What is added to the terrain's heights to bring them to the study's datum."""
    if given_ft is not None and not abs(given_ft) < 30_000:
        raise InputError("The datum shift must be a number of feet.")
    if given_ft is None and terrain.datum not in (None, datum):
        raise InputError(
            f"The study is on {DATUMS[datum]} and the terrain on {DATUMS[terrain.datum or datum]}, with no shift "
            "given. No flood can be drawn from elevations on two datums."
        )
    return given_ft or 0.0


def about_ground(placed: Sequence[Placed], shift_ft: float) -> Iterator[MethodWarning]:
    """Terrain that cannot be the ground that the sections describe is refused."""
    own = [each for each in placed if not each.is_guessed]
    above_ft = np.array([each.above_terrain_ft for each in own]) - shift_ft
    if np.isnan(above_ft).all():
        raise InputError("No section's line lies on the terrain. Check the coordinate system of each.")
    usual_ft = float(np.nanmedian(above_ft))
    if abs(usual_ft) > _OTHER_GROUND_FT:
        raise InputError(
            f"The sections' ground is {abs(usual_ft):,.1f} ft {'above' if usual_ft > 0 else 'below'} the terrain, so "
            "no flood can be drawn on it. Check the terrain's height unit, and the datum and coordinate system of each."
        )
    yield from at(OFF_TERRAIN, (each.result for each, ft in zip(own, above_ft, strict=True) if np.isnan(ft)))
    if abs(usual_ft) > _DIFFERS_FT:
        side = "above" if usual_ft > 0 else "below"
        yield GROUND_DIFFERS.at(detail=f"the sections are typically {hundredths(abs(usual_ft))} ft {side} it")
    else:
        far = np.abs(above_ft) > 2 * _DIFFERS_FT
        yield from at(GROUND_DIFFERS, (each.result for each, is_far in zip(own, far, strict=True) if is_far))


def about_sections(sections: Sequence[SectionResult], placed: Sequence[Placed]) -> Iterator[MethodWarning]:
    drawn = {each.result.label for each in placed}
    yield from at(LEFT_OUT, (each for each in sections if each.label not in drawn))
    yield from at(LINES_GUESSED, (each.result for each in placed if each.is_guessed))
    yield from at(LINES_TURNED, (each.result for each in placed if each.is_turned))
    yield from at(RESTS_ON_OMISSION, (each.result for each in placed if each.result.not_computed))
    yield from at(LEVEES_IGNORED, (each.result for each in placed if _relies_on_levee(each)))


def about_breaks(strips: Sequence[Strip], placed: Sequence[Placed], flood: Geometry) -> Iterator[MethodWarning]:
    """Where no one body of water joins a section's channel to the next one's."""
    touching: list[set[int]] = [set() for _ in placed]
    for body, index in (
        STRtree([each.channel.buffer(0.01) for each in placed]).query(shapely.get_parts(flood), "intersects").T
    ):
        touching[index].add(body)
    off = {index for index, each in enumerate(placed) if np.isnan(each.above_terrain_ft) and not each.is_guessed}
    ways = (way for strip in strips for way in strip.ways if off.isdisjoint(way))
    return at(FLOOD_BROKEN, (placed[above].result for above, below in ways if not touching[above] & touching[below]))


def about_cells(terrain: Terrain, cell: float) -> Iterator[MethodWarning]:
    if cell > terrain.grid.cell:
        used_ft, own_ft = cell * terrain.unit_ft, terrain.grid.cell * terrain.unit_ft
        yield COARSENED.at(detail=f"{used_ft:,.1f} ft in place of {own_ft:,.1f} ft")


def about_overlaps(strips: Sequence[Strip], placed: Sequence[Placed], flood: Geometry) -> Iterator[MethodWarning]:
    """Only under water does an overlap matter."""
    shapes = np.array([strip.inside for strip in strips])
    pairs = STRtree(shapes).query(shapes, "intersects")
    first, second = pairs[:, pairs[0] < pairs[1]]
    shared = shapely.buffer(shapely.intersection(shapes[first], shapes[second]), -0.1)
    wet = shapely.intersects(flood, shared)
    indexes = {strips[index].sections[0] for index in (*first[wet], *second[wet])}
    lines = np.array([each.cut.line for each in placed])
    first, second = STRtree(lines).query(lines, "crosses")
    indexes |= set(first[shapely.intersects(flood, shapely.intersection(lines[first], lines[second]))])
    yield from at(LINES_CROSS, (placed[index].result for index in sorted(indexes)))


def near(warning: MethodWarning, lines: Geometry, placed: Sequence[Placed]) -> Iterator[MethodWarning]:
    """At the sections nearest to some lines."""
    points = shapely.points(shapely.get_coordinates(lines))
    nearest = np.unique(STRtree([each.cut.line for each in placed]).nearest(points))
    return at(warning, (placed[index].result for index in nearest))


def at(warning: MethodWarning, sections: Iterable[SectionResult]) -> Iterator[MethodWarning]:
    if labels := [each.label for each in sections]:
        yield warning.at(detail=f"section{'s' * (len(labels) > 1)} {some(labels, 6)}")


def _relies_on_levee(section: Placed) -> bool:
    survey, wse_ft = section.cut.survey, section.result.existing.flood_wse_ft
    return any(
        wse_ft <= crest and any(left < x < right and z < wse_ft for x, z in survey.points)
        for left, right, crest in survey.behind_levees()
    )
