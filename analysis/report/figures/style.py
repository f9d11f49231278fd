"""The one figure style: Okabe-Ito colours, which colour-blind readers can tell apart."""

import math
import textwrap
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure as Drawing
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, MaxNLocator

from analysis.core.arrays import Array
from analysis.core.estimates import Band
from analysis.core.markup import Figure
from analysis.report import fonts
from analysis.report.context import Report

BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
VERMILION = "#D55E00"
PINK = "#CC79A7"
SKY = "#56B4E9"
YELLOW = "#F0E442"
GREY = "#767676"
PALE_GREY = "#CCCCCC"
INK = "#222222"
_COLOURS = (BLUE, ORANGE, GREEN, PINK, SKY, VERMILION, INK, YELLOW)
_DASHES = ("-", "--", "-.", ":")
BY_SEX: dict[str, dict[str, Any]] = {
    "female": {"color": ORANGE, "linestyle": "--"},
    "male": {"color": BLUE, "linestyle": "-"},
    "combined": {"color": GREEN, "linestyle": "-"},
}
WIDTH = 6.5
"""The width of every figure, in inches."""
_TALLEST = 8.2  # inches: what fits on a page, with a caption
MOST_LARGE_POINTS = 80
"""A series with more observations than this is drawn with small points and thin lines."""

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
Item = TypeVar("Item")


def styled(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Draw in the report's style, leaving the user's own matplotlib settings as they were."""

    @wraps(function)
    def inner(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        with matplotlib.style.context(["default", _STYLE]):
            return function(*args, **kwargs)

    return inner


def colour(position: int) -> str:
    """The colour of the series at this position, counted from 0. The colours repeat after eight."""
    return _COLOURS[position % len(_COLOURS)]


def dashes(position: int) -> str:
    """The line style of the series at this position. It shifts each time the colours repeat."""
    repeats = position // len(_COLOURS)
    return _DASHES[(position + repeats) % len(_DASHES)]


def plain(text: str) -> str:
    """A user's words, made safe from being read by matplotlib as maths or as a label to hide."""
    text = text.replace("$", r"\$")
    if text.startswith("_"):
        return "\N{ZERO WIDTH SPACE}" + text
    return text


def short(name: str) -> str:
    """A user's name for something, cut to 40 characters and made safe for matplotlib."""
    return plain(textwrap.shorten(name, width=40, placeholder="…"))


def floats(values: Sequence[float | None]) -> Array:
    """Saved values as an array, in which a missing one is NaN and so is not drawn."""
    return np.array(values, dtype=float)


def pages(items: list[Item], per_page: int) -> list[list[Item]]:
    """Split items that are too many for one figure into lists of at most `per_page`."""
    return [items[start : start + per_page] for start in range(0, len(items), per_page)]


def panels(
    count: int = 1, columns: int = 1, height: float = 3.0, **sharing: bool
) -> tuple[Drawing, list[Axes]]:
    """A figure of `count` panels, each `height` inches high unless that would overrun a page.

    The panels are listed row by row. `sharing` is matplotlib's `sharex` and `sharey`.
    """
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    drawing = Drawing(figsize=(WIDTH, min(rows * height, _TALLEST)), layout="constrained")
    grid = list(drawing.subplots(rows, columns, squeeze=False, **sharing).ravel())  # type: ignore[call-overload]
    for spare in range(count, len(grid)):
        grid[spare].remove()
        grid[spare - columns].tick_params(labelbottom=True)
    return drawing, grid[:count]


def bottom_of_three(grid: list[Axes]) -> Axes:
    """The panel that carries the x label in a grid of three columns.

    It is the middle one of a full last row, and otherwise the last panel.
    """
    return grid[-2] if len(grid) % 3 == 0 else grid[-1]


def name_rows(axes: Axes, labels: list[str]) -> None:
    """Label the rows at y = 0, 1, 2 and so on, with the first at the top."""
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.4, -0.6)


def year_label(report: Report) -> str:
    """The label of an axis of years, which says how a year that spans two is numbered."""
    if report.assessment.calendar.start_month > 1:
        return "Fishing year (by the year in which it ends)"
    return "Year"


