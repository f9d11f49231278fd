"""Figures of the samples of sizes, or with `ages` of ages, and of the model's fit to them."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from analysis.core.arrays import Array
from analysis.core.estimates import Z_95
from analysis.core.formatting import MISSING, listing
from analysis.core.markup import Figure, literal
from analysis.inference.diagnostics.compositions import SampleGroup, by_gear, by_gear_and_sex
from analysis.inputs.calendar import MONTHS
from analysis.report.context import Report
from analysis.report.figures import style
from analysis.report.samples import measure
from analysis.results import CompositionFit

DATES_PER_FIGURE = 24
_LEAST_SHARE = 0.002  # a size class with no more of a sample than this counts as empty


@style.styled
def size_samples(report: Report, *, ages: bool = False) -> Figure | None:
    """Every size sample and their mean, with a panel for each gear. None without samples."""
    groups = by_gear(report.results, ages=ages)
    word, sizes = measure(report, ages=ages)
    if not groups or sizes is None:
        return None
    height = 2.5 if len(groups) < 4 else 2.0
    drawing, grid = style.panels(len(groups), columns=3, height=height, sharex=True)
    for axes, group in zip(grid, groups, strict=True):
        for sex in group.sexes:
            look = style.BY_SEX[sex]
            observed = 100 * group.of_sex(sex).column("observed")
            axes.plot(sizes.midpoints, observed.T, color=look["color"], lw=0.4, alpha=0.3)
            axes.plot(sizes.midpoints, observed.mean(axis=0), label=sex.capitalize(), **look)
        axes.set_title(style.plain(group.name))
        style.amount_axis(axes, label="")
    for axes in grid[::3]:
        axes.set_ylabel("Share of sample (%)")
    style.bottom_of_three(grid).set_xlabel(style.plain(sizes.label))
    style.legend(drawing)
    caption = f"{word.capitalize()} compositions: each sample (thin lines) and their mean (thick)."
    alt = (
        f"{word.capitalize()} distributions sampled from {listing(group.name for group in groups)}."
    )
    return style.finish(report, f"{word}-samples", drawing, caption, alt, fitted=False)


@style.styled
def mean_sizes(report: Report, *, ages: bool = False) -> Figure | None:
    """The observed and predicted mean size of each sample, by gear. None without samples."""
    groups = by_gear(report.results, ages=ages)
    word, sizes = measure(report, ages=ages)
    if not groups or sizes is None:
        return None
    drawing, grid = style.panels(len(groups), columns=3, height=2.6 if len(groups) < 4 else 2.1)
    for axes, group in zip(grid, groups, strict=True):
        for sex in group.sexes:
            samples = group.of_sex(sex)
            observed, predicted, error = samples.mean_sizes(sizes.midpoints)
            time = samples.column("time")
            axes.errorbar(
                time,
                observed,
                yerr=Z_95 * error,
                fmt="o",
                ms=2.5,
                lw=0.7,
                color=style.BY_SEX[sex]["color"],
                label=sex.capitalize(),
            )
            axes.plot(time, predicted, "_", color=style.INK, ms=7, mew=1, label="Model", zorder=4)
        axes.set_title(style.plain(group.name))
        style.year_axis(axes, report, labelled=False, ticks=4)
    for axes in grid[::3]:
        axes.set_ylabel(f"Mean {word} ({sizes.unit})")
    style.bottom_of_three(grid).set_xlabel(style.year_label(report))
    style.legend(drawing)
    caption = (
        f"Mean {word} in each sample, and the model's. Bars span 95% of the sampling error at "
        "the effective sample size."
    )
    names = listing(group.name for group in groups)
    alt = f"Observed and predicted mean {word} over time for {names}."
    return style.finish(report, f"mean-{word}s", drawing, caption, alt)


@style.styled
def composition_residuals(report: Report, *, ages: bool = False) -> Figure | None:
    """Bubble plots of the size samples' residuals, by gear and sex. None without samples."""
    groups = by_gear_and_sex(report.results, ages=ages)
    word, sizes = measure(report, ages=ages)
    if not groups or sizes is None:
        return None
    drawing, grid = style.panels(len(groups), columns=2, height=2.2)
    for axes, group in zip(grid, groups, strict=True):
        _draw_bubbles(axes, group, sizes.midpoints)
        count = len(group.samples)
        ticks = range(0, count, math.ceil(count / 4))
        axes.set_xticks(ticks, [_date(report, group.samples[tick]) for tick in ticks], fontsize=6.5)
        axes.set(title=style.plain(group.name), ylabel=f"{word.capitalize()} ({sizes.unit})")
    style.legend(drawing)
    caption = (
        f"Pearson residuals of the {word} compositions, sample by sample. Area shows their "
        f"size, up to 5. A band of one colour is {'an age' if ages else 'a size'} that the model "
        "gets wrong."
    )
    names = listing(group.name for group in groups)
    alt = f"Bubble plots of residuals by sample and {word} for {names}."
    return style.finish(report, f"{word}-residuals", drawing, caption, alt)


