"""Figures of the reference points, the control rule and the projections."""

import numpy as np
from matplotlib.axes import Axes

from analysis.advice.reference_points import hockey_stick
from analysis.core.estimates import Band
from analysis.core.formatting import listing, number, percent, tonnes
from analysis.core.markup import Figure
from analysis.report.context import Report
from analysis.report.figures import style
from analysis.results import Projection

HISTORY_SHOWN = 10
"""The number of past years that lead into each projection."""


@style.styled
def phase_plot(report: Report) -> Figure | None:
    """The path of fishing mortality against biomass. None if stock size is not determined."""
    if not report.determined:
        return None
    lead = report.lead
    mortality = lead.annual["fishing_mortality"]
    x = 100 * style.floats(lead.depletion.estimate)
    y = style.floats(mortality.estimate)
    drawing, (axes,) = style.panels(height=3.7)
    axes.plot(x, y, color=style.GREY, lw=0.7)
    points = axes.scatter(x, y, c=lead.depletion.year, cmap="cividis", s=18, zorder=3)
    style.year_bar(drawing, points)

    # The last year, with a cross for its two intervals.
    x_interval = 100 * style.floats([lead.depletion.lower[-1], lead.depletion.upper[-1]])
    y_interval = style.floats([mortality.lower[-1], mortality.upper[-1]])
    axes.plot(x_interval, [y[-1], y[-1]], color=style.INK, lw=0.9)
    axes.plot([x[-1], x[-1]], y_interval, color=style.INK, lw=0.9)
    axes.plot(
        x[-1], y[-1], "D", color=style.INK, mfc="white", ms=7, zorder=4, label=report.year(-1)
    )

    style.depletion_axis(axes, report)
    levels = lead.reference_points
    style.f_levels(axes, target=levels["f_target"].estimate, msy=levels["f_msy"].estimate)
    style.amount_axis(axes, "Fishing mortality (per year)")
    style.legend(drawing)
    caption = (
        "Phase plot: fishing mortality against biomass, year by year. "
        f"{report.estimator.note} The cross shows those of the last year."
    )
    alt = (
        f"Path of fishing mortality against biomass, ending at {number(y[-1], digits=2)} a year "
        f"and {percent(x[-1] / 100)} of unfished."
    )
    return style.finish(report, "phase", drawing, caption, alt)


@style.styled
def yield_curve(report: Report) -> Figure | None:
    """Equilibrium yield against biomass, with MSY and the last catch. None without a curve.

    The curve is by maximum likelihood, and the points by the headline's estimator.
    """
    curve = report.results.yield_curve
    if curve is None:
        return None
    msy = report.headline.msy_t
    depletion_at_msy = report.lead.reference_points["depletion_at_msy"].estimate
    drawing, (axes,) = style.panels(height=3.1)
    axes.plot(
        100 * style.floats(curve.depletion),
        style.floats(curve.yield_t),
        color=style.GREY,
        label="Maximum likelihood curve",
    )
    at_msy = 100 * style.floats([depletion_at_msy])
    axes.plot(at_msy, style.floats([msy.estimate]), "o", color=style.BLUE, label="MSY")
    now = 100 * style.floats([report.headline.depletion.estimate])
    landed = report.landed_t[-1]
    axes.plot(now, landed, "D", color=style.INK, mfc="white", label=f"Catch in {report.year(-1)}")
    style.depletion_axis(axes, report)
    style.amount_axis(axes, "Equilibrium yield (t per year)")
    style.legend(drawing)
    caption = (
        "The yield that holds the stock steady at each biomass, by maximum likelihood. With "
        f"average {report.renewal}, a catch above the curve lowers the stock in the long run."
    )
    if report.posterior_leads:
        caption += " The points are at posterior medians, so MSY need not lie on the curve."
    alt = (
        f"Yield curve, with MSY marked at {tonnes(msy.estimate)} and "
        f"{percent(depletion_at_msy)} of unfished biomass."
    )
    return style.finish(report, "yield", drawing, caption, alt)


@style.styled
def orders(report: Report) -> Figure | None:
    """The yield curve under each order of events. None if the model compares no orders."""
    if not report.results.orders:
        return None
    drawing, (axes,) = style.panels(height=3.1)
    for place, order in enumerate(report.results.orders):
        ink = style.colour(place)
        axes.plot(
            100 * style.floats(order.yield_curve.depletion),
            style.floats(order.yield_curve.yield_t),
            color=ink,
            ls=style.dashes(place),
            label=f"{order.name}, refitted" if order.refitted else order.name,
        )
        depletion_at_msy = order.reference_points["depletion_at_msy"] or np.nan
        msy = order.reference_points["msy_t"] or np.nan
        axes.plot(100 * depletion_at_msy, msy, "o", color=ink)
    axes.set_xlim(left=0)
    axes.set_xlabel(f"{report.biomass} (% of unfished)")
    style.amount_axis(axes, "Equilibrium yield (t per year)")
    style.legend(drawing)
    peaks = listing(tonnes(order.reference_points["msy_t"]) for order in report.results.orders)
    caption = "The yield curve under each order of events, by maximum likelihood. Points mark MSY."
    alt = f"Yield curves that peak at {peaks}."
    return style.finish(report, "orders", drawing, caption, alt)