def year_axis(axes: Axes, report: Report, *, labelled: bool = True, ticks: int = 9) -> None:
    """Tick the horizontal axis at round whole years, with at most `ticks` intervals."""
    axes.xaxis.set_major_locator(_round_years(ticks))
    if labelled:
        axes.set_xlabel(year_label(report))


def _round_years(intervals: int) -> MaxNLocator:
    return MaxNLocator(nbins=intervals, integer=True, steps=[1, 2, 5, 10])


def amount_axis(axes: Axes, label: str) -> None:
    """Start the vertical axis from zero, label it, and separate its thousands."""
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
    """Draw estimates times `scale` as a line, and shade their interval if they have one.

    `label` names the line in the legend and `shade` the interval. None leaves either out of it.
    """
    axes.plot(x, scale * floats(values.estimate), color=ink, label=label)
    lower = scale * floats(values.lower)
    upper = scale * floats(values.upper)
    if (upper > lower).any():
        axes.fill_between(x, lower, upper, color=ink, alpha=0.18, linewidth=0, label=shade)


def target_and_limit(axes: Axes, report: Report, *, vertical: bool = False) -> None:
    """Rule lines at the target and the limit of biomass, in per cent of unfished."""
    line = axes.axvline if vertical else axes.axhline
    line(100 * report.advice.target_depletion, color=GREEN, ls="--", lw=1.1, label="Target")
    line(100 * report.advice.limit_depletion, color=VERMILION, ls=":", lw=1.4, label="Limit")


def depletion_axis(axes: Axes, report: Report) -> None:
    """Make the horizontal axis one of biomass from zero, with the target and the limit marked."""
    target_and_limit(axes, report, vertical=True)
    axes.set_xlim(left=0)
    axes.set_xlabel(f"{report.biomass} (% of unfished)")


def f_levels(axes: Axes, target: float | None, msy: float | None) -> None:
    """Rule lines at the target fishing mortality and at that which gives MSY, where known."""
    axes.axhline(target or np.nan, color=GREEN, ls="-.", lw=1.1, label="Target F")
    axes.axhline(msy or np.nan, color=INK, ls=(0, (6, 3)), lw=0.9, label="F at MSY")


def year_bar(drawing: Drawing, points: ScalarMappable) -> None:
    """Add the colour bar for points that are coloured by year."""
    drawing.colorbar(points, label="Year", pad=0.02, ticks=_round_years(6))


def legend(drawing: Drawing, columns: int = 5) -> None:
    """Put one legend below all the panels, unless it would have only one entry.

    It is a single row if that fits the page, and otherwise has at most `columns` columns.
    """
    entries: dict[str, Artist] = {}
    for axes in drawing.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    if len(entries) < 2:
        return
    ncols = _legend_columns(list(entries), most=columns)
    drawing.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=ncols)


def _legend_columns(labels: list[str], most: int) -> int:
    """How many columns of these labels fit across the page. Widths are counted in characters."""
    one_row = sum(len(label) + 10 for label in labels)
    if one_row < 116:
        return len(labels)
    widest = 8 + max(len(label) for label in labels)
    return max(1, min(most, 100 // widest))


def finish(
    report: Report, label: str, drawing: Drawing, caption: str, alt: str, *, fitted: bool = True
) -> Figure:
    """Stamp the drawing with the report's caveats, and give it its caption and alt text.

    The figure is referred to as `fig-` and then `label`. One that does not depend on the fit has
    `fitted=False`, and is not marked as unreliable or as a draft.
    """
    caveats = report.caveats(fitted=fitted)
    if caveats:
        ink = VERMILION if fitted and report.unreliable else GREY
        stamp = textwrap.fill(" · ".join(caveats), width=115)
        drawing.suptitle(stamp, x=0.995, ha="right", fontsize=7.5, color=ink)
    texts = drawing.findobj(Text)  # makes the ticks while the style is in force
    for text in texts:
        _add_fallback_fonts(text)
    return Figure(
        label=f"fig-{label}",
        caption=report.caption(caption, fitted=fitted),
        alt=alt,
        drawing=drawing,
    )


def _add_fallback_fonts(text: Text) -> None:
    """Give a text the further fonts that its characters need, if any."""
    if text.get_text().isascii():
        return
    others = fonts.families(text.get_text())
    if others:
        text.set_fontfamily([*text.get_fontfamily(), *others])
