"""The figure of exploitable biomass measured in two ways, for a stock whose legal sizes changed."""

from analysis.core.formatting import percent
from analysis.core.markup import Figure
from analysis.report.context import Report
from analysis.report.figures import style


@style.styled
def by_own_rules(report: Report) -> Figure | None:
    """Biomass by the last year's rules, and by each year's own.

    None if the rules never changed, or stock size is not determined.
    """
    lead = report.lead
    if not report.determined or "own_rules_depletion" not in lead.annual:
        return None
    charts = {
        "biomass_t": (1.0, f"{report.biomass} (t)"),
        "depletion": (100.0, f"{report.biomass} (% of unfished)"),
    }
    headline = f"By the rules of {report.year(-1)}, as in the headline"
    drawing, grid = style.panels(2, columns=2, height=3.4)
    for axes, (name, (scale, label)) in zip(grid, charts.items(), strict=True):
        fixed = lead.series(name)
        own = lead.series(f"own_rules_{name}")
        style.band(axes, fixed.year, fixed, scale=scale, label=headline, shade=None)
        style.band(
            axes,
            own.year,
            own,
            scale=scale,
            label="By each year's own rules",
            shade=None,
            ink=style.ORANGE,
        )
        axes.lines[-1].set_linestyle("--")
        style.year_axis(axes, report, labelled=False, ticks=6)
        style.amount_axis(axes, label)
    grid[0].set_xlabel(style.year_label(report), loc="left")
    style.legend(drawing)
    caption = (
        f"{report.biomass} under two definitions of the legal sizes. The target and the limit "
        f"apply only to the headline's. {report.estimator.note}"
    )
    alt = (
        f"Two lines of biomass, which end at {percent(lead.depletion.estimate[-1])} of unfished by "
        f"the last year's rules and {percent(lead.annual['own_rules_depletion'].estimate[-1])} by "
        "each year's own."
    )
    return style.finish(report, "own-rules", drawing, caption, alt)
