"""Figures along the stream."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from hydraulics.plots import canvas
from hydraulics.plots.crossings import draw_side
from hydraulics.sections.survey import CrossSection
from hydraulics.study.document import Study
from hydraulics.study.layout import Layout
from hydraulics.study.results import Results

_LABELS_PER_INCH = 1.2


def profile_svg(study: Study, results: Results, reach: str) -> str:
    """The base flood's profile along one reach, with its crossings and each building's lowest floor."""
    sections, layout = [section for section in results.all_sections if section.reach == reach], Layout(study)
    today, built = study.crossings(proposed=False), study.crossings(proposed=True)
    x = [section.distance_ft for section in sections]
    bed, water = [s.bed_ft for s in sections], [s.existing.flood_wse_ft for s in sections]
    floors = [
        (footprint.upstream_ft, building.lowest_floor_ft)
        for building in study.buildings
        if reach == results.site_reach
        and (footprint := layout.footprint(building))
        and building.lowest_floor_ft is not None
    ]

    def draw(axes: Axes) -> None:
        axes.fill_between(x, bed, water, color=canvas.WATER_BODY, linewidth=0)
        _draw_bed(axes, [section.name for section in sections], x, bed)
        proposed = [(s.distance_ft, s.proposed.flood_wse_ft) for s in sections if s.proposed]
        axes.plot(x, water, label="Water today" if proposed else "Water surface", zorder=3, **canvas.WATER)
        axes.plot(x, [s.existing.eg_ft for s in sections], label="Energy line", **canvas.ENERGY)
        axes.plot(
            x,
            np.array([s.existing.critical_wse_ft for s in sections], dtype=float),
            label="Critical depth",
            **canvas.CRITICAL,
        )
        if proposed:
            axes.plot(*np.transpose(proposed), label="Water with the work", zorder=3.1, **canvas.PROPOSED)
        if encroached := [s.floodway.wse_ft for s in sections if s.floodway]:
            axes.plot(x, encroached, label="Encroached", **canvas.FLOODWAY)
        if claims := [(s.distance_ft, s.claimed_wse_ft) for s in sections if s.claimed_wse_ft is not None]:
            axes.plot(*np.transpose(claims), "x", color=canvas.INK, markersize=3, label="The modeler's", zorder=3.2)
        for section in sections:
            old, new = today.get((reach, section.name)), built.get((reach, section.name))
            for crossing in filter(None, (old, new if new != old else None)):
                ground = study.survey(reach, section.name).section()
                draw_side(axes, crossing, ground, section.distance_ft, max(x) / 150, proposed=crossing is not old)
        if floors:
            axes.plot(*np.transpose(floors), "s", color=canvas.INK, markersize=5, label="Lowest floor", zorder=5)

    return canvas.svg(draw, canvas.FULL_WIDTH, "Distance upstream (ft)", "Elevation (ft)")


def bed_svg(sections: Sequence[CrossSection]) -> str:
    """The bed of a reach in the order entered, which shows at a glance whether that order is right."""
    x, bed = list(range(1, len(sections) + 1)), [section.section().bed_ft for section in sections]

    def draw(axes: Axes) -> None:
        _draw_bed(axes, [section.name for section in sections], x, bed)
        axes.locator_params(axis="x", integer=True)

    return canvas.svg(draw, canvas.HALF_WIDTH, "Sections, from upstream to downstream", "Elevation (ft)")


def _draw_bed(axes: Axes, names: Sequence[str], x: Sequence[float], bed: Sequence[float]) -> None:
    axes.plot(x, bed, marker="o", markersize=2.5, label="Bed", **canvas.GROUND)
    room, last = (max(x) - min(x)) / (_LABELS_PER_INCH * axes.figure.bbox.width / axes.figure.dpi), np.inf
    for name, position in zip(names, x, strict=True):
        if abs(position - last) >= room:
            axes.text(position, 1.02, name[:12], transform=axes.get_xaxis_transform(), ha="center", fontsize=7)
            axes.axvline(position, color="#a9aeb1", linewidth=0.5, zorder=1)
            last = position
    axes.grid(axis="x", visible=False)
    axes.margins(x=0.04)
