"""Figures of the cohorts month by month, and of the growth that they show."""

import numpy as np
from matplotlib.axes import Axes

from analysis.core.markup import Figure
from analysis.fishery.growth import curve
from analysis.inputs.calendar import MONTHS
from analysis.report.context import Report
from analysis.report.figures import style
from analysis.results.growth import GrowthFit, MonthFit

MONTHS_PER_FIGURE = 24
COHORTS = ("Juveniles", "A year older", "Oldest")


@style.styled
def cohorts(report: Report) -> list[Figure]:
    """Each month's sizes with the cohorts fitted to them, over as many figures as that needs."""
    growth = report.results.growth
    if growth is None:
        return []
    figures: list[Figure] = []
    for sex, fit in growth.fits.items():
        for months in style.pages(fit.months, MONTHS_PER_FIGURE):
            figure = _page_of_months(report, sex, months, growth.edges_mm, number=len(figures) + 1)
            figures.append(figure)
    return figures


def _page_of_months(
    report: Report, sex: str, months: list[MonthFit], edges_mm: list[float], number: int
) -> Figure:
    """One figure of the sizes of one sex, with a panel for each of these months."""
    height = 1.95 if len(months) <= 4 else 1.15
    drawing, grid = style.panels(len(months), columns=4, height=height, sharex=True)
    for axes, month in zip(grid, months, strict=True):
        _draw_month(axes, month, edges_mm)
    grid[-1].set_xlabel("Size (mm)")
    style.legend(drawing)
    who = "All animals" if sex == "combined" else f"{sex.capitalize()}s"
    caption = f"{who}: each month's sizes, with the number measured, and the fitted cohorts."
    alt = f"Histograms of size in {len(months)} months, each with three normal curves."
    return style.finish(report, f"cohorts-{number}", drawing, caption, alt, fitted=False)


def _draw_month(axes: Axes, month: MonthFit, edges_mm: list[float]) -> None:
    """Draw a month's histogram of sizes, and each cohort's normal curve times its share."""
    axes.stairs(month.density, edges_mm, fill=True, color=style.PALE_GREY)
    sizes = np.linspace(edges_mm[0], edges_mm[-1], 150)
    for cohort, share in enumerate(month.shares):
        mean = month.means_mm[cohort]
        sd = month.sds_mm[cohort]
        density = share * np.exp(-0.5 * ((sizes - mean) / sd) ** 2) / (sd * np.sqrt(2 * np.pi))
        axes.plot(
            sizes,
            density,
            style.dashes(cohort),
            color=style.colour(cohort),
            lw=1,
            label=COHORTS[cohort],
        )
    date = f"{MONTHS[month.month - 1][:3]} {month.year}"
    axes.set_title(f"{date} ({month.animals:,.0f})", fontsize=8)
    axes.set_yticks([])


@style.styled
def growth_curves(report: Report) -> Figure | None:
    """The seasonal growth rate, and the spread of a cohort. None if growth was not estimated."""
    growth = report.results.growth
    if growth is None:
        return None
    drawing, (left, right) = style.panels(2, columns=2, height=2.6)
    time_of_year = np.linspace(0, 1, 200)
    for sex, fit in growth.fits.items():
        rate = curve.rate(
            time_of_year,
            k=fit.parameters["k_per_year"].estimate,
            cosine=fit.parameters["cosine_per_year"].estimate,
            sine=fit.parameters["sine_per_year"].estimate,
        )
        left.plot(12 * time_of_year, rate, label=sex.capitalize(), **style.BY_SEX[sex])
        _draw_spread(right, fit, sex)
    left.set_xticks(np.arange(0.5, 12, 2), [month[:3] for month in MONTHS[::2]])
    right.set_xlabel("Mean size (mm)")
    style.amount_axis(left, "Growth rate (per year)")
    style.amount_axis(right, "Standard deviation (mm)")
    style.legend(drawing)
    caption = (
        "The growth rate through the year (left), and the spread of a cohort against its "
        "mean (right)."
    )
    alt = "Two line charts, of the seasonal growth rate and of the spread of sizes."
    return style.finish(report, "growth", drawing, caption, alt, fitted=False)


def _draw_spread(axes: Axes, fit: GrowthFit, sex: str) -> None:
    """Draw the standard deviation of size against its mean, through every cohort and month."""
    points: list[tuple[float, float]] = []
    for month in fit.months:
        points.extend(zip(month.means_mm, month.sds_mm, strict=True))
    means, sds = np.transpose(sorted(points))
    axes.plot(means, sds, **style.BY_SEX[sex])
