"""The size samples, and the model's fit to them."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from analysis.arrays import Array
from analysis.blocks import Figure, literal
from analysis.diagnostics.compositions import SampleGroup, by_gear, by_gear_and_sex
from analysis.estimates import Z_95
from analysis.figures import style
from analysis.formatting import listing
from analysis.inputs.calendar import MONTHS
from analysis.report import Report
from analysis.results import CompositionFit

DATES_PER_FIGURE = 24
_SIGN = {"female": -1, "male": 1, "combined": 1}


@style.styled
def size_samples(report: Report) -> Figure | None:
    groups, sizes = by_gear(report.results), report.model.sample_sizes
    if not groups or sizes is None:
        return None
    drawing, grid = style.panels(len(groups), 3, 2.5 if len(groups) < 4 else 2.0, sharex=True)
    for axes, group in zip(grid, groups, strict=True):
        for sex in group.sexes:
            observed = 100 * group.of_sex(sex).column("observed")
            axes.plot(
                sizes.midpoints, observed.T, color=style.BY_SEX[sex]["color"], lw=0.4, alpha=0.3
            )
            axes.plot(
                sizes.midpoints, observed.mean(axis=0), label=sex.capitalize(), **style.BY_SEX[sex]
            )
        axes.set_title(style.plain(group.name))
        style.amount_axis(axes, "Share of sample (%)" * (axes in grid[::3]))
    grid[-2 if len(grid) % 3 == 0 else -1].set_xlabel(style.plain(sizes.label))
    style.legend(drawing)
    caption = "Size compositions: each sample (thin lines) and their mean (thick)."
    alt = f"Size distributions sampled from {listing(group.name for group in groups)}."
    return style.finish(report, "size-samples", drawing, caption, alt, fitted=False)


@style.styled
def mean_sizes(report: Report) -> Figure | None:
    groups, sizes = by_gear(report.results), report.model.sample_sizes
    if not groups or sizes is None:
        return None
    drawing, grid = style.panels(len(groups), 3, 2.6 if len(groups) < 4 else 2.1)
    for axes, group in zip(grid, groups, strict=True):
        for sex in group.sexes:
            own, ink = group.of_sex(sex), style.BY_SEX[sex]["color"]
            observed, predicted, error = own.mean_sizes(sizes.midpoints)
            time = own.column("time")
            axes.errorbar(
                time,
                observed,
                Z_95 * error,
                fmt="o",
                ms=2.5,
                lw=0.7,
                color=ink,
                label=sex.capitalize(),
            )
            axes.plot(time, predicted, "_", color=style.INK, ms=7, mew=1, label="Model", zorder=4)
        axes.set_title(style.plain(group.name))
        style.year_axis(axes, report, labelled=False, ticks=4)
    for axes in grid[::3]:
        axes.set_ylabel(f"Mean size ({sizes.unit})")
    grid[-2 if len(grid) % 3 == 0 else -1].set_xlabel(style.year_label(report))
    style.legend(drawing)
    caption = (
        "Mean size in each sample, and the model's. Bars span 95% of the sampling error at "
        "the effective sample size."
    )
    alt = f"Observed and predicted mean size over time for {listing(g.name for g in groups)}."
    return style.finish(report, "mean-sizes", drawing, caption, alt)


@style.styled
def composition_residuals(report: Report) -> Figure | None:
    groups, sizes = by_gear_and_sex(report.results), report.model.sample_sizes
    if not groups or sizes is None:
        return None
    drawing, grid = style.panels(len(groups), 2, 2.2)
    for axes, group in zip(grid, groups, strict=True):
        place, size = np.meshgrid(np.arange(len(group.samples)), sizes.midpoints, indexing="ij")
        shown = np.maximum(group.column("observed"), group.column("predicted")) > 0.002
        residuals = np.nan_to_num(group.residuals)
        for side, ink, fill, label in (
            (1, style.BLUE, style.BLUE, "More"),
            (-1, style.VERMILION, "none", "Fewer"),
        ):
            chosen = shown & (side * residuals > 0)
            area = 9 * np.minimum(np.abs(residuals[chosen]), 5)
            axes.scatter(place[chosen], size[chosen], area, fill, edgecolors=ink, lw=0.6)
            axes.scatter([], [], 18, fill, edgecolors=ink, label=f"{label} than predicted, by 2 SD")
        ticks = range(0, len(group.samples), -(-len(group.samples) // 4))
        axes.set_xticks(ticks, [_date(report, group.samples[i]) for i in ticks], fontsize=6.5)
        axes.set(title=style.plain(group.name), ylabel=f"Size ({sizes.unit})")
    style.legend(drawing)
    caption = (
        "Pearson residuals of the size compositions, sample by sample. Area shows their "
        "size, up to 5. A band of one colour is a size that the model gets wrong."
    )
    alt = f"Bubble plots of residuals by sample and size for {listing(g.name for g in groups)}."
    return style.finish(report, "size-residuals", drawing, caption, alt)


@style.styled
def composition_fits(report: Report) -> list[Figure]:
    """For each gear, a panel for each date, over as many figures as that needs."""
    figures: list[Figure] = []
    for group in by_gear(report.results):
        dates: dict[str, list[CompositionFit]] = {}
        for sample in group.samples:
            dates.setdefault(_date(report, sample), []).append(sample)
        for start in range(0, len(dates), DATES_PER_FIGURE):
            page = dict(list(dates.items())[start : start + DATES_PER_FIGURE])
            figures.append(_page(report, group, page, len(figures) + 1))
    return figures


def _page(
    report: Report, group: SampleGroup, dates: dict[str, list[CompositionFit]], number: int
) -> Figure:
    sizes = report.model.sample_sizes
    assert sizes is not None
    columns = 3 if len(dates) <= 9 else 4
    drawing, grid = style.panels(
        len(dates), columns, 1.7 if columns == 3 else 1.3, sharex=True, sharey=True
    )
    for axes, (date, samples) in zip(grid, dates.items(), strict=True):
        for sample in samples:
            _draw_sample(axes, sizes.edges, sample)
        axes.set_title(date, fontsize=7.5, pad=2)
    seen = np.flatnonzero(group.column("observed").max(axis=0) > 0.002)
    grid[0].set_xlim(
        sizes.edges[max(seen[0] - 1, 0)], sizes.edges[min(seen[-1] + 2, len(sizes.edges) - 1)]
    )
    grid[0].margins(y=0.25)
    grid[0].yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{abs(value):g}"))
    drawing.supxlabel(style.plain(sizes.label))
    drawing.supylabel("Share of sample (%)")
    caption = (
        f"Size compositions of {literal(group.name)}: observed (shaded) and predicted (line)"
        + (", with females below the axis" * ("female" in group.sexes))
        + ". The numbers are the size of the sample, its effective size, and that after weighting."
    )
    alt = f"Histograms of size with fitted lines for {group.name}, from {next(iter(dates))}."
    return style.finish(report, f"size-fits-{number}", drawing, caption, alt)


def _draw_sample(axes: Axes, edges: Array, sample: CompositionFit) -> None:
    sign, effective = _SIGN[sample.sex], sample.effective_size or np.nan
    ink = style.BY_SEX[sample.sex]["color"]
    axes.stairs(100 * sign * np.array(sample.observed), edges, fill=True, color=ink, alpha=0.4)
    axes.plot(
        (edges[1:] + edges[:-1]) / 2,
        100 * sign * style.floats(sample.predicted),
        color=style.INK,
        lw=0.8,
    )
    numbers = [sample.sample_size, effective, effective * sample.weight]
    text = " / ".join("–" if n is None else f"{n:,.0f}" for n in numbers)
    axes.text(
        0.99,
        0.5 + 0.48 * sign,
        text,
        transform=axes.transAxes,
        fontsize=6,
        ha="right",
        va="top" if sign > 0 else "bottom",
    )


def _date(report: Report, sample: CompositionFit) -> str:
    calendar = report.assessment.calendar
    if sample.month is None:
        return calendar.label(sample.year)
    year = calendar.calendar_year(sample.year, calendar.position(sample.month))
    return f"{MONTHS[sample.month - 1][:3]} {year}"
