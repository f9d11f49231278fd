"""The cohorts month by month, and the growth that they show."""

import numpy as np

from analysis.blocks import Figure
from analysis.figures import style
from analysis.growth import curve
from analysis.inputs.calendar import MONTHS
from analysis.report import Report

MONTHS_PER_FIGURE = 24
COHORTS = ("Juveniles", "A year older", "Oldest")


@style.styled
def cohorts(report: Report) -> list[Figure]:
    found, figures = report.results.growth, list[Figure]()
    for sex, fit in found.fits.items() if found else ():
        assert found
        sizes = np.linspace(found.edges_mm[0], found.edges_mm[-1], 150)
        for start in range(0, len(fit.months), MONTHS_PER_FIGURE):
            months = fit.months[start : start + MONTHS_PER_FIGURE]
            drawing, grid = style.panels(
                len(months), 4, 1.15 + 0.8 * (len(months) <= 4), sharex=True
            )
            for axes, month in zip(grid, months, strict=True):
                axes.stairs(month.density, found.edges_mm, fill=True, color="#CCCCCC")
                for n, (mean, sd, share) in enumerate(
                    zip(month.means_mm, month.sds_mm, month.shares, strict=True)
                ):
                    height = (
                        share
                        * np.exp(-0.5 * ((sizes - mean) / sd) ** 2)
                        / (sd * np.sqrt(2 * np.pi))
                    )
                    axes.plot(
                        sizes,
                        height,
                        style.dashes(n),
                        color=style.colour(n),
                        lw=1,
                        label=COHORTS[n],
                    )
                axes.set_title(
                    f"{MONTHS[month.month - 1][:3]} {month.year} ({month.animals:,.0f})", fontsize=8
                )
                axes.set_yticks([])
            grid[-1].set_xlabel("Size (mm)")
            style.legend(drawing)
            who = "All animals" if sex == "combined" else f"{sex.capitalize()}s"
            caption = (
                f"{who}: each month's sizes, with the number measured, and the fitted cohorts."
            )
            figures.append(
                style.finish(
                    report,
                    f"cohorts-{len(figures) + 1}",
                    drawing,
                    caption,
                    f"Histograms of size in {len(months)} months, each with three normal curves.",
                    fitted=False,
                )
            )
    return figures


@style.styled
def growth_curves(report: Report) -> Figure | None:
    if (found := report.results.growth) is None:
        return None
    drawing, (left, right) = style.panels(2, 2, 2.6)
    year = np.linspace(0, 1, 200)
    for sex, fit in found.fits.items():
        rates = (fit.parameters[f"{key}_per_year"].estimate for key in ("k", "cosine", "sine"))
        left.plot(12 * year, curve.rate(year, *rates), label=sex.capitalize(), **style.BY_SEX[sex])
        right.plot(
            *np.array(
                sorted(pair for m in fit.months for pair in zip(m.means_mm, m.sds_mm, strict=True))
            ).T,
            **style.BY_SEX[sex],
        )
    left.set_xticks(np.arange(0.5, 12, 2), [month[:3] for month in MONTHS[::2]])
    right.set_xlabel("Mean size (mm)")
    style.amount_axis(left, "Growth rate (per year)")
    style.amount_axis(right, "Standard deviation (mm)")
    style.legend(drawing)
    caption = (
        "The growth rate through the year (left), and the spread of a cohort against its "
        "mean (right)."
    )
    return style.finish(
        report,
        "growth",
        drawing,
        caption,
        "Two line charts, of the seasonal growth rate and of the spread of sizes.",
        fitted=False,
    )
