"""The figure of the grid of strategies against the published one."""

import numpy as np

from analysis.core.markup import Figure
from analysis.report.context import Report
from analysis.report.figures import style
from analysis.report.figures.money import scaled
from analysis.report.published_grid import compared_grid

_MARKERS = ("o", "s", "^", "v", "D", "P")


@style.styled
def against_published_grid(report: Report) -> Figure | None:
    """Each strategy's rebuilt outcomes against its published ones. None without both grids."""
    grid = compared_grid(report)
    if grid is None:
        return None
    limits = np.array([strategy.catch_t for strategy in grid.strategies])
    drawing, charts = style.panels(2, columns=2, height=3.4)
    for axes, key in zip(charts, ("npv", "spawning"), strict=True):
        scale, label = scaled(report, key)
        values = scale * np.array(getattr(grid, key))
        for place, limit in enumerate(dict.fromkeys(limits)):
            published, rebuilt = values[:, limits == limit]
            ink = style.colour(place)
            axes.plot(published, rebuilt, _MARKERS[place], color=ink, ms=3, label=f"{limit:g} t")
        ends = [values.min(), values.max()]
        axes.plot(ends, ends, color=style.INK, lw=0.8, label="Equal")
        axes.set(title=label, xlabel="Published", ylabel="Rebuilt")
    style.legend(drawing)
    caption = "The median outcomes of each strategy against the published ones, by catch limit."
    alt = (
        f"Scatter plots of rebuilt against published net present value and {report.model.spawning}"
        ", each with the line on which the two are equal."
    )
    return style.finish(report, "published-grid", drawing, caption, alt)
