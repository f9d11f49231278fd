"""The one figure style: Okabe-Ito colours, which colour-blind readers can tell apart."""

import math
import textwrap
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure as Drawing
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, MaxNLocator

from analysis import fonts
from analysis.arrays import Array
from analysis.blocks import Figure
from analysis.estimates import Band
from analysis.report import Report

BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PINK, SKY, YELLOW, GREY, INK = "#CC79A7", "#56B4E9", "#F0E442", "#767676", "#222222"
_COLOURS = (BLUE, ORANGE, GREEN, PINK, SKY, VERMILION, INK, YELLOW)
_DASHES = ("-", "--", "-.", ":")
BY_SEX: dict[str, dict[str, Any]] = {
    "female": {"color": ORANGE, "linestyle": "--"},
    "male": {"color": BLUE, "linestyle": "-"},
    "combined": {"color": GREEN, "linestyle": "-"},
}
WIDTH = 6.5

_STYLE = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#E8E8E8",
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.5,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "figure.labelsize": 9,
}

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def styled(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Draw in the report's style, leaving the user's own matplotlib settings as they were."""

    @wraps(function)
    def inner(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        with matplotlib.style.context(["default", _STYLE]):
            return function(*args, **kwargs)

    return inner


def colour(position: int) -> str:
    return _COLOURS[position % len(_COLOURS)]


def dashes(position: int) -> str:
    return _DASHES[(position + position // len(_COLOURS)) % len(_DASHES)]


def plain(text: str) -> str:
    """A user's words, safe from being read as maths or as a label to hide."""
    return text.replace("$", r"\$").replace("_", "\u200b_", text.startswith("_"))


def short(name: str) -> str:
    return plain(textwrap.shorten(name, 40, placeholder="…"))


def floats(values: Sequence[float | None]) -> Array:
    return np.array(values, dtype=float)


def panels(
    count: int = 1, columns: int = 1, height: float = 3.0, **sharing: bool
) -> tuple[Drawing, list[Axes]]:
    """A figure of `count` panels, each `height` inches high unless that would overrun a page."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    drawing = Drawing(figsize=(WIDTH, min(rows * height, 8.2)), layout="constrained")
    grid = list(drawing.subplots(rows, columns, squeeze=False, **sharing).ravel())  # type: ignore[call-overload]
    for place in range(count, len(grid)):
        grid[place].remove()
        grid[place - columns].tick_params(labelbottom=True)
    return drawing, grid[:count]


def year_label(report: Report) -> str:
    split = report.assessment.calendar.start_month > 1
    return "Fishing year (by the year in which it ends)" if split else "Year"


def year_axis(axes: Axes, report: Report, *, labelled: bool = True, ticks: int = 9) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(ticks, integer=True, steps=[1, 2, 5, 10]))
    if labelled:
        axes.set_xlabel(year_label(report))


def amount_axis(axes: Axes, label: str) -> None:
    """A vertical axis from zero, with thousands separated."""
    axes.set_ylim(bottom=0)
    axes.set_ylabel(label)
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))


def band(
    axes: Axes,
    x: Sequence[float] | Array,
    values: Band,
    scale: float = 1.0,
    label: str | None = "Estimate",
    shade: str | None = "95% interval",
    ink: str = BLUE,
) -> None:
    """A line, with its interval where it has one."""
    axes.plot(x, scale * floats(values.estimate), color=ink, label=label)
    lower, upper = scale * floats(values.lower), scale * floats(values.upper)
    if (upper > lower).any():
        axes.fill_between(x, lower, upper, color=ink, alpha=0.18, linewidth=0, label=shade)


def target_and_limit(axes: Axes, report: Report, *, vertical: bool = False) -> None:
    line = axes.axvline if vertical else axes.axhline
    line(100 * report.advice.target_depletion, color=GREEN, ls="--", lw=1.1, label="Target")
    line(100 * report.advice.limit_depletion, color=VERMILION, ls=":", lw=1.4, label="Limit")


def depletion_axis(axes: Axes, report: Report) -> None:
    """A horizontal axis of biomass from zero, with the target and the limit marked."""
    target_and_limit(axes, report, vertical=True)
    axes.set_xlim(left=0)
    axes.set_xlabel(f"{report.biomass} (% of unfished)")


def f_levels(axes: Axes, target: float | None, msy: float | None) -> None:
    axes.axhline(target or np.nan, color=GREEN, ls="-.", lw=1.1, label="Target F")
    axes.axhline(msy or np.nan, color=INK, ls=(0, (6, 3)), lw=0.9, label="F at MSY")


def year_bar(drawing: Drawing, points: ScalarMappable) -> None:
    drawing.colorbar(
        points, label="Year", pad=0.02, ticks=MaxNLocator(6, integer=True, steps=[1, 2, 5, 10])
    )


def legend(drawing: Drawing, columns: int = 5) -> None:
    """One legend below all the panels."""
    entries = {
        label: handle
        for axes in drawing.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if len(entries) > 1:
        fitting = max(1, min(columns, 100 // (8 + max(map(len, entries)))))
        columns = len(entries) if sum(len(e) + 10 for e in entries) < 116 else fitting
        drawing.legend(entries.values(), entries, loc="outside lower center", ncols=columns)


def finish(
    report: Report, label: str, drawing: Drawing, caption: str, alt: str, *, fitted: bool = True
) -> Figure:
    """Stamp the drawing with the report's caveats, and give it its caption."""
    if caveats := report.caveats(fitted=fitted):
        warning = fitted and report.unreliable
        ink = VERMILION if warning else GREY
        drawing.suptitle(" · ".join(caveats), x=0.995, ha="right", fontsize=7.5, color=ink)
    texts = drawing.findobj(Text)  # makes the ticks while the style is in force
    for text in texts:
        if not text.get_text().isascii() and (others := fonts.families(text.get_text())):
            text.set_fontfamily([*text.get_fontfamily(), *others])
    return Figure(f"fig-{label}", report.caption(caption, fitted=fitted), alt, drawing)
