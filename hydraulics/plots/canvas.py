"""The look that all figures share. Lines differ in dash or mark, and areas in shade or hatch, as well as in color."""

import io
import threading
from collections.abc import Callable, Sequence
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

Draw = Callable[[Axes], None]

GROUND: dict[str, Any] = {"color": "#5c4526", "linewidth": 1.4}
TERRAIN: dict[str, Any] = {"color": "#1b1b1b", "linewidth": 0.8, "linestyle": (0, (9, 2))}
EARTH = "#dfcfb0"  # darker than the water, for a page printed in grey
WATER: dict[str, Any] = {"color": "#005ea2", "linewidth": 1.5}
WATER_BODY = "#dfeffa"
PROPOSED: dict[str, Any] = {"color": "#c05600", "linewidth": 1.3, "linestyle": (0, (5, 2))}
PROPOSED_GROUND: dict[str, Any] = {"facecolor": "#f7d8b5", "edgecolor": "#c05600", "linewidth": 1.0, "hatch": "xxxx"}
ENERGY: dict[str, Any] = {"color": "#216e1f", "linewidth": 1.0, "linestyle": (0, (6, 2, 1, 2))}
CRITICAL: dict[str, Any] = {"color": "#b50909", "linewidth": 1.1, "linestyle": (0, (1, 2))}
FLOODWAY: dict[str, Any] = {"color": "#54278f", "linewidth": 1.2, "linestyle": (0, (2, 1))}
INEFFECTIVE: dict[str, Any] = {
    "facecolor": "none",
    "edgecolor": "#71767a",
    "hatch": "///",
    "linewidth": 0.4,
    "zorder": 1.15,
}
INK = "#1b1b1b"

FULL_WIDTH = (7.2, 3.4)
HALF_WIDTH = (4.6, 3.2)

_STYLE: Any = {
    "font.size": 8.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#71767a",
    "axes.titlesize": 8.5,
    "hatch.linewidth": 0.5,
    "axes.grid": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-9, 9),
    "grid.color": "#dfe1e2",
    "grid.linewidth": 0.5,
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "svg.fonttype": "none",  # text stays text, which is smaller and far quicker to put in a PDF
    "svg.hashsalt": "floodreview",
    "text.parse_math": False,  # a name with a dollar sign is text
}
# matplotlib's settings are global, and a server draws from several threads.
_LOCK = threading.Lock()


def svg(draw: Draw | Sequence[Draw], size: tuple[float, float], x_label: str, y_label: str, left: float = 0.78) -> str:
    """Several drawings stand side by side, on the same scales. `left` is the room for labels there, in inches."""
    draws = [draw] if callable(draw) else draw

    def lay_out(figure: Figure) -> None:
        legend: dict[str, Any] = {}
        panels = figure.subplots(1, len(draws), sharex=True, sharey=True, squeeze=False)[0]
        panels[0].set_ylabel(y_label)
        for axes, each in zip(panels, draws, strict=True):
            axes.set(xlabel=x_label, axisbelow=True)
            each(axes)
            legend |= {label: handle for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)}
        width, height = size
        # Fixed margins, in inches: a layout engine would draw everything twice.
        columns = max(int(width / max(0.45 + 0.052 * max(map(len, legend), default=0), 1.15)), 1)
        if legend:
            style: dict[str, Any] = {"frameon": False, "columnspacing": 1, "fontsize": 7.5, "handlelength": 2.4}
            figure.legend(list(legend.values()), list(legend), loc="lower center", ncols=columns, **style)
        bottom, top = 0.55 + 0.17 * -(-len(legend) // columns), 0.42 if panels[0].get_title() else 0.22
        figure.subplots_adjust(left / width, bottom / height, 1 - 0.18 / width, 1 - top / height, wspace=0.08)

    return page_svg(lay_out, size)


def page_svg(lay_out: Callable[[Figure], None], size: tuple[float, float]) -> str:
    with _LOCK, matplotlib.rc_context(_STYLE):
        lay_out(figure := Figure(figsize=size))
        text = io.StringIO()
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    return text.getvalue()
