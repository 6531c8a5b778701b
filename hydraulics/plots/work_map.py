"""The work map: a drawn flood on its contours, to scale, on one sheet."""

import math
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch, Polygon, Rectangle
from matplotlib.path import Path
from shapely import Geometry

from hydraulics.core.units import hundredths, plain
from hydraulics.maps.floodplain import Sheet
from hydraulics.maps.site_plan import SitePlan
from hydraulics.plots import canvas
from hydraulics.plots.review import LOOKS, outline
from hydraulics.terrain.on_plan import SHEET_INCHES

PAGE_INCHES = (6.9, 8.15)  # printed at exactly this size, so that the stated scale holds
_MARGIN = 0.1
_CONTOUR = "#a9763f"
_LOOKS: dict[str, dict[str, Any]] = LOOKS | {
    "contour": {"edgecolor": "#cfb08a", "linewidth": 0.3},
    "index-contour": {"edgecolor": _CONTOUR, "linewidth": 0.6},
    "lot": {"edgecolor": "#565c65", "linewidth": 0.4},
    "section": {"edgecolor": canvas.INK, "linewidth": 0.8},
    "zone": {"edgecolor": "#0f6460", "linewidth": 0.9, "linestyle": (0, (1, 1.5))},
    "zone-floodway": {"edgecolor": "#0f6460", "linewidth": 0.9, "linestyle": (0, (5, 1.5, 1, 1.5))},
    "floodplain": LOOKS["floodplain"] | {"facecolor": "#73b3e74d", "linewidth": 1.1},
}
_MOST_LOT_LABELS = 80
_ALONG = (0.5, 0.3, 0.7, 0.15, 0.85)


def work_map_svg(plan: SitePlan, sheet: Sheet, lots: Sequence[tuple[str, Geometry]] = ()) -> str:
    """`lots` are the parcels, each with its number, in the plan's feet."""
    layers: dict[str, list[Geometry]] = {
        "contour": [each.line for each in sheet.contours],
        "index-contour": [each.line for each in sheet.index_contours],
        "lot": [shape for _, shape in lots],
    }
    for feature in plan.features:
        layers.setdefault(feature.look, []).append(feature.geometry)
    words = plan.legend | {
        "contour": f"Contour, {plain(sheet.interval_ft)}-ft interval",
        "index-contour": "Index contour",
        "lot": "Parcel line",
        "parcel": "".join(f"The site: {each.name[:28]}" for each in plan.features if each.kind == "parcel"),
        "section": "Cross section, with its flood (ft)",
    }

    def draw(figure: Figure) -> None:
        (west, south, east, north), (width, height) = sheet.bounds, SHEET_INCHES
        axes = _axes(figure, PAGE_INCHES[1] - _MARGIN - height, width, height)
        axes.set(xlim=(west, east), ylim=(south, north), xticks=(), yticks=())
        axes.spines[:].set(visible=True, color=canvas.INK, linewidth=1)
        keys = [
            _key(look, words[look])
            for look, shapes in layers.items()
            if _layer(axes, sheet, look, shapes) and look in words
        ]
        labels = _Labels(axes, sheet)
        _north_arrow(labels)
        _grid_ticks(labels, sheet)
        _name_things(labels, plan, sheet, lots)
        foot = _axes(figure, 0, width, PAGE_INCHES[1] - _MARGIN - height)
        foot.set(xlim=(0, width), ylim=(0, PAGE_INCHES[1] - _MARGIN - height))
        foot.set_axis_off()
        style: dict[str, Any] = {"fontsize": 6.5, "frameon": False, "columnspacing": 1.2, "handlelength": 2.6}
        foot.legend(handles=keys, loc="upper left", ncols=3, borderaxespad=0.3, labelspacing=0.35, **style)
        _scale_bar(foot, sheet.ft_per_inch)

    return canvas.page_svg(draw, PAGE_INCHES)


def _axes(figure: Figure, bottom: float, width: float, height: float) -> Axes:
    across, up = PAGE_INCHES
    return figure.add_axes((_MARGIN / across, bottom / up, width / across, height / up))


