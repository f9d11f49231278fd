"""Past assessments, laid over this one."""

import textwrap
from dataclasses import replace

from analysis.core.formatting import Format, percent, tonnes
from analysis.core.markup import Figure
from analysis.report import charts
from analysis.report.context import Report
from analysis.report.figures import chart_parts, style
from analysis.report.past_views import THIS_ONE, PastView, past_views

_COLOURS = (style.ORANGE, style.PINK, style.INK, style.SKY, style.GREY)
"""None of these is the colour of this assessment, the target or the limit."""


def _colour(place: int) -> str:
    """The colour of a past assessment, counted from 1."""
    return _COLOURS[(place - 1) % len(_COLOURS)]


@style.styled
def past_assessments(report: Report) -> Figure | None:
    """Biomass by year in each past assessment and in this one, as a share and in tonnes.

    None unless this one and a past one have a stock size.
    """
    views = [view for view in past_views(report) if view.results.has_stock_size]
    if not (views and report.determined):
        return None
    drawing, (left, right) = style.panels(2, columns=2, height=2.8 + 0.1 * len(views))
    for axes, name, scale in ((left, "depletion", 100), (right, "biomass_t", 1)):
        now = report.lead.series(name)
        style.band(axes, now.year, now, scale=scale, label=THIS_ONE, shade=None)
        for place, view in enumerate(views, start=1):
            then = view.results.lead.series(name)
            axes.plot(
                then.year,
                scale * style.floats(then.estimate),
                label=style.plain(textwrap.fill(view.title, width=60)),
                color=_colour(place),
                ls=style.dashes(place),
                lw=1.1,
                marker="o",
                ms=3.5,
                markevery=[-1],
            )
        style.year_axis(axes, report, ticks=5)
    style.target_and_limit(left, report)
    style.amount_axis(left, chart_parts.depletion_label(report))
    style.amount_axis(right, f"{report.biomass} (t)")
    style.legend(drawing)
    caption = (
        "Biomass as each past assessment estimated it, by the estimator that it led with. The band "
        f"is this assessment's {report.estimator.interval}."
    )
    alt = "Two line charts of biomass by year, with one line for each assessment."
    figure = style.finish(report, "past", drawing, caption, alt)
    panels = [
        charts.Panel(
            label=chart_parts.depletion_label(report),
            lines=_lines(report, views, "depletion", percent, scale=100),
            levels=chart_parts.target_and_limit(report),
            switches=True,
        ),
        charts.Panel(
            label=f"{report.biomass} (t)",
            lines=_lines(report, views, "biomass_t", tonnes, scale=1),
            switches=True,
        ),
    ]
    return charts.with_chart(report, figure, panels)


def _lines(
    report: Report, views: list[PastView], name: str, form: Format, scale: float
) -> list[charts.Line]:
    """One series of this assessment with its band, and then of each past one."""
    now = report.lead.series(name)
    lines = [charts.line(THIS_ONE, now.year, now, form, colour=style.BLUE, scale=scale)]
    for place, view in enumerate(views, start=1):
        then = view.results.lead.series(name)
        line = charts.line(
            view.title, then.year, then, form, colour=_colour(place), scale=scale, shaded=False
        )
        lines.append(replace(line, dashes=style.dashes(place), width=1.5))
    return lines