def _draw_bubbles(axes: Axes, group: SampleGroup, midpoints: Array) -> None:
    """Draw a bubble for each sample and size: filled for a positive residual, open otherwise."""
    area_per_sd = 9
    place, size = np.meshgrid(np.arange(len(group.samples)), midpoints, indexing="ij")
    occupied = np.maximum(group.column("observed"), group.column("predicted")) > _LEAST_SHARE
    residuals = np.nan_to_num(group.residuals)
    for word, has_sign, ink, fill in (
        ("More", residuals > 0, style.BLUE, style.BLUE),
        ("Fewer", residuals < 0, style.VERMILION, "none"),
    ):
        shown = occupied & has_sign
        area = area_per_sd * np.minimum(np.abs(residuals[shown]), 5)
        axes.scatter(place[shown], size[shown], s=area, c=fill, edgecolors=ink, lw=0.6)
        # An empty series gives the legend a bubble of known size.
        label = f"{word} than predicted, by 2 SD"
        axes.scatter([], [], s=2 * area_per_sd, c=fill, edgecolors=ink, label=label)


@style.styled
def composition_fits(report: Report, *, ages: bool = False) -> list[Figure]:
    """Observed and predicted sizes, with a panel for each date and as many figures as that needs.

    Each gear starts a figure of its own.
    """
    figures: list[Figure] = []
    for group in by_gear(report.results, ages=ages):
        by_date: dict[str, list[CompositionFit]] = {}
        for sample in group.samples:
            by_date.setdefault(_date(report, sample), []).append(sample)
        for dates in style.pages(list(by_date), DATES_PER_FIGURE):
            page = {date: by_date[date] for date in dates}
            figures.append(_page_of_fits(report, group, page, len(figures) + 1, ages=ages))
    return figures


def _page_of_fits(
    report: Report,
    group: SampleGroup,
    by_date: dict[str, list[CompositionFit]],
    number: int,
    *,
    ages: bool,
) -> Figure:
    """One figure of a gear's observed and predicted sizes, with a panel for each of these dates."""
    word, sizes = measure(report, ages=ages)
    assert sizes is not None
    few = len(by_date) <= 9
    drawing, grid = style.panels(
        len(by_date), columns=3 if few else 4, height=1.7 if few else 1.3, sharex=True, sharey=True
    )
    for axes, (date, samples) in zip(grid, by_date.items(), strict=True):
        for sample in samples:
            _draw_sample(axes, sizes.edges, sample)
        axes.set_title(date, fontsize=7.5, pad=2)

    # Show the classes in which this gear ever saw animals, and one more on each side.
    seen = np.flatnonzero(group.column("observed").max(axis=0) > _LEAST_SHARE)
    first_edge = max(seen[0] - 1, 0)
    last_edge = min(seen[-1] + 2, len(sizes.edges) - 1)
    grid[0].set_xlim(sizes.edges[first_edge], sizes.edges[last_edge])
    grid[0].margins(y=0.25)
    grid[0].yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{abs(value):g}"))
    drawing.supxlabel(style.plain(sizes.label))
    drawing.supylabel("Share of sample (%)")

    caption = f"{word.capitalize()} compositions of {literal(group.name)}: "
    caption += "observed (shaded) and predicted (line)"
    if "female" in group.sexes:
        caption += ", with females below the axis"
    caption += (
        ". The numbers are the size of the sample, its effective size, and that after weighting."
    )
    first_date = next(iter(by_date))
    alt = f"Histograms of {word} with fitted lines for {group.name}, from {first_date}."
    return style.finish(report, f"{word}-fits-{number}", drawing, caption, alt)


def _draw_sample(axes: Axes, edges: Array, sample: CompositionFit) -> None:
    """Draw one sample, its prediction and its sample sizes. Females go below the axis."""
    sign = -1 if sample.sex == "female" else 1
    ink = style.BY_SEX[sample.sex]["color"]
    midpoints = (edges[1:] + edges[:-1]) / 2
    axes.stairs(100 * sign * np.array(sample.observed), edges, fill=True, color=ink, alpha=0.4)
    axes.plot(midpoints, 100 * sign * style.floats(sample.predicted), color=style.INK, lw=0.8)

    effective = sample.effective_size or np.nan
    sample_sizes = [sample.sample_size, effective, effective * sample.weight]
    axes.text(
        x=0.99,
        y=0.5 + 0.48 * sign,
        s=" / ".join(MISSING if size is None else f"{size:,.0f}" for size in sample_sizes),
        transform=axes.transAxes,
        fontsize=6,
        ha="right",
        va="top" if sign > 0 else "bottom",
    )


def _date(report: Report, sample: CompositionFit) -> str:
    """When a sample was taken: a month such as 'Mar 2005', or else its fishing year."""
    calendar = report.assessment.calendar
    if sample.month is None:
        return calendar.label(sample.year)
    year = calendar.calendar_year(sample.year, calendar.position(sample.month))
    return f"{MONTHS[sample.month - 1][:3]} {year}"
