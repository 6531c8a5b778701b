"""Figures of one cross section."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from textwrap import shorten
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.markers import CARETDOWN
from matplotlib.patches import Rectangle

from hydraulics.audit.overlay import Overlay
from hydraulics.core.units import hundredths
from hydraulics.crossings.crossing import Crossing
from hydraulics.plots import canvas
from hydraulics.plots.crossings import draw_deck, draw_face
from hydraulics.profiles.floodway import Floodway
from hydraulics.sections import ground
from hydraulics.sections.boundary import Point
from hydraulics.sections.flow import Flow, wet_stretches
from hydraulics.sections.geometry import Section
from hydraulics.sections.uniform import RatingPoint
from hydraulics.study.document import Study
from hydraulics.study.layout import Layout
from hydraulics.study.results import Results
from hydraulics.study.works import OtherWork

_STORY_FT = 9
# The drafter's sign for a water surface, which tells it from the ground without color.
_LEVEL_MARK: dict[str, Any] = {"marker": CARETDOWN, "markersize": 6, "markevery": (1, 4)}


@dataclass(frozen=True)
class House:
    name: str
    span_ft: tuple[float, float]
    floor_ft: float


@dataclass(frozen=True)
class _View:
    """The ground, with whatever is known of the water and the work."""

    section: Section
    flow: Flow | None = None
    proposed_flow: Flow | None = None
    floodway: Floodway | None = None
    proposed_points: Sequence[Point] | None = None
    houses: Sequence[House] = ()
    structure: Crossing | None = None
    up_to_ft: float | None = None  # crops the sides of a regular channel
    title: str = ""
    terrain: Sequence[Point] = ()  # NaN where it holds nothing
    terrain_label: str = ""

    @cached_property
    def points(self) -> Sequence[Point]:
        if self.up_to_ft is None or self.section.closed:
            return self.section.points
        ((left, right),) = wet_stretches(self.section, self.up_to_ft)
        return [(left, self.up_to_ft), *self.section.points[1:-1], (right, self.up_to_ft)]

    @property
    def levels(self) -> list[float]:
        """The elevations that must be in view."""
        levels = [z for _, z in (*self.points, *(self.proposed_points or ()))]
        levels += [z for _, z in self.terrain if np.isfinite(z)]
        levels += [house.floor_ft for house in self.houses]
        levels += [flow.eg_ft for flow in (self.flow, self.proposed_flow) if flow]
        levels += [self.floodway.wse_ft] if self.floodway else []
        return levels + (
            [min(top for _, top, _ in self.structure.deck)] if self.structure and self.structure.deck else []
        )

    def draw(self, axes: Axes, *, bottom: float, top: float) -> None:
        section, points, floodway = self.section, self.points, self.floodway
        x, z = np.transpose(points)
        if not section.closed:
            axes.fill_between(x, z, bottom, color=canvas.EARTH, linewidth=0, zorder=1.2)
        axes.plot(x, z, label="Ground", zorder=3, **canvas.GROUND)
        if self.terrain:
            axes.plot(*np.transpose(self.terrain), label=self.terrain_label, zorder=3.1, **canvas.TERRAIN)
        if self.proposed_points:
            cut_and_fill = np.transpose([*self.proposed_points, *points[::-1]])
            axes.fill(*cut_and_fill, label="Proposed ground", zorder=2.4, **canvas.PROPOSED_GROUND)
        if section.banks_ft:
            banks = [ground.elevation_at(points, station) for station in section.banks_ft]
            axes.plot(section.banks_ft, banks, "o", color=canvas.INK, markersize=4, label="Banks", zorder=4)
        if self.flow:
            _draw_water(axes, section, self.flow, x, z, "Water today" if self.proposed_flow else "Water surface")
        if self.proposed_flow:
            built = section.with_points(self.proposed_points or points)
            _draw_surface(axes, built, self.proposed_flow, label="Water with the work", zorder=2.7, **canvas.PROPOSED)
        if floodway:
            walls = [floodway.left_ft] * 2 + [floodway.right_ft] * 2
            feet = [ground.elevation_at(points, station) for station in walls[1:3]]
            axes.plot(walls, [feet[0], *[floodway.wse_ft] * 2, feet[1]], label="Floodway", zorder=3, **canvas.FLOODWAY)
        _draw_blocks(axes, section, top)
        if section.deck:
            draw_deck(axes, section, section.deck.chords, "Lid")
        if self.structure:
            draw_face(axes, section, self.structure)
        for house in self.houses:
            _draw_house(axes, house, self.proposed_points or points, min(_STORY_FT, 0.13 * (top - bottom)))
        axes.set(ylim=(bottom, top), title=self.title)
        axes.margins(x=0.02)
        if section.closed:
            axes.set_aspect("equal", adjustable="box")


def _svg(views: Sequence[_View], size: tuple[float, float]) -> str:
    levels = [level for view in views for level in view.levels]
    height, headroom = max(max(levels) - min(levels), 1.0), 0.3 if any(view.houses for view in views) else 0.1
    bottom, top = min(levels) - 0.08 * height, max(levels) + headroom * height
    across = "Station (ft), looking downstream" if size[0] / len(views) > 3 else "Station (ft)"
    return canvas.svg([partial(view.draw, bottom=bottom, top=top) for view in views], size, across, "Elevation (ft)")


def section_svg(section: Section, flow: Flow | None = None, **shown: Any) -> str:
    """`shown` is any of `floodway`, `proposed_points`, `houses`, `structure` and `up_to_ft`."""
    return _svg([_View(section, flow, **shown)], canvas.HALF_WIDTH)


def study_section_svg(
    study: Study,
    results: Results,
    index: int,
    size: tuple[float, float] = canvas.FULL_WIDTH,
    laid: Overlay | None = None,
) -> str:
    """One section of a study in the base flood, with the buildings that stand on it and the terrain under it.

    Where the work changes a crossing there are two panels, so that each structure stands in its own water.
    """
    layout, result = Layout(study), results.all_sections[index]
    names = [each.name for each in results.sections]
    houses = list(_houses(layout, names.index(result.name))) if result.reach == results.site_reach else []
    section, points = study.survey(result.reach, result.name).section(), result.proposed_points
    old, new = (study.crossings(proposed=each).get((result.reach, result.name)) for each in (False, True))
    today = _View(section, result.existing, floodway=result.floodway, structure=old)
    if laid:
        label = "Community's terrain" + f" {hundredths(laid.shift_ft):+} ft" * bool(hundredths(laid.shift_ft))
        today = replace(today, terrain=list(zip(laid.x, laid.terrain, strict=True)), terrain_label=label)
    if old == new or result.proposed is None:
        moved = result.proposed if hundredths(result.rise_ft or 0) else None
        return _svg([replace(today, proposed_flow=moved, proposed_points=points, houses=houses)], size)

    def titled(view: _View, when: str, flow: Flow) -> _View:
        name = (
            shorten(view.structure.name, int(7.5 * size[0]) - 18, placeholder="…") if view.structure else "no crossing"
        )
        return replace(view, flow=flow, title=f"{when}: {name}\nbase flood {hundredths(flow.flood_wse_ft)} ft")

    built = _View(section, proposed_points=points, houses=houses, structure=new)
    return _svg([titled(today, "Today", result.existing), titled(built, "With the work", result.proposed)], size)


def _houses(layout: Layout, index: int) -> Iterator[House]:
    """Each building from its floor, and other work of no stated height from the ground."""
    for building in layout.study.buildings:
        if (span := layout.span_on(building, index)) and building.lowest_floor_ft is not None:
            yield House(building.name, span, building.lowest_floor_ft)
    for work, span in layout.blocks(index):
        if isinstance(work, OtherWork):
            yield House(work.name, span, min(ground.elevation_at(layout.sections[index].points, x) for x in span))


def rating_svg(rating: Sequence[RatingPoint], flow: Flow) -> str:
    def draw(axes: Axes) -> None:
        axes.plot([p.q_cfs for p in rating], [p.wse_ft for p in rating], label="Capacity", **canvas.WATER)
        axes.plot(flow.q_cfs, flow.wse_ft, "o", color=canvas.INK, label="This discharge")
        axes.set_xlim(left=0)

    return canvas.svg(draw, canvas.HALF_WIDTH, "Discharge (cfs)", "Water surface (ft)")


def _draw_water(axes: Axes, section: Section, flow: Flow, x: np.ndarray, z: np.ndarray, label: str) -> None:
    wse, edges = flow.flood_wse_ft, (flow.left_edge_ft, flow.right_edge_ft)
    stretches = wet_stretches(section, wse)
    if section.closed:
        axes.fill(x, np.minimum(z, wse), color=canvas.WATER_BODY, linewidth=0, zorder=1.1)
    else:  # the earth is drawn over it
        bars = [(left, right - left) for left, right in stretches]
        axes.broken_barh(bars, (section.bed_ft, wse - section.bed_ft), color=canvas.WATER_BODY, linewidth=0, zorder=1.1)
    _draw_surface(axes, section, flow, label=label, zorder=2.6, **canvas.WATER, **_LEVEL_MARK)
    axes.plot(edges, [flow.eg_ft] * 2, label="Energy line", zorder=2.55, **canvas.ENERGY)
    other, label = (flow.wse_ft, "Supercritical") if flow.wse_ft < wse else (flow.critical_wse_ft, "Critical depth")
    if other is not None and (stretches := wet_stretches(section, other)):
        axes.plot((stretches[0][0], stretches[-1][1]), [other] * 2, label=label, zorder=1.15, **canvas.CRITICAL)


def _draw_surface(axes: Axes, section: Section, flow: Flow, **look: Any) -> None:
    stretches = wet_stretches(section, flow.flood_wse_ft)
    stations = [x for left, right in stretches for x in (left, 0.75 * left + 0.25 * right, right, np.nan)]
    axes.plot(stations, [flow.flood_wse_ft] * len(stations), **look)


def _draw_blocks(axes: Axes, section: Section, top_ft: float) -> None:
    x, labels = section.ground[0], {False: "Ineffective", True: "Levee"}
    for block in section.blocks:
        left, right, label = max(block.left_ft, x[0]), min(block.right_ft, x[-1]), labels.pop(block.dry, "")
        if block.dry:
            axes.plot(
                right if block.left_ft < x[0] else left, block.top_ft, "^", color="#7a5900", label=label, zorder=4
            )
        elif left < right:
            axes.fill_between(
                [left, right], section.bed_ft, min(block.top_ft, top_ft), label=label, **canvas.INEFFECTIVE
            )


def _draw_house(axes: Axes, house: House, points: Sequence[Point], height_ft: float) -> None:
    left, right = house.span_ft
    axes.add_patch(
        Rectangle((left, house.floor_ft), right - left, height_ft, facecolor="white", edgecolor=canvas.INK, zorder=5)
    )
    feet = [min(ground.elevation_at(points, station), house.floor_ft) for station in house.span_ft]
    axes.vlines(house.span_ft, feet, house.floor_ft, color=canvas.INK, linewidth=0.6, zorder=5)
    label = axes.text((left + right) / 2, house.floor_ft + 1.2 * height_ft, house.name[:24], ha="center", zorder=5)
    label.set_bbox({"facecolor": "white", "linewidth": 0, "alpha": 0.8, "pad": 1})
