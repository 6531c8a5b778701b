"""The figures of a discharge estimate: its frequency curve, the charts of its working, and its comparison."""

from collections.abc import Iterable
from itertools import cycle
from statistics import NormalDist
from textwrap import fill

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from hydraulics.hydrology.estimate import Chart, Comparison, Estimate, Floods, Series, figure
from hydraulics.plots import canvas

_SIZE = (5.6, 3.4)
_LAST = canvas.GROUND | {"linestyle": (0, (10, 2, 1, 2, 1, 2)), "linewidth": 2}
_LINES = (canvas.WATER, canvas.PROPOSED, canvas.ENERGY, canvas.FLOODWAY, canvas.CRITICAL, _LAST)


def estimate_svgs(estimate: Estimate) -> list[tuple[str, str]]:
    """Each figure that the estimate has, with its title."""
    figures = [(chart.title, _chart_svg(chart)) for chart in estimate.charts]
    if len(estimate.q_cfs) > 1 and min(estimate.q_cfs.values()) > 0 and min(estimate.q_cfs) > 1:
        figures.append(("Flood frequency curve, on probability paper", _frequency_svg(estimate)))
    return figures


def _frequency_svg(estimate: Estimate) -> str:
    def along(floods: Floods) -> tuple[list[float], list[float]]:
        return _deviates(floods), list(floods.values())

    def draw(axes: Axes) -> None:
        axes.plot(*along(estimate.q_cfs), marker="" if estimate.peaks else "o", label="Estimate", **canvas.WATER)
        if band := estimate.band:
            x, low = along(band.low_cfs)
            label = band.label.partition(" (")[0].replace("One average", "One").partition(" of the")[0]
            axes.fill_between(x, low, list(band.high_cfs.values()), color=canvas.WATER_BODY, label=label)
        if len(estimate.shares) > 1:
            for share, marker in zip(estimate.shares, "s^vDPX", strict=False):
                axes.plot(*along(share.q_cfs), f"{marker}:", label=f"Region {share.region}", markersize=4)
        _points(axes, [each.model_copy(update={"x": _deviates(each.x)}) for each in estimate.peaks], 3.5)
        periods = [*([1.01, 1.1] if estimate.peaks else []), *(years for years in estimate.q_cfs if years != 200)]
        axes.set_xticks(_deviates(periods), [str(years) for years in periods])
        axes.set_yscale("log")
        _plain_ticks(axes.yaxis)

    return canvas.svg(draw, _SIZE, "Return period (years)", "Peak discharge (cfs)")


def _chart_svg(chart: Chart) -> str:
    def draw(axes: Axes) -> None:
        for line, style in zip((each for each in chart.series if each.style == "line"), cycle(_LINES)):
            axes.plot(line.x, line.y, label=line.label, **style)
        _points(axes, [each for each in chart.series if each.style == "points"], 5.5)
        if chart.scale == "log":
            axes.set(xscale="log", yscale="log")
            _plain_ticks(axes.xaxis)
            _plain_ticks(axes.yaxis)

    return canvas.svg(draw, _SIZE, chart.x_label, chart.y_label)


def comparison_svg(comparison: Comparison) -> str:
    rivals = comparison.rivals

    def draw(axes: Axes) -> None:
        for row, rival in enumerate(rivals):
            if rival.low_cfs and rival.high_cfs:
                axes.plot(
                    [rival.low_cfs, rival.high_cfs], [row, row], color="#9cc7ea", linewidth=7, solid_capstyle="butt"
                )
            axes.plot(rival.q_cfs, row, "o", color=canvas.WATER["color"])
        for label, q_cfs, style in (
            ("Submitted", comparison.submitted_cfs, {"color": canvas.INK, "linewidth": 1.5}),
            ("FEMA effective", comparison.effective_cfs, canvas.PROPOSED),
            ("Crippen-Bue envelope", comparison.envelope_cfs, canvas.CRITICAL),
        ):
            if q_cfs:
                axes.axvline(q_cfs, label=label, **style)
        axes.set(xscale="log", ylim=(len(rivals) - 0.4, -0.6))
        axes.set_yticks(range(len(rivals)), [fill(rival.title, 26, max_lines=3) for rival in rivals], fontsize=7.5)
        axes.margins(x=0.15)
        _plain_ticks(axes.xaxis)

    size = (_SIZE[0], 1.3 + 0.45 * len(rivals))
    return canvas.svg(draw, size, "100-year discharge (cfs), ± one standard error", "", left=1.7)


def _deviates(periods: Iterable[float]) -> list[float]:
    return [NormalDist().inv_cdf(1 - 1 / years) for years in periods]


def _points(axes: Axes, groups: list[Series], size: float) -> None:
    styles = (("o", canvas.INK), ("^", canvas.PROPOSED["color"]), ("x", canvas.CRITICAL["color"]))
    for group, (marker, color) in zip(groups, cycle(styles)):
        axes.plot(group.x, group.y, marker, color=color, markersize=size, label=group.label)


def _plain_ticks(axis: Axis) -> None:
    low, high = sorted(axis.get_view_interval())
    steps = (1,) if high > 300 * low else (1, 2, 5) if high > 6 * low else (1, 1.5, 2, 3, 4, 5, 7)
    axis.set_major_locator(LogLocator(subs=steps))
    axis.set_major_formatter(FuncFormatter(lambda value, _: figure(value) if value < 1e6 else f"{value / 1e6:g} M"))
    axis.set_tick_params(labelsize=7.5, pad=1.5)
    axis.labelpad = 2
    axis.set_minor_formatter(NullFormatter())
