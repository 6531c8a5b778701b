"""Figures for the review: the rise along the stream, the band on the flood, and the site in plan."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from hydraulics.changes.comparison import Rise
from hydraulics.maps.site_plan import SitePlan
from hydraulics.plots import canvas
from hydraulics.study.uncertainty import SectionBand

_STRIP = (canvas.FULL_WIDTH[0], 2.5)
_PLAN = (canvas.FULL_WIDTH[0], 4.3)
_MOST_LABELS = 14
_STILL_SECTIONS = 5
_MOST_STRETCH = 6  # a straightened plan longer than this many widths is not drawn to one scale

_ZONE = {"facecolor": "#d9f3f0", "edgecolor": "#0f6460", "linewidth": 0.6, "hatch": ".."}
LOOKS: dict[str, dict[str, Any]] = {
    "zone": _ZONE,
    "zone-floodway": _ZONE | {"hatch": "///"},
    "floodplain": {"facecolor": "#73b3e766", "edgecolor": canvas.WATER["color"], "linewidth": 0.9},
    "floodway": {"facecolor": "#54278f26", "edgecolor": "#54278f", "linestyle": (0, (4, 2)), "linewidth": 1.1},
    "pool": {"facecolor": "#b8e6dc", "edgecolor": "#0f6460", "linewidth": 0.6},
    "newly-flooded": {"facecolor": "#d72d79", "edgecolor": "#d72d79", "linewidth": 1.2},
    "limit": {"edgecolor": canvas.INK, "linewidth": 2.2, "linestyle": (0, (2, 1))},
    "bfe-line": {"edgecolor": "#0b4778", "linewidth": 0.8, "linestyle": (0, (3, 1))},
    "stream": {"edgecolor": canvas.WATER["color"], "linewidth": 1.2, "linestyle": (0, (8, 2, 1, 2))},
    "section": {"edgecolor": canvas.GROUND["color"], "linewidth": 0.7},
    "crossing": {"facecolor": "#a9aeb1", "edgecolor": "#565c65", "linewidth": 0.8},
    "parcel": {
        "facecolor": "none",
        "edgecolor": "#b50909",
        "linewidth": 1.8,
        "linestyle": (0, (7, 1.5, 1.5, 1.5, 1.5, 1.5)),
    },
    "fill": canvas.PROPOSED_GROUND,
    "building": {"facecolor": canvas.INK, "edgecolor": canvas.INK, "linewidth": 1.0},
}


def rise_svg(rises: Sequence[Rise]) -> str:
    """One profile along one reach, as far as it changes."""
    if moved := [i for i, rise in enumerate(rises) if max(abs(rise.rise_ft), abs(rise.fair_rise_ft or 0)) >= 0.005]:
        rises = rises[max(moved[0] - _STILL_SECTIONS, 0) : moved[-1] + _STILL_SECTIONS + 1]
    x = [rise.distance_ft for rise in rises]

    def draw(axes: Axes) -> None:
        axes.axhline(0, color="#71767a", linewidth=0.8)
        if project := [rise.distance_ft for rise in rises if rise.in_project]:
            pad = (max(x) - min(x)) / 200
            axes.axvspan(min(project) - pad, max(project) + pad, color="#f7d8b5", linewidth=0, label="Project")
        marks: dict[str, Any] = {"marker": "o", "markersize": 3} if len(x) < 60 else {}
        axes.plot(x, [rise.rise_ft for rise in rises], label="As modeled", **marks, **canvas.WATER)
        if fair := [(rise.distance_ft, rise.fair_rise_ft) for rise in rises if rise.fair_ft is not None]:
            axes.plot(*np.transpose(np.array(fair)), label="Flagged changes undone", **marks, **canvas.CRITICAL)
        low, high = axes.get_ylim()
        axes.set_ylim(min(low, -0.01), max(high, 0.05))

    return canvas.svg(draw, _STRIP, "Distance upstream (ft)", "Rise (ft)")


def band_svg(bands: Sequence[SectionBand]) -> str:
    """Measured from the computed flood, since the stream's own fall would hide the band."""
    x = [band.distance_ft for band in bands]
    low, high = ([getattr(band, end) - band.wse_ft for band in bands] for end in ("low_ft", "high_ft"))

    def draw(axes: Axes) -> None:
        axes.fill_between(x, low, high, facecolor=canvas.WATER_BODY, edgecolor="#73b3e7", label="90% of the draws")
        axes.plot(x, np.zeros(len(x)), label="Computed base flood", **canvas.WATER)

    return canvas.svg(draw, _STRIP, "Distance upstream (ft)", "Above the computed flood (ft)")