def _layer(axes: Axes, sheet: Sheet, look: str, shapes: Sequence[Geometry]) -> bool:
    """Whether any of it is on the sheet. Each layer is one path, which keeps the file small and quick to print."""
    style, (west, south, east, north), spare = _LOOKS[look], sheet.bounds, sheet.ft_per_inch / 10
    parts = shapely.get_parts(np.array(shapes, dtype=object))
    if "facecolor" not in style or style["facecolor"] == "none":
        parts = np.where(shapely.area(parts) > 0, shapely.boundary(parts), parts)
    parts = shapely.get_parts(shapely.clip_by_rect(parts, west - spare, south - spare, east + spare, north + spare))
    parts = shapely.simplify(parts[~shapely.is_empty(parts)], sheet.ft_per_inch / 400)
    if len(areas := parts[shapely.area(parts) > 0]):
        axes.add_artist(PathPatch(outline(shapely.multipolygons(areas)), **style))
    if len(lines := parts[shapely.area(parts) == 0]):
        path = Path.make_compound_path(*(Path(shapely.get_coordinates(each)) for each in lines))
        width = 3 if style.get("facecolor", "none") != "none" else style["linewidth"]
        axes.add_artist(PathPatch(path, **style | {"facecolor": "none", "hatch": None, "linewidth": width}))
    return bool(len(parts))


def _key(look: str, words: str) -> Any:
    style = _LOOKS[look]
    if "facecolor" in style:
        return Patch(label=words, **style)
    dashes = style.get("linestyle", "-")
    return Line2D([], [], label=words, color=style["edgecolor"], linewidth=style["linewidth"], linestyle=dashes)


