"""Curves against size: the fixed biology and the estimated selectivity."""

from analysis.blocks import Figure
from analysis.figures import style
from analysis.formatting import listing
from analysis.report import Report


@style.styled
def biology(report: Report) -> Figure | None:
    sizes = report.model.sizes
    if sizes is None:
        return None
    drawing, grid = style.panels(len(sizes.schedules), 2, 2.0, sharex=True)
    for axes, (label, curves) in zip(grid, sizes.schedules.items(), strict=True):
        for sex, values in curves.items():
            axes.plot(sizes.midpoints, values, label=sex.capitalize(), **style.BY_SEX[sex])
        style.amount_axis(axes, label)
    for axes in grid[-2:]:
        axes.set_xlabel(style.plain(sizes.label))
    style.legend(drawing)
    caption = "The fixed biology, by size. Growth is the mean for an animal of that size."
    alt = f"Curves against size of {listing(label.lower() for label in sizes.schedules)}."
    return style.finish(report, "biology", drawing, caption, alt, fitted=False)


@style.styled
def selectivity(report: Report) -> Figure | None:
    sizes, curves = report.model.sizes, report.results.selectivity
    if sizes is None or not curves:
        return None
    gears = list(dict.fromkeys(key.rpartition(":")[0] for key in curves))
    drawing, grid = style.panels(len(gears), 3, 2.5 if len(gears) < 4 else 2.0, sharey=True)
    for axes, gear in zip(grid, gears, strict=True):
        own = {k.rpartition(":")[2]: v for k, v in curves.items() if k.rpartition(":")[0] == gear}
        first = next(iter(own.values()))
        if len(own) > 1 and all(curve == first for curve in own.values()):
            own = {"combined": first}
        for sex, curve in own.items():
            style.band(
                axes, sizes.midpoints, curve, 1, sex.capitalize(), None, style.BY_SEX[sex]["color"]
            )
            axes.lines[-1].set_linestyle(style.BY_SEX[sex]["linestyle"])
        axes.set(title=style.plain(gear), ylim=(0, 1.03))
    for axes in grid[::3]:
        axes.set_ylabel("Selectivity")
    grid[-2 if len(grid) % 3 == 0 else -1].set_xlabel(style.plain(sizes.label))
    style.legend(drawing)
    caption = (
        "Selectivity of each gear, with 95% confidence intervals. A fleet keeps only the "
        "part of this that the rules allow."
    )
    alt = f"Selectivity against size for {listing(gears)}."
    return style.finish(report, "selectivity", drawing, caption, alt)