@style.styled
def control_rule(report: Report) -> Figure | None:
    """The control rule, and where it sets next year's F. None if stock size is not determined."""
    if not report.determined:
        return None
    advice = report.advice
    target_f = report.lead.reference_points["f_target"].estimate or np.nan
    buffered_f = advice.buffer * target_f
    now = style.floats([report.headline.depletion.estimate])
    corners = np.array([0, advice.limit_depletion, advice.target_depletion, max(1, 1.05 * now[0])])
    shares = hockey_stick(corners, advice)

    drawing, (axes,) = style.panels(height=2.5)
    axes.plot(100 * corners, buffered_f * shares, color=style.BLUE, lw=2, label="Control rule")
    if advice.buffer < 1:
        axes.plot(100 * corners, target_f * shares, "--", color=style.GREY, lw=1, label="No buffer")
    axes.plot(
        100 * now,
        buffered_f * hockey_stick(now, advice),
        "D",
        color=style.INK,
        mfc="white",
        clip_on=False,
        zorder=4,
        label=f"Biomass in {report.year(-1)}",
    )
    style.target_and_limit(axes, report, vertical=True)
    axes.set_xlabel("Biomass in the year before (% of unfished)")
    style.amount_axis(axes, "Fishing mortality (per year)")
    style.legend(drawing)
    caption = (
        "The hockey-stick control rule. The target F and the stock's biomass are "
        f"{report.estimator.estimate.lower()}s."
    )
    alt = (
        f"Fishing mortality is zero up to {percent(advice.limit_depletion)} of unfished biomass, "
        f"rises to {number(buffered_f, digits=2)} a year at {percent(advice.target_depletion)}, "
        "then stays level."
    )
    return style.finish(report, "rule", drawing, caption, alt)


@style.styled
def projections(report: Report) -> Figure | None:
    """Projected biomass, with a panel for each strategy. None if nothing was projected."""
    strategies = report.results.projections
    if not strategies:
        return None
    few = len(strategies) <= 4
    drawing, grid = style.panels(
        len(strategies),
        columns=2 if few else 3,
        height=2.0 if few else 1.5,
        sharex=True,
        sharey=True,
    )
    for axes, projection in zip(grid, strategies, strict=True):
        _draw_projection(axes, report, projection)
    style.amount_axis(grid[0], label="")
    grid[-1].set_xlabel(style.year_label(report), loc="left")
    drawing.supylabel(f"{report.biomass} (% of unfished)")
    style.legend(drawing)
    source = "at the maximum likelihood estimate"
    if any(strategy.stochastic for strategy in strategies):
        source = f"over {report.estimator.draws}"
    caption = f"Projected biomass under each strategy, {source}. The data end at the vertical line."
    ends = []
    for strategy in strategies:
        path = strategy.stochastic.depletion.estimate if strategy.stochastic else strategy.depletion
        ends.append(f"{strategy.name}, {percent(path[-1])}")
    alt = (
        f"One chart of projected biomass for each strategy. They end at: {listing(ends, most=12)}."
    )
    return style.finish(report, "projections", drawing, caption, alt)


def _draw_projection(axes: Axes, report: Report, projection: Projection) -> None:
    """Draw the last years of biomass and one strategy's path from there."""
    history = report.lead.depletion
    past = Band(
        estimate=history.estimate[-HISTORY_SHOWN:],
        se=history.se[-HISTORY_SHOWN:],
        lower=history.lower[-HISTORY_SHOWN:],
        upper=history.upper[-HISTORY_SHOWN:],
    )
    past_years = history.year[-HISTORY_SHOWN:]
    style.band(axes, past_years, past, scale=100, label="Past estimate", shade=None)
    if projection.stochastic:
        style.band(
            axes,
            projection.year,
            projection.stochastic.depletion,
            scale=100,
            label="Projected median",
            shade="95% of outcomes",
            ink=style.ORANGE,
        )
    else:
        path = 100 * style.floats(projection.depletion)
        axes.plot(projection.year, path, color=style.ORANGE, label="Projection")
    axes.axvline(past_years[-1] + 0.5, color=style.GREY, lw=0.6)
    style.target_and_limit(axes, report)
    axes.set_title(style.plain(projection.name))
    style.year_axis(axes, report, labelled=False, ticks=4)


@style.styled
def risk(report: Report) -> Figure | None:
    """Each strategy's chance of being below the limit, and above the target, year by year.

    None if no strategy has random projections.
    """
    sampled = [(item, item.stochastic) for item in report.results.projections if item.stochastic]
    if not sampled:
        return None
    drawing, (left, right) = style.panels(2, columns=2, height=2.7 + 0.1 * len(sampled))
    for place, (projection, outcomes) in enumerate(sampled):
        for axes, shares in ((left, outcomes.below_limit), (right, outcomes.above_target)):
            axes.plot(
                projection.year,
                100 * np.array(shares),
                color=style.colour(place),
                ls=style.dashes(place),
                label=style.plain(projection.name),
            )
    for axes, title in ((left, "Below the limit"), (right, "Above the target")):
        axes.set(title=title, ylim=(-2, 102), ylabel="Probability (%)")
        style.year_axis(axes, report, labelled=False, ticks=6)
    left.set_xlabel(style.year_label(report), loc="left")
    style.legend(drawing)
    caption = (
        "The probability that biomass is below the limit, or above the target, in each year, over "
        f"{report.estimator.draws}."
    )
    alt = "Two line charts of probability by year, with one line for each strategy."
    return style.finish(report, "risk", drawing, caption, alt)