class _Labels:
    """Each is written at the first of its places where it covers no other."""

    def __init__(self, axes: Axes, sheet: Sheet) -> None:
        self.axes, self.paper, self.point_ft = axes, shapely.box(*sheet.bounds), sheet.ft_per_inch / 72
        self.taken: list[Geometry] = []

    def write(self, text: str, places: Iterable[tuple[float, float, float]], size: float = 6, **style: Any) -> None:
        """A place is an easting, a northing and an angle in degrees."""
        rows = text.split("\n")
        across, up = (0.33 * max(map(len, rows)) + 0.2) * size * self.point_ft, 0.62 * len(rows) * size * self.point_ft
        for x, y, angle in places:
            room = shapely.affinity.rotate(shapely.box(x - across, y - up, x + across, y + up), angle)
            if self.paper.contains(room) and not shapely.intersects(self.taken, room).any():
                self.taken.append(room)
                style.setdefault("bbox", {"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 0.6})
                place: dict[str, Any] = {"ha": "center", "va": "center", "rotation": angle, "rotation_mode": "anchor"}
                self.axes.text(x, y, text, fontsize=size, **place, **style)
                return

    def along(self, line: Geometry, shares: Iterable[float] = _ALONG) -> Iterable[tuple[float, float, float]]:
        """On the longest part that is on the sheet, and never upside down."""
        parts = shapely.get_parts(shapely.intersection(line, self.paper))
        if not len(parts) or not (part := max(parts, key=shapely.length)).length:
            return
        for share in shares:
            steps = np.clip(share * part.length + np.array([-8, 0, 8]) * self.point_ft, 0, part.length)
            before, (x, y), after = shapely.get_coordinates(shapely.line_interpolate_point(part, steps))
            yield x, y, (math.degrees(math.atan2(*(after - before)[::-1])) + 90) % 180 - 90


def _name_things(labels: _Labels, plan: SitePlan, sheet: Sheet, lots: Sequence[tuple[str, Geometry]]) -> None:
    """The work first, and the parcels last."""
    point_ft = labels.point_ft
    works = [each for each in plan.features if each.kind in ("building", "fill") and not each.properties.get("graded")]
    labels.taken += [each.geometry for each in works]
    for work in reversed(works):
        west, south, east, north = work.geometry.bounds
        places = [
            ((west + east) / 2, y, 0.0) for by in (7, 13, 20) for y in (north + by * point_ft, south - by * point_ft)
        ]
        labels.write(work.name[:30], places, 7, fontweight="bold")
    site = shapely.centroid(shapely.GeometryCollection([each.geometry for each in works]) if works else labels.paper)
    for section in sorted((f for f in plan.features if f.kind == "section"), key=lambda f: site.distance(f.geometry)):
        said, line = section.properties, section.geometry
        text = f"{said['station'][:16].rstrip('.')}: {hundredths(said['bfe_ft'])}"
        inset = min((0.33 * len(text) + 1.5) * 6 * point_ft / max(line.intersection(labels.paper).length, 1), 0.5)
        frame = {"facecolor": "white", "edgecolor": canvas.INK, "linewidth": 0.4, "pad": 1}
        labels.write(text, labels.along(line, (inset, 1 - inset)), bbox=frame)
    for line in (each for each in plan.features if each.kind == "bfe-line"):
        color = _LOOKS["bfe-line"]["edgecolor"]
        labels.write(plain(line.properties["bfe_ft"]), labels.along(line.geometry), 6.5, color=color, fontweight="bold")
    longest = (sorted(some, key=lambda each: -each.line.length)[:20] for some in (sheet.index_contours, sheet.contours))
    for contour in chain(*longest):
        if contour.line.length > 60 * point_ft:
            labels.write(plain(contour.elevation_ft), labels.along(contour.line), 5.5, color="#7a4f1f")
    for number, shape in lots if len(lots) <= _MOST_LOT_LABELS else ():
        if (seen := labels.paper.intersection(shape)).area > 24 * len(number) * point_ft**2:
            middle = shapely.maximum_inscribed_circle([seen], point_ft)[0].coords[0]
            places = [(middle[0], middle[1] + by * point_ft, 0.0) for by in (0, 10, -10, 20, -20)]
            inside = [place for place in places if shapely.contains_xy(seen, *place[:2])]
            labels.write(number[:20], inside, 5.5, color="#565c65", bbox=None)


def _north_arrow(labels: _Labels) -> None:
    (_, _, east, north), point_ft = labels.paper.bounds, labels.point_ft

    def at(*points: tuple[float, float]) -> Any:
        return np.array(points) * point_ft + (east - 22 * point_ft, north - 54 * point_ft)

    ground = at((-16, -3), (16, -3), (16, 48), (-16, 48))
    labels.taken.append(shapely.Polygon(ground))
    labels.axes.add_artist(Polygon(ground, facecolor="white", edgecolor="#a9aeb1", linewidth=0.4, zorder=4))
    for side, color in ((-6, canvas.INK), (6, "white")):
        half = at((0, 34), (side, 2), (0, 9))
        labels.axes.add_artist(Polygon(half, facecolor=color, edgecolor=canvas.INK, linewidth=0.6, zorder=5))
    x, y = at((0, 37))[0]
    labels.axes.text(x, y, "N", ha="center", fontsize=8, fontweight="bold", zorder=5)


def _grid_ticks(labels: _Labels, sheet: Sheet) -> None:
    point_ft = labels.point_ft
    for text, line in sheet.grid:
        if length := (seen := line.intersection(labels.paper)).length:
            for ends in ((0, 7 * point_ft), (length - 7 * point_ft, length)):
                tick = shapely.get_coordinates(shapely.line_interpolate_point(seen, ends))
                labels.axes.plot(*tick.T, color=canvas.INK, linewidth=0.7)
            labels.write(text, labels.along(seen, [(9 + 1.9 * len(text)) * point_ft / length]), 5.5)


def _scale_bar(foot: Axes, ft_per_inch: int) -> None:
    """The foot of the sheet is measured in inches."""
    for index, (start, length) in enumerate(((0, 0.5), (0.5, 0.5), (1, 1), (2, 1))):
        color = "white" if index % 2 else canvas.INK
        foot.add_artist(Rectangle((0.1 + start, 0.06), length, 0.06, facecolor=color, edgecolor=canvas.INK, lw=0.6))
    for inches in (0, 0.5, 1, 2, 3):
        foot.text(0.1 + inches, 0.15, f"{inches * ft_per_inch:,.0f}" + " ft" * (inches == 3), ha="center", fontsize=6.5)
    scale = f"1 inch = {ft_per_inch:,} ft (1:{12 * ft_per_inch:,}), when printed at full size"
    foot.text(3.45, 0.06, scale, fontsize=7.5)