def site_plan_svg(plan: SitePlan) -> str:
    west, south, east, north = shapely.bounds(plan.focus)
    margin = 0.08 * max(east - west, north - south)
    to_scale = not plan.straightened or east - west <= _MOST_STRETCH * (north - south)
    sections = [feature.geometry for feature in plan.features if feature.kind == "section"]

    def draw(axes: Axes) -> None:
        unnamed = plan.legend
        for feature in plan.features:
            label, look = unnamed.pop(feature.look, ""), LOOKS[feature.look]
            if shapely.area(feature.geometry):
                axes.add_artist(PathPatch(outline(feature.geometry), label=label, zorder=2, **look))
            else:
                width = look["linewidth"] if "facecolor" not in look else 4.5
                line = {"color": look["edgecolor"], "linewidth": width, "linestyle": look.get("linestyle", "-")}
                parts = [[*part.coords, (np.nan, np.nan)] for part in shapely.get_parts(feature.geometry)]
                axes.plot(*np.concatenate(parts).T, label=label, zorder=2, **line)
        across = margin if to_scale else 0.12 * (north - south)
        # The frame is about this much wider than tall; the shorter side of the view grows to fill it.
        width, height, shape = east - west + 2 * margin, north - south + 2 * across, 1.95
        if to_scale:
            width, height = max(width, height * shape), max(height, width / shape)
            axes.set_aspect("equal")
        x, y = (west + east) / 2, (south + north) / 2
        if sections:  # Room to spare goes to the rest of the reach, not to blank paper.
            first, lowest, last, highest = shapely.total_bounds([plan.focus, *sections])
            x, y = (
                _within(x, width, first - margin, last + margin),
                _within(y, height, lowest - across, highest + across),
            )
        axes.set(xlim=(x - width / 2, x + width / 2), ylim=(y - height / 2, y + height / 2))
        axes.grid(visible=False)
        _label(axes, plan, width / _MOST_LABELS)
        corner = "← Flow" + ", not to one scale" * (not to_scale) if plan.straightened else "↑ North"
        axes.text(0.995, 1.01, corner, transform=axes.transAxes, ha="right", va="bottom")

    if plan.straightened:
        return canvas.svg(draw, _PLAN, "Distance upstream (ft)", "Right of the channel (ft)")
    return canvas.svg(draw, _PLAN, "East (ft)", "North (ft)")


def _within(middle: float, size: float, low: float, high: float) -> float:
    """The middle of a view of this size, moved to lie between two limits or else about them.

    >>> _within(90, 40, 0, 100), _within(90, 400, 0, 100)
    (80.0, 50.0)
    """
    return (low + high) / 2 if size >= high - low else min(max(middle, low + size / 2), high - size / 2)


def outline(geometry: Any) -> Path:
    polygons = [part for part in shapely.get_parts(shapely.orient_polygons(geometry)) if shapely.area(part)]
    rings = shapely.get_rings(polygons)
    return Path.make_compound_path(*(Path(shapely.get_coordinates(ring), closed=True) for ring in rings))


def _label(axes: Axes, plan: SitePlan, room_ft: float) -> None:
    """Buildings first; then the section at the work, and as many others as fit."""
    taken: list[Any] = []
    (west, east), (south, north) = axes.get_xlim(), axes.get_ylim()

    def write(text: str, at: Any, **style: Any) -> None:
        if west < at[0] < east and south < at[1] < north and all(np.hypot(*(at - other)) > room_ft for other in taken):
            taken.append(at)
            box = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1}
            axes.annotate(text[:24], at, (0, 4), textcoords="offset points", ha="center", bbox=box, **style)

    for feature in plan.features:
        if feature.kind == "building":
            left, _, right, top = shapely.bounds(feature.geometry)
            write(feature.name, np.array([(left + right) / 2, top]), fontsize=7.5, fontweight="bold")
    works = shapely.GeometryCollection([each.geometry for each in plan.features if each.kind in ("fill", "building")])
    sections = [each for each in plan.features if each.kind == "section"]
    inset = shapely.box(west, south, east, north - 0.05 * (north - south)).buffer(-room_ft / 20)
    for feature in sections if works.is_empty else sorted(sections, key=lambda each: works.distance(each.geometry)):
        if len(shown := shapely.get_coordinates(shapely.intersection(feature.geometry, inset))):
            write(feature.properties["station"], shown[-1 if plan.straightened else 0], fontsize=7)
